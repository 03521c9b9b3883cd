//! Fits a link's stops onto the pieces of track that its junctions have left.

use super::links::Link;
use super::profile::{Piece, between, centimetres};
use crate::railway::{Direction, Extent, Stop};
use crate::{Notes, Place, Settings};

/// In centimetres: a platform that ends no further from a buffer stop than this is that terminus.
const OVERRUN: i64 = 5_000;

/// A piece of track, and the stops that it is the platform of.
pub(super) struct Part<'a> {
    pub piece: Piece,
    pub stops: Vec<&'a Stop>,
}

impl Part<'_> {
    /// Whether it is a platform whose length the source does not give.
    pub(super) fn is_guessed(&self) -> bool {
        !self.stops.is_empty() && self.stops.iter().all(|stop| matches!(stop.extent, Extent::At(_)))
    }
}

/// Where the platforms lie between two positions, those that touch as one.
fn platforms<'a>(
    link: &'a Link,
    [low, high]: [i64; 2],
    settings: &Settings,
    notes: &mut Notes,
) -> Vec<(i64, i64, Vec<&'a Stop>)> {
    let (length, is_one_way) = (centimetres(settings.platform_length), link.track.allowed != Direction::Both);
    let mut spans = Vec::new();
    for stop in &link.track.stops {
        let (from, to) = match stop.extent {
            Extent::Between(from, to) => (centimetres(from), centimetres(to)),
            Extent::At(at) if is_one_way => (centimetres(at) - length, centimetres(at)),
            Extent::At(at) => (centimetres(at) - length / 2, centimetres(at) + length / 2),
        };
        let (inner_from, inner_to, place) = (from.max(low), to.min(high), [Place::new(None, &stop.source)]);
        if inner_from >= inner_to {
            notes.remark(super::STOP_LEFT_OUT, place);
            continue;
        }
        if (inner_from, inner_to) != (from, to) && matches!(stop.extent, Extent::Between(..)) {
            notes.remark("a platform is cut back to the fouling point of a junction", place);
        }
        spans.push((inner_from, inner_to, stop));
    }
    spans.sort_by_key(|(from, ..)| *from);
    let mut platforms: Vec<(i64, i64, Vec<&Stop>)> = Vec::new();
    for (from, to, stop) in spans {
        match platforms.last_mut().filter(|last| last.1 >= from) {
            Some(last) => {
                last.1 = last.1.max(to);
                last.2.push(stop);
            }
            None => platforms.push((from, to, vec![stop])),
        }
    }
    platforms
}

/// A station has one limit and one gradient. It grows from the piece at its mark, or else from its
/// longest, until it is as long as wanted or would span a summit or a dip.
fn grow(pieces: &[Piece], is_one_way: bool, wanted: i64) -> (usize, usize, Piece) {
    let longest = (0..pieces.len()).max_by_key(|&index| pieces[index].to - pieces[index].from).unwrap_or(0);
    let seed = if is_one_way { pieces.len() - 1 } else { longest };
    let (mut first, mut last, mut station) = (seed, seed, pieces[seed]);
    while station.to - station.from < wanted {
        let neighbours = first.checked_sub(1).into_iter().chain((last + 1..pieces.len()).next());
        let mut options = neighbours.map(|index| (index, station.conditions.with(pieces[index].conditions)));
        let Some((index, conditions)) = options.find(|(_, conditions)| conditions.gradient().is_some()) else { break };
        (first, last) = (first.min(index), last.max(index));
        station = Piece { from: pieces[first].from, to: pieces[last].to, conditions };
    }
    (first, last, station)
}

/// The track between two positions of a link, in order.
pub(super) fn parts<'a>(
    link: &'a Link,
    profile: &[Piece],
    span: [i64; 2],
    settings: &Settings,
    notes: &mut Notes,
) -> Vec<Part<'a>> {
    let (mut parts, mut done) = (Vec::new(), span[0]);
    let plain = |from, to| {
        between(profile, from, to).filter(|piece| piece.from < piece.to).map(|piece| Part { piece, stops: Vec::new() })
    };
    let trains = settings.stock.iter().map(|train| train.length.unwrap_or(settings.train_length));
    let longest_train = centimetres(trains.reduce(f64::max).unwrap_or(settings.train_length));
    for (from, to, stops) in platforms(link, span, settings, notes) {
        let (pieces, place): (Vec<Piece>, _) =
            (between(profile, from, to).collect(), Place::new(None, &stops[0].source));
        let mut station = Part { piece: pieces[0], stops };
        let wanted = if station.is_guessed() { longest_train } else { to - from };
        let (first, last, piece) = grow(&pieces, link.track.allowed != Direction::Both, wanted);
        if first < last {
            notes.remark("a station has the lowest limit and the steepest gradient of its platform", [place.clone()]);
        }
        if !station.is_guessed() && piece.to - piece.from < wanted {
            notes.remark("a platform over a summit or a dip is cut back to one side of it", [place]);
        }
        parts.extend(plain(done, piece.from));
        (done, station.piece) = (piece.to, piece);
        parts.push(station);
    }
    parts.extend(plain(done, span[1]));
    parts
}

/// Lets a platform take in the last metres before a buffer stop, at the link's start or its end.
pub(super) fn reach_buffer_stops(parts: &mut Vec<Part>, is_closed: [bool; 2], notes: &mut Notes) {
    for is_start in [true, false].into_iter().filter(|&is_start| is_closed[usize::from(!is_start)]) {
        let is_platform = |part: &Part| !part.stops.is_empty();
        let nearest = if is_start { parts.iter().position(is_platform) } else { parts.iter().rposition(is_platform) };
        let Some(platform) = nearest else { return };
        let (first, last) = if is_start { (0, platform) } else { (platform, parts.len() - 1) };
        let own = parts[platform].piece;
        let conditions = parts[first..=last].iter().fold(own.conditions, |all, part| all.with(part.piece.conditions));
        let piece = Piece { from: parts[first].piece.from, to: parts[last].piece.to, conditions };
        if first < last && (piece.to - piece.from) - (own.to - own.from) <= OVERRUN && conditions.gradient().is_some() {
            let stops = std::mem::take(&mut parts[platform].stops);
            let message = "a platform that ends within 50 m of a buffer stop is a terminus that runs up to it";
            notes.remark(message, [Place::new(None, &stops[0].source)]);
            parts.splice(first..=last, [Part { piece, stops }]);
        }
    }
}
