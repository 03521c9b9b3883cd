//! Rolling stock. A proof needs the most that a train can accelerate and the least that it brakes.

use crate::json::{Json, MEND, Object, UNKNOWN_KEY};
use crate::{Error, Note, Train};

/// Rates are rounded to the safe side, in steps of one over this.
const STEPS: f64 = 1e4;
/// Less than this share of a step is an artefact of floats.
const NOISE: f64 = 1e-6;
const KEYS_NAMED: usize = 10;
const DELAYS: [&str; 4] = ["t_be", "t_bs1", "t_bs2", "t_traction_cut_off"];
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
/// The last three are for the curve that guides a driver, and bound no brake.
const OF_ETCS: [&str; 7] =
    ["gamma_emergency", "gamma_service", "k_dry", "k_wet", "gamma_normal_service", "k_n_pos", "k_n_neg"];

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

/// The least value of an ETCS curve, at any speed.
fn least(etcs: &Object, key: &str) -> Result<f64, Error> {
    let list = etcs.need(key)?.object()?.need("values")?;
    let values = list.list()?.iter().map(Json::positive).collect::<Result<Vec<_>, _>>()?;
    values.into_iter().reduce(f64::min).ok_or_else(|| list.error("is empty", MEND))
}

/// Every deceleration that the file gives, each with what it is.
fn decelerations(file: &Object, etcs: &[Object]) -> Result<Vec<(f64, &'static str)>, Error> {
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
    for etcs in etcs {
        let adhesion = least(etcs, "k_dry")?.min(1.0) * least(etcs, "k_wet")?.min(1.0);
        all.push((least(etcs, "gamma_emergency")? * adhesion, "the weakest ETCS emergency brake on wet rail"));
        all.push((least(etcs, "gamma_service")?, "the weakest ETCS service brake"));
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

    let rates = decelerations(file, &etcs)?;
    train.brake = rates.iter().map(|(rate, _)| (rate * STEPS + NOISE).floor() / STEPS).reduce(f64::min);
    let told: Vec<String> = rates.iter().map(|(rate, what)| format!("{what}, {rate:.3} m/s2")).collect();
    match &told[..] {
        [] => {}
        [only] => note(format!("`brake` is {only}, taken as the least on level track")),
        _ => note(format!("`brake` is the least of {}", told.join("; "))),
    }

    let delays = etcs.iter().flat_map(|etcs| DELAYS.map(|key| etcs.need(key)?.not_negative()));
    train.brake_delay = delays.collect::<Result<Vec<_>, _>>()?.into_iter().reduce(f64::max);
    if train.brake_delay.is_some() {
        note("`brake_delay` is the longest ETCS time to cut traction or build up a brake".to_owned());
    }
    let (of_file, of_etcs) = ([&READ[..], &HARMLESS].concat(), [&OF_ETCS[..], &DELAYS].concat());
    let others = file.others(&of_file).chain(etcs.iter().flat_map(|etcs| etcs.others(&of_etcs)));
    let places = Vec::from_iter(others.map(|(_, value)| value.place()));
    if !places.is_empty() {
        note(Note { is_fault: true, message: UNKNOWN_KEY.to_owned(), places }.told(KEYS_NAMED));
    }
    Ok(Train { name, ..train })
}
