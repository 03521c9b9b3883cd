//! The properties of one train: `speed`, `stop`, `holding` and `points`.

use std::collections::VecDeque;

use super::pairs::{Party, Passage, Sighting};
use super::window::Window;
use crate::motion::STOPPING_TIME;
use crate::route::{Route, Step};
use crate::track::Track;
use crate::{Command, Motion, Piece, TOLERANCE};

/// What the monitors know of one train.
#[derive(Clone, Default)]
pub(super) struct Watch {
    pub window: Window,
    pub length: f64,
    /// The rails that it or its buffer has touched during the window.
    pub passages: VecDeque<Passage>,
    /// The number of the first step that its front has not reached.
    pub next_step: usize,
    /// The position of the front up to which `passages` stays as it is.
    pub settled_until: f64,
    /// Whether another passage may share a segment or a run with one of its own.
    pub has_company: bool,
    /// The marks that it has not passed, on the steps that it has reached.
    pub marks: VecDeque<(f64, Step)>,
    /// The signals cleared for it and the stops it has made, each as a step's number and lane.
    pub leave: Vec<(usize, usize)>,
}

impl Watch {
    pub(super) fn party<'a>(&'a self, passage: &'a Passage) -> Party<'a> {
        Party { passage, window: &self.window, length: self.length }
    }

    fn lanes_under(&self, from: f64, to: f64) -> impl Iterator<Item = usize> {
        let is_under = move |passage: &&Passage| passage.start < to && from - self.length < passage.end;
        self.passages.iter().filter(is_under).map(|passage| passage.lane)
    }

    #[inline]
    pub(super) fn speed(&self, track: &Track, route: &Route) -> Option<(usize, Sighting)> {
        let (piece, excess) = self.window.pieces.iter().find_map(|piece| Some((piece, piece.overspeed()?)))?;
        let is_binding = |&lane: &usize| track.lanes[lane].rails.iter().any(|rail| rail.limit == Some(piece.limit));
        let binding = self.lanes_under(piece.from, piece.to).find(is_binding);
        let lane = binding.or(route.step_at(piece.to).map(|step| step.lane))?;
        let fastest = if piece.accel > 0.0 { piece.seconds } else { 0.0 };
        Some((lane, (self.window.begins + piece.after + fastest, excess)))
    }

    #[inline]
    pub(super) fn stop(&mut self) -> Option<(usize, Sighting)> {
        while let Some(&(place, step)) = self.marks.front() {
            let overrun = self.window.pieces.last()?.overrun(place)?;
            self.marks.pop_front();
            match self.leave.iter().position(|&leave| leave == (step.number, step.lane)) {
                Some(used) => drop(self.leave.swap_remove(used)),
                None => return Some((step.lane, (self.window.ends, overrun))),
            }
        }
        None
    }

    pub(super) fn holding(&self, track: &Track, brake: f64) -> Option<(usize, Sighting)> {
        let ends = |piece: &Piece| {
            [(piece.after, piece.from, piece.speed_from), (piece.after + piece.seconds, piece.to, piece.speed_to)]
        };
        let mut standstills = self.window.pieces.iter().flat_map(ends).filter(|&(.., speed)| speed <= TOLERANCE);
        standstills.find_map(|(after, front, _)| {
            let lane = self.lanes_under(front, front).find(|&lane| track.lanes[lane].steepness >= brake)?;
            Some((lane, (self.window.begins + after, track.lanes[lane].steepness - brake)))
        })
    }

    /// For points that move now, a little after the window: how far beyond them the train would
    /// stop if it braked now.
    pub(super) fn points(
        &self,
        track: &Track,
        segment: usize,
        now: f64,
        route: &Route,
        motion: &Motion,
    ) -> Option<(usize, f64)> {
        let mut ways = route.steps().iter().filter(|step| track.lanes[step.lane].segment == segment).peekable();
        ways.peek()?;
        let mut motion = *motion;
        motion.advance(route.profile(), now - self.window.ends, |_| ());
        let tail = motion.tail();
        motion.command(Command::Brake);
        motion.advance(route.profile(), STOPPING_TIME, |_| ());
        let mut meetings = ways.map(|step| (step.lane, step.start + track.lanes[step.lane].meet));
        let (lane, meet) = meetings.find(|&(_, meet)| tail + TOLERANCE < meet && meet + TOLERANCE < motion.front())?;
        Some((lane, motion.front() - meet))
    }
}
