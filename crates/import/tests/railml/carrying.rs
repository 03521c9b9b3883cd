//! Limits and gradients that run on from one track into the next.

use super::*;

/// Two tracks of 1,000 m. The second is joined by its beginning, or else by its end.
fn pair(first: &str, second: &str, is_turned: bool) -> String {
    let joint = connection("y", "x", "");
    track("t", 1000, [OPEN, &connection("x", "y", "")], "", first)
        + &track("u", 1000, if is_turned { [OPEN, &joint] } else { [&joint, OPEN] }, "", second)
}

fn speeds(all: &[&str]) -> String {
    list("speedChange", all)
}

fn fork(orientation: &str, main: &str, side: &str) -> String {
    track("t", 1000, [OPEN; 2], &junction("switch", "pos='500'", &branch("a", orientation)), main)
        + &siding("a").replace("<trackElements>", &format!("<trackElements>{side}"))
}

#[test]
fn a_limit_runs_on_to_the_next_change_whichever_way_the_next_track_lies() {
    let first = speeds(&["pos='0' dir='up' vMax='100'", "pos='800' dir='up' vMax='30'"]);
    for (end, is_turned) in [("pos='600' dir='up' vMax='end'", false), ("pos='400' dir='down' vMax='end'", true)] {
        let import = imported(&pair(&first, &speeds(&[end]), is_turned), "");
        assert_eq!(metres_by_limit(&import), [(30, 800), (100, 1200)]);
    }
}

#[test]
fn a_limit_runs_on_only_the_way_that_its_trains_do() {
    let down = speeds(&["pos='300' dir='down' vMax='30'"]);
    assert_eq!(metres_by_limit(&imported(&pair("", &down, false), "")), [(0, 700), (30, 1300)]);
    assert_eq!(metres_by_limit(&imported(&pair(&down, "", false), "")), [(0, 1700), (30, 300)]);
}

#[test]
fn a_change_at_the_very_end_of_a_track_is_for_the_next() {
    let import = imported(&pair(&speeds(&["pos='1000' dir='up' vMax='50'"]), "", false), "");
    assert_eq!(metres_by_limit(&import), [(0, 1000), (50, 1000)]);
}

#[test]
fn a_limit_takes_a_facing_branch_and_no_trailing_one() {
    for (change, orientation, unlimited) in [(0, "outgoing", 0), (500, "outgoing", 500), (0, "incoming", 460)] {
        let main = speeds(&[&format!("pos='{change}' dir='up' vMax='30'")]);
        let metres = metres_by_limit(&imported(&fork(orientation, &main, ""), ""));
        assert_eq!(metres.iter().filter(|(kmh, _)| *kmh == 0).map(|(_, metres)| metres).sum::<u32>(), unlimited);
    }
}

#[test]
fn a_limit_from_a_branch_runs_onto_the_main_track_unless_that_has_its_own() {
    let side = speeds(&["pos='500' dir='down' vMax='30'"]);
    assert_eq!(metres_by_limit(&imported(&fork("incoming", "", &side), "")), [(0, 460), (30, 960)]);
    let import = imported(&fork("incoming", &speeds(&["pos='0' dir='up' vMax='90'"]), &side), "");
    assert_eq!(metres_by_limit(&import), [(30, 460), (90, 960)]);
    assert_noted(&import, "gives way to that track's own: track t");
}

#[test]
fn a_limit_goes_once_round_a_ring() {
    let ends = [connection("x", "y", ""), connection("y", "x", "")];
    let changes = speeds(&["pos='200' dir='up' vMax='90'", "pos='700' dir='up' vMax='30'"]);
    let import = imported(&track("t", 1000, [&ends[0], &ends[1]], "", &changes), "");
    assert_eq!(metres_by_limit(&import), [(30, 500), (90, 500)]);
}

#[test]
fn a_gradient_runs_on_where_the_next_track_has_none() {
    let slopes = |all: &[&str]| list("gradientChange", all);
    let along = |second: &[&str], is_turned| {
        let import = imported(&pair(&slopes(&["pos='0' slope='-12'"]), &slopes(second), is_turned), "");
        assert_eq!(import.summary.unknown_gradients_km, 0.0);
        let plain = segments(&import).into_iter().filter(|segment| segment.kind == Kind::TwoWay);
        plain.map(|segment| (segment.length.to_f64(), (segment.gradient.to_f64() * 1e3).round())).collect::<Vec<_>>()
    };
    assert_eq!(along(&["pos='400' slope='3'"], false), [(1000.0, -12.0), (400.0, -12.0), (600.0, 3.0)]);
    assert_eq!(along(&[], true), [(1000.0, -12.0); 2]);
    assert_eq!(along(&["pos='0' slope='-3'"], true), [(1000.0, -12.0), (1000.0, 3.0)]);
}

#[test]
fn of_many_series_that_run_on_together_the_least_holds() {
    let piece = |index: usize| {
        let ends = [
            connection(&format!("b{index}"), &format!("e{}", index - 1), ""),
            connection(&format!("e{index}"), &format!("b{}", index + 1), ""),
        ];
        let change = speeds(&[&format!("pos='0' dir='up' vMax='{}' trainCategory='c{}'", 30 + index % 40, index % 40)]);
        track(&format!("t{index}"), 100, [&ends[0], &ends[1]], "", &change)
    };
    let import = imported(&(1..=200).map(piece).collect::<String>(), "");
    assert_eq!(metres_by_limit(&import), [(30, 16_100), (31, 3_900)]);
}
