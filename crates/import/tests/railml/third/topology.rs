//! Elements, relations, junctions and ends.

use super::*;

const POINTS: [&str; 3] = ["a1 b0 Both", "a1 c0 Both", "b0 c0 None"];

fn marked(coordinates: [&str; 2]) -> String {
    let mark = |share: usize| {
        format!("<intrinsicCoordinate intrinsicCoord='{share}'>{}</intrinsicCoordinate>", coordinates[share])
    };
    format!(
        "<netElement id='a'><associatedPositioningSystem>{}{}</associatedPositioningSystem></netElement>",
        mark(0),
        mark(1)
    )
}

#[test]
fn only_the_micro_level_is_track() {
    let coarse = "<netElement id='m' length='9'><elementCollectionOrdered><elementPart ref='a'/></elementCollectionOrdered>\
                  </netElement><netElement id='n' length='7'/>";
    let level =
        "<networks><network><level descriptionLevel='Macro'><networkResource ref='n'/></level></network></networks>";
    let import = attempt(&file(&(elements("a") + coarse), &["m1 n0 Both"], level)).unwrap();
    assert_eq!((import.summary.format, import.summary.track_km), ("railML 3", 1.0));
}

#[test]
fn a_missing_length_comes_from_the_best_that_the_file_has() {
    let mileage = ["3.5", "2.25"].map(|km| format!("<linearCoordinate positioningSystemRef='km' measure='{km}'/>"));
    let point = |system, x, y| format!("<geometricCoordinate positioningSystemRef='{system}' x='{x}' y='{y}'/>");
    let drawn = marked([&point("screen", 0.0, 0.0), &point("screen", 300.0, 400.0)]);
    let track = |metres| format!("<track>{}<length type='physical' value='{metres}'/></track>", stretch("a", ""));
    for (element, things, km, words, is_reliable) in [
        (marked([&mileage[0], &mileage[1]]), track(700), 1.25, "from its mileage", true),
        (drawn.clone(), track(700), 0.7, "from its `track`", true),
        (drawn.clone(), track(500), 0.5, "that of a drawing", false),
        (drawn, String::new(), 0.5, "that of a drawing", false),
        (
            marked([&point("earth", 7.0, 60.0), &point("earth", 7.01, 60.0)]),
            String::new(),
            0.556,
            "straight lines",
            false,
        ),
    ] {
        let import = attempt(&file(&element, &[], &things)).unwrap();
        assert_eq!(import.summary.track_km, km);
        assert_noted(&import, words);
        assert_eq!(import.summary.left_out.contains(&"1 true length of track".to_owned()), !is_reliable, "{words}");
    }
}

#[test]
fn elements_share_what_their_track_has_left() {
    let parts = ["a", "b", "c"].map(|id| format!("<associatedNetElement netElementRef='{id}'/>")).concat();
    let track = format!("<track><linearLocation>{parts}</linearLocation><length value='1600'/></track>");
    let all = elements("a") + "<netElement id='b'/><netElement id='c'/>";
    let import = attempt(&file(&all, &["a1 b0 Both"], &track)).unwrap();
    assert_has(&import, "netElement c", "length: 300 m");
    assert_noted(&import, "share that of their `track`");
}

#[test]
fn left_is_the_branch_that_either_layer_calls_so() {
    let physical =
        "<leftBranch netRelationRef='to_north'/><rightBranch netRelationRef='to_south' branchingSpeed='40'/>";
    let swapped = "<leftBranch netRelationRef='to_south'/><rightBranch netRelationRef='to_north'/>";
    let located = spot("line", 1500);
    for (branches, left) in [(physical, "north"), (&located, "north"), (swapped, "south")] {
        let layout = fork(&[(physical, branches)]).layout;
        let chain = layout.lines().find(|line| line.starts_with("  - [") && line.contains("w1.left")).unwrap();
        assert!(chain.contains(left), "{chain}");
    }
    assert_noted(&fork(&[(physical, swapped)]), "the two layers differ");
}

#[test]
fn relations_make_points_crossings_and_slips() {
    let crossing = ["a1 b0 Both", "c1 d0 Both"];
    let branches =
        "<crossing id='x'><straightBranch netRelationRef='a1b0'/><straightBranch netRelationRef='c1d0'/></crossing>";
    let within = format!("<crossing id='x'>{}{}</crossing>", spot("a", 300), spot("b", 600));
    for (relations, things, counts) in [
        (&POINTS[..], "", [1, 0, 0]),
        (&crossing, "", [0, 0, 0]),
        (&crossing, branches, [0, 1, 0]),
        (&[crossing[0], crossing[1], "a1 c1 None"], "", [0, 1, 0]),
        (&[crossing[0], crossing[1], "a1 d0 Both"], "", [0, 0, 1]),
        (&[], &within, [0, 1, 0]),
    ] {
        let summary = network("abcd", relations, things).summary;
        assert_eq!([summary.junctions.points, summary.junctions.crossings, summary.junctions.slips], counts);
        assert_eq!(summary.track_km, 4.0);
    }
}

#[test]
fn a_crossing_that_joins_nothing_is_counted_as_a_conflict_that_no_proof_sees() {
    let import = network("ab", &[], &format!("<crossing id='x'>{}</crossing>", spot("a", 300)));
    assert_eq!(import.summary.left_out, ["1 place where tracks may conflict"]);
}

#[test]
fn navigability_makes_track_one_way_or_parts_it() {
    assert_has(&network("ab", &["a1 b1 AB"], ""), "netElement b", "one_way");
    let [there, back] = ["a1 b1 AB", "a1 b1 BA"].map(|relation| network("ab", &[relation], ""));
    assert_has(&there, "netElement a start", "entry");
    assert_has(&back, "netElement a start", "exit");
    assert_eq!(network("ab", &["a1 b0 None"], "").summary.open_ends, 4);
    assert_noted(&network("abcd", &["a1 b0 AB", "a1 c0 Both", "d1 b0 Both"], ""), "between two-way tracks is two-way");
}

#[test]
fn a_main_direction_turns_with_its_track() {
    let settings = {
        let mut settings = Settings::default();
        settings.keeps_main_direction = true;
        settings
    };
    for (keeps, start) in [("true", "entry"), ("false", "exit")] {
        let track =
            format!("<track mainDirection='normal'>{}</track>", stretch("a", &format!("keepsOrientation='{keeps}'")));
        let import = import("a", file(&elements("a"), &[], &track).as_bytes(), &settings).unwrap();
        assert_has(&import, "netElement a start", start);
    }
}

#[test]
fn a_buffer_stop_closes_the_track_where_it_stands() {
    let stop = |element, pos| format!("<bufferStop id='s'>{}</bufferStop>", spot(element, pos));
    for (things, km, closed) in
        [(stop("a", 0), 3.0, 1), (stop("a", 20), 2.98, 1), (stop("b", 400), 3.0, 2), (stop("b", 0), 3.0, 2)]
    {
        let summary = network("abc", &["a1 b0 Both", "b1 c0 Both"], &things).summary;
        assert_eq!((summary.track_km, summary.buffer_stops), (km, closed), "{things}");
    }
    assert_eq!(network("abc", &POINTS, &stop("a", 1000)).summary.left_out, ["1 buffer stop"]);
}

#[test]
fn clearance_points_give_the_fouling_distance() {
    let mark = |element, pos| {
        format!("<trainDetectionElement type='clearancePoint'>{}</trainDetectionElement>", spot(element, pos))
    };
    let import = network("abc", &POINTS, &(mark("b", 62) + &mark("c", 70) + &mark("a", 990)));
    assert_has(&import, "netRelation a1b0", "length: 70 m");
    assert_lacks(&import, "netRelation a1b0", "fouling");
    assert_noted(&import, "on no leg of its junction");
}

#[test]
fn a_mark_on_a_crossover_belongs_to_the_switch_that_names_it() {
    let all = elements("abde") + "<netElement id='c' length='300'/>";
    let relations = ["a1 b0 Both", "a1 c0 Both", "d0 c1 Both", "d0 e1 Both"];
    let things = format!(
        "<switchIS id='w'><leftBranch netRelationRef='a1b0'/></switchIS>\
         <trainDetectionElement id='m' type='clearancePoint'>{}</trainDetectionElement>",
        spot("c", 200)
    );
    let owner = "<interlocking><switchIL><refersTo ref='w'/><hasGaugeClearanceMarker ref='m'/></switchIL></interlocking></railML>";
    let text = file(&all, &relations, &things);
    assert_has(&attempt(&text).unwrap(), "netRelation d0c1", "length: 100 m");
    assert_has(&attempt(&text.replace("</railML>", owner)).unwrap(), "switchIS w", "length: 200 m");
}
