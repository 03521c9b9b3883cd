//! Each link as a chain: plain track and stations, between junctions, termini, entries and exits.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::Builder;
use super::draft::{Form, Segment};
use super::links::Link;
use super::profile::{Piece, between, centimetres};
use super::stations::{Part, parts, reach_buffer_stops};
use crate::Place;
use crate::railway::{Arm, Direction, Ending, Node, Shape};

/// Enough to show a curve on a map.
const MOST_POINTS: usize = 6;
const METRES_A_POINT: f64 = 250.0;

fn segment(link: &Link, part: &Part) -> Segment {
    let Part { piece: Piece { from, to, conditions }, stops } = part;
    let (start, end) = (*from as f64 / 100.0, *to as f64 / 100.0);
    let steps = (((end - start) / METRES_A_POINT) as usize + 1)
        .min(MOST_POINTS - 1)
        .min(link.track.shape.len().saturating_sub(1))
        .max(1);
    let points = (0..=steps).filter_map(|step| link.track.point(start + (end - start) * step as f64 / steps as f64));
    let sources: IndexSet<String> =
        stops.iter().map(|stop| &stop.source).chain(link.sources(start, end)).cloned().collect();
    let name = stops.iter().map(|stop| &stop.name).find(|name| !name.is_empty());
    Segment {
        id: name.or(link.name(start.midpoint(end))).or(sources.first()).cloned().unwrap_or_default(),
        form: if stops.is_empty() { Form::Plain } else { Form::Station },
        is_two_way: link.track.allowed == Direction::Both,
        has_platform: !stops.is_empty(),
        length: (to - from).max(1),
        conditions: *conditions,
        assumed: part.is_guessed().then_some("length").into_iter().collect(),
        sources,
        points: points.collect(),
        span: [*from, *to],
        ..Segment::default()
    }
}

impl Builder<'_> {
    pub(super) fn point_of(&self, node: &Node) -> Option<[f64; 2]> {
        node.arms.iter().find_map(|arm| {
            let track = &self.graph.links[arm.track].track;
            track.point(if arm.is_start { 0.0 } else { track.length })
        })
    }

    pub(super) fn is_closed(&self, node: usize) -> bool {
        match self.graph.nodes[node].shape {
            Shape::End(Ending::Unknown) => self.settings.loose_ends_are_closed,
            Shape::End(ending) => ending == Ending::BufferStop,
            _ => false,
        }
    }

    /// The segments between the link's ends, with a terminus at each buffer stop.
    fn track_of(&mut self, index: usize, cuts: [i64; 2]) -> Vec<Segment> {
        let (link, profile) = (&self.graph.links[index], &self.profiles[index]);
        let span = [cuts[0], centimetres(link.track.length) - cuts[1]];
        let mut parts = parts(link, profile, span, self.settings, &mut self.notes);
        let closed = link.ends.map_or([None; 2], |ends| ends.map(|(node, _)| self.is_closed(node).then_some(node)));
        let is_between_junctions = link
            .ends
            .is_some_and(|ends| ends.iter().all(|&(node, _)| !matches!(self.graph.nodes[node].shape, Shape::End(_))));
        if parts.is_empty() && !is_between_junctions {
            parts.extend(between(profile, span[0], span[1]).map(|piece| Part { piece, stops: Vec::new() }));
        }
        reach_buffer_stops(&mut parts, closed.map(|node| node.is_some()), &mut self.notes);
        if let ([Part { piece, stops }], [Some(_), Some(_)]) = (&parts[..], closed) {
            let middle = piece.from.midpoint(piece.to);
            let halves = [Piece { to: middle, ..*piece }, Piece { from: middle, ..*piece }];
            parts = halves.map(|piece| Part { piece, stops: stops.clone() }).into();
        }
        let mut segments: Vec<Segment> = parts.iter().map(|part| segment(link, part)).collect();
        for (node, is_start) in closed.into_iter().zip([true, false]) {
            let end = if is_start { segments.first_mut() } else { segments.last_mut() };
            let Some((node, end)) = node.map(|node| &self.graph.nodes[node]).zip(end) else { continue };
            // A terminus runs towards its buffer stop.
            if is_start {
                end.conditions = end.conditions.reversed();
                end.points.reverse();
            }
            end.form = Form::Terminus;
            end.sources.insert(node.source.clone());
            end.assumed.extend((node.shape == Shape::End(Ending::Unknown)).then_some("type"));
        }
        segments
    }

    /// The entry or exit at an open end.
    fn opening(&mut self, node: usize, is_exit: bool) -> Option<String> {
        let (is_closed, node) = (self.is_closed(node), &self.graph.nodes[node]);
        let segment = Segment {
            id: if node.name.is_empty() { &node.source } else { &node.name }.clone(),
            form: if is_exit { Form::Exit } else { Form::Entry },
            assumed: (node.shape == Shape::End(Ending::Unknown)).then_some("type").into_iter().collect(),
            sources: [node.source.clone()].into(),
            points: self.point_of(node).into_iter().collect(),
            ..Segment::default()
        };
        (!is_closed).then(|| self.draft.add(segment))
    }

    pub(super) fn add_line(&mut self, index: usize, ports: &HashMap<Arm, String>) {
        let Some(cuts) = self.zones.cuts[index] else {
            let stops = self.graph.links[index].track.stops.iter().map(|stop| Place::new(None, &stop.source));
            return stops.for_each(|place| self.notes.remark(super::STOP_LEFT_OUT, [place]));
        };
        let (ends, is_one_way) =
            (self.graph.links[index].ends, self.graph.links[index].track.allowed != Direction::Both);
        let end = |builder: &mut Self, is_start: bool| {
            let (node, _) = ends?[usize::from(!is_start)];
            ports
                .get(&Arm { track: index, is_start })
                .cloned()
                .or_else(|| builder.opening(node, is_one_way && !is_start))
        };
        let mut chain: Vec<String> = end(self, true).into_iter().collect();
        let segments = self.track_of(index, cuts);
        self.lines.insert(index, self.draft.segments.len()..self.draft.segments.len() + segments.len());
        for segment in segments {
            chain.push(self.draft.add(segment));
        }
        let last = if ends.is_some() { end(self, false) } else { chain.first().cloned() };
        chain.extend(last);
        for ((node, _), id) in ends.into_iter().flatten().zip([chain.first(), chain.last()]) {
            self.ends.extend(
                id.filter(|_| matches!(self.graph.nodes[node].shape, Shape::End(_))).map(|id| (node, id.clone())),
            );
        }
        self.draft.chains.push(chain);
    }
}
