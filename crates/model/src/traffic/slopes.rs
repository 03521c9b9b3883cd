//! The steepest downhill near some track, on any way to it or from it.

use std::collections::{BTreeSet, HashSet};

use trackproof_exact::Rational;

use crate::{Network, Pieces};

/// Lanes, or pieces.
pub(super) trait Track {
    fn length(&self, part: usize) -> Rational;
    /// g times its downhill gradient; below 0 on a climb.
    fn pull(&self, part: usize) -> &Rational;
    fn limit(&self, part: usize) -> Option<&Rational>;
    fn segment(&self, part: usize) -> usize;
    fn beside(&self, part: usize, is_onward: bool) -> Vec<usize>;

    /// g times the steepest downhill on a part, or within a distance of it in one direction.
    fn steepest_near(&self, part: usize, within: &Rational, is_onward: bool) -> Rational {
        let (mut pending, mut seen) = (BTreeSet::from([(-self.length(part), part)]), HashSet::new());
        let mut steepest = Rational::ZERO;
        while let Some((distance, part)) = pending.pop_first().filter(|(distance, _)| distance < within) {
            if seen.insert(part) {
                steepest = steepest.max(self.pull(part).clone());
                let distance = distance + self.length(part);
                pending.extend(self.beside(part, is_onward).into_iter().map(|next| (distance.clone(), next)));
            }
        }
        steepest
    }
}

impl Track for Network<'_> {
    fn length(&self, lane: usize) -> Rational {
        self.lanes()[lane].length.clone()
    }

    fn pull(&self, lane: usize) -> &Rational {
        &self.lanes()[lane].pull
    }

    fn limit(&self, lane: usize) -> Option<&Rational> {
        Network::limit(self, lane)
    }

    fn segment(&self, lane: usize) -> usize {
        self.lanes()[lane].segment
    }

    fn beside(&self, lane: usize, is_onward: bool) -> Vec<usize> {
        let lane = &self.lanes()[lane];
        if is_onward { self.onward(lane.to).collect() } else { self.feeders(lane.from).collect() }
    }
}

impl Track for Pieces<'_> {
    fn length(&self, piece: usize) -> Rational {
        self[piece].length()
    }

    fn pull(&self, piece: usize) -> &Rational {
        &self[piece].pull
    }

    fn limit(&self, piece: usize) -> Option<&Rational> {
        Pieces::limit(self, piece)
    }

    fn segment(&self, piece: usize) -> usize {
        self[piece].segment
    }

    fn beside(&self, piece: usize, is_onward: bool) -> Vec<usize> {
        if is_onward { self[piece].onward.clone() } else { self[piece].before.clone() }
    }
}
