//! The `control` section.

use trackproof_exact::Rational;

use super::guard::{Guard, guard};
use super::keys::{Fields, Form, Need, mapping};
use super::odometry::{Odometry, odometry};
use super::stock::Stock;
use super::values::Dimension::{Acceleration, Length, Speed, Time};
use super::values::{non_negative, positive};
use crate::provenance;

/// The control system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Control {
    /// The longest time between two decisions; above 0.
    pub cycle: Rational,
    /// The least distance to the tail ahead; 0 if a signalled layout leaves it out.
    pub buffer: Rational,
    /// The greatest error of a reported position. If it grows, that is the error after the longest run.
    pub position_error: Rational,
    /// That error by the distance run.
    pub odometry: Odometry,
    /// The furthest that a train runs from a balise or an entry until the next; 0 if no error grows.
    pub longest_run: Rational,
    /// The greatest error of a measured speed.
    pub speed_error: Rational,
    /// What the on-board unit is configured with.
    pub assumes: Assumes,
    /// When a train may leave its brake off: the file's guard, or the default one.
    pub guard: Guard,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

impl Control {
    /// The longest time from a passed guard until the brake acts.
    pub fn reaction(&self, stock: &Stock) -> Rational {
        &self.cycle + &stock.brake_delay
    }

    /// The on-board unit's `T`: the value in `assumes`, or else the true one.
    pub fn assumed_reaction(&self, stock: &Stock) -> Rational {
        self.assumes.reaction.clone().unwrap_or_else(|| self.reaction(stock))
    }

    /// What the on-board unit takes off a measured distance.
    pub fn assumed_odometry(&self) -> &Odometry {
        self.assumes.odometry.as_ref().unwrap_or(&self.odometry)
    }

    /// What it adds to a measured speed.
    pub fn assumed_speed_error(&self) -> &Rational {
        self.assumes.speed_error.as_ref().unwrap_or(&self.speed_error)
    }

    /// Whether the true error of a position grows, or the assumed one.
    pub fn has_growing_error(&self) -> bool {
        self.odometry.grows() || self.assumed_odometry().grows()
    }

    /// Whether the on-board unit takes off no less than the true error, after every run.
    pub fn covers_position_error(&self) -> bool {
        let covers = |run| self.assumed_odometry().after(run) >= self.odometry.after(run);
        [&Rational::ZERO, &self.longest_run].into_iter().all(covers)
    }

    /// Whether a type of train has the default test, which follows its steps and the gradient's profile. With a guard
    /// of its own, a fixed `A` or `B`, or an assumed value below the true one, it tests one worst case for each stretch.
    pub fn follows_profile(&self, stock: &Stock) -> bool {
        self.guard.line.is_none()
            && self.assumes.accel.is_none()
            && self.assumes.brake.is_none()
            && self.assumed_reaction(stock) >= self.reaction(stock)
            && *self.assumed_speed_error() >= self.speed_error
            && self.covers_position_error()
    }

    pub(super) fn set_longest_run(&mut self, run: Rational) {
        self.position_error = self.odometry.after(&run);
        self.assumes.position_error = self.assumes.odometry.as_ref().map(|assumed| assumed.after(&run));
        self.longest_run = run;
    }

    /// The on-board unit's `A`: the value in `assumes`, or else the true one where a slope pulls by `pull`.
    pub fn assumed_accel(&self, stock: &Stock, pull: &Rational) -> Rational {
        self.assumes.accel.clone().unwrap_or_else(|| &stock.accel + pull)
    }

    /// The on-board unit's `B`: the value in `assumes`, or else the true one where a slope pulls by `pull`.
    pub fn assumed_brake(&self, stock: &Stock, pull: &Rational) -> Rational {
        self.assumes.brake.clone().unwrap_or_else(|| &stock.brake - pull)
    }
}

/// Values that the on-board unit uses in place of the true ones.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Assumes {
    /// `A`.
    pub accel: Option<Rational>,
    /// `B`; above 0.
    pub brake: Option<Rational>,
    /// `T`.
    pub reaction: Option<Rational>,
    /// Taken off each measured distance. If it grows, that is its value after the longest run.
    pub position_error: Option<Rational>,
    /// That value by the distance run.
    pub odometry: Option<Odometry>,
    /// Added to each measured speed.
    pub speed_error: Option<Rational>,
}

pub(super) fn section(is_signalled: bool) -> impl Form<Value = Control> {
    mapping("`control`", move |fields| control(fields, is_signalled))
}

fn control(fields: &mut Fields, is_signalled: bool) -> Option<Control> {
    let need = if is_signalled { Need::Optional } else { Need::Required };
    Some(Control {
        cycle: fields.required("cycle", positive(Time), "The longest time between two decisions.").unwrap_or_default(),
        buffer: fields
            .depending(need, "buffer", non_negative(Length), "The least distance to the tail ahead, in moving block.")
            .unwrap_or_default(),
        odometry: fields
            .optional("position_error", odometry(), "The most that a reported position is off, as in `5 m + 5 %`.")
            .unwrap_or_default(),
        position_error: Rational::ZERO,
        longest_run: Rational::ZERO,
        speed_error: fields
            .optional("speed_error", non_negative(Speed), "The most that a measured speed is off.")
            .unwrap_or_default(),
        assumes: fields
            .optional("assumes", mapping("`assumes`", assumes), "The on-board unit's values, if not the true ones.")
            .unwrap_or_default(),
        guard: fields
            .optional("guard", guard(), "When a train may leave its brake off, in terms of v, gap, buffer, A, B and T.")
            .unwrap_or_default(),
        assumed: provenance::assumed(fields),
    })
}

fn assumes(fields: &mut Fields) -> Option<Assumes> {
    Some(Assumes {
        accel: fields.optional("accel", non_negative(Acceleration), "The guard's A."),
        brake: fields.optional("brake", positive(Acceleration), "The guard's B."),
        reaction: fields.optional("reaction", non_negative(Time), "The guard's T."),
        odometry: fields.optional("position_error", odometry(), "Taken off each measured distance."),
        position_error: None,
        speed_error: fields.optional("speed_error", non_negative(Speed), "Added to each measured speed."),
    })
}
