//! Reads sentence after sentence from an [`io::Read`].

use super::job::{Job, Settings, ignore_events};
use super::prefix::Prefix;
use super::skips::Blank;
use crate::Span;
use crate::actions::{Actions, Guards};
use crate::engine::{Halt, Input, Lexed, Lexeme, Limit, Limits, Parser};
use crate::error::{Error, Passed};
use crate::lexer::Conditions;
use crate::table::{END, Gap};
use alloc::string::String;
use alloc::vec::Vec;
use std::io;

/// The most bytes that are asked of the reader at once.
const CHUNK: usize = 32 << 10;

pub(super) struct Stream<R> {
    reader: R,
    /// Its first `unfinished` bytes are the start of a character.
    chunk: Vec<u8>,
    unfinished: usize,
    /// The next sentence begins at `start`.
    text: String,
    start: usize,
    /// What came before `text`.
    front: Passed,
    /// Why nothing follows `text`, once nothing does.
    ending: Option<io::Result<()>>,
    has_failed: bool,
    /// Whether `text` is widened bytes.
    is_bytes: bool,
}

impl<R: io::Read> Stream<R> {
    pub fn new(reader: R) -> Self {
        Self {
            reader,
            chunk: alloc::vec![0; CHUNK],
            unfinished: 0,
            text: String::new(),
            start: 0,
            front: Passed::default(),
            ending: None,
            has_failed: false,
            is_bytes: false,
        }
    }

    /// Finds the next sentence, and runs the actions on it.
    pub fn next<A: for<'input> Actions<'input, Value = T>, T>(
        &mut self,
        parser: &mut Parser,
        settings: Settings,
        actions: &mut A,
        guards: &impl Guards<A>,
    ) -> Option<Result<T, Error>> {
        if self.has_failed {
            return None;
        }
        self.is_bytes = parser.language().is_bytes();
        let found = guards.with(actions, |conditions| self.find(parser, settings, conditions));
        let Some(found) = found.transpose() else {
            return self.pass_rest(actions, settings.offset).map(Err);
        };
        let found =
            found.map_err(|error| if self.ending.is_some() { error } else { error.in_part() });
        // Only a sentence whose end is known can be passed over.
        self.has_failed = found.is_err();
        let (start, rest) = (self.start, &self.text[self.start..]);
        let value = found.and_then(|length| {
            self.start += length;
            actions.build(&rest[..length], Job::for_prefix(parser, settings, rest, length))
        });
        Some(value.map_err(|error| self.in_stream(error, start)))
    }

    /// Runs the actions of the skips that follow the last sentence.
    fn pass_rest<A: for<'input> Actions<'input>>(
        &mut self,
        actions: &mut A,
        offset: usize,
    ) -> Option<Error> {
        let start = core::mem::replace(&mut self.start, self.text.len());
        let text = &self.text[start..];
        let error = actions.build(text, Blank { length: text.len(), offset }).err()??;
        Some(self.in_stream(error, start))
    }

    /// Places an error in the text from `start` among all that has been read.
    fn in_stream(&self, error: Error, start: usize) -> Error {
        let mut front = self.front;
        let (before, rest) = self.text.split_at(start);
        front.pass(before, self.is_bytes);
        let error = if self.is_bytes { error.narrowed_in(rest) } else { error };
        error.after(front)
    }

    /// The length of the next sentence, unless only skipped text is left.
    fn find(
        &mut self,
        parser: &mut Parser,
        settings: Settings,
        conditions: Option<Conditions<'_>>,
    ) -> Result<Option<usize>, Error> {
        while self.start == self.text.len() && self.ending.is_none() {
            self.fill();
        }
        let start = self.job(parser, settings, conditions).begin_prefix();
        let start = start.map_err(|halt| self.job(parser, settings, conditions).explain(halt))?;
        let stop = loop {
            let is_whole = matches!(self.ending, Some(Ok(())));
            match parser.read_part(
                Input::so_far(&self.text[self.start..], is_whole, conditions),
                ignore_events,
            ) {
                Ok(false) => {}
                stop => break stop.map(|_| ()),
            }
            if parser.end() > start && parser.prospect().0.acceptable(Gap::Glued) == [END] {
                return Ok(Some(parser.end() as usize));
            }
            self.wait(settings.limits)?;
        };
        let mut job = self.job(parser, settings, conditions);
        if job.parser.end() == start && is_blank(job.input(), job.parser) {
            return Ok(None);
        }
        match job.prefix_after(stop) {
            Ok(Prefix { last_token_end, length }) if last_token_end > start => Ok(Some(length)),
            Ok(_) => Err(job.explain(Halt::Rejected)),
            Err(halt) => Err(job.explain(halt)),
        }
    }

    fn job<'a>(
        &'a self,
        parser: &'a mut Parser,
        settings: Settings,
        conditions: Option<Conditions<'a>>,
    ) -> Job<'a> {
        Job { parser, settings, text: &self.text[self.start..], conditions, uncut: None }
    }

    /// Reads on, for a sentence that has not ended.
    fn wait(&mut self, limits: Limits) -> Result<(), Error> {
        let sentence = &self.text[self.start..];
        let end = Span { start: sentence.len(), end: sentence.len() };
        let error = match self.ending.take() {
            Some(Err(error)) => Error::io(end, error),
            _ if sentence.len() > limits.memory => Error::limit(end, Limit::Memory(limits.memory)),
            _ if sentence.len() > Limits::LARGEST_INPUT - CHUNK => Error::limit(end, Limit::Input),
            _ => {
                self.fill();
                return Ok(());
            }
        };
        Err(error.located_in(sentence))
    }

    /// Reads once, so as not to wait for more than has been sent.
    fn fill(&mut self) {
        self.front.pass(&self.text[..self.start], self.is_bytes);
        self.text.drain(..core::mem::take(&mut self.start));
        let not_utf8 =
            || Some(Err(io::Error::new(io::ErrorKind::InvalidData, "the input is not UTF-8")));
        let filled = match self.reader.read(&mut self.chunk[self.unfinished..]) {
            Ok(0) if self.unfinished > 0 => return self.ending = not_utf8(),
            Ok(0) => return self.ending = Some(Ok(())),
            Ok(count) => self.unfinished + count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return,
            Err(error) => return self.ending = Some(Err(error)),
        };
        let valid = match str::from_utf8(&self.chunk[..filled]) {
            Ok(text) => text,
            Err(error) => {
                self.ending = error.error_len().and_then(|_| not_utf8());
                str::from_utf8(&self.chunk[..error.valid_up_to()]).unwrap_or_default()
            }
        };
        self.text.push_str(valid);
        let rest = valid.len()..filled;
        self.unfinished = rest.len();
        self.chunk.copy_within(rest, 0);
    }
}

fn is_blank(input: Input<'_>, parser: &mut Parser) -> bool {
    let at = parser.end() as usize;
    let (mut prospect, lexing) = parser.prospect();
    matches!(prospect.lex(input, at, lexing), Lexed::Token(Lexeme { token: END, .. }))
}
