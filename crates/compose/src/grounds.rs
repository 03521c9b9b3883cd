//! What a fault rests on: things of the layout's source, and values that the layout only assumes.

use trackproof_layout::{Control, Kind, Segment, Stock};

use crate::words::{about, listed, metres, speed};

/// The keys of a train that say how far it takes to stop.
const OF_MOTION: [&str; 7] = ["max_speed", "accel", "brake", "brake_delay", "traction_cutoff", "rotating_mass", "etcs"];
/// Of the segments that share an assumed key.
const MOST_NAMED: usize = 3;

/// The value of a key that a segment may mark as assumed.
pub(crate) fn value(segment: &Segment, key: &str) -> String {
    match key {
        "speed_limit" => segment.speed_limit.as_ref().map_or("no limit".to_owned(), speed),
        "gradient" => format!("{} permille", about(&(&segment.gradient * 1000))),
        "length" if segment.kind == Kind::Junction => format!("legs of {}", metres(&segment.length)),
        "length" => metres(&segment.length),
        "fouling" => metres(&segment.fouling),
        "signal" => metres(&segment.signal),
        "dwell" => format!("{} s", about(&segment.dwell)),
        "speed" => speed(&segment.entry_speed),
        "type" => segment.kind.name().to_owned(),
        _ => "as written".to_owned(),
    }
}

/// Neither list repeats itself, and the nearest to the fault comes first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grounds {
    pub source: Vec<String>,
    /// Each as in `the fouling distance of w1 (40 m)`.
    pub assumed: Vec<String>,
}

fn add(list: &mut Vec<String>, item: String) {
    if !list.contains(&item) {
        list.push(item);
    }
}

impl Grounds {
    pub(crate) fn cite(&mut self, ids: &[String]) {
        ids.iter().for_each(|id| add(&mut self.source, id.clone()));
    }

    pub(crate) fn assume(&mut self, what: String) {
        add(&mut self.assumed, what);
    }

    /// Those of `keys` that any of the segments marks as assumed.
    pub(crate) fn along(&mut self, segments: &[&Segment], keys: &[&str]) {
        for key in keys {
            let marks = |segment: &&&Segment| segment.provenance.as_ref().is_some_and(|it| it.assumed.contains(key));
            let marking = Vec::from_iter(segments.iter().filter(marks));
            let named = marking.iter().take(MOST_NAMED).map(|it| format!("{} ({})", it.id, value(it, key)));
            let more = (marking.len() > MOST_NAMED).then(|| format!("{} more", marking.len() - MOST_NAMED));
            let noun = if *key == "fouling" { "fouling distance".to_owned() } else { key.replace('_', " ") };
            if !marking.is_empty() {
                self.assume(format!("the {noun} of {}", listed(&Vec::from_iter(named.chain(more)))));
            }
        }
    }

    /// Its source, and those of `keys` that it marks as assumed.
    pub(crate) fn segment(&mut self, segment: &Segment, keys: &[&str]) {
        segment.provenance.iter().for_each(|provenance| self.cite(&provenance.source));
        self.along(&[segment], keys);
    }

    pub(crate) fn train(&mut self, stock: &Stock, keys: &[&str]) {
        let assumed =
            Vec::from_iter(keys.iter().filter(|key| stock.assumed.contains(key)).map(|key| format!("`{key}`")));
        if !assumed.is_empty() {
            self.assume(format!("the {} of the train `{}`", listed(&assumed), stock.id));
        }
    }

    /// All that decides how far one of these trains takes to stop.
    pub(crate) fn braking<'a>(&mut self, stock: impl IntoIterator<Item = &'a Stock>, control: &Control) {
        stock.into_iter().for_each(|stock| self.train(stock, &OF_MOTION));
        let assumed =
            Vec::from_iter(control.assumed.iter().filter(|key| **key != "buffer").map(|key| format!("`{key}`")));
        if !assumed.is_empty() {
            self.assume(format!("the {} of `control`", listed(&assumed)));
        }
    }

    /// Some words, with a sentence on what is assumed if anything is.
    pub(crate) fn qualify(&self, words: String) -> String {
        if self.assumed.is_empty() {
            return words;
        }
        format!(
            "{}. This rests on what is assumed and not known: {}",
            words.trim_end_matches('.'),
            self.assumed.join("; ")
        )
    }
}
