//! What is known of a train that passes each gate: the test that it computes, and others of the same decision.

use std::collections::BTreeMap;

use trackproof_kernel::{Formula, Role, Symbol, Term};
use trackproof_layout::Layout;

use crate::trusted::onboard::has_way_out;
use crate::trusted::slow_zones::SlowZones;
use crate::trusted::vocabulary::*;
use crate::{Network, Onboard, TestValues};

pub(crate) type Passes = BTreeMap<String, Formula>;

/// What the on-board unit reckons with.
struct Unit<'a> {
    layout: &'a Layout,
    /// Whether it is that of a frozen model, which has no steps and no error that grows.
    is_frozen: bool,
}

impl Unit<'_> {
    fn allowance(&self, run: Term) -> Term {
        let assumed = self.layout.control().assumed_odometry();
        if assumed.grows() { run * assumed.share.clone() + assumed.fixed.clone() } else { assumed.fixed.clone().into() }
    }

    fn top_speed(&self) -> Term {
        top_speed(if self.is_frozen { k() } else { step_stock(gear()) })
    }

    fn values(&self, pull: Term, distance: Term, is_tail: bool) -> TestValues {
        if self.is_frozen {
            return TestValues::new(self.layout, pull, distance, is_tail);
        }
        let own = distance - self.allowance(unaided());
        let gap = if is_tail { own - self.allowance(other_unaided()) } else { own };
        let truth = [worst_accel(gear()), worst_brake(gear()), reaction(step_stock(gear()))];
        TestValues::of(self.layout, truth, pull, gap, is_tail)
    }
}

/// The least and the greatest downhill pull of the layout.
fn pulls(network: &Network) -> [Term; 2] {
    let pulls = || network.lanes().iter().map(|lane| &lane.down);
    [pulls().min(), pulls().max()].map(|pull| Term::from(pull.cloned().unwrap_or_default()))
}

/// Besides its own test, each gate may rest on others of the same decision.
fn own_tests(network: &Network, unit: &Unit, has_marks: bool, always_has_a_place: bool) -> Passes {
    let guard = |pull, distance, is_tail| {
        unit.values(pull, distance, is_tail).guard(&network.layout().control().guard.condition)
    };
    let [gentlest, steepest] = pulls(network);
    let at_mark = |pull, distance| if has_marks { guard(pull, distance, false) } else { Formula::FALSE };

    let [some_pull, some_distance] =
        ["some_pull", "some_distance"].map(|name| Symbol::new(name, &[], REAL, Role::Variable).apply([]));
    let some_place = gentlest.at_most(&some_pull)
        & some_pull.at_most(steepest)
        & (guard(some_pull.clone(), some_distance.clone(), true) | at_mark(some_pull, some_distance));
    let guard_held = if always_has_a_place { some_place } else { Formula::TRUE };
    let top_speed_held = unit.values(gentlest, x_read(), false).peak().at_most(unit.top_speed());

    let test = unit.values(pull(), x_read(), false);
    let believed_left = (x_read() + unit.allowance(unaided())).at_most(0);
    let gates = [
        ("behind_train", guard(pull(), x_read(), true) & top_speed_held.clone()),
        ("before_mark", at_mark(pull(), x_read()) & top_speed_held.clone()),
        ("under_top_speed", test.peak().at_most(unit.top_speed()) & guard_held.clone()),
        ("under_limit", (believed_left | test.peak().at_most(d())) & guard_held.clone()),
        ("before_limit", test.can_slow_to(d()) & top_speed_held & guard_held),
    ];
    gates.into_iter().map(|(name, passes)| (name.to_owned(), passes)).collect()
}

/// The step of a decision is the lowest that covers its worst case, so that reaches into the step.
fn reaches_step(network: &Network) -> Formula {
    let (control, [_, steepest]) = (network.layout().control(), pulls(network));
    let speed = v_read() + Onboard::new(network.layout()).speed_error.max(control.speed_error.clone());
    let reaches = |time: Term| step_from(gear()).below(&speed + (worst_accel(gear()) + &steepest) * time);
    let assumed = control.assumes.reaction.clone().map(|time| reaches(time.into()));
    assumed.into_iter().fold(reaches(reaction(step_stock(gear()))), |either, assumed| either | assumed)
}

fn with_surroundings(
    network: &Network,
    zones: Option<&SlowZones>,
    has_marks: bool,
    always_has_a_place: bool,
) -> Passes {
    let unit = Unit { layout: network.layout(), is_frozen: false };
    let mut passes = own_tests(network, &unit, has_marks, always_has_a_place);
    for (gate, known) in &mut passes {
        if network.layout().stock().iter().any(|stock| stock.steps.len() > 1) {
            *known = known.clone() & reaches_step(network);
        }
        if let Some(zones) = zones {
            let [gentlest, _] = pulls(network);
            let is_slow =
                in_slow_zone(b()).implies(unit.values(gentlest, x_read(), false).peak().at_most(zone_limit(b())));
            // A test for what is in force looks no further than the train runs before its brake acts.
            let is_far = if gate.starts_with("under") { Formula::FALSE } else { x_read().at_least(zones.far.clone()) };
            *known = known.clone() & (is_slow | is_far);
        }
    }
    passes
}

fn has_marks(network: &Network) -> bool {
    (0..network.lanes().len()).any(|lane| {
        network.segment(lane).kind.is_station()
            || network.has_buffer_stop(lane)
            || network.lanes()[lane].signal.is_some()
            || !network.fouls_on(lane).is_empty()
    })
}

/// Under moving block. Where no train can leave, each always has a place ahead, if only its own tail.
pub(crate) fn in_moving_block(network: &Network, zones: Option<&SlowZones>) -> Passes {
    with_surroundings(network, zones, has_marks(network), !has_way_out(network))
}

/// The same in the frozen models.
pub(crate) fn in_frozen_model(network: &Network) -> Passes {
    own_tests(network, &Unit { layout: network.layout(), is_frozen: true }, has_marks(network), !has_way_out(network))
}

/// Under signals, where the release speed is tested as any limit is.
pub(crate) fn under_signals(network: &Network, zones: Option<&SlowZones>) -> Passes {
    let mut passes = with_surroundings(network, zones, true, false);
    let twins = [("under_release", "under_limit"), ("before_release", "before_limit")];
    passes.extend(twins.map(|(release, limit)| (release.to_owned(), passes[limit].clone())));
    passes
}
