//! The top level of the file, with its trains and control system.
//!
//! A required value that is bad or missing has been reported, so a default may stand in for it.

use std::collections::HashMap;

use crate::Dimension::{Acceleration, Length, Speed, Time};
use crate::fields::Fields;
use crate::names::Names;
use crate::report::{Fault, Position, Report};
use crate::section_end::Sections;
use crate::value::{id, non_negative, positive, title};
use crate::words::quoted;
use crate::yaml::Node;
use crate::{
    Assumes, BatteryReading, Control, DEFAULT_GUARD, Guard, Layout, Stock, battery, connect, dispatch, guard, number,
    provenance, regulation, segments, service,
};

/// The value of `trackproof` in the files that this release reads.
pub const FORMAT_VERSION: u32 = 1;
const TRACK_KEYS: [&str; 4] = ["stock", "control", "segments", "connect"];

/// Reads the version and the name, and lets `read` have the rest.
fn document<T>(root: &Node, report: &mut Report, read: impl FnOnce(&mut Fields, String) -> Option<T>) -> Option<T> {
    Fields::read(root, "a layout", report, |fields| {
        if is_later_version(fields) {
            fields.give_up();
            return None;
        }
        let name = fields.optional("name", title).unwrap_or_default();
        read(fields, name)
    })
}

pub(crate) fn layout(root: &Node, report: &mut Report) -> Option<Layout> {
    document(root, report, |fields, name| {
        if fields.has("battery") && !TRACK_KEYS.iter().any(|key| fields.has(key)) {
            let remedy = "run `trackproof battery` on it, or add `stock`, `control`, `segments` and `connect`";
            fields.report.error(root.at, Fault::new("the file has battery trains, but no track", remedy));
            fields.give_up();
            return None;
        }
        with_track(fields, name)
    })
}

/// A file for battery trains may have no track at all.
pub(crate) fn battery_network(root: &Node, report: &mut Report) -> Option<BatteryReading> {
    document(root, report, |fields, name| {
        if TRACK_KEYS.iter().any(|key| fields.has(key)) {
            let layout = fields.required_node("battery").and(with_track(fields, name))?;
            return Some(BatteryReading { name: layout.name, battery: layout.battery?, segments: layout.segments });
        }
        let (node, no_segments) = (fields.required_node("battery")?, Names::new("segment", Some([].into_iter())));
        Some(BatteryReading { name, battery: battery::read(node, &no_segments, fields.report)?, segments: Vec::new() })
    })
}

fn with_track(fields: &mut Fields, name: String) -> Option<Layout> {
    let stock = fields.list("stock");
    let stock = stock.and_then(|items| identified(items, "types of train", fields.report, train, |train| &train.id));
    let control = fields.required_node("control").and_then(|node| control(node, fields.report));
    let unjoined = fields.list("segments").and_then(|items| segments::read(items, fields.report));
    let chains = fields.list("connect");
    let segments = unjoined.zip(chains).and_then(|(unjoined, chains)| connect::join(unjoined, chains, fields.report));
    let segment_ids = Names::new("segment", segments.as_ref().map(|all| all.iter().map(|one| one.id.as_str())));
    let stock_ids = Names::new("type of train", stock.as_ref().map(|all| all.iter().map(|one| one.id.as_str())));
    let service = fields.optional_node("service");
    let service = service.and_then(|node| service::read(node, &segment_ids, &stock_ids, fields.report));
    let imported = fields.optional_node("imported").and_then(|node| provenance::imported(node, fields.report));
    let regulation = fields.optional_node("regulation");
    let regulation =
        regulation.and_then(|node| regulation::read(node, &segment_ids, fields.report)).unwrap_or_default();
    let dispatch = fields.optional_node("dispatch").zip(segments.as_deref()).and_then(|(node, segments)| {
        dispatch::read(node, &Sections { segments, names: &segment_ids }, &stock_ids, fields.report)
    });
    let battery = fields.optional_node("battery").and_then(|node| battery::read(node, &segment_ids, fields.report));
    Some(Layout {
        battery,
        name,
        dispatch,
        regulation,
        imported,
        stock: stock?,
        control: control?,
        segments: segments?,
        service,
    })
}

fn is_later_version(fields: &mut Fields) -> bool {
    let Some(node) = fields.required_node("trackproof") else { return false };
    let known = i64::from(FORMAT_VERSION).into();
    match node.text().map(|text| number::unsigned(text.trim())) {
        Some(Ok((version, ""))) if version == known => false,
        Some(Ok((version, _))) if version > known => {
            let message = format!("the file is in format {}, but this release reads format {known}", node.described());
            fields.report.only_error(node.at, Fault::new(message, "install a newer release of trackproof"));
            true
        }
        _ => {
            let message = format!("`trackproof` must be the format's version, but is {}", node.described());
            fields.report.error(node.at, Fault::new(message, format!("write `trackproof: {known}`")));
            false
        }
    }
}

/// Reads a list whose items each have an id of their own.
pub(crate) fn identified<T>(
    items: &[Node],
    owners: &str,
    report: &mut Report,
    read: impl Fn(&Node, &mut Report) -> Option<T>,
    id: impl Fn(&T) -> &String,
) -> Option<Vec<T>> {
    let all: Vec<_> = items.iter().map(|item| read(item, report)).collect();
    let ids = all.iter().zip(items).filter_map(|(one, item)| Some((id(one.as_ref()?).as_str(), item.at)));
    ids_differ(ids, owners, report);
    all.into_iter().collect()
}

fn train(node: &Node, report: &mut Report) -> Option<Stock> {
    let train = Fields::read(node, "a train", report, |fields| {
        Some(Stock {
            id: fields.required("id", id).unwrap_or_default(),
            line: node.at.line(),
            length: fields.required("length", positive(Length)).unwrap_or_default(),
            max_speed: fields.required("max_speed", positive(Speed)).unwrap_or_default(),
            accel: fields.required("accel", positive(Acceleration)).unwrap_or_default(),
            brake: fields.required("brake", positive(Acceleration)).unwrap_or_default(),
            brake_delay: fields.required("brake_delay", non_negative(Time)).unwrap_or_default(),
            assumed: provenance::assumed(fields),
        })
    });
    train.filter(|train| !train.id.is_empty())
}

/// Reports each id that repeats an earlier one.
pub(crate) fn ids_differ<'a>(
    ids: impl Iterator<Item = (&'a str, Position)>,
    owners: &str,
    report: &mut Report,
) -> bool {
    let errors = report.error_count();
    let mut lines = HashMap::with_capacity(ids.size_hint().1.unwrap_or_default());
    for (id, at) in ids {
        if let Some(line) = lines.insert(id, at.line()) {
            let message = format!("two {owners} have the id {}; the other is on line {line}", quoted(id));
            report.error(at, Fault::new(message, "give each its own id"));
        }
    }
    report.error_count() == errors
}

fn control(node: &Node, report: &mut Report) -> Option<Control> {
    Fields::read(node, "`control`", report, |fields| {
        Some(Control {
            cycle: fields.required("cycle", positive(Time)).unwrap_or_default(),
            buffer: fields.required("buffer", non_negative(Length)).unwrap_or_default(),
            position_error: fields.optional("position_error", non_negative(Length)).unwrap_or_default(),
            speed_error: fields.optional("speed_error", non_negative(Speed)).unwrap_or_default(),
            assumes: fields.optional_node("assumes").and_then(|node| assumes(node, fields.report)).unwrap_or_default(),
            guard: written_guard(fields).unwrap_or_default(),
            assumed: provenance::assumed(fields),
        })
    })
}

fn assumes(node: &Node, report: &mut Report) -> Option<Assumes> {
    Fields::read(node, "`assumes`", report, |fields| {
        Some(Assumes {
            accel: fields.optional("accel", non_negative(Acceleration)),
            brake: fields.optional("brake", positive(Acceleration)),
            reaction: fields.optional("reaction", non_negative(Time)),
            position_error: fields.optional("position_error", non_negative(Length)),
            speed_error: fields.optional("speed_error", non_negative(Speed)),
        })
    })
}

fn written_guard(fields: &mut Fields) -> Option<Guard> {
    let node = fields.optional_node("guard")?;
    let condition = fields.parsed("guard", node, guard::parse)?;
    if let Err(fault) = guard::check_units(&condition) {
        fields.report.warning(node.at, fault);
    }
    let text = node.text()?.split_whitespace().collect::<Vec<_>>().join(" ");
    Some(Guard { text, line: Some(node.at.line()), condition })
}

impl Default for Guard {
    fn default() -> Self {
        let condition = guard::parse(DEFAULT_GUARD).expect("the default guard is well formed");
        Guard { text: DEFAULT_GUARD.into(), line: None, condition }
    }
}
