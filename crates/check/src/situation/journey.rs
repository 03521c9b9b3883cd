//! The one form that every situation is put in. Each train has places, and ways from one to the next. A way is
//! barred while another train is in a place that bars something that the way needs, and by nothing else.

use std::collections::HashMap;
use std::hash::Hash;

use super::Bias;
use crate::Rejection;

/// The place of a train that has reached its target. It bars nothing, and has no way on.
pub const ARRIVED: u32 = 0;
/// The numbers and letters that the places of all trains may hold together.
const MAX_SIZE: usize = 200_000_000;
/// What a place or a way costs beside those.
const OVERHEAD: usize = 100;

/// Trains, and what they compete for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Situation {
    /// In the file's order.
    pub trains: Vec<Journey>,
    /// `None` if it is exact.
    bias: Option<Bias>,
    size: usize,
}

/// Everywhere that one train could get to if it were alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Journey {
    /// The train's name.
    pub id: String,
    /// Where it is now.
    pub start: u32,
    /// The first is [`ARRIVED`].
    pub places: Vec<Place>,
}

/// Where a train is, with all that it holds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Place {
    /// Its name in evidence, which no other place of the train has.
    pub name: String,
    /// The route or the segment that the front is on, as an index.
    pub front: usize,
    /// In rising order.
    pub bars: Vec<u32>,
    /// Where the train may go next.
    pub ways: Vec<Way>,
}

/// A move from one place to the next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Way {
    /// The next place.
    pub to: u32,
    /// The route or the segment that it asks for, as an index.
    pub onto: usize,
    /// What no other train may bar.
    pub needs: Vec<u32>,
}

impl Place {
    /// Whether a train here keeps another from taking `way`.
    pub fn is_in_the_way(&self, way: &Way) -> bool {
        way.needs.iter().any(|need| self.bars.binary_search(need).is_ok())
    }
}

impl Journey {
    /// The place of this number.
    pub fn place(&self, number: u32) -> &Place {
        &self.places[number as usize]
    }
}

/// Numbers places as they are met. `None` stands for [`ARRIVED`].
pub(super) struct Numbering<K> {
    numbers: HashMap<K, u32>,
    keys: Vec<K>,
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    pub(super) fn of(&mut self, key: Option<K>) -> u32 {
        key.map_or(ARRIVED, |key| {
            *self.numbers.entry(key).or_insert_with_key(|key| {
                self.keys.push(key.clone());
                self.keys.len() as u32
            })
        })
    }
}

impl Situation {
    pub(super) fn new(bias: Option<Bias>) -> Self {
        Self { trains: Vec::new(), bias, size: 0 }
    }

    pub(super) fn is_fit_for(&self, bias: Bias) -> bool {
        self.bias.is_none_or(|own| own == bias)
    }

    /// Adds a train, with every place that `describe` leads to from `start`.
    pub(super) fn add<K: Clone + Eq + Hash>(
        &mut self,
        id: &str,
        start: Option<K>,
        mut describe: impl FnMut(&K, &mut Numbering<K>) -> Place,
    ) -> Result<(), Rejection> {
        let mut numbering = Numbering { numbers: HashMap::new(), keys: Vec::new() };
        let start = numbering.of(start);
        let mut places = vec![Place { name: "(arrived)".to_owned(), ..Place::default() }];
        while let Some(key) = numbering.keys.get(places.len() - 1).cloned() {
            let mut place = describe(&key, &mut numbering);
            place.bars.sort_unstable();
            place.bars.dedup();
            let ways: usize = place.ways.iter().map(|way| OVERHEAD + way.needs.len()).sum();
            self.size += OVERHEAD + place.name.len() + place.bars.len() + ways;
            if self.size > MAX_SIZE {
                return Err(Rejection("the places that the trains can get to are over the limit on memory".to_owned()));
            }
            places.push(place);
        }
        let mut names: Vec<&str> = places.iter().map(|place| place.name.as_str()).collect();
        names.sort_unstable();
        if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Rejection(format!("two places of {id:.60} would both be called {:.60}", pair[0])));
        }
        self.trains.push(Journey { id: id.to_owned(), start, places });
        Ok(())
    }

    /// Finds a train by its name.
    pub(super) fn finder(&self) -> impl Fn(&str) -> Result<usize, Rejection> {
        let trains: HashMap<&str, usize> = self.trains.iter().map(|train| train.id.as_str()).zip(0..).collect();
        move |id| trains.get(id).copied().ok_or_else(|| Rejection(format!("there is no train {id:.60}")))
    }
}
