//! Proofs that name their atoms and variables.

use trackproof_kernel::{Clause, Fault, Formula, Ground, Proof, Role, Sequent, Step};

use crate::support::*;

/// From x ≥ 1 and y ≥ x, that y > 0.
fn sound() -> Proof {
    let atoms = ["-y >= 0", "-1 +x >= 0", "-x +y >= 0"].map(String::from).to_vec();
    let sum = Step::Sum(vec![product(1, &[0]), product(1, &[1]), product(1, &[2]), product(1, &[])]);
    with_lemma(using(&[("given", &[])]), &[(0, true), (1, true), (2, true)], vec![sum]).with_atoms(atoms)
}

fn given(body: Formula) -> [Clause; 1] {
    [clause("given", body)]
}

#[test]
fn a_name_does_not_depend_on_what_was_met_first() {
    let (size, same) = (x() * y() * 2 - y().pow(2), next(t()).equals(t()));
    for first in [x(), y()] {
        let mut ground = Ground::default();
        ground.prop(&(first.at_least(7) & size.at_least(3) & same.clone()), true).unwrap();
        assert_eq!(ground.names()[1..], ["-3 +2*x*y -y*y >= 0", "(next t) = t"]);
    }
}

#[test]
fn a_proof_outlives_a_change_to_what_it_does_not_use() {
    let (low, high, other) = (|| x().at_least(1), || y().at_least(x()), real("z", Role::Fixed).above(y()));
    let sequent =
        Sequent { name: String::new(), hypotheses: given(low() & high()).into(), goal: clause("", y().above(0)) };
    let numbered = sequent.numbered(&sound()).unwrap();
    assert!(numbered.atoms().is_empty() && sequent.prove(&numbered).is_ok());
    let edited = given(other & high() & low());
    assert_eq!(prove(&edited, y().above(0), &sound()), Ok(()));
    assert!(prove(&edited, y().above(0), &numbered).is_err());
}

#[test]
fn an_atom_that_is_not_there_is_refused() {
    let weaker = given(x().at_least(0) & y().at_least(x()));
    assert_eq!(prove(&weaker, y().above(0), &sound()), Err(Fault::Unknown("atom \"-1 +x >= 0\"".into())));
    let mut unlisted = sound();
    unlisted.cases = vec![Some(3), None, None];
    let whole = given(x().at_least(1) & y().at_least(x()) & x().below(9));
    assert_eq!(prove(&whole, y().above(0), &unlisted), Err(Fault::Unknown("atom 3".into())));
}

#[test]
fn variables_may_be_named_in_any_order() {
    let other = tank("u", Role::Variable);
    let rule = given(capacity(t()).at_most(level(other)));
    let attempt = |terms| prove(&rule, capacity(next(t())).at_most(level(t())), &using(&[("given", terms)]));
    assert_eq!([attempt(&["u=t", "t=(next t)"]), attempt(&["(next t)", "t"])], [Ok(()), Ok(())]);
    assert_eq!(attempt(&["t=t", "u=(next t)"]), Err(Fault::OpenCase));
    assert_eq!(attempt(&["t=(next t)", "w=t"]), Err(Fault::BadTerm("w=t".into())));
}
