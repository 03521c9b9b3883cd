//! An obligation as a statement for people to read, and its proof from a checked certificate.

use std::collections::BTreeSet;

use trackproof_kernel::{Clause, Formula, Role, Symbol, Term};

use super::names::{Names, comment};
use super::notation::{Phrase, formula, list, term};
use super::replay::Replay;

/// All that follows `Theorem NAME :`. `checked` names the lemma that the checker accepts the certificate.
pub(super) fn write(replay: &Replay, equality_steps: &[Formula], checked: &str) -> String {
    let is_used = |clause: &&Clause| replay.instances.iter().any(|used| std::ptr::eq(used.hypothesis, *clause));
    let used: Vec<&Clause> = replay.sequent.hypotheses.iter().filter(is_used).collect();
    let (names, free) = symbols(replay, &used);
    let statement = statement(&names, &free, &used, &replay.sequent.goal);

    let sorts = names.index_sorts().flat_map(|sort| [sort.to_owned(), format!("{sort}'decide")]);
    let symbols = free.iter().map(|symbol| names.symbol(symbol).to_owned());
    let introduced: Vec<String> = sorts.chain(symbols).chain((0..used.len()).map(|n| format!("H'{n}"))).collect();
    let mut proof = tactic("intros", &introduced);
    let mut premises = Vec::new();
    for (number, step) in equality_steps.iter().enumerate() {
        let step = formula(&names, step).text();
        proof += &format!("  assert (E'{number} : {step}) by (clear; intros; repeat split; congruence).\n");
        premises.push(format!("E'{number}"));
    }
    for instance in &replay.instances {
        let number = used.iter().take_while(|clause| !std::ptr::eq(**clause, instance.hypothesis)).count();
        let terms = instance.terms.iter().map(|each| term(&names, each).argument());
        premises.push(Phrase::application(&format!("H'{number}"), terms).argument());
    }
    proof += &tactic("generalize", &premises);
    let reals = list(replay.reals.iter().map(|each| term(&names, each).text()), "; ");
    let pair = |(a, b): &(Term, Term)| {
        format!("Pair {}'decide {} {}", names.sort(a.sort()), term(&names, a).argument(), term(&names, b).argument())
    };
    let pairs = list(replay.pairs.iter().map(pair), "; ");
    // `Qed` checks that the certificate's claim is this statement.
    format!("{statement}Proof.\n{proof}  exact_no_check (check_sound _ {checked}\n    {reals}\n    {pairs}).\nQed.\n")
}

fn tactic(name: &str, args: &[String]) -> String {
    if args.is_empty() { String::new() } else { format!("  {name} {}.\n", args.join(" ")) }
}

/// Names for all symbols, and those that the theorem quantifies as a whole, such as the goal's variables.
fn symbols(replay: &Replay, used: &[&Clause]) -> (Names, BTreeSet<Symbol>) {
    let (mut names, mut free) = (Names::default(), BTreeSet::new());
    let mut visit = |term: &Term, in_hypothesis: bool| {
        let Some(symbol) = term.symbol() else { return };
        names.declare(symbol);
        if !(in_hypothesis && symbol.role() == Role::Variable) {
            free.insert(symbol.clone());
        }
    };
    replay.sequent.goal.body.walk(&mut |term| visit(term, false));
    used.iter().for_each(|clause| clause.body.walk(&mut |term| visit(term, true)));
    let chosen = replay.instances.iter().flat_map(|instance| &instance.terms);
    chosen.chain(&replay.reals).for_each(|whole| whole.walk(&mut |term| visit(term, false)));
    (names, free)
}

fn caption(clause: &Clause) -> String {
    comment(&if clause.meaning.is_empty() {
        clause.name.clone()
    } else {
        format!("{}: {}", clause.name, clause.meaning)
    })
}

fn for_all<'a>(names: &Names, symbols: impl Iterator<Item = &'a Symbol>) -> Option<String> {
    let binders: Vec<String> = symbols.map(|symbol| names.binder(symbol)).collect();
    (!binders.is_empty()).then(|| format!("forall {}, ", binders.join(" ")))
}

fn statement(names: &Names, free: &BTreeSet<Symbol>, used: &[&Clause], goal: &Clause) -> String {
    let mut lines: Vec<String> =
        names.index_sorts().map(|sort| format!("forall {sort} : Set, decidable_equality {sort} ->")).collect();
    lines.extend(for_all(names, free.iter()));
    for clause in used {
        let bound = for_all(names, clause.body.variables().iter().filter_map(Term::symbol)).unwrap_or_default();
        lines.extend([caption(clause), format!("({bound}{}) ->", formula(names, &clause.body).text())]);
    }
    lines.extend([caption(goal), format!("{}.", formula(names, &goal.body).text())]);
    lines.iter().map(|line| format!("  {}\n", line.trim_end())).collect()
}
