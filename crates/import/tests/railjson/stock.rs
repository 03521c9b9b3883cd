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

fn etcs() -> Value {
    let curve = |low, high| json!({"boundaries": [20], "values": [low, high]});
    json!({
        "gamma_emergency": curve(1.2, 1.0), "gamma_service": curve(0.7, 0.6), "gamma_normal_service": curve(0.5, 0.3),
        "k_dry": {"boundaries": [10], "values": [0.8, 0.9]}, "k_wet": {"boundaries": [], "values": [0.5]},
        "k_n_pos": curve(0.007, 0.0), "t_traction_cut_off": 1, "t_bs1": 2, "t_bs2": 3, "t_be": 2.5,
    })
}

/// The layout's text, and its train.
fn with_train(train: Train) -> (String, trackproof_layout::Stock) {
    let mut settings = Settings::default();
    settings.stock.push(train);
    let text = import("infra.json", infra(&["A"]).to_string().as_bytes(), &settings).unwrap().layout;
    let stock = trackproof_layout::read(text.as_bytes()).unwrap().layout.stock()[0].clone();
    (text, stock)
}

fn brakes(stock: &trackproof_layout::Stock) -> String {
    let steps = Vec::from_iter(stock.steps.iter().map(|step| (&step.from, &step.brake)));
    format!("{steps:?} {} {}", stock.traction_cutoff, stock.brake_delay)
}

#[test]
fn all_the_data_of_etcs_is_kept() {
    let systems = json!([{"type": "ETCS_LEVEL2", "brake_params": etcs()}]);
    for (key, value) in [("etcs_brake_params", etcs()), ("supported_signaling_systems", systems)] {
        let train = train(&json!({"const_gamma": 0.3, "inertia_coefficient": 1.05, key: value}));
        assert_eq!((train.brake, train.brake_delay), (Some(0.45), Some(2.5)));
        let (text, stock) = with_train(train);
        assert_eq!(brakes(&stock), "[(0, 0.48), (10, 0.54), (20, 0.45)] 1 2.5");
        let etcs = stock.etcs.unwrap();
        let rest = format!("{:?} {} {} {:?}", etcs.service, etcs.t_bs1, etcs.t_bs2, stock.rotating_mass);
        assert_eq!(rest, "[(0, 0.7), (20, 0.6)] 2 3 Some(0.05)");
        assert!(text.contains("rate: 0.3 m/s2}], kn_plus: [{from: 0 m/s, rate: 0.007 m/s2}"), "{text}");
    }
}

#[test]
fn a_brake_that_etcs_does_not_stand_for_is_written_out() {
    let mut weak = train(&json!({"const_gamma": 1, "etcs_brake_params": etcs()}));
    weak.brake = Some(0.2);
    assert_eq!(brakes(&with_train(weak).1), "[(0, 0.2)] 1 2.5");
    let mut slow = etcs();
    slow["t_traction_cut_off"] = json!(4);
    let both =
        json!({"const_gamma": 1, "etcs_brake_params": etcs(), "supported_signaling_systems": [{"brake_params": slow}]});
    assert_eq!(brakes(&with_train(train(&both)).1), "[(0, 0.45)] 4 4");
}

#[test]
fn a_curve_of_etcs_needs_rising_boundaries_and_a_value_for_each_step() {
    for (boundaries, values) in [(json!([9, 5]), json!([1, 1, 1])), (json!([9]), json!([1])), (json!([]), json!([0]))] {
        let mut etcs = etcs();
        etcs["k_dry"] = json!({"boundaries": boundaries, "values": values});
        let error =
            read_stock(json!({"const_gamma": 1, "etcs_brake_params": etcs}).to_string().as_bytes()).unwrap_err();
        assert!(error.message.contains("k_dry"), "{error}");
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
