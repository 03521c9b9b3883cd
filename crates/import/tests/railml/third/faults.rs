//! Files that are saved oddly, are wrong or are hostile.

use super::*;

#[track_caller]
fn assert_refused(text: &str, words: &str) {
    let error = attempt(text).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

#[test]
fn prefixes_roots_and_versions_change_nothing() {
    for changes in [
        &[("railML ", "railml "), ("</railML>", "</railml>")][..],
        &[(" version='3.2'", "")],
        &[
            ("3.2", "3.1"),
            ("<assetsForInterlockings><assetsForInterlocking ", "<assetsForIL "),
            ("</assetsForInterlocking></assetsForInterlockings>", "</assetsForIL>"),
        ],
    ] {
        assert_eq!(fork(changes).layout, fork(&[]).layout);
    }
}

#[test]
fn what_makes_no_sound_track_is_refused_with_its_line() {
    assert_refused("<railML version='3.1'><infrastructure/></railML>", "no `netElement` is of the micro level");
    assert_refused(&file("<netElement id='a'/>", &[], ""), "line 2: netElement a has no `length`");
    assert_refused(&file(&elements("aa"), &[], ""), "line 2: netElement a has no `id` of its own");
    assert_refused(&file(&elements("ab"), &["a2 b0 Both"], ""), "line 3: netRelation a2b0 has no `positionOnA`");
    assert_refused(
        &file(&elements("ab"), &["a1 b0 Maybe"], ""),
        "line 3: netRelation a1b0 has no known `navigability`",
    );
    for number in ["NaN", "inf", "1e300", "-5", "12,5", "80 km/h"] {
        assert_refused(&file(&elements("a").replace("1000", number), &[], ""), "line 2: netElement a");
        assert_refused(
            &file(&elements("a"), &[], &format!("<speedSection maxSpeed='{number}'/>")),
            "line 4: speedSection",
        );
    }
}

#[test]
fn what_is_passed_over_is_named() {
    let things = "<derailersIS><derailerIS id='d'/></derailersIS><restrictionAreas><restrictionArea id='r'/></restrictionAreas>\
                  <track id='t' gauge='1435'><x:speed xmlns:x='urn:x'/></track><speedSection id='v' maxSpeed='0'/>";
    let import = network("a", &["a1 z0 Both"], things);
    assert_eq!(import.summary.left_out, ["1 speed limit", "1 derailer", "4 items that the notes name"]);
    for words in ["`restrictionArea` is not", "`gauge` of a track", "`speed` is not", "elementB ref=\"z\""] {
        assert_noted(&import, words);
    }
    assert_noted(&fork(&[("11.395", "1l.395")]), "a mileage that is no number");
}

#[test]
fn elements_and_references_may_go_round_in_circles() {
    let circle = ("<elementPart ref='south'/>", "<elementPart ref='bays'/>");
    let limit = ("<networkLocation/>", &stretch("bays", "")[..]);
    let import = fork(&[circle, limit, ("<refersTo ref='N'/>", "<refersTo ref='il_N'/>")]);
    assert_has(&import, "netElement north", "speed_limit: 80 km/h");
    assert_noted(&import, "only the interlocking has it: signalIL il_N");
}

#[test]
fn a_small_file_cannot_ask_for_much_work() {
    let many = |count: usize| (0..count).map(|id| format!("<netElement id='e{id}_' length='9'/>")).collect::<String>();
    let everywhere = "<speedSection maxSpeed='9'><networkLocation/></speedSection>".repeat(1001);
    assert_refused(&file(&many(2000), &[], &everywhere), "limit of 2000000 elements");
    let star: Vec<String> = (1..70).map(|id| format!("e0_1 e{id}_0 Both")).collect();
    assert_refused(&file(&many(70), &star.iter().map(String::as_str).collect::<Vec<_>>(), ""), "limit of 64 legs");
    let marks = "<intrinsicCoordinate><linearCoordinate/></intrinsicCoordinate>".repeat(10_001);
    assert_refused(&fork_text(&[("id='mileage'>", &format!(">{marks}"))]), "limit of 10000 coordinates");
    let route = "<route><routeEntry><refersTo ref='N'/></routeEntry><hasReleaseGroup ref='throat'/>\
                 <routeExit><refersTo ref='town'/></routeExit></route>";
    let (group, routes) = (format!("id='throat'>{}", "<a/>".repeat(2000)), route.repeat(1000) + "</routes>");
    assert_refused(&fork_text(&[("id='throat'>", &group), ("</routes>", &routes)]), "limit of 2000000 entries");
}
