//! The flags that say what `import` assumes.

use trackproof_import::Settings;
use trackproof_layout::Dimension::{self, Acceleration, Gradient, Length, Speed, Time};
use trackproof_layout::quantity;

/// No assumed length, speed or time of a railway is anywhere near this, in SI units.
const LARGEST: f64 = 1e5;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum LooseEnds {
    /// The track goes on outside the layout
    Open,
    /// It ends at a buffer stop
    Closed,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Signalling {
    /// Judge the source's own signals, train detection and routes, if it has enough of them
    Keep,
    /// Leave them out, and make a layout for moving block
    Ignore,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Supervision {
    /// In the cab, at any time
    Continuous,
    /// From lineside signals, whose spacing is then judged
    Aspects,
}

fn within(dimension: Dimension, least: f64) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| match quantity(text, dimension).map_err(|diagnostic| diagnostic.to_string())?.to_f64() {
        value if (least..=LARGEST).contains(&value) => Ok(value),
        _ => Err(format!("it must be from {least} to {LARGEST} in SI units")),
    }
}

#[derive(clap::Args)]
pub struct Flags {
    /// For OpenStreetMap, the kinds of railway to take, such as rail,subway [default: all that are in use]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    railway: Vec<String>,
    /// What to do with the source's signalling
    #[arg(long, value_enum, default_value = "keep")]
    signalling: Signalling,
    /// How trains learn of the signals [default: as the source's system does, or else continuous]
    #[arg(long, value_enum)]
    supervision: Option<Supervision>,
    /// Make track one-way where the source gives it a usual direction
    #[arg(long)]
    main_direction: bool,
    /// What track is that just ends
    #[arg(long, value_enum, default_value = "open", help_heading = "Assumed where the source is silent")]
    loose_ends: LooseEnds,
    #[command(flatten, next_help_heading = "Assumed where the source is silent")]
    values: Values,
}

#[derive(clap::Args)]
struct Values {
    /// The fouling distance of a junction
    #[arg(long, value_name = "LENGTH", default_value = "40m", value_parser = within(Length, 0.01))]
    fouling: f64,
    /// A limit [default: none]
    #[arg(long, value_name = "SPEED", value_parser = within(Speed, 0.01))]
    speed_limit: Option<f64>,
    /// A gradient, along each chain of the layout's `connect`
    #[arg(long, value_name = "SLOPE", default_value = "0", allow_hyphen_values = true, value_parser = within(Gradient, -1.0))]
    gradient: f64,
    /// The length of a platform
    #[arg(long, value_name = "LENGTH", default_value = "200m", value_parser = within(Length, 0.1))]
    platform_length: f64,
    /// The dwell at a station or terminus
    #[arg(long, value_name = "TIME", default_value = "30s", value_parser = within(Time, 0.0))]
    dwell: f64,
    /// The speed at which trains come in from outside
    #[arg(long, value_name = "SPEED", default_value = "0", value_parser = within(Speed, 0.0))]
    entry_speed: f64,
    /// The length of a train
    #[arg(long, value_name = "LENGTH", default_value = "100m", value_parser = within(Length, 0.01))]
    train_length: f64,
    /// Its greatest speed [default: the highest limit, or 120km/h]
    #[arg(long, value_name = "SPEED", value_parser = within(Speed, 0.01))]
    max_speed: Option<f64>,
    /// Its greatest acceleration
    #[arg(long, value_name = "RATE", default_value = "1m/s2", value_parser = within(Acceleration, 0.001))]
    accel: f64,
    /// Its least deceleration
    #[arg(long, value_name = "RATE", default_value = "0.8m/s2", value_parser = within(Acceleration, 0.001))]
    brake: f64,
    /// The longest time until its brake acts
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = within(Time, 0.0))]
    brake_delay: f64,
    /// The longest time between two control decisions
    #[arg(long, value_name = "TIME", default_value = "0.5s", value_parser = within(Time, 0.001))]
    cycle: f64,
    /// The least distance to the tail ahead
    #[arg(long, value_name = "LENGTH", default_value = "20m", value_parser = within(Length, 0.0))]
    buffer: f64,
    /// The greatest error of a reported position
    #[arg(long, value_name = "LENGTH", default_value = "5m", value_parser = within(Length, 0.0))]
    position_error: f64,
    /// The greatest error of a measured speed
    #[arg(long, value_name = "SPEED", default_value = "0.3m/s", value_parser = within(Speed, 0.0))]
    speed_error: f64,
}

impl Flags {
    pub fn settings(&self) -> Settings {
        let (mut settings, values) = (Settings::default(), &self.values);
        settings.railways = self.railway.iter().map(|kind| kind.trim().to_lowercase()).collect();
        settings.ignores_signalling = self.signalling == Signalling::Ignore;
        settings.supervision = self.supervision.map(|supervision| match supervision {
            Supervision::Continuous => trackproof_import::Supervision::Continuous,
            Supervision::Aspects => trackproof_import::Supervision::Aspects,
        });
        settings.keeps_main_direction = self.main_direction;
        settings.loose_ends_are_closed = self.loose_ends == LooseEnds::Closed;
        (settings.fouling, settings.speed_limit, settings.gradient) =
            (values.fouling, values.speed_limit, values.gradient);
        (settings.platform_length, settings.dwell, settings.entry_speed) =
            (values.platform_length, values.dwell, values.entry_speed);
        (settings.train_length, settings.max_speed) = (values.train_length, values.max_speed);
        (settings.accel, settings.brake, settings.brake_delay) = (values.accel, values.brake, values.brake_delay);
        (settings.cycle, settings.buffer) = (values.cycle, values.buffer);
        (settings.position_error, settings.speed_error) = (values.position_error, values.speed_error);
        settings
    }
}
