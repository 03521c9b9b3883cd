//! A controller in any language: one JSON line each way per decision.

mod group;
mod pipes;

use std::io;
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::Value;

use self::group::Group;
use self::pipes::{MAX_LINE, Reply, converse, last_words};
use crate::{Controller, Error, Observation};

/// How long a controller gets to end by itself.
const GRACE: Duration = Duration::from_millis(500);
const QUOTED_LETTERS: usize = 80;
const ONE_LINE: &str =
    "answer each line with one line such as {\"accel\": -0.5}, and print anything else to standard error";

/// A running controller. Dropping it ends the program, and any that it started.
pub struct Process {
    group: Group,
    child: Child,
    questions: Option<Sender<Vec<u8>>>,
    replies: Receiver<Reply>,
    last_words: Receiver<String>,
    timeout: Duration,
}

fn quote(line: &[u8]) -> String {
    let text = String::from_utf8_lossy(line);
    let text = text.trim_end();
    let cut: String = text.chars().take(QUOTED_LETTERS).collect();
    format!("`{cut}{}`", if cut.len() < text.len() { "…" } else { "" })
}

fn accel(line: &[u8]) -> Result<f64, String> {
    let answer: Value = serde_json::from_slice(line)
        .map_err(|_| format!("answered {}, which is not JSON (nor are NaN and Infinity)", quote(line)))?;
    answer["accel"].as_f64().ok_or_else(|| format!("answered {}, which has no number under \"accel\"", quote(line)))
}

impl Process {
    /// Starts a shell command. It has `timeout` for each answer, the first included.
    pub fn spawn(command: &str, timeout: Duration) -> Result<Self, Error> {
        let start = || {
            let group = Group::new()?;
            let mut child = group.spawn(command)?;
            let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
            let ((input, output), errors) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
            let (questions, replies) = converse(input, output);
            Ok(Self { group, child, questions: Some(questions), replies, last_words: last_words(errors), timeout })
        };
        start().map_err(|error: io::Error| {
            Error::new(None, format!("cannot start the controller: {error}"), "check that /bin/sh can run the command")
        })
    }

    /// Ends it, and says how it ended if it did so by itself within `grace`.
    fn end(&mut self, grace: Duration) -> Option<ExitStatus> {
        self.questions = None;
        let began = Instant::now();
        while matches!(self.child.try_wait(), Ok(None)) && began.elapsed() < grace {
            thread::sleep(Duration::from_millis(2));
        }
        let status = self.child.try_wait().ok().flatten();
        self.group.kill();
        // It may have left the group.
        drop(self.child.kill());
        drop(self.child.wait());
        status
    }

    fn give_up(&mut self, cause: &str, remedy: &str) -> Error {
        self.end(Duration::ZERO);
        let words = self.last_words.recv_timeout(GRACE).unwrap_or_default();
        let heading = if words.is_empty() { "" } else { "\n  its standard error ends:" };
        let mut error = Error::new(None, format!("the controller {cause}"), remedy);
        error.message +=
            &format!("{heading}{words}").replace(|letter: char| letter.is_control() && letter != '\n', " ");
        error
    }
}

impl Controller for Process {
    fn decide(&mut self, seen: &Observation) -> Result<f64, Error> {
        let Some(questions) = &self.questions else {
            return Err(Error::new(None, "the controller has been stopped after an error", "start it again"));
        };
        let mut question = serde_json::to_vec(seen).unwrap_or_default();
        question.push(b'\n');
        drop(questions.send(question));
        let (cause, remedy) = match self.replies.recv_timeout(self.timeout) {
            Ok(Reply::Line(line)) => match accel(&line) {
                Ok(accel) => return Ok(accel),
                Err(cause) => (cause, ONE_LINE),
            },
            Ok(Reply::Surplus(line)) => {
                (accel(&line).err().unwrap_or("answered with more than one line".to_owned()), ONE_LINE)
            }
            Ok(Reply::Endless) => (format!("printed {MAX_LINE} bytes without ending the line"), ONE_LINE),
            Ok(Reply::Closed) => (
                self.end(GRACE).map_or("closed its standard output".to_owned(), |status| {
                    format!("ended without answering ({status})")
                }),
                "check that the command runs by itself, and that it answers every line until its input closes",
            ),
            Err(_) => (
                format!("gave no answer within {:?}", self.timeout),
                "end each answer with a newline and flush it (in Python, `print(..., flush=True)`), or raise --timeout",
            ),
        };
        Err(self.give_up(&cause, remedy))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end(GRACE);
    }
}
