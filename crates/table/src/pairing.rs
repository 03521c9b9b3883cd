//! Which written row stands for which derived one. Their ids play no part.

use std::collections::HashMap;

use trackproof_layout::{Lie, Post};
use trackproof_model::Row;

/// Of the rows between two posts that have no exact match, so many are tried against one another.
const MOST_TRIED: usize = 200;

fn lies(row: &Row) -> Vec<(usize, Lie)> {
    let mut lies: Vec<_> = row.points.iter().map(|points| (points.segment, points.lie)).collect();
    lies.sort_unstable();
    lies
}

/// Points that lie the other way count twice, and those that only one row lists once.
fn distance(one: &Row, other: &Row) -> usize {
    let unlike =
        |one: &Row, other: &Row| one.points.iter().filter(|it| other.lie_of(it.segment) != Some(it.lie)).count();
    unlike(one, other) + unlike(other, one)
}

/// For each written row, the derived one with its ends and its points, or else with its ends and the likest points.
pub(crate) fn counterparts(written: &[Row], derived: &[Row]) -> Vec<Option<usize>> {
    let key = |row: &Row| (row.from, row.to, lies(row));
    let mut unclaimed: HashMap<_, usize> = derived.iter().map(key).zip(0..).collect();
    let mut counterparts: Vec<Option<usize>> = written.iter().map(|row| unclaimed.remove(&key(row))).collect();
    let mut is_taken = vec![false; derived.len()];
    counterparts.iter().flatten().for_each(|&index| is_taken[index] = true);

    let mut left_over = HashMap::<(Post, Post), [Vec<usize>; 2]>::new();
    let own =
        (0..written.len()).filter(|&index| counterparts[index].is_none()).map(|index| (0, index, &written[index]));
    let theirs = (0..derived.len()).filter(|&index| !is_taken[index]).map(|index| (1, index, &derived[index]));
    for (side, index, row) in own.chain(theirs) {
        let rows = &mut left_over.entry((row.from, row.to)).or_default()[side];
        rows.extend((rows.len() < MOST_TRIED).then_some(index));
    }
    for [own, theirs] in left_over.into_values() {
        let pairs = own.iter().flat_map(|&one| theirs.iter().map(move |&other| (one, other)));
        let mut pairs: Vec<_> =
            pairs.map(|(one, other)| (distance(&written[one], &derived[other]), one, other)).collect();
        pairs.sort_unstable();
        for (_, one, other) in pairs {
            if counterparts[one].is_none() && !is_taken[other] {
                (counterparts[one], is_taken[other]) = (Some(other), true);
            }
        }
    }
    counterparts
}
