//! From tracks and nodes to segments. Where a layout cannot say something exactly, trains get less
//! leave than they have on the real railway, and a note says so.

mod draft;
mod fouls;
mod junctions;
mod lines;
mod links;
mod profile;
mod stations;
#[cfg(test)]
mod tests;
mod yaml;
mod zones;

use crate::railway::{Railway, Track};
use crate::{Error, Notes, Settings, Summary, Train, left_out, title};
use draft::{Draft, Form};
use links::Graph;
use profile::Piece;
use yaml::Writer;
use zones::Zones;

const STOP_LEFT_OUT: &str = "a stop that lies within a junction, or where the track begins, is left out";
/// In metres: no track is longer than the equator.
const LONGEST_TRACK: f64 = 4e7;
/// In m/s, for a source with no limit at all.
const USUAL_TOP_SPEED: f64 = 120.0 / 3.6;

struct Builder<'a> {
    settings: &'a Settings,
    graph: Graph,
    /// For each link.
    profiles: Vec<Vec<Piece>>,
    zones: Zones,
    draft: Draft,
    notes: Notes,
    summary: Summary,
}

fn check(track: &Track) -> Result<(), Error> {
    let fault = match track {
        Track { length, .. } if !(0.0..=LONGEST_TRACK).contains(length) => "a length that is not from 0 to 40,000 km",
        Track { limits, .. } if limits.iter().any(|limit| !(0.0..=1e3).contains(&limit.speed)) => {
            "a limit that is not from 0 to 3,600 km/h"
        }
        Track { slopes, .. } if slopes.iter().any(|slope| !(0.0..=1e4).contains(&slope.permille.abs())) => {
            "a gradient above 1,000%"
        }
        _ => return Ok(()),
    };
    Err(Error::new(None, format!("{} has {fault}", track.source), "correct it in the source, and mind its unit"))
}

impl Builder<'_> {
    fn sum_up(&mut self) {
        let (summary, segments) = (&mut self.summary, &self.draft.segments);
        let km = |centimetres: i64| (centimetres as f64 / 100.0).round() / 1e3;
        let count = |forms: &[Form]| segments.iter().filter(|segment| forms.contains(&segment.form)).count();
        let pieces = || self.profiles.iter().flatten();
        let length_of = |is_counted: fn(&Piece) -> bool| {
            km(pieces().filter(|piece| is_counted(piece)).map(|piece| piece.to - piece.from).sum())
        };
        let limits = || segments.iter().filter_map(|segment| segment.conditions.limit);
        let slopes = pieces().map(|piece| piece.conditions).filter(|conditions| !conditions.lacks_slope);
        summary.segments = segments.len();
        summary.source_km = length_of(|_| true);
        summary.track_km = km(segments.iter().map(draft::Segment::track_length).sum());
        summary.stations = count(&[Form::Station]);
        summary.buffer_stops = count(&[Form::Terminus]);
        summary.open_ends = count(&[Form::Entry, Form::Exit]);
        summary.speed_limits_kmh =
            limits().min().zip(limits().max()).map(|(low, high)| [low, high].map(|limit| limit as f64 / 100.0));
        summary.unknown_limits_km = length_of(|piece| piece.conditions.lacks_limit);
        summary.steepest_permille = slopes.map(|slope| slope.rise + slope.fall).max().map(|slope| slope as f64 / 100.0);
        summary.unknown_gradients_km = length_of(|piece| piece.conditions.lacks_slope);
    }
}

pub(crate) fn layout(
    mut railway: Railway,
    file: &str,
    format: &'static str,
    settings: &Settings,
) -> Result<(String, Summary), Error> {
    railway.tracks.iter().try_for_each(check)?;
    if !railway.tracks.iter().any(|track| track.length > 0.0) {
        return Err(Error::new(None, "the file has no track", "give one with a railway's infrastructure"));
    }
    let graph = links::join(&mut railway, settings);
    let Railway { name, is_geographic, mut notes, .. } = railway;
    let profiles = graph.links.iter().map(|link| profile::of(link, settings, &mut notes)).collect::<Result<_, _>>()?;
    let mut zones = zones::find(&graph, settings, &mut notes);
    let all = std::mem::take(&mut zones.all);
    let summary =
        Summary { format, name: title::of(&name, file), ..Summary::default() };
    let mut builder = Builder { settings, graph, profiles, zones, draft: Draft::default(), notes, summary };
    let links = builder.graph.links.len();
    let ports = builder.add_junctions(&all)?;
    let add_line = |link| {
        let first = builder.draft.segments.len();
        builder.add_line(link, &ports);
        first..builder.draft.segments.len()
    };
    let added: Vec<_> = (0..links).map(add_line).collect();
    builder.draft.fouls = builder.fouls(&ports, &added)?;
    builder.sum_up();

    let Builder { draft, mut notes, mut summary, .. } = builder;
    settings.stock.iter().flat_map(|train| &train.notes).for_each(|note| notes.remark(note, []));
    summary.notes = notes.into_list();
    summary.left_out = left_out::of(&summary.notes);
    let mut writer = Writer::new(settings, is_geographic);
    writer.heading(file, &summary);
    writer.section("stock");
    let (assumed, mut ids) = ([Train { name: "train".to_owned(), ..Train::default() }], Draft::default());
    let top_speed = summary.speed_limits_kmh.map_or(USUAL_TOP_SPEED, |[_, highest]| highest / 3.6);
    for train in if settings.stock.is_empty() { &assumed[..] } else { &settings.stock } {
        writer.train(&ids.id(&train.name), train, top_speed);
    }
    writer.control();
    let (text, assumed) = writer.finish(&draft);
    Ok((text, Summary { assumed, ..summary }))
}
