//! The typed face of the graph. Each parse of a `Language<T, V>` leaves exactly one `V` on the
//! stack of values, and every way to combine languages keeps that true.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::graph::{EMPTY, Graph, NodeId, Shape};
use super::parses::pop;
use super::{Arena, Error};

/// A set of strings of `T`, each parse of which has a value of type `V`. It is a handle into an
/// [`Arena`], and free to copy.
///
/// ```
/// use pwd_parser::textbook::Arena;
///
/// let arena = Arena::new();
/// let bit = arena.literal('0').or(arena.literal('1'));
/// assert_eq!(bit.then(bit).parse("10".chars()), Ok(vec![('1', '0')]));
/// ```
///
/// # Errors
///
/// Every call that gives a `Result` fails with [`Error::Undefined`] if the language reaches a rule
/// with no body, and with [`Error::Limit`] past the arena's limit. Those that give values fail
/// with [`Error::Infinite`] if there are infinitely many.
///
/// # Panics
///
/// Combining languages of two different arenas panics.
#[must_use]
pub struct Language<'arena, T, V> {
    arena: &'arena Arena<T>,
    node: NodeId,
    // Invariant in `V`: subtypes have different `TypeId`s, so the stack could not convert them.
    value: PhantomData<fn(V) -> V>,
}

impl<'arena, T: Clone + 'static, V: 'static> Language<'arena, T, V> {
    pub(super) fn new(arena: &'arena Arena<T>, node: NodeId) -> Self {
        Self { arena, node, value: PhantomData }
    }

    /// The union: all parses of both languages.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::<char>::new();
    /// assert_eq!(arena.epsilon(1).or(arena.epsilon(2)).parse_empty(), Ok(vec![1, 2]));
    /// ```
    pub fn or(self, other: Self) -> Self {
        Self::new(self.arena, self.arena.add(Shape::Union(self.node, self.sibling(other))))
    }

    /// The sequence: a string of this language, then one of `next`.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal(1).then(arena.literal(2)).parse([1, 2]), Ok(vec![(1, 2)]));
    /// ```
    pub fn then<W: 'static>(self, next: Language<'arena, T, W>) -> Language<'arena, T, (V, W)> {
        let pair = self.arena.action(|stack| {
            let second = pop::<W>(stack);
            let first = pop::<V>(stack);
            stack.push(Box::new((first, second)));
        });
        self.followed_by(self.arena.add(Shape::Sequence(self.sibling(next), pair)))
    }

    /// A reduction: the same strings, with `reduce` applied to each value. It runs only for the
    /// parses that are returned.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal('a').map(u32::from).parse(['a']), Ok(vec![97]));
    /// ```
    pub fn map<W: 'static>(self, reduce: impl Fn(V) -> W + 'static) -> Language<'arena, T, W> {
        self.followed_by(self.arena.action(move |stack| {
            let value = reduce(pop(stack));
            stack.push(Box::new(value));
        }))
    }

    /// The repetition: zero or more strings of this language.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal(0).repeat().parse([0, 0]), Ok(vec![vec![0, 0]]));
    /// ```
    pub fn repeat(self) -> Language<'arena, T, Vec<V>> {
        let arena = self.arena;
        let start = arena.action(|stack| stack.push(Box::new(Vec::<V>::new())));
        let append = arena.action(|stack| {
            let item = pop::<V>(stack);
            let mut items = pop::<Vec<V>>(stack);
            items.push(item);
            stack.push(Box::new(items));
        });
        // rest = self · append · rest ∪ ε
        let rest = arena.add(Shape::Undefined);
        let more = arena.add(Shape::Sequence(self.node, arena.add(Shape::Sequence(append, rest))));
        let body = Shape::Union(more, arena.action(|_| {}));
        arena.graph.borrow_mut().nodes[rest].shape = body;
        Language::new(arena, arena.add(Shape::Sequence(start, rest)))
    }

    /// Gives a body to a language that [`Arena::rule`] made.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// let depth = arena.rule::<u32>();
    /// let nested = arena.literal('(').then(depth).then(arena.literal(')'));
    /// depth.define(nested.map(|((_, n), _)| n + 1).or(arena.epsilon(0)));
    /// assert_eq!(depth.parse("(())".chars()), Ok(vec![2]));
    /// ```
    ///
    /// # Panics
    ///
    /// If this language is not a rule, or already has a body.
    pub fn define(self, body: Self) {
        let shape = &mut self.arena.graph.borrow_mut().nodes[self.node].shape;
        assert!(matches!(shape, Shape::Undefined), "only a rule with no body can be defined");
        *shape = Shape::Union(self.sibling(body), EMPTY);
    }

    /// The derivative: what may follow `token`, with the parses of the whole.
    ///
    /// It is worked out when it is first used, each node once, and stays in the arena.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// let rest = arena.literal('a').then(arena.literal('b')).derive('a')?;
    /// assert_eq!(rest.parse(['b'])?, [('a', 'b')]);
    /// # Ok::<(), pwd_parser::textbook::Error>(())
    /// ```
    pub fn derive(self, token: T) -> Result<Self, Error> {
        Ok(Self::new(self.arena, self.arena.graph.borrow_mut().derive(self.node, token)?))
    }

    /// Whether the empty string is in the language.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal('a').repeat().is_nullable(), Ok(true));
    /// ```
    pub fn is_nullable(self) -> Result<bool, Error> {
        self.ask(|graph| graph.facts(self.node).nullable)
    }

    /// Whether no string is in the language. Every predicate is taken to pass some token.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert!(arena.literal('a').derive('b')?.is_empty()?);
    /// # Ok::<(), pwd_parser::textbook::Error>(())
    /// ```
    pub fn is_empty(self) -> Result<bool, Error> {
        self.ask(|graph| !graph.facts(self.node).productive)
    }

    /// The value of each parse of the empty string.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal('a').derive('a')?.parse_empty()?, ['a']);
    /// # Ok::<(), pwd_parser::textbook::Error>(())
    /// ```
    pub fn parse_empty(self) -> Result<Vec<V>, Error> {
        let mut graph = self.arena.graph.borrow_mut();
        let mut budget = graph.limit;
        graph.parse_empty(self.node, &mut budget)
    }

    /// The value of each parse of all of `input`. Its derivatives do not stay in the arena.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// let run = arena.literal('a').repeat().map(|run| run.len());
    /// assert_eq!(run.then(run).parse("aa".chars()), Ok(vec![(2, 0), (1, 1), (0, 2)]));
    /// assert_eq!(run.parse("ab".chars()), Ok(vec![]));
    /// ```
    pub fn parse(self, input: impl IntoIterator<Item = T>) -> Result<Vec<V>, Error> {
        let scratch = self.scratch()?;
        let mut rest = Language::new(&scratch, self.node);
        for token in input {
            rest = rest.derive(token)?;
            if rest.is_empty()? {
                break;
            }
        }
        rest.parse_empty()
    }

    /// The partial parses: each parse of each prefix of `input`, with the number of tokens that
    /// it took, shortest first.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// let run = arena.literal('a').repeat().map(String::from_iter);
    /// assert_eq!(run.parse_prefixes("ab".chars()), Ok(vec![("".into(), 0), ("a".into(), 1)]));
    /// ```
    pub fn parse_prefixes(
        self,
        input: impl IntoIterator<Item = T>,
    ) -> Result<Vec<(V, usize)>, Error> {
        let mut graph = self.scratch()?.graph.into_inner();
        let (mut rest, mut budget, mut input) = (self.node, graph.limit, input.into_iter());
        let mut parses = Vec::new();
        for length in 0.. {
            let values = graph.parse_empty(rest, &mut budget)?;
            parses.extend(values.into_iter().map(|value| (value, length)));
            match graph.facts(rest).productive.then(|| input.next()).flatten() {
                Some(token) => rest = graph.derive(rest, token)?,
                None => break,
            }
        }
        Ok(parses)
    }

    /// The number of nodes in the language's grammar. An `ε` is one, whatever parses it holds.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert_eq!(arena.literal('a').or(arena.literal('b')).size(), Ok(3));
    /// ```
    pub fn size(self) -> Result<usize, Error> {
        self.ask(|graph| graph.reachable(self.node).len())
    }

    /// Draws the language's grammar in Graphviz's dot format.
    ///
    /// ```
    /// # let arena = pwd_parser::textbook::Arena::new();
    /// assert!(arena.literal('a').repeat().to_dot()?.starts_with("digraph"));
    /// # Ok::<(), pwd_parser::textbook::Error>(())
    /// ```
    pub fn to_dot(self) -> Result<String, Error> {
        self.ask(|graph| graph.to_dot(self.node))
    }

    fn ask<R>(self, question: impl FnOnce(&Graph<T>) -> R) -> Result<R, Error> {
        let mut graph = self.arena.graph.borrow_mut();
        graph.settle(self.node)?;
        Ok(question(&graph))
    }

    /// A copy of the arena, for derivatives that are dropped with it.
    fn scratch(self) -> Result<Arena<T>, Error> {
        self.ask(|graph| Arena { graph: graph.clone().into() })
    }

    fn followed_by<W: 'static>(self, next: NodeId) -> Language<'arena, T, W> {
        Language::new(self.arena, self.arena.add(Shape::Sequence(self.node, next)))
    }

    fn sibling<W>(self, other: Language<'arena, T, W>) -> NodeId {
        assert!(core::ptr::eq(self.arena, other.arena), "the languages are of different arenas");
        other.node
    }
}

impl<T, V> Clone for Language<'_, T, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, V> Copy for Language<'_, T, V> {}

impl<T, V> fmt::Debug for Language<'_, T, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Language").field("node", &self.node).finish_non_exhaustive()
    }
}
