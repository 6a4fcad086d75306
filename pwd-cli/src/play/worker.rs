//! Answers each question in a process of its own, with limits on its time and memory.
//!
//! The worker keeps its own deadline, so it ends even if the server is killed first.

use super::http::Refusal;
use super::questions;
use crate::terminal::{Failure, Status};
use cap::Cap;
use std::alloc::System;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

const TIME: Duration = Duration::from_secs(5);
const MEMORY: usize = 512 << 20;
const LONGEST_ANSWER: usize = 8 << 20;
const MOST_RUNNING: usize = 4;
const MOST_QUEUED: usize = 32;

/// The variable with the path of the question's grammar. It is empty for text that was typed in.
const FILE: &str = "PWD_PARSER_PLAY_FILE";

/// The exit status of a worker whose time ran out.
const OUT_OF_TIME: i32 = 3;

/// It has no limit until a worker sets one.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

/// The worker's side: a question on standard input, and the answer on standard output.
pub fn run(out: &mut dyn Write) -> Result<Status, Failure> {
    _ = ALLOCATOR.set_limit(MEMORY);
    std::thread::Builder::new().spawn(|| {
        std::thread::sleep(TIME);
        std::process::exit(OUT_OF_TIME);
    })?;
    let path = std::env::var_os(FILE).filter(|path| !path.is_empty()).map(PathBuf::from);
    let answer = questions::answer(&io::read_to_string(io::stdin())?, path)?.to_string();
    if answer.len() > LONGEST_ANSWER {
        return Err(Failure::new("the answer is too long to show", "use the command for this"));
    }
    out.write_all(answer.as_bytes())?;
    Ok(Status::Accepted)
}

/// The server's side.
pub struct Workers {
    executable: PathBuf,
    load: Mutex<Load>,
    has_room: Condvar,
}

#[derive(Default)]
struct Load {
    running: usize,
    queued: usize,
}

impl Workers {
    pub fn new() -> Result<Self, Failure> {
        let executable = std::env::current_exe().map_err(|error| {
            Failure::new(format!("cannot find this program: {error}"), "run it by its full path")
        })?;
        Ok(Self { executable, load: Mutex::default(), has_room: Condvar::new() })
    }

    pub fn ask(&self, question: &[u8], file: Option<&Path>) -> Result<Vec<u8>, Refusal> {
        self.take_turn().ok_or_else(|| Refusal::new(503, "the playground is busy"))?;
        let output = self.run_one(question, file);
        self.load.lock().unwrap_or_else(PoisonError::into_inner).running -= 1;
        self.has_room.notify_one();
        let output =
            output.map_err(|it| Refusal::new(500, format!("cannot run a worker: {it}")))?;
        if output.status.success() { Ok(output.stdout) } else { Err(refusal(&output)) }
    }

    fn take_turn(&self) -> Option<()> {
        let mut load = self.load.lock().ok().filter(|load| load.queued < MOST_QUEUED)?;
        load.queued += 1;
        let is_full = |load: &mut Load| load.running >= MOST_RUNNING;
        let (mut load, wait) = self.has_room.wait_timeout_while(load, 2 * TIME, is_full).ok()?;
        load.queued -= 1;
        (!wait.timed_out()).then(|| load.running += 1)
    }

    fn run_one(&self, question: &[u8], file: Option<&Path>) -> io::Result<Output> {
        let mut child = Command::new(&self.executable)
            .arg("play-worker")
            .env(FILE, file.unwrap_or(Path::new("")))
            .env("NO_COLOR", "1")
            .env("RUST_BACKTRACE", "0")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        // It reads all of the question before it writes. If it dies first, its status says why.
        _ = child.stdin.take().map(|mut input| input.write_all(question));
        child.wait_with_output()
    }
}

fn refusal(output: &Output) -> Refusal {
    let said = String::from_utf8_lossy(&output.stderr);
    let limit = match output.status.code() {
        Some(OUT_OF_TIME) => format!("{} seconds", TIME.as_secs()),
        _ if said.contains("memory allocation of") => format!("{} MiB of memory", MEMORY >> 20),
        _ => return Refusal::new(400, said.trim().trim_start_matches("error: ")),
    };
    Refusal::new(422, format!("this needs more than the playground's limit of {limit}"))
}
