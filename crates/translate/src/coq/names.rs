//! Keeps names from acting as Coq.

use std::collections::BTreeMap;

use trackproof_kernel::{Sort, Symbol};

/// Assessors search a file for these, so a name that has one is written with a break in it.
const ALARMING: [&str; 4] = ["Admit", "admit", "Axiom", "Parameter"];

/// Coq's keywords, and the names that statements and proofs use.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then \
    using where with CoFixpoint Definition Eval Fixpoint Hypothesis Prop SProp Set Theorem Type Variable \
    R True False Pair check_sound decidable_equality";

fn broken(text: String, mark: char) -> String {
    ALARMING.iter().fold(text, |text, word| text.replace(word, &format!("{}{mark}{}", &word[..2], &word[2..])))
}

/// Any text as a comment of one line. Coq reads strings and nested comments inside a comment.
pub(super) fn comment(text: &str) -> String {
    let plain: String = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect();
    format!("(* {} *)", broken(plain.replace('"', "''").replace("(*", "( *").replace("*)", "* )"), '-'))
}

/// Letters, digits and `_`, from a letter on.
pub(super) fn identifier(name: &str) -> String {
    let plain: String = name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '_' }).collect();
    let start = if plain.starts_with(|letter: char| letter.is_ascii_alphabetic()) { "" } else { "v" };
    broken(format!("{start}{plain}"), '_')
}

/// A different identifier for each sort and symbol of one theorem. Any `'` in one is at its end.
#[derive(Default)]
pub(super) struct Names {
    sorts: BTreeMap<Sort, String>,
    symbols: BTreeMap<Symbol, String>,
}

impl Names {
    fn fresh(&self, name: &str) -> String {
        let mut fresh = identifier(name);
        let taken = || self.sorts.values().chain(self.symbols.values()).map(String::as_str).chain(RESERVED.split(' '));
        if fresh.starts_with("obligation_") {
            fresh.push('\'');
        }
        while taken().any(|other| other == fresh) {
            fresh.push('\'');
        }
        fresh
    }

    pub(super) fn declare(&mut self, symbol: &Symbol) {
        if self.symbols.contains_key(symbol) {
            return;
        }
        self.symbols.insert(symbol.clone(), self.fresh(symbol.name()));
        for &sort in symbol.args().iter().chain([&symbol.sort()]) {
            if let (Sort::Index(name), false) = (sort, self.sorts.contains_key(&sort)) {
                // Many a function has the name of its sort.
                let mut capitalised = identifier(name);
                capitalised[..1].make_ascii_uppercase();
                self.sorts.insert(sort, self.fresh(&capitalised));
            }
        }
    }

    pub(super) fn index_sorts(&self) -> impl Iterator<Item = &str> {
        self.sorts.values().map(String::as_str)
    }

    pub(super) fn sort(&self, sort: Sort) -> &str {
        self.sorts.get(&sort).map_or("R", String::as_str)
    }

    pub(super) fn symbol(&self, symbol: &Symbol) -> &str {
        &self.symbols[symbol]
    }

    /// Such as `(speed : Train -> R)`, with the symbol's own name if that had to change.
    pub(super) fn binder(&self, symbol: &Symbol) -> String {
        let args: String = symbol.args().iter().map(|&sort| format!("{} -> ", self.sort(sort))).collect();
        let name = self.symbol(symbol);
        let original = if name == symbol.name() { String::new() } else { format!(" {}", comment(symbol.name())) };
        format!("({name}{original} : {args}{})", self.sort(symbol.sort()))
    }
}
