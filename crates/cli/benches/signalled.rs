//! Times `compose --certificate` and `check` on signalled layouts with written tables, and `compose` with one fault.

mod support;

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use support::{Outcome, TRACKPROOF, measure, measure_ending};

const RUNS: usize = 3;

#[derive(Default)]
struct Plan {
    segments: String,
    connect: String,
    detectors: String,
    sections: String,
    signals: String,
}

impl Plan {
    /// A segment that is a section of its own, once those beside it have their detectors.
    fn add(&mut self, id: &str, keys: &str, detectors: &[(&str, u32)]) -> Outcome {
        writeln!(self.segments, "  - {{id: {id}, {keys}}}")?;
        writeln!(self.sections, "    - {{id: T{id}, track: {id}}}")?;
        for (number, (leg, at)) in detectors.iter().enumerate() {
            writeln!(self.detectors, "    - {{id: D{id}_{number}, track: {id}{leg}, at: {at} m}}")?;
        }
        Ok(())
    }

    fn join(&mut self, one: String, other: String) -> Outcome {
        Ok(writeln!(self.connect, "  - [{one}, {other}]")?)
    }

    fn signal(&mut self, track: &str, at: u32, towards: &str) -> Outcome {
        Ok(writeln!(self.signals, "    - {{id: S{track}{towards}, track: {track}, at: {at} m, towards: {towards}}}")?)
    }

    /// A double line narrows to one track, from which a ladder of points leads to each platform.
    fn throat(&mut self, name: &str, platforms: &[String]) -> Outcome {
        let (points, legs) = ("type: points, length: 50 m, fouling: 40 m", [(".left", 50), (".right", 50)]);
        self.add(name, points, &legs)?;
        self.add(&format!("{name}n"), "type: two_way, length: 60 m", &[("", 30)])?;
        self.join(format!("{name}.trunk"), format!("{name}n.a"))?;
        let mut stem = format!("{name}n.b");
        for (number, platform) in platforms.iter().enumerate().skip(1) {
            let id = format!("{name}p{number}");
            self.add(&id, points, &legs)?;
            self.join(std::mem::replace(&mut stem, format!("{id}.left")), format!("{id}.trunk"))?;
            self.join(format!("{id}.right"), platform.clone())?;
        }
        self.join(stem, platforms[0].clone())
    }

    fn line(&mut self, id: &str, from: String, to: String) -> Outcome {
        self.add(id, "type: one_way, length: 2000 m", &[])?;
        if !to.starts_with("out") {
            self.signal(id, 1800, "b")?;
            writeln!(self.detectors, "    - {{id: D{id}, track: {id}, at: 1805 m}}")?;
            writeln!(self.sections, "    - {{id: O{id}, track: {id}, at: 1900 m}}")?;
        }
        self.join(from, format!("{id}.a"))?;
        self.join(format!("{id}.b"), to)
    }

    fn new(stations: usize, platforms: usize) -> Outcome<Self> {
        let mut plan = Self::default();
        for station in 0..stations {
            let ids: Vec<String> = (0..platforms).map(|number| format!("s{station}t{number}")).collect();
            for id in &ids {
                plan.add(id, "type: two_way, length: 400 m", &[])?;
                plan.signal(id, 5, "a")?;
                plan.signal(id, 395, "b")?;
            }
            for (end, port) in [("w", "a"), ("e", "b")] {
                plan.throat(&format!("s{station}{end}"), &Vec::from_iter(ids.iter().map(|id| format!("{id}.{port}"))))?;
            }
        }
        for (id, kind) in [("in_w", "entry"), ("in_e", "entry"), ("out_w", "exit"), ("out_e", "exit")] {
            writeln!(plan.segments, "  - {{id: {id}, type: {kind}}}")?;
        }
        for gap in 0..=stations {
            let west = |leg, edge: &str| if gap == 0 { edge.to_owned() } else { format!("s{}e.{leg}", gap - 1) };
            let east = |leg, edge: &str| if gap == stations { edge.to_owned() } else { format!("s{gap}w.{leg}") };
            plan.line(&format!("up{gap}"), west("left", "in_w.b"), east("left", "out_e.a"))?;
            plan.line(&format!("down{gap}"), east("right", "in_e.b"), west("right", "out_w.a"))?;
        }
        Ok(plan)
    }

    fn text(&self) -> String {
        let Self { segments, connect, detectors, sections, signals } = self;
        format!(
            "trackproof: 1\nstock:\n  - {{id: unit, length: 120 m, max_speed: 120 km/h, accel: 1 m/s2, brake: 0.8 m/s2, \
             brake_delay: 2 s}}\ncontrol: {{cycle: 1 s}}\nsegments:\n{segments}connect:\n{connect}\
             signalling:\n  release_speed: 15 km/h\n  detectors:\n{detectors}  sections:\n{sections}  signals:\n{signals}"
        )
    }
}

fn median(command: &mut Command, code: i32) -> Outcome<(f64, u64)> {
    let run = |_| measure_ending(command, &[code]).map(|(seconds, megabytes, _)| (seconds, megabytes));
    let mut runs = (0..RUNS).map(run).collect::<Outcome<Vec<_>>>()?;
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(runs[RUNS / 2])
}

/// The table, with nothing in the `clear` of a row near its middle. Each cell of a row is in quotes.
fn with_a_fault(table: &str) -> Outcome<String> {
    let mut lines: Vec<String> = table.lines().map(str::to_owned).collect();
    let column = lines[0].split(',').position(|heading| heading == "clear").ok_or("the table has no `clear`")?;
    let middle = lines.len() / 2;
    let mut cells: Vec<&str> = lines[middle].split("\",\"").collect();
    cells[column] = "";
    lines[middle] = cells.join("\",\"");
    Ok(lines.join("\n"))
}

fn report(folder: &Path, stations: usize, platforms: usize) -> Outcome {
    let trackproof = |arguments: &[&str]| {
        let mut command = Command::new(TRACKPROOF);
        command.args(arguments).current_dir(folder);
        command
    };
    let plan = Plan::new(stations, platforms)?.text();
    fs::write(folder.join("layout.yaml"), &plan)?;
    let (.., table) = measure(&mut trackproof(&["routes", "layout.yaml", "--format", "csv"]))?;
    fs::write(folder.join("layout.yaml"), plan + "  routes: routes.csv\n")?;
    fs::write(folder.join("routes.csv"), &table)?;
    let composed = median(&mut trackproof(&["compose", "layout.yaml", "--certificate", "proof.json"]), 0)?;
    let checked = median(&mut trackproof(&["check", "layout.yaml", "proof.json"]), 0)?;
    let (routes, both, peak) = (table.lines().count() - 1, composed.0 + checked.0, composed.1.max(checked.1));
    print!("{stations:8} {routes:7} {:9.3} {:9.3} {both:9.3} {peak:8}", composed.0, checked.0);
    fs::write(folder.join("routes.csv"), with_a_fault(&table)?)?;
    println!(" {:9.3}", median(&mut trackproof(&["compose", "layout.yaml"]), 1)?.0);
    Ok(())
}

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    println!("stations  routes compose s   check s    both s  peak MB  refute s");
    [(1, 50), (100, 5), (1_000, 5)].into_iter().try_for_each(|(count, size)| report(folder.path(), count, size))
}
