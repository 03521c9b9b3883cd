//! Layouts with what importers write: a `junction`, sources and assumed values.

use crate::chromium::Page;
use crate::report;

/// A junction of 100 legs and 2,500 ways.
fn throat(keys: &str) -> String {
    let ways: Vec<_> = (1..=50).flat_map(|west| (51..=100).map(move |east| format!("{west}-{east}"))).collect();
    let ends: String = (1..=100).map(|leg| format!("- {{id: t{leg}, type: terminus, length: 300}}\n")).collect();
    let joints: String = (1..=100).map(|leg| format!("- [t{leg}, x.{leg}]\n")).collect();
    format!(
        "trackproof: 1\ncontrol: {{cycle: 1, buffer: 10}}\n\
         stock: [{{id: tram, length: 30, max_speed: 50 km/h, accel: 1, brake: 1, brake_delay: 0}}]\n\
         segments:\n- {{id: x, type: junction, length: 30, ways: [{}], {keys}}}\n{ends}connect:\n{joints}",
        ways.join(", ")
    )
}

#[test]
fn a_large_junction_makes_a_small_report_with_its_origin() {
    let html = report(&throat("source: [node 7], assumed: [gradient]"));
    assert!(html.contains(": proved</title>") && html.contains("<b>Route 1:</b>"));
    assert!(html.contains(r#""origins":[[["node 7"],["gradient"]],null"#));
    assert!(html.len() < 2_000_000, "{} bytes", html.len());
}

#[test]
fn a_finding_names_its_source_as_text() {
    let html = report(&throat("gradient: 11 %, source: ['<b>7']"));
    assert!(html.contains("In the source, see <code>&#60;b&#62;7</code>.") && !html.contains("<b>7"));
}

#[test]
fn a_click_on_the_map_shows_the_source_and_what_is_assumed() {
    let track = (0..250).map(|at| {
        let origin = format!("coordinates: [{at} {at}, {0} {0}], source: way {at}, assumed: [speed_limit]", at + 1);
        format!("- {{id: s{at}, type: one_way, length: 300, {origin}}}\n")
    });
    let chain: String = (0..250).map(|at| format!("s{at}, ")).collect();
    let source = format!(
        "{}segments:\n{}- {{id: in, type: entry}}\n- {{id: out, type: exit}}\nconnect: [[in, {chain}out]]",
        throat("").split_once("segments:").unwrap().0,
        String::from_iter(track)
    );
    let mut page = Page::open(&report(&source), true);
    let height = |page: &mut Page| page.eval("document.querySelector('.plan .map').clientHeight").as_f64().unwrap();
    let overview = height(&mut page);
    page.click("#full-size");
    assert!(height(&mut page) > overview);
    page.click(".plan [data-segment=s120] .track");
    let body = page.text("#panel-body");
    assert!(body.contains("Source: way 120") && body.contains("Assumed, not known: speed_limit"), "{body}");
    page.assert_no_errors();
}

#[test]
fn a_large_junction_shows_only_its_first_cases() {
    let html = report(&throat("source: [node 7]"));
    let mut page = Page::open(&html, true);
    page.click(".margins [data-index='0']");
    assert!(page.text("#panel-body").contains("more, of which 0 are false") && page.count("#panel li") < 2000);
    page.assert_no_errors();
}
