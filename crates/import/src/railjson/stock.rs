//! Rolling stock. A proof needs the most that a train can accelerate and the least that it brakes.

use super::etcs;
use crate::json::{Json, Object, UNKNOWN_KEY};
use crate::settings::Etcs;
use crate::{Error, Note, Train};

/// Rates are rounded to the safe side, in steps of one over this.
const STEPS: f64 = 1e4;
/// Less than this share of a step is an artefact of floats.
const NOISE: f64 = 1e-6;
const KEYS_NAMED: usize = 10;
const READ: [&str; 13] = [
    "name",
    "id",
    "length",
    "max_speed",
    "mass",
    "inertia_coefficient",
    "effort_curve",
    "effort_curves",
    "const_gamma",
    "gamma",
    "gamma_type",
    "etcs_brake_params",
    "supported_signaling_systems",
];
/// They can only hold a train back, or say nothing of how it moves.
const HARMLESS: [&str; 19] = [
    "version",
    "railjson_version",
    "locked",
    "metadata",
    "liveries",
    "features",
    "primary_category",
    "other_categories",
    "loading_gauge",
    "startup_time",
    "startup_acceleration",
    "comfort_acceleration",
    "rolling_resistance",
    "power_class",
    "base_power_class",
    "power_restrictions",
    "energy_sources",
    "electrical_power_startup_time",
    "raise_pantograph_time",
];

pub(crate) fn is_rolling_stock(file: &Object) -> bool {
    let has = |key: &&str| file.get(key).is_some();
    ["effort_curves", "const_gamma", "gamma", "inertia_coefficient"].iter().any(has)
        || ["length", "max_speed"].iter().all(has)
}

fn positive(file: &Object, key: &str) -> Result<Option<f64>, Error> {
    file.get(key).map(|value| value.positive()).transpose()
}

/// The greatest tractive effort in any mode, under any condition and at any speed.
fn greatest_effort(file: &Object) -> Result<Option<f64>, Error> {
    let mut curves: Vec<Json> = file.get("effort_curve").into_iter().collect();
    if let Some(all) = file.get("effort_curves") {
        for (_, mode) in all.object()?.need("modes")?.object()?.members() {
            let mode = mode.object()?;
            curves.push(mode.need("default_curve")?);
            for conditional in mode.list("curves")? {
                curves.push(conditional.object()?.need("curve")?);
            }
        }
    }
    let mut greatest: f64 = 0.0;
    for curve in curves {
        for effort in curve.object()?.need("max_efforts")?.list()? {
            greatest = greatest.max(effort.not_negative()?);
        }
    }
    Ok((greatest > 0.0).then_some(greatest))
}

/// The sets of ETCS brake parameters, whether on their own or under their signalling system.
fn etcs_brakes<'a>(file: &Object<'a>) -> Result<Vec<Object<'a>>, Error> {
    let mut sets: Vec<Json> = file.get("etcs_brake_params").into_iter().collect();
    for system in file.list("supported_signaling_systems")?.iter().filter(|system| system.is_object()) {
        sets.extend(system.object()?.get("brake_params"));
    }
    sets.iter().map(Json::object).collect()
}

/// Every deceleration that the file gives outside ETCS, each with what it is.
fn decelerations(file: &Object) -> Result<Vec<(f64, &'static str)>, Error> {
    let mut all: Vec<_> = positive(file, "const_gamma")?.map(|rate| (rate, "`const_gamma`")).into_iter().collect();
    if let Some(gamma) = file.get("gamma") {
        let (value, kind) = if gamma.is_object() {
            let gamma = gamma.object()?;
            (gamma.need("value")?, gamma.get("type"))
        } else {
            (gamma, file.get("gamma_type"))
        };
        // Either is a deceleration already: OSRD makes a force of it with the inertia, and not with the bare mass.
        let kinds = [("CONST", "`gamma`"), ("MAX", "the full brake (`gamma` of type MAX)")];
        all.push((value.positive()?, kind.map_or(Ok("`gamma`"), |kind| kind.one_of(&kinds))?));
    }
    Ok(all)
}

pub(crate) fn read_stock(file: &Object) -> Result<Train, Error> {
    let name = file.label(&["name"]).or_else(|| file.label(&["id"])).unwrap_or_else(|| "train".to_owned());
    let mut train =
        Train { length: positive(file, "length")?, max_speed: positive(file, "max_speed")?, ..Train::default() };
    let mut note = |text: String| train.notes.push(format!("{name:.80}: {text}"));
    let (inertia, etcs) = (positive(file, "inertia_coefficient")?.unwrap_or(1.0), etcs_brakes(file)?);

    if let (Some(effort), Some(mass)) = (greatest_effort(file)?, positive(file, "mass")?) {
        train.accel = Some((effort / (mass * inertia) * STEPS - NOISE).ceil() / STEPS);
        note(format!(
            "`accel` is the greatest effort, {effort:.0} N, over {mass} kg times an inertia coefficient of {inertia}, \
             with no rolling resistance and no limit for comfort"
        ));
    } else {
        note("`accel` is assumed, since only effort curves and a mass would bound it".to_owned());
    }

    if let Some(value) = file.get("inertia_coefficient").filter(|_| inertia > 2.0) {
        return Err(value.is_not("a coefficient of at most 2, such as 1.05"));
    }
    if inertia > 1.0 {
        train.rotating_mass = Some(((inertia - 1.0) * STEPS - NOISE).ceil() / STEPS);
    }

    let rates = decelerations(file)?;
    let sets = etcs.iter().map(|set| etcs::brakes(set, train.max_speed)).collect::<Result<Vec<_>, _>>()?;
    let least = |rates: Vec<f64>| rates.iter().map(|rate| (rate * STEPS + NOISE).floor() / STEPS).reduce(f64::min);
    let told: Vec<String> = rates.iter().map(|(rate, what)| format!("{what}, {rate:.3} m/s2")).collect();
    if let Some(first) = sets.first() {
        train.brake = least(sets.iter().map(|set| set.weakest).collect());
        train.brake_delay = sets.iter().map(|set| set.delay).reduce(f64::max);
        let do_agree = sets.iter().all(|set| set == first);
        note(match do_agree {
            true => "the brake is the ETCS emergency brake on wet rail, with both interfaces as in OSRD".to_owned(),
            false => {
                "its ETCS parameters differ; `etcs` has the first, and `brake` and its delays the worst".to_owned()
            }
        });
        told.iter().for_each(|rate| note(format!("{rate}, is not used beside the ETCS brake")));
        train.etcs = Some(Etcs {
            keys: first.keys.clone(),
            cutoff: sets.iter().map(|set| set.cutoff).fold(0.0, f64::max),
            stands_for: do_agree.then_some([train.brake, train.brake_delay]),
        });
    } else {
        train.brake = least(rates.iter().map(|(rate, _)| *rate).collect());
        match &told[..] {
            [] => {}
            [only] => note(format!("`brake` is {only}, taken as the least on level track")),
            _ => note(format!("`brake` is the least of {}", told.join("; "))),
        }
    }
    let of_file = [&READ[..], &HARMLESS].concat();
    let others = file.others(&of_file).chain(etcs.iter().flat_map(|set| set.others(&etcs::KEYS)));
    let places = Vec::from_iter(others.map(|(_, value)| value.place()));
    if !places.is_empty() {
        note(Note { is_fault: true, message: UNKNOWN_KEY.to_owned(), places }.told(KEYS_NAMED));
    }
    Ok(Train { name, ..train })
}
