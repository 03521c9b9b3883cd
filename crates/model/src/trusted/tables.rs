//! A layout as the finite structure in which the kernel checks the model's facts.

pub(super) mod contracts;
mod frozen;

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Interpretation};
use trackproof_layout::{Flow, Layout, PortId, Protection, SpeedStep};

use crate::trusted::fouls::vocabulary::*;
use crate::trusted::slow_zones::SlowZones;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;
use crate::trusted::{onboard, passes};
use crate::{Arrivals, Band, Contracts, GRAVITY, Network};
use contracts::{Port, at_rest};
pub use frozen::interpret_frozen;

/// Each speed step of each type of train in turn, as the indices of the type and of the step. The rows of a gate's
/// obligations begin with a place in this list.
pub fn speed_steps(layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
    layout.stock().iter().enumerate().flat_map(|(index, stock)| (0..stock.steps.len()).map(move |step| (index, step)))
}

impl Tables {
    /// All that the trains and the track give, with no contracts.
    pub(super) fn of_track(network: &Network, bands: &[Band]) -> Self {
        let mut tables = Self::default();
        tables.trains(network);
        tables.steps(network.layout());
        tables.segments(network);
        tables.lanes(network, bands);
        tables.joints(network);
        tables
    }

    fn steps(&mut self, layout: &Layout) {
        let all = || speed_steps(layout).map(|(stock, step)| (&layout.stock()[stock], step));
        let own = |of: fn(&SpeedStep) -> &Rational| all().map(move |(stock, step)| of(&stock.steps[step]).clone());
        self.sort(STEP, all().count());
        self.elements(step_stock(gear()), speed_steps(layout).map(|(stock, _)| stock));
        self.numbers(step_from(gear()), own(|step| &step.from));
        self.numbers(step_to(gear()), own(|step| step.to.as_ref().unwrap_or(&step.from)));
        self.flags(topmost(gear()), all().map(|(stock, step)| stock.steps[step].to.is_none()));
        self.numbers(step_accel(gear()), own(|step| &step.accel));
        self.numbers(step_brake(gear()), own(|step| &step.brake));
        self.numbers(worst_accel(gear()), all().map(|(stock, step)| stock.worst_up_to(step).0.clone()));
        self.numbers(worst_brake(gear()), all().map(|(stock, step)| stock.worst_up_to(step).1.clone()));
    }

    pub(super) fn slow_zones(&mut self, network: &Network, bands: &[Band]) -> Option<SlowZones> {
        let zones = SlowZones::new(network, bands)?;
        self.flags(in_slow_zone(b()), zones.limits.iter().map(Option::is_some));
        self.numbers(zone_limit(b()), zones.limits.iter().map(|limit| limit.clone().unwrap_or_default()));
        Some(zones)
    }

    fn trains(&mut self, network: &Network) {
        let (control, stock) = (network.layout().control(), network.layout().stock());
        self.numbers(buffer(), [control.buffer.clone()]);
        self.numbers(position_error(), [control.odometry.fixed.clone()]);
        self.numbers(drift(), [control.odometry.share.clone()]);
        self.flags(drifts(), [control.has_growing_error()]);
        self.numbers(longest_run(), [control.longest_run.clone()]);
        self.numbers(speed_error(), [control.speed_error.clone()]);
        self.numbers(weakest(), stock.iter().map(|each| each.brake.clone()).min());
        self.sort(STOCK, stock.len());
        self.numbers(train_length(k()), stock.iter().map(|each| each.length.clone()));
        self.numbers(max_speed(k()), stock.iter().map(|each| each.max_speed.clone()));
        self.numbers(top_speed(k()), onboard::top_speeds(network));
        self.numbers(brake(k()), stock.iter().map(|each| each.brake.clone()));
        self.numbers(reaction(k()), stock.iter().map(|each| control.reaction(each)));
        self.numbers(cutoff(k()), stock.iter().map(|each| &control.cycle + &each.traction_cutoff));
    }

    fn segments(&mut self, network: &Network) {
        let segments = network.layout().segments();
        self.sort(SEGMENT, segments.len());
        self.flags(has_track(g()), segments.iter().map(|each| each.kind.has_track()));
        self.elements(some_lane(g()), (0..segments.len()).map(|index| network.lanes_of(index).next().unwrap_or(0)));
        self.flags(locked(g()), segments.iter().map(|each| each.protection == Protection::Lock));
    }

    fn lanes(&mut self, network: &Network, bands: &[Band]) {
        let lanes = || network.lanes().iter();
        let segments = || (0..lanes().len()).map(|lane| network.segment(lane));
        let fastest = network.layout().stock().iter().map(|each| each.max_speed.clone()).max().unwrap_or_default();
        let limits = || (0..lanes().len()).map(|lane| network.limit(lane).unwrap_or(&fastest).clone());
        self.sort(LANE, lanes().len());
        self.elements(site(l()), lanes().map(|each| each.segment));
        self.elements(from(l()), lanes().map(|each| each.from));
        self.elements(to(l()), lanes().map(|each| each.to));
        self.numbers(length(l()), lanes().map(|each| each.length.clone()));
        self.numbers(limit(l()), limits());
        self.numbers(slowest(), limits().min());
        self.numbers(slope(l()), segments().map(|each| each.gradient.abs() * &*GRAVITY));
        self.numbers(down(l()), lanes().map(|each| each.down.clone()));
        self.flags(platform(l()), segments().map(|each| each.kind.is_station()));
        self.flags(buffer_stop(l()), (0..lanes().len()).map(|lane| network.has_buffer_stop(lane)));
        self.flags(junction(l()), segments().map(|each| each.kind.is_junction()));
        self.numbers(signal(l()), lanes().map(|each| each.signal.clone().unwrap_or_default()));
        self.numbers(
            foul(l()),
            lanes().zip(segments()).map(|(each, site)| (&each.meet - &site.fouling).max(Rational::ZERO)),
        );
        self.numbers(meet(l()), lanes().map(|each| each.meet.clone()));

        self.sort(BAND, bands.len());
        self.numbers(least(b()), bands.iter().map(|each| each.least.clone()));
        self.numbers(most(b()), bands.iter().map(|each| each.most.clone()));
        self.elements(band(l()), lanes().map(|each| Band::index_of(bands, &each.down)));
    }

    fn joints(&mut self, network: &Network) {
        let (joints, segments) = (|| network.joints().iter(), network.layout().segments());
        let mut feeders = vec![None; joints().len()];
        network.lanes().iter().enumerate().for_each(|(index, lane)| feeders[lane.to] = Some(index));
        let leads_into_track = |port: PortId| {
            let joined = segments[port.segment].ports[port.port];
            joined.flow != Flow::In && segments[joined.peer.segment].kind.has_track()
        };
        self.sort(JOINT, joints().len());
        self.flags(leads_in(j()), joints().map(|each| each.port.is_some_and(leads_into_track)));
        self.elements(some_onward(j()), (0..joints().len()).map(|joint| network.onward(joint).next().unwrap_or(0)));
        self.flags(source(j()), feeders.iter().map(Option::is_none));
        self.elements(feeder(j()), feeders.iter().map(|lane| lane.unwrap_or(0)));
        self.elements(reverse(j()), joints().map(|each| each.reverse));
        self.flags(two_way(j()), joints().map(|each| each.heading.is_some()));
        self.numbers(heading(j()), joints().map(|each| each.heading.map_or(0, |heading| heading.up.into()).into()));

        // No sort may be empty, so one-way track points to a spare run.
        let runs = network.runs();
        self.sort(RUN, runs.len() + 1);
        self.elements(run(j()), joints().map(|each| each.heading.map_or(runs.len(), |heading| heading.run)));
        self.flags(protected(u()), runs.iter().map(|each| each.unprotected.is_empty()).chain([true]));
        self.flags(exclusive(u()), runs.iter().map(|each| each.exclusive).chain([false]));
    }

    /// The last zone is a spare with no lock to wait for, as no sort may be empty. It conflicts with none.
    fn zones(&mut self, network: &Network) {
        let (fouls, count) = (|| network.fouls().iter(), |index: usize| Rational::from(index as i64));
        self.sort(ZONE, fouls().len() + 1);
        self.elements(zone_lane(z()), fouls().map(|each| each.lane).chain([0]));
        self.numbers(zone_begins(z()), fouls().map(|each| each.begins.clone()).chain([Rational::ZERO]));
        self.numbers(zone_ends(z()), fouls().map(|each| each.ends.clone()).chain([Rational::ZERO]));
        self.numbers(zone_group(z()), fouls().map(|each| count(each.group)).chain([(-1).into()]));
        self.numbers(zone_side(z()), fouls().map(|each| count(each.side)).chain([Rational::ZERO]));
        self.flags(zone_locked(z()), fouls().map(|each| each.is_locked).chain([true]));
        self.flags(zone_signal(z()), fouls().map(|each| each.has_signal).chain([false]));
    }

    /// The last contract is a spare, with no room, for the ports that are under no other.
    fn entries(&mut self, network: &Network, contracts: &Contracts) -> Result<(), String> {
        let arrivals = |(segment, joint): (usize, usize)| {
            Arrivals::new(network, joint, &network.layout().segments()[segment].entry_speed).stops
        };
        let all = Vec::from_iter(network.entries().map(arrivals).chain([at_rest(network.layout())]));
        self.contracts(&all, &Vec::from_iter(network.entries().map(|(_, joint)| joint)));
        self.approaches(&all, &ports(network, contracts)?, network.lanes().iter().map(|lane| lane.from));
        Ok(())
    }
}

/// For each joint, what the contracts say of it.
fn ports(network: &Network, contracts: &Contracts) -> Result<Vec<Port>, String> {
    let (segments, entries) = (network.layout().segments(), Vec::from_iter(network.entries()));
    let entry_named = index(entries.iter().map(|&(segment, _)| &segments[segment].id), "entry");
    let segment_named = index(segments.iter().map(|each| &each.id), "segment");
    let mut ports = vec![(entries.len(), Rational::ZERO); network.joints().len()];
    entries.iter().enumerate().for_each(|(entry, &(_, joint))| ports[joint].0 = entry);
    for hint in &contracts.approaches {
        let segment = segment_named(&hint.segment)?;
        let port = segments[segment].shapes().iter().position(|port| port.name == hint.port);
        let port = port.ok_or_else(|| format!("the segment {:?} has no port {:?}", hint.segment, hint.port))?;
        ports[network.leaving(PortId { segment, port })] = (entry_named(&hint.entry)?, hint.distance.clone());
    }
    Ok(ports)
}

fn index<'a>(ids: impl Iterator<Item = &'a String>, what: &'static str) -> impl Fn(&String) -> Result<usize, String> {
    let places: HashMap<&String, usize> = ids.zip(0..).collect();
    move |id| places.get(id).copied().ok_or_else(|| format!("the layout has no {what} {id:?}"))
}

/// The tables and tests of a layout. Fails if the contracts name something that it lacks.
pub fn interpret(network: &Network, contracts: &Contracts) -> Result<Interpretation, String> {
    let mut tables = Tables::of_track(network, &contracts.bands);
    let slow_zones = tables.slow_zones(network, &contracts.bands);
    tables.entries(network, contracts)?;
    if network.layout().has_fouling_track() {
        tables.zones(network);
    }
    Ok(Interpretation { structure: tables.finish(), passes: passes::in_moving_block(network, slow_zones.as_ref()) })
}

/// What one row of a fact is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Subject {
    /// The segment concerned.
    pub segment: Option<usize>,
    /// The lane concerned.
    pub lane: Option<usize>,
    /// The type of train concerned.
    pub stock: Option<usize>,
}

/// Reads a row of a fact's variables as parts of the layout.
pub fn subject(network: &Network, fact: &Clause, row: &[usize]) -> Subject {
    let mut subject = Subject::default();
    for (variable, &element) in fact.body.variables().iter().zip(row) {
        match variable.sort() {
            STOCK => subject.stock = Some(element),
            STEP => subject.stock = speed_steps(network.layout()).nth(element).map(|(stock, _)| stock),
            SEGMENT => subject.segment = Some(element),
            LANE => {
                (subject.lane, subject.segment) = (Some(element), network.lanes().get(element).map(|lane| lane.segment))
            }
            JOINT => {
                subject.segment = network.joints().get(element).and_then(|joint| joint.port).map(|port| port.segment)
            }
            ZONE => {
                subject.lane = network.fouls().get(element).map(|foul| foul.lane);
                subject.segment = subject.lane.map(|lane| network.lanes()[lane].segment)
            }
            RUN => subject.segment = network.runs().get(element).and_then(|run| run.unprotected.first().copied()),
            ENTRY => subject.segment = network.entries().nth(element).map(|(segment, _)| segment),
            _ => {}
        }
    }
    subject
}
