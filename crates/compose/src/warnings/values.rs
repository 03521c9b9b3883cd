//! Values that no real railway has. A proof takes them as they are, so a slip of the unit may flatter it.

use std::collections::BTreeMap;

use trackproof_exact::Rational;
use trackproof_layout::{Control, Kind, Layout, Segment, Signalling, Stock};

use super::ranges::{self, GRAVITY, KMH, Range};
use super::warning::Warning;
use crate::words::metres;

/// For each key of the trains, and of the segments.
const MOST_SHOWN: usize = 5;
/// No train runs faster on a rack.
const RACK_SPEED: f64 = 45.0 * KMH;
/// A longer or faster train is no tram, light metro or mountain train.
const TRAM_LENGTH: f64 = 200.0;
const TRAM_SPEED: f64 = 125.0 * KMH;

/// A key, its value if it has one, and the range for that.
type Entry<'a> = (&'static str, Option<&'a Rational>, Range);

/// Each key that is out of range, with its value.
fn outliers<const N: usize>(entries: [Entry; N]) -> impl Iterator<Item = (&'static str, f64, Range)> {
    let given = entries.into_iter().filter_map(|(key, value, range)| Some((key, value?.to_f64(), range)));
    given.filter(|(_, value, range)| !range.holds(*value))
}

/// The first few warnings about each key, and then a count of the rest.
fn grouped<'a, T, Outliers: Iterator<Item = (&'static str, f64, Range)>>(
    (items, owners): (&'a [T], &str),
    outliers: impl Fn(&'a T) -> Outliers,
    warning: impl Fn(&T, &str, String) -> Warning,
) -> Vec<Warning> {
    let mut groups = BTreeMap::<&str, (Vec<Warning>, usize)>::new();
    for item in items {
        for (key, value, range) in outliers(item) {
            let (shown, more) = groups.entry(key).or_default();
            if shown.len() < MOST_SHOWN {
                shown.push(Warning { keys: vec![key], ..warning(item, key, range.objection(value)) });
            } else {
                *more += 1;
            }
        }
    }
    let rest = |key, more| Warning::of_line(None, format!("the `{key}` of {more} more {owners} is as unlikely"));
    let told = |(key, (shown, more)): (_, (Vec<_>, _))| shown.into_iter().chain((more > 0).then(|| rest(key, more)));
    groups.into_iter().flat_map(told).collect()
}

/// What the layout's trains say of the slopes that it may have.
struct Fleet {
    slowest: f64,
    has_tram: bool,
}

impl Fleet {
    fn new(stock: &[Stock]) -> Self {
        let is_tram = |stock: &Stock| stock.length.to_f64() <= TRAM_LENGTH && stock.max_speed.to_f64() <= TRAM_SPEED;
        let slowest = stock.iter().map(|stock| stock.max_speed.to_f64()).fold(f64::INFINITY, f64::min);
        Self { slowest, has_tram: stock.iter().any(is_tram) }
    }

    fn slopes_on(&self, segment: &Segment) -> Range {
        let speed = segment.speed_limit.as_ref().map_or(self.slowest, |limit| limit.to_f64().min(self.slowest));
        match (speed <= RACK_SPEED, self.has_tram) {
            (true, _) => ranges::RACK_SLOPE,
            (false, true) => ranges::TRAM_SLOPE,
            (false, false) => ranges::MAIN_LINE_SLOPE,
        }
    }

    /// How hard a rack pulls. Its trains have that much more brake and traction than wheels alone can give.
    fn rack_pull(&self, segments: &[Segment]) -> f64 {
        let slopes = segments.iter().map(|segment| (segment, segment.gradient.to_f64().abs()));
        let racks =
            slopes.filter(|&(on, slope)| !ranges::MAIN_LINE_SLOPE.holds(slope) && self.slopes_on(on).holds(slope));
        racks.map(|(_, slope)| slope * GRAVITY).fold(0.0, f64::max)
    }
}

fn of_train(stock: &Stock, pull: f64) -> [Entry<'_>; 8] {
    // `accel` and `brake` are the worst of their steps, so a brake that flatters the train is the best of them.
    let brake = ranges::BRAKE.raised_by(pull);
    let best = stock.steps.iter().map(|step| &step.brake).max().filter(|_| brake.holds(stock.brake.to_f64()));
    let accel = ranges::ACCEL.raised_by(pull);
    let least = stock.steps.iter().map(|step| &step.accel).min().filter(|_| accel.holds(stock.accel.to_f64()));
    let cutoff = Some(&stock.traction_cutoff).filter(|&cutoff| *cutoff != stock.brake_delay);
    [
        ("length", Some(&stock.length), ranges::TRAIN_LENGTH),
        ("max_speed", Some(&stock.max_speed), ranges::TOP_SPEED),
        ("accel", least.or(Some(&stock.accel)), accel),
        ("brake", best.or(Some(&stock.brake)), brake),
        ("from", stock.steps.get(1).map(|step| &step.from), ranges::STEP_SPEED),
        ("brake_delay", Some(&stock.brake_delay), ranges::BRAKE_DELAY),
        ("traction_cutoff", cutoff, ranges::BRAKE_DELAY),
        ("rotating_mass", stock.rotating_mass.as_ref(), ranges::ROTATING_MASS),
    ]
}

/// An error that is likely at a balise may still grow beyond any use.
fn of_longest_run(control: &Control) -> Option<Warning> {
    let [fixed, most] = [&control.odometry.fixed, &control.position_error].map(Rational::to_f64);
    let has_outgrown = ranges::POSITION_ERROR.holds(fixed) && !ranges::POSITION_ERROR.holds(most);
    let message = format!(
        "`control.position_error` grows to {}, as a train can run {} and pass no balise; add more under `balises`",
        metres(&control.position_error),
        metres(&control.longest_run)
    );
    has_outgrown.then(|| Warning { keys: vec!["control", "position_error"], ..Warning::of_line(None, message) })
}

fn of_control(control: &Control, pull: f64) -> Vec<Warning> {
    let own = [
        ("cycle", Some(&control.cycle), ranges::CYCLE),
        ("buffer", Some(&control.buffer), ranges::BUFFER),
        ("position_error", Some(&control.odometry.fixed), ranges::POSITION_ERROR),
        ("position_error", Some(&control.odometry.share), ranges::ODOMETRY_SHARE),
        ("speed_error", Some(&control.speed_error), ranges::SPEED_ERROR),
    ];
    // The unit's `A` has the slope's pull on top of the train's traction.
    let settings = [
        ("accel", control.assumes.accel.as_ref(), ranges::ACCEL.raised_by(2.0 * pull)),
        ("brake", control.assumes.brake.as_ref(), ranges::BRAKE.raised_by(pull)),
        ("reaction", control.assumes.reaction.as_ref(), ranges::REACTION),
        ("position_error", control.assumes.odometry.as_ref().map(|it| &it.fixed), ranges::POSITION_ERROR),
        ("position_error", control.assumes.odometry.as_ref().map(|it| &it.share), ranges::ODOMETRY_SHARE),
        ("speed_error", control.assumes.speed_error.as_ref(), ranges::SPEED_ERROR),
    ];
    let warning = |section: &[&'static str], (key, value, range): (_, _, Range)| {
        let keys = [section, &[key]].concat();
        let message = format!("`{}` {}", keys.join("."), range.objection(value));
        Warning { keys, ..Warning::of_line(None, message) }
    };
    let own = outliers(own).map(|outlier| warning(&["control"], outlier));
    own.chain(outliers(settings).map(|outlier| warning(&["control", "assumes"], outlier)))
        .chain(of_longest_run(control))
        .collect()
}

fn of_segment<'a>(segment: &'a Segment, fleet: &Fleet) -> [Entry<'a>; 7] {
    // A real line, cut wherever its limit or gradient changes, has slivers. By hand they come in whole metres.
    let is_imported = segment.provenance.as_ref().is_some_and(|provenance| !provenance.source.is_empty());
    let has_profile = segment.speed_limit.is_some() || !segment.gradient.is_zero();
    let may_be_sliver = is_imported || (has_profile && segment.length.to_f64().fract() == 0.0);
    let measured = |range: Range| if may_be_sliver { range.without_least() } else { range };
    let (length, dwell) = match segment.kind {
        Kind::OneWay | Kind::TwoWay => (ranges::PLAIN_TRACK, ranges::DWELL),
        Kind::Station | Kind::TwoWayStation => (ranges::PLATFORM, ranges::DWELL),
        Kind::Terminus => (ranges::PLATFORM, ranges::LAYOVER),
        _ => (ranges::LEG, ranges::DWELL),
    };
    // These are the length unless they are written.
    let own = |distance: &'a Rational| (*distance != segment.length).then_some(distance);
    [
        ("length", Some(&segment.length), measured(length)),
        ("speed_limit", segment.speed_limit.as_ref(), ranges::SPEED_LIMIT),
        ("gradient", Some(&segment.gradient), fleet.slopes_on(segment)),
        ("dwell", Some(&segment.dwell), dwell),
        ("fouling", own(&segment.fouling), measured(ranges::LEG)),
        ("signal", own(&segment.signal), measured(ranges::LEG)),
        ("speed", Some(&segment.entry_speed), ranges::ENTRY_SPEED),
    ]
}

fn of_signalling(signalling: &Signalling) -> Vec<Warning> {
    let released = outliers([("release_speed", Some(&signalling.release_speed), ranges::RELEASE_SPEED)]);
    let released = released.map(|(key, value, range)| Warning {
        keys: vec!["signalling", key],
        ..Warning::of_line(None, format!("`signalling.{key}` {}", range.objection(value)))
    });
    let sighted = grouped(
        (&signalling.signals, "signals"),
        |signal| outliers([("sighting", Some(&signal.sighting), ranges::SIGHTING)]),
        |signal, key, objection| {
            Warning::of_line(Some(signal.line), format!("the `{key}` of {} {objection}", signal.id))
        },
    );
    released.chain(sighted).collect()
}

/// Warns of values that no real railway has, each with the likely slip. [`compose`](crate::compose) includes these.
pub fn implausible_values(layout: &Layout) -> Vec<Warning> {
    let fleet = Fleet::new(layout.stock());
    let pull = fleet.rack_pull(layout.segments());
    let trains = grouped(
        (layout.stock(), "types of train"),
        |stock| outliers(of_train(stock, pull)),
        |stock, key, objection| Warning::of_line(Some(stock.line), format!("the `{key}` of {} {objection}", stock.id)),
    );
    let segments = grouped(
        (layout.segments(), "segments"),
        |segment| outliers(of_segment(segment, &fleet)),
        |segment, key, objection| Warning::of_segment(segment, format!("the `{key}` of {} {objection}", segment.id)),
    );
    [trains, of_control(layout.control(), pull), segments, layout.signalling().map(of_signalling).unwrap_or_default()]
        .concat()
}
