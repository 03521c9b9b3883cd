//! A train's own tests: the default one, which follows its steps and the profile, or the flat one.

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock, Symbol};
use trackproof_model::{Envelope, Ground, Surge};

use crate::profile::Profile;

/// No curve is followed further than this, in metres.
pub(crate) const FURTHEST: i64 = 1_000_000;

/// The on-board unit of one type of train.
#[derive(Clone, Debug)]
pub struct Test<'a> {
    pub(crate) control: &'a Control,
    pub(crate) stock: &'a Stock,
    pub(crate) follows_profile: bool,
    pub(crate) reaction: Rational,
}

/// What the unit knows with its front measured at one place. Distances are measured from there.
#[derive(Clone, Debug)]
pub struct Outlook<'a> {
    test: &'a Test<'a>,
    ground: Ground,
    doubt: Rational,
}

impl<'a> Test<'a> {
    /// The test that a layout gives a type of train.
    pub fn new(control: &'a Control, stock: &'a Stock) -> Self {
        let (follows_profile, reaction) = (control.follows_profile(stock), control.assumed_reaction(stock));
        Self { control, stock, follows_profile, reaction }
    }

    /// With its front at a place, looking `range` ahead.
    pub fn at(&self, profile: &Profile, front: &Rational, range: &Rational) -> Outlook<'_> {
        let doubt = profile.doubt_at(self.control, front);
        Outlook { test: self, ground: profile.ground(self.stock, front, range, &doubt), doubt }
    }

    /// The most that it takes off a distance.
    pub(crate) fn most_doubt(&self) -> Rational {
        self.control.assumed_odometry().after(&self.control.longest_run)
    }

    /// A distance within which it stops from any speed, and passes its test, where no slope pulls by more than
    /// `steepest`. If that leaves it next to no brake, it is only a long way.
    pub fn range(&self, steepest: &Rational) -> Rational {
        let (stock, ground) = (self.stock, Ground::even(self.stock, steepest));
        let of_etcs = stock.etcs.iter().flat_map(|etcs| etcs.safe.iter().chain(&etcs.service));
        let weakest = of_etcs.filter(|step| step.0 < stock.max_speed).map(|step| &step.1).fold(&stock.brake, Ord::min);
        let speed = &stock.max_speed + self.control.assumed_speed_error().max(&self.control.speed_error);
        let reaction = self.control.reaction(stock).max(self.reaction.clone());
        let top = speed + (&stock.accel + steepest) * &reaction;
        let stop = &top * reaction + top.pow(2) / (weakest - steepest).max(weakest / 20) / 2;
        let least = ((stop + self.most_doubt()).floor() + 1).min(FURTHEST.into());
        let worst = Outlook { test: self, ground, doubt: self.most_doubt() };
        let doubled = std::iter::successors(Some(least.clone()), |range| Some(range * 2));
        let mut ranges = doubled.take_while(|range| *range <= FURTHEST.into());
        ranges.find(|range| worst.stops(&stock.max_speed, range)).unwrap_or(least)
    }
}

impl Outlook<'_> {
    /// What the unit takes off each distance.
    pub fn doubt(&self) -> &Rational {
        &self.doubt
    }

    fn down_until(&self, distance: &Rational) -> &Rational {
        self.ground.worst_until(distance).max(&Rational::ZERO)
    }

    /// For the flat test: the step that serves it, and how far the train can run before its brake acts.
    fn step_and_reach(&self, measured: &Rational) -> (usize, Rational) {
        let Test { control, stock, reaction, .. } = self.test;
        let speed = measured + control.assumed_speed_error().max(&control.speed_error);
        let reaction = control.reaction(stock).max(reaction.clone());
        let mut reach = Rational::ZERO;
        loop {
            let top = |step| &speed + (stock.worst_up_to(step).0 + self.down_until(&reach)) * &reaction;
            let holds = |&step: &usize| stock.steps[step].to.as_ref().is_none_or(|to| top(step) <= *to);
            let step = (0..stock.steps.len()).find(holds).unwrap_or_default();
            let further = (&speed + top(step)) * &reaction / 2;
            if further <= reach {
                return (step, reach);
            }
            reach = further;
        }
    }

    /// The flat test's `A` and `B`, for a stretch of some length.
    fn rates(&self, step: usize, length: &Rational) -> [Rational; 2] {
        let ((accel, brake), assumes) = (self.test.stock.worst_up_to(step), &self.test.control.assumes);
        let down = self.down_until(length);
        [assumes.accel.clone().unwrap_or_else(|| accel + down), assumes.brake.clone().unwrap_or_else(|| brake - down)]
    }

    fn envelope(&self, measured: &Rational) -> Option<Envelope> {
        let Test { control, stock, reaction, .. } = self.test;
        Envelope::of_decision(stock, reaction, &(measured + control.assumed_speed_error()), &self.ground)
    }

    /// The test for a place to stop, alone.
    pub fn stops(&self, measured: &Rational, distance: &Rational) -> bool {
        let (control, gap) = (self.test.control, distance - &self.doubt);
        if self.test.follows_profile {
            return self.envelope(measured).is_some_and(|envelope| envelope.stop_at <= gap);
        }
        let [accel, brake] = self.rates(self.step_and_reach(measured).0, &gap);
        let value = |symbol| match symbol {
            Symbol::Speed => measured + control.assumed_speed_error(),
            Symbol::Gap => gap.clone(),
            Symbol::Buffer => Rational::ZERO,
            Symbol::Accel => accel.clone(),
            Symbol::Brake => brake.clone(),
            Symbol::Reaction => self.test.reaction.clone(),
        };
        brake.is_positive() && control.guard.condition.holds(&value) == Some(true)
    }

    /// The speed test: for `max_speed`, and for each limit with the distance at which it begins.
    pub fn keeps_to(&self, measured: &Rational, limits: &[(Rational, Rational)]) -> bool {
        let Test { control, stock, reaction, .. } = self.test;
        let (speed, mut gaps) =
            (measured + control.assumed_speed_error(), limits.iter().map(|(limit, at)| (limit, at - &self.doubt)));
        if self.test.follows_profile {
            let top = Surge::new(stock, reaction, &speed, &self.ground).top;
            let lower = gaps.filter(|(limit, _)| top > **limit);
            let meets = |envelope: Envelope| lower.clone().all(|(limit, gap)| envelope.meets(limit, &gap));
            return top <= stock.max_speed
                && (lower.clone().next().is_none() || self.envelope(measured).is_some_and(meets));
        }
        let (step, reach) = self.step_and_reach(measured);
        let peak = |accel: &Rational| &speed + accel * reaction;
        let here = peak(&self.rates(step, &reach)[0]);
        let slows = |limit: &Rational, gap: Rational| {
            let [accel, brake] = self.rates(step, (&gap).max(&reach));
            let (top, travel) = (peak(&accel), (&speed + peak(&accel)) * reaction / 2);
            gap.is_positive() && brake.is_positive() && top.pow(2) - limit.pow(2) <= brake * (gap - travel) * 2
        };
        here <= stock.max_speed && gaps.all(|(limit, gap)| here <= *limit || slows(limit, gap))
    }
}
