//! Short forms of terms, by equality saturation. A form is kept only if the kernel gives it the
//! same normal form as the original, so egg is not trusted.

use std::collections::HashMap;
use std::sync::LazyLock;
use std::time::Duration;

use egg::{Analysis, AstSize, DidMerge, EGraph, Extractor, Id, RecExpr, Rewrite, Runner, define_language, rewrite};
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Node, Ring, Sort, Term};

/// Limits on size, not on time, so that the result is the same on every machine.
const MAX_NODES: usize = 400;
const MAX_ITERATIONS: usize = 6;

define_language! {
    enum Arithmetic {
        Number(Rational),
        "+" = Add([Id; 2]),
        "-" = Sub([Id; 2]),
        "*" = Mul([Id; 2]),
        "^" = Pow([Id; 2]),
        Unknown(egg::Symbol),
    }
}

#[derive(Default)]
struct Folding;

impl Analysis<Arithmetic> for Folding {
    type Data = Option<Rational>;

    fn make(graph: &mut EGraph<Arithmetic, Self>, node: &Arithmetic, _: Id) -> Self::Data {
        let value = |id: &Id| graph[*id].data.as_ref();
        match node {
            Arithmetic::Number(number) => Some(number.clone()),
            Arithmetic::Add([a, b]) => Some(value(a)? + value(b)?),
            Arithmetic::Sub([a, b]) => Some(value(a)? - value(b)?),
            Arithmetic::Mul([a, b]) => Some(value(a)? * value(b)?),
            Arithmetic::Pow([a, b]) => Some(value(a)?.pow(value(b)?.to_i64()?.try_into().ok()?)),
            Arithmetic::Unknown(_) => None,
        }
    }

    fn merge(&mut self, into: &mut Self::Data, from: Self::Data) -> DidMerge {
        egg::merge_option(into, from, |_, _| DidMerge(false, false))
    }

    fn modify(graph: &mut EGraph<Arithmetic, Self>, id: Id) {
        if let Some(number) = graph[id].data.clone() {
            let folded = graph.add(Arithmetic::Number(number));
            graph.union(id, folded);
            // Other ways to write a number only feed the rules.
            graph[id].nodes.retain(|node| matches!(node, Arithmetic::Number(_)));
        }
    }
}

static RULES: LazyLock<Vec<Rewrite<Arithmetic, Folding>>> = LazyLock::new(|| {
    vec![
        rewrite!("add zero"; "(+ ?a 0)" => "?a"),
        rewrite!("zero add"; "(+ 0 ?a)" => "?a"),
        rewrite!("subtract zero"; "(- ?a 0)" => "?a"),
        rewrite!("subtract itself"; "(- ?a ?a)" => "0"),
        rewrite!("cancel the first"; "(- (+ ?a ?b) ?a)" => "?b"),
        rewrite!("cancel the second"; "(- (+ ?a ?b) ?b)" => "?a"),
        rewrite!("times a negation"; "(* ?a (- 0 ?b))" => "(- 0 (* ?a ?b))"),
        rewrite!("times zero"; "(* ?a 0)" => "0"),
        rewrite!("times one"; "(* ?a 1)" => "?a"),
        rewrite!("first power"; "(^ ?a 1)" => "?a"),
        rewrite!("commute"; "(* ?a ?b)" => "(* ?b ?a)"),
        rewrite!("associate"; "(* ?a (* ?b ?c))" => "(* (* ?a ?b) ?c)"),
        rewrite!("gather sums"; "(+ (+ ?a ?b) ?c)" => "(+ ?a (+ ?b ?c))"),
        rewrite!("gather differences"; "(- (- ?a ?b) ?c)" => "(- ?a (+ ?b ?c))"),
        rewrite!("add a negative"; "(+ ?a (* ?b -1))" => "(- ?a ?b)"),
        rewrite!("add a negation"; "(+ ?a (- 0 ?b))" => "(- ?a ?b)"),
        rewrite!("factor a sum"; "(+ (* ?a ?b) (* ?a ?c))" => "(* ?a (+ ?b ?c))"),
        rewrite!("factor a difference"; "(- (* ?a ?b) (* ?a ?c))" => "(* ?a (- ?b ?c))"),
    ]
});

/// Translates between terms and egg's expressions.
#[derive(Default)]
struct Unknowns(HashMap<egg::Symbol, Term>);

impl Unknowns {
    fn encode(&mut self, term: &Term, into: &mut RecExpr<Arithmetic>) -> Id {
        let node = match term.node() {
            Node::Number(number) => Arithmetic::Number(number.clone()),
            Node::Add(a, b) => Arithmetic::Add([self.encode(a, into), self.encode(b, into)]),
            Node::Sub(a, b) => Arithmetic::Sub([self.encode(a, into), self.encode(b, into)]),
            Node::Mul(a, b) => Arithmetic::Mul([self.encode(a, into), self.encode(b, into)]),
            Node::Pow(a, n) => Arithmetic::Pow([self.encode(a, into), self.encode(&i64::from(*n).into(), into)]),
            Node::Apply(..) => {
                let name = egg::Symbol::from(term.to_string());
                self.0.insert(name, term.clone());
                Arithmetic::Unknown(name)
            }
        };
        into.add(node)
    }

    fn decode(&self, expr: &RecExpr<Arithmetic>, id: Id) -> Option<Term> {
        let part = |id: &Id| self.decode(expr, *id);
        Some(match &expr[id] {
            Arithmetic::Number(number) => number.clone().into(),
            Arithmetic::Unknown(name) => self.0.get(name)?.clone(),
            Arithmetic::Add([a, b]) => part(a)? + part(b)?,
            Arithmetic::Sub([a, b]) => part(a)? - part(b)?,
            Arithmetic::Mul([a, b]) => part(a)? * part(b)?,
            Arithmetic::Pow([a, n]) => match &expr[*n] {
                Arithmetic::Number(n) => part(a)?.pow(n.to_i64()?.try_into().ok()?),
                _ => return None,
            },
        })
    }
}

fn confirmed(original: &Term, short: Option<Term>) -> Term {
    let mut ring = Ring::default();
    let is_equal = |short: &Term| ring.normal_form(&(original - short)).is_ok_and(|rest| rest.terms().len() == 0);
    short.filter(is_equal).unwrap_or_else(|| original.clone())
}

fn shortened(term: &Term, rules: &[Rewrite<Arithmetic, Folding>]) -> Term {
    if term.sort() != Sort::Real || matches!(term.node(), Node::Number(_) | Node::Apply(..)) {
        return term.clone();
    }
    let (mut unknowns, mut expr) = (Unknowns::default(), RecExpr::default());
    unknowns.encode(term, &mut expr);
    let runner = Runner::default().with_node_limit(MAX_NODES + expr.len()).with_iter_limit(MAX_ITERATIONS);
    let runner = runner.with_time_limit(Duration::MAX).with_expr(&expr).run(rules);
    let (_, best) = Extractor::new(&runner.egraph, AstSize).find_best(runner.roots[0]);
    if best.len() == expr.len() { term.clone() } else { confirmed(term, unknowns.decode(&best, best.root())) }
}

/// A short term that the kernel finds equal to this one.
fn simplify_term(term: &Term) -> Term {
    shortened(term, &RULES)
}

/// The same formula with short terms. It has the same atoms, so the same proofs.
pub fn simplify(formula: &Formula) -> Formula {
    formula.map_atoms(&mut |atom| match atom {
        Formula::AtMost(a, b) => simplify_term(a).at_most(simplify_term(b)),
        Formula::Below(a, b) => simplify_term(a).below(simplify_term(b)),
        Formula::Equal(a, b) => simplify_term(a).equals(simplify_term(b)),
        other => other.clone(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use trackproof_kernel::{Role, Symbol};

    fn unknown(name: &str) -> Term {
        Symbol::new(name, &[], Sort::Real, Role::Variable).apply([])
    }

    #[test]
    fn constants_fold_and_units_vanish() {
        let (x, y) = (unknown("x"), unknown("y"));
        let zero = || Term::from(0);
        assert_eq!(simplify_term(&((&x + zero()) * (Term::from(3) - 2) + &y * zero())), x);
    }

    #[test]
    fn a_wrong_rewrite_is_thrown_away() {
        let term = unknown("x") * unknown("y") + 1;
        assert_eq!(shortened(&term, &[rewrite!("wrong"; "(+ ?a 1)" => "?a")]), term);
    }
}
