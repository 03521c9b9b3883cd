//! The signals of junctions and of fouling track. One clears when the office gives a train its step and the locks are free.

use trackproof_model::traffic::{GateKind, Place, Traffic};

use super::Engine;
use super::locks::{Stretch, stretches};
use crate::onboard::Stop;
use crate::route::Step;
use crate::track::{Mark, Track};

/// The time between a refusal and the next request.
pub(super) const RETRY: f64 = 1.0;
/// More than the rounding in a step's length.
const ROUNDING: f64 = 1e-4;

/// A gate that is a signal.
#[derive(Clone, Copy)]
pub(super) struct Signal {
    /// How far into its lane it stands.
    pub at: f64,
    is_of_junction: bool,
}

impl Signal {
    /// For each gate.
    pub(super) fn all(track: &Track, traffic: &Traffic) -> Vec<Option<Self>> {
        let signal = |kind, place: &Place| match (kind, place) {
            (GateKind::Signal, Place::Lane(lane, at)) => {
                Some(Self { at: at.to_f64(), is_of_junction: track.network.lanes()[*lane].signal.as_ref() == Some(at) })
            }
            _ => None,
        };
        traffic.gates.iter().map(|gate| signal(gate.kind, &gate.place)).collect()
    }
}

/// What a train takes as it passes a signal.
struct Passage {
    /// Its way through the junction, if the signal is that of one.
    lane: Option<usize>,
    fouls: Vec<Stretch>,
    /// Where its next gate is.
    ends: f64,
}

impl Engine<'_> {
    /// The first signal that has not cleared for a train, if its route is laid that far.
    pub(super) fn signal_ahead(&self, index: usize) -> Option<(Step, Signal)> {
        let (train, signal) = (&self.trains[index], self.signals[self.office.gate(index)]?);
        let steps = train.route.steps();
        let place = steps.partition_point(|step| step.start < train.gate_at - signal.at - ROUNDING);
        Some((*steps.get(place)?, signal))
    }

    /// Makes that the place to stop at, if no mark comes first.
    pub(super) fn heed_signal(&mut self, index: usize) {
        let Some((step, signal)) = self.signal_ahead(index) else { return };
        let (train, at) = (&mut self.trains[index], step.start + signal.at);
        if train.outlook.stop.is_none_or(|stop| at < stop.place.at) {
            let place = self.units[train.stock].place(&train.route, &train.motion, at);
            train.outlook.stop = Some(Stop { place, mark: Mark::Signal, step });
        }
    }

    fn passage(&self, index: usize, step: usize) -> Option<Passage> {
        let ((first, signal), step, lanes) = (self.signal_ahead(index)?, self.office.step(step), &self.track.lanes);
        let way = step.track.first().copied().filter(|&lane| lanes[lane].segment == lanes[first.lane].segment);
        let (lane, begins) = (way.unwrap_or(first.lane), first.start + signal.at);
        let ends = begins + step.length.to_f64();
        let fouls = stretches(self.track, &self.trains[index].route, Step { lane, ..first }, [begins, ends]);
        Some(Passage { lane: signal.is_of_junction.then_some(lane), fouls, ends })
    }

    fn keeper(&self, index: usize, passage: &Passage) -> Option<usize> {
        let of_junction = passage.lane.and_then(|lane| self.locks.junction_keeper(lane));
        of_junction.or_else(|| self.locks.foul_keeper(index, &passage.fouls))
    }

    /// A train whose locks keep a signal from clearing for a step.
    pub(super) fn keeper_of_step(&self, index: usize, step: usize) -> Option<usize> {
        self.keeper(index, &self.passage(index, step)?)
    }

    pub(super) fn take_fouls(&mut self, index: usize, fouls: &[Stretch]) {
        for stretch in fouls {
            self.locks.take_foul(index, stretch);
            self.monitors.locks_clear(index, stretch.0.number, stretch.1);
        }
    }

    /// Gives a train the junction in which its route ends.
    pub(super) fn take_junction(&mut self, index: usize, lane: usize, now: f64) {
        self.locks.take_junction(index, lane);
        self.trains[index].is_at_danger = false;
        if self.track.lanes[lane].mark.is_some() {
            self.throw_points(lane, now);
        }
    }

    fn pass(&mut self, index: usize, passage: &Passage, now: f64) {
        self.office.take(index);
        self.trains[index].gate_at = passage.ends;
        if let Some(lane) = passage.lane {
            self.take_junction(index, lane, now);
            self.trains[index].route.divert(self.track, lane);
            let last = self.trains[index].route.steps().last().filter(|_| self.track.lanes[lane].mark.is_some());
            last.into_iter().for_each(|step| self.monitors.signal_clears(index, step));
        }
        self.take_fouls(index, &passage.fouls);
    }

    /// Gives `None` if it stays at danger.
    pub(super) fn ask_for_signal(&mut self, index: usize, now: f64) -> Option<()> {
        self.trains[index].next_request = now + RETRY;
        let obstacle = self.hear_news(index, now);
        let step = self.office.next_step(index, now, &mut self.random)?;
        // A train that took a lock from behind another could not use it.
        obstacle.is_none_or(|obstacle| obstacle.at >= self.trains[index].gate_at).then_some(())?;
        let passage = self.passage(index, step).filter(|passage| self.keeper(index, passage).is_none())?;
        self.pass(index, &passage, now);
        self.trains[index].next_request = now;
        self.review(index, now);
        Some(())
    }

    /// Takes a train through its next gate, if that is a junction at which nobody waits.
    pub(super) fn wave_through(&mut self, index: usize, now: f64) -> Option<()> {
        let is_unlocked = |(step, it): &(Step, Signal)| it.is_of_junction && self.track.lanes[step.lane].mark.is_none();
        self.signal_ahead(index).filter(is_unlocked)?;
        let step = self.office.wave_through(index, now, &mut self.random)?;
        self.pass(index, &self.passage(index, step)?, now);
        Some(())
    }

    /// With no lock, each train in sight of the points throws them its own way.
    pub(super) fn throw_unlocked_points(&mut self, index: usize, now: f64) {
        let train = &self.trains[index];
        let is_unlocked_ahead = |lane: usize, start: f64| {
            let lane = &self.track.lanes[lane];
            lane.points.is_some() && lane.mark.is_none() && train.motion.front() < start + lane.meet
        };
        let ahead = train.route.steps().iter().find(|step| is_unlocked_ahead(step.lane, step.start));
        if let Some(lane) = ahead.map(|step| step.lane) {
            self.throw_points(lane, now);
        }
    }

    fn throw_points(&mut self, lane: usize, now: f64) {
        let lane = &self.track.lanes[lane];
        // Points are taken to lie right for the first train that needs them.
        if std::mem::replace(&mut self.points[lane.segment], lane.points).is_some_and(|old| Some(old) != lane.points) {
            let near = self.routed[lane.segment].iter().map(|&(index, _)| (index, &self.trains[index]));
            self.monitors.points_move(lane.segment, now, near.map(|(index, it)| (index, &it.route, &it.motion)));
        }
    }
}
