//! Weakest preconditions, judged in a state where tanks 0, 1 and 2 hold 10, 20 and 30.

use trackproof_kernel::{Formula, Role, Term, Transition, Update};

use crate::support::*;

fn pointer() -> Term {
    tank("pointer", Role::State)
}

/// Names for tanks 0, 0 and 1.
fn names() -> [Term; 3] {
    ["first", "alias", "second"].map(|name| tank(name, Role::Choice))
}

fn set(at: &Term, value: impl Into<Term>) -> Update {
    Update { target: level(t()), when: t().equals(at), value: value.into() }
}

/// Every value for which the precondition of `term = value` holds.
fn after(updates: &[Update], term: Term) -> Vec<i64> {
    let state = structure(
        3,
        [
            ("level", numbers(&[10, 20, 30])),
            ("next", elements(&[1, 2, 0])),
            ("pointer", elements(&[0])),
            ("first", elements(&[0])),
            ("alias", elements(&[0])),
            ("second", elements(&[1])),
        ],
    );
    let transition = Transition { updates: updates.to_vec(), ..Transition::default() };
    (0..50).filter(|&value| holds(&state, transition.precondition(&term.equals(value)))).collect()
}

#[test]
fn an_update_reaches_every_name_of_its_element_and_no_other() {
    let [first, alias, second] = names();
    let updates = [set(&first, 1)];
    assert_eq!(after(&updates, level(alias.clone()) + level(second.clone())), [21]);
    assert_eq!([first, alias, second].map(|name| after(&updates, level(name))), [[1], [1], [20]]);
}

#[test]
fn the_first_update_that_applies_wins() {
    let [first, alias, second] = names();
    assert_eq!(after(&[set(&first, 1), set(&alias, 2)], level(first.clone())), [1]);
    assert_eq!(after(&[set(&alias, 2), set(&first, 1)], level(first.clone())), [2]);
    assert_eq!(after(&[set(&second, 1), set(&alias, 2)], level(first)), [2]);
}

#[test]
fn values_and_conditions_read_the_old_state() {
    let [first, _, second] = names();
    let swap = [set(&first, level(second.clone())), set(&second, level(first.clone()))];
    assert_eq!([&first, &second].map(|name| after(&swap, level(name.clone()))), [[20], [10]]);
    let low = Update { target: level(t()), when: level(first.clone()).below(15), value: level(t()) + 10 };
    assert_eq!([first, second].map(|name| after(std::slice::from_ref(&low), level(name))), [[20], [30]]);
}

#[test]
fn an_updated_argument_selects_the_updated_entry() {
    let advance = || Update { target: pointer(), when: Formula::TRUE, value: next(pointer()) };
    assert_eq!(after(&[advance()], level(pointer())), [20]);
    assert_eq!(after(&[advance(), set(&pointer(), 1)], level(pointer())), [20]);
    assert_eq!(after(&[advance(), set(&next(pointer()), level(pointer()) + 1)], level(pointer())), [11]);
}

#[test]
fn a_clause_may_share_the_variable_of_an_update() {
    let rotate = Update { target: level(t()), when: Formula::TRUE, value: level(next(t())) };
    let transition = Transition { updates: vec![rotate], ..Transition::default() };
    let state = structure(3, [("level", numbers(&[10, 20, 30])), ("next", elements(&[1, 2, 0]))]);
    assert_eq!(exceptions(&state, transition.precondition(&level(next(t())).below(30))), Ok(vec![vec![0]]));
}
