//! A run under signals as plots, from the checker's exact replay.

use trackproof_check::{Action, Interlocking};
use trackproof_compose::Finding;
use trackproof_layout::Post;
use trackproof_model::Scheme;
use trackproof_plot::{Axis, Chart, Pen};

const SAMPLES: f64 = 200.0;
const KMH: f64 = 3.6;

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    /// How far the train has run, in whichever directions.
    run: f64,
    speed: f64,
}

#[derive(Default)]
struct Journey<'a> {
    samples: Vec<Sample>,
    /// Each signal that it passed, after how far, and whether that showed proceed.
    signals: Vec<(&'a str, f64, bool)>,
}

impl<'a> Journey<'a> {
    /// Takes in one wait, which begins at `time` in `state`.
    fn extend(&mut self, state: &Interlocking<'a>, train: usize, [time, seconds, accel]: [f64; 3], steps: f64) {
        let (traffic, speed) = (state.traffic(), state.trains()[train].speed().to_f64());
        let (pieces, front) = (traffic.scheme().pieces(), traffic.bodies()[train].front());
        let (before, moved) =
            (self.samples.last().map_or(0.0, |last| last.run), |t: f64| (speed + accel * t / 2.0) * t);
        let ahead = traffic.ahead(train).take(pieces.len()).map(|step| (step.piece, (step.end - front).to_f64()));
        for (piece, gap) in ahead.take_while(|&(_, gap)| gap < moved(seconds)) {
            if let Some(post @ Post::Signal(_)) = pieces[piece].post.filter(|_| gap >= 0.0) {
                self.signals.push((pieces.post_id(post), before + gap, traffic.locks().shows_proceed(post)));
            }
        }
        let instants = (0..=steps as u32).map(|step| seconds * f64::from(step) / steps);
        let sample = |since| Sample { time: time + since, run: before + moved(since), speed: speed + accel * since };
        self.samples.extend(instants.map(sample));
    }

    /// A train renews its permit every few metres, and a chart needs far fewer points.
    fn thinned(&self, across: fn(&Sample) -> f64) -> impl Iterator<Item = (f64, f64)> {
        let every = self.samples.len().div_ceil(4 * SAMPLES as usize).max(1);
        self.samples.iter().step_by(every).chain(self.samples.last()).map(move |at| (across(at), at.speed * KMH))
    }
}

fn journeys<'a>(scheme: &'a Scheme<'a>, actions: &[Action], duration: f64) -> Option<Vec<Journey<'a>>> {
    let (mut state, mut time, mut all) = (Interlocking::start(scheme), 0.0, Vec::new());
    for action in actions {
        all.resize_with(state.trains().len(), Journey::default);
        if let Action::Wait { seconds, accel } = action {
            let (seconds, bodies) = (seconds.to_f64(), state.traffic().bodies());
            let steps = (SAMPLES * seconds / duration).ceil().clamp(1.0, SAMPLES);
            for (train, journey) in all.iter_mut().enumerate().filter(|(it, _)| !bodies[*it].detected().is_empty()) {
                journey.extend(&state, train, [time, seconds, accel.get(train)?.to_f64()], steps);
            }
            time += seconds;
        }
        state = state.after(action).ok()?;
    }
    Some(all)
}

fn speed_axis<'a>(samples: impl Iterator<Item = &'a Sample>) -> Axis {
    Axis::up_to("speed (km/h)", samples.map(|at| at.speed * KMH).chain([1.0]))
}

fn along_the_way(journey: &Journey, train: usize) -> Option<String> {
    let run = journey.samples.last().map(|last| last.run).filter(|&run| run > 0.0)?;
    let (title, up) = (format!("Train {}, past its signals", train + 1), speed_axis(journey.samples.iter()));
    let top = up.to;
    let mut chart = Chart::for_page(&title, Axis::up_to("distance run (m)", [run * 1.02]), up, 280.0);
    journey.signals.iter().for_each(|&(id, at, _)| chart.name_column(at, id));
    let at_danger = journey.signals.iter().filter(|(.., shows_proceed)| !shows_proceed);
    for &(id, at, _) in at_danger {
        chart.line(&format!("{id} at danger"), Pen::Dashed(6), [(at, 0.0), (at, top)]);
    }
    chart.line(&format!("train {}", train + 1), Pen::Solid(train), journey.thinned(|at| at.run));
    Some(chart.svg())
}

/// The speed of the train that comes to grief along its way, and that of every train over time. There are none of a run
/// in which no time passes.
pub(super) fn plots(scheme: &Scheme, finding: &Finding) -> Option<String> {
    let duration = finding.trace.last().map(|last| last.time_s).filter(|&duration| duration > 0.0)?;
    let (all, own) = (journeys(scheme, &finding.counterexample.actions, duration)?, finding.refuted.violation().train);
    let up = speed_axis(all.iter().flat_map(|journey| &journey.samples));
    let mut chart = Chart::for_page("Speed", Axis::up_to("time (s)", [duration]), up, 280.0);
    for (train, journey) in all.iter().enumerate().filter(|(_, journey)| !journey.samples.is_empty()) {
        let pen = if train == 0 { Pen::Solid(train) } else { Pen::Thin(train) };
        chart.line(&format!("train {}", train + 1), pen, journey.thinned(|at| at.time));
    }
    Some(all.get(own).and_then(|journey| along_the_way(journey, own)).unwrap_or_default() + &chart.svg())
}
