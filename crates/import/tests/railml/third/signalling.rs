//! Signals, train detection and the control table.

use super::*;

const ASSETS: &str = "</routes>";
const SOUTH_EXIT: &str = "<routeExit><refersTo ref='south_end'/></routeExit>";

/// With more assets for the interlocking.
#[track_caller]
fn with(assets: &str, changes: &[(&str, &str)]) -> Import {
    fork(&[changes, &[(ASSETS, &format!("{ASSETS}{assets}"))]].concat())
}

#[test]
fn everything_keeps_its_name_and_the_counts_add_up() {
    let import = fork(&[]);
    let summary = &import.summary;
    let fates = [summary.signals, summary.detectors, summary.routes, summary.balises];
    assert_eq!(fates.map(|fate| (fate.source, fate.imported)), [(4, 3), (4, 3), (5, 5), (1, 1)]);
    assert_eq!((summary.name.as_str(), &summary.left_out[..]), ("Två spår", &["1 signal".to_owned()][..]));
    assert_has(&import, "route Home-N", "from: Home, to: north, points: {w1: left}, clear: [T1, TN]");
    assert_has(&import, "route S-out", "points: {w1: right}, clear: [T1, TL]");
    assert_has(&import, "switchIS w1", "45 m");
}

#[test]
fn only_a_signal_that_stops_trains_is_a_main_signal() {
    for (new, why) in [("function='shunting'", "for shunting"), ("function='barrage'", "another function")] {
        let import = fork(&[("id='il_N' function='exit'", &format!("id='il_N' {new}"))]);
        assert!(entries(&import, "signalIS N").is_empty(), "{new}");
        assert_noted(&import, why);
    }
    let signal = "applicationDirection='reverse' pos='65'/><isEtcsSignal/>";
    for (new, why) in [
        ("applicationDirection='normal' pos='400'/>", "is that buffer stop"),
        ("pos='65'/>", "no one direction"),
        ("applicationDirection='reverse' pos='650'/>", "no place on the track"),
        ("applicationDirection='reverse' pos='65'/><signalConstruction type='virtual'/>", "is virtual"),
        ("applicationDirection='reverse' pos='65'/><elementState value='disabled'/>", "out of use: signalIS N"),
    ] {
        let import = fork(&[(signal, new)]);
        assert_eq!(import.summary.signals.imported, 2, "{new}");
        assert_noted(&import, why);
    }
    assert_noted(&fork(&[(" function='exit'", "")]), "is taken for a main signal: signalIS N");
}

#[test]
fn the_supervision_follows_the_kind_of_signals() {
    let lights = ("<isEtcsSignal/>", "<signalConstruction type='light'/>");
    let distant = ("<isSpeedSignal/>", "<isTrainMovementSignal type='distant'/>");
    let is_assumed = |import: &Import| import.summary.assumed.iter().any(|it| it.key == "supervision");
    let (cab, lineside) = (fork(&[]), fork(&[lights, distant]));
    assert!(cab.layout.contains("supervision: continuous") && !is_assumed(&cab));
    assert!(lineside.layout.contains("supervision: {aspects") && !is_assumed(&lineside));
    assert_has(&lineside, "signalIS Home", "sighting: 1295 m");
    assert!(is_assumed(&fork(&[distant])));
    let plan = "<aspectRelation><distantAspect><refersToSignal ref='board'/></distantAspect></aspectRelation>";
    let planned = with(plan, &[lights, ("<isSpeedSignal/>", "<isTrainMovementSignal/>")]);
    assert_has(&planned, "signalIS Home", "sighting: 1295 m");
}

#[test]
fn a_wrong_row_is_kept_as_it_stands() {
    assert_has(&fork(&[("inPosition='right'", "inPosition='left'")]), "route Home-S", "points: {w1: left}");
    assert_has(&fork(&[("<hasTvdSection ref='TS'/>", "")]), "route Home-S", "clear: [T1]");
    assert_has(&fork(&[("<hasTvdSection ref='TS'/>", "<hasTvdSection ref='gone'/>")]), "route Home-S", "clear: [T1]");
    let trailing = "<route id='N-out'><trailingSwitchInPosition inPosition='left'><refersToSwitch ref='il_w1'/></trailingSwitchInPosition>";
    let import = fork(&[("<route id='N-out'>", trailing)]);
    assert_has(&import, "route N-out", "points: {w1: left}");
    assert_lacks(&import, "route S-out", "points:");
}

#[test]
fn a_release_group_frees_its_points_with_its_last_section() {
    assert_has(&fork(&[]), "route Home-N", "points_release: {w1: T1}");
    let longer =
        ("<hasTvdSection ref='T1'/></routeRel", "<hasTvdSection ref='TN'/><hasTvdSection ref='T1'/></routeRel");
    assert_has(&fork(&[longer]), "route Home-N", "points_release: {w1: TN}");
}

#[test]
fn a_relation_counts_only_where_the_interlocking_insists_on_it() {
    let named = format!("{SOUTH_EXIT}<additionalRelation ref='flank'/>");
    for (attributes, state, clear) in [
        ("mustOrShould='must'", "vacant", "[T1, TS, TN]"),
        ("mustOrShould='should'", "vacant", "[T1, TS]"),
        ("isNegated='true'", "vacant", "[T1, TS]"),
        ("", "occupied", "[T1, TS]"),
    ] {
        let relation = format!(
            "<routeRelation id='flank'><requiredSectionState {attributes}><relatedSectionAndVacancy inState='{state}'>\
             <refersToSection ref='TN'/></relatedSectionAndVacancy></requiredSectionState></routeRelation>"
        );
        assert_has(&with(&relation, &[(SOUTH_EXIT, &named)]), "route Home-S", &format!("clear: {clear}"));
    }
}

#[test]
fn an_overlap_holds_what_it_states_and_gives_the_release_speed() {
    let points = "<requiresSwitchInPosition mustOrShould='must'><relatedSwitchAndPosition inPosition='right'>\
                  <refersToSwitch ref='il_w1'/></relatedSwitchAndPosition></requiresSwitchInPosition>";
    for (attributes, extent) in
        [("", "<hasTvdSection ref='T1'/>"), ("", "<isLimitedBy ref='D3'/>"), ("length='150'", "")]
    {
        let overlap = format!(
            "<overlap id='o' releaseSpeed='20' {attributes}><activeForApproachRoute ref='in'/>{points}{extent}</overlap>"
        );
        let import = with(&overlap, &[]);
        assert_has(&import, "route in", "points: {w1: right}, clear: [TL, T1]");
        assert!(import.layout.contains("release_speed: 20 km/h"));
    }
    let exit = "<routeExit><refersTo ref='il_Home'/>";
    let danger = with(
        "<dangerPoint id='p' distance='90' releaseSpeed='15'/>",
        &[(exit, &format!("{exit}<hasDangerPoint ref='p'/>"))],
    );
    assert_has(&danger, "route in", "clear: [TL]");
    assert!(danger.layout.contains("release_speed: 15 km/h"));
}

#[test]
fn a_signal_keeps_its_release_speed_in_a_file_with_no_routes() {
    let import =
        fork(&[("function='entry'", "function='entry' releaseSpeed='40'"), ("<routes>", "<!--"), (ASSETS, "-->")]);
    assert!(import.layout.contains("release_speed: 40 km/h"));
    assert_lacks(&import, "signalIS Home", "overrun: false");
}

#[test]
fn conflicts_bar_both_ways_unless_the_file_lists_them_by_row() {
    let conflict = |(route, other): (&str, &str)| {
        format!(
            "<conflictingRoute><refersToRoute ref='{route}'/><conflictsWithRoute ref='{other}'/></conflictingRoute>"
        )
    };
    assert_has(&with(&conflict(("in", "N-out")), &[]), "route N-out", "conflicts: [in]");
    let rows = with(&[("in", "N-out"), ("in", "S-out"), ("S-out", "in")].map(conflict).concat(), &[]);
    assert_has(&rows, "route in", "conflicts: [N-out, S-out]");
    assert_lacks(&rows, "route N-out", "conflicts: [");
}

#[test]
fn routes_for_shunting_or_with_no_end_go_to_a_note() {
    let shunting = ("<route id='Home-S'>", "<route id='Home-S'><handlesRouteType ref='type'/>");
    let import = with("<hasRouteType id='type' genericRouteType='shunting'/>", &[shunting]);
    assert!(import.summary.left_out.contains(&"1 route".to_owned()) && entries(&import, "route Home-S").is_empty());
    assert_noted(&fork(&[(SOUTH_EXIT, "")]), "has no place on the track: route Home-S");
}

#[test]
fn a_track_circuit_that_is_a_stretch_has_a_detector_at_each_end() {
    let circuit = format!(
        "<trainDetectionElement id='C' type='trackCircuit'>{}</trainDetectionElement></trainDetectionElements>",
        stretch("line", "posBegin='100' posEnd='300'")
    );
    let import = fork(&[("</trainDetectionElements>", &circuit)]);
    assert_eq!(entries(&import, "trainDetectionElement C").len(), 2);
    assert_has(&import, "trainDetectionElement C", "at: 300 m");
}

#[test]
fn track_in_no_section_gets_a_note() {
    let section = "<tvdSection id='TS'><hasDemarcatingBufferstop ref='south_end'/><hasDemarcatingTraindetector ref='D3'/></tvdSection>";
    assert_noted(&fork(&[(section, "")]), "in none of the source's sections");
}

#[test]
fn each_half_of_a_slip_chooses_between_its_own_branches() {
    let signal = |id, element, direction, pos| {
        format!(
            "<signalIS id='{id}'><spotLocation netElementRef='{element}' applicationDirection='{direction}' pos='{pos}'/></signalIS>\
             <trainDetectionElement type='axleCounter'>{}</trainDetectionElement>",
            spot(element, pos)
        )
    };
    let things = [signal("A", "a", "normal", 900), signal("B", "b", "normal", 500), signal("D", "d", "normal", 500)]
        .concat()
        + "<switchIS id='x' type='doubleSwitchCrossing'><straightBranch netRelationRef='a1b0'/></switchIS>";
    let way = |side: &str| {
        let table = format!(
            "<interlocking><switchIL id='far'><refersTo ref='x'/><branchLeft ref='b'/><branchRight ref='d'/></switchIL>\
             <route id='r'><facingSwitchInPosition inPosition='{side}'><refersToSwitch ref='far'/></facingSwitchInPosition>\
             <routeEntry><refersTo ref='A'/></routeEntry><routeExit><refersTo ref='D'/></routeExit></route></interlocking></railML>"
        );
        let text = file(&elements("abcd"), &["a1 b0 Both", "a1 d0 Both", "c1 b0 Both", "c1 d0 Both"], &things);
        attempt(&text.replace("</railML>", &table)).unwrap()
    };
    assert_has(&way("right"), "route r", "points: {x: 1-4}");
    assert_has(&way("left"), "route r", "points: {x: 1-2}");
}
