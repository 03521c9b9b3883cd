//! The tables of the interlocking. No sort may be empty, so each ends in a spare element, of a row that is never set.

use std::ops::Range;

use trackproof_exact::Rational;
use trackproof_layout::{Lie, MAX_LEGS, Post, Refusal};

use super::super::vocabulary::*;
use super::bars::{Bar, Holder};
use super::courses::{Cell, Course, Passing};
use super::locks::{Lock, locks};
use super::pairs::{Stage, Takers, stages};
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::g;
use crate::{Row, Scheme};

/// A network of 20,000 routes has about a million.
const MAX_BARS: usize = 20_000_000;

/// After so many stages with no bar, it is not worth finding out how long each further pair has none.
const MANY_MISSES: usize = 5_000;

/// The tables of the bars.
type Columns = [Vec<usize>; 9];

fn position(Lie(one, other): Lie) -> Rational {
    i64::try_from(one * MAX_LEGS + other).unwrap_or_default().into()
}

/// The parts of every row in one list.
pub(super) struct Parts<T> {
    /// Each with its row.
    pub all: Vec<(usize, T)>,
    first: Vec<usize>,
}

impl<T> Parts<T> {
    fn new<I: IntoIterator<Item = T>>(rows: usize, of: impl Fn(usize) -> I, spare: T) -> Self {
        let (mut all, mut first) = (Vec::new(), Vec::new());
        for row in 0..rows {
            first.push(all.len());
            all.extend(of(row).into_iter().map(|part| (row, part)));
        }
        first.push(all.len());
        all.push((rows, spare));
        Self { all, first }
    }

    /// If the row has no such part, it is some other.
    fn at(&self, row: usize, part: usize) -> usize {
        (self.first[row] + part).min(self.all.len() - 1)
    }

    fn rows(&self) -> impl Iterator<Item = usize> {
        self.all.iter().map(|(row, _)| *row)
    }

    fn each<U>(&self, value: impl Fn(usize, &T) -> U) -> impl Iterator<Item = U> {
        self.all.iter().map(move |(row, part)| value(*row, part))
    }
}

pub(super) struct Interlocking<'a> {
    scheme: &'a Scheme<'a>,
    pub courses: &'a [Course],
    pub cells: Parts<Cell>,
    pub passings: Parts<Passing>,
    pub stages: Parts<Stage>,
    locks_of: Vec<Vec<Lock>>,
    locks: Parts<Lock>,
    vacancies: Parts<usize>,
    conflicts: Parts<usize>,
    shortest: Rational,
}

impl<'a> Interlocking<'a> {
    pub(super) fn new(scheme: &'a Scheme<'a>, courses: &'a [Course]) -> Self {
        let (count, section) = (courses.len(), scheme.pieces().section_of_points(0));
        let longest = scheme.layout().stock().iter().map(|stock| &stock.length).max().cloned().unwrap_or_default();
        let listed =
            |row: usize, list: fn(&Row) -> &Vec<usize>| scheme.rows().get(row).map(list).cloned().unwrap_or_default();
        let locks_of =
            (0..count).map(|row| scheme.rows().get(row).map(|it| locks(it, &courses[row])).unwrap_or_default());
        let locks_of: Vec<Vec<Lock>> = locks_of.collect();
        let lie = Lie(0, 0);
        let spare_lock =
            Lock { points: Some((0, lie)), section, on_standing: false, cell: Some(0), lasts: Rational::ZERO };
        let spare_stage = Stage { is_waiting: false, gave_up: false, since: Rational::ONE, until: Rational::ONE };
        Self {
            cells: Parts::new(
                count,
                |row| courses[row].cells.clone(),
                Cell { section, is_counted: true, ..Cell::default() },
            ),
            passings: Parts::new(count, |row| courses[row].passings.clone(), Passing { cell: 0, segment: 0, lie }),
            stages: Parts::new(count, |row| stages(&courses[row], &longest), spare_stage),
            locks: Parts::new(count, |row| locks_of[row].clone(), spare_lock),
            vacancies: Parts::new(count, |row| listed(row, |row| &row.clear), section),
            conflicts: Parts::new(count, |row| listed(row, |row| &row.conflicts), count),
            shortest: scheme.layout().stock().iter().map(|stock| &stock.length).min().cloned().unwrap_or_default(),
            locks_of,
            scheme,
            courses,
        }
    }

    fn each_row<U>(&self, value: impl Fn(usize, &Course) -> U, spare: U) -> impl Iterator<Item = U> {
        self.courses.iter().enumerate().map(move |(row, course)| value(row, course)).chain([spare])
    }

    fn posts(&self, tables: &mut Tables) -> impl Fn(Post) -> usize + use<> {
        let (pieces, signals) = (self.scheme.pieces(), self.scheme.signalling().signals.len());
        let number = move |post| match post {
            Post::Signal(signal) => 1 + signal,
            Post::Segment(segment) => 1 + signals + segment,
        };
        let segments = 0..self.scheme.layout().segments().len();
        let [mut before, mut beyond] = [0, 1].map(|_| vec![pieces.section_of_points(0); 1 + signals + segments.len()]);
        pieces.iter().for_each(|piece| piece.post.into_iter().for_each(|post| before[number(post)] = piece.section));
        for signal in 0..signals {
            let own = pieces[pieces.of_signal(signal)].section;
            let sections =
                pieces.after(pieces.of_signal(signal), |_| None).take(pieces.len()).map(|it| pieces[it].section);
            beyond[1 + signal] = { sections }.find(|&section| section != own).unwrap_or(own);
        }
        for entry in segments.clone().map(Post::Segment) {
            pieces.beyond(entry).iter().for_each(|&piece| beyond[number(entry)] = pieces[piece].section);
        }
        tables.sort(POST, before.len());
        tables.sort(SECTION, pieces.sections());
        tables.elements(section_before(o()), before);
        tables.elements(section_beyond(o()), beyond);
        tables.elements(points_section(g()), segments.map(|segment| pieces.section_of_points(segment)));
        number
    }

    fn rows(&self, tables: &mut Tables) {
        let (post, spare) = (self.posts(tables), self.cells.all.len() - 1);
        let first_counted = |course: &Course| usize::from(course.starts_at_signal()).min(course.cells.len() - 1);
        tables.sort(ROW, self.courses.len() + 1);
        tables.flags(is_route(w()), self.each_row(|_, it| it.from.is_some(), false));
        tables.flags(is_turn(w()), self.each_row(|_, it| it.from.is_none(), false));
        tables.elements(begins(w()), self.each_row(|_, it| it.from.map_or(0, &post), 0));
        tables.elements(ends(w()), self.each_row(|_, it| post(it.to), 0));
        tables.flags(from_signal(w()), self.each_row(|_, it| it.starts_at_signal(), false));
        tables.flags(to_signal(w()), self.each_row(|_, it| it.overrun.is_some(), false));
        tables.flags(leads_out(w()), self.each_row(|_, it| it.leads_out(self.scheme), false));
        tables.numbers(span(w()), self.each_row(|_, it| it.span.clone(), Rational::ZERO));
        tables.flags(is_whole(w()), self.each_row(|_, it| it.is_whole, true));
        tables.flags(is_plain(w()), self.each_row(|_, it| it.stray_points.is_none(), true));
        tables.flags(open_end(w()), self.each_row(|_, it| it.has_open_end, false));
        tables.elements(first_cell(w()), self.each_row(|row, it| self.cells.at(row, first_counted(it)), spare));
        tables.elements(last_cell(w()), self.each_row(|row, it| self.cells.at(row, it.last), spare));
        tables.elements(final_cell(w()), self.each_row(|row, it| self.cells.at(row, it.cells.len() - 1), spare));

        tables.sort(CELL, self.cells.all.len());
        tables.elements(cell_row(y()), self.cells.rows());
        tables.elements(section(y()), self.cells.each(|_, it| it.section));
        tables.numbers(enter(y()), self.cells.each(|_, it| it.enter.clone()));
        tables.numbers(leave(y()), self.cells.each(|_, it| it.leave.clone()));
        tables.flags(counted(y()), self.cells.each(|_, it| it.is_counted));
        tables.flags(overlap(y()), self.cells.each(|_, it| it.is_overlap));
    }

    fn entries(&self, tables: &mut Tables) {
        let (locks, passings) = (&self.locks, &self.passings);
        tables.sort(LOCK, locks.all.len());
        tables.elements(lock_row(h()), locks.rows());
        tables.flags(locks_points(h()), locks.each(|_, it| it.points.is_some()));
        tables.elements(lock_points(h()), locks.each(|_, it| it.points.map_or(0, |(segment, _)| segment)));
        tables.numbers(
            lock_position(h()),
            locks.each(|_, it| it.points.map(|(_, lie)| position(lie)).unwrap_or_default()),
        );
        tables.elements(lock_section(h()), locks.each(|_, it| it.section));
        tables.flags(on_standing(h()), locks.each(|_, it| it.on_standing));
        tables.flags(tracked(h()), locks.each(|_, it| it.cell.is_some()));
        tables.elements(lock_cell(h()), locks.each(|row, it| self.cells.at(row, it.cell.unwrap_or(0))));
        tables.numbers(lasts(h()), locks.each(|_, it| it.lasts.clone()));

        let lock_on = |row: usize, segment| {
            let own = self.locks_of.get(row).map_or(&[][..], Vec::as_slice);
            locks.at(row, own.iter().position(|lock| lock.points.is_some_and(|it| it.0 == segment)).unwrap_or(0))
        };
        tables.sort(PASSING, passings.all.len());
        tables.elements(passing_cell(f()), passings.each(|row, it| self.cells.at(row, it.cell)));
        tables.elements(passing_points(f()), passings.each(|_, it| it.segment));
        tables.numbers(passing_position(f()), passings.each(|_, it| position(it.lie)));
        tables.elements(passing_lock(f()), passings.each(|row, it| lock_on(row, it.segment)));

        tables.sort(VACANCY, self.vacancies.all.len());
        tables.elements(vacancy_row(vacancy()), self.vacancies.rows());
        tables.elements(vacancy_section(vacancy()), self.vacancies.each(|_, &section| section));
        tables.sort(CONFLICT, self.conflicts.all.len());
        tables.elements(conflict_row(conflict()), self.conflicts.rows());
        tables.elements(conflict_lock(conflict()), self.conflicts.each(|_, &other| locks.at(other, 0)));
    }

    fn add_bar(&self, [row, taker]: [usize; 2], stages: Range<usize>, bar: Bar, found: &mut Columns) {
        let values = [
            stages.start,
            stages.end - 1,
            taker,
            self.locks.at(row, bar.lock),
            self.passings.at(row, bar.passing),
            self.cells.at(row, bar.cell),
            self.conflicts.at(taker, bar.conflict),
            self.locks.at(taker, 1 + bar.points),
            self.vacancies.at(taker, bar.vacancy),
        ];
        found.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
    }

    /// Bars for some stages of one kind. One serves for all of them if it can, and else each half has its own.
    /// It gives the number of stages for which none was found.
    fn bars(
        &self,
        [row, taker]: [usize; 2],
        conflict: Option<usize>,
        range: Range<usize>,
        found: &mut Columns,
    ) -> usize {
        let (first, last, middle) = (range.start, range.end - 1, range.start.midpoint(range.end));
        let stage = Stage { until: self.stages.all[last].1.until.clone(), ..self.stages.all[first].1.clone() };
        let holder = Holder { course: &self.courses[row], locks: &self.locks_of[row], stage, shortest: &self.shortest };
        let bar = holder.bar(&self.scheme.rows()[taker], taker == row, conflict);
        if bar.is_none() && first < last {
            return [first..middle, middle..range.end]
                .into_iter()
                .map(|half| self.bars([row, taker], conflict, half, found))
                .sum();
        }
        self.add_bar([row, taker], range, bar.unwrap_or_default(), found);
        usize::from(bar.is_none())
    }

    fn pairs(&self, tables: &mut Tables) -> Result<(), Refusal> {
        let (stages, takers) = (&self.stages, Takers::new(self.courses));
        tables.sort(STAGE, stages.all.len());
        tables.elements(stage_row(stage()), stages.rows());
        tables.flags(waiting(stage()), stages.each(|_, it| it.is_waiting));
        tables.flags(gave_up(stage()), stages.each(|_, it| it.gave_up));
        tables.numbers(since(stage()), stages.each(|_, it| it.since.clone()));
        tables.numbers(until(stage()), stages.each(|_, it| it.until.clone()));

        // For each row, those that list it, in order, and where they do.
        let (mut listing, mut places) = (vec![Vec::new(); self.courses.len() + 1], vec![None; self.courses.len()]);
        for (at, &(row, other)) in self.conflicts.all.iter().enumerate() {
            listing[other].push((row, at - self.conflicts.first[row]));
        }
        let (mut found, mut missed) = (Columns::default(), 0);
        for (row, course) in self.courses.iter().enumerate() {
            let own = &stages.all[stages.first[row]..stages.first[row + 1]];
            let kinds =
                Vec::from_iter(own.chunk_by(|(_, a), (_, b)| (a.is_waiting, a.gave_up) == (b.is_waiting, b.gave_up)));
            for (taker, threat) in takers.of(course, &mut places) {
                let listed = listing[row].binary_search_by_key(&taker, |&(lister, _)| lister);
                let (conflict, mut first) = (listed.ok().map(|at| listing[row][at].1), stages.first[row]);
                let missed_before = missed;
                for kind in &kinds {
                    // A threat only ever ends as the tail goes on.
                    let count = kind.partition_point(|(_, stage)| threat.holds_in(stage));
                    if count > 0 && missed > missed_before.max(MANY_MISSES) {
                        self.add_bar([row, taker], first..first + count, Bar::default(), &mut found);
                    } else if count > 0 {
                        missed += self.bars([row, taker], conflict, first..first + count, &mut found);
                    }
                    first += kind.len();
                }
            }
            if found[0].len() > MAX_BARS {
                let message = format!("routes share track in more than the limit of {MAX_BARS} ways");
                let (line, remedy) = (self.scheme.signalling().line, "cut the network at entries and exits");
                return Err(Refusal::new(Some(line), message, remedy));
            }
        }
        let spare = [stages.all.len() - 1, stages.all.len() - 1, self.courses.len(), 0, 0, 0, 0, 0, 0];
        found.iter_mut().zip(spare).for_each(|(column, value)| column.push(value));
        tables.sort(BAR, found[0].len());
        let symbols =
            [bar_stage, bar_end, taker, bar_lock, bar_passing, bar_cell, bar_conflict, bar_points, bar_vacancy];
        symbols.into_iter().zip(found).for_each(|(symbol, column)| tables.elements(symbol(bar()), column));
        Ok(())
    }

    pub(super) fn fill(&self, tables: &mut Tables) -> Result<(), Refusal> {
        self.rows(tables);
        self.entries(tables);
        self.pairs(tables)
    }
}
