//! Track plans, with notes on their segments: [`plan`] draws a signalling diagram, and [`map()`] follows coordinates.
//!
//! `grid` gives each segment a row and a column, `paper` turns those into coordinates, and `svg` writes them out.
//! Labels stay inside their own cell and track changes row only between columns, so the two never collide.
#![warn(unreachable_pub)]

mod font;
mod grid;
mod label;
mod lineside;
mod map;
mod note;
mod paper;
mod svg;

use trackproof_layout::Layout;

pub use map::{NoCoordinates, suits_map};
pub use note::{Note, Severity};

/// The track plan as a standalone SVG document, which may also be embedded in HTML. It is not to scale.
///
/// Each segment is one `<g>` that holds a `<title>`, with the segment's id in `data-segment` and its index in
/// `data-index`. A note on a segment that does not exist is listed, but highlights nothing.
pub fn plan(layout: &Layout, notes: &[Note]) -> String {
    let items = lineside::items(layout);
    let beyond_leg = |end: grid::End| lineside::on_leg(items.get(end.node).map_or(&[], Vec::as_slice), end.port)[1];
    let grid = grid::Grid::new(layout, |end| !beyond_leg(end).is_empty());
    let page = svg::Page::new(layout, notes);
    let mut labels: Vec<_> =
        grid.graph.nodes.iter().map(|node| label::Label::new(layout, node, page.flags.get(&node.segment))).collect();
    for (index, segment) in layout.segments().iter().enumerate() {
        labels[index].flank = lineside::flank_width(segment, &items[index]);
        for leg in grid.graph.ends(index).filter(|&end| !beyond_leg(end).is_empty()) {
            labels[grid.graph[leg].peer.node].flank = lineside::width(beyond_leg(leg)) / 2.0;
        }
    }
    let strip = paper::Strip::new(&grid, &labels);
    let sheets = paper::Sheets::new(&grid, &strip);
    svg::Drawing { page: &page, grid: &grid, labels: &labels, items: &items, strip: &strip, sheets: &sheets }.write()
}

/// The layout where its coordinates put it, as an SVG document with the same groups and notes as [`plan`].
///
/// Segments without coordinates are placed from their neighbours.
pub fn map(layout: &Layout, notes: &[Note]) -> Result<String, NoCoordinates> {
    let (page, map) = (svg::Page::new(layout, notes), map::Map::new(layout)?);
    let captions = map::captions(layout, &map, &page.flags);
    Ok(svg::MapDrawing { page: &page, map: &map, captions: &captions, items: &lineside::items(layout) }.write())
}
