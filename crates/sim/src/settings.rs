//! What to simulate, and why it may be refused.

pub use trackproof_layout::Refusal as Error;

use crate::{Command, Motion};

/// How trains are driven within what the shield allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Driver {
    /// As fast as it can without the shield stepping in, and gently to a stand.
    #[default]
    Smooth,
    /// At full power whenever the shield allows, which leaves all braking to the shield.
    Reckless,
}

impl Driver {
    /// Only the smooth driver makes up for a change of slope between decisions.
    #[inline]
    pub(crate) fn apply(self, command: Command, motion: &mut Motion) {
        if self == Self::Smooth { motion.regulate(command) } else { motion.command(command) }
    }
}

/// How routes are set in a signalled layout, within what its control table allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Signaller {
    /// In good time for each train, and by the rule that is proved to keep trains moving.
    #[default]
    Orderly,
    /// By no rule: also early, late, against oncoming trains and for no train; and points that are free move at any time.
    Erratic,
}

/// One run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// How many trains. One that leaves the layout comes back through an entry. Any beyond the proved fleet stay off it.
    pub trains: usize,
    /// For how long.
    pub duration: f64,
    /// Decides everything that is random.
    pub seed: u64,
    /// Who drives.
    pub driver: Driver,
    /// The mean of the exponential delay that is added to each dwell.
    pub dwell_delay: f64,
    /// The longest time between two reports of the train ahead, or of the signals.
    pub news_delay: f64,
    /// Whether the trains start nose to tail. If not, they are spread out.
    pub is_bunched: bool,
    /// Who sets the routes. Only a signalled layout has any.
    pub signaller: Signaller,
}

impl Settings {
    /// Seed 0 and the smooth driver, with dwells 5 s late on average and news up to 1 s old.
    pub fn new(trains: usize, duration: f64) -> Self {
        let (driver, signaller) = (Driver::Smooth, Signaller::Orderly);
        Self { trains, duration, seed: 0, driver, dwell_delay: 5.0, news_delay: 1.0, is_bunched: false, signaller }
    }

    pub(crate) fn check(&self, cycle: f64) -> Result<(), Error> {
        // Beyond a year, odometers grow so long that rounding nears the monitors' tolerance.
        const YEAR: f64 = 366.0 * 86_400.0;
        const MAX_TRAINS: usize = 1_000_000;
        const MAX_STEPS: f64 = 1e11;
        if !(1..=MAX_TRAINS).contains(&self.trains) {
            return Err(Error::new(
                None,
                format!("cannot run {} trains", self.trains),
                format!("ask for 1 to {MAX_TRAINS}"),
            ));
        }
        let is_a_time = |time: f64| (0.0..=YEAR).contains(&time);
        if self.duration == 0.0 || ![self.duration, self.dwell_delay, self.news_delay].into_iter().all(is_a_time) {
            return Err(Error::new(
                None,
                "a time is out of range",
                "give a duration above 0, and no time above a year",
            ));
        }
        let steps = self.duration / cycle * self.trains as f64;
        if steps > MAX_STEPS {
            let message = format!("the run would take {steps:.1e} train steps, and the most is {MAX_STEPS:e}");
            return Err(Error::new(None, message, "ask for fewer trains or a shorter run"));
        }
        Ok(())
    }
}
