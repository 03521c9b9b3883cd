//! The `stock` section: the types of train.

use trackproof_exact::Rational;

use super::etcs::{self, Etcs, Given};
use super::keys::{Fields, Form, Items, Need, list, mapping};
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
    /// Its brakes as ETCS has them, if the file gives those. A verdict rests only on the fields above.
    pub etcs: Option<Box<Etcs>>,
    /// The keys whose values are assumed and not known.
    pub assumed: Vec<&'static str>,
    /// Whether the file gives `brake_delay`, and `traction_cutoff`.
    states_delays: [bool; 2],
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

    /// Whether `brake_delay` is the longer one that ETCS gives for a target above 0.
    pub fn has_delay_for_target(&self) -> bool {
        let is_longer = |etcs: &Etcs| self.brake_delay > etcs.t_be && self.brake_delay == &etcs.t_be * &etcs.kto;
        !self.states_delays[0] && self.etcs.as_deref().is_some_and(is_longer)
    }

    /// ETCS gives a brake longer to build up for a target above 0 than for a stop. A proof has one delay for a train,
    /// so where it must slow to such a target, a delay that is left to ETCS is the longer one.
    pub(super) fn allow_for_target(&mut self, speed: &Rational) {
        let [states_delay, states_cutoff] = self.states_delays;
        let Some(etcs) = self.etcs.as_ref().filter(|_| !states_delay && *speed < self.max_speed) else { return };
        self.brake_delay = (&etcs.t_be * &etcs.kto).max(self.brake_delay.clone());
        if !states_cutoff {
            self.traction_cutoff = self.brake_delay.clone();
        }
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
    let has_etcs = fields.has("etcs");
    let need = |is_given: bool| if is_given { Need::Optional } else { Need::Required };
    let about = "The least that it slows on the level, once the brake acts; or steps. Needed without `etcs`.";
    let brake = fields.depending(need(has_etcs), "brake", steps::rates(), about);
    let etcs = fields.optional("etcs", etcs::section(), "Its brakes as ETCS has them, by percentage or by steps.");
    let has_delay = etcs.as_ref().map_or(has_etcs, Given::has_delay);
    let about = "The longest time from a command until the brake acts. Needed unless `etcs` gives it.";
    let brake_delay = fields.depending(need(has_delay), "brake_delay", non_negative(Time), about);
    let about = "The longest time from a command until only gravity drives it. By default `brake_delay`.";
    let traction_cutoff = fields.optional("traction_cutoff", non_negative(Time), about);
    let about = "Its rotating mass as a percentage of its mass, which lessens the help of a climb.";
    let rotating_mass = fields.optional("rotating_mass", percentage(), about);
    let assumed = provenance::assumed(fields);

    let (length, max_speed) = (length.unwrap_or_default(), max_speed.unwrap_or_default());
    let (states_delays, etcs_at) = ([brake_delay.is_some(), traction_cutoff.is_some()], fields.place_of("etcs"));
    let mut refuse = |fault| fields.report.error(etcs_at.unwrap_or(fields.at), fault);
    let of_etcs = etcs.as_ref().and_then(|given| given.rotating_mass.clone());
    if rotating_mass.as_ref().zip(of_etcs.as_ref()).is_some_and(|(own, other)| own != other) {
        refuse(Fault::new("the train has one `rotating_mass`, and its `etcs` another", "keep only the one you mean"));
    }
    let delays = [brake_delay.as_ref(), traction_cutoff.as_ref()];
    let etcs = etcs.and_then(|given| given.of_train([&length, &max_speed], delays).map_err(refuse).ok());
    let brake = brake.or_else(|| Some(etcs.as_ref()?.safe.clone()));
    let brake_delay = brake_delay.or_else(|| etcs.as_ref().map(|etcs| (&etcs.t_be).max(&etcs.t_cutoff).clone()))?;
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
        length,
        max_speed,
        accel: steps.iter().map(|step| &step.accel).max()?.clone(),
        brake: steps.iter().map(|step| &step.brake).min()?.clone(),
        steps,
        brake_delay,
        traction_cutoff,
        rotating_mass: rotating_mass.or(of_etcs),
        etcs: etcs.map(Box::new),
        assumed,
        states_delays,
    })
}
