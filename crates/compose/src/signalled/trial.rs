//! Tries edits of the table against the proof's own conditions, on the few rows concerned.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use trackproof_model::signalled::table_flaws;
use trackproof_model::{Flaw, Row, Scheme};

use super::edit::Edit;

/// A row that lacks more entries than this is given them all at once.
const FEW_EDITS: usize = 4;

/// Edits, and for each of some flaws whether they remove it.
type Cure = (Vec<Edit>, Vec<bool>);

/// The rows that a flaw is about; a holder comes before its taker.
pub(super) fn rows_of(flaw: &Flaw) -> Vec<usize> {
    match *flaw {
        Flaw::Astray { row } | Flaw::NoSection { row } | Flaw::Unlocked { row, .. } => vec![row],
        Flaw::Unbarred { holder, taker, .. } => holder.filter(|&it| it != taker).into_iter().chain([taker]).collect(),
        _ => Vec::new(),
    }
}

/// The same flaw in a table whose rows are numbered otherwise.
fn renumbered(flaw: &Flaw, number: impl Fn(usize) -> usize) -> Flaw {
    match *flaw {
        Flaw::Astray { row } => Flaw::Astray { row: number(row) },
        Flaw::NoSection { row } => Flaw::NoSection { row: number(row) },
        Flaw::Unlocked { row, segment } => Flaw::Unlocked { row: number(row), segment },
        Flaw::Unbarred { holder, taker, tail_in, has_stood } => {
            Flaw::Unbarred { holder: holder.map(&number), taker: number(taker), tail_in, has_stood }
        }
        _ => flaw.clone(),
    }
}

/// A table with the edits that have been settled on so far.
pub(super) struct Draft<'a> {
    scheme: &'a Scheme<'a>,
    edited: HashMap<usize, Row>,
    trials: Cell<usize>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(scheme: &'a Scheme<'a>) -> Self {
        Self { scheme, edited: HashMap::new(), trials: Cell::new(0) }
    }

    pub(super) fn row(&self, index: usize) -> &Row {
        self.edited.get(&index).unwrap_or(&self.scheme.rows()[index])
    }

    pub(super) fn is_edited(&self, row: usize) -> bool {
        self.edited.contains_key(&row)
    }

    pub(super) fn adopt(&mut self, edit: &Edit) {
        edit.change.apply(self.edited.entry(edit.row).or_insert_with(|| self.scheme.rows()[edit.row].clone()));
    }

    /// Each trial reads the whole track once, and costs as much as 2,000 pieces to set up.
    pub(super) fn work(&self) -> usize {
        self.trials.get().saturating_mul(self.scheme.pieces().len() + 2_000)
    }

    /// For each of some flaws, whether it is gone after these further edits.
    pub(super) fn removes(&self, edits: &[Edit], flaws: &[&Flaw]) -> Vec<bool> {
        self.trials.set(self.trials.get() + 1);
        let chosen: BTreeSet<usize> = flaws.iter().flat_map(|flaw| rows_of(flaw)).collect();
        let numbers: BTreeMap<usize, usize> = chosen.iter().copied().zip(0..).collect();
        let excerpt = chosen.iter().map(|&index| {
            let mut row = self.row(index).clone();
            edits.iter().filter(|edit| edit.row == index).for_each(|edit| edit.change.apply(&mut row));
            row.conflicts = row.conflicts.iter().filter_map(|other| numbers.get(other).copied()).collect();
            row
        });
        let left = table_flaws(self.scheme, excerpt.collect());
        let is_gone = |flaw: &Flaw| {
            left.as_ref().is_ok_and(|left| left.binary_search(&renumbered(flaw, |row| numbers[&row])).is_err())
        };
        flaws.iter().map(|flaw| is_gone(flaw)).collect()
    }

    /// The one of the candidates that removes the first flaw and most of the others, or else a few that do together.
    /// With it comes what [`Self::removes`] says of it.
    pub(super) fn best(&self, candidates: &[Edit], flaws: &[&Flaw]) -> Option<Cure> {
        let of_row = |row: usize| Vec::from_iter(candidates.iter().filter(|edit| edit.row == row).cloned());
        let mut groups = Vec::from_iter(rows_of(flaws[0]).into_iter().map(of_row));
        let singly = |edit: &&Edit| of_row(edit.row).len() <= FEW_EDITS;
        let singles = candidates.iter().filter(singly).map(|edit| vec![edit.clone()]);
        let count = |gone: &[bool]| gone.iter().filter(|&&is_gone| is_gone).count();
        let mut best: Option<Cure> = None;
        for edits in singles.chain(groups.iter().filter(|edits| edits.len() > FEW_EDITS).cloned()) {
            if best.as_ref().is_some_and(|(_, most)| count(most) == flaws.len()) {
                break;
            }
            let gone = self.removes(&edits, flaws);
            if gone[0] && best.as_ref().is_none_or(|(_, most)| count(&gone) > count(most)) {
                best = Some((edits, gone));
            }
        }
        groups.retain(|edits| edits.len() <= FEW_EDITS && edits.len() < candidates.len());
        groups.push(candidates.to_vec());
        best.or_else(|| groups.iter().filter(|edits| edits.len() > 1).find_map(|edits| self.fewest(edits, flaws)))
    }

    /// Those of some edits that it takes to remove the first flaw.
    fn fewest(&self, candidates: &[Edit], flaws: &[&Flaw]) -> Option<Cure> {
        let (mut kept, mut gone) = (candidates.to_vec(), Some(self.removes(candidates, flaws)).filter(|it| it[0])?);
        for edit in candidates.iter().rev().take(2 * FEW_EDITS) {
            let fewer: Vec<Edit> = kept.iter().filter(|&other| other != edit).cloned().collect();
            if let Some(still) = Some(self.removes(&fewer, flaws)).filter(|still| still[0]) {
                (kept, gone) = (fewer, still);
            }
        }
        Some((kept, gone))
    }
}
