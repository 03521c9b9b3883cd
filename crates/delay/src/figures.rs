//! Turns what was proved and simulated into an [`Analysis`], and sets the two against each other.

use trackproof_check::DelayCertificate;
use trackproof_exact::Rational;
use trackproof_model::service::{Stop, Timetable};

use crate::adversary::{TOLERANCE, Worst};
use crate::certify::Claimed;
use crate::headway::Headway;
use crate::{Analysis, Breach, Isolation, KnockOn, LegTime, StationBound, TrainBound, assumptions};

const MOST_BREACHES: usize = 10;

/// Of a leg: its segment, its position, and the dwell there.
type End<'a> = (usize, &'a Rational, Option<&'a Rational>);

pub(crate) struct Figures<'a> {
    pub timetable: &'a Timetable<'a>,
    pub claimed: Claimed,
    pub worst: Worst,
    /// By bisection.
    pub headway: Option<f64>,
}

/// To the millisecond, which also drops the noise of the simulator's floats.
fn rounded(value: f64) -> f64 {
    (value * 1e3).round() / 1e3 + 0.0
}

fn per_hour(headway: &Rational) -> f64 {
    (Rational::from(3600) / headway).round_down(1).to_f64()
}

fn sum<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    values.into_iter().fold(Rational::ZERO, |sum, value| sum + value)
}

impl Figures<'_> {
    fn id(&self, segment: usize) -> String {
        self.timetable.line().network.layout().segments()[segment].id.clone()
    }

    fn legs(&self) -> Vec<LegTime> {
        let line = self.timetable.line();
        let stops = line.stops.iter().map(|stop| (stop.segment, &line.stretches[stop.stretch].end, Some(&stop.dwell)));
        let finish = line.finish.iter().map(|finish| (line.service.to, finish, None));
        let ends: Vec<_> = [(line.service.from, &line.origin, None)].into_iter().chain(stops).chain(finish).collect();
        let leg = |(pair, running): (&[End], &Rational)| LegTime {
            from: self.id(pair[0].0),
            to: self.id(pair[1].0),
            distance_m: (pair[1].1 - pair[0].1).to_f64(),
            running_s: running.to_f64(),
            travel_time_s: pair[1].2.map_or(running.clone(), |_| running + &line.service.recovery).to_f64(),
            dwell_s: pair[1].2.map_or(0.0, Rational::to_f64),
        };
        ends.windows(2).zip(self.timetable.running_times()).map(leg).collect()
    }

    fn travel_time(&self, recovery: &Rational) -> Rational {
        let (line, points) = (self.timetable.line(), self.timetable.points());
        let last_dwell = line.stops.last().filter(|_| line.finish.is_none()).map(|stop| &stop.dwell);
        points[points.len() - 1].planned(recovery) - sum(last_dwell)
    }

    fn knock_on(&self) -> KnockOn {
        let (line, claimed) = (self.timetable.line(), &self.claimed);
        let isolation = |Headway { schedule, most_trains, .. }: &Headway| Isolation {
            headway_s: schedule.headway.to_f64(),
            recovery_s: schedule.recovery.to_f64(),
            throughput_per_hour: per_hour(&schedule.headway),
            throughput_cost_per_hour: rounded(per_hour(&claimed.tightest) - per_hour(&schedule.headway)),
            travel_time_s: self.travel_time(&schedule.recovery).to_f64(),
            travel_time_cost_s: (&schedule.recovery * line.stops.len() as i64).to_f64(),
            most_trains: *most_trains,
        };
        let exposed = claimed.deadlines.exposed.iter().zip(1..).filter_map(|(point, train)| Some(((*point)?, train)));
        let time = |&(point, train): &(usize, usize)| {
            &line.service.headway * train as i64 + self.timetable.points()[point].planned(&line.service.recovery)
        };
        let first = exposed.min_by_key(time);
        let segment = |point: usize| {
            let lane = line.stretches[line.stretch_at(&self.timetable.points()[point].at)].lane;
            self.id(if point == 0 { line.service.from } else { line.network.lanes()[lane].segment })
        };
        KnockOn {
            possible: claimed.has_knock_on(),
            simulated: self.worst.was_hindered,
            first_train: first.map(|(_, train)| train),
            first_segment: first.map(|(point, _)| segment(point)),
            ruled_out_by: claimed.isolations.iter().map(isolation).collect(),
        }
    }

    fn stations(&self) -> Vec<StationBound> {
        let station = |(number, stop): (usize, &Stop)| StationBound {
            segment: self.id(stop.segment),
            bounds_s: self.claimed.deadlines.lateness.iter().map(|train| train[number].to_f64()).collect(),
            simulated_s: self.worst.of_any_run.iter().map(|train| rounded(train[number])).collect(),
            simulated_total_s: rounded(self.worst.of_worst_run.iter().map(|train| train[number]).sum()),
        };
        self.timetable.line().stops.iter().enumerate().map(station).collect()
    }

    fn trains(&self) -> Vec<TrainBound> {
        let train = |((bounds, simulated), train): ((&Vec<Rational>, &Vec<f64>), usize)| TrainBound {
            train,
            bound_lateness_s: bounds.iter().max().map_or(0.0, Rational::to_f64),
            bound_total_s: sum(bounds).to_f64(),
            simulated_total_s: rounded(simulated.iter().sum()),
        };
        self.claimed.deadlines.lateness.iter().zip(&self.worst.of_worst_run).zip(1..).map(train).collect()
    }

    pub(crate) fn into_analysis(self, certificate: DelayCertificate) -> Analysis {
        let (line, least) = (self.timetable.line(), &self.claimed.least);
        let mut analysis = Analysis {
            stock: line.stock.id.clone(),
            trains: line.service.trains,
            headway_s: line.service.headway.to_f64(),
            max_delay_s: line.service.max_delay.to_f64(),
            recovery_s: line.service.recovery.to_f64(),
            legs: self.legs(),
            travel_time_s: self.travel_time(&line.service.recovery).to_f64(),
            least_headway_s: least.schedule.headway.to_f64(),
            throughput_per_hour: per_hour(&least.schedule.headway),
            limiting_segment: self.id(least.segment),
            most_trains: least.most_trains,
            unhindered_on_time: self.claimed.is_unhindered_on_time,
            bound_total_s: certificate.bound_total_s.to_f64(),
            train_bounds: self.trains(),
            stations: self.stations(),
            knock_on: self.knock_on(),
            simulated_runs: self.worst.runs,
            simulated_worst_total_s: rounded(self.worst.total),
            simulated_least_headway_s: self.headway.map(rounded),
            breaches: Vec::new(),
            assumptions: assumptions::of(line),
            certificate,
        };
        analysis.breaches = analysis.find_breaches();
        analysis
    }
}

impl Analysis {
    /// Sets the simulated figures against the proved ones.
    pub fn find_breaches(&self) -> Vec<Breach> {
        let mut found = Vec::new();
        let (total, bound) = (self.simulated_worst_total_s, self.bound_total_s);
        if total > bound + TOLERANCE {
            found.push(format!("a run was {total} s late in all, against a bound of {bound} s"));
        }
        if self.knock_on.simulated && !self.knock_on.possible {
            found.push("a train was hindered, which the bounds rule out".to_owned());
        }
        if self.simulated_least_headway_s.is_none() {
            found.push(format!("a follower was hindered at the least headway of {} s", self.least_headway_s));
        }
        for StationBound { segment, bounds_s, simulated_s, .. } in &self.stations {
            let over =
                bounds_s.iter().zip(simulated_s).zip(1..).filter(|((bound, late), _)| **late > *bound + TOLERANCE);
            found.extend(over.map(|((bound, late), train): (_, usize)| {
                format!("train {train} was {late} s late at {segment}, against a bound of {bound} s")
            }));
        }
        found.into_iter().take(MOST_BREACHES).map(|message| Breach { message }).collect()
    }
}
