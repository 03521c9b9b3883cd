//! No intermediate value overflows. Interval arithmetic proposes a range for each, from the
//! decision's own checks of its inputs, and the kernel confirms it.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Node, Term};

use crate::argument::{Argument, Unproved};
use crate::program::{Operator, Run, unknown};

/// The ranges that the controller's documentation promises, in its units.
const STATED: [(&[&str], i64, i64); 6] = [
    (&["speed", "speed_error", "max_speed", "limit"], 0, 200_000),
    (&["accel", "brake"], 0, 10_000_000),
    (&["cycle", "reaction", "age"], 0, 60_000),
    (&["length", "buffer", "position_error"], 0, 10_000_000),
    (&["distance", "ends"], -1_000_000_000, 1_000_000_000),
    (&["descent_in_reach", "descent_on_the_way"], 0, 250_000),
];

/// The ends of a value's range, and the known formulas that say so.
#[derive(Clone, Default)]
struct Range {
    least: Option<Rational>,
    most: Option<Rational>,
    because: Vec<Formula>,
}

fn number(term: &Term) -> Option<Rational> {
    if let Node::Number(number) = term.node() { Some(number.clone()) } else { None }
}

fn of_inputs(run: &Run) -> HashMap<Term, Range> {
    let mut ranges = HashMap::<Term, Range>::new();
    for check in &run.checks {
        let Formula::AtMost(low, high) = check else { continue };
        let (input, least, most) = match (number(low), number(high)) {
            (least @ Some(_), None) => (high, least, None),
            (None, most @ Some(_)) => (low, None, most),
            _ => continue,
        };
        let range = ranges.entry(input.clone()).or_default();
        (range.least, range.most) = (least.or(range.least.take()), most.or(range.most.take()));
        range.because.push(check.clone());
    }
    ranges
}

/// Each operation is monotone in each operand, so its extremes lie at the corners.
fn propose(operation: Operator, [a, b]: &[Range; 2]) -> Option<[Rational; 2]> {
    let (a, b) = ([a.least.as_ref()?, a.most.as_ref()?], [b.least.as_ref()?, b.most.as_ref()?]);
    let corners = a.into_iter().flat_map(|a| b.map(|b| (a, b))).flat_map(|(a, b)| match operation {
        Operator::Plus => vec![a + b],
        Operator::Minus => vec![a - b],
        Operator::Times => vec![a * b],
        Operator::Over => vec![(a - b + 1) / b, a / b],
        Operator::Greater => vec![a.max(b).clone()],
    });
    let corners: Vec<Rational> = corners.collect();
    Some([corners.iter().min()?.floor(), corners.iter().max()?.round_up(0)])
}

/// The decision's own checks let through just the stated inputs that are not stale. That no other
/// passes is what keeps the signs assumed of the real values from ruling a case out.
pub(crate) fn checks_are_as_stated(argument: &mut Argument, run: &Run) -> Result<(), Unproved> {
    let used = Formula::And(run.premises()).variables();
    let ranges =
        STATED.iter().flat_map(|(names, least, most)| names.iter().map(move |name| (unknown(name), *least, *most)));
    let stated = ranges
        .filter(|(input, ..)| used.contains(input))
        .map(|(input, least, most)| input.at_least(least) & input.at_most(most));
    let (stated, is_fresh) = (Formula::And(stated.collect()), unknown("age").at_most(unknown("cycle")));
    let checks = Formula::And(run.checks.clone());
    argument.show("the stated ranges are accepted", Vec::new(), (stated.clone() & is_fresh.clone()).implies(checks))?;
    argument.show("a stale measurement is refused", run.checks.clone(), is_fresh)?;
    argument.show("what is out of range is refused", run.checks.clone(), stated).map(drop)
}

pub(crate) fn nothing_overflows(argument: &mut Argument, run: &Run) -> Result<(), Unproved> {
    let mut ranges = of_inputs(run);
    for step in &run.steps {
        let claim = format!("{} never overflows", step.value);
        let constant = |operand| Range { least: number(operand), most: number(operand), because: Vec::new() };
        let operands =
            step.operands.each_ref().map(|operand| ranges.get(operand).cloned().unwrap_or_else(|| constant(operand)));
        let fits = |[least, most]: &[Rational; 2]| *least >= i64::MIN.into() && *most <= i64::MAX.into();
        let [least, most] = propose(step.operation, &operands).filter(fits).ok_or_else(|| argument.unproved(&claim))?;
        // Only the checks and the ranges before this one are used, never a computed test.
        let uses = [vec![step.definition()], operands[0].because.clone(), operands[1].because.clone()].concat();
        let shown =
            argument.show(&claim, uses, step.value.at_least(least.clone()) & step.value.at_most(most.clone()))?;
        ranges.insert(step.value.clone(), Range { least: Some(least), most: Some(most), because: vec![shown] });
    }
    Ok(())
}
