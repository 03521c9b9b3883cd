//! Random single lines with loops, against a search that moves trains 100 m at a time and knows nothing of gates.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;

use crate::{cases, outcome};

/// 100 m of the line from the west, and the track that a train takes through the loop there.
type Cell = (usize, usize);

#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// Half of a single line.
    Single(usize, usize),
    /// The legs of a loop's points: the loop, and whether they are its eastern ones.
    Leg(usize, bool),
    Loop(usize),
}

#[derive(Clone)]
struct Train {
    is_eastbound: bool,
    /// From its front back.
    body: Vec<Cell>,
    cells: usize,
    target: Cell,
}

struct Line {
    parts: Vec<Part>,
    is_signalled: bool,
    trains: Vec<Train>,
}

impl Line {
    /// Every train takes `spare` more cells than it is written with.
    fn random(seed: u64, is_signalled: bool, spare: usize) -> Self {
        let (mut rng, mut parts) = (Rng::with_seed(seed), Vec::new());
        let loops = rng.usize(1..=2);
        for index in 0..=loops {
            (0..2).for_each(|half| parts.extend(vec![Part::Single(index, half); rng.usize(1..=3)]));
            if index < loops {
                parts.extend([Part::Leg(index, false)]);
                parts.extend(vec![Part::Loop(index); rng.usize(1..=5)]);
                parts.extend([Part::Leg(index, true)]);
            }
        }
        let mut line = Self { parts, is_signalled, trains: Vec::new() };
        for _ in 0..40 {
            let train = line.train(&mut rng, spare).filter(|_| line.trains.len() < 2 + seed as usize % 3);
            line.trains.extend(train);
        }
        line
    }

    fn ahead(&self, is_eastbound: bool, at: usize) -> Option<usize> {
        at.checked_add_signed(if is_eastbound { 1 } else { -1 }).filter(|next| *next < self.parts.len())
    }

    fn train(&self, rng: &mut Rng, spare: usize) -> Option<Train> {
        let (is_eastbound, cells, track) = (rng.bool(), rng.usize(1..=3) + spare, rng.usize(..2));
        let is_end = |at: &usize| match (self.parts[*at], self.ahead(is_eastbound, *at).map(|it| self.parts[it])) {
            (Part::Single(..), Some(Part::Single(..))) if self.is_signalled => false,
            (part @ (Part::Single(..) | Part::Loop(_)), next) => Some(part) != next,
            _ => false,
        };
        let front = rng.choice(Vec::from_iter((0..self.parts.len()).filter(is_end)))?;
        let onward = Vec::from_iter(std::iter::successors(Some(front), |at| self.ahead(is_eastbound, *at)).skip(1));
        let in_loop = onward.iter().rfind(|at| is_end(at) && matches!(self.parts[**at], Part::Loop(_)));
        let target = (*in_loop.filter(|_| rng.f64() < 0.25).or(onward.last())?, rng.usize(..2));
        let behind = std::iter::successors(Some(front), |at| self.ahead(!is_eastbound, *at));
        let body = Vec::from_iter(behind.take(cells).map(|at| (at, track)));
        // It would not be known which way it came.
        let is_in_doubt =
            body.iter().any(|cell| matches!(self.parts[cell.0], Part::Leg(_, east) if east == is_eastbound));
        let is_taken = self.trains.iter().any(|other| {
            self.id(other.body[0]) == self.id(body[0])
                || other
                    .body
                    .iter()
                    .any(|one| body.iter().any(|it| it.0 == one.0 && (it.1 == one.1 || !self.is_double(it.0))))
        });
        (!is_in_doubt && !is_taken).then_some(Train { is_eastbound, body, cells, target })
    }

    fn length(&self, single: usize, half: usize) -> usize {
        100 * self.parts.iter().filter(|part| **part == Part::Single(single, half)).count()
    }

    fn is_double(&self, at: usize) -> bool {
        matches!(self.parts[at], Part::Loop(_))
    }

    fn id(&self, (at, track): Cell) -> String {
        match self.parts[at] {
            Part::Single(index, half) => format!("s{index}_{half}"),
            Part::Loop(index) => format!("l{index}_{track}"),
            Part::Leg(index, east) => format!("p{index}_{}", usize::from(east)),
        }
    }

    fn points(&self, at: usize) -> Option<(usize, bool)> {
        if let Part::Leg(index, east) = self.parts[at] { Some((index, east)) } else { None }
    }

    /// The run between two meeting points, or under signals the section between two sets of points.
    fn run(&self, (at, track): Cell) -> Option<(usize, Option<usize>)> {
        match self.parts[at] {
            Part::Leg(..) if self.is_signalled => None,
            Part::Single(index, _) => Some((index, None)),
            Part::Leg(index, _) | Part::Loop(index) => Some((index, Some(track))),
        }
    }

    fn beyond_points(&self, train: usize, front: Cell) -> Option<(usize, Option<usize>)> {
        let onward = std::iter::successors(Some(front.0), |at| self.ahead(self.trains[train].is_eastbound, *at));
        self.run((onward.take(3).find(|at| self.points(*at).is_none())?, front.1))
    }

    fn may_enter(&self, state: &[Vec<Cell>], train: usize, next: Cell) -> bool {
        let is_at_signal = self.points(next.0).is_some() && self.points(state[train][0].0).is_none();
        state.iter().enumerate().filter(|(other, body)| *other != train && !body.is_empty()).all(|(other, body)| {
            if !is_at_signal {
                let is_there = |cell: &Cell| cell.0 == next.0 && (cell.1 == next.1 || !self.is_double(next.0));
                return self.points(next.0).is_some() || !body.iter().any(is_there);
            }
            let wanted = self.beyond_points(train, next);
            let has_run =
                body.iter().any(|cell| self.run(*cell) == wanted) || self.beyond_points(other, body[0]) == wanted;
            let may_share = !self.is_signalled && self.trains[other].is_eastbound == self.trains[train].is_eastbound;
            (may_share || !has_run) && body.iter().all(|cell| self.points(cell.0) != self.points(next.0))
        })
    }

    fn is_live(&self) -> bool {
        let (mut open, mut seen) = (vec![Vec::from_iter(self.trains.iter().map(|it| it.body.clone()))], HashSet::new());
        while let Some(state) = open.pop() {
            if state.iter().all(Vec::is_empty) {
                return true;
            }
            for (index, train) in self.trains.iter().enumerate().filter(|(index, _)| !state[*index].is_empty()) {
                let (front, track) = state[index][0];
                let Some(at) = self.ahead(train.is_eastbound, front) else { continue };
                let has_choice = matches!(self.parts[at], Part::Leg(_, east) if east != train.is_eastbound);
                for next in [(at, 0), (at, 1)].into_iter().filter(|next| has_choice || next.1 == track) {
                    if self.may_enter(&state, index, next) {
                        let mut after = state.clone();
                        after[index].insert(0, next);
                        after[index].truncate(if self.id(next) == self.id(train.target) && at == train.target.0 {
                            0
                        } else {
                            train.cells
                        });
                        open.extend(seen.insert(after.clone()).then_some(after));
                    }
                }
            }
        }
        false
    }

    /// A train and its buffer of 10 m are `less` metres shorter than its cells.
    fn written(&self, less: usize, control: &str) -> String {
        let (mut segments, mut connect, mut signals, mut detectors) = <(String, String, String, String)>::default();
        for part in self.parts.chunk_by(|one, other| one == other) {
            let (length, mut signal) = (100 * part.len(), |id: &str, at: usize, end: &str| {
                let _ = write!(signals, "{{id: {id}{end}, track: {id}, at: {at}, towards: {end}}},");
            });
            match part[0] {
                Part::Single(index, half) => {
                    let id = format!("s{index}_{half}");
                    let _ = write!(segments, "{{id: {id}, type: two_way, length: {length}}},");
                    if half == 0 && index > 0 {
                        signal(&id, 5, "a");
                    } else if half == 1 && self.parts.contains(&Part::Loop(index)) {
                        signal(&id, length - 5, "b");
                    }
                    connect += &if half == 0 { format!("[{id}, s{index}_1],") } else { String::new() };
                }
                Part::Loop(index) => {
                    let _ = write!(connect, "[s{index}_1, p{index}_0.trunk], [p{index}_1.trunk, s{}_0],", index + 1);
                    for (track, leg) in ["left", "right"].into_iter().enumerate() {
                        let (id, points) = (format!("l{index}_{track}"), format!("p{index}_{track}"));
                        let _ = write!(segments, "{{id: {id}, type: two_way, length: {length}}},");
                        let _ = write!(segments, "{{id: {points}, type: points, length: 100}},");
                        let _ = write!(connect, "[p{index}_0.{leg}, {id}, p{index}_1.{leg}],");
                        [(5, "a"), (length - 5, "b")].into_iter().for_each(|(at, end)| signal(&id, at, end));
                        let (single, at) = if track == 0 {
                            (format!("s{index}_1"), self.length(index, 1))
                        } else {
                            (format!("s{}_0", index + 1), 0)
                        };
                        let _ = write!(
                            detectors,
                            "{{id: {points}trunk, track: {single}, at: {}}},",
                            if at == 0 { 2 } else { at - 2 }
                        );
                        for leg in ["left", "right"] {
                            let _ = write!(detectors, "{{id: {points}{leg}, track: {points}.{leg}, at: 100}},");
                        }
                    }
                }
                _ => {}
            }
        }
        let (mut stock, mut trains, last) = (String::new(), String::new(), self.id((self.parts.len() - 1, 0)));
        for (index, train) in self.trains.iter().enumerate() {
            let (length, end) = (100 * train.cells - 10 - less, if train.is_eastbound { "b" } else { "a" });
            let (start, target) = (self.id(train.body[0]), self.id(train.target));
            let _ = write!(
                stock,
                "{{id: k{index}, length: {length}, max_speed: 10 m/s, accel: 1, brake: 1, brake_delay: 0}},"
            );
            let _ = write!(
                trains,
                "{{id: t{index}, stock: k{index}, start: {start}, heading: {end}, target: {target}.{end}}},"
            );
        }
        let signalling = format!("signalling: {{detectors: [{detectors}], signals: [{signals}]}}\n");
        format!(
            "trackproof: 1\nstock: [{stock}]\ncontrol: {{cycle: 1, buffer: 10{control}}}\n\
             segments: [{segments} {{id: w, type: entry}}, {{id: e, type: entry}}]\n\
             connect: [{connect} [w, s0_0], [{last}, e]]\ndispatch: {{trains: [{trains}]}}\n{}",
            if self.is_signalled { &signalling } else { "" }
        )
    }
}

/// With 20 m to spare, which is enough for any controller and too little for four trains to gain a cell.
fn agrees(is_signalled: bool) {
    let mut counts = [0, 0];
    for seed in cases(150) {
        let line = Line::random(seed, is_signalled, 0);
        let (text, is_live) = (line.written(20, ""), line.is_live());
        let found = outcome(&text);
        assert!(found.starts_with(if is_live { "live" } else { "deadlock" }), "seed {seed}: {found}\n{text}");
        counts[usize::from(is_live)] += 1;
    }
    assert!(counts.iter().all(|count| *count > 20), "{counts:?}");
}

#[test]
fn under_moving_block_the_verdict_is_that_of_a_plain_search() {
    agrees(false);
}

#[test]
fn under_signals_the_verdict_is_that_of_a_plain_search() {
    agrees(true);
}

/// Errors of 50 m, which the controller allows for too, can leave a train a whole cell short of where it might stand.
#[test]
fn live_holds_with_the_worst_errors_and_deadlock_with_none() {
    let mut counts = [0, 0, 0];
    for seed in cases(150) {
        let mut line = Line::random(seed, false, 1);
        let (is_live_with_errors, text) = (line.is_live(), line.written(100, ", position_error: 50"));
        for train in &mut line.trains {
            train.cells -= 1;
            train.body.truncate(train.cells);
        }
        let found = outcome(&text);
        let kind = ["live", "deadlock", "unknown"].iter().position(|word| found.starts_with(word)).expect(&found);
        assert!((kind != 0 || is_live_with_errors) && (kind == 1) != line.is_live(), "seed {seed}: {found}\n{text}");
        counts[kind] += 1;
    }
    assert!(counts.iter().all(|count| *count > 3), "{counts:?}");
}
