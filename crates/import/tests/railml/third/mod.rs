//! railML 3, on small files with one trap each, and on changes to a fork with two bays.

mod faults;
mod profile;
mod signalling;
mod topology;

use std::path::Path;

use trackproof_import::{Import, Settings, import};

use super::{assert_noted, attempt};

const FORK: &str = include_str!("../../../../../tests/inputs/fork-railml3.xml");

#[track_caller]
fn fork_text(changes: &[(&str, &str)]) -> String {
    changes.iter().fold(FORK.replace('"', "'"), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

#[track_caller]
fn fork(changes: &[(&str, &str)]) -> Import {
    attempt(&fork_text(changes)).unwrap()
}

/// Relations are written as `a1 b0 Both`, and have ids such as `a1b0`.
fn file(elements: &str, relations: &[&str], things: &str) -> String {
    let relation = |text: &&str| {
        let [a, b, navigability] = text.split(' ').collect::<Vec<_>>()[..] else { panic!("{text}") };
        let [(first, on_first), (second, on_second)] = [a, b].map(|end| end.split_at(end.len() - 1));
        format!(
            "<netRelation id='{a}{b}' positionOnA='{on_first}' positionOnB='{on_second}' navigability='{navigability}'>\
             <elementA ref='{first}'/><elementB ref='{second}'/></netRelation>"
        )
    };
    format!(
        "<railML version='3.1'><common><linearPositioningSystem id='km' units='Km'/>\
         <geometricPositioningSystem id='screen'/><geometricPositioningSystem id='earth' crsDefinition='EPSG:4326'/>\
         </common><infrastructure><topology>\n<netElements>{elements}</netElements>\n<netRelations>{}</netRelations>\
         </topology>\n<functionalInfrastructure>{things}</functionalInfrastructure></infrastructure></railML>",
        relations.iter().map(relation).collect::<String>()
    )
}

/// Each is 1 km long, and has one letter for its id.
fn elements(ids: &str) -> String {
    ids.chars().map(|id| format!("<netElement id='{id}' length='1000'/>")).collect()
}

#[track_caller]
fn network(ids: &str, relations: &[&str], things: &str) -> Import {
    attempt(&file(&elements(ids), relations, things)).unwrap()
}

fn spot(element: &str, pos: u32) -> String {
    format!("<spotLocation netElementRef='{element}' pos='{pos}'/>")
}

fn stretch(element: &str, attributes: &str) -> String {
    format!("<linearLocation><associatedNetElement netElementRef='{element}' {attributes}/></linearLocation>")
}

/// The layout's lines for what comes from an element.
fn entries(import: &Import, source: &str) -> Vec<String> {
    let is_from = |line: &&str| {
        line.split("source: [").nth(1).is_some_and(|all| all.split([',', ']']).any(|it| it.trim() == source))
    };
    import.layout.replace('"', "").lines().filter(is_from).map(str::to_owned).collect()
}

#[track_caller]
fn assert_has(import: &Import, source: &str, words: &str) {
    assert!(entries(import, source).iter().any(|line| line.contains(words)), "{source}: {words}\n{}", import.layout);
}

#[track_caller]
fn assert_lacks(import: &Import, source: &str, words: &str) {
    let lines = entries(import, source);
    assert!(
        !lines.is_empty() && lines.iter().all(|line| !line.contains(words)),
        "{source}: {words}\n{}",
        import.layout
    );
}

#[test]
fn real_files_keep_their_track_and_account_for_their_signalling() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/railml3");
    if !folder.is_dir() {
        // Straight to the stream, since the harness hides what a passing test prints.
        let message = format!("skipped: the real railML 3 files are not in {}\n", folder.display());
        return std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes()).unwrap();
    }
    for (name, km, junctions, counts, is_drawn) in [
        ("advanced_example_3.2.xml", 40.2, [19, 2, 1], [43, 54, 0], false),
        ("osrd_tiny_3.1.xml", 10.6, [1, 0, 0], [13, 4, 9], false),
        ("gicsafe_1.railml", 9.5, [5, 0, 0], [19, 2, 14], true),
        ("gicsafe_3.railml", 40.97, [15, 2, 1], [31, 7, 33], true),
    ] {
        let summary = import(name, &std::fs::read(folder.join(name)).unwrap(), &Settings::default()).unwrap().summary;
        assert!((summary.track_km - km).abs() < 0.05, "{name}: {}", summary.track_km);
        assert_eq!(
            [summary.junctions.points, summary.junctions.slips, summary.junctions.crossings],
            junctions,
            "{name}"
        );
        assert_eq!([summary.signals, summary.detectors, summary.routes].map(|fate| fate.source), counts, "{name}");
        assert_eq!(summary.left_out.iter().any(|it| it.contains("true lengths")), is_drawn, "{name}");
    }
}
