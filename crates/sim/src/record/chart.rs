//! A line chart as SVG.

const WIDTH: f64 = 1200.0;
const HEIGHT: f64 = 700.0;
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 150.0;
const TOP: f64 = 60.0;
const BOTTOM: f64 = HEIGHT - 90.0;
const LABEL_SPACING: f64 = 14.0;
/// Okabe and Ito's colours, which stay apart under colour blindness.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

pub(super) struct Axis {
    pub name: &'static str,
    pub from: f64,
    pub to: f64,
}

impl Axis {
    fn span(&self) -> f64 {
        (self.to - self.from).max(1e-3)
    }

    /// Round values, each with its label.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let power = 10_f64.powf((self.span() / 10.0).log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().find(|step| self.span() / (step * power) <= 10.0).unwrap_or(10.0) * power;
        let (first, places) = ((self.from / step).ceil(), (-step.log10().floor()).max(0.0) as usize);
        let values = (0..=10).map(move |count| (first + f64::from(count)) * step).filter(|&value| value <= self.to);
        values.map(move |value| (value, format!("{value:.places$}")))
    }
}

fn escape(text: &str, most: usize) -> String {
    let is_unfit = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let short: String = text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect();
    short.replace(is_unfit, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(super) struct Chart {
    across: Axis,
    up: Axis,
    body: String,
    /// Where the last place was named, along its axis.
    last_label: f64,
    keys: usize,
}

impl Chart {
    pub fn new(title: &str, across: Axis, up: Axis) -> Self {
        let mut chart = Self { across, up, body: String::new(), last_label: f64::NEG_INFINITY, keys: 0 };
        let mut body = format!("<text x='{LEFT}' y='24' font-size='16'>{}</text>\n", escape(title, 130));
        for (value, label) in chart.across.ticks() {
            let x = chart.x(value);
            body += &format!("<path d='M{x:.1} {TOP}V{BOTTOM}' stroke='#eee'/>");
            body += &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{label}</text>\n", BOTTOM + 16.0);
        }
        for (value, label) in chart.up.ticks() {
            let y = chart.y(value);
            body += &format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='#eee'/>");
            body += &format!("<text x='{}' y='{:.1}' text-anchor='end'>{label}</text>\n", LEFT - 6.0, y + 4.0);
        }
        let (x, y, across, up) = ((LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0, chart.across.name, chart.up.name);
        body += &format!("<text x='{x}' y='{}' text-anchor='middle'>{across}</text>\n", BOTTOM + 36.0);
        body += &format!("<text transform='translate(18 {y}) rotate(-90)' text-anchor='middle'>{up}</text>\n");
        chart.body = body + &format!("<path d='M{LEFT} {TOP}V{BOTTOM}H{RIGHT}' fill='none' stroke='#444'/>\n");
        chart
    }

    fn x(&self, value: f64) -> f64 {
        LEFT + (value - self.across.from) / self.across.span() * (RIGHT - LEFT)
    }

    fn y(&self, value: f64) -> f64 {
        BOTTOM - (value - self.up.from) / self.up.span() * (BOTTOM - TOP)
    }

    /// Names a place on the upright axis, unless the last one is too near. Call in rising order.
    pub fn name_row(&mut self, value: f64, name: &str) {
        let y = self.y(value);
        if -y >= self.last_label + LABEL_SPACING {
            self.last_label = -y;
            self.body += &format!("<path d='M{LEFT} {y:.1}H{RIGHT}' stroke='#aaa' stroke-dasharray='2 3'/>");
            self.body += &format!("<text x='{}' y='{:.1}'>{}</text>\n", RIGHT + 6.0, y + 4.0, escape(name, 18));
        }
    }

    /// The same on the level axis.
    pub fn name_column(&mut self, value: f64, name: &str) {
        let x = self.x(value);
        if x >= self.last_label + 5.0 * LABEL_SPACING {
            self.last_label = x;
            self.body += &format!("<path d='M{x:.1} {TOP}V{BOTTOM}' stroke='#aaa' stroke-dasharray='2 3'/>");
            self.body +=
                &format!("<text x='{x:.1}' y='{}' text-anchor='middle'>{}</text>\n", TOP - 6.0, escape(name, 9));
        }
    }

    /// Draws points, each joined to the one before if it says so, in a train's colour or else in grey.
    pub fn line(&mut self, train: Option<usize>, points: impl Iterator<Item = (f64, f64, bool)>) {
        let step = |(across, up, is_joined)| {
            format!("{}{:.1} {:.1}", if is_joined { 'L' } else { 'M' }, self.x(across), self.y(up))
        };
        let mut steps: Vec<String> = points.map(step).collect();
        steps.dedup();
        let Some(last) = steps.last() else { return };
        let (colour, width, name) = match train {
            Some(train) => (COLOURS[(train - 1) % COLOURS.len()], 1.2, format!("train {train}")),
            None => ("#bbb", 3.0, "limit".to_owned()),
        };
        let path = steps.concat();
        self.body += &format!(
            "<path d='{path}' fill='none' stroke='{colour}' stroke-width='{width}'><title>{name}</title></path>\n"
        );
        if train.is_some() {
            // A dot, or a train that only stands would not show.
            let end = &last[1..];
            self.body += &format!("<path d='M{end}h0.1' stroke='{colour}' stroke-width='6' stroke-linecap='round'/>\n");
        }
        // Beyond this the colours repeat.
        if train.is_none_or(|train| train <= COLOURS.len()) {
            let (x, y) = (LEFT + 100.0 * self.keys as f64, HEIGHT - 24.0);
            self.body += &format!("<path d='M{x} {y}h20' stroke='{colour}' stroke-width='3'/>");
            self.body += &format!("<text x='{}' y='{}'>{name}</text>\n", x + 26.0, y + 4.0);
            self.keys += 1;
        }
    }

    pub fn svg(self) -> String {
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{HEIGHT}' viewBox='0 0 {WIDTH} {HEIGHT}' \
             font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='#fff'/>\n{}</svg>\n",
            self.body
        )
    }
}
