//! Each row laid out on the track: its cells, the points that it passes, and where an overrun can get.

use std::collections::{HashMap, HashSet};

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Lie, Post};

use crate::trusted::scheme::stops::Contract;
use crate::{Row, Scheme};

/// Cells with marks of one group and different sides clash.
pub(super) type Mark = (usize, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub section: usize,
    pub enter: Rational,
    pub leave: Rational,
    pub is_counted: bool,
    pub is_overlap: bool,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub(super) struct Passing {
    /// An index into its course's cells.
    pub cell: usize,
    pub segment: usize,
    pub lie: Lie,
}

/// The track of a row of the table, or of a train that has reversed.
#[derive(Clone, Debug)]
pub(super) struct Course {
    /// `None` for a train that has reversed.
    pub from: Option<Post>,
    pub to: Post,
    /// The pieces up to the exit.
    pub way: Vec<usize>,
    pub span: Rational,
    /// There is at least one.
    pub cells: Vec<Cell>,
    /// The cell of the exit.
    pub last: usize,
    pub passings: Vec<Passing>,
    pub is_whole: bool,
    /// Points between the exit signal and its detector, or under a train that reverses.
    pub stray_points: Option<usize>,
    pub has_open_end: bool,
    /// That of an overrun, if there can be one.
    pub overrun: Option<Contract>,
}

impl Course {
    fn new(from: Option<Post>, to: Post, first: Cell) -> Self {
        let (way, span, last, passings, stray_points, has_open_end, overrun) = Default::default();
        let (cells, is_whole) = (vec![first], true);
        Self { from, to, way, span, cells, last, passings, is_whole, stray_points, has_open_end, overrun }
    }

    pub(super) fn starts_at_signal(&self) -> bool {
        matches!(self.from, Some(Post::Signal(_)))
    }

    pub(super) fn leads_out(&self, scheme: &Scheme) -> bool {
        matches!(self.to, Post::Segment(segment) if !scheme.layout().segments()[segment].kind.has_track())
    }

    fn end(&self) -> &Cell {
        &self.cells[self.cells.len() - 1]
    }

    /// Takes in a piece, of which a train may be on the first `used` metres.
    fn take(&mut self, scheme: &Scheme, index: usize, used: &Rational, is_overlap: bool) {
        let piece = &scheme.pieces()[index];
        if piece.section != self.end().section {
            let (section, enter) = (piece.section, self.end().leave.clone());
            self.cells.push(Cell { section, leave: enter.clone(), enter, is_counted: true, is_overlap, marks: vec![] });
        }
        let (cell, used) = (self.cells.len() - 1, piece.length().min(used.clone()));
        let (low, high) = if piece.rising {
            (piece.low.clone(), &piece.low + &used)
        } else {
            (&piece.high - &used, piece.high.clone())
        };
        let zones = scheme.zones(index).iter().filter(|zone| used.is_positive() && zone.low < high && low < zone.high);
        self.cells[cell].marks.extend(zones.map(|zone| (zone.group, zone.side)));
        self.cells[cell].leave = &self.cells[cell].leave + piece.length();
        self.passings.extend(piece.lie.map(|lie| Passing { cell, segment: piece.segment, lie }));
    }

    fn take_way(&mut self, scheme: &Scheme, way: Vec<usize>) {
        way.iter().for_each(|&piece| self.take(scheme, piece, &scheme.pieces()[piece].length(), false));
        (self.span, self.last, self.way) = (self.end().leave.clone(), self.cells.len() - 1, way);
    }

    /// The rest of the exit signal's section, and as much beyond it as an overrun reaches.
    fn take_beyond(
        &mut self,
        scheme: &Scheme,
        signal: usize,
        lie_of: impl Fn(usize) -> Option<Lie> + Copy,
        may_overrun: bool,
    ) {
        let (pieces, exit) = (scheme.pieces(), scheme.pieces().of_signal(signal));
        let (reached, overrun) = pieces.overrun_from(signal, pieces.after(exit, lie_of).take_while(|_| may_overrun));
        let reach = &self.span + if may_overrun { overrun.room.clone() } else { Rational::ZERO };
        let own = pieces.after(exit, lie_of).take_while(|&piece| pieces[piece].section == pieces[exit].section);
        let own: Vec<usize> = own.take(pieces.len() + 1).collect();
        self.is_whole &= own.len() <= pieces.len();
        self.stray_points = self.stray_points.or(points_among(scheme, &own));
        for &piece in own.iter().chain(reached.iter().skip(own.len())) {
            self.take(scheme, piece, &(&reach - &self.end().leave), true);
        }
        self.has_open_end = reached.last().is_some_and(|&piece| matches!(pieces[piece].post, Some(Post::Segment(_))));
        self.overrun = may_overrun.then_some(overrun);
    }

    fn of_row(scheme: &Scheme, row: &Row) -> Self {
        let (pieces, way) = (scheme.pieces(), row.way(scheme.pieces()));
        let first = match row.from {
            Post::Signal(signal) => Cell { section: pieces[pieces.of_signal(signal)].section, ..Cell::default() },
            Post::Segment(_) => {
                let section = way.pieces.first().map_or(0, |&piece| pieces[piece].section);
                Cell { section, is_counted: true, ..Cell::default() }
            }
        };
        let mut course = Self::new(Some(row.from), row.to, first);
        course.take_way(scheme, way.pieces);
        course.is_whole = way.end == Some(row.to);
        if let (Post::Signal(signal), true) = (row.to, course.is_whole) {
            let may_overrun = pieces.release_speed(signal).is_positive();
            course.take_beyond(scheme, signal, |segment| row.lie_of(segment), may_overrun);
        }
        let mut seen = HashSet::new();
        course.is_whole &= course.cells.iter().filter(|cell| cell.is_counted).all(|cell| seen.insert(cell.section));
        course
    }

    /// From where a signal's section begins.
    fn of_turn(scheme: &Scheme, signal: usize) -> Self {
        let (pieces, exit) = (scheme.pieces(), scheme.pieces().of_signal(signal));
        let (section, is_within) =
            (pieces[exit].section, |piece: &usize| pieces[*piece].section == pieces[exit].section);
        let behind = std::iter::successors(Some(exit), |&piece| pieces[piece].before.iter().copied().find(is_within));
        let mut way: Vec<usize> = behind.take(pieces.len() + 1).collect();
        way.reverse();
        let mut course = Self::new(None, Post::Signal(signal), Cell { section, is_counted: true, ..Cell::default() });
        (course.is_whole, course.stray_points) = (way.len() <= pieces.len(), points_among(scheme, &way));
        course.take_way(scheme, way);
        course.take_beyond(scheme, signal, |_| None, false);
        course.passings.clear();
        course
    }
}

fn points_among(scheme: &Scheme, pieces: &[usize]) -> Option<usize> {
    pieces.iter().map(|&piece| &scheme.pieces()[piece]).find(|piece| piece.lie.is_some()).map(|piece| piece.segment)
}

/// An overlap clashes with every route to its signal, and a train that may reverse claims what it would then.
fn add_marks(scheme: &Scheme, courses: &mut [Course]) {
    let first_group = scheme.layout().segments().len() + scheme.layout().fouls().len();
    let mut on_turning = HashMap::<usize, Vec<Mark>>::new();
    for course in courses.iter_mut() {
        let Post::Signal(signal) = course.to else { continue };
        for (index, cell) in course.cells.iter_mut().enumerate().skip(course.last) {
            cell.marks.push((first_group + signal, usize::from(index > course.last)));
        }
        if course.from.is_none() {
            on_turning.entry(course.cells[0].section).or_default().extend(&course.cells[0].marks);
        }
    }
    for cell in courses.iter_mut().flat_map(|course| &mut course.cells) {
        cell.marks.extend(
            on_turning.get(&cell.section).filter(|_| cell.is_counted && !cell.is_overlap).into_iter().flatten(),
        );
        cell.marks.sort_unstable();
        cell.marks.dedup();
    }
}

/// Those of the table's rows, in its order, and then one for each signal in a section where trains may reverse.
pub(super) fn courses(scheme: &Scheme) -> Vec<Course> {
    let (pieces, segments) = (scheme.pieces(), scheme.layout().segments());
    let may_reverse = |segment: usize| segments[segment].kind == Kind::Terminus || segments[segment].reversing;
    let reversing: HashSet<usize> = pieces.iter().filter(|it| may_reverse(it.segment)).map(|it| it.section).collect();
    let turns =
        (0..scheme.signalling().signals.len()).filter(|&it| reversing.contains(&pieces[pieces.of_signal(it)].section));
    let rows = scheme.rows().iter().map(|row| Course::of_row(scheme, row));
    let mut courses: Vec<Course> = rows.chain(turns.map(|signal| Course::of_turn(scheme, signal))).collect();
    add_marks(scheme, &mut courses);
    courses
}
