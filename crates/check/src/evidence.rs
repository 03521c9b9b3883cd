//! Evidence files: a certificate or a counterexample, as versioned JSON.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::dispatch::{Loss, Strategy};
use crate::liveness::{RuleCertificate, Standstill};
use crate::situation::Answer;
use crate::{Certificate, Counterexample, DelayCertificate, Rejection};

/// Version 2 names the model. Evidence of version 1 is for the first.
pub(crate) const VERSION: u64 = 2;
const MAX_MEGABYTES: u64 = 256;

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
    /// For `crash` and `deadlock` from `dispatch`.
    #[serde(rename = "trackproof dispatch loss")]
    Loss(Loss),
    /// For `live` or `deadlock` of given trains.
    #[serde(rename = "trackproof situation")]
    Situation(Answer),
    /// For `free`.
    #[serde(rename = "trackproof dispatching rule")]
    Rule(RuleCertificate),
    /// For `deadlock` on a whole layout.
    #[serde(rename = "trackproof standstill")]
    Standstill(Standstill),
    /// From `dispatch`.
    #[serde(rename = "trackproof dispatch strategy")]
    Strategy(Strategy),
}

impl Evidence {
    /// The name of the model that it was made for. A strategy has none but its format's.
    pub fn model(&self) -> Option<&'static str> {
        match self {
            Self::Certificate(it) => Some(it.model.name()),
            Self::Counterexample(it) => Some(it.model.name()),
            Self::Delay(it) => Some(it.model.name()),
            _ => None,
        }
    }

    /// The file's text.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct File<'a> {
            version: u64,
            #[serde(flatten)]
            evidence: &'a Evidence,
        }
        let version = if self.model().is_some() { VERSION } else { 1 };
        // Only a map with keys that are not strings can fail, and there is none.
        serde_json::to_string(&File { version, evidence: self }).unwrap_or_default() + "\n"
    }

    /// Reads a file, in UTF-8 or UTF-16.
    pub fn from_json(bytes: &[u8]) -> Result<Self, Rejection> {
        let unreadable = |error: serde_json::Error| Rejection(error.to_string().chars().take(300).collect());
        let text = trackproof_layout::decode_verbatim(bytes, None).map_err(|fault| Rejection(fault.to_string()))?;
        let mut file: Value =
            serde_json::from_str(&text).map_err(|error| Rejection(format!("it is not sound JSON: {error}")))?;
        let version = file.as_object_mut().and_then(|fields| fields.remove("version")?.as_u64());
        let version = version.ok_or_else(|| Rejection("it has no format version".to_owned()))?;
        if !(1..=VERSION).contains(&version) {
            let known = format!("this release reads versions 1 to {VERSION}");
            return Err(Rejection(format!("it has format version {version}, and {known}")));
        }
        let names_its_model = file.get("model").is_some();
        let evidence: Self = serde_json::from_value(file).map_err(unreadable)?;
        match (version > 1 && evidence.model().is_some(), names_its_model) {
            (true, false) => Err(Rejection("it does not name its model".to_owned())),
            (false, true) => Err(Rejection("it names a model, which format version 1 cannot".to_owned())),
            _ => Ok(evidence),
        }
    }
}

/// Reads an evidence file, or says why it cannot. It never takes in more than the limit on size.
pub fn read_evidence(path: &Path) -> Result<Evidence, String> {
    let mut bytes = Vec::new();
    let size = File::open(path).and_then(|file| file.take((MAX_MEGABYTES << 20) + 1).read_to_end(&mut bytes));
    if size.map_err(|error| error.to_string())? as u64 > MAX_MEGABYTES << 20 {
        return Err(format!("it is over the limit of {MAX_MEGABYTES} MB"));
    }
    Evidence::from_json(&bytes).map_err(|rejection| rejection.to_string())
}
