//! The stand-alone checker.

use std::process::ExitCode;

use clap::Parser;
use trackproof_check::command::Program;

fn main() -> ExitCode {
    let program = Program::parse();
    program.arguments.run().print(program.json)
}
