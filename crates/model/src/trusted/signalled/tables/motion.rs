//! The tables of a train's motion: those of moving block with no locks, and a contract for each event.

use trackproof_exact::Rational;

use super::super::vocabulary::*;
use super::legs::parts;
use super::spacing::Warning;
use crate::trusted::scheme::stops::Contract;
use crate::trusted::structure::Tables;
use crate::trusted::tables::contracts::at_rest;
use crate::trusted::vocabulary::*;
use crate::{Arrivals, Band, Network, Scheme};

pub(super) fn arrivals(network: &Network, (segment, joint): (usize, usize)) -> Arrivals {
    Arrivals::new(network, joint, &network.layout().segments()[segment].entry_speed)
}

impl Tables {
    pub(super) fn under_signals(network: &Network, bands: &[Band]) -> Self {
        let (layout, parts, mut tables) = (network.layout(), parts(network), Self::of_track(network, bands));
        let released = &layout.signalling().map(|it| it.release_speed.clone()).unwrap_or_default();
        tables.numbers(buffer(), [Rational::ZERO]);

        let fastest = layout.stock().iter().map(|stock| stock.max_speed.clone()).max().unwrap_or_default();
        tables.cut(network, &parts, &fastest);
        let limits = || parts.iter().map(|part| part.limit.unwrap_or(&fastest).clone());
        tables.numbers(slowest(), limits().chain(released.is_positive().then(|| released.clone())).min());
        tables.numbers(release_speed(), [released.clone()]);
        // A train that knows its lane is always tested against some limit.
        let highest = limits().max().filter(|_| layout.control().covers_position_error()).unwrap_or(fastest.clone());
        tables.numbers(top_speed(k()), layout.stock().iter().map(|stock| (&stock.max_speed).min(&highest).clone()));
        tables.numbers(shortest(), layout.stock().iter().map(|stock| stock.length.clone()).min());
        tables
    }

    /// The entries come first, then a spare with no room, then `overruns`, then `warnings`. The facts judge each
    /// entry's contract, and how far it is said to be to each joint within its room.
    pub(super) fn events(&mut self, scheme: &Scheme, overruns: &[&Contract], warnings: &[Warning]) {
        let (network, entries) = (scheme.network(), Vec::from_iter(scheme.network().entries()));
        let (mut ports, mut all) = (vec![(entries.len(), Rational::ZERO); network.joints().len()], Vec::new());
        for (index, &entry) in entries.iter().enumerate() {
            let Arrivals { stops, joints } = arrivals(network, entry);
            joints.into_iter().for_each(|(joint, distance)| ports[joint] = (index, distance));
            all.push(stops);
        }
        let parts = parts(network);
        for half in &parts[network.lanes().len()..] {
            let (entry, distance) = ports[network.lanes()[half.lane].from].clone();
            ports.push((entry, distance + &half.length));
        }
        all.push(at_rest(scheme.layout()));
        let contracts = overruns.iter().copied().chain(warnings.iter().map(|warning| &warning.contract));
        all.extend(contracts.map(|contract| scheme.pieces().stops(contract)));
        self.contracts(&all, &Vec::from_iter(entries.iter().map(|&(_, joint)| joint)));
        self.approaches(&all, &ports, parts.iter().map(|part| part.joints[0]));
        self.numbers(gentlest(k()), scheme.pieces().gentlest());

        let each = || (0..all.len()).map(|index| warnings.get(index.checked_sub(all.len() - warnings.len())?));
        self.flags(warns(n()), each().map(|warning| warning.is_some()));
        self.elements(warned_row(n()), each().map(|warning| warning.map_or(0, |it| it.row)));
        self.numbers(
            warning_distance(n()),
            each().map(|warning| warning.map(|it| it.distance.clone()).unwrap_or_default()),
        );
    }
}
