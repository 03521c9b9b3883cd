//! The verdict on a whole layout: against a plain search of states, and each rule of the checker.

mod against_search;
mod dispatcher;
mod plan;
mod rejections;
mod rules;
mod states;
mod support;
mod world;
