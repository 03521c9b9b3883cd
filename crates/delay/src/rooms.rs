//! Fits a parabola over the least distance that passes the guard, and has the prover confirm it.

use std::collections::{BTreeMap, BTreeSet};

use trackproof_exact::Rational;
use trackproof_kernel::Proof;
use trackproof_model::service::{self, CREEP, Claims, Deadlines, Line, Needs, Place, Room, Schedule, Timetable};
use trackproof_model::{Band, Onboard};
use trackproof_prover::{Deadline, prove, simplify};
use trackproof_sim::{FloatGuard, GuardValues};

use crate::Failure;

/// In m/s². A band of this width costs about 1.5% of a braking time.
const BAND_WIDTH: f64 = 0.015;
const MOST_BANDS: f64 = 24.0;
const MOST_SINGLE_SLOPES: usize = 100;
const WORK_FOR_A_BAND: u32 = 10_000_000;
const SPEEDS: usize = 200;
const FURTHEST: f64 = 1e7;
/// The shipped controller's rounding asks for up to this much more: a share, and metres.
const ROUNDING: (f64, f64) = (0.005, 0.1);

/// What the guard is given for a place that is measured at a distance, as a function of speed and distance.
fn readings(line: &Line, place: Place, pull: &Rational) -> impl Fn(f64, f64) -> GuardValues + use<> {
    let (layout, stock) = (line.network.layout(), line.stock);
    let (control, onboard) = (layout.control(), Onboard::new(layout));
    // A tail's position has an error of its own.
    let (errors, buffer) = if place == Place::Tail { (2.0, control.buffer.to_f64()) } else { (1.0, 0.0) };
    let at_zero = GuardValues {
        speed: onboard.speed_error.to_f64(),
        gap: -errors * onboard.position_error.to_f64(),
        buffer,
        accel: control.assumed_accel(stock, pull).to_f64(),
        brake: control.assumed_brake(stock, pull).to_f64(),
        reaction: control.assumed_reaction(stock).to_f64(),
    };
    move |speed, distance| GuardValues { speed: at_zero.speed + speed, gap: at_zero.gap + distance, ..at_zero }
}

/// The distance beyond which the test seems never to fail.
fn least_distance(fails: impl Fn(f64) -> bool) -> f64 {
    let distances = std::iter::successors(Some(FURTHEST), |distance| Some(distance / 1.5));
    let Some(mut low) = distances.take(60).find(|&distance| fails(distance)) else { return 0.0 };
    let mut high = low * 1.5;
    for _ in 0..40 {
        let middle = low.midpoint(high);
        *(if fails(middle) { &mut low } else { &mut high }) = middle;
    }
    high
}

fn fit(line: &Line, place: Place, band: &Band, top_speed: f64) -> Room {
    let guard = FloatGuard::new(&line.network.layout().control().guard.condition);
    let ends = [&band.least, &band.most].map(|pull| readings(line, place, pull));
    let needed = |speed| {
        let least = ends.iter().map(|values| least_distance(|distance| !guard.holds(&values(speed, distance))));
        least.fold(0.0, f64::max)
    };
    let [at_rest, midway, at_top] = [0.0, top_speed / 2.0, top_speed].map(needed);
    let square = ((at_top - 2.0 * midway + at_rest) * 2.0 / top_speed.powi(2)).max(0.0);
    let linear = ((at_top - at_rest) / top_speed - square * top_speed).max(0.0);
    let speeds = (0..=SPEEDS).map(|step| top_speed * step as f64 / SPEEDS as f64);
    let constant = speeds.map(|speed| needed(speed) - (linear + square * speed) * speed).fold(0.0, f64::max);
    // A standing train sets off only with room for a cycle at a creep.
    let creep = CREEP as f64 / 1e3 * line.network.layout().control().cycle.to_f64();
    let exact = |value: f64| Rational::new((value * (1.0 + ROUNDING.0) * 1e4).ceil() as i64, 10_000);
    Room { place, band: band.clone(), distance: [constant + ROUNDING.1 + creep, linear, square].map(exact) }
}

/// The line's slopes, in groups that are no wider than `width`.
fn bands(line: &Line, width: impl Fn(f64) -> f64) -> Vec<Band> {
    let pulls = line.stretches.iter().map(|stretch| &line.network.lanes()[stretch.lane].down);
    let pulls: BTreeSet<&Rational> = pulls.chain([&Rational::ZERO]).collect();
    let width = width(pulls.last().map_or(0.0, |steepest| steepest.to_f64()));
    let mut bands: Vec<Band> = Vec::new();
    for pull in pulls {
        match bands.last_mut().filter(|band| (pull - &band.least).to_f64() < width) {
            Some(band) => band.most = pull.clone(),
            None => bands.push(Band { least: pull.clone(), most: pull.clone() }),
        }
    }
    bands
}

type Proved = (Vec<Room>, BTreeMap<String, Proof>);

fn prove_rooms(timetable: &Timetable, bands: &[Band], deadline: Deadline) -> Result<Proved, Failure> {
    let (line, top_speed) = (timetable.line(), timetable.top_speed().to_f64());
    let for_place = |&place| bands.iter().map(move |band| fit(line, place, band, top_speed));
    let rooms: Vec<Room> = Place::all(line).iter().flat_map(for_place).collect();
    // The gate's obligations are the same for every schedule, so the smallest will do.
    let (needs, alone) =
        (Needs::new(timetable, &rooms)?, Schedule { trains: 1, closes_ring: false, ..Schedule::stated(line) });
    let deadlines = Deadlines::new(&needs, &alone)?;
    let claims = Claims { lateness: &deadlines.lateness, total: &deadlines.total(), is_unhindered: false };
    let obligations = service::system().gate_obligations(&service::interpret(&needs, &alone, &deadlines, claims));
    let mut proofs = BTreeMap::new();
    for obligation in obligations.map_err(|error| Failure::Unknown(error.to_string()))? {
        let (mut sequent, band) = (obligation.sequent, &rooms[obligation.row[0]].band);
        sequent.goal.body = simplify(&sequent.goal.body);
        let limit = if band.least == band.most { deadline } else { deadline.with_work(WORK_FOR_A_BAND) };
        let goal = sequent.clone();
        let proof = limit.enforce(move || prove(&goal, limit)).unwrap_or(Err(trackproof_prover::Failure::OutOfTime));
        let open =
            |failure| format!("{}, that the guard passes beyond a parabola in the speed: {failure}", sequent.name);
        proofs.insert(sequent.name.clone(), proof.map_err(|failure| Failure::Unknown(open(failure)))?);
    }
    Ok((rooms, proofs))
}

/// Rooms for every test on the line, with their proofs: for bands of slopes if it can, else for each.
pub(crate) fn search(timetable: &Timetable, deadline: Deadline) -> Result<Proved, Failure> {
    let wide = bands(timetable.line(), |steepest| BAND_WIDTH.max(steepest / MOST_BANDS));
    prove_rooms(timetable, &wide, deadline).or_else(|failure| match bands(timetable.line(), |_| 0.0) {
        single if single != wide && single.len() <= MOST_SINGLE_SLOPES => prove_rooms(timetable, &single, deadline),
        _ => Err(failure),
    })
}
