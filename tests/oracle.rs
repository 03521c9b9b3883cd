//! Verdicts on random guards and parameters, against a closed form that shares nothing with the
//! prover: on a uniform ring, a guard is safe exactly if it asks for the true stopping distance
//! at every speed that the speed test allows. Its proof counts no help from a climb, so on one a guard that is safe
//! only by that help is `unknown`.

use proptest::prelude::*;
use trackproof_exact::Rational;

use crate::support::{judge, seeded};

#[derive(Clone, Debug)]
struct World {
    accel: Rational,
    brake: Rational,
    cycle: Rational,
    delay: Rational,
    max_speed: Rational,
    limit: Rational,
    permille: Rational,
    position_error: Rational,
    speed_error: Rational,
    /// What the on-board unit allows beyond the true errors.
    spare_position: Rational,
    spare_speed: Rational,
}

/// `need(v) + bend·(v − centre)² + tilt·v + margin <= gap − buffer`, for `v` up to `cap`.
#[derive(Clone, Debug)]
struct Bound {
    bend: Rational,
    centre: Rational,
    tilt: Rational,
    margin: Rational,
    cap: Rational,
}

fn tenths(range: std::ops::RangeInclusive<i64>) -> impl Strategy<Value = Rational> {
    range.prop_map(|tenths| Rational::new(tenths, 10))
}

fn often_zero(range: std::ops::RangeInclusive<i64>) -> impl Strategy<Value = Rational> {
    prop_oneof![Just(Rational::ZERO), tenths(range)]
}

prop_compose! {
    fn world()(
        accel in tenths(2..=15), brake in tenths(5..=15), cycle in tenths(1..=20), delay in often_zero(1..=20),
        max_speed in tenths(120..=400), limit in tenths(120..=600), permille in often_zero(-300..=300),
        position_error in often_zero(1..=50), speed_error in often_zero(1..=10),
        spare_position in often_zero(1..=10), spare_speed in often_zero(1..=3),
    ) -> World {
        World { accel, brake, cycle, delay, max_speed, limit, permille, position_error, speed_error, spare_position, spare_speed }
    }
}

prop_compose! {
    fn bound()(
        bend in often_zero(-1..=9), centre in tenths(0..=300), tilt in prop_oneof![3 => Just(Rational::ZERO), 1 => tenths(-9..=9)],
        sign in -1..=1_i64, places in 0..16_u32, cap in tenths(30..=600),
    ) -> Bound {
        Bound { bend, centre, tilt, margin: Rational::from(sign) / Rational::from(10).pow(places), cap }
    }
}

impl World {
    fn true_pull(&self) -> Rational {
        -&self.permille * Rational::new(981, 100_000)
    }

    /// As the guard's `A` and `B` have it.
    fn pull(&self) -> Rational {
        self.true_pull().max(Rational::ZERO)
    }

    /// The distance in which a train at `speed` stops at worst.
    fn need(&self, speed: &Rational, pull: &Rational) -> Rational {
        let (accel, time) = (&self.accel + pull, &self.cycle + &self.delay);
        speed * &time + &accel * time.pow(2) / 2 + (speed + accel * time).pow(2) / ((&self.brake - pull) * 2)
    }

    fn is_safe(&self, bound: &Bound, pull: &Rational) -> bool {
        let shortfall = |v: &Rational| {
            let asked =
                self.need(v, &self.pull()) + &bound.bend * (v - &bound.centre).pow(2) + &bound.tilt * v + &bound.margin;
            self.need(&(v - &self.spare_speed), pull) - asked
        };
        let top = (&self.max_speed).min(&self.limit) - (&self.accel + self.pull()) * (&self.cycle + &self.delay);
        let (low, high) = (self.spare_speed.clone(), top.min(bound.cap.clone()));
        // A parabola is greatest at an end or at its vertex.
        let [before, at, after] = [-1, 0, 1].map(|v| shortfall(&v.into()));
        let curvature = &before + &after - at * 2;
        let vertex = (!curvature.is_zero())
            .then(|| ((before - after) / (curvature * 2)).clamp(low.clone(), high.clone().max(low.clone())));
        low > high || [Some(low), Some(high), vertex].iter().flatten().all(|v| !shortfall(v).is_positive())
    }

    fn layout(&self, bounds: &[Bound]) -> String {
        let Self {
            accel,
            brake,
            cycle,
            delay,
            max_speed,
            limit,
            permille,
            position_error,
            speed_error,
            spare_position,
            spare_speed,
        } = self;
        let part = |Bound { bend, centre, tilt, margin, cap }: &Bound| {
            let need = format!("v*T + A*T^2/2 + (v + A*T)^2/(2*B) - 2*{spare_position}");
            format!("(v <= {cap} and {need} + ({bend})*(v - {centre})^2 + ({tilt})*v + ({margin}) <= gap - buffer)")
        };
        let guard = bounds.iter().map(part).collect::<Vec<_>>().join(" or ");
        let (assumed_position, assumed_speed) = (position_error + spare_position, speed_error + spare_speed);
        format!(
            "trackproof: 1
stock:
  - {{id: any, length: 50 m, max_speed: {max_speed} m/s, accel: {accel}, brake: {brake}, brake_delay: {delay}}}
control:
  cycle: {cycle}
  buffer: 7 m
  position_error: {position_error}
  speed_error: {speed_error} m/s
  assumes: {{position_error: {assumed_position}, speed_error: {assumed_speed} m/s}}
  guard: {guard}
segments:
  - {{id: ring, type: one_way, length: 90 km, speed_limit: {limit} m/s, gradient: {permille} permille}}
connect: [[ring, ring]]
"
        )
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn verdicts_agree_with_the_closed_form(world in world(), bounds in prop::collection::vec(bound(), 1..3)) {
        // The closed form is not for a train that stalls.
        prop_assume!((&world.accel + world.true_pull()).is_positive());
        let is_safe = |pull| bounds.iter().all(|bound| world.is_safe(bound, &pull));
        let expected = match (is_safe(world.pull()), is_safe(world.true_pull())) {
            (true, _) => "proved",
            (false, true) => "unknown",
            (false, false) => "refuted",
        };
        let text = world.layout(&bounds);
        prop_assert_eq!(judge(&text).verdict.name(), expected, "{}", text);
    }
}
