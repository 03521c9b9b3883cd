//! Evidence files: a certificate or a counterexample, as versioned JSON.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use trackproof_model::Network;

use crate::dispatch::Strategy;
use crate::{Certificate, DelayCertificate, Property, Replay, Scenario, Violation, fingerprint};

pub(crate) const VERSION: u64 = 1;

/// Why evidence does not show what it claims, or cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(crate) String);

impl fmt::Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // The text may quote a stranger's file.
        out.write_str(&self.0.replace(char::is_control, " "))
    }
}

impl std::error::Error for Rejection {}

pub(crate) fn same_layout(claimed: &str, network: &Network) -> Result<(), Rejection> {
    if claimed == fingerprint(network.layout()) {
        return Ok(());
    }
    Err(Rejection(
        "it was made for another layout, or for this one before a change; run `trackproof compose` again".to_owned(),
    ))
}

/// A run that is claimed to end in a violation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Counterexample {
    /// The layout's [`fingerprint`].
    pub layout: String,
    /// The property that fails.
    pub property: Property,
    /// The run.
    pub scenario: Scenario,
}

/// A violation that the checker reached by replaying a lawful run.
#[derive(Clone, Debug)]
pub struct Refuted(Violation);

impl Refuted {
    /// What went wrong.
    pub fn violation(&self) -> &Violation {
        &self.0
    }
}

impl Counterexample {
    /// A counterexample of these parts.
    pub fn new(layout: String, property: Property, scenario: Scenario) -> Self {
        Self { layout, property, scenario }
    }

    /// Replays the run, in exact arithmetic.
    pub fn check(&self, network: &Network) -> Result<Refuted, Rejection> {
        same_layout(&self.layout, network)?;
        let end = Replay::run(network, &self.scenario).map_err(|illegal| Rejection(illegal.to_string()))?;
        let violation = end.violations().into_iter().find(|violation| violation.property == self.property);
        violation
            .map(Refuted)
            .ok_or_else(|| Rejection(format!("the run does not end in a violation of {}", self.property.name())))
    }
}

/// What `--certificate` writes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "format")]
#[non_exhaustive]
pub enum Evidence {
    /// For `proved`.
    #[serde(rename = "trackproof certificate")]
    Certificate(Certificate),
    /// For `refuted`.
    #[serde(rename = "trackproof counterexample")]
    Counterexample(Counterexample),
    /// For the bounds of `delay`.
    #[serde(rename = "trackproof delay certificate")]
    Delay(DelayCertificate),
    /// From `dispatch`.
    #[serde(rename = "trackproof dispatch strategy")]
    Strategy(Strategy),
}

impl Evidence {
    /// The file's text.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct File<'a> {
            version: u64,
            #[serde(flatten)]
            evidence: &'a Evidence,
        }
        // Only a map with keys that are not strings can fail, and there is none.
        serde_json::to_string(&File { version: VERSION, evidence: self }).unwrap_or_default() + "\n"
    }

    /// Reads a file, in UTF-8 or UTF-16.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Rejection> {
        let unreadable = |error: serde_json::Error| Rejection(error.to_string().chars().take(300).collect());
        let (text, ..) = encoding_rs::UTF_8.decode(bytes);
        let mut file: Value =
            serde_json::from_str(&text).map_err(|error| Rejection(format!("it is not sound JSON: {error}")))?;
        match file.as_object_mut().and_then(|fields| fields.remove("version")).and_then(|version| version.as_u64()) {
            Some(VERSION) => serde_json::from_value(file).map_err(unreadable),
            Some(other) => {
                Err(Rejection(format!("it has format version {other}, and this release reads version {VERSION}")))
            }
            None => Err(Rejection("it has no format version".to_owned())),
        }
    }
}
