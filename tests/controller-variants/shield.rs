//! Edits of the shield that compile on the stand-ins, and of what ties it to the exported function.

use trackproof_controller_proof::Code;
use trackproof_controller_proof::stand_ins::*;

use crate::judge::assert_fails_at;

type Variant = (Shield, &'static str);

include!(concat!(env!("OUT_DIR"), "/shield.rs"));

#[test]
fn an_edit_that_lets_anything_through_untested_fails() {
    for &(edit, claim, variant) in VARIANTS {
        let mut code = Code::SHIPPED;
        (code.shield.on_stand_ins, code.shield.source) = variant;
        assert_fails_at(edit, claim, code);
    }
}

#[test]
fn a_decision_that_could_keep_a_count_fails() {
    for (line, claim) in [("use core::sync::atomic::AtomicU32;", "has core"), ("use crate::COUNT;", "has crate::")] {
        let mut code = Code::SHIPPED;
        code.shield.decision_source = format!("{}{line}", code.shield.decision_source).leak();
        assert_fails_at(line, claim, code);
    }
}

#[test]
fn another_function_under_the_shield_s_name_fails() {
    let edits = [
        ("pub use shield::shield;", "pub use wrapper::shield;"),
        ("mod shield;", "#[path = \"other.rs\"]\nmod shield;"),
        ("pub use shield::shield;", "/*\npub use shield::shield;\n*/\npub use wrapper::shield;"),
    ];
    for (old, new) in edits {
        let mut code = Code::SHIPPED;
        code.shield.root_source = code.shield.root_source.replacen(old, new, 1).leak();
        assert_fails_at(new, "lib.rs exports", code);
    }
    let mut code = Code::SHIPPED;
    code.shield.exported = |config, state, targets, proposed| {
        trackproof_controller::shield(config, state, targets.iter().copied().take(8), proposed)
    };
    assert_fails_at("another function is linked", "Target(8)", code);
}
