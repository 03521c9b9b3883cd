//! The tables and tests of the frozen models of moving block, in which a train has one rate and no climb helps it.

use trackproof_exact::Rational;
use trackproof_kernel::Interpretation;

use super::{index, ports};
use crate::trusted::passes;
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::*;
use crate::{Contracts, Network, StoppingRoom};

impl Tables {
    /// The last entry is a spare, with no room, for the ports that are under no contract.
    fn entries_on_one_slope(&mut self, network: &Network, contracts: &Contracts) -> Result<(), String> {
        let (layout, entries) = (network.layout(), network.entries().collect::<Vec<_>>());
        let (segments, width) = (layout.segments(), entries.len() + 1);
        let entry_named = index(entries.iter().map(|&(segment, _)| &segments[segment].id), "entry");
        let stock_named = index(layout.stock().iter().map(|each| &each.id), "stock");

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
            let (stock, cycle) = (&layout.stock()[row / width], &layout.control().cycle);
            StoppingRoom::new(stock, cycle, &speed, &thresholds[row % width], fall)
        });
        let rooms: Vec<StoppingRoom> = rooms.collect();

        self.sort(ENTRY, width);
        self.flags(open(n()), (0..width).map(|entry| entry < entries.len()));
        self.elements(gateway(n()), entries.iter().map(|&(_, joint)| joint).chain([0]));
        self.numbers(threshold(n()), thresholds);
        self.numbers(arrival(k(), n()), rooms.iter().map(|each| each.arrival.clone()));
        self.numbers(hurry(k(), n()), rooms.iter().map(|each| each.hurry.clone()));
        self.numbers(lead(k(), n()), rooms.iter().map(|each| each.lead.clone()));
        self.numbers(room(k(), n()), rooms.iter().map(|each| each.room.clone()));
        self.numbers(fall(k(), n()), falls);
        self.ports(&ports(network, contracts)?);
        Ok(())
    }
}

/// As [`interpret`](crate::interpret), for `moving_block/1` and `moving_block/2`.
pub fn interpret_frozen(network: &Network, contracts: &Contracts) -> Result<Interpretation, String> {
    let mut tables = Tables::of_track(network, &contracts.bands);
    tables.numbers(accel(k()), network.layout().stock().iter().map(|each| each.accel.clone()));
    tables.entries_on_one_slope(network, contracts)?;
    Ok(Interpretation { structure: tables.finish(), passes: passes::in_frozen_model(network) })
}
