//! Reads railML 2 infrastructure. A switch or crossing lies somewhere along one track, which is cut
//! there, and its branches are references to other tracks' ends.

mod audit;
mod changes;
mod coordinates;
mod course;
mod fixtures;
mod gradients;
mod groups;
mod ids;
mod joints;
mod junctions;
mod routes;
mod service;
mod speeds;
mod stops;
mod supervision;
mod topology;
mod turnouts;
pub(crate) mod xml;

use crate::equipment::Signalling;
use crate::railway::{Direction, Railway, Track};
use crate::{Error, Notes, Settings};
use course::Course;
use ids::Ids;
use xml::{Element, File};

fn infrastructures(root: Element<'_>) -> Result<Vec<Element<'_>>, Error> {
    let all: Vec<Element> = if root.is("infrastructure") { vec![root] } else { root.all("infrastructure").collect() };
    if all.is_empty() {
        Err(Error::new(None, "this railML has no `infrastructure`", "export it again with its tracks"))
    } else {
        Ok(all)
    }
}

pub(crate) fn read(file: &File, settings: &Settings) -> Result<Railway, Error> {
    let infrastructures = infrastructures(file.root())?;
    let mut notes = Notes::default();
    let ids = Ids::new(file.root(), &mut notes);
    infrastructures.iter().for_each(|&each| audit::references(each, &ids, &mut notes));
    let tracks: Vec<Element> = infrastructures.iter().flat_map(|each| each.within("tracks", "track")).collect();
    let used = tracks.iter().filter(|&&track| ids.is_used(track));
    let courses: Vec<Course> = used.map(|&track| Course::of(track, &mut notes)).collect::<Result<_, _>>()?;
    if let (Some(track), []) = (tracks.first(), &courses[..]) {
        let remedy = "to judge a plan, give the `infrastructure` the same `state` as its tracks";
        return Err(track.error("is not in service, and nor is any other", remedy));
    }
    let (is_geographic, shapes) = coordinates::shapes(file.root(), &courses, &mut notes);
    let mut network = topology::Network::default();
    for (course, shape) in courses.iter().zip(shapes) {
        let track = Track {
            source: course.track.source(),
            name: ids::name(course.track).unwrap_or_default().chars().take(200).collect(),
            length: course.length,
            allowed: Direction::Both,
            preferred: course.track.direction("mainDir"),
            stops: stops::of(course, &ids, &mut notes)?,
            shape,
            ..Track::default()
        };
        network.add(course, track, &ids, &mut notes)?;
    }
    network.join(&mut notes);
    let limits = speeds::Speeds::new(&infrastructures, &courses)?.limits(&network, &courses, &mut notes)?;
    let slopes = gradients::slopes(&network, &courses, &mut notes)?;
    for (track, (limits, slopes)) in network.tracks.iter_mut().zip(limits.into_iter().zip(slopes)) {
        (track.limits, track.slopes) = (limits, slopes);
    }
    turnouts::add_limits(&mut network, settings.fouling, &mut notes)?;
    let table = routes::Table::new(&infrastructures);
    let mut placer = fixtures::Placer::new(&mut network, &courses, &ids, &mut notes);
    placer.add(&tracks, &table.entries(&ids).collect(), &table.borders(&ids).collect())?;
    table.add_to(&mut placer)?;
    let signalling = placer.signalling;
    let signalling = Signalling { supervision: supervision::of(&infrastructures, &mut notes), ..signalling };
    let topology::Network { tracks, nodes, .. } = network;
    audit::left_out(file.root(), &mut notes);
    let title = || file.root().first("metadata")?.children().find(|child| child.kind() == "title")?.content();
    let name = infrastructures[0].text("name").or_else(title).unwrap_or_default().to_owned();
    Ok(Railway { name, is_geographic, tracks, nodes, signalling, notes })
}
