//! Where a position error that grows is furthest beyond what the on-board unit takes off.

use std::cmp::Reverse;

use trackproof_check::History;
use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock};
use trackproof_model::Network;

/// Whether it depends on the place if a unit takes off too little.
pub(crate) fn depends_on_run(control: &Control) -> bool {
    control.has_growing_error() && !control.covers_position_error()
}

/// The true error after a run, less the assumed one.
pub(crate) fn shortfall(control: &Control, run: &Rational) -> Rational {
    control.odometry.after(run) - control.assumed_odometry().after(run)
}

/// Lanes and places for a front, with the greatest shortfall first: just before each balise, at it, just beyond each
/// entry, and at the end of each lane. There are none unless [`depends_on_run`].
pub(crate) fn worst_places(network: &Network, stock: &Stock) -> Vec<(usize, Rational)> {
    let (control, hair) = (network.layout().control(), Rational::new(1, 1_000));
    let (mut history, mut found) = (History::new(network, stock), Vec::new());
    for (lane, track) in network.lanes().iter().enumerate().filter(|_| depends_on_run(control)) {
        let near_balises = network.balises(lane).into_iter().flat_map(|balise| [&balise - &hair, balise]);
        let is_first = network.feeders(track.from).next().is_none();
        let places = near_balises.chain([&track.length - &hair]).chain(is_first.then(|| hair.clone()));
        for place in places.filter(|place| !place.is_negative()) {
            found.push((Reverse(shortfall(control, &history.run_at(lane, &place))), lane, place));
        }
    }
    found.sort_unstable();
    found
        .into_iter()
        .filter(|(shortfall, ..)| shortfall.0.is_positive())
        .map(|(_, lane, place)| (lane, place))
        .collect()
}
