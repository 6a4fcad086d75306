//! Messages, progress and the exit status. All of it goes to standard error.

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use pwd_grammar::files::Unreadable;
use pwd_parser::__tools::Report;
use std::io::{self, Write};
use std::time::Duration;

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// The exit status. Of several, the worst counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Accepted,
    Rejected,
    Failed,
}

/// What keeps a command from giving a verdict.
#[derive(Debug)]
pub enum Failure {
    Message {
        message: String,
        help: Option<String>,
    },
    /// Writing the output failed.
    Output(io::Error),
    /// The user has already been told.
    Reported,
}

impl Failure {
    pub fn new(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Message { message: message.into(), help: Some(help.into()) }
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> Status {
        let (message, help) = match self {
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Status::Accepted;
            }
            Self::Output(error) => (format!("cannot write the output: {error}"), None),
            Self::Message { message, help } => (message, help),
            Self::Reported => return Status::Failed,
        };
        show(&Report { message, help, ..Report::default() }, "", "");
        Status::Failed
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<Unreadable> for Failure {
    fn from(fault: Unreadable) -> Self {
        Self::new(fault.message, fault.help)
    }
}

/// Prints `report` with its lines of `text`, in colour if that goes to a terminal.
pub fn show(report: &Report, file_name: &str, text: &str) {
    show_with(|in_colour| report.render(file_name, text, in_colour));
}

/// Prints what `render` gives, which is told whether to use colour.
pub fn show_with(render: impl FnOnce(bool) -> String) {
    let in_colour = AutoStream::choice(&io::stderr()) != ColorChoice::Never;
    // There is nowhere left to report a failure to.
    _ = writeln!(anstream::stderr(), "{}", render(in_colour));
}

/// A bar that shows on a terminal once the work has gone on for a while, and is gone when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(what: &'static str, length: u64) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} [{bar:30}] {percent}% {elapsed}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::hidden());
        let bar = bar.with_style(style).with_message(what);
        let watched = bar.downgrade();
        _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(PATIENCE);
            if let Some(bar) = watched.upgrade().filter(|bar| !bar.is_finished()) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(100));
            }
        });
        Self(bar)
    }

    pub fn advance(&self, by: u64) {
        self.0.inc(by);
    }

    /// Takes the bar away while `print` runs.
    pub fn aside<R>(&self, print: impl FnOnce() -> R) -> R {
        self.0.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
