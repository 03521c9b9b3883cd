//! What the theorem assumes of the trains and their on-board control, with the layout's own numbers.

use trackproof_exact::Rational;
use trackproof_layout::{Layout, Odometry, SpeedStep, Stock};

use super::Statement;
use crate::caution::of_delay;
use crate::words::{about, listed, metres, speed};

pub(super) const ON_BOARD: &str = "on-board control";
const ROLLING_STOCK: &str = "rolling stock";

fn rates(stock: &Stock, of: fn(&SpeedStep) -> &Rational) -> String {
    let mut steps = Vec::from_iter(&stock.steps);
    steps.dedup_by_key(|step| of(step));
    let said = |step: &SpeedStep| match step.from.is_zero() {
        true => format!("{} m/s²", about(of(step))),
        false => format!("{} m/s² above {}", about(of(step)), speed(&step.from)),
    };
    listed(&Vec::from_iter(steps.into_iter().map(said)))
}

fn train(layout: &Layout, stock: &Stock) -> Statement {
    let rotating = stock
        .rotating_mass
        .as_ref()
        .map(|share| format!(" Its rotating mass of {} % lessens the help of a climb.", about(&(share * 100))));
    let cutoff = stock
        .build_up()
        .is_positive()
        .then(|| format!(" Within {} s of the command only gravity drives it.", about(&stock.traction_cutoff)));
    let meaning = format!(
        "It is {} long and never rolls back. It accelerates by at most {}. Once its brake acts it slows by at least {}. \
         Both are changed by g times the lowest gradient under it, so a climb helps only with all of the train on it.{}{} \
         Its brake acts within {} s of the command, so within {} s of a passed test. Its greatest speed is {}.",
        metres(&stock.length),
        rates(stock, |step| &step.accel),
        rates(stock, |step| &step.brake),
        rotating.unwrap_or_default(),
        cutoff.unwrap_or_default(),
        about(&stock.brake_delay),
        about(&layout.control().reaction(stock)),
        speed(&stock.max_speed),
    );
    let meaning = meaning + &of_delay(stock).map(|caution| format!(" {caution}.")).unwrap_or_default();
    Statement::new(format!("train {}", stock.id), meaning, None).owed_by(ROLLING_STOCK)
}

fn error(odometry: &Odometry) -> String {
    let share = odometry.grows().then(|| format!(" plus {} % of the run", about(&(&odometry.share * 100))));
    metres(&odometry.fixed) + &share.unwrap_or_default()
}

fn sensors(layout: &Layout) -> Vec<Statement> {
    let control = layout.control();
    let sensors = format!(
        "Each reported position is within {} of the truth, and each measured speed within {} m/s. The on-board unit allows {} and {} m/s.",
        error(&control.odometry),
        about(&control.speed_error),
        error(control.assumed_odometry()),
        about(control.assumed_speed_error()),
    );
    let balises = control.has_growing_error().then(|| {
        let meaning = format!(
            "The run is the true distance since a train's front last passed a balise or an entry, and no balise is missed. On this \
             track it is at most {}, also at the start. Each train reports the bound for its own run.",
            metres(&control.longest_run)
        );
        Statement::new("balises", meaning, None).owed_by(ON_BOARD)
    });
    [Statement::new("sensors", sensors, None).owed_by(ON_BOARD)].into_iter().chain(balises).collect()
}

/// The test with one worst case for each stretch. `otherwise` names the trains that have the default test.
fn flat_test(layout: &Layout, places: &str, otherwise: &[&String]) -> [Statement; 2] {
    let (control, assumes) = (layout.control(), &layout.control().assumes);
    let configured = |value: &Option<_>, unit: &str, default: &str| {
        value.as_ref().map_or(default.to_owned(), |value| format!("{} {unit}", about(value)))
    };
    let has_steps = layout.stock().iter().any(|stock| stock.steps.len() > 1);
    let guard = format!(
        "Each train decides at least every {} s, and leaves its brake off only while {}the guard holds {places}. A is {}, B is {} and T is {}. \
         A worst case has the steepest downhill from the tail to the place, with no help from a climb{}.",
        about(&control.cycle),
        if otherwise.is_empty() { "" } else { "it passes the default test, or while " },
        configured(&assumes.accel, "m/s²", "its worst acceleration on the way"),
        configured(&assumes.brake, "m/s²", "its worst braking on the way"),
        configured(&assumes.reaction, "s", "the cycle plus its brake delay"),
        if has_steps { ", and the steps from rest up to the highest speed that the train can reach" } else { "" },
    );
    let speed_test = "With the guard, a train also needs this for each limit d that begins before the nearest of those places and, with \
                      the first half alone, for its greatest speed and each limit that may be under it.";
    let formulas = [
        control.guard.text.split_whitespace().collect::<Vec<_>>().join(" "),
        "v + A·T ≤ d or v·T + A·T²/2 + ((v + A·T)² − d²)/(2·B) ≤ gap".to_owned(),
    ];
    let [guard_formula, speed_formula] = formulas.map(Some);
    [Statement::new("guard", guard, guard_formula), Statement::new("speed test", speed_test, speed_formula)]
        .map(|statement| statement.owed_by(ON_BOARD))
}

fn default_test(trains: &[&String]) -> Statement {
    let meaning = format!(
        "A train of type {} works out a bound on its speed at each distance: from its highest possible speed, under power \
         until its cut-off, then coasting, then braking, through its steps and over the gradient's profile, with its errors \
         allowed for. It takes its peak, and the places of the cut-off and of the brake acting, from the worst step and slope in \
         reach. It passes if that curve ends before the nearest of the guard's places, and keeps to its greatest speed \
         and to each limit that may be under it or begins before that place.",
        listed(trains)
    );
    Statement::new("default test", meaning, None).owed_by(ON_BOARD)
}

/// `places` are those at which the guard is applied.
pub(super) fn of_trains(layout: &Layout, places: &str) -> Vec<Statement> {
    let fixed = [
        (
            "train integrity",
            ROLLING_STOCK,
            "Every train stays whole: no vehicle is left behind, and its tail is never further from its front than its length.",
        ),
        (
            "adhesion",
            ROLLING_STOCK,
            "The rails give enough grip, in every weather, for the deceleration above, and to hold a standing train. Wheel slip and slide stay within the sensors' errors.",
        ),
    ];
    let has_limits_by_leg = layout.segments().iter().any(|segment| segment.has_limits_by_leg());
    let by_leg = (has_limits_by_leg && layout.signalling().is_none()).then_some((
        "limits by leg",
        ON_BOARD,
        "On a way over two legs of a junction, a train tests the lower of their limits on both.",
    ));
    let by_default = layout.stock().iter().filter(|stock| layout.control().follows_profile(stock));
    let by_default = Vec::from_iter(by_default.map(|stock| &stock.id));
    let mut statements: Vec<Statement> = layout.stock().iter().map(|stock| train(layout, stock)).collect();
    statements.extend(sensors(layout));
    statements.extend(flat_test(layout, places, &by_default));
    statements.extend((!by_default.is_empty()).then(|| default_test(&by_default)));
    let fixed = fixed.into_iter().chain(by_leg);
    statements.extend(fixed.map(|(name, party, meaning)| Statement::new(name, meaning, None).owed_by(party)));
    statements
}
