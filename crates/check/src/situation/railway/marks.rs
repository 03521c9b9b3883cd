//! The points at which a front may come to stand, as distances short of a gate.
//!
//! Under moving block, all steps to one gate share their track once they are out of the junction that they begin with,
//! and that holds one train. So a gate and a distance name a point. Under signals no train follows another into a
//! route, but a front takes the sections one by one, and another route may be set before it has taken them all.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;

use super::geometry::Geometry;
use super::start::Start;
use crate::situation::Bias;

/// Past this no more are added, which can only turn a verdict into `unknown`.
const MAX_MARKS: usize = 200_000;
/// Further back in a queue, marks are spaced for the longest train. Every mixture would give too many.
const MIXED_QUEUE: usize = 3;

pub(super) struct Marks {
    /// By gate under moving block, and by step under signals. Each rises from 0.
    lines: Vec<Vec<Rational>>,
    /// The number of each line's first mark.
    firsts: Vec<usize>,
}

/// Every gate, and every point behind a queue of trains that waits at one.
fn behind_queues(geometry: &Geometry, starts: &[Start]) -> Vec<BTreeSet<Rational>> {
    let rooms = BTreeSet::from_iter(starts.iter().map(|start| &start.room + &start.slack));
    let mut lines = vec![BTreeSet::from([Rational::ZERO]); geometry.into.len()];
    let mut tails = Vec::from_iter((0..lines.len()).map(|gate| (gate, Rational::ZERO)));
    let mut seen = HashSet::new();
    // On a ring, the first train of a queue goes on to the point behind its last.
    for queued in 0..=starts.len() {
        let rooms = || rooms.iter().rev().take(if queued < MIXED_QUEUE { rooms.len() } else { 1 });
        let mut fronts = Vec::new();
        while let Some((gate, short)) = tails.pop() {
            if seen.len() > MAX_MARKS || !seen.insert((gate, short.clone())) {
                continue;
            }
            let steps = || geometry.into[gate].iter().map(|&step| geometry.step(step));
            let passed = steps().filter(|step| short >= step.length && step.reversal.is_none());
            tails.extend(passed.map(|step| (step.from, &short - &step.length)));
            if short.is_zero() || steps().any(|step| short < step.length) {
                lines[gate].insert(short.clone());
                fronts.push((gate, short));
            }
        }
        tails.extend(fronts.iter().flat_map(|(gate, short)| rooms().map(move |room| (*gate, short + room))));
    }
    for start in starts {
        lines[geometry.step(start.chains[0][0]).to].insert(start.short.clone());
        start.target.iter().for_each(|(step, short)| _ = lines[geometry.step(*step).to].insert(short.clone()));
    }
    lines
}

/// Leaves no gap that would hold a whole train, in which a generous follower could get by its leader.
fn fill_gaps(geometry: &Geometry, starts: &[Start], lines: &mut [BTreeSet<Rational>]) {
    let Some(room) = starts.iter().map(|start| &start.room).min().filter(|_| starts.len() > 1) else { return };
    let mut left = MAX_MARKS;
    for (line, steps) in lines.iter_mut().zip(&geometry.into) {
        let longest = steps.iter().map(|step| geometry.step(*step).length.clone()).max();
        for pair in Vec::from_iter(line.iter().cloned().chain(longest)).windows(2) {
            let between = std::iter::successors(Some(&pair[0] + room), |mark| Some(mark + room));
            let between = Vec::from_iter(between.take_while(|mark| *mark < pair[1]).take(left));
            left -= between.len();
            line.extend(between);
        }
    }
}

impl Marks {
    pub(super) fn new(geometry: &Geometry, starts: &[Start], bias: Bias) -> Self {
        let section_ends = geometry.traffic.steps.iter().map(|step| {
            let sections = step.holds.iter().filter(|hold| bias == Bias::Generous && geometry.is_detected(hold));
            let ends = sections.map(|hold| &step.length - &hold.until).filter(Rational::is_positive);
            BTreeSet::from_iter(ends.chain([Rational::ZERO]))
        });
        let mut lines =
            if geometry.detected.is_some() { section_ends.collect() } else { behind_queues(geometry, starts) };
        if geometry.detected.is_none() && bias == Bias::Generous {
            fill_gaps(geometry, starts, &mut lines);
        }
        let firsts = lines.iter().scan(0, |sum, line| Some(std::mem::replace(sum, *sum + line.len()))).collect();
        Self { lines: lines.into_iter().map(Vec::from_iter).collect(), firsts }
    }

    fn line(geometry: &Geometry, step: usize) -> usize {
        if geometry.detected.is_some() { step } else { geometry.step(step).to }
    }

    /// The next mark ahead of a front, and its number. A step with no length has only its gate.
    pub(super) fn after(&self, geometry: &Geometry, step: usize, short: &Rational) -> (usize, &Rational) {
        let line = Self::line(geometry, step);
        let index = self.lines[line].partition_point(|mark| mark < short).saturating_sub(1);
        (self.firsts[line] + index, &self.lines[line][index])
    }

    /// The number of the first mark that is at least so far short of a gate.
    pub(super) fn at(&self, gate: usize, short: &Rational) -> usize {
        self.firsts[gate] + self.lines[gate].partition_point(|mark| mark < short)
    }

    /// The number of the first that is further from it.
    pub(super) fn behind(&self, gate: usize, short: &Rational) -> usize {
        self.firsts[gate] + self.lines[gate].partition_point(|mark| mark <= short)
    }
}
