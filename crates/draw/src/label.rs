//! The words beside a segment, and the room that they need.

use textwrap::core::display_width;
use trackproof_layout::{Kind, Layout, Protection, Segment};

use crate::font::Font;
use crate::grid::{Node, Side};
use crate::note::Flag;

/// Empty for a filler.
#[derive(Default)]
pub(crate) struct Label {
    pub name: Vec<String>,
    pub details: Vec<String>,
    pub flag: Option<Flag>,
    /// The room on each side of it for signals and the like.
    pub flank: f64,
}

impl Label {
    pub(crate) fn new(layout: &Layout, node: &Node, flag: Option<&Flag>) -> Self {
        let Some(kind) = node.kind else { return Self::default() };
        let segment = &layout.segments()[node.segment];
        let details = details(segment, Some(node));
        // A junction's leg takes one side of the track, which leaves a line each for the name and the details.
        let (name, details) = if kind.is_junction() {
            (shorten(&segment.id, 24, 1), vec![details.join(" · ")])
        } else {
            let lines = details.chunks(details.len().div_ceil(2).max(1)).map(|line| line.join(" · "));
            (shorten(&segment.id, 15, 2), lines.collect())
        };
        Self { name, details, flag: flag.copied(), flank: 0.0 }
    }

    pub(crate) fn name_width(&self) -> f64 {
        self.name.iter().map(|line| Font::Body.width(line)).fold(0.0, f64::max)
    }

    pub(crate) fn text_width(&self) -> f64 {
        self.details.iter().map(|line| Font::Detail.width(line)).fold(self.name_width(), f64::max)
    }

    /// The room for the flag, west of the text.
    pub(crate) fn indent(&self) -> f64 {
        self.flag.map_or(0.0, |flag| flag.width() + 5.0)
    }

    pub(crate) fn width(&self) -> f64 {
        self.indent() + self.text_width()
    }
}

/// Wraps text into at most `lines` lines, which grow to 24 columns before anything is left out.
pub(crate) fn shorten(text: &str, columns: usize, lines: usize) -> Vec<String> {
    let longest_word = text.split(' ').map(display_width).max().unwrap_or(0);
    let mut wrapped = wrap(text, longest_word.clamp(columns, 24));
    if wrapped.len() > lines {
        wrapped = wrap(text, 24);
    }
    if wrapped.len() > lines {
        wrapped.truncate(lines);
        wrapped[lines - 1].push('…');
    }
    wrapped
}

pub(crate) fn wrap(text: &str, columns: usize) -> Vec<String> {
    // The wrapper would take an escape character for the start of a terminal code, which has no width.
    let text = text.replace(|letter: char| letter.is_control() && letter != '\n', " ");
    textwrap::wrap(&text, columns).into_iter().map(String::from).collect()
}

/// The quantities that are set, with the gradient as it looks from west to east if there is a node to go by.
pub(crate) fn details(segment: &Segment, node: Option<&Node>) -> Vec<String> {
    let first_port = segment.kind.movements().first().and_then(|movement| movement.from).unwrap_or(0);
    let forward_is_east = node.filter(|node| !node.is_zone()).map(|node| node.ports[first_port].side == Side::West);
    let speed = |metres_per_second: f64| format!("{} km/h", rounded(metres_per_second * 3.6));
    let mut details = vec![];
    match segment.length.to_f64() {
        _ if segment.kind == Kind::Entry && segment.entry_speed.is_positive() => {
            details.push(speed(segment.entry_speed.to_f64()));
        }
        _ if segment.length.is_zero() => {}
        metres if metres < 1000.0 => details.push(format!("{} m", rounded(metres))),
        metres => details.push(format!("{} km", metres.round() / 1000.0)),
    }
    if let Some(lowest) = &segment.speed_limit {
        let mut legs = (0..segment.ports.len()).filter(|&leg| segment.limit_on(Some(leg)) == Some(lowest));
        let leg = legs.next().filter(|_| segment.has_limits_by_leg() && legs.next().is_none());
        details.push(
            leg.map(|leg| format!("{} ", segment.shapes()[leg].name)).unwrap_or_default() + &speed(lowest.to_f64()),
        );
    }
    if !segment.gradient.is_zero() {
        let arrow =
            forward_is_east.map_or("slope", |east| if segment.gradient.is_positive() == east { "↗" } else { "↘" });
        details.push(format!("{arrow} {}‰", rounded(segment.gradient.abs().to_f64() * 1000.0)));
    }
    if segment.protection == Protection::None {
        details.push("no lock".into());
    }
    details
}

/// To one decimal place, but never down to 0.
fn rounded(value: f64) -> String {
    if value < 0.05 { "<0.1".into() } else { ((value * 10.0).round() / 10.0).to_string() }
}
