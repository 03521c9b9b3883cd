//! Speed over distance: the limits, the marks and the curves that the tests enforce, over the gradient profile.

mod curve;
mod route;

use std::collections::BTreeSet;

use trackproof_layout::Kind;
use trackproof_model::Network;
use trackproof_plot::{Axis, Chart, Pen};

use crate::markup::{figure, joined, text};
use route::Stretch;

const SAMPLES: u32 = 500;
/// The plots have this many colours.
const MOST_STOCK: usize = 6;
const KMH: f64 = 3.6;

fn speeds(network: &Network, route: &[Stretch], shown: &[&Stretch], across: Axis, title: &str) -> String {
    let layout = network.layout();
    let fastest = layout.stock().iter().map(|stock| stock.max_speed.to_f64()).fold(0.0, f64::max);
    let limit = |stretch: &Stretch| stretch.limit.as_ref().map_or(fastest, |limit| limit.to_f64()).min(fastest) * KMH;
    let marks = || {
        shown.iter().filter_map(|stretch| {
            Some((stretch.mark?, stretch.signal.as_ref().unwrap_or(&network.segment(stretch.lane).id)))
        })
    };
    let mut places: Vec<f64> = (0..=SAMPLES).map(|at| across.to * f64::from(at) / f64::from(SAMPLES)).collect();
    places.extend(marks().flat_map(|(mark, _)| [mark, (mark + 0.01).min(across.to)]));
    places.sort_by(f64::total_cmp);

    let up = Axis::up_to("speed (km/h)", shown.iter().map(|stretch| limit(stretch)));
    let top = up.to;
    let mut chart = Chart::for_page(title, across, up, 330.0);
    marks().for_each(|(mark, id)| chart.name_column(mark, id));
    let limits = shown.iter().flat_map(|stretch| [stretch.start, stretch.end].map(|at| (at, limit(stretch))));
    chart.line("limit, or greatest speed", Pen::Backdrop, limits);
    let uprights = marks().flat_map(|(mark, _)| [(mark, 0.0, false), (mark, top, true)]);
    chart.broken_line("stop mark or signal", Pen::Dashed(6), uprights);
    for (colour, stock) in layout.stock().iter().take(MOST_STOCK).enumerate() {
        let speeds = curve::permitted(network, stock, route, &places);
        let curve = places.iter().zip(speeds).map(|(&front, speed)| (front, speed * KMH));
        chart.line(&stock.id, Pen::Solid(colour), curve);
    }
    chart.svg()
}

/// Nothing, if the track is level.
fn gradients(network: &Network, shown: &[&Stretch], across: Axis) -> Option<String> {
    let permille = |stretch: &Stretch| {
        let sign = if network.lanes()[stretch.lane].movement.forward { 1000.0 } else { -1000.0 };
        let segment = network.segment(stretch.lane);
        if segment.kind == Kind::Junction {
            -1000.0 * segment.gradient.abs().to_f64()
        } else {
            segment.gradient.to_f64() * sign
        }
    };
    let steepest = shown.iter().map(|stretch| permille(stretch).abs()).reduce(f64::max).filter(|most| *most > 0.0)?;
    let (end, up) = (across.to, Axis::new("gradient (‰)", -1.2 * steepest, 1.2 * steepest));
    let mut chart = Chart::for_page("Gradient, positive uphill", across, up, 250.0);
    for parts in shown.chunk_by(|one, next| one.lane == next.lane) {
        chart.name_column(parts[0].start.midpoint(parts[parts.len() - 1].end), &network.segment(parts[0].lane).id);
    }
    chart.line("", Pen::Backdrop, [(0.0, 0.0), (end, 0.0)]);
    chart.line("", Pen::Solid(2), shown.iter().flat_map(|each| [each.start, each.end].map(|at| (at, permille(each)))));
    Some(chart.svg())
}

fn sheet(network: &Network, route: &[Stretch], number: usize) -> String {
    let shown: Vec<&Stretch> = route.iter().filter(|stretch| stretch.is_shown).collect();
    let across = Axis::new("distance along the route (m)", 0.0, shown.last().map_or(1.0, |last| last.end));
    let name = format!("{} {number}", if network.layout().signalling().is_some() { "Line" } else { "Route" });
    let speeds = speeds(network, route, &shown, across.clone(), &format!("{name}: permitted speed"));
    let gradients = gradients(network, &shown, across);
    let lanes = shown.chunk_by(|one, next| one.lane == next.lane);
    let names = joined(lanes.map(|parts| text(&network.segment(parts[0].lane).id)), " → ");
    let level = if gradients.is_none() { " The track is level." } else { "" };
    figure(&(speeds + &gradients.unwrap_or_default()), &format!("<b>{name}:</b> {names}.{level}"))
}

pub(crate) fn section(network: &Network) -> String {
    let (layout, sheets) = (network.layout(), route::sheets(network));
    let segment = |stretch: &Stretch| stretch.is_shown.then(|| network.lanes()[stretch.lane].segment);
    let shown = sheets.iter().flatten().filter_map(segment).collect::<BTreeSet<_>>().len();
    let all = layout.segments().iter().filter(|segment| segment.kind.has_track()).count();
    let stock = match layout.stock().len() {
        ..=MOST_STOCK => String::new(),
        types => format!(" Only the first {MOST_STOCK} of the {types} train types are drawn."),
    };
    format!(
        "<p>Each curve is the highest measured speed at which a train may leave its brake off, by this layout's own \
         tests, with the on-board unit's settings; <code>trackproof curves</code> has the same for one stop, in figures. The line ahead is clear, every signal is at danger until it is \
         reached, and every stop is made. The curves illustrate the tests and are no part of the proof. They take \
         in {shown} of the {all} segments with track, and any steepest downhill.{stock}</p>\n{}",
        joined(sheets.iter().zip(1..).map(|(route, number)| sheet(network, route, number)), "")
    )
}
