//! Random proofs refute only what has no solution.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Product, Step, Table, Term};

use crate::support::*;

/// Xorshift, so that every run tries the same proofs.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % bound
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn literal(&mut self) -> Formula {
        let term = self.pick(&[x(), x(), x() - 1, x().pow(2)]);
        self.pick(&[Term::at_least, Term::above, Term::at_most, Term::below])(&term, 0)
    }

    fn product(&mut self) -> Product {
        let of: Vec<usize> = (0..self.pick(&[0, 1, 1, 1, 2])).map(|_| self.pick(&[0, 0, 1, 1, 2])).collect();
        let square = self.pick(&[None, None, None, None, Some("x"), Some("0")]).map(String::from);
        Product { square, ..product(self.pick(&[1, 1, 1, 1, 0, -1]), &of) }
    }

    fn sum(&mut self) -> Step {
        Step::Sum((0..self.pick(&[1, 2, 2, 2, 3])).map(|_| self.product()).collect())
    }

    fn steps(&mut self) -> Vec<Step> {
        match self.below(4) {
            0 => vec![split("x"), self.sum(), self.sum()],
            1 => vec![split("x"), self.sum()],
            _ => vec![self.sum()],
        }
    }
}

/// The literals change sign only at 0 and 1, so these points decide them.
fn has_solution(literals: &[Formula]) -> bool {
    let at = |halves| structure(1, [("x", Table::Numbers(vec![Rational::new(halves, 2)]))]);
    (-1..=3).any(|halves| holds(&at(halves), Formula::And(literals.to_vec())))
}

#[test]
fn no_random_proof_refutes_literals_with_a_solution() {
    let (mut dice, mut accepted) = (Dice(0x9e37_79b9_7f4a_7c15), 0);
    for _ in 0..60_000 {
        let (literals, steps) = ([dice.literal(), dice.literal()], dice.steps());
        if refute(&literals, steps.clone()).is_ok() {
            assert!(!has_solution(&literals), "{steps:?} refutes {literals:?}");
            accepted += 1;
        }
    }
    assert!(accepted >= 20, "only {accepted} proofs were accepted, too few to show anything");
}
