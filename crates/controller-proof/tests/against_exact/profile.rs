//! The test that follows steps and gradients, from a layout's values through their rounding, against the model's curve.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use trackproof_controller::profile::{Odometry, Profile, State, Stretch, Target, curve, shield};
use trackproof_controller::{Acceleration, Decision, Distance, Length, Reason, Share, Slope, Speed, SpeedLimit, Time};
use trackproof_controller_proof::profile_constants;
use trackproof_exact::Rational;
use trackproof_layout::Layout;
use trackproof_model::{Envelope, GRAVITY, Ground};

/// Values are whole numbers of this fraction of their unit, which no unit of the controller divides.
const GRAIN: i64 = 7_003;
const BEGINS: i64 = -1_000;

/// A target at any distance.
type Placed<'a> = &'a dyn Fn(Distance) -> Target;

#[derive(Clone, Debug)]
struct Situation {
    /// The layout's text for the train.
    stock: String,
    /// In grains of a metre, and of a thousandth.
    stretches: Vec<(i64, i64)>,
    speed: i64,
    position_error: i64,
    /// A percentage of the speed.
    limit: i64,
}

/// Up to seven, which may get better or worse with speed.
fn steps(least: i64) -> impl Strategy<Value = String> {
    vec((1..50_i64, least..1_300), 1..=7).prop_map(|steps| {
        let step = |from: &mut i64, (width, rate): (i64, i64)| {
            *from += width;
            Some(format!("{{from: {} km/h, rate: {}.{:03}0007 m/s2}}", *from - width, rate / 1_000, rate % 1_000))
        };
        format!("[{}]", Vec::from_iter(steps.into_iter().scan(0, step)).join(", "))
    })
}

prop_compose! {
    fn situation()(
        length in 20..750, accel in steps(100), brake in steps(500), cutoff in 0..20, build_up in prop_oneof![0..1, 0..120],
        rotating in 0..15, speed in prop_oneof![0..GRAIN, 0..80 * GRAIN], position_error in 0..60 * GRAIN, limit in 0..110_i64,
        stretches in vec((prop_oneof![1..40 * GRAIN, 1..600 * GRAIN], -35 * GRAIN..35 * GRAIN), 1..40),
    ) -> Situation {
        let seconds = |tenths: i32| format!("{}.{} s", tenths / 10, tenths % 10);
        let stock = format!(
            "{{id: it, length: {length} m, max_speed: 400 km/h, accel: {accel}, brake: {brake}, brake_delay: {}, \
             traction_cutoff: {}, rotating_mass: {rotating} %}}",
            seconds(cutoff + build_up), seconds(cutoff),
        );
        Situation { stock, stretches, speed, position_error, limit }
    }
}

impl Situation {
    fn layout(&self) -> Layout {
        let track = "segments: [{id: a, type: one_way, length: 9 km}, {id: b, type: one_way, length: 9 km}]";
        let control = "control: {cycle: 0.5 s, buffer: 20 m, speed_error: 1 km/h}";
        let text = format!("trackproof: 1\nstock: [{}]\n{control}\n{track}\nconnect: [[a, b, a]]\n", self.stock);
        trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}")).layout
    }

    /// The end and the slope of each stretch, with level track after them.
    fn ends(&self) -> impl Iterator<Item = (i64, i64)> {
        self.stretches.iter().chain(&[(90_000 * GRAIN, 0)]).scan(BEGINS * GRAIN, |end, (length, slope)| {
            *end += length;
            Some((*end, *slope))
        })
    }

    fn exact(&self, layout: &Layout) -> Envelope {
        let (stock, control) = (&layout.stock()[0], layout.control());
        let stretch = |begin: &mut Rational, (end, slope): (i64, i64)| {
            let (end, pull) = (Rational::new(end, GRAIN), &*GRAVITY * Rational::new(slope, GRAIN * 1_000));
            Some(trackproof_model::Stretch { begin: std::mem::replace(begin, end.clone()), end, pull })
        };
        let ground =
            Ground::on(stock, self.ends().scan(BEGINS.into(), stretch), &Rational::new(self.position_error, GRAIN));
        let speed = Rational::new(self.speed, GRAIN) + &control.speed_error;
        Envelope::of_decision(stock, &control.reaction(stock), &speed, &ground).unwrap()
    }

    fn measured(&self) -> (State, Profile<Vec<Stretch>>) {
        let grain = GRAIN.unsigned_abs();
        let stretch =
            |(end, slope)| Stretch { ends: Length::from_si(end, grain), slope: Slope::from_si(slope, grain * 1_000) };
        let position_error = Length::from_si(self.position_error, grain);
        let state = State { speed: Speed::from_si(self.speed, grain), age: Time(0), position_error };
        (state, Profile { begins: Length::from_si(BEGINS, 1), stretches: self.ends().map(stretch).collect() })
    }
}

fn millimetres(metres: &Rational) -> i64 {
    (metres * 1_000).round_up(0).to_i64().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_asks_for_the_exact_distance_and_at_most_a_decimetre_and_a_thousandth_more(situation in situation()) {
        let layout = situation.layout();
        let (exact, (state, profile)) = (situation.exact(&layout), situation.measured());
        let train = profile_constants(&layout, &layout.stock()[0]).unwrap().train;
        let (drawn, loss) = (curve(&train, &state, &profile).unwrap(), 100 + millimetres(&exact.stop_at) / 1_000);
        let surge = &exact.surge;
        let places = [(drawn.cutoff_at, &surge.cutoff_at), (drawn.braking_at, &surge.braking_at), (drawn.stop_at, &exact.stop_at)];
        for (whole, exact) in places {
            prop_assert!((0..=loss).contains(&(whole.0 - millimetres(exact))), "{drawn:?} for {exact}");
        }
        prop_assert!((0..=10).contains(&(drawn.top.0 - millimetres(&surge.top))));

        let limit = SpeedLimit(drawn.top.0 * situation.limit / 100);
        let (error, their_error) = (Rational::new(situation.position_error, GRAIN), Length(7_000));
        let slowed_to = exact.slowed_to(&Rational::new(limit.0, 1_000));
        let targets: [(Option<Rational>, Placed); 3] = [
            (Some(exact.stop_at.clone()), &|distance| Target::Mark { distance }),
            (Some(&exact.stop_at + 27), &|distance| Target::Train { distance, position_error: their_error }),
            (slowed_to, &|begins| Target::Limit { begins, ends: Length(50_000_000), speed: limit }),
        ];
        for (needed, target) in targets {
            let decide = |distance| shield(&train, &state, &profile, &[target(Distance(distance))], Acceleration(0));
            let needed = needed.map(|needed| millimetres(&(needed + &error)));
            prop_assert_eq!(decide(needed.map_or(0, |needed| needed + loss)), Decision::Allow(Acceleration(0)));
            prop_assert!(needed.is_none_or(|needed| decide(needed - 1) == Decision::Brake(Reason::Target(0))));
        }
    }

    #[test]
    fn the_bound_from_a_run_measured_as_short_as_can_be_is_the_true_error(
        fixed in 0..50_000_i64, share in 0..300_000_i64, run in 0..20_000_000_i64,
    ) {
        let error = Rational::new(share * run, Share::PER_SI) + fixed;
        let measured = (Rational::from(run) - &error).round_up(0).to_i64().unwrap();
        let bound = Odometry { fixed: Length(fixed), share: Share(share) }.bound(Length(measured));
        prop_assert!(error <= bound.0.into() && (measured < 0 || error + 2 > bound.0.into()));
    }
}
