//! A control table in a CSV file.

use std::fs::{self, File};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use trackproof_layout::{Errors, Layout, MAX_ROUTES, MAX_TABLE_BYTES, read, read_file, read_with};

use crate::accepted;
use crate::signalling::{FORK, ROWS};

const SHEET: &str = "\
id,from,to,points,clear,conflicts,release,points_release
in,west,Home,,TL,to quay,,
to quay,Home,quay,\"w 1: left, slip: 2-1\",\"T 1, TL\",\"in, to quay\",stood,w 1: T 1
";

fn with_sheet(sheet: impl AsRef<[u8]>) -> Result<Layout, Errors> {
    let beside = |name: &str| Ok(if name == "table.csv" { sheet.as_ref().to_vec() } else { panic!("{name}") });
    read_with(format!("{FORK} ./table.csv\n").as_bytes(), beside).map(|reading| reading.layout)
}

/// Without their lines.
fn rows(layout: &Layout) -> Vec<String> {
    let routes = layout.signalling().unwrap().routes.iter().flatten();
    routes.map(|route| format!("{route:?}").replace(&format!("line: {}", route.line), "")).collect()
}

#[test]
fn a_sheet_says_what_the_same_rows_say_in_the_layout_however_it_was_saved() {
    let semicolons = "Route;From;To;Points;Clear;Conflicts;Release;Points release;Notes\r\n\
        in ; west;Home;-;TL;to quay;–;;\"first; and\nforemost\"\r\n;;;;;;;;\r\n\
        to quay;Home;quay;w 1=left, slip=1-2;\"T 1\nTL\";in, to quay;Stood;w 1: T 1;\r\n";
    let reordered = "to\tclear\tconflicts\tid\tfrom\tpoints_release\trelease\tpoints\nHome\tTL\tto quay\tin\twest\n\
        quay\tT 1; TL\tin \"to quay\"\tto quay\tHome\tw 1: T 1\tstood\tw 1: left; slip: 1-2";
    let utf_16 = format!("\u{feff}{SHEET}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let titled = format!("\u{feff}Harbour \"control table,,\n,,\n{SHEET}\n\n");
    let expected = rows(&accepted([FORK, ROWS].concat()));
    for sheet in [SHEET.into(), semicolons.into(), reordered.into(), titled.into_bytes(), utf_16] {
        let layout = with_sheet(&sheet).unwrap_or_else(|errors| panic!("{errors}"));
        assert_eq!(rows(&layout), expected, "{}", String::from_utf8_lossy(&sheet));
    }
}

#[test]
fn a_sheet_may_give_sources_and_assumed_values() {
    let sheet = "id,from,to,source,assumed\nin,west,Home,route 1; route 2,release conflicts\n";
    let layout = with_sheet(sheet).unwrap_or_else(|errors| panic!("{errors}"));
    let route = &layout.signalling().unwrap().routes.as_ref().unwrap()[0];
    assert_eq!(route.source, ["route 1", "route 2"]);
    assert_eq!(route.assumed, ["conflicts", "release"]);
}

#[test]
fn a_fault_in_a_sheet_gets_that_files_line_and_a_remedy() {
    let table = [
        ("Home,,TL", "Home,,TX", 2, "no section has the id `TX`"),
        ("in,west", "in,", 2, "needs `from`"),
        ("to quay,,\n", "to quay,,,x\n", 2, "column that has no name"),
        ("w 1: left", "w 1", 3, "not a list of pairs"),
        ("slip: 2-1", "w 1: right", 3, "given twice"),
        ("2-1\"", "2-1", 3, "quote is not closed"),
        ("\"in, to quay\"", "\"in, out\"", 3, "no route has the id `out`"),
        (",release,", ",relase,", 1, "did you mean `release`?"),
        (",release,", ",clear,", 1, "two columns give `clear`"),
        ("id,from", "id,start", 1, "no header"),
        ("id,from", "out,Home,quay\nid,from", 1, "stands above the header"),
    ];
    for (old, new, line, cause) in table {
        let errors = with_sheet(SHEET.replacen(old, new, 1)).unwrap_err();
        let error = &errors.diagnostics()[0];
        assert_eq!((error.file.as_deref(), error.line), (Some("table.csv"), Some(line)), "{new}: {errors}");
        assert!(error.message.contains(cause) && !error.remedy.is_empty(), "{new}: {errors}");
    }
    assert!(with_sheet(b"PK\x03\x04").unwrap_err().to_string().contains("save the sheet as CSV"));
}

#[test]
fn the_file_must_be_a_plain_one_beside_the_layout_and_within_the_limits() {
    let folder = tempfile::tempdir().unwrap();
    let naming = |name: &str| {
        fs::write(folder.path().join("layout.yaml"), format!("{FORK} '{name}'\n")).unwrap();
        read_file(&folder.path().join("layout.yaml"))
    };
    fs::write(folder.path().join("table.csv"), SHEET).unwrap();
    fs::create_dir(folder.path().join("folder.csv")).unwrap();
    File::create(folder.path().join("huge.csv")).unwrap().set_len(MAX_TABLE_BYTES as u64 + 1).unwrap();
    assert_eq!(naming("table.csv").unwrap().routes_file, Some(("table.csv".to_owned(), SHEET.into())));
    let table = [
        ("absent.csv", "cannot read `absent.csv`"),
        ("folder.csv", "not a plain file"),
        ("huge.csv", "limit of 64 MiB"),
        ("../table.csv", "its name alone"),
        ("folder.csv\\table.csv", "its name alone"),
        ("layout.yaml", "its name alone"),
    ];
    for (name, words) in table {
        let errors = naming(name).unwrap_err();
        assert!(errors.diagnostics()[0].line == Some(26) && errors.to_string().contains(words), "{errors}");
    }
    assert!(read(format!("{FORK} table.csv").as_bytes()).unwrap_err().to_string().contains("without its folder"));
    let errors = with_sheet(format!("id,from,to\n{}", "x\n".repeat(MAX_ROUTES + 1))).unwrap_err();
    assert!(errors.to_string().contains("limit of 500000"), "{errors}");
}

const PIECES: &[&str] = &["", " ", "\n", "\r", "\t", ",", ";", "|", ":", "=", "\"", "\"\"", "-", "é", "\u{feff}", "\0"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_edited_sheet_is_read_or_explained(edits in prop::collection::vec((any::<Index>(), 0..3_usize, select(PIECES)), 1..4)) {
        let mut bytes = SHEET.as_bytes().to_vec();
        for (place, removed, piece) in edits {
            let start = place.index(bytes.len() - removed);
            bytes.splice(start..start + removed, piece.bytes());
        }
        match with_sheet(bytes) {
            Ok(layout) => prop_assert_eq!(rows(&layout).len(), 2, "a row was lost or made up"),
            Err(errors) => {
                prop_assert!(errors.diagnostics().iter().all(|error| error.line > Some(0) && !error.remedy.is_empty()));
                prop_assert!(errors.render("layout.yaml").contains("table.csv:"));
            }
        }
    }
}
