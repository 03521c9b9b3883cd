//! Verdicts, certificates, and the model behind them.

use trackproof_check::Model;
use trackproof_compose::{Finding, Verdict};
use trackproof_kernel::{System, SystemProof};
use trackproof_model::{Network, fouls};
use trackproof_prover::{Deadline, prove};

use super::{crossing, fork, merge, passing_loop, read};
use crate::support::{PATIENCE, judge, summary};

#[test]
fn a_lock_keeps_trains_apart_if_they_can_stop_for_it() {
    assert_eq!(summary(&crossing("")), "proved");
    // An arriving train runs 19.5 m until its brake acts, and 200 m more.
    let from = |place| crossing("").replace("from: 400 m", place);
    assert_eq!(
        ["from: 219.5 m", "from: 219 m", "from: 0"].map(|it| summary(&from(it))),
        ["proved", "stop at up", "proved"]
    );
    let verdict = judge(&from("from: 100 m")).verdict;
    let finding = &verdict.findings()[0];
    assert!(finding.message.contains("past the signal at danger for the fouling track of up"), "{}", finding.message);
    assert!(finding.remedy.contains("the entry a to at most 13.2"), "{}", finding.remedy);
}

#[test]
fn the_guard_must_be_safe_before_a_lock_though_there_is_no_other_mark() {
    let text = crossing("guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) <= gap + 5 - 2*buffer");
    assert_eq!(summary(text.split("fouls:").next().unwrap()), "proved");
    assert_eq!(summary(&text), "stop at up");
}

#[test]
fn fouling_may_be_longer_than_a_leg() {
    assert_eq!(summary(&passing_loop("fouling: 65 m")), "proved");
    // An arriving train needs 59.5 m of the 110 m to the meeting point.
    assert_eq!(["fouling: 50.5 m", "fouling: 51 m"].map(|keys| summary(&merge(keys))), ["proved", "stop at one"]);
    assert_eq!(summary(&merge("fouling: 40 m, protection: none")), "junction at join, points at join");
    let verdict = judge(&merge("fouling: 40 m, signal: 9 m")).verdict;
    assert!(verdict.findings()[0].remedy.starts_with("remove `signal` from join"), "{verdict:?}");
}

#[test]
fn a_loop_that_is_too_short_between_its_fouling_points_gets_a_warning() {
    let warns = |keys| judge(&passing_loop(keys)).warnings.iter().any(|it| it.message.contains("no train can pass"));
    assert_eq!(["fouling: 295 m", "fouling: 296 m"].map(warns), [false, true]);
}

#[test]
fn each_leg_has_its_own_limit() {
    assert_eq!(summary(&fork("")), "proved");
    let verdict = judge(&fork("assumes: {accel: 0.5}").replace("left: 18 m/s, ", "")).verdict;
    let is_on_slow_leg =
        |finding: &Finding| finding.message.contains("on fork") && finding.message.contains("the 6 m/s");
    assert!(verdict.findings().iter().any(is_on_slow_leg), "{verdict:?}");
    let layout = read(&fork(""));
    let network = Network::new(&layout);
    let limits: Vec<_> = network.lanes_of(2).map(|lane| network.limit(lane).unwrap().to_f64()).collect();
    assert_eq!(limits, [18.0, 6.0]);
}

#[test]
fn no_model_takes_a_layout_with_keys_that_it_does_not_know() {
    let cases = [
        (crossing(""), Model::MovingBlock1, "has `fouls`"),
        (crossing(""), Model::MovingBlock3, "has `fouls`"),
        (merge("fouling: 40 m"), Model::MovingBlock3, "`fouling` beyond a leg"),
        (fork(""), Model::MovingBlock1, "has speed limits by leg"),
        (fork(""), Model::MovingBlockFouls2, "has neither"),
    ];
    for (text, model, cause) in cases {
        let (Verdict::Proved(_, mut certificate), layout) = (judge(&text).verdict, read(&text)) else {
            panic!("{text}")
        };
        certificate.model = model;
        let rejection = certificate.check(&Network::new(&layout)).unwrap_err().to_string();
        assert!(rejection.contains(cause), "{rejection}");
    }
}

#[test]
fn the_certificate_of_a_safe_layout_does_not_prove_one_whose_stretch_is_too_near() {
    let Verdict::Proved(_, mut certificate) = judge(&crossing("")).verdict else { panic!() };
    let layout = read(&crossing("").replace("from: 400 m", "from: 219 m"));
    certificate.layout = trackproof_check::fingerprint(&layout);
    let rejection = certificate.check(&Network::new(&layout)).unwrap_err().to_string();
    assert!(rejection.starts_with("approach_zone is false at up"), "{rejection}");
}

#[test]
fn every_part_of_the_lock_is_needed() {
    let stored: SystemProof = serde_json::from_str(Model::MovingBlockFouls2.proofs()).unwrap();
    let obligation = |system: System, name: &str| system.obligations().unwrap().into_iter().find(|it| it.name == name);
    let cases = [
        ("look_ahead/zones_apart", "zone_free"),
        ("join_lane/zones_apart", "zone_protected"),
        ("reverse/zones_apart", "same_zones"),
        ("arrive/zones_apart", "zone_on_lane"),
        ("start/zones_apart", "zones_obeyed"),
        ("set_off/target_clear", "approach_zone"),
        ("junction.fouls", "within_authority"),
    ];
    for (name, hypothesis) in cases {
        let (mut sequent, proof) = (obligation(fouls::system(), name).unwrap(), &stored.proofs[name]);
        assert!(sequent.clone().prove(proof).is_ok(), "{name}");
        let is_used = |name: &str| proof.hypotheses().iter().any(|instance| instance.0 == name);
        sequent.hypotheses.retain(|clause| is_used(&clause.name) && clause.name != hypothesis);
        assert!(sequent.clone().prove(proof).is_err() && prove(&sequent, Deadline::after(PATIENCE)).is_err(), "{name}");
    }
}
