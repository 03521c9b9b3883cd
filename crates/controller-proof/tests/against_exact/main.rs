//! The shipped integer code, from real values through its conversions, against exact rationals.

mod profile;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use trackproof_controller::*;
use trackproof_exact::Rational;

/// Values are whole numbers of this fraction of the SI unit, which no unit of the controller divides.
const GRAIN: i64 = 7_000_003;

#[derive(Clone, Debug)]
struct Situation {
    speed: i64,
    speed_error: i64,
    accel: i64,
    brake: i64,
    descent: i64,
    reaction: i64,
    age: i64,
    buffer: i64,
    position_error: i64,
    /// `None` for a train ahead.
    limit: Option<i64>,
}

/// Up to `most` hundredths of the SI unit, and often far less.
fn up_to(most: i64) -> impl Strategy<Value = i64> {
    prop_oneof![0..=most * GRAIN / 100, 0..=most * GRAIN / 10_000]
}

prop_compose! {
    fn situation()(
        speed in up_to(14_000), speed_error in up_to(100), accel in up_to(200), margin in up_to(200), descent in up_to(6),
        reaction in up_to(3_000), age in up_to(20), buffer in up_to(10_000), position_error in up_to(1_000),
        limit in prop::option::of(up_to(14_000)),
    ) -> Situation {
        // What is left of the brake on the descent is at least 0.1 m/s².
        let brake = descent * 10 + GRAIN / 10 + margin;
        Situation { speed, speed_error, accel, brake, descent, reaction, age, buffer, position_error, limit }
    }
}

fn exact(grains: i64) -> Rational {
    Rational::new(grains, GRAIN)
}

impl Situation {
    /// The peak speed, the least distance at which the curve is met, and the stopping distance.
    fn needs(&self) -> [Rational; 3] {
        let pull = exact(self.descent) * Rational::new(981, 100);
        let (speed, time) = (exact(self.speed + self.speed_error), exact(self.reaction + self.age));
        let (accel, brake) = (exact(self.accel) + &pull, exact(self.brake) - pull);
        let peak = &speed + &accel * &time;
        let stopping = speed * &time + accel * time.pow(2) / 2 + peak.pow(2) / (&brake * 2);
        let needed = match self.limit {
            None => &stopping + exact(self.buffer + 2 * self.position_error),
            Some(limit) => &stopping - exact(limit).pow(2) / (brake * 2) + exact(self.position_error),
        };
        [peak, needed, stopping]
    }

    fn permits(&self, distance: i64) -> bool {
        let per = GRAIN.unsigned_abs();
        let config = Config {
            length: Length(100_000),
            max_speed: SpeedLimit(200_000),
            accel: Acceleration::from_si(self.accel, per),
            brake: Braking::from_si(self.brake, per),
            accel_follows_slope: true,
            brake_follows_slope: true,
            cycle: Time(1_000),
            reaction: Time::from_si(self.reaction, per),
            buffer: Length::from_si(self.buffer, per),
            position_error: Length::from_si(self.position_error, per),
            speed_error: Speed::from_si(self.speed_error, per),
        };
        let state =
            State { speed: Speed::from_si(self.speed, per), age: Time::from_si(self.age, per), descent: Descent(0) };
        let (distance, descent) = (Distance::from_si(distance, per), Descent::from_si(self.descent, per));
        let target = self.limit.map_or(Target::Train { distance, descent }, |limit| Target::Limit {
            begins: distance,
            ends: Length(1_000_000_000),
            speed: SpeedLimit::from_si(limit, per),
            descent,
        });
        permits(&config, &state, Some(&target))
    }
}

fn grains(distance: &Rational) -> i64 {
    (distance * GRAIN).round_up(0).to_i64().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn it_never_permits_what_the_exact_test_forbids(situation in situation(), short in up_to(100)) {
        let [peak, needed, _] = situation.needs();
        if situation.limit.is_none_or(|limit| peak > exact(limit)) {
            prop_assert!(!situation.permits(grains(&needed) - 1 - short));
        }
    }

    #[test]
    fn it_gives_away_at_most_a_decimetre_and_half_a_per_cent(situation in situation()) {
        let [peak, needed, stopping] = situation.needs();
        let enough = needed + Rational::new(1, 10) + &stopping / 200;
        let is_under_limit = situation.limit.is_some_and(|limit| peak + Rational::new(1, 100) <= exact(limit));
        if stopping <= 900_000.into() {
            // Just under a limit the curve does not apply, so there the price is in speed: 0.01 m/s.
            let distance = if is_under_limit { 0 } else { grains(&enough) };
            prop_assert!(situation.permits(distance));
        }
    }
}
