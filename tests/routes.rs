//! `trackproof routes`, and the tables that it prints.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use trackproof_layout::{Layout, read_with};
use trackproof_model::{Network, Row, Scheme};
use trackproof_table::{Table, compare};

use crate::support::{in_folder_with, root, run, run_words, shared_file};

fn track(name: &str) -> String {
    fs::read_to_string(root().join("tracks/signalled").join(name)).unwrap()
}

fn layout(text: &str, csv: &str) -> Layout {
    read_with(text.as_bytes(), |_| Ok(csv.into())).unwrap_or_else(|errors| panic!("{errors}\n{text}\n{csv}")).layout
}

/// Without one of the keys of `signalling`, which must be the file's last section.
fn without(text: &str, key: &str) -> String {
    let Some((before, after)) = text.split_once(&format!("\n  {key}:")) else { return text.to_owned() };
    let rest = after.lines().skip(1).skip_while(|line| line.starts_with("    "));
    [before].into_iter().chain(rest).map(|line| format!("{line}\n")).collect()
}

fn assert_reads_back(text: &str) {
    let bare = without(&without(text, "routes"), "sections");
    // With the file's names for sections, and with none.
    for source in [layout(&without(text, "routes"), ""), layout(&bare, "")] {
        let network = Network::new(&source);
        let derived = Scheme::new(&network).unwrap();
        let table = Table::new(&derived, derived.rows()).unwrap();
        let in_a_file = format!("{bare}{}  routes: table.csv\n", table.sections_yaml());
        for pasted in [layout(&(bare.clone() + &table.yaml()), ""), layout(&in_a_file, &table.csv())] {
            let network = Network::new(&pasted);
            let written = Scheme::new(&network).unwrap();
            let lineless = written.rows().iter().cloned().map(|mut row: Row| {
                assert!(row.line.take().is_some());
                row
            });
            assert!(!derived.rows().is_empty());
            assert_eq!(Vec::from_iter(lineless), derived.rows());
            assert_eq!(compare(&written, derived.rows()), []);
        }
    }
}

#[test]
fn the_yaml_and_the_csv_read_back_as_the_derived_table() {
    let sample = fs::read_to_string(root().join("crates/check/tests/samples/v2/signalled-fork.yaml")).unwrap();
    [track("station.yaml"), track("passing-loop.yaml"), sample].iter().for_each(|text| assert_reads_back(text));
    for name in ["derived-overlaps", "crossover", "spacing-short"] {
        let file = shared_file(&format!("cases/signalled/{name}.yaml"));
        file.into_iter().for_each(|file| assert_reads_back(&fs::read_to_string(file).unwrap()));
    }
}

#[test]
fn so_they_do_whatever_the_ids_and_no_cell_is_a_formula() {
    let bare = without(&track("passing-loop.yaml"), "routes");
    let names =
        ["=SUM(A1)", "-", "+1", "@x", "a, b", "a;b: c", "say \"x\"", "it's", "no", "007", "東 1", "a\\b", "[x]", "#1"];
    for name in names {
        let [signal, section, points] = ["", "+", "?"].map(|end| format!("'{}{end}'", name.replace('\'', "''")));
        let legs =
            |text: String, leg: &str| text.replace(&format!("w1.{leg}"), &points.replace("?'", &format!("?.{leg}'")));
        let text = ["trunk", "left", "right"].into_iter().fold(bare.clone(), legs);
        let text = text.replace("id: MainE", &format!("id: {signal}")).replace("id: T1", &format!("id: {section}"));
        let text = text.replace(": w1", &format!(": {points}"));
        assert_reads_back(&text);
        let source = layout(&text, "");
        let network = Network::new(&source);
        let scheme = Scheme::new(&network).unwrap();
        let csv = Table::new(&scheme, scheme.rows()).unwrap().csv();
        let mut cells = csv.lines().skip(1).flat_map(|row| row[1..].split("\",\""));
        assert!(!cells.any(|cell| cell.starts_with(['=', '+', '-', '@'])), "{csv}");
    }
}

fn row<'a>(table: &'a Value, id: &str) -> &'a Value {
    table["routes"].as_array().unwrap().iter().find(|row| row["id"] == id).unwrap_or_else(|| panic!("no {id}"))
}

#[test]
fn the_stations_rows_are_those_worked_out_from_its_plan() {
    let (code, table) = run_words(&root(), "routes tracks/signalled/station.yaml");
    assert_eq!((code, &table["verdict"], &table["name"]), (0, &json!("derived"), &json!("Aldermoor")));
    let to_the_bay = json!({
        "id": "H1-bay", "from": "H1", "to": "bay", "points": {"w2": "left", "w3": "left"}, "clear": ["UB", "UC", "BAY"],
        "conflicts": ["H1-E1", "H1-E1-2", "W1-to_west", "WB-to_west", "H2-W1"],
        "release": "UC", "points_release": {"w2": "UC", "w3": "UC"},
    });
    assert_eq!(row(&table, "H1-bay"), &to_the_bay);
    // The overlap beyond E1 has facing points, so there is a row for each lie. Neither bars the onward routes.
    for (id, lie) in [("H1-E1", "left"), ("H1-E1-2", "right")] {
        let row = row(&table, id);
        assert_eq!([&row["points"]["w4"], &row["points_release"]["w4"], &row["release"]], [lie, "stood", "stood"]);
        assert_eq!(row["clear"], json!(["UB", "UC", "P1", "UD"]));
        assert!(!row["conflicts"].to_string().contains("E1-to_east"));
    }
    assert_eq!(table["routes"].as_array().unwrap().len(), 12);
}

fn printed(folder: &Path, flags: &[&str]) -> [String; 2] {
    let output = run(folder, &[&["routes", "layout.yaml"], flags].concat());
    assert!(output.status.success(), "{output:?}");
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn only_the_document_goes_to_standard_output_and_new_names_come_with_it() {
    let folder = in_folder_with("signalled/station.yaml");
    let (file, bare) = (folder.path().join("layout.yaml"), without(&track("station.yaml"), "sections"));
    fs::write(&file, &bare).unwrap();
    let [table, _] = printed(folder.path(), &[]);
    assert!(
        table.starts_with("derived: the control table of Aldermoor has 12 routes") && table.contains("had no name")
    );
    let ([yaml, nothing], [csv, names]) =
        (printed(folder.path(), &["--format", "yaml"]), printed(folder.path(), &["--format", "csv"]));
    assert_eq!(nothing, "");
    fs::write(folder.path().join("routes.csv"), csv).unwrap();
    for pasted in [yaml, format!("{}  routes: routes.csv\n", names.split_once('\n').unwrap().1)] {
        fs::write(&file, bare.clone() + &pasted).unwrap();
        assert!(printed(folder.path(), &["--compare"])[0].starts_with("complete: "));
    }
    let [json, _] = printed(folder.path(), &["--format", "csv", "--json"]);
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["verdict"], "derived");
}

#[test]
fn each_kind_of_difference_is_told_with_its_row_and_line() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), track("passing-loop.yaml"));
    let extra = "  routes:\n    - {id: odd, from: west, to: east}";
    let table = [
        ("clear: [T1, TM]", "clear: [TM]", 1, "missing west-main 52: `clear` lacks T1"),
        ("clear: [T1, TM]", "clear: [T1, TM, T2, TE]", 0, "surplus west-main 52: `clear` has T2"),
        ("[east-main, main-west]", "[main-west]", 1, "missing west-main 52: `conflicts` lacks east-main"),
        (
            "[east-main, main-west]",
            "[east-main, main-west, arrive-east]",
            0,
            "surplus west-main 52: `conflicts` has arrive-east",
        ),
        ("points: {w1: left}, clear: [T1, TM]", "clear: [T1, TM]", 1, "missing west-main 52: `points` lacks w1 left"),
        ("{w1: left}", "{w1: right}", 1, "different west-main 52: `points` has w1 right, and the derived row w1 left"),
        ("{w1: left}", "{w1: left, w2: left}", 0, "surplus west-main 52: `points` has w2 left"),
        ("clear: [T1, TM]", "clear: [T1, TM], release: TM", 0, "strict west-main 52: `release` is TM, which is later"),
        (
            "[T1, TM]",
            "[T1, TM], points_release: {w1: stood}",
            0,
            "strict west-main 52: `points_release` of w1 is stood",
        ),
        ("[T1, TM]", "[T1, TM], points_release: {w1: TE}", 1, "different west-main 52: `points_release` of w1 is TE"),
        ("  routes:", extra, 0, "surplus odd 51: no further row is called for from west to east"),
        ("from: FromWest, to: MainE", "from: FromWest, to: east", 1, "missing FromWest-MainE null: no row runs"),
    ];
    for (old, new, code, told) in table {
        assert!(whole.contains(old), "{old}");
        fs::write(folder.path().join("layout.yaml"), whole.replacen(old, new, 1)).unwrap();
        let (found, json) = run_words(folder.path(), "routes layout.yaml --compare");
        let [kind, route, message] =
            ["kind", "route", "message"].map(|key| json["differences"][0][key].as_str().unwrap());
        let first = format!("{kind} {route} {}: {message}", json["differences"][0]["line"]);
        assert!(found == code && first.starts_with(told), "{new}: {json:#}");
    }
}

#[test]
fn what_cannot_be_derived_or_compared_is_bad_input() {
    let folder = in_folder_with("signalled/station.yaml");
    let station = track("station.yaml");
    let table = [
        (station.clone(), "--compare", "no `routes` to compare"),
        (fs::read_to_string(root().join("tracks/ring.yaml")).unwrap(), "", "no `signalling` section"),
        (station.replace("up_in, at: 1645 m, towards: b", "up_in, at: 1645 m, towards: a"), "", "`H1` faces a way"),
        (station + "  routes: absent.csv\n", "", "cannot read `absent.csv`"),
    ];
    for (text, flag, words) in table {
        fs::write(folder.path().join("layout.yaml"), text).unwrap();
        let (code, json) = run_words(folder.path(), &format!("routes layout.yaml {flag}"));
        assert!(code == 2 && json["errors"][0]["message"].as_str().unwrap().contains(words), "{json}");
    }
}

#[test]
fn evidence_covers_the_csv_file_and_never_overwrites_it() {
    let (folder, samples) = (tempfile::tempdir().unwrap(), root().join("crates/check/tests/samples/v2"));
    let [layout, table] = ["signalled-fork.yaml", "signalled-fork.csv"];
    for name in [layout, table] {
        fs::copy(samples.join(name), folder.path().join(name)).unwrap();
    }
    let code = |command: &str| run_words(folder.path(), command).0;
    assert_eq!(code(&format!("compose {layout} --certificate {table}")), 2);
    assert_eq!(code(&format!("draw {layout} --out {table}")), 2);
    assert_eq!(code(&format!("export {layout} --out bundle")), 0);
    let (checks, rows) = ([&format!("check {layout} bundle/certificate.json"), "check bundle"], samples.join(table));
    assert_eq!(checks.map(code), [0, 0]);
    assert!(
        fs::read_to_string(folder.path().join("bundle/report.html")).unwrap().contains(&format!("href=\"{table}\""))
    );
    for copy in [table.to_owned(), format!("bundle/{table}")] {
        fs::write(folder.path().join(copy), fs::read_to_string(&rows).unwrap().replace("TB, T1, TY", "TB, T1"))
            .unwrap();
    }
    assert_eq!(checks.map(code), [1, 1]);
}
