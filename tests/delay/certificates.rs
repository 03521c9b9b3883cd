//! The checker accepts a delay certificate, and rejects any that claims more.

use trackproof_check::DelayCertificate;
use trackproof_exact::Rational;
use trackproof_model::Network;

use super::{analysis, line, read};

const SERVICE: &str = "from: s1, to: s4, trains: 3, headway: 85 s, max_delay: 20 s, recovery: 5 s";

fn rejection(certificate: &DelayCertificate, text: &str) -> String {
    certificate.check(&Network::new(&read(text))).err().map_or("accepted".to_owned(), |rejection| rejection.to_string())
}

fn lower(number: &mut Rational, thousandths: i64) {
    *number = &*number - Rational::new(thousandths, 1000);
}

#[test]
fn every_change_for_the_better_is_rejected() {
    let text = line(4, "", SERVICE);
    let certificate = analysis(&text).certificate;
    assert_eq!(rejection(&certificate, &text), "accepted");
    type Change = fn(&mut DelayCertificate);
    let changes: [(&str, Change); 22] = [
        ("total_covers_trains", |it| lower(&mut it.bound_total_s, 1)),
        ("bound_covers_arrival", |it| lower(&mut it.bounds_s[2][1], 1)),
        ("table", |it| drop(it.bounds_s.pop())),
        ("table", |it| drop(it.bounds_s[0].pop())),
        ("milliseconds", |it| it.bound_total_s = &it.bound_total_s + Rational::new(1, 7)),
        ("due_after_hindrance", |it| lower(&mut it.unhindered[1].headway, 200)),
        ("due_after_hindrance", |it| it.unhindered[0].max_delay = 20.into()),
        ("improper time", |it| it.unhindered[0].recovery = (-1).into()),
        ("limit of 12 schedules", |it| it.unhindered = vec![it.unhindered[0].clone(); 13]),
        ("test_fails/0", |it| lower(&mut it.rooms[0].distance[0], 2000)),
        ("test_fails/0", |it| it.proofs.clear()),
        ("cover every test", |it| it.rooms[0].band.least = 1.into()),
        ("leg for each stop", |it| drop(it.run.legs.pop())),
        ("proper step", |it| it.run.step = Rational::new(1, 100)),
        ("speed for each position", |it| it.run.legs[0].speeds.truncate(9)),
        ("do not agree", |it| it.run.legs[0].speeds.fill(0)),
        ("faster than the train can", |it| it.run.legs[0].speeds[0] = 9000),
        ("over a speed limit", |it| {
            let leg = &mut it.run.legs[0];
            leg.speeds = (1..200).map(|n| n * 200).collect();
            leg.fronts = (1..200).map(|n| leg.fronts[0] + n * n * 20 - 20).collect();
        }),
        ("loses speed faster", |it| {
            (it.run.legs[0].speeds[100], it.run.legs[0].fronts[100]) = (0, it.run.legs[0].fronts[99])
        }),
        ("million samples", |it| it.run.legs[0].fronts = vec![0; 1_000_001]),
        // It stands still where it set out.
        ("does not end at its stop", |it| {
            it.run.legs[2].fronts = it.run.legs[1].fronts.last().into_iter().copied().collect();
            it.run.legs[2].speeds = vec![0];
        }),
        ("does not end at its stop", |it| {
            it.run.legs[2].fronts.truncate(100);
            it.run.legs[2].speeds.truncate(100);
        }),
    ];
    for (cause, change) in changes {
        let mut changed = certificate.clone();
        change(&mut changed);
        let told = rejection(&changed, &text);
        assert!(told.contains(cause), "{cause}: {told}");
    }
}

#[test]
fn it_does_not_prove_a_worse_service_or_another_layout() {
    let text = line(4, "", SERVICE);
    let certificate = analysis(&text).certificate;
    let changes = [
        ("max_delay: 20 s", "max_delay: 21 s"),
        ("headway: 85 s", "headway: 84 s"),
        ("recovery: 5 s", "recovery: 4 s, news_delay: 3 s"),
        ("trains: 3", "trains: 4"),
        ("to: s4", "to: s3"),
        ("buffer: 10 m", "buffer: 11 m"),
        ("service:", "# service:"),
    ];
    for (old, new) in changes {
        assert_ne!(rejection(&certificate, &text.replace(old, new)), "accepted", "{new}");
    }
}
