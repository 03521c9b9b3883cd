//! Makes layouts from the files that railway engineers already have. A reader turns its format
//! into tracks and nodes, and `build` turns those into segments, always to the safe side.
//!
//! ```
//! use trackproof_import::{Settings, import};
//!
//! let osm = br#"<osm version="0.6">
//!   <node id="1" lat="50" lon="7"/> <node id="2" lat="50.01" lon="7"/>
//!   <way id="3"><nd ref="1"/><nd ref="2"/><tag k="railway" v="rail"/></way>
//! </osm>"#;
//! let import = import("line.osm", osm, &Settings::default())?;
//! assert_eq!(import.summary.track_km.round(), 1.0);
//! assert!(trackproof_layout::read(import.layout.as_bytes()).is_ok());
//! # Ok::<(), trackproof_import::Error>(())
//! ```
#![warn(unreachable_pub)]

mod build;
mod equipment;
mod format;
mod json;
mod left_out;
mod notes;
mod osm;
mod railjson;
mod railml;
mod railml3;
mod railway;
mod settings;
mod summary;
mod text;
mod title;
mod ttobench;

pub use equipment::Supervision;
pub use format::{Import, MAX_BYTES, import, read_stock};
use notes::Notes;
pub use notes::{Note, Place};
pub use settings::{Settings, Train};
pub use summary::{Assumed, Fate, Junctions, Summary};
pub use trackproof_layout::Refusal as Error;
