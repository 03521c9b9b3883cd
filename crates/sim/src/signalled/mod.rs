//! A run under a layout's own signals and control table. Trains decide in turn, each at its own phase of the cycle.
//! Between decisions, whatever a front or a tail passes is dealt with at its instant, in order of time.

mod deadlock;
mod ends;
mod forks;
mod ground;
mod interlocking;
mod monitors;
mod news;
mod overrun;
mod passage;
mod placement;
mod replay;
mod requests;
mod train;
mod turn;
mod way;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use trackproof_layout::{Layout, Supervision};
use trackproof_model::Scheme;
use trackproof_model::traffic::{Doubt, Traffic};

use crate::dispatch::{Charter, Office};
use crate::onboard::{Sensors, Unit};
use crate::summary::Logbook;
use crate::track::Track;
use crate::vigil::Vigil;
use crate::{Error, Observer, Sample, Settings, Signaller, Summary, Workings};
use forks::Forks;
use ground::Ground;
use interlocking::Interlocking;
use monitors::{Monitors, Seen};
pub(crate) use replay::replay;
use train::Train;

/// Longer than a sensor error holds or a train stays away, twice over.
const PATIENCE: f64 = 120.0;

struct Engine<'a> {
    ground: &'a Ground<'a>,
    settings: &'a Settings,
    cycle: f64,
    /// Whether news comes from the lineside, and not in the cab.
    is_lineside: bool,
    /// The greatest pull of any slope.
    steepest: f64,
    /// For each type of train.
    units: Vec<Unit>,
    sensors: Sensors,
    /// The segments that are entries, and those that have points.
    entries: Vec<usize>,
    junctions: Vec<usize>,
    trains: Vec<Train>,
    /// When to look at a train between its turns. The bits of times are in the same order as the times.
    alarms: BinaryHeap<Reverse<(u64, usize)>>,
    /// For each segment, the trains that have its points or signals ahead: each once for every one of those.
    expected: Vec<Vec<usize>>,
    /// For each row, the last train that it was set for or used by.
    users: Vec<Option<usize>>,
    /// Until when some train was moving, or will be dwelling.
    busy_until: f64,
    interlocking: Interlocking<'a>,
    /// `None` if routes are set by no rule.
    office: Option<Office<'a>>,
    patience: f64,
    vigil: Vigil,
    forks: Forks<'a>,
    monitors: Monitors<'a>,
    random: Rng,
    logbook: Logbook,
    summary: Summary,
    workings: Workings,
}

pub(crate) fn simulate(layout: &Layout, settings: &Settings, observer: Option<Observer>) -> Result<Summary, Error> {
    if settings.is_bunched {
        let line = layout.signalling().map(|signalling| signalling.line);
        let message = "under signals, trains cannot start nose to tail";
        return Err(Error::new(line, message, "do not bunch them: each starts at a signal"));
    }
    let track = Track::new(layout);
    let scheme = Scheme::new(&track.network)?;
    let ground = Ground::new(&track, &scheme);
    let traffic = (settings.signaller == Signaller::Orderly).then(|| Traffic::under_signals(&scheme, Doubt::Against));
    let charter = traffic.map(|traffic| Charter::new(&track.network, traffic)).transpose()?;
    let mut engine = Engine::new(&ground, charter.as_ref().filter(|charter| charter.is_proved), settings)?;
    engine.place_trains()?;
    let duration_s = engine.run(observer);
    engine.vigil.report(&track, |index, since| engine.trains[index].last_moved == since, &mut engine.summary);
    Ok(Summary {
        duration_s,
        trains: settings.trains,
        travel_times: engine.logbook.travel_times(&track),
        throughput: engine.logbook.throughput(&track, duration_s),
        held_back: settings.trains - engine.trains.len(),
        rule: charter.as_ref().map(|charter| charter.account.clone()),
        violations: engine.monitors.violations,
        signalling: Some(engine.workings),
        ..engine.summary
    })
}

impl<'a> Engine<'a> {
    fn new(ground: &'a Ground<'a>, charter: Option<&'a Charter<'a>>, settings: &'a Settings) -> Result<Self, Error> {
        let (track, layout) = (ground.track, ground.scheme.layout());
        let units: Vec<_> = layout.stock().iter().map(|stock| Unit::new(track, stock)).collect::<Result<_, _>>()?;
        let (segments, cycle) = (layout.segments(), layout.control().cycle.to_f64());
        let patience = PATIENCE + 8.0 * cycle + 4.0 * settings.news_delay;
        let opposite = || (0..ground.scheme.pieces().len()).map(|piece| ground[piece].opposite).collect();
        let trains = |charter: &Charter| settings.trains.min(charter.rule.most_trains().unwrap_or(usize::MAX));
        Ok(Self {
            ground,
            settings,
            cycle,
            is_lineside: ground.scheme.signalling().supervision != Supervision::Continuous,
            steepest: track.lanes.iter().fold(0.0, |pull, lane| lane.pull.max(pull)),
            forks: Forks::new(ground, units.iter().fold(0.0, |most, unit| (unit.reach + unit.doubt).max(most))),
            units,
            sensors: Sensors::new(layout.control()),
            entries: track.network.entries().map(|(segment, _)| segment).collect(),
            junctions: (0..segments.len()).filter(|&segment| segments[segment].kind.has_points()).collect(),
            trains: Vec::new(),
            alarms: BinaryHeap::new(),
            expected: vec![Vec::new(); segments.len()],
            users: vec![None; ground.rows.len()],
            busy_until: 0.0,
            interlocking: Interlocking::new(ground),
            office: charter.map(|charter| Office::new(charter, opposite())),
            patience,
            vigil: Vigil::new(patience, charter.map_or(0.0, |charter| charter.round_time(trains(charter)))),
            monitors: Monitors::new(ground),
            random: Rng::with_seed(settings.seed),
            logbook: Logbook::default(),
            summary: Summary::default(),
            workings: Workings::default(),
        })
    }

    /// Gives the time at which the run ended.
    fn run(&mut self, mut observer: Option<Observer>) -> f64 {
        let mut turns: Vec<(f64, usize)> = (0..self.trains.len()).map(|train| (self.random.f64(), train)).collect();
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut round = 0.0;
        loop {
            for &(phase, index) in &turns {
                let now = (round + phase) * self.cycle;
                self.ring_alarms(now.min(self.settings.duration));
                if now > self.settings.duration {
                    return self.settings.duration;
                }
                self.turn(index, now);
                self.show(index, &mut observer);
            }
            round += 1.0;
            let now = round * self.cycle;
            if !self.monitors.violations.is_empty() || self.look_for_deadlock(now) {
                return now;
            }
        }
    }

    fn seen(&self, index: usize) -> Seen {
        Seen { train: index, time: self.trains[index].clock, speed: self.trains[index].motion.speed() }
    }

    #[inline]
    fn show(&self, index: usize, observer: &mut Option<Observer>) {
        let train = &self.trains[index];
        if let Some(observer) = observer
            && let Some(step) = train.route.step(train.step)
        {
            let (lane, offset) = self.ground[step.lane].on_lane;
            let place = (lane, offset + train.motion.front() - step.start);
            observer(&Sample::on_lane(self.ground.track, train.clock, index, train.stock, place, &train.motion));
        }
    }
}
