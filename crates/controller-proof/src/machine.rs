//! The proof takes each `i64` operation to be exact unless it overflows. Those few lines cannot be
//! run on symbols, so they are tried against exact arithmetic.

use trackproof_controller::profile::Machine;
use trackproof_controller::{Length, Number, SpeedLimit};
use trackproof_exact::Rational;

use crate::Unproved;

const SAMPLES: [i64; 11] = [-3_000_000_019, -2_000, -7, -1, 0, 1, 2, 7, 100, 1_999, 3_000_000_019];

fn agrees(a: i64, b: i64) -> bool {
    let (x, y) = (Rational::from(a), Rational::from(b));
    let results = [
        (i64::constant(a).named(""), x.clone()),
        (a.plus(&b), &x + &y),
        (a.minus(&b), &x - &y),
        (a.times(&b), &x * &y),
        (a.greater(&b), x.clone().max(y.clone())),
        (a.lesser(&b), x.clone().min(y.clone())),
    ];
    let divides = || {
        let (thousandths, divisor) = (&x * 1000 / &y, b.unsigned_abs());
        (&x / &y).floor() == a.over(b).into()
            && thousandths.round_up(0) == Length::from_si(a, divisor).0.into()
            && thousandths.floor() == SpeedLimit::from_si(a, divisor).0.into()
    };
    // What is undefined or too large must come out beyond every range.
    let is_refused = |whole: i64| whole.unsigned_abs() > 1 << 40;
    is_refused(Length::from_si(a, 0).0)
        && is_refused(Length::from_si(i64::MIN, 1).0)
        && results.into_iter().all(|(whole, exact)| exact == whole.into())
        && a.at_most(&b) == (x <= y)
        && a.is_at_most(&b) == (x <= y)
        && (b <= 0 || divides())
}

pub(crate) fn agrees_with_the_integers() -> Result<(), Unproved> {
    let mut pairs = SAMPLES.into_iter().flat_map(|a| SAMPLES.map(|b| (a, b)));
    let claim = |(a, b)| format!("the integer operations are exact on {a} and {b}");
    pairs
        .find(|&(a, b)| !agrees(a, b))
        .map_or(Ok(()), |pair| Err(Unproved { case: "i64".to_owned(), claim: claim(pair) }))
}
