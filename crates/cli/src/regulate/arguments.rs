//! The flags of `regulate`.

use std::path::PathBuf;

use clap::value_parser;
use trackproof_exact::Rational;
use trackproof_layout::Dimension;

use crate::flags::{between, gigabytes, positive};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Method {
    /// Over every reachable state
    Exact,
    /// By random runs
    Sample,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Start {
    /// On consecutive cells
    Bunched,
    /// Evenly spaced, but for one late train
    Delayed,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Interval {
    /// Its ends count as balanced
    Closed,
    /// They do not
    Open,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The layout, which must have a ring
    pub file: PathBuf,
    /// Cells to a station, on average
    #[arg(long, value_name = "K", default_value_t = 5, value_parser = value_parser!(u32).range(1..=1_000))]
    pub cells: u32,
    /// How many trains
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = value_parser!(u32).range(2..=10_000))]
    pub trains: u32,
    /// balance, fixed, optimal, a CSV table or an exported policy [default: balance; optimal for a query or an export]
    #[arg(long)]
    pub policy: Option<String>,
    /// How many steps to look ahead [default: as many as 250 minutes have]
    #[arg(long, value_name = "Q", value_parser = value_parser!(u32).range(0..=1_000_000))]
    pub steps: Option<u32>,
    /// How to find the probabilities
    #[arg(long, value_enum, default_value = "exact")]
    pub method: Method,
    /// A question in PCTL, in place of the curve, such as 'Pmax=? [F collision]'
    #[arg(long, value_name = "PCTL", conflicts_with_all = ["plot", "export_policy", "export_table"])]
    pub query: Option<String>,
    /// How the trains start, in place of what the layout says
    #[arg(long, value_enum)]
    pub start: Option<Start>,
    /// How late the one train is [default: half the headway]
    #[arg(long, value_name = "TIME", value_parser = positive(Dimension::Time))]
    pub start_delay: Option<Rational>,
    /// The kind of balance interval, in place of what the layout says
    #[arg(long, value_enum)]
    pub interval: Option<Interval>,
    /// Let trains ignore the one ahead
    #[arg(long)]
    pub no_signalling: bool,
    /// Fit the probability of a move to measured trip times
    #[arg(long, value_name = "CSV")]
    pub fit_trips: Option<PathBuf>,
    /// Refuse an exact model that may need more gigabytes than this
    #[arg(long, value_name = "GB", default_value_t = 8.0, value_parser = gigabytes)]
    pub memory: f64,
    /// How many runs to sample
    #[arg(long, value_name = "R", default_value_t = 20_000, value_parser = value_parser!(u64).range(1..=100_000_000))]
    pub runs: u64,
    /// The confidence of a sampled interval
    #[arg(long, value_name = "C", default_value_t = 0.99, value_parser = between(0.5, 0.999_999_999))]
    pub confidence: f64,
    /// Decides the runs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Plot the curve beside those of the other policies, as SVG
    #[arg(long, value_name = "OUT")]
    pub plot: Option<PathBuf>,
    /// Write the optimal policy as JSON, for --policy, and summarise it
    #[arg(long, value_name = "OUT")]
    pub export_policy: Option<PathBuf>,
    /// Write that summary as CSV, for --policy
    #[arg(long, value_name = "OUT")]
    pub export_table: Option<PathBuf>,
    /// Write the model for PRISM or Storm
    #[arg(long, value_name = "OUT")]
    pub export_prism: Option<PathBuf>,
}
