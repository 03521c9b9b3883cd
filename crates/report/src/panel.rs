//! The panel that shows a segment's obligations, and the data from which the script fills it.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use trackproof_compose::{Explanation, FactTable, Statement, Verdict, segment_facts};
use trackproof_exact::Rational;
use trackproof_layout::Segment;
use trackproof_model::Network;

use crate::Subject;
use crate::margins::Margins;

/// Numbers each distinct value, as most recur thousands of times.
struct Pool<'a, T>(BTreeMap<&'a T, usize>, Vec<String>);

impl<'a, T: Ord + ToString> Pool<'a, T> {
    fn new() -> Self {
        Self(BTreeMap::new(), Vec::new())
    }

    /// One string takes far less memory than as many JSON numbers.
    fn numbers(&mut self, values: impl Iterator<Item = &'a T>) -> String {
        let mut list = String::new();
        for value in values {
            let number = *self.0.entry(value).or_insert_with(|| {
                self.1.push(value.to_string());
                self.1.len() - 1
            });
            list += &number.to_string();
            list.push(' ');
        }
        list
    }
}

fn table<'a>(table: &'a FactTable, labels: &mut Pool<'a, String>, values: &mut Pool<'a, Rational>) -> Value {
    let columns = table.columns.iter().map(|(term, column)| json!([term, values.numbers(column.iter())]));
    json!({
        "segments": Vec::from_iter(table.rows.iter().map(|row| row.0)),
        "labels": labels.numbers(table.rows.iter().map(|row| &row.1)),
        "columns": Vec::from_iter(columns),
    })
}

/// The on-board tests, each with the band of slopes that ends its name.
fn tests(subject: &Subject, explanation: &Explanation) -> Vec<Value> {
    let paths = subject.group("layout").into_iter().flat_map(|group| {
        group.obligations.iter().map(|obligation| (&obligation.sequent.name, group.smt_path(obligation)))
    });
    let paths: BTreeMap<_, _> = paths.collect();
    let test = |Statement { name, meaning, .. }: &Statement| {
        let band: usize = name.rsplit('/').next()?.parse().ok()?;
        Some(json!({"name": name, "meaning": meaning, "band": band, "path": paths.get(name)}))
    };
    explanation.obligations.iter().flat_map(|section| &section.statements).filter_map(test).collect()
}

fn bands_of(subject: &Subject, network: &Network, segment: usize) -> BTreeSet<usize> {
    let bands =
        if let Verdict::Proved(_, certificate) = subject.verdict { &certificate.contracts.bands[..] } else { &[] };
    let band = |lane: usize| bands.partition_point(|band| band.least <= network.lanes()[lane].down).saturating_sub(1);
    network.lanes_of(segment).map(band).collect()
}

/// Its ids in the source, and its assumed keys.
fn origin(segment: &Segment) -> Value {
    segment.provenance.as_ref().map_or(Value::Null, |provenance| json!([provenance.source, provenance.assumed]))
}

pub(crate) fn markup(subject: &Subject, network: &Network, explanation: &Explanation, margins: &Margins) -> String {
    let (all, mut labels, mut values) = (segment_facts(network, subject.verdict), Pool::new(), Pool::new());
    let tables = Vec::from_iter(all.tables.iter().map(|each| table(each, &mut labels, &mut values)));
    let facts = all.facts.iter().map(|fact| {
        let Statement { name, meaning, formula, .. } = &fact.statement;
        json!({
            "name": name, "meaning": meaning, "formula": formula, "path": subject.fact_path(name),
            "table": fact.table, "columns": fact.columns, "broken": fact.broken,
        })
    });
    let findings =
        subject.verdict.findings().iter().map(|each| json!([each.segment, format!("Finding: {}", each.message)]));
    let warnings = subject.warnings.iter().map(|each| json!([each.segment, format!("Warning: {}", each.message)]));
    let segments = 0..subject.layout.segments().len();
    let data = json!({
        "proved": subject.is_proved(),
        "rows": Vec::from_iter(segments.clone().map(|segment| margins.cells(segment))),
        "origins": Vec::from_iter(subject.layout.segments().iter().map(origin)),
        "bands": Vec::from_iter(segments.map(|segment| bands_of(subject, network, segment))),
        "notes": Vec::from_iter(findings.chain(warnings)),
        "tests": tests(subject, explanation),
        "facts": Vec::from_iter(facts),
        "tables": tables,
        "labels": labels.1,
        "values": values.1,
    });
    // With no `<` in it, nothing can end the element or open a comment.
    let data = data.to_string().replace('<', "\\u003c").replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029");
    format!(
        "<dialog id=\"panel\" aria-labelledby=\"panel-title\"><button id=\"close\">Close</button>\
         <h2 id=\"panel-title\"></h2><div id=\"panel-body\"></div></dialog>\n\
         <script id=\"data\" type=\"application/json\">{data}</script>\n"
    )
}
