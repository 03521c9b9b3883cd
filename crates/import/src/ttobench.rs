//! TTOBench tracks: one line, run one way, from its first stop to its last.

use crate::json::{Json, MEND, Object, UNKNOWN_KEY};
use crate::railway::{Arm, Direction, Ending, Extent, Limit, Node, Railway, Shape, Slope, Stop, Track};
use crate::{Error, Notes, Place};

/// Each with its size in the units of a [`Track`]. The first is that of the oldest files, which name none.
type Units = [(&'static str, f64)];
const LENGTHS: &Units = &[("m", 1.0), ("km", 1e3)];
const SPEEDS: &Units = &[("km/h", 1.0 / 3.6), ("m/s", 1.0)];
const SLOPES: &Units = &[("permil", 1.0)];
const NO_UNITS: &str = "a table that names no units is taken to be in m, km/h and permille";
const NOT_FROM_ZERO: &str = "a table does not begin at position 0, so nothing is known before its first row";

pub(crate) fn is_track(file: &Object) -> bool {
    file.get("speed limits").is_some() || (file.get("stops").is_some() && file.get("metadata").is_some())
}

/// Positions in metres. Sorting them would hide a slip of the pen, so they must rise.
fn positions(cells: &[Json], unit: f64, notes: &mut Notes) -> Result<Vec<f64>, Error> {
    let mut positions: Vec<f64> = Vec::new();
    for cell in cells {
        let at = cell.not_negative()? * unit;
        match positions.last() {
            Some(&last) if at <= last => return Err(cell.is_not("greater than the position before it")),
            None if at > 0.0 => notes.fault(NOT_FROM_ZERO, cell.place()),
            _ => {}
        }
        positions.push(at);
    }
    Ok(positions)
}

fn stop_positions(stops: &Json, notes: &mut Notes) -> Result<Vec<f64>, Error> {
    if stops.is_list() {
        notes.remark(NO_UNITS, [stops.place()]);
        return positions(&stops.list()?, 1.0, notes);
    }
    let stops = stops.object()?;
    stops.note_unknown(&["unit", "values"], notes);
    positions(&stops.need("values")?.list()?, stops.need("unit")?.one_of(LENGTHS)?, notes)
}

/// From where to where each row of a table holds, and its value.
fn sections<'a>(
    table: &Json<'a>,
    (quantity, units): (&str, &Units),
    value: fn(&Json<'a>) -> Result<f64, Error>,
    length: f64,
    notes: &mut Notes,
) -> Result<Vec<(f64, f64, f64)>, Error> {
    let (rows, metres, unit) = if table.is_list() {
        notes.remark(NO_UNITS, [table.place()]);
        (table.list()?, 1.0, units[0].1)
    } else {
        let table = table.object()?;
        let named = table.need("units")?.object()?;
        table.note_unknown(&["units", "values"], notes);
        named.note_unknown(&["position", quantity], notes);
        (table.need("values")?.list()?, named.need("position")?.one_of(LENGTHS)?, named.need(quantity)?.one_of(units)?)
    };
    let (mut cells, mut values) = (Vec::new(), Vec::new());
    for row in &rows {
        let [position, cell] = row.list()?.try_into().map_err(|_| row.is_not("a position and a value"))?;
        cells.push(position);
        values.push(value(&cell)? * unit);
    }
    let starts = positions(&cells, metres, notes)?;
    let inside = starts.partition_point(|&at| at < length);
    for row in &rows[inside..] {
        notes.fault("a row that begins at or beyond the last stop is left out", row.place());
    }
    let ends = starts[..inside].iter().copied().skip(1).chain([length]);
    Ok(starts[..inside].iter().zip(ends).zip(values).map(|((&from, to), value)| (from, to, value)).collect())
}

/// A station for every stop but one at position 0.
fn stations(positions: &[f64], platform_length: f64, notes: &mut Notes) -> Vec<Stop> {
    let mut stops = Vec::new();
    for (index, &at) in positions.iter().enumerate().filter(|(_, at)| **at > 0.0) {
        let source = format!("stops[{index}]");
        // Platforms that touch, to the centimetre, would become one station.
        let extent = match positions[..index].last() {
            Some(&before) if before > 0.0 && at - before < platform_length + 0.02 => {
                let message = "a stop within a platform's length of the last is assumed a platform of half the gap";
                notes.remark(message, [Place::new(None, &source)]);
                Extent::Between(before.midpoint(at), at)
            }
            _ => Extent::At(at),
        };
        stops.push(Stop { name: format!("stop {index}"), source, extent });
    }
    stops
}

pub(crate) fn read(file: &Object, platform_length: f64) -> Result<Railway, Error> {
    let mut notes = Notes::default();
    let table = file.get("stations").filter(|_| file.get("stops").is_none()).map_or_else(|| file.need("stops"), Ok)?;
    let stops = stop_positions(&table, &mut notes)?;
    let Some(&length) = stops.last().filter(|last| **last > 0.0) else {
        return Err(table.error("has no stop beyond position 0, so the line has no length", MEND));
    };
    let limits = sections(&file.need("speed limits")?, ("velocity", SPEEDS), Json::positive, length, &mut notes)?;
    let mut has_unknown_key = false;
    for (key, value) in file.members() {
        match key {
            "stations" if file.get("stops").is_some() => {
                notes.fault("`stations` is the older name of `stops`, and is left out beside it", value.place());
            }
            "metadata" | "id" | "stops" | "stations" | "speed limits" | "gradients" => {}
            "altitude" => notes.remark("the altitude is left out", [value.place()]),
            "curvatures" => notes.remark("curvature is left out; its drag only helps the brakes", [value.place()]),
            _ => {
                notes.fault(UNKNOWN_KEY, value.place());
                has_unknown_key = true;
            }
        }
    }
    let slopes = match file.get("gradients") {
        Some(table) => sections(&table, ("slope", SLOPES), Json::number, length, &mut notes)?,
        // That key may be the gradients, misspelt.
        None if has_unknown_key => Vec::new(),
        None => {
            notes.remark("the file has no gradients, which in TTOBench means a level line", []);
            vec![(0.0, length, 0.0)]
        }
    };
    let name = file.label(&["metadata", "id"]).or_else(|| file.label(&["id"])).unwrap_or_default();
    let track = Track {
        source: "line".to_owned(),
        length,
        allowed: Direction::Forward,
        limits: limits
            .into_iter()
            .map(|(from, to, speed)| Limit { from, to, speed, direction: Direction::Both, is_partial: false })
            .collect(),
        slopes: slopes
            .into_iter()
            .map(|(from, to, permille)| Slope { from, to, permille, is_sign_only: false })
            .collect(),
        stops: stations(&stops, platform_length, &mut notes),
        ..Track::default()
    };
    let end = |is_start, source: &str, name: &str| Node {
        source: source.to_owned(),
        name: name.to_owned(),
        arms: vec![Arm { track: 0, is_start }],
        shape: Shape::End(Ending::Open),
    };
    let entry = if stops[0] > 0.0 { end(true, "line start", "") } else { end(true, "stops[0]", "stop 0") };
    Ok(Railway {
        name,
        is_geographic: false,
        tracks: vec![track],
        nodes: vec![entry, end(false, "line end", "")],
        notes,
        ..Railway::default()
    })
}
