//! The worst that a train may do: accelerate as hard, brake as weakly and arrive as fast as it can.

use trackproof_exact::Rational;
use trackproof_layout::{Control, Stock};
use trackproof_model::Ground;

/// The decimals of an arrival's speed and permit.
const ARRIVAL_PLACES: u32 = 12;

/// A time of constant acceleration.
pub(crate) struct Stint {
    pub accel: Rational,
    /// Until its traction ends, its brake acts, it stands or it comes to another step; `None` if it never does.
    pub seconds: Option<Rational>,
}

/// How long a permit still gives traction.
pub(crate) fn traction(stock: &Stock, permit: &Rational) -> Rational {
    (permit - stock.build_up()).max(Rational::ZERO)
}

/// What a train with no further permit does next, while a slope pulls it so.
pub(crate) fn stint(stock: &Stock, speed: &Rational, permit: &Rational, pull: &Rational) -> Stint {
    let powered = traction(stock, permit);
    let gain = |step: usize| match &stock.steps[step] {
        step if powered.is_positive() => pull + &step.accel,
        _ if permit.is_positive() => pull.clone(),
        step => pull - &step.brake,
    };
    let (below, above) = (stock.step_at(speed), stock.steps.partition_point(|step| step.from <= *speed).max(1) - 1);
    let (accel, until) = match (gain(above), gain(below)) {
        (rising, _) if rising.is_positive() => (rising, stock.steps[above].to.as_ref()),
        (_, falling) if falling.is_negative() && speed.is_positive() => (falling, Some(&stock.steps[below].from)),
        _ => (Rational::ZERO, None),
    };
    let phase = [powered, permit.clone()].into_iter().find(Rational::is_positive);
    Stint { seconds: until.map(|until| (until - speed) / &accel).into_iter().chain(phase).min(), accel }
}

/// The pull on which a train can count for a distance.
pub(crate) fn least_pull<'g>(ground: &'g Ground, distance: &Rational) -> &'g Rational {
    let met = ground.changes().iter().take_while(|(from, _)| from < distance);
    met.map(|(_, pull)| pull).fold(ground.at(&Rational::ZERO).0, Ord::min)
}

/// A deceleration that keeps to every step, on a slope that pulls so.
pub(crate) fn sure_braking(stock: &Stock, pull: &Rational) -> Rational {
    stock.steps.iter().map(|step| &step.brake).fold(&stock.brake, Ord::max) - pull.min(&Rational::ZERO)
}

/// The acceleration on the level that every step allows.
pub(crate) fn sure_accel(stock: &Stock) -> &Rational {
    stock.steps.iter().map(|step| &step.accel).fold(&stock.accel, Ord::min)
}

/// The least cut, up to `most`, after which something is allowed. `most` itself is not tried.
fn least_cut(most: &Rational, is_allowed: impl Fn(&Rational) -> bool) -> Rational {
    let (mut refused, mut allowed) = (Rational::ZERO, most.clone());
    if is_allowed(&refused) {
        return refused;
    }
    while let Some(middle) = Some(((&refused + &allowed) / 2).round_up(ARRIVAL_PLACES)).filter(|it| *it < allowed) {
        let side = if is_allowed(&middle) { &mut allowed } else { &mut refused };
        *side = middle;
    }
    allowed
}

/// The speeds and permits with which a train gets furthest from an entry: with all the traction that the entry's limit
/// allows, with its traction just cut off, and with its brake acting.
pub(crate) fn arrivals(
    control: &Control,
    stock: &Stock,
    entry_speed: &Rational,
    is_allowed: impl Fn([Rational; 2]) -> bool,
) -> Vec<[Rational; 2]> {
    let (limit, mut permits) =
        (entry_speed.min(&stock.max_speed), vec![control.reaction(stock), stock.build_up(), 0.into()]);
    permits.dedup();
    let fastest = |permit: Rational| {
        let permit = &permit - least_cut(&permit, |cut| is_allowed([Rational::ZERO, &permit - cut]));
        [limit - least_cut(limit, |cut| is_allowed([limit - cut, permit.clone()])), permit]
    };
    permits.into_iter().map(fastest).collect()
}
