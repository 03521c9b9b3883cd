//! Layouts to translate, and the `z3` program.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs};

use trackproof_compose::{Verdict, compose};
use trackproof_layout::Layout;

/// All that z3 prints for a script. `TRACKPROOF_Z3` names another z3 than the one on the path.
pub fn z3(script: &str) -> String {
    let file = tempfile::Builder::new().suffix(".smt2").tempfile().unwrap();
    fs::write(&file, script).unwrap();
    let program = env::var("TRACKPROOF_Z3").unwrap_or_else(|_| "z3".to_owned());
    let output = Command::new(&program).arg("-T:30").arg(file.path()).output();
    let output = output.unwrap_or_else(|error| panic!("these tests need the program {program}; install z3: {error}"));
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

pub fn layout(text: &str) -> Arc<Layout> {
    Arc::new(trackproof_layout::read(text.as_bytes()).unwrap().layout)
}

pub fn verdict(layout: &Arc<Layout>) -> Verdict {
    compose(layout, Duration::from_secs(60)).verdict
}

/// The examples in `tracks` that are safe.
pub fn safe_tracks() -> Vec<Arc<Layout>> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tracks")).unwrap();
    let paths =
        folder.map(|entry| entry.unwrap().path()).filter(|path| path.is_file() && !path.ends_with("unsafe-brake.yaml"));
    paths.map(|path| layout(&fs::read_to_string(path).unwrap())).collect()
}

/// A ring with slopes and sensor errors, whose names would break out of a careless comment.
pub fn awkward_ring(more_control: &str) -> Arc<Layout> {
    layout(&format!(
        r#"
trackproof: 1
name: '*/ End. </script> a|b *) =1+1 "é \'
stock:
  - {{id: '*/"\', length: 40 m, max_speed: 70 km/h, accel: 1 m/s2, brake: 1.2 m/s2, brake_delay: 0.5 s}}
control: {{cycle: 0.5 s, buffer: 10 m, position_error: 0.001 m, speed_error: 1 km/h, {more_control}}}
segments:
  - {{id: 'a|b', type: one_way, length: 1 km, gradient: -1 %}}
  - {{id: '*)é', type: one_way, length: 1 km, gradient: 1 %}}
connect:
  - ['a|b', '*)é', 'a|b']
"#
    ))
}
