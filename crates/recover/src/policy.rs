//! The policies that need no training.

use crate::{Advice, View};

/// Advises each train on its arrival.
pub trait Policy: Sync {
    /// The advice.
    fn advise(&self, view: &View) -> Advice;
}

/// Every train aims at the timetabled time, wherever it is.
#[derive(Clone, Copy, Debug)]
pub struct Unregulated;

/// Every train aims at its next time in an even timetable, as far as the limits allow.
#[derive(Clone, Copy, Debug)]
pub struct Timetable;

/// The dwell goes from the longest, close behind a train, to the shortest, close ahead of one.
#[derive(Clone, Copy, Debug)]
pub struct DwellBalancing;

/// Minimises the squared difference of the headways ahead and behind, plus this weight α times that
/// of the time from its timetabled value.
#[derive(Clone, Copy, Debug)]
pub struct Quadratic(pub f64);

impl Policy for Unregulated {
    fn advise(&self, view: &View) -> Advice {
        view.advice(view.times[1])
    }
}

impl Policy for Timetable {
    fn advise(&self, view: &View) -> Advice {
        view.advice(view.times[1] - view.lateness)
    }
}

impl Policy for DwellBalancing {
    fn advise(&self, view: &View) -> Advice {
        let (usual, lead) =
            (view.advice(view.times[1]), (view.ahead[0] - view.behind[0]) / (view.ahead[0] + view.behind[0]));
        Advice { dwell: usual.dwell + (view.dwell[usize::from(lead < 0.0)] - usual.dwell) * lead.abs(), ..usual }
    }
}

impl Policy for Quadratic {
    fn advise(&self, view: &View) -> Advice {
        let (legs_ahead, headway_behind) = (view.ahead[0] / view.length, view.behind[0] / view.speed_behind);
        view.advice((legs_ahead * headway_behind + self.0 * view.times[1]) / (legs_ahead * legs_ahead + self.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Line;

    #[test]
    fn the_quadratic_advice_is_the_minimum_that_a_search_finds() {
        let line =
            Line::of(&trackproof_layout::read(include_bytes!("../../../tracks/loop30.yaml")).unwrap().layout).unwrap();
        let (mut random, mut inside) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let [behind, ahead, speed, alpha] = [2e3, 2e3, 5.0, 4.0].map(|range| range * random.f64());
            let (behind, ahead, speed, alpha) =
                (behind + 300.0, ahead + 300.0, speed + 5.0, (alpha - 1.0).max(0.0).powi(2));
            let view = View::of(&line, &[0.0, behind, behind + ahead], &[speed, 1.0, 1.0], 1, 0, 0.0);
            let cost = |time: f64| (ahead / (600.0 / time) - behind / speed).powi(2) + alpha * (time - 72.0).powi(2);
            let times =
                (0..=20_000).map(|step| view.times[0] + (view.times[2] - view.times[0]) * f64::from(step) / 2e4);
            let (best, advice) =
                (times.min_by(|a, b| cost(*a).total_cmp(&cost(*b))).unwrap(), Quadratic(alpha).advise(&view));
            assert!((advice.dwell + advice.running + line.mean_noise() - best).abs() < 0.005);
            inside += u32::from(view.times[0] + 1.0 < best && best < view.times[2] - 1.0);
        }
        assert!(inside > 100);
    }
}
