use trackproof_layout::{MAX_SEGMENTS, read_file};

use crate::{accepted, assert_one_error, changed, network};

#[test]
fn a_long_chain_on_one_line_is_read() {
    let ids: Vec<_> = (0..20_000).map(|number| format!("s{number}")).collect();
    let layout = accepted(network(&(ids.join(" one_way; ") + " one_way"), &format!("[{}, s0]", ids.join(", "))));
    assert_eq!(layout.segments()[0].ports[0].peer.segment, 19_999);
}

#[test]
fn excess_is_refused_by_naming_the_limit() {
    let anchors = |link: &dyn Fn(usize) -> String| {
        (1..40).fold("a0: &a0 [x]\n".to_owned(), |file, level| {
            format!("{file}a{level}: &a{level} [{}]\n", link(level - 1))
        })
    };
    assert_one_error(anchors(&|below| format!("*a{below}, ").repeat(9)), "limit of 32 times");
    assert_one_error(anchors(&|below| format!("*a{below}")), "deeper than the limit of 32");
    assert_one_error("name: a\n".repeat(1001), "limit of 1000 keys");
    assert_one_error("[".repeat(100_000), "deeper than the limit of 32");
    assert_one_error("- ".repeat(100_000), "deeper than the limit of 32");
    assert_one_error(changed("900", &"9".repeat(1_000_000)), "limit of 60 digits");
    assert_one_error(
        changed("segments:\n", &format!("segments:\n{}", "  - x\n".repeat(MAX_SEGMENTS))),
        "limit of 2000000",
    );
}

#[test]
fn an_oversized_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((512 << 20) + 1).unwrap();
    assert!(read_file(file.path()).unwrap_err().to_string().contains("limit of 512 MiB"));
}

#[test]
fn fouling_that_takes_in_the_whole_network_many_times_is_refused() {
    // Two junctions of 500 legs, with track between each pair of legs.
    let ways = Vec::from_iter((1..=250).map(|leg| format!("{leg}-{}", leg + 250))).join(", ");
    let tracks: String =
        (1..=500).map(|leg| format!("; t{leg} two_way; u{leg} two_way; v{leg} two_way; w{leg} two_way")).collect();
    let chains =
        Vec::from_iter((1..=500).map(|leg| format!("[x.{leg}, t{leg}, u{leg}, v{leg}, w{leg}, y.{leg}]"))).join(", ");
    let file = |fouling| {
        let keys = format!("junction, ways: [{ways}], fouling: {fouling}");
        network(&format!("x {keys}; y {keys}{tracks}"), &chains)
    };
    accepted(file("60 m"));
    assert_one_error(file("60 km"), "limit of 4000000 ports");
}
