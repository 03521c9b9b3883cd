//! Draws layouts, and reads the drawings back with an XML parser.

mod examples;
mod junctions;
mod map;
mod networks;
mod picture;
mod random;
mod signalled;
mod text;
