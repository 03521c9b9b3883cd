//! The slope that counts for a train at each place ahead: the lowest gradient under any part of it.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_layout::Stock;

/// Track of one gradient, measured from a train's front.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// Where it begins.
    pub begin: Rational,
    /// Where it ends.
    pub end: Rational,
    /// g times its downhill gradient; below 0 on a climb.
    pub pull: Rational,
}

impl Stretch {
    /// From a place on, for further than any train runs to stop.
    pub(crate) fn onward(begin: &Rational, pull: &Rational) -> Self {
        Self { begin: begin.clone(), end: begin + 1_000_000_000_000, pull: pull.clone() }
    }

    /// Where the track ends, or begins, with level track beyond.
    pub fn edge(at: Rational) -> Self {
        Self { begin: at.clone(), end: at, pull: Rational::ZERO }
    }
}

/// The most that gravity pulls one type of train, by the distance that it has run.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ground(Vec<(Rational, Rational)>);

impl Ground {
    /// The same pull everywhere, given g times the downhill gradient.
    pub fn even(stock: &Stock, downhill: &Rational) -> Self {
        Self(vec![(Rational::ZERO, stock.pull(downhill))])
    }

    /// For a train that may be on any of some stretches, whose places are known to within `doubt`. Where it can be on
    /// none, the track is level.
    pub fn on(stock: &Stock, stretches: impl IntoIterator<Item = Stretch>, doubt: &Rational) -> Self {
        let mut events = Vec::new();
        for Stretch { begin, end, pull } in stretches {
            let left = end + &stock.length + doubt;
            if left.is_positive() {
                events.extend([((begin - doubt).max(Rational::ZERO), 1, pull.clone()), (left, -1, pull)]);
            }
        }
        events.sort_unstable();
        let (mut under, mut changes) = (BTreeMap::<&Rational, i64>::new(), vec![(Rational::ZERO, Rational::ZERO)]);
        for at_once in events.chunk_by(|one, other| one.0 == other.0) {
            for (_, count, pull) in at_once {
                *under.entry(pull).or_default() += count;
                if under[pull] == 0 {
                    under.remove(pull);
                }
            }
            let worst = under.last_key_value().map(|(pull, _)| stock.pull(pull)).unwrap_or_default();
            if at_once[0].0.is_zero() {
                changes[0].1 = worst;
            } else if changes[changes.len() - 1].1 != worst {
                changes.push((at_once[0].0.clone(), worst));
            }
        }
        Self(changes)
    }

    /// The same for the stretches of one route, in order, with level track before and beyond it.
    pub fn along(stock: &Stock, route: impl IntoIterator<Item = Stretch>, doubt: &Rational) -> Self {
        let mut stretches = Vec::from_iter(route);
        let edges =
            stretches.first().zip(stretches.last()).map(|(first, last)| [&first.begin, &last.end].map(Clone::clone));
        stretches.extend(edges.into_iter().flatten().map(Stretch::edge));
        Self::on(stock, stretches, doubt)
    }

    /// Each distance from which a pull holds, and that pull. The first is at 0, and the last holds for ever.
    pub fn changes(&self) -> &[(Rational, Rational)] {
        &self.0
    }

    /// The pull just beyond a distance, and where that next changes.
    pub fn at(&self, distance: &Rational) -> (&Rational, Option<&Rational>) {
        let next = self.0.partition_point(|(from, _)| from <= distance).max(1);
        (&self.0[next - 1].1, self.0.get(next).map(|(from, _)| from))
    }

    /// The greatest pull from 0 up to a distance.
    pub fn worst_until(&self, distance: &Rational) -> &Rational {
        self.0.iter().take_while(|(from, _)| from < distance).map(|(_, pull)| pull).fold(&self.0[0].1, Ord::max)
    }
}
