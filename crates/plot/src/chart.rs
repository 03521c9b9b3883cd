//! A chart with two axes and a key.

use crate::Axis;

const LEFT: f64 = 70.0;
const TOP: f64 = 60.0;
const LABEL_SPACING: f64 = 14.0;
/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// How a line is drawn. The number picks a colour; they repeat after seven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pen {
    /// One of many, with a dot at its end.
    Thin(usize),
    /// One of a few.
    Solid(usize),
    /// A bound or a target.
    Dashed(usize),
    /// Thick and grey, for what the other lines are measured against.
    Backdrop,
}

/// At most `most` letters of a text, fit to stand between two tags of SVG.
pub fn escape(text: &str, most: usize) -> String {
    let is_unfit = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let short: String = text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect();
    short.replace(is_unfit, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The size of a chart, and the far edges of its plot.
#[derive(Clone, Copy, Debug)]
struct Frame {
    width: f64,
    height: f64,
    right: f64,
    bottom: f64,
    /// The most letters in a column's name.
    letters: usize,
}

/// A chart in the making. Whatever text it is given stays text.
#[derive(Clone, Debug)]
pub struct Chart {
    frame: Frame,
    across: Axis,
    up: Axis,
    body: String,
    /// Where the last place was named, along its axis.
    last_label: f64,
    /// Where the next entry of the key goes.
    next_key: f64,
}

impl Chart {
    /// An empty chart.
    pub fn new(title: &str, across: Axis, up: Axis) -> Self {
        Self::framed(
            Frame { width: 1200.0, height: 700.0, right: 1050.0, bottom: 610.0, letters: 9 },
            title,
            across,
            up,
        )
    }

    /// An empty chart that can be read at the width of an A4 page. It has no room to name rows.
    pub fn for_page(title: &str, across: Axis, up: Axis, height: f64) -> Self {
        Self::framed(
            Frame { width: 880.0, height, right: 825.0, bottom: height - 80.0, letters: 17 },
            title,
            across,
            up,
        )
    }

    fn framed(frame: Frame, title: &str, across: Axis, up: Axis) -> Self {
        let Frame { right, bottom, .. } = frame;
        let mut chart = Self { frame, across, up, body: String::new(), last_label: f64::NEG_INFINITY, next_key: LEFT };
        let mut body = format!("<text x='{LEFT}' y='24' font-size='16'>{}</text>\n", escape(title, 130));
        for (value, label) in chart.across.ticks() {
            let x = chart.x(value);
            body += &format!("<path d='M{x:.1} {TOP}V{bottom}' stroke='#eee'/>");
            body += &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{label}</text>\n", bottom + 16.0);
        }
        for (value, label) in chart.up.ticks() {
            let y = chart.y(value);
            body += &format!("<path d='M{LEFT} {y:.1}H{right}' stroke='#eee'/>");
            body += &format!("<text x='{}' y='{:.1}' text-anchor='end'>{label}</text>\n", LEFT - 6.0, y + 4.0);
        }
        let (x, y, across, up) =
            ((LEFT + right) / 2.0, (TOP + bottom) / 2.0, escape(&chart.across.name, 80), escape(&chart.up.name, 80));
        body += &format!("<text x='{x}' y='{}' text-anchor='middle'>{across}</text>\n", bottom + 36.0);
        body += &format!("<text transform='translate(18 {y}) rotate(-90)' text-anchor='middle'>{up}</text>\n");
        chart.body = body + &format!("<path d='M{LEFT} {TOP}V{bottom}H{right}' fill='none' stroke='#444'/>\n");
        chart
    }

    fn x(&self, value: f64) -> f64 {
        LEFT + (value - self.across.from) / self.across.span() * (self.frame.right - LEFT)
    }

    fn y(&self, value: f64) -> f64 {
        let Frame { bottom, .. } = self.frame;
        bottom - (value - self.up.from) / self.up.span() * (bottom - TOP)
    }

    /// Names a place on the upright axis, unless the last one is too near. Call in rising order.
    pub fn name_row(&mut self, value: f64, name: &str) {
        let Frame { right, .. } = self.frame;
        let y = self.y(value);
        if -y >= self.last_label + LABEL_SPACING {
            self.last_label = -y;
            self.body += &format!("<path d='M{LEFT} {y:.1}H{right}' stroke='#aaa' stroke-dasharray='2 3'/>");
            self.body += &format!("<text x='{}' y='{:.1}'>{}</text>\n", right + 6.0, y + 4.0, escape(name, 18));
        }
    }

    /// The same on the level axis.
    pub fn name_column(&mut self, value: f64, name: &str) {
        let Frame { bottom, letters, .. } = self.frame;
        let x = self.x(value);
        if x >= self.last_label + 7.0 * (letters + 1) as f64 {
            self.last_label = x;
            self.body += &format!("<path d='M{x:.1} {TOP}V{bottom}' stroke='#aaa' stroke-dasharray='2 3'/>");
            self.body +=
                &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{}</text>\n", TOP - 6.0, escape(name, letters));
        }
    }

    /// Draws a line through points.
    pub fn line(&mut self, name: &str, pen: Pen, points: impl IntoIterator<Item = (f64, f64)>) {
        self.broken_line(
            name,
            pen,
            points.into_iter().enumerate().map(|(index, (across, up))| (across, up, index > 0)),
        );
    }

    /// Draws points, each joined to the one before if it says so. An empty name is left out of the key.
    pub fn broken_line(&mut self, name: &str, pen: Pen, points: impl IntoIterator<Item = (f64, f64, bool)>) {
        let step = |(across, up, is_joined)| {
            format!("{}{:.1} {:.1}", if is_joined { 'L' } else { 'M' }, self.x(across), self.y(up))
        };
        let mut steps: Vec<String> = points.into_iter().map(step).collect();
        steps.dedup();
        let Some(last) = steps.last() else { return };
        let (number, width, dashes) = match pen {
            Pen::Thin(number) => (Some(number), 1.2, ""),
            Pen::Solid(number) => (Some(number), 2.2, ""),
            Pen::Dashed(number) => (Some(number), 2.2, " stroke-dasharray='7 4'"),
            Pen::Backdrop => (None, 3.0, ""),
        };
        let stroke = format!("stroke='{}'{dashes}", number.map_or("#bbb", |number| COLOURS[number % COLOURS.len()]));
        let (path, title) = (steps.concat(), escape(name, 80));
        self.body +=
            &format!("<path d='{path}' fill='none' {stroke} stroke-width='{width}'><title>{title}</title></path>\n");
        if matches!(pen, Pen::Thin(_)) || steps.len() == 1 {
            // A dot, or a line of one point would not show.
            self.body += &format!("<path d='M{}h0.1' {stroke} stroke-width='6' stroke-linecap='round'/>\n", &last[1..]);
        }
        if number.is_none_or(|number| number < COLOURS.len()) {
            self.key(name, &format!("{stroke} stroke-width='3'"));
        }
    }

    /// Draws see-through bars, each as its left edge, its right edge and its height.
    pub fn bars(&mut self, name: &str, colour: usize, bars: impl IntoIterator<Item = (f64, f64, f64)>) {
        let Frame { bottom, .. } = self.frame;
        let bar = |(left, right, height)| {
            format!("M{:.1} {bottom}V{:.1}H{:.1}V{bottom}z", self.x(left), self.y(height), self.x(right))
        };
        let (path, colour): (String, _) = (bars.into_iter().map(bar).collect(), COLOURS[colour % COLOURS.len()]);
        self.body +=
            &format!("<path d='{path}' fill='{colour}' opacity='0.5'><title>{}</title></path>\n", escape(name, 80));
        self.key(name, &format!("stroke='{colour}' stroke-width='10' opacity='0.5'"));
    }

    fn key(&mut self, name: &str, stroke: &str) {
        let Frame { width, height, .. } = self.frame;
        let (x, y, room) = (self.next_key, height - 24.0, 50.0 + 6.5 * name.chars().take(40).count() as f64);
        if !name.is_empty() && x + room <= width {
            self.body += &format!("<path d='M{x} {y}h20' {stroke}/>");
            self.body += &format!("<text x='{}' y='{}'>{}</text>\n", x + 26.0, y + 4.0, escape(name, 40));
            self.next_key += room;
        }
    }

    /// The chart as a document of its own, which can also stand inside HTML.
    pub fn svg(self) -> String {
        let Frame { width, height, .. } = self.frame;
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='#fff'/>\n{}</svg>\n",
            self.body
        )
    }
}
