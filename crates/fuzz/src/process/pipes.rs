//! The threads that talk to a controller. A pipe can block for ever, so only they touch one.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStderr, ChildStdin, ChildStdout};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

pub(super) const MAX_LINE: usize = 65_536;
const KEPT_BYTES: usize = 2_000;
const KEPT_LINES: usize = 10;

pub(super) enum Reply {
    Line(Vec<u8>),
    /// A line with more output behind it.
    Surplus(Vec<u8>),
    Endless,
    Closed,
}

/// Writes each question and reads its reply. Dropping the sender closes the controller's input.
pub(super) fn converse(mut input: ChildStdin, output: ChildStdout) -> (Sender<Vec<u8>>, Receiver<Reply>) {
    let ((ask, questions), (answer, replies)) = (channel::<Vec<u8>>(), channel());
    thread::spawn(move || {
        let mut output = BufReader::new(output);
        for question in questions {
            // If it has stopped listening, what it printed or how it ended says more than this error.
            drop(input.write_all(&question));
            let mut line = vec![];
            let reply = match output.by_ref().take(MAX_LINE as u64).read_until(b'\n', &mut line) {
                Ok(0) | Err(_) => Reply::Closed,
                Ok(MAX_LINE) => Reply::Endless,
                Ok(_) if output.buffer().is_empty() => Reply::Line(line),
                Ok(_) => Reply::Surplus(line),
            };
            drop(answer.send(reply));
        }
    });
    (ask, replies)
}

/// Drains standard error, and sends its last lines once it closes.
pub(super) fn last_words(mut errors: ChildStderr) -> Receiver<String> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let (mut kept, mut chunk) = (vec![], [0; 4096]);
        while let Ok(size @ 1..) = errors.read(&mut chunk) {
            kept.extend_from_slice(&chunk[..size]);
            kept.drain(..kept.len().saturating_sub(KEPT_BYTES));
        }
        let text = String::from_utf8_lossy(&kept);
        let lines = text.lines().skip(text.lines().count().saturating_sub(KEPT_LINES));
        drop(sender.send(lines.map(|line| format!("\n  | {line}")).collect()));
    });
    receiver
}
