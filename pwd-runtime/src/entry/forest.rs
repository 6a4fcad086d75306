//! The call that gives all the parses of a text.

use super::Entry;
use super::job::{Job, ignore_events};
use crate::Span;
use crate::actions::{Borrow, Borrowed, Guards, Needs};
use crate::engine::packed::Keep;
use crate::engine::{Goal, Limit};
use crate::error::Error;
use crate::forest::{Forest, Parses};

impl<A, G: Guards<A>> Entry<A, G> {
    /// Parses all of `text` into a [`Forest`] of all its trees. It runs no action.
    ///
    /// The forest borrows `text` only if the entry's value or parameters can hold a part of it.
    ///
    /// # Errors
    ///
    /// If `text` is no sentence, or its forest does not fit in [`max_memory`](Self::max_memory).
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Splits; split = ("a" | "aa")*; }
    ///
    /// assert_eq!(Splits::split().forest("aaaa")?.count(), 5);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn forest<'text, 'input>(self, text: &'text str) -> Result<Forest<'input, A>, Error>
    where
        A: Needs<Text: Borrow<'text, 'input>>,
    {
        self.forest_with(text, A::Text::borrow(text))
    }

    pub(super) fn forest_with<'input>(
        mut self,
        text: &str,
        borrowed: Borrowed<'input>,
    ) -> Result<Forest<'input, A>, Error> {
        let parses =
            self.with_job(self.settings, text, read_all).map_err(self.settings.placed())?;
        Ok(Forest::new(parses, text, borrowed, self.actions))
    }
}

/// Not generic, so that it is compiled once and not in each user's crate.
fn read_all(mut job: Job<'_>) -> Result<Parses, Error> {
    job.run(Goal::Forest(Keep::All), ignore_events)?;
    let limits = job.settings.for_actions().limits;
    Parses::take_from(job.parser, limits, job.settings.placing()).ok_or_else(|| {
        let end = Span { start: job.text.len(), end: job.text.len() };
        Error::limit(end, Limit::Memory(limits.memory)).located_in(job.text)
    })
}
