//! What a request does, and which scenarios are refused, on scenarios written out in full.

use serde_json::{Value, json};
use trackproof_fuzz::{Error, Observation, Scenario, Summary, World};

use super::parsed;
use crate::support::ring;

/// A train with `A = B = 1`, a cycle of 1 s and a brake delay of 1.5 s, at 10 m/s with nothing ahead.
fn play(changes: Value, mut controller: impl FnMut(&Observation) -> f64) -> Result<Summary, Error> {
    let layout = parsed(&ring("").replace("brake_delay: 0 s", "brake_delay: 1.5 s"));
    let mut scenario = json!({
        "stock": "metro", "route": [{"segment": "north", "from": "a", "to": "b"}], "front_m": 100, "speed_mps": 10,
        "is_braking": false, "brake_delay_s": 1.5, "leader": null, "signals_clear_s": 0, "steps": step(1.0, 0.0), "decisions": 5,
    });
    scenario.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    World::new(&layout)?.play(&serde_json::from_value::<Scenario>(scenario).unwrap(), &mut controller)
}

fn step(wait: f64, error: f64) -> Value {
    json!([{"position_error_m": error, "speed_error_mps": 0, "tail_error_m": 0, "wait_s": wait}])
}

#[test]
fn power_acts_at_once_and_any_braking_after_the_delay() {
    for (requests, expected) in [
        ([50.0, 0.5, 0.0, 1.0], [11.0, 11.5, 11.5, 12.5]),
        ([-1.0, -50.0, -0.9999996, -1.0], [11.0, 11.0, 10.0, 9.0]),
        ([-0.5, -0.5, -0.5, -0.25], [11.0, 11.25, 10.75, 10.5]),
        ([-1.0, 0.0, -1.0, -1.0], [11.0, 11.0, 11.0, 10.5]),
    ] {
        let mut speeds = vec![];
        let scripted = |seen: &Observation| {
            assert_eq!((seen.gap, seen.buffer, seen.reaction, seen.limit), (1e6, 0.0, 2.5, 20.0));
            speeds.push(seen.speed);
            requests[(speeds.len() - 1) % 4]
        };
        play(json!({}), scripted).unwrap();
        assert_eq!(speeds[1..], expected, "{requests:?}");
    }
}

#[test]
fn a_buffer_entered_and_left_between_two_decisions_is_seen() {
    // Power for 4 s, then the brake from 5.5 s: the train is down to the leader's 1 m/s at 10.5 s.
    // By then it has gained 24.875 m on it, but only 24.75 m at 10 s and at 11 s.
    let failure = |room: f64| {
        let leader = json!({"tail_m": 110.0 + room, "speed_mps": 1, "stops_s": 60});
        let changes = json!({"speed_mps": 0.5, "decisions": 15, "leader": leader});
        play(changes, |seen| if seen.time < 4.0 { 1.0 } else { -1.0 }).unwrap().failure
    };
    assert_eq!(failure(24.8).unwrap().trace.last().unwrap().time_s, 10.5);
    assert_eq!(failure(24.9), None);
}

#[test]
fn a_scenario_outside_the_layouts_world_is_refused() {
    let leader = |tail: f64, speed: f64| json!({"leader": {"tail_m": tail, "speed_mps": speed, "stops_s": 1}});
    let north = json!({"segment": "north", "from": "a", "to": "b"});
    for (changes, cause) in [
        (json!({"stock": "tram"}), "no type of train tram"),
        (json!({"route": []}), "no route"),
        (json!({"route": [north, north]}), "cannot go through north"),
        (json!({"front_m": 2001}), "front_m"),
        (json!({"speed_mps": 18.6}), "speed_mps"),
        (json!({"brake_delay_s": 1.6}), "brake_delay_s"),
        (json!({"decisions": 1_000_000}), "decisions"),
        (json!({"steps": []}), "no steps"),
        (json!({"steps": step(1.1, 0.0)}), "wait_s"),
        (json!({"steps": step(1.0, -0.1)}), "position_error_m"),
        (leader(105.0, 0.0), "too near"),
        (leader(192.2, 0.0), "speed_mps"),
        (leader(500.0, -1.0), "leader's speed_mps"),
    ] {
        let message = play(changes, |_| -1.0).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
    // 16.125 m until the brake acts, 66.125 m to stop, and the buffer.
    assert_eq!(play(leader(192.25, 0.0), |_| -1.0).unwrap().failure, None);
    assert!(play(json!({}), |_| f64::NAN).unwrap_err().message.contains("NaN"));
}
