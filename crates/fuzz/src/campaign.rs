//! Many scenarios from one seed, until the first failure.

use std::str::FromStr;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::shrink::shrink;
use crate::{Controller, Error, Failure, Summary, World, scenarios};

/// One of `n` parts of a campaign, written `i/n`. It takes every `n`th case from the `i`th on.
/// `0/n` is `n/n`, so parts may be counted from 0 or from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    first: u64,
    count: usize,
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match parts {
            Some((index, count @ 1_usize..)) if index <= count => {
                Ok(Self { first: if index == 0_usize { count } else { index } as u64, count })
            }
            _ => Err(Error::new(
                None,
                "a shard is i/n, with i at most n and n at least 1",
                "write 2/8 for the second of eight",
            )),
        }
    }
}

/// Which cases to play. Case `k`, counted from 1, depends only on the layout, the seed and `k`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Campaign {
    cases: u64,
    seed: u64,
    shard: Shard,
}

impl Campaign {
    /// The cases from 1 to `cases`.
    pub fn new(cases: u64, seed: u64) -> Self {
        Self { cases, seed, shard: Shard { first: 1, count: 1 } }
    }

    /// Only one part of them.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Plays each case in turn. The first that fails is shrunk, and ends the campaign.
    pub fn run(&self, world: &World, controller: &mut dyn Controller) -> Result<Summary, Error> {
        self.run_with_progress(world, controller, |_| {})
    }

    /// The same, telling `progress` the number of each case as it begins.
    pub fn run_with_progress(
        &self,
        world: &World,
        controller: &mut dyn Controller,
        mut progress: impl FnMut(u64),
    ) -> Result<Summary, Error> {
        let (strategy, mut summary) = (scenarios(world), Summary::default());
        for case in (self.shard.first..=self.cases).step_by(self.shard.count) {
            progress(case);
            let in_case = |mut error: Error| {
                error.message.insert_str(0, &format!("in case {case}, "));
                error
            };
            let key = [self.seed, case, 0, 0].map(u64::to_le_bytes).concat();
            let mut runner =
                TestRunner::new_with_rng(Config::default(), TestRng::from_seed(RngAlgorithm::ChaCha, &key));
            let tree = strategy.new_tree(&mut runner);
            let tree = tree.map_err(|reason| in_case(Error::new(None, reason.message(), "try another seed")))?;
            let record = world.record(&tree.current(), controller).map_err(in_case)?;
            summary.count(&record);
            if record.violation.is_some() {
                let failure = world.tell(shrink(world, controller, tree, record));
                summary.failure = failure.map(|failure| Failure { case: Some(case), ..failure });
                break;
            }
        }
        Ok(summary)
    }
}
