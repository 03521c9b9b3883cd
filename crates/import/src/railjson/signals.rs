//! Signals and detectors. What a signal can show follows from the signalling systems of its logical signals.

use super::waypoints::Waypoint;
use super::{Reader, SENSES, TOLERANCE, label, names, note_one_way, note_unknown};
use crate::equipment::{Fixture, Item, Point, Role, Signal, Supervision};
use crate::json::{Json, Object};
use crate::{Error, Notes};

/// TVM 300 has so many steps from line speed to a stop. They count only where lineside signals set the supervision.
const CAB_ASPECTS: usize = 8;
const BAL_ASPECTS: usize = 3;
/// With the flashing yellow.
const EARLY_ASPECTS: usize = 4;
const SYSTEMS: [(&str, Supervision, usize); 6] = [
    ("BAL", Supervision::Aspects, BAL_ASPECTS),
    ("BAPR", Supervision::Aspects, 2),
    ("TVM", Supervision::Continuous, CAB_ASPECTS),
    ("TVM300", Supervision::Continuous, CAB_ASPECTS),
    ("TVM430", Supervision::Continuous, CAB_ASPECTS),
    ("ETCS_LEVEL2", Supervision::Continuous, CAB_ASPECTS),
];
const OF_A_POINT: [&str; 6] = ["id", "track", "position", "extensions", "geo", "sch"];
const OF_A_SIGNAL: [&str; 4] = ["direction", "sight_distance", "logical_signals", "linked_detector"];
/// Older files have these beside a signal's place: its name and its drawing.
const OF_AN_OLD_SIGNAL: [&str; 12] = [
    "label",
    "side",
    "angle_geo",
    "angle_sch",
    "comment",
    "installation_type",
    "support_type",
    "type_code",
    "is_in_service",
    "is_lightable",
    "is_operational",
    "physical_organization_group",
];
const OF_A_LOGICAL_SIGNAL: [&str; 5] =
    ["signaling_system", "next_signaling_systems", "settings", "default_parameters", "conditional_parameters"];

/// What one logical signal is. Its system is `None` if that is not known.
struct Logical {
    role: Role,
    system: Option<(Supervision, usize)>,
}

/// Settings are strings, but files that were written by other tools have booleans too.
fn flag(json: &Json) -> Result<bool, Error> {
    json.parse("true or false").or_else(|_| json.one_of(&[("true", true), ("false", false)]))
}

/// Whether a BAL signal gives the flashing yellow, one signal before the warning, whichever route is set.
fn always_warns_early(logical: &Object, notes: &mut Notes) -> Result<bool, Error> {
    let mut sets = vec![logical.get("default_parameters")];
    for conditional in logical.list("conditional_parameters")? {
        let conditional = conditional.object()?;
        conditional.note_unknown(&["on_route", "parameters"], notes);
        sets.push(conditional.get("parameters"));
    }
    let mut stated = Vec::new();
    for set in sets {
        let set = set.map(|set| set.object()).transpose()?;
        set.iter().for_each(|set| set.note_unknown(&["jaune_cli"], notes));
        stated.push(set.and_then(|set| set.get("jaune_cli")).map(|value| flag(&value)).transpose()?);
    }
    let is_always = stated[0] == Some(true) && !stated.contains(&Some(false));
    if !is_always && stated.contains(&Some(true)) {
        notes.remark("a flashing yellow (`jaune_cli`) on only some routes is not used", [logical.json.place()]);
    }
    Ok(is_always)
}

fn logical(json: &Json, notes: &mut Notes) -> Result<Logical, Error> {
    let object = json.object()?;
    object.note_unknown(&OF_A_LOGICAL_SIGNAL, notes);
    let name = object.need("signaling_system")?.string()?;
    let mut system = SYSTEMS.iter().find(|system| system.0 == name).map(|&(_, news, aspects)| (news, aspects));
    if system.is_none() {
        notes.fault("a signalling system is not known, so its aspects are assumed", json.place());
    }
    if always_warns_early(&object, notes)? && name == "BAL" {
        system = Some((Supervision::Aspects, EARLY_ASPECTS));
    }
    let mut role = Role::Main;
    if let Some(settings) = object.get("settings").map(|settings| settings.object()).transpose()? {
        let may_be_distant = name == "BAPR" || system.is_none();
        settings.note_unknown(if may_be_distant { &["Nf", "distant"] } else { &["Nf"] }, notes);
        let is = |key, value| Ok::<_, Error>(settings.get(key).map(|it| flag(&it)).transpose()? == Some(value));
        if may_be_distant && is("distant", true)? {
            role = Role::Distant;
        } else if is("Nf", false)? {
            let message = "a permissive signal (`Nf` is false) is judged as absolute: no train runs on sight past it";
            notes.remark(message, [json.place()]);
        }
    }
    Ok(Logical { role, system })
}

/// `None` for a signal that shows nothing. Older files name no signalling system at all.
fn logical_signals(signal: &Object, has_systems: bool, notes: &mut Notes) -> Result<Option<Vec<Logical>>, Error> {
    let (list, place) = (signal.get("logical_signals"), signal.json.place());
    if signal.get("is_in_service").is_some_and(|value| flag(&value).is_ok_and(|is_in_service| !is_in_service)) {
        notes.remark("a `signal` is left out, as it is not in service", [place]);
    } else if list.as_ref().map_or(has_systems, Json::is_empty) {
        notes.remark("a `signal` is left out, as it has no logical signal and so shows nothing", [place]);
    } else if let Some(list) = list {
        return list.list()?.iter().map(|json| logical(json, notes)).collect::<Result<_, _>>().map(Some);
    } else {
        notes.remark("a signal that names no signalling system is taken for a main signal", [place]);
        return Ok(Some(vec![Logical { role: Role::Main, system: None }]));
    }
    Ok(None)
}

/// Any train that the file allows must be covered, so lineside signals prevail over those in the cab.
fn supervision(systems: &[Option<Supervision>], notes: &mut Notes) -> Option<Supervision> {
    let [lineside, cab] = [Supervision::Aspects, Supervision::Continuous].map(|it| systems.contains(&Some(it)));
    if lineside && cab {
        let message = format!(
            "the file has both lineside and cab signalling; judged by aspects, a marker of the cab signalling has \
             {CAB_ASPECTS}"
        );
        notes.remark(&message, []);
    }
    if lineside {
        Some(Supervision::Aspects)
    } else {
        (cab && !systems.contains(&None)).then_some(Supervision::Continuous)
    }
}

/// A flashing yellow repeats the warning of the next signal, which only BAL is sure to give.
fn doubt_early_warnings(signals: &mut [Signal], notes: &mut Notes) {
    if signals.iter().all(|signal| matches!(signal.aspects, Some(BAL_ASPECTS | EARLY_ASPECTS))) {
        return;
    }
    for signal in signals.iter_mut().filter(|signal| signal.aspects == Some(EARLY_ASPECTS)) {
        signal.aspects = Some(BAL_ASPECTS);
        notes.remark(
            "a flashing yellow (`jaune_cli`) is not used where not every signal is BAL",
            [signal.label.place()],
        );
    }
}

impl Reader {
    /// Unlike a stop, equipment is never moved onto its track: that could hide a fault. `loss` tells of its lack.
    fn place_of(&mut self, object: &Object, loss: &str) -> Result<Option<(usize, f64)>, Error> {
        let Some(track) = self.track_of(object, loss)? else { return Ok(None) };
        let (position, length) = (object.need("position")?, self.railway.tracks[track].length);
        let at = position.number()?;
        if !(-TOLERANCE..=length + TOLERANCE).contains(&at) {
            self.railway.notes.fault(&format!("a position lies outside its track, so {loss}"), position.place());
            return Ok(None);
        }
        Ok(Some((track, at.clamp(0.0, length))))
    }

    pub(super) fn add_detectors(&mut self, file: &Object) -> Result<(), Error> {
        let known = [&OF_A_POINT[..], &["applicable_directions"]].concat();
        for (id, object) in self.objects(file, "detectors")? {
            self.railway.signalling.counted.detectors += 1;
            note_unknown(&object, &known, &mut self.railway.notes);
            note_one_way(&object, "a detector for one direction is taken for both", &mut self.railway.notes)?;
            let Some((track, at)) = self.place_of(&object, "that train detection is left out")? else { continue };
            let detectors = &mut self.railway.signalling.detectors;
            let item = Item::Detector(detectors.len());
            detectors.push(label("detector", &id, &id, &object));
            self.railway.tracks[track].fixtures.push(Fixture { at, is_forward: true, item });
            self.detectors.entry(id).or_insert(Waypoint { track, at, sides: [Some(Point::Item(item)); 2] });
        }
        Ok(())
    }

    pub(super) fn add_signals(&mut self, file: &Object) -> Result<(), Error> {
        let (objects, mut systems) = (self.objects(file, "signals")?, Vec::new());
        let known = [&OF_A_POINT[..], &OF_A_SIGNAL, &OF_AN_OLD_SIGNAL].concat();
        let has_systems = objects.iter().any(|(_, object)| object.get("logical_signals").is_some());
        self.railway.signalling.counted.signals = objects.len();
        for ((id, object), name) in objects.iter().zip(names(&objects)) {
            note_unknown(object, &known, &mut self.railway.notes);
            let Some((track, at)) = self.place_of(object, "that `signal` is left out")? else { continue };
            let Some(direction) = object.get("direction") else {
                self.railway.notes.fault("a `signal` is left out, as it has no `direction`", object.json.place());
                continue;
            };
            let Some(mut logical) = logical_signals(object, has_systems, &mut self.railway.notes)? else { continue };
            let role = if logical.iter().any(|it| it.role == Role::Main) { Role::Main } else { Role::Distant };
            logical.retain(|it| it.role == role);
            systems.extend(logical.iter().map(|it| it.system.map(|(news, _)| news)));
            let aspects = logical.iter().map(|it| it.system.map(|(_, aspects)| aspects)).min().flatten();
            let sighting = object.get("sight_distance").map(|distance| distance.not_negative()).transpose()?;
            let signals = &mut self.railway.signalling.signals;
            let fixture = Fixture { at, is_forward: direction.one_of(&SENSES)?, item: Item::Signal(signals.len()) };
            signals.push(Signal {
                label: label("signal", id, &name, object),
                role,
                sighting,
                aspects,
                release_speed: None,
            });
            self.railway.tracks[track].fixtures.push(fixture);
        }
        doubt_early_warnings(&mut self.railway.signalling.signals, &mut self.railway.notes);
        self.railway.signalling.supervision = supervision(&systems, &mut self.railway.notes);
        Ok(())
    }
}
