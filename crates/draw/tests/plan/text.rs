//! Users' text and notes.

use roxmltree::Document;
use trackproof_draw::{Note, Severity};

use crate::picture::{checked_plan, layout, of_class, segment};

const RING: &str = "segments: [{id: a, type: one_way, length: 90}, {id: b, type: station, length: 50}]
connect: [[a, b, a]]";

fn note(segment: usize, severity: Severity, text: &str) -> Note {
    Note { segment, severity, text: text.into() }
}

fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.filter_map(|node| node.text().map(String::from)).collect()
}

#[test]
fn markup_in_names_and_notes_stays_text() {
    for name in ["</script><b>", "R&D &amp;", "\"q\" 'r'", "]]>", "<!-- c", "東京駅", "محطة"] {
        let id = format!("'{}'", name.replace('\'', "''"));
        let track = format!("name: {id}\nsegments: [{{id: {id}, type: station, length: 50}}]\nconnect: [[{id}, {id}]]");
        let svg = checked_plan(&layout(&track), &[note(0, Severity::Finding, name)]);
        let texts = texts(&svg);
        assert_eq!(texts.iter().filter(|text| *text == name).count(), 2, "the title and the label of {name}");
        assert!(texts.contains(&format!("Finding at {name}: {name}")));
        assert!(!svg.contains("</script") && !svg.contains("]]>") && !svg.contains("<!--"));
    }
}

#[test]
fn characters_that_xml_forbids_are_replaced() {
    let svg = checked_plan(&layout(RING), &[note(0, Severity::Warning, "a\0b\u{1b}c\u{ffff}")]);
    assert!(texts(&svg).contains(&"Warning at a: a b c\u{fffd}".to_owned()));
}

#[test]
fn a_very_long_name_is_cut_short_on_the_plan_only() {
    let id = "w".repeat(900);
    let track = format!("segments: [{{id: {id}, type: one_way, length: 50}}]\nconnect: [[{id}, {id}]]");
    assert!(texts(&checked_plan(&layout(&track), &[])).iter().any(|text| text.ends_with("w…")));
}

#[test]
fn a_long_note_is_wrapped_without_loss() {
    let text = "The train passes the stop mark. ".repeat(30);
    let svg = checked_plan(&layout(RING), &[note(1, Severity::Finding, &text)]);
    assert!(texts(&svg).join(" ").ends_with(text.trim_end()));
}

#[test]
fn a_segment_is_flagged_with_its_worst_note() {
    let notes = [note(1, Severity::Warning, "Short."), note(1, Severity::Finding, "Overrun.")];
    let svg = checked_plan(&layout(RING), &notes);
    let document = Document::parse(&svg).unwrap();
    let flags = |id| of_class(segment(&document, id), "flag").filter_map(|flag| flag.text()).collect::<Vec<_>>();
    assert_eq!((flags("a"), flags("b")), (vec![], vec!["F1"]));
}

#[test]
fn a_note_on_no_segment_is_still_listed() {
    let svg = checked_plan(&layout(RING), &[note(99, Severity::Warning, "No train moves.")]);
    assert!(texts(&svg).contains(&"Warning: No train moves.".to_owned()));
}
