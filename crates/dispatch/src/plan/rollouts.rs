//! Improves a plan by rollouts: keep its beginning, play the rest anew with safe moves only, and keep the better.

use std::collections::VecDeque;

use fastrand::Rng;

use super::{Clocks, Move, Plan};
use crate::policy::Inner;
use crate::position::{Position, standing};
use crate::sample::exponential;
use crate::{Policy, Progress, Station};

/// How many positions a completion may try: for the first plan, and for each move after that.
const PATIENCE: [usize; 2] = [50_000, 60];
/// A completion costs about the sections times the square of the trains. Past this, a rollout keeps to its last one.
const WORK_A_ROLLOUT: usize = 3_000_000;
const OPENINGS: usize = 40;
/// Every plan is scored on the same runs, so that luck cancels.
const SCORING_RUNS: usize = 200;

struct Search<'a> {
    station: &'a Station<'a>,
    rng: Rng,
    scoring_seed: u64,
}

impl Search<'_> {
    /// The first move of each train. They are made at once, and so may share no section.
    fn opening(&mut self) -> Option<Vec<Move>> {
        let station = self.station;
        let mut moves: Vec<Move> =
            station.trains.iter().enumerate().map(|(train, it)| Move { train, through: vec![it.start] }).collect();
        let mut order: Vec<usize> = (0..moves.len()).collect();
        self.rng.shuffle(&mut order);
        // Track that is spoken for stands here as further trains.
        let mut taken = station.start();
        for train in order.into_iter().filter(|train| !station.ends_move(*train, station.trains[*train].start)) {
            let ways: Vec<Move> = station.moves_of(&taken, train, station.trains[train].start).collect();
            let way = self.rng.choice(ways)?.through;
            taken.extend(way.iter().map(|lane| Position::running(*lane)));
            moves[train].through.extend(way);
        }
        Some(moves)
    }

    fn rest_after(&self, moves: &[Move]) -> Vec<Position> {
        let mut rest = self.station.start();
        moves.iter().for_each(|step| self.station.make(&mut rest, step));
        rest
    }

    /// An opening, and some way to finish from it.
    fn fresh_plan(&mut self, patience: usize) -> Option<Vec<Move>> {
        let opening = self.opening()?;
        let completion = self.station.completion(&self.rest_after(&opening), patience)?;
        Some([opening, completion].concat())
    }

    /// The moves that bring a train nearer, the most promising first: early, and with no detour.
    fn candidates(&mut self, rest: &[Position], clocks: &Clocks, daring: f64) -> Vec<Move> {
        let mut ranked = Vec::new();
        for (index, from) in standing(rest) {
            let train = &self.station.trains[index];
            let least_s = train.left_s[from.index()] - train.mean_s[from.index()];
            for step in self.station.moves_of(rest, index, from) {
                let Some(last) = step.through.last().map(|lane| lane.index()) else { continue };
                let moving_s: f64 = step.through.iter().map(|lane| train.mean_s[lane.index()]).sum();
                let detour_s = moving_s + train.left_s[last] - train.mean_s[last] - least_s;
                let rank = clocks.departure(&step) + detour_s + daring * moving_s * exponential(&mut self.rng);
                ranked.extend((train.left_s[last] < train.left_s[from.index()]).then_some((rank, step)));
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, step)| step).collect()
    }

    fn rollout(&mut self, plan: &[Move], kept: usize) -> Plan {
        let (station, daring) = (self.station, 2.0 * self.rng.f64());
        let (mut moves, mut completion) = (plan[..kept].to_vec(), VecDeque::from(plan[kept..].to_vec()));
        let (mut rest, mut clocks) = (self.rest_after(&moves), Clocks::new(station));
        moves.iter().for_each(|step| clocks.advance(station, step, &mut |_| 1.0));
        // A train that must make way may be drawn back again and again.
        let mut tries = WORK_A_ROLLOUT / (station.sections() * rest.len() * rest.len());
        while moves.len() < 2 * plan.len() && tries > 0 {
            let safe = self.candidates(&rest, &clocks, daring).into_iter().find_map(|step| {
                tries = tries.checked_sub(1)?;
                let mut after = rest.clone();
                station.make(&mut after, &step);
                Some([vec![step], station.completion(&after, PATIENCE[1])?].concat())
            });
            completion = safe.map_or(completion, VecDeque::from);
            let Some(step) = completion.pop_front() else { break };
            station.make(&mut rest, &step);
            clocks.advance(station, &step, &mut |_| 1.0);
            moves.push(step);
        }
        moves.extend(completion);
        Plan(moves)
    }

    fn score(&self, plan: &Plan) -> f64 {
        let mut seeds = Rng::with_seed(self.scoring_seed);
        let run = |_| {
            let mut luck: Vec<Rng> = self.station.trains.iter().map(|_| seeds.fork()).collect();
            self.station.cost(&plan.arrivals(self.station, |train| exponential(&mut luck[train])))
        };
        (0..SCORING_RUNS).map(run).sum()
    }
}

/// The best plan of some `rollouts`. Finding none does not show that the game is lost.
pub(crate) fn search_plan(
    station: &Station,
    rollouts: usize,
    seed: u64,
    progress: Progress,
) -> Option<Policy<'static>> {
    let mut rng = Rng::with_seed(seed);
    let mut search = Search { station, scoring_seed: rng.u64(..), rng };
    progress("searching for a safe plan");
    let mut best = Plan((1..=OPENINGS).find_map(|attempt| search.fresh_plan(PATIENCE[0] / attempt))?);
    let (mut least, opening) = (search.score(&best), station.trains.len());
    for number in 0..rollouts {
        progress(&format!("rollout {number} of {rollouts}"));
        let fresh = (number % 4 == 0).then(|| search.fresh_plan(PATIENCE[1])).flatten();
        let kept = if number % 4 == 0 { opening } else { search.rng.usize(opening..=best.0.len()) };
        let plan = search.rollout(fresh.as_ref().unwrap_or(&best.0), kept);
        let score = search.score(&plan);
        if score < least {
            (best, least) = (plan, score);
        }
    }
    Some(Policy(Inner::Plan(best)))
}
