//! The tables of a train's motion: those of moving block with no locks, and a contract for each event.

use std::collections::BTreeSet;

use trackproof_exact::Rational;

use super::super::vocabulary::*;
use super::legs::parts;
use super::spacing::Warning;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;
use crate::{Band, Contracts, Network, Onboard, Scheme, StoppingRoom};

/// A speed that a train is known to stay under at some place, and the slopes there.
#[derive(Clone, Debug, Default)]
pub(super) struct Contract {
    pub speed: Rational,
    pub threshold: Rational,
    pub fall: Rational,
}

impl Contract {
    pub(super) fn rooms(&self, scheme: &Scheme) -> Vec<StoppingRoom> {
        let (cycle, stock) = (&scheme.layout().control().cycle, scheme.layout().stock());
        stock.iter().map(|stock| StoppingRoom::new(stock, cycle, &self.speed, &self.threshold, &self.fall)).collect()
    }

    pub(super) fn longest_room(&self, scheme: &Scheme) -> Rational {
        self.rooms(scheme).into_iter().map(|it| it.room).max().unwrap_or_default()
    }
}

/// An entry's contract, and how far it is to each joint within its room. The facts judge both.
pub(super) fn of_entry(scheme: &Scheme, segment: usize, joint: usize) -> (Contract, Vec<(usize, Rational)>) {
    let (network, speed) = (scheme.network(), scheme.layout().segments()[segment].entry_speed.clone());
    let threshold = network.onward(joint).map(|lane| network.lanes()[lane].down.clone()).min().unwrap_or_default();
    let (mut contract, mut joints, mut seen) =
        (Contract { speed, threshold, ..Contract::default() }, vec![], BTreeSet::new());
    let mut pending = BTreeSet::from([(Rational::ZERO, joint)]);
    while let Some((distance, joint)) =
        pending.pop_first().filter(|it| joints.is_empty() || it.0 < contract.longest_room(scheme))
    {
        for lane in network.onward(joint).filter(|_| !seen.contains(&joint)).map(|lane| &network.lanes()[lane]) {
            contract.fall = contract.fall.max(lane.down.clone());
            pending.insert((&distance + &lane.length, lane.to));
        }
        joints.extend(seen.insert(joint).then_some((joint, distance)));
    }
    (contract, joints)
}

impl Tables {
    pub(super) fn track(&mut self, network: &Network, bands: &[Band]) {
        let (layout, parts) = (network.layout(), parts(network));
        let released = &layout.signalling().map(|it| it.release_speed.clone()).unwrap_or_default();
        self.trains(network);
        self.segments(network);
        self.lanes(network, &Contracts { bands: bands.to_vec(), ..Contracts::default() });
        self.joints(network);
        self.numbers(buffer(), [Rational::ZERO]);

        let fastest = layout.stock().iter().map(|stock| stock.max_speed.clone()).max().unwrap_or_default();
        self.cut(network, &parts, &fastest);
        let limits = || parts.iter().map(|part| part.limit.unwrap_or(&fastest).clone());
        self.numbers(slowest(), limits().chain(released.is_positive().then(|| released.clone())).min());
        self.numbers(release_speed(), [released.clone()]);
        // A train that knows its lane is always tested against some limit.
        let knows_its_lane = Onboard::new(layout).position_error >= layout.control().position_error;
        let highest = limits().max().filter(|_| knows_its_lane).unwrap_or(fastest.clone());
        self.numbers(top_speed(k()), layout.stock().iter().map(|stock| (&stock.max_speed).min(&highest).clone()));
        let steepest = network.lanes().iter().map(|lane| &lane.down).max().cloned().unwrap_or_default();
        self.numbers(softest(), layout.stock().iter().map(|stock| &stock.brake - &steepest).min());
        self.numbers(shortest(), layout.stock().iter().map(|stock| stock.length.clone()).min());
    }

    /// The entries come first, then a spare with no room, then `overruns`, then `warnings`.
    pub(super) fn contracts(&mut self, scheme: &Scheme, overruns: &[Contract], warnings: &[Warning]) {
        let (network, entries) = (scheme.network(), Vec::from_iter(scheme.network().entries()));
        let (mut ports, mut arrivals) = (vec![(entries.len(), Rational::ZERO); network.joints().len()], Vec::new());
        for (entry, &(segment, joint)) in entries.iter().enumerate() {
            let (contract, joints) = of_entry(scheme, segment, joint);
            joints.into_iter().for_each(|(joint, distance)| ports[joint] = (entry, distance));
            arrivals.push(contract);
        }
        for half in &parts(network)[network.lanes().len()..] {
            let (entry, distance) = ports[network.lanes()[half.lane].from].clone();
            ports.push((entry, distance + &half.length));
        }
        let warned = warnings.iter().map(Warning::contract);
        let all: Vec<Contract> =
            [&arrivals, &[Contract::default()][..], overruns].concat().into_iter().chain(warned).collect();
        let rooms: Vec<Vec<StoppingRoom>> = all.iter().map(|contract| contract.rooms(scheme)).collect();
        let by_stock = || (0..scheme.layout().stock().len()).flat_map(|stock| rooms.iter().map(move |it| &it[stock]));
        let warning = |index: usize| warnings.get(index.checked_sub(all.len() - warnings.len())?);
        self.sort(ENTRY, all.len());
        self.flags(open(n()), (0..all.len()).map(|index| index < entries.len()));
        self.elements(gateway(n()), (0..all.len()).map(|index| entries.get(index).map_or(0, |&(_, joint)| joint)));
        self.numbers(threshold(n()), all.iter().map(|it| it.threshold.clone()));
        self.numbers(arrival(k(), n()), by_stock().map(|it| it.arrival.clone()));
        self.numbers(hurry(k(), n()), by_stock().map(|it| it.hurry.clone()));
        self.numbers(lead(k(), n()), by_stock().map(|it| it.lead.clone()));
        self.numbers(room(k(), n()), by_stock().map(|it| it.room.clone()));
        self.numbers(fall(k(), n()), scheme.layout().stock().iter().flat_map(|_| all.iter().map(|it| it.fall.clone())));
        self.elements(origin(j()), ports.iter().map(|(entry, _)| *entry));
        self.numbers(distance(j()), ports.into_iter().map(|(_, distance)| distance));
        self.flags(warns(n()), (0..all.len()).map(|index| warning(index).is_some()));
        self.elements(warned_row(n()), (0..all.len()).map(|index| warning(index).map_or(0, |it| it.row)));
        self.numbers(
            warning_distance(n()),
            (0..all.len()).map(|index| warning(index).map(|it| it.distance.clone()).unwrap_or_default()),
        );
    }
}

impl Warning {
    pub(super) fn contract(&self) -> Contract {
        Contract { speed: self.speed.clone(), threshold: Rational::ZERO, fall: self.fall.clone() }
    }
}
