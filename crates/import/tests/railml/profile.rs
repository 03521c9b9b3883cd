//! Limits, gradients and stops.

use super::*;

fn changes(kind: &str, all: &[&str]) -> String {
    line(&list(kind, all))
}

/// Each segment's length and a value of it.
fn along<T>(import: &Import, value: impl Fn(&Segment) -> T) -> Vec<(f64, T)> {
    let all = segments(import).into_iter().filter(|segment| segment.kind == Kind::TwoWay);
    all.map(|segment| (segment.length.to_f64(), value(&segment))).collect()
}

/// In km/h, and 0 where there is none.
fn limits(all: &[&str], rest: &str) -> Vec<(f64, f64)> {
    let kmh = |segment: &Segment| segment.speed_limit.as_ref().map_or(0.0, |limit| (limit.to_f64() * 3.6).round());
    along(&imported(&changes("speedChange", all), rest), kmh)
}

#[test]
fn a_change_for_down_trains_holds_towards_the_beginning() {
    let all = ["pos='0' dir='up' vMax='100'", "pos='1000' dir='down' vMax='120'", "pos='300' dir='down' vMax='40'"];
    assert_eq!(limits(&all, ""), [(300.0, 40.0), (700.0, 100.0)]);
}

#[test]
fn the_end_of_a_restriction_brings_back_the_limit_before_it() {
    for end in ["pos='500' vMax='end'", "pos='500' vMax='999.9'"] {
        let all = ["pos='100' vMax='80'", end, "pos='300' vMax='20'"];
        assert_eq!(limits(&all, ""), [(100.0, 0.0), (200.0, 80.0), (200.0, 20.0), (500.0, 80.0)]);
    }
}

#[test]
fn the_speeds_behind_a_reference_overrule_a_placeholder() {
    let group = "<infraAttrGroups><infraAttributes id='g'><speeds><speed vMax='90'/><speed vMax='70'/></speeds>\
                 </infraAttributes></infraAttrGroups>";
    assert_eq!(limits(&["pos='0' vMax='200' profileRef='g'"], group), [(1000.0, 70.0)]);
}

#[test]
fn a_dangling_reference_leaves_a_placeholder_unknown_and_keeps_a_real_limit() {
    let first = "pos='0' vMax='200' profileRef='a'";
    assert_eq!(limits(&[first, "pos='400' vMax='200' profileRef='b'"], ""), [(1000.0, 0.0)]);
    assert_eq!(limits(&[first, "pos='400' vMax='60' profileRef='b'"], ""), [(400.0, 200.0), (600.0, 60.0)]);
}

#[test]
fn one_profile_does_not_lift_anothers_limit() {
    let profiles = "<speedProfiles><speedProfile id='a'/><speedProfile id='tilt'/></speedProfiles>";
    let all = ["pos='0' vMax='80' profileRef='a'", "pos='400' vMax='160' profileRef='tilt'"];
    assert_eq!(limits(&all, profiles), [(1000.0, 80.0)]);
}

#[test]
fn of_two_limits_at_one_point_the_lower_holds() {
    assert_eq!(limits(&["pos='0' vMax='40'", "pos='0' vMax='90'"], ""), [(1000.0, 40.0)]);
}

#[test]
fn a_gradient_for_down_trains_is_turned_round() {
    let import = imported(&changes("gradientChange", &["pos='600' slope='5'", "pos='600' dir='down' slope='12'"]), "");
    assert_eq!(along(&import, |segment| (segment.gradient.to_f64() * 1e3).round()), [(600.0, -12.0), (400.0, 5.0)]);
}

#[test]
fn a_platform_takes_its_stations_name_and_a_block_post_is_no_stop() {
    let sections =
        "<crossSections><crossSection pos='300' ocpRef='o'/><crossSection id='b' pos='1800'/></crossSections>";
    let platform = "<platformEdges><platformEdge pos='200' length='180'/></platformEdges>";
    let ocps = "<operationControlPoints><ocp id='o' name='Aby'/></operationControlPoints>";
    let import = imported(&track("t", 2000, [OPEN; 2], sections, platform), ocps);
    let stations = segments(&import).into_iter().filter(|segment| segment.kind == Kind::TwoWayStation);
    assert_eq!(stations.map(|each| (each.id, each.length.to_f64())).collect::<Vec<_>>(), [("Aby".to_owned(), 180.0)]);
    assert_noted(&import, "is no stop: crossSection b");
}

#[test]
fn a_stop_post_is_a_stop_and_a_signal_is_named_as_left_out() {
    let elements = "<ocsElements><stopPosts><stopPost pos='500'/></stopPosts><signals><signal id='s' pos='9'/></signals>\
                    </ocsElements></track>";
    let import = imported(&line("").replace("</track>", elements), "");
    assert_eq!(import.summary.stations, 1);
    assert_noted(&import, "gives trains their authority, and is left out: signal s (line 2)");
}

#[test]
fn track_that_falls_both_ways_is_refused() {
    let changes = "<gradientChanges><gradientChange pos='0' slope='-30' dir='up'/>\
                   <gradientChange pos='1000' slope='-30' dir='down'/></gradientChanges>";
    assert!(
        crate::attempt(&crate::file(&crate::line(changes), "")).unwrap_err().message.contains("both rise and fall")
    );
}

#[test]
fn one_undefined_profile_does_not_end_anothers_limit() {
    let changes = "<speedChanges><speedChange pos='0' vMax='40' dir='up' profileRef='freight'/>\
                   <speedChange pos='100' vMax='120' dir='up' profileRef='fast'/></speedChanges>";
    assert_eq!(crate::imported(&crate::line(changes), "").summary.speed_limits_kmh, Some([40.0, 40.0]));
}

#[test]
fn a_branchs_limit_holds_for_its_points_even_at_the_end_of_a_track() {
    let switch = "<connections><switch id='s' pos='1000'>\
                  <connection id='c3' ref='c4' orientation='outgoing' course='left' maxSpeed='36'/></switch></connections>";
    let tracks = crate::track("a", 1000, [crate::OPEN, "<connection id='c1' ref='c2'/>"], switch, "")
        + &crate::track("b", 500, ["<connection id='c2' ref='c1'/>", crate::OPEN], "", "")
        + &crate::track("c", 500, ["<connection id='c4' ref='c3'/>", crate::OPEN], "", "");
    let limited =
        crate::segments(&crate::imported(&tracks, "")).into_iter().filter_map(|it| Some((it.kind, it.speed_limit?)));
    assert_eq!(limited.collect::<Vec<_>>(), [(trackproof_layout::Kind::Points, 10.into())]);
}

#[test]
fn a_groups_speeds_hold_however_a_track_comes_by_the_group() {
    let group = "<infraAttrGroups><infraAttributes id='g'><speeds><speed vMax='30'/></speeds></infraAttributes>\
                 </infraAttrGroups>";
    let listed = "<infraAttrGroupRefs><infraAttrGroupRef ref='g'/></infraAttrGroupRefs></track>";
    let of_line = "<trackGroups><line infraAttrGroupRef='g'><trackRef ref='t'/></line></trackGroups>";
    for (tracks, rest, kmh) in [
        (line(""), "", 0),
        (line("").replace("id='t'", "id='t' infraAttrGroupRef='g'"), "", 30),
        (line("").replace("</track>", listed), "", 30),
        (line(""), of_line, 30),
    ] {
        assert_eq!(metres_by_limit(&imported(&tracks, &format!("{group}{rest}"))), [(kmh, 1000)]);
    }
}

#[test]
fn a_limit_for_some_trains_holds_for_all_but_is_not_known_for_them() {
    let profile = "<speedProfiles><speedProfile id='heavy' maxAxleLoad='25'/></speedProfiles>";
    for (trains, unknown_km) in [("", 0.0), ("trainCategory='freight'", 1.0), ("profileRef='heavy'", 1.0)] {
        let summary = imported(&changes("speedChange", &[&format!("pos='0' vMax='60' {trains}")]), profile).summary;
        assert_eq!((summary.speed_limits_kmh, summary.unknown_limits_km), (Some([60.0; 2]), unknown_km));
    }
}

#[test]
fn elements_and_attributes_that_are_passed_over_are_named() {
    let elements =
        list("gradientChange", &["id='g' pos='0' slope='1' transitionLength='50'"]) + &list("tunnel", &["id='u'"]);
    let group = "<infraAttrGroups><infraAttributes><axleWeight value='16'/></infraAttributes></infraAttrGroups>";
    let import = imported(&line(&elements), group);
    assert_noted(&import, "`gradientChange@transitionLength` is not read: gradientChange g (line 2)");
    assert_noted(&import, "`tunnel` is not imported");
    assert_noted(&import, "`axleWeight` is not imported");
    assert_eq!(import.summary.left_out, ["3 items that the notes name"]);
}

#[test]
fn a_climb_is_credited_only_where_the_file_is_sure_of_it() {
    let slopes = |import: Import| along(&import, |it| format!("{} {}", &it.least_gradient * 1000, &it.gradient * 1000));
    let of_line = |all: &[&str]| slopes(imported(&changes("gradientChange", all), ""))[0].1.clone();
    assert_eq!(of_line(&["pos='0' slope='9'"]), "9 9");
    assert_eq!(of_line(&["pos='0' slope='9'", "pos='0' slope='2'"]), "0 9");
    assert_eq!(of_line(&["pos='0' slope='9'", "pos='1000' dir='down' slope='-2'"]), "2 9");
    let climb = list("gradientChange", &["pos='0' slope='9'"]);
    let first = track("a", 700, [OPEN, &connection("x", "y", "")], "", &climb);
    let second = track("b", 300, [&connection("y", "x", ""), OPEN], "", "");
    assert_eq!(slopes(imported(&(first + &second), "")), [(700.0, "9 9".to_owned()), (300.0, "0 9".to_owned())]);
}
