//! A train's ETCS brake parameters, as the key `etcs` of a layout.

use trackproof_layout::MAX_STEPS;

use crate::Error;
use crate::json::{Json, MEND, Object};

pub(super) const KEYS: [&str; 11] = [
    "gamma_emergency",
    "gamma_service",
    "gamma_normal_service",
    "k_dry",
    "k_wet",
    "k_n_pos",
    "k_n_neg",
    "t_be",
    "t_bs1",
    "t_bs2",
    "t_traction_cut_off",
];

/// Each speed above which a value holds, from 0, and that value.
type Curve = Vec<(f64, f64)>;

#[derive(PartialEq)]
pub(super) struct Brakes {
    /// The lines of `etcs`.
    pub keys: Vec<String>,
    /// The least rate of the emergency brake on wet rail.
    pub weakest: f64,
    /// The time until that acts, with the traction off.
    pub delay: f64,
    pub cutoff: f64,
}

fn curve<'a>(json: &Json<'a>, value: fn(&Json<'a>) -> Result<f64, Error>) -> Result<Curve, Error> {
    let curve = json.object()?;
    let (boundaries, values) = (curve.list("boundaries")?, curve.need("values")?.list()?);
    if values.len() != boundaries.len() + 1 {
        return Err(json.error("does not have one more value than it has boundaries", MEND));
    }
    if values.len() > MAX_STEPS {
        let predicate = format!("has more than the limit of {MAX_STEPS} steps");
        return Err(json.error(&predicate, "join steps, and give each the least of its values"));
    }
    let mut steps = vec![(0.0, value(&values[0])?)];
    for (boundary, next) in boundaries.iter().zip(&values[1..]) {
        let from = boundary.not_negative()?;
        if from < steps[steps.len() - 1].0 {
            return Err(boundary.error("is below the boundary before it", MEND));
        }
        steps.pop_if(|last| last.0 == from);
        steps.push((from, value(next)?));
    }
    Ok(steps)
}

/// A factor above 1 would make the brake better than it is.
fn factor(json: &Json) -> Result<f64, Error> {
    Some(json.positive()?.min(1.0))
        .filter(|factor| *factor >= 0.01)
        .ok_or_else(|| json.is_not("a factor from 0.01 to 1"))
}

fn written(curve: &Curve, key: &str, unit: &str) -> String {
    let step = |(from, value): &(f64, f64)| format!("{{from: {from} m/s, {key}: {value}{unit}}}");
    match curve[..] {
        [(_, value)] => format!("{value}{unit}"),
        _ => format!("[{}]", Vec::from_iter(curve.iter().map(step)).join(", ")),
    }
}

pub(super) fn brakes(etcs: &Object, max_speed: Option<f64>) -> Result<Brakes, Error> {
    let rates = |key: &str, curve: &Curve| format!("{key}: {}", written(curve, "rate", " m/s2"));
    let emergency = curve(&etcs.need("gamma_emergency")?, Json::positive)?;
    let (dry, wet) = (curve(&etcs.need("k_dry")?, factor)?, curve(&etcs.need("k_wet")?, factor)?);
    let time = |key| etcs.need(key)?.not_negative();
    let (t_be, cutoff) = (time("t_be")?, time("t_traction_cut_off")?);
    let mut keys = vec![
        rates("emergency", &emergency),
        format!("kdry: {}", written(&dry, "factor", "")),
        format!("kwet: {}", written(&wet, "factor", "")),
        rates("service", &curve(&etcs.need("gamma_service")?, Json::positive)?),
        format!("t_be: {t_be} s"),
        format!("t_bs: {} s", time("t_bs1")?),
        format!("t_bs2: {} s", time("t_bs2")?),
        // OSRD works its curves out with both.
        "service_interface: true".to_owned(),
        "cutoff_interface: true".to_owned(),
    ];
    let mut guidance = Vec::new();
    for (own, key) in [("gamma_normal_service", "normal_service"), ("k_n_pos", "kn_plus"), ("k_n_neg", "kn_minus")] {
        if let Some(json) = etcs.get(own) {
            guidance.push(rates(key, &curve(&json, Json::not_negative)?));
        }
    }
    keys.extend((!guidance.is_empty()).then(|| format!("guidance: {{{}}}", guidance.join(", "))));

    let all = [&emergency, &dry, &wet];
    let safe = |from: f64| all.iter().map(|it| it[it.partition_point(|step| step.0 <= from) - 1].1).product::<f64>();
    let speeds = all.into_iter().flatten().map(|step| step.0).filter(|&from| max_speed.is_none_or(|top| from < top));
    Ok(Brakes { keys, weakest: speeds.map(safe).fold(f64::INFINITY, f64::min), delay: t_be.max(cutoff), cutoff })
}
