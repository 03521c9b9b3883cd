//! Builds a run action by action, on the checker's replay. One train moves at a time.

use trackproof_check::{Action, Body, Interlocking, Property, SignalledTrain, Violation};
use trackproof_exact::Rational;
use trackproof_layout::{Lie, Stock};
use trackproof_model::{Row, Scheme};
use trackproof_prover::Deadline;

/// Whether a violation is one that the run is meant to show.
pub(super) type Aim<'d> = &'d dyn Fn(Property, usize) -> bool;

#[derive(Clone)]
pub(super) struct Driver<'d, 'a> {
    pub state: Interlocking<'a>,
    pub actions: Vec<Action>,
    aim: Aim<'d>,
    /// After this it gives up any long drive.
    pub deadline: Option<Deadline>,
    /// Whether positions read too far ahead, which ends a limit early. Else they read short, as speeds do.
    pub reads_ahead: bool,
}

/// A run, and the property that fails at its end.
pub(super) type Run = (Property, Vec<Action>);

impl<'d, 'a> Driver<'d, 'a> {
    pub(super) fn new(start: &Interlocking<'a>, aim: Aim<'d>) -> Self {
        Self { state: start.clone(), actions: Vec::new(), aim, deadline: None, reads_ahead: false }
    }

    /// The same state, to try something on.
    pub(super) fn fork(&self) -> Self {
        Self { deadline: self.deadline, reads_ahead: self.reads_ahead, ..Self::new(&self.state, self.aim) }
    }

    pub(super) fn adopt(&mut self, fork: Self) {
        self.state = fork.state;
        self.actions.extend(fork.actions);
    }

    pub(super) fn scheme(&self) -> &'a Scheme<'a> {
        self.state.traffic().scheme()
    }

    pub(super) fn body(&self, train: usize) -> &Body {
        &self.state.traffic().bodies()[train]
    }

    pub(super) fn train(&self, train: usize) -> &SignalledTrain<'a> {
        &self.state.trains()[train]
    }

    pub(super) fn is_meant(&self, violation: &Violation) -> bool {
        (self.aim)(violation.property, violation.segment)
    }

    /// The property that fails now, if it is one that the run is meant to show.
    pub(super) fn shown(&self) -> Option<Property> {
        self.state.violations().iter().find(|it| self.is_meant(it)).map(|violation| violation.property)
    }

    pub(super) fn finish(self) -> Option<Run> {
        Some((self.shown()?, self.actions))
    }

    /// Nothing changes if the action is not allowed.
    pub(super) fn act(&mut self, action: Action) -> Option<()> {
        self.state = self.state.clone().after(&action).ok()?;
        self.actions.push(action);
        Some(())
    }

    pub(super) fn throw(&mut self, segment: usize, Lie(one, other): Lie) -> Option<()> {
        let junction = &self.scheme().layout().segments()[segment];
        let join = [one, other].map(|port| junction.shapes()[port].name.to_owned());
        self.act(Action::MovePoints { segment: junction.id.clone(), join })
    }

    /// Moves the points that a row lists.
    pub(super) fn align(&mut self, row: &Row) -> Option<()> {
        for points in &row.points {
            if self.state.traffic().lie(points.segment) != Some(points.lie) {
                self.throw(points.segment, points.lie)?;
            }
        }
        Some(())
    }

    pub(super) fn set(&mut self, row: &Row) -> Option<()> {
        self.align(row)?;
        self.act(Action::Set { route: row.id.clone() })
    }

    pub(super) fn put_on(&mut self, row: &Row, stock: &Stock, calls: &[String]) -> Option<()> {
        self.align(row)?;
        self.act(Action::PutOn { route: row.id.clone(), stock: stock.id.clone(), calls: calls.to_vec() })
    }

    /// `motion` is its speed, and how long it may accelerate.
    pub(super) fn arrive(
        &mut self,
        entry: usize,
        stock: &Stock,
        motion: [Rational; 2],
        calls: &[String],
    ) -> Option<()> {
        let (entry, [speed, permit]) = (self.scheme().layout().segments()[entry].id.clone(), motion);
        self.act(Action::Arrive { entry, stock: stock.id.clone(), speed, permit, calls: calls.to_vec() })
    }

    /// Renews a train's permit, if it is not new already.
    pub(super) fn go(&mut self, train: usize) -> Option<()> {
        let (control, it) = (self.scheme().layout().control(), self.train(train));
        if *it.permit() == control.reaction(it.stock()) {
            return Some(());
        }
        let position_error =
            control.odometry.after(&self.state.since_balise(train)) * if self.reads_ahead { 1 } else { -1 };
        self.act(Action::Go { train, speed_error: -&control.speed_error, position_error })
    }

    pub(super) fn wait(&mut self, train: usize, seconds: Rational, own: Rational) -> Option<()> {
        let mut accel = vec![Rational::ZERO; self.state.trains().len()];
        accel[train] = own;
        self.act(Action::Wait { seconds, accel })
    }

    /// The train is at rest, and so are all others if its permit has yet to run out.
    pub(super) fn reverse(&mut self, train: usize) -> Option<()> {
        let permit = self.train(train).permit().clone();
        if permit.is_positive() {
            self.wait(train, permit, Rational::ZERO)?;
        }
        self.act(Action::Reverse { train })
    }
}
