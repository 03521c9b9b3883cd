//! The bounds and headways are what the arithmetic of delays says they must be.

use super::{analysis, attempt, line};
use crate::support::root;

fn sixteen_stations(headway: u32, recovery: u32) -> String {
    line(
        16,
        "",
        &format!("from: s1, to: s16, trains: 4, headway: {headway} s, max_delay: 20 s, recovery: {recovery} s"),
    )
}

#[test]
fn without_recovery_a_train_is_k_delays_late_after_k_stations() {
    let found = analysis(&sixteen_stations(900, 0));
    assert_eq!(found.bound_total_s, 9600.0);
    assert_eq!(found.stations[6].bounds_s, [140.0; 4]);
    assert!(found.simulated_worst_total_s >= 0.8 * found.bound_total_s);
    assert!(found.unhindered_on_time && !found.knock_on.possible);
}

#[test]
fn recovery_that_matches_the_holds_leaves_no_lateness_and_costs_time() {
    let (with, without) = (analysis(&sixteen_stations(900, 20)), analysis(&sixteen_stations(900, 0)));
    assert_eq!(with.bound_total_s, 0.0);
    assert_eq!(with.travel_time_s - without.travel_time_s, 15.0 * 20.0);
    // An early train waits in the platform, where it is in the way.
    assert!((with.least_headway_s - without.least_headway_s - 20.0).abs() < 0.11);
}

#[test]
fn a_tight_headway_passes_delays_on() {
    let found = analysis(&sixteen_stations(68, 0));
    assert!(found.knock_on.possible && found.knock_on.simulated);
    assert!(found.simulated_worst_total_s > 9600.0);
    assert!(found.train_bounds.is_sorted_by(|a, b| a.bound_total_s < b.bound_total_s));
}

#[test]
fn each_timetable_that_rules_knock_on_out_does_so_and_only_just() {
    let service = |headway: f64, recovery: f64| {
        line(
            5,
            "",
            &format!("from: in, to: out, trains: 3, headway: {headway:.1} s, max_delay: 20 s, recovery: {recovery} s"),
        )
    };
    let ways = analysis(&service(80.0, 5.0)).knock_on.ruled_out_by;
    assert_eq!(
        ways.iter().map(|way| (way.recovery_s, way.travel_time_cost_s)).collect::<Vec<_>>(),
        [(5.0, 25.0), (20.0, 100.0)]
    );
    for way in ways {
        assert!(!analysis(&service(way.headway_s, way.recovery_s)).knock_on.possible);
        assert!(analysis(&service(way.headway_s - 0.2, way.recovery_s)).knock_on.possible);
    }
}

#[test]
fn the_longest_dwell_limits_the_throughput() {
    let text = line(5, "", "from: s1, to: s5, trains: 2, headway: 60 s, max_delay: 0 s");
    let found = analysis(
        &text.replace("s3, type: station, length: 60 m, dwell: 30 s", "s3, type: station, length: 60 m, dwell: 90 s"),
    );
    assert_eq!(found.limiting_segment, "s3");
    assert!(!found.unhindered_on_time && found.simulated_worst_total_s > 0.0);
    assert!((found.throughput_per_hour - 3600.0 / found.least_headway_s).abs() < 0.1);
}

#[test]
fn stale_news_and_a_cautious_guard_each_need_more_headway() {
    let service = "from: s1, to: s3, trains: 2, headway: 100 s, max_delay: 5 s";
    let plain = analysis(&line(3, "", service)).least_headway_s;
    assert!(
        (analysis(&line(3, "", &format!("{service}, news_delay: 4 s"))).least_headway_s - plain - 4.0).abs() < 0.11
    );
    assert!(analysis(&line(3, "guard: 2 + 3*v + v^2 + 3*buffer <= gap", service)).least_headway_s > plain + 5.0);
}

#[test]
fn a_guard_that_never_lets_a_train_move_gives_no_bound() {
    let failure =
        attempt(&line(2, "guard: v < 0", "from: s1, to: s2, trains: 1, headway: 1 h, max_delay: 0 s")).unwrap_err();
    assert!(failure.to_string().contains("kept at a stand at `"), "{failure}");
}

fn assert_headway_agrees(text: &str) {
    let found = analysis(text);
    let ratio = found.least_headway_s / found.simulated_least_headway_s.unwrap();
    assert!((1.0..1.06).contains(&ratio), "{ratio}");
}

#[test]
fn the_least_headway_is_within_six_percent_of_the_simulators() {
    let glasgow = std::fs::read_to_string(root().join("tracks/glasgow.yaml")).unwrap();
    assert_headway_agrees(&glasgow);
    assert_headway_agrees(&glasgow.replace("recovery: 10 s", "recovery: 0 s"));
    match std::fs::read_to_string(root().join("../shared/cases/line/yizhuang.yaml")) {
        Ok(text) => {
            assert_headway_agrees(&(text + "service: {from: in, to: out, trains: 2, headway: 4 min, max_delay: 9 s}"))
        }
        Err(_) => eprintln!("skipped for Yizhuang: ../shared is not there"),
    }
}

#[test]
fn any_simulated_figure_above_its_bound_is_a_breach() {
    let found = analysis(&line(3, "", "from: s1, to: s3, trains: 2, headway: 10 min, max_delay: 20 s"));
    let breaches = |change: fn(&mut trackproof_delay::Analysis)| {
        let mut changed = found.clone();
        change(&mut changed);
        changed.find_breaches().len()
    };
    assert_eq!(breaches(|found| found.simulated_worst_total_s = found.bound_total_s + 0.01), 1);
    assert_eq!(breaches(|found| found.stations[1].simulated_s[0] = 40.01), 1);
    assert_eq!(breaches(|found| found.knock_on.simulated = true), 1);
    assert_eq!(breaches(|found| found.simulated_least_headway_s = None), 1);
}
