//! Ways in which simulated trains have got stuck, or been said to.

use trackproof_sim::{Driver, Settings, Summary, simulate};

use crate::simulation::{drive, track};
use crate::support::{in_folder_with, layout, run, run_words};

fn for_hours(text: &str, trains: usize, hours: f64, seed: u64) -> Summary {
    let layout = trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout;
    let mut settings = Settings::new(trains, hours * 3600.0);
    settings.seed = seed;
    simulate(&layout, &settings, None).unwrap()
}

fn keeps_moving(text: &str, trains: usize, hours: f64) -> Summary {
    let summary = for_hours(text, trains, hours, 0);
    assert!(summary.verdict() == "no_violation" && summary.held_back == 0, "{summary:?}");
    summary
}

fn calls(summary: &Summary, segment: &str) -> u64 {
    summary.throughput.iter().find(|it| it.segment == segment).map_or(0, |it| it.trains)
}

#[test]
fn a_train_uses_only_the_bays_that_it_fits() {
    let segments = "in, entry\nline, two_way, length: 700 m\np, points, length: 30 m\n\
                    short, terminus, length: 35 m\nlong, terminus, length: 90 m";
    let summary = keeps_moving(&layout("", segments, "[in, line, p.trunk], [p.left, short], [p.right, long]"), 1, 1.0);
    assert!(calls(&summary, "short") == 0 && calls(&summary, "long") > 10, "{summary:?}");
}

#[test]
fn no_train_is_sent_where_it_would_wait_for_itself() {
    let segments = "w, entry\na, two_way, length: 500 m\nj, junction, length: 30 m, ways: [1-2, 1-3, 4-2]\n\
                    link, two_way, length: 9 m\nb, two_way, length: 500 m\ne, entry";
    assert!(keeps_moving(&layout("", segments, "[w, a, j.1], [j.2, b, e], [j.3, link, j.4]"), 2, 1.0).exits > 30);
}

#[test]
fn with_no_rule_one_train_runs_until_it_is_stuck_and_the_report_says_why() {
    let segments =
        "x, terminus, length: 80 m\na, two_way, length: 900 m\np, points, length: 20 m\nl, two_way, length: 30 m";
    let balloon = layout("", segments, "[x, a, p.trunk], [p.left, l, p.right]");
    let segments = "in, entry\na, one_way, length: 400 m\nr, one_way, length: 90 m, speed_limit: 1.2 m/s, gradient: -4 %\nout, exit";
    for (text, reason) in
        [(balloon, "still holds what it needs"), (layout("", segments, "[in, a, r, out]"), "move off on r")]
    {
        let summary = for_hours(&text, 3, 1.0, 0);
        assert!(summary.verdict() == "deadlock" && summary.held_back == 2 && summary.distance_m > 0.0, "{summary:?}");
        assert!(
            summary.rule.as_ref().is_some_and(|it| it.verdict != "free" && it.message.contains(reason)),
            "{summary:?}"
        );
    }
}

#[test]
fn a_train_reverses_in_the_shortest_terminus_that_is_proved() {
    let stub = |length: f64| {
        let segments = format!(
            "in, entry\nline, one_way, length: 300 m\nthroat, one_to_two_way, length: 30 m\n\
             end, terminus, length: {length} m\nout, exit"
        );
        let control = "position_error: 4 m\nspeed_error: 0.4 m/s";
        layout(control, &segments, "[in, line, throat.in], [throat.single, end], [throat.out, out]")
    };
    let is_proved = |text: &String| for_hours(text, 1, 0.01, 0).rule.unwrap().verdict == "free";
    let tightest = (180..240).map(|quarters| stub(f64::from(quarters) / 4.0)).find(is_proved).unwrap();
    assert!(tightest != stub(45.0) && calls(&keeps_moving(&tightest, 2, 4.0), "end") > 100);
}

#[test]
fn every_train_runs_on_a_ring_of_single_lines() {
    let pair = |n: u8| {
        format!(
            "s{n}, two_way, length: 900 m\nw{n}, points, length: 30 m\ne{n}, points, length: 30 m\n\
             a{n}, two_way, length: 90 m\nb{n}, two_way, length: 90 m"
        )
    };
    let join = |n: u8| {
        format!("[e{}.trunk, s{n}, w{n}.trunk], [w{n}.left, a{n}, e{n}.right], [w{n}.right, b{n}, e{n}.left]", 1 - n)
    };
    let (summary, samples) =
        drive(&layout("", &[0, 1].map(pair).join("\n"), &[0, 1].map(join).join(", ")), 3, Driver::Smooth);
    let moves_late = |train| samples.iter().any(|it| it.train == train && it.time > 3000.0 && it.speed > 5.0);
    assert!(summary.verdict() == "no_violation" && (1..=3).all(moves_late), "{summary:?}");
}

#[test]
fn a_run_may_end_at_any_moment_without_a_deadlock() {
    let text = track("passing-loops");
    for (seed, minutes) in (0..24).map(|seed| (seed, 9.0 + 1.3 * seed as f64)) {
        assert_eq!(for_hours(&text, 5, minutes / 60.0, seed).verdict(), "no_violation", "seed {seed}");
    }
}

#[test]
fn followers_share_a_single_line_in_groups() {
    let segments = "wi, entry\nw, one_way, length: 600 m\nwj, one_to_two_way, length: 30 m\nwo, exit\n\
                    single, two_way, length: 5 km\nej, two_to_one_way, length: 30 m\neo, exit\ne, one_way, length: 600 m\nei, entry";
    let connect = "[wi, w, wj.in], [wj.out, wo], [wj.single, single, ej.single], [ej.out, eo], [ei, e, ej.in]";
    let summary = keeps_moving(&layout("", segments, connect), 16, 3.0);
    // One at a time, 13 would pass in an hour.
    assert!(calls(&summary, "wo") > 60 && calls(&summary, "eo") > 60 && summary.longest_wait_s < 1200.0, "{summary:?}");
}

#[test]
fn trains_beyond_the_proved_fleet_wait_off_the_layout() {
    let folder = in_folder_with("passing-loops.yaml");
    let fleet = run_words(folder.path(), "deadlock layout.yaml").1["most_trains"].as_u64().unwrap();
    let (code, report) = run_words(folder.path(), "simulate layout.yaml --trains 9");
    assert_eq!((code, &report["verdict"], &report["trains"]), (0, &"no_violation".into(), &9.into()));
    assert_eq!((&report["held_back"], &report["rule"]["most_trains"]), (&(9 - fleet).into(), &fleet.into()));
    let text = String::from_utf8(run(folder.path(), &["simulate", "layout.yaml", "--trains", "9"]).stdout).unwrap();
    assert!(text.contains(&format!("{} of the 9 trains wait off the layout", 9 - fleet)), "{text}");
}

#[test]
fn a_train_that_starves_is_reported() {
    // No rule helps behind a train that dwells for hours.
    let segments = "in, entry\nline, one_way, length: 300 m\nhalt, station, length: 60 m, dwell: 1 s\nout, exit";
    let layout = trackproof_layout::read(layout("", segments, "[in, line, halt, out]").as_bytes()).unwrap().layout;
    let mut settings = Settings::new(2, 4.0 * 3600.0);
    settings.dwell_delay = 1e6;
    let summary = simulate(&layout, &settings, None).unwrap();
    let [starved] = &summary.starved[..] else { panic!("{summary:?}") };
    assert!(
        summary.verdict() == "starvation" && starved.segment == "halt" && starved.waited_s > 3.5 * 3600.0,
        "{summary:?}"
    );
}
