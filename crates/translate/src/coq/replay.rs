//! What a proof's names and numbers stand for. If this is wrong, Coq rejects the file.

use std::collections::HashMap;

use trackproof_exact::Rational;
use trackproof_kernel::{Atom, Clause, Formula, Ground, Instance, Proof, Sequent, Sort, Symbol, Term};

const MAX_DEPTH: usize = 64;

/// A hypothesis with a term for each of its variables.
pub(super) struct Instantiated<'a> {
    pub(super) hypothesis: &'a Clause,
    pub(super) terms: Vec<Term>,
    pub(super) body: Formula,
}

pub(super) struct Replay<'a> {
    pub(super) sequent: &'a Sequent,
    pub(super) instances: Vec<Instantiated<'a>>,
    pub(super) ground: Ground,
    /// The real terms that the certificate mentions.
    pub(super) reals: Vec<Term>,
    /// The pairs of index terms that it compares.
    pub(super) pairs: Vec<(Term, Term)>,
    symbols: HashMap<String, Symbol>,
}

/// Counted from 1, as the checker counts. A new item goes last.
fn number<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    1 + items.iter().position(|known| *known == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

impl<'a> Replay<'a> {
    pub(super) fn new(sequent: &'a Sequent, proof: &Proof) -> Result<Self, String> {
        let mut symbols = HashMap::new();
        for clause in sequent.hypotheses.iter().chain([&sequent.goal]).rev() {
            clause.body.walk(&mut |term| {
                if let Some(symbol) = term.symbol().filter(|symbol| !symbols.contains_key(symbol.name())) {
                    symbols.insert(symbol.name().to_owned(), symbol.clone());
                }
            });
        }
        let (instances, reals, pairs) = Default::default();
        let mut replay = Self { sequent, instances, ground: Ground::default(), reals, pairs, symbols };
        replay.ground.prop(&sequent.goal.body, false).map_err(|fault| fault.to_string())?;
        for Instance(name, texts) in &proof.instances {
            let hypothesis = sequent.hypotheses.iter().find(|clause| clause.name == *name);
            let hypothesis = hypothesis.ok_or_else(|| format!("there is no hypothesis {name:?}"))?;
            let variables = hypothesis.body.variables();
            if variables.len() != texts.len() {
                return Err(format!("{name:?} has {} variables", variables.len()));
            }
            let terms = variables.iter().zip(texts).map(|(variable, text)| replay.parse(text, variable.sort()));
            let terms: Vec<Term> = terms.collect::<Result<_, _>>()?;
            let body = hypothesis.body.substitute(&variables, &terms);
            replay.ground.prop(&body, true).map_err(|fault| fault.to_string())?;
            replay.instances.push(Instantiated { hypothesis, terms, body });
        }
        Ok(replay)
    }

    pub(super) fn real(&mut self, term: &Term) -> usize {
        number(&mut self.reals, term.clone())
    }

    pub(super) fn pair(&mut self, a: &Term, b: &Term) -> usize {
        number(&mut self.pairs, (a.min(b).clone(), a.max(b).clone()))
    }

    /// The atom that the kernel numbers so, and its number among the checker's signs or pairs.
    pub(super) fn atom(&mut self, index: usize) -> Result<(Atom, usize), String> {
        let atom = self.ground.atoms().get(index).cloned().ok_or_else(|| format!("there is no atom {index}"))?;
        let number = match &atom {
            Atom::Same(a, b) => self.pair(a, b),
            Atom::Sign(_) => self.ground.atoms()[..=index].iter().filter(|atom| matches!(atom, Atom::Sign(_))).count(),
        };
        Ok((atom, number))
    }

    /// Reads a term as proofs write it: `(+ (* 1/2 x) (f y))`.
    pub(super) fn parse(&self, text: &str, sort: Sort) -> Result<Term, String> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut unread: Vec<&str> = spaced.split_whitespace().rev().collect();
        let term = self.next_term(&mut unread, 0).filter(|term| term.sort() == sort && unread.is_empty());
        term.ok_or_else(|| format!("{text:?} is not a term of the right sort"))
    }

    fn next_term(&self, unread: &mut Vec<&str>, depth: usize) -> Option<Term> {
        let (mut head, mut args) = (unread.pop().filter(|_| depth < MAX_DEPTH)?, Vec::new());
        if head == "(" {
            head = unread.pop()?;
            while unread.pop_if(|token| *token == ")").is_none() {
                args.push(self.next_term(unread, depth + 1)?);
            }
        }
        let numeric = args.iter().all(|arg| arg.sort() == Sort::Real);
        match (head, head.parse::<Rational>()) {
            ("+", _) if numeric => args.into_iter().reduce(|a, b| a + b),
            ("*", _) if numeric => args.into_iter().reduce(|a, b| a * b),
            (_, Ok(number)) => args.is_empty().then(|| number.into()),
            _ => {
                let symbol = self.symbols.get(head)?;
                args.iter().map(Term::sort).eq(symbol.args().iter().copied()).then(|| symbol.apply(args))
            }
        }
    }
}
