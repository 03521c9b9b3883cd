//! A layout as the finite structure in which the kernel checks the model's facts.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Interpretation};
use trackproof_layout::{Flow, PortId, Protection};

use crate::trusted::fouls::vocabulary::*;
use crate::trusted::onboard;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;
use crate::{Contracts, GRAVITY, Network, StoppingRoom};

impl Tables {
    pub(super) fn trains(&mut self, network: &Network) {
        let (control, stock) = (network.layout().control(), network.layout().stock());
        self.numbers(buffer(), [control.buffer.clone()]);
        self.numbers(position_error(), [control.position_error.clone()]);
        self.numbers(speed_error(), [control.speed_error.clone()]);
        self.numbers(weakest(), stock.iter().map(|each| each.brake.clone()).min());
        self.sort(STOCK, stock.len());
        self.numbers(train_length(k()), stock.iter().map(|each| each.length.clone()));
        self.numbers(max_speed(k()), stock.iter().map(|each| each.max_speed.clone()));
        self.numbers(top_speed(k()), onboard::top_speeds(network));
        self.numbers(accel(k()), stock.iter().map(|each| each.accel.clone()));
        self.numbers(brake(k()), stock.iter().map(|each| each.brake.clone()));
        self.numbers(reaction(k()), stock.iter().map(|each| control.reaction(each)));
    }

    pub(super) fn segments(&mut self, network: &Network) {
        let segments = network.layout().segments();
        self.sort(SEGMENT, segments.len());
        self.flags(has_track(g()), segments.iter().map(|each| each.kind.has_track()));
        self.elements(some_lane(g()), (0..segments.len()).map(|index| network.lanes_of(index).next().unwrap_or(0)));
        self.flags(locked(g()), segments.iter().map(|each| each.protection == Protection::Lock));
    }

    pub(super) fn lanes(&mut self, network: &Network, contracts: &Contracts) {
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

        let bands = &contracts.bands;
        self.sort(BAND, bands.len());
        self.numbers(least(b()), bands.iter().map(|each| each.least.clone()));
        self.numbers(most(b()), bands.iter().map(|each| each.most.clone()));
        self.elements(
            band(l()),
            lanes().map(|each| bands.partition_point(|band| band.least <= each.down).saturating_sub(1)),
        );
    }

    pub(super) fn joints(&mut self, network: &Network) {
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

    /// The last entry is a spare, with no room, for the ports that are under no contract.
    fn entries(&mut self, network: &Network, contracts: &Contracts) -> Result<(), String> {
        let (layout, entries) = (network.layout(), network.entries().collect::<Vec<_>>());
        let (segments, width) = (layout.segments(), entries.len() + 1);
        let entry_named = index(entries.iter().map(|&(segment, _)| &segments[segment].id), "entry");
        let stock_named = index(layout.stock().iter().map(|each| &each.id), "stock");
        let segment_named = index(segments.iter().map(|each| &each.id), "segment");

        let pull_inside =
            |joint| network.onward(joint).map(|lane| network.lanes()[lane].down.clone()).min().unwrap_or_default();
        let thresholds: Vec<Rational> =
            entries.iter().map(|&(_, joint)| pull_inside(joint)).chain([Rational::ZERO]).collect();
        let mut falls = vec![Rational::ZERO; layout.stock().len() * width];
        for hint in &contracts.arrivals {
            falls[stock_named(&hint.stock)? * width + entry_named(&hint.entry)?] = hint.fall.clone();
        }
        let rooms = falls.iter().enumerate().map(|(row, fall)| {
            let speed =
                entries.get(row % width).map(|&(segment, _)| segments[segment].entry_speed.clone()).unwrap_or_default();
            StoppingRoom::new(
                &layout.stock()[row / width],
                &layout.control().cycle,
                &speed,
                &thresholds[row % width],
                fall,
            )
        });
        let rooms: Vec<StoppingRoom> = rooms.collect();

        let mut ports = vec![(entries.len(), Rational::ZERO); network.joints().len()];
        entries.iter().enumerate().for_each(|(entry, &(_, joint))| ports[joint].0 = entry);
        for hint in &contracts.approaches {
            let segment = segment_named(&hint.segment)?;
            let port = segments[segment].shapes().iter().position(|port| port.name == hint.port);
            let port = port.ok_or_else(|| format!("the segment {:?} has no port {:?}", hint.segment, hint.port))?;
            ports[network.leaving(PortId { segment, port })] = (entry_named(&hint.entry)?, hint.distance.clone());
        }

        self.sort(ENTRY, width);
        self.flags(open(n()), (0..width).map(|entry| entry < entries.len()));
        self.elements(gateway(n()), entries.iter().map(|&(_, joint)| joint).chain([0]));
        self.numbers(threshold(n()), thresholds);
        self.numbers(arrival(k(), n()), rooms.iter().map(|each| each.arrival.clone()));
        self.numbers(hurry(k(), n()), rooms.iter().map(|each| each.hurry.clone()));
        self.numbers(lead(k(), n()), rooms.iter().map(|each| each.lead.clone()));
        self.numbers(room(k(), n()), rooms.iter().map(|each| each.room.clone()));
        self.numbers(fall(k(), n()), falls);
        self.elements(origin(j()), ports.iter().map(|(entry, _)| *entry));
        self.numbers(distance(j()), ports.into_iter().map(|(_, distance)| distance));
        Ok(())
    }
}

fn index<'a>(ids: impl Iterator<Item = &'a String>, what: &'static str) -> impl Fn(&String) -> Result<usize, String> {
    let places: HashMap<&String, usize> = ids.zip(0..).collect();
    move |id| places.get(id).copied().ok_or_else(|| format!("the layout has no {what} {id:?}"))
}

/// The tables and tests of a layout. Fails if the contracts name something that it lacks.
pub fn interpret(network: &Network, contracts: &Contracts) -> Result<Interpretation, String> {
    let mut tables = Tables::default();
    tables.trains(network);
    tables.segments(network);
    tables.lanes(network, contracts);
    tables.joints(network);
    tables.entries(network, contracts)?;
    if network.layout().has_fouling_track() {
        tables.zones(network);
    }
    Ok(Interpretation { structure: tables.finish(), passes: onboard::passes(network) })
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
