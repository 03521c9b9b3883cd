//! What a train goes by at any decision: the nearest place at which it must stop, and its sensors.

use trackproof_kernel::{Clause, Formula, Term, Update};

use super::route::{end, own};
use super::station::must_stop;
use super::{acting, assign, clause, switch};
use crate::trusted::vocabulary::*;

pub(crate) fn within(reading: Term, truth: Term, error: Term) -> Formula {
    (&truth - &error).at_most(&reading) & reading.at_most(truth + error)
}

/// The error of a position, so far from the last balise or entry.
pub(crate) fn error_after(run: &Term) -> Term {
    position_error() + drift() * run
}

/// A train can run that far without passing a balise. Where no error grows, that does not matter.
pub(super) fn can_run(run: &Term) -> Formula {
    drifts().implies(run.at_least(0) & run.at_most(longest_run()))
}

/// The choices that every decision has.
pub(crate) struct Outlook {
    /// The nearest place at which the train must stop, less the buffer if it is a tail.
    pub place: Term,
    pub is_tail: Formula,
    pub is_mark: Formula,
    pub speed_read: Term,
    pub place_read: Term,
    /// How far the train is from its last balise or entry, and how far the train ahead was when it reported.
    pub run: Term,
    pub other_run: Term,
}

impl Outlook {
    pub(crate) fn new() -> Self {
        let [place, speed_read, place_read, run, other_run] =
            ["place", "speed_read", "place_read", "own_run", "leader_run"].map(|name| choice(name, REAL));
        let [is_tail, is_mark] = ["place_is_tail", "place_is_mark"].map(|name| Formula::Set(choice(name, REAL)));
        Self { place, is_tail, is_mark, speed_read, place_read, run, other_run }
    }

    pub(crate) fn error(&self) -> Term {
        error_after(&self.run)
    }

    /// `can_stop` says that the permit has the train stop by the place.
    pub(super) fn guard(&self, can_stop: Formula) -> Vec<Clause> {
        let gap = || &self.place - x(it());
        let (is_tail, is_mark) = (|| self.is_tail.clone(), || self.is_mark.clone());
        let both_errors = self.error() + error_after(&self.other_run);
        vec![
            clause("present", "The train is on the layout.", live(it())),
            clause(
                "news_is_old",
                "The nearest tail or signal at danger is taken from news of any age, so lies within the authority.",
                self.place.at_most(authority(it())),
            ),
            clause(
                "marks_are_known",
                "No mark at which it must stop is nearer than the place that it tests.",
                (own(p()) & must_stop(p())).implies(self.place.at_most(end(p()))),
            ),
            clause(
                "open_line",
                "With no place ahead at all, the target is any point far enough outside the layout.",
                is_tail() | is_mark() | can_stop,
            ),
            clause(
                "balises_passed",
                "Each balise and entry resets a train's run, so none is longer than the longest that the track allows.",
                can_run(&self.run) & can_run(&self.other_run),
            ),
            clause(
                "sensors",
                "Speed and distance are measured within their errors; a tail has an error of its own.",
                within(self.speed_read.clone(), v(it()), speed_error())
                    & is_tail().implies(within(self.place_read.clone(), gap() + buffer(), both_errors))
                    & is_mark().implies(within(self.place_read.clone(), gap(), self.error())),
            ),
        ]
    }

    pub(super) fn updates(&self, is_flat: bool) -> Vec<Update> {
        vec![
            switch(trailing(i()), acting(), false),
            switch(flat(i()), acting(), is_flat),
            switch(on_curve(i()), acting(), !is_flat),
            switch(under_contract(i()), acting(), false),
            assign(target(i()), acting(), &self.place),
        ]
    }
}
