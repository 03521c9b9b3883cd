//! A solver that is written from the rules alone, with no symmetry, agrees on random small rings.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use trackproof_regulate::{Answer, Policy, Query};

use super::{curve, layout, model, ring};

/// Each train's cell, and its idle steps unless it has just arrived.
type State = Vec<(usize, Option<usize>)>;

struct Naive {
    is_station: Vec<bool>,
    dwells: std::ops::RangeInclusive<usize>,
    has_signalling: bool,
    is_greatest: bool,
    seeks_collision: bool,
    known: HashMap<(State, usize), f64>,
}

impl Naive {
    fn value(&mut self, state: &State, steps: usize) -> f64 {
        let (cells, trains) = (self.is_station.len(), state.len());
        let gaps: Vec<usize> =
            (0..trains).map(|train| (state[(train + 1) % trains].0 + cells - state[train].0) % cells).collect();
        let is_balanced = (0..trains).all(|train| {
            let (ahead, behind) = (gaps[train], gaps[(train + trains - 1) % trains]);
            2 * ahead <= 3 * behind && 2 * behind <= 3 * ahead
        });
        match (gaps.contains(&0), self.seeks_collision) {
            (true, seeks) => return f64::from(seeks),
            (false, false) if is_balanced => return 1.0,
            _ if steps == 0 => return 0.0,
            _ => {}
        }
        if let Some(&value) = self.known.get(&(state.clone(), steps)) {
            return value;
        }
        let value = match state.iter().position(|train| train.1.is_none()) {
            Some(train) => {
                let best = if self.is_greatest { f64::max } else { f64::min };
                let with = |dwell| {
                    let mut chosen = state.clone();
                    chosen[train].1 = Some(dwell);
                    chosen
                };
                self.dwells.clone().map(|dwell| self.value(&with(dwell), steps)).reduce(best).unwrap()
            }
            None => (0..1 << trains).map(|movers| self.outcome(state, &gaps, movers, steps)).sum(),
        };
        *self.known.entry((state.clone(), steps)).or_insert(value)
    }

    fn outcome(&mut self, state: &State, gaps: &[usize], movers: usize, steps: usize) -> f64 {
        let (mut next, mut chance) = (state.clone(), 1.0);
        for (train, (cell, idle)) in next.iter_mut().enumerate() {
            let moving = if *idle != Some(0) {
                0.0
            } else if self.has_signalling {
                [0.0, 0.0, 0.6, 0.8][gaps[train].min(3)]
            } else {
                0.8
            };
            if movers >> train & 1 == 1 {
                (*cell, chance) = ((*cell + 1) % self.is_station.len(), chance * moving);
                *idle = (!self.is_station[*cell]).then_some(0);
            } else {
                (*idle, chance) = (idle.map(|idle| idle.saturating_sub(1)), chance * (1.0 - moving));
            }
        }
        if chance == 0.0 { 0.0 } else { chance * self.value(&next, steps - 1) }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_agrees(legs in prop::sample::select(vec![vec![4, 4, 4], vec![2, 4, 2, 4], vec![1, 6, 5], vec![9]]), trains in 2..4_usize, shortest in 0..3_usize, has_signalling: bool) {
        const STEPS: usize = 22;
        // A cell is 100 m, and a step 8 s.
        let cells: usize = legs.iter().sum();
        let lap = cells * 10 + legs.len() * 8 * (shortest + 1);
        let text = layout(&legs, &format!("lap_time: {lap}, dwell: [{}, {}], signalling: {has_signalling}", 8 * shortest, 8 * shortest + 16));
        let ring = ring(&text, cells / legs.len(), trains);
        let is_station = legs.iter().flat_map(|&leg| (0..leg).map(|cell| cell == 0)).collect();
        let mut naive = Naive { is_station, dwells: shortest..=shortest + 2, has_signalling, is_greatest: true, seeks_collision: false, known: HashMap::new() };
        let start: State = (0..trains).map(|train| (train, (train > 0).then_some(0))).collect();
        prop_assert!((curve(&ring, &Policy::Optimal, STEPS)[STEPS] - naive.value(&start, STEPS)).abs() < 1e-12);
        for (bound, label) in [("max", "balanced"), ("min", "balanced"), ("max", "collision"), ("min", "collision")] {
            (naive.is_greatest, naive.seeks_collision, naive.known) = (bound == "max", label == "collision", HashMap::new());
            let query = Query::parse(&format!("P{bound}=? [F<={STEPS} {label}]")).unwrap();
            let Ok(Answer::Probability { probability }) = query.answer(&model(&ring, &Policy::Optimal), &|_| {}) else { panic!() };
            prop_assert!((probability - naive.value(&start, STEPS)).abs() < 1e-12, "{} {}", bound, label);
        }
    }
}
