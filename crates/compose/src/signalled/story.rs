//! A signalled run told moment by moment: what the interlocking did, and what the trains did.

use std::collections::BTreeSet;

use trackproof_check::{Action, Interlocking};
use trackproof_exact::Rational;
use trackproof_layout::{Lie, Post};
use trackproof_model::Scheme;
use trackproof_table::SectionNames;

use crate::trace::{Moment, Position, after_balise};
use crate::words::{about, listed, metres, speed};

pub(super) struct Teller<'t, 'a> {
    pub scheme: &'a Scheme<'a>,
    pub names: &'t SectionNames,
}

impl<'a> Teller<'_, 'a> {
    fn position(&self, state: &Interlocking, train: usize) -> Position {
        let (pieces, body, it) = (self.scheme.pieces(), &state.traffic().bodies()[train], &state.trains()[train]);
        let (head, piece) = (body.head(), &pieces[body.head().piece]);
        let segment = &self.scheme.layout().segments()[piece.segment];
        let before = if piece.rising { piece.low.clone() } else { &segment.length - &piece.high };
        // Beyond a meeting point, it may have come in by another leg.
        let rear = std::iter::successors(Some(piece), |piece| piece.before.first().map(|&rear| &pieces[rear]));
        let mut within = rear.take(pieces.len()).take_while(|rear| rear.segment == piece.segment);
        let has_run_a_leg = segment.kind.is_junction() && piece.rising && within.any(|rear| !rear.rising);
        let position = before + body.front() - &head.start + &segment.length * i64::from(has_run_a_leg);
        let (stock, segment) = (it.stock().id.clone(), segment.id.clone());
        Position { train: train + 1, stock, segment, position_m: position.to_f64(), speed_mps: it.speed().to_f64() }
    }

    /// The signals that a train passed in one wait, the news that it got, and whether it came to rest.
    fn motion(&self, before: &Interlocking, after: &Interlocking, train: usize) -> Vec<String> {
        let (pieces, body, it) = (self.scheme.pieces(), &after.traffic().bodies()[train], &after.trains()[train]);
        let ahead = before.traffic().ahead(train).take(pieces.len()).take_while(|step| step.end < *body.front());
        let passed = ahead.filter_map(|step| pieces[step.piece].post).filter(|post| matches!(post, Post::Signal(_)));
        let passing = |post| {
            let aspect = if before.traffic().locks().shows_proceed(post) { "proceed" } else { "danger" };
            format!("train {} has passed {} at {aspect}", train + 1, pieces.post_id(post))
        };
        let mut events: Vec<String> = passed.map(passing).collect();
        let was = &before.trains()[train];
        if let (None, Some(count)) = (was.danger_after(), it.danger_after()) {
            let mut posts = after.traffic().ahead(train).take(pieces.len()).filter_map(|it| pieces[it.piece].post);
            events.extend(
                posts
                    .nth(count)
                    .map(|post| format!("train {} is warned to stop at {}", train + 1, pieces.post_id(post))),
            );
        }
        if was.speed().is_positive() && it.speed().is_zero() {
            events.push(format!("train {} stops in {}", train + 1, self.names.id(pieces[body.head().piece].section)));
        }
        events
    }

    fn releases(&self, before: &Interlocking, after: &Interlocking) -> Vec<String> {
        let kept: BTreeSet<_> = after.traffic().locks().held().collect();
        let fallen = Vec::from_iter(before.traffic().locks().held().filter(|lock| !kept.contains(lock)));
        let name =
            |points: Option<usize>| points.map_or("its route lock", |it| &self.scheme.layout().segments()[it].id);
        let of_row = |locks: &[(usize, Option<usize>)]| {
            let names = Vec::from_iter(locks.iter().map(|&(_, points)| name(points)));
            format!("{} releases {}", self.scheme.rows()[locks[0].0].id, listed(&names))
        };
        fallen.chunk_by(|one, other| one.0 == other.0).map(of_row).collect()
    }

    fn lie(&self, segment: &str, join: &[String; 2]) -> Option<String> {
        let junction = self.scheme.layout().segments().iter().find(|it| it.id == segment)?;
        let [one, other] = join.each_ref().map(|name| junction.shapes().iter().position(|port| port.name == name));
        Some(Lie(one?, other?).name(junction))
    }

    /// Empty for what is not worth telling. `is_last_permit` is for the one that a run which goes wrong by speed rests on.
    fn event(&self, before: &Interlocking, action: &Action, after: &Interlocking, is_last_permit: bool) -> String {
        let newest = after.trains().len();
        let calling = |calls: &[String]| Vec::from_iter(calls.iter().map(|it| format!(", to call at {it}"))).concat();
        match action {
            Action::MovePoints { segment, join } => {
                format!("the points of {segment} move to {}", self.lie(segment, join).unwrap_or_default())
            }
            Action::Set { route } => format!("{route} is set"),
            Action::PutOn { route, stock, calls } => {
                format!("train {newest} ({stock}) stands at the end of {route}, as if it had run it{}", calling(calls))
            }
            Action::Arrive { entry, stock, speed: at, permit, calls } => {
                let how = format!(" at {}, free to accelerate for {} s", speed(at), about(permit));
                let how = if at.is_zero() && permit.is_zero() { "" } else { &how };
                format!("train {newest} ({stock}) arrives by {entry}{how}{}", calling(calls))
            }
            Action::Reverse { train } => format!("train {} reverses", train + 1),
            Action::Go { train, speed_error, position_error } if is_last_permit => {
                let side = if position_error.is_positive() { "ahead" } else { "behind" };
                let doubts = [
                    (speed_error, format!("; its speed reads {} m/s low", about(&speed_error.abs()))),
                    (position_error, format!("; its position reads {} {side}", metres(&position_error.abs()))),
                ];
                let doubts: String = doubts.into_iter().filter(|it| !it.0.is_zero()).map(|it| it.1).collect();
                let is_growing = self.scheme.layout().control().has_growing_error();
                let run = if is_growing { after_balise(&before.since_balise(*train)) } else { String::new() };
                format!("train {} passes its guard and speed tests for the last time{run}{doubts}", train + 1)
            }
            Action::Wait { .. } => {
                let motions = (0..newest).flat_map(|train| self.motion(before, after, train));
                Vec::from_iter(motions.chain(self.releases(before, after))).join(", and ")
            }
            _ => String::new(),
        }
    }

    /// The moments of a lawful run, and the state at its end. `ending` words the last moment.
    pub(super) fn tell(
        &self,
        start: &Interlocking<'a>,
        actions: &[Action],
        is_of_speed: bool,
        ending: impl Fn(&Interlocking) -> String,
    ) -> Option<(Vec<Moment>, Interlocking<'a>)> {
        let last_permit = actions.iter().rposition(|it| matches!(it, Action::Go { .. })).filter(|_| is_of_speed);
        let (mut state, mut time, mut moments) = (start.clone(), Rational::ZERO, Vec::new());
        let moment = |state: &Interlocking, time: &Rational, event| {
            let present = (0..state.trains().len()).filter(|&it| !state.traffic().bodies()[it].detected().is_empty());
            Moment { time_s: time.to_f64(), event, trains: present.map(|train| self.position(state, train)).collect() }
        };
        for (index, action) in actions.iter().enumerate() {
            let next = state.clone().after(action).ok()?;
            if let Action::Wait { seconds, .. } = action {
                time = time + seconds;
            }
            let event = self.event(&state, action, &next, Some(index) == last_permit);
            moments.extend((!event.is_empty()).then(|| moment(&next, &time, event)));
            state = next;
        }
        moments.push(moment(&state, &time, ending(&state)));
        Some((moments, state))
    }
}
