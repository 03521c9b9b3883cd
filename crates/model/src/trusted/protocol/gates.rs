//! What each of the flat tests must ensure, for every step and every band of slopes.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Gate, Term};

use super::clause;
use super::outlook::{can_run, error_after};
use crate::trusted::vocabulary::*;

/// A train at `speed` that accelerates by `accel` for `time`.
pub(super) struct Steady {
    pub speed: Term,
    pub time: Term,
    pub accel: Term,
}

impl Steady {
    /// Its speed at the end.
    pub(super) fn peak(&self) -> Term {
        &self.speed + &self.accel * &self.time
    }

    /// How far it runs.
    pub(super) fn travel(&self) -> Term {
        &self.speed * &self.time + &self.accel * self.time.pow(2) * Rational::new(1, 2)
    }

    /// `2·brake` times the distance to spare, if it then brakes to `limit` within `gap`.
    pub(super) fn slack(&self, brake: Term, gap: Term, limit: Option<Term>) -> Term {
        let to_stop = Term::from(2) * brake * (gap - self.travel()) - self.peak().pow(2);
        limit.map_or(to_stop.clone(), |limit| to_stop + limit.pow(2))
    }
}

/// The worst that a reading of the speed allows, over one reaction time.
fn worst_surge() -> Steady {
    Steady { speed: v_read() + speed_error(), time: reaction(step_stock(gear())), accel: worst_accel(gear()) + pull() }
}

fn gate(name: &str, meaning: &'static str, own_parameters: &[Term], ensures: Formula) -> Gate {
    let possible = least(b()).at_most(pull()) & pull().at_most(most(b())) & worst_surge().speed.at_least(0);
    let runs = own_parameters.iter().filter(|name| [unaided(), other_unaided()].contains(name));
    let possible = runs.fold(possible, |possible, run| possible & can_run(run));
    let parameters = [&[gear(), b(), pull(), v_read()], own_parameters].concat();
    Gate { ensures: clause(name, meaning, possible.implies(ensures)), parameters }
}

pub(super) fn gates() -> Vec<Gate> {
    let can_slow = |gap, limit| worst_surge().slack(worst_brake(gear()) - pull(), gap, limit).at_least(0);
    let stays_under = |limit| worst_surge().peak().at_most(limit);
    let (top, error) = (|| top_speed(step_stock(gear())), || error_after(&unaided()));
    let restrictive = || slowest().at_most(d()) & d().below(top());
    vec![
        gate(
            "behind_train",
            "The guard lets a train go only if it can stop the buffer short of the tail ahead.",
            &[x_read(), unaided(), other_unaided()],
            can_slow(x_read() - error() - error_after(&other_unaided()) - buffer(), None),
        ),
        gate(
            "before_mark",
            "The guard lets a train go only if it can stop at a signal, stop mark or buffer stop.",
            &[x_read(), unaided()],
            can_slow(x_read() - error(), None),
        ),
        gate("under_top_speed", "The speed test keeps a train under its top speed.", &[], stays_under(top())),
        gate(
            "under_limit",
            "The speed test keeps a train under a limit until its tail has truly left it.",
            &[x_read(), unaided(), d()],
            (restrictive() & (x_read() + error()).above(0)).implies(stays_under(d())),
        ),
        gate(
            "before_limit",
            "The speed test lets a train go only if it can slow to a limit ahead in time.",
            &[x_read(), unaided(), d()],
            restrictive().implies(stays_under(d()) | can_slow(x_read() - error(), Some(d()))),
        ),
    ]
}
