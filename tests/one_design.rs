//! What all commands and crates have in common.

use std::collections::BTreeMap;
use std::fs;

use crate::support::{in_folder_with, root, run, run_words};

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

/// Each command with its help.
fn commands() -> Vec<(String, String)> {
    let overview = text(run(&root(), &["--help"]).stdout);
    let listed = overview.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    let commands = listed.filter(|command| *command != "help");
    commands.map(|command| (command.to_owned(), text(run(&root(), &[command, "-h"]).stdout))).collect()
}

#[test]
fn every_command_has_an_example_json_a_manual_page_and_completions() {
    let (commands, folder) = (commands(), tempfile::tempdir().unwrap());
    assert_eq!(run_words(folder.path(), "man --out man").1["written"].as_array().unwrap().len(), commands.len() + 1);
    let completions = text(run(&root(), &["completions", "fish"]).stdout);
    let manual = fs::read_to_string(root().join("docs/commands.md")).unwrap();
    assert!(commands.len() > 15);
    for (command, help) in commands {
        assert!(help.contains(&format!("Example:\n  trackproof {command}")) && help.contains("--json"), "{help}");
        assert!(folder.path().join(format!("man/trackproof-{command}.1")).exists(), "{command}");
        assert!(
            completions.contains(&format!("-a \"{command}\"")) && manual.contains(&format!("`{command}")),
            "{command}"
        );
    }
}

#[test]
fn a_flag_that_several_commands_share_takes_the_same_kind_of_value() {
    let mut kinds = BTreeMap::new();
    for (command, help) in commands() {
        for flag in
            ["--seed", "--memory", "--timeout", "--plot", "--runs", "--certificate", "--method", "--export-table"]
        {
            let value =
                help.lines().find_map(|line| line.trim().strip_prefix(flag)?.strip_prefix(" <")?.split_once('>'));
            if let Some((value, _)) = value {
                assert_eq!(kinds.entry(flag).or_insert(value.to_owned()), value, "{command} {flag}");
            }
        }
    }
    assert_eq!(kinds.len(), 8);
}

#[test]
fn every_command_tells_a_bad_layout_alike() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("bad.yaml"), "# From a later release.\ntrackproof: 2\n").unwrap();
    let commands = "compose; check x; explain; draw --out x; configure; fuzz --controller x; simulate; delay; regulate; \
        recover; learn --out x; dispatch; battery; export --out x; curves --to x";
    let outcomes = commands.split("; ").map(|command| {
        let mut words: Vec<&str> = command.split(' ').chain(["--json"]).collect();
        words.insert(1, "bad.yaml");
        let output = run(folder.path(), &words);
        (output.status.code(), text(output.stdout), text(output.stderr))
    });
    let outcomes: Vec<_> = outcomes.collect();
    assert!(outcomes[0].0 == Some(2) && outcomes[0].2.contains("bad.yaml:2:"), "{outcomes:?}");
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:#?}");
}

#[test]
fn crates_depend_only_on_those_above_them_in_the_manual() {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| Some(line.strip_prefix("| `")?.split_once("` |")?.0));
    let order: Vec<&str> = rows.filter(|name| root().join("crates").join(name).is_dir()).collect();
    assert_eq!(order.len(), fs::read_dir(root().join("crates")).unwrap().count());
    for (index, name) in order.iter().enumerate() {
        let manifest = fs::read_to_string(root().join("crates").join(name).join("Cargo.toml")).unwrap();
        let needs = manifest.lines().take_while(|line| *line != "[dev-dependencies]");
        for need in needs.filter_map(|line| line.strip_prefix("trackproof-")?.split(['.', ' ']).next()) {
            assert!(order[..index].contains(&need), "{name} needs {need}");
        }
    }
}

#[test]
fn every_report_on_a_layout_has_its_name_and_its_warnings() {
    let folder = in_folder_with("glasgow.yaml");
    let path = folder.path().join("layout.yaml");
    let guard = "control:\n  guard: v*T + A*T^2/2 + (v + A*T)^2/(2*B) + T <= gap - buffer\n";
    let section = "dispatch: {trains: [{id: t, start: Govan, target: Partick}], lights: all}\n";
    fs::write(&path, fs::read_to_string(&path).unwrap().replacen("control:\n", guard, 1) + section).unwrap();
    let commands = "compose; explain; draw -o plan.svg; configure; simulate --duration 1min; delay --runs 1; \
        regulate --trains 2 --steps 1; recover --trains 2 --runs 1; dispatch";
    for (command, rest) in commands.split("; ").map(|command| command.split_once(' ').unwrap_or((command, ""))) {
        let (_, report) = run_words(folder.path(), &format!("{command} layout.yaml {rest}"));
        assert!(report["name"].as_str().is_some_and(|name| name.contains("Glasgow")), "{command}: {report}");
        assert!(report["warnings"][0]["line"].is_number(), "{command}: {}", report["warnings"]);
    }
}

#[test]
fn a_bad_flag_is_told_in_json_too() {
    let (code, report) = run_words(&root(), "battery layout.yaml --memory 1TB");
    assert!(code == 2 && report["errors"][0]["message"].as_str().unwrap().contains("--memory"), "{report}");
    assert_eq!(run_words(&root(), "battery tracks/battery/line.yaml --memory 500MB").1["memory_gb"], 0.5);
}
