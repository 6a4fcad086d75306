//! The owner of languages, and the languages that have no operands.

use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use core::cell::RefCell;
use core::fmt;

use super::Language;
use super::graph::{EMPTY, Graph, NodeId, Parses, Shape, Stack};

const DEFAULT_LIMIT: usize = 10_000_000;

/// Makes and owns languages over tokens of type `T`. Dropping it frees them all, cycles included.
///
/// ```
/// use pwd_parser::textbook::Arena;
///
/// let arena = Arena::new();
/// let even = arena.token("even", |number: &u32| number % 2 == 0);
/// assert_eq!(even.repeat().parse([2, 4]), Ok(vec![vec![2, 4]]));
/// ```
pub struct Arena<T> {
    pub(super) graph: RefCell<Graph<T>>,
}

impl<T: Clone + 'static> Arena<T> {
    /// An arena with compaction and the default limit.
    ///
    /// ```
    /// let arena = pwd_parser::textbook::Arena::<char>::new();
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self { graph: RefCell::new(Graph::new(DEFAULT_LIMIT)) }
    }

    /// Turns compaction on or off. The parses are the same, but without it dead branches pile up.
    ///
    /// ```
    /// # use pwd_parser::textbook::Arena;
    /// let arena = Arena::new().with_compaction(false);
    /// let dead = arena.literal('a').or(arena.literal('b')).derive('c')?;
    /// assert_eq!(dead.size()?, 3); // ∅ ∪ ∅
    /// # Ok::<(), pwd_parser::textbook::Error>(())
    /// ```
    #[must_use]
    pub fn with_compaction(mut self, compacts: bool) -> Self {
        self.graph.get_mut().compacts = compacts;
        self
    }

    /// Bounds the nodes that derivatives may fill the arena with, and the steps that one call may
    /// take to build its values. The default is ten million.
    ///
    /// ```
    /// # use pwd_parser::textbook::{Arena, Error};
    /// let arena = Arena::new().with_limit(1_000);
    /// assert_eq!(arena.literal('a').repeat().parse(std::iter::repeat('a')), Err(Error::Limit));
    /// ```
    #[must_use]
    pub fn with_limit(mut self, limit: usize) -> Self {
        self.graph.get_mut().limit = limit;
        self
    }

    /// `∅`, the language with no strings.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::<char>::new();
    /// assert_eq!(arena.empty::<()>().is_empty(), Ok(true));
    /// ```
    pub fn empty<V: 'static>(&self) -> Language<'_, T, V> {
        Language::new(self, EMPTY)
    }

    /// `ε`, the language of the empty string, which it parses as `value`.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::<char>::new();
    /// assert_eq!(arena.epsilon(7).parse_empty(), Ok(vec![7]));
    /// ```
    pub fn epsilon<V: Clone + 'static>(&self, value: V) -> Language<'_, T, V> {
        Language::new(self, self.action(move |stack| stack.push(Box::new(value.clone()))))
    }

    /// Any one token that passes `predicate`; its value is the token. Drawings show `name`.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.token("digit", char::is_ascii_digit).parse(['4']), Ok(vec!['4']));
    /// ```
    pub fn token(
        &self,
        name: &str,
        predicate: impl Fn(&T) -> bool + 'static,
    ) -> Language<'_, T, T> {
        let mut graph = self.graph.borrow_mut();
        let index = graph.predicates.len();
        graph.predicates.push((name.into(), Rc::new(predicate)));
        Language::new(self, graph.add(Shape::Token(index)))
    }

    /// One token that equals `token`.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal("if").parse(["if"]), Ok(vec!["if"]));
    /// ```
    pub fn literal(&self, token: T) -> Language<'_, T, T>
    where
        T: PartialEq + fmt::Debug,
    {
        self.token(&format!("{token:?}"), move |other| *other == token)
    }

    /// A language that can be used before [`Language::define`] gives it a body: the way to write
    /// recursion of any kind.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// let length = arena.rule::<usize>();
    /// length.define(length.then(arena.literal('a')).map(|(n, _)| n + 1).or(arena.epsilon(0)));
    /// assert_eq!(length.parse("aaa".chars()), Ok(vec![3]));
    /// ```
    pub fn rule<V: 'static>(&self) -> Language<'_, T, V> {
        Language::new(self, self.add(Shape::Undefined))
    }

    pub(super) fn add(&self, shape: Shape) -> NodeId {
        self.graph.borrow_mut().add(shape)
    }

    /// An `ε` whose one parse runs `action`.
    pub(super) fn action(&self, action: impl Fn(&mut Stack) + 'static) -> NodeId {
        let mut graph = self.graph.borrow_mut();
        let index = graph.actions.len();
        graph.actions.push(Rc::new(action));
        graph.add(Shape::Epsilon(Parses::Act(index)))
    }
}

impl<T: Clone + 'static> Default for Arena<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Arena<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Arena").finish_non_exhaustive()
    }
}
