//! A complete search for facts in one bounded unknown, however thin the margin.
//!
//! The facts are products of factors that share no root. The interval is halved until all but one
//! factor keep their sign on it, which their Bernstein coefficients show; then the three signs of
//! the last are tried in turn. No root is ever computed, so irrational ones do no harm.

use trackproof_exact::Rational;
use trackproof_kernel::Poly;

use super::dense::Dense;
use super::refutation::{Context, Refutation, Sign, Summand};
use super::unknowns;

/// Enough halvings to part roots that differ in the 200th decimal.
const MAX_DEPTH: usize = 700;

struct Problem {
    unknown: usize,
    factors: Vec<Dense>,
    facts: Vec<Factored>,
}

struct Factored {
    fact: usize,
    strict: bool,
    leading: Rational,
    /// The factors, by number, with repeats.
    factors: Vec<usize>,
}

/// An end of the interval, and the fact `±(x - at) ≥ 0` that says so.
#[derive(Clone)]
struct End {
    at: Rational,
    fact: usize,
}

impl Factored {
    /// The sum that shows the fact false, if the factors' signs make it so.
    fn denial(&self, signs: &[Option<Sign>]) -> Option<Refutation> {
        let (mut of, mut negative, mut zero) = (Vec::new(), self.leading.is_negative(), None);
        for &factor in &self.factors {
            match signs[factor]? {
                Sign::Positive(fact) => of.push(fact),
                Sign::Negative(fact) => {
                    of.push(fact);
                    negative = !negative;
                }
                Sign::Zero(at_least, at_most) => {
                    zero = Some((of.len(), at_most));
                    of.push(at_least);
                }
            }
        }
        match zero {
            Some((place, at_most)) if self.strict && !negative => of[place] = at_most,
            Some(_) if self.strict => {}
            None if negative => {}
            _ => return None,
        }
        Some(Refutation::Sum(vec![Summand::new(Rational::ONE, [self.fact]), Summand::new(self.leading.abs(), of)]))
    }
}

/// If a factor keeps one sign between the ends, derives that.
fn derive_sign(context: &mut Context, factor: &Dense, [low, high]: &[End; 2]) -> Option<Sign> {
    let degree = factor.degree();
    let positive = factor.at(&low.at).is_positive();
    let signed = factor.bernstein(degree, &low.at, &high.at).into_iter().map(|c| if positive { c } else { -c });
    let signed: Vec<Rational> = signed.collect();
    let one = Dense::of(&Poly::constant(Rational::ONE)).bernstein(degree, &low.at, &high.at);
    let floor = signed.iter().zip(&one).map(|(c, unit)| c / unit).min().filter(Rational::is_positive)?;
    let rest = signed.iter().zip(&one).enumerate().map(|(power, (c, unit))| {
        Summand::new(c - &floor * unit, [vec![low.fact; power], vec![high.fact; degree - power]].concat())
    });
    let mut sum: Vec<Summand> = rest.filter(|summand| summand.times.is_positive()).collect();
    sum.push(Summand::new(floor, []));
    let fact = context.derive(sum);
    Some(if positive { Sign::Positive(fact) } else { Sign::Negative(fact) })
}

impl Problem {
    fn denial(&self, signs: &[Option<Sign>]) -> Option<Refutation> {
        self.facts.iter().find_map(|fact| fact.denial(signs))
    }

    fn refute(
        &self,
        mut context: Context,
        ends: [End; 2],
        mut signs: Vec<Option<Sign>>,
        depth: usize,
    ) -> Option<Refutation> {
        for (sign, factor) in signs.iter_mut().zip(&self.factors).filter(|(sign, _)| sign.is_none()) {
            *sign = derive_sign(&mut context, factor, &ends);
        }
        let mut open = (0..signs.len()).filter(|&factor| signs[factor].is_none());
        let by_cases = |factor: usize| {
            context.trichotomy(&self.factors[factor].to_poly(self.unknown), |_, sign| {
                let mut signs = signs.clone();
                signs[factor] = Some(sign);
                self.denial(&signs)
            })
        };
        let can_halve = depth < MAX_DEPTH && signs.iter().any(Option::is_none);
        let refutation = self.denial(&signs).or_else(|| open.find_map(by_cases));
        let refutation = refutation.or_else(|| can_halve.then(|| self.halve(&context, &ends, &signs, depth))?)?;
        Some(context.conclude(refutation))
    }

    fn halve(
        &self,
        context: &Context,
        [low, high]: &[End; 2],
        signs: &[Option<Sign>],
        depth: usize,
    ) -> Option<Refutation> {
        let at = (&low.at + &high.at) / 2;
        context.split(&(Poly::unknown(self.unknown) - Poly::constant(at.clone())), |case, fact, upper_half| {
            let middle = End { at: at.clone(), fact };
            self.refute(
                case,
                if upper_half { [middle, high.clone()] } else { [low.clone(), middle] },
                signs.to_vec(),
                depth + 1,
            )
        })
    }
}

/// The tightest bound from below, or from above, that a linear fact gives.
fn end(context: &mut Context, lower: bool) -> Option<End> {
    let lines = context.active_facts().map(|(index, fact)| (index, Dense::of(&fact.poly)));
    let lines = lines.filter(|(_, line)| line.degree() == 1 && line.leading().is_positive() == lower);
    let bounds = lines.map(|(index, line)| (-line.at(&Rational::ZERO) / line.leading(), index, line.leading().abs()));
    let (at, index, slope) = if lower { bounds.max() } else { bounds.min() }?;
    Some(End { at, fact: context.derive(vec![Summand::new(Rational::ONE / slope, [index])]) })
}

/// The only unknown of the facts, and the bounds that they put on it.
pub(super) struct Interval {
    unknown: usize,
    ends: [End; 2],
}

impl Interval {
    /// If there is just one unknown and it is bounded both ways, derives its ends.
    pub(super) fn derive(context: &mut Context) -> Option<Self> {
        let all = unknowns(context.active_facts().map(|(_, fact)| &fact.poly));
        let unknown = *all.first().filter(|_| all.len() == 1)?;
        Some(Self { unknown, ends: [end(context, true)?, end(context, false)?] })
    }

    /// The facts of its ends, if there is nothing between them to halve.
    pub(super) fn as_point(&self) -> Option<[usize; 2]> {
        let [low, high] = &self.ends;
        (low.at >= high.at).then_some([low.fact, high.fact])
    }
}

/// For an interval that is more than a point.
pub(super) fn refute(context: Context, Interval { unknown, ends }: Interval) -> Option<Refutation> {
    let factors = Dense::coprime_factors(context.active_facts().map(|(_, fact)| Dense::of(&fact.poly)).collect());
    let facts = context.active_facts().map(|(index, fact)| {
        let poly = Dense::of(&fact.poly);
        let repeats = factors.iter().enumerate().flat_map(|(number, factor)| vec![number; poly.multiplicity(factor)]);
        Factored { fact: index, strict: fact.strict, leading: poly.leading(), factors: repeats.collect() }
    });
    let (facts, signs) = (facts.collect(), vec![None; factors.len()]);
    Problem { unknown, factors, facts }.refute(context, ends, signs, 0)
}
