//! A fault in an engineer's words: what is wrong, where the file says so, and the cure.

use trackproof_exact::Rational;
use trackproof_layout::{DEFAULT_GUARD, Post};
use trackproof_model::{Flaw, GRAVITY, Scheme};
use trackproof_table::SectionNames;

use super::atlas::Atlas;
use super::blame::{Culprit, Fault};
use super::edit::words;
use super::fouling::intruders;
use crate::optimistic_assumptions;
use crate::remedy::in_every_step;
use crate::words::{about, metres};

pub(super) struct Charge {
    /// The condition that is false.
    pub condition: &'static str,
    /// What is at fault, as in `route S1-A`.
    pub subject: String,
    pub line: usize,
    /// The CSV file of that line.
    pub file: Option<String>,
    pub cause: String,
    pub cure: String,
}

fn charge(condition: &'static str, subject: String, line: usize, cause: String, cure: String) -> Charge {
    Charge { condition, subject, line, file: None, cause, cure }
}

/// To the centimetre, and enough.
fn further(distance: &Rational) -> String {
    metres(&distance.round_up(2))
}

/// A signal, an entry or a terminus, and its line.
fn of_post(scheme: &Scheme, post: Post) -> (String, usize) {
    match post {
        Post::Signal(signal) => {
            let signal = &scheme.signalling().signals[signal];
            (format!("signal {}", signal.id), signal.line)
        }
        Post::Segment(segment) => {
            (scheme.layout().segments()[segment].id.clone(), scheme.layout().segments()[segment].line)
        }
    }
}

pub(super) struct Clerk<'c, 'a> {
    pub atlas: &'c Atlas<'a>,
    pub names: &'c SectionNames,
}

impl Clerk<'_, '_> {
    fn edits(&self, fault: &Fault) -> String {
        words(self.atlas.scheme, self.names, &fault.edits)
    }

    /// The condition, the cause, and what to do where no edit of the table will.
    fn of_flaw(&self, flaw: &Flaw) -> (&'static str, String, String) {
        let (scheme, pieces) = (self.atlas.scheme, self.atlas.scheme.pieces());
        let (rows, id) = (scheme.rows(), |row: usize| &scheme.rows()[row].id);
        let ends = |row: usize| [rows[row].from, rows[row].to].map(|post| pieces.post_id(post));
        let by_detector = |[from, to]: [&str; 2]| format!("put a detector just beyond {from}, on the way to {to}");
        match *flaw {
            Flaw::Astray { row } => match rows[row].way(pieces).end {
                Some(end) if end == rows[row].to => {
                    let cure = "add detectors, so that it enters each section once".to_owned();
                    ("way", format!("{} comes to one section twice", id(row)), cure)
                }
                end => {
                    let (end, [from, to]) = (end.map_or("no signal", |end| pieces.post_id(end)), ends(row));
                    let cure = format!(
                        "correct `to` of {}, or its `points`: `trackproof routes` lists the ways from {from}",
                        id(row)
                    );
                    ("way", format!("the points of {} lead to {end}, and not to {to}", id(row)), cure)
                }
            },
            Flaw::NoSection { row } => {
                ("sections", format!("{} enters no section after that of its signal", id(row)), by_detector(ends(row)))
            }
            Flaw::Unlocked { row, segment } => {
                let junction = &scheme.layout().segments()[segment];
                let needed = self
                    .atlas
                    .track_of(&rows[row])
                    .into_iter()
                    .find(|&it| pieces[it].segment == segment && pieces[it].lie.is_some());
                let cause = match rows[row].lie_of(segment) {
                    None => format!("{} does not lock {}", id(row), junction.id),
                    Some(lie) if needed.is_some_and(|piece| pieces[piece].lie != Some(lie)) => {
                        format!(
                            "{} locks {} lying {}, which is against its train",
                            id(row),
                            junction.id,
                            lie.name(junction)
                        )
                    }
                    Some(_) => format!("{} can release {} before its train is there", id(row), junction.id),
                };
                ("points", cause, format!("lock {} in {} until its own section is vacated", junction.id, id(row)))
            }
            Flaw::Unbarred { holder, taker, tail_in, .. } => {
                let place = tail_in.map(|section| format!(" in {}", self.names.id(section))).unwrap_or_default();
                let claimant = match holder {
                    Some(holder) if holder == taker => format!("its last train{place}"),
                    Some(holder) if tail_in.is_some() => format!("a train of {}{place}", id(holder)),
                    Some(holder) => id(holder).clone(),
                    None => format!("a train that has reversed{place}"),
                };
                let cause = format!("{} can be set while {claimant} still claims track that it needs", id(taker));
                (
                    "conflict",
                    cause,
                    format!("add detectors, so that {} has sections of its own to prove clear", id(taker)),
                )
            }
            _ => Default::default(),
        }
    }

    fn of_row(&self, fault: &Fault, row: usize) -> Charge {
        let (scheme, (condition, cause, _)) = (self.atlas.scheme, self.of_flaw(fault.flaws[0]));
        let row = &scheme.rows()[row];
        let first = if row.line.is_some() { "" } else { "paste the table that `trackproof routes` prints, and " };
        let by_edits = (!fault.edits.is_empty()).then(|| format!("{first}{}", self.edits(fault)));
        let cure =
            Vec::from_iter(fault.stubborn.map(|flaw| self.of_flaw(flaw).2).into_iter().chain(by_edits)).join("; ");
        let line = row.line.unwrap_or(of_post(scheme, row.from).1);
        let file = row.line.and(scheme.signalling().routes_file.clone());
        Charge { file, ..charge(condition, format!("route {}", row.id), line, cause, cure) }
    }

    fn of_fouling(&self, fault: &Fault, junction: usize) -> Charge {
        let (found, junction) = (intruders(self.atlas, junction), &self.atlas.scheme.layout().segments()[junction]);
        let detectors = found.detectors.iter().map(|(it, short)| (format!("detector {}", it.id), it.line, short));
        let signals = found.signals.iter().map(|(it, short)| (format!("signal {}", it.id), it.line, short));
        let all: Vec<_> = detectors.chain(signals).collect();
        let (subject, line) = all.first().map_or((junction.id.clone(), junction.line), |it| (it.0.clone(), it.1));
        let cause = format!(
            "a train can be within the fouling distance of {}, {}, and outside its section",
            junction.id,
            metres(&junction.fouling)
        );
        let moves = Vec::from_iter(all.iter().map(|(name, _, short)| format!("{name} by {}", further(short))));
        let cure = match moves.is_empty() {
            true => format!("move the detectors around {} out to its fouling distance", junction.id),
            false => format!("move away from {}: {}", junction.id, moves.join(", ")),
        };
        let cure = if fault.edits.is_empty() { cure } else { format!("{cure}; or {}", self.edits(fault)) };
        charge("fouling", subject, line, cause, cure)
    }

    fn of_spacing(&self, fault: &Fault, post: Post) -> Option<Charge> {
        let (scheme, id) = (self.atlas.scheme, self.atlas.scheme.pieces().post_id(post));
        let figures = fault.flaws.iter().filter_map(|flaw| match flaw {
            Flaw::Spacing { row, has, needs } => Some((needs - has, has, needs, scheme.rows()[*row].from)),
            _ => None,
        });
        let ((short, has, needs, from), (subject, line)) = (figures.max()?, of_post(scheme, post));
        let (has, needs, short) = (metres(has), further(needs), further(&short));
        let (cause, how) = match from {
            Post::Segment(_) => {
                let entry = scheme.pieces().post_id(from);
                (
                    format!("trains come in at {entry}, only {has} before {id}"),
                    format!("move it on, or lower the speed of the entry {entry}"),
                )
            }
            Post::Signal(_) => {
                let how =
                    "move it on, lengthen the `sighting` of the first signal that shows it, or lower the speed there";
                (format!("trains may be warned only {has} before {id}"), how.to_owned())
            }
        };
        let cause = format!("{cause}, and need {needs} to stop");
        Some(charge("spacing", subject, line, cause, format!("{id} needs {short} more: {how}")))
    }

    fn of_control(&self, meaning: &str) -> Charge {
        let layout = self.atlas.scheme.layout();
        let own = layout.control().guard.line;
        let by_guard = own.map(|_| format!("make the guard ask for what the default does: {DEFAULT_GUARD}"));
        let assumed = Some(optimistic_assumptions(layout).join("; ")).filter(|cures| !cures.is_empty());
        let cure = Vec::from_iter(assumed.into_iter().chain(by_guard)).join("; or ");
        let cure = if cure.is_empty() { "raise --timeout".to_owned() } else { cure };
        let (subject, line) =
            own.map_or(("`control`", self.atlas.scheme.signalling().line), |line| ("the guard", line));
        let cause = format!("the on-board tests are not shown to ensure this: {}", meaning.trim_end_matches('.'));
        charge("on-board tests", subject.to_owned(), line, cause, cure)
    }

    pub(super) fn charge(&self, fault: &Fault) -> Option<Charge> {
        let (scheme, segments) = (self.atlas.scheme, self.atlas.scheme.layout().segments());
        let meaning = if let Flaw::Other { meaning, .. } = fault.flaws[0] { meaning } else { "" };
        let at = |condition, segment: usize, cause, cure| {
            charge(condition, segments[segment].id.clone(), segments[segment].line, cause, cure)
        };
        Some(match fault.culprit {
            Culprit::Row(row) => self.of_row(fault, row),
            Culprit::Fouling(junction) => self.of_fouling(fault, junction),
            Culprit::Spacing(post) => self.of_spacing(fault, post)?,
            Culprit::Control => self.of_control(meaning),
            Culprit::PointsAt(signal) => {
                let stray = fault.flaws.iter().find(|flaw| matches!(flaw, Flaw::PointsAtSignal { .. }))?;
                let &&Flaw::PointsAtSignal { segment, .. } = stray else { return None };
                let ((subject, line), points) = (of_post(scheme, Post::Signal(signal)), &segments[segment].id);
                let cause = format!("the points of {points} lie in the section of {subject}");
                let cure = format!("put a detector between {subject} and {points}");
                charge("points at a signal", subject, line, cause, cure)
            }
            Culprit::Slope(segment) => {
                let pull = segments[segment].gradient.abs() * &*GRAVITY;
                let weakest = scheme.layout().stock().iter().min_by_key(|stock| &stock.brake)?;
                let cause = format!("gravity pulls at {} m/s² on {}", about(&pull), segments[segment].id);
                let steepest = about(&(&weakest.brake / &*GRAVITY * 1000).round_down(1));
                let cure = format!(
                    "give {} a brake above {} m/s2{}, or keep the gradient below {steepest} permille",
                    weakest.id,
                    pull.round_up(4),
                    in_every_step(weakest)
                );
                at("brake_holds", segment, cause, cure)
            }
            Culprit::Arrival(segment) => {
                let cause = format!("{} is too near an entry for a train that arrives at speed", segments[segment].id);
                at(
                    "arrival",
                    segment,
                    cause,
                    "lower the speed of that entry, or lengthen the track after it".to_owned(),
                )
            }
            Culprit::Fact(ref fact, segment) => {
                let cause =
                    format!("the proof needs `{fact}`, and it is false here: {}", meaning.trim_end_matches('.'));
                let whole =
                    charge("fact", "`signalling`".to_owned(), scheme.signalling().line, cause.clone(), String::new());
                segment.map_or(whole, |segment| at("fact", segment, cause, String::new()))
            }
        })
    }
}
