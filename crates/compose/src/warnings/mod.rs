//! What does not affect the verdict, but is probably not meant.

mod key_lines;
mod ranges;
mod standstill;
mod stuck;
mod track;
mod values;
mod warning;

use trackproof_model::Network;

pub use key_lines::point_at_keys;
pub(crate) use stuck::of_lone_trains;
pub use values::implausible_values;
pub use warning::Warning;

/// Those that hold under signals too.
pub(crate) fn under_any_control(network: &Network) -> Vec<Warning> {
    [implausible_values(network.layout()), standstill::of_guard(network), track::of_platforms(network)].concat()
}

/// None of these asks a solver, so none can hold up a verdict.
pub(crate) fn of(network: &Network) -> Vec<Warning> {
    [implausible_values(network.layout()), standstill::of_guard(network), track::of_track(network)].concat()
}

/// Does `work`, while `warn` looks for further warnings on a thread of its own.
pub(crate) fn beside<T>(warn: impl Fn() -> Vec<Warning> + Sync, work: impl FnOnce() -> T) -> (T, Vec<Warning>) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &warn);
        let result = work();
        match thread {
            Ok(thread) => (result, thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
            Err(_) => (result, warn()),
        }
    })
}
