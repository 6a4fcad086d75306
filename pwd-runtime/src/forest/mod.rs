//! All the parses of a text, shared and packed.
//!
//! The graph grows a [`packed::Packed`] forest. Once it has left the parser it never changes, and
//! each tree is a choice of one pack at each node that is met from the root. Nothing here recurses
//! on a forest's depth.

pub(crate) mod ambiguity;
mod choices;
mod count;
mod counting;
mod drawing;
mod iter;
mod natural;
mod parses;
mod unfolding;
mod view;
mod weights;

use crate::actions::{Borrowed, Needs, Run};
use crate::lock::Lock;
use crate::tree::Tree;
use alloc::string::String;
use alloc::sync::Arc;
use choices::Sampler;
use core::fmt;
use unfolding::Unfolding;
use view::View;

pub use count::Count;
pub use iter::{Trees, Values};
pub(crate) use parses::Parses;

/// All the trees of a text, in space that is at worst cubic in its length. A clone shares them.
///
/// Trees are derivations, with `x?` read as `"" | x` and `x*` as `"" | x* x`. So two of them can
/// print alike, as the two of `"a"? "a"?` on `a` do. Precedence and `#[prefer]` have been applied.
///
/// `'input` is the lifetime of the text if values can borrow from it, and else any lifetime at all.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Minus;
///     token number: i32 = r"[0-9]+" { text.parse()? };
///     #[allow(missing_associativity)]
///     pub expr: i32 = a:expr "-" b:expr { a - b } | number;
/// }
///
/// let forest = Minus::expr().forest("8-4-2")?;
/// assert_eq!(forest.count(), 2);
///
/// let mut values = forest.values().collect::<Result<Vec<i32>, _>>()?;
/// values.sort();
/// assert_eq!(values, [2, 6]);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
pub struct Forest<'input, A = ()> {
    parses: Arc<Parses>,
    text: Arc<str>,
    borrowed: Borrowed<'input>,
    actions: Arc<Lock<A>>,
}

impl<'input, A> Forest<'input, A> {
    pub(crate) fn new(parses: Parses, text: &str, borrowed: Borrowed<'input>, actions: A) -> Self {
        let actions = Arc::new(Lock::new(actions));
        Self { parses: Arc::new(parses), text: text.into(), borrowed, actions }
    }

    /// The number of trees, which is at least 1. It does not go through them.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Splits; split = ("a" | "aa")*; }
    ///
    /// let text = "a".repeat(100);
    /// assert_eq!(Splits::split().forest(&text)?.count().to_string(), "573147844013817084101");
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn count(&self) -> Count {
        Count::of(&self.parses)
    }

    /// Each tree once, made when it is asked for, in the same order on every run. If there are
    /// infinitely many it never ends, and each of them comes in time.
    ///
    /// Empty rules that call each other can make a tree exponentially larger than its forest. Once
    /// such a tree has filled the entry's `max_memory`, its other empty nodes get no children.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Loop; #[allow(rule_cycle)] s = s | "a"; }
    ///
    /// let forest = Loop::s().forest("a")?;
    /// let trees: Vec<String> = forest.trees().take(2).map(|tree| tree.to_string()).collect();
    /// assert_eq!(trees, [r#"(s "a")"#, r#"(s (s "a"))"#]);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn trees(&self) -> Trees {
        Trees::new(Arc::clone(&self.parses), Arc::clone(&self.text))
    }

    /// The value of each tree, in the order of [`trees`](Self::trees). The actions run anew for each.
    ///
    /// A tree gives an error if an action fails on it, or it passes the entry's `max_depth` or
    /// `max_memory`. The trees after it still come, so actions can weed out readings.
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar Minus;
    ///     token number: u32 = r"[0-9]+" { text.parse()? };
    ///     #[allow(missing_associativity)]
    ///     pub expr: u32 = a:expr "-" b:expr { a.checked_sub(b).ok_or("below zero")? } | number;
    /// }
    ///
    /// let values: Vec<u32> = Minus::expr().forest("3-4-2")?.values().flatten().collect();
    /// assert_eq!(values, [1]);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    pub fn values(&self) -> Values<'input, A>
    where
        A: Needs<Text: Run<'input, A>>,
    {
        Values { trees: self.trees(), borrowed: self.borrowed, actions: Arc::clone(&self.actions) }
    }

    /// A random tree, the same for the same `seed`.
    ///
    /// Among finitely many trees each is equally likely; beyond 2<sup>64</sup> of them, the odds of
    /// each choice are rounded to 64 bits. Among infinitely many, small trees are favoured. A tree
    /// that is too large is cut as in [`trees`](Self::trees).
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Splits; split = ("a" | "aa")*; }
    ///
    /// let forest = Splits::split().forest("aaaaaa")?;
    /// let sample = forest.sample(7);
    /// assert!(forest.trees().any(|tree| tree == sample));
    /// assert_eq!(forest.sample(7), sample);
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn sample(&self, seed: u64) -> Tree {
        sample(&self.parses, &self.text, seed)
    }

    /// The forest as a graph in Graphviz's dot language.
    ///
    /// A box is a token, or a rule with its span, and is drawn once for all trees that share it. A
    /// box with several readings points to a numbered circle for each. The drawing stops at about
    /// 1,000 edges, and dashed boxes stand for the rest.
    ///
    /// ```
    /// pwd_parser::grammar! { grammar Twins; twins = left | right; left = "a"; right = "a"; }
    ///
    /// let dot = Twins::twins().forest("a")?.to_dot();
    /// assert!(dot.starts_with("digraph") && dot.contains("left 0..1") && dot.contains("right 0..1"));
    /// # Ok::<(), pwd_parser::Error>(())
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String {
        let Parses { language, packed, root, placing, .. } = &*self.parses;
        let view = View { forest: packed, table: &language.table, text: Some(&self.text) };
        let offsets =
            crate::offsets::Offsets::new(if language.is_bytes() { &self.text } else { "" });
        let dot = drawing::draw(view, *root, &|span| placing.of(offsets.span(span)));
        if language.is_bytes() { alloc::format!("{:#}", pwd_core::bytes::Shown(&dot)) } else { dot }
    }
}

/// Not generic, so that it is compiled once and not in each user's crate.
fn sample(parses: &Parses, text: &str, seed: u64) -> Tree {
    let weights = parses.weights();
    let mut sampler = Sampler::new(&parses.packed, &weights, seed);
    let mut tree = Unfolding::default();
    tree.unfold(parses, |node| sampler.choose(node));
    tree.to_tree(parses, text)
}

impl<A> Clone for Forest<'_, A> {
    fn clone(&self) -> Self {
        Self {
            parses: Arc::clone(&self.parses),
            text: Arc::clone(&self.text),
            borrowed: self.borrowed,
            actions: Arc::clone(&self.actions),
        }
    }
}

impl<A> fmt::Debug for Forest<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest")
            .field("nodes", &self.parses.packed.node_count())
            .finish_non_exhaustive()
    }
}
