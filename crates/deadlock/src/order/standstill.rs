//! One way in which stuck trains end up, for people to look at. It is no part of the evidence.

use trackproof_check::situation::{ARRIVED, Situation, Way};

use super::guide::{Guide, NEVER};

/// Where the trains that matter stand once none can get nearer to its target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Standstill {
    /// In the file's order.
    pub trains: Vec<Standing>,
}

/// A train in a standstill.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Standing {
    /// Its name.
    pub id: String,
    /// The route or segment that its front starts on.
    pub start: usize,
    /// The one that its front ends on, with the name of that place; `None` if it has arrived.
    pub end: Option<(usize, String)>,
    /// Whether it has no way to its target at all.
    pub is_astray: bool,
    /// The ways on that are barred.
    pub waits: Vec<Wait>,
}

/// A way on that is barred.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wait {
    /// The route or segment that the train asks for.
    pub onto: usize,
    /// The train in its way, as an index into the standstill's.
    pub barred_by: usize,
}

impl Standstill {
    /// The trains take turns, so that they meet about half way.
    pub(super) fn of(situation: &Situation, guides: &[Guide], trains: &[usize]) -> Self {
        let journey = |index: usize| &situation.trains[trains[index]];
        let distance = |index: usize, place: u32| guides[trains[index]].distance[place as usize];
        let obstacle = |at: &[u32], mover: usize, way: &Way| {
            (0..at.len()).find(|other| *other != mover && journey(*other).place(at[*other]).is_in_the_way(way))
        };
        let mut at: Vec<u32> = (0..trains.len()).map(|index| journey(index).start).collect();
        let mut been: Vec<Vec<bool>> = (0..at.len()).map(|index| vec![false; journey(index).places.len()]).collect();
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for index in 0..at.len() {
                been[index][at[index] as usize] = true;
                let ways = journey(index).place(at[index]).ways.iter();
                let fresh = ways.filter(|way| distance(index, way.to) != NEVER && !been[index][way.to as usize]);
                let free = fresh.filter(|way| obstacle(&at, index, way).is_none());
                if let Some(way) = free.min_by_key(|way| distance(index, way.to)) {
                    (at[index], has_moved) = (way.to, true);
                }
            }
        }
        let standing = |index: usize| {
            let (train, place) = (journey(index), journey(index).place(at[index]));
            let ways = place.ways.iter().filter(|way| distance(index, way.to) != NEVER);
            let mut waits: Vec<Wait> =
                ways.filter_map(|way| Some(Wait { onto: way.onto, barred_by: obstacle(&at, index, way)? })).collect();
            waits.dedup();
            let end = (at[index] != ARRIVED).then(|| (place.front, place.name.clone()));
            Standing {
                id: train.id.clone(),
                start: train.place(train.start).front,
                end,
                is_astray: distance(index, at[index]) == NEVER,
                waits,
            }
        };
        Self { trains: (0..at.len()).map(standing).collect() }
    }
}
