//! Writes the document: the title, the track, the legend and the notes, from top to bottom.

mod canvas;
mod captions;
mod legend;
mod lineside;
mod map;
mod map_legend;
mod page;
mod segment;
mod symbols;
mod zone;

use crate::font::Font;
use crate::grid::Grid;
use crate::label::Label;
use crate::lineside::Item;
use crate::paper::{Point, Sheets, Strip};
use canvas::{Anchor, Canvas};
pub(crate) use map::MapDrawing;
pub(crate) use page::Page;

pub(crate) const MARGIN: f64 = 36.0;

pub(crate) struct Drawing<'a> {
    pub page: &'a Page<'a>,
    pub grid: &'a Grid,
    pub labels: &'a [Label],
    pub items: &'a [Vec<Item>],
    pub strip: &'a Strip,
    pub sheets: &'a Sheets,
}

impl Drawing<'_> {
    pub(crate) fn write(&self) -> String {
        let track = |canvas: &mut Canvas| {
            self.segments(canvas);
            self.lineside(canvas);
            self.continuations(canvas);
        };
        let size = Point { x: self.sheets.width, y: self.sheets.height };
        self.page.write("trackproof-plan", size, track, |canvas, top, width| self.legend(canvas, top, width))
    }

    fn continuations(&self, canvas: &mut Canvas) {
        for (index, [leaves, enters]) in self.sheets.continuations.iter().enumerate() {
            let name = letters(index);
            canvas.text(leaves.moved(5.0, 4.0), Anchor::Start, Font::Detail, &name);
            canvas.text(enters.moved(-5.0, 4.0), Anchor::End, Font::Detail, &name);
        }
    }
}

/// A to Z, then AA and so on.
fn letters(index: usize) -> String {
    let places: Vec<usize> = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1)).collect();
    places.iter().rev().map(|place| char::from(b'A' + (place % 26) as u8)).collect()
}
