//! The ways that a train must reckon with, and its places to stop on each.

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Post};

use super::Interlocking;
use super::body::Step;
use crate::trusted::replay::Illegal;

/// A place to stop.
#[derive(Clone)]
pub(super) struct Mark {
    pub at: Rational,
    /// Whether it is a signal that the train may pass under the release speed.
    pub may_overrun: bool,
}

/// One way, from behind a train's tail to as far as can matter.
#[derive(Clone)]
pub(super) struct Outlook {
    pub steps: Vec<Step>,
    pub marks: Vec<Mark>,
    signals: usize,
    /// Whether the last of those signals has the aspects to show a buffer stop beyond it.
    shows_buffer_stop: bool,
}

impl Interlocking<'_> {
    /// Notes any place to stop at the end of the outlook's last piece.
    fn note_marks(&self, train: usize, outlook: &mut Outlook, last: &Step, horizon: Option<&Rational>) {
        let (pieces, body, it) = (self.traffic.pieces(), &self.traffic.bodies()[train], &self.trains[train]);
        let piece = &pieces[last.piece];
        let is_told = it.danger_after.is_some_and(|before| before <= outlook.signals);
        let is_dead_end = match piece.post {
            // A buffer stop that a signal shows counts as a signal at danger. Any other is always heeded.
            Some(Post::Segment(segment)) => {
                pieces.layout().segments()[segment].kind == Kind::Terminus && (is_told || !outlook.shows_buffer_stop)
            }
            _ => piece.onward.is_empty(),
        };
        if is_dead_end || it.must_call(pieces, last.piece) {
            outlook.marks.push(Mark { at: last.end.clone(), may_overrun: false });
        }
        let Some(post @ Post::Signal(signal)) = piece.post else { return };
        let is_at_danger = if self.has_aspects() { is_told } else { !self.traffic.locks().shows_proceed(post) };
        outlook.shows_buffer_stop = pieces.aspects(signal) > Some(2);
        outlook.signals += 1;
        if is_at_danger {
            let has_stood = body.has_stood() && pieces[body.head().piece].section == piece.section;
            let is_near = horizon.is_none_or(|horizon| last.end <= *horizon);
            let may_overrun = pieces.release_speed(signal).is_positive() && !has_stood && is_near;
            outlook.marks.push(Mark { at: last.end.clone(), may_overrun });
        }
    }

    /// The way that the points lie. Under aspects also the way that it was told of, or else each.
    fn choices(&self, train: usize, piece: usize) -> Vec<usize> {
        let pieces = self.traffic.pieces();
        let taken = pieces.taken(&pieces[piece].onward, |segment| self.traffic.lie(segment));
        let may_be = |next: usize| {
            let told = self.trains[train].told.get(&pieces[next].segment);
            self.has_aspects() && told.is_none_or(|told| pieces[next].lie == Some(*told))
        };
        pieces[piece].onward.iter().copied().filter(|&next| Some(next) == taken || may_be(next)).collect()
    }

    /// Beyond `horizon` every speed test passes, and so does the default guard. Any other guard may fail at any
    /// distance, so it is followed to its first place to stop, and `margin` further.
    pub(super) fn outlooks(
        &self,
        train: usize,
        horizon: Option<&Rational>,
        margin: &Rational,
    ) -> Result<Vec<Outlook>, Illegal> {
        let (pieces, body, it) = (self.traffic.pieces(), &self.traffic.bodies()[train], &self.trains[train]);
        let is_blind = self.has_aspects() && it.danger_after.is_none();
        let may_ignore_far_marks = pieces.layout().control().guard.line.is_none()
            || (is_blind && !self.index.has_buffer_stop && it.calls.is_empty());
        let mut pending =
            vec![Outlook { steps: body.steps.clone(), marks: Vec::new(), signals: 0, shows_buffer_stop: false }];
        if body.next_boundary().is_none() {
            return Ok(pending);
        }
        let mut found = Vec::new();
        while let Some(mut outlook) = pending.pop() {
            let Some(last) = outlook.steps.last().cloned() else { continue };
            self.traffic.spend(self.traffic.size() + outlook.marks.len() + pieces[last.piece].onward.len())?;
            self.note_marks(train, &mut outlook, &last, horizon);
            let has_seen_all = outlook.steps.len() > body.steps.len() + 2 * pieces.len()
                || outlook.marks.iter().any(|mark| !mark.may_overrun && &mark.at + margin < last.end);
            let is_long_enough =
                horizon.map_or(has_seen_all, |horizon| last.end > *horizon && (may_ignore_far_marks || has_seen_all));
            let mut choices = if is_long_enough { Vec::new() } else { self.choices(train, last.piece) };
            let Some(first) = choices.pop() else {
                found.push(outlook);
                continue;
            };
            self.traffic.spend(choices.len() * outlook.steps.len())?;
            let extended = |mut outlook: Outlook, next: usize| {
                outlook.steps.push(Step::new(pieces, next, last.end.clone()));
                outlook
            };
            pending.extend(choices.into_iter().map(|next| extended(outlook.clone(), next)));
            pending.push(extended(outlook, first));
        }
        Ok(found)
    }
}
