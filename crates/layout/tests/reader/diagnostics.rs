use std::path::Path;

use trackproof_layout::{read, read_file};

use crate::{RING, changed, refused};

#[test]
fn read_like_a_compiler() {
    let errors = read(changed("buffer: 8 m", "buffer: 8 s").as_bytes()).unwrap_err();
    let expected = "\
error: `buffer`: `8 s` is a time, not a length
 --> ring.yaml:7:11
  |
7 |   buffer: 8 s
  |           ^
  = help: write a length as a number with its unit (m, km, ft, yd, ch, mi)
";
    assert_eq!(errors.render("ring.yaml"), expected);
    let json = serde_json::to_value(&errors.diagnostics()[0]).unwrap();
    let mut keys: Vec<_> = json.as_object().unwrap().keys().collect();
    keys.sort();
    assert_eq!(keys, ["column", "line", "message", "remedy"]);
}

#[test]
fn independent_errors_come_together_in_the_order_of_the_file() {
    let file =
        changed("name", "nam").replace("54 km/h", "54").replace("900 m", "-1").replace("quay, shore", "key, shore");
    assert_eq!(refused(file).iter().map(|error| error.line).collect::<Vec<_>>(), [2, 4, 9, 12].map(Some));
}

#[test]
fn a_flood_is_cut_short_and_counted() {
    let errors = refused((0..80).fold(RING.to_owned(), |file, number| format!("{file}key{number}: 1\n")));
    assert_eq!((errors.len(), errors[50].message.as_str()), (51, "30 more not shown"));
}

#[test]
fn a_long_line_is_clipped_around_the_caret() {
    let padding = " ".repeat(5000);
    let shown = refused(changed("quay, shore", &format!("{padding}wharf,{padding}shore")))[0].render("a");
    let lines: Vec<_> = shown.lines().collect();
    assert!(shown.len() < 600, "{shown}");
    assert_eq!(lines[3].find("wharf"), lines[4].find('^'));
}

#[test]
fn control_characters_are_escaped() {
    for file in [changed("name", "\"\\e[2J\\n\""), changed("Harbour", "\u{1b}[2J")] {
        let shown = refused(file)[0].render("\u{7}.yaml");
        assert!(shown.contains("\\u{1b}") && !shown.contains(['\u{1b}', '\u{7}']), "{shown}");
    }
}

#[test]
fn a_path_that_is_no_file_is_an_error() {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR"));
    for path in [directory, &directory.join("absent.yaml")] {
        assert!(read_file(path).unwrap_err().render("a").starts_with("error: cannot read the file"));
    }
}
