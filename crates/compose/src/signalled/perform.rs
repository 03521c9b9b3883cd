//! Turns the moves of a search into a run with speeds, in which every train keeps to its own tests.

use trackproof_exact::Rational;
use trackproof_layout::Post;
use trackproof_model::Row;
use trackproof_prover::Deadline;

use super::driver::{Driver, Run};
use super::pace::{Leg, hair};
use super::position::Move;

/// Of one move. With a reaction time of a second, it is over five hours.
const MAX_STEPS: usize = 20_000;

/// Where a train that begins these moves comes to rest; `None` if it is still running at their end.
fn halt_of<'m>(train: usize, moves: &'m [Move]) -> Option<&'m Rational> {
    let mut last = None;
    for step in moves {
        match step {
            Move::Run(own, to) if *own == train => last = Some(to),
            Move::Run(..) | Move::Stop | Move::Reverse(_) => return last,
            _ => {}
        }
    }
    None
}

impl Driver<'_, '_> {
    fn repeat(&mut self, train: usize, leg: Leg, step: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        let deadline = self.deadline;
        for _ in (0..MAX_STEPS).take_while(|_| !deadline.is_some_and(Deadline::has_passed)) {
            if self.has_run(train, leg) || self.shown().is_some() {
                return Some(());
            }
            step(self)?;
        }
        None
    }

    /// The first signal at danger that a train must pass to get to a place.
    fn danger_before(&self, train: usize, place: &Rational) -> Option<Rational> {
        let (pieces, traffic) = (self.scheme().pieces(), self.state.traffic());
        let is_at_danger = |post| matches!(post, Post::Signal(_)) && !traffic.locks().shows_proceed(post);
        let mut before = traffic.ahead(train).take(pieces.len()).take_while(|step| step.end < *place);
        before.find(|step| pieces[step.piece].post.is_some_and(is_at_danger)).map(|step| step.end)
    }

    fn run_to(&mut self, train: usize, until: &Rational, halt: Option<&Rational>) -> Option<()> {
        let leg = Leg { until, halt, is_fine: false };
        if self.body(train).overran().is_none() {
            let Some(signal) = self.danger_before(train, until) else {
                return self.repeat(train, leg, |driver| driver.drive(train, leg));
            };
            // Its last permit comes at the signal, and at the highest speed that it can have there.
            let approach = Leg { until: &(signal - hair()), ..leg };
            self.repeat(train, approach, |driver| {
                let it = driver.train(train);
                let is_fine = approach.until - driver.body(train).front() < it.speed() * it.permit() * 4;
                driver.drive(train, Leg { is_fine, ..approach })
            })?;
            self.go(train)?;
        }
        self.repeat(train, leg, |driver| driver.coast(train, leg))
    }

    fn make(&mut self, rows: &[Row], moves: &[Move]) -> Option<()> {
        match *moves.first()? {
            Move::PutOn(row, stock) => self.put_on(&rows[row], stock, &[]),
            Move::Set(row) => self.set(&rows[row]),
            Move::Arrive(entry, stock) => self.arrive(entry, stock, Default::default(), &[]),
            Move::Throw(segment, lie) => self.throw(segment, lie),
            Move::Run(train, ref to) => self.run_to(train, to, halt_of(train, moves)),
            Move::Stop => Some(()),
            Move::Reverse(train) => self.reverse(train),
        }
    }

    /// `rows` is the table in which the moves were found. The run may show its violation before the last of them.
    pub(super) fn perform(mut self, rows: &[Row], moves: &[Move], deadline: Deadline) -> Option<Run> {
        self.deadline = Some(deadline);
        for first in 0..moves.len() {
            if self.make(rows, &moves[first..]).is_none() || self.shown().is_some() {
                break;
            }
        }
        self.finish()
    }
}
