//! Verdicts against a plain search of states, which knows nothing of the product's gates, steps and holds.
//! `LIVENESS_SEEDS` asks for a longer run.

use std::collections::BTreeSet;

use trackproof_check::liveness::NamedBerth;

use crate::dispatcher::Dispatcher;
use crate::plan::{End, Plan};
use crate::states::{MOST_STATES, Move, State, circuits};
use crate::support::judge;
use crate::world::{World, train};

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LIVENESS_SEEDS").ok().and_then(|text| text.parse().ok()).unwrap_or(usual)
}

/// Every grant that the locks allow.
fn free_moves(world: &World, trains: &State) -> Vec<Move> {
    let grants = (0..trains.len()).flat_map(|index| world.plan.lanes().map(move |lane| (index, lane)));
    let grant = |(index, lane): (usize, usize)| {
        let from = trains[index].lanes[0];
        let mut next =
            (lane == from ^ 1 || world.plan.leads(from, lane)).then(|| world.grant(trains, index, lane))??;
        next.sort();
        Some((next, Some(from)))
    };
    grants.filter_map(grant).collect()
}

/// Each way to add a train, wherever it fits.
fn with_one_more(world: &World, trains: &State, stock: usize) -> Vec<State> {
    let plan = world.plan;
    let mut ways = Vec::from_iter(plan.lanes().filter(|&it| plan.end(it) != End::Outside).map(|lane| vec![lane]));
    let mut found = BTreeSet::new();
    while let Some(way) = ways.pop() {
        let lies_over =
            plan.stock[stock] + 20 + 200 * i32::from(way.len() == 1) > way.iter().map(|&it| plan.length(it)).sum();
        match world.put(trains, train(way.clone(), stock)) {
            Some(mut next) => {
                _ = found.insert({
                    next.sort();
                    next
                })
            }
            None if lies_over => {
                let before = plan.lanes().filter(|&lane| plan.leads(lane, way[way.len() - 1]));
                ways.extend(before.map(|lane| [&way[..], &[lane]].concat()));
            }
            None => {}
        }
    }
    found.into_iter().collect()
}

/// The most trains that some dispatcher, from some start, keeps all moving while they go on using all these links.
fn true_fleet(plan: &Plan, links: &BTreeSet<usize>) -> Option<usize> {
    let (world, mut moving, mut best) = (World { plan, standoff: 1 }, vec![State::new()], 0);
    for fleet in 1.. {
        let starts = moving.iter().flat_map(|state| with_one_more(&world, state, 0)).collect();
        let mut circuits = circuits(starts, MOST_STATES, |state| free_moves(&world, state))?;
        circuits.retain(|circuit| circuit.moves_all());
        if circuits.iter().any(|it| links.iter().all(|link| it.left.iter().any(|lane| lane / 2 == *link))) {
            best = fleet;
        }
        moving = circuits.into_iter().flat_map(|circuit| circuit.states).collect();
        if moving.is_empty() {
            break;
        }
    }
    Some(best)
}

#[test]
fn under_the_rule_no_train_gets_stuck_and_one_more_often_does() {
    let (mut searched, mut overfilled) = (0, 0);
    for seed in seeds(60) {
        let plan = Plan::random(seed, seed % 2 == 0, 1 + usize::from(seed % 3 == 0));
        let Some(mut certificate) = judge(&plan.text()).0 else { continue };
        let can_stick = Dispatcher::new(&plan, &certificate).can_stick(seed);
        assert_ne!(can_stick, Some(true), "seed {seed}\n{}{certificate:?}", plan.text());
        searched += usize::from(can_stick.is_some());
        // With a slot to spare for the train at its head, a berth has no room for one more.
        let is_full = |it: &NamedBerth| certificate.fleets[it.part].is_none_or(|fleet| it.slots > fleet);
        let is_closed = !certificate.berths.iter().any(is_full) && !certificate.fleets.contains(&None);
        certificate.fleets.iter_mut().flatten().for_each(|fleet| *fleet += 1);
        overfilled += usize::from(is_closed && Dispatcher::new(&plan, &certificate).can_stick(seed) == Some(true));
    }
    println!("{searched} rules searched; {overfilled} get stuck with one train more");
    assert!(searched >= 30 && overfilled >= 8);
}

#[test]
fn deadlock_is_said_only_if_a_lone_train_must_get_stuck() {
    let (mut deadlocks, mut unknown) = (0, 0);
    for seed in seeds(200) {
        let mut plan = Plan::random(seed, seed % 2 == 0, 1 + usize::from(seed % 3 == 0));
        plan.stock.iter_mut().for_each(|length| *length += 20 * (seed % 5) as i32);
        // With no doubt against it, a train stands right at its mark.
        let (world, verdict) = (World { plan: &plan, standoff: 0 }, judge(&plan.text()).1.verdict);
        let keeps_going = |stock: usize| {
            let entries = plan.lanes().filter(|&lane| plan.start(lane) == End::Outside);
            let arrivals = Vec::from_iter(entries.filter_map(|lane| world.admit(&[], train(vec![lane], stock))));
            let reach = |starts| circuits(starts, MOST_STATES, |state| free_moves(&world, state)).unwrap();
            let anywhere = [with_one_more(&world, &State::new(), stock), arrivals.clone()].concat();
            reach(arrivals).iter().any(|circuit| circuit.states[0].is_empty())
                || reach(anywhere).iter().any(|circuit| !circuit.left.is_empty())
        };
        let keeps_going = (0..plan.stock.len()).any(keeps_going);
        assert!(verdict == "unknown" || keeps_going == (verdict == "free"), "seed {seed}: {verdict}\n{}", plan.text());
        deadlocks += usize::from(verdict == "deadlock");
        unknown += usize::from(verdict == "unknown");
        if verdict == "unknown" {
            println!("unknown: seed {seed}; with no doubt against it a train keeps going: {keeps_going}");
        }
    }
    println!("{deadlocks} deadlocks, {unknown} unknown");
    assert!(deadlocks >= 20 && unknown * 20 <= seeds(200).count());
}

#[test]
fn the_proved_fleet_is_near_the_true_one() {
    let mut pairs = Vec::new();
    for seed in seeds(40) {
        let plan = Plan::random(seed, false, 1);
        let outlook = judge(&plan.text()).1;
        let served = (0..plan.links.len()).filter(|link| !outlook.unserved_track.contains(&format!("l{link}")));
        let proved = outlook.most_trains.filter(|_| outlook.verdict == "free");
        let Some((proved, truth)) = proved.and_then(|it| Some((it, true_fleet(&plan, &served.collect())?))) else {
            continue;
        };
        assert!(proved <= truth, "seed {seed}: {proved} of {truth}\n{}", plan.text());
        if proved < truth {
            println!("seed {seed}: {proved} of {truth}");
        }
        pairs.push([proved, truth]);
    }
    let [proved, truth] = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<usize>());
    let exact = pairs.iter().filter(|[proved, truth]| proved == truth).count();
    println!("{} layouts: {proved} trains proved of {truth}; the same on {exact}", pairs.len());
    assert!(pairs.len() >= 20 && proved * 100 >= truth * 80);
}
