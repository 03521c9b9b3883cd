//! The table of curves to one target.

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Refusal, Stock};
use trackproof_model::Network;

use crate::etcs::{EBI, Supervision};
use crate::search::Search;
use crate::target::marks;
use crate::test::Test;
use crate::ways::{Way, ways};

const ROW_KMH: usize = 5;
const MOST_KMH: i64 = 1000;

/// The distances to the mark at one measured speed, each the greatest of any way, rounded up to the centimetre.
/// One is `None` if on some way there is none: the brake does not hold, or the guard does not pass.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The measured speed.
    pub speed_kmh: i64,
    /// The least measured distance at which the test for a stop passes.
    pub least: Option<Rational>,
    /// The least from which on it passes at every distance.
    pub clear: Option<Rational>,
    /// How much of `least` the unit takes off as its position error.
    pub doubt: Option<Rational>,
    /// The way that needs `least`, as an index into [`Curves::ways`].
    pub way: usize,
    /// Each of [`LIMITS`](crate::LIMITS), for an ETCS train. They include no position error.
    pub etcs: Option<[Option<Rational>; 6]>,
    /// How much nearer the mark than `least` the EBI lies, with the position error added to it; 0 if it does not.
    pub ebi_inside: Option<Rational>,
}

/// The curves of one type of train to one target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curves {
    /// From rest, for each 5 km/h up to the train's greatest speed.
    pub rows: Vec<Row>,
    /// The ways that differ for the test.
    pub ways: Vec<Way>,
}

/// No distance is worse than none.
fn worse(one: Option<Rational>, other: Option<Rational>) -> Option<Rational> {
    Some(one?.max(other?))
}

impl Row {
    fn or_worse(self, other: Self) -> Self {
        let least = worse(self.least.clone(), other.least);
        let (doubt, way) = if least == self.least { (self.doubt, self.way) } else { (other.doubt, other.way) };
        let etcs = self
            .etcs
            .zip(other.etcs)
            .map(|(own, other)| std::array::from_fn(|at| worse(own[at].clone(), other[at].clone())));
        let (clear, ebi_inside) = (worse(self.clear, other.clear), worse(self.ebi_inside, other.ebi_inside));
        Self { speed_kmh: self.speed_kmh, least, clear, doubt, way, etcs, ebi_inside }
    }
}

impl Curves {
    /// `target` is the id of a station, a terminus, a signal or, under moving block, a junction.
    pub fn new(layout: &Layout, stock: &Stock, target: &str) -> Result<Self, Refusal> {
        let (network, control) = (Network::new(layout), layout.control());
        let top = (&stock.max_speed * 18 / 5).floor().to_i64().filter(|top| *top <= MOST_KMH).ok_or_else(|| {
            let message = format!("curves are worked out up to the limit of {MOST_KMH} km/h");
            Refusal::new(Some(stock.line), message, "lower `max_speed`")
        })?;
        let test = Test::new(control, stock);
        let (ways, range) = ways(&network, &test, &marks(&network, target)?);
        let searches = Vec::from_iter(ways.iter().map(|Way { profile, .. }| {
            (profile, Search::new(&test, profile, &range), Supervision::new(stock, profile, &range))
        }));
        let row = |speed_kmh: i64| {
            let speed = Rational::new(speed_kmh * 5, 18);
            let rows = searches.iter().enumerate().map(|(way, (profile, search, supervision))| {
                let [least, clear] = search.at(&speed);
                let doubt_at = |distance: &Rational| profile.doubt_at(control, &-distance);
                let etcs = supervision.as_ref().map(|it| it.limits(&speed, &control.speed_error));
                let ebi = etcs.as_ref().and_then(|limits| limits[EBI].as_ref());
                let inside = ebi.zip(least.as_ref()).map(|(ebi, least)| least - doubt_at(least) - ebi);
                let rounded = |distance: Option<Rational>| distance.map(|distance| distance.round_up(2));
                let ebi_inside = rounded(inside.map(|inside| inside.max(Rational::ZERO)));
                let (doubt, etcs) = (rounded(least.as_ref().map(doubt_at)), etcs.map(|limits| limits.map(rounded)));
                Row { speed_kmh, least, clear, doubt, way, etcs, ebi_inside }
            });
            rows.reduce(Row::or_worse)
        };
        let rows = (0..=top).step_by(ROW_KMH).filter_map(row).collect();
        Ok(Self { rows, ways })
    }

    /// The greatest distance in any row.
    pub fn furthest(&self) -> Rational {
        let of_row = |row: &Row| row.etcs.iter().flatten().chain([&row.least, &row.clear]).flatten().max().cloned();
        self.rows.iter().filter_map(of_row).max().unwrap_or_default()
    }
}
