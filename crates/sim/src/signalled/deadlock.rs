//! Which trains stand, and what keeps each where it is.

use std::collections::BTreeSet;

use trackproof_layout::Post;

use super::Engine;
use super::ground::End;
use super::train::Stage;
use crate::vigil::{AT_SIGNAL, GUARDED, Hindrance, STALLED, Standing};

const CANNOT_REVERSE: &str = "cannot reverse: it must be wholly in one section, with a signal ahead";

impl Engine<'_> {
    /// With no rule, and when nothing has moved for long, any route is better than none.
    pub(super) fn is_desperate(&self, now: f64) -> bool {
        self.office.is_none() && now > self.busy_until + self.patience / 2.0
    }

    fn barring(&self, row: usize) -> BTreeSet<usize> {
        let (it, pieces) = (&self.ground.rows[row], self.ground.scheme.pieces());
        let wrong = it.points.iter().filter(|points| self.interlocking.lie(points.segment) != Some(points.lie));
        let sections = wrong.map(|points| pieces.section_of_points(points.segment)).chain(it.clear.iter().copied());
        let holders = self.interlocking.barring(row).filter_map(|other| self.users[other]);
        let trains = sections.flat_map(|section| self.monitors.trains_in(section)).copied().chain(holders);
        trains.filter(|&train| self.trains[train].is_present()).collect()
    }

    /// What keeps a train from its next step under the rule.
    fn kept_at_gate(&self, index: usize) -> Option<Hindrance> {
        let office = self.office.as_ref()?;
        office.hindrance(index, |step| match office.step(step).row {
            Some(row) => Some(Hindrance { cause: AT_SIGNAL, ways: vec![self.barring(row)] }),
            None => Some(Hindrance::alone(CANNOT_REVERSE)).filter(|_| self.turned(index).is_none()),
        })
    }

    fn hindrance(&self, index: usize) -> Option<Hindrance> {
        let (train, alone) = (&self.trains[index], |cause| Some(Hindrance::alone(cause)));
        let next = train.route.steps_from(train.step).iter().find_map(|step| match self.ground[step.lane].end {
            End::Signal(signal) => Some((Post::Signal(signal), step.end - train.motion.front())),
            _ => None,
        });
        match (train.stage, next.filter(|&(_, distance)| distance <= self.units[train.stock].reach)) {
            (Stage::Stranded, _) => alone(CANNOT_REVERSE),
            (Stage::Tripped, _) => alone("has passed a signal at danger, and stays where it stops"),
            (Stage::Outside(_) | Stage::Dwelling(_), _) => self.kept_at_gate(index),
            _ if train.motion.is_stalled() => alone(STALLED),
            (_, Some((post, _))) if !self.interlocking.shows_proceed(post) => match self.office {
                Some(_) => self.kept_at_gate(index),
                None => {
                    let ways = self.ground.rows_from(post).iter().map(|&row| self.barring(row)).collect();
                    Some(Hindrance { cause: AT_SIGNAL, ways })
                }
            },
            (_, Some(_)) if train.news.clear_before <= train.step => alone("stands where it cannot read its signal"),
            _ => alone(GUARDED),
        }
    }

    fn standing(&self, index: usize, now: f64) -> Option<Standing> {
        let train = &self.trains[index];
        let segment = match train.stage {
            Stage::Outside(_) => {
                let office = self.office.as_ref().filter(|office| office.is_first(index))?;
                office.charter.traffic.gates[office.gate(index)].segment
            }
            _ if train.motion.speed() > 0.0 => return None,
            _ => self.ground[train.route.step(train.step).or(train.route.steps().last())?.lane].segment,
        };
        let since = train.last_moved;
        (since < now).then(|| Standing { since, segment, hindrance: self.hindrance(index) })
    }

    /// Gives whether nothing more can happen.
    pub(super) fn look_for_deadlock(&mut self, now: f64) -> bool {
        // By then a signaller with no rule has tried every route that a train waits for.
        let is_hopeless = self.office.is_none() && now > self.busy_until + self.patience;
        if !is_hopeless && !self.vigil.is_due(now) {
            return false;
        }
        let trains = || 0..self.trains.len();
        self.vigil.look(now, trains().filter_map(|index| Some((index, self.standing(index, now)?))).collect());
        if is_hopeless {
            self.vigil.give_up();
        }
        let present = trains().filter(|&index| self.trains[index].is_present());
        is_hopeless || (self.office.is_some() && self.vigil.are_all_stuck(present))
    }
}
