//! Puts a layout on the page by its coordinates.

mod captions;
mod placing;
mod projection;

use std::fmt;

use trackproof_layout::{Kind, Layout, PortId};

use crate::paper::Point;
pub(crate) use captions::{Caption, captions};
use projection::Projection;

/// Up to this many segments, a schematic is easier to read than a map.
const MOST_IN_SCHEMATIC: usize = 200;
const LEAST_PERCENT_LOCATED: usize = 90;

/// A layout has too few coordinates for a map: it needs two different points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoCoordinates;

impl fmt::Display for NoCoordinates {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a map needs `coordinates`, and the segments do not have two different usable points")
    }
}

impl std::error::Error for NoCoordinates {}

/// Whether the layout is too large for a readable schematic, and nearly all its segments have usable coordinates.
pub fn suits_map(layout: &Layout) -> bool {
    let all = layout.segments().len();
    let located = |projection: Projection| projection.lines.iter().filter(|line| !line.is_empty()).count();
    all > MOST_IN_SCHEMATIC && Projection::new(layout).map_or(0, located) * 100 >= all * LEAST_PERCENT_LOCATED
}

pub(crate) struct Map {
    pub traces: Vec<Trace>,
    pub size: Point,
    /// `None` if the coordinates have no known unit.
    pub metres_per_pixel: Option<f64>,
    /// How many segments have no usable coordinates.
    pub unlocated: usize,
    /// Whether some of them have no neighbours with any either, and so lie below the map.
    pub has_strays: bool,
}

/// A segment on the page.
pub(crate) struct Trace {
    /// One from the first port on, or for a junction, entry or exit one from the middle to each port.
    pub lines: Vec<Vec<Point>>,
    pub middle: Point,
    /// Along the first line, at the middle.
    pub heading: Point,
    /// Of its one line, and 0 for a junction, entry or exit.
    pub length: f64,
}

impl Map {
    pub(crate) fn new(layout: &Layout) -> Result<Self, NoCoordinates> {
        let Projection { mut lines, mut size, metres_per_pixel } = Projection::new(layout).ok_or(NoCoordinates)?;
        let unlocated = lines.iter().filter(|line| line.is_empty()).count();
        let has_strays = placing::fill_in(layout, &mut lines, &mut size);
        let traces = (0..lines.len()).map(|segment| Trace::new(layout, &lines, segment)).collect();
        Ok(Self { traces, size, metres_per_pixel, unlocated, has_strays })
    }
}

impl Trace {
    fn new(layout: &Layout, lines: &[Vec<Point>], index: usize) -> Self {
        let (segment, own) = (&layout.segments()[index], &lines[index]);
        let joint = |port: usize| placing::joint(lines, PortId { segment: index, port }, segment.ports[port].peer);
        if segment.kind.is_junction() || !segment.kind.has_track() {
            let lines = (0..segment.ports.len()).map(|port| vec![own[0], joint(port)]).collect();
            return Self { lines, middle: own[0], heading: own[0].heading(joint(0)), length: 0.0 };
        }
        let last = (segment.kind != Kind::Terminus).then(|| joint(1));
        let mut line: Vec<Point> = [joint(0)].into_iter().chain(own.iter().copied()).chain(last).collect();
        line.dedup();
        if line.len() == 1 {
            line.push(line[0]);
        }
        let length: f64 = line.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let (mut left, mut step) = (length / 2.0, 0);
        while step + 2 < line.len() && left > line[step].distance(line[step + 1]) {
            left -= line[step].distance(line[step + 1]);
            step += 1;
        }
        let (middle, heading) = (line[step].towards(line[step + 1], left), line[step].heading(line[step + 1]));
        Self { lines: vec![line], middle, heading, length }
    }
}
