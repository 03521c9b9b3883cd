//! The curves of ETCS, against the EU Agency for Railways' own, and where they are not enough.

use std::fs;

use serde_json::Value;

use super::{curves, least, line};
use crate::support::{root, run_words, shared_file};

/// A case of the Agency's tool, as a user would enter it.
fn entered(case: &Value) -> String {
    let (lambda, gamma) = (&case["lambda"], &case["gamma"]);
    let brake = match lambda["position"].as_str() {
        Some(position) => {
            let position = position.replace("Pass", "passenger_").replace("Freight", "freight_");
            let [percent, kv, kr, kt] = ["percent", "kv", "kr", "kt"].map(|key| &lambda[key]);
            format!("percentage: {percent}, position: {position}, kv: {kv}, kr: {kr}, kt: {kt}")
        }
        None => {
            let [emergency, service] = ["emergency", "service"].map(|key| &gamma[key][0][1]);
            let others = ["kdry", "kwet", "t_be", "t_bs"].map(|key| format!("{key}: {}", gamma[key])).join(", ");
            format!("emergency: {emergency}, service: {service}, {others}")
        }
    };
    let interfaces = ["service_interface", "cutoff_interface"].map(|key| format!("{key}: {}", case[key])).join(", ");
    let rotating = case["rotating"].as_f64().map(|share| format!(", rotating_mass: {share} %")).unwrap_or_default();
    let train = format!(
        "length: {}, max_speed: 160 km/h, accel: 0.5, traction_cutoff: {}, etcs: {{{brake}, {interfaces}{rotating}}}",
        case["length"], case["t_cutoff"]
    );
    let (changes, number) = (case["gradient"].as_array().unwrap(), |value: &Value| value.as_f64().unwrap());
    let ends = changes.iter().skip(1).map(|change| &change[0]).chain([&case["target"]]);
    let slopes = changes.iter().zip(ends).map(|(change, end)| (number(end) - number(&change[0]), number(&change[1])));
    line(&train, "cycle: 0.5", &Vec::from_iter(slopes))
}

#[test]
fn the_command_is_within_half_a_metre_of_the_agencys_six_cases() {
    let Some(data) = shared_file("data/etcs") else { return };
    let cases: Value = serde_json::from_slice(&fs::read(data.join("era_cases.json")).unwrap()).unwrap();
    let (limits, folder) = (fs::read_to_string(data.join("era_limits.tsv")).unwrap(), tempfile::tempdir().unwrap());
    let (mut compared, mut worst) = (0, 0.0_f64);
    for (name, case) in cases.as_object().unwrap().iter().filter(|(_, case)| case["source"] == "ERA tool v3.0") {
        fs::write(folder.path().join("case.yaml"), entered(case)).unwrap();
        let (code, report) = run_words(folder.path(), "curves case.yaml --to stop");
        assert_eq!(code, 0, "{name}: {report}");
        for cells in limits.lines().map(|line| Vec::from_iter(line.split('\t'))).filter(|cells| cells[0] == name) {
            let kmh: usize = cells[1].parse().unwrap();
            // That version of the tool does not yet add the driver's 4 s to the indication.
            let columns = [
                ("ebd", 2, 0.0),
                ("ebi", 4, 0.0),
                ("sbi", 7, 0.0),
                ("warning", 8, 0.0),
                ("permitted", 9, 0.0),
                ("indication", 10, 4.0),
            ];
            for (key, column, later) in columns {
                let Ok(theirs) = cells[column].parse::<f64>() else { continue };
                let ours = report["rows"][kmh / 5][format!("{key}_m")].as_f64().unwrap() - later * kmh as f64 / 3.6;
                assert!((ours - theirs).abs() < 0.5, "{name} at {kmh} km/h: {key} is {ours}, not {theirs}");
                (compared, worst) = (compared + 1, worst.max((ours - theirs).abs()));
            }
        }
    }
    println!("{compared} values, at worst {worst:.3} m apart");
    assert!(compared > 800, "{compared}");
}

#[test]
fn each_limit_follows_from_the_one_before() {
    let limits = |keys: &str, etcs: &str| {
        let train = format!(
            "length: 99, max_speed: 90 km/h, accel: 1, {keys} etcs: {{emergency: 2, kdry: 0.5, kwet: 1, t_be: 3, {etcs}}}"
        );
        let row = curves(&line(&train, "cycle: 1, speed_error: 1 m/s", &[(2000.0, 0.0)]), "stop").rows.swap_remove(18);
        row.etcs.unwrap().map(|limit| limit.unwrap().to_f64())
    };
    assert_eq!(limits("", "t_bs: 10"), [312.5, 416.0, 416.0, 466.0, 516.0, 816.0]);
    assert_eq!(limits("", "service_interface: true, t_bs: 1, t_bs2: 2")[2], 466.0);
    assert_eq!(limits("", "service_interface: true, t_bs: 1, t_bs2: 2, service: 0.5")[2], 650.0);
    assert_eq!(limits("traction_cutoff: 9,", "t_bs: 1")[1], 338.0 + 9.0 * 26.0);
    assert_eq!(limits("traction_cutoff: 9,", "t_bs: 1, cutoff_interface: true")[1], 338.0 + 7.0 * 26.0);
    assert_eq!(limits("traction_cutoff: 9,", "t_bs: 1, cutoff_interface: true, service_interface: true")[1], 494.0);
}

/// The example's train coasts at 80 km/h, with its mass spread evenly, and then brakes at just its safe rate.
fn overrun(from: f64) -> f64 {
    let (mut front, mut speed, mut time, step) = (-from, 80.0 / 3.6, 0.0, 1e-4);
    while speed > 0.0 {
        let on_slope = ((front + 1000.0) / 200.0).clamp(0.0, 1.0);
        speed += (on_slope * 9.81 * 0.02 / 1.02 - if time < 1.1 * 12.2 { 0.0 } else { 0.7 * 0.9 * 0.826 }) * step;
        (front, time) = (front + speed * step, time + step);
    }
    front
}

#[test]
fn a_train_that_coasts_onto_a_slope_overruns_from_the_ebi_but_not_from_the_proved_curve() {
    let curves = curves(&fs::read_to_string(root().join("tracks/etcs-freight.yaml")).unwrap(), "yard");
    let row = &curves.rows[16];
    let [ebi, inside] = [&row.etcs.as_ref().unwrap()[1], &row.ebi_inside].map(|it| it.as_ref().unwrap().to_f64());
    assert!((overrun(ebi) - 94.1).abs() < 0.2, "{}", overrun(ebi));
    assert!(overrun(least(&curves, 80)) < 0.0 && (ebi + inside - least(&curves, 80)).abs() < 0.02);
}
