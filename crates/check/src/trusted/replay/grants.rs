//! Who holds which junction and which run.

use std::collections::HashMap;

use trackproof_model::Heading;

use super::train::is_locked;
use super::{Illegal, Replay, Train, require};

impl Train<'_> {
    pub(super) fn grant(&mut self, step: usize) -> Result<(), Illegal> {
        let has_signal = |lane| is_locked(self.network, lane) || self.network.lock_signals(lane).next().is_some();
        let can_clear = self.route.get(step).is_some_and(|&(lane, _)| has_signal(lane) && self.lane(step).open);
        // The route must go on beyond it, up to the next signal.
        let goes_on = || step + 1 < self.route.len() || self.network.onward(self.lane(step).to).next().is_none();
        require(can_clear && goes_on(), "there is no such signal to clear")?;
        self.granted.insert(step);
        Ok(())
    }

    /// The runs that it is on, or has been let into.
    fn runs_held(&self) -> impl Iterator<Item = Heading> {
        let joints = self.outlook().flat_map(|step| {
            let lane = self.lane(step);
            let is_on_near_run = self.rear() < self.start(step) + &lane.meet;
            let may_go_on = lane.signal.is_none() || self.mark(step).is_none();
            [is_on_near_run.then_some(lane.from), may_go_on.then_some(lane.to)]
        });
        joints.flatten().filter_map(|joint| self.network.joints()[joint].heading)
    }
}

impl Replay<'_> {
    /// Each junction that is held, once for each grant.
    pub(super) fn junctions_held(&self) -> Vec<usize> {
        let held = self.present().flat_map(|(_, train)| {
            let is_held =
                |&&step: &&usize| is_locked(self.network, train.route[step].0) && train.rear() < train.end(step);
            train.granted.iter().filter(is_held).map(|&step| train.lane(step).segment)
        });
        held.collect()
    }

    pub(super) fn obeys_lock(&self) -> Result<(), Illegal> {
        let mut junctions = self.junctions_held();
        junctions.sort_unstable();
        require(junctions.windows(2).all(|pair| pair[0] != pair[1]), "a junction is granted twice")?;
        require(self.obeys_locks_on_fouls(), "two trains hold stretches that foul each other")?;
        let mut holders = HashMap::new();
        for (index, train) in self.present() {
            for Heading { run, up } in train.runs_held() {
                let (holder, direction) = *holders.entry(run).or_insert((index, up));
                let line = &self.network.runs()[run];
                let is_shared_rightly = direction == up && (holder == index || !line.exclusive);
                require(is_shared_rightly || !line.unprotected.is_empty(), "a run is granted against its lock")?;
            }
        }
        Ok(())
    }
}
