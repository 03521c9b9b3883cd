//! That the figures which a bundle gives as proved are those of its delay certificate.

use serde_json::Value;
use trackproof_exact::Rational;
use trackproof_model::service::Schedule;

use crate::DelayCertificate;

/// The figures are floats, and no bound is finer than a millisecond.
fn is(figure: &Value, exact: &Rational) -> bool {
    figure.as_f64().is_some_and(|figure| (figure - exact.to_f64()).abs() < 5e-4)
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub(super) fn agree(results: &Value, certificate: &DelayCertificate, stated: &Schedule) -> bool {
    let is_unhindered = |headway: &Value, max_delay: &Rational, recovery: &Value| {
        let fits = |it: &Schedule| is(headway, &it.headway) && it.max_delay == *max_delay && is(recovery, &it.recovery);
        certificate.unhindered.iter().any(|schedule| schedule.trains >= stated.trains && fits(schedule))
    };
    let is_train = |(train, bounds): (usize, &Vec<Rational>)| {
        let (told, total) =
            (&results["train_bounds"][train], bounds.iter().fold(Rational::ZERO, |sum, bound| sum + bound));
        is(&told["bound_total_s"], &total)
            && is(&told["bound_lateness_s"], bounds.iter().max().unwrap_or(&Rational::ZERO))
            && bounds.iter().enumerate().all(|(stop, bound)| is(&results["stations"][stop]["bounds_s"][train], bound))
    };
    let on_time = Schedule { max_delay: Rational::ZERO, ..stated.clone() };
    is(&results["bound_total_s"], &certificate.bound_total_s)
        && certificate.bounds_s.iter().enumerate().all(is_train)
        && is(&results["recovery_s"], &stated.recovery)
        && is_unhindered(&results["least_headway_s"], &Rational::ZERO, &results["recovery_s"])
        && results["unhindered_on_time"] == certificate.unhindered.contains(&on_time)
        && results["knock_on"]["possible"] != certificate.unhindered.contains(stated)
        && items(&results["knock_on"]["ruled_out_by"])
            .all(|way| is_unhindered(&way["headway_s"], &stated.max_delay, &way["recovery_s"]))
}
