//! OSRD's RailJSON: infrastructure of versions 2 and 3, and rolling stock.

mod buffer_stops;
mod etcs;
mod limits;
mod routes;
mod signals;
mod stock;
mod switch_types;
mod switches;
mod tracks;
mod waypoints;

use std::collections::{HashMap, HashSet};

use crate::equipment::Label;
use crate::json::{Json, Object, UNKNOWN_KEY};
use crate::railway::{Arm, Direction, Extent, Railway, Stop, Track};
use crate::{Error, Notes, Place};
pub(crate) use stock::{is_rolling_stock, read_stock};
use switches::Switch;
use waypoints::Waypoint;

const IMPORTED: [&str; 12] = [
    "version",
    "track_sections",
    "track_section_links",
    "switches",
    "switch_types",
    "extended_switch_types",
    "speed_sections",
    "buffer_stops",
    "operational_points",
    "signals",
    "detectors",
    "routes",
];
const OLD_SIGNALLING: [&str; 3] = ["tvd_sections", "aspects", "script_functions"];
const EQUIPMENT: [&str; 5] = ["electrifications", "catenaries", "neutral_sections", "dead_sections", "level_crossings"];
/// They hold only names, codes and signs.
const EXTENSIONS: [&str; 4] = ["sncf", "source", "identifier", "psl_sncf"];
const OF_A_STOP: [&str; 12] = [
    "id",
    "parts",
    "name",
    "weight",
    "extensions",
    "plc",
    "uic",
    "ci",
    "ch",
    "ch_short_label",
    "ch_long_label",
    "trigram",
];
const OF_A_PART: [&str; 6] = ["track", "position", "local_track_name", "extensions", "geo", "sch"];
/// Whether each is the way that positions rise.
const SENSES: [(&str, bool); 2] = [("START_TO_STOP", true), ("STOP_TO_START", false)];
const DIRECTIONS: [(&str, Direction); 3] =
    [("BOTH", Direction::Both), ("START_TO_STOP", Direction::Forward), ("STOP_TO_START", Direction::Backward)];
/// In metres: positions that differ by less are the same.
const TOLERANCE: f64 = 0.01;

#[derive(Default)]
struct Reader {
    railway: Railway,
    track_ids: HashMap<String, usize>,
    switches: HashMap<String, Switch>,
    /// For each end of a track that is joined, its node and its place among that node's arms.
    ports: HashMap<Arm, (usize, usize)>,
    detectors: HashMap<String, Waypoint>,
    buffer_stops: HashMap<String, Waypoint>,
    route_ids: HashSet<String>,
}

pub(crate) fn is_infrastructure(file: &Object) -> bool {
    file.get("track_sections").is_some()
}

/// The id that a reference names. Version 2 wraps it in an object.
fn reference(json: &Json) -> Result<String, Error> {
    if json.is_object() { json.object()?.need("id")?.string() } else { json.string() }
}

/// The place of a reference, with the id that it names.
fn dangling(json: &Json, id: &str) -> Place {
    let Place { line, what } = json.place();
    Place::new(line, format!("{what} = \"{id:.80}\""))
}

/// A position, moved onto its track if it lies outside.
fn position(json: &Json, track: &Track, notes: &mut Notes) -> Result<f64, Error> {
    let at = json.number()?;
    if !(-TOLERANCE..=track.length + TOLERANCE).contains(&at) {
        notes.fault("a position outside its track is moved to the nearer end", json.place());
    }
    Ok(at.clamp(0.0, track.length))
}

/// Notes the keys of an object that are none of these, and the extensions that OSRD does not define.
fn note_unknown(object: &Object, known: &[&str], notes: &mut Notes) {
    object.note_unknown(known, notes);
    if let Some(Ok(extensions)) = object.get("extensions").map(|json| json.object()) {
        extensions.note_unknown(&EXTENSIONS, notes);
    }
}

/// Older files may give a point `applicable_directions`.
fn note_one_way(object: &Object, message: &str, notes: &mut Notes) -> Result<(), Error> {
    if object.get("applicable_directions").map_or(Ok(Direction::Both), |way| way.one_of(&DIRECTIONS))?
        != Direction::Both
    {
        notes.remark(message, [object.json.place()]);
    }
    Ok(())
}

fn label(kind: &str, id: &str, name: &str, object: &Object) -> Label {
    Label { source: format!("{kind} {id:.255}"), name: format!("{name:.255}"), line: object.json.place().line }
}

/// What people call each object: its label, or its id if that is blank, a placeholder or another's too.
fn names(objects: &[(String, Object)]) -> Vec<String> {
    let label = |object: &Object| object.label(&["extensions", "sncf", "label"]).or_else(|| object.label(&["label"]));
    let labels = Vec::from_iter(objects.iter().map(|(_, object)| label(object)));
    let mut counts = HashMap::<&str, usize>::new();
    labels.iter().flatten().for_each(|label| *counts.entry(label).or_default() += 1);
    let is_name = |label: &&String| counts[label.as_str()] == 1 && !["", "N/A"].contains(&label.trim());
    objects.iter().zip(&labels).map(|((id, _), label)| label.as_ref().filter(is_name).unwrap_or(id).clone()).collect()
}

impl Reader {
    /// The objects in one of the file's lists, each with its id.
    fn objects<'a>(&mut self, file: &Object<'a>, key: &str) -> Result<Vec<(String, Object<'a>)>, Error> {
        let (mut objects, mut ids) = (Vec::new(), HashSet::new());
        for item in file.list(key)? {
            let object = item.object()?;
            let id = object.need("id")?.string()?;
            let object = object.named(&id);
            if !ids.insert(id.clone()) {
                let message = "an id is used twice; both objects count, and references go to the first";
                self.railway.notes.fault(message, object.json.place());
            }
            objects.push((id, object));
        }
        Ok(objects)
    }

    /// The track that an object lies on, or else a fault that says what follows from its lack.
    fn track_of(&mut self, object: &Object, consequence: &str) -> Result<Option<usize>, Error> {
        let json = object.need("track")?;
        let id = reference(&json)?;
        let track = self.track_ids.get(&id).copied();
        if track.is_none() {
            let message = format!("a reference names a track that is not in the file, so {consequence}");
            self.railway.notes.fault(&message, dangling(&json, &id));
        }
        Ok(track)
    }

    /// The track and position of a point.
    fn locate(&mut self, object: &Object, consequence: &str) -> Result<Option<(usize, f64)>, Error> {
        let Some(track) = self.track_of(object, consequence)? else { return Ok(None) };
        Ok(Some((track, position(&object.need("position")?, &self.railway.tracks[track], &mut self.railway.notes)?)))
    }

    fn add_stops(&mut self, file: &Object) -> Result<(), Error> {
        for (id, point) in self.objects(file, "operational_points")? {
            note_unknown(&point, &OF_A_STOP, &mut self.railway.notes);
            let name = point.label(&["extensions", "identifier", "name"]).or_else(|| point.label(&["name"]));
            let (name, parts) = (name.as_ref().unwrap_or(&id), point.need("parts")?.list()?);
            let message = match parts.len() {
                0 => "an operational point that lies on no track is left out",
                _ => "an operational point is taken for a stop, though it may be only a timing point",
            };
            self.railway.notes.remark(message, [point.json.place()]);
            for part in parts {
                let part = part.object()?;
                note_unknown(&part, &OF_A_PART, &mut self.railway.notes);
                if let Some((track, at)) = self.locate(&part, "the stop there is left out")? {
                    let (name, source) = (format!("{name:.255}"), format!("{id:.255}"));
                    self.railway.tracks[track].stops.push(Stop { name, source, extent: Extent::At(at) });
                }
            }
        }
        Ok(())
    }

    fn note_the_rest(&mut self, file: &Object) -> Result<(), Error> {
        for (key, value) in file.others(&IMPORTED) {
            let message = if OLD_SIGNALLING.contains(&key) {
                "the sections, aspects and scripts of older files are left out"
            } else if EQUIPMENT.contains(&key) {
                "power supply and level crossings are left out"
            } else {
                self.railway.notes.fault(UNKNOWN_KEY, value.place());
                continue;
            };
            let count = value.list()?.len();
            self.railway.notes.remark(message, [Place::new(value.place().line, format!("{count} {key}"))]);
        }
        Ok(())
    }

    fn check_version(&mut self, file: &Object) -> Result<(), Error> {
        let Some(version) = file.get("version") else { return Ok(()) };
        let text = version.string().or_else(|_| version.number().map(|number| number.to_string()))?;
        match text.split('.').next() {
            // It keeps buffer stops and limits elsewhere, and they would be missed.
            Some("0" | "1") => return Err(version.error("is older than RailJSON 2", "export it from a newer OSRD")),
            Some("2" | "3") => {}
            _ => self.railway.notes.fault("the version is not 2 or 3, and is read as 3", version.place()),
        }
        Ok(())
    }
}

pub(crate) fn read(file: &Object) -> Result<Railway, Error> {
    let mut reader = Reader::default();
    reader.check_version(file)?;
    reader.add_tracks(file)?;
    reader.add_stops(file)?;
    reader.add_switches(file)?;
    reader.note_the_rest(file)?;
    let cuts = reader.add_buffer_stops(file)?;
    reader.add_detectors(file)?;
    reader.add_signals(file)?;
    reader.add_routes(file)?;
    reader.add_limits(file)?;
    // Last, since ids then no longer lead to tracks.
    reader.cut_tracks(cuts);
    Ok(reader.railway)
}
