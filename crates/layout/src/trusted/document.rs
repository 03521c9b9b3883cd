//! The top level of the file.
//!
//! A required value that is bad or missing has been reported, so any reader may let a default stand in for it.

use trackproof_exact::Rational;

use super::balises::{Balises, shuttle};
use super::control::Control;
use super::keys::{Fields, Form, when};
use super::layout::Layout;
use super::signalling::{self, Beside, Places};
use super::stock::Stock;
use super::text::Node;
use super::track::Segment;
use super::values::{number, title};
use super::{control, stock, track};
use crate::analyses::Analyses;
use crate::diagnostics::{Fault, quoted};
use crate::provenance;
use crate::shape::Shape;
use crate::warnings::overstated_climbs;

/// The value of `trackproof` in the files that this release reads.
pub const FORMAT_VERSION: u32 = 1;
const TRACK_KEYS: [&str; 4] = ["stock", "control", "segments", "connect"];

pub(crate) fn layout(fields: &mut Fields, beside: Beside) -> Option<Layout> {
    let name = heading(fields)?;
    if fields.has("battery") && !has_track(fields) {
        let remedy = "run `trackproof battery` on it, or add `stock`, `control`, `segments` and `connect`";
        fields.report.error(fields.at, Fault::new("the file has battery trains, but no track", remedy));
        fields.give_up();
        return None;
    }
    sections(fields, name, beside)
}

/// The file's name; `None` if its version is a later one, which leaves its other keys without meaning.
pub(crate) fn heading(fields: &mut Fields) -> Option<String> {
    if fields.required("trackproof", IsLaterVersion, "The version of the file format.") == Some(true) {
        fields.give_up();
        return None;
    }
    Some(fields.optional("name", title(), "A title.").unwrap_or_default())
}

pub(crate) fn has_track(fields: &Fields) -> bool {
    TRACK_KEYS.iter().any(|key| fields.has(key))
}

pub(crate) fn sections(fields: &mut Fields, name: String, beside: Beside) -> Option<Layout> {
    let stock = fields.required("stock", stock::section(), "The types of train. Any train may be of any of them.");
    let stock = stock.map(|stock| stock.values);
    let is_signalled = fields.has("signalling");
    let control = fields.required("control", control::section(is_signalled), "The control system.");
    let segments = track::read(fields, is_signalled);
    let places = Places::new(segments.as_deref());
    let fouls = when(segments.is_some(), signalling::fouls(&places));
    let fouls = fields.optional("fouls", fouls, "Further pairs of stretches that trains cannot use at once.");
    let signalling = when(segments.is_some(), signalling::section(&places, beside));
    let signalling = fields.optional("signalling", signalling, "Its own signals, train detection and control table.");
    let balises = when(segments.is_some(), signalling::balises(&places));
    let balises = fields.optional("balises", balises, "Where the growing part of a position error is reset.");
    let balises = Balises::new(balises.map(|balises| balises.values).unwrap_or_default());
    let imported = provenance::imported(fields);
    if let Some(fault) = imported.as_ref().zip(segments.as_ref()).and_then(|(it, track)| overstated_climbs(it, track)) {
        fields.report.warning(fields.place_of("imported").unwrap_or(fields.at), fault);
    }
    let analyses = Analyses::read(fields, stock.as_deref(), segments.as_deref());
    let (mut stock, mut control, segments) = (stock?, control?, segments?);
    let release = signalling.as_ref().filter(|section| section.signals_with_overrun().next().is_some());
    let limits = segments.iter().filter_map(|segment| segment.speed_limit.as_ref());
    if let Some(lowest) = limits.chain(release.map(|section| &section.release_speed)).min() {
        stock.iter_mut().for_each(|stock| stock.allow_for_target(lowest));
    }
    let is_sound = fields.report.error_count() == 0;
    match longest_run(&stock, &control, &segments, &balises) {
        Ok(run) => control.set_longest_run(run),
        Err(segment) if is_sound => {
            let Segment { id, line, .. } = &segments[segment];
            let message = format!(
                "`position_error` grows without end, as a train can run on for ever through {} (line {line}) and pass no balise",
                quoted(id)
            );
            let remedy = "add one on that way under `balises`; trains may reverse short of one in a terminus or platform, \
                          and where they can do so again and again, `assumes` needs the true share of the distance";
            fields.report.error(fields.place_of("control").unwrap_or(fields.at), Fault::new(message, remedy));
        }
        Err(_) => {}
    }
    Some(Layout {
        name,
        stock,
        control,
        segments,
        signalling,
        fouls: fouls.unwrap_or_default(),
        balises,
        imported,
        analyses,
    })
}

/// A train that leaves reports its tail until its buffer has left too.
fn longest_run(stock: &[Stock], control: &Control, segments: &[Segment], balises: &Balises) -> Result<Rational, usize> {
    let Some(longest) = stock.iter().map(|stock| &stock.length).max().filter(|_| control.has_growing_error()) else {
        return Ok(Rational::ZERO);
    };
    // A unit whose own error grows as fast as the true one covers that after any run, however long.
    if control.assumed_odometry().share < control.odometry.share
        && let Some(segment) = shuttle(segments, longest)
    {
        return Err(segment);
    }
    balises.longest_run(segments, longest, &(longest + &control.buffer))
}

struct IsLaterVersion;

impl Form for IsLaterVersion {
    type Value = bool;

    fn shape(&self) -> Shape {
        Shape::Exactly(FORMAT_VERSION)
    }

    fn read(&self, _: &str, node: &Node, fields: &mut Fields) -> Option<bool> {
        let known = i64::from(FORMAT_VERSION).into();
        match node.text().map(|text| number::unsigned(text.trim())) {
            Some(Ok((version, ""))) if version == known => Some(false),
            Some(Ok((version, _))) if version > known => {
                let message =
                    format!("the file is in format {}, but this release reads format {known}", node.described());
                fields.report.only_error(node.at, Fault::new(message, "install a newer release of trackproof"));
                Some(true)
            }
            _ => {
                let message = format!("`trackproof` must be the format's version, but is {}", node.described());
                fields.report.error(node.at, Fault::new(message, format!("write `trackproof: {known}`")));
                None
            }
        }
    }
}
