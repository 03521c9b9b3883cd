//! Tells a file's format by its content, and takes it through its reader to a layout.

use quick_xml::events::Event;

use crate::json::Document;
use crate::railway::Railway;
use crate::{Error, Settings, Summary, Train, build, osm, railjson, railml, railml3, text, ttobench};

/// The largest file that is read.
pub const MAX_BYTES: usize = 1 << 30;
const FORMATS: &str = "give railML 2 or 3, RailJSON infrastructure, OpenStreetMap XML or PBF, or a TTOBench track";
const ARCHIVES: [(&[u8], &str); 5] = [
    (b"\x1f\x8b", "gzip"),
    (b"BZh", "bzip2"),
    (b"PK\x03\x04", "zip"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
];

/// A layout, and how it was made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The layout file's text, which the reader of layouts has accepted.
    pub layout: String,
    /// The account.
    pub summary: Summary,
}

/// The local name of an XML file's first element.
fn root(text: &str) -> Result<String, Error> {
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return Ok(String::from_utf8_lossy(tag.local_name().as_ref()).to_lowercase());
            }
            Ok(Event::Eof) | Err(_) => {
                return Err(Error::new(None, "this XML has no element that can be read", FORMATS));
            }
            Ok(_) => {}
        }
    }
}

fn read(bytes: &[u8], settings: &Settings) -> Result<(&'static str, Railway), Error> {
    if bytes.get(6..15) == Some(b"OSMHeader") {
        return Ok(("OpenStreetMap PBF", osm::read_pbf(bytes, settings)?));
    }
    if let Some((_, kind)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(None, format!("the file is packed with {kind}"), "unpack it first"));
    }
    let unknown = || Error::new(None, "the file is of no known format", FORMATS);
    let text = text::decode(bytes).map_err(|damage| if text::is_xml_or_json(bytes) { damage } else { unknown() })?;
    match text.trim_start().chars().next() {
        Some('<') => match root(&text)?.as_str() {
            "osm" => Ok(("OpenStreetMap XML", osm::read_xml(&text, settings)?)),
            "railml" | "infrastructure" => match railml::xml::File::parse(&text)? {
                file if railml3::is_third(file.root()) => Ok(("railML 3", railml3::read(file.root(), settings)?)),
                file => Ok(("railML 2", railml::read(&file, settings)?)),
            },
            other => {
                Err(Error::new(None, format!("this is XML with the root `{other}`, which is no known format"), FORMATS))
            }
        },
        Some('{') => match Document::new(&text).root()? {
            file if railjson::is_infrastructure(&file) => Ok(("RailJSON", railjson::read(&file)?)),
            file if ttobench::is_track(&file) => Ok(("TTOBench", ttobench::read(&file, settings.platform_length)?)),
            file if railjson::is_rolling_stock(&file) => Err(Error::new(
                None,
                "this is RailJSON rolling stock, and has no track",
                "give it with --stock, beside an infrastructure",
            )),
            file if file.get("$defs").or(file.get("$schema")).is_some() => {
                Err(Error::new(None, "this is a JSON Schema, which describes a format and has no track", FORMATS))
            }
            _ => Err(Error::new(None, "this is JSON of no known format", FORMATS)),
        },
        Some(_) => Err(unknown()),
        None => Err(Error::new(None, "the file is empty", FORMATS)),
    }
}

fn within_limit(bytes: &[u8]) -> Result<(), Error> {
    let remedy = "cut it down first; for OpenStreetMap, `osmium tags-filter FILE nw/railway -o OUT.pbf` does that";
    if bytes.len() > MAX_BYTES {
        Err(Error::new(None, "the file is larger than the limit of 1 GiB", remedy))
    } else {
        Ok(())
    }
}

/// Makes a layout of a file's contents. The layout records the file's name.
pub fn import(file_name: &str, bytes: &[u8], settings: &Settings) -> Result<Import, Error> {
    within_limit(bytes)?;
    let (format, railway) = read(bytes, settings)?;
    let (layout, summary) = build::layout(railway, file_name, format, settings)?;
    match trackproof_layout::read(layout.as_bytes()) {
        Ok(_) => Ok(Import { layout, summary }),
        Err(errors) => {
            let cause = errors.diagnostics().first().map_or("", |first| &first.message);
            Err(Error::new(
                None,
                format!("its values make no valid layout: {cause}"),
                "check the file's numbers, and the flags",
            ))
        }
    }
}

/// Reads a file of RailJSON rolling stock.
pub fn read_stock(bytes: &[u8]) -> Result<Train, Error> {
    within_limit(bytes)?;
    let text = text::decode(bytes)?;
    match Document::new(&text).root()? {
        file if railjson::is_rolling_stock(&file) => railjson::read_stock(&file),
        _ => Err(Error::new(
            None,
            "this is not RailJSON rolling stock",
            "give a file with `length`, `max_speed` and `effort_curves`",
        )),
    }
}
