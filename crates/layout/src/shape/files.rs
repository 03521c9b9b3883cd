//! The keys at the top of a file.

use super::Key;
use crate::analyses::battery_file;
use crate::trusted::document;
use crate::trusted::keys::Fields;
use crate::trusted::signalling::nothing_beside;

/// The keys of a layout, and then those of a file that has battery trains and no track.
pub fn files() -> [Vec<Key>; 2] {
    [Fields::survey(|fields| document::layout(fields, &nothing_beside)), Fields::survey(battery_file::network)]
}
