//! A run that the checker has replayed, with its fault, as a finding.

use std::collections::BTreeSet;

use trackproof_check::{Action, Counterexample, Interlocking, Property, Violation};
use trackproof_layout::Kind;

use super::caution::cautions;
use super::charge::Charge;
use super::driver::Run;
use super::story::Teller;
use crate::Finding;
use crate::caution::with_cautions;
use crate::grounds::Grounds;
use crate::words::{about, listed, metres, speed};

impl<'a> Teller<'_, 'a> {
    /// What goes wrong at the end of a run.
    fn outcome(&self, end: &Interlocking, violation: &Violation, last: Option<&Action>) -> String {
        let (pieces, segment) = (self.scheme.pieces(), &self.scheme.layout().segments()[violation.segment]);
        let name = |train: usize| format!("train {} ({})", train + 1, end.trains()[train].stock().id);
        let state = |train: usize| match end.trains()[train].speed() {
            at if at.is_zero() => format!("{}, standing,", name(train)),
            at => format!("{}, at {},", name(train), speed(at)),
        };
        let (it, other) = (state(violation.train), violation.other.map(state).unwrap_or_default());
        let (train, body) = (&end.trains()[violation.train], &end.traffic().bodies()[violation.train]);
        let (place, amount) = (&segment.id, &violation.amount);
        match violation.property {
            Property::Block => {
                let shared = body.under().map(|step| &pieces[step.piece]).filter(|it| it.segment == violation.segment);
                let theirs = violation.other.into_iter().flat_map(|other| end.traffic().bodies()[other].under());
                let theirs: BTreeSet<usize> = theirs.map(|step| pieces[step.piece].section).collect();
                let section = { shared }.find(|it| theirs.contains(&it.section)).map(|it| self.names.id(it.section));
                format!("{it} and {other} are both in {}", section.unwrap_or(place))
            }
            Property::Junction if segment.kind.is_junction() => format!("{it} and {other} foul each other at {place}"),
            Property::Junction => format!("{it} and {other} are on stretches that foul each other, at {place}"),
            Property::Points if matches!(last, Some(Action::MovePoints { .. })) => {
                format!("the points of {place} move {} before {it} which cannot stop short of them", metres(amount))
            }
            Property::Points => format!("{it} trails the points of {place}, which lie wrong"),
            Property::Stop => match body.overran() {
                Some(signal) if pieces[pieces.of_signal(signal)].segment == violation.segment => {
                    format!("{it} is past {} at danger", pieces.signalling().signals[signal].id)
                }
                _ if segment.kind == Kind::Terminus => format!("{it} hits the buffer stop of {place}"),
                _ => format!("{it} is past the stop mark of {place}"),
            },
            Property::Speed => {
                format!(
                    "{it} is {} m/s above the {} allowed on {place}",
                    about(amount),
                    speed(&(train.speed() - amount))
                )
            }
            _ => format!("{it} is on {place}, and its brake holds only {} m/s²", about(&train.stock().brake)),
        }
    }

    /// The finding of a run, if the checker accepts that.
    pub(super) fn confirm(
        &self,
        start: &Interlocking<'a>,
        fingerprint: &str,
        run: Run,
        charge: &Charge,
        mut grounds: Grounds,
    ) -> Option<Finding> {
        let counterexample = Counterexample::signalled(fingerprint.to_owned(), run.0, run.1);
        let refuted = counterexample.replay_on(self.scheme).ok()?;
        let (actions, violation) = (&counterexample.actions, refuted.violation());
        let ending = |end: &Interlocking| self.outcome(end, violation, actions.last());
        let (trace, end) =
            self.tell(start, actions, matches!(violation.property, Property::Stop | Property::Speed), ending)?;
        let mut seen = BTreeSet::new();
        let routes = actions.iter().filter_map(|action| match action {
            Action::Set { route } | Action::PutOn { route, .. } => seen.insert(route).then(|| route.clone()),
            _ => None,
        });
        let routes: Vec<String> = routes.collect();
        let segment = &self.scheme.layout().segments()[violation.segment];
        let overrun = end.traffic().bodies().iter().filter_map(|body| body.overran());
        overrun
            .filter(|_| violation.property != Property::Stop)
            .for_each(|signal| grounds.overrun(self.scheme, signal));
        grounds.segment(segment, &[]);
        let message = format!("{}. In a run that sets {}, {}", charge.cause, listed(&routes), ending(&end));
        Some(Finding {
            property: violation.property,
            segment: segment.id.clone(),
            line: charge.line,
            message: grounds.qualify(with_cautions(message, cautions(&end, actions, violation))),
            source: grounds.source,
            assumed: grounds.assumed,
            remedy: charge.cure.clone(),
            subject: Some(charge.subject.clone()),
            file: charge.file.clone(),
            routes,
            trace,
            refuted,
            counterexample,
        })
    }
}
