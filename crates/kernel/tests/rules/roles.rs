//! Side conditions: where a symbol of each role may stand.

use trackproof_kernel::Role::{Choice, Fixed, Flowing, Input, State, Variable};
use trackproof_kernel::{Claim, Error, Fault, Formula, Role, System, Term, Update};

use crate::support::*;
use crate::tanks;

/// Puts a symbol of each role somewhere in a system, and expects only these roles to be allowed.
pub fn allows_only(roles: &[Role], at: &str, system: fn() -> System, place: impl Fn(&mut System, Term)) {
    for role in [Fixed, State, Choice, Input, Flowing, Variable] {
        let mut system = system();
        place(&mut system, real("probe", role));
        let expected = if roles.contains(&role) { Ok(()) } else { rejected(at, Fault::Misplaced("probe".into())) };
        assert_eq!(system.obligations().map(drop), expected, "{role:?}");
    }
}

fn changed(change: impl FnOnce(&mut System)) -> Result<(), Error> {
    let mut system = tanks::system();
    change(&mut system);
    system.obligations().map(drop)
}

#[test]
fn axioms_and_facts_are_timeless_and_lemmas_speak_of_the_state_at_most() {
    let (roles, system) = (&[Fixed, Variable], tanks::system);
    let lemma = |body, rank| Claim { clause: clause("lemma", body), ranks: vec![rank] };
    allows_only(roles, "rim", system, |system, probe| system.axioms[0].body = probe.above(0));
    allows_only(roles, "roomy", system, |system, probe| system.facts[0].body = probe.above(0));
    let roles = &[Fixed, State, Variable];
    allows_only(roles, "lemma", system, |system, probe| system.lemmas.push(lemma(probe.above(0), x())));
    allows_only(roles, "lemma", system, |system, probe| system.lemmas.push(lemma(Formula::TRUE, probe)));
}

#[test]
fn the_start_invariants_and_properties_speak_of_the_state_alone() {
    let (roles, system) = (&[Fixed, State, Variable], tanks::system);
    allows_only(roles, "empty", system, |system, probe| system.start[0].body = probe.above(0));
    allows_only(roles, "within", system, |system, probe| system.invariants[0].body = probe.above(0));
    allows_only(roles, "dry", system, |system, probe| system.properties[0].clause.body = probe.above(0));
    allows_only(roles, "dry", system, |system, probe| system.properties[0].ranks.push(probe));
}

#[test]
fn what_comes_before_a_flow_cannot_see_it() {
    let (roles, system) = (&[Fixed, State, Choice, Variable], tanks::system);
    allows_only(roles, "fill", system, |system, probe| system.transitions[0].guard[0].body = probe.above(0));
    allows_only(roles, "fill", system, |system, probe| system.transitions[0].tests[0].when = probe.above(0));
    allows_only(roles, "fill", system, |system, probe| system.transitions[0].tests[0].arguments[1] = probe);
    allows_only(roles, "fill", system, |system, probe| system.transitions[0].lemmas.push(clause("", probe.above(0))));
}

#[test]
fn a_symbol_is_found_inside_an_argument() {
    let verdict = changed(|system| system.facts[0].body = capacity(next(tank("probe", State))).above(0));
    assert_eq!(verdict, rejected("roomy", Fault::Misplaced("probe".into())));
}

#[test]
fn a_gate_speaks_of_fixed_symbols_and_its_distinct_parameters() {
    let stateful = changed(|system| system.gates[0].ensures.body = level(t()).above(0));
    assert_eq!(stateful, rejected("fits", Fault::Misplaced("level".into())));
    let amount = tanks::amount;
    for parameters in [vec![t()], vec![t(), amount(), amount()], vec![t(), amount(), x()]] {
        let verdict = changed(|system| system.gates[0].parameters = parameters);
        assert_eq!(verdict, rejected("fits", Fault::Misplaced("that is no parameter".into())));
    }
}

#[test]
fn a_test_must_fit_a_gate() {
    let unknown = |gate| rejected("fill", Fault::Unknown(format!("gate {gate} with such parameters")));
    assert_eq!(changed(|system| system.transitions[0].tests[0].gate = "other"), unknown("other"));
    assert_eq!(changed(|system| system.transitions[0].tests[0].arguments.reverse()), unknown("fits"));
    assert_eq!(changed(|system| system.transitions[0].tests[0].arguments.truncate(1)), unknown("fits"));
}

#[test]
fn an_update_assigns_to_state_at_its_own_variables() {
    let stray = || level(tank("u", Variable));
    let table = [
        (level(t()), level(t()).above(0), level(next(t())), true),
        (capacity(t()), Formula::TRUE, x(), false),
        (level(t()) + 1, Formula::TRUE, x(), false),
        (level(next(t())), Formula::TRUE, x(), false),
        (level(tank("chosen", Choice)), Formula::TRUE, x(), false),
        (level(t()), stray().above(0), x(), false),
        (level(t()), Formula::TRUE, stray(), false),
        (level(t()), Formula::TRUE, t(), false),
    ];
    for (target, when, value, is_allowed) in table {
        let expected = if is_allowed { Ok(()) } else { rejected("fill", Fault::Misplaced(target.to_string())) };
        assert_eq!(changed(|system| system.transitions[0].updates = vec![Update { target, when, value }]), expected);
    }
}
