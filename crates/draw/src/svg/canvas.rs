//! SVG elements. All text passes through [`Escaped`].

use std::fmt::{self, Arguments, Display, Write};

use crate::font::Font;
use crate::paper::Point;

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub(super) struct Canvas(String);

impl Canvas {
    pub(super) fn markup(&mut self, markup: Arguments) {
        self.0.write_fmt(markup).expect("a string takes any text");
    }

    /// The document. Its head comes last, as only then is its height known.
    pub(super) fn finish(mut self, head: Arguments) -> String {
        self.0.insert_str(0, &head.to_string());
        self.0 + "</svg>\n"
    }

    pub(super) fn line(&mut self, class: &str, corners: &[Point]) {
        self.path(class, corners, "");
    }

    pub(super) fn shape(&mut self, class: &str, corners: &[Point]) {
        self.path(class, corners, "Z");
    }

    fn path(&mut self, class: &str, corners: &[Point], closing: &str) {
        self.markup(format_args!("<path class=\"{class}\" d=\""));
        for (index, corner) in corners.iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            self.markup(format_args!("{command}{} {}", tenths(corner.x), tenths(corner.y)));
        }
        self.markup(format_args!("{closing}\"/>"));
    }

    pub(super) fn circle(&mut self, class: &str, centre: Point, radius: f64) {
        let (x, y) = (tenths(centre.x), tenths(centre.y));
        self.markup(format_args!("<circle class=\"{class}\" cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>"));
    }

    pub(super) fn rounded_box(&mut self, corner: Point, width: f64, height: f64, radius: f64) {
        let (x, y) = (tenths(corner.x), tenths(corner.y));
        self.markup(format_args!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>"));
    }

    pub(super) fn text(&mut self, baseline: Point, anchor: Anchor, font: Font, text: &str) {
        let class = match font {
            Font::Title => "title",
            Font::Body => "body",
            Font::Station => "station",
            Font::Detail => "detail",
            Font::Flag => "flag",
        };
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let (x, y, text) = (tenths(baseline.x), tenths(baseline.y), Escaped(text));
        self.markup(format_args!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>"));
    }
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// Text for an element or an attribute. Characters that XML cannot hold, even escaped, are replaced.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(letter)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(letter),
        })
    }
}
