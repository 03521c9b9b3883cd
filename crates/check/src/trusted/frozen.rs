//! Reads a released model from the file in which it is frozen. Only files that are built in come here.

use std::collections::HashMap;

use serde_json::Value;
use trackproof_exact::Rational;
use trackproof_kernel::{
    Claim, Clause, Flow, Formula, Gate, Monotone, Rate, Role, Sort, Symbol, System, Term, Test, Transition, Update,
};

type Json = &'static Value;

const ROLES: [Role; 6] = [Role::Fixed, Role::State, Role::Choice, Role::Input, Role::Flowing, Role::Variable];

fn each<T>(list: Json, read: impl FnMut(Json) -> Option<T>) -> Option<Vec<T>> {
    list.as_array()?.iter().map(read).collect()
}

fn sort(name: Json) -> Option<Sort> {
    name.as_str().map(|name| if name == "Real" { Sort::Real } else { Sort::Index(name) })
}

/// `[name, role, sorts of the arguments, sort]`
fn symbol(it: Json) -> Option<(&'static str, Symbol)> {
    let (name, role) = (it[0].as_str()?, ROLES.into_iter().find(|role| it[1] == format!("{role:?}"))?);
    Some((name, Symbol::new(name, &each(&it[2], sort)?, sort(&it[3])?, role)))
}

/// `[head, operand, ...]`, or a head alone.
fn application(it: Json) -> Option<(&'static str, &'static [Value])> {
    let (head, operands) = it.as_array().map_or(Some((it, &[][..])), |list| list.split_first())?;
    Some((head.as_str()?, operands))
}

struct Symbols(HashMap<&'static str, Symbol>);

impl Symbols {
    fn term(&self, it: Json) -> Option<Term> {
        Some(match application(it)? {
            ("+", [a, b]) => self.term(a)? + self.term(b)?,
            ("-", [a, b]) => self.term(a)? - self.term(b)?,
            ("*", [a, b]) => self.term(a)? * self.term(b)?,
            ("^", [a, exponent]) => self.term(a)?.pow(exponent.as_u64()?.try_into().ok()?),
            (head, args) => match self.0.get(head) {
                Some(symbol) => symbol.apply(args.iter().map(|arg| self.term(arg)).collect::<Option<Vec<_>>>()?),
                None => head.parse::<Rational>().ok().filter(|_| args.is_empty())?.into(),
            },
        })
    }

    fn formula(&self, it: Json) -> Option<Formula> {
        let all = |parts: &'static [Value]| parts.iter().map(|part| self.formula(part)).collect::<Option<_>>();
        Some(match application(it)? {
            ("<=", [a, b]) => self.term(a)?.at_most(self.term(b)?),
            ("<", [a, b]) => self.term(a)?.below(self.term(b)?),
            ("=", [a, b]) => self.term(a)?.equals(self.term(b)?),
            ("set", [flag]) => Formula::Set(self.term(flag)?),
            ("not", [part]) => !self.formula(part)?,
            ("and", parts) => Formula::And(all(parts)?),
            ("or", parts) => Formula::Or(all(parts)?),
            ("=>", [a, b]) => self.formula(a)?.implies(self.formula(b)?),
            _ => return None,
        })
    }

    fn terms(&self, list: Json) -> Option<Vec<Term>> {
        each(list, |it| self.term(it))
    }

    fn clause(&self, it: Json) -> Option<Clause> {
        Some(Clause::new(it["name"].as_str()?, it["meaning"].as_str()?, self.formula(&it["body"])?))
    }

    fn clauses(&self, list: Json) -> Option<Vec<Clause>> {
        each(list, |it| self.clause(it))
    }

    fn claims(&self, list: Json) -> Option<Vec<Claim>> {
        each(list, |it| Some(Claim { clause: self.clause(it)?, ranks: self.terms(&it["ranks"])? }))
    }

    fn flow(&self, it: Json) -> Option<Flow> {
        let rate = |it: Json| {
            let [now, initial, rate] = ["now", "initial", "rate"].map(|key| self.term(&it[key]));
            Some(Rate { now: now?, initial: initial?, rate: rate? })
        };
        let monotone = |it: Json| {
            let (name, meaning) = (it["name"].as_str()?, it["meaning"].as_str()?);
            Some(Monotone { name, meaning, when: self.formula(&it["when"])?, term: self.term(&it["term"])? })
        };
        let (rates, monotone) = (each(&it["rates"], rate)?, each(&it["monotone"], monotone)?);
        Some(Flow { rates, domain: self.formula(&it["domain"])?, monotone })
    }

    fn transition(&self, it: Json) -> Option<Transition> {
        let test = |it: Json| {
            let (gate, when) = (it["gate"].as_str()?, self.formula(&it["when"])?);
            Some(Test { gate, when, arguments: self.terms(&it["arguments"])? })
        };
        let update = |it: Json| {
            let (target, value) = (self.term(&it["target"])?, self.term(&it["value"])?);
            Some(Update { target, when: self.formula(&it["when"])?, value })
        };
        Some(Transition {
            name: it["name"].as_str()?,
            meaning: it["meaning"].as_str()?,
            guard: self.clauses(&it["guard"])?,
            tests: each(&it["tests"], test)?,
            lemmas: self.clauses(&it["lemmas"])?,
            flow: if it["flow"].is_null() { None } else { Some(self.flow(&it["flow"])?) },
            updates: each(&it["updates"], update)?,
        })
    }
}

/// The system borrows its words from the file for good, so this is called once for each.
pub(crate) fn thaw(text: &str) -> Option<System> {
    let file: Json = Box::leak(serde_json::from_str(text).ok()?);
    let symbols = Symbols(each(&file["symbols"], symbol)?.into_iter().collect());
    let gate = |it: Json| Some(Gate { ensures: symbols.clause(it)?, parameters: symbols.terms(&it["parameters"])? });
    Some(System {
        axioms: symbols.clauses(&file["axioms"])?,
        facts: symbols.clauses(&file["facts"])?,
        gates: each(&file["gates"], gate)?,
        lemmas: symbols.claims(&file["lemmas"])?,
        start: symbols.clauses(&file["start"])?,
        example: symbols.clauses(&file["example"])?,
        transitions: each(&file["transitions"], |it| symbols.transition(it))?,
        invariants: symbols.clauses(&file["invariants"])?,
        properties: symbols.claims(&file["properties"])?,
    })
}
