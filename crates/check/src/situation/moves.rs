//! The evidence for `live`: moves, which are made one after another.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{ARRIVED, Situation, counted};
use crate::Rejection;

/// An order in which all trains reach their targets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    /// Each begins when the one before has ended.
    pub moves: Vec<Move>,
}

/// One train runs, while all others stand.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Move {
    /// Its name.
    pub train: String,
    /// The names of the places that it comes to.
    pub through: Vec<String>,
}

impl Order {
    pub(super) fn check(&self, situation: &Situation) -> Result<String, Rejection> {
        let (trains, find) = (&situation.trains, situation.finder());
        let mut at: Vec<u32> = trains.iter().map(|train| train.start).collect();
        let mut barring: HashMap<u32, Vec<usize>> = HashMap::new();
        for (index, train) in trains.iter().enumerate() {
            train.place(train.start).bars.iter().for_each(|bar| barring.entry(*bar).or_default().push(index));
        }
        for (step, number) in self.moves.iter().zip(1..) {
            let index = find(&step.train)?;
            let train = &trains[index];
            for bar in &train.place(at[index]).bars {
                barring.entry(*bar).or_default().retain(|other| *other != index);
            }
            for name in &step.through {
                let fault = |cause: String| Rejection(format!("in move {number}, {:.60} {cause}", train.id));
                let ways = train.place(at[index]).ways.iter().filter(|way| train.place(way.to).name == *name);
                let obstacles = ways.map(|way| (way.to, way.needs.iter().find_map(|need| barring.get(need)?.first())));
                at[index] = match obstacles.min_by_key(|(_, obstacle)| *obstacle) {
                    Some((to, None)) => to,
                    Some((_, Some(other))) => {
                        return Err(fault(format!("is kept from {name:.60} by {:.60}", trains[*other].id)));
                    }
                    None => return Err(fault(format!("has no way to {name:.60}"))),
                };
            }
            train.place(at[index]).bars.iter().for_each(|bar| barring.entry(*bar).or_default().push(index));
        }
        match at.iter().position(|place| *place != ARRIVED) {
            Some(train) => Err(Rejection(format!("{:.60} never arrives", trains[train].id))),
            None => Ok(format!("every train reaches its target, in {}", counted(self.moves.len(), "move"))),
        }
    }
}
