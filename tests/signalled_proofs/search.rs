//! A plain search of states, breadth first, for a hazard under a plan's table. It has no speeds, and of distances
//! only those of an overrun, of fouling and of the shortest train. It shares no code with the product.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use super::world::{State, Train, World, members};
use crate::random_signalling::{Kind, Plan, Port};

#[derive(Clone, Copy)]
pub struct Bounds {
    pub trains: usize,
    /// How many routes may be set at signals that no train has come up to.
    pub early_routes: usize,
    pub states: usize,
}

#[derive(Debug, PartialEq)]
pub enum Finding {
    /// The property, and the states that lead to the step that breaks it.
    Hazard(&'static str, Vec<State>),
    /// In every state within the bounds on trains and routes.
    Safe,
    /// In as many states as it might look at.
    NoneSoFar,
}

/// The property that a step breaks.
type Step = Result<(), &'static str>;

/// Tests are built with no optimisation, in which the usual hasher would take most of the time.
#[derive(Default)]
struct Mix(u64);

impl Hasher for Mix {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u8(byte));
    }

    fn write_u8(&mut self, byte: u8) {
        self.write_u64(byte as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn write_u128(&mut self, words: u128) {
        self.write_u64(words as u64);
        self.write_u64((words >> 64) as u64);
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }
}

struct Search<'a> {
    world: &'a World<'a>,
    bounds: Bounds,
    seen: HashSet<State, BuildHasherDefault<Mix>>,
    /// Each state in the order found, with the place of the one before it.
    found: Vec<(State, usize)>,
    current: usize,
}

/// `None` if the plan is too large.
pub fn search(plan: &Plan, bounds: Bounds) -> Option<Finding> {
    let world = &World::new(plan)?;
    let mut search = Search { world, bounds, seen: HashSet::default(), found: Vec::new(), current: 0 };
    let mut outcome = search.put_on(&State::default(), 0);
    while outcome.is_ok() && search.current < search.found.len().min(bounds.states) {
        outcome = search.expand(&search.found[search.current].0.clone());
        search.current += usize::from(outcome.is_ok());
    }
    let Err(property) = outcome else {
        return Some(if search.current == search.found.len() { Finding::Safe } else { Finding::NoneSoFar });
    };
    let places = std::iter::successors(Some(search.current), |&place| (place > 0).then(|| search.found[place].1));
    let states: Vec<State> = places.map(|place| search.found[place].0).collect();
    Some(Finding::Hazard(property, states.into_iter().rev().collect()))
}

impl Search<'_> {
    fn reach(&mut self, mut state: State) -> Step {
        for &points in &self.world.points {
            if state.lie(points) != 0 && self.world.are_free(&state, points) {
                state = state.thrown(points, 0);
            }
        }
        state.trains[..self.bounds.trains].sort_unstable();
        if self.seen.insert(state) {
            self.found.push((state, self.current));
            return if self.world.is_fouled(&state) { Err("junction") } else { Ok(()) };
        }
        Ok(())
    }

    /// Every start with so many trains on already.
    fn put_on(&mut self, state: &State, trains: usize) -> Step {
        let (world, may_add) = (self.world, trains < self.bounds.trains);
        self.reach(*state)?;
        for (route, row) in world.rows.iter().enumerate().filter(|_| may_add) {
            // A train that waits at the signal has not stood, and so still holds its overlap.
            if world.plan.release_speed > 0.0 && state.trains.iter().any(|it| world.faces(state, it) == Some(row.from))
            {
                continue;
            }
            let Some(mut next) = world.set(state, route) else { continue };
            world.pass(&mut next, row.from);
            let way = world.way(&next, row.from).unwrap_or_default();
            let mut train = Train { front: way.last().copied(), ..Train::default() };
            train.on = way.iter().fold(0, |on, lane| on | 1 << lane.0);
            let mut behind = row.from.0;
            for lane in way {
                let place = &world.places[behind];
                if train.on & place.section == 0 {
                    next.locks &= !(place.by_vacating & world.routes[route].locks);
                }
                if train.on & world.places[row.from.0].section == 0 && world.has_room(&next, &train) {
                    if members(train.on).any(|element| state.occupied() & world.places[element].section != 0) {
                        return Err("block");
                    }
                    next.trains[trains] = Train { tail: lane, ..train };
                    self.put_on(&next, trains + 1)?;
                }
                behind = lane.0.into();
                train.on &= !(1 << behind);
            }
        }
        Ok(())
    }

    fn expand(&mut self, state: &State) -> Step {
        let (world, trains) = (self.world, &state.trains[..self.bounds.trains]);
        let outside = trains.iter().filter(|train| train.on == 0).count();
        let faced = trains.iter().filter_map(|train| world.faces(state, train));
        let awaited = faced.fold(0, |all, (element, end)| all | world.places[element].routes[end]);
        let arrivals = if outside > 0 { world.arrivals } else { 0 };
        let may_be_early = ((state.unused & !awaited & !arrivals).count_ones() as usize) < self.bounds.early_routes;
        let may_arrive = ((state.unused & arrivals).count_ones() as usize) < outside;
        let all = u64::MAX >> (64 - world.rows.len());
        let wanted = if may_be_early { all } else { awaited | if may_arrive { arrivals } else { 0 } };
        for route in members(wanted) {
            world.set(state, route).map_or(Ok(()), |next| self.reach(next))?;
        }
        // Trains that are outside sort first.
        for route in members(state.unused & arrivals) {
            let mut next = *state;
            world.pass(&mut next, world.rows[route].from);
            self.cross(next, 0, world.rows[route].from)?;
        }
        for index in outside..trains.len() {
            self.move_front(state, index)?;
            self.move_tail(state, index)?;
            self.stand_or_reverse(state, index)?;
        }
        Ok(())
    }

    fn move_front(&mut self, state: &State, index: usize) -> Step {
        let (world, mut next, train) = (self.world, *state, state.trains[index]);
        let Some(port) = train.front.and_then(|front| world.exit(state, front)) else { return Ok(()) };
        let signal = world.plan.end(port).signal.filter(|_| !train.is_past_signal);
        let setback = signal.map_or(0, |signal| signal.setback as i16);
        if train.overrun.is_some_and(|room| room + setback <= 0) {
            return Ok(());
        }
        let mut go_on = |mut next: State, train: Train| {
            next.trains[index] = Train { is_past_signal: true, ..train };
            if setback > 0 { self.reach(next) } else { self.cross(next, index, port) }
        };
        if signal.is_none() || world.pass(&mut next, port) || train.overrun.is_some() {
            return go_on(next, train);
        }
        for (stock, it) in (0..).zip(&world.plan.stock).filter(|_| !train.has_stood && world.plan.release_speed > 0.0) {
            let (train, room) = (Train { stock: Some(stock), ..train }, world.overrun(it, port));
            if room > 0 && world.has_room(state, &train) {
                go_on(next, Train { overrun: Some(room - setback), ..train })?;
            }
        }
        Ok(())
    }

    /// A front goes through a joint.
    fn cross(&mut self, mut state: State, index: usize, port: Port) -> Step {
        let (world, mut train, before) = (self.world, state.trains[index], state);
        let Some(lane) = world.beyond(port).filter(|lane| train.on & 1 << lane.0 == 0) else { return Ok(()) };
        let (element, section) = (&world.plan.elements[usize::from(lane.0)], world.places[usize::from(lane.0)].section);
        if before.occupied() & !train.on & section != 0 {
            return Err("block");
        }
        let to_meeting = if lane.1 == 0 && element.kind != Kind::Slip { 0 } else { element.length as i16 };
        let meets_points = element.kind.has_points() && train.overrun.is_none_or(|room| room > to_meeting);
        // Points that are free may move just as it comes to them.
        if meets_points && (world.are_free(&before, lane.0.into()) || world.exit(&before, lane).is_none()) {
            return Err("points");
        }
        train.tail = if train.on == 0 { lane } else { train.tail };
        train.front = (!element.kind.is_edge()).then_some(lane);
        train.on |= train.front.map_or(0, |lane| 1 << lane.0);
        train.has_stood &= section & 1 << port.0 != 0;
        train.overrun = train.overrun.map(|room| room - element.span() as i16);
        state.trains[index] = Train { is_past_signal: false, ..train };
        let mut states = vec![state];
        for &points in world.points.iter().filter(|&&it| section & 1 << it != 0 && world.are_free(&before, it)) {
            let ways = 0..world.plan.elements[points].kind.ways().len();
            states = Vec::from_iter(ways.flat_map(|way| states.iter().map(move |state| state.thrown(points, way))));
        }
        states.into_iter().try_for_each(|state| self.reach(state))
    }

    fn move_tail(&mut self, state: &State, index: usize) -> Step {
        let (world, mut next, train) = (self.world, *state, state.trains[index]);
        let onward = world.exit(state, train.tail).and_then(|port| world.beyond(port));
        let Some(tail) = onward.filter(|_| train.front != Some(train.tail)) else { return Ok(()) };
        let (on, left) = (train.on & !(1 << train.tail.0), &world.places[usize::from(train.tail.0)]);
        next.trains[index] = if on == 0 { Train::default() } else { Train { on, tail, has_turned: false, ..train } };
        if !world.has_room(state, &next.trains[index]) {
            return Ok(());
        }
        if next.occupied() & left.section == 0 {
            world.release(&mut next, left.by_vacating);
        }
        self.reach(next)
    }

    fn stand_or_reverse(&mut self, state: &State, index: usize) -> Step {
        let (world, mut next, train) = (self.world, *state, state.trains[index]);
        let Some(front) = train.front else { return Ok(()) };
        let kind = world.plan.elements[usize::from(front.0)].kind;
        let may_reverse = matches!(kind, Kind::Terminus | Kind::ReversingStation) && train.overrun.is_none();
        world.release(&mut next, world.places[usize::from(front.0)].by_standing);
        if next.locks != state.locks {
            next.trains[index].has_stood = true;
            next.trains[index].overrun = train.overrun.map(|_| i16::MIN / 2);
            self.reach(next)?;
        }
        let Some(turned) = world.turned(state, &train).filter(|_| may_reverse) else { return Ok(()) };
        next.trains[index] = turned;
        self.reach(next)
    }
}
