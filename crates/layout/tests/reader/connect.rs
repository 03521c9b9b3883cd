use trackproof_layout::{Flow, Layout, read};

use crate::{accepted, assert_one_error, network, refused};

/// Each joint once, from the end that comes first in the file.
fn joints(layout: &Layout) -> String {
    let segments = layout.segments();
    let name =
        |segment: usize, port: usize| format!("{}.{}", segments[segment].id, segments[segment].kind.ports()[port].name);
    let mut joints = Vec::new();
    for (index, segment) in segments.iter().enumerate() {
        for (number, port) in segment.ports.iter().enumerate() {
            let arrow = match port.flow {
                Flow::In => '<',
                Flow::Out => '>',
                Flow::Both => '=',
            };
            if (index, number) < (port.peer.segment, port.peer.port) {
                joints.push(format!("{}{arrow}{}", name(index, number), name(port.peer.segment, port.peer.port)));
            }
        }
    }
    joints.join(" ")
}

#[test]
fn chains_join_the_right_ports_in_the_right_direction() {
    for (segments, chains, expected) in [
        ("r one_way", "[r, r]", "r.a<r.b"),
        ("e entry; r one_way; x exit", "[e, r, x]", "e.b>r.a r.b>x.a"),
        ("e entry; r one_way; x exit", "[r.a, e], [x, r.b]", "e.b>r.a r.b>x.a"),
        ("e entry; r two_way; f entry", "[e, r, f]", "e.b=r.a r.b=f.b"),
        ("t terminus; s station, two_way: true; e entry", "[t, s, e]", "t.a=s.a s.b=e.b"),
        ("e entry; t terminus", "[e, t]", "e.b=t.a"),
        (
            "s split; m merge",
            "[m, s], [s.left, m.right], [s.right, m.left]",
            "s.in<m.out s.left>m.right s.right>m.left",
        ),
        ("w OTWT; e TOWT", "[w.out, w, e, e.in]", "w.in<w.out w.single=e.single e.in<e.out"),
        ("j OTWT; r one_way; x exit", "[j.out, r, j, x]", "j.in<r.b j.single>x.a j.out>r.a"),
        ("e entry; j TOWT", "[e, j, j.in]", "e.b=j.single j.in<j.out"),
        (
            "e entry; p points; x exit; y exit",
            "[e, p], [p.left, x], [p.right, y]",
            "e.b>p.trunk p.left>x.a p.right>y.a",
        ),
        (
            "e entry; p points; x exit; f entry",
            "[e, p], [p.left, x], [p.right, f]",
            "e.b=p.trunk p.left>x.a p.right=f.b",
        ),
        (
            "x exit; p points; e entry; f entry",
            "[x, p], [p.left, e], [p.right, f]",
            "x.a<p.trunk p.left<e.b p.right<f.b",
        ),
        (
            "c crossing; e entry; x exit; f entry; g entry",
            "[e, c, x], [f, c.a2], [c.b2, g]",
            "c.a1<e.b c.b1>x.a c.a2=f.b c.b2=g.b",
        ),
    ] {
        let file = network(segments, chains);
        assert_eq!(joints(&accepted(&file)), expected);
        assert_eq!(read(file.as_bytes()).unwrap().warnings, []);
    }
}

#[test]
fn one_bad_joint_gives_one_error() {
    for (segments, chains, words) in [
        ("north one_way", "[north, North]", "did you mean `north`"),
        ("r one_way", "[r, r.c]", "its ports are `a`, `b`"),
        ("r one_way", "[r]", "joins nothing"),
        ("r one_way", "'r, r'", "must be a list"),
        ("r one_way", "[r, [r]]", "`id` or `id.port`"),
        ("r two_way", "[r.a, r.a]", "joined to itself"),
        ("r one_way; s one_way", "[r, s.a, r]", "first or last"),
        ("r two_way; t terminus", "[r, t, r]", "first or last"),
        ("e entry; r one_way", "[e, r]", "`r.b` is not joined"),
        ("e entry; r one_way", "[e, r, r]", "`r.a` is joined twice"),
        ("s split; x exit", "[s, x]", "more than one way out; write `id.port`"),
        ("e entry; m merge", "[e, m]", "`left`, `right`, `out`"),
        ("p points; t terminus", "[p, t]", "more than one way out"),
        ("r one_way; s one_way", "[r, s.b]", "nose to nose"),
        ("r one_way; s one_way", "[r.a, s]", "both are ways in"),
        ("r one_way; e entry", "[r, e]", "both are ways out"),
        ("r one_way; s two_way", "[r, s]", "one is one-way and the other two-way"),
        ("r one_way; t terminus", "[r, t]", "one is one-way and the other two-way"),
        ("s split; t two_way", "[s.left, t]", "one is one-way and the other two-way"),
        ("r two_way; x exit", "[r, x]", "make it an `entry`"),
        ("e entry; f entry; r one_way", "[e, f], [r, r]", "both are entries"),
    ] {
        assert_one_error(network(segments, chains), words);
    }
}

#[test]
fn every_open_port_is_named() {
    let errors = refused(network("p points; t terminus", "[t, p]"));
    let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
    assert_eq!(messages, ["port `p.left` is not joined", "port `p.right` is not joined"]);
}

#[test]
fn a_way_into_a_junction_that_leads_nowhere_gets_a_warning() {
    let file = network("c crossing; r one_way; s one_way", "[c.a2, r, c.a1], [c.b2, s, c.b1]");
    let warnings = read(file.as_bytes()).unwrap().warnings;
    assert_eq!(warnings.len(), 2);
    assert!(warnings[0].message.contains("`c.a1` have no way out"));
}
