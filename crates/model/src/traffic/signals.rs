//! The gates and steps of a signalled layout: its signals, the rows of its control table, and reversals.

use std::collections::{BTreeMap, HashMap};

use trackproof_exact::Rational;
use trackproof_layout::{Kind, Lie, MAX_LEGS, Post, Release};

use super::fit::Fitter;
use super::{Bar, Doubt, Gate, GateKind, Hold, Place, Step, Traffic, Want};
use crate::{Pieces, Row, Scheme};

struct Builder<'s, 'a> {
    scheme: &'s Scheme<'a>,
    fitter: Fitter<'a>,
    doubt: Doubt,
    gates: Vec<Gate>,
    /// The gates that are no signals, by their segment and whether trains come in there.
    edges: HashMap<(usize, bool), usize>,
    /// The segments with points, by their section.
    points_in: HashMap<usize, Vec<usize>>,
}

/// A post, and the pieces of its section that lead up to it.
type End = (Post, Vec<usize>);

fn mode_of(lie: Lie) -> usize {
    lie.0 * MAX_LEGS + lie.1
}

/// Those of some pieces that are in one section, for as long as they are.
fn within<'p>(
    pieces: &'p Pieces,
    section: usize,
    way: impl Iterator<Item = usize> + 'p,
) -> impl Iterator<Item = usize> + 'p {
    way.take(pieces.len()).take_while(move |&piece| pieces[piece].section == section)
}

fn length(pieces: &Pieces, way: impl Iterator<Item = usize>) -> Rational {
    way.fold(Rational::ZERO, |sum, piece| sum + pieces[piece].length())
}

/// A piece and those before it in its section, as far as there is only one way.
fn leading_to(pieces: &Pieces, last: usize) -> Vec<usize> {
    let before = |&piece: &usize| if let [only] = pieces[piece].before[..] { Some(only) } else { None };
    let way = within(pieces, pieces[last].section, std::iter::successors(Some(last), before));
    way.take_while(|&piece| pieces[piece].lie.is_none()).collect()
}

impl Builder<'_, '_> {
    /// The resources are the sections; then the segments, for points; then two for each row.
    fn points(&self, segment: usize) -> usize {
        self.scheme.pieces().sections() + segment
    }

    /// A row's route lock, and any lock of it.
    fn locks(&self, row: usize) -> [usize; 2] {
        [0, 1].map(|which| self.points(self.scheme.layout().segments().len()) + 2 * row + which)
    }

    fn gate(&mut self, post: Post, is_start: bool) -> usize {
        let (segment, layout) = match post {
            Post::Signal(signal) => return signal,
            Post::Segment(segment) => (segment, self.scheme.layout()),
        };
        let is_terminus = layout.segments()[segment].kind == Kind::Terminus;
        *self.edges.entry((segment, is_start && !is_terminus)).or_insert_with(|| {
            let name = format!("buffer stop {}", layout.segments()[segment].id);
            self.gates.push(match is_terminus {
                true => Gate::new(name, GateKind::BufferStop, segment, Place::Post(post)),
                false => Gate::edge(layout, if is_start { GateKind::Entry } else { GateKind::Exit }, segment),
            });
            self.gates.len() - 1
        })
    }

    /// How far its section runs on beyond a piece.
    fn rest_of_section(&self, piece: usize, lie_of: impl Fn(usize) -> Option<Lie>) -> Rational {
        let pieces = self.scheme.pieces();
        length(pieces, within(pieces, pieces[piece].section, pieces.after(piece, lie_of)))
    }

    /// Each section that a row's train is in, and where it leaves that.
    fn sections(&self, row: &Row, way: &[usize]) -> Vec<(usize, Rational)> {
        let (pieces, mut run) = (self.scheme.pieces(), Rational::ZERO);
        let own =
            if let Post::Signal(signal) = row.from { Some(pieces[pieces.of_signal(signal)].section) } else { None };
        let mut sections = Vec::from_iter(own.map(|section| (section, Rational::ZERO)));
        for &piece in way {
            run = run + pieces[piece].length();
            sections.pop_if(|(section, _)| *section == pieces[piece].section);
            sections.push((pieces[piece].section, run.clone()));
        }
        if let (Some((_, until)), Some(&last)) = (sections.last_mut(), way.last()) {
            *until = run + self.rest_of_section(last, |segment| row.lie_of(segment));
        }
        sections
    }

    fn wants(&self, index: usize, row: &Row, sections: &[(usize, Rational)]) -> Vec<Want> {
        let own = sections.first().filter(|_| matches!(row.from, Post::Signal(_))).map(|(section, _)| *section);
        // Points that lie right already need not be vacant, and a train does not heed a section that is not listed.
        let is_doubtful = self.doubt == Doubt::Against;
        let entered = sections[usize::from(own.is_some())..].iter().map(|(section, _)| *section);
        let of_points = row.points.iter().map(|points| self.scheme.pieces().section_of_points(points.segment));
        let unlisted = entered.chain(of_points.filter(|&section| Some(section) != own)).filter(|_| is_doubtful);
        let locks = row.conflicts.iter().map(|&other| self.locks(other)[0]).chain([self.locks(index)[1]]);
        let vacant = row.clear.iter().copied().chain(unlisted).chain(locks).map(|resource| (resource, None));
        let lying = row.points.iter().map(|points| (self.points(points.segment), Some(mode_of(points.lie))));
        let mut wants =
            Vec::from_iter(vacant.chain(lying).map(|(resource, mode)| Want { resource, mode, bars_itself: true }));
        wants.sort_unstable();
        wants.dedup();
        wants
    }

    /// `None` if a lock may never fall.
    fn locks_held(&self, index: usize, row: &Row, sections: &[(usize, Rational)]) -> Option<Vec<Hold>> {
        let ([route_lock, any_lock], mut holds) = (self.locks(index), Vec::new());
        let of_points = row.points.iter().map(|it| (self.points(it.segment), mode_of(it.lie), it.release));
        for (resource, mode, release) in of_points.chain([(route_lock, 0, row.release)]) {
            let (until, falls_at_rest) = match release {
                Release::Section(wanted) => (&sections.iter().find(|(section, _)| *section == wanted)?.1, false),
                _ => (&sections.last()?.1, true),
            };
            let hold = |(resource, mode)| Hold { resource, mode, until: until.clone(), falls_at_rest };
            holds.extend([(resource, mode), (any_lock, 0)].map(hold));
        }
        holds.sort_unstable();
        holds.dedup();
        Some(holds)
    }

    /// Bars the types that may have to stand where they neither free an overlap nor read the signal.
    fn to_read_signal(&self, step: &mut Step, signal: usize) {
        let pieces = self.scheme.pieces();
        let section = pieces[pieces.of_signal(signal)].section;
        let inside = length(pieces, within(pieces, section, step.track.iter().rev().copied()));
        let must_be_inside = step.holds.iter().any(|hold| hold.falls_at_rest);
        let sighting = pieces.aspects(signal).map(|_| &pieces.signalling().signals[signal].sighting);
        for fit in &mut step.fits {
            let Some(standoff) = fit.as_ref().ok().map(|fit| fit.standoff.clone()) else { continue };
            if standoff >= inside && (must_be_inside || sighting.is_some_and(|sighting| standoff > *sighting)) {
                *fit = Err(Bar::ShortOfSignal { standoff });
            }
        }
    }

    /// Points cannot move while a train waits in their section. Unless its route has set them, they may lie any way.
    fn points_under(&self, row: &Row, sections: &[(usize, Rational)]) -> Vec<Hold> {
        let Some((section, until)) = sections.last().filter(|_| self.doubt == Doubt::Against) else {
            return Vec::new();
        };
        let hold = |&segment: &usize| Hold {
            resource: self.points(segment),
            mode: row.lie_of(segment).map_or(usize::MAX, mode_of),
            until: until.clone(),
            falls_at_rest: false,
        };
        self.points_in.get(section).into_iter().flatten().map(hold).collect()
    }

    fn route(&mut self, index: usize, row: &Row) -> Option<Step> {
        let (pieces, way) = (self.scheme.pieces(), row.way(self.scheme.pieces()));
        let lists_its_points =
            way.pieces.iter().all(|&it| pieces[it].lie.is_none_or(|lie| row.lie_of(pieces[it].segment) == Some(lie)));
        let track = Some(way.pieces).filter(|_| way.end == Some(row.to) && lists_its_points)?;
        let sections = self.sections(row, &track);
        let (locks, wants) = (self.locks_held(index, row, &sections), self.wants(index, row, &sections));
        let mut fits = self.fitter.fits(pieces, &track);
        if locks.is_none() && self.doubt == Doubt::Against {
            fits.fill(Err(Bar::LockStays));
        }
        let unmoved = self.points_under(row, &sections);
        let occupied =
            sections.into_iter().map(|(resource, until)| Hold { resource, mode: 0, until, falls_at_rest: false });
        let mut step = Step {
            name: row.id.clone(),
            from: self.gate(row.from, true),
            to: self.gate(row.to, false),
            length: length(pieces, track.iter().copied()),
            segments: segments(pieces, &track),
            track,
            row: Some(index),
            reversal: None,
            wants,
            holds: occupied.chain(locks.unwrap_or_default()).chain(unmoved).collect(),
            fits,
        };
        if let (Post::Signal(signal), Doubt::Against) = (row.to, self.doubt) {
            self.to_read_signal(&mut step, signal);
        }
        Some(step)
    }

    /// From where a train stops in a terminus or a `reversing` station, on its way to `post`, back to a signal.
    fn reversal(&mut self, (post, inward): (Post, &[usize]), (signal, outward): (usize, &[usize])) -> Option<Step> {
        let (pieces, layout) = (self.scheme.pieces(), self.scheme.layout());
        let may_reverse = |piece: usize| {
            let segment = &layout.segments()[pieces[piece].segment];
            (segment.kind == Kind::Terminus || segment.reversing) && pieces[piece].length().is_positive()
        };
        let (beyond, inward) = inward.split_at(inward.iter().position(|&piece| may_reverse(piece))?);
        let stop = &pieces[inward[0]];
        // A train that has passed a signal on its way to a post beyond the platform may have left the platform.
        let on_platform = inward.iter().take_while(|&&piece| pieces[piece].segment == stop.segment);
        let has_passed = beyond.iter().chain(on_platform).skip(1).any(|&piece| pieces[piece].post.is_some());
        if self.doubt == Doubt::Against && has_passed && beyond.iter().any(|&it| pieces[it].length().is_positive()) {
            return None;
        }
        let is_opposite = |&piece: &usize| {
            let it = &pieces[piece];
            (it.segment, &it.low, &it.high, it.rising) == (stop.segment, &stop.low, &stop.high, !stop.rising)
        };
        let track = Vec::from_iter(outward[..=outward.iter().position(is_opposite)?].iter().rev().copied());
        // A nearer signal of the same section would hold it.
        if self.doubt == Doubt::Against && track.iter().rev().skip(1).any(|&piece| pieces[piece].post.is_some()) {
            return None;
        }
        let (room, section) = (length(pieces, track.iter().copied()), stop.section);
        let platform =
            length(pieces, inward.iter().copied().take_while(|&piece| pieces[piece].segment == stop.segment));
        let arriving = self.fitter.fits(pieces, &Vec::from_iter(inward.iter().rev().copied()));
        let mut fits = self.fitter.fits(pieces, &track);
        self.fitter.to_reverse(
            &mut fits,
            &arriving,
            &length(pieces, inward.iter().copied()).min(room.clone()),
            &platform,
        );
        let until = &room + self.rest_of_section(pieces.of_signal(signal), |_| None);
        Some(Step {
            name: format!("reverse to {}", pieces.post_id(Post::Signal(signal))),
            from: self.gate(post, false),
            to: signal,
            length: room,
            segments: segments(pieces, &track),
            track,
            reversal: Some(until.clone()),
            wants: vec![Want { resource: section, mode: None, bars_itself: false }],
            holds: vec![Hold { resource: section, mode: 0, until, falls_at_rest: false }],
            fits,
            ..Step::default()
        })
    }

    fn reversals(&mut self) -> Vec<Step> {
        let (pieces, segments) = (self.scheme.pieces(), self.scheme.layout().segments());
        let mut ends = BTreeMap::<usize, Vec<End>>::new();
        for piece in
            pieces.iter().filter(|it| segments[it.segment].kind == Kind::Terminus || segments[it.segment].reversing)
        {
            ends.entry(piece.section).or_default();
        }
        for (index, piece) in pieces.iter().enumerate() {
            let is_edge = |post: &Post| matches!(*post, Post::Segment(it) if segments[it].kind != Kind::Terminus);
            if let (Some(post), Some(ends)) = (piece.post.filter(|post| !is_edge(post)), ends.get_mut(&piece.section)) {
                ends.push((post, leading_to(pieces, index)));
            }
        }
        let pairs =
            ends.values().flat_map(|ends| ends.iter().flat_map(move |from| ends.iter().map(move |to| (from, to))));
        let reversal = |((post, inward), (to, outward)): (&End, &End)| match to {
            Post::Signal(signal) => self.reversal((*post, inward), (*signal, outward)),
            Post::Segment(_) => None,
        };
        pairs.filter_map(reversal).collect()
    }
}

fn segments(pieces: &Pieces, track: &[usize]) -> Vec<usize> {
    let mut segments = Vec::from_iter(track.iter().map(|&piece| pieces[piece].segment));
    segments.dedup();
    segments
}

pub(super) fn traffic<'a>(scheme: &Scheme<'a>, doubt: Doubt) -> Traffic<'a> {
    let (layout, pieces) = (scheme.layout(), scheme.pieces());
    let signals = scheme.signalling().signals.iter().enumerate().map(|(index, signal)| {
        let (name, segment) = (format!("signal {}", signal.id), pieces[pieces.of_signal(index)].segment);
        Gate::new(name, GateKind::Signal, segment, Place::Post(Post::Signal(index)))
    });
    let fitter = Fitter::new(scheme.network(), doubt);
    let mut points_in = HashMap::<usize, Vec<usize>>::new();
    for (index, _) in layout.segments().iter().enumerate().filter(|(_, segment)| segment.kind.has_points()) {
        points_in.entry(pieces.section_of_points(index)).or_default().push(index);
    }
    let mut builder = Builder { scheme, fitter, doubt, gates: signals.collect(), edges: HashMap::new(), points_in };
    scheme.network().entries().for_each(|(entry, _)| _ = builder.gate(Post::Segment(entry), true));
    let mut steps =
        Vec::from_iter(scheme.rows().iter().enumerate().filter_map(|(index, row)| builder.route(index, row)));
    let has_points_to_reverse_on = |piece: &crate::Piece| {
        let way = std::iter::successors(piece.onward.first().copied(), |&it| pieces[it].onward.first().copied());
        layout.segments()[piece.segment].kind == Kind::Terminus
            && within(pieces, piece.section, way).any(|it| pieces[it].lie.is_some())
    };
    let is_complete = steps.len() == scheme.rows().len()
        && !layout.segments().iter().any(|segment| segment.reversing)
        && !pieces.iter().any(has_points_to_reverse_on);
    steps.extend(builder.reversals());
    let resources = builder.locks(scheme.rows().len())[0];
    let low_limits = builder.fitter.low_limits.take();
    Traffic { low_limits, ..Traffic::of(layout, builder.gates, steps, resources, is_complete) }
}
