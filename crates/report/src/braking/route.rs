//! The routes along which curves are drawn.

use std::collections::BTreeSet;

use trackproof_model::Network;

/// One chart shows about this much track, in metres, and at most this many lanes and marks.
const SHEET_LENGTH: f64 = 7000.0;
const SHEET_LANES: usize = 24;
const SHEET_MARKS: usize = 5;
const MOST_SHEETS: usize = 6;
/// Lanes before and after a sheet, which bear on its curves but are not shown.
const CONTEXT: usize = 40;

/// A lane on a route, in metres from the beginning of the sheet.
pub(super) struct Stretch {
    pub lane: usize,
    pub start: f64,
    pub end: f64,
    pub down: f64,
    pub limit: Option<f64>,
    pub mark: Option<f64>,
    pub is_shown: bool,
}

fn before(network: &Network, lane: usize) -> Option<usize> {
    network.feeders(network.lanes()[lane].from).min_by_key(|&lane| !network.lanes()[lane].fed)
}

fn after(network: &Network, lane: usize, seen: &BTreeSet<usize>) -> Option<usize> {
    network.onward(network.lanes()[lane].to).min_by_key(|&lane| (!network.lanes()[lane].open, seen.contains(&lane)))
}

/// From a lane onwards, for as long as the track is new.
fn sheet(network: &Network, first: usize, seen: &mut BTreeSet<usize>) -> Vec<Stretch> {
    let length = |lane: usize| network.lanes()[lane].length.to_f64();
    let stretch = |lane: usize, start: f64, is_shown| Stretch {
        lane,
        start,
        end: start + length(lane),
        down: network.lanes()[lane].down.to_f64(),
        limit: network.limit(lane).map(|limit| limit.to_f64()),
        mark: network.mark(lane).map(|mark| start + mark.to_f64()),
        is_shown,
    };
    let (mut route, mut start) = (Vec::new(), 0.0);
    for lane in std::iter::successors(before(network, first), |&lane| before(network, lane)).take(CONTEXT) {
        start -= length(lane);
        route.insert(0, stretch(lane, start, false));
    }
    let (mut next, mut start, mut is_shown) = (Some(first), 0.0, true);
    for step in 0..SHEET_LANES + CONTEXT {
        let Some(lane) = next else { break };
        let marks = route.iter().filter(|each| each.is_shown && each.mark.is_some()).count();
        let has_room = step < SHEET_LANES && start < SHEET_LENGTH && marks < SHEET_MARKS;
        is_shown &= has_room && (step == 0 || !seen.contains(&lane));
        seen.extend(is_shown.then_some(lane));
        route.push(stretch(lane, start, is_shown));
        (next, start) = (after(network, lane, seen), start + length(lane));
    }
    route
}

/// From where trains set out, and on from there. The last takes in the steepest downhill, if no other has.
pub(super) fn sheets(network: &Network) -> Vec<Vec<Stretch>> {
    let (lanes, mut seen, mut sheets) = (network.lanes(), BTreeSet::new(), Vec::<Vec<Stretch>>::new());
    let service = network.layout().service().into_iter().flat_map(|service| network.lanes_of(service.from));
    let entries = network.entries().flat_map(|(_, joint)| network.onward(joint));
    let termini = (0..lanes.len()).filter(|&lane| lanes[lane].movement.from.is_none());
    let starts = service.filter(|&lane| !network.has_buffer_stop(lane)).chain(entries).chain(termini);
    let mut starts = starts.chain(0..lanes.len());
    while sheets.len() < MOST_SHEETS {
        let last = sheets.last().and_then(|route| route.iter().rfind(|stretch| stretch.is_shown));
        let onward = last.and_then(|last| after(network, last.lane, &seen)).filter(|lane| !seen.contains(lane));
        let is_new = |&lane: &usize| network.lanes_of(lanes[lane].segment).all(|lane| !seen.contains(&lane));
        let fresh = |lane: &usize| !seen.contains(lane) && (is_new(lane) || !network.segment(*lane).kind.is_junction());
        let Some(first) = onward.or_else(|| starts.find(fresh)) else { break };
        sheets.push(sheet(network, first, &mut seen));
    }
    let steepest = (0..lanes.len()).max_by_key(|&lane| (&lanes[lane].down, seen.contains(&lane)));
    sheets.extend(steepest.filter(|lane| !seen.contains(lane)).map(|lane| sheet(network, lane, &mut BTreeSet::new())));
    sheets
}
