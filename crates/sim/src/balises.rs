//! Where the balises lie, and how far a train has run since its last one.

use trackproof_model::Network;

/// The balises of each lane. With no error that grows, they count for nothing and none is kept.
#[derive(Clone, Debug, Default)]
pub struct Balises {
    on_lane: Vec<Vec<f64>>,
    /// The longest run with which a train that has not reversed comes onto each lane.
    carried: Vec<f64>,
}

impl Balises {
    /// Takes time linear in the size of the network.
    pub fn new(network: &Network) -> Self {
        if !network.layout().control().has_growing_error() {
            return Self::default();
        }
        let lanes = network.lanes();
        let floats = |lane| network.balises(lane).iter().map(|at| at.to_f64()).collect();
        let on_lane: Vec<Vec<f64>> = (0..lanes.len()).map(floats).collect();
        // Each joint is settled after all that feed it with no balise between. The reader has refused circuits of such.
        let joints = network.joints().len();
        let (mut run, mut waiting, mut onward) = (vec![0_f64; joints], vec![0_usize; joints], vec![Vec::new(); joints]);
        for (lane, own) in lanes.iter().zip(&on_lane) {
            if let Some(last) = own.last() {
                run[lane.to] = run[lane.to].max(lane.length.to_f64() - last);
            } else {
                waiting[lane.to] += 1;
                onward[lane.from].push(lane);
            }
        }
        let mut ready = Vec::from_iter((0..joints).filter(|&joint| waiting[joint] == 0));
        while let Some(joint) = ready.pop() {
            for lane in &onward[joint] {
                run[lane.to] = run[lane.to].max(run[joint] + lane.length.to_f64());
                waiting[lane.to] -= 1;
                ready.extend((waiting[lane.to] == 0).then_some(lane.to));
            }
        }
        Self { on_lane, carried: lanes.iter().map(|lane| run[lane.from]).collect() }
    }

    /// How far along a lane each of its balises lies, in rising order.
    pub fn on(&self, lane: usize) -> &[f64] {
        self.on_lane.get(lane).map_or(&[], Vec::as_slice)
    }

    /// The furthest that a train can have run since a balise or an entry when it is so far along a lane, unless it has
    /// reversed.
    pub fn run_to(&self, lane: usize, along: f64) -> f64 {
        let passed = self.on(lane).iter().rfind(|&&at| at <= along);
        passed.map_or_else(|| self.carried.get(lane).map_or(0.0, |run| run + along), |at| along - at)
    }
}

/// The places on one train's odometer from which its run counts, in rising order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resets {
    /// The last that its way no longer holds, or what stands for the run with which it began.
    datum: f64,
    /// Each with the number of its step.
    ahead: Vec<(usize, f64)>,
}

impl Resets {
    pub(crate) fn add(&mut self, step: usize, places: impl Iterator<Item = f64>) {
        self.ahead.extend(places.map(|place| (step, place)));
    }

    /// Gives the train a run at a position, whatever balises lie behind that.
    pub(crate) fn set_run(&mut self, front: f64, run: f64) {
        self.ahead.retain(|&(_, place)| place >= front);
        self.datum = front - run;
    }

    /// Drops those of this step and all later ones.
    pub(crate) fn cut_at(&mut self, step: usize) {
        self.ahead.truncate(self.ahead.partition_point(|&(own, _)| own < step));
    }

    /// Drops those of the steps before this one, which the front has passed.
    pub(crate) fn forget_before(&mut self, step: usize) {
        let count = self.ahead.partition_point(|&(own, _)| own < step);
        self.datum = self.ahead.drain(..count).next_back().map_or(self.datum, |(_, place)| place);
    }

    /// The last that a front has passed, and the next.
    pub(crate) fn about(&self, front: f64) -> (f64, f64) {
        let next = self.ahead.partition_point(|&(_, place)| place <= front);
        let last = next.checked_sub(1).map_or(self.datum, |last| self.ahead[last].1);
        (last, self.ahead.get(next).map_or(f64::INFINITY, |&(_, place)| place))
    }
}
