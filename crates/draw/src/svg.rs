//! Writes the document: the title, the track, the legend and the notes, from top to bottom.

mod canvas;
mod captions;
mod legend;
mod segment;
mod symbols;

use std::collections::BTreeMap;

use trackproof_layout::Layout;

use crate::grid::Grid;
use crate::label::{Font, Label, wrap};
use crate::note::{Flag, Note, Severity};
use crate::paper::{Point, Sheets, Strip};
use canvas::{Anchor, Canvas, Escaped};

const MARGIN: f64 = 36.0;
const LEAST_WIDTH: f64 = 720.0;
/// Prose is no wider than this, however wide the plan is.
const WIDEST_PROSE: f64 = 1000.0;

pub(crate) struct Drawing<'a> {
    pub layout: &'a Layout,
    pub notes: &'a [Note],
    pub flags: &'a BTreeMap<usize, Flag>,
    pub grid: &'a Grid,
    pub labels: &'a [Label],
    pub strip: &'a Strip,
    pub sheets: &'a Sheets,
}

impl Drawing<'_> {
    pub fn write(&self) -> String {
        let width = self.sheets.width.max(LEAST_WIDTH).ceil();
        let prose = (width - 2.0 * MARGIN).min(WIDEST_PROSE);
        let title = if self.layout.name().is_empty() { "Track plan" } else { self.layout.name() };
        let mut canvas = Canvas::default();
        let mut y = 16.0;
        for line in wrap(title, columns(prose, Font::Title)) {
            y += 24.0;
            canvas.text(Point { x: MARGIN, y }, Anchor::Start, Font::Title, &line);
        }
        y += 16.0;
        canvas.markup(format_args!("<g transform=\"translate(0 {y})\">\n"));
        self.segments(&mut canvas);
        self.continuations(&mut canvas);
        canvas.markup(format_args!("</g>\n"));
        y = self.legend(&mut canvas, y + self.sheets.height, prose);
        let height = (self.list_notes(&mut canvas, y, prose) + 24.0).ceil();
        canvas.finish(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"trackproof-plan\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n<style>\n{}</style>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
            Escaped(title),
            include_str!("svg/plan.css"),
        ))
    }

    fn continuations(&self, canvas: &mut Canvas) {
        for (index, [leaves, enters]) in self.sheets.continuations.iter().enumerate() {
            let name = letters(index);
            canvas.text(leaves.moved(5.0, 4.0), Anchor::Start, Font::Detail, &name);
            canvas.text(enters.moved(-5.0, 4.0), Anchor::End, Font::Detail, &name);
        }
    }

    /// Returns the y of the last line.
    fn list_notes(&self, canvas: &mut Canvas, mut y: f64, width: f64) -> f64 {
        let indent = self.flags.values().map(|flag| flag.width()).fold(0.0, f64::max) + 10.0;
        for note in self.notes {
            y += 12.0;
            let flag = Flag { severity: note.severity, ..self.flags[&note.segment] };
            symbols::flag(canvas, Point { x: MARGIN, y: y + 13.0 }, flag);
            let severity = if note.severity == Severity::Finding { "Finding" } else { "Warning" };
            let place = self.layout.segments().get(note.segment).map(|segment| format!(" at {}", segment.id));
            let text = format!("{severity}{}: {}", place.unwrap_or_default(), note.text);
            for line in wrap(&text, columns(width - indent, Font::Body)) {
                y += 17.0;
                canvas.text(Point { x: MARGIN + indent, y }, Anchor::Start, Font::Body, &line);
            }
        }
        y
    }
}

fn columns(width: f64, font: Font) -> usize {
    (100.0 * width / font.width(&"m".repeat(100))) as usize
}

/// A to Z, then AA and so on.
fn letters(index: usize) -> String {
    let places: Vec<usize> = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1)).collect();
    places.iter().rev().map(|place| char::from(b'A' + (place % 26) as u8)).collect()
}
