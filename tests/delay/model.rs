//! The proof about services rests on every fact and guard, and each fact can be false.

use trackproof_check::{STORED_DELAY_PROOFS, delay_schema};
use trackproof_kernel::{System, SystemProof, Table};
use trackproof_model::Network;
use trackproof_model::service::system;

use super::{analysis, line, read};
use crate::support::run_json;

fn is_proved(system: System) -> bool {
    system.prove(&serde_json::from_str::<SystemProof>(STORED_DELAY_PROOFS).unwrap()).is_ok()
}

#[test]
fn one_command_finds_the_stored_proofs_again() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_json(folder.path(), &["proofs", "--model", "delay"]).0, 0);
    assert_eq!(run_json(folder.path(), &["proofs", "--model", "delay", "--regenerate", "delay.json"]).0, 0);
    let fresh = serde_json::from_slice(&std::fs::read(folder.path().join("delay.json")).unwrap()).unwrap();
    assert!(system().prove(&fresh).is_ok());
}

#[test]
fn no_fact_guard_or_invariant_can_be_dropped() {
    let whole = system();
    assert!(is_proved(whole.clone()));
    let mut spare = Vec::new();
    let mut without = |drop: &dyn Fn(&mut System) -> String| {
        let mut broken = whole.clone();
        let name = drop(&mut broken);
        spare.extend(is_proved(broken).then_some(name));
    };
    (0..whole.facts.len()).for_each(|index| without(&|system| system.facts.remove(index).name));
    (0..whole.invariants.len()).for_each(|index| without(&|system| system.invariants.remove(index).name));
    for (step, transition) in whole.transitions.iter().enumerate() {
        (0..transition.guard.len())
            .for_each(|index| without(&|system| system.transitions[step].guard.remove(index).name));
    }
    assert_eq!(spare, [""; 0]);
}

#[test]
fn every_fact_rejects_some_wrong_table() {
    let text = line(2, "", "from: in, to: out, trains: 2, headway: 60 s, max_delay: 20 s");
    let bounded = analysis(&text).certificate.check(&Network::new(&read(&text))).unwrap();
    let sound = &bounded.theorem().interpretation().structure;
    let wrong_tables = |table: &Table| match table {
        Table::Numbers(values) => {
            [-1000, 0, 1000].map(|value| Table::Numbers(vec![value.into(); values.len()])).to_vec()
        }
        Table::Elements(values) => vec![Table::Elements(vec![0; values.len()])],
    };
    for fact in &delay_schema().unwrap().system().facts {
        let mut names = Vec::new();
        fact.body.walk(&mut |term| names.extend(term.symbol().map(|symbol| symbol.name().to_owned())));
        let mut changes = sound.tables.iter().filter(|(name, _)| names.contains(name));
        let is_rejected = changes.any(|(name, table)| {
            wrong_tables(table).into_iter().any(|wrong| {
                let mut structure = sound.clone();
                structure.tables.insert(name.clone(), wrong);
                structure.exceptions(fact).unwrap().next().is_some()
            })
        });
        assert!(is_rejected && sound.exceptions(fact).unwrap().next().is_none(), "{}", fact.name);
    }
}
