//! The slopes and limits along one train's way.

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

impl Profile {
    /// Adds a lane. `pull` is g times its gradient if that is downhill, and else 0.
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

    /// The greatest pull between two positions, both included.
    pub fn steepest(&self, from: f64, to: f64) -> f64 {
        let first = self.sections.partition_point(|section| section.end < from);
        let between = self.sections[first..].iter().take_while(|section| section.start <= to);
        between.fold(0.0, |pull, section| section.pull.max(pull))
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
        let mut under = Underfoot { pull: 0.0, limit: f64::INFINITY, until: f64::INFINITY };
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
