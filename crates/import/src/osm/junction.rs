//! The ways through a node with three or more arms. Angles are in degrees, and in doubt there are more ways.

use super::earth::turn;
use super::elements::Tags;

/// Arms further apart than this are no legs of one side.
const WIDEST_FAN: f64 = 75.0;
/// Arms at least this far apart can be one way through points.
const SHARPEST_WAY: f64 = 105.0;
/// And through a crossing.
const SHARPEST_CROSSING_WAY: f64 = 135.0;
/// Tracks that cross at more than this have no room for a slip.
const WIDEST_SLIP: f64 = 30.0;

const UNCLEAR: &str = "the angles at a junction do not tell its ways, so every arm leads to every other";
const AGAINST_TAGS: &str = "a junction's tags do not fit its arms, and its ways follow the arms";
const MAY_SLIP: &str = "tracks cross at a narrow angle with no tag that tells how, and are taken for a double slip";
const SINGLE_SLIP: &str = "the file does not tell a single slip's side, so it is taken for a double slip";
const MANY_ARMS: &str = "at a junction of five or more arms, each leads to all that lie opposite";

/// Pairs of arms, and a remark if they are not certain.
type Reading = (Vec<[usize; 2]>, Option<&'static str>);

fn every_pair(count: usize) -> Vec<[usize; 2]> {
    (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).collect()
}

fn apart(bearings: &[f64], [a, b]: [usize; 2]) -> f64 {
    turn(bearings[a], bearings[b]).abs()
}

/// The arms as two fans that lie opposite: the smaller first, and each from left to right.
fn sides(bearings: &[f64]) -> Option<[Vec<usize>; 2]> {
    let is_near = |arm: usize| apart(bearings, [0, arm]) < 90.0;
    let fits = |[a, b]: [usize; 2]| match apart(bearings, [a, b]) {
        angle if is_near(a) == is_near(b) => angle <= WIDEST_FAN,
        angle => angle >= SHARPEST_WAY,
    };
    let mut sides: [Vec<usize>; 2] = <(_, _)>::into((0..bearings.len()).partition(|&arm| is_near(arm)));
    sides.sort_by_key(Vec::len);
    for side in &mut sides {
        let base = bearings[*side.first()?];
        side.sort_by(|&a, &b| turn(base, bearings[b]).total_cmp(&turn(base, bearings[a])));
    }
    every_pair(bearings.len()).into_iter().all(fits).then_some(sides)
}

/// The two ways of four arms that cross, and the angle between them.
fn crossing(bearings: &[f64]) -> Option<(Vec<[usize; 2]>, f64)> {
    let mut order: [usize; 4] = (bearings.len() == 4).then_some([0, 1, 2, 3])?;
    order.sort_by(|&a, &b| bearings[a].total_cmp(&bearings[b]));
    let ways = vec![[order[0], order[2]], [order[1], order[3]]];
    let angle = (0..4).map(|index| apart(bearings, [order[index], order[(index + 1) % 4]])).fold(180.0, f64::min);
    ways.iter().all(|&way| apart(bearings, way) >= SHARPEST_CROSSING_WAY).then_some((ways, angle))
}

pub(super) fn is_switch(tags: &Tags) -> bool {
    tags.has("railway", &["switch"])
}

pub(super) fn is_diamond(tags: &Tags) -> bool {
    tags.has("railway", &["railway_crossing"])
}

pub(super) fn ways(bearings: &[Option<f64>], tags: &Tags) -> Reading {
    let every = |remark| (every_pair(bearings.len()), Some(remark));
    if tags.has("railway", &["turntable", "traverser"]) {
        return every("a turntable is a junction from every arm to every other");
    }
    let Some(bearings) = bearings.iter().copied().collect::<Option<Vec<f64>>>() else { return every(UNCLEAR) };
    let [is_single, is_double, is_three_way] =
        ["single_slip", "double_slip", "three_way"].map(|kind| tags.has("railway:switch", &[kind]));
    let may_switch = is_switch(tags) || tags.text("railway:switch").is_some();
    if let Some((ways, angle)) = crossing(&bearings).filter(|_| !may_switch)
        && (is_diamond(tags) || angle > WIDEST_SLIP)
    {
        return (ways, None);
    }
    let Some([few, many]) = sides(&bearings) else { return every(UNCLEAR) };
    let remark = match (few.len(), many.len()) {
        (1, 2) => (is_diamond(tags) || is_single || is_double || is_three_way).then_some(AGAINST_TAGS),
        (1, 3) => (is_diamond(tags) || is_single || is_double).then_some(AGAINST_TAGS),
        (2, 2) if is_three_way || is_diamond(tags) => Some(AGAINST_TAGS),
        (2, 2) if is_double => None,
        (2, 2) => Some(if is_single { SINGLE_SLIP } else { MAY_SLIP }),
        _ => Some(MANY_ARMS),
    };
    (few.iter().flat_map(|&a| many.iter().map(move |&b| [a, b])).collect(), remark)
}
