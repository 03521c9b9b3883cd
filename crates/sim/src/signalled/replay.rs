//! Plays a run that the checker has accepted through the simulator's own interlocking, motion and monitors.

use trackproof_check::Action;
use trackproof_exact::Rational;
use trackproof_layout::{Layout, Lie, Post};
use trackproof_model::Scheme;

use super::Engine;
use super::ends::Origin;
use super::ground::Ground;
use crate::track::Track;
use crate::{Error, Motion, Observer, Settings, Summary};

/// A wait is played in slices, so that an observer sees curves.
const SLICES: u32 = 8;

/// `refuse` is given why the run cannot be played.
pub(crate) fn replay(
    track: &Track,
    actions: &[Action],
    mut observer: Option<Observer>,
    refuse: impl Fn(&str) -> Error,
) -> Result<Summary, Error> {
    let scheme = Scheme::new(&track.network)?;
    let trains = actions.iter().filter(|it| matches!(it, Action::PutOn { .. } | Action::Arrive { .. })).count();
    let (ground, settings) = (Ground::new(track, &scheme), Settings::new(trains, 0.0));
    let mut engine = Engine::new(&ground, None, &settings)?;
    for (number, action) in actions.iter().enumerate() {
        engine.play(action, &mut observer).ok_or_else(|| refuse(&format!("event {number} cannot happen")))?;
    }
    Ok(Summary { trains, violations: engine.monitors.violations, signalling: Some(engine.workings), ..engine.summary })
}

fn segment(layout: &Layout, id: &str) -> Option<usize> {
    layout.segments().iter().position(|segment| segment.id == id)
}

impl Engine<'_> {
    fn play(&mut self, action: &Action, observer: &mut Option<Observer>) -> Option<()> {
        let (ground, layout, now) = (self.ground, self.ground.scheme.layout(), self.summary.duration_s);
        let (index, stock_of) = (self.trains.len(), |id: &str| layout.stock().iter().position(|stock| stock.id == id));
        let row_of = |id: &str| ground.rows.iter().position(|row| row.id == id);
        match action {
            Action::MovePoints { segment: id, join } => {
                let points = segment(layout, id).filter(|&points| self.interlocking.are_points_free(points))?;
                let port = |name: &str| layout.segments()[points].shapes().iter().position(|port| port.name == name);
                let (one, other) = (port(&join[0])?, port(&join[1])?);
                self.move_points(points, Lie(one.min(other), one.max(other)), now);
            }
            Action::Set { route } => {
                self.set_route(row_of(route).filter(|&row| self.interlocking.is_available(row))?, None, now);
            }
            Action::PutOn { route, stock, calls } => {
                self.put_on(
                    &[row_of(route).filter(|&row| self.interlocking.is_available(row))?],
                    stock_of(stock)?,
                    0.0,
                );
                self.script_calls(calls, observer)?;
            }
            Action::Arrive { entry, stock, speed, permit, calls } => {
                let post =
                    Some(Post::Segment(segment(layout, entry)?)).filter(|&it| self.interlocking.shows_proceed(it))?;
                self.add_train(stock_of(stock)?);
                let mut motion = Motion::new(*self.trains[index].motion.vehicle(), 0.0, speed.to_f64());
                motion.permit(permit.to_f64());
                self.use_routes(index, post);
                self.set_down(index, now, Origin::Beyond(post), motion);
                self.script_calls(calls, observer)?;
            }
            Action::Go { train, .. } => {
                let motion = &mut self.trains.get_mut(*train)?.motion;
                motion.permit(self.cycle + motion.vehicle().brake_delay);
            }
            Action::Wait { seconds, accel } => self.wait(seconds.to_f64(), accel, observer),
            Action::Reverse { train } => {
                let calls = self.trains.get(*train)?.scripted_calls.clone();
                self.reverse(*train, now).then_some(())?;
                (self.trains[*train].scripted_calls, self.trains[*train].unserved) = (calls, 0);
            }
            _ => return None,
        }
        Some(())
    }

    /// For the train that has just come.
    fn script_calls(&mut self, calls: &[String], observer: &mut Option<Observer>) -> Option<()> {
        let stations = calls.iter().map(|id| segment(self.ground.scheme.layout(), id));
        self.trains.last_mut()?.scripted_calls = Some(stations.collect::<Option<_>>()?);
        self.show(self.trains.len() - 1, observer);
        Some(())
    }

    fn wait(&mut self, seconds: f64, accel: &[Rational], observer: &mut Option<Observer>) {
        let (begins, trains) = (self.summary.duration_s, 0..self.trains.len());
        self.summary.duration_s += seconds;
        for (index, accel) in trains.clone().zip(accel.iter().map(Rational::to_f64)) {
            let motion = &mut self.trains[index].motion;
            motion.hold_to(accel);
            let end = motion.front() + seconds * (motion.speed() + accel.max(0.0) * seconds);
            self.review(index);
            while self.trains[index].route.end() <= end && self.lay_next(index).is_some() {}
            self.pass_events(index);
        }
        for now in (1..=SLICES).map(|slice| begins + seconds * f64::from(slice) / f64::from(SLICES)) {
            for index in trains.clone() {
                self.trains[index].next_turn = now;
                self.set_alarm(index);
            }
            self.ring_alarms(now);
            for index in trains.clone() {
                self.advance(index, now);
                self.pass_events(index);
                self.show(index, observer);
            }
        }
        for index in trains {
            self.trains[index].motion.settle();
            if self.come_to_rest(index) {
                let (ground, train) = (self.ground, &mut self.trains[index]);
                let station = train.piece.map(|piece| ground[piece].segment);
                train.scripted_calls.iter_mut().for_each(|calls| calls.retain(|&call| Some(call) != station));
            }
        }
    }
}
