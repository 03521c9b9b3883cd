//! What to assume where a source is silent. All quantities are SI.

use crate::Supervision;

/// A type of train, as far as its source describes it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Train {
    /// Its name.
    pub name: String,
    /// Its length.
    pub length: Option<f64>,
    /// Its greatest speed.
    pub max_speed: Option<f64>,
    /// Its greatest acceleration on level track.
    pub accel: Option<f64>,
    /// Its least deceleration there.
    pub brake: Option<f64>,
    /// The longest time until its brake acts.
    pub brake_delay: Option<f64>,
    /// How these were worked out from the source, where it does not give them outright.
    pub notes: Vec<String>,
    /// The equivalent of its rotating mass, as a share of its mass.
    pub rotating_mass: Option<f64>,
    pub(crate) etcs: Option<Etcs>,
}

/// A train's ETCS data.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Etcs {
    /// The lines of the key `etcs`.
    pub keys: Vec<String>,
    pub cutoff: f64,
    /// The `brake` and `brake_delay` that follow from those lines, and so are left to them.
    pub stands_for: Option<[Option<f64>; 2]>,
}

/// But for `supervision`, none of these overrules a value that a source has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The types of train. With none, one is assumed.
    pub stock: Vec<Train>,
    /// The length of a train.
    pub train_length: f64,
    /// Its greatest speed; by default the highest limit, or 120 km/h if there is none.
    pub max_speed: Option<f64>,
    /// Its acceleration.
    pub accel: f64,
    /// Its deceleration.
    pub brake: f64,
    /// The delay of its brake.
    pub brake_delay: f64,
    /// The control cycle.
    pub cycle: f64,
    /// The least distance to the tail ahead.
    pub buffer: f64,
    /// The error of a reported position.
    pub position_error: f64,
    /// The error of a measured speed.
    pub speed_error: f64,
    /// The fouling distance of a junction.
    pub fouling: f64,
    /// A limit; by default none, which leaves each train to its greatest speed.
    pub speed_limit: Option<f64>,
    /// A gradient, as rise over distance, along each chain of the layout.
    pub gradient: f64,
    /// The length of a platform.
    pub platform_length: f64,
    /// The dwell at a station or terminus.
    pub dwell: f64,
    /// The speed at which trains come in from outside.
    pub entry_speed: f64,
    /// Whether track that just ends has a buffer stop. If not, it goes on outside the layout.
    pub loose_ends_are_closed: bool,
    /// Whether trains keep to a track's usual direction, where it has one.
    pub keeps_main_direction: bool,
    /// For OpenStreetMap, the values of `railway` to take; by default every kind of working railway.
    pub railways: Vec<String>,
    /// Whether to leave out the source's signalling, and make a layout for moving block.
    pub ignores_signalling: bool,
    /// How trains learn of signals; by default as the source says, or else continuously. It does overrule the source.
    pub supervision: Option<Supervision>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            stock: Vec::new(),
            train_length: 100.0,
            max_speed: None,
            accel: 1.0,
            brake: 0.8,
            brake_delay: 1.0,
            cycle: 0.5,
            buffer: 20.0,
            position_error: 5.0,
            speed_error: 0.3,
            fouling: 40.0,
            speed_limit: None,
            gradient: 0.0,
            platform_length: 200.0,
            dwell: 30.0,
            entry_speed: 0.0,
            loose_ends_are_closed: false,
            keeps_main_direction: false,
            railways: Vec::new(),
            ignores_signalling: false,
            supervision: None,
        }
    }
}
