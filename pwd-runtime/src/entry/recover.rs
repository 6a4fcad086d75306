//! The calls that go on after an error.

use super::Entry;
use super::guarded::Repairing;
use super::job::{Job, Settings, ignore_events};
use crate::Span;
use crate::actions::{ActionError, Actions, Driver, Guards, Scanned, Sink};
use crate::engine::{Goal, Halt, Limits};
use crate::error::{Error, ErrorKind};
use crate::recovery::{self, Log};
use crate::tree::{Builder, Tree};
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

impl<A, G: Guards<A>> Entry<A, G> {
    /// As [`Self::parse`], but it repairs each syntax error and goes on.
    ///
    /// A repair drops tokens and inserts literals, as few as will do; failing that, an `error` item
    /// in a rule matches what has to be dropped. Each error says what was assumed. The actions run
    /// once each, for the repaired text alone.
    ///
    /// The errors are in the order of the text, and there are none just if `parse` succeeds. There
    /// is no value if an action fails, a limit is passed, a text that needs no repair is ambiguous,
    /// or no literals can finish the text.
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Numbers;
    ///     skip = " ";
    ///     token number: u32 = r"[0-9]+" { text.parse()? };
    ///     list: Vec<u32> = "[" number ** "," "]";
    /// }
    ///
    /// let (value, errors) = Numbers::list().recover("[1 2, 3, 4");
    /// assert_eq!(value, Some(vec![1, 2, 3, 4]));
    /// assert_eq!(errors[0].notes(), [r#"assumed that "," is missing"#]);
    /// assert_eq!(errors[1].notes(), [r#"assumed that "]" is missing"#]);
    /// ```
    pub fn recover<'input>(&mut self, text: &'input str) -> (Option<A::Value>, Vec<Error>)
    where
        A: Actions<'input>,
    {
        let settings = self.settings.for_actions();
        if G::SEE_ACTIONS {
            let (mut parsers, mut errors) = (self.parsers.clone(), Vec::new());
            let value = self.parsers.with(|parser| {
                let (job, errors) = (Job::new(parser, settings, text), &mut errors);
                parsers
                    .with(|follower| self.actions.build(text, Repairing { job, follower, errors }))
            });
            return (or_noted(value, &mut errors), Error::all_placed(errors, &settings.placing()));
        }
        let recovered = self.parsers.with(|parser| {
            let mut job = Job::new(parser, settings, text);
            let (log, mut errors) = job.repair_if_rejected()?;
            let replay = Replay { job, log: &log };
            let value = log.is_sentence().then(|| self.actions.build(text, replay));
            let value = value.and_then(|value| or_noted(value, &mut errors));
            Some((value, Error::all_placed(errors, &settings.placing())))
        });
        recovered.unwrap_or_else(|| match self.parse(text) {
            Ok(value) => (Some(value), Vec::new()),
            Err(error) => (None, vec![error]),
        })
    }

    /// As [`Self::recover`], but it gives an untyped [`Tree`], whatever the text. It runs no action.
    ///
    /// The tree loses none of the text: see [`Tree::dropped`] and [`Node::is_inserted`]. Of an
    /// ambiguous text it is one of the trees. Where there would be no value for another reason,
    /// its root holds what was parsed, and then the rest of the text as an `error` token.
    ///
    /// [`Node::is_inserted`]: crate::Node::is_inserted
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let (tree, errors) = Nest::nest().recover_tree("(x");
    /// assert_eq!(tree.to_string(), r#"(nest "(" (nest "x") (MISSING ")"))"#);
    /// assert_eq!(errors.len(), 1);
    /// ```
    pub fn recover_tree(&mut self, text: &str) -> (Tree, Vec<Error>) {
        let (tree, errors) = self.with_job(self.settings, text, |job| job.recover_tree());
        let placing = self.settings.placing();
        (tree.placed(&placing), Error::all_placed(errors, &placing))
    }
}

impl Job<'_> {
    fn repair_if_rejected(&mut self) -> Option<(Log, Vec<Error>)> {
        let limits = Limits { depth: u32::MAX, ..self.settings.limits };
        let begun =
            self.parser.begin_text(self.settings.rule, Goal::Recognition, limits, self.input());
        let Err(Halt::Rejected) =
            begun.and_then(|()| self.parser.read(self.input(), ignore_events))
        else {
            return None;
        };
        self.begin(Goal::Recognition).ok()?;
        let input = self.input();
        Some(recovery::repair(self.parser, input, None, None))
    }

    fn recover_tree(mut self) -> (Tree, Vec<Error>) {
        let (language, text) = (Arc::clone(self.parser.language()), self.text);
        let rule = self.settings.rule;
        let build = |read: &mut dyn FnMut(&mut Sink<'_>) -> bool| {
            let mut builder = Builder::new(&language, text);
            let is_whole = read(&mut |event, span| {
                builder.take_event(event, span);
                Ok(())
            });
            if is_whole { builder.finish() } else { builder.finish_early(rule) }
        };
        let mut errors = Vec::new();
        let tree = match self.repair_if_rejected() {
            Some((log, found)) => {
                errors = found;
                let mut replay = Replay { job: self, log: &log };
                build(&mut |sink| {
                    or_noted(replay.read(sink), &mut errors).is_some() && log.is_sentence()
                })
                .with_dropped(log.dropped.clone())
            }
            None => {
                let tree = build(&mut |sink| {
                    self.run(Goal::OnlyTree, sink).map_err(|it| errors.push(it)).is_ok()
                });
                match errors.first().map(Error::kind) {
                    Some(ErrorKind::Ambiguous) => {
                        build(&mut |sink| self.run(Goal::AnyTree, sink).is_ok())
                    }
                    _ => tree,
                }
            }
        };
        (tree, errors)
    }
}

/// The value, or else nothing, with the failure added to `errors`.
fn or_noted<T>(value: Result<T, Option<Error>>, errors: &mut Vec<Error>) -> Option<T> {
    value.map_err(|failure| errors.extend(failure)).ok()
}

/// The events of a repaired text.
struct Replay<'a> {
    job: Job<'a>,
    log: &'a Log,
}

impl Replay<'_> {
    fn read(&mut self, sink: &mut Sink<'_>) -> Result<(), Option<Error>> {
        let Settings { rule, limits, .. } = self.job.settings;
        let error = match self.log.read(self.job.parser, rule, limits, sink) {
            Ok(()) => return Ok(()),
            Err(Halt::Action(span, source)) => Error::action(span, source),
            Err(Halt::Limit(span, limit)) if self.log.is_sentence() => Error::limit(span, limit),
            // The errors so far say why the text ends early. A guard that held before a dropped
            // token may also fail before the literal that took its place.
            Err(_) => return Err(None),
        };
        Err(Some(error.located_in(self.job.text)))
    }
}

impl Driver for Replay<'_> {
    /// `None` if the errors of the repair already say why it stopped.
    type Error = Option<Error>;

    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error {
        Some(Error::action(span, cause).located_in(text))
    }

    fn offset(&self) -> usize {
        self.job.settings.offset
    }

    fn drive<const TOKENS: u32, const LINES: bool>(
        mut self,
        _scanner: impl Fn(&[u8], usize) -> Scanned,
        mut sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Self::Error> {
        self.read(&mut sink)
    }
}
