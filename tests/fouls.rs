//! `fouls`, `fouling` beyond a leg, and limits by leg, under moving block.

mod commands;
mod proof;
pub mod running;

use trackproof_layout::Layout;

use crate::support::layout;

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

/// Two lines that cross with no node. `up` fouls from 400 m to 460 m, and `down` from 500 m to 560 m.
fn crossing(control: &str) -> String {
    let segments = "a, entry, speed: 20 m/s
        up, one_way, length: 900 m
        b, exit
        c, entry, speed: 20 m/s
        down, one_way, length: 900 m
        d, exit";
    layout(control, segments, "[a, up, b], [c, down, d]")
        + "fouls: [[{track: up, from: 400 m, to: 460 m}, {track: down, from: 500 m, to: 560 m}]]\n"
}

/// A passing loop whose points have legs of 5 m, and these further keys.
fn passing_loop(keys: &str) -> String {
    let segments = format!(
        "west, entry
        near, two_way, length: 600 m
        w1, points, length: 5 m, {keys}
        main, two_way, length: 400 m
        side, two_way, length: 400 m
        w2, points, length: 5 m, fouling: 65 m
        far, two_way, length: 600 m
        east, entry"
    );
    layout(
        "",
        &segments,
        "[west, near, w1], [w1.left, main, w2.left], [w1.right, side, w2.right], [w2.trunk, far, east]",
    )
}

/// A line that merges with another after 100 m, with these further keys.
fn merge(keys: &str) -> String {
    let segments = format!(
        "a, entry, speed: 10 m/s
        b, entry
        one, one_way, length: 100 m
        two, one_way, length: 100 m
        join, merge, length: 10 m, {keys}
        on, one_way, length: 500 m
        c, exit"
    );
    layout("", &segments, "[a, one, join.left], [b, two, join.right], [join, on, c]")
}

/// A split with a fast leg and a slow one.
fn fork(control: &str) -> String {
    let segments = "a, entry
        near, one_way, length: 900 m
        fork, split, length: 200 m, speed_limit: {left: 18 m/s, right: 6 m/s}
        b, exit
        c, exit";
    layout(control, segments, "[a, near, fork], [fork.left, b], [fork.right, c]")
}
