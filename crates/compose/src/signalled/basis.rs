//! For each kind of fault, the source's things that it is about and the assumed values that it rests on.

use std::collections::BTreeSet;

use trackproof_layout::{Kind, Post, Segment};
use trackproof_model::{Flaw, Scheme};

use super::atlas::Atlas;
use super::blame::{Culprit, Fault};
use super::edit::Change;
use super::fouling::intruders;
use super::trial::rows_of;
use crate::grounds::Grounds;
use crate::words::{listed, metres, speed};

/// Of the routes of the source that share one row.
const MOST_ROUTES: usize = 3;

/// The keys of a row that decide a flaw.
fn keys_behind(flaw: &Flaw) -> &'static [&'static str] {
    match flaw {
        Flaw::Astray { .. } => &["points"],
        Flaw::Unlocked { .. } => &["points", "points_release"],
        Flaw::Unbarred { .. } => &["clear", "conflicts", "release"],
        _ => &[],
    }
}

fn key_of(change: &Change) -> &'static str {
    match change {
        Change::Exit(_) => "to",
        Change::Points(_) => "points",
        Change::Clear(_) => "clear",
        Change::Conflict(_) => "conflicts",
        Change::Release(_) => "release",
        Change::PointsRelease(..) => "points_release",
    }
}

impl Grounds {
    /// `keys` are those of a signal, or of an entry or a terminus.
    fn post(&mut self, scheme: &Scheme, post: Post, keys: &[&str]) {
        let signal = match post {
            Post::Signal(signal) => &scheme.signalling().signals[signal],
            Post::Segment(segment) => return self.segment(&scheme.layout().segments()[segment], keys),
        };
        self.cite(&signal.source);
        for &key in signal.assumed.iter().filter(|key| keys.contains(key)) {
            let value = if key == "sighting" { format!(" ({})", metres(&signal.sighting)) } else { String::new() };
            self.assume(format!("the {key} of signal {}{value}", signal.id));
        }
    }

    fn row(&mut self, scheme: &Scheme, index: usize, keys: &[&str]) {
        let (signalling, row) = (scheme.signalling(), &scheme.rows()[index]);
        let route = signalling.routes.as_ref().map(|routes| &routes[index]);
        match route.filter(|route| !route.source.is_empty()) {
            Some(route) => self.cite(&route.source[..route.source.len().min(MOST_ROUTES)]),
            None => [row.from, row.to].into_iter().for_each(|post| self.post(scheme, post, &[])),
        }
        let derived = route.iter().flat_map(|route| &route.assumed).filter(|key| keys.contains(key));
        let derived = Vec::from_iter(derived.map(|key| format!("`{key}`")));
        if signalling.assumed.contains(&"routes") || (route.is_none() && scheme.layout().imported().is_some()) {
            self.assume("the control table, which is derived".to_owned());
        } else if route.is_some_and(|route| route.is_derived()) {
            self.assume(format!("route {}, which is derived", row.id));
        } else if !derived.is_empty() {
            self.assume(format!("the derived {} of route {}", listed(&derived), row.id));
        }
    }

    /// What decides whether, and how far, a train gets past a signal at danger.
    pub(super) fn overrun(&mut self, scheme: &Scheme, signal: usize) {
        let (layout, release) = (scheme.layout(), scheme.pieces().release_speed(signal));
        if release.is_zero() {
            return;
        }
        self.post(scheme, Post::Signal(signal), &["overrun"]);
        if scheme.signalling().assumed.contains(&"release_speed") {
            self.assume(format!("the release speed of {}", speed(release)));
        }
        self.braking(layout.stock(), layout.control());
    }

    fn spacing(&mut self, scheme: &Scheme, row: usize) {
        let (layout, pieces, row) = (scheme.layout(), scheme.pieces(), &scheme.rows()[row]);
        let mut way = row.way(pieces).pieces;
        if let Post::Signal(signal) = row.from {
            [row.to, row.from].into_iter().for_each(|it| self.post(scheme, it, &["sighting", "aspects", "type"]));
            if scheme.signalling().assumed.contains(&"supervision") {
                self.assume("the supervision".to_owned());
            }
            way.push(pieces.of_signal(signal));
        } else {
            [row.to, row.from].into_iter().for_each(|it| self.post(scheme, it, &["speed", "type"]));
        }
        let segments = BTreeSet::from_iter(way.into_iter().map(|piece| pieces[piece].segment));
        self.along(
            &Vec::from_iter(segments.into_iter().map(|it| &layout.segments()[it])),
            &["speed_limit", "gradient"],
        );
        self.braking(layout.stock(), layout.control());
    }
}

/// The signals at which the trains of a row's fault might overrun.
pub(super) fn exits(scheme: &Scheme, fault: &Fault) -> Vec<usize> {
    let rows = rows_of(fault.flaws[0]).into_iter().filter(|_| !keys_behind(fault.flaws[0]).is_empty());
    rows.filter_map(|row| if let Post::Signal(signal) = scheme.rows()[row].to { Some(signal) } else { None }).collect()
}

pub(super) fn grounds(atlas: &Atlas, fault: &Fault) -> Grounds {
    let (scheme, layout, mut grounds) = (atlas.scheme, atlas.scheme.layout(), Grounds::default());
    let segments = layout.segments();
    match fault.culprit {
        Culprit::Row(row) => {
            // A cure tells best which entries are at fault.
            let edited = Vec::from_iter(fault.edits.iter().map(|edit| key_of(&edit.change)));
            let keys = if edited.is_empty() { keys_behind(fault.flaws[0]) } else { &edited };
            grounds.row(scheme, row, keys);
            let others = rows_of(fault.flaws[0]).into_iter().filter(|&other| other != row);
            others.for_each(|other| grounds.row(scheme, other, if edited.is_empty() { keys } else { &[] }));
        }
        Culprit::Fouling(junction) => {
            let found = intruders(atlas, junction);
            found.detectors.iter().for_each(|(detector, _)| grounds.cite(&detector.source));
            found.signals.iter().for_each(|(signal, _)| grounds.cite(&signal.source));
            grounds.segment(&segments[junction], &["fouling"]);
            // The real table may make up for the fouling.
            rows_of(fault.flaws[0]).into_iter().for_each(|row| grounds.row(scheme, row, &["clear", "conflicts"]));
        }
        Culprit::PointsAt(signal) => {
            grounds.post(scheme, Post::Signal(signal), &[]);
            for flaw in &fault.flaws {
                if let Flaw::PointsAtSignal { segment, .. } = flaw {
                    grounds.segment(&segments[*segment], &[]);
                }
            }
        }
        Culprit::Spacing(_) => {
            let shortfalls = fault.flaws.iter().filter_map(|flaw| match flaw {
                Flaw::Spacing { row, has, needs } => Some((needs - has, *row)),
                _ => None,
            });
            shortfalls.max().into_iter().for_each(|(_, row)| grounds.spacing(scheme, row));
        }
        Culprit::Slope(segment) => {
            grounds.segment(&segments[segment], &["gradient"]);
            layout.stock().iter().for_each(|stock| grounds.train(stock, &["brake"]));
        }
        Culprit::Arrival(segment) => {
            let is_entered_at_speed = |it: &&Segment| it.kind == Kind::Entry && it.entry_speed.is_positive();
            grounds.segment(&segments[segment], &["speed_limit", "gradient", "length", "type"]);
            grounds.along(&Vec::from_iter(segments.iter().filter(is_entered_at_speed)), &["speed"]);
            grounds.braking(layout.stock(), layout.control());
        }
        Culprit::Control => grounds.braking(layout.stock(), layout.control()),
        Culprit::Fact(_, segment) => segment.into_iter().for_each(|it| grounds.segment(&segments[it], &[])),
    }
    grounds
}
