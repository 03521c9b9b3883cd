//! Track on which a train obstructs another that no junction's lock keeps away, as parts of lanes.

use std::collections::HashSet;

use trackproof_exact::Rational;
use trackproof_layout::{Protection, Segment};

use super::Network;
use crate::trusted::scheme::fouling::{Zone, Zones};

/// An open part of a lane that lies in a stretch of `fouls`, or within a `fouling` that is longer than its junction's
/// legs. Trains in parts of one `group` and different `side`s obstruct each other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Foul {
    /// The lane.
    pub lane: usize,
    /// As in a [`Zone`].
    pub group: usize,
    /// Likewise.
    pub side: usize,
    /// How far along the lane it begins.
    pub begins: Rational,
    /// How far along it ends.
    pub ends: Rational,
    /// Whether a lock keeps the sides apart. A junction has none if it is unprotected, or has trains wait on its legs.
    pub is_locked: bool,
    /// Whether trains wait for that lock where it begins. If not, they have it already: the same stretch leads up to
    /// it, or they come from an entry.
    pub has_signal: bool,
}

impl Network<'_> {
    /// Every one, in the order of the lanes and then of where they begin.
    pub fn fouls(&self) -> &[Foul] {
        self.fouls.get_or_init(|| if self.layout.has_fouling_track() { self.find_fouls() } else { Vec::new() })
    }

    /// Those of a lane.
    pub fn fouls_on(&self, lane: usize) -> &[Foul] {
        let onward = &self.fouls()[self.fouls().partition_point(|foul| foul.lane < lane)..];
        &onward[..onward.partition_point(|foul| foul.lane == lane)]
    }

    /// Where on a lane trains may have to wait for the lock of one, in order.
    pub fn lock_signals(&self, lane: usize) -> impl Iterator<Item = &Rational> {
        self.fouls_on(lane).iter().filter(|foul| foul.has_signal).map(|foul| &foul.begins)
    }

    /// The first place on a lane where trains may have to stop: one of those, or its [mark](Self::mark).
    pub fn first_stop(&self, lane: usize) -> Option<&Rational> {
        self.lock_signals(lane).take(1).chain(self.mark(lane)).min()
    }

    fn find_fouls(&self) -> Vec<Foul> {
        let zones = Zones::around(self.layout, Segment::has_long_fouling);
        let lets_trains_in = |junction: usize, source: &Segment| {
            let waits_on_leg = |lane: usize| self.lanes[lane].signal.as_ref().is_some_and(Rational::is_positive);
            source.protection != Protection::Lock || self.lanes_of(junction).any(waits_on_leg)
        };
        let segments = self.layout.segments().iter().enumerate();
        let unlocked = segments.filter(|&(index, source)| lets_trains_in(index, source)).map(|(index, _)| index);
        let unlocked: HashSet<usize> = unlocked.collect();
        let mut fouls = Vec::new();
        for lane in 0..self.lanes.len() {
            fouls.extend(self.parts(&zones, lane).map(|(&Zone { group, side, .. }, [begins, ends])| Foul {
                lane,
                group,
                side,
                begins,
                ends,
                is_locked: !unlocked.contains(&group),
                has_signal: false,
            }));
        }
        fouls.sort_by(|a, b| (a.lane, &a.begins).cmp(&(b.lane, &b.begins)));
        let to_the_end = fouls.iter().filter(|foul| foul.ends == self.lanes[foul.lane].length);
        let to_the_end: HashSet<[usize; 3]> = to_the_end.map(|foul| [foul.lane, foul.group, foul.side]).collect();
        for foul in &mut fouls {
            let leads_up = |feeder| to_the_end.contains(&[feeder, foul.group, foul.side]);
            let carries_on = foul.begins.is_zero() && self.feeders(self.lanes[foul.lane].from).all(leads_up);
            foul.has_signal = foul.is_locked && !carries_on;
        }
        fouls
    }

    /// The zones that a lane runs over, each with where it begins and ends on the lane.
    fn parts<'z>(&self, zones: &'z Zones, lane: usize) -> impl Iterator<Item = (&'z Zone, [Rational; 2])> {
        let lane = &self.lanes[lane];
        let on = |leg| zones.on(lane.segment, leg);
        // A lane runs down the measure of its track as far as `turn`, and up it from there.
        let (down, turn, up) = match lane.signal {
            Some(_) => (on(lane.movement.from), lane.meet.clone(), on(lane.movement.to)),
            None if lane.movement.forward => (&[][..], Rational::ZERO, on(None)),
            None => (on(None), lane.length.clone(), &[][..]),
        };
        let down = Vec::from_iter(down.iter().map(|zone| (zone, [&turn - &zone.high, &turn - &zone.low])));
        down.into_iter().chain(up.iter().map(move |zone| (zone, [&turn + &zone.low, &turn + &zone.high])))
    }
}
