//! How trains learn of signals, as far as a file tells.

use super::service::is_used;
use super::xml::Element;
use crate::{Notes, Supervision};

const PROTECTION: [&str; 3] = ["trainProtectionChange", "trainProtectionElement", "trainProtection"];
const SYSTEM: [&str; 3] = ["trainProtectionType", "trainProtectionSystem", "system"];
const CAB_SYSTEMS: [&str; 8] = ["ETCSL2", "ETCSL3", "ETCS2", "ETCS3", "ETCSLEVEL2", "LZB", "TVM", "CBTC"];

/// Whether its trains get their authority by radio, and it shows them nothing.
pub(super) fn is_marker_board(signal: Element) -> bool {
    let is_by_radio = |etcs: Element| ["level_2", "level_3"].iter().any(|level| etcs.truth(level) == Some(true));
    signal.truth("switchable") != Some(true) && signal.all("etcs").any(is_by_radio)
}

fn of_signal(signal: Element) -> Option<Supervision> {
    match signal.text("type")? {
        "main" | "combined" if is_marker_board(signal) => Some(Supervision::Continuous),
        "distant" | "combined" if signal.truth("virtual") != Some(true) => Some(Supervision::Aspects),
        _ => None,
    }
}

fn of_protection(element: Element) -> Option<Supervision> {
    let system = SYSTEM.iter().find_map(|name| element.extended(name));
    let system = system.map(|name| name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "").to_uppercase());
    match (system, element.text("monitoring")) {
        (Some(system), _) if CAB_SYSTEMS.iter().any(|cab| system.contains(cab)) => Some(Supervision::Continuous),
        (_, Some("continuous")) => Some(Supervision::Continuous),
        // With no level, it may be either.
        (Some(system), None) if system == "ETCS" => None,
        (None, None) => None,
        _ => Some(Supervision::Aspects),
    }
}

/// `None` if nothing tells, or if the file has both kinds.
pub(super) fn of(infrastructures: &[Element], notes: &mut Notes) -> Option<Supervision> {
    fn told(element: Element<'_>) -> Option<(Supervision, Element<'_>)> {
        let is_protection = PROTECTION.iter().any(|kind| element.is(kind));
        let kind =
            if element.is("signal") { of_signal(element) } else { of_protection(element).filter(|_| is_protection) };
        kind.filter(|_| is_used(&element)).map(|kind| (kind, element))
    }
    let parts = infrastructures.iter().flat_map(|each| each.children()).flat_map(Element::children).filter(is_used);
    let mut all = parts.flat_map(Element::descendants).filter_map(told);
    let (kind, first) = all.next()?;
    let Some((_, other)) = all.find(|(other, _)| *other != kind) else { return Some(kind) };
    let message = "the file has both cab signalling and lineside signals, and a layout has one kind of supervision";
    notes.remark(message, [first.place(), other.place()]);
    None
}
