//! Finds a run for each fault, by the search that suits it.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use trackproof_check::{Interlocking, Property, Traffic};
use trackproof_exact::Rational;
use trackproof_layout::Post;
use trackproof_model::{Flaw, Row};
use trackproof_prover::Deadline;

use super::atlas::Atlas;
use super::blame::{Culprit, Fault};
use super::cast::BREADTHS;
use super::dare::{Dare, Manner};
use super::driver::{Aim, Driver, Run};
use super::position::{Move, Position};
use super::search::Search;
use crate::misreading::worst_places;

/// For a fault of speed, of each kind that is tried.
const MAX_ROWS: usize = 6;
/// Up to this many faults, each is searched in full.
const FEW_FAULTS: usize = 8;
/// With more, the search ends this long after its first run, in positions times the sections of their rows.
const ENOUGH_WORK: usize = 100_000;

pub(super) struct Hunt<'h, 'a> {
    pub atlas: &'h Atlas<'a>,
    pub start: Interlocking<'a>,
    pub faults: &'h [Fault<'h>],
    pub deadline: Deadline,
    pub work: Cell<usize>,
    pub has_a_run: Cell<bool>,
}

impl<'h, 'a> Hunt<'h, 'a> {
    /// The work that may still be done, if there is a limit.
    fn work_left(&self) -> Option<usize> {
        (self.faults.len() > FEW_FAULTS && self.has_a_run.get()).then(|| ENOUGH_WORK.saturating_sub(self.work.get()))
    }

    pub(super) fn has_done_enough(&self) -> bool {
        self.work_left() == Some(0)
    }

    /// The table with some faults cured, so that no run can rest on them.
    fn table_without(&self, is_cured: impl Fn(usize) -> bool) -> Vec<Row> {
        let mut rows = self.atlas.scheme.rows().to_vec();
        let cured = self.faults.iter().zip(0..).filter(|&(_, index)| is_cured(index));
        cured.flat_map(|(fault, _)| &fault.edits).for_each(|edit| edit.change.apply(&mut rows[edit.row]));
        rows
    }

    /// A run in the table `rows`, which is no laxer than the layout's. With `cured`, one that that table stops.
    fn in_table(&self, fault: &Fault, rows: &[Row], cured: Option<&[Row]>, aim: Aim) -> Option<Run> {
        let scheme = self.atlas.scheme;
        let goes_wrong = |rows: &[Row], moves: &[Move]| {
            let end = moves.iter().try_fold(Position::new(Traffic::new(scheme, rows)), |it, step| it.after(step));
            end.is_some_and(|end| !end.hazards().is_empty() || matches!(moves.last(), Some(Move::Throw(..))))
        };
        let attempt = |(property, segment), moves: &[Move]| {
            let is_its_own = aim(property, segment) && cured.is_none_or(|cured| !goes_wrong(cured, moves));
            is_its_own.then(|| Driver::new(&self.start, aim).perform(rows, moves, self.deadline))?
        };
        BREADTHS.iter().take_while(|_| !self.has_done_enough()).find_map(|breadth| {
            let (stock, [each, mut left]) = (&breadth.stock(self.atlas), breadth.budget);
            for cast in breadth.casts(self.atlas, &fault.flaws) {
                let search = Search { atlas: self.atlas, cast: &cast, stock, breadth, deadline: self.deadline };
                let weight = 1 + cast.rows.iter().map(|&row| rows[row].clear.len()).sum::<usize>();
                let allowed = each.min(left).min(self.work_left().map_or(usize::MAX, |work| work.div_ceil(weight)));
                let mut budget = allowed;
                let found = search.run(Traffic::new(scheme, rows), &mut budget, attempt);
                left -= allowed - budget;
                self.work.set(self.work.get() + (allowed - budget) * weight);
                if found.is_some() || left == 0 || self.has_done_enough() || self.deadline.has_passed() {
                    return found;
                }
            }
            None
        })
    }

    fn has(&self, culprit: &Culprit) -> bool {
        self.faults.iter().any(|fault| fault.culprit == *culprit)
    }

    /// Whether a violation can be of the interlocking's making, and is no other fault's.
    fn is_owed_to(&self, fault: &Fault, property: Property, segment: usize) -> bool {
        match (property, &fault.culprit) {
            (_, &Culprit::Fouling(junction)) => (property, segment) == (Property::Junction, junction),
            (Property::Junction, _) => !self.has(&Culprit::Fouling(segment)),
            _ => matches!(property, Property::Block | Property::Points),
        }
    }

    fn dare<'d>(&'d self, aim: Aim<'d>) -> Dare<'d, 'a> {
        Dare { atlas: self.atlas, start: &self.start, aim, deadline: self.deadline }
    }

    fn segment_of(&self, post: Post) -> Option<usize> {
        Some(self.atlas.scheme.pieces()[self.atlas.piece_before(post)?].segment)
    }

    fn rows_over(&self, segment: usize) -> Vec<usize> {
        let (pieces, rows) = (self.atlas.scheme.pieces(), self.atlas.scheme.rows());
        let passes = |&row: &usize| rows[row].way(pieces).pieces.iter().any(|&it| pieces[it].segment == segment);
        (0..rows.len()).filter(passes).take(MAX_ROWS).collect()
    }

    /// Of some rows, those whose ends are where a position is misread most, and those that pass such a place.
    fn most_misread(&self, ways: &[Vec<usize>], rows: impl Iterator<Item = usize>) -> Vec<usize> {
        let (network, pieces) = (self.atlas.scheme.network(), self.atlas.scheme.pieces());
        let places = network.layout().stock().iter().take(1).flat_map(|stock| worst_places(network, stock));
        let mut ranks = HashMap::new();
        for (rank, (lane, _)) in places.enumerate() {
            ranks.entry(network.lanes()[lane].segment).or_insert(rank);
        }
        let (rank, rows) = (|piece: &usize| ranks.get(&pieces[*piece].segment), Vec::from_iter(rows));
        let at_end = BTreeSet::from_iter(rows.iter().filter_map(|&row| Some((rank(ways[row].last()?)?, row))));
        let on_way =
            BTreeSet::from_iter(rows.iter().filter_map(|&row| Some((ways[row].iter().filter_map(rank).min()?, row))));
        [at_end, on_way].into_iter().flat_map(|rows| rows.into_iter().take(MAX_ROWS)).map(|(_, row)| row).collect()
    }

    /// The rows on which a guard is most likely to fail: those where positions are misread most, the steepest, those
    /// with the lowest limits, and the longest.
    fn hardest_rows(&self) -> Vec<usize> {
        let (pieces, rows) = (self.atlas.scheme.pieces(), self.atlas.scheme.rows());
        let ways: Vec<Vec<usize>> = rows.iter().map(|row| row.way(pieces).pieces).collect();
        let segments = pieces.layout().segments();
        let ends_inside = |row: usize| !matches!(rows[row].to, Post::Segment(end) if !segments[end].kind.has_track());
        let mut by_slope = Vec::from_iter(0..rows.len());
        by_slope.sort_by_cached_key(|&row| {
            let length = ways[row].iter().fold(Rational::ZERO, |sum, &it| sum + pieces[it].length());
            Reverse((ends_inside(row), ways[row].iter().map(|&it| &pieces[it].pull).max(), length))
        });
        let (mut limits, mut ends) = (BTreeSet::new(), BTreeSet::new());
        let has_new_limit = |&row: &usize| {
            ways[row].iter().filter_map(|&it| Some((pieces.limit(it)?, &pieces[it].down))).any(|it| limits.insert(it))
        };
        let has_new_mark = |&row: &usize| {
            ways[row].iter().any(|&it| {
                ends.insert((
                    segments[pieces[it].segment].kind.is_station(),
                    matches!(pieces[it].post, Some(Post::Segment(_))) && ends_inside(row),
                    &pieces[it].down,
                ))
            })
        };
        let all = || by_slope.iter().copied();
        let kinds = self
            .most_misread(&ways, all().filter(|&row| ends_inside(row)))
            .into_iter()
            .chain(all().take(2))
            .chain(all().filter(has_new_limit).take(MAX_ROWS))
            .chain(all().filter(has_new_mark).take(MAX_ROWS));
        let mut seen = BTreeSet::new();
        kinds.filter(|&row| seen.insert(row)).collect()
    }

    fn by_control(&self) -> Option<Run> {
        let is_spacing = |segment| {
            self.faults
                .iter()
                .any(|it| matches!(it.culprit, Culprit::Spacing(post) if self.segment_of(post) == Some(segment)))
        };
        let aim = |property, segment| {
            let is_another =
                (property == Property::Stop && is_spacing(segment)) || self.has(&Culprit::Arrival(segment));
            matches!(property, Property::Stop | Property::Speed) && !is_another
        };
        let (plain, rows) = (Manner { is_thorough: true, ..Manner::default() }, self.hardest_rows());
        let may_be_off = self.atlas.scheme.layout().control().position_error.is_positive();
        let manners = [plain, Manner { calls: true, ..plain }].into_iter();
        let mut manners = manners.chain(may_be_off.then_some(Manner { reads_ahead: true, ..plain }));
        manners.find_map(|manner| rows.iter().find_map(|&row| self.dare(&aim).along(row, manner)))
    }

    fn along_any(&self, rows: &[usize], manner: Manner, aim: Aim) -> Option<Run> {
        rows.iter().find_map(|&row| self.dare(aim).along(row, manner))
    }

    /// A run that goes wrong by one fault alone.
    pub(super) fn alone(&self, index: usize) -> Option<Run> {
        let run = (!self.has_done_enough()).then(|| self.search(index)).flatten();
        if run.is_some() && !self.has_a_run.replace(true) {
            self.work.set(0);
        }
        self.work.set(self.work.get() + run.as_ref().map_or(0, |run| run.1.len()));
        run
    }

    fn search(&self, index: usize) -> Option<Run> {
        let (fault, plain) = (&self.faults[index], Manner::default());
        match fault.culprit {
            Culprit::Control => self.by_control(),
            Culprit::Slope(segment) => {
                let aim = |property, at| (property, at) == (Property::Holding, segment);
                self.along_any(&self.rows_over(segment), Manner { stops_on: Some(segment), ..plain }, &aim)
            }
            Culprit::Arrival(segment) => {
                let aim = |property, at| matches!(property, Property::Speed | Property::Stop) && at == segment;
                let rows = self.rows_over(segment);
                [plain, Manner { calls: true, ..plain }].into_iter().find_map(|it| self.along_any(&rows, it, &aim))
            }
            Culprit::Spacing(post) => {
                let row_of = |flaw: &&Flaw| if let Flaw::Spacing { row, .. } = flaw { Some(*row) } else { None };
                let rows: BTreeSet<usize> = fault.flaws.iter().filter_map(row_of).collect();
                let aim = |property, at| property == Property::Stop && Some(at) == self.segment_of(post);
                self.along_any(&Vec::from_iter(rows), plain, &aim)
            }
            Culprit::Fact(..) => None,
            Culprit::Row(_) | Culprit::Fouling(_) | Culprit::PointsAt(_) => {
                let aim = |property, segment| self.is_owed_to(fault, property, segment);
                self.in_table(fault, &self.table_without(|other| other != index), None, &aim)
            }
        }
    }

    /// A run that takes a fault together with others that are harmless alone. `is_shown` tells the rest.
    pub(super) fn together(&self, index: usize, is_shown: &[bool]) -> Option<Run> {
        let fault = &self.faults[index];
        let is_accomplice = |other: usize| other != index && !is_shown[other] && !self.faults[other].edits.is_empty();
        if !matches!(fault.culprit, Culprit::Row(_)) || !(0..self.faults.len()).any(is_accomplice) {
            return None;
        }
        let [rows, cured] = [false, true].map(|too| self.table_without(|it| is_shown[it] || (too && it == index)));
        let aim = |property, segment| self.is_owed_to(fault, property, segment);
        self.in_table(fault, &rows, Some(&cured[..]).filter(|_| !fault.edits.is_empty()), &aim)
    }
}
