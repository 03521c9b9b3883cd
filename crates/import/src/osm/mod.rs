//! OpenStreetMap, as XML or PBF. Ways become edges between nodes, and the edges that meet at a
//! node decide what it is: tags only choose among the shapes that the angles leave open.

mod audit;
mod conflicts;
mod earth;
mod elements;
mod extract;
mod fouling;
mod junction;
mod kinds;
mod limits;
mod names;
mod nearness;
mod network;
mod nodes;
mod paths;
mod pbf;
mod plane;
mod room;
mod values;
mod vertices;
mod way_tags;
mod xml;

use crate::railway::Railway;
use crate::{Error, Notes, Settings};
use elements::Source;

const CREDIT: &str = "the data is © OpenStreetMap contributors, under the Open Database License (ODbL 1.0), which \
                      also covers this layout: https://www.openstreetmap.org/copyright";

fn read(source: &impl Source, settings: &Settings) -> Result<Railway, Error> {
    let mut notes = Notes::default();
    notes.remark(CREDIT, []);
    let extract = extract::read(source, &settings.railways, &mut notes)?;
    let mut network = network::of(&extract, &mut notes)?;
    let mut nodes = nodes::of(&mut network, &mut notes)?;
    let paths = paths::Paths::new(&network, &nodes);
    let nearness = nearness::of(&network, &paths)?;
    let claims = fouling::measure((&network, &paths, &nearness), &mut nodes, settings.fouling, &mut notes);
    conflicts::mark(&mut network, &nearness, &claims, &mut notes);
    let name = names::of_network(&extract.ways);
    Ok(Railway { name, is_geographic: true, tracks: network.tracks, nodes, notes, ..Railway::default() })
}

pub(crate) fn read_xml(text: &str, settings: &Settings) -> Result<Railway, Error> {
    read(&xml::Xml::new(text), settings)
}

pub(crate) fn read_pbf(bytes: &[u8], settings: &Settings) -> Result<Railway, Error> {
    read(&pbf::Pbf(bytes), settings)
}
