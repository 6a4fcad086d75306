//! The trees of a forest and their values, one at a time.

use super::choices::Odometer;
use super::parses::Parses;
use super::unfolding::{TreeDriver, Unfolding};
use super::weights::Weight;
use crate::actions::{Borrowed, Needs, Run};
use crate::error::Error;
use crate::lock::Lock;
use crate::tree::Tree;
use alloc::sync::Arc;
use core::fmt;
use core::iter::FusedIterator;

/// The trees of a forest, from [`Forest::trees`](crate::Forest::trees).
///
/// ```
/// pwd_parser::grammar! { grammar Splits; split = ("a" | "aa")*; }
///
/// let trees: pwd_parser::Trees = Splits::split().forest("aaa").unwrap().trees();
/// assert_eq!(trees.count(), 3);
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy, and do nothing unless they are consumed"]
pub struct Trees {
    parses: Arc<Parses>,
    text: Arc<str>,
    /// Set for the next tree, if there is one.
    odometer: Option<Odometer>,
    current: Unfolding,
}

impl Trees {
    pub(super) fn new(parses: Arc<Parses>, text: Arc<str>) -> Self {
        let is_infinite = !parses.language.analysis.cyclic.is_empty()
            && parses.weights().of(parses.root) == Weight::INFINITE;
        let odometer = Some(Odometer::new(is_infinite));
        Self { parses, text, odometer, current: Unfolding::default() }
    }

    /// Moves on by one more tree than `skipped`, if there are so many.
    fn advance(&mut self, mut skipped: usize) -> Option<()> {
        loop {
            let (odometer, forest) = (self.odometer.as_mut()?, &self.parses.packed);
            self.current.unfold(&self.parses, |node| odometer.choose(forest.packs(node).len()));
            let is_new = odometer.is_new();
            if !odometer.turn() {
                self.odometer = None;
            }
            if is_new && skipped == 0 {
                return Some(());
            }
            skipped -= usize::from(is_new);
        }
    }
}

impl Iterator for Trees {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Tree> {
        self.advance(skipped)?;
        Some(self.current.to_tree(&self.parses, &self.text))
    }
}

impl FusedIterator for Trees {}

impl fmt::Debug for Trees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

/// The values of the trees of a forest, from [`Forest::values`](crate::Forest::values).
///
/// ```
/// pwd_parser::grammar! { grammar Splits; split: Vec<&'input str> = ("a" | "aa")*; }
///
/// let mut values: Vec<_> = Splits::split().forest("aa").unwrap().values().flatten().collect();
/// values.sort();
/// assert_eq!(values, [vec!["a", "a"], vec!["aa"]]);
/// ```
#[must_use = "iterators are lazy, and do nothing unless they are consumed"]
pub struct Values<'input, A> {
    pub(super) trees: Trees,
    pub(super) borrowed: Borrowed<'input>,
    pub(super) actions: Arc<Lock<A>>,
}

impl<'input, A: Needs<Text: Run<'input, A>>> Iterator for Values<'input, A> {
    type Item = Result<<A::Text as Run<'input, A>>::Value, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.trees.advance(0)?;
        let Trees { parses, text, current, .. } = &self.trees;
        let replay = TreeDriver { parses, tree: current, text };
        let value = self.actions.with(|actions| A::Text::run(actions, self.borrowed, text, replay));
        Some(value.map_err(|error| {
            let error = error.placed(&parses.placing);
            if parses.language.is_bytes() { error.narrowed_in(text) } else { error }
        }))
    }
}

impl<'input, A: Needs<Text: Run<'input, A>>> FusedIterator for Values<'input, A> {}

impl<A> Clone for Values<'_, A> {
    fn clone(&self) -> Self {
        Self {
            trees: self.trees.clone(),
            borrowed: self.borrowed,
            actions: Arc::clone(&self.actions),
        }
    }
}

impl<A> fmt::Debug for Values<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").finish_non_exhaustive()
    }
}
