//! The overlap that a source's route states.

use trackproof_exact::Rational;
use trackproof_layout::Post;

use super::{Cutter, Laid};
use crate::build::table::Draft;
use crate::build::table::path::lies;
use crate::equipment::Overlap;

impl Cutter<'_> {
    /// Adds what a route holds beyond the signal at its end.
    pub(super) fn add_overlap(&self, row: &mut Draft, signal: usize, overlap: &Overlap, laid: &Laid) {
        let (pieces, mut stated) = (self.atlas().pieces(), laid.lies.clone());
        let own = lies(self.atlas(), &overlap.positions);
        stated.extend(own.clone());
        let starts = pieces.beyond(Post::Signal(signal));
        let beyond = || {
            let lies_right = |next: &usize| {
                pieces[*next].lie.zip(stated.get(&pieces[*next].segment)).is_none_or(|(lie, all)| all.contains(&lie))
            };
            let onward = move |&piece: &usize| {
                let choices = &pieces[piece].onward;
                choices.iter().copied().find(lies_right).or(choices.first().copied())
            };
            std::iter::successors(Some(pieces.of_signal(signal)), onward).skip(1).take(pieces.len())
        };
        let sections = self.sections.of(&overlap.sections).filter(|sections| !sections.is_empty());
        let to_end = overlap.end.and_then(|end| self.finder.path(starts, end, &stated));
        let exit = pieces[pieces.of_signal(signal)].section;
        let way: Vec<usize> = match (&to_end, overlap.length, &sections) {
            (Some(way), ..) => way.clone(),
            (_, Some(length), _) => {
                let (length, mut covered) = (Rational::new((length.min(1e6) * 100.0) as i64, 100), Rational::ZERO);
                let is_within = |&piece: &usize| {
                    let after = &covered + pieces[piece].length();
                    std::mem::replace(&mut covered, after) < length
                };
                beyond().take_while(is_within).collect()
            }
            (.., Some(sections)) => beyond()
                .take_while(|&it| pieces[it].section == exit || sections.contains(&pieces[it].section))
                .collect(),
            _ => pieces.overrun_on(signal, beyond()).0,
        };
        let points = self.points_on(&way, &stated, to_end.is_some()).into_iter();
        row.assumed.extend((points.len() > self.points_on(&way, &stated, false).len()).then_some("points"));
        row.assumed.extend(sections.is_none().then_some("clear"));
        row.points.extend(points.chain(own.iter().map(|(&it, lies)| (it, lies[0]))).map(|(it, lie)| (it, lie, None)));
        row.reach.overlap = sections.unwrap_or_else(|| pieces.entered(Post::Signal(signal), &way));
        row.reach.overlap.retain(|&section| section != exit);
        row.reach.sections.extend(&row.reach.overlap);
        row.clear.extend(&row.reach.overlap);
    }
}
