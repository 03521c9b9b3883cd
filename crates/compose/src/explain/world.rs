//! What the theorem assumes of the real railway, with the layout's own numbers.

use trackproof_layout::{Layout, Stock};
use trackproof_model::Onboard;

use super::Statement;
use crate::words::{about, metres, speed};

pub(super) const ON_BOARD: &str = "on-board control";

fn train(layout: &Layout, stock: &Stock) -> Statement {
    let meaning = format!(
        "It is {} long and never rolls back. It accelerates by at most {} m/s², and once its brake acts it slows by at least {} m/s², \
         each made worse by g times the steepest downhill under it. Its brake acts within {} s of the command, so within {} s of a \
         passed guard. Its greatest speed is {}.",
        metres(&stock.length),
        about(&stock.accel),
        about(&stock.brake),
        about(&stock.brake_delay),
        about(&layout.control().reaction(stock)),
        speed(&stock.max_speed),
    );
    Statement::new(format!("train {}", stock.id), meaning, None).owed_by("rolling stock")
}

/// Of the trains and their on-board control. `places` are those at which the guard is applied.
pub(super) fn of_trains(layout: &Layout, places: &str) -> Vec<Statement> {
    let (control, assumes, onboard) = (layout.control(), &layout.control().assumes, Onboard::new(layout));
    let configured = |value: &Option<_>, unit: &str, default: &str| {
        value.as_ref().map_or(default.to_owned(), |value| format!("{} {unit}", about(value)))
    };
    let sensors = format!(
        "Each reported position is within {} of the truth, and each measured speed within {} m/s. The on-board unit allows {} and {} m/s.",
        metres(&control.position_error),
        about(&control.speed_error),
        metres(&onboard.position_error),
        about(&onboard.speed_error),
    );
    let guard = format!(
        "Each train decides at least every {} s, and leaves its brake off only while the guard holds {places}. A is {}, B is {} and T is {}.",
        about(&control.cycle),
        configured(&assumes.accel, "m/s²", "its worst acceleration on the way"),
        configured(&assumes.brake, "m/s²", "its worst braking on the way"),
        configured(&assumes.reaction, "s", "the cycle plus its brake delay"),
    );
    let speed_test = "It also needs this for each limit d that begins before the nearest of those places and, with the first half alone, \
                      for its greatest speed and each limit that may be under it.";
    let fixed = [
        (
            "train integrity",
            "rolling stock",
            "Every train stays whole: no vehicle is left behind, and its tail is never further from its front than its length.",
        ),
        (
            "adhesion",
            "rolling stock",
            "The rails give enough grip, in every weather, for the deceleration above, and to hold a standing train. Wheel slip and slide stay within the sensors' errors.",
        ),
    ];
    let mut statements: Vec<Statement> = layout.stock().iter().map(|stock| train(layout, stock)).collect();
    statements.push(Statement::new("sensors", sensors, None).owed_by(ON_BOARD));
    statements.push(
        Statement::new("guard", guard, Some(control.guard.text.split_whitespace().collect::<Vec<_>>().join(" ")))
            .owed_by(ON_BOARD),
    );
    statements.push(
        Statement::new(
            "speed test",
            speed_test,
            Some("v + A·T ≤ d or v·T + A·T²/2 + ((v + A·T)² − d²)/(2·B) ≤ gap".to_owned()),
        )
        .owed_by(ON_BOARD),
    );
    let has_limits_by_leg = layout.segments().iter().any(|segment| segment.has_limits_by_leg());
    let by_leg = (has_limits_by_leg && layout.signalling().is_none()).then_some((
        "limits by leg",
        ON_BOARD,
        "On a way over two legs of a junction, a train tests the lower of their limits on both.",
    ));
    statements.extend(
        fixed
            .into_iter()
            .chain(by_leg)
            .map(|(name, party, meaning)| Statement::new(name, meaning, None).owed_by(party)),
    );
    statements
}

/// Under moving block.
pub(super) fn assumptions(layout: &Layout) -> Vec<Statement> {
    let places = format!(
        "for the tail ahead, with a buffer of {}, and for the nearest signal at danger, stop mark or buffer stop",
        metres(&layout.control().buffer)
    );
    let fixed = [
        (
            "leader",
            "signalling",
            "For each way through a segment on its route, a train is told rightly which train was last let onto that same way before itself. It need know of no other.",
        ),
        (
            "news",
            "signalling",
            "News of the leader may be of any age, but after a grant, an entry or a reversal it is never older than that. Each report is taken for the train that sent it, and is placed rightly on the follower's own route, so that it never shows a tail further on than it was.",
        ),
        (
            "locks",
            "signalling",
            "A junction is granted to one movement at a time, and a run to one direction. Each is released only once the train and its buffer have cleared it, and no grant is withdrawn.",
        ),
        (
            "entries",
            "adjoining railway",
            "A train arrives in a state that the entry's speed allows, on track that nobody holds, and able to stop behind the tail ahead. Track outside the layout is level.",
        ),
        (
            "start",
            "operator",
            "At the start, grants obey the locks and cover every train, each train knows its leader, and each train meets every place and limit even if it accelerates until its brake acts.",
        ),
        ("layout", "infrastructure manager", "The file describes the railway truly."),
    ];
    let fouls = layout.has_fouling_track().then_some((
        "fouling track",
        "signalling",
        "Each stretch of `fouls`, and each `fouling` that runs on beyond a leg, has a lock, and a signal at danger where it begins until a train has that. It is not granted while another train holds a stretch that it fouls, and is kept until the tail has cleared it. A train arrives with the lock of a stretch that begins at its entry.",
    ));
    let fixed = fixed.into_iter().chain(fouls);
    let fixed = fixed.map(|(name, party, meaning)| Statement::new(name, meaning, None).owed_by(party));
    of_trains(layout, &places).into_iter().chain(fixed).collect()
}
