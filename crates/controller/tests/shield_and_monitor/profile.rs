//! The shield that follows steps and gradients: each part of its curve, and each reason.

use trackproof_controller::profile::*;
use trackproof_controller::{Acceleration, Braking, Decision, Distance, Length, Reason};
use trackproof_controller::{Share, Slope, Speed, SpeedLimit, Time};

pub type Stock = Train<[Step<Acceleration>; 2], [Step<Braking>; 2]>;

pub const TRAIN: Stock = Train {
    config: Config {
        length: Length(100_000),
        max_speed: SpeedLimit(40_000),
        climb: Braking(9_000_000),
        cycle: Time(500),
        traction: Time(1_000),
        build_up: Time(2_000),
        buffer: Length(10_000),
        speed_error: Speed(200),
        odometry: Odometry { fixed: Length(5_000), share: Share(50_000) },
    },
    accel: [Step { from: 0, rate: Acceleration(1_000_000) }, Step { from: 15_000, rate: Acceleration(500_000) }],
    brake: [Step { from: 0, rate: Braking(1_000_000) }, Step { from: 20_000, rate: Braking(500_000) }],
};

/// At most 10 m/s.
const RUNNING: State = State { speed: Speed(9_800), age: Time(0), position_error: Length(5_000) };
const LEVEL: &[(i64, i64)] = &[(9_000, 0)];

/// From each end in metres, and each slope in thousandths.
fn profile(stretches: &[(i64, i64)]) -> Profile<Vec<Stretch>> {
    let stretch = |(ends, slope): &(i64, i64)| Stretch { ends: Length(ends * 1_000), slope: Slope(slope * 1_000) };
    Profile { begins: Length(-500_000), stretches: stretches.iter().map(stretch).collect() }
}

/// In whole decimetres.
fn stop_at(state: State, stretches: &[(i64, i64)]) -> i64 {
    curve(&TRAIN, &state, &profile(stretches)).unwrap().stop_at.0 / 100
}

fn reason(
    train: &Stock,
    state: State,
    profile: &Profile<Vec<Stretch>>,
    targets: &[Target],
    wish: i64,
) -> Option<Reason> {
    match shield(train, &state, profile, &targets, Acceleration(wish)) {
        Decision::Allow(accel) => (accel != Acceleration(wish)).then(|| panic!("{accel:?} was not proposed")),
        Decision::Brake(reason) => Some(reason),
    }
}

fn mark(millimetres: i64) -> Target {
    Target::Mark { distance: Distance(millimetres) }
}

#[test]
fn the_curve_follows_the_cut_off_and_the_steps() {
    // 10.5 m to 11 m/s, 22 m of coasting, and 60.5 m of braking.
    assert_eq!(stop_at(RUNNING, LEVEL), 930);
    // 30.25 m to 30.5 m/s, 61 m of coasting, 530.25 m down to 20 m/s, and 200 m more.
    assert_eq!(stop_at(State { speed: Speed(29_800), ..RUNNING }, LEVEL), 8_215);
    // 16.125 m to 11.5 m/s, 23 m, and 66.125 m.
    assert_eq!(stop_at(State { age: Time(500), ..RUNNING }, LEVEL), 1_052);
}

#[test]
fn a_slope_counts_while_any_of_the_train_may_be_on_it() {
    assert_eq!(stop_at(RUNNING, &[(-105, 20), (9_000, 0)]), 930);
    // 0.1962 m/s² for 51 m takes 10.01 m more, and the quicker surge 0.98 m.
    assert_eq!(stop_at(RUNNING, &[(-54, 20), (9_000, 0)]), 1_039);
    assert_eq!(stop_at(RUNNING, &[(99, 0), (9_000, 20)]), 930);
    assert!(stop_at(RUNNING, &[(95, 0), (9_000, 20)]) > 930);
    // A climb helps only once the tail is on it.
    assert_eq!(stop_at(RUNNING, &[(-11, 0), (9_000, -20)]), 930);
    assert!(stop_at(RUNNING, &[(-105, 0), (9_000, -20)]) < 800);
}

#[test]
fn it_says_why_it_brakes() {
    let on = |stretches, state, targets: &[Target], wish| reason(&TRAIN, state, &profile(stretches), targets, wish);
    assert_eq!(on(LEVEL, RUNNING, &[mark(500_000), mark(98_001)], 1_000_000), None);
    assert_eq!(on(LEVEL, RUNNING, &[mark(500_000), mark(98_000)], -5), Some(Reason::Target(1)));
    assert_eq!(on(LEVEL, RUNNING, &[], 1_000_001), Some(Reason::TooStrong));
    assert_eq!(on(LEVEL, State { age: Time(501), ..RUNNING }, &[], 0), Some(Reason::Stale));
    assert_eq!(on(LEVEL, State { speed: Speed(39_300), ..RUNNING }, &[], 0), Some(Reason::MaxSpeed));
    assert_eq!(on(&[(99, 0)], RUNNING, &[], 0), None);
    assert_eq!(on(&[(98, 0)], RUNNING, &[], 0), Some(Reason::ShortProfile));
    assert_eq!(on(&[(60, 0), (9_000, 102)], RUNNING, &[], 0), Some(Reason::BrakeDoesNotHold));
    let from_the_front = Profile { begins: Length(-104_999), ..profile(LEVEL) };
    assert_eq!(reason(&TRAIN, RUNNING, &from_the_front, &[], 0), Some(Reason::ShortProfile));
}

#[test]
fn a_proposal_that_the_next_step_would_not_give_lengthens_the_curve() {
    let state = State { speed: Speed(14_700), ..RUNNING };
    let reach = curve(&TRAIN, &state, &profile(LEVEL)).unwrap().stop_at.0 + 5_000;
    let reasons = [500_000, 1_000_000].map(|wish| reason(&TRAIN, state, &profile(LEVEL), &[mark(reach)], wish));
    assert_eq!(reasons, [None, Some(Reason::Target(0))]);
}

#[test]
fn whatever_is_out_of_range_or_out_of_order_means_brake() {
    type Spoil = fn(&mut Stock, &mut State, &mut Profile<Vec<Stretch>>, &mut Target, i64);
    let spoilers: [Spoil; 10] = [
        |train, _, _, _, value| train.config.length.0 = value,
        |train, _, _, _, value| train.config.climb.0 = value,
        |train, _, _, _, value| train.accel[1].from = value,
        |train, _, _, _, value| train.brake[1].rate.0 = value,
        |_, state, _, _, value| state.position_error.0 = value,
        |_, _, profile, _, value| profile.begins.0 = value,
        |_, _, profile, _, value| profile.stretches[1].ends.0 = value,
        |_, _, profile, _, value| profile.stretches[1].slope.0 = value,
        |_, _, _, target, value| *target = mark(value),
        |_, _, _, target, value| *target = Target::Train { distance: Distance(900_000), position_error: Length(value) },
    ];
    let disorders: [Spoil; 5] = [
        |train, _, _, _, _| train.brake[0].from = 1,
        |train, _, _, _, _| train.accel.reverse(),
        |_, _, profile, _, _| profile.stretches.reverse(),
        |_, _, profile, _, _| profile.stretches.clear(),
        |_, state, _, _, _| state.position_error.0 = 4_999,
    ];
    for (index, spoil) in spoilers.iter().chain(&disorders).enumerate() {
        for value in [i64::MIN, -1_000_000_001, 1_000_000_001, i64::MAX] {
            let (mut train, mut state, mut target) = (TRAIN, RUNNING, mark(900_000));
            let mut profile = profile(&[(5_000, 0), (9_000, 0)]);
            spoil(&mut train, &mut state, &mut profile, &mut target, value);
            assert_eq!(reason(&train, state, &profile, &[target], 0), Some(Reason::OutOfRange), "{index}: {value}");
        }
    }
}

#[test]
fn the_share_is_of_the_true_run() {
    let odometry = TRAIN.config.odometry;
    // After a true 1,000 m the error is 55 m, so the train may have measured 945 m.
    assert_eq!(odometry.bound(Length(945_000)), Length(55_000));
    assert_eq!(error_after(&odometry, Length(i64::MAX)), None);
    assert_eq!(error_after(&Odometry { share: Share(1_000_000), ..odometry }, Length(0)), None);
    assert_eq!(odometry.bound(Length(900_000_000)), Length(i64::MAX));
}

/// The proof says neither that the loops end, nor that a guessed division passes its check.
#[test]
fn at_the_edges_of_the_ranges_it_ends_and_finds_nothing_out_of_range() {
    let mut bits = 1_u64;
    let mut up_to = |most: i64| {
        bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let any = (bits >> 24) as i64 % (most + 1);
        [0, 1, most, any, any, any / 30, any / 1_000, any / 1_000][(bits >> 61) as usize]
    };
    let mut stops = 0;
    for _ in 0..100_000 {
        let mut train = TRAIN;
        (train.config.length, train.config.climb) = (Length(1 + up_to(9_999_999)), Braking(up_to(9_810_000)));
        (train.config.traction, train.config.build_up) = (Time(up_to(60_000)), Time(up_to(60_000)));
        train.config.speed_error = Speed(up_to(200_000));
        train.accel = [0, up_to(200_000)].map(|from| Step { from, rate: Acceleration(up_to(10_000_000)) });
        train.brake = [0, up_to(200_000)].map(|from| Step { from, rate: Braking(up_to(10_000_000)) });
        let state =
            State { speed: Speed(up_to(200_000)), age: Time(0), position_error: Length(5_000 + up_to(9_995_000)) };
        let mut ends = [0; 6].map(|_| up_to(1_000_000_000) - up_to(20_000_000));
        ends.sort_unstable();
        let stretches = ends.map(|ends| Stretch { ends: Length(ends), slope: Slope(up_to(250_000) - up_to(250_000)) });
        let drawn = curve(&train, &state, &Profile { begins: Length(-20_000_000), stretches });
        assert_ne!(drawn, Err(Reason::OutOfRange), "{train:?}, {state:?}, {stretches:?}");
        stops += usize::from(drawn.is_ok());
    }
    assert!(stops > 20_000, "{stops}");
}
