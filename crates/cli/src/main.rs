//! The `trackproof` command: arguments and printing only.

mod advice;
mod battery;
mod compose;
mod controller;
mod curves;
mod deadlock;
mod delay;
mod dispatch;
mod draw;
mod explain;
mod export;
mod flags;
mod fuzz;
mod import;
mod init;
mod interrupt;
mod learn;
mod output;
mod profile_constants;
mod proofs;
mod recover;
mod regulate;
mod routes;
mod simulate;
mod source;
mod support_files;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Prove that no number of trains can collide, overspeed or overrun on a railway layout
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  trackproof init layout.yaml && trackproof compose layout.yaml\n\n\
                  Exit codes: 0 proved or done, 1 refuted or rejected, 2 bad input, 3 unknown"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Prove a layout safe for any number of trains, or show a run that goes wrong
    #[command(after_help = "Example:\n  trackproof compose tracks/glasgow.yaml --certificate glasgow.json")]
    Compose(compose::Arguments),
    /// Check, with no solver, a certificate, a dispatching strategy or a whole bundle
    #[command(after_help = "Example:\n  trackproof check tracks/glasgow.yaml glasgow.json")]
    Check(trackproof_check::command::Arguments),
    /// Print the theorem, its assumptions and its obligations
    #[command(after_help = "Example:\n  trackproof explain tracks/glasgow.yaml Partick")]
    Explain(explain::Arguments),
    /// Draw a schematic track plan, with any findings
    #[command(after_help = "Example:\n  trackproof draw tracks/passing-loops.yaml --out plan.svg")]
    Draw(draw::Arguments),
    /// Derive the control table from a layout's signals and detectors, or compare the layout's own with it
    #[command(after_help = "Example:\n  trackproof routes tracks/signalled/station.yaml --format csv > routes.csv")]
    Routes(routes::Arguments),
    /// Work out a train's braking curve to a station or signal, and those of ETCS
    #[command(after_help = "Example:\n  trackproof curves tracks/etcs-freight.yaml --to yard --plot curves.svg")]
    Curves(curves::Arguments),
    /// Prove that the shipped shield holds every target to the real-valued tests, and cannot overflow
    #[command(after_help = "Example:\n  trackproof check-controller --json")]
    CheckController(controller::CheckArguments),
    /// Print the controller's constants for a layout, if its test is proved with them
    #[command(after_help = "Example:\n  trackproof configure tracks/glasgow.yaml")]
    Configure(source::Source),
    /// Test a controller, in any language, against the worst that a layout allows
    #[command(
        after_help = "Example:\n  trackproof fuzz tracks/hill-line.yaml --controller 'python3 examples/controller.py'"
    )]
    Fuzz(fuzz::Arguments),
    /// Run trains over a layout, and watch every property
    #[command(
        after_help = "Example:\n  trackproof simulate tracks/glasgow.yaml --trains 8 --duration 10h --time-distance run.svg"
    )]
    Simulate(simulate::Arguments),
    /// Prove how late a timetabled service can be, and have the simulator try to break that
    #[command(after_help = "Example:\n  trackproof delay tracks/glasgow.yaml --plot lateness.svg")]
    Delay(delay::Arguments),
    /// Find how fast the trains of a ring recover from bunching
    #[command(
        after_help = "Example:\n  trackproof regulate tracks/glasgow-even.yaml --cells 5 --trains 4 --policy optimal --steps 300"
    )]
    Regulate(Box<regulate::Arguments>),
    /// Measure how fast quadratic, neural and other advice spreads bunched trains
    #[command(
        after_help = "Example:\n  trackproof recover tracks/loop30.yaml --policy quadratic,neural --trains 5..50:5 --plot sweep.svg"
    )]
    Recover(recover::Arguments),
    /// Train a network to advise the trains of a ring
    #[command(after_help = "Example:\n  trackproof learn tracks/loop30.yaml --out network.json")]
    Learn(learn::Arguments),
    /// Decide whether given trains can all reach their targets, or prove that trains never get stuck
    #[command(after_help = deadlock::EXAMPLE)]
    Deadlock(deadlock::Arguments),
    /// Work a station's lights and points: safely at any speeds, and in the least expected time
    #[command(after_help = dispatch::EXAMPLE)]
    Dispatch(dispatch::Arguments),
    /// Decide whether battery trains keep their charge and their deadlines, in every timing and order
    #[command(after_help = "Example:\n  trackproof battery tracks/battery/cross-bad.yaml --plot charge.svg")]
    Battery(battery::Arguments),
    /// Write a bundle of evidence: a report, the proofs, and files for z3, Coq and KeYmaera X
    #[command(after_help = "Example:\n  trackproof export tracks/glasgow.yaml --out evidence")]
    Export(export::Arguments),
    /// Write a commented layout to start from
    #[command(after_help = "Example:\n  trackproof init my-line.yaml")]
    Init(init::Arguments),
    /// Make a layout from railML, RailJSON, OpenStreetMap or TTOBench
    #[command(after_help = "Example:\n  trackproof import station.railml --out station.yaml --fouling 50m")]
    Import(Box<import::Arguments>),
    /// Check the stored proofs of the model, or search for them afresh
    #[command(after_help = "Example:\n  trackproof proofs --regenerate proofs/model.json")]
    Proofs(proofs::Arguments),
    /// Print the JSON Schema of the layout file, for editors
    #[command(after_help = "Example:\n  trackproof schema > trackproof.schema.json")]
    Schema,
    /// Print completions for a shell
    #[command(
        after_help = "Example:\n  trackproof completions bash > ~/.local/share/bash-completion/completions/trackproof"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
        /// The program to complete
        #[arg(long, value_enum, default_value = "trackproof")]
        program: Program,
    },
    /// Write a manual page for each command
    #[command(after_help = "Example:\n  trackproof man --out ~/.local/share/man/man1")]
    Man {
        /// The folder to write them in
        #[arg(long, short, value_name = "DIR")]
        out: PathBuf,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Program {
    Trackproof,
    TrackproofCheck,
}

impl Program {
    fn command(self) -> clap::Command {
        match self {
            Self::Trackproof => Arguments::command(),
            Self::TrackproofCheck => trackproof_check::command::Program::command(),
        }
    }
}

fn main() -> ExitCode {
    let arguments = trackproof_check::command::parse::<Arguments>();
    let report = match arguments.command {
        Command::Compose(arguments) => Ok(compose::run(&arguments)),
        Command::Check(arguments) => Ok(output::with_progress("checking", |_| arguments.run())),
        Command::Explain(arguments) => explain::run(&arguments),
        Command::Draw(arguments) => draw::run(&arguments),
        Command::Routes(routes) => routes::run(&routes, arguments.json),
        Command::Curves(curves) => curves::run(&curves, arguments.json),
        Command::CheckController(arguments) => controller::check(&arguments),
        Command::Configure(source) => controller::configure(&source),
        Command::Fuzz(arguments) => fuzz::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Delay(arguments) => delay::run(&arguments),
        Command::Regulate(arguments) => regulate::run(&arguments),
        Command::Recover(arguments) => recover::run(&arguments),
        Command::Learn(arguments) => learn::run(&arguments),
        Command::Deadlock(arguments) => deadlock::run(&arguments),
        Command::Dispatch(arguments) => dispatch::run(&arguments),
        Command::Battery(arguments) => battery::run(&arguments),
        Command::Export(arguments) => export::run(&arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::Proofs(arguments) => proofs::run(&arguments),
        Command::Schema => Ok(support_files::schema()),
        Command::Completions { shell, program } => Ok(support_files::completions(shell, program.command())),
        Command::Man { out } => {
            support_files::man(&out, [Program::Trackproof, Program::TrackproofCheck].map(Program::command))
        }
    };
    report.unwrap_or_else(|refusal| *refusal).print(arguments.json)
}
