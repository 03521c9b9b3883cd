//! What the claims are about: the real values behind the inputs, and one each of all the steps, spots and targets.
//!
//! Nothing singles these out, so what is shown of them holds of all. Units are the controller's.

use trackproof_controller::{Acceleration, Braking, Length, Slope, Speed, SpeedLimit, Time};
use trackproof_exact::Rational;
use trackproof_kernel::{Formula, Term};
use trackproof_model::GRAVITY;

use super::path::{Path, symbol};

/// The most items that a list can have, as each takes several bytes.
pub(super) const MAX_COUNT: i64 = 1 << 61;

pub(super) fn real(name: &str) -> Term {
    symbol(&format!("real_{name}"))
}

/// That a whole number is on the safe side of a real one.
pub(super) fn is_rounded(whole: &Term, real: &Term, is_rounded_up: bool) -> Formula {
    if is_rounded_up { real.at_most(whole) } else { whole.at_most(real) }
}

pub(super) fn energy_of(speed: &Term) -> Term {
    speed * speed * 500
}

pub(super) fn count(list: &str) -> Term {
    symbol(&format!("{list}_count"))
}

/// Any spot of track, and any distance that the front may have run while the train is on it.
pub(super) mod spot {
    use super::{Term, symbol};

    /// The place in the profile of its stretch. Track before or beyond the profile counts on from either end.
    pub(in super::super) fn index() -> Term {
        symbol("spot_index")
    }

    /// Where it is, as measured from the front.
    pub(in super::super) fn place() -> Term {
        symbol("spot_place")
    }

    pub(in super::super) fn slope() -> Term {
        symbol("spot_slope")
    }

    /// What that slope does to the train.
    pub(in super::super) fn pull() -> Term {
        symbol("spot_pull")
    }

    pub(in super::super) fn front() -> Term {
        symbol("spot_front")
    }
}

/// Any step of a list. Speeds below the first would have the place -1, and any rate. The last ends at any speed.
pub(super) struct AnyStep {
    pub index: Term,
    pub from: Term,
    pub to: Term,
    pub rate: Term,
}

impl AnyStep {
    pub(super) fn of(list: &str) -> Self {
        let [index, from, to, rate] = ["index", "from", "to", "rate"].map(|field| symbol(&format!("{list}_{field}")));
        Self { index, from, to, rate }
    }
}

/// Any place in the list of targets, or past its end. `lists` says what the rest are for each kind.
pub(super) struct AnyTarget {
    pub index: Term,
    pub is_limit: Formula,
    pub is_in_range: Formula,
    /// The real distance, less the errors and the buffer.
    pub gap: Term,
    /// For a limit: its real speed, and the real distance to its end.
    pub limit: Term,
    pub ends: Term,
}

impl AnyTarget {
    pub(super) fn new() -> Self {
        let [index, is_limit, is_in_range, gap, limit, ends] =
            ["index", "is_limit", "is_in_range", "gap", "limit", "ends"]
                .map(|field| symbol(&format!("target_{field}")));
        Self { index, is_limit: Formula::Set(is_limit), is_in_range: Formula::Set(is_in_range), gap, limit, ends }
    }

    pub(super) fn is_absent(&self) -> Formula {
        count("targets").at_most(&self.index)
    }

    /// Whether there is no such target, or it is a limit that the tail has left or that the train stays under.
    pub(super) fn is_harmless(&self, top: &Term) -> Formula {
        let is_left = (&self.ends + real("length") + real("position_error")).at_most(0);
        self.is_absent() | self.is_limit.clone() & (is_left | top.at_most(&self.limit))
    }

    pub(super) fn allows(&self, energy: &Term) -> Formula {
        self.is_limit.clone() & energy.at_most(energy_of(&self.limit))
    }
}

pub(super) fn assume(path: &mut Path) {
    macro_rules! rounded {
        ($($unit:ident: $($input:literal)*;)*) => {
            $($(path.assume(is_rounded(&symbol($input), &real($input), $unit::IS_ROUNDED_UP));)*)*
        };
    }
    rounded! {
        Length: "length" "buffer" "position_error";
        Speed: "speed" "speed_error";
        SpeedLimit: "max_speed";
        Time: "traction" "age" "build_up";
        Braking: "climb";
    }
    ["traction", "age", "build_up"].into_iter().for_each(|time| path.assume(real(time).at_least(0)));

    let (index, place, slope, front, begins) =
        (spot::index(), spot::place(), spot::slope(), spot::front(), symbol("begins"));
    let error = real("position_error");
    path.assume(front.at_least(0) & (&place - &error).at_most(&front) & front.below(&place + real("length") + error));
    path.assume(index.at_most(-1) & place.at_most(&begins) | index.at_least(0) & (begins - 1).below(place));
    let pulls_by = |gravity: Term| (spot::pull() * Slope::PER_SI).equals(gravity * &slope);
    let gravity = Term::from(&*GRAVITY * Rational::from(Acceleration::PER_SI));
    path.assume(slope.at_least(0) & pulls_by(gravity) | slope.below(0) & pulls_by(real("climb")));

    for list in ["accel", "brake"] {
        let AnyStep { index, from, to, .. } = AnyStep::of(list);
        path.assume(from.at_least(0) & from.below(to) & (index + 1).at_most(count(list)));
    }
    for list in ["accel", "brake", "stretches", "targets"] {
        path.assume(count(list).at_least(0) & count(list).at_most(MAX_COUNT));
    }
    path.assume(AnyTarget::new().index.at_least(0));
}
