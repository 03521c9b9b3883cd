//! What is known of a service. The field names are the keys of `trackproof delay --json`.

use serde::Serialize;
use trackproof_check::DelayCertificate;

use crate::Assumption;

/// A service's timetable, its proved bounds, and what the simulator made of them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// The id of the type of train.
    pub stock: String,
    /// How many trains.
    pub trains: usize,
    /// The stated headway.
    pub headway_s: f64,
    /// The stated longest hold.
    pub max_delay_s: f64,
    /// The stated recovery on each leg.
    pub recovery_s: f64,
    /// The timetable.
    pub legs: Vec<LegTime>,
    /// From the first departure to the last arrival, with dwells and recovery.
    pub travel_time_s: f64,
    /// Proved: at this headway a train that is on time never hinders the next.
    pub least_headway_s: f64,
    /// The trains an hour at that headway.
    pub throughput_per_hour: f64,
    /// The id of the segment that sets it.
    pub limiting_segment: String,
    /// On a ring, how many trains at that headway leave the first unhindered by the last.
    pub most_trains: Option<usize>,
    /// Whether it is proved that, with no holds, every test passes at the stated headway.
    pub unhindered_on_time: bool,
    /// Proved: the sum of all lateness is at most this.
    pub bound_total_s: f64,
    /// The bounds of each train.
    pub train_bounds: Vec<TrainBound>,
    /// The bounds at each arrival.
    pub stations: Vec<StationBound>,
    /// Whether delays pass from train to train.
    pub knock_on: KnockOn,
    /// How many runs the simulator made under holds.
    pub simulated_runs: u64,
    /// The greatest total of any of them.
    pub simulated_worst_total_s: f64,
    /// The least headway that the simulator found by bisection.
    pub simulated_least_headway_s: Option<f64>,
    /// What the simulator did that was proved impossible. Any such thing means that an assumption is false.
    pub breaches: Vec<Breach>,
    /// What the proofs take for granted.
    pub assumptions: Vec<Assumption>,
    /// The certificate, which the checker has accepted.
    #[serde(skip)]
    pub certificate: DelayCertificate,
}

/// From one departure to the next arrival, or to the end of the line.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LegTime {
    /// The id of the segment where it begins.
    pub from: String,
    /// The id of the segment where it ends.
    pub to: String,
    /// Its length.
    pub distance_m: f64,
    /// The unhindered running time.
    pub running_s: f64,
    /// That with the recovery.
    pub travel_time_s: f64,
    /// The dwell that follows.
    pub dwell_s: f64,
}

/// How late one train can be.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TrainBound {
    /// Its number, from 1.
    pub train: usize,
    /// At any one station.
    pub bound_lateness_s: f64,
    /// Summed over the stations.
    pub bound_total_s: f64,
    /// That sum in the simulator's worst run.
    pub simulated_total_s: f64,
}

/// How late the trains can be at one arrival.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StationBound {
    /// The station's id.
    pub segment: String,
    /// The bound for each train.
    pub bounds_s: Vec<f64>,
    /// Each train's greatest lateness in any run of the simulator.
    pub simulated_s: Vec<f64>,
    /// The sum over the trains in its worst run.
    pub simulated_total_s: f64,
}

/// Whether a delay can pass from one train to the next.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct KnockOn {
    /// False only if it is proved that none can.
    pub possible: bool,
    /// Whether the simulator saw a train hindered.
    pub simulated: bool,
    /// The first train that may be hindered, from 1.
    pub first_train: Option<usize>,
    /// The id of the segment where that may first happen to it.
    pub first_segment: Option<String>,
    /// Timetables that are proved to rule it out: with the stated recovery, and with enough for any hold.
    pub ruled_out_by: Vec<Isolation>,
}

/// A timetable in which no delay passes on, and what it costs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Isolation {
    /// Its headway.
    pub headway_s: f64,
    /// Its recovery on each leg.
    pub recovery_s: f64,
    /// Its trains an hour.
    pub throughput_per_hour: f64,
    /// How many fewer that is than at the least headway with no recovery.
    pub throughput_cost_per_hour: f64,
    /// Its travel time.
    pub travel_time_s: f64,
    /// How much longer that is than with no recovery.
    pub travel_time_cost_s: f64,
    /// On a ring, how many trains it allows.
    pub most_trains: Option<usize>,
}

/// A run of the simulator that contradicts a theorem.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Breach {
    /// What happened.
    pub message: String,
}
