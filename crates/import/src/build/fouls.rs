//! Stretches of links that foul each other, as pairs of stretches of segments.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Builder;
use super::draft::{Form, Stretch};
use super::profile::centimetres;
use super::zones::{onward, owner, side};
use crate::Error;
use crate::railway::Arm;

/// In centimetres. Conflicts that touch are one, so that two trains do not meet in the middle; but each segment of one
/// side is paired with each of the other, so there must be an end to it.
const LONGEST: i64 = 200_000;
/// As many as a layout may have.
const MOST_PAIRS: usize = 500_000;

/// From one position on a link to another.
type Span = [i64; 2];

/// Where the track of the links has gone.
struct Laid<'a> {
    builder: &'a Builder<'a>,
    /// For each link, the segments between its junctions, each with the position of its end.
    lines: Vec<Vec<(i64, usize)>>,
    /// The junctions that keep no distances, by their ids.
    merged: HashSet<&'a str>,
    /// For each node, the id of its junction.
    junctions: HashMap<usize, &'a str>,
}

/// Part of a span: a stretch of the layout, or a place from which a way leads to some legs of a `junction`.
enum Part {
    Exact(Stretch),
    Within(Vec<Arm>),
}

fn segment_of(track: &str) -> &str {
    track.split('.').next().unwrap_or(track)
}

/// Joins those conflicts between two links that touch on both.
fn joined(mut conflicts: Vec<[Span; 2]>) -> Vec<[Span; 2]> {
    conflicts.sort_unstable();
    let mut all: Vec<[Span; 2]> = Vec::new();
    for next in conflicts {
        let hull =
            |last: &[Span; 2]| [0, 1].map(|side| [last[side][0].min(next[side][0]), last[side][1].max(next[side][1])]);
        let fits = |last: &&mut [Span; 2]| {
            (0..2).all(|side| last[side][0] <= next[side][1] && next[side][0] <= last[side][1])
                && hull(last).iter().all(|[from, to]| to - from <= LONGEST)
        };
        match all.last_mut().filter(fits) {
            Some(last) => *last = hull(last),
            None => all.push(next),
        }
    }
    all
}

impl Laid<'_> {
    /// The ports that a train can reach from where it comes into a junction by these arms.
    fn ports_from(&self, arms: &[Arm]) -> BTreeSet<&String> {
        let (mut found, mut seen, mut pending) = (BTreeSet::new(), HashSet::new(), arms.to_vec());
        found.extend(arms.iter().filter_map(|arm| self.builder.ports.get(arm)));
        while let Some(arm) = pending.pop() {
            for next in onward(&self.builder.graph, arm).filter(|&next| seen.insert(next)) {
                match self.builder.ports.get(&next) {
                    Some(port) => drop(found.insert(port)),
                    None => pending.push(next.far()),
                }
            }
        }
        found
    }

    fn parts(&self, link: usize, [from, to]: Span) -> Vec<Part> {
        let Builder { graph, zones, draft, .. } = self.builder;
        let arms = [true, false].map(|is_start| Arm { track: link, is_start });
        let Some(cuts) = zones.cuts[link] else { return vec![Part::Within(arms.into())] };
        let length = centimetres(graph.links[link].track.length);
        let on_leg = |arm: Arm| {
            let [from, to] = if arm.is_start { [from, to] } else { [length - to, length - from] };
            let (track, to) = (self.builder.ports.get(&arm)?, to.min(cuts[side(arm)]));
            (from < to).then(|| match self.merged.contains(segment_of(track)) {
                true => Part::Within(vec![arm]),
                false => Part::Exact(Stretch { track: track.clone(), span: Some([from, to]) }),
            })
        };
        let line = &self.lines[link];
        let on_line = (line.partition_point(|&(end, _)| end <= from)..line.len()).map_while(|number| {
            let (end, segment) = (line[number].0, &draft.segments[line[number].1]);
            let start = end - segment.length;
            let (from, to) = (from.max(start), to.min(end));
            // A terminus runs towards its buffer stop.
            let starts_closed = graph.links[link].ends.is_some_and(|[(node, _), _]| self.builder.is_closed(node));
            let span = if number == 0 && starts_closed { [end - to, end - from] } else { [from - start, to - start] };
            (from < to).then(|| Part::Exact(Stretch { track: segment.id.clone(), span: Some(span) }))
        });
        arms.into_iter().filter_map(on_leg).chain(on_line).collect()
    }

    /// A `junction` has not the distances of its track, so every way that leads over a place in it is fouled whole.
    fn stretches(&self, part: &Part) -> Vec<Stretch> {
        let whole = |track: &String| Stretch { track: track.clone(), span: None };
        match part {
            Part::Exact(stretch) => vec![stretch.clone()],
            Part::Within(arms) => self.ports_from(arms).into_iter().map(whole).collect(),
        }
    }

    /// The id of the junction that a part lies in, if any.
    fn junction<'b>(&'b self, part: &'b Part) -> Option<&'b str> {
        match part {
            Part::Exact(stretch) => stretch.track.split_once('.').map(|(id, _)| id),
            Part::Within(arms) => self.junctions.get(&owner(&self.builder.graph, arms[0])?.0).copied(),
        }
    }

    fn pairs(&self, one: &Part, other: &Part) -> Vec<[Stretch; 2]> {
        // A junction takes one train at a time.
        if self.junction(one).is_some_and(|id| Some(id) == self.junction(other)) {
            return Vec::new();
        }
        let [ones, others] = [one, other].map(|part| self.stretches(part));
        let pair = |one: &Stretch, other: &Stretch| [one.min(other).clone(), one.max(other).clone()];
        ones.iter().flat_map(|one| others.iter().map(move |other| pair(one, other))).collect()
    }
}

impl Builder<'_> {
    /// For each two links, the spans on them that foul each other, rounded outwards.
    fn conflicts(&self) -> BTreeMap<[usize; 2], Vec<[Span; 2]>> {
        let mut sides = BTreeMap::<usize, [Vec<(usize, Span)>; 2]>::new();
        for (index, link) in self.graph.links.iter().enumerate() {
            for fouled in &link.track.fouled {
                let to = ((fouled.to * 100.0).ceil() as i64).min(centimetres(link.track.length));
                let span = [((fouled.from * 100.0) as i64).min(to - 1).max(0), to];
                sides.entry(fouled.conflict).or_default()[usize::from(fouled.is_first)].push((index, span));
            }
        }
        let mut conflicts = BTreeMap::<_, Vec<_>>::new();
        for [ones, others] in sides.values() {
            for (one, other) in
                ones.iter().flat_map(|one| others.iter().map(move |other| (one.min(other), one.max(other))))
            {
                conflicts.entry([one.0, other.0]).or_default().push([one.1, other.1]);
            }
        }
        conflicts
    }

    fn junction_ids(&self) -> HashMap<usize, &str> {
        let mut pending: Vec<_> = self.ports.iter().map(|(&arm, port)| (arm, segment_of(port))).collect();
        let mut ids = HashMap::new();
        while let Some((arm, id)) = pending.pop() {
            let Some((node, _)) = owner(&self.graph, arm) else { continue };
            if ids.insert(node, id).is_none() {
                let inner = self.graph.nodes[node].arms.iter().filter(|arm| self.zones.cuts[arm.track].is_none());
                pending.extend(inner.map(|&arm| (arm.far(), id)));
            }
        }
        ids
    }

    /// Once all track is added.
    pub(super) fn fouls(&self) -> Result<BTreeSet<[Stretch; 2]>, Error> {
        let segments = &self.draft.segments;
        let line = |(link, cuts): (usize, &Option<[i64; 2]>)| {
            let track = self.lines.get(&link).cloned().unwrap_or_default();
            let laid = track.scan(cuts.map_or(0, |cuts| cuts[0]), |end, index| {
                *end += segments[index].length;
                Some((*end, index))
            });
            laid.collect()
        };
        let general = segments.iter().filter(|segment| matches!(segment.form, Form::Junction(_)));
        let (lines, merged) = (self.zones.cuts.iter().enumerate().map(line), general.map(|it| it.id.as_str()));
        let laid =
            Laid { builder: self, lines: lines.collect(), merged: merged.collect(), junctions: self.junction_ids() };
        let mut fouls = BTreeSet::new();
        for (links, conflicts) in self.conflicts() {
            for spans in joined(conflicts) {
                let [ones, others] = [0, 1].map(|side| laid.parts(links[side], spans[side]));
                for one in &ones {
                    fouls.extend(others.iter().flat_map(|other| laid.pairs(one, other)));
                }
                if fouls.len() > MOST_PAIRS {
                    let message = format!("more than {MOST_PAIRS} pairs of stretches foul each other");
                    return Err(Error::new(None, message, "import a smaller area"));
                }
            }
        }
        Ok(fouls)
    }
}
