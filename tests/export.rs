//! `trackproof export`, and `trackproof check` on what it writes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use trackproof_check::bundle::Manifest;

use crate::support::{ring, root, run, run_json};

type Files = BTreeMap<String, Vec<u8>>;

const NAMES: [&str; 4] = ["</script>", "a|b", "*)", "=1+1"];

fn files_in(folder: &Path) -> Files {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match entry.path().is_dir() {
            true => {
                files.extend(files_in(&entry.path()).into_iter().map(|(path, bytes)| (format!("{name}/{path}"), bytes)))
            }
            false => drop(files.insert(name, fs::read(entry.path()).unwrap())),
        }
    }
    files
}

fn folder_of(files: &Files) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, bytes) in files {
        fs::create_dir_all(folder.path().join(path).parent().unwrap()).unwrap();
        fs::write(folder.path().join(path), bytes).unwrap();
    }
    folder
}

fn export(layout: &str, file: &str, more: &[&str]) -> (i32, Files) {
    let folder = folder_of(&[(file.to_owned(), layout.into())].into());
    let (code, report) = run_json(folder.path(), &[&["export", file, "--out", "new/bundle"], more].concat());
    assert!(report["digest"].is_string(), "{report}");
    (code, files_in(&folder.path().join("new/bundle")))
}

/// A layout with a service, a slope and a junction, and with awkward names.
fn awkward() -> String {
    let text = fs::read_to_string(root().join("crates/check/tests/samples/v1/service.yaml")).unwrap();
    let text = text.replace("name: A service", &format!("name: A {} service", NAMES.join(" ")));
    ["market", "tram", "park", "hill"]
        .iter()
        .zip(NAMES)
        .fold(text, |text, (old, new)| text.replace(old, &format!("'{new}'")))
}

static BUNDLE: LazyLock<Files> = LazyLock::new(|| {
    let (code, files) = export(&awkward(), "line.yaml", &[]);
    assert_eq!(code, 0);
    files
});

/// The exit code, the verdict and the message.
fn check(files: &Files) -> (i32, String) {
    let (code, report) = run_json(folder_of(files).path(), &["check", "."]);
    (code, format!("{}: {}", report["verdict"].as_str().unwrap(), report["message"].as_str().unwrap_or_default()))
}

/// As someone would who knows how a manifest is made.
fn resealed(mut files: Files, verdict: &str) -> Files {
    files.remove("manifest.json");
    let (manifest, _) = Manifest::new(verdict, files.iter().map(|(path, bytes)| (path.as_str(), &bytes[..]))).seal();
    files.insert("manifest.json".to_owned(), manifest.into());
    files
}

fn edited(path: &str, old: &str, new: &str) -> Files {
    let (mut files, text) = (BUNDLE.clone(), String::from_utf8(BUNDLE[path].clone()).unwrap());
    assert!(text.contains(old), "no {old} in {path}");
    files.insert(path.to_owned(), text.replacen(old, new, 1).into());
    files
}

#[test]
fn the_same_layout_gives_the_same_bytes_and_they_check() {
    assert!(export(&awkward(), "another name.yml", &[]).1 == *BUNDLE);
    let (code, told) = check(&BUNDLE);
    assert!(code == 0 && told.contains("layout is safe, the controller's proof, the delay bounds"), "{told}");
    assert_eq!(BUNDLE["layout.yaml"], awkward().as_bytes());
    assert!(BUNDLE.contains_key("simulation.json") && BUNDLE.contains_key("keymaera/leader_follower.kyx"));
}

#[test]
fn a_changed_missing_or_added_file_is_named() {
    let mut kinds = BTreeMap::new();
    kinds.extend(BUNDLE.keys().map(|path| (path.split_once('/').map_or(&path[..], |(folder, _)| folder), path)));
    for path in kinds.into_values() {
        let (mut changed, mut fewer) = (BUNDLE.clone(), BUNDLE.clone());
        changed.get_mut(path).unwrap().push(b'\n');
        fewer.remove(path);
        for (code, told) in [check(&changed), check(&fewer)] {
            assert!(code == 1 && told.starts_with("rejected") && told.contains(path.as_str()), "{path}: {told}");
        }
    }
    assert_eq!(
        check(&edited("manifest.json", "proved", "unknown")),
        (1, "rejected: manifest.json has changed".to_owned())
    );
    let with = |path: &str| check(&BUNDLE.clone().into_iter().chain([(path.to_owned(), Vec::new())]).collect());
    assert_eq!(with("smt/extra.smt2"), (1, "rejected: smt/extra.smt2 has been added".to_owned()));
    assert_eq!(with("coq/model.vo").0, 0);
}

#[cfg(unix)]
#[test]
fn a_link_an_oversized_file_and_a_later_version_are_not_read() {
    let folder = folder_of(&BUNDLE);
    let (report, told) = (folder.path().join("report.html"), || run_json(folder.path(), &["check", "."]));
    fs::File::create(&report).unwrap().set_len(3 << 30).unwrap();
    assert!(told().1["message"].as_str().unwrap().contains("over the limit of 2048 MB"));
    fs::remove_file(&report).and_then(|()| std::os::unix::fs::symlink("layout.yaml", &report)).unwrap();
    assert_eq!(told().1["message"], "report.html is not a plain file");
    let mut later: serde_json::Value = serde_json::from_slice(&BUNDLE["manifest.json"]).unwrap();
    later["version"] = 2.into();
    fs::write(folder.path().join("manifest.json"), serde_json::from_value::<Manifest>(later).unwrap().seal().0)
        .unwrap();
    let (code, report) = told();
    assert!(code == 2 && report["errors"][0]["message"].as_str().unwrap().contains("version 2"), "{report}");
}

#[test]
fn a_forged_proof_is_rejected_though_its_hashes_agree() {
    let forgeries = [
        ("layout.yaml", "brake: 1.1", "brake: 0.1", "certificate.json"),
        ("certificate.json", "\"times\":\"", "\"times\":\"7", "certificate.json"),
        ("proofs/model.json", "\"times\":\"", "\"times\":\"7", "proofs/model.json"),
        ("proofs/delay.json", "\"times\":\"", "\"times\":\"7", "proofs/delay.json"),
        ("proofs/controller.json", "\"times\":\"", "\"times\":\"7", "proofs/controller.json"),
        ("delay/certificate.json", "\"bound_total_s\":\"", "\"bound_total_s\":\"-", "delay/certificate.json"),
        ("delay/results.json", "\"bound_total_s\": ", "\"bound_total_s\": -", "delay/results.json"),
        ("delay/results.json", "\"least_headway_s\": ", "\"least_headway_s\": -", "delay/results.json"),
        ("delay/results.json", "\"bound_lateness_s\": ", "\"bound_lateness_s\": -", "delay/results.json"),
        ("delay/results.json", "\"possible\": true", "\"possible\": false", "delay/results.json"),
        ("delay/results.json", "\"breaches\": []", "\"breaches\": [1]", "delay/results.json"),
        ("simulation.json", "\"violations\": []", "\"violations\": [1]", "simulation.json"),
    ];
    let unproved = BUNDLE.clone().into_iter().filter(|(path, _)| path != "delay/certificate.json").collect();
    assert_eq!(check(&resealed(unproved, "proved")).1, "rejected: delay/certificate.json is missing");
    for (path, old, new, blamed) in forgeries {
        let (code, told) = check(&resealed(edited(path, old, new), "proved"));
        assert!(code == 1 && told.starts_with(&format!("rejected: {blamed}: ")), "{path}: {told}");
    }
}

#[test]
fn a_refuted_or_undecided_layout_gets_a_bundle_that_says_so() {
    let (code, mut refuted) = export(&ring("assumes: {brake: 2 m/s2}"), "ring.yaml", &[]);
    assert_eq!((code, check(&refuted).0), (1, 1));
    assert!(check(&refuted).1.starts_with("refuted: "));
    refuted.insert("certificate.json".to_owned(), refuted["counterexample.json"].clone());
    assert!(check(&resealed(refuted, "proved")).1.contains("no evidence for the manifest's verdict"));
    let (code, undecided) = export(&ring(""), "ring.yaml", &["--timeout", "0"]);
    assert_eq!((code, check(&undecided).0), (3, 3));
}

#[test]
fn nothing_of_the_users_is_overwritten() {
    let mut files: Files = BUNDLE.iter().map(|(path, bytes)| (format!("bundle/{path}"), bytes.clone())).collect();
    files.extend(
        [("ring.yaml", ring("")), ("notes/manifest.json", "{}".to_owned()), ("notes/report.html", String::new())]
            .map(|(path, text)| (path.to_owned(), text.into())),
    );
    let folder = folder_of(&files);
    let export = |out: &str, more: &[&str]| {
        run(folder.path(), &[&["export", "ring.yaml", "--out", out], more].concat()).status.code()
    };
    for out in ["notes", "new/../notes", "new/..", ".", "ring.yaml", "ring.yaml/below"] {
        assert_eq!(export(out, &["--force"]), Some(2), "{out}");
    }
    assert!(files_in(folder.path()) == files);
    assert_eq!(export("bundle", &[]), Some(0));
    assert!(!folder.path().join("bundle/delay").exists());
    fs::write(folder.path().join("bundle/mine.txt"), "mine").unwrap();
    assert_eq!((export("bundle", &[]), export("bundle", &["--force"])), (Some(2), Some(0)));
    assert_eq!(run(folder.path(), &["check", "."]).status.code(), Some(2));
}

fn tool(name: &str, file: PathBuf) -> (bool, String) {
    let output =
        Command::new(name).arg(&file).output().unwrap_or_else(|_| panic!("{name} is missing; run scripts/test"));
    (output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}

#[test]
fn z3_answers_unsat_on_every_obligation_of_a_bundle() {
    let (folder, paths) = (folder_of(&BUNDLE), BUNDLE.keys().filter(|path| path.ends_with(".smt2")));
    assert!(paths.clone().count() > 400);
    paths.for_each(|path| assert_eq!(tool("z3", folder.path().join(path)), (true, "unsat\n".to_owned()), "{path}"));
}

#[test]
fn coq_accepts_every_file_of_a_bundle_and_rejects_an_altered_multiplier() {
    let (folder, paths) = (folder_of(&BUNDLE), BUNDLE.keys().filter(|path| path.ends_with(".v")));
    assert_eq!(paths.clone().count(), 5);
    for (is_accepted, output) in paths.map(|path| tool("coqc", folder.path().join(path))) {
        assert!(is_accepted, "{output}");
    }
    assert_eq!(run(folder.path(), &["check", "."]).status.code(), Some(0));
    let altered = folder_of(&edited("coq/layout.v", "Times (1", "Times (71"));
    assert!(!tool("coqc", altered.path().join("coq/layout.v")).0);
}

#[test]
fn awkward_names_stay_text() {
    let text = |path: &str| String::from_utf8(BUNDLE[path].clone()).unwrap();
    let report = text("report.html");
    assert_eq!(report.matches("</script>").count(), report.matches("<script").count());
    assert!(report.contains("&lt;/script&gt;") && report.contains("a|b"));
    let plot = text("delay/lateness.svg");
    assert!(roxmltree::Document::parse(&plot).unwrap().descendants().any(|node| node.text() == Some("</script>")));
}

#[test]
fn every_link_in_a_report_leads_to_a_file_of_its_bundle() {
    for files in [BUNDLE.clone(), export(&ring("assumes: {brake: 2 m/s2}"), "ring.yaml", &[]).1] {
        let report = String::from_utf8(files["report.html"].clone()).unwrap();
        let links = report.split(" href=").skip(1).filter_map(|rest| rest[1..].split(['"', '\'']).next());
        let links: Vec<&str> = links.filter(|link| !link.starts_with('#') && !link.starts_with("data:")).collect();
        assert!(links.contains(&"layout.yaml"), "{links:?}");
        links.into_iter().for_each(|link| assert!(files.contains_key(link), "{link}"));
    }
}

#[test]
fn the_rule_is_in_the_bundle_and_its_figures_are_compared() {
    let (code, told) = check(&BUNDLE);
    assert!(code == 0 && told.contains("the rule that keeps trains moving"), "{told}");
    assert!(String::from_utf8_lossy(&BUNDLE["report.html"]).contains("<td>Proved fleet</td>"));
    let (mut unproved, mut earlier) = (BUNDLE.clone(), BUNDLE.clone());
    unproved.remove("liveness/certificate.json");
    for (files, words) in [
        (edited("liveness/results.json", "\"hops\": ", "\"hops\": 1"), "`hops`"),
        (edited("liveness/results.json", "\"most_trains\": ", "\"most_trains\": 99, \"was\": "), "`most_trains`"),
        (edited("liveness/certificate.json", "\"fleets\":[", "\"fleets\":[7,"), "liveness/certificate.json"),
        (unproved, "`verdict`"),
    ] {
        let (code, told) = check(&resealed(files, "proved"));
        assert!(code == 1 && told.contains(words), "{told}");
    }
    earlier.retain(|path, _| !path.starts_with("liveness/"));
    let (code, told) = check(&resealed(earlier, "proved"));
    assert!(code == 0 && !told.contains("the rule"), "{told}");
}
