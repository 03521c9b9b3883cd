//! The mistakes that a designer might make in a plan whose table is written out. Many do no harm.

use fastrand::Rng;

use crate::random_signalling::{Kind, Plan, Release, Row};

/// Gives `None` if there is nowhere to plant it.
type Fault = fn(&mut Plan, usize, &mut Rng) -> Option<()>;

/// Each is given a row to be planted in, or near.
const FAULTS: &[(&str, Fault)] = &[
    ("a section missing", section_missing),
    ("a conflict missing", conflict_missing),
    ("points missing", points_missing),
    ("points wrong", points_wrong),
    ("a route's release wrong", route_release_wrong),
    ("a release of points wrong", points_release_wrong),
    ("an exit wrong", exit_wrong),
    ("a detector missing", detector_missing),
    ("a signal set back", signal_set_back),
    ("fouling beyond a leg", long_fouling),
    ("two tracks that foul", tracks_foul),
    ("a higher release speed", release_speed_raised),
    ("a shorter train", train_shortened),
    ("a shorter sighting", sighting_shortened),
    ("other aspects", aspects_changed),
    ("shorter track", track_shortened),
    ("a steeper slope", slope_steepened),
    ("a faster entry", entry_speed_raised),
];

/// So many of those are entries of the table, and come first.
const IN_THE_TABLE: usize = 7;

fn any_fault(random: &mut Rng) -> (&'static str, Fault) {
    let among = if random.bool() { IN_THE_TABLE } else { FAULTS.len() };
    FAULTS[random.usize(..among)]
}

/// Plants one fault, or one time in three a second near the first, and names them.
pub fn plant(plan: &mut Plan, random: &mut Rng) -> Vec<&'static str> {
    if random.bool() {
        leave_out_what_points_keep_apart(rows(plan));
    }
    let (wanted, mut planted) = (1 + usize::from(random.u8(..3) == 0), Vec::new());
    let mut row = random.usize(..rows(plan).len());
    while planted.len() < wanted {
        let (name, fault) = any_fault(random);
        planted.extend(fault(plan, row, random).map(|()| name));
        if random.bool() {
            row = random.choice(&rows(plan)[row].conflicts).copied().unwrap_or(row);
        }
    }
    planted
}

/// Tries so many faults in turn, and keeps each that leaves the plan acceptable. Gives how many it kept.
pub fn erode(plan: &mut Plan, tries: usize, random: &mut Rng, is_acceptable: impl Fn(&Plan) -> bool) -> usize {
    let mut kept = 0;
    for _ in 0..tries {
        let (mut weaker, row) = (plan.clone(), random.usize(..rows(plan).len()));
        if any_fault(random).1(&mut weaker, row, random).is_some() && is_acceptable(&weaker) {
            (*plan, kept) = (weaker, kept + 1);
        }
    }
    kept
}

fn rows(plan: &mut Plan) -> &mut Vec<Row> {
    plan.rows.as_mut().unwrap()
}

fn remove_any<T>(list: &mut Vec<T>, random: &mut Rng) -> Option<T> {
    random.choice(0..list.len()).map(|place| list.remove(place))
}

/// As engineers do. It leaves fewer entries that mask a fault.
fn leave_out_what_points_keep_apart(rows: &mut [Row]) {
    let all = rows.to_vec();
    for Row { points, conflicts, .. } in rows {
        let is_apart = |other: &Row| {
            points.iter().any(|own| other.points.iter().any(|it| it.element == own.element && it.way != own.way))
        };
        conflicts.retain(|&other| !is_apart(&all[other]));
    }
}

/// A section of a row, that of its signal, or one of another row.
fn section_near(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<usize> {
    let (all, edges) = (plan.rows.as_ref()?, |element: &usize| plan.elements[*element].kind.is_edge());
    let other = &all[random.usize(..all.len())];
    let near = all[row].clear.iter().chain([&all[row].from.0]).chain(other.clear.first());
    random.choice(Vec::from_iter(near.copied().filter(|element| !edges(element))))
}

fn other_release(plan: &mut Plan, row: usize, old: Release, random: &mut Rng) -> Option<Release> {
    let new = if random.u8(..5) == 0 { Release::Stood } else { Release::By(section_near(plan, row, random)?) };
    (new != old).then_some(new)
}

fn section_missing(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    remove_any(&mut rows(plan)[row].clear, random).map(drop)
}

fn conflict_missing(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let other = remove_any(&mut rows(plan)[row].conflicts, random)?;
    if random.bool() {
        rows(plan)[other].conflicts.retain(|&it| it != row);
    }
    Some(())
}

fn points_missing(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    remove_any(&mut rows(plan)[row].points, random).map(drop)
}

fn points_wrong(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let points = random.choice(&mut plan.rows.as_mut()?[row].points)?;
    let ways = plan.elements[points.element].kind.ways().len();
    points.way = (points.way + random.usize(1..ways)) % ways;
    Some(())
}

fn route_release_wrong(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let old = rows(plan)[row].release;
    rows(plan)[row].release = other_release(plan, row, old, random)?;
    Some(())
}

fn points_release_wrong(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let place = random.choice(0..rows(plan)[row].points.len())?;
    let old = rows(plan)[row].points[place].release;
    rows(plan)[row].points[place].release = other_release(plan, row, old, random)?;
    Some(())
}

fn exit_wrong(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let to = random.choice(rows(plan).iter())?.to;
    (std::mem::replace(&mut rows(plan)[row].to, to) != to).then_some(())
}

fn detector_missing(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let port = (section_near(plan, row, random)?, random.usize(..3));
    let peer = plan.end(port).peer.filter(|_| plan.end(port).has_detector)?;
    for (element, end) in [port, peer] {
        plan.elements[element].ends[end].has_detector = false;
    }
    Some(())
}

fn signal_set_back(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let (element, end) = rows(plan)[row].to;
    let setback = random.choice(0..plan.elements[element].length)?;
    plan.elements[element].ends[end].signal.as_mut()?.setback = setback;
    Some(())
}

/// Has the routes over each of two elements keep clear of the other, as a designer who knew that they foul would.
fn cover(plan: &mut Plan, pair: [usize; 2]) {
    let (sections, before) = (plan.sections(), rows(plan).clone());
    let uses = |row: &Row, element: usize| row.clear.iter().any(|&it| sections[it] == sections[element]);
    for [own, other] in [pair, [pair[1], pair[0]]] {
        let is_concerned = |row: &Row| uses(row, own) && sections[row.from.0] != sections[other];
        for (index, old) in before.iter().enumerate().filter(|(_, row)| is_concerned(row)) {
            let row = &mut rows(plan)[index];
            row.clear.extend((!uses(old, other)).then_some(other));
            let is_new = |it: &usize| *it != index && uses(&before[*it], other) && !row.conflicts.contains(it);
            let more = Vec::from_iter((0..before.len()).filter(is_new));
            row.conflicts.extend(more);
        }
    }
}

fn long_fouling(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let element = section_near(plan, row, random)?;
    let junction = Some(&mut plan.elements[element]).filter(|it| it.kind.is_junction() && it.kind != Kind::Slip)?;
    junction.fouling = junction.length + random.u32(1..10);
    let neighbours = junction.ends.map(|end| end.peer);
    if random.bool() {
        neighbours.into_iter().flatten().for_each(|(neighbour, _)| cover(plan, [element, neighbour]));
    }
    Some(())
}

fn tracks_foul(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let pair = [section_near(plan, row, random)?, random.usize(..plan.elements.len())];
    let is_plain = |&element: &usize| plan.elements[element].kind.ways().len() == 1;
    (pair[0] != pair[1] && pair.iter().all(is_plain)).then(|| plan.fouls.push(pair))?;
    if random.u8(..4) > 0 {
        cover(plan, pair);
    }
    Some(())
}

/// It stays within the lowest limit of any plan, so that trains can reach it.
fn release_speed_raised(plan: &mut Plan, _: usize, random: &mut Rng) -> Option<()> {
    plan.release_speed = random.choice(plan.release_speed as u32 + 1..12)?.into();
    Some(())
}

fn train_shortened(plan: &mut Plan, _: usize, random: &mut Rng) -> Option<()> {
    plan.stock[0].length = random.choice(5..plan.stock[0].length)?;
    Some(())
}

fn sighting_shortened(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let (element, end) = rows(plan)[row].to;
    let sighting = &mut plan.elements[element].ends[end].signal.as_mut().filter(|_| plan.aspects.is_some())?.sighting;
    *sighting = random.choice(*sighting / 2..*sighting)?;
    Some(())
}

fn aspects_changed(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let (element, end) = rows(plan)[row].from;
    let signal = plan.elements[element].ends[end].signal.as_mut().filter(|_| plan.aspects.is_some())?;
    (signal.aspects, signal.sighting) = (Some(random.u32(2..=5)), signal.sighting + random.u32(..800));
    Some(())
}

/// It stays longer than any fouling reaches into it.
fn track_shortened(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let element = section_near(plan, row, random)?;
    let it = Some(&mut plan.elements[element]).filter(|it| !it.kind.is_junction())?;
    it.length = random.choice((it.length / 3).max(10)..it.length)?;
    for signal in it.ends.iter_mut().flat_map(|end| &mut end.signal) {
        signal.setback = signal.setback.min(it.length - 1);
    }
    Some(())
}

fn slope_steepened(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let element = section_near(plan, row, random)?;
    plan.elements[element].permille = random.i32(-50..=50);
    Some(())
}

fn entry_speed_raised(plan: &mut Plan, row: usize, random: &mut Rng) -> Option<()> {
    let element = rows(plan)[row].from.0;
    let entry = Some(&mut plan.elements[element]).filter(|it| it.kind == Kind::Entry)?;
    entry.keys = format!(", speed: {} m/s", random.u32(12..30));
    Some(())
}
