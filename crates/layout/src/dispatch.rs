//! The `dispatch` section: trains to be brought through a station, its lights, and crossing times.

use trackproof_exact::Rational;

use crate::Dimension::Time;
use crate::fields::Fields;
use crate::names::Names;
use crate::report::{Fault, Report};
use crate::section_end::{End, SectionEnd, Sections};
use crate::sections::identified;
use crate::value::{id, one_of, positive, positive_number};
use crate::words::{quoted, same_word};
use crate::yaml::Node;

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

fn times(fields: &mut Fields, sections: &Sections) -> Vec<(usize, Rational)> {
    fields.by_id("times", |text| sections.section(text), |fields, key, node| fields.parsed(key, node, positive(Time)))
}

fn start(fields: &mut Fields, sections: &Sections) -> Option<SectionEnd> {
    let heading = fields.optional("heading", one_of(HEADINGS));
    let is_unreadable = heading.is_none() && fields.has("heading");
    fields.required("start", |text| sections.start(text, heading.or(is_unreadable.then_some(End::B))))
}

fn train(node: &Node, sections: &Sections, stock: &Names, report: &mut Report) -> Option<DispatchedTrain> {
    Fields::read(node, "a dispatched train", report, |fields| {
        let (id, start) = (fields.required("id", id), start(fields, sections));
        let target = fields.required("target", |text| sections.target(text));
        let stock = fields.optional("stock", stock.index()).unwrap_or(0);
        let (weight, times) = (fields.optional("weight", positive_number), times(fields, sections));
        Some(DispatchedTrain { id: id?, line: node.at.line(), start: start?, target: target?, stock, weight, times })
    })
}

fn trains(fields: &mut Fields, sections: &Sections, stock: &Names) -> Option<Vec<DispatchedTrain>> {
    let items = fields.list_up_to("trains", MAX_TRAINS)?;
    let read = |item: &Node, report: &mut Report| train(item, sections, stock, report);
    let trains = identified(items, "trains", fields.report, read, |train| &train.id)?;
    for (index, train) in trains.iter().enumerate() {
        if let Some(other) = trains[..index].iter().find(|other| other.start.segment == train.start.segment) {
            let message = format!("{} starts on the same section as {}", quoted(&train.id), quoted(&other.id));
            fields.report.error(items[index].at, Fault::new(message, "a section holds one train; move one of them"));
        }
    }
    Some(trains)
}

fn lights(fields: &mut Fields, sections: &Sections) -> Vec<SectionEnd> {
    let Some(node) = fields.required_node("lights") else { return Vec::new() };
    let says = |word| node.text().is_some_and(|text| same_word(text.trim(), word));
    if says("all") || says("junctions") {
        let is_everywhere = says("all");
        sections.ends().filter(|end| is_everywhere || sections.leads_into_junction(*end)).collect()
    } else if says("none") {
        Vec::new()
    } else {
        fields.each("lights", node, |text| sections.ends_named(text)).concat()
    }
}

fn routing(node: &Node, sections: &Sections, trains: &Names, report: &mut Report) -> Option<Routing> {
    Fields::read(node, "a strategy", report, |fields| {
        let id = fields.required("id", id);
        let is_always_green = fields.optional("lights", one_of(&[("when_clear", false), ("green", true)]));
        let via = fields.by_id("via", trains.index(), |fields, key, node| {
            Some(fields.each(key, node, |text| sections.section(text)))
        });
        Some(Routing { id: id?, line: node.at.line(), is_always_green: is_always_green.unwrap_or(false), via })
    })
}

pub(crate) fn read(node: &Node, sections: &Sections, stock: &Names, report: &mut Report) -> Option<Dispatch> {
    Fields::read(node, "`dispatch`", report, |fields| {
        let trains = trains(fields, sections, stock);
        let (lights, times) = (lights(fields, sections), times(fields, sections));
        let mean_time = fields.optional("mean_time", positive(Time));
        let names = Names::new("train", trains.as_ref().map(|all| all.iter().map(|one| one.id.as_str())));
        let read = |item: &Node, report: &mut Report| routing(item, sections, &names, report);
        let items = fields.optional_list("strategies");
        let strategies = identified(items, "strategies", fields.report, read, |routing| &routing.id);
        Some(Dispatch { line: node.at.line(), trains: trains?, lights, times, mean_time, strategies: strategies? })
    })
}
