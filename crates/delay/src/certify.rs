//! From a timetable to a certificate that the checker has accepted.

use trackproof_check::DelayCertificate;
use trackproof_exact::Rational;
use trackproof_model::service::{Deadlines, Needs, Schedule};

use crate::Failure;
use crate::headway::{self, Headway};

/// What the certificate claims, with what the report needs besides.
pub(crate) struct Claimed {
    pub deadlines: Deadlines,
    pub is_unhindered_on_time: bool,
    pub least: Headway,
    /// The least headway if the timetable had no recovery.
    pub tightest: Rational,
    pub isolations: Vec<Headway>,
}

impl Claimed {
    pub(crate) fn has_knock_on(&self) -> bool {
        self.deadlines.exposed.iter().any(Option::is_some)
    }
}

/// Fills in the claims of a certificate that has its run, rooms and proofs, and checks it.
pub(crate) fn certify(needs: &Needs, certificate: &mut DelayCertificate) -> Result<Claimed, Failure> {
    let line = needs.timetable().line();
    let stated = Schedule::stated(line);
    let on_time = Schedule { max_delay: Rational::ZERO, ..stated.clone() };
    let mut recoveries = vec![&stated.recovery, &stated.max_delay];
    recoveries.dedup();
    let isolation = |recovery| headway::least(needs, &stated.max_delay, recovery);
    let claimed = Claimed {
        deadlines: Deadlines::new(needs, &stated)?,
        is_unhindered_on_time: Deadlines::new(needs, &on_time)?.exposed.iter().all(Option::is_none),
        least: headway::least(needs, &Rational::ZERO, &stated.recovery)?,
        tightest: headway::least(needs, &Rational::ZERO, &Rational::ZERO)?.schedule.headway,
        isolations: recoveries.into_iter().map(isolation).collect::<Result<_, _>>()?,
    };
    (certificate.bounds_s, certificate.bound_total_s) = (claimed.deadlines.lateness.clone(), claimed.deadlines.total());
    let own = [(!claimed.has_knock_on(), stated), (claimed.is_unhindered_on_time, on_time)];
    let own = own.into_iter().filter_map(|(is_unhindered, schedule)| is_unhindered.then_some(schedule));
    for schedule in own.chain([&claimed.least].into_iter().chain(&claimed.isolations).flat_map(Headway::claims)) {
        if !certificate.unhindered.contains(&schedule) {
            certificate.unhindered.push(schedule);
        }
    }
    let rejected = |rejection| Failure::Unknown(format!("the checker rejected what the search found: {rejection}"));
    certificate.check(line.network).map_err(rejected)?;
    Ok(claimed)
}
