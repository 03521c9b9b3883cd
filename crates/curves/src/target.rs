//! The places that a curve can lead to.

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Refusal, Signal};
use trackproof_model::Network;

fn signals(layout: &Layout) -> impl Iterator<Item = &Signal> {
    layout.signalling().into_iter().flat_map(|signalling| &signalling.signals)
}

/// How far along a lane of its segment a signal stands, if it is for that lane's trains.
pub fn place_on(network: &Network, lane: usize, signal: &Signal) -> Option<Rational> {
    let (lane, at) = (&network.lanes()[lane], &signal.spot.at);
    let Some(leg) = signal.spot.leg else {
        let is_rising = lane.movement.from == Some(0);
        return (signal.rising == is_rising).then(|| if is_rising { at.clone() } else { &lane.length - at });
    };
    let (port, at) = if signal.rising { (lane.movement.to, at.clone()) } else { (lane.movement.from, -at) };
    (port == Some(leg)).then(|| &lane.meet + at)
}

/// A junction has a signal of its own only under moving block.
fn marks_of<'a>(network: &'a Network, segment: usize) -> impl Iterator<Item = (usize, Rational)> + 'a {
    let has_marks =
        move |&lane: &usize| network.layout().signalling().is_none() || !network.segment(lane).kind.is_junction();
    network.lanes_of(segment).filter(has_marks).filter_map(|lane| Some((lane, network.mark(lane)?.clone())))
}

/// The id of each station, terminus and signal.
pub fn targets(layout: &Layout) -> Vec<&str> {
    let network = Network::new(layout);
    let marked = layout.segments().iter().enumerate().filter(|(index, _)| marks_of(&network, *index).next().is_some());
    marked.map(|(_, segment)| &*segment.id).chain(signals(layout).map(|signal| &*signal.id)).collect()
}

/// Each lane on which trains come to a target, and how far along it that is.
pub(crate) fn marks(network: &Network, id: &str) -> Result<Vec<(usize, Rational)>, Refusal> {
    let layout = network.layout();
    let segment = layout.segments().iter().position(|segment| segment.id == id);
    let mut marks = Vec::from_iter(segment.into_iter().flat_map(|segment| marks_of(network, segment)));
    if let Some(signal) = signals(layout).find(|signal| signal.id == id).filter(|_| marks.is_empty()) {
        let lanes = network.lanes_of(signal.spot.segment);
        marks.extend(lanes.filter_map(|lane| Some((lane, place_on(network, lane, signal)?))));
    }
    if marks.is_empty() {
        let message = format!("no train stops at `{}`", id.replace(char::is_control, " "));
        let line = segment.map(|segment| layout.segments()[segment].line);
        return Err(Refusal::new(line, message, "name a station, a terminus or a signal"));
    }
    Ok(marks)
}
