//! Evidence names its model, and each released model stays as it was.

use std::fs;
use std::path::Path;

use serde_json::json;
use sha2::{Digest, Sha256};
use trackproof_check::bundle::{self, Manifest};
use trackproof_check::{Evidence, Model, ServiceModel};
use trackproof_model::{Network, interpret_frozen};

use crate::binary::{SAFE_SAMPLES, Sample, check, path};
use crate::script::*;
use crate::worlds::*;

fn sha256(text: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(text))[..16].to_owned()
}

fn model_of(sample: &Sample) -> (i32, String) {
    let (code, json) = check(&sample.layout, sample.evidence.to_string());
    (code, format!("{} {}", json["verdict"].as_str().unwrap(), json["model"].as_str().unwrap_or("")))
}

#[test]
fn stored_evidence_is_checked_in_its_own_model() {
    let table = [
        ("hill-line", 0, "proved moving_block/1"),
        ("service", 0, "bounded service/1"),
        ("unsafe-brake", 1, "refuted moving_block/1"),
        ("../v1-runs/fast-entry", 1, "refuted moving_block/1"),
        ("../v1-runs/open-merge", 1, "refuted moving_block/1"),
        ("../v1-runs/open-single-line", 1, "refuted moving_block/1"),
        ("../v1-runs/slope-overlooked", 1, "refuted moving_block/1"),
        ("../v2/own-guard", 0, "proved moving_block/2"),
        ("../v2/interlaced", 0, "proved moving_block_fouls/2"),
        ("../v2/overlaps", 0, "proved signalled/2"),
        ("../v2/real-braking", 0, "proved moving_block/3"),
        ("../v2/step-ignored", 1, "refuted moving_block/3"),
        ("../v2/slope-overlooked", 1, "refuted moving_block/2"),
    ];
    for (name, code, told) in table {
        assert_eq!(model_of(&Sample::named(name)), (code, told.to_owned()), "{name}");
    }
    let report = bundle::check(&path("../v2/bundle"));
    assert_eq!((report.exit_code, &report.json["model"]), (0, &json!("moving_block/2")), "{}", report.text);
}

#[test]
fn an_earlier_certificate_is_not_said_to_prove_as_much() {
    let [old, new] = ["bundle", "../v2/bundle"].map(|folder| bundle::check(&path(folder)));
    assert!(
        old.text.contains("heed every limit") && old.json["notes"].to_string().contains("not of the shield"),
        "{}",
        old.text
    );
    assert!(new.text.contains("not the default test") && !new.text.contains("heed every limit"), "{}", new.text);
}

#[test]
fn the_checker_says_what_its_verdict_is_about() {
    let guessed = Sample::named("hill-line").edited("length: 800 m", "length: 800 m, assumed: [length]");
    let scope = |assumed| json!({"control": "moving_block", "assumed_values": assumed, "left_out": []});
    assert_eq!(check(&guessed.layout, guessed.evidence.to_string()).1["scope"], scope(1));
    guessed.assert(0, "proved", "under moving block, with 1 value assumed");
    assert_eq!(bundle::check(&path("bundle")).json["scope"], scope(0));
}

#[test]
fn evidence_that_is_written_again_keeps_its_model() {
    for name in ["hill-line", "service", "unsafe-brake", "../v2/own-guard"] {
        let evidence = Evidence::from_json(Sample::named(name).evidence.to_string().as_bytes()).unwrap();
        assert_eq!(Evidence::from_json(evidence.to_json().as_bytes()), Ok(evidence));
    }
}

#[test]
fn the_model_must_be_named_from_version_2_on_and_be_one_that_is_known() {
    let (old, new) = (|| Sample::named("own-guard"), || Sample::named("../v2/own-guard"));
    let table = [
        (old().with("/version", 2), "does not name its model"),
        (new().with("/version", 1), "format version 1 cannot"),
        (new().with("/model", "moving_block/9"), "moving_block/9"),
        (new().with("/model", "service/2"), "service/2"),
    ];
    for (sample, words) in table {
        let (code, json) = check(&sample.layout, sample.evidence.to_string());
        assert!(code == 2 && json["errors"][0]["message"].as_str().unwrap().contains(words), "{json}");
    }
}

#[test]
fn only_under_the_first_model_must_a_train_heed_what_lies_beyond_a_stop() {
    // The mark is at 160 m. A fall beyond it weakens the brake for all that comes after.
    let beyond = |last: &str| {
        let fall = "fall one_way, length: 1 m, gradient: -9 %";
        World::line(&[
            "near one_way, length: 100 m",
            "halt station, length: 60 m",
            "brow one_way, length: 5 m",
            fall,
            last,
        ])
    };
    let table = [
        ("slow one_way, length: 50 m, speed_limit: 2 m/s", "a speed test fails"),
        ("next station, length: 50 m", "the guard fails for a mark"),
    ];
    for (last, refusal) in table {
        let run = |model, train| beyond(last).run_under(model, &[train], &[go()]);
        assert_eq!(run(Model::MovingBlock1, running("near", "80", "10")), refused_at(0, refusal));
        assert_eq!(run(Model::MovingBlock2, running("near", "80", "10")), SAFE);
        assert_eq!(run(Model::MovingBlock2, served(running("near", "150", "4"))), refused_at(0, refusal));
    }
}

#[test]
fn a_limit_before_the_stop_or_maybe_under_the_train_is_heeded() {
    let slow_halt = World::station().with("60 m", "60 m, speed_limit: 2 m/s");
    assert_eq!(slow_halt.run(&[running("near", "45", "10")], &[go()]), refused_at(0, "a speed test fails"));
    let slow_beyond = World::station().with("500 m", "500 m, speed_limit: 0.5 m/s").reckless();
    let at = |front| slow_beyond.run(&[standing("near", front)], &[go()]);
    assert_eq!(["159", "160"].map(at), [SAFE, refused_at(0, "a speed test fails")]);
}

/// A copy of the version 1 bundle, sealed again with one file changed or left out.
fn resealed(verdict: &str, changed: &str, text: Option<&str>) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("resealed-{}", std::process::id()));
    let manifest: Manifest = serde_json::from_slice(&fs::read(path("bundle/manifest.json")).unwrap()).unwrap();
    let content = |name: &str| match name == changed {
        true => text.map(str::to_owned),
        false => fs::read_to_string(path("bundle").join(name)).ok(),
    };
    let files: Vec<(&str, String)> = manifest.files.keys().filter_map(|name| Some((&**name, content(name)?))).collect();
    let (sealed, _) = Manifest::new(verdict, files.iter().map(|(name, text)| (*name, text.as_bytes()))).seal();
    for (name, text) in files.iter().chain([&("manifest.json", sealed)]) {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
    let told = bundle::check(&folder).text;
    fs::remove_dir_all(folder).unwrap();
    told
}

#[test]
fn the_proofs_in_a_bundle_must_be_for_the_model_of_its_certificate() {
    let respaced = format!("{} ", Model::MovingBlock1.proofs());
    let table = [
        ("proved", "proofs/model.json", Some(&*respaced), "proved: "),
        ("proved", "proofs/model.json", Some(Model::MovingBlock2.proofs()), "rejected: proofs/model.json"),
        ("proved", "proofs/delay.json", Some(ServiceModel::Service2.proofs()), "rejected: proofs/delay.json"),
        ("unknown", "certificate.json", None, "rejected: proofs/model.json: there is no certificate"),
    ];
    for (verdict, changed, text, start) in table {
        let told = resealed(verdict, changed, text);
        assert!(told.starts_with(start), "{told}");
    }
}

#[test]
fn the_frozen_files_are_as_released() {
    let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../proofs/v1");
    let hash = |name: &str| sha256(fs::read(frozen.join(name)).unwrap());
    let hashes = ["model.system.json", "model.json", "delay.system.json", "delay.json"].map(hash);
    assert_eq!(["../v2/model.system.json", "../v2/model.json"].map(hash), ["aea9f1ab51f3abc4", "7f362d10dcaf944b"]);
    assert_eq!(hashes, ["e6e2ecd98330eb2a", "a6473dc74e7c3a4a", "745c839e9db3e181", "4f7355082e79e191"]);
}

/// The models share the code that turns a layout into tables and tests. If this fails, give the old one a copy.
#[test]
fn the_first_model_reads_a_layout_as_it_did() {
    let system = Model::MovingBlock1.schema().unwrap().system();
    let mut text = String::new();
    for sample in SAFE_SAMPLES.map(Sample::named) {
        let layout = trackproof_layout::read(sample.layout.as_bytes()).unwrap().layout;
        let contracts = serde_json::from_value(sample.evidence["contracts"].clone()).unwrap();
        let interpretation = interpret_frozen(&Network::new(&layout), &contracts).unwrap();
        for fact in &system.facts {
            let table = |term: &trackproof_kernel::Term| interpretation.structure.tables.get(term.symbol()?.name());
            fact.body.walk(&mut |term| text.extend(table(term).map(|table| json!(table).to_string())));
        }
        for gate in system.gate_obligations(&interpretation).unwrap() {
            gate.sequent.goal.body.walk(&mut |term| text += &term.to_string());
        }
    }
    assert_eq!(sha256(text), "8fa145a76c5643c4");
}
