//! The search for reachable states.

use rustc_hash::FxHashMap;

use super::{BALANCED, COLLISION, Lists, Model, Size};
use crate::policy::choose;
use crate::state::{ARRIVED, Pace, Packing, Train};
use crate::{Error, Policy, Progress, Ring};

/// Marks the number of a state with choices, until it is known how many come before those.
const CHOOSING: u32 = 1 << 31;

struct Search<'a> {
    model: Model<'a>,
    packing: Packing,
    numbers: FxHashMap<u64, u32>,
    /// Of the states with outcomes.
    keys: Vec<u64>,
    labels: [Vec<u8>; 2],
}

/// The chance of each set of movers, where `slow` trains at reduced speed come before `fast` ones.
fn chances(ring: &Ring, slow: usize, fast: usize) -> Vec<f64> {
    let [full, reduced] = ring.move_probabilities();
    let chance = |movers: usize, train: usize| {
        let moving = if train < slow { reduced } else { full };
        if movers >> train & 1 == 1 { moving } else { 1.0 - moving }
    };
    (0..1 << (slow + fast)).map(|movers| (0..slow + fast).map(|train| chance(movers, train)).product()).collect()
}

impl Lists {
    fn close(&mut self) {
        self.ends.push(self.items.len() as u32);
    }
}

impl Search<'_> {
    /// A table's dwells are given at once, so under it no state has choices.
    #[inline]
    fn number(&mut self, trains: &mut [Train]) -> u32 {
        let ring = self.model.ring;
        if let Policy::Table(table) = self.model.policy {
            table.decide(ring, trains);
        }
        let key = self.packing.key(trains);
        *self.numbers.entry(key).or_insert_with(|| {
            let has_collision = ring.has_collision(trains);
            let is_choosing = !has_collision && trains.iter().any(|train| train.idle == ARRIVED);
            let keys = if is_choosing { &mut self.model.keys } else { &mut self.keys };
            keys.push(key);
            self.labels[usize::from(is_choosing)].push(if has_collision {
                COLLISION
            } else {
                u8::from(ring.is_balanced(trains)) * BALANCED
            });
            (keys.len() as u32 - 1) | if is_choosing { CHOOSING } else { 0 }
        })
    }

    fn add_choices(&mut self, trains: &[Train], next: &mut [Train]) {
        let arrivals = trains.iter().filter(|train| train.idle == ARRIVED).count();
        for choice in 0..(self.model.ring.dwells.clone().count() as u32).pow(arrivals as u32) {
            next.copy_from_slice(trains);
            choose(self.model.ring, next, choice);
            let number = self.number(next);
            self.model.choices.items.push(number);
        }
        self.model.choices.close();
    }

    /// A move that is certain or impossible makes one outcome, so that every outcome has a chance.
    fn add_outcomes(&mut self, trains: &[Train], next: &mut [Train], base: &mut [Train], unsure: &mut Vec<usize>) {
        let (ring, mut counts) = (self.model.ring, [0; 2]);
        base.copy_from_slice(trains);
        unsure.clear();
        // After a collision nothing moves.
        if !ring.has_collision(trains) {
            base.iter_mut().for_each(|train| *train = ring.after_step(*train, false));
            for (count, (pace, chance)) in
                counts.iter_mut().zip([Pace::Full, Pace::Reduced].into_iter().zip(ring.move_probabilities()).rev())
            {
                for index in (0..trains.len()).filter(|&index| chance > 0.0 && ring.pace(trains, index) == pace) {
                    if chance < 1.0 {
                        unsure.push(index);
                        *count += 1;
                    } else {
                        base[index] = ring.after_step(trains[index], true);
                    }
                }
            }
        }
        for movers in 0..1_usize << unsure.len() {
            next.copy_from_slice(base);
            let moving = unsure.iter().enumerate().filter(|(place, _)| movers >> place & 1 == 1);
            moving.for_each(|(_, &index)| next[index] = ring.after_step(trains[index], true));
            let number = self.number(next);
            self.model.outcomes.items.push(number);
        }
        self.model.outcomes.close();
        let spread = counts[0] * (ring.trains + 1) + counts[1];
        if self.model.chances[spread].is_empty() {
            self.model.chances[spread] = chances(ring, counts[0], counts[1]);
        }
        self.model.spreads.push(spread as u16);
    }
}

impl<'a> Model<'a> {
    /// Refuses at once a model that may need more than `memory` bytes.
    pub fn build(ring: &'a Ring, policy: &'a Policy, memory: u64, progress: Progress) -> Result<Self, Error> {
        let size = Size::of(ring, policy);
        let fits = size.bytes <= memory as f64 && size.transitions < f64::from(CHOOSING);
        let Some(packing) = fits.then(|| Packing::new(ring, policy.longest_dwell(ring))).flatten() else {
            let (states, [needed, limit]) = (size.states, [size.bytes, memory as f64].map(|bytes| bytes / 1e9));
            let message = format!(
                "the model is too large to solve exactly: about {states:.1e} states and {needed:.1e} GB, where the limits are \
                 {limit} GB, 2e9 transitions and 64 bits a state"
            );
            return Err(Error::new(
                None,
                message,
                "use --method sample with any policy but `optimal`, fewer cells or trains, or more --memory",
            ));
        };
        let (outcomes, spreads, choices, keys, labels) = Default::default();
        let chances = vec![Vec::new(); (ring.trains + 1).pow(2)];
        let model = Model { ring, policy, outcomes, spreads, chances, choices, keys, labels, start: 0 };
        let mut search =
            Search { model, packing, numbers: FxHashMap::default(), keys: Vec::new(), labels: Default::default() };
        let start = search.number(&mut ring.first_state());
        let ([mut trains, mut next, mut base], mut unsure) = ([(); 3].map(|()| ring.first_state()), Vec::new());
        loop {
            if let Some(&key) = search.model.keys.get(search.model.choices.ends.len()) {
                search.packing.unpack(key, &mut trains);
                search.add_choices(&trains, &mut next);
            } else if let Some(&key) = search.keys.get(search.model.spreads.len()) {
                search.packing.unpack(key, &mut trains);
                search.add_outcomes(&trains, &mut next, &mut base, &mut unsure);
                if search.model.spreads.len().is_multiple_of(1 << 16) {
                    progress(&format!("{} states of at most {:.0}", search.numbers.len(), size.states));
                }
            } else {
                break;
            }
        }
        let Search { mut model, labels, .. } = search;
        let place = |number: u32| if number < CHOOSING { number } else { number - CHOOSING + labels[0].len() as u32 };
        model.outcomes.items.iter_mut().for_each(|number| *number = place(*number));
        (model.start, model.labels) = (place(start) as usize, labels.concat());
        Ok(model)
    }
}
