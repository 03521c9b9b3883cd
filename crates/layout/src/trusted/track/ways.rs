//! The `ways` of a `junction`: which of its numbered legs a train can run between.

use std::collections::BTreeSet;

use super::kind::{MAX_LEGS, Movement};
use crate::diagnostics::{Fault, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Form, checked, one_or_more};
use crate::trusted::values::{Scalar, count, scalar};

const REMEDY: &str = "number the legs from 1, and write the pairs that trains run between, as in `[1-3, 1-4, 2-4]`";

pub(in crate::trusted) fn way(text: &str) -> Result<[usize; 2], Fault> {
    let not_a_way = || Fault::new(format!("{} is not a way between two legs", quoted(text)), REMEDY);
    let (from, to) = text.split_once(['-', '–', '−']).ok_or_else(not_a_way)?;
    let [from, to] = [count(1, MAX_LEGS).parse(from)? - 1, count(1, MAX_LEGS).parse(to)? - 1];
    if from == to { Err(not_a_way()) } else { Ok([from, to]) }
}

/// Each way in both directions, in the order of the legs where they begin. Every leg has one.
pub(super) fn ways() -> impl Form<Value = Box<[Movement]>> {
    checked(one_or_more(scalar(|| Shape::Notation { example: "1-3" }, way)), |ways, node, report| {
        let ways: BTreeSet<[usize; 2]> = ways.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]).collect();
        let legs: BTreeSet<usize> = ways.iter().map(|[from, _]| *from).collect();
        if let Some(unused) = (0..legs.len().max(2)).find(|leg| !legs.contains(leg)) {
            report.error(node.at, Fault::new(format!("`ways` has none for leg {}", unused + 1), REMEDY));
            return None;
        }
        // No way is forward, so the junction's slope is downhill on all of them.
        Some(ways.into_iter().map(|[from, to]| Movement { from: Some(from), to: Some(to), forward: false }).collect())
    })
}
