//! The model with no reduction: time passes by half minutes, and within an instant every single event is a
//! step of its own, in any order. Stations count their trains, and every monitor looks at every state.

use std::collections::{BTreeMap, HashMap, VecDeque};

#[derive(Clone)]
pub struct Train {
    /// Stations, and the distances between them.
    pub line: (Vec<usize>, Vec<i64>),
    pub start: usize,
    pub is_forward: bool,
    pub speed: i64,
    pub capacity: i64,
    pub charge: i64,
    pub discharge: i64,
    pub recharge: i64,
    pub min_dwell: i64,
    pub retry: i64,
    pub policy: &'static str,
}

pub struct Network {
    pub tracks: Vec<i64>,
    pub trains: Vec<Train>,
    pub allowance: i64,
    pub slack: i64,
    pub retry: i64,
    pub watch: usize,
    pub is_leaving_fixed: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Running {
    /// The station that it is in, or has last left, along its line.
    at: usize,
    is_forward: bool,
    is_inside: bool,
    is_refused: bool,
    /// Until its dwell ends, or it asks.
    minutes: i64,
    since_request: i64,
    late: i64,
    charge: i64,
    /// The track that it is leaving, and the half minutes for which it may still hold it.
    leaving: Option<(usize, i64)>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    trains: Vec<Running>,
    free: Vec<i64>,
    is_half_past: bool,
}

pub struct Outcome {
    /// The first minute at which each required property can be broken.
    pub broken: BTreeMap<&'static str, i64>,
    pub eventually_waits: bool,
    pub eventually_full: bool,
    pub least_charge: Vec<i64>,
    pub worst_lateness: Vec<i64>,
}

impl Running {
    fn next(&self) -> usize {
        if self.is_forward { self.at + 1 } else { self.at - 1 }
    }

    fn distance(&self, train: &Train) -> i64 {
        train.line.1[self.at.min(self.next())]
    }
}

impl Network {
    fn dwell(&self, train: &Train, now: &Running) -> i64 {
        let to_reach = |distance: i64| (distance - now.charge).div_euclid(train.recharge).max(train.min_dwell);
        match train.policy {
            "next_leg" => to_reach(now.distance(train)) + self.allowance,
            "longest_leg" => to_reach(*train.line.1.iter().max().unwrap()),
            _ => to_reach(train.capacity + train.recharge - 1),
        }
    }

    fn act(&self, state: &State, index: usize) -> State {
        let (train, mut next) = (&self.trains[index], state.clone());
        let now = &mut next.trains[index];
        let ahead = train.line.0[now.next()];
        if now.is_inside {
            (now.is_inside, now.leaving) = (false, Some((train.line.0[now.at], 2)));
            now.minutes = 60 * (now.distance(train) / train.speed) / 1000 + 1;
        } else if next.free[ahead] > 0 {
            next.free[ahead] -= 1;
            now.at = now.next();
            now.is_forward = now.at == 0 || now.is_forward && now.at + 1 < train.line.0.len();
            (now.is_inside, now.is_refused, now.late, now.since_request) = (true, false, 0, 0);
            now.minutes = self.dwell(train, now);
        } else {
            (now.is_refused, now.minutes, now.since_request) = (true, train.retry, 0);
        }
        next
    }

    fn tick(&self, state: &State) -> State {
        let mut next = State { is_half_past: !state.is_half_past, ..state.clone() };
        for (now, train) in next.trains.iter_mut().zip(&self.trains) {
            now.leaving = now.leaving.map(|(station, halves)| (station, halves - 1));
            if state.is_half_past {
                now.minutes -= 1;
                now.since_request += i64::from(now.is_refused);
                now.late = (now.late + i64::from(now.is_refused)).min(self.slack + 1);
                let change = if now.is_inside { train.recharge } else { -train.discharge };
                now.charge = (now.charge + change).clamp(0, train.capacity);
            }
        }
        next
    }

    /// Each with the minutes that pass.
    fn steps(&self, state: &State) -> Vec<(State, i64)> {
        let mut steps = Vec::new();
        for (index, now) in state.trains.iter().enumerate() {
            let may_leave =
                |halves| !self.is_leaving_fixed || halves == 0 && state.trains.iter().all(|it| it.minutes > 0);
            if let Some((station, _)) = now.leaving.filter(|(_, halves)| may_leave(*halves)) {
                let mut next = state.clone();
                next.free[station] += 1;
                next.trains[index].leaving = None;
                steps.push((next, 0));
            }
            steps.extend((now.minutes == 0).then(|| (self.act(state, index), 0)));
        }
        if state.trains.iter().all(|now| now.minutes > 0 && now.leaving.is_none_or(|(_, halves)| halves > 0)) {
            steps.push((self.tick(state), state.is_half_past.into()));
        }
        steps
    }

    fn faults(&self, state: &State) -> Vec<&'static str> {
        let of = |(now, train): (&Running, &Train)| {
            [
                ("deadline", now.minutes == 0 && now.late > self.slack),
                ("charge", now.charge == 0),
                ("deadlock_free", now.is_refused && self.tracks[train.line.0[now.next()]] == 0),
                ("capacity", now.charge > train.capacity),
                ("range", now.is_inside && now.minutes == 0 && now.charge < now.distance(train)),
                ("retry", now.since_request > self.retry),
                ("tracks", state.free.iter().zip(&self.tracks).any(|(free, tracks)| !(0..=*tracks).contains(free))),
            ]
        };
        state.trains.iter().zip(&self.trains).flat_map(of).filter(|fault| fault.1).map(|fault| fault.0).collect()
    }

    fn start(&self) -> State {
        let mut free = self.tracks.clone();
        self.trains.iter().for_each(|train| free[train.line.0[train.start]] -= 1);
        let running = |train: &Train| Running {
            at: train.start,
            is_forward: train.is_forward,
            is_inside: true,
            is_refused: false,
            minutes: 1,
            since_request: 0,
            late: 0,
            charge: train.charge,
            leaving: None,
        };
        State { trains: self.trains.iter().map(running).collect(), free, is_half_past: false }
    }

    /// `None` if it has over `most` states.
    pub fn explore(&self, most: usize) -> Option<Outcome> {
        let (mut numbers, mut states, mut edges) = (HashMap::new(), Vec::new(), Vec::new());
        let (mut open, mut broken) = (VecDeque::from([(self.start(), 0, None)]), BTreeMap::new());
        while let Some((state, minute, before)) = open.pop_front() {
            let number = *numbers.entry(state.clone()).or_insert(states.len());
            edges.extend(before.map(|before| (before, number)));
            if number == states.len() {
                self.faults(&state).into_iter().for_each(|fault| _ = broken.entry(fault).or_insert(minute));
                for (next, passed) in self.steps(&state) {
                    let entry = (next, minute + passed, Some(number));
                    if passed == 0 { open.push_front(entry) } else { open.push_back(entry) }
                }
                states.push(state);
            }
            if states.len() > most {
                return None;
            }
        }
        let each = |figure: &dyn Fn(&Running) -> i64, pick: fn(i64, i64) -> i64| {
            let of = |train: usize| states.iter().map(|state| figure(&state.trains[train])).reduce(pick).unwrap();
            (0..self.trains.len()).map(of).collect()
        };
        Some(Outcome {
            broken,
            eventually_waits: is_unavoidable(
                states.iter().map(|it| it.trains.iter().any(|now| now.is_refused)),
                &edges,
            ),
            eventually_full: is_unavoidable(states.iter().map(|it| it.free[self.watch] <= 0), &edges),
            least_charge: each(&|now| now.charge, i64::min),
            worst_lateness: each(&|now| now.late, i64::max),
        })
    }
}

/// It is in a state if it holds there, or is unavoidable in every successor.
fn is_unavoidable(holds: impl Iterator<Item = bool>, edges: &[(usize, usize)]) -> bool {
    let mut known: Vec<bool> = holds.collect();
    let (mut before, mut unknown_successors) = (vec![Vec::new(); known.len()], vec![0; known.len()]);
    for &(from, to) in edges {
        before[to].push(from);
        unknown_successors[from] += 1;
    }
    let mut open: Vec<usize> = (0..known.len()).filter(|state| known[*state]).collect();
    while let Some(state) = open.pop() {
        for &earlier in &before[state] {
            unknown_successors[earlier] -= 1;
            open.extend(
                (unknown_successors[earlier] == 0 && !std::mem::replace(&mut known[earlier], true)).then_some(earlier),
            );
        }
    }
    known[0]
}
