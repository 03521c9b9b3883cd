//! The test that follows speed steps and the gradient's profile.

use trackproof_controller::profile::*;
use trackproof_controller::{Acceleration, Braking, Decision, Distance, Length, Reason, SpeedLimit};

use crate::answers::{CDecision, breach_code, reason_code, slice};

/// `tp_train`
#[repr(C)]
pub struct CTrain {
    config: Config,
    accel: *const Step<Acceleration>,
    accel_count: usize,
    brake: *const Step<Braking>,
    brake_count: usize,
}

type Borrowed<'a> = Train<&'a [Step<Acceleration>], &'a [Step<Braking>]>;

impl CTrain {
    /// # Safety
    /// Each of its pointers is null or points to as many steps as it says.
    unsafe fn borrowed(&self) -> Option<Borrowed<'_>> {
        // SAFETY: the caller promises this.
        let (accel, brake) = unsafe { (slice(self.accel, self.accel_count)?, slice(self.brake, self.brake_count)?) };
        Some(Train { config: self.config, accel, brake })
    }
}

/// `tp_profile`
#[repr(C)]
pub struct CProfile {
    begins: Length,
    stretches: *const Stretch,
    count: usize,
}

impl CProfile {
    /// # Safety
    /// Its pointer is null or points to as many stretches as it says.
    unsafe fn borrowed(&self) -> Option<Profile<&[Stretch]>> {
        // SAFETY: the caller promises this.
        Some(Profile { begins: self.begins, stretches: unsafe { slice(self.stretches, self.count) }? })
    }
}

/// `tp_profile_target`
#[repr(C)]
pub struct CProfileTarget {
    kind: i32,
    distance: Distance,
    position_error: Length,
    ends: Length,
    speed: SpeedLimit,
}

/// Converts each target as it is read.
struct Targets<'a>(&'a [CProfileTarget]);

impl List<i64, Target> for Targets<'_> {
    fn item_count(&self) -> i64 {
        self.0.len().try_into().unwrap_or(i64::MAX)
    }

    fn item(&self, index: &i64) -> Option<Target> {
        let CProfileTarget { kind, distance, position_error, ends, speed } =
            *self.0.get(usize::try_from(*index).ok()?)?;
        Some(match kind {
            1 => Target::Train { distance, position_error },
            2 => Target::Mark { distance },
            3 => Target::Limit { begins: distance, ends, speed },
            // An unknown kind is out of range.
            _ => Target::Mark { distance: Distance(i64::MIN) },
        })
    }

    /// Targets come in any order.
    fn is_ordered(&self, _: [i64; 2], _: impl Fn(&Target) -> i64, _: impl Fn(&Target) -> bool) -> bool {
        self.0.is_empty()
    }
}

/// `tp_curve`
#[derive(Default)]
#[repr(C)]
pub struct CCurve {
    reason: i32,
    accel: i64,
    top: i64,
    cutoff_at: i64,
    braking_at: i64,
    stop_at: i64,
}

/// `tp_error_after`
#[unsafe(no_mangle)]
pub extern "C" fn tp_error_after(odometry: Option<&Odometry>, run: i64) -> i64 {
    odometry.map_or(i64::MAX, |odometry| odometry.bound(Length(run)).0)
}

/// `tp_profile_shield`
///
/// # Safety
/// Each pointer to a list, here and in the structs, is null or points to as many items as its count says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tp_profile_shield(
    train: Option<&CTrain>,
    state: Option<&State>,
    profile: Option<&CProfile>,
    targets: *const CProfileTarget,
    count: usize,
    proposed: i64,
) -> CDecision {
    let decide = || {
        // SAFETY: the caller promises this.
        let (train, profile, targets) = unsafe { (train?.borrowed()?, profile?.borrowed()?, slice(targets, count)?) };
        Some(shield(&train, state?, &profile, &Targets(targets), Acceleration(proposed)))
    };
    decide().unwrap_or(Decision::Brake(Reason::OutOfRange)).into()
}

/// `tp_profile_curve`
///
/// # Safety
/// As for [`tp_profile_shield`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tp_profile_curve(
    train: Option<&CTrain>,
    state: Option<&State>,
    profile: Option<&CProfile>,
) -> CCurve {
    let draw = || {
        // SAFETY: the caller promises this.
        let (train, profile) = unsafe { (train?.borrowed()?, profile?.borrowed()?) };
        Some(curve(&train, state?, &profile))
    };
    match draw().unwrap_or(Err(Reason::OutOfRange)) {
        Ok(Curve { accel, top, cutoff_at, braking_at, stop_at, .. }) => CCurve {
            reason: 0,
            accel: accel.0,
            top: top.0,
            cutoff_at: cutoff_at.0,
            braking_at: braking_at.0,
            stop_at: stop_at.0,
        },
        Err(reason) => CCurve { reason: reason_code(reason), stop_at: i64::MAX, ..CCurve::default() },
    }
}

const _: () = assert!(size_of::<Monitor>() <= size_of::<[i64; 8]>() && align_of::<Monitor>() <= align_of::<i64>());

/// `tp_profile_observe`
///
/// # Safety
/// As for [`tp_profile_shield`].
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tp_profile_observe(
    monitor: Option<&mut Monitor>,
    train: Option<&CTrain>,
    sample: Option<&Sample>,
) -> i32 {
    // SAFETY: the caller promises this.
    let train = train.and_then(|train| unsafe { train.borrowed() });
    let (Some(monitor), Some(train), Some(sample)) = (monitor, train, sample) else { return 1 };
    breach_code(monitor.observe(&train, sample))
}
