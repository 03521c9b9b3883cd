//! The distances to a mark at which the test passes, to the centimetre.
//!
//! A train further back may be on a steeper slope, or not yet past a balise, so it may fail where a nearer one passes.
//! The distances are therefore cut at each such place, and halved only between two cuts.

use trackproof_exact::Rational;
use trackproof_model::{Envelope, Ground, Surge};

use crate::profile::Profile;
use crate::test::Test;

fn metres(centimetres: i64) -> Rational {
    Rational::new(centimetres, 100)
}

fn centimetres(metres: &Rational) -> i64 {
    (metres * 100).floor().to_i64().unwrap_or(-1)
}

/// Two distances at most `width` apart, of which the first fails and the second passes, from two such.
fn narrowed([mut fails, mut passes]: [i64; 2], width: i64, test: impl Fn(i64) -> bool) -> [i64; 2] {
    while passes - fails > width {
        let middle = fails.midpoint(passes);
        *if test(middle) { &mut passes } else { &mut fails } = middle;
    }
    [fails, passes]
}

/// The search on one way, whose mark is at 0.
pub(crate) struct Search<'a> {
    test: &'a Test<'a>,
    profile: &'a Profile,
    range: i64,
    cuts: Vec<i64>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(test: &'a Test<'a>, profile: &'a Profile, range: &Rational) -> Self {
        let (range, easings) = (centimetres(range), profile.easings(test.control, test.stock));
        let mut cuts = Vec::from_iter(easings.iter().map(|front| centimetres(&-front)).flat_map(|cut| [cut, cut + 1]));
        if test.control.guard.line.is_some() {
            // A guard may pass and fail anywhere.
            let every_twentieth = std::iter::successors(Some(100), |cut| Some(cut + cut / 20));
            cuts.extend(every_twentieth.take_while(|&cut| cut < range));
        }
        cuts.sort_unstable();
        cuts.dedup();
        Self { test, profile, range, cuts }
    }

    /// The default test fails where braking at once would, and passes where the worst surge anywhere would.
    fn bounds(&self, measured: &Rational) -> [i64; 2] {
        let Test { control, stock, reaction, follows_profile } = self.test;
        if !follows_profile || self.cuts.len() < 32 {
            return [0, self.range];
        }
        let speed = measured + control.assumed_speed_error();
        let stops = |distance: i64, speed: &Rational, lead: &Rational, doubt: &Rational| {
            let ground = self.profile.ground(stock, &metres(-distance), &metres(distance), doubt);
            Envelope::of_contract(stock, speed, lead, &ground).map(|it| it.stop_at + doubt <= metres(distance))
        };
        let worst = Surge::new(stock, reaction, &speed, &Ground::even(stock, &self.profile.steepest()));
        let (least, most) = (&control.assumed_odometry().fixed, self.test.most_doubt());
        let [low, _] = narrowed([0, self.range], 1000, |at| stops(at, &speed, &Rational::ZERO, least) != Some(false));
        let [_, high] =
            narrowed([low, self.range], 1000, |at| stops(at, &worst.top, &worst.braking_at, &most) == Some(true));
        [low, high]
    }

    /// The least distance at which the test passes, and the least from which on it always does.
    pub(crate) fn at(&self, measured: &Rational) -> [Option<Rational>; 2] {
        let passes = |at: i64| self.test.at(self.profile, &metres(-at), &metres(at)).stops(measured, &metres(at));
        let [low, high] = self.bounds(measured);
        let inner = self.cuts.iter().copied().filter(|&cut| low < cut && cut < high);
        let tried = Vec::from_iter([low].into_iter().chain(inner).chain([high]).map(|at| (at, passes(at))));
        let edge = |index: usize| match index {
            0 => metres(low),
            _ => metres(narrowed([tried[index - 1].0, tried[index].0], 1, passes)[1]),
        };
        let Some(first) = tried.iter().position(|tried| tried.1) else { return [None, None] };
        let (least, clear) = (edge(first), tried.iter().rposition(|tried| !tried.1).map_or(0, |last| last + 1));
        [Some(least.clone()), if clear == first { Some(least) } else { (clear < tried.len()).then(|| edge(clear)) }]
    }
}
