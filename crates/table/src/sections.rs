//! A name for every section: the file's own, or one made from a segment in it.

use std::collections::HashSet;

use serde::Serialize;
use trackproof_exact::Rational;
use trackproof_layout::{Layout, Release, Spot};
use trackproof_model::{Piece, Scheme};

/// An item of the `sections` list.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SectionName {
    /// The name.
    pub id: String,
    /// A segment or a leg in the section.
    pub track: String,
    /// Where on it, in metres; `None` where the default will do.
    #[serde(rename = "at_m")]
    pub at: Option<Rational>,
    /// Whether the file lacks it.
    pub is_new: bool,
    /// The segment of `track`, as an index into the layout's.
    #[serde(skip)]
    pub segment: usize,
    /// Its leg, as in a [`Spot`].
    #[serde(skip)]
    pub leg: Option<usize>,
    /// `at`, or the default.
    #[serde(skip)]
    pub metres: Rational,
}

/// The file's names for sections, and then one for each section that has none.
#[derive(Clone, Debug)]
pub struct SectionNames {
    pub(crate) list: Vec<SectionName>,
    /// For each section, its first name in `list`. One that has no length and no meeting point can have none.
    first: Vec<Option<usize>>,
}

fn named(layout: &Layout, id: String, (index, leg): (usize, Option<usize>), at: Rational, is_new: bool) -> SectionName {
    let segment = &layout.segments()[index];
    let default = if segment.kind.is_junction() { Rational::ZERO } else { &segment.length / 2 };
    let track = leg.map_or(segment.id.clone(), |leg| format!("{}.{}", segment.id, segment.shapes()[leg].name));
    SectionName { id, track, at: (at != default).then(|| at.clone()), is_new, segment: index, leg, metres: at }
}

impl SectionNames {
    /// A new name is `T` and the id of the section's first junction, or else of its longest track.
    pub fn new(scheme: &Scheme) -> Self {
        let (layout, pieces) = (scheme.layout(), scheme.pieces());
        let mut names = Self { list: Vec::new(), first: vec![None; pieces.sections()] };
        for marker in &scheme.signalling().sections {
            let Spot { segment, leg, at, .. } = &marker.spot;
            names.add(
                pieces.section_at(&marker.spot),
                named(layout, marker.id.clone(), (*segment, *leg), at.clone(), false),
            );
        }
        let is_meeting = |piece: &Piece| piece.leg.is_none() && layout.segments()[piece.segment].kind.is_junction();
        let merit = |piece: &Piece| (is_meeting(piece), piece.length());
        let mut best: Vec<Option<&Piece>> = vec![None; pieces.sections()];
        for piece in pieces.iter().filter(|piece| is_meeting(piece) || piece.low < piece.high) {
            if names.first[piece.section].is_none()
                && best[piece.section].is_none_or(|other| merit(piece) > merit(other))
            {
                best[piece.section] = Some(piece);
            }
        }
        let mut taken: HashSet<String> = names.list.iter().map(|name| name.id.clone()).collect();
        let mut numbers = vec![1_usize; layout.segments().len()];
        for piece in best.into_iter().flatten() {
            let (segment, number) = (&layout.segments()[piece.segment], &mut numbers[piece.segment]);
            let mut id = format!("T{}", segment.id);
            while !taken.insert(id.clone()) {
                *number += 1;
                id = format!("T{}-{number}", segment.id);
            }
            let middle = &segment.length / 2;
            let holds_middle = piece.low < middle && middle < piece.high;
            let at = if holds_middle { middle } else { (&piece.low + &piece.high) / 2 };
            names.add(piece.section, named(layout, id, (piece.segment, piece.leg), at, true));
        }
        names
    }

    fn add(&mut self, section: usize, name: SectionName) {
        self.first[section].get_or_insert(self.list.len());
        self.list.push(name);
    }

    /// The file's names, and then the new ones.
    pub fn iter(&self) -> impl Iterator<Item = &SectionName> {
        self.list.iter()
    }

    /// The name of a section of [`Piece::section`].
    pub fn get(&self, section: usize) -> Option<&SectionName> {
        self.list.get((*self.first.get(section)?)?)
    }

    /// Its id, or words that say why it has none.
    pub fn id(&self, section: usize) -> &str {
        self.get(section).map_or("a section of no length", |name| &name.id)
    }

    /// As a control table gives it.
    pub fn release(&self, release: Release) -> &str {
        if let Release::Section(section) = release { self.id(section) } else { "stood" }
    }
}
