//! Files that are saved oddly, are wrong or are hostile.

use super::*;

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let error = attempt(text).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn marks_spaces_namespaces_and_roots_change_nothing() {
    let plain = file(&line(""), "");
    for text in [
        format!("\u{feff}  \n<?xml version='1.0'?>{plain}"),
        plain.replace("http://www.railml.org/schemas/2013", "https://www.railml.org/schemas/2018"),
        plain.replace('<', "<r:").replace("<r:/", "</r:").replace("xmlns", "xmlns:r"),
        format!("<infrastructure><tracks>{}</tracks></infrastructure>", line("")),
    ] {
        assert_eq!(attempt(&text).unwrap().layout, attempt(&plain).unwrap().layout);
    }
}

#[test]
fn other_railml_is_refused_by_name() {
    assert_refused("<railml><timetable/></railml>", "no `infrastructure`");
    assert_refused(&file("", ""), "no track");
}

#[test]
fn bad_numbers_are_refused_with_their_line() {
    for number in ["NaN", "inf", "1e300", "-5", "12,5", "80 km/h"] {
        assert_refused(&file(&line("").replace("1000", number), ""), "line 2: trackEnd te");
        let change = format!("<speedChanges><speedChange pos='0' vMax='{number}'/></speedChanges>");
        assert_refused(&file(&line(&change), ""), "line 2: speedChange");
    }
}

#[test]
fn a_switch_off_its_track_is_refused() {
    let switch = "<connections><switch id='s' pos='1200'/></connections>";
    assert_refused(&file(&track("t", 1000, [OPEN; 2], switch, ""), ""), "switch s lies off its track");
}

#[test]
fn deep_nesting_and_entities_are_refused() {
    assert_refused(&file(&("<a>".repeat(100_000) + &"</a>".repeat(100_000)), ""), "levels");
    assert_refused("<!DOCTYPE railml [<!ENTITY a 'b'><!ENTITY c '&a;&a;'>]><railml>&c;</railml>", "DOCTYPE");
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    let text = file(&line(""), "");
    assert!((0..text.len()).all(|end| attempt(&text[..end]).is_err()));
}
