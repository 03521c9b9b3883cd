//! The lanes that a service takes, if the file leaves only one choice.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet, VecDeque};

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Service};

use super::Error;
use crate::Network;

struct Finder<'a>(&'a Network<'a>);

impl Finder<'_> {
    fn id(&self, segment: usize) -> &str {
        &self.0.layout().segments()[segment].id
    }

    fn beyond(&self, joint: usize) -> Vec<usize> {
        self.0.onward(joint).filter(|&lane| self.0.lanes()[lane].open).collect()
    }

    fn after(&self, lane: usize) -> Vec<usize> {
        self.beyond(self.0.lanes()[lane].to)
    }

    /// Whether a lane runs through a segment, or out of the layout by it.
    fn reaches(&self, lane: usize, segment: usize) -> bool {
        let (lanes, joints) = (self.0.lanes(), self.0.joints());
        let next = joints[joints[lanes[lane].to].reverse].port;
        lanes[lane].segment == segment || (self.0.leads_out(lane) && next.is_some_and(|port| port.segment == segment))
    }

    /// The way with the fewest lanes from any of `firsts` to a segment.
    fn shortest(&self, firsts: &[usize], goal: usize) -> Option<Vec<usize>> {
        let mut before: HashMap<usize, Option<usize>> = firsts.iter().map(|&lane| (lane, None)).collect();
        let mut pending: VecDeque<usize> = firsts.iter().copied().collect();
        while let Some(lane) = pending.pop_front() {
            if self.reaches(lane, goal) {
                let mut way: Vec<usize> = std::iter::successors(Some(lane), |lane| before[lane]).collect();
                way.reverse();
                return Some(way);
            }
            for next in self.after(lane) {
                before.entry(next).or_insert_with(|| {
                    pending.push_back(next);
                    Some(lane)
                });
            }
        }
        None
    }

    /// A lane at which a second way leaves this one, to rejoin it later or to reach the goal.
    fn fork(&self, firsts: &[usize], way: &[usize], goal: usize) -> Option<usize> {
        let lanes = self.0.lanes();
        let places: HashMap<usize, usize> = way.iter().copied().zip(0..).collect();
        let plain = way.iter().filter(|&&lane| lanes[lane].signal.is_none());
        let walls: HashSet<usize> = plain.map(|&lane| lanes[lane].segment).collect();
        let mut seen = HashSet::new();
        for (place, &taken) in way.iter().enumerate() {
            let choices = if place == 0 { firsts.to_vec() } else { self.after(way[place - 1]) };
            let mut pending: Vec<usize> = choices.into_iter().filter(|&lane| lane != taken).collect();
            while let Some(lane) = pending.pop() {
                let is_on_way = places.get(&lane);
                if is_on_way.is_some_and(|&later| later > place) || (is_on_way.is_none() && self.reaches(lane, goal)) {
                    return Some(taken);
                }
                if is_on_way.is_none() && !walls.contains(&lanes[lane].segment) && seen.insert(lane) {
                    pending.extend(self.after(lane));
                }
            }
        }
        None
    }

    fn hop(&self, firsts: &[usize], from: usize, goal: usize, is_via: bool) -> Result<Vec<usize>, Error> {
        let (from, to) = (self.id(from), self.id(goal));
        let way = self.shortest(firsts, goal).ok_or_else(|| {
            let remedy = "check `from`, `via` and `to`; a service does not reverse, and `laps` needs a ring";
            Error::new(None, format!("no train can run from `{from}` to `{to}`"), remedy)
        })?;
        // The segment just beyond a fork is as precise as `via` can be.
        let is_named = |fork: usize| is_via && way.iter().rev().take(2).any(|&lane| lane == fork);
        let Some(fork) = self.fork(firsts, &way, goal).filter(|&fork| !is_named(fork)) else { return Ok(way) };
        let fork = &self.0.segment(fork).id;
        let message = format!("more than one route leads from `{from}` to `{to}`; they part at `{fork}`");
        Err(Error::new(None, message, format!("name the segment that follows `{fork}` in `via`")))
    }

    /// The shortest way from the end of a route to its first lane, over other segments. Along it, a
    /// train at the end sees one at the start.
    fn way_back(&self, route: &[usize]) -> Option<Vec<usize>> {
        let (lanes, first, last) = (self.0.lanes(), *route.first()?, *route.last()?);
        let mut seen: HashSet<usize> = route.iter().map(|&lane| lanes[lane].segment).collect();
        let (mut before, mut pending) = (HashMap::new(), BinaryHeap::from([Reverse((Rational::ZERO, last))]));

        while let Some(Reverse((distance, lane))) = pending.pop() {
            let onward = self.after(lane);
            if onward.contains(&first) {
                let mut way: Vec<usize> = std::iter::successors(Some(lane), |lane| before.get(lane).copied()).collect();
                way.pop();
                return Some(way.into_iter().rev().chain([first]).collect());
            }
            if onward.first().is_some_and(|&next| seen.insert(lanes[next].segment)) {
                for next in onward {
                    before.insert(next, lane);
                    pending.push(Reverse((&distance + &lanes[next].length, next)));
                }
            }
        }
        None
    }

    /// The lanes on which a train may begin.
    fn beginnings(&self, segment: usize) -> Vec<usize> {
        match self.0.entries().find(|&(entry, _)| entry == segment) {
            Some((_, joint)) => self.beyond(joint),
            None => self.0.lanes_of(segment).filter(|&lane| !self.0.has_buffer_stop(lane)).collect(),
        }
    }
}

/// The lanes from `from` to `to`, both included, and then those that lead back to `from`, if any do.
pub(super) fn find(network: &Network, service: &Service) -> Result<(Vec<usize>, Option<Vec<usize>>), Error> {
    let (finder, segments) = (Finder(network), network.layout().segments());
    if let Some(end) = [service.from, service.to].into_iter().find(|&end| segments[end].kind.is_junction()) {
        let message = format!("a service cannot begin or end in the junction `{}`", finder.id(end));
        return Err(Error::new(None, message, "give a station, a terminus, an entry, an exit or plain track"));
    }
    let (mut lanes, mut firsts, mut last) = (Vec::new(), finder.beginnings(service.from), service.from);
    let is_round_trip = service.from == service.to && segments[service.from].kind != Kind::Entry;
    if is_round_trip && service.via.is_empty() {
        if firsts.len() > 1 {
            let message = format!("trains can leave `{}` in either direction", finder.id(service.from));
            return Err(Error::new(None, message, "name the next segment in `via`"));
        }
        lanes.extend(&firsts);
        firsts = firsts.iter().flat_map(|&lane| finder.after(lane)).collect();
    }
    let mut goals: Vec<usize> = service.via.iter().copied().skip_while(|&via| via == service.from).collect();
    goals.dedup();
    goals.retain(|&via| via != service.to);
    for goal in goals.into_iter().chain([service.to]) {
        if lanes.len() < 2 || lanes.last().is_none_or(|&lane| !finder.reaches(lane, goal)) {
            lanes.extend(finder.hop(&firsts, last, goal, service.via.contains(&goal))?);
        }
        (firsts, last) = (lanes.last().map(|&lane| finder.after(lane)).unwrap_or_default(), goal);
        if lanes.len() > network.lanes().len() + 1 {
            break;
        }
    }
    let back = if is_round_trip {
        Some(Vec::new())
    } else {
        let again = (service.laps > 1).then(|| finder.hop(&firsts, service.to, service.from, false)).transpose()?;
        again.or_else(|| finder.way_back(&lanes))
    };
    let all: Vec<usize> = lanes.iter().chain(back.iter().flatten()).copied().collect();
    let is_closed = back.is_some() && all.len() > 1 && all.first() == all.last();
    let mut seen = HashSet::new();
    let twice = all[usize::from(is_closed)..].iter().find(|&&lane| !seen.insert(network.lanes()[lane].segment));
    match (twice, back.is_some() == is_closed) {
        (None, true) => Ok((lanes, back)),
        _ => {
            let segment = twice.map_or(finder.id(service.from), |&lane| &network.segment(lane).id);
            let message = format!("the route would not pass `{segment}` just once in each lap");
            Err(Error::new(None, message, "end the service earlier; trains that cross their own route are not covered"))
        }
    }
}

/// Refuses a route that comes to track on which a train at the start may stand, `overhang` behind its first lane.
pub(super) fn avoids_start(network: &Network, route: &[usize], overhang: &Rational) -> Result<(), Error> {
    let lanes = network.lanes();
    let used: HashSet<usize> = route.iter().map(|&lane| lanes[lane].segment).collect();
    let (mut seen, mut pending) = (HashSet::new(), BinaryHeap::from([(overhang.clone(), route[0])]));
    while let Some((left, lane)) = pending.pop().filter(|(left, _)| left.is_positive()) {
        for feeder in network.feeders(lanes[lane].from).filter(|&feeder| seen.insert(feeder)) {
            if used.contains(&lanes[feeder].segment) {
                let message =
                    format!("the route passes `{}`, where a train at the start stands", network.segment(feeder).id);
                return Err(Error::new(None, message, "begin the service further on, or end it earlier"));
            }
            pending.push((&left - &lanes[feeder].length, feeder));
        }
    }
    Ok(())
}
