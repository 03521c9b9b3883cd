//! The parts around the proved decision: each reason, each breach, and the conversions.

mod profile;
mod profile_monitor;

use trackproof_controller::*;

const CONFIG: Config = Config {
    length: Length(40_000),
    max_speed: SpeedLimit(20_000),
    accel: Acceleration(1_000_000),
    brake: Braking(1_000_000),
    accel_follows_slope: true,
    brake_follows_slope: true,
    cycle: Time(500),
    reaction: Time(1_000),
    buffer: Length(10_000),
    position_error: Length(0),
    speed_error: Speed(200),
};

fn reason(speed: i64, age: i64, descent: i64, marks: &[i64]) -> Option<Reason> {
    let state = State { speed: Speed(speed), age: Time(age), descent: Descent(descent) };
    let marks = marks.iter().map(|&distance| Target::Mark { distance: Distance(distance), descent: Descent(0) });
    match shield(&CONFIG, &state, marks, Acceleration(-5)) {
        Decision::Allow(accel) => (accel != Acceleration(-5)).then(|| panic!("{accel:?} was not proposed")),
        Decision::Brake(reason) => Some(reason),
    }
}

#[test]
fn the_shield_says_why_it_brakes() {
    assert_eq!(reason(9_800, 0, 0, &[500_000, 71_000]), None);
    assert_eq!(reason(9_800, 0, 0, &[500_000, 70_999]), Some(Reason::Target(1)));
    assert_eq!(reason(9_800, 1, 0, &[71_000]), Some(Reason::Target(0)));
    assert_eq!([reason(18_800, 0, 0, &[]), reason(18_801, 0, 0, &[])], [None, Some(Reason::MaxSpeed)]);
    assert_eq!([reason(0, 0, 101_936, &[]), reason(0, 0, 101_937, &[])], [None, Some(Reason::MaxSpeed)]);
    assert_eq!([reason(0, 500, 0, &[]), reason(0, 501, 0, &[])], [None, Some(Reason::Stale)]);
}

#[test]
fn whatever_is_out_of_range_means_brake() {
    for wild in [i64::MIN, -1, i64::MAX] {
        let reasons = [reason(wild, 0, 0, &[]), reason(0, wild, 0, &[]), reason(0, 0, wild, &[])];
        assert_eq!(reasons, [Some(Reason::OutOfRange); 3]);
    }
    assert_eq!(
        [reason(0, 0, 0, &[1_000_000_000]), reason(0, 0, 0, &[1_000_000_001])],
        [None, Some(Reason::OutOfRange)]
    );
}

#[test]
fn conversions_round_to_the_safe_side() {
    assert_eq!([Speed::from_si(1, 3).0, Length::from_si(1, 3).0, Time::from_si(1, 3).0], [334; 3]);
    assert_eq!([SpeedLimit::from_si(2, 3).0, Distance::from_si(2, 3).0], [666; 2]);
    assert_eq!(
        [Acceleration::from_si(1, 3).0, Descent::from_si(1, 3).0, Braking::from_si(2, 3).0],
        [333_334, 333_334, 666_666]
    );
    assert_eq!([Distance::from_si(-1, 3).0, Length::from_si(-1, 3).0], [-334, -333]);
    for undefined in [Distance::from_si(1, 0), Distance::from_si(i64::MIN, 1)] {
        assert_eq!(reason(0, 0, 0, &[undefined.0]), Some(Reason::OutOfRange));
    }
}

/// The first breach in samples half a second apart, with the time at which it shows.
fn watch(is_braking: bool, descent: i64, speeds: impl IntoIterator<Item = i64>) -> Option<(i64, Breach)> {
    let mut monitor = Monitor::default();
    (0..).step_by(500).zip(speeds).find_map(|(time, speed)| {
        let sample = Sample { time: Time(time), speed: Speed(speed), descent: Descent(descent), is_braking };
        Some((time, monitor.observe(&CONFIG, &sample)?))
    })
}

/// From 15 m/s, accelerating through the brake delay and then losing `loss` each half second, with
/// the sensor at alternate ends of its error.
fn braking(loss: i64) -> impl Iterator<Item = i64> {
    let truth = [15_000].into_iter().chain((0..40).map(move |step| (15_500 - loss * step).max(0)));
    truth.zip([-200, 200].into_iter().cycle()).map(|(speed, noise)| speed + noise)
}

#[test]
fn the_worst_lawful_motion_is_no_breach() {
    assert_eq!(watch(true, 0, braking(500)), None);
    assert_eq!(watch(true, 10_000, braking(451)), None);
    assert_eq!(watch(false, 0, (0..30).map(|step| step * 500)), None);
}

#[test]
fn a_slightly_weak_brake_shows_through_the_sensor_s_error() {
    assert_eq!(watch(true, 0, braking(490)), Some((1_500, Breach::WeakBrake)));
    assert_eq!(watch(true, 0, (0..30).map(|step| 15_000 - step * 450)), Some((5_000, Breach::WeakBrake)));
}

#[test]
fn every_other_breach_shows() {
    assert_eq!(watch(false, 0, (0..30).map(|step| step * 600)), Some((2_500, Breach::StrongAcceleration)));
    assert_eq!(watch(true, 0, [0, -200, -201]), Some((1_000, Breach::RollingBack)));
    assert_eq!(watch(true, i64::MAX, [i64::MIN]), Some((0, Breach::OutOfRange)));
    let mut monitor = Monitor::default();
    let at = |time| {
        monitor.observe(&CONFIG, &Sample { time: Time(time), speed: Speed(0), descent: Descent(0), is_braking: true })
    };
    assert_eq!(
        [0, 500, 1_001, 1_501, 1_500].map(at),
        [None, None, Some(Breach::LateCycle), None, Some(Breach::OutOfRange)]
    );
}

#[test]
fn a_proposal_above_the_greatest_acceleration_means_brake() {
    let state = State { speed: Speed(0), age: Time(0), descent: Descent(10_000) };
    let decisions = [1_098_100, 1_098_101].map(|accel| shield(&CONFIG, &state, [], Acceleration(accel)));
    assert_eq!(decisions, [Decision::Allow(Acceleration(1_098_100)), Decision::Brake(Reason::TooStrong)]);
}

#[test]
fn rounding_alone_is_no_breach() {
    let (config, mut monitor) = (Config { speed_error: Speed(0), reaction: Time(500), ..CONFIG }, Monitor::default());
    for step in 0..20 {
        let speed = Speed::from_si(1_000_000 - 46_076 * step, 100_000);
        assert_eq!(
            monitor
                .observe(&config, &Sample { time: Time(500 * step), speed, descent: Descent(8_000), is_braking: true }),
            None
        );
    }
}
