//! Short ways to write terms, proofs and structures.

use trackproof_kernel::{
    Clause, Error, Fault, Formula, Ground, Instance, Lemma, Literal, Product, Proof, Prop, Role, Sequent, Sort, Step,
    Structure, Symbol, Table, Term,
};

pub const TANK: Sort = Sort::Index("tank");

pub fn real(name: &str, role: Role) -> Term {
    Symbol::new(name, &[], Sort::Real, role).apply([])
}

pub fn tank(name: &str, role: Role) -> Term {
    Symbol::new(name, &[], TANK, role).apply([])
}

pub fn x() -> Term {
    real("x", Role::Fixed)
}

pub fn y() -> Term {
    real("y", Role::Fixed)
}

pub fn t() -> Term {
    tank("t", Role::Variable)
}

pub fn capacity(of: Term) -> Term {
    Symbol::new("capacity", &[TANK], Sort::Real, Role::Fixed).apply([of])
}

pub fn level(of: Term) -> Term {
    Symbol::new("level", &[TANK], Sort::Real, Role::State).apply([of])
}

pub fn next(of: Term) -> Term {
    Symbol::new("next", &[TANK], TANK, Role::Fixed).apply([of])
}

pub fn clause(name: &str, body: Formula) -> Clause {
    Clause::new(name, "", body)
}

pub fn product(times: i64, of: &[usize]) -> Product {
    Product { times: times.into(), of: of.to_vec(), square: None }
}

pub fn square(root: &str) -> Product {
    Product { square: Some(root.into()), ..product(1, &[]) }
}

/// The sum of these facts, each taken once.
pub fn add(facts: &[usize]) -> Step {
    Step::Sum(facts.iter().map(|&fact| product(1, &[fact])).collect())
}

pub fn split(term: &str) -> Step {
    Step::Split(term.into())
}

/// A proof by these instances and unit propagation.
pub fn using(instances: &[(&str, &[&str])]) -> Proof {
    let instance =
        |(name, terms): &(&str, &[&str])| Instance((*name).into(), terms.iter().map(|&t| t.into()).collect());
    Proof { instances: instances.iter().map(instance).collect(), lemmas: Vec::new(), cases: vec![None] }
}

pub fn with_lemma(mut proof: Proof, literals: &[Literal], steps: Vec<Step>) -> Proof {
    proof.lemmas.push(Lemma { literals: literals.to_vec(), steps });
    proof
}

pub fn prove(hypotheses: &[Clause], goal: Formula, proof: &Proof) -> Result<(), Fault> {
    let sequent = Sequent { name: "goal".into(), hypotheses: hypotheses.to_vec(), goal: clause("goal", goal) };
    sequent.prove(proof).map(drop).map_err(|error| error.fault)
}

/// Checks that the steps, as one lemma, refute these literals.
pub fn refute(literals: &[Formula], steps: Vec<Step>) -> Result<(), Fault> {
    let mut ground = Ground::default();
    let number = |formula| match ground.prop(formula, true) {
        Ok(Prop::Is(literal)) => literal,
        other => panic!("{other:?} is no literal"),
    };
    let numbered: Vec<Literal> = literals.iter().map(number).collect();
    prove(&[], !Formula::And(literals.to_vec()), &with_lemma(using(&[]), &numbered, steps))
}

pub fn numbers(values: &[i64]) -> Table {
    Table::Numbers(values.iter().map(|&value| value.into()).collect())
}

pub fn elements(values: &[usize]) -> Table {
    Table::Elements(values.to_vec())
}

pub fn structure<const N: usize>(tanks: usize, tables: [(&str, Table); N]) -> Structure {
    Structure {
        sizes: [("tank".into(), tanks)].into(),
        tables: tables.map(|(name, table)| (name.into(), table)).into(),
    }
}

/// The rows in which a formula is false.
pub fn exceptions(structure: &Structure, formula: Formula) -> Result<Vec<Vec<usize>>, Fault> {
    Ok(structure.exceptions(&clause("formula", formula))?.collect())
}

pub fn holds(structure: &Structure, formula: Formula) -> bool {
    exceptions(structure, formula).unwrap().is_empty()
}

pub fn rejected(at: &str, fault: Fault) -> Result<(), Error> {
    Err(Error { at: at.into(), fault })
}
