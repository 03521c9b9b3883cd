//! The report on a layout with its own signalling.

use trackproof_model::signalled;

use crate::content::between;
use crate::report;

pub const STATION: &str = include_str!("../../../../tracks/signalled/station.yaml");
const PASSING_LOOP: &str = include_str!("../../../../tracks/signalled/passing-loop.yaml");

/// A train needs 20·2 + 20²/(2·0.5) = 440 m to stop from its greatest speed, and 5·2 + 5²/(2·0.5) = 35 m from the release
/// speed, less what it cannot gain in the 2 s before its brake acts: 0.5·2²/2 = 1 m.
const LINE: &str = "trackproof: 1
stock: [{id: t, length: 100 m, max_speed: 20 m/s, accel: 0.5, brake: 0.5, brake_delay: 1 s}]
control: {cycle: 1 s}
segments: [{id: in, type: entry, speed: 5 m/s}, {id: line, type: one_way, length: 3000 m}, {id: out, type: exit}]
connect: [[in, line, out]]
signalling:
  supervision: {aspects: 3}
  release_speed: 5 m/s
  detectors: [{id: D0, track: line, at: 205}, {id: D1, track: line, at: 505}, {id: D2, track: line, at: 560},
    {id: D3, track: line, at: 1005}]
  sections: [{id: A, track: line, at: 300}, {id: B, track: line, at: 550}, {id: C, track: line, at: 600}]
  signals: [{id: S0, track: line, at: 200, towards: b, sighting: 150}, {id: S1, track: line, at: 500, towards: b, sighting: 50},
    {id: '<S2>', track: line, at: 1000, towards: b}]
";

/// The cells of the first row after `start` that holds `cell`, without their tags.
fn row(html: &str, start: &str, cell: &str) -> Vec<String> {
    let plain = |cell: &str| cell.split(['<', '>']).step_by(2).collect::<String>();
    let rows = between(html, start, "</table>").split("<tr>").map(|row| row.trim().split("<td>").skip(1).map(plain));
    rows.map(Vec::from_iter).find(|row| row.iter().any(|it| it == cell)).unwrap_or_else(|| panic!("no {cell}"))
}

#[test]
fn it_has_the_signalled_models_hazards_and_nothing_of_moving_block() {
    let html = report(STATION);
    let hazards = between(&html, "<table class=\"hazards\"", "</table>");
    assert_eq!(hazards.matches(">Proved<").count(), 6);
    assert_eq!(hazards.matches("<tr>").count(), 7);
    for claim in signalled::system().properties {
        assert!(hazards.contains(&format!("<code>{}</code>", claim.clause.name)), "{}", claim.clause.name);
    }
    assert!(between(hazards, "Two trains in one section", "</tr>").contains("#of-barred"));
    assert!(between(&html, "class=\"banner", "</div>").contains("derived control table"));
    let words = html.to_lowercase();
    for stranger in ["moving block", "leader", "head-on", "buffer behind", "less fouling", "keymaera", "behind_train"] {
        assert!(!words.contains(stranger), "{stranger}");
    }
    for target in html.split("href=\"#").skip(1).filter_map(|rest| rest.split('"').next()) {
        assert!(html.contains(&format!("id=\"{target}\"")), "nothing is {target}");
    }
    assert!(between(&html, "id=\"plan\"", "</section>").contains("data-id=\"H1\""));
    let curves = between(&html, "id=\"braking\"", "</section>");
    assert!(curves.contains(">H1<") && !curves.contains(">w2<"), "the marks are its signals, and not its junctions");
    assert_eq!(row(&html, "id=\"control-table\"", "H1-bay")[3..5], ["w2: left, w3: left", "UB, UC, BAY"]);
}

#[test]
fn distances_are_those_worked_out_from_the_layout() {
    let html = report(LINE);
    assert_eq!(row(&html, "id=\"warning-distances\"", "&#60;S2&#62;")[2..], ["72", "0", "550", "439", "111"]);
    assert_eq!(row(&html, "id=\"overlaps\"", "S0-S1")[2..], ["18", "0", "60", "34", "26"]);
    assert_eq!(row(&html, "id=\"first-signals\"", "S0")[4..], ["200", "34", "166"]);
    assert!(
        !html.contains("<S2>") && between(&html, "id=\"control-table\"", "</section>").contains("<code>Tline</code>")
    );
}

#[test]
fn a_short_distance_is_flagged_and_a_written_table_is_set_beside_the_derived_one() {
    let rows = "  routes: [{id: first, from: S0, to: S1, clear: A}, {id: on, from: S1, to: '<S2>', clear: [B, C]}]\n";
    let html = report(&(LINE.replace("at: 1000", "at: 800") + rows));
    assert_eq!(row(&html, "id=\"warning-distances\"", "on")[4..], ["350", "439", "✗ −89"]);
    assert_eq!(row(&html, "id=\"overlaps\"", "first")[4..], ["5", "34", "✗ −29"]);
    assert_eq!(row(&html, "Beside the derived table", "first (line 14)")[1..], ["missing", "`clear` lacks B"]);
    assert!(!html.contains(">Proved<"));
}

#[test]
fn with_cab_signals_and_no_release_speed_it_says_why_there_are_no_such_distances() {
    let html = report(PASSING_LOOP);
    let distances = between(&html, "id=\"distances\"", "</section>");
    assert!(distances.contains("no signal needs a warning") && distances.contains("no route needs an overlap"));
    assert!(!distances.contains("id=\"overlaps\"") && html.contains("The layout's own 10 routes"));
}

#[test]
fn a_table_that_is_partly_derived_is_not_called_the_layouts_own() {
    let html = report(&PASSING_LOOP.replacen("id: west-main,", "id: west-main, source: <r7>, assumed: conflicts,", 1));
    let table = between(&html, "id=\"control-table\"", "</section>");
    assert!(!table.contains("layout's own") && table.contains("all or part of 1 of them"));
    assert!(table.contains("&#60;r7&#62;") && table.contains("derived: conflicts"));
    assert!(between(&html, "id=\"assumptions\"", "</section>").contains("1 of the routes: west-main"));
}

#[test]
fn a_finding_names_its_signal_or_row_and_shows_its_run() {
    let html = report(&LINE.replace("at: 1000", "at: 800").replace("  release_speed: 5 m/s\n", ""));
    let finding = between(&html, "<article id=\"finding-1\"", "</article>");
    assert!(between(finding, "<h3>", "</h3>").ends_with("signal &#60;S2&#62;"), "{finding}");
    assert!(finding.contains("is on line 12 of the layout file") && finding.contains("class=\"run\""));
    assert!(finding.contains(">S1<") && finding.contains(" at danger</text>") && !finding.contains("NaN"));
    assert!(between(&html, "Overrun of a signal or stop</td>", "</tr>").contains(">Refuted<"));

    let html = report(&PASSING_LOOP.replacen("clear: [T1, TM]", "clear: [T1]", 1));
    assert!(between(&html, "<article", "</h3>").ends_with("Two trains in one section: route west-main"));
    assert!(between(&html, "id=\"plan\"", "</section>").contains("Finding at "));
}
