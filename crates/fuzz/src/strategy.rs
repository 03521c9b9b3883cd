//! Scenarios that aim at the spots of a layout where a controller has least room for error.

use proptest::prelude::*;
use proptest::sample::select;
use trackproof_model::Network;

use crate::recipe::{Recipe, Spot};
use crate::scenario::tidy;
use crate::{Scenario, Step, World};

/// Whole thousandths shrink in few tries.
fn share() -> impl Strategy<Value = f64> + Clone {
    (0..=1000).prop_map(|thousandths| f64::from(thousandths) / 1e3)
}

fn mostly(usual: f64) -> impl Strategy<Value = f64> + Clone {
    prop_oneof![3 => Just(usual), 1 => share()]
}

fn steps(world: &World) -> impl Strategy<Value = Vec<Step>> + use<> {
    let error = |worst: f64| {
        let lean =
            prop_oneof![1 => Just(0.0), 9 => Just(1.0), 1 => Just(-1.0), 1 => share().prop_map(|x| 2.0 * x - 1.0)];
        lean.prop_map(move |lean| tidy(lean * worst))
    };
    let cycle = world.cycle;
    let wait = mostly(0.0).prop_map(move |haste| tidy(cycle * (1.0 - 0.95 * haste)));
    // It is worst to seem further back and slower, and for the tail ahead to seem further on.
    let step = (error(-world.position_error), error(-world.speed_error), error(world.position_error), wait).prop_map(
        |(position_error_m, speed_error_mps, tail_error_m, wait_s)| Step {
            position_error_m,
            speed_error_mps,
            tail_error_m,
            wait_s,
        },
    );
    prop_oneof![prop::collection::vec(step.clone(), 1), prop::collection::vec(step, 1..6)]
}

/// Each kind of spot is as likely as any other, so that one limit is not lost among a thousand plain lanes.
fn spots(network: &Network) -> impl Strategy<Value = (Spot, usize)> + use<> {
    let lanes = network.lanes();
    let limit = |lane| network.limit(lane).map_or(f64::INFINITY, |limit| limit.to_f64());
    let kinds: [(Spot, &dyn Fn(usize) -> bool); 8] = [
        (Spot::Leader, &|_| true),
        (Spot::Leader, &|lane| lanes[lane].down.is_positive()),
        (Spot::Foot, &|lane| network.feeders(lanes[lane].from).any(|before| lanes[before].down > lanes[lane].down)),
        (Spot::Mark, &|lane| lanes[lane].signal.is_some() || network.lock_signals(lane).next().is_some()),
        (Spot::Mark, &|lane| network.has_buffer_stop(lane)),
        (Spot::Mark, &|lane| network.segment(lane).kind.is_station()),
        (Spot::LimitBegins, &|lane| network.feeders(lanes[lane].from).any(|before| limit(before) > limit(lane))),
        (Spot::LimitEnds, &|lane| network.onward(lanes[lane].to).any(|next| limit(next) > limit(lane))),
    ];
    let kinds =
        kinds.map(|(spot, is_at)| (0..lanes.len()).filter(|&lane| is_at(lane)).map(|lane| (spot, lane)).collect());
    prop::strategy::Union::new(kinds.into_iter().filter(|spots: &Vec<_>| !spots.is_empty()).map(select))
}

/// Scenarios on a layout's own routes, with its own trains, all within the assumptions of the theorem.
pub fn scenarios<'a>(world: &'a World) -> impl Strategy<Value = Scenario> + 'a {
    let margin = prop_oneof![Just(0.0), Just(0.99), share()];
    let start = (0..world.units.len(), spots(&world.network), any::<u32>(), share(), share(), margin, mostly(1.0));
    let events = (mostly(0.0), share(), prop_oneof![Just(0.0), share()], mostly(1.0), steps(world));
    (start, events).prop_map(|(start, events)| {
        let (stock, spot, turns, along, approach, margin, speed) = start;
        let (promptness, leader_speed, leader_time, signal_time, steps) = events;
        let recipe = Recipe {
            stock,
            spot,
            turns,
            along,
            approach,
            margin,
            speed,
            promptness,
            leader_speed,
            leader_time,
            signal_time,
            steps,
        };
        recipe.scenario(world)
    })
}
