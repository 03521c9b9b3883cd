//! Delay certificates: what it takes to carry the stored proofs about services over to one service.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use trackproof_exact::Rational;
use trackproof_kernel::{Fault, Proof, Schema, Theorem};
use trackproof_model::Network;
use trackproof_model::service::{self, Claims, Deadlines, Line, Needs, Room, Run, Schedule, Timetable};

use crate::Rejection;
use crate::trusted::fingerprint::same_layout;
use crate::trusted::frozen::thaw;
use crate::trusted::stored::Stored;

const MAX_SCHEDULES: usize = 12;

/// The proofs about services that hold for every layout: `proofs/delay.json`.
pub const STORED_DELAY_PROOFS: &str = include_str!("../../../proofs/delay.json");

static FIRST: Stored = Stored::new(
    || thaw(include_str!("../../../proofs/v1/delay.system.json")),
    include_str!("../../../proofs/v1/delay.json"),
);
static CURRENT: Stored = Stored::new(|| Some(service::system()), STORED_DELAY_PROOFS);

/// What a delay certificate proves its bounds in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ServiceModel {
    /// Every property is argued by induction.
    #[serde(rename = "service/1")]
    Service1,
    /// The same steps and claims, with an induction only for the total.
    #[serde(rename = "service/2")]
    Service2,
    /// The same system, on tables in which a train has speed steps and is slowed by a climb.
    #[serde(rename = "service/3")]
    Service3,
}

impl ServiceModel {
    /// The one for which new certificates are made.
    pub const CURRENT: Self = Self::Service3;

    fn first() -> Self {
        Self::Service1
    }

    /// As certificates have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Service1 => "service/1",
            Self::Service2 => "service/2",
            Self::Service3 => "service/3",
        }
    }

    pub(crate) fn stored(self) -> &'static Stored {
        match self {
            Self::Service1 => &FIRST,
            Self::Service2 | Self::Service3 => &CURRENT,
        }
    }

    /// The text of its stored proofs.
    pub fn proofs(self) -> &'static str {
        self.stored().proofs
    }
}

/// The current model of a service, once the kernel has checked the stored proofs against it.
pub fn delay_schema() -> Result<&'static Schema, Rejection> {
    ServiceModel::CURRENT.stored().schema()
}

/// Bounds on the lateness of a layout's service, with hints from which the checker proves them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DelayCertificate {
    /// The model that it was made for.
    #[serde(default = "ServiceModel::first")]
    pub model: ServiceModel,
    /// The layout's [`fingerprint`](crate::fingerprint).
    pub layout: String,
    /// The bound on the sum of all lateness, in seconds.
    pub bound_total_s: Rational,
    /// The bound for each train at each stop.
    pub bounds_s: Vec<Vec<Rational>>,
    /// Schedules in which no train is ever hindered.
    pub unhindered: Vec<Schedule>,
    /// The room that the acceleration test asks for.
    pub rooms: Vec<Room>,
    /// A proof for each room.
    pub proofs: BTreeMap<String, Proof>,
    /// The run that the timetable is made of.
    pub run: Run,
}

/// The kernel's theorem for a service. The other schedules of its certificate were proved too.
#[derive(Debug)]
pub struct Bounded {
    theorem: Theorem,
    running_time: Rational,
}

impl Bounded {
    /// The theorem for the service as the file states it.
    pub fn theorem(&self) -> &Theorem {
        &self.theorem
    }

    /// The time of all legs of the run that the theorem assumes, without dwells or recovery.
    pub fn running_time(&self) -> &Rational {
        &self.running_time
    }
}

impl From<service::Error> for Rejection {
    fn from(error: service::Error) -> Self {
        Self(error.to_string())
    }
}

impl DelayCertificate {
    /// A certificate for a run and its rooms, which claims a bound of 0 until its fields are filled in.
    pub fn new(layout: String, run: Run, rooms: Vec<Room>) -> Self {
        let (bound_total_s, bounds_s, unhindered, proofs) = Default::default();
        Self { model: ServiceModel::CURRENT, layout, bound_total_s, bounds_s, unhindered, rooms, proofs, run }
    }

    /// Checks every claim against the service of the network's layout.
    pub fn check(&self, network: &Network) -> Result<Bounded, Rejection> {
        same_layout(&self.layout, network)?;
        if self.unhindered.len() > MAX_SCHEDULES {
            return Err(Rejection(format!("it has more than the limit of {MAX_SCHEDULES} schedules")));
        }
        let mut line = Line::new(network)?;
        line.feels_climbs = !matches!(self.model, ServiceModel::Service1 | ServiceModel::Service2);
        if !line.feels_climbs && network.layout().has_real_braking() {
            let keys = "speed steps, `traction_cutoff`, `rotating_mass` or a position error that grows";
            return Err(Rejection(format!("its model, {}, knows nothing of {keys}", self.model.name())));
        }
        let timetable = Timetable::new(&line, &self.run)?;
        let (needs, stated) = (Needs::new(&timetable, &self.rooms)?, Schedule::stated(&line));
        for schedule in self.unhindered.iter().filter(|&schedule| *schedule != stated) {
            let deadlines = Deadlines::new(&needs, schedule)?;
            let claims = Claims { lateness: &deadlines.lateness, total: &deadlines.total(), is_unhindered: true };
            self.prove(&needs, schedule, &deadlines, claims)?;
        }
        let is_unhindered = self.unhindered.contains(&stated);
        let claims = Claims { lateness: &self.bounds_s, total: &self.bound_total_s, is_unhindered };
        let numbers = self.bounds_s.iter().flatten().chain([&self.bound_total_s]);
        // Sums of fractions with unrelated denominators would grow without end.
        if numbers.into_iter().any(|bound| bound.bits() > 256 || bound.round_up(3) != *bound) {
            return Err(Rejection("a bound is not a whole number of milliseconds".to_owned()));
        }
        let theorem = self.prove(&needs, &stated, &Deadlines::new(&needs, &stated)?, claims)?;
        let running_time = timetable.running_times().iter().fold(Rational::ZERO, |sum, time| sum + time);
        Ok(Bounded { theorem, running_time })
    }

    fn prove(&self, needs: &Needs, schedule: &Schedule, due: &Deadlines, claims: Claims) -> Result<Theorem, Rejection> {
        let schema = self.model.stored().schema()?;
        schema.interpret(service::interpret(needs, schedule, due, claims), &self.proofs).map_err(|error| {
            match (schema.system().facts.iter().find(|fact| fact.name == error.at), &error.fault) {
                (Some(fact), Fault::False(..)) => Rejection(format!("{} is false: {}", fact.name, fact.meaning)),
                _ => Rejection(error.to_string()),
            }
        })
    }
}
