//! The only calls into z3. The crate promises Z3 4.8.17 and Debian has 4.8.12, so they are few:
//! problems go in as SMT-LIB text, and values come out as text.

use std::sync::Once;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use trackproof_exact::Rational;
use z3::ast::{Bool, Real};
use z3::{Params, SatResult, StatisticsValue, Tactic};

use crate::Deadline;
use crate::budget::Budget;

const MEMORY_MEGABYTES: &str = "4096";
/// Decimals kept of an irrational value.
const PLACES: usize = 60;
/// The work of setting up a query, which z3 does not count.
const QUERY_COST: usize = 2_000;

/// Which of z3's procedures to use.
#[derive(Clone, Copy)]
pub(crate) enum Logic {
    Linear,
    Nonlinear,
    General,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Sat,
    Unsat,
    Unknown,
}

pub(crate) struct Solver(z3::Solver);

fn switch(index: usize) -> String {
    format!("on!{index}")
}

/// Asserts `formula` only when [`Solver::check`] is given its index.
pub(crate) fn optional(index: usize, formula: &str) -> String {
    format!("(declare-const {0} Bool)(assert (=> {0} {formula}))\n", switch(index))
}

impl Solver {
    pub(crate) fn new(logic: Logic, script: &str) -> Self {
        static LIMIT_MEMORY: Once = Once::new();
        LIMIT_MEMORY.call_once(|| z3::set_global_param("memory_max_size", MEMORY_MEGABYTES));
        let solver = match logic {
            Logic::Linear => z3::Solver::new_for_logic("QF_LRA"),
            Logic::Nonlinear => Some(Tactic::new("qfnra-nlsat").solver()),
            Logic::General => None,
        };
        let solver = solver.unwrap_or_default();
        let mut params = Params::new();
        // Ctrl-C must end the program, not just one query.
        params.set_bool("ctrl_c", false);
        solver.set_params(&params);
        solver.from_string(script);
        Self(solver)
    }

    pub(crate) fn check(&self, enabled: &[usize], budget: &Budget) -> Answer {
        // Also keeps an `rlimit` of 0 from z3, to which it means no limit.
        if budget.is_spent() {
            return Answer::Unknown;
        }
        let Some(work) = budget.work_left() else { return self.check_until(enabled, budget.deadline) };
        // Unlike `timeout`, this starts no timer: z3 compares it with a count of its own steps.
        let mut params = Params::new();
        params.set_u32("rlimit", work);
        self.0.set_params(&params);
        let (before, deadline) = (self.steps_taken(), budget.deadline.for_one_query(work));
        let answer = self.check_until(enabled, deadline);
        let is_stuck = answer == Answer::Unknown && deadline.has_passed();
        budget.spend(QUERY_COST + if is_stuck { work } else { self.steps_taken().wrapping_sub(before) } as usize);
        answer
    }

    /// By all solvers of this thread, modulo 2³².
    fn steps_taken(&self) -> u32 {
        match self.0.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(count)) => count,
            Some(StatisticsValue::Double(count)) => count as u64 as u32,
            None => 0,
        }
    }

    fn check_until(&self, enabled: &[usize], deadline: Deadline) -> Answer {
        let switches: Vec<Bool> = enabled.iter().map(|&index| Bool::new_const(switch(index))).collect();
        let handle = self.0.get_context().handle();
        let (finished, waiting) = mpsc::channel::<()>();
        // z3's own `timeout` is not used: in 4.8.12 it can hang when a tactic nests a timer in it.
        let result = thread::scope(|scope| {
            scope.spawn(move || {
                let mut patience = deadline.remaining();
                while waiting.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                    handle.interrupt();
                    patience = Duration::from_millis(10);
                }
            });
            let result = if switches.is_empty() { self.0.check() } else { self.0.check_assumptions(&switches) };
            drop(finished);
            result
        });
        match result {
            SatResult::Sat => Answer::Sat,
            SatResult::Unsat => Answer::Unsat,
            SatResult::Unknown => Answer::Unknown,
        }
    }

    /// After `Unsat`, the optional formulas that it took.
    pub(crate) fn core(&self) -> Vec<usize> {
        let names = self.0.get_unsat_core().into_iter().map(|name| name.to_string());
        let mut core: Vec<usize> = names.filter_map(|name| name.strip_prefix("on!")?.parse().ok()).collect();
        core.sort_unstable();
        core
    }

    /// After `Sat`, the values of real constants. An irrational one is cut short.
    pub(crate) fn values(&self, names: impl IntoIterator<Item = String>) -> Option<Vec<Rational>> {
        let model = self.0.get_model()?;
        let value = |name: String| {
            let real = model.eval(&Real::new_const(name), true)?;
            rational(&real.to_string()).or_else(|| real.approx(PLACES).trim_end_matches('?').parse().ok())
        };
        names.into_iter().map(value).collect()
    }
}

/// Reads `2.0`, `(/ 1.0 3.0)` and their negations.
fn rational(text: &str) -> Option<Rational> {
    let words: Vec<&str> =
        text.split(|c: char| c.is_whitespace() || "()".contains(c)).filter(|word| !word.is_empty()).collect();
    let (sign, size) = words.strip_prefix(&["-"]).map_or((1, &words[..]), |rest| (-1, rest));
    let size = match size {
        [whole] => whole.parse().ok()?,
        ["/", top, bottom] => top.parse::<Rational>().ok()? / bottom.parse::<Rational>().ok()?,
        _ => return None,
    };
    Some(size * sign)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn deadline() -> Deadline {
        Deadline::after(Duration::from_secs(60))
    }

    #[test]
    fn large_negative_and_irrational_values_come_back() {
        let script = "(declare-const x Real)(declare-const y Real)
            (assert (= (* 300000000000000000000000 x) (- 1)))(assert (and (= (* y y) 2) (> y 0)))";
        let solver = Solver::new(Logic::Nonlinear, script);
        assert_eq!(solver.check(&[], &Budget::until(deadline())), Answer::Sat);
        let values = solver.values(["x".into(), "y".into()]).unwrap();
        assert_eq!(values[0], "-1/300000000000000000000000".parse().unwrap());
        assert_eq!(values[1].round_down(4), "1.4142".parse().unwrap());
    }

    #[test]
    fn a_hard_query_stops_when_its_work_is_spent_and_leaves_the_solver_usable() {
        // Twelve numbers that lie 1 apart do not fit between 0 and 10, which takes very many cases to see.
        let mut script: String = (0..12).map(|i| format!("(declare-const x{i} Real)(assert (<= 0 x{i} 10))")).collect();
        for (i, j) in (0..12).flat_map(|i| (0..i).map(move |j| (i, j))) {
            script += &format!("(assert (or (>= (- x{i} x{j}) 1) (>= (- x{j} x{i}) 1)))");
        }
        for logic in [Logic::Linear, Logic::Nonlinear, Logic::General] {
            let budget = Budget::of_work(50_000, deadline());
            assert_eq!(Solver::new(logic, &script).check(&[], &budget), Answer::Unknown);
            assert_eq!((budget.work_left(), budget.deadline.has_passed()), (Some(0), false));
            let easy = Solver::new(logic, "(declare-const x Real)(assert (< 0 x 0))");
            assert_eq!(easy.check(&[], &Budget::until(deadline())), Answer::Unsat);
        }
    }

    #[test]
    fn a_core_names_what_was_needed() {
        let parts = ["(> x 1)", "(> y 0)", "(< x 0)"].iter().enumerate().map(|(index, part)| optional(index, part));
        let solver = Solver::new(
            Logic::General,
            &format!("(declare-const x Real)(declare-const y Real){}", parts.collect::<String>()),
        );
        assert_eq!(solver.check(&[0, 1], &Budget::until(deadline())), Answer::Sat);
        assert_eq!(solver.check(&[0, 1, 2], &Budget::until(deadline())), Answer::Unsat);
        assert_eq!(solver.core(), [0, 2]);
    }
}
