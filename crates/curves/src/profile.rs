//! What one way holds for a train's test: its slopes, and how far the train has run since a balise.

use std::collections::hash_map::{Entry, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock};
use trackproof_model::{Ground, Network, Stretch};

/// Places rise in the direction of travel. The track before and beyond it is level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// End to end, each with another pull than the one before.
    pub(crate) stretches: Vec<Stretch>,
    /// Places in rising order, each with the run there. Empty unless the unit's error grows.
    pub(crate) runs: Vec<(Rational, Rational)>,
}

/// The longest run since a balise or an entry with which a train comes onto each lane.
#[derive(Default)]
pub(crate) struct Runs(HashMap<usize, Rational>);

fn may_follow_reversal(network: &Network, lane: usize) -> bool {
    network.lanes()[lane].movement.from.is_none() || network.segment(lane).reversing
}

/// Those that a train is sure to pass; one that has just reversed may begin beyond them.
fn balises(network: &Network, lane: usize) -> Vec<Rational> {
    if may_follow_reversal(network, lane) { Vec::new() } else { network.balises(lane) }
}

impl Runs {
    fn onto(&mut self, network: &Network, first: usize) -> Rational {
        let (lanes, longest) = (network.lanes(), &network.layout().control().longest_run);
        let mut waiting = vec![(first, false)];
        while let Some((lane, is_ready)) = waiting.pop() {
            let feeders = || network.feeders(lanes[lane].from);
            if is_ready {
                let at_end = |feeder: usize| match balises(network, feeder).last() {
                    Some(last) => &lanes[feeder].length - last,
                    None => &self.0[&feeder] + &lanes[feeder].length,
                };
                self.0.insert(lane, feeders().map(at_end).max().unwrap_or_default());
            } else if let Entry::Vacant(unknown) = self.0.entry(lane) {
                unknown.insert(longest.clone());
                if !may_follow_reversal(network, lane) {
                    waiting.push((lane, true));
                    waiting.extend(feeders().filter(|&it| balises(network, it).is_empty()).map(|it| (it, false)));
                }
            }
        }
        self.0[&first].clone()
    }
}

impl Profile {
    /// For lanes that follow one another, the first of which begins at `begin`.
    pub fn along(network: &Network, lanes: &[usize], begin: &Rational) -> Self {
        Self::sharing(network, lanes, begin, &mut Runs::default())
    }

    pub(crate) fn sharing(network: &Network, lanes: &[usize], begin: &Rational, known: &mut Runs) -> Self {
        let control = network.layout().control();
        let (mut profile, mut begin) = (Self { stretches: Vec::new(), runs: Vec::new() }, begin.clone());
        for &index in lanes {
            let lane = &network.lanes()[index];
            if control.assumed_odometry().grows() {
                if profile.runs.is_empty() || may_follow_reversal(network, index) {
                    profile.runs.push((begin.clone(), known.onto(network, index)));
                }
                profile.runs.extend(balises(network, index).into_iter().map(|at| (&begin + at, Rational::ZERO)));
            }
            let end = &begin + &lane.length;
            profile.extend(Stretch { begin, end: end.clone(), pull: lane.pull.clone() });
            begin = end;
        }
        profile
    }

    pub(crate) fn extend(&mut self, stretch: Stretch) {
        match self.stretches.last_mut() {
            Some(last) if last.pull == stretch.pull => last.end = stretch.end,
            None if stretch.pull.is_zero() => {}
            _ => self.stretches.push(stretch),
        }
    }

    /// Only what lies between two places, so that ways which are alike there become equal.
    pub(crate) fn between(self, from: &Rational, to: &Rational) -> Self {
        let mut part = Self { stretches: Vec::new(), runs: Vec::new() };
        if let Some((first, _)) = self.runs.first() {
            let first = first.max(from).clone();
            part.runs.push((first.clone(), self.run_at(&first)));
            part.runs.extend(self.runs.into_iter().filter(|(at, _)| first < *at && at <= to));
        }
        for Stretch { begin, end, pull } in self.stretches.into_iter().filter(|it| it.end > *from && it.begin < *to) {
            part.extend(Stretch { begin: begin.max(from.clone()), end: end.min(to.clone()), pull });
        }
        part
    }

    fn run_at(&self, front: &Rational) -> Rational {
        let last = self.runs.get(self.runs.partition_point(|(at, _)| at <= front).saturating_sub(1));
        last.map(|(at, run)| run + (front - at).max(Rational::ZERO)).unwrap_or_default()
    }

    /// What the unit takes off a distance, with its front at a place.
    pub(crate) fn doubt_at(&self, control: &Control, front: &Rational) -> Rational {
        control.assumed_odometry().after(&self.run_at(front).min(control.longest_run.clone()))
    }

    /// The most that any of it pulls; at least 0.
    pub fn steepest(&self) -> Rational {
        self.stretches.iter().map(|stretch| &stretch.pull).fold(&Rational::ZERO, Ord::max).clone()
    }

    /// The slopes from a front, right for at least `range`.
    pub(crate) fn ground(&self, stock: &Stock, front: &Rational, range: &Rational, doubt: &Rational) -> Ground {
        let (tail, far) = (front - &stock.length - doubt, front + range + doubt);
        // One more at the rear, so that no level track is seen there.
        let first = self.stretches.partition_point(|it| it.end <= tail).saturating_sub(1);
        let near = self.stretches[first..].iter().take_while(|it| it.begin <= far);
        let seen = near.map(|it| Stretch { begin: &it.begin - front, end: &it.end - front, pull: it.pull.clone() });
        Ground::along(stock, seen, doubt)
    }

    /// Every front at which the test may be easier than just before it: at a balise, or as the tail leaves a slope.
    pub(crate) fn easings(&self, control: &Control, stock: &Stock) -> Vec<Rational> {
        let (error, level) =
            (control.assumed_odometry(), self.stretches.first().map(|it| Stretch::edge(it.begin.clone())));
        let all = Vec::from_iter(level.iter().chain(&self.stretches));
        let mut fronts = Vec::from_iter(self.runs.iter().map(|(at, _)| at.clone()));
        for pair in all.windows(2).filter(|pair| pair[0].pull > pair[1].pull) {
            let (clear, most) = (&pair[0].end + &stock.length, error.after(&control.longest_run));
            // The front is its own doubt beyond that, and the doubt depends on the front.
            let first = self.runs.partition_point(|(at, _)| *at <= clear).saturating_sub(1);
            let runs = self.runs[first..].iter().take_while(|(at, _)| *at <= &clear + &most);
            fronts.extend(runs.map(|(at, run)| (&clear + error.after(&(run - at))) / (Rational::ONE - &error.share)));
            fronts.push(clear + most);
        }
        fronts
    }
}
