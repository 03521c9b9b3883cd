//! Single values: numbers, quantities and words.

pub(crate) mod number;
mod quantity;
mod scalars;

pub use quantity::{Dimension, quantity};
pub(crate) use scalars::{
    Scalar, count, flag, id, label, non_negative, one_of, percentage, positive, scalar, signed, text, title,
};
