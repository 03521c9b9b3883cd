//! A train that arrives at an entry too fast for what lies beyond.

use trackproof_check::Event;
use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

use super::driver::{Driver, Grain};
use super::{Cause, Lead};
use crate::stage::Stage;
use crate::worst::arrivals;

/// From the entry that leads to `lane` with no junction between.
pub(super) fn too_fast(network: &Network, lane: usize, stock: &Stock) -> Option<Lead> {
    let upstream = std::iter::successors(Some(lane), |&lane| network.feeders(network.lanes()[lane].from).next());
    let first = upstream.take(network.lanes().len()).last()?;
    let (layout, joint) = (network.layout(), network.lanes()[first].from);
    let segment = network.joints()[joint].port?.segment;
    let plan = Stage::new(network, first, stock, &Rational::ZERO, &Rational::ZERO).arrival(stock);
    let start = Driver::start(network, vec![plan])?;
    let enter = |[speed, permit]: [Rational; 2]| start.clone().then(Event::Enter { train: 0, speed, permit });
    let motions = arrivals(layout.control(), stock, &layout.segments()[segment].entry_speed, |it| enter(it).is_some());
    motions.into_iter().find_map(|motion| enter(motion)?.run_out(None, Cause::Entry { joint, segment }, Grain::Fine))
}
