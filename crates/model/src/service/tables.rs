//! A timetable and a schedule as the finite structure in which the kernel checks the model's facts.

use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Interpretation};

use super::vocabulary::*;
use super::{Deadlines, Needs, Place, Point, Schedule};
use crate::trusted::structure::Tables;
use crate::trusted::vocabulary::TRAIN;

/// What is to be proved of a schedule.
#[derive(Clone, Copy, Debug)]
pub struct Claims<'a> {
    /// A bound for each train and stop.
    pub lateness: &'a [Vec<Rational>],
    /// A bound on the sum of all lateness.
    pub total: &'a Rational,
    /// Whether no train is ever hindered.
    pub is_unhindered: bool,
}

fn sums(values: impl Iterator<Item = Rational>) -> impl Iterator<Item = Rational> {
    values.scan(Rational::ZERO, |sum, value| {
        *sum = &*sum + value;
        Some(sum.clone())
    })
}

fn points(tables: &mut Tables, needs: &Needs, schedule: &Schedule) {
    let points = needs.timetable.points();
    let (all, end) = (|| points.iter(), points.len() - 1);
    tables.sort(POINT, points.len());
    tables.elements(origin(), [0]);
    tables.elements(last(), [end]);
    tables.numbers(order(p()), (0..=end as i64).map(Rational::from));
    tables.elements(next(p()), (1..=end).chain([end]));
    tables.elements(previous(p()), [0].into_iter().chain(0..end));
    tables.numbers(plan(p()), all().map(|point| point.planned(&schedule.recovery)));
    tables.flags(calls(p()), all().map(|point| point.dwell.is_some()));
    tables.numbers(dwell(p()), all().map(|point| point.dwell.clone().unwrap_or_default()));
    tables.flags(counts(p()), all().map(|point| point.is_arrival));
    tables.elements(station(p()), all().map(|point| point.arrivals));
    tables.flags(tested(p()), all().map(|point| point.tested.is_some()));
    tables.numbers(reach(p()), all().map(|point| point.tested.clone().unwrap_or_default().0));
    tables.numbers(fastest(p()), all().map(|point| point.tested.clone().unwrap_or_default().1));
    tables.numbers(restart(p()), all().map(|point| point.restart.clone()));
}

fn rooms(tables: &mut Tables, needs: &Needs, schedule: &Schedule) {
    let (points, line, rooms) = (needs.timetable.points(), needs.timetable.line(), || needs.rooms.iter());
    let sensor = &line.network.layout().control().speed_error;
    tables.numbers(age(), [line.news_age()]);
    tables.numbers(speed_error(), [sensor.clone()]);
    tables.numbers(top_speed(), [needs.timetable.top_speed()]);
    tables.sort(ROOM, rooms().len());
    tables.sort(PLACE, 2);
    tables.elements(kind(b()), rooms().map(|room| usize::from(room.place != Place::Tail)));
    tables.flags(for_tail(b()), rooms().map(|room| room.place == Place::Tail));
    tables.numbers(least_pull(b()), rooms().map(|room| room.band.least.clone()));
    tables.numbers(most_pull(b()), rooms().map(|room| room.band.most.clone()));
    tables.numbers(error(b()), rooms().map(|room| room.place.error(line)));
    for (power, coefficient) in [constant(b()), linear(b()), square(b())].into_iter().enumerate() {
        tables.numbers(coefficient, rooms().map(|room| room.distance[power].clone()));
    }
    tables.numbers(band_begins(p(), b()), needs.band_begins.iter().cloned());
    let places = |point: &Point| [Place::Tail, Place::Signal].map(|place| place.behind(line, &point.at));
    tables.numbers(behind(p(), kind(b())), points.iter().flat_map(places));
    let horizons = |point: &Point| [Place::Tail, Place::Signal].map(|place| place.horizon(line, point.arrivals));
    tables.numbers(horizon(p(), kind(b())), points.iter().flat_map(horizons));
    tables.sort(RANK, 2);
    let lap = line.lap.as_ref().filter(|_| schedule.closes_ring).unwrap_or(&line.far);
    tables.numbers(offset(r()), [Rational::ZERO, lap.clone()]);
    let of_rank = |is_first| (0..points.len()).map(move |point| needs.of(schedule, is_first, point));
    tables.elements(needed(r(), p()), of_rank(false).chain(of_rank(true)));
}

fn trains(tables: &mut Tables, schedule: &Schedule) {
    let trains = || 0..schedule.trains;
    tables.numbers(max_delay(), [schedule.max_delay.clone()]);
    tables.numbers(recovery(), [schedule.recovery.clone()]);
    tables.sort(TRAIN, schedule.trains);
    tables.elements(first(), [0]);
    tables.numbers(number(i()), trains().map(|train| Rational::from(train as i64)));
    tables.elements(leader(i()), trains().map(|train| schedule.leader(train)));
    tables.elements(rank(i()), trains().map(|train| usize::from(train == 0)));
    tables.numbers(start(i()), trains().map(|train| schedule.start(train)));
}

fn bounds(tables: &mut Tables, stops: usize, claims: Claims) {
    // Station 0 stands for "none yet". A row of the wrong length must not shift those after it.
    let row = |train: &Vec<Rational>| {
        if train.len() == stops { [&[Rational::ZERO], &train[..]].concat() } else { Vec::new() }
    };
    let rows = || claims.lateness.iter().map(row);
    let of_trains = || rows().map(|row| sums(row.into_iter()).last().unwrap_or_default());
    tables.sort(STATION, stops + 1);
    tables.numbers(bound(i(), s()), rows().flatten());
    tables.numbers(bound_so_far(i(), s()), rows().flat_map(|row| sums(row.into_iter())));
    tables.numbers(train_bound(i()), of_trains());
    tables.numbers(trains_bound(i()), sums(of_trains()));
    tables.numbers(total_bound(), [claims.total.clone()]);
    tables.flags(exposed(i()), rows().map(|_| !claims.is_unhindered));
}

/// The tables of one schedule, and what passes the gate: a guard that fails, or a place behind the front.
pub fn interpret(needs: &Needs, schedule: &Schedule, deadlines: &Deadlines, claims: Claims) -> Interpretation {
    let (mut tables, line) = (Tables::default(), needs.timetable.line());
    points(&mut tables, needs, schedule);
    rooms(&mut tables, needs, schedule);
    trains(&mut tables, schedule);
    bounds(&mut tables, line.stops.len(), claims);
    tables.numbers(due(i(), p()), deadlines.due.iter().flatten().cloned());
    let for_place =
        |&place: &Place| (if place == Place::Tail { for_tail(b()) } else { !for_tail(b()) }) & place.test_fails(line);
    let in_band = least_pull(b()).at_most(pull()) & pull().at_most(most_pull(b()));
    let fails =
        in_band & (Formula::Or([Place::Tail, Place::Signal].iter().map(for_place).collect()) | distance().below(0));
    Interpretation { structure: tables.finish(), passes: [("test_fails".to_owned(), fails)].into() }
}
