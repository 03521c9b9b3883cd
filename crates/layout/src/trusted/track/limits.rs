//! A segment's `speed_limit`: one for the whole of it, or one for each leg of a junction.

use trackproof_exact::Rational;

use super::kind::{PortShape, leg_named};
use crate::diagnostics::{Fault, quoted};
use crate::trusted::keys::{Form, around, by_id, checked, mapping_or};
use crate::trusted::values::Dimension::Speed;
use crate::trusted::values::positive;

#[derive(Default)]
pub(super) struct Limits {
    pub lowest: Option<Rational>,
    /// By port; empty if one limit holds throughout.
    pub by_leg: Box<[Option<Rational>]>,
}

pub(super) fn limits(shapes: &[PortShape]) -> impl Form<Value = Limits> {
    let whole = checked(positive(Speed), |limit, _, _| Some(Limits { lowest: Some(limit), by_leg: Box::default() }));
    let legs = by_id(|name| leg_named(shapes, name), positive(Speed));
    let legs = around(
        legs,
        |shape| shape,
        move |legs, key, node, fields| {
            let limits = if !shapes.iter().any(|port| port.leg) {
                Err(Fault::new(
                    format!("`{key}` is a mapping, but only a junction has legs"),
                    "give one speed, as in `80 km/h`",
                ))
            } else {
                by_leg(shapes, legs.read(key, node, fields)?)
            };
            limits.map_err(|fault| fields.report.error(node.at, fault)).ok()
        },
    );
    mapping_or(legs, whole)
}

fn by_leg(shapes: &[PortShape], given: Vec<(usize, Rational)>) -> Result<Limits, Fault> {
    let mut by_leg = vec![None; shapes.len()];
    for (leg, limit) in given {
        if by_leg[leg].replace(limit).is_some() {
            let message = format!("{} is given twice", quoted(shapes[leg].name));
            return Err(Fault::new(message, "keep only the one that you mean"));
        }
    }
    Ok(Limits { lowest: by_leg.iter().flatten().min().cloned(), by_leg: by_leg.into() })
}
