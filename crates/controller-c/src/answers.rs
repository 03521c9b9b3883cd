//! What both tests share: the header's codes, and its lists.

use trackproof_controller::{Acceleration, Breach, Decision, Reason};

const FULL_BRAKE: i64 = -10 * Acceleration::PER_SI;

/// `tp_decision`
#[repr(C)]
pub struct CDecision {
    is_allowed: bool,
    reason: i32,
    target: usize,
    accel: i64,
}

pub(crate) fn reason_code(reason: Reason) -> i32 {
    match reason {
        Reason::Stale => 2,
        Reason::MaxSpeed => 3,
        Reason::Target(_) => 4,
        Reason::TooStrong => 5,
        Reason::ShortProfile => 6,
        Reason::BrakeDoesNotHold => 7,
        _ => 1,
    }
}

pub(crate) fn breach_code(breach: Option<Breach>) -> i32 {
    match breach {
        None => 0,
        Some(Breach::LateCycle) => 2,
        Some(Breach::WeakBrake) => 3,
        Some(Breach::StrongAcceleration) => 4,
        Some(Breach::RollingBack) => 5,
        Some(Breach::LateCutoff) => 6,
        Some(Breach::ErrorTooSmall) => 7,
        Some(_) => 1,
    }
}

impl From<Decision> for CDecision {
    fn from(decision: Decision) -> Self {
        match decision {
            Decision::Allow(accel) => Self { is_allowed: true, reason: 0, target: 0, accel: accel.0 },
            Decision::Brake(reason) => {
                let target = if let Reason::Target(index) = reason { index } else { 0 };
                Self { is_allowed: false, reason: reason_code(reason), target, accel: FULL_BRAKE }
            }
        }
    }
}

/// `None` for a null pointer to some items.
///
/// # Safety
/// `items` is null or points to `count` items, which outlive the result.
pub(crate) unsafe fn slice<'a, T>(items: *const T, count: usize) -> Option<&'a [T]> {
    match (items.is_null(), count) {
        (_, 0) => Some(&[]),
        (true, _) => None,
        // SAFETY: the caller promises this.
        (false, _) => Some(unsafe { core::slice::from_raw_parts(items, count) }),
    }
}
