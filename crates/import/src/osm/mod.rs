//! OpenStreetMap, as XML or PBF. Ways become edges between nodes, and the edges that meet at a
//! node decide what it is: tags only choose among the shapes that the angles leave open.

mod crossings;
mod earth;
mod elements;
mod extract;
mod junction;
mod kinds;
mod network;
mod nodes;
mod pbf;
mod values;
mod vertices;
mod way_tags;
mod xml;

use crate::railway::Railway;
use crate::{Error, Notes};
use elements::Source;

const CREDIT: &str = "the data is © OpenStreetMap contributors, under the Open Database License (ODbL 1.0), which \
                      also covers this layout: https://www.openstreetmap.org/copyright";

fn read(source: &impl Source, railways: &[String]) -> Result<Railway, Error> {
    let mut notes = Notes::default();
    notes.remark(CREDIT, []);
    let extract = extract::read(source, railways, &mut notes)?;
    let mut network = network::of(&extract, &mut notes)?;
    let nodes = nodes::of(&mut network, &mut notes)?;
    Ok(Railway { name: String::new(), is_geographic: true, tracks: network.tracks, nodes, notes, ..Railway::default() })
}

pub(crate) fn read_xml(text: &str, railways: &[String]) -> Result<Railway, Error> {
    read(&xml::Xml::new(text), railways)
}

pub(crate) fn read_pbf(bytes: &[u8], railways: &[String]) -> Result<Railway, Error> {
    read(&pbf::Pbf(bytes), railways)
}
