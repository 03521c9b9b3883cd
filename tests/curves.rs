//! Braking curves: the search for the least distance, the curves of ETCS, and `trackproof curves`.

mod accuracy;
mod command;
mod etcs;
mod search;

use trackproof_curves::Curves;
use trackproof_layout::Layout;

/// A line from an entry to the mark of the station `stop`. Each slope has its length in m and its permille.
fn line(train: &str, control: &str, slopes: &[(f64, f64)]) -> String {
    let (mut segments, mut chain) = (String::new(), String::new());
    for (index, (length, permille)) in slopes.iter().enumerate() {
        let (id, kind) =
            if index + 1 == slopes.len() { ("stop".into(), "station") } else { (format!("s{index}"), "one_way") };
        segments += &format!("  - {{id: {id}, type: {kind}, length: {length} m, gradient: {permille} permille}}\n");
        chain += &format!("{id}, ");
    }
    format!(
        "trackproof: 1\nstock:\n  - {{id: t, {train}}}\ncontrol: {{buffer: 10 m, {control}}}\nconnect: [[in, {chain}out]]\n\
         segments:\n  - {{id: in, type: entry}}\n  - {{id: out, type: exit}}\n{segments}"
    )
}

fn read(text: &str) -> Layout {
    trackproof_layout::read(text.as_bytes()).unwrap_or_else(|errors| panic!("{errors}\n{text}")).layout
}

fn curves(text: &str, target: &str) -> Curves {
    let layout = read(text);
    Curves::new(&layout, &layout.stock()[0], target).unwrap()
}

fn least(curves: &Curves, kmh: usize) -> f64 {
    curves.rows[kmh / 5].least.as_ref().unwrap().to_f64()
}
