//! The highest measured speed at which a train passes its guard and speed tests. For pictures only, so in floats.

use trackproof_exact::Rational;
use trackproof_layout::{Comparison, Condition, Expr, Layout, Stock, Symbol};
use trackproof_model::Onboard;

use super::route::Stretch;

/// The guard's symbols, at a mark.
struct Test {
    speed: f64,
    gap: f64,
    accel: f64,
    brake: f64,
    reaction: f64,
}

impl Test {
    fn value(&self, expr: &Expr) -> f64 {
        match expr {
            Expr::Number(number) => number.to_f64(),
            Expr::Symbol(Symbol::Speed) => self.speed,
            Expr::Symbol(Symbol::Gap) => self.gap,
            Expr::Symbol(Symbol::Buffer) => 0.0,
            Expr::Symbol(Symbol::Accel) => self.accel,
            Expr::Symbol(Symbol::Brake) => self.brake,
            Expr::Symbol(Symbol::Reaction) => self.reaction,
            Expr::Neg(a) => -self.value(a),
            Expr::Pow(a, exponent) => self.value(a).powi(*exponent as i32),
            Expr::Add(a, b) => self.value(a) + self.value(b),
            Expr::Sub(a, b) => self.value(a) - self.value(b),
            Expr::Mul(a, b) => self.value(a) * self.value(b),
            Expr::Div(a, b) => self.value(a) / self.value(b),
        }
    }

    fn passes(&self, condition: &Condition) -> bool {
        match condition {
            Condition::And(parts) => parts.iter().all(|part| self.passes(part)),
            Condition::Or(parts) => parts.iter().any(|part| self.passes(part)),
            Condition::Not(part) => !self.passes(part),
            Condition::Compare(left, comparison, right) => {
                let (left, right) = (self.value(left), self.value(right));
                match comparison {
                    Comparison::Less => left < right,
                    Comparison::AtMost => left <= right,
                    Comparison::Equal => left == right,
                    Comparison::Unequal => left != right,
                    Comparison::AtLeast => left >= right,
                    Comparison::Greater => left > right,
                }
            }
        }
    }

    /// The `v` at which `v + A·T` is the limit.
    fn under(&self, limit: f64) -> f64 {
        limit - self.accel * self.reaction
    }

    /// The speed test for a limit ahead, solved for `v`.
    fn before(&self, limit: f64) -> f64 {
        let Self { gap, accel, brake, reaction, .. } = *self;
        let lag = brake * reaction;
        let peak = (lag * lag + limit * limit + brake * (2.0 * gap + accel * reaction * reaction)).sqrt() - lag;
        self.under(if brake > 0.0 { peak.max(limit) } else { limit })
    }

    /// Steps down from `top` to the first speed that passes, as a user's guard need not be monotone.
    fn fastest(mut self, guard: &Condition, top: f64) -> f64 {
        let mut passes = |speed| {
            self.speed = speed;
            self.brake > 0.0 && self.passes(guard)
        };
        let step = top / 16.0;
        let passing = (0..=16).map(|down| top - f64::from(down) * step).find(|&speed| passes(speed)).unwrap_or(0.0);
        let halves = (1..12).map(|halvings| step / f64::from(1 << halvings));
        halves.fold(passing, |speed, half| if speed < top && passes(speed + half) { speed + half } else { speed })
    }
}

/// For a front measured at `front`, with the next mark to be stopped at.
pub(super) fn permitted(layout: &Layout, stock: &Stock, route: &[Stretch], front: f64) -> f64 {
    let (control, onboard) = (layout.control(), Onboard::new(layout));
    let (error, reaction) = (onboard.position_error.to_f64(), control.assumed_reaction(stock).to_f64());
    let (tail, max_speed) = (front - stock.length.to_f64() - error, stock.max_speed.to_f64());
    let reach = front + error + max_speed * reaction;
    let relevant = &route[route.partition_point(|stretch| stretch.end <= tail)..];
    let test = |place: f64, slopes_to: f64| {
        let down = relevant.iter().take_while(|each| each.start < slopes_to).map(|each| each.down).fold(0.0, f64::max);
        let assumed = |value: &Option<Rational>, truth| value.as_ref().map_or(truth, Rational::to_f64);
        let accel = assumed(&control.assumes.accel, stock.accel.to_f64() + down);
        let brake = assumed(&control.assumes.brake, stock.brake.to_f64() - down);
        Test { speed: 0.0, gap: place - front - error, accel, brake, reaction }
    };
    let here = test(front, reach);
    let limits = relevant.iter().filter_map(|Stretch { start, limit, .. }| {
        limit.map(|limit| {
            if *start <= front + error { here.under(limit) } else { test(*start, start.max(reach)).before(limit) }
        })
    });
    let top = limits.fold(here.under(max_speed), f64::min).max(0.0);
    let mark = relevant.iter().filter_map(|stretch| stretch.mark).find(|&mark| mark >= front);
    let speed = mark.map_or(top, |mark| test(mark, mark).fastest(&control.guard.condition, top));
    (speed - onboard.speed_error.to_f64()).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curves_meet_the_tests_with_nothing_to_spare() {
        let layout = trackproof_layout::read(include_bytes!("../../../../tracks/glasgow.yaml")).unwrap().layout;
        let stretch = |start, end, limit, mark| Stretch {
            lane: 0,
            start,
            end,
            down: 0.0,
            limit,
            mark,
            signal: None,
            is_shown: true,
        };
        let route = [
            stretch(0.0, 500.0, None, Some(500.0)),
            stretch(500.0, 900.0, None, None),
            stretch(900.0, 999.0, Some(5.0), None),
        ];
        // With A, B and T all 1, 9 m/s needs 9.5 m to react and 50 m to stop, or 37.5 m to slow to 5 m/s.
        for (front, expected) in [(100.0, 14.0), (440.5, 9.0), (500.0, 0.0), (853.0, 9.0), (950.0, 4.0)] {
            let speed = permitted(&layout, &layout.stock()[0], &route, front);
            assert!((speed - expected).abs() < 0.01, "{speed} at {front}");
        }
    }
}
