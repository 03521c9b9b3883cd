//! The game with no reduction: in each move the dispatcher sets every light and every set of points.

use std::collections::{BTreeMap, BTreeSet};

/// The end of a section, as twice its number plus 1 for `b`.
pub type End = usize;

pub struct Train {
    pub start: End,
    pub target: usize,
    pub weight: Option<u32>,
    /// By section.
    pub means: Vec<u32>,
}

pub struct Station {
    /// Each as its trunk, left and right.
    pub points: Vec<[End; 3]>,
    pub joints: Vec<[End; 2]>,
    pub lights: Vec<End>,
    pub trains: Vec<Train>,
}

/// For each train, the end that it runs towards and whether it is there.
type State = Vec<Option<(End, bool)>>;
/// Rates, or 0 for a step that takes no time; and the next state, or `None` for a crash.
type Step = Vec<(f64, Option<State>)>;

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Won(f64),
    Crash,
    Deadlock,
}

impl Station {
    fn next_end(&self, end: End, modes: usize) -> Option<End> {
        let joint = self.joints.iter().find(|joint| joint.contains(&end)).map(|joint| joint[0] + joint[1] - end);
        let through = |(index, points): (usize, &[End; 3])| match points.iter().position(|port| *port == end)? {
            0 => Some(points[1 + (modes >> index & 1)]),
            _ => Some(points[0]),
        };
        joint.or(self.points.iter().enumerate().find_map(through)).map(|near| near ^ 1)
    }

    /// All trains that see green move together; a section that is being left still counts as occupied.
    fn after(&self, state: &State, greens: usize, modes: usize) -> Option<State> {
        let is_red = |end: End| self.lights.iter().position(|it| *it == end).is_some_and(|it| greens >> it & 1 == 0);
        let mut next = state.clone();
        for (train, place) in state.iter().enumerate() {
            let Some(onward) = place.filter(|it| it.1 && !is_red(it.0)).and_then(|it| self.next_end(it.0, modes))
            else {
                continue;
            };
            let is_there = |other: usize| [state[other], next[other]].iter().flatten().any(|it| it.0 / 2 == onward / 2);
            if (0..state.len()).any(|other| other != train && is_there(other)) {
                return None;
            }
            next[train] = Some((onward, false));
        }
        Some(next)
    }

    fn steps(&self, state: &State) -> Vec<Step> {
        let settings =
            (0..1 << self.lights.len()).flat_map(|greens| (0..1 << self.points.len()).map(move |it| (greens, it)));
        let outcomes: BTreeSet<_> = settings.map(|(greens, modes)| self.after(state, greens, modes)).collect();
        let arrival = |(index, train): (usize, &Train)| {
            let (end, _) = state[index].filter(|place| !place.1)?;
            let mut next = state.clone();
            next[index] = (end / 2 != train.target).then_some((end, true));
            Some((1.0 / f64::from(train.means[end / 2]), Some(next)))
        };
        let step = |next: Option<State>| match next.as_ref() == Some(state) {
            true => self.trains.iter().enumerate().filter_map(arrival).collect(),
            false => vec![(0.0, next)],
        };
        outcomes.into_iter().map(step).collect()
    }

    fn cost(&self, state: &State) -> f64 {
        let weight = |train: &Train| f64::from(train.weight.unwrap_or(1));
        let left: f64 = self.trains.iter().zip(state).filter(|it| it.1.is_some()).map(|it| weight(it.0)).sum();
        let is_weighted = self.trains.iter().any(|train| train.weight.is_some());
        if is_weighted { left / self.trains.iter().map(weight).sum::<f64>() } else { 1.0 }
    }

    pub fn solve(&self) -> Outcome {
        let start: State = self.trains.iter().map(|train| Some((train.start, false))).collect();
        let (mut game, mut open) = (BTreeMap::<State, Vec<Step>>::new(), vec![start.clone()]);
        while let Some(state) = open.pop() {
            game.entry(state).or_insert_with_key(|state| {
                let steps = self.steps(state);
                open.extend(steps.iter().flatten().filter_map(|(_, next)| next.clone()));
                steps
            });
        }
        let keep = |game: &mut BTreeMap<State, Vec<Step>>, kept: BTreeSet<State>| {
            let before = game.len();
            game.retain(|state, _| kept.contains(state));
            let stays = |step: &Step| step.iter().all(|(_, next)| next.as_ref().is_some_and(|it| kept.contains(it)));
            game.values_mut().for_each(|steps| steps.retain(stays));
            game.len() < before || game.values().any(Vec::is_empty)
        };
        let with_steps = |game: &BTreeMap<State, Vec<Step>>| {
            game.iter().filter(|it| !it.1.is_empty()).map(|it| it.0.clone()).collect()
        };
        while {
            let kept = with_steps(&game);
            keep(&mut game, kept)
        } {}
        if !game.contains_key(&start) {
            return Outcome::Crash;
        }
        let goal: State = vec![None; start.len()];
        while {
            let kept = arriving(&game, &goal);
            keep(&mut game, kept)
        } {}
        if game.contains_key(&start) { Outcome::Won(self.least_cost(&game, &goal)[&start]) } else { Outcome::Deadlock }
    }

    /// Value iteration.
    fn least_cost(&self, game: &BTreeMap<State, Vec<Step>>, goal: &State) -> BTreeMap<State, f64> {
        let mut values: BTreeMap<State, f64> = game.keys().map(|state| (state.clone(), 0.0)).collect();
        loop {
            let mut change: f64 = 0.0;
            for (state, steps) in game.iter().filter(|it| it.0 != goal) {
                let value = |next: &Option<State>| values[next.as_ref().unwrap()];
                let of = |step: &Step| match step.iter().map(|it| it.0).sum::<f64>() {
                    0.0 => step.first().map_or(f64::INFINITY, |it| value(&it.1)),
                    total => (self.cost(state) + step.iter().map(|it| it.0 * value(&it.1)).sum::<f64>()) / total,
                };
                let least = steps.iter().map(of).fold(f64::INFINITY, f64::min);
                change = change.max(least - values.insert(state.clone(), least).unwrap());
            }
            if change < 1e-12 {
                return values;
            }
        }
    }
}

fn arriving(game: &BTreeMap<State, Vec<Step>>, goal: &State) -> BTreeSet<State> {
    let mut found: BTreeSet<State> = game.keys().filter(|state| *state == goal).cloned().collect();
    loop {
        let leads_there = |steps: &Vec<Step>| steps.iter().flatten().any(|it| found.contains(it.1.as_ref().unwrap()));
        let more: Vec<State> =
            game.iter().filter(|it| !found.contains(it.0) && leads_there(it.1)).map(|it| it.0.clone()).collect();
        if more.is_empty() {
            return found;
        }
        found.extend(more);
    }
}
