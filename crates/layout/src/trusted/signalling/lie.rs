//! The position of points, as a control table gives it.

use super::parts::Lie;
use crate::diagnostics::{Fault, listed, quoted};
use crate::trusted::track::{Kind, Segment, leg_named, way};

/// A junction may have many thousands of ways.
const MAX_WAYS_SHOWN: usize = 12;

/// `junction` has points.
pub(super) fn lie(junction: &Segment, text: &str) -> Result<Lie, Fault> {
    let ways = junction.movements();
    let found = if junction.kind == Kind::Junction {
        let find =
            |[from, to]: [usize; 2]| ways.binary_search_by_key(&(Some(from), Some(to)), |it| (it.from, it.to)).ok();
        way(text).ok().and_then(find)
    } else {
        let leg = Some(leg_named(junction.shapes(), text)?);
        ways.iter().position(|way| way.from == leg || way.to == leg)
    };
    found.map(|way| Lie::of(&ways[way])).ok_or_else(|| {
        let shown = ways.iter().filter(|way| way.from < way.to).take(MAX_WAYS_SHOWN);
        let names = Vec::from_iter(shown.map(|way| Lie::of(way).name(junction)));
        let remedy = format!("write one of its `ways`, such as {}", listed(names.iter().map(String::as_str)));
        Fault::new(format!("the junction has no way {}", quoted(text)), remedy)
    })
}
