//! Awkward shapes and large sizes.

use roxmltree::Document;
use trackproof_draw::plan;
use trackproof_layout::Layout;

use crate::picture::{checked_plan, layout, number, of_class, paper_crossings};

/// Each id begins with its type: `p` for points, `x` a crossing, `t` a terminus, and anything else two-way track.
fn network(chains: &[impl AsRef<str>]) -> Layout {
    let items = chains.iter().flat_map(|chain| chain.as_ref().split(", "));
    let ids: std::collections::BTreeSet<&str> = items.filter_map(|item| item.split('.').next()).collect();
    let segment = |id: &&str| {
        let kind = match &id[..1] {
            "p" => "points",
            "x" => "crossing",
            "t" => "terminus",
            _ => "two_way",
        };
        format!("- {{id: {id}, type: {kind}, length: 50}}\n")
    };
    let connect: String = chains.iter().map(|chain| format!("- [{}]\n", chain.as_ref())).collect();
    layout(&format!("segments:\n{}connect:\n{connect}", ids.iter().map(segment).collect::<String>()))
}

fn line(segments: usize) -> String {
    (0..segments).map(|index| format!("s{index}")).collect::<Vec<_>>().join(", ")
}

#[test]
fn awkward_shapes_are_legible_and_untangled() {
    let shapes: [&[&str]; 7] = [
        &["a, a"],
        &["t, p.trunk", "p.left, a, b, c, p.right"],
        &["t, p.trunk", "p.left, p.right"],
        &[
            "t1, p1.trunk",
            "t2, p2.trunk",
            "t3, p3.trunk",
            "p1.left, a, p2.right",
            "p2.left, b, p3.right",
            "p3.left, c, p1.right",
        ],
        &["x.b1, a, x.a2", "x.b2, b, x.a1"],
        &["p1.trunk, p2.trunk", "p1.left, p2.left", "p1.right, p2.right"],
        &["t1, a, t2", "b, c, b", "t3, t4"],
    ];
    for shape in shapes {
        assert_eq!(paper_crossings(&checked_plan(&network(shape), &[])), 0, "{shape:?}");
    }
}

#[test]
fn crossovers_without_a_diamond_cross_on_paper_only() {
    let lines =
        ["t1, p1.trunk", "p1.left, p2.right", "p2.trunk, t2", "t3, p3.trunk", "p3.right, p4.left", "p4.trunk, t4"];
    let svg = checked_plan(&network(&[&lines[..], &["p1.right, p4.right", "p3.left, p2.left"]].concat()), &[]);
    assert_eq!(paper_crossings(&svg), 1);
}

#[test]
fn long_lines_and_rings_fold_to_fit_a_screen() {
    for chain in [format!("t1, {}, t2", line(150)), format!("{}, s0", line(150))] {
        let svg = checked_plan(&network(&[chain]), &[]);
        assert!(number(Document::parse(&svg).unwrap().root_element(), "width") < 1700.0);
    }
}

#[test]
fn output_grows_in_step_with_the_layout() {
    // Each siding runs past all the later points, which would be quadratic if each were cut at every fold.
    let nested = |size: usize| {
        let mut chains = vec!["t1, pw0.trunk".into(), "t2, pe0.trunk".into()];
        for index in 0..size {
            chains.push(format!("pw{index}.left, pe{index}.right"));
            chains.push(format!("pw{index}.right, w{index}, pw{}.trunk", index + 1));
            chains.push(format!("pe{index}.left, e{index}, pe{}.trunk", index + 1));
        }
        chains.extend([format!("pw{size}.left, pe{size}.right"), format!("pw{size}.right, pe{size}.left")]);
        network(&chains)
    };
    for layout in [network(&[format!("{}, s0", line(20_000))]), nested(3_000)] {
        let svg = plan(&layout, &[]);
        assert_eq!(of_class(Document::parse(&svg).unwrap().root(), "segment").count(), layout.segments().len());
        assert!(svg.len() < 2_000 * layout.segments().len());
    }
}
