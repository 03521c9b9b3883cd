//! Each rule of the kernel, with a step that it accepts beside the steps that it rejects.

mod cases;
mod congruence;
mod flows;
mod gates;
mod induction;
mod instances;
mod limits;
mod names;
mod preconditions;
mod roles;
mod soundness;
mod splits;
mod structures;
mod sums;
mod support;
mod systems;
mod tanks;
