use trackproof_import::Train;

use super::*;

fn train(file: &Value) -> Train {
    read_stock(file.to_string().as_bytes()).unwrap()
}

#[test]
fn acceleration_is_the_greatest_of_any_curve_rounded_up() {
    let curve = |effort| json!({"speeds": [0, 10], "max_efforts": [1000, effort]});
    let modes = json!({
        "diesel": {"default_curve": curve(50_000), "curves": []},
        "electric": {"default_curve": curve(80_000), "curves": [{"cond": {}, "curve": curve(100_000)}]},
    });
    let train = train(&json!({
        "length": 60, "max_speed": 40, "mass": 100_000, "inertia_coefficient": 1.2, "comfort_acceleration": 0.2,
        "effort_curves": {"default_mode": "diesel", "modes": modes},
    }));
    assert_eq!((train.length, train.max_speed, train.accel), (Some(60.0), Some(40.0), Some(0.8334)));
    assert!(train.notes[0].contains("100000 N"));
}

#[test]
fn every_spelling_of_the_brake_is_read_and_the_rest_is_left_open() {
    for file in [
        json!({"const_gamma": 0.6}),
        json!({"gamma": {"type": "CONST", "value": 0.6}}),
        json!({"gamma": {"type": "MAX", "value": 0.6}, "inertia_coefficient": 1.25}),
        json!({"gamma": 0.6, "gamma_type": "MAX", "inertia_coefficient": 1.25}),
    ] {
        let train = train(&file);
        assert_eq!((train.brake, train.brake_delay, train.accel, train.length), (Some(0.6), None, None, None));
    }
}

#[test]
fn etcs_gives_its_weakest_brake_and_longest_delay() {
    let curve = |low, high| json!({"boundaries": [20], "values": [low, high]});
    let etcs = json!({
        "gamma_emergency": curve(1.2, 1.0), "gamma_service": curve(0.7, 0.6), "k_dry": curve(0.8, 0.9),
        "k_wet": curve(0.5, 0.5), "t_traction_cut_off": 1, "t_bs1": 2, "t_bs2": 3, "t_be": 2.5,
    });
    let systems = json!([{"type": "ETCS_LEVEL2", "brake_params": etcs}]);
    for (key, value) in [("etcs_brake_params", etcs), ("supported_signaling_systems", systems)] {
        let train = train(&json!({"const_gamma": 0.5, key: value}));
        assert_eq!((train.brake, train.brake_delay), (Some(0.4), Some(3.0)));
    }
}

#[test]
fn an_id_is_the_same_however_its_accents_are_written() {
    let id = |name: &str| {
        let mut settings = Settings::default();
        settings.stock.push(train(&json!({"name": name, "const_gamma": 0.6})));
        let text = import("infra.json", infra(&[name]).to_string().as_bytes(), &settings).unwrap().layout;
        let layout = trackproof_layout::read(text.as_bytes()).unwrap().layout;
        assert!(layout.segments().iter().any(|segment| segment.id.starts_with(&layout.stock()[0].id)), "{text}");
        layout.stock()[0].id.clone()
    };
    assert_eq!(["Zu\u{308}ri Se\u{301}e", "Züri Sée"].map(id), ["Züri_Sée"; 2]);
    assert_eq!(id("एक्सप्रेस"), "एक्सप्रेस");
}

#[test]
fn a_key_that_is_not_known_is_noted() {
    let notes = |key: &str| train(&json!({"const_gamma": 0.6, key: 2})).notes.join("\n");
    assert!(notes("brake_time").contains("does not know is left out: brake_time (line 1)"));
    assert!(!notes("startup_time").contains("does not know"));
}

#[test]
fn bad_stock_is_refused() {
    for file in [json!({"const_gamma": -0.5}), json!({"const_gamma": 1, "mass": 0}), infra(&["A"]), json!([])] {
        assert!(read_stock(file.to_string().as_bytes()).is_err(), "{file}");
    }
}
