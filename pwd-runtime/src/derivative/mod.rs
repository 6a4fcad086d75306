//! The derivative as a value: the language that is left after some input.

mod bytes;
mod equations;
mod layout;
mod names;
mod patterns;
mod print;
mod standalone;
mod state;

use crate::actions::Guards;
use crate::engine::{Cache, Graph, Limits};
use crate::error::Error;
use crate::language::Language;
use crate::lock::Lock;
use crate::placing::Placing;
use crate::table::RuleId;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
pub use bytes::ByteDerivative;
use core::fmt;
use print::Printed;
use state::{Fed, Shared, Work};

/// The language that is left after some input: all the ways in which that input could go on.
///
/// Its memory follows the nesting of the input, not its length. A clone costs nothing until it is
/// fed. It displays as a grammar that loads again, unless a token has a `via` or an `if`.
///
/// `G` is `()`, unless a token's `if` guard names a parameter. The derivative then keeps the parameters.
///
/// ```
/// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
///
/// let mut left = Nest::nest().derivative();
/// left.feed("((x")?;
/// assert_eq!(left.to_string(), "derivative = \"))\";\n");
///
/// let mut done = left.clone();
/// done.feed("))")?;
/// assert!(done.is_complete() && !left.is_complete());
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[derive(Clone)]
pub struct Derivative<G = ()> {
    /// Shared by clones, until one of them outgrows it.
    shared: Arc<Lock<Shared>>,
    /// Shared by clones, until one of them is fed.
    state: Arc<Lock<Fed>>,
    /// What is added to the spans of errors.
    offset: usize,
    guards: G,
}

impl<G: Guards<()>> Derivative<G> {
    pub(crate) fn new(
        language: Arc<Language>,
        rule: RuleId,
        limits: Limits,
        offset: usize,
        guards: G,
    ) -> Self {
        let mut cache = Cache::new(language, limits);
        let state = Fed::new(&mut cache, rule, limits);
        Self {
            shared: Arc::new(Lock::new(Shared { cache, graph: Graph::default() })),
            state: Arc::new(Lock::new(state)),
            offset,
            guards,
        }
    }

    /// Derives by the next piece of the input, which may be cut anywhere, inside a token too.
    ///
    /// # Errors
    ///
    /// If no sentence goes on with `piece`, or `max_memory` is passed. Nothing changes then. The
    /// error's place counts from the start of the first piece.
    ///
    /// # Examples
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Flag; skip = " "; flag = "true" | "false"; }
    ///
    /// let mut left = Flag::flag().derivative();
    /// assert!(left.feed("tr").is_ok());
    /// assert!(left.feed("ee").is_err());
    /// assert!(left.feed("ue").is_ok() && left.is_complete());
    /// ```
    pub fn feed(&mut self, piece: &str) -> Result<(), Error> {
        if Arc::strong_count(&self.state) > 1 {
            self.state = Arc::new(Lock::new(self.state.with(|state| state.clone())));
        }
        let (result, renewed) = self.work(|mut work| (work.feed(piece), work.into_renewed()));
        if let Some(cache) = renewed {
            self.shared = Arc::new(Lock::new(Shared { cache, graph: Graph::default() }));
        }
        result.map_err(|error| error.placed(&Placing::Offset(self.offset)))
    }

    /// Whether the input so far is a sentence: whether what is left holds the empty string.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Pairs; pairs = "ab"*; }
    ///
    /// let mut left = Pairs::pairs().derivative();
    /// assert!(left.is_complete());
    /// left.feed("aba")?;
    /// assert!(!left.is_complete());
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.work(|mut work| work.is_complete())
    }

    /// What can come next, named as in [`Error::expected`]. If the input ends inside a token that
    /// cannot end there, these are the tokens that it may become.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Shell; skip = " "; command = "go" ("up" | "under" | "down"); }
    ///
    /// let mut left = Shell::command().derivative();
    /// left.feed("go ")?;
    /// assert_eq!(left.expected(), [r#""down""#, r#""under""#, r#""up""#]);
    /// left.feed("u")?;
    /// assert_eq!(left.expected(), [r#""under""#, r#""up""#]);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn expected(&self) -> Vec<String> {
        self.work(|mut work| work.expected())
    }

    /// Draws it in Graphviz's dot language: a box for what is left of the input's own alternatives,
    /// and one for each context that they return to.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Nest; nest = "(" nest ")" | "x"; }
    ///
    /// assert!(Nest::nest().derivative().to_dot().starts_with("digraph"));
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String {
        self.print(|printed| printed.dot())
    }

    fn print(&self, print: impl FnOnce(Printed<'_>) -> String) -> String {
        self.work(|mut work| {
            work.at_end(|prospect, unread, start, modes| {
                print(Printed::new(prospect, unread, start, modes))
            })
        })
    }

    fn work<R>(&self, task: impl FnOnce(Work<'_>) -> R) -> R {
        self.guards.with(&(), |conditions| {
            self.shared
                .with(|shared| self.state.with(|state| task(Work::new(shared, state, conditions))))
        })
    }
}

impl<G: Guards<()>> fmt::Display for Derivative<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(|printed| printed.grammar()))
    }
}

impl<G: Guards<()>> fmt::Debug for Derivative<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivative").field("expected", &self.expected()).finish_non_exhaustive()
    }
}
