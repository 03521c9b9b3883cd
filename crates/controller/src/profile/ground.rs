//! The slope that counts with the front at each distance: the steepest that may then be under any part of the train.

use super::ranges::{GRAVITY, MAX_SLOPE, WHOLE, over_rounded_up, require};
use super::{Break, Config, Continue, List, Machine, Profile, Reason, State, Stretch, values};

values! {
    /// The stretches that the train can have touched by some distance.
    struct Reach {
        /// The first that it cannot, and where that begins.
        next: N,
        begins: N,
        steepest: N,
    }

    /// A stretch, and its place in the profile.
    struct Numbered {
        index: N,
        ends: N,
        slope: N,
    }

    /// Distances over which one stretch is the steepest.
    struct Piece {
        ends: N,
        pull: N,
        /// The stretch that takes over. None before it is steeper and still under the train.
        heir: Numbered<N>,
    }

    /// The search for the end of a piece.
    struct Search {
        ends: N,
        seen: Numbered<N>,
        heir: Numbered<N>,
    }

    /// A slope, and what the code makes of it.
    struct Pull {
        slope: N,
        pull: N,
    }
}

/// The most that a slope speeds the train up, in µm/s²; below 0 on a climb.
#[inline(always)]
pub(super) fn pull<N: Machine>(climb: &N, slope: &N) -> N {
    let pull = over_rounded_up(slope.times(&N::constant(GRAVITY)).greater(&slope.times(climb)), WHOLE);
    N::note("pull", Pull { slope: *slope, pull });
    pull
}

/// A profile, as one train meets it.
pub(super) struct Ground<'a, S, N> {
    profile: &'a Profile<S, N>,
    climb: N,
    /// How far before its measured place the front may meet a stretch.
    ahead: N,
    /// How far past the end of a stretch the front may be when the tail leaves it.
    behind: N,
}

impl<'a, N: Machine, S: List<N, Stretch<N>>> Ground<'a, S, N> {
    #[inline(always)]
    pub(super) fn new(config: &Config<N>, state: &State<N>, profile: &'a Profile<S, N>) -> Result<Self, Reason> {
        let error = &state.position_error.0;
        // A stretch begins where the last one ends, and that was rounded up.
        let (ahead, behind) = (error.plus(&N::constant(1)), config.length.0.plus(error));
        require(profile.begins.0.plus(&behind).is_at_most(&N::constant(0)), Reason::ShortProfile)?;
        Ok(Self { profile, climb: config.climb.0, ahead, behind })
    }

    #[inline(always)]
    pub(super) fn pull(&self, slope: &N) -> N {
        pull(&self.climb, slope)
    }

    #[inline(always)]
    fn stretch(&self, index: N) -> Option<Numbered<N>> {
        let Stretch { ends, slope } = self.profile.stretches.item(&index)?;
        Some(Numbered { index, ends: ends.0, slope: slope.0 })
    }

    #[inline(always)]
    pub(super) fn untouched(&self) -> Reach<N> {
        Reach { next: N::constant(0), begins: self.profile.begins.0, steepest: N::constant(-MAX_SLOPE) }
    }

    /// Takes in the stretches that the train can touch before its front has run so far.
    #[inline(always)]
    pub(super) fn extend(&self, reach: Reach<N>, until: &N) -> Result<Reach<N>, Reason> {
        N::note("until", *until);
        let (furthest, rearmost) = (until.plus(&self.ahead), N::constant(0).minus(&self.behind));
        N::repeat("reach", reach, |reach| {
            if furthest.is_at_most(&reach.begins) {
                return Ok(Break(reach));
            }
            let stretch = self.stretch(reach.next).ok_or(Reason::ShortProfile)?;
            let is_left = stretch.ends.is_at_most(&rearmost);
            let steepest = if is_left { reach.steepest } else { reach.steepest.greater(&stretch.slope) };
            Ok(Continue(Reach { next: reach.next.plus(&N::constant(1)), begins: stretch.ends, steepest }))
        })
    }

    /// A piece that ends where the train is.
    #[inline(always)]
    pub(super) fn start(&self) -> Result<Piece<N>, Reason> {
        let zero = N::constant(0);
        Ok(Piece { ends: zero, pull: zero, heir: self.stretch(zero).ok_or(Reason::ShortProfile)? })
    }

    /// The piece of one stretch, which ends when the tail leaves it or the front meets one that is as steep.
    #[inline(always)]
    fn piece_of(&self, own: Numbered<N>, at: &N) -> Result<Piece<N>, Reason> {
        N::note("own", own);
        let left = own.ends.plus(&self.behind);
        let start = Search { ends: left, seen: own, heir: Numbered { slope: N::constant(-MAX_SLOPE), ..own } };
        let found = N::repeat("search", start, |Search { seen, heir, .. }| {
            let met = seen.ends.minus(&self.ahead);
            if left.is_at_most(&met) {
                return Ok(Break(Search { ends: left, seen, heir }));
            }
            let Some(next) = self.stretch(seen.index.plus(&N::constant(1))) else {
                require(!met.is_at_most(at), Reason::ShortProfile)?;
                return Ok(Break(Search { ends: met, seen, heir: own }));
            };
            if own.slope.is_at_most(&next.slope) {
                return Ok(Break(Search { ends: met, seen, heir: next }));
            }
            let heir = if heir.slope.is_at_most(&next.slope) { next } else { heir };
            Ok(Continue(Search { ends: left, seen: next, heir }))
        })?;
        Ok(Piece { ends: found.ends, pull: self.pull(&own.slope), heir: found.heir })
    }

    /// The piece that holds just beyond a distance, from this one or an earlier one.
    #[inline(always)]
    pub(super) fn piece_at(&self, piece: Piece<N>, at: &N) -> Result<Piece<N>, Reason> {
        N::note("at", *at);
        N::repeat("piece", piece, |piece| {
            Ok(if piece.ends.is_at_most(at) { Continue(self.piece_of(piece.heir, at)?) } else { Break(piece) })
        })
    }
}
