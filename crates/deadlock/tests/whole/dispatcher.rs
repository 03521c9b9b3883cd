//! Trains on a plan that keep to a certificate's bookings and tickets.

use fastrand::Rng;
use trackproof_check::liveness::RuleCertificate;

use crate::plan::{End, Plan};
use crate::states::{MOST_STATES, Move, State, circuits};
use crate::world::{Train, World, train};

/// Trains at once in the part that they enter and leave.
const MOST_VISITORS: usize = 3;

/// A certificate in the plan's terms. A berth is known by its lane.
pub struct Dispatcher<'d> {
    world: World<'d>,
    certificate: &'d RuleCertificate,
    /// For each type that may take each hop: the lane where that begins, and then each that it leads to.
    hops: Vec<(usize, Vec<usize>)>,
    /// For each lane, the slots and the part of its berth.
    berths: Vec<Option<(usize, usize)>>,
}

impl<'d> Dispatcher<'d> {
    pub fn new(plan: &'d Plan, certificate: &'d RuleCertificate) -> Self {
        let (mut hops, mut berths) = (Vec::new(), vec![None; 2 * plan.links.len()]);
        for hop in &certificate.hops {
            let mut lanes = vec![plan.lane_of(&hop.from)];
            hop.steps.iter().for_each(|step| lanes.push(plan.lane_after(lanes[lanes.len() - 1], step)));
            hops.extend(hop.stock.iter().map(|id| (id[1..].parse().unwrap(), lanes.clone())));
        }
        certificate.berths.iter().for_each(|it| berths[plan.lane_of(&it.gate)] = Some((it.slots, it.part)));
        Self { world: World { plan, standoff: 1 }, certificate, hops, berths }
    }

    /// As many trains as the rule allows in each closed part, in berths that are chosen at random.
    fn start(&self, random: &mut Rng) -> State {
        let (mut trains, mut left) = (Vec::<Train>::new(), self.certificate.fleets.clone());
        for _ in 0..200 {
            let (stock, lanes) = &self.hops[random.usize(..self.hops.len())];
            let lane = lanes[lanes.len() - 1];
            let Some((slots, part)) = self.berths[lane] else { continue };
            if left[part] > Some(0) && trains.iter().filter(|it| it.berth == Some(lane)).count() < slots {
                let turn = lanes.windows(2).rposition(|pair| !self.world.plan.leads(pair[0], pair[1]));
                let back = lanes[turn.map_or(0, |turn| turn + 1)..].iter().rev().copied().collect();
                let new = Train { berth: Some(lane), ..train(back, *stock) };
                trains = self.world.put(&trains, new).expect("the berth has no room for its trains");
                left[part] = left[part].map(|count| count - 1);
            }
        }
        trains.sort();
        trains
    }

    /// Whether a train with an earlier ticket has yet to ask for what this one would take.
    fn must_wait(&self, trains: &[Train], index: usize, [from, to]: [usize; 2]) -> bool {
        let plan = self.world.plan;
        let junction = |from: usize, to| {
            if let End::Port(node, _) = plan.start(to) { Some(node).filter(|_| plan.leads(from, to)) } else { None }
        };
        trains[..index].iter().any(|earlier| {
            let mut steps = [&earlier.lanes[0]].into_iter().chain(&earlier.booked).zip(&earlier.booked);
            steps.any(|(&start, &end)| {
                plan.share_a_run(end, to) || junction(start, end).is_some_and(|node| Some(node) == junction(from, to))
            })
        })
    }

    fn has_slot(&self, trains: &[Train], lane: usize) -> bool {
        self.berths[lane].is_none_or(|(slots, _)| trains.iter().filter(|it| it.berth == Some(lane)).count() < slots)
    }

    /// Those that have a hop to finish come last, in the order of their tickets. A train that is booked to come in is
    /// let in at once or not at all, which is what a dispatcher gets by putting the booking off.
    fn moves(&self, trains: &State) -> Vec<Move> {
        let (mut moves, plan) = (Vec::new(), self.world.plan);
        let booking =
            |train: Train, lanes: &[usize]| Train { berth: lanes.last().copied(), booked: lanes.to_vec(), ..train };
        let is_visitor = |it: &&Train| {
            it.berth.and_then(|it| self.berths[it]).is_none_or(|it| self.certificate.fleets[it.1].is_none())
        };
        for (stock, lanes) in &self.hops {
            let (from, to) = (lanes[0], lanes[lanes.len() - 1]);
            if from == lanes[1] && plan.start(from) == End::Outside {
                let may_come = trains.iter().filter(is_visitor).count() < MOST_VISITORS && self.has_slot(trains, to);
                if may_come && !self.must_wait(trains, trains.len(), [from, from]) {
                    let new = Train { berth: Some(to), ..booking(train(vec![from], *stock), &lanes[2..]) };
                    moves.extend(self.world.admit(trains, new).map(|next| (next, None)));
                }
                continue;
            }
            let waiting =
                (0..trains.len()).filter(|&it| trains[it].booked.is_empty() && trains[it].berth == Some(from));
            let Some(first) = waiting.min_by_key(|&it| trains[it].short) else { continue };
            let is_alone = self.berths[from].is_some_and(|(_, part)| self.certificate.fleets[part] == Some(1));
            if trains[first].stock == *stock && (is_alone || self.has_slot(trains, to)) {
                let mut next = trains.clone();
                let train = next.remove(first);
                next.push(booking(train, &lanes[1..]));
                moves.push((next, None));
            }
        }
        for (index, train) in trains.iter().enumerate().filter(|(_, train)| !train.booked.is_empty()) {
            let (step, mut next) = ([train.lanes[0], train.booked[0]], trains.clone());
            next[index].booked.remove(0);
            if !plan.leads(step[0], step[1]) || !self.must_wait(trains, index, step) {
                moves.extend(self.world.grant(&next, index, step[1]).map(|next| (next, Some(step[0]))));
            }
        }
        let unbooked = |train: &Train| train.booked.is_empty().then(|| train.clone());
        moves.iter_mut().for_each(|(next, _)| next.sort_by_cached_key(|it| (!it.booked.is_empty(), unbooked(it))));
        moves
    }

    /// Whether trains can get stuck; `None` if there are too many states to tell.
    pub fn can_stick(&self, seed: u64) -> Option<bool> {
        let mut random = Rng::with_seed(seed);
        let starts = Vec::from_iter((0..3).map(|_| self.start(&mut random)));
        let circuits = circuits(starts, MOST_STATES, |state| self.moves(state))?;
        Some(circuits.iter().any(|circuit| circuit.is_final && !circuit.moves_all()))
    }
}
