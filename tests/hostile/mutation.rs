//! Edits that know only of words and numbers, and so reach deep into any format.

use fastrand::Rng;

const NUMBERS: &str = "0 -0 1 -1 2 0.5 1e-30 1e-320 1e12 1e30 1e308 1e999 NaN inf 255 65536 4294967295 4294967296 \
    9223372036854775807 -9223372036854775808 18446744073709551616 0.0000001 1/0 1/3 0,5 999999";
const MARKS: [&str; 24] = [
    "", " ", "\n", ",", ":", ".", "-", "\"", "'", "(", ")", "[", "]", "{", "}", "<", ">", "&", "^", "null", "[]", "é",
    "²", "\u{0}",
];

fn is_wordy(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '.')
}

fn pieces(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    letters.chunk_by(|a, b| is_wordy(*a) && is_wordy(*b)).map(String::from_iter).collect()
}

pub fn mutated(sample: &str, rng: &mut Rng) -> String {
    let mut pieces = pieces(sample);
    for _ in 0..rng.usize(1..=3) {
        let mut any = |is_fit: fn(char) -> bool| {
            let fit: Vec<usize> = (0..pieces.len()).filter(|at| pieces[*at].starts_with(is_fit)).collect();
            rng.choice(fit).unwrap_or(0)
        };
        let [number, word, other, at] =
            [|it: char| it.is_ascii_digit(), char::is_alphabetic, char::is_alphabetic, |_| true].map(&mut any);
        let span = at..(at + rng.usize(1..40)).min(pieces.len());
        match rng.usize(..10) {
            0..4 => pieces[number] = rng.choice(NUMBERS.split_whitespace().collect::<Vec<_>>()).unwrap().to_owned(),
            4..7 => pieces[word] = pieces[other].clone(),
            7 => pieces[at] = rng.choice(MARKS).unwrap().to_owned(),
            8 => pieces[span].fill(String::new()),
            _ => pieces[at] = pieces[span].concat().repeat([2, 3, 300][rng.usize(..3)]),
        }
    }
    pieces.concat()
}
