//! What an entry's annotations leave to arithmetic, by the rules for loops and differential invariants.

use std::collections::BTreeMap;

use crate::parser::{Entry, Tree, tree};

/// One way through a program so far.
#[derive(Clone, Default)]
struct Path {
    values: BTreeMap<String, String>,
    known: Vec<String>,
}

impl Path {
    fn write(&self, Tree(head, parts): &Tree) -> String {
        if parts.is_empty() {
            return self.values.get(head).unwrap_or(head).clone();
        }
        format!("({head} {})", parts.iter().map(|part| self.write(part)).collect::<Vec<_>>().join(" "))
    }

    fn assume(&mut self, formula: &Tree) {
        self.known.push(self.write(formula));
    }

    fn and(&self, formula: &Tree) -> String {
        format!("(and true {} {})", self.known.join(" "), self.write(formula))
    }
}

fn derivative(Tree(head, parts): &Tree, rates: &[Tree]) -> Tree {
    let of = |part| derivative(part, rates);
    match (head.as_str(), &parts[..]) {
        (_, []) => rates.iter().find(|rate| rate.0 == *head).map_or(tree("0", []), |rate| rate.1[0].clone()),
        ("+" | "-" | "<=", [a, b]) => tree(head, [of(a), of(b)]),
        ("*", [a, b]) => tree("+", [tree("*", [of(a), b.clone()]), tree("*", [a.clone(), of(b)])]),
        ("/", [a, b]) if b.0.parse::<u32>().is_ok() => tree("/", [of(a), b.clone()]),
        _ => panic!("no rule for the derivative of {head}"),
    }
}

/// The domain without its edge: where a flow can last for some time.
fn interior(Tree(head, parts): &Tree) -> Tree {
    tree(if head == ">=" { ">" } else { head }, parts.iter().map(interior).collect::<Vec<_>>())
}

#[derive(Default)]
pub struct Conditions {
    unknowns: Vec<String>,
    /// Ways for the proof to fail.
    failures: Vec<String>,
    /// What holds where the loop's body begins.
    at_loop: String,
    /// Ways from there into a flow that lasts.
    flows: Vec<String>,
}

impl Conditions {
    /// For a problem of the form `start -> [{body}*] safe`.
    pub fn of(Entry { symbols, problem }: &Entry) -> Self {
        let [start, Tree(_, boxed)] = &problem.1[..] else { panic!("no implication") };
        let [Tree(_, steps), safe] = &boxed[..] else { panic!("no box") };
        let [Tree(_, looped)] = &steps[..] else { panic!("not one step") };
        let [body, invariant] = &looped[..] else { panic!("no loop") };

        let (mut conditions, mut path) = (Self::default(), Path::default());
        for (name, value) in symbols {
            match value {
                Some(value) => drop(path.values.insert(name.clone(), path.write(value))),
                None => conditions.forget(name, &mut path),
            }
        }
        path.assume(start);
        conditions.require(&path, invariant);
        changed(body).iter().for_each(|name| conditions.forget(name, &mut path));
        path.assume(invariant);
        conditions.require(&path, safe);
        conditions.at_loop = path.and(invariant);
        conditions.run(body, path).iter().for_each(|end| conditions.require(end, invariant));
        conditions
    }

    fn forget(&mut self, name: &str, path: &mut Path) {
        let unknown = format!("{name}.{}", self.unknowns.len());
        path.values.insert(name.to_owned(), unknown.clone());
        self.unknowns.push(unknown);
    }

    fn require(&mut self, path: &Path, formula: &Tree) {
        self.failures.push(path.and(&tree("not", [formula.clone()])));
    }

    fn run(&mut self, Tree(head, parts): &Tree, mut path: Path) -> Vec<Path> {
        match (head.as_str(), &parts[..]) {
            ("choice", _) => return parts.iter().flat_map(|part| self.run(part, path.clone())).collect(),
            ("sequence", _) => {
                let then = |paths: Vec<Path>, step| paths.into_iter().flat_map(|path| self.run(step, path)).collect();
                return parts.iter().fold(vec![path], then);
            }
            ("test", [formula]) => path.assume(formula),
            ("any", [variable]) => self.forget(&variable.0, &mut path),
            ("assign", [variable, value]) => drop(path.values.insert(variable.0.clone(), path.write(value))),
            ("ode", [Tree(_, rates), domain, invariant]) => {
                self.flows.push(path.and(&interior(domain)));
                self.require(&path, invariant);
                rates.iter().for_each(|rate| self.forget(&rate.0, &mut path));
                path.assume(domain);
                self.require(&path, &derivative(invariant, rates));
                path.assume(invariant);
            }
            _ => panic!("no rule for {head}"),
        }
        vec![path]
    }

    fn query(&self, formula: &str) -> String {
        let declarations: String = self.unknowns.iter().map(|name| format!("(declare-const {name} Real)")).collect();
        format!("(set-logic QF_NRA){declarations}(assert {formula})(check-sat)(reset)\n")
    }

    /// Every answer is `unsat` if the annotations prove the entry.
    pub fn of_safety(&self) -> String {
        self.failures.iter().map(|failure| self.query(failure)).collect()
    }

    /// `sat` if the entry is about something.
    pub fn of_start(&self) -> String {
        self.query(&self.at_loop)
    }

    /// `unsat` if time can always go on, given these values wherever the program chooses one for these variables.
    pub fn of_progress(&self, choices: &[(&str, &str)]) -> String {
        let chosen = choices.iter().flat_map(|&(variable, value)| {
            let own = self.unknowns.iter().filter(move |name| name.split('.').next() == Some(variable));
            own.map(move |name| format!("(= {name} {value})"))
        });
        let chosen = chosen.collect::<Vec<_>>().join(" ");
        self.query(&format!("(and {} {chosen} (not (or {})))", self.at_loop, self.flows.join(" ")))
    }
}

fn changed(Tree(head, parts): &Tree) -> Vec<String> {
    match head.as_str() {
        "any" | "assign" => vec![parts[0].0.clone()],
        "rates" => parts.iter().map(|rate| rate.0.clone()).collect(),
        _ => parts.iter().flat_map(changed).collect(),
    }
}
