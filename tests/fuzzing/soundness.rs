//! No false alarms: the sound controller passes, and so does any behind the shield.

use proptest::prelude::*;
use trackproof_fuzz::{Campaign, Observation, World};
use trackproof_layout::Layout;

use super::{is_safe, parsed, power_if, sound, track};
use crate::random_network::RandomNetwork;
use crate::support::{example_tracks, layout, seeded, shared_cases, shared_file};

/// It also checks that the trains do move, and that the shield is what keeps the last one safe.
fn assert_passes(layout: &Layout, cases: u64, name: &str) {
    let (world, campaign) = (World::new(layout).unwrap(), Campaign::new(cases, 1));
    // The `A` and `B` for the place must do for the limits ahead as well.
    let mut with_one_slope = |seen: &Observation| {
        let mut seen = seen.clone();
        seen.limits_ahead.iter_mut().for_each(|next| (next.accel, next.brake) = (seen.accel, seen.brake));
        power_if(is_safe(&seen, 1.0))
    };
    let shielded = campaign.run(&world.clone().shielded(), &mut |_: &Observation| 1e9);
    assert!(shielded.as_ref().unwrap().interventions > 0, "{name}");
    for summary in [campaign.run(&world, &mut sound), campaign.run(&world, &mut with_one_slope), shielded] {
        let summary = summary.unwrap();
        assert_eq!((summary.failure, summary.cases), (None, cases), "{name}");
        assert!(summary.distance_m > cases as f64, "{name}");
    }
}

#[test]
fn sound_controllers_pass_on_the_example_tracks() {
    let files = example_tracks().into_iter();
    let names = files.map(|file| file.file_stem().unwrap().to_str().unwrap().to_owned());
    let proved: Vec<String> = names.filter(|name| !name.starts_with("unsafe")).collect();
    assert!(proved.len() >= 7);
    proved.iter().for_each(|name| assert_passes(&track(name), 500, name));
}

#[test]
fn sound_controllers_pass_on_the_proved_shared_cases() {
    let Some(folder) = shared_file("cases") else { return };
    let cases = shared_cases(&folder);
    let proved: Vec<&String> = cases
        .iter()
        .filter(|[file, verdict, _]| verdict == "proved" && !file.starts_with("signalled/"))
        .map(|[file, ..]| file)
        .collect();
    assert!(!proved.is_empty());
    for file in proved {
        assert_passes(&trackproof_layout::read_file(&folder.join(file)).unwrap().layout, 300, file);
    }
}

#[test]
fn sound_controllers_pass_where_slopes_and_limits_change_within_one_reaction() {
    let segments = "top, one_way, length: 300 m
        slow, one_way, length: 1 m, speed_limit: 15 km/h
        drop, one_way, length: 13.3 m, gradient: -55 permille
        halt, station, length: 20 m, speed_limit: 40 km/h
        dip, one_way, length: 100 m, gradient: -70 permille, speed_limit: 30 km/h";
    let text = layout("position_error: 7 m\nspeed_error: 1 km/h", segments, "[top, slow, drop, halt, dip, top]");
    assert_passes(&parsed(&text.replace("brake_delay: 0 s", "brake_delay: 0.3 s")), 300, &text);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn sound_controllers_pass_on_random_networks(seed in 0..1_000_000_u64, size in 4..40_usize) {
        let text = RandomNetwork::new(seed, size).to_string();
        assert_passes(&parsed(&text), 50, &text);
    }
}

#[test]
fn a_wrong_assumption_in_the_layout_reaches_the_controller_and_the_shield() {
    let layout = track("unsafe-brake");
    let world = World::new(&layout).unwrap();
    for world in [world.clone(), world.shielded()] {
        assert!(Campaign::new(100, 0).run(&world, &mut sound).unwrap().failure.is_some());
    }
}

#[test]
fn shards_together_play_exactly_the_cases_of_one_run() {
    let layout = track("branching-metro");
    let world = World::new(&layout).unwrap();
    let starts = |campaign: Campaign| {
        let mut starts = vec![];
        let mut watched = |seen: &Observation| {
            starts.extend((seen.time == 0.0).then(|| seen.clone()));
            sound(seen)
        };
        campaign.run(&world, &mut watched).unwrap();
        starts
    };
    let shard = |text: &str| starts(Campaign::new(20, 5).shard(text.parse().unwrap()));
    let (whole, parts) = (starts(Campaign::new(20, 5)), ["1/3", "2/3", "3/3"].map(shard));
    assert_eq!((whole.len(), parts.concat().len()), (20, 20));
    assert!(whole.iter().enumerate().all(|(index, start)| *start == parts[index % 3][index / 3]));
    assert_eq!(shard("0/3"), parts[2]);
    assert_ne!(starts(Campaign::new(20, 6)), whole);
}
