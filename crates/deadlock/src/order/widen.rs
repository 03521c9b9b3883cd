//! Grows a state that is known to be stuck into a trap with as many places as the same reasons cover.

use rustc_hash::FxHashSet;
use trackproof_check::situation::{ARRIVED, Situation, Trap, Way};

use super::guide::Guide;
use super::known::{Known, ranges};

/// Why a way out of a trap is no escape.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// This train bars it, from all its places.
    Barred(usize),
    /// It leads into this trap.
    Caught(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Exit<'a> {
    pub train: usize,
    pub way: &'a Way,
    pub reason: Reason,
}

/// A trap as it grows. It is closed after every step.
pub(super) struct Growing<'a, 'b> {
    pub situation: &'a Situation,
    pub known: &'b Known,
    pub sides: Vec<(usize, Vec<u32>)>,
    pub exits: Vec<Exit<'a>>,
}

impl<'a> Growing<'a, '_> {
    fn bars(&self, train: usize, place: u32, way: &Way) -> bool {
        self.situation.trains[train].place(place).is_in_the_way(way)
    }

    /// Whether an exit's reason holds too if `train` may be at `place`.
    fn covers(&self, exit: &Exit, train: usize, place: u32) -> bool {
        let is_unaffected = match exit.reason {
            Reason::Barred(other) => other != train,
            Reason::Caught(trap) => self.known.traps[trap].of(train).is_none_or(|places| places.has(place)),
        };
        exit.train == train || is_unaffected || self.bars(train, place, exit.way)
    }

    /// Takes in a place, if its own ways `out` have reasons and those of the other trains can keep or change theirs.
    fn admit(&mut self, side: usize, place: u32, out: impl Iterator<Item = &'a Way>) -> bool {
        let train = self.sides[side].0;
        self.sides[side].1.push(place);
        let renewed = |train, way| Some(Exit { train, way, reason: self.reason(train, way)? });
        let old = self
            .exits
            .iter()
            .map(|it| if self.covers(it, train, place) { Some(*it) } else { renewed(it.train, it.way) });
        let exits: Option<Vec<Exit>> = old.chain(out.map(|way| renewed(train, way))).collect();
        exits.map(|exits| self.exits = exits).ok_or_else(|| self.sides[side].1.pop()).is_ok()
    }

    fn reason(&self, mover: usize, way: &Way) -> Option<Reason> {
        let others = || self.sides.iter().filter(|side| side.0 != mover);
        let mut sample = vec![ARRIVED; self.situation.trains.len()];
        sample[mover] = way.to;
        for (train, places) in others() {
            match places.iter().rev().find(|place| !self.bars(*train, **place, way)) {
                Some(place) => sample[*train] = *place,
                None => return Some(Reason::Barred(*train)),
            }
        }
        let catches = |trap: &usize| {
            others().all(|(train, places)| {
                let wider = self.known.traps[*trap].of(*train);
                wider.is_none_or(|wider| places.iter().all(|it| wider.has(*it) || self.bars(*train, *it, way)))
            })
        };
        self.known.holding(&sample, mover).take(4).find(catches).map(Reason::Caught)
    }

    /// Takes in the places before those that it has, and those that these lead to. Places whose ways all stay inside
    /// come first, since every new exit ties down the other trains.
    fn widen(&mut self, side: usize, guide: &Guide) {
        let (train, first) = (self.sides[side].0, self.sides[side].1[0]);
        let journey = &self.situation.trains[train];
        let (mut inside, mut met) = (FxHashSet::from_iter([first]), FxHashSet::default());
        let (mut open, mut put_off) = (guide.before[first as usize].clone(), Vec::new());
        while let Some((place, may_exit)) = open.pop().map(|it| (it, false)).or_else(|| Some((put_off.pop()?, true))) {
            if place == ARRIVED || inside.contains(&place) {
                continue;
            }
            let out = || journey.place(place).ways.iter().filter(|way| !inside.contains(&way.to));
            let is_covered = self.exits.iter().all(|exit| self.covers(exit, train, place));
            if is_covered && out().next().is_none() {
                self.sides[side].1.push(place);
            } else if !may_exit {
                open.extend(out().map(|way| way.to).filter(|next| is_covered && met.insert(*next)));
                put_off.push(place);
                continue;
            } else if !self.admit(side, place, out()) {
                continue;
            }
            inside.insert(place);
            open.extend(&guide.before[place as usize]);
        }
        self.exits.retain(|exit| exit.train != train || !inside.contains(&exit.way.to));
    }

    pub(super) fn grown(mut self, guides: &[Guide]) -> Trap {
        (0..self.sides.len()).for_each(|side| self.widen(side, &guides[self.sides[side].0]));
        self.sides.sort_unstable_by_key(|side| side.0);
        let within = self.sides.into_iter().map(|(train, mut places)| {
            places.sort_unstable();
            (train, ranges(places.into_iter().map(|place| (place, place))))
        });
        let caught = |exit: &Exit| if let Reason::Caught(trap) = exit.reason { Some(trap) } else { None };
        Trap { within: within.collect(), then: self.exits.iter().filter_map(caught).collect() }
    }
}
