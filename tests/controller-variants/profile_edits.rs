//! Edits of the controller's module `profile`.

const SPAN: &str = "a span allows for each step and slope";
const PIECE: &str = "a piece allows for each slope";
const REACH: &str = "each slope in reach";
const PULL: &str = "the pull of a slope";
const SURGE: &str = "the bounds of the surge";
const TARGET: &str = "every target is tested";

/// The file, what stands there, what is put in its place, and words of the claim that must then fail.
/// No words mean that the edit is to the safe side, and must still be proved.
pub const PROFILE: &[(&str, &str, &str, &str)] = &[
    ("walk", "piece.pull.minus(&step.rate.0)", "piece.pull.minus(&step.rate.0).plus(&one)", ""),
    // The guess is checked, so to round it the wrong way only makes the train brake.
    ("walk", ".plus(&rate).minus(&one).guess_over", ".guess_over", ""),
    // A step ignored.
    ("walk", "step: steps.item_count().minus(&one)", "step: zero", "the curve is in the step"),
    ("walk", "let floor = energy_of(&step.from);", "let floor = zero;", SPAN),
    ("walk", "steps.item(&above).map(", "steps.item(&above).filter(|_| false).map(", SPAN),
    ("surge", "thrust.strongest.greater(&step.rate.0)", "thrust.strongest", "each step in reach"),
    ("ranges", "is_some_and(|first| first.from.is_at_most(&N::constant(0)))", "is_some()", "each step in reach"),
    // A slope behind the front ignored, one ahead met too late, or one that is not in the profile.
    ("ground", "config.length.0.plus(error))", "*error)", REACH),
    ("ground", "let left = own.ends.plus(&self.behind);", "let left = own.ends;", PIECE),
    ("ground", "(error.plus(&N::constant(1)),", "(*error,", REACH),
    ("ground", "if heir.slope.is_at_most(&next.slope) { next } else { heir }", "next", PIECE),
    ("ground", "Search { ends: met, seen, heir: own }", "Search { ends: left, seen, heir: own }", PIECE),
    // A climb over-credited.
    ("ground", ".greater(&slope.times(climb))", "", PULL),
    // The wrong rounding.
    ("ground", "WHOLE);\n    N::note", "WHOLE).minus(&N::constant(1));\n    N::note", PULL),
    (
        "surge",
        "over_rounded_up(rate.times(time), 1_000_000)",
        "rate.times(time).over(1_000_000).greater(&N::constant(0))",
        SURGE,
    ),
    (
        "walk",
        "energy.is_at_most(&energy), Reason",
        "energy.minus(&N::constant(1)).is_at_most(&energy), Reason",
        "rises",
    ),
    // The cut-off or the brake taken too soon.
    ("surge", "config.traction.0.plus(&state.age.0)", "config.traction.0", SURGE),
    ("walk", "if surge.cutoff_at.is_at_most(&from.at)", "if surge.cutoff_at.over(2).is_at_most(&from.at)", "phase"),
    ("decision", "coasting(&ground, &surge, driven(", "Ok::<_, Reason>(driven(", "phase"),
    // An error left out.
    ("targets", ".minus(&theirs.0)", "", TARGET),
    ("targets", "ends.0.plus(&self.config.length.0)", "ends.0", TARGET),
    ("surge", "state.speed.0.plus(&config.speed_error.0)", "state.speed.0", "the speed is not"),
    ("odometry", "whole.minus(&odometry.share.0)", "whole", "the error of a position"),
    // A target that is skipped, or run past.
    ("targets", "Pass { next: N::constant(0)", "Pass { next: N::constant(1)", TARGET),
    ("walk", "piece.ends.lesser(&walk.due)", "piece.ends", "a span past a target"),
    // A span that the proof is not shown, a refusal that is forgotten, and the other tests.
    ("walk", "draw(to, piece.pull)?", "Point { energy: N::constant(0), ..to }", "the end of the curve"),
    (
        "decision",
        "surge: &surge }, walk)?;\n        Ok(proposed)",
        "surge: &surge }, walk).ok();\n        Ok(proposed)",
        "whole curve",
    ),
    ("decision", "surge.top.is_at_most(&config.max", "surge.speed.is_at_most(&config.max", "the greatest speed"),
    ("decision", " & proposed.0.at_most(&surge.driven)", "", "the proposal"),
    ("decision", "state.age.0.is_at_most(&config.cycle.0)", "true", "stale"),
    ("walk", "MAX_ENERGY: i64 = 100_000_000_000_000_000", "MAX_ENERGY: i64 = i64::MAX", "in range"),
    ("targets", "N::constant(500)", "N::constant(500_000_000)", "overflows"),
];
