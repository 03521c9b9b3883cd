//! The evidence for `deadlock`: traps, which the trains start in and can never leave.
//!
//! A trap gives some trains a set of places each. A state is in it if each of those trains is in its set, wherever
//! the others are. No set has [`ARRIVED`], so no state of a trap is the goal. Take a state of a trap, and a move:
//!
//! - of a train that the trap does not name, or within the train's set: the state is still in the trap;
//! - out of the set: every other train is then in a place of its set that does not bar the move. Either one of them
//!   has no such place, and there is no such move, or those places all lie in a trap that `then` lists.
//!
//! So by induction every state that can be reached is in some trap. No reduction of orders is taken on trust.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{ARRIVED, Journey, Place, Situation, Way, counted};
use crate::Rejection;

/// Why no order of moves brings all trains to their targets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Deadlock {
    /// The trains that matter. They would be stuck even if there were no others.
    pub trains: Vec<Trapped>,
    /// The trains start in the first.
    pub traps: Vec<Trap>,
}

/// A train that matters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trapped {
    /// Its name.
    pub id: String,
    /// The names of the places that traps refer to, by their index here.
    pub places: Vec<String>,
}

/// A set of states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Trap {
    /// Trains by their index, in rising order, each with its places.
    pub within: Vec<(usize, Places)>,
    /// The traps that a move out of this one may lead to.
    pub then: Vec<usize>,
}

/// Numbers of places, as rising ranges that include both their ends.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Places(pub Vec<(u32, u32)>);

impl Places {
    /// Whether it has this one.
    pub fn has(&self, place: u32) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < place)).is_some_and(|range| range.0 <= place)
    }

    /// All of them, in rising order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.0.iter().flat_map(|range| range.0..=range.1)
    }

    fn is_sound(&self, count: usize) -> bool {
        self.0.iter().all(|range| range.0 <= range.1 && (range.1 as usize) < count)
            && self.0.windows(2).all(|pair| pair[0].1 < pair[1].0)
    }
}

impl Trap {
    /// The places of a train, if it names that train.
    pub fn of(&self, train: usize) -> Option<&Places> {
        self.within.binary_search_by_key(&train, |side| side.0).ok().map(|index| &self.within[index].1)
    }
}

/// A train that matters, with its names looked up.
struct Listed<'a> {
    journey: &'a Journey,
    places: Vec<&'a Place>,
    /// For each place of the journey, its index in the list.
    indices: Vec<Option<u32>>,
}

impl<'a> Listed<'a> {
    fn new(journey: &'a Journey, names: &[String]) -> Result<Self, Rejection> {
        let numbers: HashMap<&str, u32> = journey.places.iter().map(|place| place.name.as_str()).zip(0..).collect();
        let mut listed = Self { journey, places: Vec::new(), indices: vec![None; journey.places.len()] };
        for (name, index) in names.iter().zip(0..) {
            let number = numbers.get(name.as_str()).copied().filter(|number| *number != ARRIVED);
            let number = number.ok_or_else(|| Rejection(format!("{:.60} cannot be held at {name:.60}", journey.id)))?;
            listed.indices[number as usize] = Some(index);
            listed.places.push(journey.place(number));
        }
        Ok(listed)
    }

    fn is_in(&self, places: &Places, place: u32) -> bool {
        self.indices[place as usize].is_some_and(|index| places.has(index))
    }
}

impl Deadlock {
    /// Whether `way`, which takes `mover` out of `trap`, is barred or leads into another.
    fn is_closed(&self, trains: &[Listed], trap: &Trap, mover: usize, way: &Way) -> bool {
        let bars = |train: usize, place: u32| trains[train].places[place as usize].is_in_the_way(way);
        let catches = |next: &Trap| {
            next.of(mover).is_none_or(|places| trains[mover].is_in(places, way.to))
                && next.within.iter().filter(|side| side.0 != mover).all(|(train, wider)| {
                    trap.of(*train).is_some_and(|own| own.iter().all(|it| wider.has(it) || bars(*train, it)))
                })
        };
        trap.within.iter().any(|(train, places)| *train != mover && places.iter().all(|it| bars(*train, it)))
            || trap.then.iter().any(|next| catches(&self.traps[*next]))
    }

    fn is_sound(&self, trains: &[Listed], trap: &Trap) -> bool {
        !trap.within.is_empty()
            && trap.within.windows(2).all(|pair| pair[0].0 < pair[1].0)
            && trap.within.iter().all(|(train, it)| trains.get(*train).is_some_and(|own| it.is_sound(own.places.len())))
            && trap.then.iter().all(|next| *next < self.traps.len())
    }

    pub(super) fn check(&self, situation: &Situation) -> Result<String, Rejection> {
        let (find, mut is_listed) = (situation.finder(), vec![false; situation.trains.len()]);
        let listed = self.trains.iter().map(|Trapped { id, places }| {
            let train = find(id)?;
            // A train would be in its own way.
            if std::mem::replace(&mut is_listed[train], true) {
                return Err(Rejection(format!("{id:.60} is listed twice")));
            }
            Listed::new(&situation.trains[train], places)
        });
        let trains: Vec<Listed> = listed.collect::<Result<_, _>>()?;
        if let Some(number) = self.traps.iter().position(|trap| !self.is_sound(&trains, trap)) {
            let rule = "must name a train, keep trains and places in order, and refer only to what is listed";
            return Err(Rejection(format!("trap {number} {rule}")));
        }
        let starts_in = |(train, places): &(usize, Places)| trains[*train].is_in(places, trains[*train].journey.start);
        if !self.traps.first().is_some_and(|trap| trap.within.iter().all(starts_in)) {
            return Err(Rejection("the trains do not start in the first trap".to_owned()));
        }
        for (number, trap) in self.traps.iter().enumerate() {
            for (mover, places) in &trap.within {
                let train = &trains[*mover];
                let ways = places.iter().flat_map(|place| &train.places[place as usize].ways);
                let mut out = ways.filter(|way| !train.is_in(places, way.to));
                if let Some(way) = out.find(|way| !self.is_closed(&trains, trap, *mover, way)) {
                    let (id, to) = (&train.journey.id, &train.journey.place(way.to).name);
                    return Err(Rejection(format!("{id:.60} can leave trap {number}, for {to:.60}")));
                }
            }
        }
        let ids: Vec<String> = self.trains.iter().map(|train| train.id.replace(char::is_control, " ")).collect();
        let claim = match &ids[..] {
            [most @ .., last] if !most.is_empty() => format!("{} and {last} to their targets", most.join(", ")),
            _ => format!("{} to its target", ids.concat()),
        };
        Ok(format!("no order of moves brings {claim}; checked {}", counted(self.traps.len(), "trap")))
    }
}
