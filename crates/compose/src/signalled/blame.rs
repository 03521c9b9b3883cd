//! Gathers the false conditions of the proof into faults: one for each thing that its author must change.

use std::collections::BTreeSet;

use trackproof_layout::{Post, Release};
use trackproof_model::Flaw;
use trackproof_prover::Deadline;

use super::atlas::Atlas;
use super::edit::{Change, Edit, shortfalls, would_conflict};
use super::fouling::{by_junction, junctions_fouled};
use super::trial::{Draft, rows_of};

/// The rest show once these are cured.
const MAX_FAULTS: usize = 40;
/// In pieces of track read; about ten seconds.
const MAX_WORK: usize = 20_000_000;
/// Beyond this, fouling is told from the track alone.
const MANY_FLAWS: usize = 2_000;
/// An edit is tried against so many flaws at once.
const MAX_RELATED: usize = 300;

/// What is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Culprit {
    /// The guard or an assumed value.
    Control,
    /// This segment's gradient.
    Slope(usize),
    /// An entry is too near this segment's limit or stop mark.
    Arrival(usize),
    Row(usize),
    /// The detectors or signals around this junction.
    Fouling(usize),
    /// There are points in this signal's section.
    PointsAt(usize),
    /// The warning of this signal or buffer stop.
    Spacing(Post),
    /// A fact of the model, and its segment.
    Fact(String, Option<usize>),
}

pub(super) struct Fault<'f> {
    pub culprit: Culprit,
    /// There is at least one.
    pub flaws: Vec<&'f Flaw>,
    /// They remove those flaws, unless there is a `stubborn` one.
    pub edits: Vec<Edit>,
    /// A flaw that no edit of the table was found to remove.
    pub stubborn: Option<&'f Flaw>,
}

struct Inquiry<'a, 'f> {
    atlas: &'a Atlas<'a>,
    draft: Draft<'a>,
    faults: Vec<Fault<'f>>,
}

impl<'f> Inquiry<'_, 'f> {
    fn charge(&mut self, culprit: Culprit, flaws: impl IntoIterator<Item = &'f Flaw>, edits: Vec<Edit>) {
        edits.iter().for_each(|edit| self.draft.adopt(edit));
        match self.faults.iter_mut().find(|fault| fault.culprit == culprit) {
            Some(fault) => {
                fault.flaws.extend(flaws);
                fault.edits.extend(edits);
            }
            None => self.faults.push(Fault { culprit, flaws: flaws.into_iter().collect(), edits, stubborn: None }),
        }
    }

    fn charge_with_no_cure(&mut self, culprit: Culprit, flaw: &'f Flaw) {
        self.charge(culprit.clone(), [flaw], Vec::new());
        let charged = self.faults.iter_mut().filter(|fault| fault.culprit == culprit);
        charged.for_each(|fault| fault.stubborn = fault.stubborn.or(Some(flaw)));
    }

    /// The edits that bring the rows of a flaw up to the derived table.
    fn restorations(&self, flaw: &Flaw) -> Vec<Edit> {
        let of_row = |row: usize| {
            let written = Some(self.draft.row(row)).filter(|it| it.line.is_some());
            let changes = written.map(|it| shortfalls(self.atlas.scheme, it)).unwrap_or_default();
            changes.into_iter().map(move |change| Edit { row, change })
        };
        let is_called_for = |edit: &Edit| matches!(edit.change, Change::Conflict(other) if would_conflict(self.draft.row(edit.row), self.draft.row(other)));
        rows_of(flaw)
            .into_iter()
            .flat_map(of_row)
            .chain(self.additions(flaw).into_iter().filter(is_called_for))
            .collect()
    }

    /// The edits that might bar a taker, whatever the derived table has.
    fn additions(&self, flaw: &Flaw) -> Vec<Edit> {
        let &Flaw::Unbarred { holder, taker, tail_in, .. } = flaw else { return Vec::new() };
        let taking = self.draft.row(taker);
        let conflict = holder.filter(|it| *it != taker && !taking.conflicts.contains(it)).map(Change::Conflict);
        let clear = tail_in.filter(|section| !taking.clear.contains(section)).map(Change::Clear);
        let holding = holder.filter(|&holder| self.draft.row(holder).release != Release::Stood);
        let later = holding.map(|row| Edit { row, change: Change::Release(Release::Stood) });
        conflict.into_iter().chain(clear).map(|change| Edit { row: taker, change }).chain(later).collect()
    }

    /// Charges the first of some flaws, and any others that have the same cause. It says which those are.
    fn settle(&mut self, related: &[&'f Flaw]) -> Vec<bool> {
        let (flaw, rows) = (related[0], rows_of(related[0]));
        let chosen = |gone: &[bool]| Vec::from_iter(related.iter().zip(gone).filter(|it| *it.1).map(|it| *it.0));
        if let Some(&row) = rows.iter().find(|&&row| self.draft.is_edited(row)) {
            let gone = self.draft.removes(&[], related);
            if gone[0] {
                let editor = self.faults.iter().find(|fault| fault.edits.iter().any(|edit| edit.row == row));
                self.charge(editor.map_or(Culprit::Row(row), |it| it.culprit.clone()), chosen(&gone), Vec::new());
                return gone;
            }
        }
        let restored = self.draft.best(&self.restorations(flaw), related);
        let fouled = if restored.is_none() { junctions_fouled(self.atlas, flaw) } else { Default::default() };
        let cure = restored.or_else(|| fouled.is_empty().then(|| self.draft.best(&self.additions(flaw), related))?);
        match cure {
            Some((edits, gone)) if !edits.is_empty() => {
                self.charge(Culprit::Row(edits[0].row), chosen(&gone), edits);
                return gone;
            }
            _ if fouled.is_empty() => self.charge_with_no_cure(Culprit::Row(rows[rows.len() - 1]), flaw),
            _ => fouled.into_iter().for_each(|junction| self.charge(Culprit::Fouling(junction), [flaw], Vec::new())),
        }
        vec![true]
    }

    /// A written table may make up for fouling. Where it lacks one entry to do so, that entry is a cure too.
    fn complete_foulings(&mut self) {
        for index in 0..self.faults.len() {
            let Fault { culprit: Culprit::Fouling(_), flaws, .. } = &self.faults[index] else { continue };
            if self.atlas.scheme.signalling().routes.is_some() && flaws.len() <= MAX_RELATED {
                let cure = self.draft.best(&self.additions(flaws[0]), flaws);
                self.faults[index].edits = cure.filter(|(_, gone)| !gone.contains(&false)).unwrap_or_default().0;
            }
        }
    }
}

/// The culprit of a flaw that no edit of the table can remove.
fn beside_the_table(atlas: &Atlas, flaw: &Flaw) -> Option<Culprit> {
    Some(match flaw {
        Flaw::PointsAtSignal { signal, .. } => Culprit::PointsAt(*signal),
        Flaw::Spacing { row, .. } => Culprit::Spacing(atlas.scheme.rows().get(*row)?.to),
        Flaw::NoSection { row } => Culprit::Row(*row),
        Flaw::Other { fact, segment, .. } => match (fact.as_str(), *segment) {
            ("brake_holds", Some(segment)) => Culprit::Slope(segment),
            ("approach_stop" | "approach_limit", Some(segment)) => Culprit::Arrival(segment),
            (gate, None) if gate.starts_with("before_") || gate.starts_with("under_") => Culprit::Control,
            _ => Culprit::Fact(fact.clone(), *segment),
        },
        _ => return None,
    })
}

/// The culprit of a flaw that only follows from points in a signal's section. `strays` has each such signal and points.
fn by_stray_points(atlas: &Atlas, strays: &BTreeSet<(usize, usize)>, flaw: &Flaw) -> Option<Culprit> {
    let rows = atlas.scheme.rows();
    let (post, points) = match *flaw {
        Flaw::NoSection { row } => (rows[row].from, 0..=usize::MAX),
        Flaw::Unlocked { row, segment } => (rows.get(row)?.to, segment..=segment),
        _ => return None,
    };
    let Post::Signal(signal) = post else { return None };
    strays.range((signal, *points.start())..=(signal, *points.end())).next().map(|_| Culprit::PointsAt(signal))
}

/// The faults, and how many flaws were left unexamined.
pub(super) fn faults<'f>(atlas: &Atlas, flaws: &'f [Flaw], deadline: Deadline) -> (Vec<Fault<'f>>, usize) {
    let mut inquiry = Inquiry { atlas, draft: Draft::new(atlas.scheme), faults: Vec::new() };
    let (mut open, mut unexamined) = (Vec::new(), 0);
    let stray =
        |flaw: &Flaw| if let Flaw::PointsAtSignal { signal, segment } = *flaw { Some((signal, segment)) } else { None };
    let strays: BTreeSet<(usize, usize)> = flaws.iter().filter_map(stray).collect();
    let all = Vec::from_iter(flaws);
    let (fouled, flaws) = if all.len() > MANY_FLAWS { by_junction(atlas, all) } else { (Default::default(), all) };
    for (junction, flaws) in fouled {
        match inquiry.faults.len() < MAX_FAULTS {
            true => inquiry.charge(Culprit::Fouling(junction), flaws, Vec::new()),
            false => unexamined += flaws.len(),
        }
    }
    let is_sorted_in_bulk = !inquiry.faults.is_empty();
    for flaw in flaws {
        match by_stray_points(atlas, &strays, flaw).or_else(|| beside_the_table(atlas, flaw)) {
            Some(culprit)
                if inquiry.faults.len() < MAX_FAULTS || inquiry.faults.iter().any(|it| it.culprit == culprit) =>
            {
                inquiry.charge_with_no_cure(culprit, flaw);
            }
            None if !rows_of(flaw).is_empty() => open.push((flaw, rows_of(flaw))),
            _ => unexamined += 1,
        }
    }
    let (most, mut is_settled) = (inquiry.faults.len() + MAX_FAULTS, vec![false; open.len()]);
    let mut by_row = vec![Vec::new(); atlas.scheme.rows().len()];
    for (index, (_, rows)) in open.iter().enumerate() {
        rows.iter().for_each(|&row| by_row[row].push(index));
    }
    for first in 0..open.len() {
        if inquiry.faults.len() >= most || inquiry.draft.work() > MAX_WORK || deadline.has_passed() {
            break;
        }
        if is_settled[first] {
            continue;
        }
        let sharing = open[first].1.iter().flat_map(|&row| by_row[row].iter().copied());
        let mut related: Vec<usize> = sharing.filter(|&it| it > first && !is_settled[it]).take(MAX_RELATED).collect();
        related.push(first);
        related.sort_unstable();
        related.dedup();
        let gone = inquiry.settle(&Vec::from_iter(related.iter().map(|&index| open[index].0)));
        related.iter().zip(gone).for_each(|(&index, is_gone)| is_settled[index] = is_gone);
    }
    if !is_sorted_in_bulk {
        inquiry.complete_foulings();
    }
    (inquiry.faults, unexamined + is_settled.iter().filter(|&&is_settled| !is_settled).count())
}
