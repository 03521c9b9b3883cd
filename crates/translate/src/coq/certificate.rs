//! A proof as data for the checker, in the types of `syntax.v`.

use std::slice::Iter;

use trackproof_kernel::{Atom, Congruence, Formula, Lemma, Node, Product, Proof, Sort, Step, Term};

use super::notation::{Phrase, arithmetic, fraction, list};
use super::replay::Replay;

/// The certificate, and what its lemmas need of equality.
pub(super) fn write(replay: &mut Replay, proof: &Proof) -> Result<(String, Vec<Formula>), String> {
    let goal = formula(replay, &replay.sequent.goal.body).argument();
    let bodies: Vec<Formula> = replay.instances.iter().map(|instance| instance.body.clone()).collect();
    let instances = list(bodies.iter().map(|body| formula(replay, body).text()), ";\n   ");
    let mut equality_steps = Vec::new();
    let lemmas = proof.lemmas.iter().map(|each| lemma(replay, each, &mut equality_steps));
    let lemmas = list(lemmas.collect::<Result<Vec<_>, _>>()?, ";\n   ");
    let cases = cases(replay, &mut proof.cases.iter())?;
    Ok((format!("Certificate\n  {goal}\n  {instances}\n  {lemmas}\n  {cases}"), equality_steps))
}

fn expression(replay: &mut Replay, term: &Term) -> String {
    let mut leaf = |leaf: &Term| match leaf.node() {
        Node::Number(number) => Phrase::application("Num", fraction(number)),
        _ => Phrase::application("X", [replay.real(leaf).to_string()]),
    };
    arithmetic(term, &mut leaf).argument()
}

fn junction(replay: &mut Replay, parts: &[Formula], empty: &str, head: &str) -> Phrase {
    match parts {
        [] => Phrase::application(empty, []),
        [only] => formula(replay, only),
        [first, rest @ ..] => Phrase::application(
            head,
            [formula(replay, first), junction(replay, rest, empty, head)].map(Phrase::argument),
        ),
    }
}

fn formula(replay: &mut Replay, whole: &Formula) -> Phrase {
    let mut compare = |head, a, b| Phrase::application(head, [a, b].map(|side| expression(replay, side)));
    match whole {
        Formula::AtMost(a, b) => compare("AtMost", a, b),
        Formula::Below(a, b) => compare("Below", a, b),
        Formula::Equal(a, b) if a.sort() == Sort::Real => compare("Equal", a, b),
        Formula::Equal(a, b) => {
            let head = match a.cmp(b) {
                std::cmp::Ordering::Less => "Same",
                std::cmp::Ordering::Equal => "Itself",
                std::cmp::Ordering::Greater => "Mirrored",
            };
            Phrase::application(head, [replay.pair(a, b).to_string()])
        }
        Formula::Set(flag) => formula(replay, &flag.above(0)),
        Formula::Not(part) => Phrase::application("Not", [formula(replay, part).argument()]),
        Formula::And(parts) => junction(replay, parts, "Top", "And"),
        Formula::Or(parts) => junction(replay, parts, "Bottom", "Or"),
        Formula::Implies(a, b) => Phrase::application("Implies", [a, b].map(|part| formula(replay, part).argument())),
    }
}

fn lemma(replay: &mut Replay, lemma: &Lemma, equality_steps: &mut Vec<Formula>) -> Result<String, String> {
    let (mut equations, mut signs) = (Vec::new(), Vec::new());
    let (mut premises, mut equal, mut unknowns) = (Vec::new(), Vec::new(), Vec::new());
    for &(index, sign) in &lemma.literals {
        let (atom, number) = replay.atom(index)?;
        let literal = format!("{} {number}", if sign { "Yes" } else { "No" });
        match atom {
            Atom::Same(a, b) => {
                equations.push(literal);
                premises.push(if sign { a.equals(&b) } else { !a.equals(&b) });
                equal.extend(sign.then_some((a, b)));
            }
            Atom::Sign(poly) => {
                signs.push(literal);
                unknowns.extend(poly.terms().flat_map(|(monomial, _)| monomial.iter().copied()));
            }
        }
    }
    unknowns.sort_unstable();
    unknowns.dedup();
    let closure = Congruence::new(equal);
    let terms = unknowns.into_iter().map(|index| &replay.ground.ring.unknowns()[index]);
    let merged: Vec<(Term, Term)> =
        terms.map(|term| (term.clone(), closure.representative(term))).filter(|(from, into)| from != into).collect();
    let (why, conclusion) = if lemma.steps.is_empty() {
        ("ByEquality".to_owned(), Some(Formula::FALSE))
    } else {
        let all_equal = merged.iter().map(|(from, into)| from.equals(into)).chain([Formula::TRUE]).collect();
        (steps(replay, &mut lemma.steps.iter())?, (!merged.is_empty()).then_some(Formula::And(all_equal)))
    };
    equality_steps.extend(conclusion.map(|last| premises.into_iter().rfold(last, |rest, first| first.implies(rest))));
    let merged = merged.iter().map(|(from, into)| format!("Merge {} {}", replay.real(from), replay.real(into)));
    Ok(format!("Clash {} {} {} {why}", list(equations, "; "), list(merged, "; "), list(signs, "; ")))
}

fn steps(replay: &mut Replay, unread: &mut Iter<Step>) -> Result<String, String> {
    Ok(match unread.next().ok_or("a lemma leaves a case open")? {
        Step::Split(term) => {
            let term = expression(replay, &replay.parse(term, Sort::Real)?);
            format!("(Split {term}\n     {}\n     {})", steps(replay, unread)?, steps(replay, unread)?)
        }
        Step::Sum(products) => {
            let products: Vec<String> = products.iter().map(|each| product(replay, each)).collect::<Result<_, _>>()?;
            format!("(Sum {})", list(products, "; "))
        }
    })
}

fn product(replay: &mut Replay, product: &Product) -> Result<String, String> {
    let [top, bottom] = fraction(&product.times);
    let plain = format!("Times ({top} # {bottom}) {}%nat", list(product.of.iter().map(usize::to_string), "; "));
    let Some(root) = &product.square else { return Ok(plain) };
    Ok(format!("Squared {} ({plain})", expression(replay, &replay.parse(root, Sort::Real)?)))
}

fn cases(replay: &mut Replay, unread: &mut Iter<Option<usize>>) -> Result<String, String> {
    let Some(index) = unread.next().ok_or("a case is left open")? else { return Ok("Closed".to_owned()) };
    let (atom, number) = replay.atom(*index)?;
    let head = if matches!(atom, Atom::Sign(_)) { "OnSign" } else { "OnPair" };
    Ok(format!("({head} {number} {} {})", cases(replay, unread)?, cases(replay, unread)?))
}
