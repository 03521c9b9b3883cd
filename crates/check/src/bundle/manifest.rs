//! A bundle's manifest: a hash of every other file, and one of itself.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::Rejection;

const VERSION: u64 = 1;
const FORMAT: &str = "trackproof bundle";
/// The digest is a hash of all the bytes before this, so that it needs no canonical form.
const BEFORE_DIGEST: &str = ",\n  \"digest\": \"";
const AFTER_DIGEST: &str = "\"\n}\n";

/// What a bundle holds, and what made it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Manifest {
    version: u64,
    format: String,
    /// The version of trackproof that wrote it.
    pub trackproof: String,
    /// The version of each format in it.
    pub formats: BTreeMap<String, u64>,
    /// `proved`, `refuted` or `unknown`.
    pub verdict: String,
    /// The SHA-256 of each file, by its path.
    pub files: BTreeMap<String, String>,
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// Why a manifest is of no use.
pub(super) enum Fault {
    Changed,
    LaterVersion(u64),
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Self {
        Self(match fault {
            Fault::Changed => "manifest.json has changed".to_owned(),
            Fault::LaterVersion(other) => {
                format!("it has format version {other}, and this release reads version {VERSION}")
            }
        })
    }
}

impl Manifest {
    /// The manifest of these files, each with its path.
    pub fn new<'a>(verdict: &str, files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Self {
        let formats = [
            ("layout", trackproof_layout::FORMAT_VERSION.into()),
            ("evidence", crate::evidence::VERSION),
            ("controller_proof", trackproof_controller_proof::FORMAT_VERSION),
        ];
        Self {
            version: VERSION,
            format: FORMAT.to_owned(),
            trackproof: env!("CARGO_PKG_VERSION").to_owned(),
            formats: formats.into_iter().map(|(name, version)| (name.to_owned(), version)).collect(),
            verdict: verdict.to_owned(),
            files: files.into_iter().map(|(path, bytes)| (path.to_owned(), sha256(bytes))).collect(),
        }
    }

    /// The file's text, and the digest that stands for the whole bundle.
    pub fn seal(&self) -> (String, String) {
        // Only a map with keys that are not strings can fail, and there is none.
        let text = serde_json::to_string_pretty(self).unwrap_or_default();
        let body = text.strip_suffix("\n}").unwrap_or(&text);
        let digest = sha256(body.as_bytes());
        ([body, BEFORE_DIGEST, &digest, AFTER_DIGEST].concat(), digest)
    }

    /// The manifest and its digest.
    pub(super) fn unseal(bytes: &[u8]) -> Result<(Self, String), Fault> {
        let sealed =
            str::from_utf8(bytes).ok().and_then(|text| text.strip_suffix(AFTER_DIGEST)?.rsplit_once(BEFORE_DIGEST));
        let (_, digest) = sealed.filter(|(body, digest)| sha256(body.as_bytes()) == *digest).ok_or(Fault::Changed)?;
        let file: serde_json::Value = serde_json::from_slice(bytes).map_err(|_| Fault::Changed)?;
        match file["version"].as_u64().filter(|_| file["format"] == FORMAT) {
            Some(VERSION) => Ok((serde_json::from_value(file).map_err(|_| Fault::Changed)?, digest.to_owned())),
            other => Err(other.map_or(Fault::Changed, Fault::LaterVersion)),
        }
    }
}
