//! What is disabled, planned or closed.

use super::*;

const OUT: [&str; 4] = ["disabled='true'", "status='planned'", "status='closed'", "status='conceptual' disabled='1'"];
const AT_TIMES: &str = "disabled='true' startTime='22:00:00' endTime='05:00:00'";

fn states(state: &str) -> String {
    format!("<states><state {state}/></states>")
}

fn limits(kmh: u32, state: &str) -> Vec<(u32, u32)> {
    let second = format!("<speedChange id='s' pos='400' vMax='{kmh}'>{}</speedChange>", states(state));
    metres_by_limit(&imported(
        &line(&format!("<speedChanges><speedChange pos='0' vMax='60'/>{second}</speedChanges>")),
        "",
    ))
}

#[test]
fn a_change_that_is_out_of_service_changes_nothing() {
    assert_eq!(limits(160, "status='operational'"), [(60, 400), (160, 600)]);
    for state in OUT {
        assert_eq!([limits(160, state), limits(30, state)], [[(60, 1000)]; 2], "{state}");
    }
}

#[test]
fn a_change_that_holds_at_some_times_only_lowers_the_limit() {
    assert_eq!(limits(160, AT_TIMES), [(60, 1000)]);
    assert_eq!(limits(30, AT_TIMES), [(30, 600), (60, 400)]);
}

#[test]
fn a_planned_platform_and_gradient_are_left_out_and_named() {
    let planned = states("status='planned'");
    let elements = format!(
        "<platformEdges><platformEdge id='p' pos='200' length='180'>{planned}</platformEdge></platformEdges>\
         <gradientChanges><gradientChange id='g' pos='0' slope='9'>{planned}</gradientChange></gradientChanges>"
    );
    let import = imported(&line(&elements), "");
    assert_eq!((import.summary.stations, import.summary.unknown_gradients_km), (0, 1.0));
    assert_noted(&import, "is not in service, and is left out: platformEdge p");
    assert_noted(&import, "is not in service, and is left out: gradientChange g");
}

#[test]
fn a_closed_siding_goes_with_its_switch_and_its_signal_is_counted() {
    let main = track("t", 1000, [OPEN; 2], &junction("switch", "pos='300'", &branch("a", "outgoing")), "");
    let signal = "<ocsElements><signals><signal id='s' pos='90' dir='down' type='main'/></signals></ocsElements>";
    for (state, km, points) in [(OUT[2], 1.0, 0), (AT_TIMES, 1.5, 1)] {
        let side = siding("a").replace("</track>", &format!("{signal}{}</track>", states(state)));
        let summary = imported(&(main.clone() + &side), "").summary;
        assert_eq!((summary.track_km, summary.junctions.points, summary.signals.source), (km, points, 1));
    }
}

#[test]
fn no_train_turns_at_a_disabled_switch() {
    let switch = junction("switch", "id='w' pos='300'", &(states(OUT[0]) + &branch("a", "outgoing")));
    let import = imported(&(track("t", 1000, [OPEN; 2], &switch, "") + &siding("a")), "");
    assert_eq!((import.summary.junctions.points, import.summary.junctions.crossings), (0, 1));
    assert_noted(&import, "its turnouts are left out: switch w");
}

#[test]
fn track_ends_at_a_buffer_stop_before_closed_track() {
    let closed =
        track("u", 700, [&connection("y", "x", ""), OPEN], "", "").replace("</track>", &(states(OUT[2]) + "</track>"));
    let summary = imported(&(track("t", 300, [OPEN, &connection("x", "y", "")], "", "") + &closed), "").summary;
    assert_eq!((summary.track_km, summary.buffer_stops, summary.open_ends), (0.3, 1, 1));
}

#[test]
fn a_file_that_is_all_a_plan_is_judged_as_planned() {
    let planned = line("").replace("</track>", &(states(OUT[1]) + "</track>"));
    assert!(attempt(&file(&planned, "")).unwrap_err().to_string().contains("track t is not in service"));
    assert_eq!(imported(&planned, &states(OUT[1])).summary.track_km, 1.0);
}
