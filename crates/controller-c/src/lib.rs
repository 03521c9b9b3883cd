//! The C interface of `include/trackproof_controller.h`, which documents it.
#![warn(unreachable_pub)]
#![cfg_attr(panic = "abort", no_std)]

use trackproof_controller::*;

/// Required by the language, though nothing here can panic.
#[cfg(panic = "abort")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

const FULL_BRAKE: i64 = -10 * Acceleration::PER_SI;

/// `tp_target`
#[repr(C)]
pub struct CTarget {
    kind: i32,
    distance: Distance,
    descent: Descent,
    ends: Length,
    speed: SpeedLimit,
}

impl CTarget {
    fn to_target(&self) -> Target {
        let Self { kind, distance, descent, ends, speed } = *self;
        match kind {
            1 => Target::Train { distance, descent },
            2 => Target::Mark { distance, descent },
            3 => Target::Limit { begins: distance, ends, speed, descent },
            // An unknown kind is out of range.
            _ => Target::Mark { distance: Distance(i64::MIN), descent },
        }
    }
}

/// `tp_decision`
#[repr(C)]
pub struct CDecision {
    is_allowed: bool,
    reason: i32,
    target: usize,
    accel: i64,
}

/// `tp_shield`
///
/// # Safety
/// `targets` is null or points to `count` targets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tp_shield(
    config: Option<&Config>,
    state: Option<&State>,
    targets: *const CTarget,
    count: usize,
    proposed: i64,
) -> CDecision {
    let targets = match (targets.is_null(), count) {
        (_, 0) => Some(&[][..]),
        (true, _) => None,
        // SAFETY: the caller promises this.
        (false, _) => Some(unsafe { core::slice::from_raw_parts(targets, count) }),
    };
    let decision = match (config, state, targets) {
        (Some(config), Some(state), Some(targets)) => {
            shield(config, state, targets.iter().map(CTarget::to_target), Acceleration(proposed))
        }
        _ => Decision::Brake(Reason::OutOfRange),
    };
    let brake = |reason, target| CDecision { is_allowed: false, reason, target, accel: FULL_BRAKE };
    match decision {
        Decision::Allow(accel) => CDecision { is_allowed: true, reason: 0, target: 0, accel: accel.0 },
        Decision::Brake(Reason::Stale) => brake(2, 0),
        Decision::Brake(Reason::MaxSpeed) => brake(3, 0),
        Decision::Brake(Reason::Target(index)) => brake(4, index),
        Decision::Brake(Reason::TooStrong) => brake(5, 0),
        Decision::Brake(_) => brake(1, 0),
    }
}

const _: () = assert!(size_of::<Monitor>() <= size_of::<[i64; 8]>() && align_of::<Monitor>() <= align_of::<i64>());

/// `tp_observe`
#[unsafe(no_mangle)]
pub extern "C" fn tp_observe(monitor: Option<&mut Monitor>, config: Option<&Config>, sample: Option<&Sample>) -> i32 {
    let (Some(monitor), Some(config), Some(sample)) = (monitor, config, sample) else { return 1 };
    match monitor.observe(config, sample) {
        None => 0,
        Some(Breach::LateCycle) => 2,
        Some(Breach::WeakBrake) => 3,
        Some(Breach::StrongAcceleration) => 4,
        Some(Breach::RollingBack) => 5,
        Some(_) => 1,
    }
}
