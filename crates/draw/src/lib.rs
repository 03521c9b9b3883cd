//! Schematic track plans.
