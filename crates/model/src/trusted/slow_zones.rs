//! Slopes that lie deep in a slow zone, where a flat test need not be safe at full speed.
//!
//! A test allows for a slope only if that lies between the train's tail and the place that it tests, give or take the
//! doubt about where those are. So either the slope is near, and the train has passed the speed test for a lane near it,
//! or the place is far enough for any stop.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;

use crate::{Band, Network};

/// What is known of a train whose test allows for a slope of each band.
pub(crate) struct SlowZones {
    /// For each band, a limit that the train has been tested against, unless the place is far.
    pub limits: Vec<Option<Rational>>,
    /// A place that is far is measured at no less than this.
    pub far: Rational,
}

/// The highest limit within a distance of some lanes, going one way; `None` unless all there is under `fastest`.
fn highest_limit(
    network: &Network,
    lanes: &[usize],
    within: &Rational,
    is_onward: bool,
    fastest: &Rational,
) -> Option<Rational> {
    let mut pending = BTreeSet::from_iter(lanes.iter().map(|&lane| (-&network.lanes()[lane].length, lane)));
    let (mut seen, mut highest) = (HashSet::new(), Rational::ZERO);
    while let Some((distance, index)) = pending.pop_first() {
        let lane = &network.lanes()[index];
        if !seen.insert(index) {
            continue;
        }
        for port in [lane.movement.from, lane.movement.to] {
            let is_leg = |port: &usize| network.segment(index).shapes()[*port].leg;
            if !network.segment(index).has_limits_by_leg() || port.as_ref().is_some_and(is_leg) {
                highest = highest.max(network.segment(index).limit_on(port).filter(|limit| *limit < fastest)?.clone());
            }
        }
        let distance = distance + &lane.length;
        if distance <= *within {
            let next =
                if is_onward { Vec::from_iter(network.onward(lane.to)) } else { network.feeders(lane.from).collect() };
            let is_buffer_stop = if is_onward { lane.movement.to } else { lane.movement.from }.is_none();
            if next.is_empty() && !is_buffer_stop {
                return None;
            }
            pending.extend(next.into_iter().map(|lane| (distance.clone(), lane)));
        }
    }
    Some(highest)
}

impl SlowZones {
    /// `None` if nothing is to be gained, or if a train may not know which lane it is on.
    pub(crate) fn new(network: &Network, bands: &[Band]) -> Option<Self> {
        let (layout, control) = (network.layout(), network.layout().control());
        let has_own_test =
            control.guard.line.is_some() || control.assumes.accel.is_some() || control.assumes.brake.is_some();
        if !has_own_test || !control.covers_position_error() {
            return None;
        }
        let steepest = network.lanes().iter().map(|lane| &lane.down).max()?;
        let doubt = control.assumed_odometry().after(&control.longest_run) * 2;
        let stops = layout.stock().iter().map(|stock| {
            let time = control.assumed_reaction(stock).max(control.reaction(stock));
            let speed = &stock.max_speed + (&control.speed_error + control.assumed_speed_error()) * 2;
            let peak = speed + (&stock.accel + steepest) * &time;
            Some(&peak * time + peak.pow(2) / Some(&stock.brake - steepest).filter(Rational::is_positive)? / 2)
        });
        let far = stops.collect::<Option<Vec<_>>>()?.into_iter().max()?.round_up(0) + &control.buffer + &doubt;
        let behind = &far + &control.buffer + &doubt * 3;
        let onward = layout.stock().iter().map(|stock| &stock.length).max()? + &doubt;
        let fastest = layout.stock().iter().map(|stock| &stock.max_speed).max()?;

        let mut members = vec![Vec::new(); bands.len()];
        for (index, lane) in network.lanes().iter().enumerate() {
            members.get_mut(Band::index_of(bands, &lane.down))?.push(index);
        }
        let limit = |lanes: &Vec<usize>| {
            let before = highest_limit(network, lanes, &behind, false, fastest)?;
            Some(before.max(highest_limit(network, lanes, &onward, true, fastest)?))
        };
        let limits = Vec::from_iter(members.iter().map(limit));
        limits.iter().any(Option::is_some).then_some(Self { limits, far })
    }
}
