//! A plan's control table, derived as the manual says. Its overlaps may be a little longer than they need be.

use super::{Kind, Plan, Port, Release, Row, Setting};

/// The elements that a train runs through, each with its way through it, and the port at which that ends.
#[derive(Clone)]
struct Course {
    steps: Vec<(usize, usize)>,
    end: Port,
}

impl Plan {
    /// Every way on from a port, up to a buffer stop, an edge or where it is long enough.
    fn courses(&self, so_far: Course, is_long_enough: &impl Fn(&Course) -> bool) -> Vec<Course> {
        let Some((element, end)) = self.end(so_far.end).peer.filter(|_| !is_long_enough(&so_far)) else {
            return vec![so_far];
        };
        let kind = self.elements[element].kind;
        if kind.is_edge() {
            return vec![Course { end: (element, end), ..so_far }];
        }
        let onward = |way: usize| {
            let steps = [&so_far.steps[..], &[(element, way)]].concat();
            Some(self.courses(Course { steps, end: (element, kind.through(way, end)?) }, is_long_enough))
        };
        (0..kind.ways().len()).filter_map(onward).flatten().collect()
    }

    fn overlaps(&self, exit: Port) -> Vec<Course> {
        let start = Course { steps: Vec::new(), end: exit };
        let Some(signal) = self.end(exit).signal else { return vec![start] };
        let steepest = self.elements.iter().map(|element| element.permille.abs()).max().unwrap_or(0);
        let overrun = self.longest_stop(self.release_speed, steepest);
        self.courses(start, &|course| {
            let covered = signal.setback + course.steps.iter().map(|step| self.elements[step.0].span()).sum::<u32>();
            f64::from(covered) >= overrun && self.end(course.end).has_detector
        })
    }

    /// A row with no conflicts, and how many of its sections are on its own way.
    fn row(&self, from: Port, way: &Course, overlap: &Course, sections: &[usize]) -> (Row, usize) {
        let entered = |course: &Course| {
            let mut entered = Vec::from_iter(course.steps.iter().map(|step| sections[step.0]));
            entered.dedup();
            entered
        };
        let (own, beyond) = (entered(way), entered(overlap));
        let on_way = way.steps.iter().map(|&(element, way)| Setting { element, way, release: Release::By(element) });
        let in_overlap = overlap.steps.iter().map(|&(element, way)| Setting { element, way, release: Release::Stood });
        let points = on_way.chain(in_overlap).filter(|it| self.elements[it.element].kind.has_points()).collect();
        let release = if beyond.is_empty() { Release::By(own[own.len().saturating_sub(2)]) } else { Release::Stood };
        let clear = [&own[..], &beyond].concat();
        (Row { from, to: way.end, points, clear, conflicts: Vec::new(), release }, own.len())
    }

    /// The same plan, with its table written out.
    pub fn with_table(self) -> Self {
        let (sections, mut rows) = (self.sections(), Vec::new());
        let ports = (0..self.elements.len()).flat_map(|element| (0..2).map(move |end| (element, end)));
        let is_entry = |(element, end): Port| self.elements[element].kind == Kind::Entry && end == 0;
        for from in ports.filter(|&port| self.end(port).signal.is_some() || is_entry(port)) {
            let is_at_signal = |course: &Course| !course.steps.is_empty() && self.end(course.end).signal.is_some();
            for way in self.courses(Course { steps: Vec::new(), end: from }, &is_at_signal) {
                rows.extend(self.overlaps(way.end).iter().map(|overlap| self.row(from, &way, overlap, &sections)));
            }
        }
        let leads_on = |(row, own): &(Row, usize), other: &Row, section: &usize| {
            row.to == other.from && self.end(row.to).signal.is_some() && row.clear[*own..].contains(section)
        };
        let with_conflicts = |(index, one): (usize, &(Row, usize))| {
            let conflicts = |other: &(Row, usize)| {
                let mut shared = one.0.clear.iter().filter(|section| other.0.clear.contains(section));
                shared.any(|section| !leads_on(one, &other.0, section) && !leads_on(other, &one.0, section))
            };
            let conflicts = (0..rows.len()).filter(|&other| other != index && conflicts(&rows[other])).collect();
            Row { conflicts, ..one.0.clone() }
        };
        Self { rows: Some(rows.iter().enumerate().map(with_conflicts).collect()), ..self }
    }
}
