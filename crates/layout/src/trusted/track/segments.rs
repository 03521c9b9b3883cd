//! The `segments` section: each segment's type and the keys that it takes.

use trackproof_exact::Rational;

use super::kind::Kind;
use super::limits::limits;
use super::segment::{Protection, Segment};
use super::signalled::{moving_block_only, reversing};
use super::ways::ways;
use crate::diagnostics::{Fault, quoted};
use crate::provenance;
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Items, Need, checked, list, mapping};
use crate::trusted::values::Dimension::{Gradient, Length, Speed, Time};
use crate::trusted::values::{Scalar, flag, id, non_negative, one_of, positive, scalar, signed};

/// The most segments that a file may hold.
pub const MAX_SEGMENTS: usize = 2_000_000;

const TYPES: &[(&str, Kind)] = &[
    ("one_way", Kind::OneWay),
    ("station", Kind::Station),
    ("two_way", Kind::TwoWay),
    ("one_to_two_way", Kind::OneToTwoWay),
    ("two_to_one_way", Kind::TwoToOneWay),
    ("split", Kind::Split),
    ("merge", Kind::Merge),
    ("points", Kind::Points),
    ("crossing", Kind::Crossing),
    ("junction", Kind::Junction),
    ("terminus", Kind::Terminus),
    ("entry", Kind::Entry),
    ("exit", Kind::Exit),
    ("OOT", Kind::OneWay),
    ("SST", Kind::Station),
    ("TOT", Kind::TwoWay),
    ("OTWT", Kind::OneToTwoWay),
    ("TOWT", Kind::TwoToOneWay),
    ("ST", Kind::Split),
    ("MT", Kind::Merge),
];
const PROTECTIONS: &[(&str, Protection)] = &[("lock", Protection::Lock), ("none", Protection::None)];

impl Kind {
    /// Every value that `type` may have.
    pub fn spellings() -> impl Iterator<Item = &'static str> {
        TYPES.iter().map(|(spelling, _)| *spelling)
    }
}

/// Segments whose `ports` are still empty. Every id and type must be sound, as `connect` cannot be judged without them.
pub(super) fn section(is_signalled: bool) -> impl Form<Value = Items<Segment>> {
    let segment = mapping("a segment", move |fields| segment(fields, is_signalled));
    let segments = list(segment).at_most(MAX_SEGMENTS, "cut the network at entries and exits");
    checked(segments, |segments, _, report| {
        if !segments.ids_differ("segments", |segment| &segment.id, report) || !segments.is_whole {
            return None;
        }
        if !segments.values.iter().any(|segment| segment.kind.has_track()) {
            let fault =
                Fault::new("the layout has no track, only entries and exits", "add a segment that has a `length`");
            report.error(*segments.places.first()?, fault);
            return None;
        }
        Some(segments)
    })
}

fn segment(fields: &mut Fields, is_signalled: bool) -> Option<Segment> {
    let id = fields.required("id", id(), "Its name: any text without a dot.");
    // A survey notes the keys that a kind does not take too, so any kind will do for it.
    let Some(kind) = kind(fields).or(fields.is_survey().then_some(Kind::OneWay)) else {
        fields.give_up();
        return None;
    };
    fields.owner = described(kind);
    let siding = fields
        .optional_if(kind == Kind::Terminus, "siding", flag(), "Whether a terminus has no platform, and so no dwell.")
        .unwrap_or_default();
    if siding {
        fields.owner = "a siding";
    }
    // A `junction` is always locked, and as a whole.
    let (track, junction) = (kind.has_track(), kind.is_junction() && kind != Kind::Junction);
    let stops = kind.is_station() || (kind == Kind::Terminus && !siding);
    let shared = junction || matches!(kind, Kind::TwoWay | Kind::TwoWayStation | Kind::Terminus);
    let only_if = |is_taken| if is_taken { Need::Required } else { Need::NotTaken };
    let length = fields.depending(
        only_if(track),
        "length",
        positive(Length),
        "Of the track, or of each leg of a junction. All but an entry or an exit need it.",
    );
    let leg = length.as_ref();
    let ways = fields.depending(
        only_if(kind == Kind::Junction),
        "ways",
        ways(),
        "The pairs of legs of a `junction` that trains run between, as in `1-3`.",
    );
    let slope = fields
        .optional_if(track, "gradient", signed(Gradient), "Positive is uphill going forward.")
        .unwrap_or_default();
    let about = "If the slope varies up to `gradient`, its gentlest. A climb helps only by this much.";
    let least_gradient = fields.optional_if(track, "least_gradient", signed(Gradient), about);
    if least_gradient.as_ref().is_some_and(|least| (least * &slope).is_negative() || least.abs() > slope.abs()) {
        let remedy = "give the steepest slope as `gradient`, and the gentlest here with the same sign";
        let fault = Fault::new("`least_gradient` is not between 0 and `gradient`", remedy);
        fields.report.error(fields.place_of("least_gradient").unwrap_or(fields.at), fault);
    }
    let shapes = kind.ports_with(ways.as_deref().unwrap_or_default());
    let limits = fields
        .optional_if(track, "speed_limit", limits(shapes), "By default each train's `max_speed`.")
        .unwrap_or_default();
    let protection = moving_block_only(is_signalled, one_of(PROTECTIONS), Protection::Lock);
    let (has_fouling, fouling) = (kind.is_junction(), non_negative(Length));
    let signal = along(leg.filter(|_| !is_signalled));
    let signal = moving_block_only(is_signalled, signal, leg.cloned().unwrap_or_default());
    let segment = Segment {
        id: String::new(),
        line: fields.at.line(),
        kind,
        siding,
        speed_limit: limits.lowest,
        leg_limits: limits.by_leg,
        least_gradient: if kind == Kind::Junction { slope.abs() } else { least_gradient.unwrap_or(slope.clone()) },
        gradient: if kind == Kind::Junction { slope.abs() } else { slope },
        dwell: fields
            .optional_if(stops, "dwell", non_negative(Time), "How long a train stands in a station or a terminus.")
            .unwrap_or_default(),
        protection: fields
            .optional_if(shared, "protection", protection, "Whether grants keep trains apart here.")
            .unwrap_or(Protection::Lock),
        fouling: fields
            .optional_if(has_fouling, "fouling", fouling, "How far from the meeting point a train fouls other legs.")
            .or(leg.cloned())
            .unwrap_or_default(),
        signal: fields
            .optional_if(junction, "signal", signal, "How far from the meeting point a train on a leg waits.")
            .or(leg.cloned())
            .unwrap_or_default(),
        entry_speed: fields
            .optional_if(kind == Kind::Entry, "speed", non_negative(Speed), "The limit for arrivals at an entry.")
            .unwrap_or_default(),
        length: length.unwrap_or_default(),
        reversing: fields
            .optional_if(
                kind == Kind::TwoWayStation,
                "reversing",
                reversing(is_signalled),
                "Whether trains may reverse in a two-way station.",
            )
            .unwrap_or_default(),
        ports: Vec::new(),
        provenance: provenance::of_segment(fields),
        ways: Box::default(),
    };
    Some(Segment { id: id?, ways: if kind == Kind::Junction { ways? } else { Box::default() }, ..segment })
}

fn kind(fields: &mut Fields) -> Option<Kind> {
    let kind = fields.required("type", one_of(TYPES), "What it is, which decides its ports and its other keys.");
    let is_station = kind == Some(Kind::Station);
    match fields.optional_if(is_station, "two_way", flag(), "Whether a station is served from both ends.") {
        Some(true) => Some(Kind::TwoWayStation),
        None if is_station && fields.has("two_way") => None,
        _ => kind,
    }
}

/// A distance from the meeting point, on a leg of this length.
fn along(leg: Option<&Rational>) -> impl Form<Value = Rational> {
    let parse = move |text: &str| match (non_negative(Length).parse(text)?, leg) {
        (distance, Some(leg)) if distance > *leg => Err(Fault::new(
            format!("{} is beyond the junction's `length` of {leg} m", quoted(text)),
            "leave `signal` out, and trains wait outside the `fouling` however long it is; or lengthen the junction",
        )),
        (distance, _) => Ok(distance),
    };
    scalar(|| Shape::Quantity(Length), parse)
}

fn described(kind: Kind) -> &'static str {
    match kind {
        Kind::OneWay => "one-way track",
        Kind::Station => "a one-way station",
        Kind::TwoWayStation => "a two-way station",
        Kind::TwoWay => "two-way track",
        Kind::Terminus => "a terminus",
        Kind::Entry => "an entry",
        Kind::Exit => "an exit",
        Kind::Junction => "a `junction`",
        Kind::OneToTwoWay | Kind::TwoToOneWay | Kind::Split | Kind::Merge | Kind::Points | Kind::Crossing => {
            "a junction"
        }
    }
}
