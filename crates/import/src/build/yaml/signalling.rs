//! The text of `balises` and `signalling`.

use super::{Keys, Writer, hundredths, list, quantity, speed, text};
use crate::build::lineside::{Lineside, Placed, PlacedSignal};
use crate::build::table::{NamedSection, Table, Written};

/// In place of a flag, for what only an edit of the layout can set.
const NO_FLAG: &str = "";
const DERIVED: &str = "derived from the track";

fn texts(items: &[String]) -> String {
    list(items.iter().map(|item| text(item)))
}

fn pairs(items: &[(String, String)]) -> String {
    format!("{{{}}}", Vec::from_iter(items.iter().map(|(id, value)| format!("{id}: {}", text(value)))).join(", "))
}

fn placed(Placed { id, spot, .. }: &Placed) -> Keys {
    let mut keys = Keys::default();
    keys.add("id", text(id));
    keys.add("track", &spot.track);
    keys.add("at", hundredths(spot.at, "m"));
    keys
}

fn section(NamedSection { id, track, at, source }: &NamedSection) -> (Keys, &[String]) {
    let mut keys = Keys::default();
    keys.add("id", text(id));
    keys.add("track", track);
    at.iter().for_each(|at| keys.add("at", quantity(*at, "m")));
    (keys, source.as_slice())
}

impl Writer<'_> {
    fn items(&mut self, key: &str, items: Vec<(Keys, &[String])>) {
        let indent = &key[..key.len() - key.trim_start().len()];
        if !items.is_empty() {
            self.section(key);
        }
        for (mut keys, sources) in items {
            keys.close_assumed();
            if !sources.is_empty() {
                keys.add("source", texts(sources));
            }
            self.text += &format!("{indent}  - {{{}}}\n", keys.given.join(", "));
        }
    }

    pub(in crate::build) fn markers(&mut self, key: &str, markers: &[Placed]) {
        self.items(key, markers.iter().map(|marker| (placed(marker), &marker.sources[..])).collect());
    }

    fn signal(&mut self, signal: &PlacedSignal, lineside: &Lineside) -> Keys {
        let mut keys = placed(&signal.placed);
        keys.add("towards", &signal.placed.spot.towards);
        if let Some(usual) = lineside.aspects {
            match signal.sighting {
                Some(sighting) => keys.add("sighting", quantity(sighting, "m")),
                None => self.mark(&mut keys, "sighting", NO_FLAG, quantity(0.0, "m")),
            }
            match signal.aspects {
                Some(own) if own != usual => keys.add("aspects", own.to_string()),
                Some(_) => {}
                None => self.mark(&mut keys, "aspects", NO_FLAG, usual.to_string()),
            }
        }
        if lineside.release_speed.is_some() && !signal.may_be_overrun {
            keys.add("overrun", "false");
            self.mark(&mut keys, "overrun", NO_FLAG, "none, where no route has a release speed".to_owned());
        }
        keys
    }

    fn row(&mut self, row: &Written) -> Keys {
        let mut keys = Keys::default();
        [("id", &row.id), ("from", &row.ends[0]), ("to", &row.ends[1])]
            .iter()
            .for_each(|(key, id)| keys.add(key, text(id)));
        let entries = [
            ("points", pairs(&row.points)),
            ("clear", texts(&row.clear)),
            ("conflicts", texts(&row.conflicts)),
            ("points_release", pairs(&row.points_release)),
        ];
        entries.iter().filter(|(_, value)| value.len() > "[]".len()).for_each(|(key, value)| keys.add(key, value));
        row.assumed.iter().for_each(|key| self.mark(&mut keys, key, NO_FLAG, DERIVED.to_owned()));
        keys
    }

    pub(in crate::build) fn signalling(&mut self, lineside: &Lineside, table: &Table) {
        let mut keys = Keys::default();
        let supervision = lineside.aspects.map_or("continuous".to_owned(), |aspects| format!("{{aspects: {aspects}}}"));
        match lineside.is_supervision_known {
            true => keys.add("supervision", supervision),
            false => self.assume(&mut keys, "supervision", "--supervision", supervision),
        }
        match lineside.release_speed {
            Some(release_speed) => keys.add("release_speed", speed(release_speed)),
            None => self.mark(&mut keys, "release_speed", NO_FLAG, "0: no train passes a signal at danger".to_owned()),
        }
        match table.rows.as_deref() {
            None => self.mark(&mut keys, "routes", NO_FLAG, DERIVED.to_owned()),
            Some([]) => keys.add("routes", "[]"),
            Some(_) => {}
        }
        keys.close_assumed();
        self.text += &format!("signalling:\n  {}\n", keys.given.join("\n  "));
        self.markers("  detectors", &lineside.detectors);
        self.items("  sections", table.sections.iter().map(section).collect());
        let signals = lineside.signals.iter().map(|it| (self.signal(it, lineside), &it.placed.sources[..])).collect();
        self.items("  signals", signals);
        let rows = table.rows.iter().flatten().map(|row| (self.row(row), &row.sources[..])).collect();
        self.items("  routes", rows);
    }
}
