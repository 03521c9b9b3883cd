//! The monitor of a train with steps, a cut-off and a growing error, on trains that keep or break each assumption.

use trackproof_controller::profile::{Monitor, Sample};
use trackproof_controller::{Breach, Length, Slope, Speed, Time};

use crate::profile::TRAIN;

/// A train that drives for 40 s and then brakes, as hard and as late as it may unless a field says otherwise.
#[derive(Clone, Copy)]
struct Run {
    /// The true slope and the one that the monitor is told, in millionths.
    slopes: [i64; 2],
    /// The speeds at which its acceleration and its brake really change, in mm/s.
    accel_step: i64,
    brake_step: i64,
    /// From the command, in ms.
    cutoff: i64,
    /// When it passes a balise, and when its unit sets the error back, in ms.
    balise: i64,
    reset: i64,
}

const SOUND: Run =
    Run { slopes: [0; 2], accel_step: 15_000, brake_step: 20_000, cutoff: 500, balise: 30_000, reset: 30_000 };

impl Run {
    fn first_breach(self, noise: impl Fn(i64) -> i64) -> Option<Breach> {
        let (mut monitor, mut speed, mut run) = (Monitor::default(), 0_i64, 0);
        let pull = self.slopes[0] * if self.slopes[0] < 0 { 900 } else { 981 } / 100;
        for time in 0..100_000 {
            run = if time == self.reset { 0 } else { run };
            if time % 500 == 0 {
                let sample = Sample {
                    time: Time(time),
                    speed: Speed(speed / 1_000_000 + noise(time / 500)),
                    slope: Slope(self.slopes[1]),
                    position_error: Length(5_000 + run / 20_000_000),
                    has_passed_balise: time == self.balise,
                    is_braking: time >= 40_000,
                };
                if let Some(breach) = monitor.observe(&TRAIN, &sample) {
                    return Some(breach);
                }
            }
            let is_above = |step: i64| usize::from(speed + 1_000_000 > step * 1_000_000);
            let own = match time - 40_000 {
                since if since < self.cutoff => TRAIN.accel[is_above(self.accel_step)].rate.0,
                ..2_500 => 0,
                _ => -TRAIN.brake[is_above(self.brake_step + 2)].rate.0,
            };
            speed = (speed + own + pull).max(0);
            run += speed / 1_000;
        }
        None
    }
}

#[test]
fn a_train_at_the_edge_of_every_assumption_raises_no_alarm() {
    for slope in [-30_000, 0, 20_000] {
        for period in [1, 2, 7, 50] {
            let noise = |sample: i64| if sample / period % 2 == 0 { -199 } else { 200 };
            assert_eq!(Run { slopes: [slope; 2], ..SOUND }.first_breach(noise), None, "{slope}, {period}");
        }
    }
}

#[test]
fn each_broken_assumption_is_reported() {
    let table = [
        (Run { accel_step: 18_000, ..SOUND }, Breach::StrongAcceleration),
        (Run { brake_step: 18_000, ..SOUND }, Breach::WeakBrake),
        (Run { cutoff: 2_000, ..SOUND }, Breach::LateCutoff),
        (Run { slopes: [0, -5_000], ..SOUND }, Breach::StrongAcceleration),
        (Run { reset: 29_000, ..SOUND }, Breach::ErrorTooSmall),
    ];
    for (run, breach) in table {
        assert_eq!(run.first_breach(|_| 0), Some(breach));
    }
}

#[test]
fn so_are_a_late_cycle_rolling_back_and_values_out_of_range() {
    let (position_error, slope) = (Length(5_000), Slope(0));
    let first =
        Sample { time: Time(0), speed: Speed(0), slope, position_error, has_passed_balise: false, is_braking: true };
    let table = [
        (Sample { time: Time(501), ..first }, Breach::LateCycle),
        (Sample { speed: Speed(-201), ..first }, Breach::RollingBack),
        (Sample { time: Time(-1), ..first }, Breach::OutOfRange),
        (Sample { time: Time(i64::MAX), speed: Speed(i64::MAX), slope: Slope(i64::MIN), ..first }, Breach::OutOfRange),
    ];
    for (sample, breach) in table {
        let mut monitor = Monitor::default();
        assert_eq!([first, sample].map(|sample| monitor.observe(&TRAIN, &sample)), [None, Some(breach)]);
    }
}
