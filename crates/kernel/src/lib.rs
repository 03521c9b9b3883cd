//! The proof kernel: terms, rules and [`Theorem`]. It knows nothing of railways, never searches,
//! and takes only hints from a proof, never the statement. `docs/proof.md` maps each file to
//! the mathematics.
//!
//! ```
//! use trackproof_kernel::{Clause, Lemma, Product, Proof, Role, Sequent, Sort, Step, Symbol, Term};
//!
//! let x = Symbol::new("x", &[], Sort::Real, Role::Variable).apply([]);
//! let goal = Clause::new("square", "", x.pow(2).at_least(0));
//! let sequent = Sequent { name: "example".into(), hypotheses: Vec::new(), goal };
//!
//! // If x² < 0, then 0 = (-x²) + x² is above 0.
//! let sum = vec![
//!     Product { times: 1.into(), of: vec![0], square: None },
//!     Product { times: 1.into(), of: vec![], square: Some("x".into()) },
//! ];
//! let lemmas = vec![Lemma { literals: vec![(0, false)], steps: vec![Step::Sum(sum)] }];
//! let proof = Proof { instances: Vec::new(), lemmas, cases: vec![None] };
//! assert!(sequent.prove(&proof).is_ok());
//! ```
#![warn(unreachable_pub)]

mod congruence;
mod error;
mod flow;
mod formula;
mod ground;
mod lemma;
mod names;
mod poly;
mod sequent;
mod structure;
mod system;
mod term;
mod text;
mod theorem;
mod transition;

pub use congruence::Congruence;
pub use error::{Error, Fault};
pub use flow::{Flow, Monotone, Rate};
pub use formula::{Clause, Formula};
pub use ground::{Atom, Ground, Literal, Prop};
pub use lemma::{Fact, Lemma, Product, Step};
pub use poly::{Monomial, Poly, Ring};
pub use sequent::{Instance, Proof, Sequent, Valid};
pub use structure::{Structure, Table};
pub use system::{Claim, System};
pub use term::{Node, Role, Sort, Symbol, Term};
pub use theorem::{GateObligation, Interpretation, Schema, SystemProof, Theorem};
pub use transition::{Gate, Test, Transition, Update};
