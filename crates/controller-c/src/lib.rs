//! The C interface of `include/trackproof_controller.h`, which documents it.
#![warn(unreachable_pub)]
#![cfg_attr(panic = "abort", no_std)]

mod answers;
mod profile;

use trackproof_controller::*;

pub use answers::CDecision;
use answers::{breach_code, slice};
pub use profile::*;

/// Required by the language, though nothing here can panic.
#[cfg(panic = "abort")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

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
    // SAFETY: the caller promises this.
    let targets = unsafe { slice(targets, count) };
    let decision = match (config, state, targets) {
        (Some(config), Some(state), Some(targets)) => {
            shield(config, state, targets.iter().map(CTarget::to_target), Acceleration(proposed))
        }
        _ => Decision::Brake(Reason::OutOfRange),
    };
    decision.into()
}

const _: () = assert!(size_of::<Monitor>() <= size_of::<[i64; 8]>() && align_of::<Monitor>() <= align_of::<i64>());

/// `tp_observe`
#[unsafe(no_mangle)]
pub extern "C" fn tp_observe(monitor: Option<&mut Monitor>, config: Option<&Config>, sample: Option<&Sample>) -> i32 {
    let (Some(monitor), Some(config), Some(sample)) = (monitor, config, sample) else { return 1 };
    breach_code(monitor.observe(config, sample))
}
