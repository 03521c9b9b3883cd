//! The rows of a table by where they run, so that a search can stay near one fault.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use trackproof_layout::{Kind, Post};
use trackproof_model::{Row, Scheme};

/// Indices, filed under keys.
pub(super) struct Shelf<K>(HashMap<K, Vec<usize>>);

impl<K: Eq + Hash> Shelf<K> {
    fn new(entries: impl Iterator<Item = (K, usize)>) -> Self {
        let mut shelf = HashMap::<K, Vec<usize>>::new();
        entries.for_each(|(key, index)| shelf.entry(key).or_default().push(index));
        Self(shelf)
    }

    pub(super) fn at(&self, key: K) -> impl Iterator<Item = usize> + Clone + use<'_, K> {
        self.0.get(&key).into_iter().flatten().copied()
    }
}

pub(super) struct Atlas<'a> {
    pub scheme: &'a Scheme<'a>,
    pub rows_from: Shelf<Post>,
    pub rows_to: Shelf<Post>,
    /// By the section of the exit.
    pub rows_ending_in: Shelf<usize>,
    /// By each section in `clear`.
    pub rows_over: Shelf<usize>,
    pub pieces_in: Shelf<usize>,
    /// The sections in which trains may reverse.
    pub reversing: HashSet<usize>,
    piece_before: HashMap<Post, usize>,
    /// The groups of fouling zones that no one section holds.
    protruding: HashSet<usize>,
}

impl<'a> Atlas<'a> {
    pub(super) fn new(scheme: &'a Scheme<'a>) -> Self {
        let (pieces, segments) = (scheme.pieces(), scheme.layout().segments());
        let rows = || scheme.rows().iter().zip(0..);
        let piece_before: HashMap<Post, usize> =
            pieces.iter().zip(0..).filter_map(|(piece, index)| Some((piece.post?, index))).collect();
        let last_section = |row: &Row| Some(pieces[*piece_before.get(&row.to)?].section);
        let may_reverse = |segment: usize| segments[segment].kind == Kind::Terminus || segments[segment].reversing;
        let zones = pieces.iter().zip(0..).flat_map(|(piece, index)| {
            let met = scheme.zones(index).iter().filter(|zone| zone.low < piece.high && piece.low < zone.high);
            met.map(|zone| (zone.group, piece.section)).filter(|_| piece.low < piece.high)
        });
        let protrudes =
            |&(group, section): &(usize, usize)| group >= segments.len() || section != pieces.section_of_points(group);
        Self {
            scheme,
            protruding: zones.filter(protrudes).map(|(group, _)| group).collect(),
            rows_from: Shelf::new(rows().map(|(row, index)| (row.from, index))),
            rows_to: Shelf::new(rows().map(|(row, index)| (row.to, index))),
            rows_ending_in: Shelf::new(rows().filter_map(|(row, index)| Some((last_section(row)?, index)))),
            rows_over: Shelf::new(rows().flat_map(|(row, index)| row.clear.iter().map(move |&it| (it, index)))),
            pieces_in: Shelf::new(pieces.iter().map(|piece| piece.section).zip(0..)),
            reversing: pieces.iter().filter(|piece| may_reverse(piece.segment)).map(|piece| piece.section).collect(),
            piece_before,
        }
    }

    /// The piece at whose end a signal, a buffer stop or the edge of the layout is.
    pub(super) fn piece_before(&self, post: Post) -> Option<usize> {
        self.piece_before.get(&post).copied()
    }

    /// Whether trains in different sections can foul each other in a group of zones.
    pub(super) fn protrudes(&self, group: usize) -> bool {
        self.protruding.contains(&group)
    }

    /// The rows that bring a train to a signal. None does to an entry.
    pub(super) fn approaches(&self, post: Post) -> impl Iterator<Item = usize> + use<'_> {
        self.rows_to.at(post).filter(move |_| matches!(post, Post::Signal(_)))
    }

    /// The rows that bring a train to where it can reverse, and then face a signal.
    pub(super) fn turns_towards(&self, post: Post) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let piece = self.piece_before(post).filter(|_| matches!(post, Post::Signal(_)));
        let section = piece.map(|piece| self.scheme.pieces()[piece].section).filter(|it| self.reversing.contains(it));
        let ending = section.into_iter().flat_map(|section| self.rows_ending_in.at(section));
        ending.filter(move |&row| self.scheme.rows()[row].to != post)
    }

    /// The pieces of a row's way, and those that an overrun can reach.
    pub(super) fn track_of(&self, row: &Row) -> Vec<usize> {
        let pieces = self.scheme.pieces();
        let way = row.way(pieces);
        let mut track = way.pieces;
        if let Some(Post::Signal(signal)) = way.end
            && pieces.release_speed(signal).is_positive()
        {
            let beyond = pieces.after(pieces.of_signal(signal), |segment| row.lie_of(segment));
            track.extend(pieces.overrun_on(signal, beyond).0);
        }
        track
    }
}
