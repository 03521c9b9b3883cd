//! Who holds what, and who waits for whom, as SVG.

use std::fmt::Write;

use trackproof_plot::svg_text;

use crate::order::{Standing, Standstill};

const ROW: usize = 22;
const GAP: usize = 18;
const TOP: usize = 64;
const BOX_WIDTH: usize = 560;
/// Between the arrows, beside the boxes.
const LANE: usize = 16;
const MAX_LETTERS: usize = 72;

impl Standing {
    /// What there is to say of it, a clause to a line. `name` names a route or a segment.
    pub fn told(&self, all: &Standstill, name: &dyn Fn(usize) -> String) -> Vec<String> {
        let mut lines = vec![format!("starts on {}", name(self.start))];
        lines.push(match &self.end {
            None => "arrives".to_owned(),
            Some(_) if self.is_astray => "has no way to its target".to_owned(),
            Some((front, _)) => format!("gets as far as {}", name(*front)),
        });
        let waits = self.waits.iter();
        lines.extend(waits.map(|it| format!("waits for {}, barred by {}", name(it.onto), all.trains[it.barred_by].id)));
        lines
    }
}

impl Standstill {
    /// A box for each train, and an arrow from each thing that it waits for to the train that bars it.
    pub fn diagram(&self, title: &str, name: &dyn Fn(usize) -> String) -> String {
        let lines = |train: &Standing| {
            let mut lines = train.told(self, name);
            lines.splice(2..2, train.end.iter().map(|(_, place)| format!("holds {place}")));
            lines
        };
        let all = Vec::from_iter(self.trains.iter().map(lines));
        let mut tops = vec![TOP];
        all.iter().for_each(|lines| tops.push(tops[tops.len() - 1] + ROW * (lines.len() + 1) + 10 + GAP));
        let (mut body, right) = (String::new(), 20 + BOX_WIDTH);
        for (index, (train, lines)) in self.trains.iter().zip(&all).enumerate() {
            let (top, height, id) =
                (tops[index], tops[index + 1] - tops[index] - GAP, svg_text(&train.id, MAX_LETTERS));
            let _ = writeln!(
                body,
                r##"<rect x="20" y="{top}" width="{BOX_WIDTH}" height="{height}" rx="6" fill="#f6f6f6" stroke="#444"/>"##
            );
            let _ = writeln!(body, r#"<text x="32" y="{}" font-weight="bold">train {id}</text>"#, top + ROW);
            for (line, row) in lines.iter().zip(2..) {
                let _ =
                    writeln!(body, r#"<text x="44" y="{}">{}</text>"#, top + ROW * row, svg_text(line, MAX_LETTERS));
            }
            for (wait, row) in train.waits.iter().zip(lines.len() + 2 - train.waits.len()..) {
                let (from, lane, to) =
                    (top + ROW * row - 5, right + LANE * (wait.barred_by + 2), tops[wait.barred_by] + ROW - 5);
                let _ = writeln!(
                    body,
                    r##"<path d="M{right} {from}H{lane}V{to}H{}" fill="none" stroke="#b2182b" stroke-width="1.5" marker-end="url(#head)"/>"##,
                    right + 2
                );
            }
        }
        let (width, height, title) = (right + LANE * (all.len() + 3), tops[all.len()], svg_text(title, MAX_LETTERS));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">
<title>{title}</title>
<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L10 5L0 10z" fill="#b2182b"/></marker></defs>
<rect width="100%" height="100%" fill="white"/>
<text x="20" y="26" font-size="15" font-weight="bold">{title}</text>
<text x="20" y="46">One order is shown, and every other fails too. An arrow points to the train that is in the way.</text>
{body}</svg>
"##
        )
    }
}
