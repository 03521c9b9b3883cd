//! Whether trains keep moving: the verdict, the fleet, the berths, and what is left out.

use trackproof_deadlock::Outlook;

use crate::markup::{count, file, joined, list, table, text};

/// The most items of a list that are shown; the bundle's JSON has all.
const MOST_SHOWN: usize = 200;

fn rest(total: usize) -> Option<String> {
    (total > MOST_SHOWN).then(|| format!("and {} more in {}", total - MOST_SHOWN, file("liveness/results.json")))
}

fn shown(items: &[String]) -> impl Iterator<Item = String> {
    items.iter().take(MOST_SHOWN).map(|item| text(item)).chain(rest(items.len()))
}

fn rule(outlook: &Outlook) -> String {
    let names = |items: &[String]| if items.is_empty() { "none".to_owned() } else { joined(shown(items), ", ") };
    let size = format!("{} and {}", count(outlook.berths.len(), "berth"), count(outlook.hops, "hop"));
    let rows = [
        Some(("Proved fleet", outlook.most_trains.map_or("any number of trains".to_owned(), |it| count(it, "train")))),
        outlook.limit.as_ref().map(|limit| ("What limits it", text(limit))),
        Some(("The rule", format!("{size}, in {}", file("liveness/certificate.json")))),
        Some(("Track that no train is sent to", names(&outlook.unserved_track))),
        (!outlook.missed_track.is_empty())
            .then(|| ("Of that, track that another rule might serve", names(&outlook.missed_track))),
        Some(("Types of train that are not served", names(&outlook.unserved_stock))),
    ];
    let rows = rows.into_iter().flatten().map(|(label, value)| [label.to_owned(), value]);
    let berths = outlook.berths.iter().take(MOST_SHOWN).map(|berth| [text(&berth.gate), berth.trains.to_string()]);
    let berths = berths.chain(rest(outlook.berths.len()).map(|rest| [rest, String::new()]));
    let berths = match outlook.berths.is_empty() {
        true => "<p>Trains wait only outside the layout.</p>".to_owned(),
        false => table("", ["Trains wait before", "How many"], berths),
    };
    format!(
        "{}<h3>Berths</h3><p>A train sets out only when it has booked a place in the next berth, or the way to an exit. \
         Where two bookings want the same track, the earlier goes first.</p>{berths}",
        table("prose", ["Figure", "Value"], rows)
    )
}

pub(crate) fn section(outlook: &Outlook) -> String {
    let class = if outlook.verdict == "deadlock" { " class=\"bad\"" } else { "" };
    let mut body =
        format!("<p><b{class}>{}:</b> {}. This says nothing of safety.</p>", outlook.verdict, text(&outlook.message));
    if outlook.verdict == "free" {
        body += &rule(outlook);
    }
    if !outlook.stuck.is_empty() {
        body += &format!("<h3>Where a lone train can get stuck</h3>{}", list(shown(&outlook.stuck)));
    }
    if !outlook.assumptions.is_empty() {
        let rows = outlook.assumptions.iter().zip(1..).map(|(each, at)| [format!("<b>L{at}</b>"), text(each)]);
        body += &format!("<h3>What the rule assumes</h3>{}", table("prose", ["Number", "Assumption"], rows));
    }
    body
}
