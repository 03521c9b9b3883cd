//! The least headway at which no follower is hindered.

use trackproof_exact::Rational;
use trackproof_model::service::{Deadlines, Error, Needs, Schedule};

pub(crate) struct Headway {
    /// Trains at that headway, with none coming round behind the last.
    pub schedule: Schedule,
    /// The segment that the train ahead must clear, or the nearest thing to it.
    pub segment: usize,
    /// On a ring, how many such trains leave the first unhindered by the last.
    pub most_trains: Option<usize>,
}

impl Headway {
    /// The schedules that must be unhindered. On a ring, the first and the last of the most trains are one.
    pub(crate) fn claims(&self) -> impl Iterator<Item = Schedule> {
        let ends = self.most_trains.filter(|&most| most > 0).map(|most| Schedule {
            trains: most.min(2),
            headway: &self.schedule.headway * (most as i64 - 1),
            closes_ring: true,
            ..self.schedule.clone()
        });
        [self.schedule.clone()].into_iter().chain(ends)
    }
}

/// With holds of up to `max_delay`, and `recovery` on each leg.
pub(crate) fn least(needs: &Needs, max_delay: &Rational, recovery: &Rational) -> Result<Headway, Error> {
    let (line, points) = (needs.timetable().line(), needs.timetable().points());
    let (max_delay, recovery) = (max_delay.clone(), recovery.clone());
    let alone = Schedule { trains: 1, headway: Rational::ZERO, max_delay, recovery, closes_ring: false };
    let (due, age) = (&Deadlines::new(needs, &alone)?.due[0], line.news_age());
    let headway_at = |point: usize| {
        let needed = needs.ahead_of(point, false)?;
        Some((&due[needed] + &age - points[point].planned(&alone.recovery), point, needed))
    };
    // Of equal headways, the first on the line is named.
    let all = (0..points.len()).rev().filter_map(headway_at);
    let (headway, point, needed) = all.max_by(|a, b| a.0.cmp(&b.0)).unwrap_or((age.clone(), 0, 0));
    let lane = |position: &Rational| &line.network.lanes()[line.stretches[line.stretch_at(position)].lane];
    // The limit is a lock that the train ahead releases just then, or else a station at which it dwells meanwhile.
    let frees_lock = line.danger(&points[needed.saturating_sub(1)].at) != line.danger(&points[needed].at);
    let calls = points[point.min(needed)..needed].iter().filter(|point| point.dwell.is_some() && !frees_lock);
    let station = calls.max_by_key(|call| &call.dwell).map(|call| match call.arrivals.checked_sub(1) {
        Some(stop) => line.stops[stop].segment,
        None => line.service.from,
    });
    let left =
        points[needed.saturating_sub(1)].at.clone() - &line.stock.length - &line.network.layout().control().buffer;
    let segment = station.unwrap_or_else(|| lane(&left.max(&line.origin + Rational::new(1, 1000))).segment);
    let headway = headway.round_up(1);
    let spare_at =
        |point: usize| Some(points[point].planned(&alone.recovery) - &due[needs.ahead_of(point, true)?] - &age);
    let followers = (0..points.len()).filter_map(spare_at).min().and_then(|spare| (spare / &headway).floor().to_i64());
    let most_trains = followers.map(|followers| usize::try_from(followers + 1).unwrap_or(0));
    Ok(Headway { schedule: Schedule { trains: line.service.trains.max(2), headway, ..alone }, segment, most_trains })
}
