//! The key `etcs` of a train: its brakes as ETCS has them (SUBSET-026, 3.13), by percentage or by steps.

mod conversion;
mod keys;

use trackproof_exact::Rational;

pub(super) use keys::{Given, section};

/// The brakes of an ETCS train. Each list has the speeds above which a rate holds, rising from 0, with that rate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Etcs {
    /// `A_brake_safe`: the emergency brake, with all its correction factors.
    pub safe: Vec<(Rational, Rational)>,
    /// `A_brake_service`.
    pub service: Vec<(Rational, Rational)>,
    /// `T_be`, for a stop.
    pub t_be: Rational,
    /// The factor on the times of build-up for a target speed above 0; 1 for a train that is given by steps.
    pub kto: Rational,
    /// `T_bs1`: the build-up of the service brake for a stop, towards the end of the authority.
    pub t_bs1: Rational,
    /// `T_bs2`: the same, towards the emergency brake's intervention.
    pub t_bs2: Rational,
    /// `T_traction_cut_off`.
    pub t_cutoff: Rational,
    /// Whether the on-board unit can command the service brake.
    pub service_interface: bool,
    /// Whether it can cut the traction off, at the warning.
    pub cutoff_interface: bool,
}
