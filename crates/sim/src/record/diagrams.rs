//! Time–distance and speed–distance diagrams of the end of a run.

use std::collections::{BTreeSet, VecDeque};

use trackproof_layout::Layout;
use trackproof_plot::{Axis, Chart, Pen};

use super::chainage::{Chainage, chainages};

use crate::Sample;
use crate::track::{Mark, Track};

const MOST_TRAINS: usize = 28;
/// For each train, and for the limits.
const MOST_POINTS: usize = 3600;
const KMH_PER_MPS: f64 = 3.6;

#[derive(Clone, Copy, Debug)]
struct Point {
    time: f64,
    km: f64,
    speed: f64,
}

/// Keeps a bounded record of the first 28 trains over the last part of a run, where any violation is.
pub struct Diagrams<'a> {
    track: Track<'a>,
    chainages: Vec<Chainage>,
    window: f64,
    lines: Vec<VecDeque<Point>>,
    has_more_trains: bool,
}

impl<'a> Diagrams<'a> {
    /// Empty diagrams, which will show the last `window` seconds.
    pub fn new(layout: &'a Layout, window: f64) -> Self {
        let track = Track::new(layout);
        let lines = vec![VecDeque::new(); MOST_TRAINS];
        Self { chainages: chainages(&track), track, window, lines, has_more_trains: false }
    }

    /// Takes in a sample of a run on the same layout.
    pub fn add(&mut self, sample: &Sample) {
        let Some(line) = self.lines.get_mut(sample.train - 1) else {
            self.has_more_trains = true;
            return;
        };
        // The newest point is always kept, and gives way to the next unless it is far enough on.
        let spacing = self.window.min(sample.time) / MOST_POINTS as f64;
        if line.len() >= 2 && line[line.len() - 1].time - line[line.len() - 2].time < spacing {
            line.pop_back();
        }
        line.push_back(Point {
            time: sample.time,
            km: self.chainages[sample.lane].after(sample.position).at / 1e3,
            speed: sample.speed,
        });
        while line.front().is_some_and(|oldest| oldest.time < sample.time - self.window) {
            line.pop_front();
        }
    }

    /// Each train's place over time, as SVG.
    pub fn time_distance(&self) -> String {
        let (from, to) = self.period();
        let (name, unit) = if to - from > 600.0 { ("time (min)", 60.0) } else { ("time (s)", 1.0) };
        let time = Axis::new(name, from / unit, to / unit);
        let mut chart = Chart::new(&self.title("time and distance"), time, self.distance_axis());
        self.stops().into_iter().for_each(|(km, name)| chart.name_row(km, name));
        self.draw(chart, |point| (point.time / unit, point.km))
    }

    /// Each train's speed over its place, with the limits, as SVG.
    pub fn speed_distance(&self) -> String {
        let distance = self.distance_axis();
        let stock = self.track.layout().stock().iter().map(|stock| stock.max_speed.to_f64());
        let top = stock.chain(self.points().map(|point| point.speed)).fold(0.0, f64::max);
        let limits = self.limits(top, &distance);
        let speed = Axis::new("speed (km/h)", 0.0, top * KMH_PER_MPS * 1.05);
        let mut chart = Chart::new(&self.title("speed and distance"), distance, speed);
        self.stops().into_iter().for_each(|(km, name)| chart.name_column(km, name));
        chart.broken_line("limit", Pen::Backdrop, limits);
        self.draw(chart, |point| (point.km, point.speed * KMH_PER_MPS))
    }

    fn title(&self, subject: &str) -> String {
        let name = Some(self.track.layout().name()).filter(|name| !name.is_empty()).unwrap_or("Simulation");
        let cut = if self.has_more_trains { format!(", first {MOST_TRAINS} trains") } else { String::new() };
        format!("{name}: {subject}{cut}")
    }

    fn period(&self) -> (f64, f64) {
        let end = self.lines.iter().filter_map(VecDeque::back).fold(0.0, |end, point| point.time.max(end));
        ((end - self.window).max(0.0), end)
    }

    fn points(&self) -> impl Iterator<Item = &Point> {
        let (from, _) = self.period();
        self.lines.iter().flatten().filter(move |point| point.time >= from)
    }

    fn distance_axis(&self) -> Axis {
        let (from, to) =
            self.points().fold((f64::MAX, 0.0), |(from, to), point| (point.km.min(from), point.km.max(to)));
        let margin = ((to - from) * 0.02).max(0.02);
        Axis::new("distance along the line (km)", from.min(to) - margin, to + margin)
    }

    /// The stop marks in view, in rising order.
    fn stops(&self) -> Vec<(f64, &str)> {
        let (view, mut named) = (self.distance_axis(), BTreeSet::new());
        let marks = self.track.lanes.iter().zip(&self.chainages).filter_map(|(lane, start)| {
            let (_, at) = lane.mark.filter(|&(mark, _)| mark != Mark::Signal && named.insert(lane.segment))?;
            Some((start.after(at).at / 1e3, self.track.id(lane.segment)))
        });
        let mut stops: Vec<_> = marks.filter(|(km, _)| (view.from..=view.to).contains(km)).collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops
    }

    fn limits(&self, top: f64, view: &Axis) -> Vec<(f64, f64, bool)> {
        let bars = self.track.lanes.iter().zip(&self.chainages).filter_map(|(lane, start)| {
            let speed = lane.limit.filter(|&limit| limit <= top)? * KMH_PER_MPS;
            let [from, to] = [0.0, lane.length].map(|way| (start.after(way).at / 1e3).clamp(view.from, view.to));
            (from != to).then_some([(from, speed, false), (to, speed, true)])
        });
        bars.take(MOST_POINTS).flatten().collect()
    }

    fn draw(&self, mut chart: Chart, plot: impl Fn(&Point) -> (f64, f64)) -> String {
        let (from, _) = self.period();
        let stock = self.track.layout().stock().iter();
        let (longest, fastest) = stock.fold((0.0, 0.0), |(length, speed), stock| {
            (stock.length.to_f64().max(length), stock.max_speed.to_f64().max(speed))
        });
        for (index, line) in self.lines.iter().enumerate() {
            let shown: Vec<&Point> = line.iter().filter(|point| point.time >= from).collect();
            // Early points lie closer than late ones, so there can be some more than needed.
            let stride = shown.len().div_ceil(2 * MOST_POINTS).max(1);
            let mut before: Option<&Point> = None;
            let points = shown.iter().rev().step_by(stride).rev().map(|point| {
                // A line breaks where a ring is cut open, and where a train leaves and comes back.
                let is_joined = before.replace(point).is_some_and(|before| {
                    (point.km - before.km).abs() * 1e3 <= longest + fastest * (point.time - before.time)
                });
                let (across, up) = plot(point);
                (across, up, is_joined)
            });
            chart.broken_line(&format!("train {}", index + 1), Pen::Thin(index), points);
        }
        chart.svg()
    }
}
