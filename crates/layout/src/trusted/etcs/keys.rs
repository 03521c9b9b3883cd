//! Reads `etcs`, and works out a train's brakes from it.

use trackproof_exact::Rational;

use super::Etcs;
use super::conversion::{self, MAX_KMH, MAX_SERVICE_PERCENTAGE, PERCENTAGES, Position};
use crate::diagnostics::{Fault, quoted};
use crate::shape::Shape;
use crate::trusted::keys::{Fields, Form, Need, checked, list_or, mapping};
use crate::trusted::steps::{self, MAX_STEPS, Rates};
use crate::trusted::values::Dimension::{Acceleration, Speed, Time};
use crate::trusted::values::{Scalar, flag, non_negative, number, one_of, percentage, positive, scalar};

const POSITIONS: [(&str, Position); 3] =
    [("passenger_p", Position::PassengerP), ("freight_p", Position::FreightP), ("freight_g", Position::FreightG)];

/// What `etcs` says, before the train's other keys are taken in.
pub(in crate::trusted) struct Given {
    safe: Rates,
    service: Rates,
    build_up: BuildUp,
    service_interface: bool,
    cutoff_interface: bool,
    pub rotating_mass: Option<Rational>,
}

enum BuildUp {
    ByLength { position: Position, kt: Rational },
    Stated { t_be: Option<Rational>, t_bs1: Option<Rational>, t_bs2: Option<Rational> },
}

impl Given {
    /// Whether it gives `T_be`.
    pub(in crate::trusted) fn has_delay(&self) -> bool {
        !matches!(self.build_up, BuildUp::Stated { t_be: None, .. })
    }

    /// The brakes of a train with these values.
    pub(in crate::trusted) fn of_train(
        self,
        [length, max_speed]: [&Rational; 2],
        [brake_delay, traction_cutoff]: [Option<&Rational>; 2],
    ) -> Result<Etcs, Fault> {
        let beyond = |limit: String| {
            let message = format!("ETCS converts a brake percentage only up to {limit}");
            Err(Fault::new(message, "give this train's brake by steps: `emergency`, `kdry`, `kwet` and `t_be`"))
        };
        let (t_be, kto, t_bs1, t_bs2) = match self.build_up {
            BuildUp::ByLength { .. } if *max_speed > Rational::new(MAX_KMH * 10, 36) => {
                return beyond(format!("a `max_speed` of {MAX_KMH} km/h"));
            }
            BuildUp::ByLength { position, .. } if *length > position.max_length().into() => {
                return beyond(format!("a `length` of {} m in this `position`", position.max_length()));
            }
            BuildUp::ByLength { position, kt } => {
                let [emergency, service] = position.build_up(length);
                (emergency * kt, position.kto(), service.clone(), service)
            }
            BuildUp::Stated { t_be, t_bs1, t_bs2 } => {
                let t_be = t_be.or(brake_delay.cloned()).unwrap_or_default();
                let t_bs1 = t_bs1.unwrap_or_else(|| t_be.clone());
                (t_be, Rational::ONE, t_bs1.clone(), t_bs2.unwrap_or(t_bs1))
            }
        };
        if self.safe.len() > MAX_STEPS {
            let message = format!("the brake and its factors make more than the limit of {MAX_STEPS} steps");
            return Err(Fault::new(message, "let their steps begin at the same speeds"));
        }
        let Self { safe, service, service_interface, cutoff_interface, .. } = self;
        let t_cutoff = traction_cutoff.or(brake_delay).unwrap_or(&t_be).clone();
        Ok(Etcs { safe, service, t_be, kto, t_bs1, t_bs2, t_cutoff, service_interface, cutoff_interface })
    }
}

pub(in crate::trusted) fn section() -> impl Form<Value = Given> {
    mapping("`etcs`", given)
}

fn given(fields: &mut Fields) -> Option<Given> {
    let (is_lambda, is_gamma) = (fields.has("percentage"), fields.has("emergency"));
    if is_lambda == is_gamma && !fields.is_survey() {
        let keys = if is_gamma { "both `percentage` and `emergency`" } else { "neither `percentage` nor `emergency`" };
        let message = format!("`etcs` has {keys}");
        let remedy = "give `percentage` and `position`, or else the steps `emergency` with `kdry` and `kwet`";
        fields.report.error(fields.at, Fault::new(message, remedy));
        fields.give_up();
        return None;
    }
    let (lambda, gamma) = (by_percentage(fields, is_lambda), by_steps(fields, is_gamma));
    let cap = fields.optional("reduced_adhesion", positive(Acceleration), "A_NVMAXREDADH: a cap on the safe rate.");
    let rotating_mass = fields.optional("rotating_mass", percentage(), "M_rotating_nom, as the train's own key.");
    let service_interface = fields.optional("service_interface", flag(), "Whether ETCS commands the service brake.");
    let cutoff_interface =
        fields.optional("cutoff_interface", flag(), "Whether ETCS cuts the traction at the warning.");

    let (safe, service, build_up) = lambda.or(gamma)?;
    Some(Given {
        safe: combined([&safe], |[rate]| cap.as_ref().map_or(rate, |cap| cap.min(rate)).clone()),
        service,
        build_up,
        service_interface: service_interface.unwrap_or(false),
        cutoff_interface: cutoff_interface.unwrap_or(false),
        rotating_mass,
    })
}

fn by_percentage(fields: &mut Fields, is_taken: bool) -> Option<(Rates, Rates, BuildUp)> {
    let need = if is_taken { Need::Required } else { Need::NotTaken };
    let lambda = fields.depending(need, "percentage", brake_percentage(), "The brake percentage of a lambda train.");
    let position = fields.depending(need, "position", one_of(&POSITIONS), "Its brake position.");
    let kv = fields.optional_if(is_taken, "kv", by_speed(254), "Kv_int, by default 0.7; or steps.");
    let kr = fields.optional_if(is_taken, "kr", factor(1, 155), "Kr_int for its length, by default 0.9.");
    let kt = fields.optional_if(is_taken, "kt", factor(1, 155), "Kt_int, by default 1.1.");

    let kv = kv.unwrap_or_else(|| vec![(Rational::ZERO, Rational::new(7, 10))]);
    let (kr, kt) = (kr.unwrap_or(Rational::new(9, 10)), kt.unwrap_or(Rational::new(11, 10)));
    let safe = combined([&conversion::rates(lambda?), &kv], |[rate, kv]| rate * kv * &kr);
    let service = conversion::rates(lambda?.min(MAX_SERVICE_PERCENTAGE));
    Some((safe, service, BuildUp::ByLength { position: position?, kt }))
}

fn by_steps(fields: &mut Fields, is_taken: bool) -> Option<(Rates, Rates, BuildUp)> {
    let need = if is_taken { Need::Required } else { Need::NotTaken };
    let emergency =
        fields.depending(need, "emergency", steps::rates(), "A_brake_emergency of a gamma train; or steps.");
    let kdry = fields.depending(need, "kdry", by_speed(100), "Kdry_rst at the confidence level in force; or steps.");
    let kwet = fields.depending(need, "kwet", by_speed(100), "Kwet_rst; or steps.");
    let about = "M_NVAVADH: how much of the loss on wet rail is given back. By default 0.";
    let adhesion = fields.optional_if(is_taken, "m_nvavadh", factor(0, 100), about).unwrap_or_default();
    let service = fields.optional_if(is_taken, "service", steps::rates(), "A_brake_service, by default `emergency`.");
    let mut time = |key, about| fields.optional_if(is_taken, key, non_negative(Time), about);
    let build_up = BuildUp::Stated {
        t_be: time("t_be", "The build-up of the emergency brake, by default `brake_delay`."),
        t_bs1: time("t_bs", "The build-up of the service brake, by default `t_be`."),
        t_bs2: time("t_bs2", "The same ahead of the emergency brake's intervention, if it differs."),
    };
    fields.optional_if(is_taken, "guidance", mapping("`guidance`", guidance), "Kept for the record; no curve uses it.");

    let emergency = emergency?;
    let safe = combined([&emergency, &kdry?, &kwet?], |[rate, dry, wet]| {
        rate * dry * (wet + &adhesion * (Rational::ONE - wet))
    });
    Some((safe, service.unwrap_or(emergency), build_up))
}

fn guidance(fields: &mut Fields) -> Option<()> {
    fields.optional("normal_service", steps::rates_from(non_negative), "A_brake_normal_service; or steps.");
    fields.optional("kn_plus", steps::rates_from(non_negative), "Kn+, its correction uphill; or steps.");
    fields.optional("kn_minus", steps::rates_from(non_negative), "Kn-, its correction downhill; or steps.");
    Some(())
}

/// A value made of those of several lists, in the steps of them all.
fn combined<const N: usize>(lists: [&Rates; N], make: impl Fn([&Rational; N]) -> Rational) -> Rates {
    let mut speeds = Vec::from_iter(lists.iter().flat_map(|list| list.iter().map(|(from, _)| from)));
    speeds.sort_unstable();
    let above = |from: &Rational| lists.map(|list| &list[list.partition_point(|step| step.0 <= *from) - 1].1);
    let mut rates = Vec::from_iter(speeds.into_iter().map(|from| (from.clone(), make(above(from)))));
    rates.dedup_by(|next, last| next.1 == last.1);
    rates
}

fn brake_percentage() -> impl Scalar<Value = i64> {
    let parse = |text: &str| {
        let (value, unit) = number::signed(text.trim())?;
        value.to_i64().filter(|whole| PERCENTAGES.contains(whole) && ["", "%"].contains(&unit.trim())).ok_or_else(
            || {
                let (least, most) = PERCENTAGES.into_inner();
                let message = format!("{} is not a whole brake percentage from {least} to {most}", quoted(text));
                Fault::new(
                    message,
                    "write it as in `100`, rounded down; ETCS takes other trains by steps, in `emergency`",
                )
            },
        )
    };
    scalar(|| Shape::Either(vec![Shape::Count, Shape::Notation { example: "100 %" }]), parse)
}

/// A plain number. Its bounds, in hundredths, are those of the ETCS variable.
fn factor(least: i64, most: i64) -> impl Scalar<Value = Rational> {
    let parse = move |text: &str| {
        let [least, most] = [least, most].map(|bound| Rational::new(bound, 100));
        match number::signed(text.trim())? {
            (value, "") if least <= value && value <= most => Ok(value),
            _ => {
                let message = format!("{} is not a factor from {least} to {most}", quoted(text));
                Err(Fault::new(message, "write a plain number in that range, as in `0.9`"))
            }
        }
    };
    scalar(|| Shape::Number, parse)
}

/// One factor, or a list of steps.
fn by_speed(most: i64) -> impl Form<Value = Rates> {
    let step = mapping("a step", move |fields| {
        let from = fields.required("from", non_negative(Speed), "The speed above which it holds.");
        let factor = fields.required("factor", factor(1, most), "The factor, up to the next step.");
        Some((from?, factor?))
    });
    list_or(steps::in_steps(step), checked(factor(1, most), |factor, _, _| Some(vec![(Rational::ZERO, factor)])))
}
