//! How large a model can be, before it is built.

use crate::{Policy, Ring};

/// For its key, its place in a table that may be half empty while it grows, its lists and its values.
const BYTES_A_STATE: f64 = 80.0;
const BYTES_A_TRANSITION: f64 = 6.0;

/// An upper estimate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Size {
    /// Of the states.
    pub states: f64,
    /// Of the outcomes and choices.
    pub transitions: f64,
    /// Of the memory, in bytes.
    pub bytes: f64,
}

impl Size {
    /// Counts the ways to put the trains in different cells, up to rotation.
    pub fn of(ring: &Ring, policy: &Policy) -> Self {
        let stations = ring.is_station.iter().filter(|&&is_station| is_station).count();
        // Each train counts for `plain` between stations, and for `station` in one.
        let placements = |plain: f64, station: f64| {
            let ways = |cells: usize, trains: usize, each: f64| match trains > cells {
                true => 0.0,
                false => (statrs::function::factorial::ln_binomial(cells as u64, trains as u64)
                    + trains as f64 * each.ln())
                .exp(),
            };
            let split = |inside: usize| {
                [ways(stations, inside, station), ways(ring.cells() - stations, ring.trains - inside, plain)]
            };
            let possible = (0..=ring.trains).map(split).filter(|parts| !parts.contains(&0.0));
            possible.map(|[inside, outside]| inside * outside).sum::<f64>() / ring.rotations() as f64
        };
        let idles = f64::from(policy.longest_dwell(ring)) + 1.0;
        let (known, outcomes) = (placements(1.0, idles), placements(2.0, idles + 1.0));
        let (states, transitions) = match policy {
            Policy::Table(_) => (known, outcomes),
            _ => (
                placements(1.0, idles + 1.0),
                outcomes + placements(1.0, idles + ring.dwells.clone().count() as f64) - known,
            ),
        };
        // With no signalling, a train may also be in the cell of the one ahead.
        let crowding = if ring.has_signalling {
            1.0
        } else {
            (1.0 + idles * ring.trains as f64 / ring.cells() as f64).powi(ring.trains as i32 / 2)
        };
        let [states, transitions] =
            [states, transitions].map(|count| if count.is_nan() { f64::INFINITY } else { count * crowding });
        Self { states, transitions, bytes: states * BYTES_A_STATE + transitions * BYTES_A_TRANSITION }
    }
}
