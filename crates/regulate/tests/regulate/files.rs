//! Tables, stored strategies and trip times, as files.

use trackproof_regulate::{Policy, Table, fit};

use super::{GLASGOW, curve, layout, model, ring};

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let ring = ring(GLASGOW, 5, 3);
    let read = |bytes: &[u8]| Table::from_csv(bytes, &ring).map(|table| table.rows(&ring));
    let clean = read(b"balance_from,dwell_s\n0,40\n0.5,21.5\n").unwrap();
    assert_eq!(clean.iter().map(|row| row.dwell_steps).collect::<Vec<_>>(), [4, 2]);
    let wide: Vec<u8> =
        "\u{feff}Dwell\tBalance\r\n40 s\t0\r\n0:21\t50 %\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        &b"0;40\r0,5;21,5"[..],
        b"balance,dwell_steps,dwell_s\n0,4,40\n0.5,2,21",
        b"sep=,\n# mine\n\n 0 , 40\n\"0,5\",21\n",
        &wide,
    ] {
        assert_eq!(read(bytes).unwrap(), clean);
    }
    let faults = [
        ("0,40\n0,5,21", 2, "more cells"),
        ("0.1,40", 1, "rise from 0"),
        ("0,40\n2,3", 2, "from 0 to 1"),
        ("0,-4", 1, "negative"),
        ("balance,dwell_steps\n0,4", 1, "in steps"),
        ("0,1e9", 1, "too long"),
    ];
    for (text, line, cause) in faults {
        let error = read(text.as_bytes()).unwrap_err();
        assert!(error.line == Some(line) && error.message.contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_stored_strategy_still_attains_the_optimum_and_fits_only_its_ring() {
    let (text, stored) =
        (layout(&[4, 4, 4], "lap_time: 168, dwell: [8, 24]"), include_str!("../samples/v1/policy.json"));
    let own = ring(&text, 4, 2);
    let best = model(&own, &Policy::Optimal).curve(12, &|_| {})[12];
    assert!((curve(&own, &Policy::read(stored.as_bytes(), &own).unwrap(), 12)[12] - best).abs() < 1e-12);
    assert!(curve(&own, &Policy::Table(Table::fixed(&own)), 12)[12] < best - 0.1);
    let refusal = |text: &str, ring| Policy::read(text.as_bytes(), ring).unwrap_err().message;
    let other = ring(&text, 4, 3);
    assert!(refusal(stored, &other).contains("another ring"));
    assert!(refusal(&stored.replace("\"version\":1", "\"version\":2"), &own).contains("version 2"));
    assert!(refusal(&stored[..99], &own).contains("cannot read"));
}

#[test]
fn the_fit_finds_the_probability_that_made_the_trips() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut steps = || (0..5).map(|_| (1..).find(|_| random.f64() < 0.7).unwrap()).sum::<u32>();
    let lines: String =
        (0..6000).map(|trip| format!("{trip},{},{}\n", trip % 2, steps() * [10, 25][trip % 2])).collect();
    let found = fit(format!("train,leg,trip time (s)\n{lines}").as_bytes(), 5).unwrap();
    assert!(found.trips == 6000 && (found.move_probability - 0.7).abs() < 0.02, "{found:?}");
    for (heads, cause) in
        [("train,side,time\n", "vary by"), ("a,b,c\n", "which column"), ("departure_time,leg,trip\n", "which column")]
    {
        assert!(fit(format!("{heads}{lines}").as_bytes(), 5).unwrap_err().message.contains(cause));
    }
    assert!(fit(b"60\n61\n", 5).unwrap_err().message.contains("too few"));
}
