use trackproof_layout::decode_verbatim;

#[test]
fn only_the_byte_order_mark_is_dropped() {
    let text = "a\r\n\u{a0}O\u{308}\u{85}\u{1a}";
    assert_eq!(decode_verbatim(format!("\u{feff}{text}").as_bytes(), None).unwrap(), text);
}

#[test]
fn a_declared_encoding_counts_unless_the_bytes_belie_it() {
    for (bytes, declared, text) in [
        (&b"\xa3\xf3d\xbc"[..], "ISO-8859-2", "Łódź"),
        (b"\x89\x77\xc2\xb1", "Shift_JIS", "駅ﾂｱ"),
        ("Łódź".as_bytes(), "ISO-8859-2", "Łódź"),
        (b"a\0\x41\x01", "ISO-8859-2", "aŁ"),
        (b"\xd6ja", "UTF-8", "Öja"),
        (b"\xd6ja", "UTF-16", "Öja"),
        (b"\xd6ja", "unheard of", "Öja"),
    ] {
        assert_eq!(decode_verbatim(bytes, Some(declared)).unwrap(), text, "{declared}");
    }
}

#[test]
fn bytes_that_are_not_valid_are_refused_with_their_line() {
    for (bytes, declared, encoding) in [
        (&b"\xc3\x96ja\n\xd6ja"[..], None, "UTF-8"),
        (b"\xef\xbb\xbfa\r\n\xd6ja", None, "UTF-8"),
        (b"a\0\n\0\0\xd8", None, "UTF-16LE"),
        (b"a\rZ\x81rich", None, "windows-1252"),
        (b"a\n\x89", Some("Shift_JIS"), "Shift_JIS"),
        (b"a\n\xa5", Some("ISO-8859-3"), "ISO-8859-3"),
    ] {
        let error = decode_verbatim(bytes, declared).unwrap_err();
        assert!(error.line == Some(2) && error.message.ends_with(&format!("not valid {encoding}")), "{error}");
    }
}
