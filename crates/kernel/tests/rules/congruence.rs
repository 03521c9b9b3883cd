//! Replacing equals by equals.

use trackproof_kernel::{Fault, Role, Term};

use crate::support::*;

fn tanks() -> [Term; 3] {
    ["a", "b", "c"].map(|name| tank(name, Role::Fixed))
}

#[test]
fn equations_alone_refute_only_what_follows_from_them() {
    let [a, b, c] = tanks();
    let after = |steps: usize| (0..steps).fold(a.clone(), |term, _| next(term));
    let table = [
        (vec![a.equals(&b), b.equals(&c), !a.equals(&c)], Ok(())),
        (vec![a.equals(&b), !a.equals(&c)], Err(Fault::OpenCase)),
        (vec![!a.equals(&b), !b.equals(&c), !a.equals(&c)], Err(Fault::OpenCase)),
        (vec![a.equals(&b), !after(1).equals(next(b.clone()))], Ok(())),
        (vec![after(1).equals(next(b.clone())), !a.equals(&b)], Err(Fault::OpenCase)),
        (vec![after(3).equals(&a), after(5).equals(&a), !after(1).equals(&a)], Ok(())),
        (vec![after(2).equals(&a), after(4).equals(&a), !after(1).equals(&a)], Err(Fault::OpenCase)),
    ];
    for (row, (literals, verdict)) in table.into_iter().enumerate() {
        assert_eq!(refute(&literals, vec![]), verdict, "row {row}");
    }
}

#[test]
fn only_an_asserted_equation_merges_unknowns() {
    let [a, b, c] = tanks();
    let given =
        |link| refute(&[link, capacity(a.clone()).above(0), capacity(b.clone()).at_most(0)], vec![add(&[0, 1])]);
    let apart = Err(Fault::Remainder("(+ (* 1 (capacity a)) (* -1 (capacity b)))".into()));
    assert_eq!(given(a.equals(&b)), Ok(()));
    assert_eq!(given(!a.equals(&b)), apart);
    assert_eq!(given(b.equals(&c)), apart);
}

#[test]
fn steps_after_a_contradiction_by_equality_are_surplus() {
    let [a, b, c] = tanks();
    assert_eq!(refute(&[a.equals(&b), b.equals(&c), !a.equals(&c)], vec![add(&[])]), Err(Fault::Surplus));
}
