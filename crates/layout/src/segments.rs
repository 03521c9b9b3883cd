//! The `segments` section: each segment's type and the keys that it takes.

use trackproof_exact::Rational;

use crate::Dimension::{Gradient, Length, Speed, Time};
use crate::fields::Fields;
use crate::report::{Fault, Position, Report};
use crate::sections::ids_differ;
use crate::value::{flag, id, non_negative, one_of, positive, signed};
use crate::words::quoted;
use crate::yaml::Node;
use crate::{Kind, Protection, Segment, provenance, ways};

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

/// Segments whose `ports` are still empty, and where each stands in the file.
pub(crate) struct Unjoined {
    pub segments: Vec<Segment>,
    pub places: Vec<Position>,
}

/// `None` unless every id and type is sound, as `connect` cannot be judged without them.
pub(crate) fn read(items: &[Node], report: &mut Report) -> Option<Unjoined> {
    if let Some(extra) = items.get(MAX_SEGMENTS) {
        let message = format!("there are more than the limit of {MAX_SEGMENTS} segments");
        report.error(extra.at, Fault::new(message, "cut the network at entries and exits"));
        return None;
    }
    let (segments, places): (Vec<_>, Vec<_>) =
        items.iter().filter_map(|item| Some((segment(item, report)?, item.at))).unzip();
    let ids = segments.iter().map(|segment| segment.id.as_str()).zip(places.iter().copied());
    if !ids_differ(ids, "segments", report) || segments.len() < items.len() {
        return None;
    }
    if !segments.iter().any(|segment| segment.kind.has_track()) {
        let fault = Fault::new("the layout has no track, only entries and exits", "add a segment that has a `length`");
        report.error(*places.first()?, fault);
        return None;
    }
    Some(Unjoined { segments, places })
}

fn segment(node: &Node, report: &mut Report) -> Option<Segment> {
    Fields::read(node, "a segment", report, |fields| {
        let id = fields.required("id", id);
        let Some(kind) = kind(fields) else {
            fields.give_up();
            return None;
        };
        fields.owner = described(kind);
        // A `junction` is always locked, and as a whole.
        let (track, junction) = (kind.has_track(), kind.is_junction() && kind != Kind::Junction);
        let stops = kind.is_station() || kind == Kind::Terminus;
        let shared = junction || matches!(kind, Kind::TwoWay | Kind::TwoWayStation | Kind::Terminus);
        let length = if track { fields.required("length", positive(Length)) } else { None };
        let leg = length.as_ref();
        let ways = if kind == Kind::Junction { ways::read(fields) } else { Some(Box::default()) };
        let slope = fields.optional_if(track, "gradient", signed(Gradient)).unwrap_or_default();
        let segment = Segment {
            id: String::new(),
            line: node.at.line(),
            kind,
            speed_limit: fields.optional_if(track, "speed_limit", positive(Speed)),
            gradient: if kind == Kind::Junction { slope.abs() } else { slope },
            dwell: fields.optional_if(stops, "dwell", non_negative(Time)).unwrap_or_default(),
            protection: fields.optional_if(shared, "protection", one_of(PROTECTIONS)).unwrap_or(Protection::Lock),
            fouling: fields.optional_if(junction, "fouling", along(leg)).or(leg.cloned()).unwrap_or_default(),
            signal: fields.optional_if(junction, "signal", along(leg)).or(leg.cloned()).unwrap_or_default(),
            entry_speed: fields.optional_if(kind == Kind::Entry, "speed", non_negative(Speed)).unwrap_or_default(),
            length: length.unwrap_or_default(),
            ports: Vec::new(),
            provenance: provenance::of_segment(fields),
            ways: Box::default(),
        };
        Some(Segment { id: id?, ways: ways?, ..segment })
    })
}

fn kind(fields: &mut Fields) -> Option<Kind> {
    let kind = fields.required("type", one_of(TYPES))?;
    match fields.optional_if(kind == Kind::Station, "two_way", flag) {
        Some(true) => Some(Kind::TwoWayStation),
        None if kind == Kind::Station && fields.has("two_way") => None,
        _ => Some(kind),
    }
}

/// A distance from the meeting point, on a leg of this length.
fn along(leg: Option<&Rational>) -> impl Fn(&str) -> Result<Rational, Fault> {
    move |text| match (non_negative(Length)(text)?, leg) {
        (distance, Some(leg)) if distance > *leg => Err(Fault::new(
            format!("{} is beyond the junction's `length` of {leg} m, which the proof does not cover", quoted(text)),
            "lengthen the junction, and shorten its neighbours to match",
        )),
        (distance, _) => Ok(distance),
    }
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
