//! The curves that `Envelope` works out are among those that the theorem speaks of: the kernel evaluates the model's
//! own axioms and guards on them, on random profiles.

use fastrand::Rng;
use trackproof_compose::Verdict;
use trackproof_exact::Rational;
use trackproof_kernel::{Clause, Structure, Table};
use trackproof_layout::Layout;
use trackproof_model::{Envelope, Ground, LEAST_RATE, Network, Span, Stretch, system};

use crate::random_braking::with_real_braking;
use crate::support::judge;

const LANES: usize = 12;

fn hills(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let lane = |index| {
        let (length, slope) = (random.u32(20..200), random.i32(-30..=30));
        let limit = if index > 5 && random.bool() {
            format!(", speed_limit: {} m/s", random.u32(12..25))
        } else {
            String::new()
        };
        format!("  - {{id: s{index}, type: one_way, length: {length} m, gradient: {slope} permille{limit}}}\n")
    };
    let (lanes, ids): (String, String) =
        ((0..LANES).map(lane).collect(), (0..LANES).map(|it| format!("s{it}, ")).collect());
    let text = format!(
        "trackproof: 1\nstock: [{{id: t, length: 90 m, max_speed: 25 m/s, accel: 0.5, brake: 0.7, brake_delay: 3 s}}]\n\
         control: {{cycle: 0.5 s, buffer: 10 m, position_error: 3 m}}\n\
         segments:\n  - {{id: in, type: entry, speed: 16 m/s}}\n{lanes}  - {{id: out, type: exit}}\nconnect: [[in, {ids}out]]\n"
    );
    with_real_braking(&text, seed)
}

/// A layout's tables, with one train whose route is all of it.
struct State {
    layout: Layout,
    structure: Structure,
    route: Vec<Stretch>,
}

impl State {
    fn new(seed: u64) -> Self {
        let (text, mut end) = (hills(seed), Rational::ZERO);
        let Verdict::Proved(proved, _) = judge(&text).verdict else { panic!("{text}") };
        let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
        let stretch = |lane: &trackproof_model::Lane| {
            end = &end + &lane.length;
            Stretch { begin: &end - &lane.length, end: end.clone(), pull: lane.pull.clone() }
        };
        let route = Network::new(&layout).lanes().iter().map(stretch).collect();
        let mut state = Self { layout, structure: proved.theorem().interpretation().structure.clone(), route };
        state.structure.sizes.extend([("train".to_owned(), 1), ("passage".to_owned(), LANES)]);
        ["it", "stock", "entry", "new_curve"].into_iter().for_each(|name| state.elements(name, [0]));
        state.elements("train", [0; LANES]);
        state.elements("lane", 0..LANES);
        let (stock, route) = (state.layout.stock()[0].clone(), state.route.clone());
        state.numbers("start", route.iter().map(|it| it.begin.clone()));
        state.numbers("grade", route.iter().map(|it| stock.pull(&it.pull)));
        state.numbers("first", (0..LANES).map(|lane| i64::from(lane == 0).into()));
        state.numbers("last", (0..LANES).map(|lane| i64::from(lane == LANES - 1).into()));
        state
    }

    fn numbers(&mut self, name: &str, values: impl IntoIterator<Item = Rational>) {
        self.structure.tables.insert(name.to_owned(), Table::Numbers(values.into_iter().collect()));
    }

    fn elements(&mut self, name: &str, values: impl IntoIterator<Item = usize>) {
        self.structure.tables.insert(name.to_owned(), Table::Elements(values.into_iter().collect()));
    }

    fn curve(&mut self, curve: &Envelope) {
        let (count, stop) = (curve.spans.len() + 1, &curve.stop_at);
        self.structure.sizes.insert("arc".to_owned(), count);
        ["arc_curve", "curve_stock"].into_iter().for_each(|name| self.elements(name, vec![0; count]));
        self.elements("arc_next", (1..count).chain([0]));
        self.numbers("arc_rests", (1..=count).map(|place| i64::from(place == count).into()));
        type Column<'a> = (&'a str, fn(&Span) -> &Rational, &'a Rational);
        let columns: [Column; 5] = [
            ("arc_begin", |it| &it.begin, stop),
            ("arc_end", |it| &it.end, stop),
            ("arc_energy", |it| &it.energy, &Rational::ZERO),
            ("arc_gain", |it| &it.gain, &Rational::ZERO),
            ("arc_pull", |it| &it.pull, &Rational::ZERO),
        ];
        for (name, of, last) in columns {
            self.numbers(name, curve.spans.iter().map(of).chain([last]).cloned());
        }
        let ends = [
            ("curve_cutoff", &curve.surge.cutoff_at),
            ("curve_braking", &curve.surge.braking_at),
            ("curve_stop", stop),
        ];
        ends.into_iter().for_each(|(name, value)| self.numbers(name, vec![value.clone(); count]));
    }

    /// The curve of a train that measures its front there, with the choices that go with it.
    fn decide(&mut self, front: &Rational, speed: &Rational, doubt: &Rational) -> Envelope {
        let (stock, control) = (self.layout.stock()[0].clone(), self.layout.control());
        let ahead =
            self.route.iter().map(|it| Stretch { begin: &it.begin - front, end: &it.end - front, ..it.clone() });
        let (ground, time) = (Ground::along(&stock, ahead, doubt), control.reaction(&stock));
        let curve = Envelope::of_decision(&stock, &time, speed, &ground).unwrap();
        let (surge, powered) = (&curve.surge, time - stock.build_up());
        let floor = stock.steps.iter().map(|step| &step.from).rfind(|from| *from <= speed).unwrap();
        let reached = stock.steps.iter().filter(|step| *floor <= step.from && step.from < surge.top);
        let values = [
            ("front_read", front.clone()),
            ("allowance", Rational::from(3)),
            ("safe_speed", speed.clone()),
            ("new_driven", (&surge.cutoff_at - speed * &powered) * 2 / powered.pow(2)),
            ("new_rolling", ground.worst_until(&surge.braking_at).max(&LEAST_RATE).clone()),
            ("new_floor", floor.clone()),
            ("new_thrust", reached.map(|step| step.accel.clone()).max().unwrap()),
            ("peak", surge.top.clone()),
            ("powered_travel", surge.cutoff_at.clone()),
            ("travel", surge.braking_at.clone()),
            ("place", 1_000_000.into()),
        ];
        values.into_iter().for_each(|(name, value)| self.numbers(name, [value]));
        self.curve(&curve);
        curve
    }

    fn broken(&self, clauses: &[Clause]) -> Vec<String> {
        let is_broken = |clause: &&Clause| self.structure.exceptions(clause).unwrap().next().is_some();
        clauses.iter().filter(is_broken).map(|clause| clause.name.clone()).collect()
    }
}

fn clauses(step: &str, names: &[&str]) -> Vec<Clause> {
    let model = system();
    let guard = &model.transitions.iter().find(|it| it.name == step).unwrap().guard;
    let find = |name: &&str| guard.iter().chain(&model.axioms).find(|clause| clause.name == *name).unwrap().clone();
    names.iter().map(find).collect()
}

#[test]
fn each_curve_is_valid_and_passes_the_speed_test_of_the_model_just_when_it_meets_the_limits() {
    let valid = [
        "curve_chained",
        "curve_steps",
        "worst_case",
        "rates",
        "steps_reached",
        "slopes_reached",
        "curve_begins",
        "follows_profile",
    ];
    let [valid, speed_test] = [&valid[..], &["speed_test"]].map(|names| clauses("decide_on_profile", names));
    let (mut passed, mut failed, mut caught) = (0, 0, [0; 2]);
    for seed in 0..8 {
        let (mut state, mut random) = (State::new(seed), Rng::with_seed(seed));
        for _ in 0..25 {
            let (front, speed) = (Rational::from(random.i64(0..1200)), Rational::new(random.i64(0..48), 2));
            let mut curve = state.decide(&front, &speed, &3.into());
            assert_eq!(state.broken(&valid), [""; 0], "seed {seed}, at {front} m and {speed} m/s");

            let (network, stock) = (Network::new(&state.layout), &state.layout.stock()[0]);
            let mut in_view = state.route.iter().zip(0..).filter(|(it, _)| &front - 3 - &stock.length < it.end);
            let meets = in_view.all(|(it, lane)| {
                curve.meets(network.limit(lane).unwrap_or(&stock.max_speed), &(&it.begin - &front - 3))
            });
            assert_eq!(state.broken(&speed_test).is_empty(), meets, "seed {seed}, at {front} m and {speed} m/s");
            (passed, failed) = (passed + usize::from(meets), failed + usize::from(!meets));

            curve.spans.iter_mut().for_each(|span| span.gain = &span.gain - Rational::new(1, 1000));
            state.curve(&curve);
            caught[0] += usize::from(state.broken(&valid).contains(&"curve_steps".to_owned()));
            state.decide(&front, &speed, &Rational::ZERO);
            caught[1] += usize::from(state.broken(&valid).contains(&"follows_profile".to_owned()));
        }
    }
    assert!(passed > 40 && failed > 20 && caught[0] > 190 && caught[1] > 80, "{passed} {failed} {caught:?}");
}

#[test]
fn the_tables_of_an_entry_mean_what_the_model_takes_them_to() {
    let guard = clauses("set_off", &["slopes_of_stop", "limits_of_stop"]);
    for seed in 0..8 {
        let mut state = State::new(seed);
        state.numbers("x", [Rational::ZERO]);
        assert_eq!(state.broken(&guard), [""; 0], "seed {seed}");
        state.numbers("grade", vec![Rational::ONE; LANES]);
        state.numbers("approach_energy", vec![Rational::ZERO; LANES]);
        assert_eq!(state.broken(&guard), ["slopes_of_stop", "limits_of_stop"], "seed {seed}");
    }
}

#[test]
fn a_climb_on_one_branch_does_not_count_beyond_the_exit_of_another() {
    let segments = "in, entry, speed: 20 m/s\nfork, split, length: 20 m\nout, exit\nhill, one_way, length: 900 m, gradient: 5 %\ntop, exit";
    let text = crate::support::layout("", segments, "[in, fork], [fork.left, out], [fork.right, hill, top]");
    let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
    let network = Network::new(&layout);
    let arrivals = trackproof_model::Arrivals::new(&network, network.entries().next().unwrap().1, &20.into());
    assert!(arrivals.stops[0].curve.spans.iter().all(|span| span.pull.is_zero()));
}

#[test]
fn a_slope_deep_in_a_slow_zone_need_only_be_safe_at_its_speed() {
    let verdict = |approach: u32, limit: u32| {
        let segments = format!(
            "in, entry\nfast, one_way, length: 3 km\nslow, one_way, length: {approach} m, speed_limit: {limit} m/s\n\
             ramp, one_way, length: 300 m, speed_limit: {limit} m/s, gradient: -4 %\n\
             foot, one_way, length: 500 m, speed_limit: {limit} m/s\nout, exit"
        );
        let guard = "guard: v*T + A*T^2/2 + (v + A*T)^2/2 + 20 <= gap - buffer";
        judge(&crate::support::layout(guard, &segments, "[in, fast, slow, ramp, foot, out]")).verdict.name()
    };
    assert_eq!([verdict(800, 7), verdict(800, 12)], ["proved", "refuted"]);
    assert_ne!(verdict(20, 7), "proved");
}
