//! What a reader can do with the report.

use serde_json::json;

use crate::chromium::Page;
use crate::random_network::RandomNetwork;
use crate::{HILL_LINE, UNSAFE_BRAKE, report};

fn assert_prints(page: &mut Page) {
    let pdf = page.call("Page.printToPDF", json!({"preferCSSPageSize": true}));
    assert!(pdf["data"].as_str().unwrap().starts_with("JVBERi"), "not `%PDF` in base 64");
    // A4 less its margins.
    page.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    page.call(
        "Emulation.setDeviceMetricsOverride",
        json!({"width": 680, "height": 1000, "deviceScaleFactor": 1, "mobile": false}),
    );
    assert_eq!(page.eval("document.documentElement.scrollWidth <= 680"), true, "something is cut off");
}

#[test]
fn a_click_or_a_key_shows_that_segments_obligations() {
    let mut page = Page::open(&report(HILL_LINE), true);
    page.click(".plan [data-segment=descent] text");
    assert_eq!(page.text("dialog[open] h2"), "descent");
    let body = page.text("#panel-body");
    assert!(
        ["brake_holds", "down(l) = 0.24525", "length(l) = 1500", "behind_train/1/"]
            .iter()
            .all(|part| body.contains(part)),
        "{body}"
    );
    assert_eq!(page.count("#panel a[href='smt/facts_layout/brake_holds.smt2']"), 1);
    page.click("#close");

    page.click(".margins [data-index='3']");
    assert_eq!(page.text("dialog[open] h2"), "summit");
    assert!(page.text("#panel-body").contains("length(l) = 220"));
    page.click("#close");

    page.eval("document.querySelector('.plan [tabindex=\"0\"]').focus()");
    page.press("ArrowRight");
    page.press("Enter");
    assert_eq!(page.text("dialog[open] h2"), "approach");
    page.click("#close");
    page.eval("document.querySelector('.margins button').focus()");
    page.press("Enter");
    assert_eq!(page.text("dialog[open] h2"), "valley");
    assert_prints(&mut page);
    page.assert_no_errors();
}

#[test]
fn a_signalled_report_answers_a_click_and_prints() {
    let mut page = Page::open(&report(crate::signalled::STATION), true);
    page.click(".plan [data-id=P1] text");
    assert_eq!(page.text("dialog[open] h2"), "platform 1");
    assert!(page.text("#panel-body").contains("Platform less train (m): 238"));
    page.click("#close");
    assert_prints(&mut page);
    page.assert_no_errors();
}

#[test]
fn it_reads_with_scripts_off() {
    let mut page = Page::open(&report(UNSAFE_BRAKE), false);
    assert_eq!(page.text(".banner h2"), "Refuted");
    assert_eq!(
        [page.count(".margins tbody tr"), page.count("#finding-1 svg"), page.count("button[data-index]:enabled")],
        [4, 2, 0]
    );
    page.assert_no_errors();
}

#[test]
fn hostile_names_stay_text() {
    let long = "W".repeat(300);
    let names = ["</script><img src=x onerror=alert(1)>", "<!--<script>a|b *) =1+1", "\"'><style>&amp;</style>", &long];
    let ids = ["hilltop", "descent", "riverside", "climb"];
    let mut source =
        UNSAFE_BRAKE.lines().skip(4).collect::<Vec<_>>().join("\n").replace("length: 60 m", "length: 30 m");
    for (plain, name) in ids.into_iter().chain(["metro"]).zip(names.iter().cycle()) {
        source = source.replace(plain, &json!(name).to_string());
    }
    source = source.replace("Brake setting that ignores a slope", r#""</title><img><!--""#);
    let mut page = Page::open(&report(&source), true);
    assert_eq!(page.text("h1"), "</title><img><!--");
    for (index, name) in names.iter().enumerate() {
        page.click(&format!(".margins [data-index='{index}']"));
        assert_eq!(page.text("dialog[open] h2"), *name);
        assert_eq!(["img", "script", "style"].map(|tag| page.count(tag)), [0, 2, 2]);
        page.click("#close");
    }
    assert_eq!([page.count("#findings"), page.count("#warnings")], [1, 1]);
    assert_prints(&mut page);
    page.assert_no_errors();
}

#[test]
fn ten_thousand_segments_can_be_searched_and_paged() {
    let html = report(&RandomNetwork::new(1, 10_000).to_string());
    assert!(html.len() < 15_000_000, "{} bytes", html.len());
    let mut page = Page::open(&html, true);
    println!(
        "{} bytes, loaded in {} ms",
        html.len(),
        page.eval("performance.getEntriesByType('navigation')[0].domComplete")
    );
    assert!(page.text("#margins").contains("it leaves out"));
    page.click("#next");
    assert!(page.text("#range").starts_with("101 to 200 of 100"));
    page.click("#search");
    page.call("Input.insertText", json!({"text": "S9876"}));
    assert_eq!(page.text("#range"), "1 to 1 of 1");
    page.click(".margins.screen button");
    assert_eq!(page.text("dialog[open] h2"), "s9876");
    assert!(page.text("#panel-body").contains("True"));
    assert_prints(&mut page);
    page.assert_no_errors();
}
