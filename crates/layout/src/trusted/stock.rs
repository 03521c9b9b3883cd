//! The `stock` section: the types of train.

use trackproof_exact::Rational;

use super::keys::{Fields, Form, Items, list, mapping};
use super::steps::{self, SpeedStep};
use super::values::Dimension::{Length, Speed, Time};
use super::values::{id, non_negative, percentage, positive};
use crate::diagnostics::Fault;
use crate::provenance;

/// A type of train.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stock {
    /// Its name.
    pub id: String,
    /// Its line in the file, from 1.
    pub line: usize,
    /// Above 0.
    pub length: Rational,
    /// Above 0.
    pub max_speed: Rational,
    /// The greatest acceleration on level track, in any step; above 0.
    pub accel: Rational,
    /// The least deceleration on level track once the brake acts, in any step; above 0.
    pub brake: Rational,
    /// Both of those by speed, in rising order. There is at least one, and none begins at `max_speed` or above.
    pub steps: Vec<SpeedStep>,
    /// The longest time from a brake command until the brake acts.
    pub brake_delay: Rational,
    /// The longest time from a brake command until only gravity drives it; at most `brake_delay`.
    pub traction_cutoff: Rational,
    /// The equivalent of its rotating mass, as a share of its mass, if the file gives that.
    pub rotating_mass: Option<Rational>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
}

impl Stock {
    /// The index of the step that covers a speed. Where two steps meet, that is the lower.
    pub fn step_at(&self, speed: &Rational) -> usize {
        self.steps.partition_point(|step| step.from < *speed).saturating_sub(1)
    }

    /// The greatest acceleration and the least deceleration of a step and all below it.
    pub fn worst_up_to(&self, step: usize) -> (&Rational, &Rational) {
        let steps = || self.steps.iter().take(step + 1);
        let accel = steps().map(|step| &step.accel).max().unwrap_or(&self.accel);
        (accel, steps().map(|step| &step.brake).min().unwrap_or(&self.brake))
    }

    /// The longest time for which it may coast between the cut-off of its traction and its brake acting.
    pub fn build_up(&self) -> Rational {
        &self.brake_delay - &self.traction_cutoff
    }

    /// The most that a slope speeds it up, given g times the downhill gradient. That is below 0 on a climb, whose help
    /// a rotating mass lessens.
    pub fn pull(&self, downhill: &Rational) -> Rational {
        match &self.rotating_mass {
            Some(share) if downhill.is_negative() => downhill / (share + 1),
            _ => downhill.clone(),
        }
    }

    /// Whether it has one acceleration, one deceleration and one delay, and no rotating mass.
    pub fn is_plain(&self) -> bool {
        self.steps.len() == 1 && self.traction_cutoff == self.brake_delay && self.rotating_mass.is_none()
    }
}

pub(super) fn section() -> impl Form<Value = Items<Stock>> {
    list(mapping("a train", train)).identified("types of train", |train| &train.id)
}

fn train(fields: &mut Fields) -> Option<Stock> {
    let id = fields.required("id", id(), "Its name: any text without a dot.");
    let length = fields.required("length", positive(Length), "From front to tail.");
    let max_speed = fields.required("max_speed", positive(Speed), "The fastest that it may run.");
    let accel = fields.required("accel", steps::rates(), "The most that it accelerates on the level; or steps.");
    let about = "The least that it slows on the level, once the brake acts; or steps.";
    let brake = fields.required("brake", steps::rates(), about);
    let about = "The longest time from a command until the brake acts.";
    let brake_delay = fields.required("brake_delay", non_negative(Time), about);
    let about = "The longest time from a command until only gravity drives it. By default `brake_delay`.";
    let traction_cutoff = fields.optional("traction_cutoff", non_negative(Time), about);
    let about = "Its rotating mass as a percentage of its mass, which lessens the help of a climb.";
    let rotating_mass = fields.optional("rotating_mass", percentage(), about);
    let assumed = provenance::assumed(fields);

    let (max_speed, brake_delay) = (max_speed.unwrap_or_default(), brake_delay?);
    let traction_cutoff = traction_cutoff.unwrap_or_else(|| brake_delay.clone());
    if traction_cutoff > brake_delay {
        let message =
            "`traction_cutoff` is longer than `brake_delay`, but a train that still pulls does not brake fully";
        let at = fields.place_of("traction_cutoff").unwrap_or(fields.at);
        fields.report.error(at, Fault::new(message, "raise `brake_delay` to match"));
    }
    let steps = steps::merged(&accel?, &brake?, &max_speed);
    Some(Stock {
        id: id?,
        line: fields.at.line(),
        length: length.unwrap_or_default(),
        max_speed,
        accel: steps.iter().map(|step| &step.accel).max()?.clone(),
        brake: steps.iter().map(|step| &step.brake).min()?.clone(),
        steps,
        brake_delay,
        traction_cutoff,
        rotating_mass,
        assumed,
    })
}
