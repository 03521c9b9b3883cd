//! Finds room on the map for flags and names.

use std::collections::{BTreeMap, HashSet};

use trackproof_layout::{Kind, Layout};

use super::Map;
use crate::font::Font;
use crate::label::shorten;
use crate::note::Flag;
use crate::paper::Point;

const CELL: f64 = 4.0;
const HEIGHT: f64 = 16.0;
/// On a map of more segments, only stations and long tracks are named.
const MOST_NAMED: usize = 200;

/// Each point is the middle of the west edge.
#[derive(Clone, Default)]
pub(crate) struct Caption {
    pub flag: Option<(Point, Flag)>,
    pub name: Option<(Point, String)>,
}

/// Flags come first and are never left out; then stations have their pick.
pub(crate) fn captions(layout: &Layout, map: &Map, flags: &BTreeMap<usize, Flag>) -> Vec<Caption> {
    let (segments, mut room) = (layout.segments(), Room::around_track(map));
    let mut captions = vec![Caption::default(); segments.len()];
    for (&index, &flag) in flags.range(..segments.len()) {
        let middle = map.traces[index].middle;
        let west =
            room.take_near(middle, flag.width(), &[12.0, 24.0]).unwrap_or(middle.moved(-flag.width() / 2.0, -HEIGHT));
        room.taken.extend(cells(west, flag.width()));
        captions[index].flag = Some((west, flag));
    }
    let mut order: Vec<usize> = (0..segments.len()).collect();
    order.sort_by_key(|&index| (!segments[index].kind.is_station(), !segments[index].has_platform()));
    for index in order {
        let (trace, is_station) = (&map.traces[index], segments[index].kind.is_station());
        let name = shorten(&segments[index].id, 24, 1).concat();
        let width = Font::Body.width(&name);
        if is_station || segments.len() <= MOST_NAMED || trace.length > 2.0 * width {
            let gaps: &[f64] = if is_station { &[10.0, 20.0] } else { &[10.0] };
            captions[index].name = room.take_near(trace.middle, width, gaps).map(|west| (west, name));
        }
    }
    captions
}

struct Room {
    size: Point,
    taken: HashSet<[i32; 2]>,
}

impl Room {
    fn around_track(map: &Map) -> Self {
        let mut taken = HashSet::new();
        for pair in map.traces.iter().flat_map(|trace| &trace.lines).flat_map(|line| line.windows(2)) {
            let steps = 0..=(2.0 * pair[0].distance(pair[1]) / CELL) as u32;
            taken.extend(steps.map(|step| cell(pair[0].towards(pair[1], f64::from(step) * CELL / 2.0))));
        }
        Self { size: map.size, taken }
    }

    fn take_near(&mut self, at: Point, width: f64, gaps: &[f64]) -> Option<Point> {
        let mut places = gaps.iter().flat_map(|&gap| {
            let (rise, east, west, centred) = (gap + HEIGHT / 4.0, gap, -gap - width, -width / 2.0);
            [
                (centred, -rise),
                (centred, rise),
                (east, 0.0),
                (west, 0.0),
                (east, -rise),
                (west, rise),
                (east, rise),
                (west, -rise),
            ]
            .map(|(east, down)| at.moved(east, down))
        });
        let is_on_page =
            |west: Point| west.x > 0.0 && west.x + width < self.size.x && west.y + HEIGHT / 2.0 < self.size.y;
        let west =
            places.find(|&west| is_on_page(west) && !cells(west, width).any(|cell| self.taken.contains(&cell)))?;
        self.taken.extend(cells(west, width + CELL));
        Some(west)
    }
}

fn cell(point: Point) -> [i32; 2] {
    [point.x, point.y].map(|value| (value / CELL).floor() as i32)
}

fn cells(west: Point, width: f64) -> impl Iterator<Item = [i32; 2]> {
    let ([left, top], [right, bottom]) = (cell(west.moved(0.0, -HEIGHT / 2.0)), cell(west.moved(width, HEIGHT / 2.0)));
    (left..=right).flat_map(move |x| (top..=bottom).map(move |y| [x, y]))
}
