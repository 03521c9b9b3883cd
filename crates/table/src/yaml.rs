//! A table as the YAML that goes under `signalling`.

use trackproof_exact::Rational;

use crate::sections::SectionName;
use crate::table::{Entry, Table};

/// Other programs read these as something other than text.
const NOT_TEXT: [&str; 9] = ["true", "false", "yes", "no", "on", "off", "y", "n", "null"];
/// The largest exponent that the reader takes.
const MAX_EXPONENT: usize = 30;

fn spelt(id: &str) -> String {
    let is_word =
        id.starts_with(char::is_alphabetic) && id.chars().all(|it| it.is_alphanumeric() || "_-.".contains(it));
    if is_word && !NOT_TEXT.iter().any(|word| id.eq_ignore_ascii_case(word)) {
        return id.to_owned();
    }
    format!("\"{}\"", id.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A rational with many places prints as a fraction, which the reader does not take.
fn decimal(value: &Rational) -> String {
    let scaled = std::iter::successors(Some(value.clone()), |value| Some(value * 10)).map(|value| value.to_string());
    match scaled.take(MAX_EXPONENT + 1).enumerate().find(|(_, digits)| !digits.contains('/')) {
        Some((0, digits)) => digits,
        Some((exponent, digits)) => format!("{digits}e-{exponent}"),
        None => value.to_f64().to_string(),
    }
}

fn section(name: &SectionName) -> String {
    let at = name.at.as_ref().map(|at| format!(", at: {} m", decimal(at))).unwrap_or_default();
    format!("id: {}, track: {}{at}", spelt(&name.id), spelt(&name.track))
}

fn route(route: &Entry) -> String {
    let entries = Entry::KEYS.into_iter().zip(route.cells(spelt)).filter(|(_, value)| !value.is_empty());
    let entries = entries.map(|(key, value)| match key {
        "points" | "points_release" => format!("{key}: {{{value}}}"),
        "clear" | "conflicts" => format!("{key}: [{value}]"),
        _ => format!("{key}: {value}"),
    });
    Vec::from_iter(entries).join(", ")
}

fn list<T>(key: &str, items: &[T], entries: fn(&T) -> String) -> String {
    let lines: String = items.iter().map(|item| format!("\n    - {{{}}}", entries(item))).collect();
    format!("  {key}:{}\n", if items.is_empty() { " []" } else { &lines })
}

impl Table {
    /// `sections`, indented to stand under `signalling` in place of the file's own.
    pub fn sections_yaml(&self) -> String {
        list("sections", &self.sections, section)
    }

    /// `sections` and `routes`, likewise.
    pub fn yaml(&self) -> String {
        self.sections_yaml() + &list("routes", &self.routes, route)
    }
}
