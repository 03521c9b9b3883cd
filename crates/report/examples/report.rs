//! Prints the report on a layout, without the rest of its bundle: `cargo run --example report -- FILE`.

use std::error::Error;
use std::sync::Arc;
use std::time::{Duration, Instant};

use trackproof_compose::{Verdict, compose};
use trackproof_report::{Subject, html};
use trackproof_translate::Group;

fn main() -> Result<(), Box<dyn Error>> {
    let (path, limit) = (std::env::args().nth(1).ok_or("name a layout file")?, Duration::from_secs(60));
    let layout = Arc::new(trackproof_layout::read(&std::fs::read(path)?)?.layout);
    let outcome = compose(&layout, limit);
    let groups = match &outcome.verdict {
        Verdict::Proved(proved, certificate) => Group::of_safety(proved, certificate).to_vec(),
        _ => Vec::new(),
    };
    let delay = layout
        .service()
        .and_then(|_| trackproof_delay::analyse(&layout, &trackproof_delay::Settings::new(limit), |_| {}).ok());
    let simulation = layout.service().and_then(|service| {
        trackproof_sim::simulate(&layout, &trackproof_sim::Settings::new(service.trains, 3600.0), None).ok()
    });
    let mut subject = Subject::new(&layout, &outcome.verdict);
    (subject.warnings, subject.groups) = (&outcome.warnings, &groups);
    (subject.delay, subject.simulation) = (delay.as_ref().map(Ok), simulation.as_ref());
    let start = Instant::now();
    print!("{}", html(&subject));
    eprintln!("written in {:.2?}", start.elapsed());
    Ok(())
}
