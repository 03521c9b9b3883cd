//! Edits of the controller's `shield.rs`. Each compiles as part of the controller.

const LIST: &str = "targets.into_iter()";
const START: &str = "if !permits(config, state, None) {";
const BOUND: &str = "if !is_within_bound(config, state, &proposed) {";
const LOOP: &str = "let tested =";
const TEST: &str = "if !permits(config, state, Some(&target)) {";
const NEXT: &str = "Ok(position.saturating_add(1))";
const ALLOW: &str = "Ok(_) => Decision::Allow(proposed),";

/// What stands there, what is put in its place, and a word of the claim that must then fail.
/// No word means that the edit is harmless, and must still be proved.
pub const COMPILING: &[(&str, &str, &str)] = &[
    // The position is only reported.
    (NEXT, "Ok(position.saturating_add(2))", ""),
    (START, "if false {", "begins"),
    (START, "if permits(config, state, None) {", "begins"),
    (BOUND, "if false {", "begins"),
    (TEST, "if false {", "one more target"),
    (TEST, "if permits(config, state, Some(&target)) {", "one more target"),
    (TEST, "if !permits(config, state, None) {", "one more target"),
    // An early Allow, before the loop or from it.
    (BOUND, "if true { return Decision::Allow(proposed); } if false {", "allows"),
    (
        START,
        "if !is_within_bound(config, state, &proposed) { return Decision::Allow(proposed); }
        if !permits(config, state, None) {",
        "allows",
    ),
    (
        LOOP,
        "let first = |_, target| Err(permits(config, state, Some(&target)));
        return match targets.into_iter().try_fold(Position::MIN, first) {
            Err(false) => Decision::Brake(Reason::MaxSpeed),
            _ => Decision::Allow(proposed),
        };
        let tested =",
        "allows",
    ),
    // A refusal that is forgotten.
    ("Err(reason) => Decision::Brake(reason)", "Err(_) => Decision::Allow(proposed)", "allows"),
    ("match tested {", "match tested.or(Ok(Position::MIN)) {", "allows"),
    ("return Err(explain(", "let _ = Some(explain(", "one more target"),
    // A count of its own, and code that knows when it is being proved.
    (
        TEST,
        "static COUNT: core::sync::atomic::AtomicU32 = core::sync::atomic::AtomicU32::new(0);
        if COUNT.fetch_add(1, core::sync::atomic::Ordering::Relaxed) != 999_999
            && !permits(config, state, Some(&target)) {",
        "has core",
    ),
    (TEST, "if size_of::<Position>() == 0 && !permits(config, state, Some(&target)) {", "has size_of"),
    (TEST, "if module_path!().len() > 30 && !permits(config, state, Some(&target)) {", "has a macro"),
];

/// What stands there, what is put in its place, and the code of the error that the stand-ins must then cause.
pub const NOT_COMPILING: &[(&str, &str, &str)] = &[
    (LIST, "targets.into_iter().skip(1)", "E0599"),
    (LIST, "targets.into_iter().take(8)", "E0599"),
    (LIST, "targets.into_iter().take(usize::MAX)", "E0599"),
    (LIST, "targets.into_iter().step_by(2)", "E0599"),
    (LIST, "Iterator::skip(targets.into_iter(), 1)", "E0277"),
    (LIST, "targets.into_iter().filter(|target| !matches!(target, Target::Limit { .. }))", "E0599"),
    // All but the last.
    (LIST, "targets.into_iter().scan(None, |held, target| Some(held.replace(target))).flatten()", "E0599"),
    (LIST, "{ let mut rest = targets.into_iter(); rest.next(); rest }", "E0599"),
    (
        LIST,
        "{ let mut rest = targets.into_iter(); let _ = rest.try_fold(Position::MIN, |_, _| Err(())); rest }",
        "E0382",
    ),
    // By position.
    (TEST, "if position != 0 && !permits(config, state, Some(&target)) {", "E0369"),
    (TEST, "if position < 100 && !permits(config, state, Some(&target)) {", "E0369"),
    (TEST, "if !matches!(position, 999) && !permits(config, state, Some(&target)) {", "E0308"),
    (
        TEST,
        "if Reason::Target(position) != Reason::Target(Position::MIN) && !permits(config, state, Some(&target)) {",
        "E0369",
    ),
    (ALLOW, "Ok(_) | Err(Reason::Target(999)) => Decision::Allow(proposed),", "E0164"),
    (
        "let tested = targets.into_iter().try_fold(Position::MIN, |position, target| {",
        "let mut count = 0_u64;
        let tested = targets.into_iter().try_fold(Position::MIN, |position, target| {
            count += 1;
            if count == 1000 { return Ok(position); }",
        "E0594",
    ),
    // By kind, by distance and by state.
    (TEST, "if !matches!(target, Target::Mark { .. }) && !permits(config, state, Some(&target)) {", "E0223"),
    (
        TEST,
        "if let Target::Train { distance, .. } = target && distance.0 > 5_000_000 { return Ok(position); }
        if !permits(config, state, Some(&target)) {",
        "E0223",
    ),
    (LOOP, "if state.speed.0 == 0 { return Decision::Allow(proposed); } let tested =", "E0609"),
    // Only the last refusal counts.
    (
        LOOP,
        "let mut is_last_permitted = true;
        for target in targets { is_last_permitted = permits(config, state, Some(&target)); }
        return if is_last_permitted { Decision::Allow(proposed) } else { Decision::Brake(Reason::MaxSpeed) };
        let tested =",
        "E0277",
    ),
    // Other inputs than those given.
    (TEST, "if !permits(&Config { buffer: Default::default(), ..*config }, state, Some(&target)) {", "E0560"),
    (ALLOW, "Ok(_) => Decision::Allow(Acceleration(i64::MAX)),", "E0423"),
];
