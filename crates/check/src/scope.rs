//! What a verdict is about: the control, the guesses, and what the layout lacks. No proof rests on this.

use std::fmt;

use serde::Serialize;
use trackproof_layout::{Derivation, Imported, Layout, Protection, Signalling, Supervision};

const UNLOCKED_NAMED: usize = 3;
const LEFT_OUT_NAMED: usize = 10;
/// In characters, of a name or an item in the words.
const LONGEST_ITEM: usize = 120;

/// The control under which a layout is judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ControlKind {
    /// Each train keeps clear of the tail ahead, and locks keep conflicting movements apart.
    MovingBlock,
    /// The layout's own signals, train detection and control table.
    Signalled,
}

/// What a verdict on a layout is about. It serialises as the `scope` of a report, and displays as sentences.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Scope {
    /// The control that is judged.
    pub control: ControlKind,
    /// How many values of the trains, the control, the segments and the signalling are marked as assumed.
    pub assumed_values: usize,
    /// What the layout's source has and the verdict does not cover, the weightiest first.
    pub left_out: Vec<String>,
    /// The ids of the segments with `protection: none`.
    #[serde(skip)]
    unlocked: Vec<String>,
    #[serde(skip)]
    has_own_guard: bool,
    #[serde(skip)]
    has_fouling_track: bool,
    /// In words.
    #[serde(skip)]
    signalling: Option<String>,
    #[serde(skip)]
    derivation: Derivation,
}

impl Scope {
    /// The scope of any verdict on this layout.
    pub fn of(layout: &Layout) -> Self {
        let (control, segments) = (layout.control(), layout.segments());
        let of_trains = layout.stock().iter().map(|stock| &stock.assumed);
        let of_segments = segments.iter().filter_map(|segment| Some(&segment.provenance.as_ref()?.assumed));
        let of_signalling = layout.signalling().into_iter().flat_map(|it| {
            let (signals, routes) = (it.signals.iter(), it.routes.iter().flatten());
            signals.map(|it| &it.assumed).chain(routes.map(|it| &it.assumed)).chain([&it.assumed])
        });
        let unlocked = segments.iter().filter(|segment| segment.protection == Protection::None);
        Self {
            control: if layout.signalling().is_some() { ControlKind::Signalled } else { ControlKind::MovingBlock },
            assumed_values: of_trains
                .chain([&control.assumed])
                .chain(of_segments)
                .chain(of_signalling)
                .map(Vec::len)
                .sum(),
            left_out: layout.imported().map(left_out).unwrap_or_default(),
            unlocked: unlocked.map(|segment| segment.id.clone()).collect(),
            has_own_guard: control.guard.line.is_some(),
            has_fouling_track: layout.has_fouling_track(),
            signalling: layout.signalling().map(signalling_in_words),
            derivation: layout.signalling().map_or(Derivation::None, Signalling::derivation),
        }
    }

    /// The end of a verdict's first line, as in `under moving block, with 85 values assumed and parts left out`.
    pub fn proviso(&self) -> String {
        let assumed = (self.assumed_values > 0).then(|| format!("{} assumed", counted(self.assumed_values, "value")));
        let left_out = (!self.left_out.is_empty()).then(|| "parts left out".to_owned());
        let gaps: Vec<String> = assumed.into_iter().chain(left_out).collect();
        let control = match (self.control, self.derivation) {
            (ControlKind::MovingBlock, _) => "moving block",
            (_, Derivation::Whole) => "its signals and a derived control table",
            (_, Derivation::Part(_)) => "its signals and a partly derived control table",
            (_, Derivation::None) => "its signals and control table",
        };
        format!("under {control}{}{}", if gaps.is_empty() { "" } else { ", with " }, gaps.join(" and "))
    }

    /// The whole scope as plain text, each part with its label. `left out` comes only if anything is.
    pub fn rows(&self) -> Vec<(&'static str, String)> {
        let assumed = match self.assumed_values {
            0 => "no value is marked as assumed".to_owned(),
            count => format!("{} that the layout marks as not known", counted(count, "value")),
        };
        let left_out = (!self.left_out.is_empty()).then(|| ("left out", first_few(&self.left_out, LEFT_OUT_NAMED)));
        [("control", self.control_in_words()), ("assumed", assumed)].into_iter().chain(left_out).collect()
    }

    fn control_in_words(&self) -> String {
        if let Some(words) = &self.signalling {
            return format!("{words}{}", if self.has_own_guard { "; trains keep the layout's own guard" } else { "" });
        }
        let guard = if self.has_own_guard { " by the layout's own guard" } else { "" };
        let mut words =
            format!("moving block{guard}, with a lock that trackproof supplies at each junction and single line");
        if self.has_fouling_track {
            words += " and wherever tracks foul each other";
        }
        if !self.unlocked.is_empty() {
            words += &format!(", except where `protection` is `none`: {}", first_few(&self.unlocked, UNLOCKED_NAMED));
        }
        words
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let sentence = |(label, text): (&str, String)| format!("{}{}: {text}.", label[..1].to_uppercase(), &label[1..]);
        out.write_str(&self.rows().into_iter().map(sentence).collect::<Vec<_>>().join(" "))
    }
}

fn signalling_in_words(signalling: &Signalling) -> String {
    let (signals, detectors) =
        (counted(signalling.signals.len(), "signal"), counted(signalling.detectors.len(), "detector"));
    let table = match (signalling.routes.as_ref().map(|routes| counted(routes.len(), "route")), signalling.derivation())
    {
        (None, _) => "a control table that trackproof derives".to_owned(),
        (Some(routes), Derivation::None) => format!("its control table of {routes}"),
        (Some(routes), Derivation::Part(rows)) => {
            format!("a control table of {routes}, {rows} of them wholly or partly derived")
        }
        (Some(routes), Derivation::Whole) => format!("a derived control table of {routes}"),
    };
    let supervision = match signalling.supervision {
        Supervision::Aspects(aspects) => format!("lineside signals of {aspects} aspects"),
        _ => "continuous supervision".to_owned(),
    };
    let speed = ((&signalling.release_speed * 18 / 5).to_f64() * 100.0).round() / 100.0;
    let overrun = match signalling.signals_with_overrun().count() {
        0 => "no train passes a signal at danger".to_owned(),
        count if count == signalling.signals.len() => format!("a release speed of {speed} km/h"),
        count => format!(
            "a release speed of {speed} km/h at {}, and no train passes another at danger",
            counted(count, "signal")
        ),
    };
    let [supervised, released] =
        ["supervision", "release_speed"].map(|key| if signalling.assumed.contains(&key) { " (assumed)" } else { "" });
    format!("the layout's {signals} and {detectors}, with {table}; {supervision}{supervised}; {overrun}{released}")
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn first_few(items: &[String], most: usize) -> String {
    let short = |item: &String| match item.char_indices().nth(LONGEST_ITEM) {
        Some((end, _)) => format!("{}...", &item[..end]),
        None => item.clone(),
    };
    let rest = (items.len() > most).then(|| format!("and {} more", items.len() - most));
    items.iter().take(most).map(short).chain(rest).collect::<Vec<_>>().join(", ")
}

/// A layout with no list of its own, such as one that release 0.1 imported, tells its losses only in its notes.
fn left_out(imported: &Imported) -> Vec<String> {
    if !imported.left_out.is_empty() {
        return imported.left_out.clone();
    }
    let mut losses: Vec<String> = imported.notes.iter().flat_map(|note| losses_in(note)).collect();
    losses.sort_by_cached_key(|loss| {
        let (loss, weighty) = (loss.to_lowercase(), ["signal", "route", "detect", "circuit", "no proof"]);
        weighty.iter().position(|word| loss.contains(word)).unwrap_or(weighty.len())
    });
    losses
}

/// A note is a message, and perhaps a colon and its first places, as in `a (line 3), b (line 4), and 12 more`.
fn losses_in(note: &str) -> Vec<String> {
    let has_loss = |text: &str| {
        let marks = ["left out", "not imported", "not read", "not used", "no proof", "`tracks` counts more"];
        marks.iter().any(|mark| text.to_lowercase().contains(mark))
    };
    let (message, places) = note.split_once(": ").unwrap_or((note, ""));
    let has_lines = places.contains(" (line ");
    if let Some(element) = message.strip_prefix('`').and_then(|rest| rest.strip_suffix("` is not imported")) {
        let more = places.strip_suffix(" more").and_then(|rest| rest.rsplit(' ').next()?.parse::<u32>().ok());
        let count = places.matches(" (line ").count() + more.unwrap_or(0) as usize;
        return vec![if count == 0 { format!("{element}s") } else { counted(count, element) }];
    }
    if message.starts_with("the signalling is left out") && has_lines {
        return places.split(", ").filter_map(|place| place.split(" (line ").next()).map(str::to_owned).collect();
    }
    let endings = [" is left out", " are left out", " is not imported", " are not imported"];
    match endings.iter().find_map(|ending| message.strip_suffix(ending)) {
        Some(subject) if !subject.contains(',') => vec![subject.to_owned()],
        // Only an importer's places are dropped: after a user's colon may stand the loss itself.
        _ if has_loss(message) && has_lines => vec![message.to_owned()],
        _ if has_loss(message) || (has_loss(places) && !has_lines) => vec![note.to_owned()],
        _ => Vec::new(),
    }
}
