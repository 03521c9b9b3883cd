//! The curves over the gradient profile, as one picture.

use trackproof_exact::Rational;
use trackproof_model::GRAVITY;
use trackproof_plot::{Axis, Chart, Pen};

use crate::curves::{Curves, Row};
use crate::etcs::{EBI, LIMITS};

const WIDTH: f64 = 880.0;
const HEIGHTS: [f64; 2] = [460.0, 280.0];

impl Curves {
    fn points<'a>(&'a self, distance: impl Fn(&'a Row) -> Option<&'a Rational>) -> impl Iterator<Item = (f64, f64)> {
        self.rows.iter().filter_map(move |row| Some((-distance(row)?.to_f64(), row.speed_kmh as f64)))
    }

    fn speeds(&self, title: &str, name: &str, across: Axis) -> String {
        let up = Axis::up_to("measured speed (km/h)", self.rows.iter().map(|row| row.speed_kmh as f64));
        let mut chart = Chart::for_page(title, across, up, HEIGHTS[0]);
        let inside = self.rows.iter().filter_map(|row| {
            let ebi = -row.etcs.as_ref()?[EBI].as_ref()?.to_f64();
            let (inside, speed) = (row.ebi_inside.as_ref().filter(|it| it.is_positive())?, row.speed_kmh as f64);
            Some([(ebi, speed, false), (ebi - inside.to_f64(), speed, true)])
        });
        chart.broken_line("EBI inside", Pen::Backdrop, inside.flatten());
        chart.line(name, Pen::Solid(6), self.points(|row| row.least.as_ref()));
        for (index, (_, name)) in LIMITS.iter().enumerate() {
            let pen = if index == EBI { Pen::Solid(index) } else { Pen::Dashed(index) };
            chart.line(name, pen, self.points(|row| row.etcs.as_ref()?[index].as_ref()));
        }
        chart.svg()
    }

    fn gradients(&self, across: Axis) -> String {
        let way = self.rows.last().map_or(0, |row| row.way);
        let stretches = self.ways[way].profile.stretches.iter().filter(|it| it.end.to_f64() > across.from);
        let mut points = Vec::from_iter(stretches.flat_map(|stretch| {
            let permille = (&stretch.pull * -1000 / &*GRAVITY).to_f64();
            [&stretch.begin, &stretch.end].map(|at| (at.to_f64().max(across.from), permille))
        }));
        let begin = points.first().map_or(0.0, |first| first.0);
        points.splice(..0, [(across.from, 0.0), (begin, 0.0)].into_iter().filter(|_| begin > across.from));
        let steepest = points.iter().map(|point| point.1.abs()).fold(1.0, f64::max);
        let which = if self.ways.len() > 1 { ", on the worst way at the top speed" } else { "" };
        let (from, up) = (across.from, Axis::new("gradient (‰)", -1.2 * steepest, 1.2 * steepest));
        let mut chart = Chart::for_page(&format!("Gradient, positive uphill{which}"), across, up, HEIGHTS[1]);
        chart.line("", Pen::Backdrop, [(from, 0.0), (0.0, 0.0)]);
        chart.line("", Pen::Solid(2), points);
        chart.svg()
    }

    /// As SVG. `name` is what the curve of the layout's own test is called.
    pub fn plot(&self, title: &str, name: &str) -> String {
        let across = Axis::new("position, with the mark at 0 (m)", -1.05 * self.furthest().to_f64().max(1.0), 0.0);
        let ([above, below], speeds) = (HEIGHTS, self.speeds(title, name, across.clone()));
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{0}' viewBox='0 0 {WIDTH} {0}'>\n{speeds}\
             <g transform='translate(0 {above})'>\n{1}</g>\n</svg>\n",
            above + below,
            self.gradients(across)
        )
    }
}
