//! The monitors. They see what a bystander would: where trains truly are, signals clearing, doors
//! opening and points moving. They know nothing of guards, locks or bookings.
//!
//! Trains move in turn, each over its own window of time. A pair is compared wherever their latest
//! windows overlap, and as that is done after each one's move, no instant is left out.

mod fouls;
mod pairs;
#[cfg(test)]
mod tests;
mod violation;
mod watch;
mod window;

use trackproof_check::Property;

pub use violation::Violation;

use crate::route::{Route, Step};
use crate::track::Track;
use crate::{Motion, Piece, TOLERANCE};
use fouls::Fouls;
use pairs::Passage;
use violation::Findings;
use watch::Watch;

pub(crate) struct Monitors<'a> {
    track: &'a Track<'a>,
    watches: Vec<Watch>,
    on_segment: Vec<Vec<Passage>>,
    /// For each run, in each direction.
    on_run: Vec<[Vec<Passage>; 2]>,
    fouls: Fouls,
    steepest: f64,
    findings: Findings,
}

impl<'a> Monitors<'a> {
    pub(crate) fn new(track: &'a Track<'a>, trains: usize) -> Self {
        Self {
            track,
            watches: vec![Watch::default(); trains],
            on_segment: vec![Vec::new(); track.layout().segments().len()],
            on_run: vec![Default::default(); track.network.runs().len()],
            fouls: Fouls::new(trains),
            steepest: track.lanes.iter().fold(0.0, |steepest, lane| lane.steepness.max(steepest)),
            findings: Findings::default(),
        }
    }

    pub(crate) fn violations(&self) -> &[Violation] {
        &self.findings.violations
    }

    /// Begins to watch a train on a new route.
    pub(crate) fn appear(&mut self, train: usize, now: f64, route: &Route, motion: &Motion) {
        self.vanish(train);
        let (front, speed, limit) = (motion.front(), motion.speed(), f64::INFINITY);
        let instant = Piece {
            after: 0.0,
            seconds: 0.0,
            from: front,
            to: front,
            speed_from: speed,
            speed_to: speed,
            accel: 0.0,
            limit,
        };
        let watch = &mut self.watches[train];
        watch.length = motion.vehicle().length;
        watch.window = window::Window { begins: now, ends: now, from: front, to: front, pieces: vec![instant] };
        self.follow(train, route);
        self.watches[train].marks.retain(|&(place, _)| place >= front - TOLERANCE);
        self.judge(train, route, motion);
    }

    pub(crate) fn vanish(&mut self, train: usize) {
        std::mem::take(&mut self.watches[train]).passages.iter().for_each(|passage| self.unlist(passage));
        self.fouls.vanish(train);
    }

    /// Moves a train on to `now`, and checks all of that motion.
    #[inline]
    pub(crate) fn advance(&mut self, train: usize, now: f64, route: &Route, motion: &mut Motion) {
        let window = &mut self.watches[train].window;
        if now <= window.ends {
            return;
        }
        (window.begins, window.ends, window.from) = (window.ends, now, motion.front());
        window.pieces.clear();
        motion.advance(route.profile(), now - window.begins, |piece| window.pieces.push(*piece));
        window.to = motion.front();
        if motion.front() >= self.watches[train].settled_until {
            self.follow(train, route);
        }
        self.judge(train, route, motion);
    }

    /// The leave holds for this train and this way through the junction only.
    pub(crate) fn signal_clears(&mut self, train: usize, step: &Step) {
        self.watches[train].leave.push((step.number, step.lane));
    }

    /// The signals of a step's fouling track clear for this train, up to that of this place among them.
    pub(crate) fn locks_clear(&mut self, train: usize, step: usize, up_to: usize) {
        self.fouls.signals_clear(train, step, up_to);
    }

    /// It serves the stop only if the train stands.
    pub(crate) fn doors_open(&mut self, train: usize, step: &Step) {
        let watch = &mut self.watches[train];
        if watch.window.pieces.last().is_some_and(|piece| piece.speed_to <= TOLERANCE) {
            watch.leave.push((step.number, step.lane));
        }
    }

    pub(crate) fn points_move<'t>(
        &mut self,
        segment: usize,
        now: f64,
        trains: impl Iterator<Item = (usize, &'t Route, &'t Motion)>,
    ) {
        for (train, route, motion) in trains {
            if let Some((lane, beyond)) = self.watches[train].points(self.track, segment, now, route, motion) {
                self.findings.add(self.track, Property::Points, lane, [train; 2], (now, beyond));
            }
        }
    }

    /// Lists the rails that the front has reached, and unlists those that the buffer had left.
    fn follow(&mut self, train: usize, route: &Route) {
        let (track, front) = (self.track, self.watches[train].window.to);
        while let Some(step) = route.step(self.watches[train].next_step).filter(|step| step.start + TOLERANCE < front) {
            let (watch, lane) = (&mut self.watches[train], &track.lanes[step.lane]);
            watch.next_step += 1;
            watch.marks.extend(lane.mark.map(|(_, at)| (step.start + at, *step)));
            self.fouls.reach(track, train, *step, watch.window.from);
            for &rail in &lane.rails {
                let start = step.start + rail.offset;
                self.list(Passage { train, lane: step.lane, rail, start, end: start + rail.length });
            }
        }
        let extent = self.watches[train].length + track.buffer;
        let rear = self.watches[train].window.from - extent;
        while let Some(&passage) = self.watches[train].passages.front().filter(|passage| passage.end <= rear) {
            self.watches[train].passages.pop_front();
            self.unlist(&passage);
        }
        let watch = &mut self.watches[train];
        let next_reached = route.step(watch.next_step).map_or(route.end(), |step| step.start);
        watch.settled_until = watch.passages.front().map_or(next_reached, |first| next_reached.min(first.end + extent));
    }

    fn list(&mut self, passage: Passage) {
        self.watches[passage.train].passages.push_back(passage);
        let neighbours = &mut self.on_segment[self.track.lanes[passage.lane].segment];
        neighbours.push(passage);
        neighbours.iter().for_each(|neighbour| self.watches[neighbour.train].has_company = true);
        if let Some(heading) = passage.rail.heading {
            let run = &mut self.on_run[heading.run];
            run[usize::from(heading.up)].push(passage);
            run[usize::from(!heading.up)].iter().for_each(|oncoming| self.watches[oncoming.train].has_company = true);
        }
    }

    fn unlist(&mut self, passage: &Passage) {
        self.on_segment[self.track.lanes[passage.lane].segment].retain(|other| !other.is(passage));
        if let Some(heading) = passage.rail.heading {
            self.on_run[heading.run][usize::from(heading.up)].retain(|other| !other.is(passage));
        }
    }

    #[inline]
    fn judge(&mut self, train: usize, route: &Route, motion: &Motion) {
        let (track, watch, brake) = (self.track, &mut self.watches[train], motion.vehicle().brake);
        if let Some((lane, sighting)) = watch.speed(track, route) {
            self.findings.add(track, Property::Speed, lane, [train; 2], sighting);
        }
        if let Some((lane, sighting)) = watch.stop() {
            self.findings.add(track, Property::Stop, lane, [train; 2], sighting);
        }
        if self.steepest >= brake
            && let Some((lane, sighting)) = watch.holding(track, brake)
        {
            self.findings.add(track, Property::Holding, lane, [train; 2], sighting);
        }
        if watch.has_company {
            self.watches[train].has_company = self.judge_pairs(train);
        }
        if track.has_fouls {
            self.fouls.judge(track, &self.watches, train, &mut self.findings);
        }
    }

    /// Gives whether there was any pair to judge.
    fn judge_pairs(&mut self, train: usize) -> bool {
        let mut has_company = false;
        let (track, watch) = (self.track, &self.watches[train]);
        let mut report = |property, one: &Passage, other: &Passage, sighting: Option<_>| {
            if let Some(sighting) = sighting {
                self.findings.add(track, property, one.lane, [one.train, other.train], sighting);
            }
        };
        for own in &watch.passages {
            let one = watch.party(own);
            for other in self.on_segment[track.lanes[own.lane].segment].iter().filter(|other| !other.is(own)) {
                has_company = true;
                let two = self.watches[other.train].party(other);
                if other.rail.leg == own.rail.leg {
                    let ((low, high), (other_low, other_high)) = (one.swept(track.buffer), two.swept(track.buffer));
                    if low < other_high && other_low < high {
                        report(Property::Separation, own, other, pairs::separation(one, two, track.buffer));
                        report(Property::Separation, other, own, pairs::separation(two, one, track.buffer));
                    }
                } else if other.train != train {
                    report(Property::Junction, own, other, pairs::junction(track, one, two));
                }
            }
            let Some(heading) = own.rail.heading else { continue };
            for other in self.on_run[heading.run][usize::from(!heading.up)].iter().filter(|other| other.train != train)
            {
                has_company = true;
                report(Property::HeadOn, own, other, pairs::head_on(one, self.watches[other.train].party(other)));
            }
        }
        has_company
    }
}
