//! Edits of the controller's `decision.rs`.

/// What stands there, what is put in its place, and a word of the claim that must then fail.
/// No word means that the edit is to the safe side, and must still be proved.
pub const DECISION: &[(&str, &str, &str)] = &[
    ("N::constant(981)", "N::constant(982)", ""),
    ("N::constant(500)", "N::constant(501)", ""),
    // Coefficients.
    ("N::constant(981)", "N::constant(980)", "acceleration"),
    ("&time), 1_000_000)", "&time), 1_000_001)", "peak"),
    ("2_000)", "2_001)", "way"),
    ("N::constant(500)", "N::constant(499)", "comparison"),
    ("&error.plus(error)", "error", "comparison"),
    (".minus(&config.buffer.0)", "", "comparison"),
    (".plus(&config.length.0)", "", "comparison"),
    ("begins.0.minus(error)", "begins.0.plus(error)", "comparison"),
    (".plus(&config.speed_error.0)", ".minus(&config.speed_error.0)", "speed"),
    (".plus(&state.age.0)", ".plus(&N::constant(0))", "reaction"),
    ("config.brake.0.minus(", "config.brake.0.plus(", "brake"),
    ("on_the_way.0.greater(&state.descent.0)", "on_the_way.0", "acceleration"),
    // Comparisons.
    ("energy.at_most(", "energy.minus(&N::constant(1)).at_most(", "comparison"),
    ("N::constant(1).at_most(&self.brake)", "N::constant(0).at_most(&self.brake)", "comparison"),
    ("worst.peak.at_most(&speed.0)", "speed.0.at_most(&worst.peak)", "comparison"),
    (
        "worst.peak.at_most(&config.max_speed.0)",
        "worst.peak.at_most(&config.max_speed.0.plus(&N::constant(1)))",
        "comparison",
    ),
    ("state.age.0.at_most(&config.cycle.0)", "config.cycle.0.at_most(&config.cycle.0)", "stale"),
    ("worst.brake_holds() & is_met", "(worst.brake_holds() | is_met)", "comparison"),
    // Directions of rounding.
    ("divisor.wrapping_sub(1)", "divisor.wrapping_sub(2)", "acceleration"),
    ("over_rounded_up(descent", "(|value: N, by| value.over(by))(descent", "acceleration"),
    ("over_rounded_up(accel", "(|value: N, by| value.over(by))(accel", "peak"),
    ("over_rounded_up(speed", "(|value: N, by| value.over(by))(speed", "way"),
    // Ranges.
    ("MAX_DISTANCE: i64 = 1_000_000_000", "MAX_DISTANCE: i64 = 1_000_000_000_000", "out of range"),
    ("within(&state.age.0, 0,", "within(&state.age.0, -MAX_TIME,", "out of range"),
    ("within(&state.speed.0, 0,", "within(&state.speed.0, -1,", "out of range"),
    ("MAX_SPEED: i64 = 200_000", "MAX_SPEED: i64 = 100_000", "accepted"),
    ("N::constant(500)", "N::constant(500_000_000)", "overflows"),
    // If two values of one name were taken for one, their definitions would contradict each other.
    (".minus(&config.buffer.0)", ".named(\"gap\").plus(&N::constant(1)).named(\"gap\")", "comparison"),
];

/// The same, for the bound on the proposal.
pub const BOUND: &[(&str, &str, &str)] = &[
    ("proposed.0.at_most(", "proposed.0.minus(&N::constant(1)).at_most(", "overflows"),
    ("&state.descent.0).0)", "&state.descent.0).0.plus(&N::constant(1)))", "proposal"),
    ("&state.descent.0).0)", "&state.descent.0).1)", "proposal"),
    ("proposed.0.at_most(", "config.accel.0.at_most(", "proposal"),
    ("N::constant(981)", "N::constant(982)", "proposal"),
];

/// A safe edit of the test for one kind of target, which adds a value.
pub const WIDER_BUFFER: (&str, &str, &str) =
    (".minus(&config.buffer.0)", ".minus(&config.buffer.0).minus(&N::constant(1))", "");
