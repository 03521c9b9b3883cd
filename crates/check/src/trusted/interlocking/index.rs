//! What a replay looks up about the whole layout, worked out once.

use std::collections::{BTreeSet, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Layout, Stock};
use trackproof_model::Scheme;

use crate::trusted::replay::Illegal;

#[derive(Debug)]
pub(super) struct Index<'a> {
    layout: &'a Layout,
    rows: HashMap<&'a str, usize>,
    segments: HashMap<&'a str, usize>,
    stock: HashMap<&'a str, &'a Stock>,
    /// g times the steepest downhill.
    pub steepest: Rational,
    pub has_buffer_stop: bool,
    /// If an error grows, the places of the balises by segment and leg.
    pub balises: HashMap<(usize, Option<usize>), Vec<&'a Rational>>,
}

fn missing(what: &str, id: &str) -> Illegal {
    Illegal::new(format!("the layout has no {what} {:?}", id.chars().take(80).collect::<String>()))
}

impl<'a> Index<'a> {
    pub(super) fn new(scheme: &'a Scheme<'a>) -> Self {
        let layout = scheme.layout();
        let mut balises = HashMap::<_, Vec<_>>::new();
        for balise in layout.balises().iter().filter(|_| layout.control().has_growing_error()) {
            balises.entry((balise.spot.segment, balise.spot.leg)).or_default().push(&balise.spot.at);
        }
        Self {
            layout,
            balises,
            rows: scheme.rows().iter().map(|row| row.id.as_str()).zip(0..).collect(),
            segments: layout.segments().iter().map(|segment| segment.id.as_str()).zip(0..).collect(),
            stock: layout.stock().iter().map(|stock| (stock.id.as_str(), stock)).collect(),
            steepest: scheme.pieces().iter().map(|piece| &piece.down).max().cloned().unwrap_or_default(),
            has_buffer_stop: layout.segments().iter().any(|segment| segment.kind == Kind::Terminus),
        }
    }

    pub(super) fn row(&self, id: &str) -> Result<usize, Illegal> {
        self.rows.get(id).copied().ok_or_else(|| missing("route", id))
    }

    pub(super) fn stock(&self, id: &str) -> Result<&'a Stock, Illegal> {
        self.stock.get(id).copied().ok_or_else(|| missing("stock", id))
    }

    pub(super) fn segment(&self, what: &str, id: &str, is_such: fn(Kind) -> bool) -> Result<usize, Illegal> {
        let segment = self.segments.get(id).filter(|&&segment| is_such(self.layout.segments()[segment].kind));
        segment.copied().ok_or_else(|| missing(what, id))
    }

    pub(super) fn stations(&self, ids: &[String]) -> Result<BTreeSet<usize>, Illegal> {
        ids.iter().map(|id| self.segment("station", id, Kind::is_station)).collect()
    }
}
