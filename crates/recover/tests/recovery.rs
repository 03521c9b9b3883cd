//! Recovery on the paper's ring, training, and safety under any advice.

use fastrand::Rng;
use trackproof_layout::Layout;
use trackproof_recover::{
    Advice, Course, DwellBalancing, Fitness, Line, Method, Network, Outcome, Policy, Quadratic, RingAdvisor, Timetable,
    Training, Trial, Unregulated, View, measure,
};
use trackproof_sim::{Advisor, Driver, Order, Sample, Settings, Summary, simulate_advised};

const LOOP: &str = include_str!("../../../tracks/loop30.yaml");

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap().layout
}

fn line() -> Line {
    Line::of(&read(LOOP)).unwrap()
}

fn outcome(policy: &dyn Policy, trains: usize) -> Outcome {
    let mut trial = Trial::new(trains);
    (trial.runs, trial.horizon) = (8, 6.0 * 3600.0);
    measure(&line(), policy, &trial).unwrap()
}

#[test]
fn the_safety_distance_follows_the_guard() {
    // 18.456 m/s for 0.75 s at 1.3 m/s², then braking; the buffer, four position errors and the train.
    assert!((line().safety_distance() - (14.21 + 145.21 + 15.0 + 8.0 + 40.0)).abs() < 0.1);
    let cautious = LOOP.replace("speed_error: 0.2 m/s", "speed_error: 0.2 m/s, guard: 20*v + 100 <= gap");
    assert!((Line::of(&read(&cautious)).unwrap().safety_distance() - 517.1).abs() < 0.1);
    assert!(measure(&line(), &Unregulated, &Trial::new(81)).unwrap_err().remedy.contains("2 to 80"));
    assert!(Line::of(&read(&LOOP.replace("30 km/h", "50 km/h"))).unwrap_err().message.contains("target of 50.0"));
}

#[test]
fn an_unrecovered_run_is_counted_and_never_lowers_the_mean() {
    let never = outcome(&Unregulated, 10);
    assert_eq!((never.unrecovered, never.mean_recovery_s, never.interval_s), (8, None, None));
    assert!((never.mean_speed_before_kmh.unwrap() - 30.0).abs() < 0.5);
    let mut trial = Trial::new(10);
    trial.horizon = measure(&line(), &Quadratic(1.0), &trial).unwrap().mean_recovery_s.unwrap();
    let some = measure(&line(), &Quadratic(1.0), &trial).unwrap();
    assert!((20..80).contains(&some.unrecovered) && some.interval_s.is_none());
    assert!((0.97..1.0).contains(&(some.mean_recovery_s.unwrap() / trial.horizon)));
}

#[test]
fn the_shipped_network_is_faster_than_the_quadratic_rule_at_any_weight() {
    for trains in [5, 10, 25, 40, 50] {
        let neural = outcome(&Network::shipped().unwrap(), trains);
        assert!(neural.unrecovered == 0 && (neural.mean_speed_kmh.unwrap() - 30.0).abs() < 2.0, "{trains}: {neural:?}");
        for alpha in [0.5, 1.0, 5.0, 20.0] {
            let quadratic = outcome(&Quadratic(alpha), trains).mean_recovery_s.unwrap_or(f64::INFINITY);
            assert!(neural.mean_recovery_s.unwrap() < quadratic, "{trains} trains, α = {alpha}");
        }
    }
}

#[test]
fn a_timetable_recovers_and_so_in_the_end_does_dwell_balancing() {
    let [timetable, balancing] = [outcome(&Timetable, 5), outcome(&DwellBalancing, 5)];
    assert!(timetable.unrecovered == 0 && timetable.mean_recovery_s.unwrap() < 3600.0);
    assert!(balancing.unrecovered == 0 && balancing.mean_recovery_s > Some(3600.0));
    assert!(balancing.speed_dispersion_before_kmh > outcome(&Unregulated, 5).speed_dispersion_before_kmh);
}

fn training(method: Method, fitness: Fitness) -> Training {
    let mut course = Course::new(&line());
    (course.method, course.fitness, course.inputs, course.fleets) = (method, fitness, 2, vec![3]);
    Training::new(&line(), course).unwrap()
}

#[test]
fn training_improves_and_resumes_to_the_same_network_on_any_number_of_threads() {
    for (method, fitness, generations) in
        [(Method::Cma, Fitness::Efficiency(2.0), 12), (Method::Mutation, Fitness::Time, 3)]
    {
        let (line, mut whole, mut resumed) = (line(), training(method, fitness), training(method, fitness));
        whole.advance(&line);
        resumed.resume(whole.checkpoint().as_bytes()).unwrap();
        (1..generations).for_each(|_| whole.advance(&line));
        rayon::ThreadPoolBuilder::new()
            .num_threads(3)
            .build()
            .unwrap()
            .install(|| (1..generations).for_each(|_| resumed.advance(&line)));
        assert_eq!(whole.checkpoint(), resumed.checkpoint());
        assert!(whole.history()[generations - 1] < whole.history()[0], "{:?}", whole.history());
        let network = whole.network().unwrap();
        assert_eq!(Network::from_json(network.to_json().as_bytes()).unwrap(), network);
        assert!(training(method, Fitness::Efficiency(9.0)).resume(whole.checkpoint().as_bytes()).is_err());
    }
}

#[test]
fn stored_files_still_open_and_damaged_ones_do_not() {
    let (network, checkpoint) = (include_str!("samples/v1/network.json"), include_str!("samples/v1/checkpoint.json"));
    let mut resumed = training(Method::Cma, Fitness::Efficiency(2.0));
    resumed.resume(checkpoint.as_bytes()).unwrap();
    let stored = Network::from_json(network.as_bytes()).unwrap();
    assert_eq!((resumed.network().as_ref(), outcome(&stored, 3).unrecovered), (Some(&stored), 0));
    let faults = [
        ("\"version\":1", "\"version\":2", "version 2"),
        ("\"inputs\":2", "\"inputs\":4", "261 weights"),
        ("]}", "", "EOF"),
    ];
    for (old, new, cause) in faults {
        assert!(
            Network::from_json(network.replace(old, new).as_bytes()).unwrap_err().message.contains(cause),
            "{cause}"
        );
    }
    assert!(resumed.resume(checkpoint.replace("\"mean\":[", "\"mean\":[1,").as_bytes()).is_err());
}

fn simulate(advisor: &mut dyn Advisor, trains: usize, seed: u64, duration: f64) -> Summary {
    let mut settings = Settings::new(trains, duration);
    (settings.seed, settings.is_bunched) = (seed, true);
    settings.driver = if seed.is_multiple_of(2) { Driver::Smooth } else { Driver::Reckless };
    simulate_advised(&read(LOOP), &settings, Some(advisor), None).unwrap()
}

#[test]
fn advice_spreads_the_trains_of_the_continuous_simulator() {
    let (layout, line) = (read(LOOP), line());
    let recovers = |policy: &dyn Policy| {
        let mut advisor = RingAdvisor::new(&layout, &line, policy);
        assert!(simulate(&mut advisor, 10, 0, 3.0 * 3600.0).violations.is_empty());
        advisor.recovery_s().is_some()
    };
    assert_eq!(
        [recovers(&Unregulated), recovers(&Timetable), recovers(&Network::shipped().unwrap())],
        [false, true, true]
    );
}

/// Sends a train on at full speed just when it is closest to the next, and stops the one with most room.
struct Rammer;

impl Policy for Rammer {
    fn advise(&self, view: &View) -> Advice {
        if view.ahead[0] < view.mean_gap {
            Advice::new(f64::NAN, 0.0)
        } else {
            Advice::new(f64::INFINITY, f64::INFINITY)
        }
    }
}

/// Keeps to no limit at all.
struct Lawless(Rng);

impl Advisor for Lawless {
    fn advise(&mut self, _: &Sample, _: &[Sample]) -> Option<Order> {
        let dwell = self.0.choice([f64::NAN, -5.0, 0.0, 200.0])?;
        Some(Order::new(dwell, self.0.choice([f64::NAN, 1e300, f64::INFINITY, 2.0])?))
    }
}

#[test]
fn no_random_or_hostile_advice_causes_a_violation() {
    let (layout, line, mut random) = (read(LOOP), line(), Rng::with_seed(1));
    for seed in 0..12 {
        let (inputs, scale, trains) =
            ([2, 4, 6][seed as usize % 3], [0.3, 3.0, 1e6, 1e308][seed as usize / 3], random.usize(2..50));
        let network =
            Network::new(inputs, (0..Network::size(inputs)).map(|_| scale * (2.0 * random.f64() - 1.0)).collect())
                .unwrap();
        let advisors: [&mut dyn Advisor; 3] = [
            &mut RingAdvisor::new(&layout, &line, &network),
            &mut RingAdvisor::new(&layout, &line, &Rammer),
            &mut Lawless(random.fork()),
        ];
        for advisor in advisors {
            let summary = simulate(advisor, trains, seed, 1200.0);
            assert!(summary.violations.is_empty() && summary.stops_served > 2, "{seed}: {:?}", summary.violations);
        }
    }
}
