//! The worst that a train can do until its brake acts.

use super::ground::{Ground, Reach};
use super::ranges::over_rounded_up;
use super::{Acceleration, Break, Config, Continue, List, Machine, Reason, State, Step, Stretch, values};

values! {
    /// Bounds on its motion, and the rates from which they follow.
    struct Surge {
        /// The most that its speed is now, in mm/s.
        speed: N,
        /// The most that it accelerates with its traction on, and then with it off, in µm/s².
        driven: N,
        rolling: N,
        /// The most that its speed is once the traction is off, and once the brake acts.
        at_cutoff: N,
        top: N,
        /// The furthest that it gets by those times, in mm.
        cutoff_at: N,
        braking_at: N,
    }

    /// The steps that the train can have been in by some speed.
    struct Thrust {
        /// The first that it cannot.
        next: N,
        strongest: N,
    }

    /// Bounds that may still be too low, and what lies within the last ones.
    struct Estimate {
        surge: Surge<N>,
        thrust: Thrust<N>,
        powered: Reach<N>,
        unbraked: Reach<N>,
    }
}

/// Takes in the step of `speed`, and those above it that begin below `top`.
#[inline(always)]
fn extend<N: Machine>(
    steps: &impl List<N, Step<Acceleration<N>, N>>,
    thrust: Thrust<N>,
    speed: &N,
    top: &N,
) -> Result<Thrust<N>, Reason> {
    N::note("top", *top);
    N::repeat("thrust", thrust, |thrust| {
        let strongest = match steps.item(&thrust.next) {
            Some(step) if step.from.is_at_most(speed) => step.rate.0,
            Some(step) if !top.is_at_most(&step.from) => thrust.strongest.greater(&step.rate.0),
            _ => return Ok(Break(thrust)),
        };
        Ok(Continue(Thrust { next: thrust.next.plus(&N::constant(1)), strongest }))
    })
}

/// The speed after a time at some rate, and the way run in that time.
#[inline(always)]
fn run<N: Machine>(speed: &N, rate: &N, time: &N) -> (N, N) {
    let reached = speed.plus(&over_rounded_up(rate.times(time), 1_000_000));
    (reached, over_rounded_up(speed.plus(&reached).times(time), 2_000))
}

/// Each round takes in the steps and slopes that the last one reached, until that changes nothing.
#[inline(always)]
pub(super) fn surge<N: Machine>(
    config: &Config<N>,
    steps: &impl List<N, Step<Acceleration<N>, N>>,
    state: &State<N>,
    ground: &Ground<impl List<N, Stretch<N>>, N>,
) -> Result<Surge<N>, Reason> {
    let (zero, least) = (N::constant(0), N::constant(1));
    let speed = state.speed.0.plus(&config.speed_error.0);
    let (powered_for, coasting_for) = (config.traction.0.plus(&state.age.0), config.build_up.0);
    N::note("speed", speed);

    // No surge is less than a steady run, so to begin with that saves a round.
    let cutoff_at = speed.times(&powered_for).over(1_000);
    let braking_at = cutoff_at.plus(&speed.times(&coasting_for).over(1_000));
    let surge = Surge { speed, driven: zero, rolling: zero, at_cutoff: speed, top: speed, cutoff_at, braking_at };
    let thrust = Thrust { next: zero, strongest: zero };
    let start = Estimate { surge, thrust, powered: ground.untouched(), unbraked: ground.untouched() };
    let found = N::repeat("estimate", start, |last| {
        let thrust = extend(steps, last.thrust, &speed, &last.surge.top)?;
        let powered = ground.extend(last.powered, &last.surge.cutoff_at)?;
        let unbraked = ground.extend(last.unbraked, &last.surge.braking_at)?;
        let driven = thrust.strongest.plus(&ground.pull(&powered.steepest)).greater(&least);
        let rolling = ground.pull(&unbraked.steepest).greater(&least);
        if N::holds(driven.at_most(&last.surge.driven) & rolling.at_most(&last.surge.rolling)) {
            return Ok(Break(last));
        }
        let (at_cutoff, cutoff_at) = run(&speed, &driven, &powered_for);
        let (top, coasted) = run(&at_cutoff, &rolling, &coasting_for);
        let surge = Surge { speed, driven, rolling, at_cutoff, top, cutoff_at, braking_at: cutoff_at.plus(&coasted) };
        Ok(Continue(Estimate { surge, thrust, powered, unbraked }))
    })?;
    N::note("surge", found.surge);
    Ok(found.surge)
}
