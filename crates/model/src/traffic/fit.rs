//! The room that a train takes, and the track that it cannot run on, by the tests that its controller makes.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Stock, Symbol};

use super::Doubt;
use super::slopes::Track;
use crate::{Envelope, Ground, Network, Surge};

/// The room that one type of train takes at a gate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// How far short of the gate it may have to stand.
    pub standoff: Rational,
    /// From the gate to the end of its buffer, if it is the first to wait there.
    pub first: Rational,
    /// What it adds to that as a follower.
    pub follower: Rational,
}

/// Why a type of train cannot take a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bar {
    /// From rest, its guard or its own greatest speed never lets it move.
    NeverMoves,
    /// From rest it fails the speed test for the limit of this segment.
    Limit(usize),
    /// It does not fit where it would reverse.
    NoRoomToReverse {
        /// The room that there is.
        has: Rational,
        /// The room that it takes.
        needs: Rational,
    },
    /// It may have to stand so far from the signal that it cannot read it, or outside its section.
    ShortOfSignal {
        /// How far from it.
        standoff: Rational,
    },
    /// A lock of the route falls only with a section that the route does not pass.
    LockStays,
}

impl Bar {
    /// As a clause about the train.
    pub fn in_words(&self, layout: &Layout) -> String {
        let metres = |length: &Rational| format!("{} m", length.round_up(1));
        match self {
            Self::NeverMoves => "from rest, its guard or its speed test never lets it move".to_owned(),
            Self::Limit(segment) => format!(
                "from rest it fails the speed test for the limit of {}, as it could pass that speed before its brake acts; a \
                 shorter `traction_cutoff` or a higher limit would cure that",
                layout.segments()[*segment].id
            ),
            Self::NoRoomToReverse { has, needs } => format!(
                "it needs {} to reverse, with what its guard and its sensors' errors leave before the stop, and has {} m",
                metres(needs),
                has.round_down(1)
            ),
            Self::ShortOfSignal { standoff } => {
                format!(
                    "it may have to stand {} short of the next signal, which is outside that signal's section",
                    metres(standoff)
                )
            }
            Self::LockStays => "a lock of the route is released by a section that the route does not pass".to_owned(),
        }
    }
}

/// No guard is tried further out, in metres.
const FURTHEST: i64 = 1 << 20;

/// Works out fits, each once.
pub(super) struct Fitter<'a> {
    layout: &'a Layout,
    doubt: Doubt,
    /// The least and the greatest pull of the layout, and of level track.
    pulls: [Rational; 2],
    longest: Rational,
    fits: RefCell<HashMap<(usize, Rational), Option<Fit>>>,
    /// For each type of train, its peak from rest on the steepest downhill. Any limit from there up lets it start.
    easy: Vec<Rational>,
    /// Each segment and type of train for which a limit has been found too low.
    pub low_limits: RefCell<BTreeSet<(usize, usize)>>,
}

impl<'a> Fitter<'a> {
    pub(super) fn new(network: &Network<'a>, doubt: Doubt) -> Self {
        let (layout, all) = (network.layout(), || network.lanes().iter().map(|lane| &lane.pull));
        let pulls = [all().fold(&Rational::ZERO, Ord::min).clone(), all().fold(&Rational::ZERO, Ord::max).clone()];
        let longest = layout.stock().iter().map(|stock| &stock.length).max().cloned().unwrap_or_default();
        let (fits, easy, low_limits) = Default::default();
        let mut fitter = Self { layout, doubt, pulls, longest, fits, easy, low_limits };
        fitter.easy = layout.stock().iter().map(|stock| fitter.peak(stock, &fitter.pulls[1])).collect();
        fitter
    }

    /// The highest speed that a train at rest may take itself to have.
    fn doubtful_speed(&self) -> Rational {
        &self.layout.control().speed_error + self.layout.control().assumed_speed_error()
    }

    /// `A` and `B` of the flat test, from rest.
    fn flat_rates(&self, stock: &Stock, pull: &Rational) -> [Rational; 2] {
        let (control, pull) = (self.layout.control(), pull.max(&Rational::ZERO));
        let time = control.assumed_reaction(stock).max(control.reaction(stock));
        let is_enough = |&step: &usize| {
            let peak = self.doubtful_speed() + (stock.worst_up_to(step).0 + pull) * &time;
            stock.steps[step].to.as_ref().is_none_or(|to| peak <= *to)
        };
        let (accel, brake) = stock.worst_up_to((0..stock.steps.len()).find(is_enough).unwrap_or(0));
        [control.assumes.accel.clone().unwrap_or(accel + pull), control.assumes.brake.clone().unwrap_or(brake - pull)]
    }

    /// What the speed test compares with a limit, from rest.
    fn peak(&self, stock: &Stock, pull: &Rational) -> Rational {
        let (speed, time) = (self.doubtful_speed(), self.layout.control().assumed_reaction(stock));
        match self.layout.control().follows_profile(stock) {
            true => Surge::new(stock, &time, &speed, &Ground::even(stock, pull)).top,
            false => speed + &self.flat_rates(stock, pull)[0] * time,
        }
    }

    /// The least gap, less `buffer`, from which the test lets a train start; a guard is taken to pass further out too.
    fn starting_gap(&self, stock: &Stock, speed: &Rational, pull: &Rational, buffer: &Rational) -> Option<Rational> {
        let (control, time) = (self.layout.control(), self.layout.control().assumed_reaction(stock));
        if control.follows_profile(stock) {
            return Some(Envelope::of_decision(stock, &time, speed, &Ground::even(stock, pull))?.stop_at);
        }
        let [accel, brake] = self.flat_rates(stock, pull);
        let passes = |gap: &Rational| {
            let value = |symbol| match symbol {
                Symbol::Speed => speed.clone(),
                Symbol::Gap => gap + buffer,
                Symbol::Buffer => buffer.clone(),
                Symbol::Accel => accel.clone(),
                Symbol::Brake => brake.clone(),
                Symbol::Reaction => time.clone(),
            };
            control.guard.condition.holds(&value) == Some(true)
        };
        let (mut short, mut enough) = (Rational::ZERO, Some(Rational::from(FURTHEST)).filter(passes)?);
        while &enough - &short > Rational::new(1, 64) {
            let middle = (&short + &enough) / 2;
            (short, enough) = if passes(&middle) { (short, middle) } else { (middle, enough) };
        }
        Some(enough)
    }

    /// How far short of a place a train may stand, or at the least does. `trains` is 2 behind a tail.
    fn standoff(&self, stock: &Stock, pull: &Rational, buffer: &Rational, trains: i64) -> Option<Rational> {
        let (control, speed) = (self.layout.control(), self.doubtful_speed());
        let gap = match self.doubt {
            Doubt::Against => self.starting_gap(stock, &speed, pull, buffer)?,
            // A guard that fails from rest and far out may still pass nearer, or for a train that came in at speed.
            Doubt::For => Rational::ZERO,
        };
        let run = if self.doubt == Doubt::Against { &control.longest_run } else { &Rational::ZERO };
        let errors = (control.odometry.after(run) + control.assumed_odometry().after(run)) * trains;
        Some(match self.doubt {
            // The controller rounds to the safe side, and a driver does not start for the last few centimetres.
            Doubt::Against => (gap * Rational::new(101, 100) + errors + Rational::new(1, 2)).round_up(2),
            // It may brake to rest nearer than it could start from, but for what its errors cost.
            Doubt::For if control.follows_profile(stock) && stock.steps.len() == 1 => {
                let cost = speed * (&control.cycle + &stock.traction_cutoff);
                errors + if self.pulls[0].is_zero() { cost } else { Rational::ZERO }
            }
            Doubt::For => Rational::ZERO,
        })
    }

    fn fit(&self, index: usize, pull: &Rational) -> Option<Fit> {
        let stock = &self.layout.stock()[index];
        let buffer = if self.layout.signalling().is_some() { &Rational::ZERO } else { &self.layout.control().buffer };
        let work_out = || {
            let (standoff, behind) =
                (self.standoff(stock, pull, &Rational::ZERO, 1)?, self.standoff(stock, pull, buffer, 2)?);
            let body = &stock.length + buffer;
            // Under moving block a tail just beyond the gate holds the first train back as it would a follower.
            let has_tails = self.doubt == Doubt::Against && self.layout.signalling().is_none();
            let first = &body + if has_tails { (&standoff).max(&behind) } else { &standoff };
            (self.peak(stock, pull) <= stock.max_speed).then(|| Fit { first, follower: body + behind, standoff })
        };
        self.fits.borrow_mut().entry((index, pull.clone())).or_insert_with(work_out).clone()
    }

    /// How far from a part its slope may count, or its limit.
    fn reach(&self, stock: &Stock, limit: &Rational) -> Rational {
        let control = self.layout.control();
        let doubt = &control.position_error + control.assumed_odometry().after(&control.longest_run);
        &stock.length + limit * control.assumed_reaction(stock) + doubt * 2
    }

    fn limit_bars(&self, index: usize, track: &impl Track, part: usize) -> bool {
        let Some(limit) = track.limit(part).filter(|limit| **limit < self.easy[index]) else { return false };
        let (stock, near) =
            (&self.layout.stock()[index], |reach: &Rational, onward| track.steepest_near(part, reach, onward));
        let pull = match self.doubt {
            Doubt::Against => near(&self.reach(stock, limit), true).max(near(&self.reach(stock, limit), false)),
            Doubt::For => track.pull(part).clone(),
        };
        self.peak(stock, &pull) > *limit && (self.doubt == Doubt::Against || !self.may_roll_through(stock, limit))
    }

    /// Whether a train that comes in at a limit may run its own length, though it has to brake all the way.
    fn may_roll_through(&self, stock: &Stock, limit: &Rational) -> bool {
        let (time, brake) = (self.layout.control().reaction(stock), &stock.brake - &self.pulls[1]);
        let top = limit + (&stock.accel + &self.pulls[1]) * &time;
        !brake.is_positive() || &top * &time + &top * &top / (brake * 2) >= stock.length
    }

    /// For each type of train, on a step over these parts.
    pub(super) fn fits(&self, track: &impl Track, parts: &[usize]) -> Vec<Result<Fit, Bar>> {
        let pull = match (self.doubt, parts.first()) {
            (Doubt::For, _) => self.pulls[0].clone(),
            (_, Some(&first)) if self.pulls[1].is_positive() => {
                let behind =
                    track.steepest_near(first, &(&self.longest + &self.layout.control().position_error * 2), false);
                // Rounded, so that there are few to work out.
                let steepest = parts.iter().map(|&part| track.pull(part)).fold(&behind, Ord::max);
                steepest.round_up(2).min(self.pulls[1].clone())
            }
            _ => Rational::ZERO,
        };
        let fit = |index: usize| {
            let low = parts.iter().filter(|&&part| self.limit_bars(index, track, part));
            let low = Vec::from_iter(low.map(|&part| track.segment(part)));
            self.low_limits.borrow_mut().extend(low.iter().map(|&segment| (segment, index)));
            low.first().map_or_else(|| self.fit(index, &pull).ok_or(Bar::NeverMoves), |&low| Err(Bar::Limit(low)))
        };
        (0..self.layout.stock().len()).map(fit).collect()
    }

    /// Bars the types that would not be wholly within `room` of where they stop, with their front within `platform`.
    pub(super) fn to_reverse(
        &self,
        fits: &mut [Result<Fit, Bar>],
        arriving: &[Result<Fit, Bar>],
        room: &Rational,
        platform: &Rational,
    ) {
        for ((fit, arriving), stock) in fits.iter_mut().zip(arriving).zip(self.layout.stock()) {
            let (Ok(Fit { standoff, .. }), Ok(_)) = (arriving, &fit) else { continue };
            if &stock.length + standoff > *room {
                *fit = Err(Bar::NoRoomToReverse { has: room.clone(), needs: &stock.length + standoff });
            } else if standoff >= platform {
                *fit = Err(Bar::NoRoomToReverse { has: platform.clone(), needs: standoff.clone() });
            }
        }
    }
}
