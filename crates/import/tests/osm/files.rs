//! XML as different programs write it, and as it gets damaged.

use super::*;

#[test]
fn a_clipped_way_is_cut_and_has_open_ends() {
    let mut settings = Settings::default();
    settings.loose_ends_are_closed = true;
    let import = import("test.osm", file(&[row(), way(1, &[1, 2, 99, 4, 5], "")]).as_bytes(), &settings).unwrap();
    assert_eq!((import.summary.track_km, import.summary.open_ends, import.summary.buffer_stops), (2.0, 2, 2));
    assert_eq!(noted(&import, "the file lacks"), ["way 1 at node 99 (line 7)"]);
    assert!(import.layout.contains("OpenStreetMap contributors"));
}

#[test]
fn impossible_coordinates_count_as_missing() {
    for point in ["lat='NaN' lon='0'", "lat='91' lon='0'", "lat='0' lon='inf'", "lat='0,5' lon='0'", ""] {
        let import = read(&[row(), format!("<node id='6' {point}/>"), way(1, &[1, 2, 6], "")]);
        assert_eq!((import.summary.track_km, noted(&import, "no valid").len()), (1.0, 1), "{point}");
    }
}

#[test]
fn duplicate_ids_are_named() {
    let import = read(&[row(), node(2, 9e3, 0.0, ""), way(1, &[1, 2], ""), way(1, &[2, 3], "")]);
    assert_eq!(import.summary.track_km, 2.0);
    assert_eq!(noted(&import, "one id"), ["way 1 (line 9)", "node 2 (line 7)"]);
}

#[test]
fn deleted_ways_and_old_versions_are_left_out() {
    let with = |way: String, attribute: &str| way.replacen("<way", &format!("<way {attribute}"), 1);
    for parts in [
        with(way(-2, &[2, 3], ""), "action='delete'"),
        with(way(2, &[2, 3], ""), "visible='false'"),
        with(way(2, &[2, 3], ""), "version='1'") + "<way id='2' version='2' visible='false'/>",
    ] {
        let import = read(&[row(), way(1, &[1, 2], ""), parts]);
        assert_eq!((import.summary.track_km, noted(&import, "deleted").len()), (1.0, 1));
    }
}

#[test]
fn overpass_puts_nodes_last_twice_or_within_their_ways() {
    assert_eq!(read(&[way(1, &[1, 2], ""), row(), node(1, 0.0, 0.0, "railway=buffer_stop")]).summary.buffer_stops, 1);
    for ids in [["ref='1'", "ref='2'", "ref='3'"], [""; 3]] {
        let nd = |index: usize| format!("<nd {} lat='60' lon='{}'/>", ids[index], ["179", "180", "-179"][index]);
        let way = |id: usize| format!("<way id='{id}'>{}{}{}</way>", nd(id), nd(id + 1), tags("railway=rail"));
        let summary = read(&[way(0), way(1)]).summary;
        // A degree of longitude at 60° is 55.800 km on WGS 84.
        assert_eq!(((summary.track_km * 10.0).round(), summary.open_ends), (1116.0, 2));
    }
}

#[test]
fn unfinished_files_are_refused() {
    let text = file(&[row(), way(1, &[1, 2], "")]);
    (0..text.trim_end().len()).for_each(|end| drop(refusal(&text[..end])));
    assert!(refusal(text.replace("</osm>", "<remark>runtime error: timed out</remark></osm>")).contains("timed out"));
    assert!(refusal(file(&[way(1, &[1, 2], "")])).contains("export the nodes too"));
}
