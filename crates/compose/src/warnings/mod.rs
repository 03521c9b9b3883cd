//! What does not affect the verdict, but is probably not meant.

mod key_lines;
mod ranges;
mod standstill;
mod track;
mod values;
mod warning;

use trackproof_model::Network;

pub use key_lines::point_at_keys;
pub use values::implausible_values;
pub use warning::Warning;

/// Those that hold under signals too.
pub(crate) fn under_any_control(network: &Network) -> Vec<Warning> {
    [implausible_values(network.layout()), standstill::of_guard(network), track::of_platforms_and_limits(network)]
        .concat()
}

/// None of these asks a solver, so none can hold up a verdict.
pub(crate) fn of(network: &Network) -> Vec<Warning> {
    [implausible_values(network.layout()), standstill::of_guard(network), track::of_track(network)].concat()
}
