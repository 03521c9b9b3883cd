//! Lineside aspects: what a signal tells a train, and when.

use trackproof_layout::{Kind, Post, Supervision};

use super::Interlocking;
use crate::trusted::replay::Illegal;

impl Interlocking<'_> {
    pub(super) fn has_aspects(&self) -> bool {
        self.traffic.scheme().signalling().supervision != Supervision::Continuous
    }

    /// The next signal ahead of a train, if the train can read it.
    fn in_sight(&self, train: usize) -> Result<Option<usize>, Illegal> {
        let (pieces, body) = (self.traffic.pieces(), &self.traffic.bodies()[train]);
        for step in self.traffic.ahead(train).take(pieces.len() + 1) {
            self.traffic.spend(1)?;
            if let Some(Post::Signal(signal)) = pieces[step.piece].post {
                let is_near = &step.end - body.front() <= pieces.signalling().signals[signal].sighting;
                let is_in_its_section = pieces[step.piece].section == pieces[body.head().piece].section;
                return Ok((is_near || (is_in_its_section && self.trains[train].speed.is_zero())).then_some(signal));
            }
        }
        Ok(None)
    }

    /// Gives a train the news that it gets where it is.
    pub(super) fn read_signal(&mut self, train: usize) -> Result<(), Illegal> {
        if !self.has_aspects() {
            return Ok(());
        }
        let (traffic, pieces) = (&self.traffic, self.traffic.pieces());
        let Some(mut signal) = self.in_sight(train)? else { return Ok(()) };
        let (train, covered) = (&mut self.trains[train], pieces.aspects(signal).unwrap_or(2).saturating_sub(1));
        let is_terminus = |segment: usize| pieces.layout().segments()[segment].kind == Kind::Terminus;
        for before in 0..covered {
            if !traffic.locks().shows_proceed(Post::Signal(signal)) {
                train.danger_after = Some(before);
                return Ok(());
            }
            let way = pieces.way(Post::Signal(signal), |segment| traffic.lie(segment));
            traffic.spend(way.pieces.len() + traffic.size())?;
            train.told.extend(way.pieces.iter().filter_map(|&it| Some((pieces[it].segment, pieces[it].lie?))));
            match way.end {
                Some(Post::Signal(next)) => signal = next,
                Some(Post::Segment(end)) if before + 1 < covered && is_terminus(end) => {
                    train.danger_after = Some(before + 1);
                    return Ok(());
                }
                _ => break,
            }
        }
        // A signal with few aspects does not take back what an earlier one told of signals beyond its range.
        train.danger_after.take_if(|before| *before < covered);
        Ok(())
    }
}
