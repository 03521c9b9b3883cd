//! What a train learns of the signals, in the cab or from the lineside, and what it must then heed.

use trackproof_layout::Post;

use super::Engine;
use super::ground::End;
use super::train::{Ahead, News, Train};
use crate::Driver;
use crate::onboard::{Place, Stop, Terrain};
use crate::route::Step;
use crate::track::Mark;

/// News in the cab is of the signals within this many times the train's reach.
const CAB_HORIZON: f64 = 1.25;

impl Engine<'_> {
    /// Goes along the signals ahead while they show proceed and `goes_on` holds, which is told how many came before.
    /// Gives the step after the last of those, their number, and the signal that it ended at.
    pub(super) fn along_proceeds(
        &mut self,
        index: usize,
        goes_on: impl Fn(usize, &Ahead) -> bool,
    ) -> (usize, usize, Option<Ahead>) {
        let (mut number, mut count, mut first) = (self.trains[index].step, 0, None);
        loop {
            // Round a ring, a signal comes again after the train has used it.
            let is_clear = |it: &Ahead, this: &Self| {
                first != Some(it.signal) && this.interlocking.shows_proceed(Post::Signal(it.signal))
            };
            match self.signal_from(index, number) {
                Some(ahead) if goes_on(count, &ahead) && is_clear(&ahead, self) => {
                    (number, count, first) = (ahead.step.number + 1, count + 1, first.or(Some(ahead.signal)));
                }
                last => return (number, count, last),
            }
        }
    }

    fn learn(&mut self, index: usize, news: News) {
        let train = &mut self.trains[index];
        if std::mem::replace(&mut train.news, news) != news {
            train.review_at = f64::NEG_INFINITY;
        }
    }

    /// The next signal tells which of itself and the next few is the first at danger, if any.
    pub(super) fn read_signal(&mut self, index: usize) {
        let aspects = self.trains[index].next_signal.and_then(|next| self.ground.scheme.pieces().aspects(next.signal));
        let Some(told) = aspects.map(|aspects| aspects - 1) else { return };
        let (clear_before, count, _) = self.along_proceeds(index, |count, _| count < told);
        self.learn(index, News { clear_before, is_warned: count < told });
    }

    /// Under lineside aspects, finds the next signal and where it comes into sight.
    pub(super) fn look_for_signal(&mut self, index: usize) {
        if self.is_lineside {
            let (next, signals) =
                (self.signal_from(index, self.trains[index].step), &self.ground.scheme.signalling().signals);
            let sight_at = next.map_or(f64::INFINITY, |next| next.step.end - signals[next.signal].sighting.to_f64());
            (self.trains[index].next_signal, self.trains[index].sight_at) = (next, sight_at);
        }
    }

    /// The news that may come at any time, and so may come late.
    #[inline]
    pub(super) fn hear_news(&mut self, index: usize, now: f64) {
        let train = &self.trains[index];
        if self.is_lineside {
            let Some(next) = train.next_signal else { return };
            let is_in_its_section = |piece: usize| self.ground[piece].section == self.ground[next.step.lane].section;
            let is_waiting = train.motion.speed() == 0.0 && train.piece.is_some_and(is_in_its_section);
            if train.sight_at < f64::INFINITY && !is_waiting {
                return;
            }
            self.read_signal(index);
        } else {
            let horizon = train.motion.front() + CAB_HORIZON * self.units[train.stock].reach;
            if train.doubt_at > horizon {
                return;
            }
            let (clear_before, ..) = self.along_proceeds(index, |_, ahead| ahead.step.end <= horizon);
            self.learn(index, News { clear_before, is_warned: true });
        }
        self.trains[index].next_news = now + self.random.f64() * self.settings.news_delay;
    }

    /// In the cab, no train acts on a proceed that has been used.
    pub(super) fn withdraw_proceed(&mut self, signal: usize, segment: usize) {
        if self.is_lineside || self.expected[segment].is_empty() {
            return;
        }
        for index in self.expected_at(segment) {
            let train = &self.trains[index];
            let mut known =
                train.route.steps_from(train.step).iter().take_while(|it| it.number < train.news.clear_before);
            if let Some(step) = known.find(|step| self.ground[step.lane].end == End::Signal(signal)) {
                self.learn(index, News { clear_before: step.number, is_warned: true });
            }
        }
    }

    /// Lays the way as far as the train must look, and renews its outlook.
    pub(super) fn review(&mut self, index: usize) {
        let (ground, Train { stock, step, news, motion, .. }) = (self.ground, &self.trains[index]);
        let (stock, from, motion) = (*stock, news.clear_before.max(*step), *motion);
        let (front, sight) = (motion.front(), self.units[stock].reach + self.units[stock].doubt);
        while self.trains[index].route.end() <= front + sight && self.lay_next(index).is_some() {}
        let doubted = self.signal_from(index, from);
        let (unit, train) = (&self.units[stock], &mut self.trains[index]);
        train.route.forget_before(motion.tail() - unit.doubt);
        train.doubt_at = doubted.map_or(f64::INFINITY, |it| it.step.end);
        train.call = train.route.steps_from(train.step).iter().copied().find(|step| train.has_call_on(ground, step));
        let danger = doubted.filter(|_| train.news.is_warned);
        let overrun = danger.filter(|it| self.settings.driver == Driver::Reckless && train.would_overrun(ground, it));
        let halt = danger.filter(|_| overrun.is_none()).map(|it| it.step.number);
        let call = train.call.map(|step| step.number);
        let terrain = |step: &Step| {
            let it = &ground[step.lane];
            let mark = match Some(step.number) {
                number if number == call => Some(Mark::Station),
                number if number == halt => Some(Mark::Signal),
                _ => (it.end == End::BufferStop).then_some(Mark::BufferStop),
            };
            Terrain { pull: it.pull, limit: it.limit, mark: mark.map(|mark| (mark, it.length)) }
        };
        train.review_at = train.outlook.survey(unit, &train.route, &motion, terrain);
        let more_track = Some(train.route.end() - sight).filter(|&place| place > front);
        train.review_at = train.review_at.min(more_track.unwrap_or(f64::INFINITY));
        if let Some(ahead) = overrun {
            train
                .outlook
                .heed_limit(unit.place(&train.route, &motion, ahead.step.end), ground.release_speeds[ahead.signal]);
        }
        if let Some(ahead) = doubted.filter(|_| halt.is_none()) {
            self.heed_every_way(index, &ahead);
        }
    }

    /// For a train that may pass a signal, and does not know its way from there.
    fn heed_every_way(&mut self, index: usize, ahead: &Ahead) {
        let Some(fork) = self.forks.beyond(ahead.signal) else { return };
        let train = &mut self.trains[index];
        let (unit, at, front) = (&self.units[train.stock], ahead.step.end, train.motion.front());
        let [in_reach, in_reaction] = [unit.reach, unit.reaction_distance].map(|way| at - way - unit.doubt);
        if front < in_reach {
            train.review_at = train.review_at.min(in_reach);
            return;
        }
        train.outlook.heed_ways(at, fork.pull);
        if front < in_reaction {
            train.review_at = train.review_at.min(in_reaction);
        } else {
            train.outlook.heed_slope(fork.pull);
        }
        let signal = unit.place(&train.route, &train.motion, at).steepened(fork.pull);
        let place = |distance: f64| Place { at: at + distance, ..signal };
        fork.limits.iter().for_each(|&(distance, speed)| train.outlook.heed_limit(place(distance), speed));
        let mark =
            fork.marks.iter().find(|(_, station)| station.is_none_or(|station| train.calls_at(self.ground, station)));
        if let Some(place) = mark.map(|&(distance, _)| place(distance))
            && train.outlook.stop.is_none_or(|stop| stop.place.at > at)
        {
            train.outlook.stop = Some(Stop { place, mark: Mark::Signal, step: ahead.step });
        }
    }
}
