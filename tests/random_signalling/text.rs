//! A plan as a layout file.

use std::fmt::{Display, Formatter, Result};

use super::{Element, Kind, Plan, Port, Release, Row, Setting, Stock};

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn release(release: Release) -> String {
    match release {
        Release::Stood => "stood".to_owned(),
        Release::By(element) => format!("T{element}"),
    }
}

impl Plan {
    fn end_name(&self, (element, end): Port) -> &'static str {
        let names: &[&str] = match self.elements[element].kind {
            Kind::Entry => &["b"],
            Kind::Points => &["trunk", "left", "right"],
            Kind::Split => &["in", "left", "right"],
            Kind::Merge => &["out", "left", "right"],
            Kind::Crossing => &["a1", "a2", "b1", "b2"],
            Kind::Slip => &["1", "2", "3", "4"],
            _ => &["a", "b"],
        };
        names[end]
    }

    fn post(&self, port: Port) -> String {
        if self.end(port).signal.is_some() {
            format!("S{}{}", port.0, self.end_name(port))
        } else {
            format!("e{}", port.0)
        }
    }

    /// The keys for a place so far before an end of plain track, or of a leg.
    fn place(&self, port @ (element, end): Port, setback: u32) -> String {
        match &self.elements[element] {
            Element { kind, length, .. } if kind.is_junction() => {
                format!("track: e{element}.{}, at: {}", self.end_name(port), length - setback)
            }
            Element { length, .. } => format!("track: e{element}, at: {}", [setback, length - setback][end]),
        }
    }

    fn segment(&self, Element { kind, length, fouling, permille, keys, .. }: &Element) -> String {
        let name = match (kind, self.is_one_way) {
            (Kind::Entry, _) => return format!("entry{keys}"),
            (Kind::Exit, _) => return "exit".to_owned(),
            (Kind::Line, true) => "one_way",
            (Kind::Line, false) => "two_way",
            (Kind::Station, true) => "station",
            (Kind::Station, false) => "station, two_way: true",
            (Kind::ReversingStation, _) => "station, two_way: true, reversing: true",
            (Kind::Terminus, _) => "terminus",
            (Kind::Points, _) => "points",
            (Kind::Split, _) => "split",
            (Kind::Merge, _) => "merge",
            (Kind::Crossing, _) => "crossing",
            (Kind::Slip, _) => "junction, ways: [1-3, 1-4, 2-3, 2-4]",
        };
        let fouling =
            if fouling == length || !kind.is_junction() { String::new() } else { format!(", fouling: {fouling}") };
        format!("{name}, length: {length}{fouling}, gradient: {permille} permille{keys}")
    }

    fn lie(&self, &Setting { element, way, .. }: &Setting) -> String {
        let kind = self.elements[element].kind;
        let [one, other] = kind.ways()[way].map(|end| self.end_name((element, end)));
        if kind == Kind::Slip { format!("e{element}: {one}-{other}") } else { format!("e{element}: {other}") }
    }

    fn route(&self, row: &Row) -> String {
        let mut text =
            format!("from: {}, to: {}, release: {}", self.post(row.from), self.post(row.to), release(row.release));
        let releases = row.points.iter().map(|points| format!("e{}: {}", points.element, release(points.release)));
        let lists = [
            ("points", "{}", listed(row.points.iter().map(|points| self.lie(points)))),
            ("points_release", "{}", listed(releases)),
            ("clear", "[]", listed(row.clear.iter().map(|element| format!("T{element}")))),
            ("conflicts", "[]", listed(row.conflicts.iter().map(|row| format!("R{row}")))),
        ];
        for (key, brackets, items) in lists.iter().filter(|list| !list.2.is_empty()) {
            text += &format!(", {key}: {}{items}{}", &brackets[..1], &brackets[1..]);
        }
        text
    }

    /// Each joint once, by a port that is not at a meeting point or an edge.
    fn joints(&self) -> impl Iterator<Item = (Port, Port)> {
        let rank = |port: Port| (self.elements[port.0].kind.is_edge(), self.elements[port.0].kind.is_junction(), port);
        let ports = (0..self.elements.len()).flat_map(|element| (0..4).map(move |end| (element, end)));
        ports.filter_map(move |port| Some((port, self.end(port).peer.filter(|&peer| rank(port) < rank(peer))?)))
    }

    fn signalling(&self, f: &mut Formatter) -> Result {
        writeln!(f, "signalling:\n  release_speed: {} m/s", self.release_speed)?;
        self.aspects.iter().try_for_each(|aspects| writeln!(f, "  supervision: {{aspects: {aspects}}}"))?;
        let detected = self.joints().filter(|&(port, _)| self.end(port).has_detector).enumerate();
        let detectors = detected.map(|(id, (port, _))| format!("{{id: D{id}, {}}}", self.place(port, 0)));
        let tracks = || self.elements.iter().enumerate().filter(|(_, it)| !it.kind.is_edge()).map(|(index, _)| index);
        let sections = tracks().map(|element| format!("{{id: T{element}, track: e{element}}}"));
        let signals = tracks().flat_map(|element| [(element, 0), (element, 1)]).filter_map(|port| {
            let (signal, id, towards) = (self.end(port).signal?, self.post(port), self.end_name(port));
            let sighting = self.aspects.map(|_| format!(", sighting: {}", signal.sighting)).unwrap_or_default();
            let aspects = signal.aspects.map(|aspects| format!(", aspects: {aspects}")).unwrap_or_default();
            Some(format!("{{id: {id}, {}, towards: {towards}{sighting}{aspects}}}", self.place(port, signal.setback)))
        });
        let rows =
            self.rows.iter().flatten().enumerate().map(|(id, row)| format!("{{id: R{id}, {}}}", self.route(row)));
        let lists: [(_, Vec<_>); 4] = [
            ("detectors", detectors.collect()),
            ("sections", sections.collect()),
            ("signals", signals.collect()),
            ("routes", rows.collect()),
        ];
        let mut lists = lists.iter().filter(|list| !list.1.is_empty());
        lists.try_for_each(|(key, items)| writeln!(f, "  {key}:\n    - {}", items.join("\n    - ")))
    }
}

impl Display for Plan {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(
            f,
            "trackproof: 1\ncontrol: {{cycle: {}, position_error: {}}}\nstock:",
            self.cycle, self.position_error
        )?;
        for (id, Stock { length, speed, accel, brake, delay }) in self.stock.iter().enumerate() {
            let motion = format!("max_speed: {speed} m/s, accel: {accel}, brake: {brake}, brake_delay: {delay}");
            writeln!(f, "  - {{id: t{id}, length: {length}, {motion}}}")?;
        }
        writeln!(f, "segments:")?;
        for (id, element) in self.elements.iter().enumerate() {
            writeln!(f, "  - {{id: e{id}, type: {}}}", self.segment(element))?;
        }
        writeln!(f, "connect:")?;
        for (port, peer) in self.joints() {
            writeln!(f, "  - [e{}.{}, e{}.{}]", port.0, self.end_name(port), peer.0, self.end_name(peer))?;
        }
        if !self.fouls.is_empty() {
            let pairs = self.fouls.iter().map(|[one, other]| format!("[{{track: e{one}}}, {{track: e{other}}}]"));
            writeln!(f, "fouls: [{}]", listed(pairs))?;
        }
        self.signalling(f)
    }
}
