//! Cuts the strip into sheets that fit a screen, and stacks them down the page.

use std::ops::{Range, RangeInclusive};

use super::{PITCH, Point, Strip};
use crate::grid::Grid;

/// A part up to this wide stays whole, as a ring or a junction reads best in one piece.
const WIDEST_WHOLE: f64 = 2000.0;
const FOLDED_WIDTH: f64 = 1400.0;
/// Room for the letters at cut ends.
const SIDE_MARGIN: f64 = 36.0;
const SHEET_GAP: f64 = 28.0;

struct Sheet {
    gutter: usize,
    /// Where it begins on the strip.
    west: f64,
    /// What to add to a y on the strip.
    drop: f64,
}

pub(crate) struct Sheets {
    sheets: Vec<Sheet>,
    /// Where a track leaves one sheet, and where it enters the next.
    pub continuations: Vec<[Point; 2]>,
    pub width: f64,
    pub height: f64,
}

impl Sheets {
    pub(crate) fn new(grid: &Grid, strip: &Strip) -> Self {
        let cuts = grid.parts.iter().flat_map(|part| cuts(strip, part));
        let mut sheets = Self::cut_at(cuts, strip);
        // Many tracks through many sheets would be unreadable, and the output quadratic.
        let pieces: usize = grid.strands.iter().map(|strand| sheets.under(strand.west, strand.east).len()).sum();
        if pieces > 2 * grid.graph.nodes.len() {
            sheets = Self::cut_at(grid.parts.iter().map(|part| part.start), strip);
        }
        sheets.stack(grid, strip);
        sheets
    }

    fn cut_at(gutters: impl Iterator<Item = usize>, strip: &Strip) -> Self {
        let sheets = gutters.map(|gutter| Sheet { gutter, west: strip.gutters[gutter][0], drop: 0.0 }).collect();
        Self { sheets, continuations: vec![], width: 0.0, height: 0.0 }
    }

    /// The sheets that hold the columns between two gutters.
    fn under(&self, west: usize, east: usize) -> Range<usize> {
        let count_up_to = |column| self.sheets.partition_point(|sheet| sheet.gutter <= column);
        count_up_to(west) - 1..count_up_to(east - 1)
    }

    fn stack(&mut self, grid: &Grid, strip: &Strip) {
        let mut rows: Vec<Option<RangeInclusive<usize>>> = vec![None; self.sheets.len()];
        let mut cut_tracks = vec![];
        for strand in &grid.strands {
            let under = self.under(strand.west, strand.east);
            for range in &mut rows[under.clone()] {
                let (top, bottom) = range.take().map_or((strand.row, strand.row), RangeInclusive::into_inner);
                *range = Some(top.min(strand.row)..=bottom.max(strand.row));
            }
            cut_tracks.extend(under.skip(1).map(|sheet| (sheet, strand.row)));
        }
        let strip_end = strip.gutters.last().map_or(0.0, |gutter| gutter[1]);
        for (index, rows) in rows.into_iter().enumerate() {
            let (top, bottom) = rows.map_or((0, 0), RangeInclusive::into_inner);
            let east = self.sheets.get(index + 1).map_or(strip_end, |next| next.west);
            self.width = self.width.max(east - self.sheets[index].west + 2.0 * SIDE_MARGIN);
            self.sheets[index].drop = self.height + (0.5 - top as f64) * PITCH;
            self.height += (bottom - top + 1) as f64 * PITCH + SHEET_GAP;
        }
        cut_tracks.sort_unstable();
        for (sheet, row) in cut_tracks {
            let cut = Point { x: self.sheets[sheet].west, y: row as f64 * PITCH };
            self.continuations.push([self.on(sheet - 1, cut), self.on(sheet, cut)]);
        }
    }

    fn at(&self, x: f64) -> usize {
        self.sheets.partition_point(|sheet| sheet.west <= x).saturating_sub(1)
    }

    fn on(&self, sheet: usize, point: Point) -> Point {
        point.moved(SIDE_MARGIN - self.sheets[sheet].west, self.sheets[sheet].drop)
    }

    /// Where a point of the strip lies on the page.
    pub(crate) fn place(&self, point: Point) -> Point {
        self.on(self.at(point.x), point)
    }

    /// The pieces of a line on the page, one for each sheet that it passes. Cuts meet only level track.
    pub(crate) fn place_line(&self, corners: &[Point]) -> Vec<Vec<Point>> {
        let mut sheet = self.at(corners[0].x);
        let (mut pieces, mut piece) = (vec![], vec![]);
        for &corner in corners {
            loop {
                let (next, x) = match self.sheets.get(sheet + 1) {
                    Some(next) if corner.x > next.west => (sheet + 1, next.west),
                    _ if sheet > 0 && corner.x < self.sheets[sheet].west => (sheet - 1, self.sheets[sheet].west),
                    _ => break,
                };
                let cut = Point { x, ..corner };
                piece.push(self.on(sheet, cut));
                pieces.push(std::mem::replace(&mut piece, vec![self.on(next, cut)]));
                sheet = next;
            }
            piece.push(self.on(sheet, corner));
        }
        pieces.push(piece);
        pieces
    }
}

/// The gutters at which the sheets of one connected part begin.
fn cuts(strip: &Strip, part: &Range<usize>) -> Vec<usize> {
    let (mut cuts, mut west, east) = (vec![part.start], strip.gutters[part.start][0], strip.gutters[part.end][1]);
    if east - west <= WIDEST_WHOLE {
        return cuts;
    }
    for gutter in part.start + 1..part.end {
        let [x, gutter_east] = strip.gutters[gutter];
        let even_share = (east - west) / ((east - west) / FOLDED_WIDTH).ceil();
        if x == gutter_east && x - west >= even_share && x < east {
            cuts.push(gutter);
            west = x;
        }
    }
    cuts
}
