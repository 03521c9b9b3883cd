//! The curves, for people.

use trackproof_compose::Verdict;
use trackproof_curves::{Curves, ETCS_ASSUMPTION, LIMITS, Row};
use trackproof_exact::Rational;
use trackproof_layout::Stock;

use crate::output::{paragraph, row, table};
use crate::source::Judged;

/// So many segments are named at each end of a way.
const NAMED: usize = 4;

pub fn verdict(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Proved(..) => "proved",
        Verdict::Refuted(_) => "refuted",
        Verdict::Unknown(_) => "unknown",
    }
}

fn metres(distance: &Option<Rational>) -> String {
    distance.as_ref().map_or("none".to_owned(), |distance| format!("{:.1}", distance.round_up(1).to_f64()))
}

fn way(segments: &[&str]) -> String {
    match segments.len() {
        0 => "too many lead there; at each distance, the lowest gradient of any of them there or nearer".to_owned(),
        all if all <= 2 * NAMED + 1 => segments.join(", "),
        all => format!("{}, ..., {}", segments[..NAMED].join(", "), segments[all - NAMED..].join(", ")),
    }
}

fn ebi(curves: &Curves) -> String {
    let inside = || curves.rows.iter().filter(|row| row.ebi_inside.as_ref().is_some_and(Rational::is_positive));
    let Some(worst) = inside().max_by_key(|row| &row.ebi_inside) else {
        return row("ETCS", "its EBI lies inside that curve in no row");
    };
    let (count, all, most) = (inside().count(), curves.rows.len(), metres(&worst.ebi_inside));
    let text = format!(
        "its EBI lies inside that curve in {count} of {all} rows, by up to {most} m at {} km/h. No proof covers braking \
         there. It needs a further assumption: {ETCS_ASSUMPTION}",
        worst.speed_kmh
    );
    row("ETCS", &text)
}

fn figures(curves: &Curves, name: &str) -> String {
    let has_gaps = curves.rows.iter().any(|row| row.clear != row.least);
    let cells = |row: &Row| {
        let mut cells = vec![("km/h", row.speed_kmh.to_string()), (name, metres(&row.least))];
        cells.extend(has_gaps.then(|| ("clear", metres(&row.clear))));
        cells.extend((curves.ways.len() > 1).then(|| ("way", row.way.to_string())));
        cells.extend(LIMITS.iter().zip(row.etcs.iter().flatten()).map(|((_, name), limit)| (*name, metres(limit))));
        cells.extend(row.etcs.iter().map(|_| ("EBI inside", metres(&row.ebi_inside))));
        cells
    };
    let heads = Vec::from_iter(curves.rows.iter().take(1).flat_map(cells).map(|(head, _)| head));
    let clear = row("clear", "further out the test may fail again, on another slope or before a balise, up to here");
    let rows = curves.rows.iter().map(|row| cells(row).into_iter().map(|(_, cell)| cell).collect());
    String::from_iter(has_gaps.then_some(clear)) + &table(&heads, rows)
}

pub fn curves(title: &str, judged: &Judged, stock: &Stock, curves: &Curves, ways: &[Vec<&str>]) -> String {
    let (verdict, control) = (verdict(&judged.verdict), judged.layout.control());
    let (name, claim) = match judged.verdict {
        Verdict::Proved(..) => ("proved", format!("the braking curve of {title}")),
        _ => ("test", format!("no curve is proved, as the layout is not; this is what the test does for {title}")),
    };
    let test = match control.follows_profile(stock) {
        true => "the default test, which follows the steps and the profile,",
        false => "the guard, with one worst case for the stretch,",
    };
    let meaning = format!(
        "the least measured distance to the mark, in metres, at which {test} passes; with the unit's errors and a \
         reaction of {} s, and whatever the speed limits",
        control.assumed_reaction(stock).round_up(3)
    );
    let worst = (0..ways.len()).filter(|&index| curves.rows.iter().any(|row| row.way == index));
    let label = |index| if ways.len() > 1 { format!("way {index}") } else { "way".to_owned() };
    [
        paragraph(&format!("{verdict}: "), &claim),
        judged.scope_rows(),
        row(name, &meaning),
        worst.map(|index| row(&label(index), &way(&ways[index]))).collect(),
        stock.etcs.iter().map(|_| ebi(curves)).collect(),
        figures(curves, name),
    ]
    .concat()
}
