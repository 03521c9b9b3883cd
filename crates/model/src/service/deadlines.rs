//! The latest time at which each train passes each point. The kernel checks every one of them.

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;

use super::{Error, Line, Needs};

/// Of trains times points.
const MAX_DEADLINES: usize = 8_000_000;

/// How a line is worked: as the file says, or as it might be.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Schedule {
    /// How many trains.
    pub trains: usize,
    /// The time from one departure to the next.
    pub headway: Rational,
    /// The longest hold at one station.
    pub max_delay: Rational,
    /// The time added to each leg.
    pub recovery: Rational,
    /// Whether the first train comes round behind the last.
    pub closes_ring: bool,
}

impl Schedule {
    /// As the file says.
    pub fn stated(line: &Line) -> Self {
        Self {
            trains: line.service.trains,
            headway: line.service.headway.clone(),
            max_delay: line.service.max_delay.clone(),
            recovery: line.service.recovery.clone(),
            closes_ring: line.lap.is_some(),
        }
    }

    /// When a train is due to leave its first station.
    pub fn start(&self, train: usize) -> Rational {
        &self.headway * train as i64
    }

    pub(super) fn leader(&self, train: usize) -> usize {
        (train + self.trains - 1) % self.trains
    }
}

/// The least bounds that the model can prove for a schedule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deadlines {
    /// For each train and point.
    pub due: Vec<Vec<Rational>>,
    /// For each train and stop, rounded up to a millisecond.
    pub lateness: Vec<Vec<Rational>>,
    /// For each train, the first point after which it may be hindered.
    pub exposed: Vec<Option<usize>>,
}

impl Needs<'_> {
    pub(super) fn of(&self, schedule: &Schedule, is_first: bool, point: usize) -> usize {
        if is_first && !schedule.closes_ring { 0 } else { self.points[usize::from(is_first)][point] }
    }
}

impl Deadlines {
    /// Takes each train as far as the one ahead is known, until all are through.
    pub fn new(needs: &Needs, schedule: &Schedule) -> Result<Self, Error> {
        let (points, age) = (needs.timetable.points(), needs.timetable.line().news_age());
        let times = [&schedule.headway, &schedule.max_delay, &schedule.recovery];
        if times.iter().any(|time| time.is_negative() || time.bits() > 1024) || schedule.trains == 0 {
            return Err(Error::new(
                None,
                "a schedule has no trains, or an improper time",
                "run `trackproof delay` again",
            ));
        }
        if schedule.trains > 1_000 || schedule.trains * points.len() > MAX_DEADLINES {
            let message = format!("trains times points of the run are more than the limit of {MAX_DEADLINES}");
            return Err(Error::new(None, message, "ask for fewer trains or laps"));
        }
        let plan: Vec<Rational> = points.iter().map(|point| point.planned(&schedule.recovery)).collect();
        let due = (0..schedule.trains).map(|train| vec![schedule.start(train) + &plan[0]]).collect();
        let mut all = Self { due, lateness: vec![Vec::new(); schedule.trains], exposed: vec![None; schedule.trains] };
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for train in 0..schedule.trains {
                let start = schedule.start(train);
                while all.due[train].len() < points.len() {
                    let at = all.due[train].len() - 1;
                    let (point, due, step) = (&points[at], &all.due[train][at], &plan[at + 1] - &plan[at]);
                    let needed = needs.of(schedule, train == 0, at);
                    let Some(cleared) = all.due[schedule.leader(train)].get(needed).map(|due| due + &age) else {
                        break;
                    };
                    let mut next = match &point.dwell {
                        Some(dwell) => (due + dwell).max(&start + &plan[at + 1]) + &schedule.max_delay,
                        None => due + &step,
                    };
                    if needed > 0 && &start + &plan[at] < cleared {
                        next = next.max(cleared + step + &point.restart);
                        all.exposed[train].get_or_insert(at);
                    }
                    if point.is_arrival {
                        all.lateness[train]
                            .push((due - &start - &plan[at] - &schedule.recovery).max(Rational::ZERO).round_up(3));
                    }
                    all.due[train].push(next);
                    has_moved = true;
                }
            }
        }
        if all.due.iter().any(|due| due.len() < points.len()) {
            let message =
                format!("{} trains at full speed, with their braking distances, fill the ring", schedule.trains);
            return Err(Error::new(None, message, "ask for fewer trains"));
        }
        Ok(all)
    }

    /// The sum of all lateness.
    pub fn total(&self) -> Rational {
        self.lateness.iter().flatten().fold(Rational::ZERO, |sum, late| sum + late)
    }
}
