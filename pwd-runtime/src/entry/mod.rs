//! What a grammar's entry can do.

mod bytes;
mod forest;
mod guarded;
mod job;
mod lexed;
mod parse;
mod pool;
mod prefix;
mod recover;
mod skips;
#[cfg(feature = "std")]
mod stream;
mod tokens;
mod widening;

use crate::actions::{Actions, Guards};
use crate::derivative::Derivative;
use crate::engine::{ForkSite, Goal, Profile, Statistics};
use crate::error::Error;
use crate::table::RuleId;
use crate::tree::{Builder, Tree};
use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;
use job::{Job, Settings};
use pool::Parsers;

pub use bytes::ByteEntry;
pub use lexed::Given;
pub use parse::Parse;
pub use pool::Loaded;
pub(crate) use pool::Origin;
pub use skips::WithSkips;
pub use tokens::{TokenEntry, TokenItem, with_lexer_errors};

/// A rule of a grammar, ready to parse text. It is cheap to make, and can be used many times.
///
/// `A` holds the grammar's actions and parameters. A grammar that was loaded at run time has none.
/// `G` is `()`, unless a token's `if` guard names a parameter.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Numbers;
///     skip = " ";
///     token number: u32 = r"[0-9]+" { text.parse()? };
///     pub list: Vec<u32> = number ** ",";
/// }
///
/// let mut list = Numbers::list();
/// assert_eq!(list.parse("1, 2")?, [1, 2]);
/// assert_eq!(list.tree("3")?.to_string(), r#"(list "3")"#);
/// assert!(list.recognize("4,").is_err());
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "an entry does nothing until it is given an input"]
pub struct Entry<A = (), G = ()> {
    parsers: Parsers,
    settings: Settings,
    actions: A,
    guards: G,
}

impl<A, G: Guards<A>> Entry<A, G> {
    #[inline(always)]
    pub(crate) fn new(origin: Origin, rule: RuleId, actions: A, guards: G) -> Self {
        let settings = Settings::new(rule, origin.traits());
        Self { parsers: Parsers::new(origin), settings, actions, guards }
    }

    /// Lends `work` a job that runs no action. One that does gets its guards from the actions.
    #[inline]
    fn with_job<R>(
        &mut self,
        settings: Settings,
        text: &str,
        work: impl FnOnce(Job<'_>) -> R,
    ) -> R {
        self.guards.with(&self.actions, |conditions| {
            self.parsers
                .with(|parser| work(Job { parser, settings, text, conditions, uncut: None }))
        })
    }

    /// Parses all of `text`, and runs the actions: once each, children first, from left to right.
    ///
    /// # Errors
    ///
    /// If `text` is no sentence or has more than one tree, an action fails, or a limit is passed.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; depth: u32 = "(" n:depth ")" { n + 1 } | "" { 0 }; }
    ///
    /// assert_eq!(Nest::depth().parse("(())").unwrap(), 2);
    /// ```
    #[inline]
    pub fn parse<'input>(&mut self, text: &'input str) -> Result<A::Value, Error>
    where
        A: Actions<'input>,
    {
        let settings = self.settings.for_actions();
        self.parsers
            .with(|parser| self.actions.build(text, Job::new(parser, settings, text)))
            .map_err(settings.placed())
    }

    /// Checks that `text` is a sentence. It runs no action, and does not mind ambiguity.
    ///
    /// # Errors
    ///
    /// If `text` is no sentence, or a limit is passed.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Sums; sum = sum "+" sum | "1"; }
    ///
    /// assert!(Sums::sum().recognize("1+1+1").is_ok());
    /// assert_eq!(Sums::sum().recognize("1++1").unwrap_err().column(), 3);
    /// ```
    pub fn recognize(&mut self, text: &str) -> Result<(), Error> {
        self.with_job(self.settings, text, |mut job| job.recognize())
            .map_err(self.settings.placed())
    }

    /// Parses all of `text` into an untyped [`Tree`]. It runs no action.
    ///
    /// # Errors
    ///
    /// If `text` is no sentence or has more than one tree, or a limit is passed.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest? ")"; }
    ///
    /// assert_eq!(Nest::nest().tree("(())").unwrap().to_string(), r#"(nest "(" (nest "(" ")") ")")"#);
    /// ```
    pub fn tree(&mut self, text: &str) -> Result<Tree, Error> {
        self.with_job(self.settings, text, build_tree).map_err(self.settings.placed())
    }

    /// Parses the longest prefix of `text` that is a sentence, and gives the rest with its value.
    ///
    /// The prefix ends between tokens, and takes the skipped text after its last one. No action
    /// runs before its end is known.
    ///
    /// # Errors
    ///
    /// If no prefix is a sentence; and as [`parse`](Self::parse) for the longest one.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Sums;
    ///     skip = " ";
    ///     token number: u32 = r"[0-9]+" { text.parse()? };
    ///     sum: u32 = a:sum "+" b:number { a + b } | number;
    /// }
    ///
    /// assert_eq!(Sums::sum().parse_prefix("1 + 2 + x").unwrap(), (3, "+ x"));
    /// ```
    pub fn parse_prefix<'input>(
        &mut self,
        text: &'input str,
    ) -> Result<(A::Value, &'input str), Error>
    where
        A: Actions<'input>,
    {
        let length = self
            .with_job(self.settings, text, |mut job| {
                job.longest_prefix().map(|prefix| prefix.length).map_err(|halt| job.explain(halt))
            })
            .map_err(self.settings.placed())?;
        Ok((self.parse_start(text, length)?, &text[length..]))
    }

    /// Parses the first `length` bytes of `text`.
    fn parse_start<'input>(&mut self, text: &'input str, length: usize) -> Result<A::Value, Error>
    where
        A: Actions<'input>,
    {
        let settings = self.settings.for_actions();
        let value = self.parsers.with(|parser| {
            self.actions.build(&text[..length], Job::for_prefix(parser, settings, text, length))
        });
        value.map_err(settings.placed())
    }

    /// Parses sentence after sentence from `reader`, each as long as it can be. It needs the feature
    /// `std`.
    ///
    /// Memory follows the longest sentence, and a value is yielded as soon as it is known to have
    /// ended. The reader needs no buffer. An error's place counts from the start of the stream, but
    /// the spans that actions see count from the end of the sentence before.
    ///
    /// An empty sentence is an error. The iterator goes on after a sentence that is ambiguous, too
    /// deep, or fails in an action, and ends after any other error.
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Lists;
    ///     skip = r"\s+";
    ///     token number: u32 = r"[0-9]+" { text.parse()? };
    ///     list: Vec<u32> = "[" number* "]";
    /// }
    ///
    /// let lists: Result<Vec<_>, _> = Lists::list().parse_each("[1 2]\n[3]\n".as_bytes()).collect();
    /// assert_eq!(lists.unwrap(), [vec![1, 2], vec![3]]);
    /// ```
    #[cfg(feature = "std")]
    pub fn parse_each<T>(
        mut self,
        reader: impl std::io::Read,
    ) -> impl Iterator<Item = Result<T, Error>>
    where
        A: for<'input> Actions<'input, Value = T>,
    {
        let (mut stream, settings) = (stream::Stream::new(reader), self.settings.for_actions());
        core::iter::from_fn(move || {
            self.parsers
                .with(|parser| stream.next(parser, settings, &mut self.actions, &self.guards))
                .map(|value| value.map_err(settings.placed()))
        })
    }

    /// The rule's language as a value, which can be derived by input in pieces.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let mut left = Nest::nest().derivative();
    /// left.feed("(x").unwrap();
    /// assert_eq!(left.expected(), [r#"")""#]);
    /// ```
    #[must_use]
    pub fn derivative(mut self) -> Derivative<G::Kept> {
        let language = self.parsers.with(|parser| Arc::clone(parser.language()));
        Derivative::new(
            language,
            self.settings.rule,
            self.settings.limits,
            self.settings.offset,
            self.guards.keep(self.actions),
        )
    }

    /// Makes each call take the first of a text's trees, where it would else fail as ambiguous. The
    /// language stays the same, and [`forest`](Self::forest) still holds every tree.
    ///
    /// The first tree is the one that a backtracking parser would meet first: from the top down and
    /// from left to right, the earlier alternative wins, and so does one more item of an option or a
    /// repetition. Precedence and `#[prefer]` are applied before that.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pairs; pair = part part; part = "x" "x"?; }
    ///
    /// assert!(Pairs::pair().tree("xxx").is_err());
    /// let tree = Pairs::pair().ordered().tree("xxx")?;
    /// assert_eq!(tree.to_string(), r#"(pair (part "x" "x") (part "x"))"#);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn ordered(mut self) -> Self {
        self.settings.limits.ordered = true;
        self.parsers.parts.add_order();
        self
    }

    /// Adds `offset` to every span, for a text that is a part of a larger one: to those that actions
    /// see, and those of trees and errors. Render an error with the larger text, which alone can
    /// tell its line.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let file = "nest: (y)";
    /// let error = Nest::nest().starting_at(6).parse(&file[6..]).unwrap_err();
    /// assert_eq!(&file[error.span().range()], "y");
    /// assert!(error.render("file", file).contains("file:1:8"));
    /// ```
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.settings.offset = offset;
        self
    }

    /// Bounds the height of the tree. A repetition counts as one level, and so does a run of left
    /// recursion in a rule that does not generate its type.
    ///
    /// The parser never recurses, but Rust drops, prints and compares nested values recursively. So
    /// calls that run actions have a limit of 1,000 by default, and the other calls have none.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().max_depth(2).parse("(((x)))").unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Limit);
    /// assert!(Nest::nest().max_depth(usize::MAX).parse("(((x)))").is_ok());
    /// ```
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.settings.set_max_depth(levels);
        self
    }

    /// Bounds the parser's own working memory, which is 2 GiB by default, or 1 GiB on a 32-bit
    /// target. Values and trees are not counted.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// let error = Nest::nest().max_memory(100_000).recognize(&"(".repeat(50_000)).unwrap_err();
    /// assert_eq!(error.kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.settings.limits.memory = bytes;
        self
    }

    /// Bounds the cache of derivatives, which is kept from parse to parse and rebuilt when it is full.
    /// No size changes a result. The default is 64 MiB, or up to 256 MiB for a very large grammar. It
    /// never takes more than a quarter of [`max_memory`](Self::max_memory).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// assert!(Nest::nest().max_cache(64 << 10).recognize("((x))").is_ok());
    /// ```
    pub fn max_cache(mut self, bytes: usize) -> Self {
        self.settings.limits.cache = Some(u32::try_from(bytes).unwrap_or(u32::MAX));
        self
    }

    /// Bounds the errors that a recovery repairs, which is 10,000 by default. At the next one it
    /// stops, with a last error of the kind [`Limit`](crate::ErrorKind::Limit).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar List; list = "[" "1" ** "," "]"; }
    ///
    /// let (value, errors) = List::list().max_errors(1).recover("[1,1,,1,1,1,1,,1]");
    /// assert_eq!((value, errors.len()), (None, 2));
    /// assert_eq!(errors[1].kind(), pwd_parser::ErrorKind::Limit);
    /// ```
    pub fn max_errors(mut self, count: usize) -> Self {
        self.settings.set_max_errors(count);
        self
    }

    /// Bounds the derivatives that each pass over a text takes while several readings live. For the
    /// language server: not a part of the API.
    #[doc(hidden)]
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.settings.limits.steps = steps;
        self
    }

    /// Leaves all forks to the graph. For the project's own tests: not a part of the API.
    #[doc(hidden)]
    pub fn without_scout(mut self) -> Self {
        self.settings.limits.scouts = false;
        self
    }

    /// Leaves all forks to the scout. For the project's own tests: not a part of the API.
    #[doc(hidden)]
    pub fn without_glances(mut self) -> Self {
        self.settings.limits.glances = false;
        self
    }

    /// The work of the grammar's last parse. For the project's own tests: not a part of the API.
    #[doc(hidden)]
    pub fn statistics(&mut self) -> Statistics {
        self.parsers.with(|parser| parser.statistics)
    }
}

impl Entry {
    /// The forks that [`Self::tree`] meets in `text`. For the command: not a part of the API.
    #[doc(hidden)]
    pub fn fork_sites(&mut self, text: &str) -> alloc::vec::Vec<ForkSite> {
        self.parsers.with(|parser| {
            parser.profile = Some(Box::<Profile>::default());
            let mut job = Job::new(parser, self.settings, text);
            _ = job.run(Goal::OnlyTree, job::ignore_events);
            job.parser.profile.take().map(|profile| profile.into_sites()).unwrap_or_default()
        })
    }
}

/// Not generic, so that it is compiled once and not in each user's crate.
fn build_tree(mut job: Job<'_>) -> Result<Tree, Error> {
    let language = Arc::clone(job.parser.language());
    let mut builder = Builder::new(&language, job.text);
    job.run(
        Goal::OnlyTree,
        #[inline(always)]
        |event, span| {
            builder.take_event(event, span);
            Ok(())
        },
    )?;
    Ok(builder.finish().placed(&job.settings.placing()))
}

impl<A, G> fmt::Debug for Entry<A, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").finish_non_exhaustive()
    }
}
