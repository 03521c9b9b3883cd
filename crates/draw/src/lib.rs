//! Schematic track plans: [`plan`] draws a layout as a signalling diagram, with notes on its segments.
//!
//! `grid` gives each segment a row and a column, `paper` turns those into coordinates, and `svg` writes them out.
//! Labels stay inside their own cell and track changes row only between columns, so the two never collide.

mod grid;
mod label;
mod note;
mod paper;
mod svg;

use trackproof_layout::Layout;

pub use note::{Note, Severity};

/// The track plan as a standalone SVG document, which may also be embedded in HTML. It is not to scale.
///
/// Each segment is one `<g>` that holds a `<title>`, with the segment's id in `data-segment` and its index in
/// `data-index`. A note on a segment that does not exist is listed, but highlights nothing.
pub fn plan(layout: &Layout, notes: &[Note]) -> String {
    let grid = grid::Grid::new(layout);
    let flags = note::flags(notes);
    let labels: Vec<_> =
        grid.graph.nodes.iter().map(|node| label::Label::new(layout, node, flags.get(&node.segment))).collect();
    let strip = paper::Strip::new(&grid, &labels);
    let sheets = paper::Sheets::new(&grid, &strip);
    svg::Drawing { layout, notes, flags: &flags, grid: &grid, labels: &labels, strip: &strip, sheets: &sheets }.write()
}
