//! What a layout lacks of its source, in few enough words to stand beside every verdict on it.

use crate::{Note, Place};

/// The words by which a note tells of a loss of no listed kind.
const MARKS: [&str; 5] = ["left out", "not imported", "not read", "not used", "no proof"];

/// A kind of thing: what one and several are called, and words of the notes that tell of its loss.
struct Kind(&'static str, &'static str, &'static [&'static str]);

/// The weightiest first: the real control, then conflicts and track that no proof sees, then limits and equipment.
const KINDS: [Kind; 24] = [
    Kind(
        "signal",
        "signals",
        &["these signals are left out", "`signal` is", "signals and speed boards", "`signals` of the file"],
    ),
    Kind("route", "routes", &["these routes are left out", "`route` is", "`routes` of the file"]),
    Kind(
        "train detector",
        "train detectors",
        &[
            "these detectors are left out",
            "a train detector is left out",
            "`trainDetector` is",
            "`trackCircuitBorder` is",
            "`detectors` of the file",
            "train detection is",
        ],
    ),
    Kind("part of a route", "parts of routes", &["a part of each of these routes"]),
    Kind("detection section", "detection sections", &["`tvdSection` is", "`tvd_sections` of the file"]),
    Kind("interlocking", "interlockings", &["`interlocking` is", "`controller` is"]),
    Kind("place where tracks may conflict", "places where tracks may conflict", &["taken to be clear"]),
    Kind("meeting with another railway", "meetings with other railways", &["a working railway that is left out"]),
    Kind("true length of track", "true lengths of track", &["a length is unreliable"]),
    Kind("junction", "junctions", &["a knot of junctions", "has no `connection`", "a switch that joins nothing"]),
    Kind("turning loop", "turning loops", &["a loop on which trains turn"]),
    Kind("stretch of parallel track", "stretches of parallel track", &["`tracks` counts more"]),
    Kind(
        "speed limit",
        "speed limits",
        &[
            "a limit on a node",
            "any higher speed there",
            "a speed cannot be read",
            "a limit of 0",
            "the limit there is left out",
        ],
    ),
    Kind("buffer stop", "buffer stops", &["a buffer stop on a junction", "the buffer stop there is left out"]),
    Kind("mandatory stop", "mandatory stops", &["`mandatoryStop` is"]),
    Kind("derailer", "derailers", &["`derailer` is", "derailers are"]),
    Kind(
        "level crossing",
        "level crossings",
        &["`levelCrossing` is", "`level_crossings` of the file", "level crossings are not"],
    ),
    Kind("balise", "balises", &["these balises are left out", "`balise` is"]),
    Kind(
        "item of train protection",
        "items of train protection",
        &["`trainProtectionElement` is", "`trainProtectionChange` is", "train protection, such"],
    ),
    Kind("stop", "stops", &["a stop that lies within", "a stop lies off", "the stop there is left out"]),
    Kind("signal off the imported track", "signals off the imported track", &["signals that stand on no track"]),
    Kind(
        "way of another railway",
        "ways of other railways",
        &["=rail are", "=light_rail are", "=subway are", "=tram are", "=narrow_gauge are"],
    ),
    Kind("record of curvature", "records of curvature", &["`radiusChange` is", "`curves` of tracks", "curvature is"]),
    Kind("altitude", "altitudes", &["the altitude is"]),
];

/// A note's words with how many things they are about. RailJSON's whole lists are places such as `14 signals`.
fn counted(note: &Note) -> Vec<(String, usize)> {
    let whole_list = |place: &Place| {
        let (count, key) = place.what.split_once(' ')?;
        Some((format!("the `{key}` of the file are left out"), count.parse().ok()?))
    };
    let lists: Option<Vec<_>> = note.places.iter().map(whole_list).collect();
    lists.filter(|lists| !lists.is_empty()).unwrap_or_else(|| vec![(note.message.clone(), note.places.len().max(1))])
}

/// Each kind with its count, as in `14 signals`. The last item counts all the rest.
pub(crate) fn of(notes: &[Note]) -> Vec<String> {
    let (mut counts, mut others) = ([0; KINDS.len()], 0);
    for (message, count) in notes.iter().flat_map(counted) {
        let has_any = |phrases: &[&str]| phrases.iter().any(|phrase| message.contains(phrase));
        match KINDS.iter().position(|Kind(.., phrases)| has_any(phrases)) {
            Some(kind) => counts[kind] += count,
            None if has_any(&MARKS) => others += count,
            None => {}
        }
    }
    let rest = Kind("item that the notes name", "items that the notes name", &[]);
    let lost = KINDS.iter().zip(counts).chain([(&rest, others)]).filter(|(_, count)| *count > 0);
    lost.map(|(Kind(one, several, _), count)| format!("{count} {}", if count == 1 { one } else { several })).collect()
}
