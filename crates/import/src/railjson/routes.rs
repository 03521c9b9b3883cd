//! Routes: from a detector or a buffer stop to another, with the position of each switch between.

use super::{Reader, SENSES, dangling, label, note_unknown, reference};
use crate::Error;
use crate::equipment::{Item, Point, Position, Route};
use crate::json::{Json, Object};
use crate::railway::{Arm, Shape};

const KNOWN: [&str; 10] = [
    "id",
    "entry_point",
    "entry_point_direction",
    "exit_point",
    "switches_directions",
    "release_detectors",
    "path",
    "extensions",
    "geo",
    "sch",
];

impl Reader {
    fn stated_positions(&mut self, directions: &Json) -> Result<Vec<Position>, Error> {
        let (mut positions, notes) = (Vec::new(), &mut self.railway.notes);
        for (id, json) in directions.object()?.members() {
            let Some(switch) = self.switches.get(id) else {
                notes.fault("a route names a switch that is not in the file, which is left out of it", json.place());
                continue;
            };
            let group = json.string()?;
            match switch.groups.get(&group) {
                None => notes.fault(
                    "a route names a group that its switch lacks, which is left out of it",
                    dangling(&json, &group),
                ),
                // A link or a crossing has nothing to set.
                Some(_) if switch.groups.len() == 1 || self.railway.nodes[switch.node].arms.len() < 3 => {}
                Some(ways) => positions.push(Position { node: switch.node, ways: ways.clone() }),
            }
        }
        Ok(positions)
    }

    /// Older files list a route's tracks. It gives the arm by which each is entered, unless one is missing.
    fn path(&mut self, route: &Object) -> Result<Option<Vec<Arm>>, Error> {
        let mut arms = Vec::new();
        for range in route.list("path")? {
            let range = range.object()?;
            let Some(track) = self.track_of(&range, "that `route` is left out")? else { return Ok(None) };
            arms.push(Arm { track, is_start: range.need("direction")?.one_of(&SENSES)? });
        }
        Ok(Some(arms))
    }

    fn position_between(&self, before: Arm, after: Arm) -> Option<Position> {
        let &(node, from) = self.ports.get(&Arm { is_start: !before.is_start, ..before })?;
        let &(_, to) = self.ports.get(&after).filter(|port| port.0 == node)?;
        let Shape::Junction { ways, .. } = &self.railway.nodes[node].shape else { return None };
        let way = [from.min(to), from.max(to)];
        ways.contains(&way).then(|| Position { node, ways: vec![way] })
    }

    fn release_points(&mut self, route: &Object) -> Result<Vec<usize>, Error> {
        let mut detectors = Vec::new();
        for json in route.list("release_detectors")? {
            let id = reference(&json)?;
            match self.detectors.get(&id).and_then(|waypoint| waypoint.sides[0]) {
                Some(Point::Item(Item::Detector(detector))) => detectors.push(detector),
                _ => {
                    let message = "a route names a release detector that is not on the track, which is left out of it";
                    self.railway.notes.fault(message, dangling(&json, &id));
                }
            }
        }
        Ok(detectors)
    }

    /// `Err` within has the cause for which it is left out.
    fn route(&mut self, id: &str, object: &Object, path: &[Arm]) -> Result<Result<Route, &'static str>, Error> {
        let (Some(entry), Some(exit)) = (object.get("entry_point"), object.get("exit_point")) else {
            return Ok(Err("it lacks an `entry_point` or an `exit_point`"));
        };
        let (Some(entry), Some(exit)) = (self.waypoint(&entry)?, self.waypoint(&exit)?) else {
            return Ok(Err("its `entry_point` or its `exit_point` is not on the track"));
        };
        let stated = object.get("entry_point_direction").map(|direction| direction.one_of(&SENSES)).transpose()?;
        let Some(is_forward) = stated.or(path.first().map(|arm| arm.is_start)) else {
            return Ok(Err("it has no `entry_point_direction`"));
        };
        let Some(from) = entry.sides[usize::from(is_forward)] else {
            return Ok(Err("it sets out from a buffer stop away from the track"));
        };
        let positions = match object.get("switches_directions") {
            Some(directions) => self.stated_positions(&directions)?,
            None => path.windows(2).filter_map(|pair| self.position_between(pair[0], pair[1])).collect(),
        };
        let Some(to) = self.exit(entry, is_forward, exit, &positions) else {
            return Ok(Err("its switches do not lead to its `exit_point`"));
        };
        let mut route = Route::new(label("route", id, id, object), from, to);
        route.is_as_fixture = matches!(from, Point::Item(_)).then_some(is_forward);
        route.positions = positions;
        route.release_points = self.release_points(object)?;
        // What no detector has released before is released at the end.
        if let Point::Item(Item::Detector(last)) = to
            && !route.release_points.contains(&last)
        {
            route.release_points.push(last);
        }
        Ok(Ok(route))
    }

    pub(super) fn add_routes(&mut self, file: &Object) -> Result<(), Error> {
        self.railway.signalling.lists_trailing_points = true;
        for (id, object) in self.objects(file, "routes")? {
            self.railway.signalling.counted.routes += 1;
            self.route_ids.insert(id.clone());
            note_unknown(&object, &KNOWN, &mut self.railway.notes);
            let Some(path) = self.path(&object)? else { continue };
            match self.route(&id, &object, &path)? {
                Ok(route) => self.railway.signalling.routes.push(route),
                Err(cause) => {
                    self.railway.notes.fault(&format!("a `route` is left out, as {cause}"), object.json.place())
                }
            }
        }
        Ok(())
    }
}
