//! A counterexample's run as plots, from the checker's exact replay.

use trackproof_check::{Event, Property, Replay, Train};
use trackproof_compose::Finding;
use trackproof_model::Network;
use trackproof_plot::{Axis, Chart, Pen};

const SAMPLES: f64 = 200.0;

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    front: f64,
    speed: f64,
}

/// Each train's samples, and the last state. A reversal begins a new odometer, and so new samples.
fn samples<'a>(network: &'a Network<'a>, finding: &Finding) -> Option<(Vec<Vec<Sample>>, Replay<'a>)> {
    let scenario = &finding.counterexample.scenario;
    let duration = finding.trace.last()?.time_s.max(1e-9);
    let (mut replay, mut all) = (Replay::start(network, &scenario.trains).ok()?, vec![vec![]; scenario.trains.len()]);
    for event in scenario.events.iter().map(Some).chain([None]) {
        for (index, train) in replay.trains().iter().enumerate().filter(|(_, train)| train.is_present()) {
            let (time, front, speed) = (replay.time().to_f64(), train.front().to_f64(), train.speed().to_f64());
            let (seconds, accel) = match event {
                Some(Event::Wait { seconds, accel }) => (seconds.to_f64(), accel.get(index)?.to_f64()),
                _ => (0.0, 0.0),
            };
            let steps = (SAMPLES * seconds / duration).ceil().max(1.0);
            let instants = (0..steps as u32).map(|step| seconds * f64::from(step) / steps);
            all[index].extend(instants.map(|since| Sample {
                time: time + since,
                front: front + speed * since + accel * since * since / 2.0,
                speed: speed + accel * since,
            }));
        }
        let Some(event) = event else { break };
        if let Event::Reverse { train } = event {
            all.get_mut(*train)?.clear();
        }
        replay = replay.after(event).ok()?;
    }
    Some((all, replay))
}

/// The offset and sign that carry a train's odometer over to `own`'s, by the nearest segment that both routes have.
fn alignment(network: &Network, own: &Train, other: &Train) -> Option<(f64, f64)> {
    let steps = |train: &Train| {
        let (now, route) = (train.step_at(train.front()), train.route().iter().enumerate());
        Vec::from_iter(route.map(|(step, (lane, start))| (step.abs_diff(now), &network.lanes()[*lane], start.to_f64())))
    };
    let (ours, theirs) = (steps(own), steps(other));
    let pairs = ours.iter().flat_map(|a| theirs.iter().filter(|b| a.1.segment == b.1.segment).map(move |b| (a, b)));
    let pair = pairs.min_by_key(|(a, b)| a.0 + b.0)?;
    let [ours, theirs] = [pair.0, pair.1].map(|(_, lane, start)| {
        start + if lane.signal.is_some() { lane.meet.to_f64() } else { lane.length.to_f64() / 2.0 }
    });
    let sign = if pair.0.1.movement.forward == pair.1.1.movement.forward { 1.0 } else { -1.0 };
    Some((ours - sign * theirs, sign))
}

type Line = (String, Pen, Vec<(f64, f64)>);

fn chart(title: &str, up: &str, duration: f64, lines: Vec<Line>) -> String {
    let values = || lines.iter().flat_map(|line| &line.2).map(|point| point.1);
    let (least, most) = (values().fold(0.0, f64::min), values().fold(1.0, f64::max));
    let up = Axis::new(up, if least < 0.0 { least - (most - least) / 20.0 } else { 0.0 }, most + (most - least) / 20.0);
    let mut chart = Chart::for_page(title, Axis::up_to("time (s)", [duration]), up, 320.0);
    lines.into_iter().for_each(|(name, pen, points)| chart.line(&name, pen, points));
    chart.svg()
}

/// Positions and speeds over time.
pub(super) fn plots(network: &Network, finding: &Finding) -> Option<String> {
    let ((all, end), violation) = (samples(network, finding)?, finding.refuted.violation());
    let (own, duration, amount) = (&end.trains()[violation.train], end.time().to_f64(), violation.amount.to_f64());
    let origin = all[violation.train].first()?.front;
    let level =
        |name: &str, at: f64| (name.to_owned(), Pen::Backdrop, vec![(0.0, at), (Axis::up_to("", [duration]).to, at)]);
    let (mut positions, mut speeds) = (Vec::<Line>::new(), Vec::<Line>::new());
    let reached = own.front().to_f64() - origin;
    match violation.property {
        Property::Stop => positions.push(level("where it must stop", reached - amount)),
        Property::Separation => positions.push(level("where the buffer begins, at the end", reached - amount)),
        Property::Speed => speeds.push(level("allowed where it fails", (own.speed().to_f64() - amount) * 3.6)),
        Property::Junction | Property::Points if network.layout().segments()[violation.segment].kind.is_junction() => {
            let passages = own.route().iter().map(|(lane, start)| (&network.lanes()[*lane], start));
            let meets = passages.filter(|(lane, _)| lane.segment == violation.segment);
            let meets = meets.map(|(lane, start)| (start + &lane.meet).to_f64() - origin);
            let meet = meets.min_by(|a, b| (a - reached).abs().total_cmp(&(b - reached).abs()));
            let fouling = network.layout().segments()[violation.segment].fouling.to_f64();
            positions.extend(meet.map(|meet| match violation.property {
                Property::Junction => level("where fouling begins", meet - fouling),
                _ => level("the points", meet),
            }));
        }
        _ => {}
    }
    for (index, (train, samples)) in end.trains().iter().zip(&all).enumerate() {
        let name = format!("train {}", index + 1);
        // Trains on two legs may run alike, and one must not hide the other.
        let pen = if index == 0 { Pen::Solid(index) } else { Pen::Thin(index) };
        speeds.push((name.clone(), pen, samples.iter().map(|at| (at.time, at.speed * 3.6)).collect()));
        let Some((offset, sign)) = alignment(network, own, train) else { continue };
        let path = |back: f64| samples.iter().map(|at| (at.time, offset + sign * (at.front - back) - origin)).collect();
        positions.push((format!("{name}, front"), pen, path(0.0)));
        positions.push(("tail".to_owned(), Pen::Dashed(index), path(train.stock().length.to_f64())));
    }
    let title = format!("Position along the route of train {}, from its start", violation.train + 1);
    Some(chart(&title, "position (m)", duration, positions) + &chart("Speed", "speed (km/h)", duration, speeds))
}
