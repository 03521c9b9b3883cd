//! How far a train runs in one move of the search: just past the next place where anything changes.

use trackproof_check::Step;
use trackproof_exact::Rational;
use trackproof_layout::{Kind, Post};
use trackproof_model::Piece;

use super::atlas::Atlas;
use super::position::Position;

/// In metres: how far past that place it gets, if there is room.
const CLEARANCE: i64 = 1;

pub(super) struct Stride {
    /// Where its front is afterwards.
    pub to: Rational,
    /// Where it enters a section on the way, and that section.
    pub enters: Option<(Rational, usize)>,
}

/// The places of its front at which something changes, and the one that it cannot pass.
#[derive(Default)]
struct Marks {
    changes: Vec<Rational>,
    entered: Option<(Rational, usize)>,
    barrier: Option<Rational>,
    is_overrun: bool,
}

impl Marks {
    fn bar(&mut self, place: Rational) {
        self.barrier = self.barrier.take().into_iter().chain([place]).min();
    }

    /// Where a front enters a fouling zone that reaches out of its junction's section.
    fn note_zones(&mut self, atlas: &Atlas, step: &Step) {
        let piece = &atlas.scheme.pieces()[step.piece];
        for zone in atlas.scheme.zones(step.piece).iter().filter(|zone| zone.low < piece.high && piece.low < zone.high)
        {
            let depth = if piece.rising { &zone.low - &piece.low } else { &piece.high - &zone.high };
            self.changes.extend(atlas.protrudes(zone.group).then(|| &step.start + depth.max(Rational::ZERO)));
        }
    }

    /// What stands at the end of a step that the front has yet to leave.
    fn note_post(&mut self, position: &Position, train: usize, step: &Step) {
        let (pieces, body) = (position.traffic.scheme().pieces(), &position.traffic.bodies()[train]);
        match pieces[step.piece].post {
            Some(post @ Post::Signal(_)) if position.traffic.locks().shows_proceed(post) => {
                self.changes.push(step.end.clone());
            }
            Some(Post::Signal(signal)) => {
                let has_stood = body.has_stood() && pieces[body.head().piece].section == pieces[step.piece].section;
                let may_pass = pieces.release_speed(signal).is_positive() && !has_stood;
                self.is_overrun |= may_pass && self.changes.iter().all(|it| it < body.front() || *it >= step.end);
                self.bar(if may_pass {
                    &step.end + position.overrun(train, signal, &step.end)
                } else {
                    step.end.clone()
                });
            }
            Some(Post::Segment(end)) if pieces.layout().segments()[end].kind != Kind::Terminus => {}
            _ if pieces[step.piece].onward.is_empty() => self.bar(step.end.clone()),
            _ => {}
        }
    }
}

/// `None` if the train cannot get to any such place.
pub(super) fn stride(atlas: &Atlas, position: &Position, train: usize) -> Option<Stride> {
    let (pieces, body, runner) = (atlas.scheme.pieces(), &position.traffic.bodies()[train], &position.runners[train]);
    let behind = body.detected().split_last()?.1;
    let is_inside = body.next_boundary().is_some();
    let ahead = [body.head().clone()].into_iter().chain(position.traffic.ahead(train).skip(1).take(pieces.len()));
    let mut steps = behind.iter().cloned().chain(ahead).enumerate().peekable();
    let mut marks = Marks { barrier: runner.reach.clone(), is_overrun: runner.reach.is_some(), ..Marks::default() };
    // A train that has just arrived only touches its first section.
    marks.changes.extend((is_inside && body.under().next().is_none()).then(|| body.front().clone()));
    let first = |marks: &Marks| marks.changes.iter().filter(|&place| place >= body.front()).min().cloned();
    while let Some((index, step)) = steps.next() {
        if first(&marks).into_iter().chain(marks.barrier.clone()).any(|place| step.start > place + 2 * CLEARANCE) {
            break;
        }
        let (own, next) = (pieces[step.piece].section, steps.peek().map(|(_, next)| pieces[next.piece].section));
        // Whether it can reverse depends on every boundary.
        let matters = next != Some(own) || atlas.reversing.contains(&own);
        marks.changes.extend(matters.then(|| &step.end + &runner.stock.length));
        if index >= behind.len() && is_inside {
            marks.note_zones(atlas, &step);
            marks.note_post(position, train, &step);
            let Piece { segment, lie, .. } = pieces[step.piece];
            let is_trailed = lie.is_some() && lie != position.traffic.lie(segment);
            marks.changes.extend(is_trailed.then(|| step.start.clone()));
            marks.changes.extend((matters && next.is_some()).then(|| step.end.clone()));
            marks.entered = marks.entered.or(next.filter(|&next| next != own).map(|next| (step.end, next)));
        }
    }
    let place = first(&marks).filter(|place| marks.barrier.as_ref().is_none_or(|barrier| place < barrier))?;
    let next = marks.changes.iter().filter(|&other| *other > place).map(|other| (other - &place) / 2);
    // The length of an overrun is only an estimate.
    let last = marks.barrier.iter().map(|barrier| (barrier - &place) / if marks.is_overrun { 10 } else { 2 });
    let to = &place + next.chain(last).fold(Rational::from(CLEARANCE), Ord::min);
    Some(Stride { enters: marks.entered.filter(|(at, _)| *at < to), to })
}
