//! The `dispatch` section: trains to be brought through a station, its lights, and crossing times.

use trackproof_exact::Rational;

use super::ratios::positive_number;
use super::section_end::{End, SectionEnd, Sections};
use crate::diagnostics::{Fault, Refusal, quoted};
use crate::trusted::keys::{Fields, Form, Names, around, by_id, checked, list, mapping, one_or_more};
use crate::trusted::text::same_word;
use crate::trusted::values::Dimension::Time;
use crate::trusted::values::{id, one_of, positive, text};

const MAX_TRAINS: usize = 64;
const HEADINGS: &[(&str, End)] =
    &[("a", End::A), ("b", End::B), ("left", End::A), ("right", End::B), ("backward", End::A), ("forward", End::B)];

/// A dispatching problem. Segments and stock are indices into the layout's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dispatch {
    /// Its line in the file, from 1.
    pub line: usize,
    /// At least one, each on a section of its own.
    pub trains: Vec<DispatchedTrain>,
    /// Where a train can be held.
    pub lights: Vec<SectionEnd>,
    /// Mean crossing times by section.
    pub times: Vec<(usize, Rational)>,
    /// The mean crossing time of all other sections.
    pub mean_time: Option<Rational>,
    /// Strategies that the user wrote.
    pub strategies: Vec<Routing>,
    has_lights: bool,
}

impl Dispatch {
    /// The game needs `lights`, where the question of deadlock has the layout's own signals.
    pub fn require_lights(&self) -> Result<(), Refusal> {
        let remedy = "add `lights: junctions`, `all`, `none` or a list of sections and ends";
        if self.has_lights { Ok(()) } else { Err(Refusal::new(Some(self.line), "`dispatch` needs `lights`", remedy)) }
    }
}

/// A train that is to be dispatched.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DispatchedTrain {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// The end that it runs towards at first.
    pub start: SectionEnd,
    /// It is done on reaching either of these, which lie on one section.
    pub target: Vec<SectionEnd>,
    /// Its type.
    pub stock: usize,
    /// How much its arrival time counts; above 0.
    pub weight: Option<Rational>,
    /// Its own mean crossing times by section.
    pub times: Vec<(usize, Rational)>,
}

/// A strategy in which each train keeps to one route.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Routing {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Whether lights let a train into a section that is occupied.
    pub is_always_green: bool,
    /// Trains, each with the sections that it passes in order.
    pub via: Vec<(usize, Vec<usize>)>,
}

fn times(sections: &Sections) -> impl Form<Value = Vec<(usize, Rational)>> {
    by_id(|id| sections.section(id), positive(Time))
}

fn start(fields: &mut Fields, sections: &Sections) -> Option<SectionEnd> {
    let heading = fields.optional("heading", one_of(HEADINGS), "The end that it runs towards.");
    let is_unreadable = heading.is_none() && fields.has("heading");
    let place = text(|id| sections.start(id, heading.or(is_unreadable.then_some(End::B))));
    fields.required("start", place, "A section, or an entry next to one.")
}

fn train(fields: &mut Fields, sections: &Sections, stock: &Names) -> Option<DispatchedTrain> {
    let (id, start) = (fields.required("id", id(), "Its name."), start(fields, sections));
    let place = text(|id| sections.target(id));
    let target = fields.required("target", place, "A section, one end of it, or an entry or exit next to one.");
    let stock = fields.optional("stock", stock.reference(), "Its type; by default the first.").unwrap_or(0);
    let weight = fields.optional("weight", positive_number(), "How much its arrival time counts.");
    let times =
        fields.optional("times", times(sections), "Its own mean crossing times by section.").unwrap_or_default();
    Some(DispatchedTrain { id: id?, line: fields.at.line(), start: start?, target: target?, stock, weight, times })
}

fn trains(sections: &Sections, stock: &Names) -> impl Form<Value = Vec<DispatchedTrain>> {
    let trains = list(mapping("a dispatched train", |fields| train(fields, sections, stock)));
    checked(trains.at_most(MAX_TRAINS, "leave some out").identified("trains", |train| &train.id), |items, _, report| {
        let trains = items.values;
        for (index, train) in trains.iter().enumerate() {
            if let Some(other) = trains[..index].iter().find(|other| other.start.segment == train.start.segment) {
                let message = format!("{} starts on the same section as {}", quoted(&train.id), quoted(&other.id));
                report.error(items.places[index], Fault::new(message, "a section holds one train; move one of them"));
            }
        }
        Some(trains)
    })
}

fn lights(sections: &Sections) -> impl Form<Value = Vec<SectionEnd>> {
    around(
        one_or_more(text(|id| sections.ends_named(id))),
        |shape| shape,
        |named, key, node, fields| {
            let says = |word| node.text().is_some_and(|text| same_word(text.trim(), word));
            Some(if says("all") || says("junctions") {
                let is_everywhere = says("all");
                sections.ends().filter(|end| is_everywhere || sections.leads_into_junction(*end)).collect()
            } else if says("none") {
                Vec::new()
            } else {
                named.read(key, node, fields)?.concat()
            })
        },
    )
}

fn routing(fields: &mut Fields, sections: &Sections, trains: &Names) -> Option<Routing> {
    let id = fields.required("id", id(), "Its name.");
    let lights = one_of(&[("when_clear", false), ("green", true)]);
    let is_always_green = fields.optional("lights", lights, "When a light lets a train pass.").unwrap_or(false);
    let routes = by_id(|id| trains.index(id), one_or_more(text(|id| sections.section(id))));
    let via = fields.optional("via", routes, "By train, the sections that it passes.").unwrap_or_default();
    Some(Routing { id: id?, line: fields.at.line(), is_always_green, via })
}

pub(super) fn section(sections: &Sections, stock: &Names) -> impl Form<Value = Dispatch> {
    mapping("`dispatch`", |fields| {
        let trains = fields.required("trains", trains(sections, stock), "Each starts on a section of its own.");
        let lights = fields.optional(
            "lights",
            lights(sections),
            "`all`, `none`, `junctions`, or a list of sections and ends such as `id.b`. `dispatch` needs it, and `deadlock` does not.",
        );
        let times = fields.optional("times", times(sections), "Mean crossing times by section.").unwrap_or_default();
        let mean_time =
            fields.optional("mean_time", positive(Time), "For all other sections; by default from length and speed.");
        let names = Names::new("train", trains.as_deref(), |train| &train.id);
        let routings = list(mapping("a strategy", |fields| routing(fields, sections, &names)))
            .identified("strategies", |routing| &routing.id);
        let strategies = fields
            .optional("strategies", routings, "Your own, for --strategy.")
            .map_or(Vec::new(), |items| items.values);
        Some(Dispatch {
            line: fields.at.line(),
            trains: trains?,
            has_lights: lights.is_some(),
            lights: lights.unwrap_or_default(),
            times,
            mean_time,
            strategies,
        })
    })
}
