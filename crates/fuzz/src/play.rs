//! Plays one scenario against a controller, and watches the true motion.

use trackproof_sim::{Piece, TOLERANCE};

use crate::onboard::View;
use crate::record::{Decision, Fault, Record, Violation};
use crate::route::Stop;
use crate::train::{Request, Train};
use crate::{Controller, Error, Leader, Observation, Place, Scenario, Summary, World};

/// A scenario ends once the train has stood for so many decisions, with nothing left to wait for.
const IDLE_DECISIONS: usize = 8;

/// What goes wrong in a piece of motion that begins at `time`, at a moment when it shows.
fn inspect(piece: &Piece, time: f64, stops: &[Stop], leader: Option<Leader>) -> Option<Violation> {
    let after = |seconds: f64, fault| {
        let (front, speed) = piece.at(seconds);
        Violation { fault, time: time + seconds, front, speed }
    };
    let overrun = |&stop: &Stop| match leader.filter(|_| stop.place == Place::Train) {
        None => piece.overrun(stop.at).map(|by| after(piece.seconds, Fault::Overrun { stop, by })),
        Some(leader) => {
            // A braking train is nearest to a moving one when their speeds match.
            let matched = if piece.accel < 0.0 { (leader.speed_mps - piece.speed_from) / piece.accel } else { 0.0 };
            [matched.max(0.0).min(piece.seconds), piece.seconds].into_iter().find_map(|seconds| {
                let by = piece.at(seconds).0 + stop.buffer - leader.tail_at(time + seconds);
                (by > TOLERANCE).then(|| after(seconds, Fault::Overrun { stop, by }))
            })
        }
    };
    stops.iter().find_map(overrun).or_else(|| {
        let fastest = if piece.accel > 0.0 { piece.seconds } else { 0.0 };
        piece.overspeed().map(|_| after(fastest, Fault::Overspeed { limit: piece.limit }))
    })
}

fn ask(controller: &mut dyn Controller, seen: &Observation) -> Result<f64, Error> {
    match controller.decide(seen)? {
        answer if answer.is_nan() => {
            Err(Error::new(None, "the controller answered NaN", "make it answer with a number"))
        }
        answer => Ok(answer),
    }
}

impl World<'_> {
    /// Plays a scenario as it stands, with no shrinking. It is refused if the layout does not allow it.
    pub fn play(&self, scenario: &Scenario, controller: &mut dyn Controller) -> Result<Summary, Error> {
        let (record, mut summary) = (self.record(scenario, controller)?, Summary::default());
        summary.count(&record);
        summary.failure = self.tell(record);
        Ok(summary)
    }

    pub(crate) fn record(&self, scenario: &Scenario, controller: &mut dyn Controller) -> Result<Record, Error> {
        let (unit, route) = self.admit(scenario)?;
        let (mut train, mut marks) = (Train::new(unit.vehicle, scenario), scenario.marks_ahead(&route));
        let settled = scenario.leader.map_or(0.0, |leader| leader.stops_s).max(scenario.signals_clear_s);
        let (mut decisions, mut violation, mut time, mut idle) = (vec![], None, 0.0, 0);
        for step in scenario.steps.iter().cycle().take(scenario.decisions) {
            let (motion, stops) = (&train.motion, scenario.stops(&route, &marks, self.buffer, time));
            let view = View::new(unit, &route, motion, &stops, step);
            let seen = view.observation(time);
            let answer = ask(controller, &seen)?;
            let request = Request::new(answer, seen.brake);
            let is_overruled = self.is_shielded && request != Request::FullBrake && !view.shield_allows(&seen, answer);
            let (front, speed, is_brake_acting) = (motion.front(), motion.speed(), motion.is_brake_acting());
            decisions.push(Decision { front, speed, is_brake_acting, seen, answer, is_overruled });

            train.obey(if is_overruled { Request::FullBrake } else { request }, &route.profile);
            train.advance(&route.profile, step.wait_s, |after, piece| {
                violation = violation.or_else(|| inspect(piece, time + after, &stops, scenario.leader));
            });
            time += step.wait_s;

            let (front, is_standing) = (train.motion.front(), train.motion.speed() == 0.0);
            let is_served = |mark: &Stop| is_standing && front >= route.legs[mark.leg].begins;
            marks.retain(|mark| mark.place != Place::Station || !is_served(mark));
            idle = if is_standing && time >= settled { idle + 1 } else { 0 };
            if violation.is_some() || idle > IDLE_DECISIONS || front > route.profile.end() + TOLERANCE {
                break;
            }
        }
        Ok(Record { scenario: scenario.clone(), route, decisions, violation })
    }
}
