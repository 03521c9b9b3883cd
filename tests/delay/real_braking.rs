//! Speed steps, climbs, a cut-off and an error that grows.

use trackproof_check::ServiceModel;
use trackproof_exact::Rational;
use trackproof_model::Network;
use trackproof_model::service::{Line, Timetable, time_lost};

use super::{analysis, attempt, line, read};
use crate::simulated_braking::STEPPED;
use crate::support::METRO;

const SERVICE: &str = "from: in, to: out, trains: 3, headway: 60 s, max_delay: 30 s";

fn climbing(permille: u32) -> String {
    line(2, "", SERVICE).replace("length: 740 m", &format!("length: 740 m, gradient: {permille} permille"))
}

/// The most that a restart is charged, less its two cycles, and the top speed of the run.
fn dearest_restart(text: &str) -> (f64, f64) {
    let (layout, found) = (read(text), analysis(text));
    assert!(found.knock_on.simulated);
    let network = Network::new(&layout);
    let line = Line::new(&network).unwrap();
    let timetable = Timetable::new(&line, &found.certificate.run).unwrap();
    let restart = timetable.points().iter().map(|point| &point.restart).max().unwrap();
    (restart.to_f64() - 2.0, timetable.top_speed().to_f64())
}

#[test]
fn a_start_from_rest_is_charged_by_each_step() {
    let layout = read(&climbing(0).replace(METRO, STEPPED));
    let lost = |speed: i64| time_lost(&layout.stock()[0], &speed.into(), |step| step.accel.clone());
    // It takes 30 s and 350 m to reach 20 m/s, and those 350 m would have taken 17.5 s.
    assert_eq!([lost(0), lost(8), lost(20)], [Rational::ZERO, 4.into(), Rational::new(25, 2)]);
}

#[test]
fn a_restart_counts_neither_on_the_greatest_step_nor_on_level_track() {
    let (restart, top) = dearest_restart(&climbing(50));
    assert!((restart - top / (2.0 * (1.0 - 0.4905))).abs() < 0.01, "{restart} s for {top} m/s");
    let (restart, top) = dearest_restart(&climbing(0).replace(METRO, STEPPED));
    assert!((restart - top / 2.0 - (top - 10.0).powi(2) / (2.0 * top)).abs() < 0.01, "{restart} s for {top} m/s");
}

#[test]
fn a_train_that_only_its_momentum_takes_above_a_step_is_charged_for_all_the_climb() {
    let ramp = "one_way, length: 900 m}\n  - {id: ramp, type: one_way, length: 900 m, gradient: 60 permille";
    let text = line(1, "", SERVICE).replace("one_way, length: 740 m", ramp).replace("t1, s1", "t1, ramp, s1");
    let (restart, _) = dearest_restart(&text.replace(METRO, &STEPPED.replace("rate: 0.5}]}", "rate: 0.7}]}")));
    assert!((60.0..130.0).contains(&restart), "{restart} s");
}

#[test]
fn what_cannot_be_bounded_is_refused_with_its_cause() {
    let weak = |text: String| text.replace("accel: 1 m/s2", "accel: 0.3 m/s2");
    let ramp = "one_way, length: 900 m}\n  - {id: ramp, type: one_way, length: 100 m, gradient: 40 permille}\n  \
        - {id: brow, type: one_way, length: 500 m";
    let hump = line(1, "", SERVICE).replace("one_way, length: 740 m", ramp).replace("t1, s1", "t1, ramp, brow, s1");
    let guarded = line(1, "guard: v^2 + 9*v + 50 <= gap", SERVICE).replace(METRO, STEPPED);
    let table = [
        (weak(climbing(40)), "stalls on the climb at `t1`"),
        (weak(hump), "held on the climb at `ramp` could not start again"),
        (guarded, "own `guard` together with speed steps"),
    ];
    for (text, cause) in table {
        let failure = attempt(&text).unwrap_err().to_string();
        assert!(failure.contains(cause), "{failure}");
    }
}

#[test]
fn an_earlier_model_takes_no_steps_and_the_current_one_no_run_that_ignores_a_climb() {
    let text = climbing(0).replace(METRO, STEPPED);
    let mut certificate = analysis(&text).certificate;
    certificate.model = ServiceModel::Service2;
    assert!(certificate.check(&Network::new(&read(&text))).unwrap_err().to_string().contains("speed steps"));

    let (run, steep) = (analysis(&climbing(0)).certificate.run, read(&climbing(20)));
    let network = Network::new(&steep);
    let mut line = Line::new(&network).unwrap();
    assert!(Timetable::new(&line, &run).unwrap_err().message.contains("gains speed faster"));
    line.feels_climbs = false;
    assert!(Timetable::new(&line, &run).is_ok());
}
