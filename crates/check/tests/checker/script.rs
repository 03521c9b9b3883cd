//! Short ways to write trains and events.

use trackproof_check::{Event, Placement, Plan, Readings, Way};
use trackproof_exact::Rational;

pub fn exact(text: &str) -> Rational {
    text.parse().unwrap()
}

/// A train yet to enter. Each word of its route is `segment:from>to`, or `segment` for `a>b`.
pub fn arriving(route: &str) -> Plan {
    let way = |word: &str| {
        let (segment, ports) = word.split_once(':').unwrap_or((word, "a>b"));
        let (from, to) = ports.split_once('>').unwrap();
        let port = |name: &str| (!name.is_empty()).then(|| name.to_owned());
        Way { segment: segment.into(), from: port(from), to: port(to) }
    };
    Plan { stock: "metro".into(), route: route.split_whitespace().map(way).collect(), start: None }
}

pub fn running(route: &str, front: &str, speed: &str) -> Plan {
    let start = Placement { front: exact(front), speed: exact(speed), served: false, granted: Vec::new() };
    Plan { start: Some(start), ..arriving(route) }
}

pub fn standing(route: &str, front: &str) -> Plan {
    running(route, front, "0")
}

/// The train, holding the junction that is second in its route.
pub fn granted(mut plan: Plan) -> Plan {
    plan.start.as_mut().unwrap().granted.push(1);
    plan
}

pub fn served(mut plan: Plan) -> Plan {
    plan.start.as_mut().unwrap().served = true;
    plan
}

pub fn wait(seconds: &str, accel: &[&str]) -> Event {
    Event::Wait { seconds: exact(seconds), accel: accel.iter().map(|each| exact(each)).collect() }
}

/// The first train passes its tests, on true readings.
pub fn go() -> Event {
    Event::Go { train: 0, readings: Readings::default() }
}

pub fn enter(train: usize, speed: &str, permit: &str) -> Event {
    Event::Enter { train, speed: exact(speed), permit: exact(permit) }
}

pub fn grant(train: usize) -> Event {
    Event::Grant { train, step: 1 }
}

pub fn move_points(segment: &str) -> Event {
    Event::MovePoints { segment: segment.into() }
}
