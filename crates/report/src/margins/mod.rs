//! The table of margins, with the least and the negative ones flagged.

mod values;

use trackproof_exact::Rational;
use trackproof_layout::Kind;
use trackproof_model::Network;

use crate::markup::{count, number, table, table_of_any_width, text};
use values::{MEASURES, Measure, highest_limit, margins, stopping_distance};

/// Of a larger layout only the tightest rows are in the markup, and the script pages through all.
const MOST_ROWS: usize = 300;
/// Flags are signs as well as colours, so that they survive a grey print. The script knows them too.
const SHORT: &str = "✗ ";
const LEAST: &str = "▾ ";

pub(crate) struct Margins<'a> {
    network: &'a Network<'a>,
    values: Vec<[Option<Rational>; 4]>,
    /// For each measure, the segments that have it, the tightest first.
    ranks: [Vec<usize>; 4],
}

fn is_short(measure: &Measure, value: &Rational) -> bool {
    value.is_negative() || (measure.is_strict && value.is_zero())
}

fn flagged(cell: &str) -> String {
    let flag = [(SHORT, "bad"), (LEAST, "least")].into_iter().find(|(sign, _)| cell.starts_with(sign));
    flag.map_or_else(|| text(cell), |(_, class)| format!("<b class=\"{class}\">{}</b>", text(cell)))
}

impl<'a> Margins<'a> {
    pub(crate) fn new(network: &'a Network<'a>) -> Self {
        let values = margins(network);
        let ranks = std::array::from_fn(|measure| {
            let mut segments: Vec<usize> = (0..values.len()).filter(|&at| values[at][measure].is_some()).collect();
            segments.sort_by_key(|&at| &values[at][measure]);
            segments
        });
        Self { network, values, ranks }
    }

    fn margin(&self, segment: usize, measure: usize) -> String {
        let (own, ranks) = (&self.values[segment][measure], &self.ranks[measure]);
        let Some(value) = own else { return String::new() };
        let [least, most] = [0, ranks.len() - 1].map(|rank| &self.values[ranks[rank]][measure]);
        let flag = match is_short(&MEASURES[measure], value) {
            true => SHORT,
            false if own == least && least != most => LEAST,
            false => "",
        };
        format!("{flag}{}", value.round_down(MEASURES[measure].places).to_string().replace('-', "−"))
    }

    /// A segment's row as plain text.
    pub(crate) fn cells(&self, index: usize) -> Vec<String> {
        let segment = &self.network.layout().segments()[index];
        let of_track = |cell: String| if !segment.kind.has_track() { String::new() } else { cell };
        let limit = if segment.kind == Kind::Entry { Some(&segment.entry_speed) } else { highest_limit(segment) };
        let stopping = stopping_distance(self.network, index).map(|distance| distance.round_up(1).to_string());
        let figures = [
            segment.id.clone(),
            segment.type_name().replace('_', " "),
            of_track(number(segment.length.to_f64(), 2)),
            of_track(number(segment.gradient.to_f64() * 1000.0, 2)),
            limit.map(|limit| number(limit.to_f64() * 3.6, 1)).unwrap_or_default(),
            of_track(stopping.unwrap_or(format!("{SHORT}no stop"))),
        ];
        figures.into_iter().chain(self.measures().map(|measure| self.margin(index, measure))).collect()
    }

    /// Those of [`MEASURES`] that mean something under the layout's control.
    fn measures(&self) -> impl Iterator<Item = usize> {
        let is_signalled = self.network.layout().signalling().is_some();
        (0..MEASURES.len()).filter(move |&measure| !(is_signalled && MEASURES[measure].is_of_moving_block))
    }

    fn button(&self, segment: usize) -> String {
        let id = text(&self.network.layout().segments()[segment].id);
        format!("<button data-index=\"{segment}\" disabled>{id}</button>")
    }

    fn summary(&self) -> String {
        let rows = self.measures().filter_map(|index| {
            let (measure, tightest) = (&MEASURES[index], *self.ranks[index].first()?);
            let values = || self.values.iter().filter_map(|row| row[index].as_ref());
            let ties = values().filter(|&value| Some(value) == self.values[tightest][index].as_ref()).count() - 1;
            let ties = if ties > 0 { format!(" and {}", count(ties, "other")) } else { String::new() };
            Some([
                format!("<b>{}.</b> {}", measure.head, text(measure.meaning)),
                flagged(&format!("{} {}", self.margin(tightest, index), measure.unit)),
                self.button(tightest) + &ties,
                values().filter(|value| is_short(measure, value)).count().to_string(),
            ])
        });
        table("tightest", ["Margin", "Least", "At", "Segments short"], rows)
    }

    pub(crate) fn section(&self) -> String {
        let (all, each) = (self.values.len(), MOST_ROWS / MEASURES.len());
        let (mut shown, mut note) = (Vec::from_iter(0..all), String::new());
        if all > MOST_ROWS {
            shown = self.measures().flat_map(|measure| self.ranks[measure].iter().take(each).copied()).collect();
            shown.sort_unstable();
            shown.dedup();
            note = format!(
                "<p class=\"aside\">In print, and with scripts off, this table has only the {each} tightest segments for \
                 each margin: it leaves out {} of the {all}.</p>\n<p id=\"pager\" class=\"scripted screen\" hidden>\
                 <label>Find a segment <input id=\"search\" type=\"search\"></label> \
                 <label><input id=\"only-flagged\" type=\"checkbox\"> Flagged only</label> \
                 <button id=\"previous\">Previous</button> <button id=\"next\">Next</button> <output id=\"range\"></output></p>",
                all - shown.len()
            );
        }
        let margins = MEASURES.map(|measure| format!("{} ({})", measure.head, measure.unit));
        let figures = ["Segment", "Type", "Length (m)", "Gradient (‰)", "Limit (km/h)", "Stopping distance (m)"];
        let heads = Vec::from_iter(figures.into_iter().chain(self.measures().map(|measure| &*margins[measure])));
        let rows = shown.into_iter().map(|segment| {
            let mut cells = Vec::from_iter(self.cells(segment).iter().map(|cell| flagged(cell)));
            cells[0] = self.button(segment);
            cells
        });
        format!(
            "<p>From the layout's exact values, rounded to the safe side. <b class=\"least\">{LEAST}</b> marks the least of \
             a column whose values differ, and <b class=\"bad\">{SHORT}</b> a margin that is short.</p>{}\
             <p>The stopping distance is the longest of any train: it runs at the limit, or its greatest speed, until its \
             brake acts, and then brakes by its steps on this segment's slope (an uphill counts as level). It may span several segments. A junction is taken by its fastest leg.</p>{note}{}",
            self.summary(),
            table_of_any_width("margins numbers", &heads, rows)
        )
    }
}
