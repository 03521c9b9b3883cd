//! Signals, train detection and routes, each on one change to a fork with two bays.

use super::*;

const BAYS: &str = include_str!("../../../../tests/inputs/bays.railml");

#[track_caller]
fn changed(changes: &[(&str, &str)]) -> Import {
    let change = |text: String, &(old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    attempt(&changes.iter().fold(BAYS.replace('"', "'"), change)).unwrap()
}

/// The layout's line for the signal, detector, balise or route that comes from an element.
fn entry(import: &Import, source: &str) -> Option<String> {
    let is_from = |line: &&str| {
        line.split("source: [").nth(1).is_some_and(|all| all.split([',', ']']).any(|it| it.trim() == source))
    };
    import.layout.replace('"', "").lines().find(is_from).map(str::to_owned)
}

#[track_caller]
fn assert_has(import: &Import, source: &str, words: &str) {
    assert!(entry(import, source).is_some_and(|line| line.contains(words)), "{source}: {words}\n{}", import.layout);
}

#[test]
fn equipment_keeps_its_names_and_the_counts_add_up() {
    let import = changed(&[]);
    let summary = &import.summary;
    let fates = [summary.signals, summary.detectors, summary.routes, summary.balises];
    assert_eq!(fates.map(|fate| (fate.source, fate.imported)), [(6, 5), (4, 4), (2, 2), (1, 1)]);
    assert_noted(&import, "virtual, so it stops no train, and is left out: signal end");
    assert_has(&import, "signal sA", "id: A,");
    assert_has(&import, "signal sA", "sighting: 695 m");
    assert_has(&import, "baliseGroup bg", "id: BG1,");
    assert_has(&changed(&[("name='N'", "name='S'")]), "signal sN", "id: S sN,");
}

#[test]
fn a_route_has_the_points_sections_and_overlap_that_it_states() {
    let import = changed(&[]);
    assert_has(&import, "route r1", "id: A-B, from: A, to: B, points: {w1: left}, clear: [T1, TN, TE]");
    assert_has(&import, "route r2", "points: {w1: right}, clear: [T1, TS]");
    assert_has(&import, "route r1", "points_release: {w1: T1}");
    assert_has(&import, "route r2", "points_release: {w1: TS}");
    assert!(import.layout.contains("release_speed: 15 km/h"), "{}", import.layout);
}

#[test]
fn what_a_route_lacks_is_not_made_up() {
    assert_has(&changed(&[("<trackSectionRef ref='a3'/>", "")]), "route r2", "clear: [T1],");
    let import = changed(&[("switchPosition='right'", "switchPosition='left'")]);
    assert_noted(&import, "so the route does not lock it");
    assert!(!entry(&import, "route r2").unwrap().contains("points: "));
}

#[test]
fn a_position_is_read_by_the_branchs_course_or_the_tracks() {
    for lost in [" trackContinueCourse='straight'", " course='right'"] {
        let import = changed(&[(lost, "")]);
        assert_has(&import, "route r1", "points: {w1: left}");
        assert_has(&import, "route r2", "points: {w1: right}");
    }
}

#[test]
fn a_flank_section_must_be_vacant() {
    let flank = "<trackSectionRef ref='a3'/><trackSectionRef ref='a2' flankProtection='true'/>";
    let import = changed(&[("<trackSectionRef ref='a3'/>", flank)]);
    assert_has(&import, "route r2", "clear: [T1, TS, TN]");
    assert_has(&import, "route r2", "points_release: {w1: TS}");
}

#[test]
fn a_trigger_releases_a_route_but_an_overlaps_timer_is_only_noted() {
    let group = "<releaseGroup><trackSectionRef ref='a1'/><trackSectionRef ref='a3'/></releaseGroup>";
    let import = changed(&[
        (group, ""),
        ("exitRef='end'", "exitRef='end' releaseTriggerRef='d3' proceedSpeed='30'"),
        ("exitRef='sB'", "exitRef='sB' releaseTriggerRef='d2' overlapValidityTime='PT30S'"),
    ]);
    assert!(!entry(&import, "route r2").unwrap().split("assumed").nth(1).unwrap().contains("points_release"));
    assert_noted(&import, "long enough: route r1");
    assert_noted(&import, "route r2 proceedSpeed=\"30\"");
}

#[test]
fn the_norwegian_extension_reads_as_the_standard_does() {
    let mut changes = vec![("version='2.5'", "version='2.4' xmlns:nor='urn:nor'"), (" clearance", " nor:clearance")];
    changes.extend([("genericArea", "nor:area"), ("<route", "<nor:route"), ("</route", "</nor:route")]);
    changes.extend([
        ("releaseGroup", "nor:releaseGroup"),
        ("switchAnd", "nor:switchAnd"),
        ("isLimitedBy", "nor:isLimitedBy"),
    ]);
    assert_eq!(changed(&changes).layout.replace("area a", "genericArea a"), changed(&[]).layout);
}

#[test]
fn only_signals_that_stop_trains_are_in_the_layout() {
    for (attributes, inside, why) in [
        ("dir='up' type='combined'", "", None),
        ("dir='up' function='blocking'", "", None),
        ("dir='up' type='main' virtual='true'", "<etcs level_2='true'/>", None),
        ("dir='up' type='main' virtual='true'", "", Some("virtual")),
        ("dir='up' type='shunting'", "", Some("only for shunting")),
        ("dir='up' type='repeater'", "", Some("a repeater")),
        ("dir='up'", "<speed kind='execution'/>", Some("a board")),
        ("dir='unknown' type='main'", "", Some("neither `up` nor `down`")),
        ("dir='up' type='main'", "<states><state status='planned'/></states>", Some("not in service")),
    ] {
        let more = format!("<signal id='x' pos='200' {attributes}>{inside}</signal><signal id='sa'");
        let import = changed(&[("<signal id='sa'", &more)]);
        assert_eq!(entry(&import, "signal x").is_some(), why.is_none(), "{attributes}");
        why.into_iter().for_each(|why| assert_noted(&import, &format!("a `signal` is {why}")));
    }
}

#[test]
fn a_detector_that_counts_no_axles_bounds_only_a_section_that_names_it() {
    let more = "<trainDetector id='x' pos='90' axleCounting='false'/><trainDetector axleCounting='false' id='d1'";
    let import = changed(&[("<trainDetector id='d1'", more)]);
    assert_eq!(
        [entry(&import, "trainDetector x").is_some(), entry(&import, "trainDetector d1").is_some()],
        [false, true]
    );
}

#[test]
fn the_supervision_is_the_files_if_it_tells_of_one_kind() {
    let protection = list("trainProtectionChange", &["pos='0' trainProtectionSystem='ETCS-L2'"]) + "<speedChanges>";
    let (cab, no_distant) = (("<speedChanges>", &protection[..]), ("type='distant'", "type='repeater'"));
    for (changes, supervision, is_assumed) in [
        (vec![], "{aspects: 2}", false),
        (vec![no_distant], "continuous", true),
        (vec![no_distant, cab], "continuous", false),
        (vec![cab], "continuous", true),
    ] {
        let import = changed(&changes);
        assert!(import.layout.contains(&format!("supervision: {supervision}")), "{}", import.layout);
        assert_eq!(import.summary.assumed.iter().any(|each| each.key == "supervision"), is_assumed);
    }
}

#[test]
fn a_branchs_limit_leaves_the_other_leg_alone() {
    assert_has(&changed(&[]), "switch w1", "speed_limit: {left: 60 km/h, right: 30 km/h}");
}

#[test]
fn a_route_that_cannot_be_used_is_counted_and_named() {
    for (old, new, why) in [
        ("exitRef='end'>", "exitRef='lost'>", "without an entry or an exit"),
        ("exitRef='end'>", "exitRef='end'><states><state disabled='true'/></states>", "not in service"),
    ] {
        let import = changed(&[(old, new)]);
        assert_eq!((import.summary.routes.source, import.summary.routes.noted), (2, 1));
        assert_noted(&import, &format!("a `route` is {why}"));
    }
}

#[test]
fn no_route_is_derived_from_a_signal_that_the_file_gives_none() {
    let layout = changed(&[]).layout;
    assert!(layout.contains("to: B,") && !layout.contains("from: B,"));
}

#[test]
fn the_norwegian_example_arrives_whole() {
    let Some(folder) = real_files() else { return };
    let bytes = std::fs::read(folder.join("nor_simple_rtc_2.4.xml")).unwrap();
    let import = import("example", &bytes, &Settings::default()).unwrap();
    let summary = &import.summary;
    let fates = [summary.signals, summary.detectors, summary.routes, summary.balises];
    assert_eq!(fates.map(|fate| (fate.source, fate.imported)), [(20, 12), (13, 13), (11, 11), (4, 4)]);
    assert_has(&import, "route id118", "points: {3: right, 4: 1-2}, clear: [A, 3, 4, 01 ar93]");
}
