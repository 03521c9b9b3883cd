//! Lengths and bearings on the WGS 84 ellipsoid. Points are longitude and latitude in degrees.

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const MEAN_RADIUS: f64 = 6_371_008.8;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_14e-3;

/// The point, if there is such a place.
pub(super) fn point(longitude: f64, latitude: f64) -> Option<[f64; 2]> {
    (longitude.abs() <= 180.0 && latitude.abs() <= 90.0).then_some([longitude, latitude])
}

pub(super) fn in_space(point: [f64; 2]) -> [f64; 3] {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = point.map(|degrees| degrees.to_radians().sin_cos());
    let radius = EQUATORIAL_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    [radius * cos_lat * cos_lon, radius * cos_lat * sin_lon, radius * (1.0 - ECCENTRICITY_SQUARED) * sin_lat]
}

/// A straight line through space needs no care at the poles or the date line.
fn chord(from: [f64; 2], to: [f64; 2]) -> [f64; 3] {
    let (from, to) = (in_space(from), in_space(to));
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

/// Takes points in space to the plane that touches the ground at one of them, in metres east and north of it.
pub(super) fn seen_from_above(origin: [f64; 3]) -> impl Fn([f64; 3]) -> [f64; 2] {
    let from_axis = origin[0].hypot(origin[1]);
    let (cos_lon, sin_lon) = (origin[0] / from_axis, origin[1] / from_axis);
    let (sin_lat, cos_lat) = origin[2].atan2(from_axis * (1.0 - ECCENTRICITY_SQUARED)).sin_cos();
    move |point| {
        let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - origin[axis]);
        [y * cos_lon - x * sin_lon, z * cos_lat - (x * cos_lon + y * sin_lon) * sin_lat]
    }
}

/// At least as much as the ground rises above a straight line through space between the ends of a track of this length.
pub(super) fn bulge(length: f64) -> f64 {
    length * length / (7.0 * MEAN_RADIUS)
}

/// In metres.
pub(super) fn distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [x, y, z] = chord(from, to);
    2.0 * MEAN_RADIUS * ((x * x + y * y + z * z).sqrt() / (2.0 * MEAN_RADIUS)).min(1.0).asin()
}

/// In degrees, anticlockwise from east.
pub(super) fn bearing(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = from.map(|degrees| degrees.to_radians().sin_cos());
    let [x, y, z] = chord(from, to);
    (z * cos_lat - (x * cos_lon + y * sin_lon) * sin_lat).atan2(y * cos_lon - x * sin_lon).to_degrees()
}

/// From one bearing to another, from -180 to 180 degrees; positive is to the left.
pub(super) fn turn(from: f64, to: f64) -> f64 {
    (to - from + 180.0).rem_euclid(360.0) - 180.0
}
