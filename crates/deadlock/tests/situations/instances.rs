//! The benchmark's format and rules.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value, json};
use trackproof_check::situation::{Answer, Instance};
use trackproof_deadlock::{Effort, decide};

use crate::lines::single_line;
use crate::{EFFORT, cases, decided, situation};

struct Route {
    berth: u64,
    whole: u64,
    first: Vec<usize>,
    second: Vec<usize>,
}

#[derive(Clone)]
struct Train {
    length: u64,
    start: usize,
    /// By route; none for an exit.
    next: Vec<Vec<usize>>,
}

/// Half of them have trains that can go round in circles.
fn random(seed: u64) -> (Vec<Route>, Vec<Train>) {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(6..=10);
    let some = |rng: &mut Rng| Vec::from_iter((0..count).filter(|_| rng.f64() < 0.1));
    let route = |_| {
        let berth = rng.u64(1..=3);
        Route { berth, whole: berth + 1, first: some(&mut rng), second: some(&mut rng) }
    };
    let routes = Vec::from_iter((0..count).map(route));
    let train = |start| {
        let mut order = Vec::from_iter((0..count).filter(|route| *route != start));
        rng.shuffle(&mut order);
        order.insert(0, start);
        let (mut next, last) = (vec![Vec::new(); count], rng.usize(3..count));
        for index in 0..last {
            let other = if seed.is_multiple_of(2) { rng.usize(..=last) } else { (index + 2).min(last) };
            next[order[index]].push(order[index + 1]);
            next[order[index]].extend((rng.f64() < 0.4 && other != index).then_some(order[other]));
        }
        Train { length: rng.u64(1..=5), start, next }
    };
    (routes, Vec::from_iter((0..2 + seed as usize % 3).map(train)))
}

fn written(routes: &[Route], trains: &[Train]) -> Value {
    let names = |routes: &[usize]| Vec::from_iter(routes.iter().map(|route| format!("r{route}")));
    let rows = routes.iter().enumerate().flat_map(|(id, route)| {
        let rows = [(route.whole, &route.second), (route.berth, &route.first)];
        rows.map(|(length, list)| json!({"route": format!("r{id}"), "length": length, "conflicts": names(list)}))
    });
    let own = trains.iter().enumerate().flat_map(|(id, train)| {
        train.next.iter().enumerate().map(move |(route, next)| {
            json!({"train": id.to_string(), "route": format!("r{route}"), "length": train.length,
                   "is_black_hole": next.is_empty(), "next_routes": names(next)})
        })
    });
    let listed = |(id, train): (usize, &Train)| json!({"id": id.to_string(), "initial_routes": names(&[train.start])});
    json!({"trains": Vec::from_iter(trains.iter().enumerate().map(listed)), "routes": [],
           "train_routes": Vec::from_iter(own), "conflicts": Vec::from_iter(rows)})
}

/// Every order of moves, by the rules as the manual words them.
fn is_live(routes: &[Route], trains: &[Train]) -> bool {
    let beyond = |chain: &[usize], index: usize| chain[index + 1..].iter().map(|it| routes[*it].whole).sum::<u64>();
    let bars = |train: &Train, chain: &[usize], wanted: usize| {
        chain.iter().enumerate().any(|(index, &held)| {
            let overhangs = beyond(chain, index) + routes[held].berth < train.length;
            let conflicts = routes[held].first.contains(&wanted) || routes[wanted].first.contains(&held);
            held == wanted || conflicts || overhangs && routes[held].second.contains(&wanted)
        })
    };
    let (mut open, mut seen) = (vec![Vec::from_iter(trains.iter().map(|train| vec![train.start]))], HashSet::new());
    while let Some(state) = open.pop() {
        if state.iter().all(Vec::is_empty) {
            return true;
        }
        for (index, train) in trains.iter().enumerate() {
            for &next in state[index].last().iter().flat_map(|front| &train.next[**front]) {
                if (0..trains.len()).all(|other| other == index || !bars(&trains[other], &state[other], next)) {
                    let mut after = state.clone();
                    let chain = &mut after[index];
                    chain.push(next);
                    while !chain.is_empty() && (train.next[next].is_empty() || beyond(chain, 0) >= train.length) {
                        chain.remove(0);
                    }
                    open.extend(seen.insert(after.clone()).then_some(after));
                }
            }
        }
    }
    false
}

#[test]
fn random_instances_get_the_verdict_of_a_plain_search_and_only_trains_that_matter() {
    let (mut live, mut dead, mut cut_down) = (0, 0, 0);
    for seed in cases(600) {
        let (routes, trains) = random(seed);
        let found = decided(&written(&routes, &trains));
        assert_eq!(matches!(found.answer, Answer::Live(_)), is_live(&routes, &trains), "seed {seed}");
        let Answer::Deadlock(deadlock) = found.answer else {
            live += 1;
            continue;
        };
        let few = Vec::from_iter(deadlock.trains.iter().map(|it| trains[it.id.parse::<usize>().unwrap()].clone()));
        assert!(found.is_minimal && !is_live(&routes, &few), "seed {seed}");
        assert!((0..few.len()).all(|gone| is_live(&routes, &[&few[..gone], &few[gone + 1..]].concat())), "seed {seed}");
        (dead, cut_down) = (dead + 1, cut_down + usize::from(few.len() < trains.len()));
    }
    assert!(live > 80 && dead > 80 && cut_down > 40, "{live} {dead} {cut_down}");
}

/// Cuts each stretch in two, so that opposing trains can both enter it.
fn in_halves(mut instance: Value) -> Value {
    for train in instance["trains"].as_array_mut().unwrap() {
        let routes = train["routes"].as_object_mut().unwrap();
        for (name, far) in routes.clone().into_iter().filter(|(_, route)| route["route_length"] == 100) {
            let opposing = format!("{} far", far["unconditional_conflicts"][0].as_str().unwrap());
            routes[&name]["unconditional_conflicts"] = json!([opposing]);
            routes[&name]["next_routes"] = json!([format!("{name} far")]);
            routes.insert(format!("{name} far"), far);
        }
    }
    instance
}

#[test]
fn the_evidence_grows_as_the_line_does_and_leaves_out_the_trains_behind() {
    for (loops, each_way) in [(20, 1), (80, 1), (40, 10)] {
        let Answer::Deadlock(deadlock) = decided(&single_line(loops, each_way, 10)).answer else { panic!("{loops}") };
        assert!(deadlock.trains.len() == 2 && deadlock.traps.len() < 12 * loops, "{}", deadlock.traps.len());
    }
    let Answer::Deadlock(deadlock) = decided(&in_halves(single_line(60, 1, 10))).answer else { panic!() };
    assert!(deadlock.traps.len() < 6 * 60, "{}", deadlock.traps.len());
    assert!(matches!(decided(&single_line(30, 8, 4)).answer, Answer::Live(_)));
}

#[test]
fn no_time_gives_no_verdict() {
    let effort = Effort { deadline: Some(std::time::Instant::now()), ..EFFORT };
    assert!(decide(&situation(&single_line(3, 1, 10)), effort).unwrap_err().contains("the time ran out"));
}

#[test]
fn initial_routes_may_come_in_any_order_and_a_strange_one_is_dropped() {
    let mut instance = single_line(2, 1, 10);
    instance["trains"][0]["initial_routes"] = json!(["up 0a", "nowhere", "up 0"]);
    instance["trains"][0]["routes"]["up 0"]["train_length"] = json!(10.0);
    let train = &situation(&instance).trains[0];
    assert_eq!(train.place(train.start).name, "up 0 > up 0a");
}

#[test]
fn each_fault_is_named_with_its_line() {
    let (routes, trains) = random(1);
    let (lists, maps) = (written(&routes, &trains), single_line(2, 1, 10));
    let row = lists["conflicts"][2].clone();
    let cases = [
        (&maps, "/trains/0/initial_routes", json!(["up 0a", "up 0b"]), "not a chain"),
        (&maps, "/trains/0/initial_routes", json!([]), "not a chain"),
        (&maps, "/trains/0/routes/up 0/next_routes", json!(["down 1"]), "which it does not have"),
        (&maps, "/trains/0/routes/up 0/train_length", json!(-1), "not a whole number"),
        (&maps, "/trains/0/name", json!("down train 0"), "two trains are called"),
        (&maps, "/trains", json!([]), "has no trains"),
        (&lists, "/conflicts/0", row, "has 3 rows"),
        (&lists, "/routes", json!([{"id": "r1", "is_multi_train": true}]), "no rule here"),
        (&lists, "/train_routes/1/route", json!("r0"), "twice"),
    ];
    for (sound, path, value, cause) in cases {
        let mut broken = sound.clone();
        *broken.pointer_mut(path).unwrap() = value;
        let refusal = Instance::read(format!("{broken:#}").as_bytes()).unwrap().unwrap_err();
        assert!(refusal.message.contains(cause) && refusal.line.is_some(), "{path}: {refusal}");
    }
    assert!(Instance::read(&maps.to_string().as_bytes()[..200]).unwrap().is_err());
    assert!(Instance::read(br#"{"trackproof": 1, "trains": []}"#).is_none());
}
