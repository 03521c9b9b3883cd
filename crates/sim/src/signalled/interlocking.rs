//! The interlocking. It does what the control table says, and knows nothing of trains but where they are detected.

use trackproof_layout::{Lie, Post, Release};

use super::ground::Ground;

/// A route's own lock, or the one that it holds on some points.
#[derive(Clone, Copy)]
struct Lock {
    row: usize,
    points: Option<usize>,
    falls_by_standing: bool,
}

#[derive(Clone, Copy, Default)]
struct Setting {
    is_unused: bool,
    has_route_lock: bool,
    locks: usize,
}

pub(super) struct Interlocking<'a> {
    ground: &'a Ground<'a>,
    /// For each segment; `None` if it has no points.
    lies: Vec<Option<Lie>>,
    /// For each segment, the rows that lock its points.
    lockers: Vec<Vec<usize>>,
    /// For each section, how many of its pieces have a train on them.
    detected: Vec<usize>,
    /// For each section, the locks of used routes that it releases.
    releases: Vec<Vec<Lock>>,
    settings: Vec<Setting>,
    /// For each gate.
    proceeds: Vec<bool>,
}

impl<'a> Interlocking<'a> {
    pub(super) fn new(ground: &'a Ground<'a>) -> Self {
        let (segments, sections) = (ground.scheme.layout().segments(), ground.scheme.pieces().sections());
        let lies = segments.iter().map(|it| it.movements().first().filter(|_| it.kind.has_points()).map(Lie::of));
        Self {
            ground,
            lies: lies.collect(),
            lockers: vec![Vec::new(); segments.len()],
            detected: vec![0; sections],
            releases: vec![Vec::new(); sections],
            settings: vec![Setting::default(); ground.rows.len()],
            proceeds: vec![false; ground.gates()],
        }
    }

    pub(super) fn lie(&self, segment: usize) -> Option<Lie> {
        self.lies[segment]
    }

    pub(super) fn shows_proceed(&self, post: Post) -> bool {
        self.proceeds[self.ground.gate(post)]
    }

    pub(super) fn are_points_free(&self, segment: usize) -> bool {
        self.lockers[segment].is_empty() && self.detected[self.ground.scheme.pieces().section_of_points(segment)] == 0
    }

    /// They must be free.
    pub(super) fn move_points(&mut self, segment: usize, lie: Lie) {
        self.lies[segment] = Some(lie);
    }

    /// Whether a row can be set, once those of its points that are free have moved.
    pub(super) fn is_available(&self, row: usize) -> bool {
        let it = &self.ground.rows[row];
        self.settings[row].locks == 0
            && it.clear.iter().all(|&section| self.detected[section] == 0)
            && it.conflicts.iter().all(|&other| !self.settings[other].has_route_lock)
            && it.points.iter().all(|it| self.lies[it.segment] == Some(it.lie) || self.are_points_free(it.segment))
    }

    /// The rows whose locks keep a row from being set.
    pub(super) fn barring(&self, row: usize) -> impl Iterator<Item = usize> {
        let it = &self.ground.rows[row];
        let wrong = it.points.iter().filter(|points| self.lies[points.segment] != Some(points.lie));
        let conflicts = it.conflicts.iter().copied().filter(|&other| self.settings[other].has_route_lock);
        let own = (self.settings[row].locks > 0).then_some(row);
        wrong.flat_map(|points| self.lockers[points.segment].iter().copied()).chain(conflicts).chain(own)
    }

    /// It must be available, with its points lying as it lists them.
    pub(super) fn set(&mut self, row: usize) {
        let it = &self.ground.rows[row];
        self.settings[row] = Setting { is_unused: true, has_route_lock: true, locks: 1 + it.points.len() };
        it.points.iter().for_each(|points| self.lockers[points.segment].push(row));
        self.proceeds[self.ground.gate(it.from)] = true;
    }

    pub(super) fn is_unused(&self, row: usize) -> bool {
        self.settings[row].is_unused
    }

    /// A front passes a signal, or a train arrives at an entry.
    pub(super) fn pass(&mut self, post: Post) {
        self.proceeds[self.ground.gate(post)] = false;
        for &row in self.ground.rows_from(post) {
            if !std::mem::take(&mut self.settings[row].is_unused) {
                continue;
            }
            let it = &self.ground.rows[row];
            let on_points = it.points.iter().map(|points| (Some(points.segment), points.release));
            for (points, release) in on_points.chain([(None, it.release)]) {
                let (section, falls_by_standing) = match release {
                    Release::Section(section) => (Some(section), false),
                    _ => (self.ground.exit_sections[row], true),
                };
                if let Some(section) = section {
                    self.releases[section].push(Lock { row, points, falls_by_standing });
                }
            }
        }
    }

    pub(super) fn detect(&mut self, section: usize) {
        self.detected[section] += 1;
    }

    pub(super) fn detect_no_more(&mut self, section: usize) {
        self.detected[section] -= 1;
        if self.detected[section] == 0 {
            self.release(section, |_| true);
        }
    }

    /// A train has come to rest with its front in a section.
    pub(super) fn stand(&mut self, section: usize) {
        self.release(section, |lock| lock.falls_by_standing);
    }

    /// For a train that is put on as if it had run a row, and had left this section behind.
    pub(super) fn release_behind(&mut self, row: usize, section: usize) {
        self.release(section, |lock| lock.row == row);
    }

    fn release(&mut self, section: usize, falls: impl Fn(&Lock) -> bool) {
        for Lock { row, points, .. } in self.releases[section].extract_if(.., |lock| falls(lock)) {
            self.settings[row].locks -= 1;
            match points {
                Some(segment) => self.lockers[segment].retain(|&locker| locker != row),
                None => self.settings[row].has_route_lock = false,
            }
        }
    }
}
