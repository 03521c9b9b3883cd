//! The run: trains take turns, each at its own phase of the cycle.

mod deadlock;
mod ends;
mod gates;
mod laying;
mod locks;
mod news;
mod placement;
mod turn;

use fastrand::Rng;
use trackproof_layout::{Layout, Protection};
use trackproof_model::traffic::{Doubt, Traffic};

use crate::dispatch::{Charter, Office};
use crate::monitor::Monitors;
use crate::onboard::{Errors, Outlook, Sensors, Unit};
use crate::route::Route;
use crate::summary::Logbook;
use crate::track::Track;
use crate::vigil::Vigil;
use crate::{Advisor, Auditor, Error, Motion, Observer, Sample, Settings, Signaller, Summary, signalled};
use gates::Signal;
use locks::Locks;

/// Longer than a sensor error holds or a train stays away.
const PATIENCE: f64 = 120.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    /// It next tries an entry at this time.
    Outside(f64),
    Running,
    /// Until this time, and in a terminus until it is given its way back.
    Dwelling(f64),
    /// In a terminus where it cannot reverse.
    Stranded,
}

struct Train {
    stock: usize,
    stage: Stage,
    route: Route,
    motion: Motion,
    outlook: Outlook,
    errors: Errors,
    /// The position of the front at which the route, the outlook or the locks next need attention.
    review_at: f64,
    /// The number of the first step whose station is not served.
    unserved: usize,
    /// The number of the first step that its buffer has not cleared.
    uncleared: usize,
    /// Whether its route ends in a junction whose signal is at danger.
    is_at_danger: bool,
    /// Where its next gate is.
    gate_at: f64,
    /// The gate of the entry that its buffer still reaches out through.
    entry: Option<usize>,
    next_news: f64,
    next_request: f64,
    next_inch: f64,
    /// Or when its dwell ends, or when it came to be the first at its entry.
    last_moved: f64,
    /// The speed that it was advised at its last station.
    advised_speed: f64,
    /// The last station, terminus or entry, and when it left there.
    departure: Option<(usize, f64)>,
}

impl Train {
    fn new(stock: usize, stage: Stage, motion: Motion, now: f64) -> Self {
        Self {
            stock,
            stage,
            route: Route::default(),
            motion,
            outlook: Outlook::default(),
            errors: Errors::default(),
            review_at: f64::NEG_INFINITY,
            unserved: 0,
            uncleared: 0,
            is_at_danger: false,
            gate_at: f64::INFINITY,
            entry: None,
            next_news: now,
            next_request: now,
            next_inch: now,
            last_moved: now,
            advised_speed: f64::INFINITY,
            departure: None,
        }
    }

    fn is_present(&self) -> bool {
        !matches!(self.stage, Stage::Outside(_))
    }
}

struct Engine<'a> {
    track: &'a Track<'a>,
    settings: &'a Settings,
    cycle: f64,
    /// For each type of train.
    units: Vec<Unit>,
    sensors: Sensors,
    trains: Vec<Train>,
    /// For each gate.
    signals: Vec<Option<Signal>>,
    /// For each segment that is an entry, the lane from it.
    first_lanes: Vec<Option<usize>>,
    /// For each gate that is an entry, the train whose buffer still reaches out through it.
    entering: Vec<Option<usize>>,
    /// For each segment, the trains whose routes cross it, each with the number of that step.
    routed: Vec<Vec<(usize, usize)>>,
    /// For each segment, the leg for which its points lie.
    points: Vec<Option<usize>>,
    locks: Locks<'a>,
    has_unprotected_track: bool,
    office: Office<'a>,
    vigil: Vigil,
    monitors: Monitors<'a>,
    advisor: Option<&'a mut dyn Advisor>,
    auditor: Option<Auditor<'a>>,
    random: Rng,
    logbook: Logbook,
    summary: Summary,
}

/// Runs trains over a layout until time is up, a property fails or no train can move again.
/// The observer sees each train after each of its decisions.
pub fn simulate(layout: &Layout, settings: &Settings, observer: Option<Observer>) -> Result<Summary, Error> {
    simulate_advised(layout, settings, None, observer)
}

/// The same, with an advisor who gives each train its dwell and its speed.
pub fn simulate_advised(
    layout: &Layout,
    settings: &Settings,
    advisor: Option<&mut dyn Advisor>,
    observer: Option<Observer>,
) -> Result<Summary, Error> {
    simulate_with(layout, settings, advisor, None, observer)
}

/// The same as [`simulate`], showing an auditor each decision that leaves a brake off.
pub fn simulate_audited(layout: &Layout, settings: &Settings, auditor: Auditor) -> Result<Summary, Error> {
    simulate_with(layout, settings, None, Some(auditor), None)
}

fn simulate_with(
    layout: &Layout,
    settings: &Settings,
    advisor: Option<&mut dyn Advisor>,
    auditor: Option<Auditor>,
    observer: Option<Observer>,
) -> Result<Summary, Error> {
    settings.check(layout.control().cycle.to_f64())?;
    if advisor.is_some() || auditor.is_some() {
        layout.require_moving_block("a simulation with advice or an audit")?;
    }
    if layout.signalling().is_some() {
        return signalled::simulate(layout, settings, observer);
    }
    if settings.signaller != Signaller::Orderly {
        let remedy = "leave the signaller out, or add a `signalling` section";
        return Err(Error::new(None, "under moving block there are no routes for an erratic signaller to set", remedy));
    }
    let track = Track::new(layout);
    let units = layout.stock().iter().map(|stock| Unit::new(&track, stock)).collect::<Result<_, _>>()?;
    let charter = Charter::new(&track.network, Traffic::new(&track.network, Doubt::Against)?)?;
    let mut engine = Engine::new(&track, &charter, units, settings);
    engine.advisor = advisor.map(|advisor| advisor as &mut dyn Advisor);
    engine.auditor = auditor;
    engine.place_trains()?;
    let duration_s = engine.run(observer);
    engine.vigil.report(&track, |index, since| engine.trains[index].last_moved == since, &mut engine.summary);
    Ok(Summary {
        duration_s,
        trains: settings.trains,
        travel_times: engine.logbook.travel_times(&track),
        throughput: engine.logbook.throughput(&track, duration_s),
        violations: engine.monitors.violations().to_vec(),
        held_back: settings.trains - engine.trains.len(),
        rule: Some(charter.account.clone()),
        ..engine.summary
    })
}

impl<'a> Engine<'a> {
    fn new(track: &'a Track<'a>, charter: &'a Charter<'a>, units: Vec<Unit>, settings: &'a Settings) -> Self {
        let (layout, cycle) = (track.layout(), track.layout().control().cycle.to_f64());
        let trains = settings.trains.min(charter.rule.most_trains().unwrap_or(usize::MAX));
        let opposite = |lane: usize| track.opposite(lane).filter(|_| !track.lanes[lane].is_junction);
        let mut first_lanes = vec![None; layout.segments().len()];
        track.network.entries().for_each(|(segment, joint)| first_lanes[segment] = track.network.onward(joint).next());
        Self {
            track,
            settings,
            cycle,
            units,
            sensors: Sensors::new(layout.control()),
            trains: Vec::new(),
            signals: Signal::all(track, &charter.traffic),
            first_lanes,
            entering: vec![None; charter.traffic.gates.len()],
            routed: vec![Vec::new(); layout.segments().len()],
            points: vec![None; layout.segments().len()],
            locks: Locks::new(track, trains),
            has_unprotected_track: layout.segments().iter().any(|segment| segment.protection != Protection::Lock),
            office: Office::new(charter, (0..track.lanes.len()).map(opposite).collect()),
            vigil: Vigil::new(PATIENCE + 4.0 * cycle + 2.0 * settings.news_delay, charter.round_time(trains)),
            monitors: Monitors::new(track, trains),
            advisor: None,
            auditor: None,
            random: Rng::with_seed(settings.seed),
            logbook: Logbook::default(),
            summary: Summary::default(),
        }
    }

    /// Gives the time at which the run ended.
    fn run(&mut self, mut observer: Option<Observer>) -> f64 {
        let mut turns: Vec<(f64, usize)> = (0..self.trains.len()).map(|train| (self.random.f64(), train)).collect();
        turns.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut round = 0.0;
        loop {
            for &(phase, index) in &turns {
                let now = (round + phase) * self.cycle;
                if now > self.settings.duration {
                    return self.settings.duration;
                }
                self.turn(index, now);
                if let Some(observer) = &mut observer {
                    let train = &self.trains[index];
                    Sample::of(self.track, now, index, train.stock, &train.route, &train.motion)
                        .iter()
                        .for_each(observer);
                }
            }
            round += 1.0;
            let now = round * self.cycle;
            if !self.monitors.violations().is_empty() || (self.vigil.is_due(now) && self.look_for_deadlock(now)) {
                return now;
            }
        }
    }
}
