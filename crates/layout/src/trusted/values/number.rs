//! Decimal numbers, read exactly.

use trackproof_exact::Rational;

use crate::diagnostics::{Fault, quoted};

const MAX_DIGITS: usize = 60;
const MAX_EXPONENT: u32 = 30;
/// Word processors turn a hyphen into the other two.
const MINUS: [char; 3] = ['-', '−', '–'];

/// The number that `text` starts with, as people type it: with a sign, a decimal comma or spaced thousands.
pub(crate) fn signed(text: &str) -> Result<(Rational, &str), Fault> {
    let (negative, unsigned) = sign(text);
    let (first, mut rest) = digits(unsigned);
    let mut whole = first.to_owned();
    let may_be_thousands = (1..=3).contains(&first.len()) && !first.starts_with('0');
    while let Some((group, after)) = rest.strip_prefix([' ', '_', '\'', '’']).map(digits)
        && may_be_thousands
        && group.len() == 3
    {
        whole += group;
        rest = after;
    }
    let (places, after) = rest.strip_prefix(['.', ',']).map_or(("", rest), digits);
    let ambiguous = may_be_thousands && places.len() == 3 || places.is_empty();
    if rest.starts_with(',') && (ambiguous || after.starts_with('.')) || after.starts_with(',') {
        return Err(Fault::new(
            format!("the comma in {} could mark decimals or thousands", quoted(text)),
            "write decimals with a point and thousands without a comma, as in 1.5 and 1500",
        ));
    }
    let (size, rest) = scaled(text, &whole, places, after)?;
    Ok((if negative { -size } else { size }, rest))
}

/// The number that `text` starts with, in the strict form that a formula needs.
pub(crate) fn unsigned(text: &str) -> Result<(Rational, &str), Fault> {
    let (whole, rest) = digits(text);
    let (places, rest) = rest.strip_prefix('.').map_or(("", rest), digits);
    scaled(text, whole, places, rest)
}

/// `whole.places`, times the power of ten that `rest` may start with.
fn scaled<'a>(text: &str, whole: &str, places: &str, rest: &'a str) -> Result<(Rational, &'a str), Fault> {
    if whole.len() + places.len() > MAX_DIGITS {
        return Err(Fault::new(format!("a number has more than the limit of {MAX_DIGITS} digits"), "round it"));
    }
    let mantissa = [whole, places].concat().parse::<Rational>().map_err(|_| {
        Fault::new(format!("{} does not start with a number", quoted(text)), "write a decimal, such as 12 or 0.75")
    })?;
    let value = mantissa / power_of_ten(places.len() as u32);
    let (negative, exponent) = rest.strip_prefix(['e', 'E']).map(sign).unwrap_or_default();
    let (exponent, after) = digits(exponent);
    if exponent.is_empty() {
        return Ok((value, rest));
    }
    let Some(exponent) = exponent.parse().ok().filter(|exponent| *exponent <= MAX_EXPONENT) else {
        let message = format!("the exponent of {} is beyond the limit of ±{MAX_EXPONENT}", quoted(text));
        return Err(Fault::new(message, "check the number"));
    };
    Ok((if negative { value / power_of_ten(exponent) } else { value * power_of_ten(exponent) }, after))
}

fn power_of_ten(exponent: u32) -> Rational {
    Rational::from(10).pow(exponent)
}

fn sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(MINUS) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}
