//! The supervision limits of ETCS for a stop (SUBSET-026, 3.13), with no measured acceleration and no overlap.

use trackproof_exact::Rational;
use trackproof_layout::{Etcs, Stock};

use crate::profile::Profile;

/// The limits, from the mark outwards: each one's key, and its name.
pub const LIMITS: [(&str, &str); 6] = [
    ("ebd_m", "EBD"),
    ("ebi_m", "EBI"),
    ("sbi_m", "SBI"),
    ("warning_m", "warning"),
    ("permitted_m", "permitted"),
    ("indication_m", "indication"),
];
pub(crate) const EBI: usize = 1;

/// What braking at the EBI needs, beyond the assumptions of the theorem.
pub const ETCS_ASSUMPTION: &str = "from the last decision at which its EBI test passed until its brake acts, the train \
    accelerates by no more than it measured then (here 0, and at most 0.4 m/s² once its traction is off), whatever its \
    driver or the slope does; T_be includes the decision cycle; and from then on it slows by at least A_safe";

/// In seconds.
const T_WARNING: i64 = 2;
const T_DRIVER: i64 = 4;
/// In percent, for a train that does not give its own.
const ROTATING_UPHILL: i64 = 15;
const ROTATING_DOWNHILL: i64 = 2;

/// One way to the mark, as ETCS sees it.
pub(crate) struct Supervision<'a> {
    etcs: &'a Etcs,
    /// From the mark backwards: each distance up to which an `A_gradient` holds, and that.
    gradients: Vec<(Rational, Rational)>,
}

impl<'a> Supervision<'a> {
    pub(crate) fn new(stock: &'a Stock, profile: &Profile, range: &Rational) -> Option<Self> {
        let (etcs, mut bare) = (stock.etcs.as_deref()?, stock.clone());
        let rotating = bare.rotating_mass.take();
        let gradient = |(from, pull): &(Rational, Rational)| {
            let unknown = if pull.is_negative() { ROTATING_UPHILL } else { ROTATING_DOWNHILL };
            (range - from, -pull / (rotating.clone().unwrap_or(Rational::new(unknown, 100)) + 1))
        };
        let ground = profile.ground(&bare, &-range, range, &Rational::ZERO);
        let changes = ground.changes().iter().filter(|(from, _)| from < range);
        Some(Self { etcs, gradients: changes.rev().map(gradient).collect() })
    }

    /// Where a curve that ends at rest at the mark reaches a speed; `None` if the brake does not hold on the way.
    fn distance(&self, rates: &[(Rational, Rational)], speed: &Rational) -> Option<Rational> {
        let (mut distance, mut energy, wanted) = (Rational::ZERO, Rational::ZERO, speed.pow(2));
        let mut gradients = self.gradients.iter().peekable();
        while energy < wanted {
            gradients.next_if(|(until, _)| *until == distance);
            let ((until, gradient), next) = (gradients.peek()?, rates.partition_point(|step| step.0.pow(2) <= energy));
            let rate = Some(&rates[next - 1].1 + gradient).filter(Rational::is_positive)? * 2;
            let bound = rates.get(next).map_or(wanted.clone(), |step| step.0.pow(2).min(wanted.clone()));
            let length = ((bound - &energy) / &rate).min(until - &distance);
            (energy, distance) = (energy + rate * &length, distance + length);
        }
        Some(distance)
    }

    /// Each of [`LIMITS`], at a measured speed.
    pub(crate) fn limits(&self, speed: &Rational, speed_error: &Rational) -> [Option<Rational>; 6] {
        let Etcs { safe, service, t_be, t_bs1, t_bs2, t_cutoff, service_interface, cutoff_interface, .. } = self.etcs;
        let [lead1, lead2] = [t_bs1, t_bs2].map(|time| if *service_interface { time } else { &Rational::ZERO });
        let traction = if *cutoff_interface { t_cutoff - lead2 - T_WARNING } else { t_cutoff.clone() };
        // With no acceleration, T_traction and T_berem are run at one speed, and together last the longer time.
        let most = speed + speed_error;
        let ebi = self.distance(safe, &most).map(|ebd| ebd + most * t_be.max(&traction));
        let sbi1 = self.distance(service, speed).map(|sbd| sbd + speed * lead1);
        let both = sbi1.zip(ebi.as_ref().map(|ebi| ebi + speed * lead2));
        let before = |[time1, time2]: [Rational; 2]| {
            both.as_ref().map(|(sbi1, sbi2)| (sbi1 + speed * time1).max(sbi2 + speed * time2))
        };
        let [sbi, warning, permitted] = [0, T_WARNING, T_DRIVER].map(|time| before([time; 2].map(Rational::from)));
        let indication = before([t_bs1, t_bs2].map(|time| (time * 4 / 5).max(5.into()) + 2 * T_DRIVER));
        [self.distance(safe, speed), ebi, sbi, warning, permitted, indication]
    }
}
