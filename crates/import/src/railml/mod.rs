//! Reads railML 2 infrastructure. A switch or crossing lies somewhere along one track, which is cut
//! there, and its branches are references to other tracks' ends.

mod audit;
mod changes;
mod coordinates;
mod course;
mod gradients;
mod joints;
mod junctions;
mod speeds;
mod stops;
mod topology;
pub(crate) mod xml;

use crate::railway::{Direction, Railway, Track};
use crate::{Error, Notes};
use course::Course;
use xml::{Element, File};

fn infrastructures(root: Element<'_>) -> Result<Vec<Element<'_>>, Error> {
    let all: Vec<Element> = if root.is("infrastructure") { vec![root] } else { root.all("infrastructure").collect() };
    if all.is_empty() {
        Err(Error::new(None, "this railML has no `infrastructure`", "export it again with its tracks"))
    } else {
        Ok(all)
    }
}

pub(crate) fn read(file: &File) -> Result<Railway, Error> {
    let infrastructures = infrastructures(file.root())?;
    let mut notes = Notes::default();
    let ids = audit::ids(file.root(), &mut notes);
    infrastructures.iter().for_each(|&each| audit::references(each, &ids, &mut notes));
    let tracks = infrastructures.iter().flat_map(|each| each.within("tracks", "track"));
    let courses: Vec<Course> = tracks.map(|track| Course::of(track, &mut notes)).collect::<Result<_, _>>()?;
    let speeds = speeds::Speeds::new(&infrastructures, &courses)?;
    let (is_geographic, shapes) = coordinates::shapes(file.root(), &courses, &mut notes);
    let mut network = topology::Network::default();
    for (course, shape) in courses.iter().zip(shapes) {
        let track = Track {
            source: course.track.source(),
            length: course.length,
            allowed: Direction::Both,
            preferred: course.track.direction("mainDir"),
            limits: speeds.limits(course, &mut notes)?,
            slopes: gradients::slopes(course, &mut notes)?,
            stops: stops::of(course, &ids, &mut notes)?,
            shape,
            ..Track::default()
        };
        network.add(course, track, &mut notes)?;
    }
    let (tracks, nodes) = network.join(&mut notes);
    audit::left_out(file.root(), &mut notes);
    let title = || file.root().first("metadata")?.children().find(|child| child.kind() == "title")?.content();
    let name = infrastructures[0].text("name").or_else(title).unwrap_or_default().to_owned();
    Ok(Railway { name, is_geographic, tracks, nodes, notes, ..Railway::default() })
}
