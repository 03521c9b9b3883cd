//! From coordinates to the page. Over a city, an equirectangular projection is true to well within 1%.

use trackproof_layout::{Layout, Segment};

use crate::paper::Point;
use crate::svg::MARGIN;

const METRES_PER_DEGREE: f64 = 111_195.0;
/// The map's longer side grows with the root of the number of segments, within these bounds.
const SIDE: [f64; 2] = [1100.0, 5000.0];
const SIDE_PER_ROOT: f64 = 70.0;

pub(super) struct Projection {
    /// Each segment's points; none if any of them is unusable, and at most one unless it is plain track.
    pub lines: Vec<Vec<Point>>,
    pub size: Point,
    pub metres_per_pixel: Option<f64>,
}

impl Projection {
    /// `None` unless there are two different points.
    pub(super) fn new(layout: &Layout) -> Option<Self> {
        let is_geographic = layout.imported().is_some_and(|imported| imported.is_geographic);
        let mut lines: Vec<_> = layout.segments().iter().map(|segment| usable(segment, is_geographic)).collect();
        if is_geographic {
            to_metres(&mut lines)?;
        }
        let [least, most] = bounds(&lines)?;
        let extent = Some((most.x - least.x).max(most.y - least.y)).filter(|extent| *extent > 1e-9)?;
        let scale = (SIDE_PER_ROOT * (lines.len() as f64).sqrt()).clamp(SIDE[0], SIDE[1]) / extent;
        for point in lines.iter_mut().flatten() {
            *point = Point { x: (point.x - least.x) * scale, y: (most.y - point.y) * scale }.moved(MARGIN, MARGIN);
        }
        let size = Point { x: (most.x - least.x) * scale, y: (most.y - least.y) * scale };
        Some(Self {
            lines,
            size: size.moved(2.0 * MARGIN, 2.0 * MARGIN),
            metres_per_pixel: is_geographic.then_some(1.0 / scale),
        })
    }
}

fn usable(segment: &Segment, is_geographic: bool) -> Vec<Point> {
    let given = segment.provenance.as_ref().map_or(&[][..], |provenance| &provenance.coordinates);
    let [widest, highest] = if is_geographic { [360.0, 90.0] } else { [1e15; 2] };
    if !given.iter().all(|[x, y]| x.abs() <= widest && y.abs() <= highest) {
        return vec![];
    }
    let most = if segment.kind.is_junction() || !segment.kind.has_track() { 1 } else { usize::MAX };
    given.iter().take(most).map(|&[x, y]| Point { x, y }).collect()
}

fn to_metres(lines: &mut [Vec<Point>]) -> Option<()> {
    let [least, most] = bounds(lines)?;
    let (meridian, narrowing) = (least.x, least.y.midpoint(most.y).to_radians().cos());
    for point in lines.iter_mut().flatten() {
        // The short way round, for a railway across the 180th meridian.
        let east = (point.x - meridian + 180.0).rem_euclid(360.0) - 180.0;
        *point = Point { x: east * narrowing * METRES_PER_DEGREE, y: point.y * METRES_PER_DEGREE };
    }
    Some(())
}

fn bounds(lines: &[Vec<Point>]) -> Option<[Point; 2]> {
    let extreme = |pick: fn(f64, f64) -> f64| {
        lines.iter().flatten().copied().reduce(|a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
    };
    Some([extreme(f64::min)?, extreme(f64::max)?])
}
