//! The layout as the game sees it: lanes, which are sections with a direction, and the trains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use trackproof_exact::Rational;
use trackproof_layout::{Dispatch, DispatchedTrain, End, Kind, Layout, Refusal, SectionEnd};

use crate::lane::Lane;
use crate::ways::Ways;

/// A train's position must fit 16 bits.
const MAX_SECTIONS: usize = 16_000;
const MAX_WAYS: usize = 2_000_000;

/// Vectors are by lane.
pub(crate) struct Train {
    pub id: String,
    pub start: Lane,
    pub target: Vec<Lane>,
    /// Its part of all the weights.
    pub share: Rational,
    pub mean: Vec<Rational>,
    pub mean_s: Vec<f64>,
    /// The least mean time from the lane's near end until the train is done; infinite if it never is.
    pub left_s: Vec<f64>,
}

impl Train {
    pub(crate) fn can_arrive_from(&self, lane: Lane) -> bool {
        self.left_s[lane.index()].is_finite()
    }
}

/// A dispatching problem.
pub struct Station<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) dispatch: &'a Dispatch,
    /// The segment of each section, in rising order.
    sections: Vec<usize>,
    onward: Vec<Vec<Lane>>,
    can_hold: Vec<bool>,
    pub(crate) trains: Vec<Train>,
}

impl<'a> Station<'a> {
    /// The problem in a layout's `dispatch` section.
    pub fn new(layout: &'a Layout) -> Result<Self, Refusal> {
        layout.require_moving_block("dispatching")?;
        layout.require_no_fouling_track("dispatching")?;
        let remedy = "add one, with `trains` and `lights`; `trackproof dispatch --help` has an example";
        let dispatch = layout.dispatch().ok_or(Refusal::new(None, "the layout has no `dispatch` section", remedy))?;
        dispatch.require_lights()?;
        let too_large = |what: String| {
            let message = format!("the layout has more than the limit of {what} for dispatching");
            Refusal::new(Some(dispatch.line), message, "cut the station out of it, at entries and exits")
        };
        let segments = layout.segments();
        let sections: Vec<usize> = (0..segments.len()).filter(|index| segments[*index].kind.is_section()).collect();
        if sections.len() > MAX_SECTIONS {
            return Err(too_large(format!("{MAX_SECTIONS} sections")));
        }
        let mut station = Self { layout, dispatch, sections, onward: vec![], can_hold: vec![], trains: vec![] };
        let mut work = 0;
        for lane in station.lanes() {
            let ways = Ways::from(segments, station.end(lane));
            work += ways.work();
            if work > MAX_WAYS {
                return Err(too_large(format!("{MAX_WAYS} ways through junctions")));
            }
            let SectionEnd { segment, end } = station.end(lane);
            station.can_hold.push(ways.ends.is_empty() || segments[segment].kind == Kind::Terminus && end == End::B);
            station.onward.push(ways.ends.iter().map(|end| station.lane(*end)).collect());
        }
        for light in &dispatch.lights {
            let lane = station.lane(*light);
            station.can_hold[lane.index()] = true;
        }
        station.trains = dispatch.trains.iter().map(|train| station.train(train)).collect();
        Ok(station)
    }

    fn train(&self, train: &DispatchedTrain) -> Train {
        let weight = |train: &DispatchedTrain| train.weight.clone().unwrap_or(Rational::ONE);
        let total = self.dispatch.trains.iter().fold(Rational::ZERO, |sum, train| sum + weight(train));
        let mut mean: Vec<Rational> = self.lanes().map(|lane| self.default_mean(train, lane)).collect();
        for (segment, time) in self.dispatch.times.iter().chain(&train.times) {
            mean[self.lane(SectionEnd { segment: *segment, end: End::A }).index()..][..2].fill(time.clone());
        }
        let mean_s: Vec<f64> = mean.iter().map(Rational::to_f64).collect();
        let target: Vec<Lane> = train.target.iter().map(|end| self.lane(*end)).collect();
        let goals: Vec<_> = target.iter().map(|lane| (*lane, mean_s[lane.index()])).collect();
        let (start, left_s) = (self.lane(train.start), self.times_to(&goals, &target, &mean_s));
        Train { id: train.id.clone(), start, target, share: weight(train) / total, mean, mean_s, left_s }
    }

    fn default_mean(&self, train: &DispatchedTrain, lane: Lane) -> Rational {
        let SectionEnd { segment, end } = self.end(lane);
        let (segment, fastest) = (&self.layout.segments()[segment], &self.layout.stock()[train.stock].max_speed);
        let running = &segment.length / segment.speed_limit.as_ref().map_or(fastest, |limit| limit.min(fastest));
        let is_leaving_terminus = segment.kind == Kind::Terminus && end == End::A;
        self.dispatch.mean_time.clone().unwrap_or(if is_leaving_terminus { running } else { running + &segment.dwell })
    }

    /// For each lane, the least time from its near end to the near end of a goal, plus that goal's own time.
    /// No way leads through `target`, where a train is done.
    pub(crate) fn times_to(&self, goals: &[(Lane, f64)], target: &[Lane], mean_s: &[f64]) -> Vec<f64> {
        let mut before = vec![Vec::new(); self.onward.len()];
        for lane in self.lanes().filter(|lane| !target.contains(lane)) {
            self.onward(lane).iter().for_each(|next| before[next.index()].push(lane));
        }
        let mut times = vec![f64::INFINITY; before.len()];
        // The bits of positive floats are in the floats' order.
        let entry = |lane: Lane, after: f64| Reverse(((mean_s[lane.index()] + after).to_bits(), lane));
        let goals = goals.iter().filter(|(_, time)| time.is_finite());
        let mut open: BinaryHeap<_> = goals.map(|(goal, time)| Reverse((time.to_bits(), *goal))).collect();
        while let Some(Reverse((bits, lane))) = open.pop() {
            if times[lane.index()].is_infinite() {
                times[lane.index()] = f64::from_bits(bits);
                open.extend(before[lane.index()].iter().map(|earlier| entry(*earlier, f64::from_bits(bits))));
            }
        }
        times
    }

    pub(crate) fn lanes(&self) -> impl Iterator<Item = Lane> + use<> {
        (0..2 * self.sections.len() as u16).map(Lane)
    }

    pub(crate) fn lane(&self, SectionEnd { segment, end }: SectionEnd) -> Lane {
        Lane(2 * self.sections.partition_point(|other| *other < segment) as u16 + end as u16)
    }

    pub(crate) fn end(&self, lane: Lane) -> SectionEnd {
        SectionEnd { segment: self.sections[lane.section()], end: End::of_port(lane.index() % 2) }
    }

    pub(crate) fn onward(&self, lane: Lane) -> &[Lane] {
        &self.onward[lane.index()]
    }

    /// Whether its far end has a light or a buffer stop, or the track ends there.
    pub(crate) fn can_hold(&self, lane: Lane) -> bool {
        self.can_hold[lane.index()]
    }

    pub(crate) fn section_id(&self, lane: Lane) -> &str {
        &self.layout.segments()[self.end(lane).segment].id
    }

    /// Its far end, as the file writes it.
    pub(crate) fn name(&self, lane: Lane) -> String {
        format!("{}.{}", self.section_id(lane), self.end(lane).end.name())
    }

    /// How many sections it has.
    pub fn sections(&self) -> usize {
        self.sections.len()
    }

    /// The ids of the trains.
    pub fn train_ids(&self) -> Vec<String> {
        self.trains.iter().map(|train| train.id.clone()).collect()
    }

    /// Whether the weighted mean of the arrival times counts, and not the last of them.
    pub fn is_weighted(&self) -> bool {
        self.dispatch.trains.iter().any(|train| train.weight.is_some())
    }

    pub(crate) fn shares(&self) -> Option<Vec<Rational>> {
        self.is_weighted().then(|| self.trains.iter().map(|train| train.share.clone()).collect())
    }

    /// Where the model is too kind, as a train may use a section shorter than itself: a line and a message.
    pub fn warnings(&self) -> Vec<(usize, String)> {
        let too_long = |(train, written): (&Train, &DispatchedTrain)| {
            let (mut seen, mut open, mut short) = (vec![false; self.onward.len()], vec![train.start], Vec::new());
            while let Some(lane) = open.pop() {
                if train.can_arrive_from(lane) && !std::mem::replace(&mut seen[lane.index()], true) {
                    let length = &self.layout.segments()[self.end(lane).segment].length;
                    short.extend((*length < self.layout.stock()[written.stock].length).then_some(lane.section()));
                    open.extend(self.onward(lane).iter().filter(|_| !train.target.contains(&lane)));
                }
            }
            short.sort_unstable();
            short.dedup();
            let first = self.section_id(Lane(2 * *short.first()? as u16));
            let others = if short.len() > 1 { format!(" and {} more", short.len() - 1) } else { String::new() };
            let risk = "but the model has a train in one section only, so its tail may foul other track";
            Some((written.line, format!("{} is longer than the section {first}{others} on its ways, {risk}", train.id)))
        };
        self.trains.iter().zip(&self.dispatch.trains).filter_map(too_long).collect()
    }
}
