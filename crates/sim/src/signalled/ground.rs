//! The scheme's track and table, in floats and with the indices that a run needs.

use std::collections::HashMap;
use std::ops::Index;

use trackproof_layout::{Kind, Lie, Post, Segment};
use trackproof_model::{Piece, Row, Scheme};

use super::overrun::free_to_overrun;
use crate::TOLERANCE;
use crate::track::Track;

/// What stands at the far end of a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Open,
    Signal(usize),
    /// Track that leads nowhere counts as one.
    BufferStop,
    /// The entry or exit by which trains leave.
    Edge(usize),
}

/// Part of a piece on which a train obstructs those on another `side` of the same `group`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fouling {
    pub from: f64,
    pub to: f64,
    pub group: usize,
    pub side: usize,
}

/// A piece. Distances are from where trains come onto it.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    pub segment: usize,
    pub section: usize,
    pub length: f64,
    pub pull: f64,
    pub limit: Option<f64>,
    pub lie: Option<Lie>,
    pub end: End,
    /// Whether a station's stop mark is at its end.
    pub ends_platform: bool,
    /// The same track the other way, if it has a length and trains run both ways.
    pub opposite: Option<usize>,
    /// In the order in which they begin.
    pub foulings: Vec<Fouling>,
    /// A lane of the network that runs over it, and where on that it begins.
    pub on_lane: (usize, f64),
    /// In rising order.
    pub balises: Vec<f64>,
}

pub(super) struct Ground<'a> {
    pub track: &'a Track<'a>,
    pub scheme: &'a Scheme<'a>,
    pub rows: &'a [Row],
    /// For each row, the pieces over which its points lead.
    pub ways: Vec<Vec<usize>>,
    /// For each row, the section at what it names as its exit.
    pub exit_sections: Vec<Option<usize>>,
    /// For each signal; 0 if no train may pass it at danger.
    pub release_speeds: Vec<f64>,
    /// For each signal, whether a train may pass it at danger and need heed no signal beyond.
    pub is_free_to_overrun: Vec<bool>,
    stretches: Vec<Stretch>,
    rows_by_gate: Vec<Vec<usize>>,
}

impl Index<usize> for Ground<'_> {
    type Output = Stretch;
    fn index(&self, piece: usize) -> &Stretch {
        &self.stretches[piece]
    }
}

impl<'a> Ground<'a> {
    pub(super) fn new(track: &'a Track<'a>, scheme: &'a Scheme<'a>) -> Self {
        let (pieces, rows) = (scheme.pieces(), scheme.rows());
        let key = |piece: &'a Piece, rising: bool| (piece.segment, piece.leg, &piece.low, rising);
        let long = || pieces.iter().enumerate().filter(|(_, piece)| piece.low < piece.high);
        let by_place: HashMap<_, _> = long().map(|(index, piece)| (key(piece, piece.rising), index)).collect();
        let mut stretches: Vec<_> = (0..pieces.len()).map(|piece| Stretch::new(track, scheme, piece)).collect();
        for (index, piece) in long() {
            stretches[index].opposite = by_place.get(&key(piece, !piece.rising)).copied();
        }
        let sections: HashMap<_, _> = pieces.iter().filter_map(|piece| Some((piece.post?, piece.section))).collect();
        let mut ground = Self {
            track,
            scheme,
            rows,
            ways: rows.iter().map(|row| row.way(pieces).pieces).collect(),
            exit_sections: rows.iter().map(|row| sections.get(&row.to).copied()).collect(),
            release_speeds: (0..scheme.signalling().signals.len())
                .map(|it| pieces.release_speed(it).to_f64())
                .collect(),
            is_free_to_overrun: free_to_overrun(pieces),
            stretches,
            rows_by_gate: vec![Vec::new(); scheme.signalling().signals.len() + scheme.layout().segments().len()],
        };
        for (index, row) in rows.iter().enumerate() {
            let gate = ground.gate(row.from);
            ground.rows_by_gate[gate].push(index);
        }
        ground
    }

    /// A post's number, below [`Self::gates`].
    pub(super) fn gate(&self, post: Post) -> usize {
        match post {
            Post::Segment(segment) => segment,
            Post::Signal(signal) => self.scheme.layout().segments().len() + signal,
        }
    }

    pub(super) fn gates(&self) -> usize {
        self.rows_by_gate.len()
    }

    pub(super) fn rows_from(&self, post: Post) -> &[usize] {
        &self.rows_by_gate[self.gate(post)]
    }

    /// What a row's points truly lead to.
    pub(super) fn end_of(&self, row: usize) -> End {
        self.ways[row].last().map_or(End::Open, |&last| self[last].end)
    }

    pub(super) fn segment(&self, piece: usize) -> &'a Segment {
        &self.scheme.layout().segments()[self[piece].segment]
    }

    pub(super) fn is_for_reversing(&self, piece: usize) -> bool {
        self.segment(piece).kind == Kind::Terminus || self.segment(piece).reversing
    }

    pub(super) fn signal_id(&self, signal: usize) -> &'a str {
        &self.scheme.signalling().signals[signal].id
    }
}

impl Stretch {
    fn new(track: &Track, scheme: &Scheme, index: usize) -> Self {
        let piece = &scheme.pieces()[index];
        let segment = &scheme.layout().segments()[piece.segment];
        let (low, high, whole) = (piece.low.to_f64(), piece.high.to_f64(), segment.length.to_f64());
        let along = |at: f64| if piece.rising { at - low } else { high - at };
        let zones = scheme.zones(index).iter().filter(|zone| zone.low < piece.high && piece.low < zone.high);
        let mut foulings = Vec::from_iter(zones.map(|zone| {
            let [one, other] = [zone.low.to_f64().max(low), zone.high.to_f64().min(high)].map(along);
            Fouling { from: one.min(other), to: one.max(other), group: zone.group, side: zone.side }
        }));
        foulings.sort_by(|a, b| a.from.total_cmp(&b.from));
        let end = match piece.post {
            Some(Post::Signal(signal)) => End::Signal(signal),
            Some(Post::Segment(beyond)) if beyond != piece.segment => End::Edge(beyond),
            _ if piece.onward.is_empty() => End::BufferStop,
            _ => End::Open,
        };
        let is_last = if piece.rising { piece.high == segment.length } else { piece.low.is_zero() };
        let runs_over = |&lane: &usize| {
            let way = track.network.lanes()[lane].movement;
            match piece.leg {
                Some(_) => piece.leg == if piece.rising { way.to } else { way.from },
                None => segment.kind.is_junction() || piece.rising == (way.from == Some(0)),
            }
        };
        let mut lanes = track.network.lanes_of(piece.segment);
        let lane = lanes.clone().find(runs_over).or(lanes.next()).unwrap_or_default();
        let origin = if segment.kind.is_junction() { track.lanes[lane].meet } else { 0.0 };
        let offset = if piece.rising { origin + low } else { whole - high };
        let balises = track.balises.on(lane);
        let balises = balises[balises.partition_point(|at| at - offset < -TOLERANCE)..].iter().map(|at| at - offset);
        let balises = balises.take_while(|&at| at <= high - low + TOLERANCE).map(|at| at.clamp(0.0, high - low));
        Self {
            segment: piece.segment,
            section: piece.section,
            length: high - low,
            pull: track.pull_of(piece),
            limit: scheme.pieces().limit(index).map(|limit| limit.to_f64()),
            lie: piece.lie,
            end,
            ends_platform: segment.kind.is_station() && is_last && low < high,
            opposite: None,
            foulings,
            on_lane: (lane, offset),
            balises: balises.collect(),
        }
    }
}
