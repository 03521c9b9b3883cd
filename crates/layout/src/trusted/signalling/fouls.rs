//! The `fouls` section: pairs of stretches that trains cannot use at once.

use super::parts::Span;
use super::places::{InJunction, Places, along};
use crate::diagnostics::Fault;
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, around, checked, list, mapping};
use crate::trusted::text::Value;

const MAX_FOULS: usize = 500_000;

pub(in crate::trusted) fn fouls(places: &Places) -> impl Form<Value = Vec<[Span; 2]>> {
    let pairs = list(pair(mapping("a stretch", |fields| span(fields, places))));
    checked(pairs.or_empty().at_most(MAX_FOULS, "cut the network at entries and exits"), |pairs, _, _| {
        Some(pairs.values)
    })
}

fn pair(span: impl Form<Value = Span>) -> impl Form<Value = [Span; 2]> {
    around(
        span,
        |span| Shape::Pair(span.into()),
        |span, key, node, fields| match &node.value {
            Value::List(nodes) if nodes.len() == 2 => {
                let [one, other] = [0, 1].map(|side| span.read(key, &nodes[side], fields));
                Some([one?, other?])
            }
            _ => {
                let remedy = "write it as in `- [{track: up, from: 10 m, to: 60 m}, {track: down}]`";
                fields
                    .report
                    .error(node.at, Fault::new("each item of `fouls` must be a list of two stretches", remedy));
                None
            }
        },
    )
}

fn span(fields: &mut Fields, places: &Places) -> Option<Span> {
    let (errors, track) = (fields.report.error_count(), places.track(fields, InJunction::OnALeg));
    let from = fields.optional("from", along(track), "From port `a`, or from the meeting point. By default 0.");
    let to = fields.optional("to", along(track), "Measured likewise. By default the end of the segment or leg.");
    let track = track.filter(|_| fields.report.error_count() == errors)?;
    let (from, to) = (from.unwrap_or_default(), to.unwrap_or_else(|| track.segment.length.clone()));
    if from >= to {
        let message = format!("a stretch runs from {from} m to {to} m, and so has no length");
        fields.report.error(fields.at, Fault::new(message, "make `from` less than `to`"));
    }
    Some(Span { from: track.spot(from), to })
}
