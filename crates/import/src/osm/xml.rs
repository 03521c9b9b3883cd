//! Streams the elements of OpenStreetMap XML, as the API, JOSM, osmium and Overpass write it.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::earth;
use super::elements::{Head, MapNode, Mention, RELATIONS, Source, Way};
use crate::text::Lines;
use crate::{Error, Notes, Place};

pub(super) struct Xml<'a> {
    text: &'a str,
    lines: Lines,
}

/// An element's attributes.
struct Attributes<'a>(Vec<(&'a [u8], Cow<'a, str>)>);

/// A node or a way.
struct Element {
    head: Head,
    point: Option<[f64; 2]>,
    nodes: Vec<Mention>,
}

fn broken(line: usize, cause: impl Display) -> Error {
    Error::new(Some(line), format!("this is not valid OpenStreetMap XML: {cause}"), "mend it, or export the file again")
}

impl<'a> Attributes<'a> {
    fn of(tag: &'a BytesStart, line: usize) -> Result<Self, Error> {
        let pairs = tag.attributes().map(|attribute| {
            let attribute = attribute.map_err(|error| broken(line, error))?;
            Ok((attribute.key.0, attribute.unescape_value().map_err(|error| broken(line, error))?))
        });
        pairs.collect::<Result<_, _>>().map(Self)
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| *key == name.as_bytes()).map(|(_, value)| value.trim())
    }

    fn id(&self, name: &str, line: usize) -> Result<Option<i64>, Error> {
        let parse = |id: &str| id.parse().map_err(|_| broken(line, format!("the {name} `{id}` is no whole number")));
        self.get(name).map(parse).transpose()
    }

    fn point(&self) -> Option<[f64; 2]> {
        earth::point(self.get("lon")?.parse().ok()?, self.get("lat")?.parse().ok()?)
    }

    fn element(&self, line: usize) -> Result<Element, Error> {
        let is = |name, value| self.get(name).is_some_and(|own| own.eq_ignore_ascii_case(value));
        let head = Head {
            id: self.id("id", line)?.ok_or_else(|| broken(line, "a node or way has no id"))?,
            line: Some(line),
            version: self.get("version").and_then(|version| version.parse().ok()),
            is_deleted: is("action", "delete") || is("visible", "false"),
            ..Head::default()
        };
        Ok(Element { head, point: self.point(), nodes: Vec::new() })
    }
}

impl Element {
    fn add_child(&mut self, tag: &BytesStart, line: usize) -> Result<(), Error> {
        let attributes = Attributes::of(tag, line)?;
        match (tag.local_name().as_ref(), attributes.get("k"), attributes.get("v")) {
            (b"nd", ..) => self.nodes.push(Mention { id: attributes.id("ref", line)?, point: attributes.point() }),
            (b"tag", Some(key), Some(value)) => self.head.tags.add(key, value),
            (b"tag", ..) => return Err(broken(line, "a tag lacks `k` or `v`")),
            _ => {}
        }
        Ok(())
    }
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, lines: Lines::new(text) }
    }

    /// Visits the elements of one name, and gives the places of relations and of what it does not know.
    fn scan(&self, name: &[u8], mut visit: impl FnMut(Element)) -> Result<Vec<Place>, Error> {
        let mut reader = Reader::from_str(self.text);
        reader.config_mut().expand_empty_elements = true;
        let (mut depth, mut open, mut unknown) = (0_usize, None::<Element>, Vec::new());
        loop {
            let line = self.lines.at(reader.buffer_position() as usize);
            match reader.read_event().map_err(|error| broken(line, error))? {
                Event::Start(tag) => {
                    depth += 1;
                    match (depth, tag.local_name().as_ref(), &mut open) {
                        (2, own, _) if own == name => {
                            open = Some(Attributes::of(&tag, line)?.element(line)?);
                        }
                        (2, b"remark", _) => {
                            depth -= 1;
                            let remark = reader.read_text(tag.name()).map_err(|error| broken(line, error))?;
                            if remark.contains("error") {
                                let message = format!("Overpass did not finish this file: {}", remark.trim());
                                return Err(Error::new(Some(line), message, "ask for a smaller area, or more time"));
                            }
                        }
                        (2, b"node" | b"way" | b"bounds" | b"bound" | b"note" | b"meta", _) => {}
                        (2, other, _) => unknown.push(Place::new(Some(line), String::from_utf8_lossy(other))),
                        (_, b"node" | b"way", Some(_)) => return Err(broken(line, "one element lies within another")),
                        (3, _, Some(element)) => element.add_child(&tag, line)?,
                        _ => {}
                    }
                }
                Event::End(_) => {
                    depth = depth.saturating_sub(1);
                    open.take_if(|_| depth == 1).into_iter().for_each(&mut visit);
                }
                Event::Eof if depth > 0 => return Err(broken(line, "the file is cut short")),
                Event::Eof => return Ok(unknown),
                _ => {}
            }
        }
    }
}

impl Source for Xml<'_> {
    fn ways(&self, mut visit: impl FnMut(Way), notes: &mut Notes) -> Result<(), Error> {
        for place in self.scan(b"way", |Element { head, nodes, .. }| visit(Way { head, nodes }))? {
            match place.what.as_str() {
                "relation" => notes.remark(RELATIONS, []),
                _ => notes.remark("an element that is no node, way or relation is not read", [place]),
            }
        }
        Ok(())
    }

    fn nodes(&self, mut visit: impl FnMut(MapNode)) -> Result<(), Error> {
        self.scan(b"node", |Element { head, point, .. }| visit(MapNode { head, point })).map(drop)
    }
}
