//! Each parser, with what first uses its result, on edited samples. `PROPTEST_CASES` asks for a longer run.

use std::fs;
use std::sync::mpsc;

use fastrand::Rng;
use trackproof_check::Evidence;
use trackproof_import::{Settings, import, read_stock};
use trackproof_layout::{Layout, read, read_battery};
use trackproof_model::Network;
use trackproof_regulate::{Circuit, Model, Policy, Query, Ring, fit};

use super::mutation::mutated;
use crate::support::{PATIENCE, ring, root, seeded};

fn file(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn layout(path: &str) -> Layout {
    read(file(path).as_bytes()).unwrap().layout
}

/// `accepts` must take the sample, refuse some edits of it, and never panic or hang.
fn fuzz(sample: &str, cases: u32, accepts: impl Fn(&str) -> bool + Send + 'static) {
    let ((ask, asked), (tell, told)) = (mpsc::channel::<String>(), mpsc::channel());
    std::thread::spawn(move || asked.iter().try_for_each(|text| tell.send(accepts(&text))));
    let answer = |text: String| {
        ask.send(text.clone()).unwrap();
        told.recv_timeout(PATIENCE).unwrap_or_else(|cause| panic!("a panic or a hang ({cause}) on:\n{text:.6000}"))
    };
    assert!(answer(sample.to_owned()), "{sample}");
    let rng = &mut Rng::with_seed(1);
    assert!((0..seeded(cases).cases).filter(|_| !answer(mutated(sample, rng))).count() > 0);
}

#[test]
fn layouts_and_guards() {
    let accepts = |text: &str| {
        let Ok(reading) = read(text.as_bytes()) else { return false };
        drop((Network::new(&reading.layout), Circuit::of(&reading.layout)));
        true
    };
    for name in ["crossover-terminus", "glasgow-even", "hill-line"] {
        fuzz(&file(&format!("tracks/{name}.yaml")), 300, accepts);
    }
    let guard = "not (v^2 / (2*B) > gap - buffer) and 0 <= v*T + A*T²/2 < 1.5e3 or -v**3 != (gap - 1)^2";
    fuzz(guard, 1_000, move |guard| accepts(&ring(&format!("guard: {guard:?}"))));
}

#[test]
fn dispatch_sections_and_strategies() {
    use trackproof_dispatch::{Policy, Settings, Station, analyse};
    fn is_analysed(layout: &Layout, policy: impl Fn(&Station) -> Option<Policy<'static>>) -> bool {
        let mut settings = Settings::default();
        settings.runs = 2;
        Station::new(layout).is_ok_and(|station| analyse(&station, policy(&station), &settings, &|_| {}).is_ok())
    }
    let figure = file("tracks/dispatch/figure1.yaml");
    let (track, section) = figure.split_once("dispatch:").map(|(track, section)| (track.to_owned(), section)).unwrap();
    fuzz(section, 500, move |section| {
        let Ok(reading) = read(format!("{track}dispatch:{section}").as_bytes()) else { return false };
        is_analysed(&reading.layout, |_| None)
            && is_analysed(&reading.layout, |it| Policy::named(it, "example-2")?.ok())
    });
    for name in ["rules", "plan"] {
        let layout = layout("tracks/dispatch/figure1.yaml");
        fuzz(&file(&format!("crates/dispatch/tests/samples/v1/{name}.json")), 500, move |text| {
            let Ok(Evidence::Strategy(file)) = Evidence::from_json(text.as_bytes()) else { return false };
            is_analysed(&layout, |station| Policy::from_file(station, &file).ok()) & file.check(&layout).is_ok()
        });
    }
}

#[test]
fn battery_sections_and_formulas() {
    let accepts = |text: &str| {
        let network = read_battery(text.as_bytes()).ok().and_then(|file| trackproof_battery::Network::new(&file).ok());
        let decision = network.and_then(|network| trackproof_battery::decide(&network, 300_000, &|_| {}).ok());
        decision.inspect(|it| it.failures.iter().for_each(|failure| drop(failure.plot("")))).is_some()
    };
    let line = file("tracks/battery/line.yaml");
    fuzz(&line, 150, accepts);
    let formula = "max(min_dwell, ceil((next_time * discharge - charge) / 6250)) + min(2, -allowance * -1)";
    fuzz(formula, 100, move |formula| accepts(&line.replace("next_leg", &format!("{formula:?}"))));
}

#[test]
fn certificates() {
    for name in ["own-guard", "unsafe-brake", "service"] {
        let layout = layout(&format!("crates/check/tests/samples/v1/{name}.yaml"));
        fuzz(&file(&format!("crates/check/tests/samples/v1/{name}.json")), 60, move |text| {
            match (Evidence::from_json(text.as_bytes()), &Network::new(&layout)) {
                (Ok(Evidence::Certificate(it)), network) => it.check(network).is_ok(),
                (Ok(Evidence::Counterexample(it)), network) => it.check(network).is_ok(),
                (Ok(Evidence::Delay(it)), network) => it.check(network).is_ok(),
                _ => false,
            }
        });
    }
}

#[test]
fn importers() {
    for name in
        ["halt.railml", "bays.railml", "fork-railml3.xml", "halt.osm", "halt-railjson.json", "hill-ttobench.json"]
    {
        let accepts = move |text: &str| import(name, text.as_bytes(), &Settings::default()).is_ok();
        fuzz(&file(&format!("tests/inputs/{name}")), 600, accepts);
    }
    fuzz(&file("tests/inputs/stock.json"), 300, |text| read_stock(text.as_bytes()).is_ok());
}

/// The ring of the stored policy.
fn small_ring() -> Ring {
    let stations =
        (0..3).map(|it| format!("s{it}, station, length: 100 m\nt{it}, one_way, length: 300 m")).collect::<Vec<_>>();
    let text = crate::support::layout("", &stations.join("\n"), "[s0, t0, s1, t1, s2, t2, s0]");
    let layout = read((text + "regulation: {lap_time: 168, dwell: [8, 24]}").as_bytes()).unwrap().layout;
    Ring::new(&Circuit::of(&layout).unwrap(), layout.regulation(), 4, 2).unwrap()
}

#[test]
fn queries_policies_and_trip_times() {
    let ring = small_ring();
    fuzz(
        "P>=0.5 [ !collision U<=20 (balanced & Pmax>0.1 [X balanced]) ] | Pmin<1 [G balanced => true]",
        500,
        move |text| {
            let model = Model::build(&ring, &Policy::Optimal, 1 << 30, &|_| {}).unwrap();
            Query::parse(text).is_ok_and(|query| query.answer(&model, &|_| {}).is_ok())
        },
    );
    for path in ["crates/regulate/tests/samples/v1/policy.json", "tests/inputs/dwells.csv"] {
        let ring = small_ring();
        fuzz(&file(path), 500, move |text| {
            let Ok(policy) = Policy::read(text.as_bytes(), &ring) else { return false };
            Model::build(&ring, &policy, 1 << 24, &|_| {}).is_ok_and(|model| model.curve(5, &|_| {}).len() == 6)
        });
    }
    fuzz(&file("tests/inputs/trips.csv"), 500, |text| fit(text.as_bytes(), 5).is_ok());
}

#[test]
fn networks_and_scenarios() {
    let network = |text: &str| trackproof_recover::Network::from_json(text.as_bytes()).is_ok();
    fuzz(&file("crates/recover/tests/samples/v1/network.json"), 200, network);
    fuzz(&file("crates/fuzz/tests/samples/v1/scenario.json"), 300, |text| {
        trackproof_fuzz::Scenario::from_json(text.as_bytes()).is_ok()
    });
}
