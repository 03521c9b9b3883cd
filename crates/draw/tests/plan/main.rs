//! Draws layouts, and reads the drawings back with an XML parser.

mod examples;
mod networks;
mod picture;
mod random;
mod text;
