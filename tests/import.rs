//! `trackproof import`, as a user runs it.

use std::fs;

use serde_json::Value;

use crate::support::{run, run_json, shared_file};

/// Points with a steep branch that is drawn too near to tell their fouling distance, and a limit on the trunk alone.
const FORK: &str = r#"<osm version="0.6">
  <node id="1" lat="50" lon="7"/> <node id="2" lat="50.01" lon="7"/>
  <node id="3" lat="50.02" lon="7"/> <node id="4" lat="50.02" lon="7.000045"/>
  <node id="8" lat="50.0103" lon="7.000045"/>
  <way id="5"><nd ref="1"/><nd ref="2"/><tag k="railway" v="rail"/><tag k="maxspeed" v="60"/></way>
  <way id="6"><nd ref="2"/><nd ref="3"/><tag k="railway" v="rail"/></way>
  <way id="7"><nd ref="2"/><nd ref="8"/><nd ref="4"/><tag k="railway" v="rail"/><tag k="incline" v="5%"/></way>
</osm>"#;

fn with_fork() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fork.txt"), FORK).unwrap();
    folder
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

#[test]
fn each_assumed_value_is_counted_marked_explained_and_set_by_its_flag() {
    let folder = with_fork();
    let (folder, text) = (folder.path(), || fs::read_to_string(folder.path().join("layout.yaml")).unwrap());
    let (code, summary) = run_json(folder, &["import", "fork.txt"]);
    let (plain, marks) = (text(), |text: &str| {
        text.split("assumed: [").skip(1).map(|rest| rest.split(']').next().unwrap().split(',').count()).sum::<usize>()
    });
    assert_eq!(
        (code, list(&summary["assumed"]).map(|each| each["count"].as_u64().unwrap()).sum()),
        (0, marks(&plain) as u64)
    );
    let (_, explained) = run_json(folder, &["explain", "layout.yaml"]);
    assert_eq!(explained["verdict"], "proved");
    run(folder, &["export", "layout.yaml", "--out", "bundle"]);
    let report = fs::read_to_string(folder.join("bundle/report.html")).unwrap();
    for name in [
        "assumed speed_limit",
        "assumed gradient",
        "assumed fouling",
        "assumed type",
        "assumed control",
        "assumed train train",
    ] {
        assert!(list(&explained["assumptions"]).any(|each| each["name"] == name) && report.contains(name), "{name}");
    }
    for flag in list(&summary["assumed"]).map(|each| each["flag"].as_str().unwrap()) {
        let value = match flag {
            "--loose-ends" => "closed",
            "--gradient" => "-3permille",
            _ if flag.contains("speed") => "7km/h",
            _ => "7",
        };
        assert_eq!(run_json(folder, &["import", "fork.txt", "--force", flag, value]).0, 0, "{flag}");
        assert!(text() != plain && text().contains("speed_limit: 60 km/h"), "{flag}");
    }
}

#[test]
fn the_flags_have_the_defaults_of_the_library() {
    let folder = with_fork();
    run(folder.path(), &["import", "fork.txt"]);
    let direct = trackproof_import::import("fork.txt", FORK.as_bytes(), &Default::default()).unwrap();
    assert_eq!(fs::read_to_string(folder.path().join("layout.yaml")).unwrap(), direct.layout);
}

#[test]
fn a_finding_names_its_source() {
    let folder = with_fork();
    run(folder.path(), &["import", "fork.txt", "--brake", "0.4"]);
    let (code, report) = run_json(folder.path(), &["compose", "layout.yaml"]);
    assert!(code == 1 && list(&report["findings"]).any(|finding| finding["source"][0] == "way 7"), "{report}");
}

#[test]
fn nothing_is_overwritten_without_force_and_no_input_with_it() {
    let folder = with_fork();
    fs::write(folder.path().join("layout.yaml"), "mine").unwrap();
    for arguments in
        [&["fork.txt"][..], &["fork.txt", "--out", "fork.txt", "--force"], &["layout.yaml", "--out", "new.yaml"]]
    {
        assert_eq!(run_json(folder.path(), &[&["import"], arguments].concat()).0, 2);
    }
    assert_eq!(fs::read_to_string(folder.path().join("layout.yaml")).unwrap(), "mine");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn every_real_file_imports_whole_and_gets_a_verdict() {
    let Some(data) = shared_file("data") else { return };
    let formats = ["railml2", "railml3", "railjson", "osm", "ttobench"];
    let files = formats.into_iter().flat_map(|format| fs::read_dir(data.join(format)).unwrap());
    let is_track = |path: &String| !["rolling_stock", "schema", "LICENSE"].iter().any(|word| path.contains(word));
    let refuted = ["holmlia", "valebo", "tiny", "small_infra", "hamelinfra", "advanced"];
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for file in files.map(|file| file.unwrap().path().display().to_string()).filter(is_track) {
        let (code, summary) = run_json(folder.path(), &["import", &file, "--force"]);
        let kept = summary["track_km"].as_f64().unwrap() / summary["source_km"].as_f64().unwrap();
        assert!(code == 0 && (kept - 1.0).abs() < 0.001, "{file}");
        let expected = if refuted.iter().any(|name| file.contains(name)) { "refuted" } else { "proved" };
        let report = run_json(folder.path(), &["compose", "layout.yaml", "--timeout", "5min"]).1;
        assert_eq!(
            (&report["verdict"], &report["scope"]["control"]),
            (&expected.into(), &summary["control"]),
            "{file}"
        );
        count += 1;
    }
    assert!(count >= 19);
}

#[test]
fn small_infra_is_proved_until_a_signal_and_its_detector_stand_foul() {
    let Some(file) = shared_file("data/railjson/small_infra.json") else { return };
    let (folder, mut infra) = (tempfile::tempdir().unwrap(), serde_json::from_slice(&fs::read(file).unwrap()).unwrap());
    let judge = |infra: &serde_json::Value| {
        fs::write(folder.path().join("infra.json"), infra.to_string()).unwrap();
        let flags = ["import", "infra.json", "--force", "--fouling", "20m", "--supervision", "continuous"];
        assert_eq!(run_json(folder.path(), &flags).1["signals"]["imported"], 106);
        run_json(folder.path(), &["compose", "layout.yaml"]).1
    };
    assert_eq!(judge(&infra)["verdict"], "proved");
    for (list, id) in [("signals", "SA2"), ("detectors", "DA2")] {
        let moved = infra[list].as_array_mut().unwrap().iter_mut().find(|it| it["id"] == id).unwrap();
        moved["position"] = (moved["position"].as_f64().unwrap() + 170.0).into();
    }
    let finding = judge(&infra)["findings"][0].clone();
    assert!(finding["property"] == "junction" && finding["source"].to_string().contains("DA2"), "{finding}");
}

#[test]
fn signalling_that_is_ignored_is_named_in_the_scope() {
    let (folder, file) = (tempfile::tempdir().unwrap(), crate::support::root().join("tests/inputs/bays.railml"));
    let scope = |flag: &str| {
        run_json(folder.path(), &["import", file.to_str().unwrap(), "--force", "--signalling", flag]);
        run_json(folder.path(), &["compose", "layout.yaml"]).1["scope"].clone()
    };
    assert_eq!(scope("keep")["control"], "signalled");
    let ignored = scope("ignore");
    assert_eq!(
        (&ignored["control"], &ignored["left_out"][0]),
        (&"moving_block".into(), &"the signalling (by --signalling ignore)".into())
    );
}

/// A line to a buffer stop, and another that crosses it with no node.
const YARD: &str = r#"<osm version="0.6">
  <node id="1" lat="50" lon="7"/> <node id="2" lat="50.01" lon="7"><tag k="railway" v="buffer_stop"/></node>
  <node id="3" lat="50.005" lon="6.99"/> <node id="4" lat="50.005" lon="7.01"/>
  <way id="5"><nd ref="1"/><nd ref="2"/><tag k="railway" v="rail"/></way>
  <way id="6"><nd ref="3"/><nd ref="4"/><tag k="railway" v="rail"/></way>
</osm>"#;

fn with_yard() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("maps")).unwrap();
    fs::write(folder.path().join("maps/east_yard.osm"), YARD).unwrap();
    assert_eq!(run_json(folder.path(), &["import", "maps/east_yard.osm"]).0, 0);
    folder
}

#[test]
fn no_title_is_a_path() {
    let folder = with_yard();
    let verdict = String::from_utf8(run(folder.path(), &["compose", "layout.yaml"]).stdout).unwrap();
    assert!(verdict.starts_with("proved: East yard is safe") && verdict.contains("foul each other"), "{verdict}");
    run(folder.path(), &["draw", "layout.yaml", "--out", "plan.svg"]);
    run(folder.path(), &["export", "layout.yaml", "--out", "bundle"]);
    for name in ["plan.svg", "bundle/report.html"] {
        let text = fs::read_to_string(folder.path().join(name)).unwrap();
        let title = text.split("<title>").nth(1).and_then(|rest| rest.split('<').next()).unwrap();
        assert!(title.contains("East yard") && !title.contains(".osm"), "{title}");
    }
}

#[test]
fn a_siding_is_a_terminus_with_no_platform_and_no_calls() {
    let folder = with_yard();
    let (folder, siding) = (folder.path(), fs::read_to_string(folder.path().join("layout.yaml")).unwrap());
    let seen = |text: &str| {
        fs::write(folder.join("end.yaml"), text).unwrap();
        run(folder, &["draw", "end.yaml", "--out", "plan.svg"]);
        let (code, day) = run_json(folder, &["simulate", "end.yaml", "--trains", "2", "--duration", "30min"]);
        assert!(code == 0 && list(&day["throughput"]).any(|each| each["segment"] == "way_5"), "{day}");
        (day["stops_served"] != 0, fs::read_to_string(folder.join("plan.svg")).unwrap().contains(">platform<"))
    };
    assert_eq!([seen(&siding), seen(&siding.replace("siding: true, ", ""))], [(false, false), (true, true)]);

    let read = |text: &str| trackproof_layout::read(text.as_bytes()).map(|reading| reading.layout);
    let print = |keys: &str| trackproof_check::fingerprint(&read(&siding.replace("siding: true, ", keys)).unwrap());
    assert!(print("") == print("siding: false, ") && print("") != print("siding: true, "));
    let refusal = read(&siding.replace("siding: true", "siding: true, dwell: 9 s")).unwrap_err().to_string();
    assert!(refusal.contains("a siding") && refusal.contains("dwell"), "{refusal}");
    assert!(read(&siding.replace("type: two_way", "type: two_way, siding: true")).is_err());
}

#[test]
fn a_railml_3_table_is_judged_as_it_stands() {
    let (folder, fork) = (tempfile::tempdir().unwrap(), include_str!("inputs/fork-railml3.xml"));
    for (text, verdict) in [(fork.to_owned(), "proved"), (fork.replace("<hasTvdSection ref=\"TS\"/>", ""), "refuted")] {
        fs::write(folder.path().join("fork.xml"), text).unwrap();
        assert_eq!(run_json(folder.path(), &["import", "fork.xml", "--force"]).0, 0);
        assert_eq!(run_json(folder.path(), &["compose", "layout.yaml"]).1["verdict"], verdict);
    }
}
