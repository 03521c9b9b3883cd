//! A layout that has been read and found well formed. All quantities are SI.

use trackproof_exact::Rational;

use super::balises::Balises;
use super::control::Control;
use super::guard::Guard;
use super::signalling::{Marker, Signalling, Span};
use super::stock::Stock;
use super::track::{Movement, Segment};
use crate::analyses::Analyses;
use crate::provenance::Imported;

/// A railway. Only the reader makes one, so its ids are unique and its ports are all joined.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(super) name: String,
    pub(super) stock: Vec<Stock>,
    pub(super) control: Control,
    pub(super) segments: Vec<Segment>,
    pub(super) signalling: Option<Signalling>,
    pub(super) fouls: Vec<[Span; 2]>,
    pub(super) balises: Balises,
    pub(super) imported: Option<Imported>,
    pub(crate) analyses: Analyses,
}

impl Layout {
    /// The name in the file, or an empty string.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The types of train; at least one.
    pub fn stock(&self) -> &[Stock] {
        &self.stock
    }

    /// How trains are controlled.
    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The same layout with the default guard in place of its own.
    pub fn with_default_guard(mut self) -> Self {
        self.control.guard = Guard::default();
        self
    }

    /// The segments, in the file's order; at least one of them has a length.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Its own signals, train detection and control table. With none, it is run under moving block.
    pub fn signalling(&self) -> Option<&Signalling> {
        self.signalling.as_ref()
    }

    /// Pairs of stretches that trains cannot use at once, besides the legs of junctions.
    pub fn fouls(&self) -> &[[Span; 2]] {
        &self.fouls
    }

    /// Its balises.
    pub fn balises(&self) -> &[Marker] {
        &self.balises.all
    }

    /// How far along a way through a segment each balise on it lies, in rising order.
    pub fn balises_along(&self, segment: usize, way: &Movement) -> Vec<Rational> {
        self.balises.along(&self.segments, segment, way)
    }

    /// Whether it has speed steps, a traction cut-off of its own, a rotating mass or a position error that grows.
    pub fn has_real_braking(&self) -> bool {
        self.control.has_growing_error() || !self.stock.iter().all(Stock::is_plain)
    }

    /// Whether trains can obstruct each other outside a junction: by `fouls`, or by a `fouling` longer than a leg.
    pub fn has_fouling_track(&self) -> bool {
        !self.fouls.is_empty() || self.segments.iter().any(Segment::has_long_fouling)
    }

    pub(crate) fn into_segments(self) -> Vec<Segment> {
        self.segments
    }

    /// What it was imported from, if the file says.
    pub fn imported(&self) -> Option<&Imported> {
        self.imported.as_ref()
    }
}
