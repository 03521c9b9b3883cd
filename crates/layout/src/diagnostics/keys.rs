//! The wording for keys that are left over or missing.

use super::fault::Fault;
use super::quoting::{listed, quoted};
use super::spelling::{did_you_mean, nearest};

/// With the known key that was probably meant.
pub(crate) fn unknown_key<'a>(owner: &str, key: &str, has_value: bool, known: &[&'a str]) -> (Fault, Option<&'a str>) {
    let meant = key.split(':').next().and_then(|key| nearest(key, known.iter().copied()));
    let remedy = match has_value {
        false if key.contains(':') => "put a space after the colon".into(),
        false if meant.is_none() => "inside `{ }` a comma ends a value; put text that holds one in quotes".into(),
        _ => format!("its keys are {}", listed(known.iter().copied())),
    };
    (Fault::new(format!("{owner} takes no key {}{}", quoted(key), did_you_mean(meant)), remedy), meant)
}

pub(crate) fn missing_keys(owner: &str, keys: &[&str]) -> Fault {
    let remedy = if keys.len() == 1 { "add it; it has no default" } else { "add them; they have no defaults" };
    Fault::new(format!("{owner} needs {}", listed(keys.iter().copied())), remedy)
}
