//! A train that arrives at an entry too fast for what lies beyond.

use trackproof_check::Event;
use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

use super::driver::Driver;
use super::{Cause, Lead};
use crate::contracts::approach;
use crate::stage::Stage;

/// From the entry that leads to `lane` with no junction between.
pub(super) fn too_fast(network: &Network, lane: usize, stock: &Stock) -> Option<Lead> {
    let upstream = std::iter::successors(Some(lane), |&lane| network.feeders(network.lanes()[lane].from).next());
    let first = upstream.take(network.lanes().len()).last()?;
    let joint = network.lanes()[first].from;
    let segment = network.joints()[joint].port?.segment;
    let limit = (&network.layout().segments()[segment].entry_speed).min(&stock.max_speed);
    let reaction = network.layout().control().reaction(stock);
    let in_reach = approach(network, joint).take_while(|(_, distance)| *distance < limit * &reaction);
    let accel = &stock.accel + in_reach.map(|(lane, _)| network.lanes()[lane].down.clone()).max().unwrap_or_default();
    let plan = Stage::new(network, first, stock, &Rational::ZERO, &Rational::ZERO).arrival(stock);
    [reaction.min(limit / &accel), Rational::ZERO].into_iter().find_map(|permit| {
        let enter = Event::Enter { train: 0, speed: limit - &accel * &permit, permit };
        Driver::start(network, vec![plan.clone()])?.then(enter)?.run_out(None, Cause::Entry { joint, segment })
    })
}
