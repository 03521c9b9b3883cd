//! What the schematic and the map share: the title, the group of each segment, and the notes.

use std::collections::BTreeMap;

use trackproof_layout::{Kind, Layout};

use super::canvas::{Anchor, Canvas, Escaped};
use super::{MARGIN, symbols};
use crate::font::Font;
use crate::label::wrap;
use crate::lineside::Item;
use crate::note::{Flag, Note, Severity, flags};
use crate::paper::Point;

const LEAST_WIDTH: f64 = 720.0;
/// Prose is no wider than this, however wide the plan is.
const WIDEST_PROSE: f64 = 1000.0;
/// A merged station throat has hundreds of ids in its source.
const MOST_SOURCES: usize = 8;

pub(crate) struct Page<'a> {
    pub layout: &'a Layout,
    pub notes: &'a [Note],
    pub flags: BTreeMap<usize, Flag>,
}

impl<'a> Page<'a> {
    pub(crate) fn new(layout: &'a Layout, notes: &'a [Note]) -> Self {
        Self { layout, notes, flags: flags(notes) }
    }

    /// `track` draws within `size`. `legend` takes its top and width, and returns the y of its last line.
    pub(super) fn write(
        &self,
        class: &str,
        size: Point,
        track: impl FnOnce(&mut Canvas),
        legend: impl FnOnce(&mut Canvas, f64, f64) -> f64,
    ) -> String {
        let width = size.x.max(LEAST_WIDTH).ceil();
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
        track(&mut canvas);
        canvas.markup(format_args!("</g>\n"));
        y = legend(&mut canvas, y + size.y, prose);
        let height = (self.list_notes(&mut canvas, y, prose) + 24.0).ceil();
        canvas.finish(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"{class}\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\">\n<title>{}</title>\n<style>\n{}</style>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n",
            Escaped(title),
            include_str!("plan.css"),
        ))
    }

    /// Opens a segment's group, and writes its tooltip.
    pub(super) fn open_segment(&self, canvas: &mut Canvas, index: usize, mut details: Vec<String>) {
        let segment = &self.layout.segments()[index];
        if segment.kind == Kind::Junction {
            details.push(format!("{} legs", segment.ports.len()));
        }
        details.insert(0, segment.type_name().to_owned());
        let mut summary = details.join(", ");
        if let Some(provenance) = &segment.provenance {
            let (shown, rest) = provenance.source.split_at(provenance.source.len().min(MOST_SOURCES));
            if !shown.is_empty() {
                summary += &format!("; source: {}", shown.join(", "));
            }
            if !rest.is_empty() {
                summary += &format!(" and {} more", rest.len());
            }
            if !provenance.assumed.is_empty() {
                summary += &format!("; assumed: {}", provenance.assumed.join(", "));
            }
        }
        let (id, class) =
            (Escaped(&segment.id), self.flags.get(&index).map_or("", |flag| symbols::class(flag.severity)));
        canvas.markup(format_args!(
            "<g class=\"{}\" data-segment=\"{id}\" data-index=\"{index}\"><title>{id}: {}</title>",
            format!("segment {class}").trim_end(),
            Escaped(&summary),
        ));
    }

    /// Opens the group of something that stands on a segment, and writes its tooltip.
    pub(super) fn open_item(&self, canvas: &mut Canvas, segment: usize, item: &Item) {
        let (class, id, tooltip) =
            (item.thing.class(), Escaped(&item.id), item.tooltip(&self.layout.segments()[segment]));
        canvas.markup(format_args!(
            "<g class=\"{class}\" data-id=\"{id}\" data-index=\"{segment}\"><title>{}</title>",
            Escaped(&tooltip)
        ));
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

pub(super) fn columns(width: f64, font: Font) -> usize {
    (100.0 * width / font.width(&"m".repeat(100))) as usize
}
