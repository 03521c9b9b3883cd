//! From tracks and nodes to segments. Where a layout cannot say something exactly, a note says so, and
//! trains get less leave than they have on the real railway.

mod apart;
mod draft;
mod fouls;
mod junctions;
mod lines;
mod lineside;
mod links;
mod profile;
mod signalled;
mod stations;
mod table;
#[cfg(test)]
mod tests;
mod three_way;
mod unsignalled;
mod yaml;
mod zones;

use std::collections::HashMap;
use std::ops::Range;

use crate::equipment::Item;
use crate::railway::{Arm, Railway, Track};
use crate::{Assumed, Error, Fate, Notes, Settings, Summary, Train, left_out, title};
use draft::{Draft, Form};
use lineside::{Lineside, Names, Placed};
use links::Graph;
use profile::Piece;
use table::Table;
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
    is_signalled: bool,
    is_geographic: bool,
    /// The port at which each link's end meets a junction.
    ports: HashMap<Arm, String>,
    /// For each link, its plain segments in the draft.
    lines: HashMap<usize, Range<usize>>,
    /// For each node that ends a track, the id of its terminus, entry or exit.
    ends: HashMap<usize, String>,
}

/// What a layout has besides its track.
#[derive(Default)]
struct Extras {
    balises: Vec<Placed>,
    signalling: Option<(Lineside, Table)>,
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

    fn text(&self, file: &str, extras: &Extras) -> (String, Vec<Assumed>) {
        let (settings, mut writer) = (self.settings, Writer::new(self.settings, self.is_geographic));
        writer.heading(file, &self.summary);
        writer.section("stock");
        let (assumed, mut ids) = ([Train { name: "train".to_owned(), ..Train::default() }], Draft::default());
        let top_speed = self.summary.speed_limits_kmh.map_or(USUAL_TOP_SPEED, |[_, highest]| highest / 3.6);
        for train in if settings.stock.is_empty() { &assumed[..] } else { &settings.stock } {
            writer.train(&ids.id(&train.name), train, top_speed);
        }
        writer.control(!self.is_signalled);
        writer.track_and_joins(&self.draft);
        writer.markers("balises", &extras.balises);
        extras.signalling.iter().for_each(|(lineside, table)| writer.signalling(lineside, table));
        writer.finish()
    }

    fn add_track(&mut self) -> Result<(), Error> {
        let ports = if self.is_signalled {
            self.add_junctions_apart()
        } else {
            self.zones = zones::find(&self.graph, self.settings, &mut self.notes);
            let all = std::mem::take(&mut self.zones.all);
            self.add_junctions(&all)?
        };
        (0..self.graph.links.len()).for_each(|link| self.add_line(link, &ports));
        self.ports = ports;
        self.draft.fouls = self.fouls()?;
        self.sum_up();
        Ok(())
    }
}

/// With an `obstacle` to the source's own signalling, the layout is for moving block.
fn build(
    mut railway: Railway,
    (file, format): (&str, &'static str),
    settings: &Settings,
    obstacle: Option<String>,
) -> Result<(String, Summary), Error> {
    let is_signalled = obstacle.is_none();
    let three_way = if is_signalled { three_way::split_all(&mut railway) } else { 0 };
    let mut graph = links::join(&mut railway, settings);
    if is_signalled {
        apart::spread_limits(&mut graph, settings);
    }
    let Railway { name, is_geographic, mut notes, signalling: source, .. } = railway;
    let profiles = graph.links.iter().map(|link| profile::of(link, settings, &mut notes)).collect::<Result<_, _>>()?;
    let summary = Summary {
        format,
        name: title::of(&name, file),
        control: if is_signalled { "signalled" } else { "moving_block" },
        signals: Fate::new(source.counted.signals, 0),
        detectors: Fate::new(source.counted.detectors, 0),
        routes: Fate::new(source.counted.routes, 0),
        ..Summary::default()
    };
    let (zones, draft, ports, lines, ends) = Default::default();
    let mut builder = Builder {
        settings,
        graph,
        profiles,
        zones,
        draft,
        notes,
        summary,
        is_signalled,
        is_geographic,
        ports,
        lines,
        ends,
    };
    builder.add_track()?;
    let counts = &mut builder.summary.junctions;
    (counts.points, counts.alone) = (counts.points - 2 * three_way, counts.alone - three_way);
    counts.three_way += three_way;

    let spots = builder.spots();
    let spot_of = |index| spots.get(&Item::Balise(index)).cloned();
    let balises = builder.place(source.balises.iter().enumerate(), spot_of, "balises", Names::default());
    builder.summary.balises = Fate::new(source.counted.balises, balises.len());
    let (signalling, first_losses) = match obstacle {
        None => (Some(builder.signalling(&source, spots)?), Vec::new()),
        Some(why) => (None, builder.leave_out(&source, why)),
    };
    settings.stock.iter().flat_map(|train| &train.notes).for_each(|note| builder.notes.remark(note, []));
    builder.summary.notes = std::mem::take(&mut builder.notes).into_list();
    builder.summary.left_out = [first_losses, left_out::of(&builder.summary.notes)].concat();
    let (text, assumed) = builder.text(file, &Extras { balises, signalling });
    Ok((text, Summary { assumed, ..builder.summary }))
}

pub(crate) fn layout(
    railway: Railway,
    file: &str,
    format: &'static str,
    settings: &Settings,
) -> Result<(String, Summary), Error> {
    railway.tracks.iter().try_for_each(check)?;
    if !railway.tracks.iter().any(|track| track.length > 0.0) {
        return Err(Error::new(None, "the file has no track", "give one with a railway's infrastructure"));
    }
    let obstacle = match unsignalled::obstacle(&railway, settings) {
        Some(obstacle) => obstacle,
        None => match build(railway.clone(), (file, format), settings, None) {
            Ok(built) => return Ok(built),
            Err(refusal) => format!("the signalling (as {})", refusal.message),
        },
    };
    build(railway, (file, format), settings, Some(obstacle))
}
