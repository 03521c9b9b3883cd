//! Draws the curve a span at a time: with the traction on, with it off, and with the brake on.

use super::ground::{Ground, Piece};
use super::ranges::require;
use super::surge::Surge;
use super::targets::{Point, Targets, energy_of};
use super::{Acceleration, Braking, Break, Continue, List, Machine, Reason, Step, Stretch, Target, values};

/// Far above any that a train within the ranges can reach.
const MAX_ENERGY: i64 = 100_000_000_000_000_000;

values! {
    /// The curve so far.
    struct Walk {
        point: Point<N>,
        piece: Piece<N>,
        /// The place in its list of the step that the curve is in, or has yet to pass through.
        step: N,
        /// Where the next target is, once the brake acts.
        due: N,
    }

    /// The curve runs straight to a point, with no less acceleration than `gain`.
    struct Span {
        to: Point<N>,
        gain: N,
    }
}

/// Where the curve is after gaining steadily until some distance.
#[inline(always)]
fn onward<N: Machine>(from: &Point<N>, gain: &N, until: N) -> Point<N> {
    Point { at: until, energy: from.energy.plus(&gain.times(&until.minus(&from.at))) }
}

#[inline(always)]
fn draw<N: Machine>(to: Point<N>, gain: N) -> Result<Point<N>, Reason> {
    require(to.energy.is_at_most(&N::constant(MAX_ENERGY)), Reason::OutOfRange)?;
    N::note("span", Span { to, gain });
    Ok(to)
}

/// Ends a span early at the energy of a step, after a run that was guessed, if that is on the safe side.
#[inline(always)]
fn cut<N: Machine>(from: &Point<N>, gain: &N, end: &N, run: N, energy: N) -> Result<Point<N>, Reason> {
    let at = from.at.plus(&run.lesser(&end.minus(&from.at)).greater(&N::constant(0)));
    require(onward(from, gain, at).energy.is_at_most(&energy), Reason::OutOfRange)?;
    Ok(Point { at, energy })
}

/// Until the traction is off. The train may also gain what was proposed, wherever its steps would give less.
#[inline(always)]
pub(super) fn driven<N: Machine>(
    steps: &impl List<N, Step<Acceleration<N>, N>>,
    ground: &Ground<impl List<N, Stretch<N>>, N>,
    surge: &Surge<N>,
    proposed: &N,
) -> Result<Walk<N>, Reason> {
    let zero = N::constant(0);
    let point = Point { at: zero, energy: energy_of(&surge.speed) };
    N::note("start", point);
    N::repeat("driven", Walk { point, piece: ground.start()?, step: zero, due: zero }, |walk| {
        let (from, above) = (walk.point, walk.step.plus(&N::constant(1)));
        if surge.cutoff_at.is_at_most(&from.at) {
            return Ok(Break(walk));
        }
        let ceiling = steps.item(&above).map(|next| energy_of(&next.from));
        if ceiling.is_some_and(|ceiling| ceiling.is_at_most(&from.energy)) {
            return Ok(Continue(Walk { step: above, ..walk }));
        }
        let (step, piece) = (steps.item(&walk.step).ok_or(Reason::OutOfRange)?, ground.piece_at(walk.piece, &from.at)?);
        let gain = step.rate.0.plus(&piece.pull).greater(&proposed.greater(&zero));
        let mut to = onward(&from, &gain, piece.ends.lesser(&surge.cutoff_at));
        if let Some(ceiling) = ceiling.filter(|ceiling| !to.energy.is_at_most(ceiling)) {
            to = cut(&from, &gain, &to.at, ceiling.minus(&from.energy).guess_over(&gain), ceiling)?;
        }
        Ok(Continue(Walk { point: draw(to, gain)?, piece, ..walk }))
    })
}

/// From there until the brake acts. A train that a climb has stopped stays at rest.
#[inline(always)]
pub(super) fn coasting<N: Machine>(
    ground: &Ground<impl List<N, Stretch<N>>, N>,
    surge: &Surge<N>,
    walk: Walk<N>,
) -> Result<Walk<N>, Reason> {
    N::repeat("coasting", walk, |walk| {
        let from = walk.point;
        if surge.braking_at.is_at_most(&from.at) {
            return Ok(Break(walk));
        }
        let piece = ground.piece_at(walk.piece, &from.at)?;
        let to = onward(&from, &piece.pull, piece.ends.lesser(&surge.braking_at));
        let to = Point { energy: to.energy.greater(&N::constant(0)), ..to };
        Ok(Continue(Walk { point: draw(to, piece.pull)?, piece, ..walk }))
    })
}

/// From there to rest, unless the curve fails a target. No span runs past one that has not been tested.
#[inline(always)]
pub(super) fn braked<N: Machine>(
    steps: &impl List<N, Step<Braking<N>, N>>,
    ground: &Ground<impl List<N, Stretch<N>>, N>,
    targets: &Targets<impl List<N, Target<N>>, N>,
    walk: Walk<N>,
) -> Result<Walk<N>, Reason> {
    let (zero, one) = (N::constant(0), N::constant(1));
    N::repeat(
        "braked",
        Walk { step: steps.item_count().minus(&one), due: targets.test(&walk.point)?, ..walk },
        |walk| {
            let from = walk.point;
            if from.energy.is_at_most(&zero) {
                return Ok(Break(walk));
            }
            let step = steps.item(&walk.step).ok_or(Reason::OutOfRange)?;
            let floor = energy_of(&step.from);
            if from.energy.is_at_most(&floor) {
                return Ok(Continue(Walk { step: walk.step.minus(&one), ..walk }));
            }
            if walk.due.is_at_most(&from.at) {
                return Ok(Continue(Walk { due: targets.test(&from)?, ..walk }));
            }
            let piece = ground.piece_at(walk.piece, &from.at)?;
            let gain = piece.pull.minus(&step.rate.0);
            require(gain.is_at_most(&N::constant(-1)), Reason::BrakeDoesNotHold)?;
            let mut to = onward(&from, &gain, piece.ends.lesser(&walk.due));
            if to.energy.is_at_most(&floor) {
                let rate = zero.minus(&gain);
                to = cut(
                    &from,
                    &gain,
                    &to.at,
                    from.energy.minus(&floor).plus(&rate).minus(&one).guess_over(&rate),
                    floor,
                )?;
            }
            Ok(Continue(Walk { point: draw(to, gain)?, piece, ..walk }))
        },
    )
}
