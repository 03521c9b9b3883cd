//! A signalled layout's geometry and control table: what both the proof and the replay start from.

mod derive;
mod flaw;
pub(super) mod fouling;
mod pieces;
mod rails;
pub(super) mod stops;
mod table;
mod way;

use std::sync::Arc;

use trackproof_layout::{Layout, Lie, Post, Refusal, Signalling};

pub use derive::{MAX_MEETINGS, Reach, derived_conflicts};
pub use flaw::Flaw;
pub use fouling::Zone;
pub use pieces::{Piece, Pieces};
pub use table::{Row, RowPoints};
pub use way::Way;

use crate::Network;

/// The track cut at detectors, signals and meeting points, with the control table.
#[derive(Clone, Debug)]
pub struct Scheme<'a> {
    network: &'a Network<'a>,
    pieces: Arc<Pieces<'a>>,
    zones: Arc<fouling::Zones>,
    rows: Vec<Row>,
}

impl<'a> Scheme<'a> {
    /// Refuses a layout with no `signalling`, with a signal that no train can face, or with too many ways to derive.
    pub fn new(network: &'a Network<'a>) -> Result<Self, Refusal> {
        let pieces = Pieces::new(network)?;
        let rows = match &pieces.signalling().routes {
            Some(routes) => routes.iter().map(|route| Row::written(&pieces, route)).collect(),
            None => derive::table(&pieces, MAX_MEETINGS)?,
        };
        Ok(Self { network, zones: Arc::new(fouling::Zones::new(network.layout())), pieces: Arc::new(pieces), rows })
    }

    /// The lanes of the same layout.
    pub fn network(&self) -> &'a Network<'a> {
        self.network
    }

    /// The layout.
    pub fn layout(&self) -> &'a Layout {
        self.network.layout()
    }

    /// Its `signalling` section.
    pub fn signalling(&self) -> &'a Signalling {
        self.pieces.signalling()
    }

    /// The track.
    pub fn pieces(&self) -> &Pieces<'a> {
        &self.pieces
    }

    /// The control table: the file's, with its defaults filled in, or else the derived one.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The table that the signals and detectors call for, whatever the file's own says.
    pub fn derived_rows(&self) -> Result<Vec<Row>, Refusal> {
        self.derived_rows_within(MAX_MEETINGS)
    }

    /// The same for a caller that can do without, with a lower limit for [`derived_conflicts`].
    pub fn derived_rows_within(&self, most_meetings: usize) -> Result<Vec<Row>, Refusal> {
        derive::table(&self.pieces, most_meetings)
    }

    /// Those of its rows that begin at one post, with no names or conflicts; none if there are too many.
    pub fn derived_from(&self, post: Post) -> Vec<Row> {
        self.derived_along(post, Vec::new())
    }

    /// Those of them that need some points to lie as given.
    pub fn derived_along(&self, post: Post, lies: Vec<(usize, Lie)>) -> Vec<Row> {
        derive::rows_from(&self.pieces, post, &lies).into_iter().flatten().map(|(row, _)| row).collect()
    }

    /// The same track under a table that is not the layout's.
    pub(crate) fn with_rows(&self, rows: Vec<Row>) -> Self {
        Self { network: self.network, pieces: Arc::clone(&self.pieces), zones: Arc::clone(&self.zones), rows }
    }

    /// The stretches of a piece's segment or leg on which a train obstructs other track.
    pub fn zones(&self, piece: usize) -> &[Zone] {
        let piece = &self.pieces[piece];
        self.zones.on(piece.segment, piece.leg)
    }
}
