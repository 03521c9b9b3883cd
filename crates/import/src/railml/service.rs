//! Whether an element is in service, by its `states`.

use super::xml::Element;

/// Any of these confines a state to some times.
const TIMES: [&str; 7] =
    ["operatingPeriodRef", "startTime", "endTime", "startDate", "endDate", "startDateTime", "endDateTime"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Service {
    Never,
    /// At some times, or in part.
    Sometimes,
    Always,
}

fn states(element: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let lists = element.children().filter(|child| child.kind() == "states");
    let is_own_state = element.text("status").or_else(|| element.text("disabled")).is_some();
    let all = lists.flat_map(Element::children).chain(element.children()).filter(|child| child.kind() == "state");
    all.chain(is_own_state.then_some(element))
}

fn by_state(state: Element) -> Service {
    let is_confined = TIMES.iter().any(|name| state.extended(name).is_some())
        || state.children().any(|child| matches!(child.kind(), "from" | "to"));
    let is_out = matches!(state.text("status"), Some("conceptual" | "planned" | "disabled" | "closed"));
    match state.truth("disabled") {
        _ if is_confined => Service::Sometimes,
        Some(true) => Service::Never,
        Some(false) if is_out => Service::Sometimes,
        None if is_out => Service::Never,
        _ => Service::Always,
    }
}

/// A file that is all a plan is judged as it is planned.
fn is_as_the_whole(state: Element) -> bool {
    let whole = state.ancestors().find(|each| each.kind() == "infrastructure");
    let status = state.text("status").filter(|status| matches!(*status, "conceptual" | "planned"));
    status.is_some() && whole.into_iter().flat_map(states).take(1).any(|own| own.text("status") == status)
}

pub(super) fn service(element: Element) -> Service {
    let each = states(element).map(|state| if is_as_the_whole(state) { Service::Always } else { by_state(state) });
    each.reduce(|a, b| if a == b { a } else { Service::Sometimes }).unwrap_or(Service::Always)
}

pub(super) fn is_used(element: &Element) -> bool {
    service(*element) != Service::Never
}
