//! The calls that run actions, where a guard can see what those have done.
//!
//! The other grammars read a text without its actions first, to find a repair or an ambiguity. Here
//! such a pass may find other tokens, so the actions keep up with the lexer.

use super::job::{Job, Settings, ignore_events};
use crate::Span;
use crate::actions::{ActionError, Driver, Scanned, Sink};
use crate::engine::{Goal, Halt, Parser};
use crate::error::{Error, ErrorKind};
use crate::lexer::{Conditions, NO_CONDITIONS};
use crate::recovery::{self, Listener, Log};
use alloc::vec::Vec;
use core::cell::Cell;

impl Job<'_> {
    /// The error for an ambiguity that was met at `end`, with the parameters as they are now. If the
    /// text reads otherwise with those, all that is known is the place.
    #[cold]
    pub(super) fn explain_guarded_ambiguity(&mut self, end: usize) -> Error {
        match self.run(Goal::OnlyTree, ignore_events) {
            Err(error) if error.kind() == ErrorKind::Ambiguous => error,
            _ => Error::ambiguous_before(end).located_in(self.text),
        }
    }
}

/// Reads a repaired text to a sink, as far as it is settled, while recovery is still at work.
pub(super) struct Follower<'a, 'sink> {
    parser: &'a mut Parser,
    sink: &'a mut Sink<'sink>,
    /// The number of tokens that it has read.
    pub told: usize,
    pub outcome: Result<(), Halt>,
}

impl<'a, 'sink> Follower<'a, 'sink> {
    pub fn new(parser: &'a mut Parser, settings: Settings, sink: &'a mut Sink<'sink>) -> Self {
        parser.begin(settings.rule, Goal::OnlyTree, settings.limits, 0);
        Self { parser, sink, told: 0, outcome: Ok(()) }
    }

    /// Keeps up with `repair`, and then reads the rest of its log.
    pub fn follow(
        &mut self,
        was_asked: &Cell<bool>,
        repair: impl FnOnce(Listener<'_>) -> (Log, Vec<Error>),
    ) -> (Log, Vec<Error>) {
        let tell = &mut |log: &Log, is_repaired| self.read_on(log, is_repaired);
        let (log, errors) = repair(Listener { was_asked, tell });
        self.read_on(&log, !errors.is_empty());
        (log, errors)
    }

    /// Says whether all has gone well so far.
    fn read_on(&mut self, log: &Log, is_repaired: bool) -> bool {
        // A repair can make a text ambiguous, which is not its writer's fault.
        if is_repaired && self.parser.goal == Goal::OnlyTree {
            self.parser.goal = Goal::AnyTree;
        }
        if self.outcome.is_ok() {
            self.outcome = log.read_on(self.parser, &mut self.told, self.sink);
        }
        self.outcome.is_ok()
    }
}

/// Repairs a text and tells of its events in one pass. The repair's errors are left in `errors`.
pub(super) struct Repairing<'a> {
    /// Its parser finds the repairs.
    pub job: Job<'a>,
    /// Reads the repaired text to the sink.
    pub follower: &'a mut Parser,
    pub errors: &'a mut Vec<Error>,
}

impl Repairing<'_> {
    fn read(self, conditions: Conditions<'_>, sink: &mut Sink<'_>) -> Result<(), Option<Error>> {
        let Self { job, follower, errors } = self;
        let was_asked = Cell::new(false);
        let noting = |number: u32, text: &str| {
            was_asked.set(true);
            conditions(number, text)
        };
        let mut job = Job { conditions: Some(&noting), ..job };
        job.begin(Goal::Recognition).map_err(|halt| job.explain(halt))?;
        let mut follower = Follower::new(follower, job.settings, sink);
        let input = job.input();
        let (log, found) = follower.follow(&was_asked, |listener| {
            recovery::repair(job.parser, input, None, Some(listener))
        });
        *errors = found;
        match follower.outcome {
            Ok(()) if log.is_sentence() => Ok(()),
            Ok(()) | Err(Halt::Rejected) => Err(None),
            Err(Halt::Ambiguous) => {
                Err(Some(job.explain_guarded_ambiguity(log.end_of(follower.told))))
            }
            Err(halt) => Err(Some(job.explain(halt))),
        }
    }
}

impl Driver for Repairing<'_> {
    /// `None` if the errors of the repair already say why it stopped.
    type Error = Option<Error>;

    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error {
        Some(Error::action(span, cause).located_in(text))
    }

    fn offset(&self) -> usize {
        self.job.settings.offset
    }

    fn drive<const TOKENS: u32, const LINES: bool>(
        self,
        _scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error> {
        self.read(NO_CONDITIONS, &mut sink)
    }

    fn drive_guarded<const TOKENS: u32, const LINES: bool>(
        self,
        conditions: Conditions<'_>,
        _scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error> {
        self.read(conditions, &mut sink)
    }
}
