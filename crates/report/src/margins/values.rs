//! What each segment has in hand, in exact arithmetic.

use trackproof_compose::entry_margin;
use trackproof_exact::Rational;
use trackproof_layout::{Segment, Stock};
use trackproof_model::{Envelope, GRAVITY, Ground, Network};

pub(super) struct Measure {
    pub head: &'static str,
    pub unit: &'static str,
    pub meaning: &'static str,
    pub places: u32,
    /// Whether 0 is already too little.
    pub is_strict: bool,
    /// Whether it is about the signals that moving block supplies.
    pub is_of_moving_block: bool,
}

pub(super) const MEASURES: [Measure; 4] = [
    Measure {
        head: "Brake left",
        unit: "m/s²",
        meaning: "The weakest brake, less g times the gradient. It must be above 0.",
        places: 3,
        is_strict: true,
        is_of_moving_block: false,
    },
    Measure {
        head: "Signal less fouling",
        unit: "m",
        meaning: "How far a junction's signal stands outside its fouling distance. 0 is enough, as no front passes a signal at danger.",
        places: 2,
        is_strict: false,
        is_of_moving_block: true,
    },
    Measure {
        head: "Platform less train",
        unit: "m",
        meaning: "The platform, less the longest train. Below 0 the train overhangs, which the claim does not count as unsafe.",
        places: 2,
        is_strict: false,
        is_of_moving_block: false,
    },
    Measure {
        head: "Entry room left",
        unit: "m",
        meaning: "From an entry to the first mark or signal, less the furthest that a train arriving at the entry's speed may run. It must not be below 0.",
        places: 2,
        is_strict: false,
        is_of_moving_block: true,
    },
];

/// For each segment, each of [`MEASURES`] that applies to it.
pub(super) fn margins(network: &Network) -> Vec<[Option<Rational>; 4]> {
    let (segments, stock) = (network.layout().segments(), network.layout().stock());
    let weakest = stock.iter().map(|each| each.brake.clone()).min().unwrap_or_default();
    let longest = stock.iter().map(|each| each.length.clone()).max().unwrap_or_default();
    let rows = segments.iter().map(|segment| {
        let kind = segment.kind;
        [
            kind.has_track().then(|| &weakest - segment.gradient.abs() * &*GRAVITY),
            kind.is_junction().then(|| &segment.signal - (&segment.fouling).min(&segment.length)),
            segment.has_platform().then(|| &segment.length - &longest),
            None,
        ]
    });
    let mut rows: Vec<_> = rows.collect();
    for (entry, joint) in network.entries() {
        rows[entry][3] = entry_margin(network, joint, &segments[entry].entry_speed);
    }
    rows
}

/// Of a junction with limits by leg, that of its fastest leg.
pub(super) fn highest_limit(segment: &Segment) -> Option<&Rational> {
    let legs = (0..segment.ports.len()).filter(|&leg| segment.has_limits_by_leg() && segment.shapes()[leg].leg);
    let limits: Vec<&Rational> = legs.map(|leg| segment.limit_on(Some(leg))).collect::<Option<_>>()?;
    limits.into_iter().max().or(segment.speed_limit.as_ref())
}

/// The longest of any train, from the segment's limit on its own slope. `None` if some train cannot stop.
pub(super) fn stopping_distance(network: &Network, segment: usize) -> Option<Rational> {
    let layout = network.layout();
    let down = network.lanes_of(segment).map(|lane| &network.lanes()[lane].down).max()?;
    let distance = |stock: &Stock| {
        let speed = highest_limit(&layout.segments()[segment]).into_iter().fold(&stock.max_speed, Ord::min);
        let (lead, ground) = (speed * layout.control().reaction(stock), Ground::even(stock, down));
        Some(Envelope::of_contract(stock, speed, &lead, &ground)?.stop_at)
    };
    layout.stock().iter().try_fold(Rational::ZERO, |longest, stock| Some(longest.max(distance(stock)?)))
}
