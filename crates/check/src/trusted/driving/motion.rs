//! The bounds on a train's acceleration.

use trackproof_exact::Rational;
use trackproof_layout::{SpeedStep, Stock};
use trackproof_model::{Ground, Stretch, Surge};

/// The ground for a train whose front is at a place, from consecutive stretches that are measured on its odometer.
pub(crate) fn ground_from(
    stock: &Stock,
    front: &Rational,
    track: impl IntoIterator<Item = Stretch>,
    doubt: &Rational,
) -> Ground {
    let from_front = |it: Stretch| Stretch { begin: it.begin - front, end: it.end - front, pull: it.pull };
    Ground::along(stock, track.into_iter().map(from_front), doubt)
}

/// Whether a train with so much of its permit left is sure to stay within a limit.
pub(crate) fn arrives_within(
    stock: &Stock,
    [speed, permit]: [&Rational; 2],
    limit: &Rational,
    ground: &Ground,
) -> bool {
    // Its brake may have begun to build up already.
    let mut rest = stock.clone();
    rest.traction_cutoff = &stock.brake_delay - stock.build_up().min(permit.clone());
    Surge::new(&rest, permit, speed, ground).top <= *limit
}

/// A wait, as one train spends it.
pub(crate) struct Glide<'a> {
    pub stock: &'a Stock,
    /// What is left of its permit at the end; below 0 if its brake acts by then.
    pub permit_left: Rational,
    pub accel: &'a Rational,
}

impl Glide<'_> {
    /// The bound on level track. That of the last moment is the lowest, and holds for all of the wait.
    fn bound(&self, step: &SpeedStep) -> Rational {
        match &self.permit_left {
            left if left.is_negative() => -&step.brake,
            left if *left < self.stock.build_up() => Rational::ZERO,
            _ => step.accel.clone(),
        }
    }

    /// Whether it may run a distance so, from the root of `speed_squared`, in each step on each slope.
    pub(crate) fn is_allowed(&self, speed_squared: &Rational, distance: &Rational, ground: &Ground) -> bool {
        let mut slopes = ground.changes().iter().take_while(|(from, _)| from < distance);
        slopes.all(|(from, pull)| {
            let to = ground.at(from).1.map_or(distance, |next| next.min(distance));
            let [first, last] = [from, to].map(|place| speed_squared + self.accel * place * 2);
            let (low, high) = ((&first).min(&last), (&first).max(&last));
            let is_met = |step: &&SpeedStep| {
                step.from.pow(2) < *high && step.to.as_ref().is_none_or(|to| to.pow(2) > *low || to.pow(2) == *high)
            };
            self.stock.steps.iter().filter(is_met).all(|step| *self.accel <= self.bound(step) + pull)
        })
    }
}
