//! The instances of hypotheses that a proof names. Whatever it names, they follow from the hypotheses.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Formula, Instance, Proof, Sequent, Sort, Symbol, Term};

/// A hypothesis with a term for each of its variables.
pub(super) struct Used<'a> {
    pub hypothesis: &'a Clause,
    pub terms: Vec<Term>,
    pub body: Formula,
}

pub(super) fn used<'a>(sequent: &'a Sequent, proof: &Proof) -> Result<Vec<Used<'a>>, String> {
    // Of two symbols with one name, the kernel takes the first that it meets in this order.
    let mut symbols = BTreeMap::new();
    for clause in sequent.hypotheses.iter().chain([&sequent.goal]).rev() {
        clause.body.walk(&mut |term| {
            if let Some(symbol) = term.symbol().filter(|symbol| !symbols.contains_key(symbol.name())) {
                symbols.insert(symbol.name().to_owned(), symbol.clone());
            }
        });
    }
    let instantiate = |Instance(name, texts): &Instance| {
        let hypothesis = sequent.hypotheses.iter().find(|clause| clause.name == *name);
        let hypothesis = hypothesis.ok_or_else(|| format!("there is no hypothesis {name:?}"))?;
        let variables = hypothesis.body.variables();
        let terms: Option<Vec<Term>> = texts.iter().map(|text| read(text, &symbols)).collect();
        let terms = terms.filter(|terms| terms.iter().map(Term::sort).eq(variables.iter().map(Term::sort)));
        let terms = terms.ok_or_else(|| format!("{texts:?} are no values for the variables of {name:?}"))?;
        Ok(Used { hypothesis, body: hypothesis.body.substitute(&variables, &terms), terms })
    };
    proof.instances.iter().map(instantiate).collect()
}

fn read(text: &str, symbols: &BTreeMap<String, Symbol>) -> Option<Term> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = spaced.split_whitespace();
    let (mut enclosing, mut args) = (Vec::new(), Vec::new());
    while let Some(token) = tokens.next() {
        match token {
            "(" => enclosing.push((tokens.next()?, std::mem::take(&mut args))),
            ")" => {
                let (head, earlier) = enclosing.pop()?;
                let term = apply(head, std::mem::replace(&mut args, earlier), symbols)?;
                args.push(term);
            }
            name => args.push(apply(name, Vec::new(), symbols)?),
        }
    }
    args.pop().filter(|_| args.is_empty() && enclosing.is_empty())
}

fn apply(head: &str, args: Vec<Term>, symbols: &BTreeMap<String, Symbol>) -> Option<Term> {
    let is_numeric = args.iter().all(|arg| arg.sort() == Sort::Real);
    match (head, head.parse::<Rational>()) {
        ("+", _) if is_numeric => args.into_iter().reduce(|a, b| a + b),
        ("*", _) if is_numeric => args.into_iter().reduce(|a, b| a * b),
        (_, Ok(number)) => args.is_empty().then(|| number.into()),
        _ => {
            let symbol = symbols.get(head)?;
            args.iter().map(Term::sort).eq(symbol.args().iter().copied()).then(|| symbol.apply(args))
        }
    }
}
