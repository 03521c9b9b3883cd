//! The proved distance against the worst lawful run, which is integrated here in time, from event to event.

use fastrand::Rng;

use super::{curves, least, line};

const NOISE: f64 = 1e-7;
/// Each km/h from which a rate holds, and that rate.
type Steps = &'static [(f64, f64)];

#[derive(Clone, Copy)]
struct Train {
    accel: Steps,
    brake: Steps,
    /// The cycle is 0.5 s.
    cutoff: f64,
    delay: f64,
}

const ONE_RATE: Train = Train { accel: &[(0.0, 0.5)], brake: &[(0.0, 0.8)], cutoff: 1.0, delay: 3.0 };
const STEPPED: Train = Train { accel: &[(0.0, 0.9), (60.0, 0.4)], brake: &[(0.0, 0.9), (80.0, 0.6)], ..ONE_RATE };
const WEAK_WHEN_SLOW: Train = Train { brake: &[(0.0, 0.6), (30.0, 0.75), (60.0, 0.9), (110.0, 0.7)], ..STEPPED };
const LONG_DELAY: Train = Train { cutoff: 2.0, delay: 15.0, ..ONE_RATE };
const LONG_TRACTION: Train = Train { cutoff: 15.0, ..LONG_DELAY };

struct Run<'a> {
    train: Train,
    length: f64,
    /// Where each slope begins and ends, with the mark at 0, and its permille.
    slopes: &'a [(f64, f64, f64)],
}

impl Run<'_> {
    fn pull(&self, front: f64) -> f64 {
        let under = self.slopes.iter().filter(|slope| slope.0 < front && front - self.length < slope.1);
        under.map(|slope| -9.81e-3 * slope.2).reduce(f64::max).unwrap_or(0.0)
    }

    /// Where a train comes to rest that does its worst from here.
    fn rest(&self, mut front: f64, mut speed: f64) -> f64 {
        let (phases, mut time) = ([0.5 + self.train.cutoff, 0.5 + self.train.delay], 0.0);
        loop {
            let phase = phases.iter().position(|end| time < end - NOISE);
            let rate =
                |steps: Steps, speed: f64| steps.iter().rfind(|step| step.0 / 3.6 < speed).unwrap_or(&steps[0]).1;
            let accel = self.pull(front + NOISE)
                + match phase {
                    Some(0) => rate(self.train.accel, speed + NOISE),
                    Some(_) => 0.0,
                    None => -rate(self.train.brake, speed - NOISE),
                };
            if speed < NOISE && accel <= 0.0 {
                return front;
            }
            let places = self.slopes.iter().flat_map(|slope| [slope.0, slope.1 + self.length]);
            let gaps = places.map(|place| place - front).filter(|gap| *gap > NOISE);
            let to_places = gaps.map(|gap| 2.0 * gap / (speed + (speed * speed + 2.0 * accel * gap).sqrt()));
            let speeds = self.train.accel.iter().chain(self.train.brake).map(|step| step.0 / 3.6 - speed);
            let to_speeds = speeds.filter(|change| change.abs() > NOISE).map(|change| change / accel);
            let events = to_places.chain(to_speeds).chain(phase.map(|phase| phases[phase] - time));
            let wait = events.filter(|wait| *wait > 0.0).fold(f64::INFINITY, f64::min);
            (front, speed, time) =
                (front + speed * wait + accel * wait * wait / 2.0, speed + accel * wait, time + wait);
        }
    }

    /// The distance from which that train comes to rest at the mark, given one that is enough.
    fn needs(&self, speed: f64, enough: f64) -> f64 {
        let halve = |[short, long]: [f64; 2], _| match short.midpoint(long) {
            middle if self.rest(-middle, speed) <= 0.0 => [short, middle],
            middle => [middle, long],
        };
        (0..30).fold([0.0, enough], halve)[1]
    }
}

fn written(steps: Steps) -> String {
    Vec::from_iter(steps.iter().map(|(from, rate)| format!("{{from: {from} km/h, rate: {rate}}}"))).join(", ")
}

/// For 120, 80, 40 and 10 km/h: the median and the worst percentage that is given away. `PROFILES` asks for more.
fn excess(train: Train) -> [[f64; 2]; 4] {
    let mut all: [Vec<f64>; 4] = Default::default();
    for seed in 0..std::env::var("PROFILES").map_or(25, |count| count.parse().unwrap()) {
        let mut random = Rng::with_seed(seed);
        let length = f64::from(random.u32(40..=400));
        let mut slope = || (f64::from(random.u32(50..=600)), f64::from(random.i32(-120..=120)) / 10.0);
        let profile = Vec::from_iter([(5000.0, 0.0)].into_iter().chain((0..10).map(|_| slope())));
        let mut end = -profile.iter().map(|slope| slope.0).sum::<f64>();
        let slopes = Vec::from_iter(profile.iter().map(|&(length, permille)| {
            end += length;
            (end - length, end, permille)
        }));
        let keys = format!(
            "length: {length}, max_speed: 120 km/h, accel: [{}], brake: [{}], traction_cutoff: {}, brake_delay: {}",
            written(train.accel),
            written(train.brake),
            train.cutoff,
            train.delay
        );
        let (curves, run) =
            (curves(&line(&keys, "cycle: 0.5", &profile), "stop"), Run { train, length, slopes: &slopes });
        for kmh in (0..=120).step_by(5) {
            let (proved, speed) = (least(&curves, kmh), kmh as f64 / 3.6);
            assert!(run.rest(-proved, speed) <= 1e-6, "seed {seed}: {proved} m is too short at {kmh} km/h");
            if let Some(index) = [120, 80, 40, 10].iter().position(|&it| it == kmh) {
                all[index].push((proved / run.needs(speed, proved) - 1.0) * 100.0);
            }
        }
    }
    let figures = all.map(|mut values| {
        values.sort_by(f64::total_cmp);
        [values[values.len() / 2], values[values.len() - 1]]
    });
    println!("{:?} {} s {} s: {figures:.3?}", train.brake, train.cutoff, train.delay);
    figures
}

#[test]
fn with_one_rate_or_steps_it_is_never_short_and_within_one_percent() {
    for train in [ONE_RATE, STEPPED, WEAK_WHEN_SLOW] {
        assert!(excess(train)[0][1] < 1.0);
    }
}

#[test]
fn a_long_delay_is_never_short_either() {
    for train in [LONG_DELAY, LONG_TRACTION] {
        assert!(excess(train)[0][1] < 3.0);
    }
}
