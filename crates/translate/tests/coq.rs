//! Coq accepts the exported certificates, and nothing near them.

use std::process::Command;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use trackproof_compose::{Verdict, compose};
use trackproof_controller_proof::{STORED_PROOF, check_proof};
use trackproof_delay::{Settings, analyse};
use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Formula, Product, Proof, Role, Sort, Step, Symbol};
use trackproof_layout::Layout;
use trackproof_model::Network;
use trackproof_translate::{Group, coq};

const TIMEOUT: Duration = Duration::from_secs(300);

fn layout(name: &str) -> Layout {
    let bytes = std::fs::read(format!("{}/../../tracks/{name}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap();
    trackproof_layout::read(&bytes).unwrap().layout
}

fn safety(name: &str) -> [Group; 2] {
    let Verdict::Proved(proved, certificate) = compose(&Arc::new(layout(name)), TIMEOUT).verdict else {
        panic!("{name} is not proved")
    };
    Group::of_safety(&proved, &certificate)
}

static GLASGOW: LazyLock<[Group; 2]> = LazyLock::new(|| safety("glasgow"));

/// What `coqc` prints, or its error.
fn coqc(text: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("group.v"), text).unwrap();
    let output = Command::new("coqc").args(["-noglob", "group.v"]).current_dir(&folder).output();
    let output = output.expect("these tests need `coqc`, from the package `coq`; scripts/test installs it");
    let [printed, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if output.status.success() { Ok(printed) } else { Err(error) }
}

fn assert_accepted(group: &Group) -> String {
    let file = coq(group).unwrap();
    assert_eq!((&file.path, &file), (&group.coq_path(), &coq(group).unwrap()));
    for word in ["Admitted", "admit", "Axiom", "Parameter", "lra", "nra", "psatz"] {
        assert!(!file.text.contains(word), "{word} in {}", file.path);
    }
    let printed = coqc(&file.text).unwrap_or_else(|error| panic!("{}: {error}", file.path));
    let assumed: Vec<&str> = printed.lines().skip(1).filter(|line| !line.starts_with(' ')).collect();
    let of_the_reals = |line: &&str| line.starts_with("ClassicalDedekindReals.") || line.contains("extensionality_dep");
    assert!(!assumed.is_empty() && assumed.iter().all(of_the_reals), "{printed}");
    file.text
}

fn assert_all_proved(group: &Group) {
    let text = assert_accepted(group);
    for obligation in &group.obligations {
        assert!(text.contains(&format!("let _ := obligation_{} in", obligation.stem)), "{}", obligation.stem);
    }
}

fn assert_rejected(text: &str, because: &str) {
    let error = coqc(text).expect_err("Coq accepts it");
    assert!(error.contains(because), "{error}");
}

/// The first obligation of Glasgow's model that has hypotheses and needs a sum.
fn small_group() -> Group {
    let mut group = GLASGOW[0].clone();
    let has_sum = |proof: &Proof| proof.lemmas.iter().any(|lemma| !lemma.steps.is_empty());
    group.obligations.retain(|each| has_sum(&each.proof) && !each.proof.instances.is_empty());
    group.obligations.truncate(1);
    group
}

fn with_multiplier(change: impl Fn(&Rational) -> Rational) -> String {
    let mut group = small_group();
    let mut steps = group.obligations[0].proof.lemmas.iter_mut().flat_map(|lemma| &mut lemma.steps);
    let Some(Step::Sum(products)) = steps.find(|step| matches!(step, Step::Sum(_))) else { panic!("no sum") };
    let Product { times, .. } = &mut products[0];
    *times = change(times);
    coq(&group).unwrap().text
}

#[test]
fn accepts_the_safety_of_glasgow() {
    GLASGOW.iter().for_each(assert_all_proved);
}

#[test]
fn accepts_the_controller() {
    assert_all_proved(&Group::of_controller(&check_proof(STORED_PROOF).unwrap()));
}

#[test]
fn accepts_the_delay_bound_of_glasgow() {
    let layout = layout("glasgow");
    let mut settings = Settings::new(TIMEOUT);
    settings.runs = Some(1);
    let certificate = analyse(&layout, &settings, |_| {}).unwrap().certificate;
    let bounded = certificate.check(&Network::new(&layout)).unwrap();
    Group::of_delay(&bounded, &certificate).iter().for_each(assert_all_proved);
}

#[test]
fn accepts_splits_and_squares() {
    let texts = ["own-guard", "hill-line"].map(|name| assert_accepted(&safety(name)[1])).concat();
    let certificates: String =
        texts.lines().filter(|line| line.starts_with("   ") || line.starts_with("  [")).collect();
    assert!(certificates.contains("(Split (") && certificates.contains("Squared ("));
}

#[test]
fn rejects_an_altered_multiplier() {
    assert_rejected(&with_multiplier(|times| times + Rational::new(1, 1_000_000)), "_certificate = true");
}

#[test]
fn rejects_a_negated_multiplier() {
    assert_rejected(&with_multiplier(|times| -times), "_certificate = true");
}

#[test]
fn rejects_an_altered_hypothesis() {
    let text = coq(&small_group()).unwrap().text;
    let (before, theorem) = text.split_at(text.find("Theorem obligation_").unwrap());
    let hypothesis = theorem.lines().find(|line| line.ends_with(") ->") && line.contains(" <= ")).unwrap();
    let altered = theorem.replacen(hypothesis, &hypothesis.replacen(" <= ", " <= 1 + ", 1), 1);
    assert_rejected(&format!("{before}{altered}"), "claim");
}

#[test]
fn a_proof_that_does_not_fit_is_an_error() {
    let mut group = small_group();
    group.obligations[0].proof.cases = vec![Some(1_000)];
    assert!(coq(&group).unwrap_err().contains("there is no atom 1000"));
}

#[test]
fn hostile_names_stay_text() {
    const HOSTILE: &str = "*) Axiom a : False. (* \" \n a|b (*) Admitted. admit Parameter </script> =1+1 é (";
    let mut group = small_group();
    group.title = HOSTILE;
    let obligation = &mut group.obligations[0];
    obligation.sequent.name = HOSTILE.to_owned();
    let sort = Sort::Index(HOSTILE);
    let index = Symbol::new("Pair", &[], sort, Role::Fixed).apply([]);
    let names = [HOSTILE, "a|b", "a_b", "fun", "R", "1", "", "H'0", "check_sound"];
    let terms = names.map(|name| Symbol::new(name, &[sort], Sort::Real, Role::Fixed).apply([index.clone()]));
    let body = Formula::And(terms.iter().map(|term| term.at_least(0)).chain([index.equals(&index)]).collect());
    obligation.sequent.hypotheses = vec![Clause::new(HOSTILE, HOSTILE, body.clone())];
    obligation.sequent.goal = Clause::new(HOSTILE, HOSTILE, body);
    let instances = vec![trackproof_kernel::Instance(HOSTILE.to_owned(), Vec::new())];
    obligation.proof = Proof { instances, lemmas: Vec::new(), cases: vec![None] };
    assert!(assert_accepted(&group).contains("a|b"));
}
