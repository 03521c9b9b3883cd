//! The routes along which curves are drawn.

use std::collections::{BTreeSet, HashMap};

use trackproof_curves::place_on;
use trackproof_exact::Rational;
use trackproof_layout::Signal;
use trackproof_model::Network;

/// One chart shows about this much track, in metres, and at most this many lanes and marks.
const SHEET_LENGTH: f64 = 7000.0;
const SHEET_LANES: usize = 24;
const SHEET_MARKS: usize = 5;
const MOST_SHEETS: usize = 6;
/// Lanes before and after a sheet, which bear on its curves but are not shown.
const CONTEXT: usize = 40;
/// Of those before, on and after a sheet. One lane may have thousands of signals.
const MOST_STRETCHES: usize = 100;

/// A lane on a route, or part of one, in metres from the beginning of the sheet.
pub(super) struct Stretch {
    pub lane: usize,
    pub start: f64,
    pub end: f64,
    /// Whether its lane begins with it.
    pub is_first: bool,
    pub limit: Option<Rational>,
    pub mark: Option<f64>,
    /// The id of the layout's own signal, if that is the mark.
    pub signal: Option<String>,
    pub is_shown: bool,
}

/// The layout's own signals, by segment.
type Signals<'a> = HashMap<usize, Vec<&'a Signal>>;

/// A lane, cut at each of the layout's own signals, and at the meeting point if its legs have limits of their own.
fn stretches(network: &Network, signals: &Signals, index: usize, start: f64, is_shown: bool) -> Vec<Stretch> {
    let (lane, segment) = (&network.lanes()[index], network.segment(index));
    let (length, meet) = (lane.length.to_f64(), lane.meet.to_f64());
    let own = signals.get(&lane.segment).into_iter().flatten();
    let mut cuts =
        Vec::from_iter(own.filter_map(|it| Some((place_on(network, index, it)?.to_f64(), Some(it.id.clone())))));
    cuts.extend((segment.has_limits_by_leg() && 0.0 < meet && meet < length).then_some((meet, None)));
    let is_moving_block = network.layout().signalling().is_none();
    cuts.sort_by(|one, other| one.0.total_cmp(&other.0));
    let is_marked = !segment.kind.is_junction() || is_moving_block;
    let mark = network.mark(index).filter(|_| is_marked).map(|mark| mark.to_f64());
    let cuts = cuts.into_iter().map(|(at, signal)| (at, signal.is_some().then_some(at), signal));
    let (mut from, mut is_first) = (0.0, true);
    let stretch = |(to, mark, signal): (f64, Option<f64>, _)| {
        let port = if meet > 0.0 && to <= meet { lane.movement.from } else { lane.movement.to };
        let of_leg = segment.limit_on(port.filter(|&port| segment.shapes()[port].leg));
        Stretch {
            lane: index,
            start: start + std::mem::replace(&mut from, to),
            end: start + to,
            is_first: std::mem::take(&mut is_first),
            limit: if is_moving_block { network.limit(index) } else { of_leg }.cloned(),
            mark: mark.map(|mark| start + mark),
            signal,
            is_shown,
        }
    };
    cuts.chain([(length, mark, None)]).map(stretch).collect()
}

fn before(network: &Network, lane: usize) -> Option<usize> {
    network.feeders(network.lanes()[lane].from).min_by_key(|&lane| !network.lanes()[lane].fed)
}

fn after(network: &Network, lane: usize, seen: &BTreeSet<usize>) -> Option<usize> {
    network.onward(network.lanes()[lane].to).min_by_key(|&lane| (!network.lanes()[lane].open, seen.contains(&lane)))
}

/// From a lane onwards, for as long as the track is new.
fn sheet(network: &Network, signals: &Signals, first: usize, seen: &mut BTreeSet<usize>) -> Vec<Stretch> {
    let length = |lane: usize| network.lanes()[lane].length.to_f64();
    let (mut route, mut start) = (Vec::<Stretch>::new(), 0.0);
    for lane in std::iter::successors(before(network, first), |&lane| before(network, lane)).take(CONTEXT) {
        start -= length(lane);
        route.splice(..0, stretches(network, signals, lane, start, false));
    }
    let (mut next, mut start, mut is_shown) = (Some(first), 0.0, true);
    for step in 0..SHEET_LANES + CONTEXT {
        let Some(lane) = next else { break };
        let marks = route.iter().filter(|each| each.is_shown && each.mark.is_some()).count();
        let has_room = step < SHEET_LANES && start < SHEET_LENGTH && marks < SHEET_MARKS;
        is_shown &= has_room && (step == 0 || !seen.contains(&lane));
        seen.extend(is_shown.then_some(lane));
        route.extend(stretches(network, signals, lane, start, is_shown));
        (next, start) = (after(network, lane, seen), start + length(lane));
    }
    let first_shown = route.partition_point(|each| !each.is_shown && each.start < 0.0);
    route.truncate(first_shown + 2 * MOST_STRETCHES);
    route.iter_mut().skip(first_shown + MOST_STRETCHES).for_each(|each| each.is_shown = false);
    // The first lane that is kept has its slope from its own beginning.
    let kept = first_shown.saturating_sub(MOST_STRETCHES);
    let first = route[..=kept].iter().rposition(|each| each.is_first).unwrap_or(0);
    route.drain((first + 1).min(kept)..kept);
    route.split_off(first)
}

/// From where trains set out, and on from there. The last takes in the steepest downhill, if no other has.
pub(super) fn sheets(network: &Network) -> Vec<Vec<Stretch>> {
    let (lanes, mut seen, mut sheets) = (network.lanes(), BTreeSet::new(), Vec::<Vec<Stretch>>::new());
    let mut signals = Signals::new();
    for signal in network.layout().signalling().iter().flat_map(|signalling| &signalling.signals) {
        signals.entry(signal.spot.segment).or_default().push(signal);
    }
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
        sheets.push(sheet(network, &signals, first, &mut seen));
    }
    let steepest = (0..lanes.len()).max_by_key(|&lane| (&lanes[lane].down, seen.contains(&lane)));
    sheets.extend(
        steepest.filter(|lane| !seen.contains(lane)).map(|lane| sheet(network, &signals, lane, &mut BTreeSet::new())),
    );
    sheets
}
