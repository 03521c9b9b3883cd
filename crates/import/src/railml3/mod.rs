//! Reads railML 3. Track is `netElement`s, joined at their ends by `netRelation`s, and all else is located on those.
//! The interlocking is a layer of its own, which refers to the first.

mod audit;
mod coordinates;
mod course;
mod detection;
mod fouling;
mod gradients;
mod index;
mod lengths;
mod location;
mod points;
mod relations;
mod routes;
mod signals;
mod speeds;
mod stops;
mod switches;
mod topology;

use crate::railml::xml::Element;
use crate::railway::{Direction, Railway, Track};
use crate::{Error, Notes, Settings};
use index::Index;
use location::Courses;
use points::Site;

/// Whether a railML file is of this generation.
pub(crate) fn is_third(root: Element) -> bool {
    root.text("version").is_some_and(|version| version.starts_with('3'))
        || root.namespace().is_some_and(|namespace| namespace.contains("/schemas/3."))
        || [root].into_iter().chain(root.all("infrastructure")).any(|each| each.first("topology").is_some())
}

/// A bare number or letter says nothing by itself, and signals have such names too.
fn track_name(name: &str) -> String {
    if name.chars().count() <= 3 { format!("track {name}") } else { index::short(name) }
}

/// A `track` gives the elements under it their name and their usual direction.
fn add_tracks<'a>(index: &Index<'a>, on: &Courses<'a>, tracks: &mut [Track], notes: &mut Notes) -> Result<(), Error> {
    for track in index.all("track") {
        let (direction, name) = (location::direction(track, "mainDirection"), index::name(track).map(track_name));
        if on.is_on_micro(track) {
            for stretch in on.stretches(track, notes)?.into_iter().filter(|it| it.is_exact && it.from < it.to) {
                let own = &mut tracks[stretch.course];
                own.preferred = if stretch.is_forward { direction } else { direction.reversed() };
                name.iter().for_each(|name| own.name.clone_from(name));
            }
        } else if direction != Direction::Both {
            notes.remark("the main direction of a `track` that is not of the micro level is not used", [track.place()]);
        }
    }
    Ok(())
}

pub(crate) fn read(root: Element, settings: &Settings) -> Result<Railway, Error> {
    let mut notes = Notes::default();
    let index = Index::new(root, &mut notes);
    let courses = Courses::new(&index, &mut notes)?;
    let (is_geographic, shapes) = coordinates::shapes(root, &courses.all);
    let plain = courses.all.iter().zip(shapes);
    let mut tracks: Vec<Track> = plain
        .map(|(course, shape)| Track {
            source: course.element.source(),
            name: index::label(course.element).name,
            length: course.length,
            shape,
            ..Track::default()
        })
        .collect();
    add_tracks(&index, &courses, &mut tracks, &mut notes)?;
    speeds::add(&index, &courses, &mut tracks, &mut notes)?;
    gradients::add(&index, &courses, &mut tracks, &mut notes)?;
    stops::add(&index, &courses, &mut tracks, &mut notes)?;
    let mut network = topology::Network::new(&index, &courses, tracks, &mut notes)?;
    let switches = switches::Switches::new(&index, &courses, &mut network, &mut notes)?;
    fouling::add(&index, &courses, &mut network, &mut notes)?;
    switches.add_limits(&mut network, settings.fouling, &mut notes)?;

    let mut site = Site::new(&index, &courses, network, notes);
    detection::add(&mut site)?;
    signals::add(&mut site)?;
    routes::add(&mut site, &switches)?;
    let Site { network, signalling, mut notes, .. } = site;
    audit::left_out(root, &mut notes);
    let title = || root.first("metadata")?.children().find(|child| child.kind() == "title")?.content();
    let name = title().or_else(|| index.all("network").find_map(index::name)).unwrap_or_default().to_owned();
    Ok(Railway { name, is_geographic, tracks: network.tracks, nodes: network.nodes, signalling, notes })
}
