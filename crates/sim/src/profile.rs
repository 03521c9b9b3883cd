//! The slopes and limits along one train's way.

use std::collections::VecDeque;

use crate::Vehicle;

#[derive(Clone, Copy, Debug)]
struct Section {
    start: f64,
    end: f64,
    pull: f64,
    limit: f64,
    /// A lane is one section, unless its legs have limits of their own.
    begins_lane: bool,
}

/// Lanes laid end to end from position 0. Track outside them is level and has no limit.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    sections: Vec<Section>,
    end: f64,
}

/// What holds for a train until its front reaches `until`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Underfoot {
    pub pull: f64,
    pub limit: f64,
    pub until: f64,
}

/// The most that gravity pulls a train, by the position of its front: each place from which a pull holds, and that pull.
/// The first holds from for ever, and the last for ever.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ground(Vec<(f64, f64)>);

impl Ground {
    pub(crate) fn is_level(&self) -> bool {
        self.0.len() <= 1
    }

    /// Each pull from a position on, and where it ends.
    #[inline]
    pub(crate) fn spans(&self, from: f64) -> impl Iterator<Item = (f64, f64)> {
        let first = self.0.partition_point(|&(begins, _)| begins <= from).saturating_sub(1);
        (first..self.0.len()).map(|at| (self.0[at].1, self.0.get(at + 1).map_or(f64::INFINITY, |next| next.0)))
    }

    /// The greatest pull between two positions, both included.
    #[inline]
    pub(crate) fn worst(&self, from: f64, to: f64) -> f64 {
        let mut worst = f64::NEG_INFINITY;
        for (pull, until) in self.spans(from) {
            worst = worst.max(pull);
            if until > to {
                break;
            }
        }
        worst
    }

    /// Allows for at least this pull from a position on.
    pub(crate) fn steepen(&mut self, from: f64, pull: f64) {
        let next = self.0.partition_point(|&(begins, _)| begins <= from);
        if let Some(&(_, own)) = self.0[..next].last() {
            self.0.insert(next, (from, own));
            self.0[next..].iter_mut().for_each(|change| change.1 = change.1.max(pull));
            self.0.dedup_by_key(|change| change.1);
        }
    }
}

impl Profile {
    /// Adds a lane. `pull` is g times its downhill gradient, and so below 0 on a climb.
    pub fn push(&mut self, length: f64, pull: f64, limit: Option<f64>) {
        let (start, limit) = (self.end, limit.unwrap_or(f64::INFINITY));
        self.end += length;
        self.sections.push(Section { start, end: self.end, pull, limit, begins_lane: true });
    }

    /// Gives the last lane another limit from a position on.
    pub(crate) fn change_limit(&mut self, start: f64, limit: Option<f64>) {
        let Some(last) = self.sections.last_mut() else { return };
        let rest = Section { start, limit: limit.unwrap_or(f64::INFINITY), begins_lane: false, ..*last };
        last.end = start;
        self.sections.push(rest);
    }

    /// How many sections the first lanes have.
    fn sections_of(&self, lanes: usize) -> usize {
        (0..self.sections.len()).filter(|&at| self.sections[at].begins_lane).nth(lanes).unwrap_or(self.sections.len())
    }

    /// Where the last lane ends.
    pub fn end(&self) -> f64 {
        self.end
    }

    /// The greatest pull between two positions, both included, but no less than 0.
    pub fn steepest(&self, from: f64, to: f64) -> f64 {
        let first = self.sections.partition_point(|section| section.end < from);
        let between = self.sections[first..].iter().take_while(|section| section.start <= to);
        between.fold(0.0, |pull, section| section.pull.max(pull))
    }

    /// What the slope adds to the acceleration of a train with its front at a position.
    pub fn pull_on(&self, vehicle: &Vehicle, front: f64) -> f64 {
        vehicle.pull(self.under(front, vehicle.length).pull)
    }

    /// The same for every position, if each lane may lie up to `doubt` nearer or further.
    pub(crate) fn map_out(&self, vehicle: &Vehicle, doubt: f64, Ground(changes): &mut Ground) {
        changes.clear();
        changes.push((f64::NEG_INFINITY, 0.0));
        let (Some(first), behind) = (self.sections.first(), vehicle.length + doubt) else { return };
        // The pulls that may yet be the greatest, in falling order, each with where the train has left it.
        let mut under = VecDeque::from([(first.start + behind, 0.0)]);
        let sections = self.sections.iter().map(|section| (section.start, section.end, vehicle.pull(section.pull)));
        let beyond = [self.end, f64::MAX].map(|start| (start, f64::INFINITY, 0.0));
        for (start, end, pull) in sections.chain(beyond) {
            while under.len() > 1
                && under[0].0 <= start - doubt
                && let Some((left, _)) = under.pop_front()
            {
                changes.push((left, under[0].1));
            }
            under.truncate(under.partition_point(|&(_, earlier)| earlier > pull));
            under.push_back((end + behind, pull));
            changes.push((start - doubt, under[0].1));
        }
        changes.dedup_by_key(|change| change.1);
    }

    pub(crate) fn forget_first(&mut self, lanes: usize) {
        self.sections.drain(..self.sections_of(lanes));
    }

    pub(crate) fn keep_first(&mut self, lanes: usize) {
        let kept = self.sections_of(lanes);
        self.end = self.sections.get(kept).map_or(self.end, |dropped| dropped.start);
        self.sections.truncate(kept);
    }

    pub(crate) fn under(&self, front: f64, length: f64) -> Underfoot {
        let inside_from = self.sections.first().map_or(f64::INFINITY, |first| first.start + length);
        let pull = if (inside_from..self.end).contains(&front) { f64::NEG_INFINITY } else { 0.0 };
        let until = if front < inside_from { inside_from } else { f64::INFINITY };
        let mut under = Underfoot { pull, limit: f64::INFINITY, until };
        let first = self.sections.partition_point(|section| section.end + length <= front);
        for section in &self.sections[first..] {
            if section.start > front {
                under.until = under.until.min(section.start);
                break;
            }
            under.pull = under.pull.max(section.pull);
            under.limit = under.limit.min(section.limit);
            under.until = under.until.min(section.end + length);
        }
        under
    }
}
