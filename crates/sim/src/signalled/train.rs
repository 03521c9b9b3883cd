//! One train: its way as the points lie, what it takes up of that, and what it knows.

use trackproof_layout::Post;

use super::ground::{Fouling, Ground};
use crate::onboard::{Errors, Outlook};
use crate::route::{Route, Step};
use crate::{Motion, TOLERANCE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// It next tries an entry at this time.
    Outside(f64),
    Running,
    /// Until this time, and where it may reverse until it is given its way on.
    Dwelling(f64),
    /// At a buffer stop where it cannot reverse.
    Stranded,
    /// It has passed a signal at danger, and stays where it stops.
    Tripped,
}

/// A piece that a train is on, or a part of one where it fouls.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hold {
    pub piece: usize,
    pub fouling: Option<Fouling>,
    /// Where the front is when the tail leaves it.
    pub until: f64,
}

/// What a front comes to.
pub(super) enum Cue {
    Take(Hold),
    EndOf(Step),
}

/// A signal on a train's way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ahead {
    pub signal: usize,
    /// The step at whose end it stands.
    pub step: Step,
}

/// What a train knows of the signals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct News {
    /// Those on the steps before this one show proceed.
    pub clear_before: usize,
    /// Whether it takes the next one after those to be at danger. If not, it runs as if the line were clear.
    pub is_warned: bool,
}

/// A run from where a train was put on, arrived or reversed. Positions are on an odometer that begins there.
pub(super) struct Train {
    pub stock: usize,
    pub stage: Stage,
    /// Where its way begins, until that has a step; or the entry at which it waits.
    pub origin: Option<Post>,
    pub route: Route,
    pub motion: Motion,
    /// The time up to which it has moved.
    pub clock: f64,
    pub next_turn: f64,
    /// The number of the first step whose end its front has not passed.
    pub step: usize,
    /// How many of that step's cues it has passed.
    cues_passed: usize,
    pub holds: Vec<Hold>,
    /// The position of the front at which something next happens.
    pub event_at: f64,
    /// The piece that its front is on.
    pub piece: Option<usize>,
    /// Whether it has moved since it was last at rest.
    pub is_under_way: bool,
    /// The section in which it has stood or reversed, while its front is there.
    pub stood_in: Option<usize>,
    pub news: News,
    /// The next signal, under lineside aspects.
    pub next_signal: Option<Ahead>,
    /// Where it comes within sight of that signal, until it has.
    pub sight_at: f64,
    /// Where the first signal is that it does not know to show proceed.
    pub doubt_at: f64,
    pub outlook: Outlook,
    pub errors: Errors,
    /// The position of the front at which the way or the outlook next needs attention.
    pub review_at: f64,
    /// Fixes where it calls, and which signals it would overrun.
    pub whim: u64,
    /// In a replay, the stations at which it has yet to call.
    pub scripted_calls: Option<Vec<usize>>,
    /// The number of the first step whose stop mark is not served.
    pub unserved: usize,
    /// The step of its next call, as far as its way is laid.
    pub call: Option<Step>,
    pub next_news: f64,
    pub next_request: f64,
    pub next_inch: f64,
    /// Or when its dwell ends, or when it came to be the first at its entry.
    pub last_moved: f64,
    /// The last station, terminus or entry, and when it left there.
    pub departure: Option<(usize, f64)>,
}

impl Train {
    pub(super) fn new(stock: usize, stage: Stage, motion: Motion, now: f64, whim: u64) -> Self {
        Self {
            stock,
            stage,
            origin: None,
            route: Route::default(),
            motion,
            clock: now,
            next_turn: now,
            step: 0,
            cues_passed: 0,
            holds: Vec::new(),
            event_at: f64::NEG_INFINITY,
            piece: None,
            is_under_way: false,
            stood_in: None,
            news: News { clear_before: 0, is_warned: true },
            next_signal: None,
            sight_at: f64::INFINITY,
            doubt_at: f64::INFINITY,
            outlook: Outlook::default(),
            errors: Errors::default(),
            review_at: f64::NEG_INFINITY,
            whim,
            scripted_calls: None,
            unserved: 0,
            call: None,
            next_news: now,
            next_request: now,
            next_inch: now,
            last_moved: now,
            departure: None,
        }
    }

    pub(super) fn is_present(&self) -> bool {
        !matches!(self.stage, Stage::Outside(_))
    }

    /// Where the front meets its next cue. To touch a place is not to pass it.
    pub(super) fn cue_at(&self, ground: &Ground) -> f64 {
        let Some(step) = self.route.step(self.step) else { return f64::INFINITY };
        let fouling =
            |passed: usize| ground[step.lane].foulings.get(passed).map_or(step.end, |it| step.start + it.from);
        self.cues_passed.checked_sub(1).map_or(step.start, fouling) + TOLERANCE
    }

    pub(super) fn take_cue(&mut self, ground: &Ground) -> Option<Cue> {
        let (step, overhang) = (*self.route.step(self.step)?, self.motion.vehicle().length - TOLERANCE);
        let fouling = self.cues_passed.checked_sub(1).map(|passed| ground[step.lane].foulings.get(passed).copied());
        if matches!(fouling, Some(None)) {
            (self.step, self.cues_passed) = (self.step + 1, 0);
            return Some(Cue::EndOf(step));
        }
        self.cues_passed += 1;
        let fouling = fouling.flatten();
        let until = fouling.map_or(step.end, |fouling| step.start + fouling.to) + overhang;
        Some(Cue::Take(Hold { piece: step.lane, fouling, until }))
    }

    /// The steps that its front has not come onto.
    pub(super) fn steps_ahead(&self) -> &[Step] {
        self.route.steps_from(self.step + usize::from(self.cues_passed > 0))
    }

    /// True for one `subject` in `odds`, and always the same for each.
    fn fancies(&self, subject: usize, odds: u64) -> bool {
        fastrand::Rng::with_seed(self.whim ^ subject as u64).u64(..odds) == 0
    }

    pub(super) fn calls_at(&self, ground: &Ground, station: usize) -> bool {
        const PASSES_ONE_IN: u64 = 4;
        let is_wanted =
            || ground.scheme.layout().segments()[station].reversing || !self.fancies(station, PASSES_ONE_IN);
        self.scripted_calls.as_ref().map_or_else(is_wanted, |it| it.contains(&station))
    }

    /// Whether it must stop at the end of a step, for a station.
    pub(super) fn has_call_on(&self, ground: &Ground, step: &Step) -> bool {
        ground[step.lane].ends_platform
            && step.number >= self.unserved
            && self.calls_at(ground, ground[step.lane].segment)
    }

    /// Whether a reckless driver would use the release speed at a signal.
    pub(super) fn would_overrun(&self, ground: &Ground, ahead: &Ahead) -> bool {
        const OVERRUNS_ONE_IN: u64 = 8;
        ground.is_free_to_overrun[ahead.signal]
            && self.stood_in != Some(ground[ahead.step.lane].section)
            && self.fancies(!ahead.step.number, OVERRUNS_ONE_IN)
    }
}
