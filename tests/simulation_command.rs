//! `trackproof simulate`, as a user runs it.

use std::fs;

use crate::simulation::track;
use crate::support::{root, run, run_json, shared_cases, shared_file};

#[test]
fn the_seed_decides_the_output() {
    let with = |seed| run(&root(), &["simulate", "tracks/passing-loops.yaml", "--trains", "3", "--seed", seed]);
    let (first, again, other) = (with("7"), with("7"), with("8"));
    assert!(first.status.success() && first.stdout.starts_with(b"no violation"));
    assert!(first.stdout == again.stdout && first.stdout != other.stdout);
}

#[test]
fn a_violation_exits_with_1() {
    let (code, report) = run_json(&root(), &["simulate", "tracks/unsafe-brake.yaml", "--duration", "10h"]);
    assert_eq!((code, report["verdict"].as_str()), (1, Some("violation")));
    assert!(report["violations"][0]["amount"].as_f64() > Some(0.0) && report["distance_m"].as_f64() > Some(0.0));
}

#[test]
fn bad_input_exits_with_2_and_says_why() {
    let cases: [(&[&str], &str); 5] = [
        (&["--trains", "0"], "cannot run 0 trains"),
        (&["--duration", "0"], "out of range"),
        (&["--trace", "tracks/ring.yaml"], "overwrite"),
        (&["--replay", "README.md"], "cannot read the counterexample"),
        (&["--replay", "crates/check/tests/samples/v1/unsafe-brake.json"], "another layout"),
    ];
    for (arguments, cause) in cases {
        let (code, report) = run_json(&root(), &[&["simulate", "tracks/ring.yaml"], arguments].concat());
        assert!(code == 2 && report["errors"].to_string().contains(cause), "{arguments:?}: {report}");
    }
}

#[test]
fn records_are_bounded_and_keep_names_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let layout = track("ring").replace("central", "'=1+1'").replace("Small ring", "'</script> & co'");
    fs::write(folder.path().join("ring.yaml"), layout).unwrap();
    let arguments = "simulate ring.yaml --trains 5 --duration 20h --trace t.csv --trace-every 1min \
                     --time-distance t.svg --speed-distance s.svg";
    assert_eq!(run_json(folder.path(), &arguments.split_whitespace().collect::<Vec<_>>()).0, 0);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("t.csv").lines().count(), 1 + 5 * 20 * 60);
    assert!(read("t.csv").contains(",\"'=1+1\",") && !read("t.csv").contains("\"=1+1"));
    for svg in [read("t.svg"), read("s.svg")] {
        let document = roxmltree::Document::parse(&svg).unwrap();
        let says = |text: &str| document.descendants().any(|node| node.text().is_some_and(|all| all.starts_with(text)));
        assert!(says("</script> & co") && says("=1+1") && says("train 5") && svg.len() < 400_000);
    }
}

#[test]
fn a_counterexample_over_the_limit_on_size_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((256 << 20) + 1).unwrap();
    let (code, report) =
        run_json(&root(), &["simulate", "tracks/ring.yaml", "--replay", file.path().to_str().unwrap()]);
    assert!(code == 2 && report["errors"].to_string().contains("over the limit of 256 MB"), "{report}");
}

#[test]
fn a_counterexample_file_is_replayed() {
    let folder = root().join("crates/check/tests/samples/v1");
    let (code, report) = run_json(&folder, &["simulate", "unsafe-brake.yaml", "--replay", "unsafe-brake.json"]);
    assert_eq!((code, report["replays"][0]["shown"].as_bool()), (1, Some(true)), "{report}");
    let (code, report) = run_json(&root(), &["simulate", "tracks/ring.yaml", "--replay"]);
    assert_eq!((code, report["verdict"].as_str()), (0, Some("proved")));
}

#[test]
fn the_shared_cases_show_their_violations_and_no_others() {
    let Some(folder) = shared_file("cases") else { return };
    for [file, verdict, _] in shared_cases(&folder) {
        let option = if verdict == "refuted" { "--replay" } else { "--driver=reckless" };
        let (code, report) = run_json(&folder, &["simulate", &file, option]);
        assert_eq!(["proved", "refuted", "bad", "unknown"][code as usize], verdict, "{file}: {report}");
        let mut replays = report["replays"].as_array().into_iter().flatten();
        assert!(replays.all(|replay| replay["shown"] == true), "{file}: {report}");
    }
}
