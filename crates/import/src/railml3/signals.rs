//! Main and distant signals, from what the two layers say of each, and the supervision that they show.

use std::collections::{HashMap, HashSet};

use super::index::{Index, amount, flag, id, label, name, refs, short, speed};
use super::location::Spot;
use super::points::Site;
use crate::Error;
use crate::equipment::{Item, Point, Role, Signal, Supervision};
use crate::railml::xml::Element;
use crate::railway::{Arm, Direction, Ending, Shape};

const MAIN: [&str; 8] = ["main", "entry", "exit", "block", "junction", "group", "intermediate", "intermediateStop"];

/// A signal, and the objects by which interlockings know it.
struct Layers<'a> {
    physical: Element<'a>,
    logical: Vec<Element<'a>>,
}

/// Whether a route is for trains that rely on it, and not for movements at sight.
pub(super) fn is_for_trains(route: Element, index: &Index) -> bool {
    let kinds = refs(route, "handlesRouteType").map(|id| index.get(id).and_then(|it| it.text("genericRouteType")));
    let mut kinds = kinds.peekable();
    kinds.peek().is_none() || kinds.any(|kind| !matches!(kind, Some("shunting" | "callOn" | "occupied")))
}

impl Layers<'_> {
    fn construction(&self) -> Option<&str> {
        self.physical.first("signalConstruction")?.text("type")
    }

    fn is_etcs(&self) -> bool {
        self.physical.first("isEtcsSignal").is_some()
    }

    /// Its role and whether that is stated, or why it has none.
    fn role(&self, bounds_a_route: bool) -> Result<(Role, bool), &'static str> {
        let movement = self.physical.first("isTrainMovementSignal");
        let functions = self.logical.iter().filter_map(|it| it.text("function"));
        let functions: Vec<&str> = functions.chain(movement.and_then(|it| it.text("type"))).collect();
        let has = |kinds: &[&str]| functions.iter().flat_map(|it| it.split('+')).any(|it| kinds.contains(&it));
        let is_virtual = self.construction() == Some("virtual")
            || self.logical.iter().any(|&it| flag(it, "isVirtual") == Some(true));
        let is_board = self.physical.children().any(|it| it.kind().starts_with("is") && it.kind() != "isValid");
        if is_virtual && !self.is_etcs() {
            Err("a `signal` is left out, as it is virtual")
        } else if has(&MAIN) {
            Ok((Role::Main, true))
        } else if has(&["distant"]) {
            Ok((Role::Distant, true))
        } else if has(&["shunting"]) {
            Err("a `signal` is left out, as it is for shunting")
        } else if !functions.is_empty() {
            Err("a `signal` is left out, as it is a repeater or has another function than main or distant")
        } else if movement.is_some() || (bounds_a_route && (!is_board || self.is_etcs())) {
            Ok((Role::Main, false))
        } else if is_board {
            Err("a `signal` is left out, as it is a speed board or another sign")
        } else {
            Err("a `signal` is left out, as nothing says that it stops trains")
        }
    }
}

/// Marker boards alone mean cab signalling, and lights or arms alone mean aspects.
fn supervision(site: &mut Site, mains: &[&Layers]) -> Option<Supervision> {
    let index = site.index;
    let is_lineside = |it: &&Layers| matches!(it.construction(), Some("light" | "semaphore"));
    let is_marker = |it: &&Layers| it.is_etcs() && !is_lineside(it);
    let has_cab = mains.iter().any(is_marker)
        || ["etcsArea", "radioBlockCentre"].iter().any(|kind| index.all(kind).next().is_some());
    let has_aspects = mains.iter().any(is_lineside)
        || site.signalling.signals.iter().any(|signal| signal.role == Role::Distant)
        || (!has_cab && index.all("aspectRelation").next().is_some());
    match (has_cab, has_aspects) {
        (true, false) if mains.iter().all(is_marker) => Some(Supervision::Continuous),
        (false, true) => Some(Supervision::Aspects),
        (true, true) => {
            site.notes.remark("the file has both ETCS and lineside signals, so it does not tell the supervision", []);
            None
        }
        _ => None,
    }
}

/// The one that a train meets as soon as it has passed a signal.
fn buffer_stop_behind(site: &Site, spot: Spot) -> Option<usize> {
    let is_closed = |arm: &Arm| site.network.node(*arm).shape == Shape::End(Ending::BufferStop);
    let mut ahead =
        site.network.arms_at(spot).into_iter().filter(|it| it.is_start == (spot.direction == Direction::Backward));
    ahead.find(is_closed).map(|arm| site.network.owner(arm).0)
}

fn layers<'a>(site: &mut Site<'a>) -> Vec<Layers<'a>> {
    let (index, mut logical) = (site.index, HashMap::<&str, Vec<Element>>::new());
    for signal in index.all("signalIL") {
        match index.targets(signal, "refersTo").find(|it| it.is("signalIS")) {
            Some(physical) => logical.entry(id(physical)).or_default().push(signal),
            None => {
                site.signalling.counted.signals += 1;
                site.notes.remark("a `signal` is left out, as only the interlocking has it", [signal.place()]);
            }
        }
    }
    let pair = |physical| Layers { physical, logical: logical.remove(id(physical)).unwrap_or_default() };
    index.all("signalIS").map(pair).collect()
}

pub(super) fn add(site: &mut Site) -> Result<(), Error> {
    let (index, all) = (site.index, layers(site));
    let routes = index.all("route").filter(|&route| is_for_trains(route, index));
    let ends = routes.flat_map(|route| route.all("routeEntry").chain(route.all("routeExit")));
    let bounds: HashSet<&str> =
        ends.flat_map(|end| refs(end, "refersTo")).flat_map(|it| index.layers(it)).map(id).collect();
    let in_plan = |kinds: &[&'static str]| -> HashSet<&str> {
        let named = kinds.iter().flat_map(|kind| index.all(kind)).flat_map(|it| refs(it, "refersToSignal"));
        named.flat_map(|it| index.layers(it)).map(id).collect()
    };
    let only_distant = &(&in_plan(&["distantAspect"]) - &in_plan(&["masterAspect", "slaveAspect"])) - &bounds;
    let (mut mains, mut taken) = (Vec::new(), HashMap::new());
    site.signalling.counted.signals += all.len();
    for layers in &all {
        let (element, place) = (layers.physical, layers.physical.place());
        let is_out_of_use = layers.logical.iter().chain([&element]).any(|&it| index.is_out_of_use(it));
        let (role, is_stated) = match layers.role(bounds.contains(id(element))) {
            Ok((Role::Main, _)) if !is_out_of_use && only_distant.contains(id(element)) => {
                let message = "a signal that bounds no route, and is only a distant in the signal plan, is a distant";
                site.notes.remark(message, [element.place()]);
                (Role::Distant, true)
            }
            Ok(role) if !is_out_of_use => role,
            other => {
                site.notes.remark(other.err().unwrap_or("a `signal` is left out, as it is out of use"), [place]);
                continue;
            }
        };
        let Some(spot) = site.spot(element)?.filter(|spot| spot.direction != Direction::Both) else {
            site.notes.fault("a `signal` is left out, as it has no place on the track, or no one direction", place);
            continue;
        };
        if let Some(end) = buffer_stop_behind(site, spot) {
            site.points.entry(id(element)).or_insert(Point::Node(end));
            site.notes.remark("a signal on a buffer stop is that buffer stop, and no signal of its own", [place]);
            continue;
        }
        let stand = (spot.course, spot.at.to_bits(), spot.direction == Direction::Forward, role == Role::Main);
        if let Some(&point) = taken.get(&stand) {
            site.points.entry(id(element)).or_insert(point);
            site.notes.remark("a `signal` is left out, as one of its kind stands there and takes its routes", [place]);
            continue;
        }
        if !is_stated {
            site.notes.remark("a signal for trains that has no `function` is taken for a main signal", [place]);
        }
        let sightings = layers.logical.iter().filter_map(|&it| amount(it, "sightDistance").transpose());
        let sighting = sightings.collect::<Result<Vec<_>, _>>()?.into_iter().reduce(f64::min);
        let speeds = layers.logical.iter().filter_map(|&it| speed(it, "releaseSpeed").transpose());
        let release_speed = speeds.collect::<Result<Vec<_>, _>>()?.into_iter().reduce(f64::max);
        let mut label = label(element);
        if let Some(name) = layers.logical.iter().find_map(|&it| name(it)).filter(|_| name(element).is_none()) {
            label.name = short(name);
        }
        let point = site.fix(spot, Item::Signal(site.signalling.signals.len()));
        site.signalling.signals.push(Signal { label, role, sighting, release_speed, ..Signal::default() });
        site.points.entry(id(element)).or_insert(point);
        taken.insert(stand, point);
        mains.extend((role == Role::Main).then_some(layers));
    }
    site.signalling.supervision = supervision(site, &mains);
    Ok(())
}
