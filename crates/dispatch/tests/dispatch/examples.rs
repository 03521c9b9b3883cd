//! The paper's examples, and small stations whose answers can be worked out by hand.

use trackproof_check::dispatch::{Move, Strategy};
use trackproof_dispatch::{Method, Policy, Station, Verdict, table};

use crate::{FIGURE_1, LYNGBY, MEMORY, analysis, outcome, read, solved, text};

#[test]
fn figure_1_has_its_exact_figures() {
    let layout = read(FIGURE_1);
    assert_eq!(solved(FIGURE_1), "332/27");
    let straight = analysis(&layout, Some("straight-on"), |_| {});
    assert_eq!(outcome(&straight), "8201/594");
    let arrivals = straight.performance.unwrap().evaluation.unwrap().arrival_times_s;
    assert!((arrivals[0] - 13.0).abs() < 1e-9 && (arrivals[1] - 6.0).abs() < 1e-9);
    let reckless = analysis(&layout, Some("example-2"), |it| it.runs = 9_000);
    assert_eq!(outcome(&reckless), "crash");
    let performance = reckless.performance.unwrap();
    assert_eq!(performance.evaluation.unwrap().crash_probability.exact.unwrap().to_string(), "2/9");
    assert!(performance.runs.crashed.abs_diff(2_000) < 150);
}

#[test]
fn the_table_of_figure_1_holds_t0_until_t1_has_left() {
    let layout = read(FIGURE_1);
    let policy = analysis(&layout, None, |_| {}).performance.unwrap().policy;
    let rows = table(&Station::new(&layout).unwrap(), &policy, MEMORY).unwrap();
    let at = |end: &str| {
        let rows = rows.iter().filter(|row| row.at == end);
        rows.map(|row| [&row.when, &row.enters, &row.points].map(|cell| cell.concat())).collect::<Vec<_>>()
    };
    assert_eq!(at("s1.b"), [["", "s7", "p2 trunk-right"]]);
    assert_eq!(at("s7.b"), [["t1 to s3.a", "", ""], ["t1 to s0.a or at s3.a or done", "s3", "p0 right-trunk"]]);
}

fn single_line(more: &str) -> String {
    text("w entry; a two_way; b two_way; c two_way; e entry", "[w, a, b, c, e]", more)
}

#[test]
fn trains_that_face_each_other_crash_without_lights_and_deadlock_with_them() {
    let trains = "trains: [{id: up, start: w, target: e}, {id: down, start: e, target: w}]";
    for (lights, ending, last) in [("none", "crash", "runs into"), ("all", "deadlock", "reaches")] {
        let found = analysis(&read(&single_line(&format!("{trains}, lights: {lights}"))), None, |_| {});
        assert_eq!(outcome(&found), ending);
        assert!(matches!(found.verdict, Verdict::Lost(defeat) if defeat.run.last().unwrap().contains(last)));
    }
}

#[test]
fn a_target_out_of_reach_is_named() {
    let layout = read(&single_line("trains: [{id: up, start: b, heading: b, target: a}], lights: all"));
    let verdict = analysis(&layout, None, |_| {}).verdict;
    assert!(matches!(verdict, Verdict::Lost(defeat) if defeat.message.contains("up in c, with no way to its target")));
}

#[test]
fn a_crash_that_a_wrong_turn_avoids_is_a_deadlock() {
    let segments = "w entry; a two_way; p points; main two_way; siding two_way; e entry; f entry";
    let trains =
        "trains: [{id: up, start: w, target: e}, {id: slow, start: main, heading: b, target: e}], lights: none";
    assert_eq!(solved(&text(segments, "[w, a, p], [p.left, main, e], [p.right, siding, f]", trains)), "deadlock");
}

#[test]
fn a_train_with_no_light_circles_until_its_way_is_clear() {
    // It tries the exit every 10 s; each time the other is still there with probability 1/2.
    let segments = "m merge; ring one_way; s split; w entry; out one_way; e exit";
    let trains = "trains: [{id: x, start: ring, target: e}, {id: y, start: out, target: e}], lights: none";
    let layout = read(&text(segments, "[w, m.left], [m, ring, s], [s.left, m.right], [s.right, out, e]", trains));
    let found = analysis(&layout, None, |_| {});
    assert_eq!(outcome(&found), "30");
    assert!(found.performance.unwrap().evaluation.unwrap().has_loops);
}

#[test]
fn a_train_reverses_in_a_terminus_and_passes_a_general_junction() {
    let segments = "w entry; a two_way; v entry; b two_way, speed_limit: 5 m/s; j junction, ways: [1-3, 2-3]; t terminus, dwell: 7 s";
    let station = |dispatch| text(segments, "[w, a, j.1], [v, b, j.2], [j.3, t]", dispatch);
    assert_eq!(solved(&station("trains: [{id: x, start: w, target: v}], lights: none")), "57");
    assert_eq!(solved(&station("trains: [{id: x, start: w, target: t}], lights: none")), "27");
}

#[test]
fn a_weight_lets_its_train_go_first() {
    let arrivals = |weights: [u32; 2]| {
        let trains = format!(
            "{{id: x, start: a, target: e, weight: {}}}, {{id: y, start: b, target: e, weight: {}}}",
            weights[0], weights[1]
        );
        let segments = "v entry; w entry; a one_way; b one_way; m merge; c one_way; e exit";
        let dispatch = format!("trains: [{trains}], lights: junctions, times: {{c: 100}}");
        let layout = read(&text(segments, "[v, a, m.left], [w, b, m.right], [m, c, e]", &dispatch));
        analysis(&layout, None, |_| {}).performance.unwrap().evaluation.unwrap().arrival_times_s
    };
    let [first, second] = [arrivals([10, 1]), arrivals([1, 10])];
    assert!((first[0] - 110.0).abs() < 1e-9 && (second[1] - 110.0).abs() < 1e-9 && first[1] > 200.0);
}

#[test]
fn a_game_that_does_not_fit_falls_back_to_a_checked_plan_or_to_unknown() {
    let layout = read(LYNGBY);
    assert_eq!(solved(LYNGBY), "54284391118625/123834728448");
    let found = analysis(&layout, None, |it| (it.memory, it.rollouts) = (10_000, Some(30)));
    assert!(matches!(found.verdict, Verdict::Winning(_)) && found.fallback.unwrap().contains("memory"));
    assert_eq!(found.performance.unwrap().method, Method::Rollouts);
    assert!(outcome(&analysis(&layout, None, |it| (it.memory, it.rollouts) = (10_000, None))).contains("too large"));
}

#[test]
fn a_train_longer_than_a_section_gets_a_warning() {
    let warnings = |text: &str| Station::new(&read(text)).unwrap().warnings();
    assert!(warnings(FIGURE_1).is_empty());
    let short = |id: &str| {
        FIGURE_1.replace(&format!("{id}, type: two_way, length: 400"), &format!("{id}, type: two_way, length: 40"))
    };
    assert!(warnings(&short("s7"))[0].1.starts_with("t0 is longer than the section s7"));
    assert!(warnings(&short("s5")).is_empty());
}

#[test]
fn a_route_is_chosen_as_a_whole() {
    // The quickest way to `v` leads through the target, where the train would be done.
    let segments =
        "w entry; a one_way; s split; goal one_way; x one_way; m merge; v one_way; n merge; u split; e exit; f entry";
    let connect = "[w, a, s], [s.left, n.left], [s.right, x, m.left], [n, goal, u], [u.left, m.right], [u.right, e], [m, v, k.left], [f, k.right], [k, n.right]";
    let dispatch = "trains: [{id: t, start: a, target: goal}], lights: all, times: {x: 50}, strategies: [{id: round, via: {t: v}}]";
    let layout = read(&text(&format!("{segments}; k merge"), connect, dispatch));
    assert_eq!(outcome(&analysis(&layout, Some("round"), |_| {})), "80");
}

#[test]
fn the_table_of_a_plan_counts_the_passes_of_a_train_that_comes_back() {
    let segments =
        "v entry; w entry; a two_way; b two_way; p points; m two_way; t terminus; x entry; n two_way; q points";
    let connect = "[v, a, q.left], [x, n, q.right], [q.trunk, p.left], [w, b, p.right], [p.trunk, m, t]";
    let layout = read(&text(
        segments,
        connect,
        "trains: [{id: shunt, start: v, target: x}, {id: other, start: w, target: t}], lights: all",
    ));
    let moves = "shunt a.b, other b.b, shunt m.b, shunt t.b, shunt t.a, shunt m.a, shunt n.a, other m.b, other t.b";
    let moves = moves
        .split(", ")
        .filter_map(|it| it.split_once(' '))
        .map(|(train, end)| Move { train: train.into(), through: vec![end.into()] });
    let station = Station::new(&layout).unwrap();
    let plan = Policy::from_file(&station, &Strategy::new(station.train_ids(), Vec::new(), moves.collect())).unwrap();
    let rows = table(&station, &plan, MEMORY).unwrap();
    let waits: Vec<_> = rows.iter().filter(|row| row.train == "other").map(|row| row.when.concat()).collect();
    assert_eq!(waits, ["shunt has left m 2 times", "shunt has left t"]);
}

#[test]
fn limits_give_no_false_figures_and_no_false_doubt() {
    let segments = "m merge; ring one_way; s split; w entry; out one_way; e exit";
    let trains =
        "trains: [{id: x, start: ring, target: e}, {id: y, start: out, target: e}], lights: none, times: {ring: 1 ms}";
    let layout = read(&text(segments, "[w, m.left], [m, ring, s], [s.left, m.right], [s.right, out, e]", trains));
    let runs = analysis(&layout, None, |it| it.runs = 200).performance.unwrap().runs;
    assert!(runs.is_cut_off && runs.times(None).is_empty());
    let layout = read(&single_line("trains: [{id: up, start: b, heading: b, target: a}], lights: all"));
    assert_eq!(outcome(&analysis(&layout, None, |it| it.tries_exact = false)), "deadlock");
    let (layout, file) = (read(LYNGBY), analysis(&read(LYNGBY), None, |_| {}).performance.unwrap().file.unwrap());
    assert!(file.check_within(&layout, 1_000).unwrap_err().to_string().contains("over the limit"));
}
