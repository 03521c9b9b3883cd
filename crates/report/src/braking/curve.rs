//! The highest measured speed at which a train passes its tests, at each place on a route.

use trackproof_curves::{Profile, Test};
use trackproof_exact::Rational;
use trackproof_layout::Stock;
use trackproof_model::Network;

use super::route::Stretch;

/// Speeds are whole numbers of this part of a m/s, which is finer than a chart shows.
const PARTS: i64 = 20;

/// To the millimetre.
fn exact(metres: f64) -> Rational {
    Rational::new((metres.clamp(-1e15, 1e15) * 1e3).round() as i64, 1000)
}

/// The highest up to `top` that passes, if all below it do. It is most often the same as the last.
fn highest(top: i64, last: i64, passes: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high, mut guesses) = (0, top + 1, [last, last + 1].into_iter());
    while high - low > 1 {
        let speed = guesses.find(|&guess| low < guess && guess < high).unwrap_or(low.midpoint(high));
        *if passes(speed) { &mut low } else { &mut high } = speed;
    }
    low
}

/// For each measured front, with the next mark to be stopped at.
pub(super) fn permitted(network: &Network, stock: &Stock, route: &[Stretch], fronts: &[f64]) -> Vec<f64> {
    let lanes = Vec::from_iter(route.iter().filter(|stretch| stretch.is_first).map(|stretch| stretch.lane));
    let begin = route.iter().find(|stretch| stretch.is_first).map_or(0.0, |first| first.start);
    let (profile, control) = (Profile::along(network, &lanes, &exact(begin)), network.layout().control());
    let test = Test::new(control, stock);
    let (range, top) = (test.range(&profile.steepest()), (&stock.max_speed * PARTS).floor().to_i64().unwrap_or(0));
    let mut last = 0;
    let at = |&front: &f64| {
        let (outlook, speed) = (test.at(&profile, &exact(front), &range), |parts| Rational::new(parts, PARTS));
        let mark = route.iter().filter_map(|stretch| stretch.mark).find(|&mark| mark >= front);
        let (tail, far) = (front - (&stock.length + outlook.doubt()).to_f64(), front + range.to_f64());
        let relevant = route.iter().filter(|it| it.end > tail && it.start < mark.map_or(far, |mark| mark.min(far)));
        let limits = Vec::from_iter(relevant.filter_map(|it| Some((it.limit.clone()?, exact(it.start - front)))));
        let stops = |parts| mark.is_none_or(|mark| outlook.stops(&speed(parts), &exact(mark - front)));
        let passes = |parts| stops(parts) && outlook.keeps_to(&speed(parts), &limits);
        if control.guard.line.is_some() {
            // A user's guard need not be monotone, so the search begins at the highest of some speeds that passes.
            last = (0..=16).rev().map(|step| top * step / 16).find(|&parts| passes(parts)).unwrap_or(0);
        }
        last = highest(top, last, passes);
        speed(last).to_f64()
    };
    fronts.iter().map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::super::route::sheets;
    use super::*;

    fn speeds(control: &str, gradient: &str, fronts: &[f64]) -> Vec<f64> {
        let file = format!(
            "trackproof: 1\ncontrol: {{cycle: 1, buffer: 9{control}}}\nconnect: [[in, stop, on, slow, out]]\n\
             stock: [{{id: t, length: 10, max_speed: 15 m/s, accel: 1, brake: 1, brake_delay: 0}}]\n\
             segments: [{{id: in, type: entry}}, {{id: stop, type: station, length: 500, gradient: {gradient}}},\n \
             {{id: on, type: one_way, length: 400}}, {{id: slow, type: one_way, length: 99, speed_limit: 5 m/s}},\n \
             {{id: out, type: exit}}]"
        );
        let layout = trackproof_layout::read(file.as_bytes()).unwrap().layout;
        let network = Network::new(&layout);
        permitted(&network, &layout.stock()[0], &sheets(&network)[0], fronts)
    }

    /// With A, B and T all 1, 9 m/s needs 9.5 m to react and 50 m to stop, or 37.5 m to slow to 5 m/s.
    #[test]
    fn the_curves_meet_both_tests_with_nothing_to_spare() {
        for control in ["", ", assumes: {brake: 1}"] {
            assert_eq!(speeds(control, "0", &[100.0, 440.5, 500.0, 853.0, 950.0]), [14.0, 9.0, 0.0, 9.0, 4.0]);
        }
    }

    #[test]
    fn only_the_default_test_is_helped_by_a_climb() {
        assert_eq!(["", ", assumes: {brake: 1}"].map(|control| speeds(control, "5 %", &[440.5])[0]), [11.4, 9.0]);
    }
}
