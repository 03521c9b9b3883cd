//! Each command heeds fouling track, or says that it cannot.

use std::fs;

use super::{crossing, passing_loop};
use crate::support::{layout, root, run, run_words};

fn folder(text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("layout.yaml"), text).unwrap();
    folder
}

#[test]
fn the_evidence_names_the_model_and_explain_tells_of_the_lock() {
    let folder = folder(&passing_loop("fouling: 65 m"));
    assert_eq!(run_words(folder.path(), "export layout.yaml --out bundle").0, 0);
    let (code, report) = run_words(folder.path(), "check bundle");
    assert_eq!((code, report["model"].as_str()), (0, Some("moving_block_fouls/2")), "{report}");
    let explained = run_words(folder.path(), "explain layout.yaml main").1.to_string();
    for words in ["junction.fouls", "guard zone_free", "zone_begins(z) = 340", "fouling track", "the lane of a zone"] {
        assert!(explained.contains(words), "{words}");
    }
}

#[test]
fn the_fuzzer_holds_the_lock_at_danger() {
    let sound = format!("python3 '{}'", root().join("examples/controller.py").display());
    let blind = format!("sed -u '/\"signal\"/s/\"gap\":[^,}}]*/\"gap\":1000000/' | {sound}");
    let code = |text: &str, controller: &str| {
        run(folder(text).path(), &["fuzz", "layout.yaml", "--controller", controller, "--cases", "30"]).status.code()
    };
    let text = crossing("");
    let plain = text.split("fouls:").next().unwrap();
    assert_eq!([code(plain, &blind), code(&text, &sound), code(&text, &blind)], [0, 0, 1].map(Some));
}

#[test]
fn an_analysis_that_knows_no_such_lock_refuses_it() {
    let segments =
        "a, station, length: 90 m\nup, one_way, length: 900 m\nb, station, length: 90 m\ndown, one_way, length: 900 m";
    let sections = "fouls: [[{track: up, to: 50 m}, {track: down, to: 50 m}]]
service: {from: a, to: b, trains: 2, headway: 240 s, max_delay: 20 s, recovery: 10 s}\n";
    let folder = folder(&(layout("", segments, "[a, up, b, down, a]") + sections));
    for command in ["delay", "regulate", "recover", "dispatch"] {
        let (code, report) = run_words(folder.path(), &format!("{command} layout.yaml"));
        assert!(code == 2 && report.to_string().contains("cannot yet heed `fouls`"), "{command}: {report}");
    }
}
