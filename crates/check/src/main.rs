//! The stand-alone checker.

use std::process::ExitCode;

use trackproof_check::command::{Program, parse};

fn main() -> ExitCode {
    let program = parse::<Program>();
    program.arguments.run().print(program.json)
}
