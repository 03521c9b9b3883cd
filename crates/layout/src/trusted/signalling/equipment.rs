//! What stands along the track: `detectors`, `sections`, `signals` and `balises`.

use super::parts::{Marker, Signal};
use super::places::{InJunction, Places, Track};
use crate::diagnostics::{Fault, did_you_mean, nearest, quoted};
use crate::provenance::{assumed_among, source};
use crate::trusted::keys::{Fields, Form, Items, list, mapping};
use crate::trusted::text::same_word;
use crate::trusted::track::Kind;
use crate::trusted::values::Dimension::Length;
use crate::trusted::values::{Scalar, count, flag, label, non_negative, text};

/// The most signals that a file may hold.
pub const MAX_SIGNALS: usize = 500_000;
/// The most detectors that a file may hold, the most names of sections, and the most balises.
pub const MAX_DETECTORS: usize = 1_000_000;
const MAX_ASPECTS: usize = 16;

pub(super) const STOOD: &str = "stood";
pub(super) const CUT_THE_NETWORK: &str = "cut the network at entries and exits";

pub(super) fn aspects() -> impl Form<Value = usize> {
    count(2, MAX_ASPECTS)
}

pub(super) fn detectors(places: &Places) -> impl Form<Value = Items<Marker>> {
    let detector = mapping("a detector", |fields| marker(fields, places, label(), InJunction::OnALeg));
    list(detector).or_empty().at_most(MAX_DETECTORS, CUT_THE_NETWORK).identified("detectors", |it| &it.id)
}

pub(in crate::trusted) fn balises(places: &Places) -> impl Form<Value = Items<Marker>> {
    let balise = mapping("a balise", |fields| marker(fields, places, label(), InJunction::OnALeg));
    list(balise).or_empty().at_most(MAX_DETECTORS, CUT_THE_NETWORK).identified("balises", |it| &it.id)
}

pub(super) fn sections(places: &Places) -> impl Form<Value = Items<Marker>> {
    let section = mapping("a section", |fields| marker(fields, places, text(section_id), InJunction::Anywhere));
    list(section).or_empty().at_most(MAX_DETECTORS, CUT_THE_NETWORK).identified("sections", |it| &it.id)
}

pub(super) fn signals(places: &Places) -> impl Form<Value = Items<Signal>> {
    let signal = mapping("a signal", |fields| signal(fields, places));
    list(signal).or_empty().at_most(MAX_SIGNALS, CUT_THE_NETWORK).identified("signals", |it| &it.id)
}

fn section_id(id: &str) -> Result<String, Fault> {
    if same_word(id, STOOD) {
        let message =
            format!("a section cannot be called {}, which in `release` means that a train has stood", quoted(id));
        return Err(Fault::new(message, "give it another id"));
    }
    label().parse(id)
}

fn marker(
    fields: &mut Fields,
    places: &Places,
    id: impl Form<Value = String>,
    in_junction: InJunction,
) -> Option<Marker> {
    let id = fields.required("id", id, "Its name.");
    let (place, source) = (places.spot(fields, in_junction), source(fields));
    Some(Marker { id: id?, line: fields.at.line(), spot: place?.1, source })
}

fn signal(fields: &mut Fields, places: &Places) -> Option<Signal> {
    let id = fields.required("id", text(|id| signal_id(id, places)), "Its name, which no segment may have.");
    let place = places.spot(fields, InJunction::OnALeg);
    let track = place.as_ref().map(|(track, _)| *track);
    let rising = fields.required(
        "towards",
        text(|port| track.map_or(Ok(true), |track| is_rising(track, port))),
        "The port that its trains are running to; on a leg, that port or `junction`.",
    );
    let sighting = fields.optional("sighting", non_negative(Length), "How far before it a driver can read it.");
    let aspects = fields.optional("aspects", aspects(), "Its number of aspects, if not that of `supervision`.");
    let overrun =
        fields.optional("overrun", flag(), "If false, no train passes it at danger, whatever the release speed.");
    let (source, assumed) = (source(fields), assumed_among(fields, ["sighting", "aspects", "overrun"]));
    let (line, sighting, overrun) = (fields.at.line(), sighting.unwrap_or_default(), overrun.unwrap_or(true));
    Some(Signal { id: id?, line, spot: place?.1, rising: rising?, sighting, aspects, overrun, source, assumed })
}

fn signal_id(id: &str, places: &Places) -> Result<String, Fault> {
    let Some(segment) = places.names().find(id) else { return label().parse(id) };
    let message = format!("{} is also the id of the segment on line {}", quoted(id), places.segments[segment].line);
    Err(Fault::new(message, "give the signal its own id, as the ends of a route may name either"))
}

fn is_rising(track: Track, towards: &str) -> Result<bool, Fault> {
    let [falling, rising] = match track.leg {
        Some(leg) => ["junction", track.segment.shapes()[leg].name],
        None if track.segment.kind == Kind::Terminus => ["a", "buffer_stop"],
        None => ["a", "b"],
    };
    if same_word(towards, falling) || same_word(towards, rising) {
        return Ok(same_word(towards, rising));
    }
    let meant = did_you_mean(nearest(towards, [falling, rising]));
    Err(Fault::new(
        format!("{} is no end of this track{meant}", quoted(towards)),
        format!("write `{falling}` or `{rising}`"),
    ))
}
