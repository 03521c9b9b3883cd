//! What does not affect the verdict on a signalled layout, but is probably not meant.

use std::collections::HashSet;

use trackproof_layout::{Kind, Post};
use trackproof_model::Scheme;
use trackproof_model::traffic::{Doubt, Traffic};
use trackproof_table::compare;

use crate::warnings::{Warning, of_lone_trains, under_any_control};

/// Of each kind; the last says how many more there are.
const MAX_WARNINGS: usize = 25;
/// A warning is not worth more than a moment. Where signals are few, the derived table can be vast.
const MOST_MEETINGS: usize = 50_000_000;

fn first_few(mut warnings: Vec<Warning>) -> Vec<Warning> {
    let more = warnings.len().saturating_sub(MAX_WARNINGS);
    warnings.truncate(MAX_WARNINGS);
    warnings.extend((more > 0).then(|| Warning::of_line(None, format!("and {more} more like the last"))));
    warnings
}

/// Termini whose sections have no signal ahead of a train that has reversed.
fn termini_with_no_signal(scheme: &Scheme, told: &mut HashSet<Post>) -> Vec<Warning> {
    let (pieces, segments) = (scheme.pieces(), scheme.layout().segments());
    let is_terminus = |segment: usize| segments[segment].kind == Kind::Terminus;
    let mut pending: Vec<usize> =
        (0..scheme.signalling().signals.len()).map(|signal| pieces.of_signal(signal)).collect();
    let (mut seen, mut served) = (HashSet::new(), HashSet::new());
    while let Some(index) = pending.pop() {
        let piece = &pieces[index];
        if seen.insert(index) {
            // Only the track away from a buffer stop leads to such a signal, or begins at it.
            let to_the_stop = pieces.after(index, |_| None).take_while(|&it| pieces[it].segment == piece.segment);
            let is_inbound =
                || to_the_stop.take(pieces.len()).any(|it| pieces[it].post == Some(Post::Segment(piece.segment)));
            served.extend((is_terminus(piece.segment) && !is_inbound()).then_some(piece.segment));
            pending.extend(piece.before.iter().filter(|&&rear| pieces[rear].section == piece.section));
        }
    }
    let unserved = (0..segments.len()).filter(|&segment| is_terminus(segment) && !served.contains(&segment));
    let warning = |segment: usize| {
        let id = &segments[segment].id;
        let message =
            format!("{id} has no signal in its section to leave by, so trains cannot reverse there and stay; add one");
        Warning::of_segment(&segments[segment], message)
    };
    first_few(unserved.inspect(|&segment| _ = told.insert(Post::Segment(segment))).map(warning).collect())
}

/// A proof says nothing of moves that no row allows.
fn posts_with_no_route(scheme: &Scheme, told: &mut HashSet<Post>) -> Vec<Warning> {
    let (signals, segments) = (&scheme.signalling().signals, scheme.layout().segments());
    let served: HashSet<Post> = scheme.rows().iter().map(|row| row.from).collect();
    let entries = segments.iter().zip(0..).filter(|(it, _)| it.kind == Kind::Entry);
    let posts = signals.iter().zip(0..).map(|(it, index)| (Post::Signal(index), it.line));
    let posts = posts.chain(entries.map(|(it, index)| (Post::Segment(index), it.line)));
    let warning = |(post, line)| {
        let id = scheme.pieces().post_id(post);
        Warning::of_line(
            Some(line),
            format!("no route begins at {id}, so no train goes on from there, and no such move is judged"),
        )
    };
    first_few(
        posts
            .filter(|(post, _)| !served.contains(post))
            .inspect(|(post, _)| _ = told.insert(*post))
            .map(warning)
            .collect(),
    )
}

pub(crate) fn warnings(scheme: &Scheme) -> Vec<Warning> {
    let (network, mut told) = (scheme.network(), HashSet::new());
    let dead_ends = [termini_with_no_signal(scheme, &mut told), posts_with_no_route(scheme, &mut told)].concat();
    let stuck = of_lone_trains(network, Ok(Traffic::under_signals(scheme, Doubt::Against)), &told);
    [under_any_control(network), dead_ends, stuck].concat()
}

/// The entries in which the table of a proved layout falls short of the derived one.
pub(crate) fn masked_entries(scheme: &Scheme) -> Vec<Warning> {
    let signalling = scheme.signalling();
    let Some(derived) = signalling.routes.as_ref().and_then(|_| scheme.derived_rows_within(MOST_MEETINGS).ok()) else {
        return Vec::new();
    };
    let short = compare(scheme, &derived).into_iter().filter(|it| it.kind.falls_short() && it.key.is_some());
    let warnings = short.map(|it| {
        let message =
            format!("in route {}, {}; the rest of the design masks that, so it does no harm", it.route, it.message);
        Warning::of_line(it.line, message).in_file(signalling.routes_file.clone())
    });
    first_few(warnings.collect())
}
