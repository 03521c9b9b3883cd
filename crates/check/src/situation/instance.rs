//! Reads an instance of the deadlockrail benchmark, in either of its forms.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use trackproof_layout::{Refusal, decode_verbatim};

use super::Situation;
use super::chains::{Route, Runner};
use crate::Rejection;

/// Trains that hold routes, with no layout.
#[derive(Clone, Debug)]
pub struct Instance {
    routes: Vec<String>,
    trains: Vec<Runner>,
}

/// The form with four lists.
#[derive(Deserialize)]
struct Lists {
    trains: Vec<ListedTrain>,
    routes: Vec<Flags>,
    train_routes: Vec<TrainRoute>,
    conflicts: Vec<Row>,
}

#[derive(Deserialize)]
struct ListedTrain {
    id: String,
    #[serde(default)]
    is_dummy: bool,
    initial_routes: Vec<String>,
}

#[derive(Deserialize)]
struct Flags {
    id: String,
    #[serde(default)]
    is_multi_train: bool,
    #[serde(default)]
    is_unusable: bool,
}

#[derive(Deserialize)]
struct TrainRoute {
    train: String,
    route: String,
    #[serde(deserialize_with = "whole")]
    length: u64,
    is_black_hole: bool,
    next_routes: Vec<String>,
}

#[derive(Deserialize)]
struct Row {
    route: String,
    #[serde(deserialize_with = "whole")]
    length: u64,
    conflicts: Vec<String>,
}

/// The form with a map of routes inside each train.
#[derive(Deserialize)]
struct Maps {
    trains: Vec<MappedTrain>,
}

#[derive(Deserialize)]
struct MappedTrain {
    name: String,
    initial_routes: Vec<String>,
    routes: BTreeMap<String, MappedRoute>,
}

#[derive(Deserialize)]
struct MappedRoute {
    #[serde(deserialize_with = "whole")]
    train_length: u64,
    #[serde(deserialize_with = "whole")]
    route_length: u64,
    #[serde(deserialize_with = "whole")]
    route_length_without_switch: u64,
    unconditional_conflicts: Vec<String>,
    allocation_conflicts: Vec<String>,
    /// Null for an exit. Left out, it is an error, lest a slip make an exit.
    #[serde(deserialize_with = "Option::deserialize")]
    next_routes: Option<Vec<String>>,
}

/// Some programs write 10 as `10.0`.
fn whole<'de, D: serde::Deserializer<'de>>(from: D) -> Result<u64, D::Error> {
    let number = serde_json::Number::deserialize(from)?;
    let exact = number.as_f64().filter(|it| it.fract() == 0.0 && (0.0..9e15).contains(it)).map(|it| it as u64);
    let fault = || serde::de::Error::custom(format!("the length {number} is not a whole number from 0"));
    number.as_u64().or(exact).ok_or_else(fault)
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Refusal> {
    serde_json::from_str(text).map_err(|error| {
        let message = format!("the file is no sound instance of the deadlock benchmark: {:.200}", error.to_string());
        Refusal::new(Some(error.line()), message, "mend it there; docs/deadlock.md lists the keys of an instance")
    })
}

/// A refusal at the first line that has `name`.
fn fault(text: &str, name: &str, message: String, remedy: &str) -> Refusal {
    let quoted = format!("\"{name}\"");
    let line = text.lines().position(|line| line.contains(&quoted)).map(|index| index + 1);
    Refusal::new(line, message.replace(char::is_control, " "), remedy)
}

impl Lists {
    fn into_maps(self, text: &str) -> Result<Maps, Refusal> {
        if let Some(Flags { id, .. }) = self.routes.iter().find(|route| route.is_multi_train || route.is_unusable) {
            let message =
                format!("route {id:.60} is marked `is_multi_train` or `is_unusable`, which have no rule here");
            return Err(fault(text, id, message, "split it into routes for one train, or take it out"));
        }
        let (mut rows, mut own) = (HashMap::<&str, Vec<&Row>>::new(), HashMap::<&str, Vec<&TrainRoute>>::new());
        self.conflicts.iter().for_each(|row| rows.entry(&row.route).or_default().push(row));
        rows.values_mut().for_each(|rows| rows.sort_by_key(|row| row.length));
        self.train_routes.iter().for_each(|route| own.entry(&route.train).or_default().push(route));
        let (mut trains, no_row) = (Vec::new(), Row { route: String::new(), length: 0, conflicts: Vec::new() });
        for train in self.trains.iter().filter(|train| !train.is_dummy) {
            let mut routes = BTreeMap::new();
            for TrainRoute { route, length, is_black_hole, next_routes, .. } in own.get(&*train.id).unwrap_or(&vec![]) {
                let (berth, whole) = match rows.get(route.as_str()).map_or(&[][..], Vec::as_slice) {
                    [berth, whole] => (*berth, *whole),
                    [only] => (*only, *only),
                    [] if *is_black_hole => (&no_row, &no_row),
                    rows => {
                        let message = format!("route {route:.60} has {} rows in `conflicts`", rows.len());
                        return Err(fault(text, route, message, "give it two: its berth, and that with the points"));
                    }
                };
                let mapped = MappedRoute {
                    train_length: *length,
                    route_length: whole.length,
                    route_length_without_switch: berth.length,
                    unconditional_conflicts: berth.conflicts.clone(),
                    allocation_conflicts: whole.conflicts.clone(),
                    next_routes: (!is_black_hole).then(|| next_routes.clone()),
                };
                if routes.insert(route.clone(), mapped).is_some() {
                    let message = format!("train {:.60} has route {route:.60} twice in `train_routes`", train.id);
                    return Err(fault(text, route, message, "keep one"));
                }
            }
            trains.push(MappedTrain { name: train.id.clone(), initial_routes: train.initial_routes.clone(), routes });
        }
        Ok(Maps { trains })
    }
}

impl MappedTrain {
    fn runner(&self, text: &str, numbers: &HashMap<&str, u32>) -> Result<Runner, Refusal> {
        let name = &self.name;
        // A route that no train can take is in nobody's way.
        let known = |names: &[String]| names.iter().filter_map(|name| numbers.get(name.as_str()).copied()).collect();
        let mut routes = HashMap::new();
        for (id, route) in &self.routes {
            if let Some(next) = route.next_routes.iter().flatten().find(|next| !self.routes.contains_key(*next)) {
                let message = format!("route {id:.60} leads train {name:.60} to {next:.60}, which it does not have");
                return Err(fault(
                    text,
                    next,
                    message,
                    "add that to the train's routes, or take it out of `next_routes`",
                ));
            }
            let route = Route {
                train_length: route.train_length,
                length: route.route_length,
                berth: route.route_length_without_switch,
                conflicts: known(&route.unconditional_conflicts),
                overhung: known(&route.allocation_conflicts),
                next: route.next_routes.as_deref().map(known),
            };
            routes.insert(numbers[id.as_str()], route);
        }
        let held = self.initial_routes.iter().filter(|id| self.routes.contains_key(*id));
        Runner::new(name, routes, held.map(|id| numbers[id.as_str()]).collect()).ok_or_else(|| {
            let message = format!("the initial routes of train {name:.60} are not a chain of its own routes");
            fault(text, name, message, "list at least one, and only routes that follow one another")
        })
    }
}

impl Instance {
    /// `None` if the file is no JSON object, or is a layout.
    pub fn read(bytes: &[u8]) -> Option<Result<Self, Refusal>> {
        let text = decode_verbatim(bytes, None).ok().filter(|text| text.trim_start().starts_with('{'))?;
        match parse::<HashMap<String, IgnoredAny>>(&text) {
            Ok(keys) if keys.contains_key("trackproof") || !keys.contains_key("trains") => None,
            Ok(keys) if keys.contains_key("train_routes") || keys.contains_key("conflicts") => {
                Some(parse::<Lists>(&text).and_then(|lists| Self::new(&lists.into_maps(&text)?, &text)))
            }
            Ok(_) => Some(parse(&text).and_then(|maps| Self::new(&maps, &text))),
            Err(fault) => (!text.contains("trackproof") && text.contains("initial_routes")).then_some(Err(fault)),
        }
    }

    fn new(Maps { trains }: &Maps, text: &str) -> Result<Self, Refusal> {
        let mut names = HashSet::new();
        if let Some(MappedTrain { name, .. }) = trains.iter().find(|train| !names.insert(&train.name)) {
            return Err(fault(text, name, format!("two trains are called {name:.60}"), "rename one"));
        }
        if trains.is_empty() {
            return Err(fault(text, "trains", "the instance has no trains".to_owned(), "list one that is no dummy"));
        }
        let (mut routes, mut numbers) = (Vec::new(), HashMap::new());
        for name in trains.iter().flat_map(|train| train.routes.keys()) {
            numbers.entry(name.as_str()).or_insert_with(|| {
                routes.push(name.clone());
                routes.len() as u32 - 1
            });
        }
        Ok(Self { routes, trains: trains.iter().map(|train| train.runner(text, &numbers)).collect::<Result<_, _>>()? })
    }

    /// The name of a route, by the index that places and ways have.
    pub fn route(&self, index: usize) -> &str {
        &self.routes[index]
    }

    /// The benchmark's rules, exactly.
    pub fn situation(&self) -> Result<Situation, Rejection> {
        let mut situation = Situation::new(None);
        self.trains.iter().try_for_each(|train| train.add_to(&mut situation, &self.routes))?;
        Ok(situation)
    }
}
