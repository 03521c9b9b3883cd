//! Removes unknowns that are pinned by an equation or that stand only linearly, so that a guard's
//! obligation comes down to one unknown, and any other to a smaller linear program.

use trackproof_exact::Rational;
use trackproof_kernel::Poly;

use super::refutation::{Context, Refutation, Sign, Summand};
use super::univariate::{self, Interval};
use super::{products, unknowns};

/// Up to this many unknowns, it pays to split on the signs of coefficients.
pub(super) const FEW_UNKNOWNS: usize = 6;
const MAX_NEW_FACTS: usize = 400;

/// The coefficients of `poly` as a polynomial in one unknown, lowest first.
fn coefficients(poly: &Poly, unknown: usize) -> Vec<Poly> {
    let mut found = vec![Poly::default()];
    for (powers, coefficient) in poly.terms() {
        let (own, rest): (Vec<usize>, Vec<usize>) = powers.iter().partition(|&&factor| factor == unknown);
        found.resize(found.len().max(own.len() + 1), Poly::default());
        found[own.len()].extend([(rest, coefficient.clone())]);
    }
    found
}

/// Derives `fact - zero·quotient`, where `zero` is known to be both ≥ 0 and ≤ 0.
fn subtract_multiple(context: &mut Context, fact: usize, [at_least, at_most]: [usize; 2], quotient: &Poly) -> usize {
    let quarter = |of, shift: i64| Summand {
        times: Rational::new(1, 4),
        of: vec![of],
        square: Some(quotient.clone() + Poly::constant(shift.into())),
    };
    context.derive(vec![Summand::new(Rational::ONE, [fact]), quarter(at_most, 1), quarter(at_least, -1)])
}

/// Finds two facts that make an equation linear in some unknown, and substitutes for that.
fn substitute_equation(context: &mut Context) -> Option<()> {
    let (pair, unknown, rest, slope) = context.active_facts().find_map(|(index, fact)| {
        let opposite = -fact.poly.clone();
        let (other, _) = context.active_facts().find(|(_, other)| other.poly == opposite)?;
        unknowns([&fact.poly]).into_iter().find_map(|unknown| match &coefficients(&fact.poly, unknown)[..] {
            [rest, slope] => Some(([index, other], unknown, rest.clone(), slope.as_constant()?)),
            _ => None,
        })
    })?;
    let inverse = Poly::constant(Rational::ONE / slope);
    let value = &-rest * &inverse;
    for index in std::mem::take(&mut context.active).into_iter().filter(|index| !pair.contains(index)) {
        // Horner's scheme divides by `unknown - value`.
        let (mut quotient, mut carry) = (Poly::default(), Poly::default());
        for coefficient in coefficients(&context.facts[index].poly, unknown).into_iter().skip(1).rev() {
            carry = &carry * &value + coefficient;
            quotient = &quotient * &Poly::unknown(unknown) + carry.clone();
        }
        let kept = if quotient == Poly::default() {
            index
        } else {
            subtract_multiple(context, index, pair, &(&quotient * &inverse))
        };
        context.active.push(kept);
    }
    Some(())
}

/// A fact `slope·x + rest ≥ 0`, with the size of its slope: a number, or a strict fact.
#[derive(Clone)]
struct Bound {
    fact: usize,
    size: Summand,
}

/// Fourier-Motzkin elimination. Sorts `waiting` into lower and upper bounds, splitting on each
/// slope that is no number, and then pairs them off.
fn eliminate(
    mut context: Context,
    unknown: usize,
    mut waiting: Vec<usize>,
    mut bounds: [Vec<Bound>; 2],
) -> Option<Refutation> {
    while let Some(fact) = waiting.pop() {
        let slope = coefficients(&context.facts[fact].poly, unknown).pop()?;
        if let Some(number) = slope.as_constant() {
            bounds[usize::from(number.is_negative())].push(Bound { fact, size: Summand::new(number.abs(), []) });
            continue;
        }
        let refutation = context.trichotomy(&slope, |mut case, sign| {
            let mut bounds = bounds.clone();
            match sign {
                Sign::Positive(size) | Sign::Negative(size) => {
                    bounds[usize::from(matches!(sign, Sign::Negative(_)))]
                        .push(Bound { fact, size: Summand::new(Rational::ONE, [size]) });
                    case.active.push(size);
                }
                Sign::Zero(at_least, at_most) => {
                    let rest = subtract_multiple(&mut case, fact, [at_least, at_most], &Poly::unknown(unknown));
                    case.active.extend([at_least, at_most, rest]);
                }
            }
            eliminate(case, unknown, waiting.clone(), bounds)
        })?;
        return Some(context.conclude(refutation));
    }
    let scaled =
        |bound: &Bound, by: &Bound| Summand { of: [by.size.of.clone(), vec![bound.fact]].concat(), ..by.size.clone() };
    for (lower, upper) in bounds[0].iter().flat_map(|lower| bounds[1].iter().map(move |upper| (lower, upper))) {
        let combined = context.derive(vec![scaled(lower, upper), scaled(upper, lower)]);
        context.active.push(combined);
    }
    refute(context)
}

/// The unknown that is cheapest to eliminate, and the facts in which it stands.
fn next_unknown(context: &Context) -> Option<(usize, Vec<usize>)> {
    let all = unknowns(context.active_facts().map(|(_, fact)| &fact.poly));
    let is_linear =
        |&unknown: &usize| context.active_facts().all(|(_, fact)| coefficients(&fact.poly, unknown).len() <= 2);
    let linear: Vec<usize> = all.iter().copied().filter(is_linear).collect();
    let leaves_one = all.len() <= FEW_UNKNOWNS && all.len() - linear.len() <= 1;
    let options = linear.into_iter().filter_map(|unknown| {
        let slopes = context
            .active_facts()
            .filter_map(|(index, fact)| Some((index, coefficients(&fact.poly, unknown).get(1)?.as_constant())));
        let (facts, slopes): (Vec<usize>, Vec<Option<Rational>>) = slopes.unzip();
        let splits = slopes.iter().filter(|slope| slope.is_none()).count();
        let rising = slopes.iter().flatten().filter(|slope| slope.is_positive()).count();
        let pairs = rising * (facts.len() - rising);
        let pays = if leaves_one { pairs <= MAX_NEW_FACTS } else { splits == 0 && pairs <= facts.len() };
        pays.then_some(((splits, pairs), unknown, facts))
    });
    options.min().map(|(_, unknown, facts)| (unknown, facts)).filter(|_| all.len() > 1)
}

fn refute_in_one_unknown(mut context: Context) -> Option<Refutation> {
    let interval = Interval::derive(&mut context)?;
    if let Some(ends) = interval.as_point() {
        // A single point: as an equation, it can be substituted.
        context.active.extend(ends);
        return refute(context);
    }
    univariate::refute(context, interval)
}

pub(super) fn refute(mut context: Context) -> Option<Refutation> {
    while products::evident(&context).is_none() && substitute_equation(&mut context).is_some() {}
    let refutation = if let Some(refutation) = products::evident(&context) {
        refutation
    } else if let Some((unknown, facts)) = next_unknown(&context) {
        let mut rest = context.continued();
        rest.active.retain(|index| !facts.contains(index));
        eliminate(rest, unknown, facts, Default::default()).or_else(|| products::nonlinear(&context))?
    } else {
        refute_in_one_unknown(context.continued()).or_else(|| products::nonlinear(&context))?
    };
    Some(context.conclude(refutation))
}
