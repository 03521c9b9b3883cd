//! The longest run between balises, against a search that moves a train metre by metre.

use std::collections::HashMap;

use fastrand::Rng;
use trackproof_layout::{Kind, Layout, Movement, Segment, read};

use super::{accepted, assert_one_error};

const TRAIN: i64 = 3;
const BUFFER: i64 = 1;

/// Segments whose ports are joined at random: either all one-way, or all two-way with termini.
fn random_track(random: &mut Rng) -> String {
    let is_two_way = random.bool();
    let kinds: &[(&str, &[&str], &[&str])] = match is_two_way {
        true => &[("two_way", &["a", "b"], &[]), ("points", &["trunk", "left", "right"], &[])],
        false => &[
            ("one_way", &["a"], &["b"]),
            ("split", &["in"], &["left", "right"]),
            ("merge", &["left", "right"], &["out"]),
        ],
    };
    let (mut segments, mut balises, mut ins, mut outs) = (String::new(), String::new(), Vec::new(), Vec::new());
    let mut add = |random: &mut Rng, id: &str, kind: &str| {
        if ["entry", "exit"].contains(&kind) {
            return segments += &format!("  - {{id: {id}, type: {kind}}}\n");
        }
        let length = random.i64(1..8);
        segments += &format!("  - {{id: {id}, type: {kind}, length: {length} m}}\n");
        for number in 0..random.usize(..3) {
            let is_plain = kind.ends_with("way") || kind == "terminus";
            let (leg, at) =
                (if is_plain { "" } else { [".left", ".right"][random.usize(..2)] }, random.i64(0..=length));
            balises += &format!("  - {{id: {id}_{number}, track: {id}{leg}, at: {at} m}}\n");
        }
    };
    for number in 0..random.usize(1..5) {
        let (kind, inward, outward) = kinds[random.usize(..kinds.len())];
        add(random, &format!("s{number}"), kind);
        ins.extend(inward.iter().map(|port| format!("s{number}.{port}")));
        outs.extend(outward.iter().map(|port| format!("s{number}.{port}")));
    }
    let mut connect = String::new();
    random.shuffle(&mut ins);
    random.shuffle(&mut outs);
    for number in 0.. {
        let (port, end) = match ins.pop() {
            Some(port) if is_two_way => (port, "terminus"),
            Some(port) => (port, "entry"),
            None if outs.is_empty() => break,
            None => (outs.remove(0), "exit"),
        };
        let pool = if is_two_way { &mut ins } else { &mut outs };
        let peer = (end != "exit" && random.u8(..3) > 0).then(|| pool.pop()).flatten().unwrap_or_else(|| {
            add(random, &format!("e{number}"), end);
            format!("e{number}")
        });
        connect += &if end == "exit" { format!("  - [{port}, {peer}]\n") } else { format!("  - [{peer}, {port}]\n") };
    }
    let balises = if balises.is_empty() { balises } else { format!("balises:\n{balises}") };
    format!("segments:\n{segments}connect:\n{connect}{balises}")
}

fn file(error: &str, track: &str) -> String {
    format!(
        "trackproof: 1\nstock: [{{id: t, length: {TRAIN}, max_speed: 9 m/s, accel: 1, brake: 1, brake_delay: 0}}]\n\
         control: {{cycle: 1, buffer: {BUFFER}, position_error: {error}}}\n{track}"
    )
}

/// A segment, one of its ways, and the metres along that.
type Front = (usize, usize, i64);

struct Search<'a> {
    layout: &'a Layout,
    /// `None` while a front's own search is under way.
    furthest: HashMap<Front, Option<i64>>,
}

fn legs(segment: &Segment, way: &Movement) -> [i64; 2] {
    let length = segment.length.to_i64().unwrap();
    let leg = |port: Option<usize>| if segment.shapes()[port.unwrap()].leg { length } else { 0 };
    if segment.kind.is_junction() { [leg(way.from), leg(way.to)] } else { [length, 0] }
}

impl Search<'_> {
    fn is_at_balise(&self, (index, way, at): Front) -> bool {
        let segment = &self.layout.segments()[index];
        let way = &segment.movements()[way];
        let [near, _] = legs(segment, way);
        self.layout.balises().iter().filter(|balise| balise.spot.segment == index).any(|balise| {
            let own = balise.spot.at.to_i64().unwrap();
            match balise.spot.leg {
                None => at == if way.from == Some(0) { own } else { near - own },
                leg => (leg == way.from && at == near - own) || (leg == way.to && at == near + own),
            }
        })
    }

    /// Each front that follows, with the metres to it; `None` where the train leaves.
    fn steps(&self, (index, way, at): Front) -> Option<Vec<(Front, i64)>> {
        let segments = self.layout.segments();
        let movement = &segments[index].movements()[way];
        if at < legs(&segments[index], movement).iter().sum() {
            return Some(vec![((index, way, at + 1), 1)]);
        }
        let Some(port) = movement.to else { return Some(Vec::new()) };
        let peer = segments[index].ports[port].peer;
        let ways = segments[peer.segment].movements().iter().zip(0..).filter(|(way, _)| way.from == Some(peer.port));
        segments[peer.segment].kind.has_track().then(|| ways.map(|(_, way)| ((peer.segment, way, 0), 0)).collect())
    }

    /// Where the tail is, facing back, if the train is in a terminus and clear of points.
    fn reversed(&self, (index, way, at): Front) -> Option<Front> {
        let segments = self.layout.segments();
        let (mut tail, mut left) = ((index, 1, segments[index].length.to_i64()? - at), TRAIN);
        (segments[index].kind == Kind::Terminus && way == 0).then_some(())?;
        while left > 0 {
            let &(next, metres) = self.steps(tail)?.first().filter(|step| !segments[step.0.0].kind.is_junction())?;
            (tail, left) = (next, left - metres);
        }
        Some(tail)
    }

    /// How far a train can run on from here until a balise; `None` if for ever.
    fn run_from(&mut self, front: Front) -> Option<i64> {
        if let Some(known) = self.furthest.get(&front) {
            return *known;
        }
        self.furthest.insert(front, None);
        let mut furthest = 0;
        match self.steps(front) {
            None => furthest = TRAIN + BUFFER,
            Some(steps) => {
                for (next, metres) in steps.into_iter().chain(self.reversed(front).map(|tail| (tail, 0))) {
                    furthest = furthest.max(metres + if self.is_at_balise(next) { 0 } else { self.run_from(next)? });
                }
            }
        }
        self.furthest.insert(front, Some(furthest));
        Some(furthest)
    }
}

fn searched(layout: &Layout) -> Option<i64> {
    let (mut search, mut longest) = (Search { layout, furthest: HashMap::new() }, 0);
    for (index, segment) in layout.segments().iter().enumerate() {
        for (way, movement) in segment.movements().iter().enumerate() {
            for at in 0..=legs(segment, movement).iter().sum() {
                longest = longest.max(search.run_from((index, way, at))?);
            }
        }
    }
    Some(longest)
}

#[test]
fn the_longest_run_bounds_every_run_and_is_exact_without_reversal() {
    let mut seen = HashMap::<_, usize>::new();
    for seed in 0..1500 {
        let track = random_track(&mut Rng::with_seed(seed));
        let layout = accepted(file("0", &track));
        let bound = read(file("1 %, assumes: {position_error: 9 m}", &track).as_bytes())
            .ok()
            .map(|it| it.layout.control().longest_run.to_i64().unwrap());
        // The bound lets a train leave by any entry.
        let outside = if track.contains("entry") { TRAIN + BUFFER } else { 0 };
        let (truth, reverses) = (searched(&layout).map(|run| run.max(outside)), track.contains("terminus"));
        let is_sound = bound.is_none_or(|bound| truth.is_some_and(|truth| truth <= bound));
        assert!(if reverses { is_sound } else { bound == truth }, "{bound:?} for {truth:?} in\n{track}");
        *seen.entry((reverses, bound.is_some())).or_default() += 1;
    }
    assert!(seen.len() == 4 && seen.values().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn only_a_unit_that_follows_the_error_may_shuttle_over_its_balises() {
    let line = |length| {
        format!(
            "segments: [{{id: a, type: terminus, length: 9}}, {{id: b, type: terminus, length: 9}},\n \
             {{id: mid, type: two_way, length: {length}}}]\nconnect: [[a, mid, b]]\nbalises: [{{id: B, track: mid, at: 2}}]"
        )
    };
    let fixed = "1 %, assumes: {position_error: 9 m}";
    assert_one_error(file(fixed, &line(4)), "grows without end");
    assert!([file("1 %", &line(4)), file(fixed, &line(7))].iter().all(|file| accepted(file).has_real_braking()));
}
