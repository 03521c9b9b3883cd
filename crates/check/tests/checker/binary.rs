//! Runs `trackproof-check` on the stored samples, which every later release must keep reading.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

pub const SAFE_SAMPLES: [&str; 4] = ["crossover-terminus", "hill-line", "own-guard", "sloping-entry"];

pub fn path(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/v1").join(file)
}

pub fn run(layout: &Path, evidence: &Path, flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_trackproof-check")).args([layout, evidence]).args(flags).output().unwrap()
}

/// The exit code and the JSON for files with these contents.
pub fn check(layout: &str, evidence: impl AsRef<[u8]>) -> (i32, Value) {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let name = format!("check-{}-{}", std::process::id(), RUNS.fetch_add(1, Ordering::Relaxed));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let files = ["layout.yaml", "evidence.json"].map(|file| folder.join(file));
    fs::create_dir_all(&folder).unwrap();
    fs::write(&files[0], layout).unwrap();
    fs::write(&files[1], evidence).unwrap();
    let output = run(&files[0], &files[1], &["--json"]);
    fs::remove_dir_all(folder).unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// A layout and its evidence, either of which a test may alter.
#[derive(Clone)]
pub struct Sample {
    pub layout: String,
    pub evidence: Value,
}

impl Sample {
    pub fn named(name: &str) -> Self {
        let read = |extension| fs::read_to_string(path(&format!("{name}.{extension}"))).unwrap();
        Self { layout: read("yaml"), evidence: serde_json::from_str(&read("json")).unwrap() }
    }

    pub fn with(mut self, pointer: &str, value: impl Into<Value>) -> Self {
        *self.evidence.pointer_mut(pointer).unwrap() = value.into();
        self
    }

    pub fn edited(mut self, old: &str, new: &str) -> Self {
        assert!(self.layout.contains(old), "no {old:?} in the layout");
        self.layout = self.layout.replace(old, new);
        self
    }

    /// With the fingerprint of the layout as it now is, so that only the content can be at fault.
    pub fn refingerprinted(self) -> Self {
        let layout = trackproof_layout::read(self.layout.as_bytes()).unwrap().layout;
        self.with("/layout", trackproof_check::fingerprint(&layout))
    }

    #[track_caller]
    pub fn assert(&self, code: i32, verdict: &str, words: &str) {
        let (found, json) = check(&self.layout, self.evidence.to_string());
        assert_eq!((found, json["verdict"].as_str()), (code, Some(verdict)), "{json}");
        assert!(json["message"].as_str().unwrap().contains(words), "no {words:?} in {json}");
    }

    #[track_caller]
    pub fn assert_proved(&self) {
        self.assert(0, "proved", "for any number of trains");
    }

    #[track_caller]
    pub fn assert_rejected(&self, words: &str) {
        self.assert(1, "rejected", words);
    }
}

#[test]
fn a_stored_delay_certificate_still_bounds_its_service() {
    Sample::named("service").assert(0, "bounded", "total lateness is at most");
    Sample::named("service").with("/bound_total_s", "1").assert_rejected("total_covers_trains");
}

#[test]
fn a_stored_bundle_still_checks() {
    let output = Command::new(env!("CARGO_BIN_EXE_trackproof-check")).arg(path("bundle")).output().unwrap();
    let told = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && told.contains("safe, the controller's proof, the delay bounds"), "{told}");
}
