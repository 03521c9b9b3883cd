//! A plan as the search sees it: sets of elements, routes and locks as bits, and a state of the whole railway.

use crate::random_signalling::{Element, GRAVITY, Plan, Port, Release, Row, Stock};

pub const MOST_TRAINS: usize = 3;

/// A train takes up whole elements, as many as it likes, and so may be of any length above the shortest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Train {
    /// The elements under it; none if there is no such train.
    pub on: u64,
    /// The element that its tail is in, and the end by which it came in.
    pub tail: (u8, u8),
    /// The same for its front, unless that has left the layout.
    pub front: Option<(u8, u8)>,
    /// Whether its front is between a signal and the end of that element.
    pub is_past_signal: bool,
    /// In the section of its front.
    pub has_stood: bool,
    /// Whether its tail is where its front was when it reversed.
    pub has_turned: bool,
    /// If it has passed a signal at danger, how far beyond its front's element it can get.
    pub overrun: Option<i16>,
    /// Its type, which is left open until it overruns.
    pub stock: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    pub trains: [Train; MOST_TRAINS],
    /// Two bits for each element. Points that are free may lie any way, and have 0.
    lies: u128,
    pub locks: u128,
    /// The routes that are set and not yet used.
    pub unused: u64,
}

impl State {
    pub fn occupied(&self) -> u64 {
        self.trains[0].on | self.trains[1].on | self.trains[2].on
    }

    pub fn lie(&self, element: usize) -> usize {
        (self.lies >> (2 * element)) as usize & 3
    }

    pub fn thrown(&self, element: usize, way: usize) -> Self {
        Self { lies: self.lies & !(3 << (2 * element)) | (way as u128) << (2 * element), ..*self }
    }
}

#[derive(Default)]
pub struct Route {
    /// All its locks.
    pub locks: u128,
    route_lock: u128,
    /// The elements that must be vacant.
    clear: u64,
    /// The locks that must not be held: its own, and the route locks of its conflicts.
    bars: u128,
}

/// What concerns one element.
#[derive(Clone, Default)]
pub struct Place {
    /// The elements of its section.
    pub section: u64,
    /// The locks on its points.
    locks: u128,
    /// The locks that fall when its section is vacated, and when a train stands there.
    pub by_vacating: u128,
    pub by_standing: u128,
    /// For each end, the routes from there.
    pub routes: [u64; 4],
}

pub struct World<'a> {
    pub plan: &'a Plan,
    pub rows: &'a [Row],
    pub routes: Vec<Route>,
    pub places: Vec<Place>,
    /// The elements that have points.
    pub points: Vec<usize>,
    /// The junctions that foul beyond their legs.
    pub long_foulings: Vec<usize>,
    /// The routes from entries.
    pub arrivals: u64,
}

/// The places of the bits that are set.
pub fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(member)
    })
}

impl<'a> World<'a> {
    /// `None` if the plan has more than 64 elements or routes, or 128 locks.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let (rows, sections) = (plan.rows.as_deref()?, plan.sections());
        if rows.len().max(sections.len()) > 64 || rows.iter().map(|row| 1 + row.points.len()).sum::<usize>() > 128 {
            return None;
        }
        let section =
            |of: usize| (0..sections.len()).filter(|&it| sections[it] == sections[of]).map(|it| 1 << it).sum();
        let mut places =
            Vec::from_iter((0..sections.len()).map(|it| Place { section: section(it), ..Place::default() }));
        let (mut routes, mut bits) = (Vec::new(), (0..128).map(|bit| 1_u128 << bit));
        for (index, row) in rows.iter().enumerate() {
            let mut route = Route { clear: row.clear.iter().fold(0, |all, &it| all | section(it)), ..Route::default() };
            let is_edge = plan.elements[row.to.0].kind.is_edge();
            let exit = if is_edge { plan.end(row.to).peer?.0 } else { row.to.0 };
            let on_points = row.points.iter().map(|points| (Some(points.element), points.release));
            for ((points, release), lock) in on_points.chain([(None, row.release)]).zip(&mut bits) {
                route.locks |= lock;
                *points.map_or(&mut route.route_lock, |element| &mut places[element].locks) |= lock;
                for element in members(section(if let Release::By(element) = release { element } else { exit })) {
                    places[element].by_vacating |= lock;
                    places[element].by_standing |= if release == Release::Stood { lock } else { 0 };
                }
            }
            places[row.from.0].routes[row.from.1] |= 1 << index;
            routes.push(route);
        }
        for (index, row) in rows.iter().enumerate() {
            routes[index].bars = row.conflicts.iter().fold(routes[index].locks, |all, &it| all | routes[it].route_lock);
        }
        let those = |is: fn(&Element) -> bool| (0..sections.len()).filter(move |&it| is(&plan.elements[it]));
        Some(Self {
            plan,
            rows,
            routes,
            points: those(|it| it.kind.has_points()).collect(),
            long_foulings: those(|it| it.kind.is_junction() && it.fouling > it.length).collect(),
            arrivals: those(|it| it.kind.is_edge()).map(|entry| places[entry].routes[0]).sum(),
            places,
        })
    }

    /// How far beyond a signal at danger a train can surely get, to the metre below. It passes under full power, so
    /// as to be at the release speed when its brake acts. The slope at the signal pulls while any of it is there.
    pub fn overrun(&self, stock: &Stock, (element, end): Port) -> i16 {
        let (speed, permille) = (self.plan.release_speed, self.plan.elements[element].permille);
        let pull = (GRAVITY * f64::from([permille, -permille][end]) / 1e3).max(0.0);
        let on_slope = |pull: f64| {
            let (accel, brake) = (stock.accel + pull, stock.brake - pull);
            let time = (self.plan.cycle + stock.delay).min(speed / accel);
            speed * time - accel * time * time / 2.0 + speed * speed / (2.0 * brake)
        };
        on_slope(pull).min(stock.length.into()).max(on_slope(0.0)) as i16
    }

    pub fn are_free(&self, state: &State, points: usize) -> bool {
        state.locks & self.places[points].locks == 0 && state.occupied() & self.places[points].section == 0
    }

    /// The port by which a train leaves an element, unless its points lie for another way.
    pub fn exit(&self, state: &State, (element, end): (u8, u8)) -> Option<Port> {
        let (element, end) = (usize::from(element), usize::from(end));
        let kind = self.plan.elements[element].kind;
        let way = if kind.has_points() { state.lie(element) } else { usize::from(kind.is_junction()) * (end % 2) };
        Some((element, kind.through(way, end)?))
    }

    pub fn beyond(&self, port: Port) -> Option<(u8, u8)> {
        self.plan.end(port).peer.map(|(element, end)| (element as u8, end as u8))
    }

    /// The state once a route is set, with its free points moved for it, if it can be.
    pub fn set(&self, state: &State, route: usize) -> Option<State> {
        let (it, mut next) = (&self.routes[route], *state);
        if state.locks & it.bars != 0 || state.occupied() & it.clear != 0 {
            return None;
        }
        for points in &self.rows[route].points {
            if state.lie(points.element) != points.way && !self.are_free(state, points.element) {
                return None;
            }
            next = next.thrown(points.element, points.way);
        }
        (next.locks, next.unused) = (state.locks | it.locks, state.unused | 1 << route);
        Some(next)
    }

    /// Uses every route that is set from a post, and gives whether there was one.
    pub fn pass(&self, state: &mut State, (element, end): Port) -> bool {
        let set = state.unused & self.places[element].routes[end];
        state.unused &= !set;
        set != 0
    }

    /// Of these locks, those of used routes fall.
    pub fn release(&self, state: &mut State, locks: u128) {
        if state.locks & locks != 0 {
            state.locks &= !members(state.unused).fold(locks, |locks, route| locks & !self.routes[route].locks);
        }
    }
}
