//! Values for the even Glasgow ring, which a separate solver found and Storm confirmed in part.

use trackproof_regulate::{Model, Policy, Sampling, Size, Table, sample};

use super::{GLASGOW, curve, layout, model, ring, try_ring};

fn assert_reference(trains: usize, interval: &str, [optimal, balance]: [f64; 2]) {
    let ring = ring(&GLASGOW.replace("interval: closed", interval), 5, trains);
    let balancing = Policy::Table(Table::balancing(&ring));
    assert!((curve(&ring, &Policy::Optimal, 300)[300] - optimal).abs() < 1e-9);
    assert!((curve(&ring, &balancing, 700)[700] - balance).abs() < 1e-9);
    let [low, high] = sample(&ring, &balancing, 700, &Sampling::default(), &|_| {}).unwrap().interval;
    assert!(low < balance && balance < high && high - low < 0.02);
}

#[test]
fn three_trains() {
    assert_reference(3, "interval: closed", [0.531_701_541_539, 0.821_419_843_756]);
    assert_reference(3, "interval: open", [0.521_676_571_937, 0.747_465_717_264]);
}

#[test]
fn four_trains() {
    assert_reference(4, "interval: closed", [0.483_589_279_545, 0.686_370_298_241]);
}

#[test]
fn the_steps_and_tables_are_the_papers() {
    let rows = |cells| {
        let ring = ring(GLASGOW, cells, 4);
        (
            ring.step_s(),
            Table::balancing(&ring)
                .rows(&ring)
                .iter()
                .map(|row| (row.balance_from, row.dwell_steps))
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(rows(5), (10.56, vec![(0.0, 4), (1.0 / 3.0, 3), (2.0 / 3.0, 2)]));
    assert_eq!(rows(10), (5.28, vec![(0.0, 8), (0.125, 7), (0.375, 6), (0.625, 5), (0.875, 4)]));
}

#[test]
fn the_optimal_strategy_runs_again_and_its_table_does_well() {
    let ring = ring(GLASGOW, 5, 3);
    let (best, strategy) = model(&ring, &Policy::Optimal).optimise(300, &|_| {});
    let stored = Policy::read(strategy.to_json().as_bytes(), &ring).unwrap();
    assert!((curve(&ring, &stored, 300)[300] - best[300]).abs() < 1e-9);
    let [low, high] = sample(&ring, &stored, 300, &Sampling::default(), &|_| {}).unwrap().interval;
    assert!(low < best[300] && best[300] < high);
    let table = strategy.summary(&ring, 300, 0).unwrap();
    assert_eq!(Table::from_csv(table.to_csv(&ring).as_bytes(), &ring).unwrap().rows(&ring), table.rows(&ring));
    let [summary, balancing] =
        [table, Table::balancing(&ring)].map(|table| curve(&ring, &Policy::Table(table), 300)[300]);
    assert!(balancing + 0.1 < summary && summary < best[300], "{summary}");
}

#[test]
fn results_are_the_same_on_any_number_of_threads() {
    let ring = ring(GLASGOW, 5, 3);
    let on = |threads| {
        let both = || {
            (
                curve(&ring, &Policy::Optimal, 280),
                sample(&ring, &Policy::Table(Table::balancing(&ring)), 500, &Sampling::default(), &|_| {})
                    .unwrap()
                    .curve,
            )
        };
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(both)
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn the_size_is_known_beforehand_and_too_much_is_refused() {
    let uneven = ring(include_str!("../../../../tracks/glasgow.yaml"), 5, 3);
    for (ring, rotations) in [(ring(GLASGOW, 5, 3), 15), (uneven, 1)] {
        let (states, estimate) =
            (model(&ring, &Policy::Optimal).states() as f64, Size::of(&ring, &Policy::Optimal).states);
        assert!(ring.rotations() == rotations && (0.99..1.2).contains(&(estimate / states)), "{states} {estimate}");
    }
    for (cells, trains) in [(10, 6), (5, 70), (1000, 9000)] {
        let refusal = Model::build(&ring(GLASGOW, cells, trains), &Policy::Optimal, 8 << 30, &|_| {}).unwrap_err();
        assert!(refusal.remedy.contains("--method sample"));
    }
}

#[test]
fn one_late_train_is_recovered_from_sooner_the_less_late_it_is() {
    let at = |start: &str| {
        let ring = ring(&GLASGOW.replace("start: bunched", start), 5, 3);
        curve(&ring, &Policy::Table(Table::balancing(&ring)), 150)[150]
    };
    let chances = [
        "start: bunched",
        "start: delayed",
        "start: delayed\n  start_delay: 2 min",
        "start: delayed\n  start_delay: 5 s",
    ]
    .map(at);
    assert!(chances.is_sorted_by(|a, b| a < b) && chances[3] == 1.0, "{chances:?}");
}

#[test]
fn the_ring_is_found_among_sidings_and_what_is_no_ring_is_refused() {
    let plain = layout(&[7, 7], "");
    let branched = |junction: &str, more: &str, chains: &str| {
        let segments = format!(
            "segments:\n  - {{id: far, type: station, length: 50}}\n  - {{id: j, type: {junction}, length: 1}}\n{more}"
        );
        plain.replace("segments:\n", &segments).replace("[s0, t0, s1, t1, s0]", chains)
    };
    let depot =
        branched("merge", "  - {id: in, type: entry}\n", "[j.out, s0, t0, s1, t1, j.left]\n  - [in, far, j.right]");
    let siding =
        branched("split", "  - {id: out, type: exit}\n", "[j.left, s0, t0, s1, t1, j.in]\n  - [j.right, far, out]");
    assert_eq!([&depot, &siding].map(|text| ring(text, 4, 2).cells()), [8, 8]);
    let bypass = branched(
        "split",
        "  - {id: m, type: merge, length: 1}\n",
        "[m.out, s0, t0, s1, t1, j.in]\n  - [j.left, m.left]\n  - [j.right, far, m.right]",
    );
    let cases = [
        (bypass, "more than one way"),
        (siding.replace("regulation: {", "regulation: {from: far"), "no station on a ring"),
        (plain.replace("station", "one_way"), "no ring with a station"),
        (layout(&[7], "lap_time: 30 s, dwell: [20, 40]"), "dwells take up all"),
    ];
    for (text, cause) in cases {
        assert!(try_ring(&text, 4, 2).unwrap_err().message.contains(cause), "{cause}");
    }
    assert!(try_ring(&plain, 1, 2).unwrap_err().message.contains("2 trains on 2 cells"));
}
