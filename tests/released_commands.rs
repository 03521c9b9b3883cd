//! Every released command, flag and choice is still accepted.

use crate::support::{root, run};

/// A command on each line, then what it takes: `--switch`, `--flag=` if it needs a value, `--flag=choice` or `choice`.
const RELEASED: &str = include_str!("../api/commands.txt");

/// Each call ends at the parser, in the help or for want of a value, so no command is run.
fn accepts(command: &str, word: &str) -> bool {
    match word.strip_suffix('=') {
        Some(flag) => String::from_utf8_lossy(&run(&root(), &[command, flag]).stderr).contains("a value is required"),
        None => run(&root(), &[command, word, "--help"]).status.success(),
    }
}

#[test]
fn every_released_command_and_flag_is_accepted() {
    for line in RELEASED.lines() {
        let mut words = line.split(' ');
        let command = words.next().unwrap();
        for word in words.chain(["--help"]) {
            assert!(accepts(command, word), "trackproof {command} {word}");
        }
    }
}

#[test]
fn what_is_gone_or_changed_would_show() {
    assert!(!accepts("gone", "--help") && !accepts("completions", "gone"));
    for word in ["--gone", "--gone=", "--driver=gone", "--bunched=", "--seed"] {
        assert!(!accepts("simulate", word), "{word}");
    }
}
