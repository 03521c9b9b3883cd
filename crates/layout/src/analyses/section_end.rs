//! Sections, which are the segments that hold one dispatched train, and how the file names their ends.

use crate::diagnostics::{Fault, quoted};
use crate::trusted::keys::Names;
use crate::trusted::track::{Flow, Kind, Segment};
use crate::trusted::values::{Scalar, one_of};

/// One end of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum End {
    /// Its port `a`.
    A,
    /// Its port `b`, or the buffer stop of a terminus.
    B,
}

impl End {
    /// The opposite end.
    pub fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    /// The end at which a section has this port.
    pub fn of_port(port: usize) -> Self {
        if port == 0 { Self::A } else { Self::B }
    }

    /// Its name in the file.
    pub fn name(self) -> &'static str {
        if self == Self::A { "a" } else { "b" }
    }
}

/// An end of a given section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SectionEnd {
    /// An index into [`Layout::segments`](crate::Layout::segments).
    pub segment: usize,
    /// Which end.
    pub end: End,
}

/// Reads references to the sections of a layout.
pub(crate) struct Sections<'a> {
    pub segments: &'a [Segment],
    pub names: &'a Names<'a>,
}

impl Sections<'_> {
    fn can_run_towards(&self, SectionEnd { segment, end }: SectionEnd) -> bool {
        end == End::B || self.segments[segment].ports[0].flow == Flow::Both
    }

    fn ends_of(&self, segment: usize) -> impl Iterator<Item = SectionEnd> {
        [End::A, End::B]
            .into_iter()
            .map(move |end| SectionEnd { segment, end })
            .filter(|end| self.can_run_towards(*end))
    }

    /// Every end that a train can run towards.
    pub(crate) fn ends(&self) -> impl Iterator<Item = SectionEnd> {
        let sections = (0..self.segments.len()).filter(|segment| self.segments[*segment].kind.is_section());
        sections.flat_map(|segment| self.ends_of(segment))
    }

    pub(crate) fn leads_into_junction(&self, SectionEnd { segment, end }: SectionEnd) -> bool {
        let port = self.segments[segment].ports.get(end as usize);
        port.is_some_and(|port| self.segments[port.peer.segment].kind.is_junction())
    }

    pub(crate) fn section(&self, text: &str) -> Result<usize, Fault> {
        let segment = self.names.index(text)?;
        if self.segments[segment].kind.is_section() {
            return Ok(segment);
        }
        let message =
            format!("{} is of type `{}`, which is no section", quoted(text), self.segments[segment].kind.name());
        Err(Fault::new(message, "name plain track, a station or a terminus"))
    }

    /// For an entry or an exit, the end of the section that it touches.
    fn at_border(&self, text: &str) -> Result<Option<SectionEnd>, Fault> {
        let border = &self.segments[self.names.index(text)?];
        if border.kind.has_track() {
            return Ok(None);
        }
        let peer = border.ports[0].peer;
        if self.segments[peer.segment].kind.is_section() {
            return Ok(Some(SectionEnd { segment: peer.segment, end: End::of_port(peer.port) }));
        }
        Err(Fault::new(format!("{} touches no section", quoted(text)), "name a section, or put one next to it"))
    }

    fn towards(&self, end: SectionEnd) -> Result<SectionEnd, Fault> {
        if self.can_run_towards(end) {
            return Ok(end);
        }
        let message = format!("no train runs towards end `a` of {}", quoted(&self.segments[end.segment].id));
        Err(Fault::new(message, "one-way track is run from `a` to `b`"))
    }

    pub(crate) fn start(&self, text: &str, heading: Option<End>) -> Result<SectionEnd, Fault> {
        if let Some(SectionEnd { segment, end }) = self.at_border(text)? {
            if heading == Some(end) {
                return Err(Fault::new(format!("the heading leads out at {}", quoted(text)), "leave `heading` out"));
            }
            return self.towards(SectionEnd { segment, end: end.other() });
        }
        let segment = self.section(text)?;
        let usual = match self.segments[segment].kind {
            Kind::Terminus => Some(End::A),
            Kind::OneWay | Kind::Station => Some(End::B),
            _ => None,
        };
        let end = heading.or(usual).ok_or_else(|| {
            let remedy = "add `heading: a` or `heading: b`, for the end that the train runs towards";
            Fault::new(format!("{} can be run both ways", quoted(text)), remedy)
        })?;
        self.towards(SectionEnd { segment, end })
    }

    pub(crate) fn target(&self, text: &str) -> Result<Vec<SectionEnd>, Fault> {
        if text.contains('.') {
            return self.ends_named(text);
        }
        if let Some(end) = self.at_border(text)? {
            return Ok(vec![self.towards(end)?]);
        }
        if self.segments[self.section(text)?].kind == Kind::Terminus {
            return Ok(vec![SectionEnd { segment: self.section(text)?, end: End::B }]);
        }
        self.ends_named(text)
    }

    /// The end `id.a` or `id.b`, or all ends of `id`.
    pub(crate) fn ends_named(&self, text: &str) -> Result<Vec<SectionEnd>, Fault> {
        let Some((section, end)) = text.split_once('.') else { return Ok(self.ends_of(self.section(text)?).collect()) };
        let end = one_of(&[("a", End::A), ("b", End::B)]).parse(end)?;
        Ok(vec![self.towards(SectionEnd { segment: self.section(section)?, end })?])
    }
}
