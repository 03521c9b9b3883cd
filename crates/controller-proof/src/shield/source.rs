//! What types cannot rule out: hidden state, code that asks where or on what it is compiled, and another function
//! exported under the shield's name. This reads words, so it stops a slip but is no defence against malice.

use super::Shield;

/// The ways to a cell or an atomic, to a method that differs by type, and to a type's or a build's particulars.
const WAYS_OUT: [&str; 12] = [
    "core",
    "std",
    "alloc",
    "extern",
    "unsafe",
    "trait",
    "cfg",
    "cfg_attr",
    "size_of",
    "size_of_val",
    "align_of",
    "align_of_val",
];

/// With these lines in the crate's root, any other `shield` there is a clash of names.
const WIRING: [&str; 3] = ["mod decision;", "mod shield;", "pub use shield::shield;"];
const REWIRING: [&str; 7] = ["cfg", "cfg_attr", "path", "macro_use", "macro_rules", "fn", "extern"];

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn first_of<'a>(words: &[&str], text: &'a str) -> Option<&'a str> {
    text.split(|letter| !is_in_word(letter)).find(|word| words.contains(word))
}

pub(crate) fn way_out(text: &str) -> Option<&str> {
    let has_macro = text.match_indices('!').any(|(at, _)| text[..at].ends_with(is_in_word));
    first_of(&WAYS_OUT, text).or(text.contains("crate::").then_some("crate::")).or(has_macro.then_some("a macro"))
}

/// The error is the claim that fails.
pub(super) fn check(shield: &Shield) -> Result<(), String> {
    for (file, text) in [("shield.rs", shield.source), ("decision.rs", shield.decision_source)] {
        if let Some(word) = way_out(text) {
            return Err(format!("{file} depends on its arguments alone, as it has {word}"));
        }
    }
    let code: Vec<&str> = shield.root_source.lines().filter(|line| !line.starts_with("//")).collect();
    let is_rewired = |line: &&str| line.contains("/*") || first_of(&REWIRING, line).is_some();
    if code.iter().any(is_rewired) || !WIRING.iter().all(|line| code.contains(line)) {
        return Err("lib.rs exports the function of shield.rs as it is".to_owned());
    }
    Ok(())
}
