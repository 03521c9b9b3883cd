//! Track that is safe but cannot work.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

use super::warning::Warning;
use crate::words::metres;

/// Of each kind; the last says how many more there are.
const MAX_WARNINGS: usize = 25;

/// Segments, each with what is wrong with it.
type Remarks = Vec<(usize, String)>;

fn short_platforms(network: &Network, longest: &Stock) -> Remarks {
    let platforms = network.layout().segments().iter().enumerate().filter(|(_, segment)| segment.has_platform());
    let short = platforms.filter(|(_, segment)| segment.length < longest.length);
    let remark = |id, length| {
        format!(
            "the platform of {id} is {} long, shorter than {} at {}",
            metres(length),
            longest.id,
            metres(&longest.length)
        )
    };
    short.map(|(index, segment)| (index, remark(&segment.id, &segment.length))).collect()
}

/// From a joint along plain track: the first plain lane, the length up to the next signal or the
/// end, and the junction's lane there.
fn clear_track(network: &Network, mut joint: usize) -> (Option<usize>, Rational, Option<usize>) {
    let (mut first, mut length) = (None, Rational::ZERO);
    while let Some(lane) = network.onward(joint).next() {
        let track = &network.lanes()[lane];
        if let Some(signal) = &track.signal {
            return (first, length + signal, Some(lane));
        }
        (first, length, joint) = (first.or(Some(lane)), length + &track.length, track.to);
    }
    (first, length, None)
}

/// A loop is two tracks between the legs of the same two junctions.
fn short_loops(network: &Network, longest: &Stock) -> Remarks {
    let (lanes, segments) = (network.lanes(), network.layout().segments());
    let mut tracks = BTreeMap::<[usize; 2], BTreeMap<Option<usize>, (usize, Rational)>>::new();
    for lane in lanes.iter().filter(|lane| lane.signal.is_some() && lane.meet < lane.length) {
        let (first, room, Some(next)) = clear_track(network, lane.to) else { continue };
        let far = &lanes[next];
        let runs_on = |junction: usize| (&segments[junction].fouling - &segments[junction].length).max(Rational::ZERO);
        let room = (room - runs_on(lane.segment) - runs_on(far.segment)).max(Rational::ZERO);
        let (ends, leg) = if lane.segment < far.segment {
            ([lane.segment, far.segment], lane.movement.to)
        } else {
            ([far.segment, lane.segment], far.movement.from)
        };
        if far.meet.is_positive() && far.segment != lane.segment {
            tracks
                .entry(ends)
                .or_default()
                .insert(leg, (first.map_or(lane.segment, |first| lanes[first].segment), room));
        }
    }
    let needed = &longest.length + &network.layout().control().buffer;
    let sides = tracks.into_values().filter(|sides| sides.len() > 1).flat_map(BTreeMap::into_values);
    let remark = |segment: usize, room: &Rational| {
        let sizes = format!(
            "{} clear of its junctions, shorter than the {} that {} takes up with its buffer",
            metres(room),
            metres(&needed),
            longest.id
        );
        format!(
            "the passing loop at {} is {sizes}, so the tail keeps the points and no train can pass",
            segments[segment].id
        )
    };
    sides.filter(|(_, room)| *room < needed).map(|(segment, room)| (segment, remark(segment, &room))).collect()
}

/// The lanes that a train may take after this one.
fn successors<'a>(network: &'a Network, lane: usize) -> impl Iterator<Item = usize> + 'a {
    let siblings = network.has_buffer_stop(lane).then(|| network.lanes_of(network.lanes()[lane].segment));
    let reversed = siblings.into_iter().flatten().filter(move |&other| other != lane);
    network.onward(network.lanes()[lane].to).chain(reversed)
}

/// The lanes that trains can come to: from an entry if there is any, else by going round.
fn reachable(network: &Network) -> Vec<bool> {
    let all = || 0..network.lanes().len();
    let mut pending: Vec<usize> = network.entries().flat_map(|(_, joint)| network.onward(joint)).collect();
    if pending.is_empty() {
        let mut ways_in = vec![0_usize; all().len()];
        all().flat_map(|lane| successors(network, lane)).for_each(|next| ways_in[next] += 1);
        pending.extend(all().filter(|&lane| ways_in[lane] == 0));
        while let Some(lane) = pending.pop() {
            for next in successors(network, lane) {
                ways_in[next] -= 1;
                pending.extend((ways_in[next] == 0).then_some(next));
            }
        }
        return ways_in.into_iter().map(|ways| ways > 0).collect();
    }
    let mut reached = vec![false; all().len()];
    while let Some(lane) = pending.pop() {
        if !std::mem::replace(&mut reached[lane], true) {
            pending.extend(successors(network, lane));
        }
    }
    reached
}

fn unreachable(network: &Network) -> Remarks {
    let reached = reachable(network);
    let is_cut_off = |index| !network.lanes_of(index).is_empty() && !network.lanes_of(index).any(|lane| reached[lane]);
    let segments = network.layout().segments().iter().enumerate().filter(|(index, _)| is_cut_off(*index));
    segments
        .map(|(index, segment)| {
            (index, format!("{} is unreachable: no train can reach it unless it starts there", segment.id))
        })
        .collect()
}

fn entries_with_no_way_out(network: &Network) -> Remarks {
    let lanes = network.lanes();
    let mut escapes = vec![false; lanes.len()];
    let mut pending: Vec<usize> = (0..lanes.len()).filter(|&lane| network.leads_out(lane)).collect();
    while let Some(lane) = pending.pop() {
        if !std::mem::replace(&mut escapes[lane], true) {
            // A terminus has two lanes.
            let arriving =
                network.lanes_of(lanes[lane].segment).take(2).filter(|&other| network.has_buffer_stop(other));
            pending.extend(network.feeders(lanes[lane].from).chain(arriving));
        }
    }
    let is_trap = |joint| network.onward(joint).next().is_some() && !network.onward(joint).any(|lane| escapes[lane]);
    let remark = |segment: usize| {
        format!(
            "{} leads to a dead end: no train that comes in there can ever leave",
            network.layout().segments()[segment].id
        )
    };
    network.entries().filter(|&(_, joint)| is_trap(joint)).map(|(segment, _)| (segment, remark(segment))).collect()
}

/// Warnings about the track.
pub(super) fn of_track(network: &Network) -> Vec<Warning> {
    let Some(longest) = network.layout().stock().iter().max_by_key(|stock| &stock.length) else { return Vec::new() };
    let by_length = [short_platforms, short_loops].map(|check| check(network, longest));
    let by_track = [unreachable, entries_with_no_way_out].map(|check| check(network));
    told(network, by_length.into_iter().chain(by_track))
}

/// Those of them that do not depend on where trains wait and reverse.
pub(super) fn of_platforms(network: &Network) -> Vec<Warning> {
    let Some(longest) = network.layout().stock().iter().max_by_key(|stock| &stock.length) else { return Vec::new() };
    told(network, [short_platforms(network, longest)])
}

fn told(network: &Network, kinds: impl IntoIterator<Item = Remarks>) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for remarks in kinds {
        let more = remarks.len().saturating_sub(MAX_WARNINGS);
        let shown = remarks.into_iter().take(MAX_WARNINGS);
        warnings
            .extend(shown.map(|(index, message)| Warning::of_segment(&network.layout().segments()[index], message)));
        warnings.extend((more > 0).then(|| Warning::of_line(None, format!("and {more} more like the last"))));
    }
    warnings
}
