//! One train behind another, as a KeYmaera X 5 archive.

mod syntax;

use trackproof_exact::Rational;
use trackproof_layout::{Guard, Layout, Stock, Symbol};
use trackproof_model::{Network, Onboard, top_speeds};

use crate::File;
use syntax::{condition, escaped, number};

const PROBLEM: &str = include_str!("keymaera/problem.kyx");

/// The follower stops a buffer short of the tail, even if it accelerates until its brake acts.
const CURVE: &str = "(v + A*r)^2 <= 2*B*(xl - length - buffer - x - v*r - A*r^2/2)";

const SCOPE: &str = "\
   Each entry claims that a follower never enters the buffer behind its leader's tail. These are models to be
   proved, with their invariants: they hold no proof, and an unsafe layout's entries may be false.
   Left out are junctions, signals, stations, single lines, the limits of single segments, changes of slope, and
   more than two trains. Speed steps, the cut-off of traction and an error that grows are taken at their worst.
   Units are SI.";

/// The constants of every entry, in the order of [`true_values`].
const CONSTANTS: [(&str, &str); 7] = [
    ("A", "the follower's greatest acceleration"),
    ("B", "its least deceleration once the brake acts"),
    ("T", "the longest time from a passed test until the brake acts: cycle plus brake delay"),
    ("buffer", "the least distance to the tail ahead"),
    ("positionError", "the greatest error of a position"),
    ("speedError", "the greatest error of a speed"),
    ("length", "the leader's length"),
];

/// The leader and follower model: once for any numbers, and once for each of a layout's types of train.
pub fn keymaera(layout: &Layout) -> File {
    let network = Network::new(layout);
    let pull = network.lanes().iter().map(|lane| &lane.down).max().cloned().unwrap_or_default();
    let mut text = format!("/* Leader and follower, for the layout: {}\n\n   {SCOPE} */\n\n", escaped(layout.name()));
    text += &symbolic_entry();
    for (place, (stock, top_speed)) in layout.stock().iter().zip(top_speeds(&network)).enumerate() {
        text += &stock_entry(layout, stock, place + 1, &pull, top_speed);
    }
    File::new("keymaera/leader_follower.kyx", text)
}

fn entry(name: &str, remark: &str, definitions: &str, blanks: [(&str, &str); 4]) -> String {
    let problem = blanks.iter().fold(PROBLEM.replace("$CURVE", CURVE), |text, (blank, by)| text.replace(blank, by));
    format!("ArchiveEntry \"{name}\"\n\n/* {remark} */\n\nDefinitions\n{definitions}End.\n\n{problem}\nEnd.\n\n")
}

fn symbolic_entry() -> String {
    let definitions: String = CONSTANTS.map(|(name, meaning)| format!("  Real {name}; /* {meaning} */\n")).concat();
    let assumptions = "A > 0 & B > 0 & T > 0 & buffer >= 0 & positionError >= 0 & speedError >= 0 & length > 0 &\n  ";
    let blanks = [
        ("$ASSUMPTIONS", assumptions),
        ("$SPEED_ERROR", "speedError"),
        ("$POSITION_ERROR", "positionError"),
        ("$TEST", &condition(&Guard::default().condition, "")),
    ];
    entry("Leader and follower, any numbers", "The default guard, with the true values.", &definitions, blanks)
}

fn true_values(layout: &Layout, stock: &Stock, pull: &Rational) -> [Rational; 7] {
    let control = layout.control();
    [
        &stock.accel + pull,
        &stock.brake - pull,
        control.reaction(stock),
        control.buffer.clone(),
        control.position_error.clone(),
        control.speed_error.clone(),
        stock.length.clone(),
    ]
}

fn stock_entry(layout: &Layout, stock: &Stock, place: usize, pull: &Rational, top_speed: Rational) -> String {
    let (control, onboard) = (layout.control(), Onboard::new(layout));
    let value = |symbol| match symbol {
        Symbol::Accel => control.assumed_accel(stock, pull),
        Symbol::Brake => control.assumed_brake(stock, pull),
        Symbol::Reaction => control.assumed_reaction(stock),
        Symbol::Buffer => control.buffer.clone(),
        // No divisor holds these.
        Symbol::Speed | Symbol::Gap => Rational::ONE,
    };
    let on_board = [
        (("assumedA", "A, as the on-board unit has it"), value(Symbol::Accel)),
        (("assumedB", "B, likewise"), value(Symbol::Brake)),
        (("assumedT", "T, likewise"), value(Symbol::Reaction)),
        (("assumedPositionError", "taken off the measured gap, twice"), onboard.position_error),
        (("assumedSpeedError", "added to the measured speed"), onboard.speed_error),
        (("topSpeed", "max_speed, or the layout's highest limit if that always binds"), top_speed),
    ];
    let constants = CONSTANTS.into_iter().zip(true_values(layout, stock, pull)).chain(on_board);
    let definitions: String = constants
        .map(|((name, meaning), value)| format!("  Real {name} = {}; /* {meaning} */\n", number(&value)))
        .collect();

    let mut remark = format!(
        "Two trains of type: {}\n   They have the layout's guard, and are all the way on its steepest downhill, which adds {pull} to A\n   \
         and takes it off B. The test of the top speed is kept, as a guard need only be safe below it.",
        escaped(&stock.id)
    );
    if stock.brake <= *pull {
        remark += "\n   The brake does not hold on that slope.";
    }
    let mut test = "speed + assumedA*assumedT <= topSpeed".to_owned();
    match control.guard.condition.holds(&value) {
        Some(_) => test += &format!(" &\n        {}", condition(&control.guard.condition, "assumed")),
        None => remark += "\n   The guard divides by zero here, and so is taken to pass.",
    }
    let blanks = [
        ("$ASSUMPTIONS", ""),
        ("$SPEED_ERROR", "assumedSpeedError"),
        ("$POSITION_ERROR", "assumedPositionError"),
        ("$TEST", &test),
    ];
    entry(&format!("Leader and follower, train type {place}"), &remark, &definitions, blanks)
}
