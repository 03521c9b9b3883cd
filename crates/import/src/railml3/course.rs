//! One `netElement` of the micro level, and the four ways to say where on it something lies.

use super::index::{Index, amount};
use crate::railml::xml::Element;
use crate::{Error, Notes};

/// In metres: what rounding can explain.
pub(super) const SLACK: f64 = 1.0;
/// Of one element's coordinates, since each location on it is held against them all.
const MOST_COORDINATES: usize = 10_000;

/// What the coordinates of a `geometricPositioningSystem` are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Space {
    /// It names no reference system.
    #[default]
    Drawing,
    Plane,
    Degrees,
}

/// The mileage of one positioning system.
struct Mileage<'a> {
    system: &'a str,
    /// Metres to its unit, if that is known.
    unit: Option<f64>,
    /// Shares of the element's length in rising order, each with its measure.
    marks: Vec<(f64, f64)>,
}

pub(super) struct Course<'a> {
    pub element: Element<'a>,
    /// 0 until [`lengths`](super::lengths) has found it.
    pub length: f64,
    pub space: Space,
    /// Shares of the length in rising order, each with its point.
    pub line: Vec<(f64, [f64; 2])>,
    /// That of those points.
    system: Option<&'a str>,
    mileages: Vec<Mileage<'a>>,
}

/// The names under which a location may give a position.
pub(super) struct Keys {
    metres: &'static str,
    share: &'static str,
    pub mileage: &'static str,
    point: &'static str,
}

pub(super) const SPOT: Keys =
    Keys { metres: "pos", share: "intrinsicCoord", mileage: "linearCoordinate", point: "geometricCoordinate" };
pub(super) const BEGIN: Keys = Keys {
    metres: "posBegin",
    share: "intrinsicCoordBegin",
    mileage: "linearCoordinateBegin",
    point: "geometricCoordinateBegin",
};
pub(super) const END: Keys = Keys {
    metres: "posEnd",
    share: "intrinsicCoordEnd",
    mileage: "linearCoordinateEnd",
    point: "geometricCoordinateEnd",
};

impl Keys {
    pub(super) fn are_in(&self, location: Element) -> bool {
        location.text(self.metres).or(location.text(self.share)).is_some()
            || location.first(self.mileage).or(location.first(self.point)).is_some()
    }
}

fn unit(system: Element) -> Option<f64> {
    match system.text("units")?.to_lowercase().trim_end_matches('s') {
        "m" | "metre" | "meter" => Some(1.0),
        "km" | "kilometre" | "kilometer" => Some(1e3),
        "mi" | "mile" => Some(1609.344),
        _ => None,
    }
}

fn space(system: Option<Element>) -> Space {
    match system.and_then(|system| system.text("crsDefinition")) {
        None => Space::Drawing,
        Some(code) if ["4326", "4258", "4979", "84"].iter().any(|end| code.ends_with(end)) => Space::Degrees,
        Some(_) => Space::Plane,
    }
}

/// One that is no number has its note, and another position may stand in for it.
fn measure(coordinate: Element) -> Option<f64> {
    coordinate.number("measure").ok()?
}

fn point(coordinate: Element) -> Result<Option<[f64; 2]>, Error> {
    Ok(coordinate.number("x")?.zip(coordinate.number("y")?).map(|(x, y)| [x, y]))
}

impl<'a> Course<'a> {
    pub(super) fn new(element: Element<'a>, index: &Index<'a>) -> Result<Self, Error> {
        let (line, mileages) = (Vec::new(), Vec::<Mileage>::new());
        let mut course = Self { element, length: 0.0, space: Space::Drawing, line, system: None, mileages };
        let marks = || element.within("associatedPositioningSystem", "intrinsicCoordinate");
        if marks().flat_map(Element::children).count() > MOST_COORDINATES {
            return Err(element.error(&format!("is past the limit of {MOST_COORDINATES} coordinates"), "divide it"));
        }
        for mark in marks() {
            let Some(share) = mark.number("intrinsicCoord")?.filter(|share| (0.0..=1.0).contains(share)) else {
                continue;
            };
            for coordinate in mark.all("linearCoordinate") {
                let system = coordinate.text("positioningSystemRef").unwrap_or_default();
                let known = course.mileages.iter().position(|mileage| mileage.system == system).unwrap_or_else(|| {
                    course.mileages.push(Mileage { system, unit: index.get(system).and_then(unit), marks: Vec::new() });
                    course.mileages.len() - 1
                });
                course.mileages[known].marks.extend(measure(coordinate).map(|measure| (share, measure)));
            }
            for coordinate in mark.all("geometricCoordinate") {
                let system = coordinate.text("positioningSystemRef").unwrap_or_default();
                if *course.system.get_or_insert(system) == system {
                    course.line.extend(point(coordinate)?.map(|point| (share, point)));
                }
            }
        }
        course.space = space(course.system.and_then(|system| index.get(system)));
        course.line.sort_by(|a, b| a.0.total_cmp(&b.0));
        course.mileages.iter_mut().for_each(|mileage| mileage.marks.sort_by(|a, b| a.0.total_cmp(&b.0)));
        Ok(course)
    }

    pub(super) fn stated_length(&self) -> Result<Option<f64>, Error> {
        amount(self.element, "length")
    }

    /// Two measures at one place are a jump, and no distance.
    pub(super) fn length_by_mileage(&self) -> Option<f64> {
        self.mileages.iter().find_map(|Mileage { unit, marks, .. }| {
            let steps = marks.windows(2).filter(|pair| pair[0].0 < pair[1].0);
            let total: f64 = steps.map(|pair| (pair[1].1 - pair[0].1).abs()).sum();
            (marks.first()?.0 == 0.0 && marks.last()?.0 == 1.0 && total > 0.0).then_some(total * (*unit)?)
        })
    }

    pub(super) fn length_by_line(&self) -> Option<f64> {
        const METRES_TO_A_DEGREE: f64 = 111_195.0;
        let step = |pair: &[(f64, [f64; 2])]| {
            let ([x0, y0], [x1, y1]) = (pair[0].1, pair[1].1);
            match self.space {
                Space::Degrees => ((x1 - x0) * y0.midpoint(y1).to_radians().cos()).hypot(y1 - y0) * METRES_TO_A_DEGREE,
                _ => (x1 - x0).hypot(y1 - y0),
            }
        };
        let total: f64 = self.line.windows(2).map(step).sum();
        (self.line.first()?.0 == 0.0 && self.line.last()?.0 == 1.0 && total > 0.0).then_some(total)
    }

    /// The position of a `linearCoordinate`, which may lie off the element.
    pub(super) fn by_mileage(&self, coordinate: Element) -> Option<f64> {
        let system = coordinate.text("positioningSystemRef").unwrap_or_default();
        let mileage = self.mileages.iter().find(|mileage| mileage.system == system);
        let (measure, mileage) = measure(coordinate).zip(mileage)?;
        let steps = mileage.marks.windows(2).filter(|pair| pair[0].0 < pair[1].0 && pair[0].1 != pair[1].1);
        let miss = |pair: &[(f64, f64)]| (pair[0].1.min(pair[1].1) - measure).max(measure - pair[0].1.max(pair[1].1));
        let share = steps
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
            .map(|pair| pair[0].0 + (pair[1].0 - pair[0].0) * (measure - pair[0].1) / (pair[1].1 - pair[0].1));
        share.map(|share| share * self.length).filter(|at| at.is_finite())
    }

    /// The position that is nearest to a `geometricCoordinate`.
    fn by_point(&self, coordinate: Element) -> Result<Option<f64>, Error> {
        let is_same_system = self.system == Some(coordinate.text("positioningSystemRef").unwrap_or_default());
        let Some([x, y]) = point(coordinate)?.filter(|_| is_same_system) else { return Ok(None) };
        let squeeze = if self.space == Space::Degrees { y.to_radians().cos() } else { 1.0 };
        let feet = self.line.windows(2).map(|pair| {
            let [[x0, y0], [x1, y1]] = [pair[0].1, pair[1].1].map(|[east, north]| [(east - x) * squeeze, north - y]);
            let (dx, dy) = (x1 - x0, y1 - y0);
            let along = (-(x0 * dx + y0 * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            ((x0 + along * dx).hypot(y0 + along * dy), pair[0].0 + along * (pair[1].0 - pair[0].0))
        });
        Ok(feet.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, share)| share * self.length))
    }

    pub(super) fn has(&self, at: f64) -> bool {
        (-SLACK..=self.length + SLACK).contains(&at)
    }

    /// The first position that a location gives on the element, or else the first that it gives at all.
    pub(super) fn position(&self, location: Element, keys: &Keys, notes: &mut Notes) -> Result<Option<f64>, Error> {
        let mileage = location.first(keys.mileage).and_then(|coordinate| self.by_mileage(coordinate));
        let share = location.number(keys.share)?.map(|share| share * self.length);
        let given: Vec<f64> = [location.number(keys.metres)?, share, mileage].into_iter().flatten().collect();
        let Some(&at) = given.iter().find(|&&at| self.has(at)).or(given.first()) else {
            return Ok(location.first(keys.point).map(|point| self.by_point(point)).transpose()?.flatten());
        };
        if given.iter().any(|other| (other - at).abs() > SLACK + self.length / 1e3) {
            let message =
                "a location gives positions that differ; `pos` counts first, then `intrinsicCoord`, then mileage";
            notes.fault(message, location.place());
        }
        Ok(Some(at))
    }
}
