//! The locks of moving block: on junctions, on the direction of runs, and on fouling track. They are worked out from
//! the track and not from the rule's steps, so that a run shows it if those leave one out.

use std::collections::{HashMap, VecDeque};

use trackproof_model::Heading;

use crate::TOLERANCE;
use crate::route::{Route, Step};
use crate::track::{Foul, Track};

/// A locked stretch of fouling track on a route: its step, and its place among those of the lane.
pub(super) type Stretch = (Step, usize, Foul);

#[derive(Clone, Default)]
struct Held {
    /// For each stretch between junctions from its buffer on, the run if it has a lock.
    runs: VecDeque<Option<Heading>>,
    /// The group and side of each stretch, and where that ends on its odometer.
    fouls: Vec<(usize, usize, f64)>,
}

pub(super) struct Locks<'a> {
    track: &'a Track<'a>,
    held: Vec<Held>,
    /// For each segment.
    junctions: Vec<Option<usize>>,
    /// For each run, the trains in each direction.
    runs: Vec<[Vec<usize>; 2]>,
    /// For each group, the trains and their sides.
    fouls: HashMap<usize, Vec<(usize, usize)>>,
}

fn remove_one<T: PartialEq>(all: &mut Vec<T>, one: &T) {
    if let Some(place) = all.iter().position(|it| it == one) {
        all.remove(place);
    }
}

/// The locked stretches between two positions, from a step of a route on and as far beyond that route as need be.
pub(super) fn stretches(track: &Track, route: &Route, first: Step, [from, to]: [f64; 2]) -> Vec<Stretch> {
    let next = |step: &Step| {
        let onward = |lane: usize| Step {
            number: step.number + 1,
            lane,
            start: step.end,
            end: step.end + track.lanes[lane].length,
        };
        route.step(step.number + 1).copied().or_else(|| track.lanes[step.lane].next.map(onward))
    };
    let steps = std::iter::successors(Some(first), next).take_while(|step| track.has_fouls && step.start < to);
    let all = steps.flat_map(|step| track.lanes[step.lane].fouls.iter().enumerate().map(move |it| (step, it.0, *it.1)));
    let is_between = |(step, _, foul): &Stretch| {
        foul.is_locked && step.start + foul.begins < to - TOLERANCE && step.start + foul.ends > from + TOLERANCE
    };
    all.filter(is_between).collect()
}

impl<'a> Locks<'a> {
    pub(super) fn new(track: &'a Track<'a>, trains: usize) -> Self {
        Self {
            track,
            held: vec![Held::default(); trains],
            junctions: vec![None; track.layout().segments().len()],
            runs: vec![Default::default(); track.network.runs().len()],
            fouls: HashMap::new(),
        }
    }

    fn heading(&self, joint: usize) -> Option<Heading> {
        let network = &self.track.network;
        network.joints()[joint].heading.filter(|heading| network.runs()[heading.run].unprotected.is_empty())
    }

    /// A train that keeps any other, and itself, out of the run that begins at a joint.
    pub(super) fn run_keeper(&self, joint: usize) -> Option<usize> {
        let heading = self.heading(joint)?;
        let (trains, up) = (&self.runs[heading.run], usize::from(heading.up));
        let ahead = trains[up].first().filter(|_| self.track.network.runs()[heading.run].exclusive);
        trains[1 - up].first().or(ahead).copied()
    }

    /// The same for a way through a junction.
    pub(super) fn junction_keeper(&self, lane: usize) -> Option<usize> {
        self.junctions[self.track.lanes[lane].segment].or_else(|| self.run_keeper(self.track.network.lanes()[lane].to))
    }

    /// Another train that is on the other side of one of these.
    pub(super) fn foul_keeper(&self, train: usize, stretches: &[Stretch]) -> Option<usize> {
        stretches.iter().find_map(|(.., foul)| {
            let mut holders = self.fouls.get(&foul.group)?.iter();
            holders.find(|&&(other, side)| other != train && side != foul.side).map(|&(other, _)| other)
        })
    }

    pub(super) fn take_run(&mut self, train: usize, joint: usize) {
        let heading = self.heading(joint);
        heading.into_iter().for_each(|heading| self.runs[heading.run][usize::from(heading.up)].push(train));
        self.held[train].runs.push_back(heading);
    }

    pub(super) fn take_junction(&mut self, train: usize, lane: usize) {
        self.junctions[self.track.lanes[lane].segment] = Some(train);
        self.take_run(train, self.track.network.lanes()[lane].to);
    }

    pub(super) fn take_foul(&mut self, train: usize, (step, _, foul): &Stretch) {
        self.held[train].fouls.push((foul.group, foul.side, step.start + foul.ends));
        self.fouls.entry(foul.group).or_default().push((train, foul.side));
    }

    /// Whether a train holds a junction or fouling track.
    pub(super) fn is_in_the_way(&self, train: usize) -> bool {
        self.held[train].runs.len() > 1 || !self.held[train].fouls.is_empty()
    }

    /// The train's buffer has cleared a junction, and with it the run before.
    pub(super) fn release_junction(&mut self, train: usize, segment: usize) {
        self.junctions[segment].take_if(|holder| *holder == train);
        self.release_run(train);
    }

    fn release_run(&mut self, train: usize) {
        if let Some(Some(heading)) = self.held[train].runs.pop_front() {
            remove_one(&mut self.runs[heading.run][usize::from(heading.up)], &train);
        }
    }

    /// Frees the fouling track that ends at or before a position. Gives where the nearest that is still held ends.
    pub(super) fn release_fouls(&mut self, train: usize, rear: f64) -> f64 {
        for (group, side, _) in self.held[train].fouls.extract_if(.., |&mut (.., ends)| ends <= rear) {
            remove_one(self.fouls.entry(group).or_default(), &(train, side));
        }
        self.held[train].fouls.iter().fold(f64::INFINITY, |nearest, &(.., ends)| nearest.min(ends))
    }

    /// Frees all but its junctions.
    pub(super) fn release_the_rest(&mut self, train: usize) {
        (0..self.held[train].runs.len()).for_each(|_| self.release_run(train));
        self.release_fouls(train, f64::INFINITY);
    }
}
