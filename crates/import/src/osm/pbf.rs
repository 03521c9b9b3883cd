//! Streams the elements of OpenStreetMap PBF, one block at a time.

use std::fmt::Display;

use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock};

use super::earth;
use super::elements::{Head, MapNode, Mention, RELATIONS, Source, Tags, Way};
use crate::{Error, Notes};

/// The format bids a reader refuse a file that requires any feature which it does not know.
const FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

pub(super) struct Pbf<'a>(pub &'a [u8]);

fn broken(cause: impl Display) -> Error {
    let remedy = "fetch it again; if it is packed with other than zlib, `osmium cat FILE -o OUT.pbf` repacks it";
    Error::new(None, format!("this PBF is damaged or cut short: {cause}"), remedy)
}

/// osmpbf's own `tags` ends without a word at the first string that is faulty.
fn tags(block: &PrimitiveBlock, pairs: impl Iterator<Item = (u32, u32)>) -> Result<Tags, Error> {
    let text = |index: u32| {
        let bytes = block.raw_stringtable().get(index as usize);
        bytes.map(|bytes| String::from_utf8_lossy(bytes)).ok_or_else(|| broken("a tag's text is missing"))
    };
    let mut tags = Tags::default();
    for (key, value) in pairs {
        tags.add(&text(key)?, &text(value)?);
    }
    Ok(tags)
}

/// Dividing gives the very number that the same point has in XML.
fn point(nano_lon: i64, nano_lat: i64) -> Option<[f64; 2]> {
    earth::point(nano_lon as f64 / 1e9, nano_lat as f64 / 1e9)
}

fn head(id: i64, info: &osmpbf::Info, tags: Tags) -> Head {
    Head { id, line: None, version: info.version(), is_deleted: info.deleted(), tags }
}

impl Pbf<'_> {
    /// Visits each block of data, and tells whether there are blocks of an unknown type.
    fn scan(&self, mut visit: impl FnMut(&PrimitiveBlock) -> Result<(), Error>) -> Result<bool, Error> {
        let (mut rest, mut has_unknown) = (self.0, false);
        while !rest.is_empty() {
            // osmpbf takes a few bytes that are left over for a proper end.
            let blob = BlobReader::new(&mut rest).next().ok_or_else(|| broken("it ends within a block"))?;
            match blob.map_err(broken)?.decode().map_err(broken)? {
                BlobDecode::OsmHeader(header) => {
                    if let Some(feature) = header.required_features().iter().find(|own| !FEATURES.contains(&&own[..])) {
                        let remedy = "give a plain extract; `osmium time-filter` makes one of a history file";
                        return Err(Error::new(None, format!("this PBF requires the feature `{feature}`"), remedy));
                    }
                }
                BlobDecode::OsmData(block) => visit(&block)?,
                BlobDecode::Unknown(_) => has_unknown = true,
            }
        }
        Ok(has_unknown)
    }
}

impl Source for Pbf<'_> {
    fn ways(&self, mut visit: impl FnMut(Way), notes: &mut Notes) -> Result<(), Error> {
        let has_unknown = self.scan(|block| {
            if block.groups().any(|group| group.relations().next().is_some()) {
                notes.remark(RELATIONS, []);
            }
            for way in block.groups().flat_map(|group| group.ways()) {
                let mut points = way.node_locations().map(|place| point(place.nano_lon(), place.nano_lat()));
                let nodes = way.refs().map(|id| Mention { id: Some(id), point: points.next().flatten() }).collect();
                visit(Way { head: head(way.id(), &way.info(), tags(block, way.raw_tags())?), nodes });
            }
            Ok(())
        })?;
        if has_unknown {
            notes.remark("blocks of an unknown type are not read", []);
        }
        Ok(())
    }

    fn nodes(&self, mut visit: impl FnMut(MapNode)) -> Result<(), Error> {
        let each_block = |block: &PrimitiveBlock| {
            for group in block.groups() {
                for node in group.nodes() {
                    let head = head(node.id(), &node.info(), tags(block, node.raw_tags())?);
                    visit(MapNode { head, point: point(node.nano_lon(), node.nano_lat()) });
                }
                for node in group.dense_nodes() {
                    let head = Head {
                        id: node.id(),
                        line: None,
                        version: node.info().map(|info| info.version()),
                        is_deleted: node.info().is_some_and(|info| info.deleted()),
                        tags: tags(block, node.raw_tags().map(|(key, value)| (key as u32, value as u32)))?,
                    };
                    visit(MapNode { head, point: point(node.nano_lon(), node.nano_lat()) });
                }
            }
            Ok(())
        };
        self.scan(each_block).map(drop)
    }
}
