//! The file as a tree of elements that know their lines, whichever of railML's namespaces it has.

use quick_xml::events::Event;
use roxmltree::{Document, Node};

use crate::railway::Direction;
use crate::text::Lines;
use crate::{Error, Place};

const MOST_LEVELS: usize = 64;
const MOST_ATTRIBUTES: usize = 256;
const MOST_NAMESPACES: usize = 64;
/// No length, speed or gradient comes near it, and sums of such numbers stay finite.
const LARGEST_NUMBER: f64 = 1e9;
const MEND: &str = "mend it there, or export the file again";

pub(crate) struct File<'a> {
    document: Document<'a>,
    lines: Lines,
    /// The white space before the declaration, which XML forbids and editors add.
    skipped: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    node: Node<'a, 'a>,
    file: &'a File<'a>,
}

/// roxmltree recurses into elements, and compares each attribute and namespace with every other.
fn check_size(text: &str, lines: &Lines) -> Result<(), Error> {
    let (mut reader, mut namespaces) = (quick_xml::Reader::from_str(text), Vec::new());
    loop {
        let event = reader.read_event();
        let refuse = |offset: u64, cause: String| Err(Error::new(Some(lines.at(offset as usize)), cause, MEND));
        match &event {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                let (mut count, mut in_scope) = (0, namespaces.last().copied().unwrap_or(0));
                for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
                    count += 1;
                    in_scope += usize::from(attribute.key.as_namespace_binding().is_some());
                }
                if namespaces.len() >= MOST_LEVELS || count > MOST_ATTRIBUTES || in_scope > MOST_NAMESPACES {
                    let cause = format!(
                        "this element is past the limit of {MOST_LEVELS} levels, {MOST_ATTRIBUTES} attributes or {MOST_NAMESPACES} namespaces"
                    );
                    return refuse(reader.buffer_position(), cause);
                }
                namespaces.extend(matches!(event, Ok(Event::Start(_))).then_some(in_scope));
            }
            Ok(Event::End(_)) => drop(namespaces.pop()),
            Ok(Event::DocType(_)) => {
                let line = Some(lines.at(reader.buffer_position() as usize));
                return Err(Error::new(line, "railML has no DOCTYPE, and entities are not expanded", "take it out"));
            }
            Ok(Event::Eof) if namespaces.is_empty() => return Ok(()),
            Ok(Event::Eof) => return refuse(reader.buffer_position(), "the file ends within an element".to_owned()),
            Ok(_) => {}
            Err(error) => return refuse(reader.error_position(), format!("this is not valid XML: {error}")),
        }
    }
}

impl<'a> File<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, Error> {
        let (lines, body) = (Lines::new(text), text.trim_start());
        check_size(text, &lines)?;
        let skipped = text.len() - body.len();
        let document = Document::parse(body).map_err(|error| {
            let line = lines.at(skipped) + error.pos().row as usize - 1;
            Error::new(Some(line), format!("this is not valid XML: {error}"), MEND)
        })?;
        Ok(Self { document, lines, skipped })
    }

    pub(crate) fn root(&self) -> Element<'_> {
        Element { node: self.document.root_element(), file: self }
    }
}

impl<'a> Element<'a> {
    pub(crate) fn kind(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub(crate) fn namespace(self) -> Option<&'a str> {
        self.node.tag_name().namespace()
    }

    /// An extension may use one of railML's names for something else.
    pub(crate) fn is(self, kind: &str) -> bool {
        let is_own = |namespace: &str| {
            Some(namespace) == self.file.root().namespace() || namespace.contains("railml.org/schemas")
        };
        self.kind() == kind && self.namespace().is_none_or(is_own)
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// From its parent outwards.
    pub(super) fn ancestors(self) -> impl Iterator<Item = Self> {
        self.node.ancestors().skip(1).filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// Tells it from every other element of the file.
    pub(super) fn key(self) -> usize {
        self.node.id().get_usize()
    }

    /// With itself.
    pub(crate) fn descendants(self) -> impl Iterator<Item = Self> {
        self.node.descendants().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    pub(crate) fn all(self, kind: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(kind))
    }

    pub(crate) fn first(self, kind: &'static str) -> Option<Self> {
        self.all(kind).next()
    }

    pub(crate) fn within(self, group: &'static str, kind: &'static str) -> impl Iterator<Item = Self> {
        self.all(group).flat_map(move |group| group.all(kind))
    }

    pub(crate) fn content(self) -> Option<&'a str> {
        self.node.text().map(str::trim)
    }

    /// Those that are no extension's, and not empty.
    pub(crate) fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let own = self.node.attributes().filter(|attribute| attribute.namespace().is_none());
        own.map(|attribute| (attribute.name(), attribute.value().trim())).filter(|(_, value)| !value.is_empty())
    }

    pub(crate) fn text(self, name: &str) -> Option<&'a str> {
        self.attributes().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// With those of extensions, by their bare names.
    pub(super) fn extended_attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let all = self.node.attributes().map(|attribute| (attribute.name(), attribute.value().trim()));
        all.filter(|(_, value)| !value.is_empty())
    }

    /// An attribute of its own, or else an extension's of that name.
    pub(super) fn extended(self, name: &str) -> Option<&'a str> {
        self.text(name).or_else(|| self.extended_attributes().find(|(key, _)| *key == name).map(|(_, value)| value))
    }

    pub(super) fn truth(self, name: &str) -> Option<bool> {
        match self.extended(name)? {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }

    fn parsed(self, name: &str, text: &str) -> Result<f64, Error> {
        match text.replace(['−', '–'], "-").parse::<f64>() {
            Ok(number) if number.abs() <= LARGEST_NUMBER => Ok(number + 0.0),
            _ => Err(self.error(
                &format!("has `{name}=\"{text:.40}\"`, which is no number within the limit of ±1e9"),
                "write it as in 1234.5, with a decimal point and no unit",
            )),
        }
    }

    pub(crate) fn number(self, name: &str) -> Result<Option<f64>, Error> {
        self.text(name).map(|text| self.parsed(name, text)).transpose()
    }

    /// An attribute of its own or of an extension, in metres.
    pub(super) fn distance(self, name: &str) -> Result<Option<f64>, Error> {
        match self.extended(name).map(|text| self.parsed(name, text)).transpose()? {
            Some(..0.0) => Err(self.error(&format!("has a negative `{name}`"), "give a distance in metres")),
            metres => Ok(metres),
        }
    }

    /// `up` is towards the track's end, whichever way the mileage runs.
    pub(crate) fn direction(self, name: &str) -> Direction {
        match self.text(name) {
            Some("up") => Direction::Forward,
            Some("down") => Direction::Backward,
            _ => Direction::Both,
        }
    }

    fn line(self) -> usize {
        self.file.lines.at(self.file.skipped + self.node.range().start)
    }

    /// As in `switch sw1`.
    pub(crate) fn source(self) -> String {
        match self.text("id").or_else(|| self.text("name")) {
            Some(id) => format!("{} {}", self.kind(), id.chars().take(200).collect::<String>()),
            None => self.kind().to_owned(),
        }
    }

    pub(crate) fn place(self) -> Place {
        Place::new(Some(self.line()), self.source())
    }

    /// Its place, with the value of one attribute.
    pub(crate) fn place_of(self, name: &str) -> Place {
        let value = self.text(name).unwrap_or_default();
        Place::new(Some(self.line()), format!("{} {name}=\"{value}\"", self.source()))
    }

    pub(crate) fn error(self, fault: &str, remedy: &str) -> Error {
        Error::new(Some(self.line()), format!("{} {fault}", self.source()), remedy)
    }
}
