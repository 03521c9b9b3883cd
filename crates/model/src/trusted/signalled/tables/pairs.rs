//! The stages of each row, and for each the rows that would take track which is then claimed.
//! The axiom `every_pair` says what this must give.

use std::collections::HashMap;

use trackproof_exact::Rational;

use super::courses::{Cell, Course};

#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub is_waiting: bool,
    pub gave_up: bool,
    pub since: Rational,
    pub until: Rational,
}

/// Together they cover every place of the tail from before the signal until nothing is claimed.
pub(super) fn stages(course: &Course, longest: &Rational) -> Vec<Stage> {
    let ends = course.cells.iter().flat_map(|cell| [cell.is_counted.then_some(&cell.enter), Some(&cell.leave)]);
    let mut cuts: Vec<Rational> = [-longest].into_iter().chain(ends.flatten().cloned()).collect();
    cuts.dedup();
    let stage = |is_waiting, gave_up, ends: &[Rational]| Stage {
        is_waiting,
        gave_up,
        since: ends[0].clone(),
        until: ends[1].clone(),
    };
    let stood =
        cuts.windows(2).filter(|ends| ends[0] < course.cells[course.last].leave).map(|ends| stage(false, true, ends));
    let running = cuts.windows(2).map(|ends| stage(false, false, ends));
    // A train that has reversed has stood.
    let before = [stage(true, false, &cuts)].into_iter().chain(running).filter(|_| course.from.is_some());
    before.chain(stood).collect()
}

/// How long one row claims something that another would take.
#[derive(Default)]
pub(super) struct Threat<'a> {
    while_waiting: bool,
    /// Where the last such cell ends, with the overlap and without.
    running: Option<&'a Rational>,
    stood: Option<&'a Rational>,
}

impl Threat<'_> {
    pub(super) fn holds_in(&self, stage: &Stage) -> bool {
        let end = if stage.gave_up { self.stood } else { self.running };
        if stage.is_waiting { self.while_waiting } else { end.is_some_and(|end| stage.since < *end) }
    }
}

/// A cell's row, and whether it is of the overlap.
type Taker = (usize, bool);

/// The cells of the table's rows, by what they clash over.
pub(super) struct Takers<'a> {
    courses: &'a [Course],
    in_section: HashMap<usize, Vec<Taker>>,
    /// With each one's side.
    in_group: HashMap<usize, Vec<(usize, Taker)>>,
}

impl<'a> Takers<'a> {
    pub(super) fn new(courses: &'a [Course]) -> Self {
        let mut takers = Self { courses, in_section: HashMap::new(), in_group: HashMap::new() };
        for (row, course) in courses.iter().enumerate().filter(|(_, course)| course.from.is_some()) {
            for cell in &course.cells {
                let taker = (row, cell.is_overlap);
                takers.in_section.entry(cell.section).or_default().extend(cell.is_counted.then_some(taker));
                cell.marks
                    .iter()
                    .for_each(|&(group, side)| takers.in_group.entry(group).or_default().push((side, taker)));
            }
        }
        takers
    }

    fn clashing(&self, cell: &Cell) -> impl Iterator<Item = Taker> {
        let by_section = self.in_section.get(&cell.section).filter(|_| cell.is_counted).into_iter().flatten();
        let by_marks = cell.marks.iter().flat_map(|&(group, own)| {
            self.in_group
                .get(&group)
                .into_iter()
                .flatten()
                .filter(move |(side, _)| *side != own)
                .map(|(_, taker)| taker)
        });
        by_section.chain(by_marks).copied()
    }

    /// In the order of the takers. `places` has a `None` for each row, before and after.
    pub(super) fn of(&self, holder: &'a Course, places: &mut [Option<usize>]) -> Vec<(usize, Threat<'a>)> {
        let leads_to = |approach: &Course, next: &Course| next.starts_at_signal() && next.from == Some(approach.to);
        let mut threats = Vec::<(usize, Threat)>::new();
        for cell in &holder.cells {
            self.clashing(cell).for_each(|(row, is_overlap)| {
                if cell.is_overlap && leads_to(holder, &self.courses[row]) {
                    return;
                }
                let place = *places[row].get_or_insert_with(|| {
                    threats.push((row, Threat::default()));
                    threats.len() - 1
                });
                let threat = &mut threats[place].1;
                threat.while_waiting |= !(is_overlap && leads_to(&self.courses[row], holder));
                threat.running = Some(&cell.leave);
                threat.stood = if cell.is_overlap { threat.stood } else { Some(&cell.leave) };
            });
        }
        threats.iter().for_each(|&(row, _)| places[row] = None);
        threats.sort_unstable_by_key(|&(row, _)| row);
        threats
    }
}
