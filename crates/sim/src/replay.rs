//! Plays a counterexample through the simulator's own motion and monitors.

use trackproof_check::{Counterexample, Event, Plan, Way};
use trackproof_layout::Layout;

use crate::monitor::Monitors;
use crate::route::Route;
use crate::track::{Mark, Track};
use crate::{Error, Motion, Observer, Sample, Summary, signalled};

/// A wait is played in slices, so that an observer sees curves.
const SLICES: u32 = 8;

struct Actor {
    stock: usize,
    route: Route,
    motion: Motion,
    is_present: bool,
}

struct Play<'a> {
    track: &'a Track<'a>,
    actors: Vec<Actor>,
    monitors: Monitors<'a>,
    summary: Summary,
}

/// Plays a counterexample that the checker accepts as a lawful run. Each train is held to the
/// accelerations in it, and to its own bounds; the violations are those that the monitors see.
pub fn replay(
    layout: &Layout,
    counterexample: &Counterexample,
    mut observer: Option<Observer>,
) -> Result<Summary, Error> {
    let mut track = Track::new(layout);
    if !counterexample.model.has_real_braking() {
        track.level_climbs();
    }
    let refuse = |cause: &str| {
        Error::new(
            None,
            format!("the counterexample cannot be played: {cause}"),
            "make one with `trackproof compose --certificate`",
        )
    };
    counterexample.check(&track.network).map_err(|rejection| refuse(&rejection.to_string()))?;
    if layout.signalling().is_some() {
        return signalled::replay(&track, &counterexample.actions, observer, refuse);
    }
    let (plans, events) = (&counterexample.scenario.trains, &counterexample.scenario.events);
    let summary = Summary { trains: plans.len(), ..Summary::default() };
    let mut play = Play { track: &track, actors: Vec::new(), monitors: Monitors::new(&track, plans.len()), summary };
    plans.iter().try_for_each(|plan| play.cast(plan)).ok_or_else(|| refuse("a train does not lie on its route"))?;
    play.show(&mut observer);
    for (number, event) in events.iter().enumerate() {
        play.act(event, &mut observer).ok_or_else(|| refuse(&format!("event {number} cannot happen")))?;
    }
    Ok(Summary { violations: play.monitors.violations().to_vec(), ..play.summary })
}

impl Actor {
    /// Carries the route on by itself, for as long as it is too short and there is track.
    fn extend(&mut self, track: &Track, is_too_short: impl Fn(&Route) -> bool) {
        while is_too_short(&self.route)
            && let Some(next) = self.route.steps().last().and_then(|last| track.lanes[last.lane].next)
        {
            self.route.push(track, next);
        }
    }
}

impl Play<'_> {
    fn cast(&mut self, plan: &Plan) -> Option<()> {
        let (track, index, mut route) = (self.track, self.actors.len(), Route::default());
        for way in &plan.route {
            let is_named = |&lane: &usize| Way::of(&track.network, lane) == *way;
            let lane = match route.steps().last() {
                Some(last) => track.network.onward(track.network.lanes()[last.lane].to).find(is_named),
                None => (0..track.lanes.len()).find(is_named),
            };
            route.push(track, lane?);
        }
        let stock = track.layout().stock().iter().position(|stock| stock.id == plan.stock)?;
        let (front, speed) =
            plan.start.as_ref().map_or((0.0, 0.0), |start| (start.front.to_f64(), start.speed.to_f64()));
        let motion = Motion::new((&track.layout().stock()[stock]).into(), front, speed);
        self.actors.push(Actor { stock, route, motion, is_present: false });
        let Some(start) = &plan.start else { return Some(()) };
        self.appear(index);
        let step = self.actors[index].route.step_at(front)?;
        if start.served && matches!(track.lanes[step.lane].mark, Some((Mark::Station, _))) {
            // The stop was made before the start, so the monitors must take it on trust.
            self.monitors.signal_clears(index, step);
        }
        start.granted.iter().try_for_each(|&step| self.grant(index, step))
    }

    fn appear(&mut self, index: usize) {
        let actor = &mut self.actors[index];
        let front = actor.motion.front();
        actor.extend(self.track, |route| route.end() <= front);
        actor.is_present = true;
        self.monitors.appear(index, self.summary.duration_s, &actor.route, &actor.motion);
    }

    fn grant(&mut self, index: usize, step: usize) -> Option<()> {
        let actor = self.actors.get_mut(index)?;
        actor.extend(self.track, |route| route.step(step).is_none());
        let step = actor.route.step(step)?;
        if self.track.lanes[step.lane].is_junction {
            self.monitors.signal_clears(index, step);
        }
        self.monitors.locks_clear(index, step.number, usize::MAX);
        Some(())
    }

    fn act(&mut self, event: &Event, observer: &mut Option<Observer>) -> Option<()> {
        let track = self.track;
        match event {
            Event::Wait { seconds, accel } => {
                self.actors.iter_mut().zip(accel).for_each(|(actor, accel)| actor.motion.hold_to(accel.to_f64()));
                let (begins, seconds) = (self.summary.duration_s, seconds.to_f64());
                for slice in 1..=SLICES {
                    self.advance(begins + seconds * f64::from(slice) / f64::from(SLICES));
                    self.show(observer);
                }
            }
            Event::Go { train, .. } => {
                let motion = &mut self.actors.get_mut(*train)?.motion;
                motion.permit(track.layout().control().cycle.to_f64() + motion.vehicle().brake_delay);
            }
            Event::Enter { train, speed, permit } => {
                let motion = &mut self.actors.get_mut(*train)?.motion;
                *motion = Motion::new(*motion.vehicle(), 0.0, speed.to_f64());
                motion.permit(permit.to_f64());
                self.appear(*train);
            }
            Event::Grant { train, step } => self.grant(*train, *step)?,
            Event::MovePoints { segment } => {
                let segment = track.layout().segments().iter().position(|each| each.id == *segment)?;
                let trains = self.actors.iter().enumerate().map(|(index, actor)| (index, &actor.route, &actor.motion));
                self.monitors.points_move(segment, self.summary.duration_s, trains);
            }
            Event::Reverse { train } => {
                let actor = self.actors.get_mut(*train)?;
                let (lanes, motion) = actor.route.reversed(track, &actor.motion)?;
                (actor.route, actor.motion) = (Route::default(), motion);
                for lane in lanes {
                    actor.route.push(track, lane);
                }
                self.appear(*train);
            }
            _ => return None,
        }
        Some(())
    }

    fn advance(&mut self, now: f64) {
        let seconds = now - std::mem::replace(&mut self.summary.duration_s, now);
        for (index, actor) in self.actors.iter_mut().enumerate().filter(|(_, actor)| actor.is_present) {
            let before = actor.motion.front();
            // The route must be there before the train is, so a trial run finds how far it gets.
            loop {
                let (mut trial, end) = (actor.motion, actor.route.end());
                trial.advance(actor.route.profile(), seconds, |_| ());
                actor.extend(self.track, |route| route.end() <= trial.front());
                if actor.route.end() == end {
                    break;
                }
            }
            self.monitors.advance(index, now, &actor.route, &mut actor.motion);
            self.summary.distance_m += actor.motion.front() - before;
        }
    }

    fn show(&self, observer: &mut Option<Observer>) {
        let Some(observer) = observer else { return };
        let present = self.actors.iter().enumerate().filter(|(_, actor)| actor.is_present);
        let now = self.summary.duration_s;
        let sample = |(index, actor): (usize, &Actor)| {
            Sample::of(self.track, now, index, actor.stock, &actor.route, &actor.motion)
        };
        present.filter_map(sample).for_each(|sample| observer(&sample));
    }
}
