//! The layout's text, with a count of every value in it that is assumed.

mod signalling;

use indexmap::IndexMap;

use super::draft::{Draft, Form, Segment, Stretch};
use super::profile::{Conditions, limit};
use crate::{Assumed, Settings, Summary, Train};

const PLACES_IN_A_NOTE: usize = 10;
const LONGEST_TEXT: usize = 2_000;

pub(super) struct Writer<'a> {
    settings: &'a Settings,
    is_geographic: bool,
    text: String,
    assumed: IndexMap<(&'static str, &'static str), Assumed>,
}

/// The keys of one mapping, and which of them are assumed.
#[derive(Default)]
struct Keys {
    given: Vec<String>,
    assumed: Vec<&'static str>,
}

/// In quotes unless it is plainly a word or two, and with nothing that a layout refuses.
pub(super) fn text(text: &str) -> String {
    let is_unfit = |letter: char| {
        letter.is_control()
            || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let text: String =
        text.trim().chars().take(LONGEST_TEXT).map(|letter| if is_unfit(letter) { ' ' } else { letter }).collect();
    let is_plain = text.chars().all(|letter| letter.is_ascii_alphanumeric() || " _".contains(letter))
        && text.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && !text.eq_ignore_ascii_case("null");
    if is_plain { text } else { serde_json::Value::from(text).to_string() }
}

fn hundredths(value: i64, unit: &str) -> String {
    format!("{} {unit}", value as f64 / 100.0)
}

fn quantity(value: f64, unit: &str) -> String {
    format!("{} {unit}", (value * 1e6).round() / 1e6)
}

fn speed(value: f64) -> String {
    quantity(value * 3.6, "km/h")
}

fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.as_ref().to_owned()).collect::<Vec<_>>().join(", "))
}

fn stretch(Stretch { track, span }: &Stretch) -> String {
    let ends = span.map(|[from, to]| format!(", from: {}, to: {}", hundredths(from, "m"), hundredths(to, "m")));
    format!("{{track: {track}{}}}", ends.unwrap_or_default())
}

impl Keys {
    fn add(&mut self, key: &str, value: impl AsRef<str>) {
        self.given.push(format!("{key}: {}", value.as_ref()));
    }

    fn close_assumed(&mut self) {
        if !self.assumed.is_empty() {
            self.add("assumed", list(&self.assumed));
        }
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(settings: &'a Settings, is_geographic: bool) -> Self {
        Self { settings, is_geographic, text: String::new(), assumed: IndexMap::new() }
    }

    fn mark(&mut self, keys: &mut Keys, key: &'static str, flag: &'static str, value: String) {
        self.assumed.entry((key, flag)).or_insert(Assumed { key, value, count: 0, flag }).count += 1;
        keys.assumed.push(key);
    }

    fn assume(&mut self, keys: &mut Keys, key: &'static str, flag: &'static str, value: String) {
        keys.add(key, &value);
        self.mark(keys, key, flag, value);
    }

    pub(super) fn heading(&mut self, file: &str, Summary { name, format, left_out, notes, .. }: &Summary) {
        let coordinates = if self.is_geographic { "degrees" } else { "plane" };
        self.text += &format!(
            "# Imported by trackproof. The keys under `assumed` were not in the source: check each, and take it off the list.\n\
             trackproof: 1\nname: {}\nimported:\n  file: {}\n  format: {format}\n  coordinates: {coordinates}\n  \
             least_gradients: true\n",
            text(name),
            text(file)
        );
        self.text += if left_out.is_empty() { "" } else { "  left_out:\n" };
        left_out.iter().for_each(|item| self.text += &format!("    - {}\n", text(item)));
        self.text += if notes.is_empty() { "" } else { "  notes:\n" };
        notes.iter().for_each(|note| self.text += &format!("    - {}\n", text(&note.told(PLACES_IN_A_NOTE))));
    }

    pub(super) fn train(&mut self, id: &str, train: &Train, top_speed: f64) {
        let (settings, mut keys) = (self.settings, Keys::default());
        let [metres, seconds, rate]: [fn(f64) -> String; 3] =
            [|x| quantity(x, "m"), |x| quantity(x, "s"), |x| quantity(x, "m/s2")];
        let values = [
            ("length", "--train-length", train.length, settings.train_length, metres),
            ("max_speed", "--max-speed", train.max_speed, settings.max_speed.unwrap_or(top_speed), speed),
            ("accel", "--accel", train.accel, settings.accel, rate),
            ("brake", "--brake", train.brake, settings.brake, rate),
            ("brake_delay", "--brake-delay", train.brake_delay, settings.brake_delay, seconds),
        ];
        let of_etcs = train.etcs.as_ref().filter(|etcs| etcs.stands_for == Some([train.brake, train.brake_delay]));
        for (key, flag, known, otherwise, show) in values {
            match known {
                Some(_) if of_etcs.is_some() && key.starts_with("brake") => {}
                Some(value) => keys.add(key, show(value)),
                None => self.assume(&mut keys, key, flag, show(otherwise)),
            }
        }
        train.rotating_mass.iter().for_each(|share| keys.add("rotating_mass", quantity(share * 100.0, "%")));
        if let Some(etcs) = &train.etcs {
            let cutoff = etcs.cutoff.min(train.brake_delay.unwrap_or(settings.brake_delay));
            keys.add("traction_cutoff", seconds(cutoff));
            keys.given.push(format!("etcs:\n      {}", etcs.keys.join("\n      ")));
        }
        keys.close_assumed();
        self.text += &format!("  - id: {id}\n    {}\n", keys.given.join("\n    "));
    }

    pub(super) fn section(&mut self, name: &str) {
        self.text += &format!("{name}:\n");
    }

    pub(super) fn control(&mut self, has_buffer: bool) {
        let (settings, mut keys) = (self.settings, Keys::default());
        self.assume(&mut keys, "cycle", "--cycle", quantity(settings.cycle, "s"));
        if has_buffer {
            self.assume(&mut keys, "buffer", "--buffer", quantity(settings.buffer, "m"));
        }
        self.assume(&mut keys, "position_error", "--position-error", quantity(settings.position_error, "m"));
        self.assume(&mut keys, "speed_error", "--speed-error", quantity(settings.speed_error, "m/s"));
        keys.close_assumed();
        self.text += &format!("control:\n  {}\n", keys.given.join("\n  "));
    }

    fn track(&mut self, keys: &mut Keys, segment: &Segment) {
        let Segment { length, conditions, fouling, legs, .. } = segment;
        let fallback = self.settings.speed_limit.map(limit);
        let least = |it: &Conditions| it.limit.into_iter().chain(fallback.filter(|_| it.lacks_limit)).min();
        keys.add("length", hundredths(*length, "m"));
        fouling.iter().for_each(|fouling| keys.add("fouling", hundredths(*fouling, "m")));
        if legs.iter().all(|(_, leg)| least(leg) == least(conditions)) {
            least(conditions).into_iter().for_each(|least| keys.add("speed_limit", hundredths(least, "km/h")));
        } else {
            let limits =
                legs.iter().filter_map(|(name, leg)| Some(format!("{name}: {}", hundredths(least(leg)?, "km/h"))));
            keys.add("speed_limit", format!("{{{}}}", Vec::from_iter(limits).join(", ")));
        }
        if conditions.lacks_limit {
            let value = fallback
                .map_or("unknown: up to the train's greatest speed".to_owned(), |limit| hundredths(limit, "km/h"));
            self.mark(keys, "speed_limit", "--speed-limit", value);
        }
        let (gradient, gentlest) = (conditions.rise - conditions.fall, conditions.gentlest.unwrap_or(0));
        if gradient != 0 {
            keys.add("gradient", hundredths(gradient, "permille"));
        }
        let is_climbed = !matches!(segment.form, Form::Junction(_)) && (segment.is_two_way || gradient > 0);
        if is_climbed && gentlest < gradient.abs() {
            keys.add("least_gradient", hundredths(gentlest * gradient.signum(), "permille"));
        }
        if conditions.lacks_slope {
            self.mark(keys, "gradient", "--gradient", quantity(self.settings.gradient * 1e3, "permille"));
        }
    }

    fn segment(&mut self, segment: &Segment) {
        let (settings, mut keys) = (self.settings, Keys::default());
        let kind = match (&segment.form, segment.is_two_way) {
            (Form::Plain, false) => "one_way",
            (Form::Plain, true) => "two_way",
            (Form::Station, false) => "station",
            (Form::Station, true) => "station, two_way: true",
            (Form::Terminus, _) if !segment.has_platform => "terminus, siding: true",
            (Form::Terminus, _) => "terminus",
            (Form::Points, _) => "points",
            (Form::Crossing, _) => "crossing",
            (Form::Junction(_), _) => "junction",
            (Form::Entry, _) => "entry",
            (Form::Exit, _) => "exit",
        };
        if !matches!(segment.form, Form::Entry | Form::Exit) {
            self.track(&mut keys, segment);
        }
        match &segment.form {
            Form::Entry => self.assume(&mut keys, "speed", "--entry-speed", speed(settings.entry_speed)),
            Form::Terminus if !segment.has_platform => {}
            Form::Station | Form::Terminus => self.assume(&mut keys, "dwell", "--dwell", quantity(settings.dwell, "s")),
            Form::Junction(ways) => keys.add("ways", list(ways.iter().map(|[a, b]| format!("{}-{}", a + 1, b + 1)))),
            _ => {}
        }
        for &key in &segment.assumed {
            let (flag, value) = match (key, &segment.form) {
                ("type", _) => (
                    "--loose-ends",
                    if settings.loose_ends_are_closed { "a buffer stop" } else { "an open end" }.to_owned(),
                ),
                (_, Form::Station | Form::Terminus) => {
                    ("--platform-length", format!("up to {}", quantity(settings.platform_length, "m")))
                }
                _ => ("--fouling", format!("a fouling distance of {}", quantity(settings.fouling, "m"))),
            };
            self.mark(&mut keys, key, flag, value);
        }
        keys.close_assumed();
        keys.add("source", list(segment.sources.iter().map(|source| text(source))));
        let scale = if self.is_geographic { 1e6 } else { 1e2 };
        let point = |point: &[f64; 2]| point.map(|value| ((value * scale).round() / scale + 0.0).to_string()).join(" ");
        if !segment.points.is_empty() && segment.points.iter().flatten().all(|value| value.abs() < 1e12) {
            keys.add("coordinates", list(segment.points.iter().map(point)));
        }
        self.text += &format!("  - {{id: {}, type: {kind}, {}}}\n", segment.id, keys.given.join(", "));
    }

    pub(super) fn track_and_joins(&mut self, draft: &Draft) {
        self.section("segments");
        draft.segments.iter().for_each(|segment| self.segment(segment));
        self.section("connect");
        draft.chains.iter().for_each(|chain| self.text += &format!("  - {}\n", list(chain)));
        if !draft.fouls.is_empty() {
            self.section("fouls");
        }
        draft.fouls.iter().for_each(|pair| self.text += &format!("  - {}\n", list(pair.iter().map(stretch))));
    }

    /// The text, with what it assumes.
    pub(super) fn finish(self) -> (String, Vec<Assumed>) {
        (self.text, self.assumed.into_values().collect())
    }
}
