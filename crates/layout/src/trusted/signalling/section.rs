//! The keys of the `signalling` section.

use super::equipment::{aspects, detectors, sections, signals};
use super::parts::{Signalling, Supervision};
use super::places::Places;
use super::routes::Named;
use super::table::{Beside, table};
use crate::diagnostics::{Fault, did_you_mean, nearest, quoted};
use crate::provenance::assumed_among;
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Items, mapping, mapping_or};
use crate::trusted::text::same_word;
use crate::trusted::values::Dimension::Speed;
use crate::trusted::values::{non_negative, scalar};

const CONTINUOUS: &str = "continuous";

pub(in crate::trusted) fn section(places: &Places, beside: Beside) -> impl Form<Value = Signalling> {
    mapping("`signalling`", move |fields| signalling(fields, places, beside))
}

fn signalling(fields: &mut Fields, places: &Places, beside: Beside) -> Option<Signalling> {
    let supervision = fields
        .optional("supervision", supervision(), "How trains learn of signals: `continuous`, or as in `{aspects: 3}`.")
        .unwrap_or(Supervision::Continuous);
    let release_speed = fields
        .optional("release_speed", non_negative(Speed), "The speed up to which a train may pass a signal at danger.")
        .unwrap_or_default();
    let detectors = sound_list(fields, "detectors", detectors(places), "They cut the track into sections.");
    let sections = sound_list(fields, "sections", sections(places), "Names, each for the section that holds a place.");
    let signals = sound_list(fields, "signals", signals(places), "The main signals.");
    if let Some(signal) =
        signals.iter().flatten().find(|it| it.aspects.is_some() && supervision == Supervision::Continuous)
    {
        let message = format!("the `aspects` of {} have no effect under continuous supervision", quoted(&signal.id));
        let at = fields.place_of("signals").unwrap_or(fields.at);
        fields
            .report
            .warning(at, Fault::new(message, "to have spacing proved, write as in `supervision: {aspects: 3}`"));
    }
    let table = fields.optional(
        "routes",
        table(&Named::new(places, sections.as_deref(), signals.as_deref()), beside),
        "The control table, or the name of a CSV file beside this one. It is derived if this is left out.",
    );
    let (routes, routes_file) = table.map_or((None, None), |(rows, file)| (Some(rows), file));
    let assumed = assumed_among(fields, ["supervision", "release_speed", "routes"]);
    let (line, detectors, sections, signals) = (fields.at.line(), detectors?, sections?, signals?);
    Some(Signalling { line, supervision, release_speed, detectors, sections, signals, routes, routes_file, assumed })
}

/// Empty if it is left out, and `None` if it has errors.
fn sound_list<T>(
    fields: &mut Fields,
    key: &'static str,
    form: impl Form<Value = Items<T>>,
    about: &'static str,
) -> Option<Vec<T>> {
    let items = fields.optional(key, form, about);
    items.map(|items| items.values).or_else(|| (!fields.has(key)).then(Vec::new))
}

fn supervision() -> impl Form<Value = Supervision> {
    let lineside = mapping("`supervision`", |fields| {
        fields.required("aspects", aspects(), "How many aspects the lineside signals have.").map(Supervision::Aspects)
    });
    let in_the_cab = |text: &str| {
        same_word(text, CONTINUOUS).then_some(Supervision::Continuous).ok_or_else(|| {
            let message = format!("{} is not known{}", quoted(text), did_you_mean(nearest(text, [CONTINUOUS])));
            Fault::new(message, "write `continuous`, or the number of aspects as in `{aspects: 3}`")
        })
    };
    mapping_or(lineside, scalar(|| Shape::Word(vec![CONTINUOUS]), in_the_cab))
}
