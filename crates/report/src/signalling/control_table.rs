//! The control table that was judged, and how a written one differs from the derived one.

use trackproof_layout::{Derivation, Refusal, Route};
use trackproof_model::Scheme;
use trackproof_table::{Difference, Entry, Table, compare};

use super::MOST_ROWS;
use crate::markup::{code, count, file, joined, number, table, text};

const MOST_DIFFERENCES: usize = 100;

/// An id stays on one line where it can.
fn items(items: impl Iterator<Item = String>) -> String {
    let items = joined(items.map(|item| text(&item)), ",</span> <span class=\"item\">");
    if items.is_empty() { "–".to_owned() } else { format!("<span class=\"item\">{items}</span>") }
}

/// Its ids in the layout's source, and what of it that source lacks.
fn provenance(route: &Route) -> String {
    let assumed = match route.assumed[..] {
        [] => None,
        _ if route.is_derived() => Some("derived".to_owned()),
        _ => Some(format!("derived: {}", route.assumed.join(", "))),
    };
    route.source.iter().cloned().chain(assumed).map(|it| format!("<br><small>{}</small>", text(&it))).collect()
}

fn row(entry: &Entry, written: Option<&Route>) -> [String; 8] {
    let pairs = |pairs: &[(String, String)]| items(pairs.iter().map(|(points, value)| format!("{points}: {value}")));
    [
        format!("<b>{}</b>{}", text(&entry.id), written.map(provenance).unwrap_or_default()),
        text(&entry.from),
        text(&entry.to),
        pairs(&entry.points),
        items(entry.clear.iter().cloned()),
        items(entry.conflicts.iter().cloned()),
        text(&entry.release),
        pairs(&entry.points_release),
    ]
}

fn origin(scheme: &Scheme) -> String {
    let (signalling, routes) = (scheme.signalling(), count(scheme.rows().len(), "route"));
    let derived = |rows: String| {
        format!(
            "The layout has {routes}, and marks {rows} as derived or assumed. <b>The verdict is about this table, and the \
             real interlocking's may differ there.</b>"
        )
    };
    match (&signalling.routes, &signalling.routes_file, signalling.derivation()) {
        (None, ..) => format!(
            "The layout gives no control table, so trackproof derived these {routes} from its signals and detectors. \
             <b>The verdict is about this table, and not about any other that the real interlocking may have.</b>"
        ),
        (.., Derivation::Whole) => derived("all of them".to_owned()),
        (.., Derivation::Part(rows)) => derived(format!("all or part of {rows} of them")),
        (_, Some(name), _) => format!("The {routes} of {}, with any defaults filled in.", file(name)),
        _ => format!("The layout's own {routes}, with any defaults filled in."),
    }
}

fn new_names(whole: &Table) -> String {
    let new = Vec::from_iter(whole.sections.iter().filter(|name| name.is_new));
    if new.is_empty() {
        return String::new();
    }
    let names = new.iter().take(MOST_ROWS).map(|name| {
        let at = name.at.as_ref().map(|at| format!(" at {} m", number(at.to_f64(), 2))).unwrap_or_default();
        format!("{} ({}{at})", code(&name.id), text(&name.track))
    });
    let rest = if new.len() > MOST_ROWS { format!(" and {} more", new.len() - MOST_ROWS) } else { String::new() };
    format!(
        "<p class=\"aside\">The layout does not name these sections, so each is named here and on the plan after a \
         place in it: {}{rest}.</p>",
        joined(names, ", ")
    )
}

fn differences(scheme: &Scheme) -> String {
    let Some(Ok(derived)) = scheme.signalling().routes.as_ref().map(|_| scheme.derived_rows()) else {
        return String::new();
    };
    let mut all = compare(scheme, &derived);
    if all.is_empty() {
        return "<p>It has all that the table derived from the signals and detectors has, and no more.</p>".to_owned();
    }
    all.sort_by_key(|difference| !difference.kind.falls_short());
    let row = |Difference { kind, route, line, message, .. }: &Difference| {
        [
            text(route) + &line.map(|line| format!(" (line {line})")).unwrap_or_default(),
            text(kind.name()),
            text(message),
        ]
    };
    let rest = match all.len().saturating_sub(MOST_DIFFERENCES) {
        0 => String::new(),
        rest => format!(" <code>trackproof routes layout.yaml --compare</code> also lists the other {rest}."),
    };
    format!(
        "<h3>Beside the derived table</h3><p>The signals and detectors call for a table that differs in {}. A difference \
         need not be a fault: the verdict is about the table above.{rest}</p>{}",
        count(all.len(), "place"),
        table("prose", ["Route", "Kind", "Difference"], all.iter().take(MOST_DIFFERENCES).map(row))
    )
}

pub(crate) fn section(scheme: Result<&Scheme, &Refusal>) -> String {
    let made = scheme.map_err(Refusal::clone).and_then(|scheme| Ok((scheme, Table::new(scheme, scheme.rows())?)));
    let (scheme, whole) = match made {
        Ok(made) => made,
        Err(refusal) => return format!("<p><b>It cannot be shown:</b> {}</p>", text(&refusal.to_string())),
    };
    let rest = match (whole.routes.len() > MOST_ROWS, scheme.signalling().routes.is_some()) {
        (false, _) => String::new(),
        (true, true) => format!(" Only the first {MOST_ROWS} are shown."),
        (true, false) => {
            format!(" Only the first {MOST_ROWS} are shown; <code>trackproof routes layout.yaml</code> has all.")
        }
    };
    let written = scheme.signalling().routes.as_deref().unwrap_or_default();
    let heads =
        ["Route", "From", "To", "Points", "Sections clear", "Conflicts", "Route lock freed by", "Points freed by"];
    format!(
        "<p>{}{rest}</p><p>A route can be set when its points lie as listed, its sections are clear, and neither it nor a \
         route among its conflicts is locked. After a train has taken it, each lock is freed when the section named for it \
         is vacated; <code>stood</code> means once the train has stood at the route's end, or gone on.</p>{}{}{}",
        origin(scheme),
        table(
            "control",
            heads,
            whole.routes.iter().take(MOST_ROWS).zip(0..).map(|(entry, index)| row(entry, written.get(index)))
        ),
        new_names(&whole),
        differences(scheme),
    )
}
