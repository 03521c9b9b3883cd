//! Trains on a plan, by the locks of `docs/theorem.md`. After each grant, all run on as far as they can.

use crate::plan::{End, Plan};

const BUFFER: i32 = 10;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Train {
    /// The lane that it has been let onto, and then those that it still has some of.
    pub lanes: Vec<usize>,
    /// How far its front is from the end of the first.
    pub short: i32,
    pub stock: usize,
    /// Under a rule, the berth that it is in or has booked, and the lanes that it has yet to be let onto.
    pub berth: Option<usize>,
    pub booked: Vec<usize>,
}

pub fn train(lanes: Vec<usize>, stock: usize) -> Train {
    Train { lanes, short: 0, stock, berth: None, booked: Vec::new() }
}

pub struct World<'p> {
    pub plan: &'p Plan,
    /// How far short of a signal, buffer stop or buffer a train stands.
    pub standoff: i32,
}

impl World<'_> {
    /// From the end of one lane to the end of the next.
    fn stride(&self, from: usize, to: usize) -> i32 {
        self.plan.leg(self.plan.end(from)) + self.plan.leg(self.plan.start(to)) + self.plan.length(to)
    }

    /// Each lane of a train, with how far its front and the end of its buffer are from that lane's end.
    fn spans<'t>(&'t self, train: &'t Train) -> impl Iterator<Item = (usize, i32, i32)> + 't {
        let (mut front, body) = (train.short, self.plan.stock[train.stock] + BUFFER);
        train.lanes.iter().enumerate().map(move |(place, &lane)| {
            front -= place.checked_sub(1).map_or(0, |ahead| self.stride(lane, train.lanes[ahead]));
            (lane, front, front + body)
        })
    }

    fn holds_end(&self, train: &Train, end: End) -> bool {
        let is_same = |lane: usize| match (self.plan.end(lane), end) {
            (End::Port(one, _), End::Port(other, _)) => one == other,
            _ => false,
        };
        train.lanes[1..].iter().any(|&lane| is_same(lane))
    }

    /// A run is held until the buffer has passed the meeting point at its end.
    fn bars_run(&self, train: &Train, wanted: usize) -> bool {
        let is_held = |lane: usize, tail: i32| tail > -self.plan.leg(self.plan.end(lane));
        self.spans(train).any(|(lane, _, tail)| is_held(lane, tail) && self.plan.share_a_run(lane, wanted))
    }

    /// Lets go of the lanes whose junctions its buffer has cleared.
    fn release(&self, train: &mut Train) {
        let clears = self.spans(train).position(|(lane, _, tail)| tail <= self.plan.length(lane));
        train.lanes.truncate(clears.map_or(usize::MAX, |place| place + 1));
    }

    /// The nearest place to the end of its first lane that a train can get to.
    fn limit(&self, train: &Train, trains: &[Train]) -> i32 {
        let all = trains.iter().flat_map(|other| self.spans(other).filter(|it| it.0 == train.lanes[0]));
        let ahead = all.filter(|&(_, front, _)| front < train.short).map(|(.., tail)| tail);
        ahead.fold(0, i32::max) + self.standoff
    }

    fn settle(&self, trains: &mut Vec<Train>) {
        trains.retain(|train| self.plan.end(train.lanes[0]) != End::Outside);
        while let Some(index) = trains.iter().position(|train| self.limit(train, trains) < train.short) {
            trains[index].short = self.limit(&trains[index], trains);
            self.release(&mut trains[index]);
        }
    }

    /// Lets a train onto a lane, through a junction or by reversal, if the locks and the trains allow.
    pub fn grant(&self, trains: &[Train], index: usize, to: usize) -> Option<Vec<Train>> {
        let (mut train, from) = (trains[index].clone(), trains[index].lanes[0]);
        if train.short > self.standoff {
            return None;
        }
        if self.plan.end(from) == End::BufferStop && to == from ^ 1 {
            let room = self.plan.length(to) - self.plan.stock[train.stock] - train.short;
            (train.lanes, train.short) = (vec![to], Some(room).filter(|room| *room >= 0)?);
        } else {
            let is_barred = || trains.iter().any(|it| self.holds_end(it, self.plan.end(from)) || self.bars_run(it, to));
            if !self.plan.leads(from, to) || is_barred() {
                return None;
            }
            train.short += self.stride(from, to);
            train.lanes.insert(0, to);
        }
        let mut trains = trains.to_vec();
        trains[index] = train;
        self.settle(&mut trains);
        Some(trains)
    }

    /// Lets a train in at an entry, once the last has drawn clear of it.
    pub fn admit(&self, trains: &[Train], mut train: Train) -> Option<Vec<Train>> {
        let (lane, length) = (train.lanes[0], self.plan.length(train.lanes[0]));
        let is_in_the_way = |it: &Train| self.spans(it).any(|(own, _, tail)| own == lane && tail > length);
        if trains.iter().any(|it| self.bars_run(it, lane) || is_in_the_way(it)) {
            return None;
        }
        train.short = length.max(self.standoff);
        let mut trains = [trains, &[train]].concat();
        self.settle(&mut trains);
        Some(trains)
    }

    /// Puts a train behind all others on its first lane, lying back over the rest as far as it must.
    pub fn put(&self, trains: &[Train], mut train: Train) -> Option<Vec<Train>> {
        train.short = i32::MAX / 2;
        train.short = self.limit(&train, trains);
        self.release(&mut train);
        let (last, _, tail) = self.spans(&train).last()?;
        let spare = if self.plan.start(last) == End::BufferStop { BUFFER + self.standoff } else { 0 };
        let clashes = |other: &Train| {
            let overlaps =
                |(lane, front, tail)| self.spans(other).any(|it| it.0 == lane && it.1 < tail && front < it.2);
            train.lanes[1..].iter().any(|&lane| self.holds_end(other, self.plan.end(lane)))
                || self.spans(&train).any(overlaps)
                || train.lanes.iter().any(|&lane| self.bars_run(other, lane) && self.bars_run(&train, lane ^ 1))
        };
        let mut junctions = train.lanes[1..].iter().enumerate();
        let crosses_itself = junctions.any(|(place, &lane)| {
            self.holds_end(&Train { lanes: train.lanes[..=place].to_vec(), ..train.clone() }, self.plan.end(lane))
        });
        let fits = tail <= self.plan.length(last) + spare && !crosses_itself && !trains.iter().any(clashes);
        fits.then(|| [trains, &[train.clone()]].concat())
    }
}
