use crate::{RING, accepted, assert_one_error, changed, network};

fn meaning(file: impl AsRef<[u8]>) -> String {
    format!("{:?}", accepted(file))
}

#[test]
fn encodings_give_the_same_layout() {
    let file = RING.replace("quay", "Öja").replace("permille", "‰");
    let marked = format!("\u{feff}{file}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&file, u16::to_le_bytes),
        utf16(&file, u16::to_be_bytes),
        file.chars().map(|character| if character == '‰' { 0x89 } else { character as u8 }).collect(),
        file.replacen('Ö', "O\u{308}", 1).into_bytes(),
    ] {
        assert_eq!(meaning(bytes), meaning(&file));
    }
}

#[test]
fn habits_give_the_same_layout() {
    for (old, new) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\t\n"),
        ("\n", "  # note\n"),
        (": ", ":\t"),
        (", ", ",\t"),
        (" ", "\u{a0}"),
        (" m,", "\u{2009}m,"),
        ("shore]\n", "shore]\n\u{1a}"),
        ("shore]\n", "shore]\n\t\n\t# note\n"),
        ("shore]\n", "shore]\n...\n"),
        ("[shore", "[\u{200b}shore"),
        ("one_way", "One-Way"),
        ("one_way", "one way"),
        ("one_way", "oot"),
        ("max_speed", "Max Speed"),
        ("segments", "SEGMENTS"),
        ("-5", "−5"),
        ("cycle: 0.5 s", "cycle: 0,5 s"),
        ("900 m", "'900 m'"),
        ("900 m", "!!str 900"),
        ("trackproof: 1", "trackproof: \"1\""),
        ("[shore, quay, shore]", "[shore.B, quay, shore.a]"),
    ] {
        assert!(RING.contains(old), "{old:?}");
        assert_eq!(meaning(RING.replace(old, new)), meaning(RING), "{new:?}");
    }
}

#[test]
fn own_keys_beat_merged_ones_and_earlier_merges_beat_later_ones() {
    let file = changed(
        "  - {id: quay, type: station, length: 45 m, dwell: 20 s}",
        "  - {Length: 45 m, <<: [{type: station}, *plain, {gradient: 0}], id: quay}",
    );
    let layout = accepted(file.replace("- {id: shore", "- &plain {id: shore"));
    let [shore, quay] = layout.segments() else { panic!() };
    assert_eq!((quay.id.as_str(), quay.kind.name(), &quay.length), ("quay", "station", &45.into()));
    assert_eq!(quay.gradient, shore.gradient);
}

#[test]
fn json_is_read() {
    let file = serde_json::json!({
        "trackproof": 1,
        "stock": [{"id": "t", "length": 9, "max_speed": "9 m/s", "accel": 1, "brake": 0.7, "brake_delay": 0}],
        "control": {"cycle": 1, "buffer": 0},
        "segments": [{"id": "far end", "type": "one_way", "length": 100}],
        "connect": [["far end", "far end"]],
    });
    for text in [file.to_string(), format!("{file:#}").replace("  ", "\t")] {
        assert_eq!(accepted(text).stock()[0].brake, crate::exact("0.7"));
    }
}

#[test]
fn an_alias_repeats_a_value() {
    let layout = accepted(changed("32 m", "&size 32 m").replace("45 m", "*size"));
    assert_eq!(layout.segments()[1].length, 32.into());
}

#[test]
fn ids_stay_text() {
    for id in ["no", "null", "007", "1e3", "</script>", "a|b", "=1+1", "John's", "駅"] {
        assert_eq!(accepted(network(&format!("{id} one_way"), &format!("[{id}, {id}]"))).segments()[0].id, id);
    }
    assert_one_error(network("007 one_way", "[007, 7]"), "no segment has the id `7`");
}

#[test]
fn damaged_text_is_refused() {
    assert_one_error([changed("Harbour", "Öja").as_bytes(), b"# \xe9"].concat(), "line 13: the file is in UTF-8");
    assert_one_error(b"\xff\xfea\0\0\xd8", "UTF-16");
    assert_one_error(changed("  buffer", "\0  buffer"), "line 7: the file holds the control character U+0000");
    assert_one_error(changed("8 m", "8 m # note\u{2028}  position_error: 5 m"), "U+2028");
    assert_one_error(changed("  buffer", "\tbuffer"), "not tabs");
    assert_one_error(format!("```yaml\n{RING}```\n"), "Markdown");
}
