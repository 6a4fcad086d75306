//! Recognition by brute force: for each place, every part of a production that ends there.

use crate::plain::{END, Plain, Symbol, Token};
use std::collections::BTreeSet;

/// The first `dot` symbols of a production, read from the token number `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Dotted {
    pub production: usize,
    pub from: usize,
    pub dot: usize,
}

/// What a guard can see.
#[derive(Clone, Copy, Debug)]
pub struct Next {
    pub token: Token,
    pub glued: bool,
}

pub struct Chart<'a> {
    pub plain: &'a Plain,
    /// One for each token that was taken, `END` included: all that ends before it.
    pub columns: Vec<BTreeSet<Dotted>>,
    /// What has just read the last token.
    kernel: Vec<Dotted>,
}

impl Dotted {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

impl<'a> Chart<'a> {
    pub fn new(plain: &'a Plain) -> Self {
        let kernel = plain.of(0).map(|(production, _)| Dotted { production, from: 0, dot: 0 });
        Self { plain, columns: Vec::new(), kernel: kernel.collect() }
    }

    /// Takes `next`, or says that no reading can, and changes nothing.
    pub fn take(&mut self, next: Next) -> bool {
        let column = self.column(next);
        if self.names_in(&column, next.token).is_empty() {
            return false;
        }
        let reads = |it: &&Dotted| matches!(self.symbol(**it), Some(Symbol::Tokens(all, _)) if all.contains(&next.token));
        self.kernel = column.iter().filter(reads).map(|it| it.advanced()).collect();
        self.columns.push(column);
        true
    }

    /// The names by which `next` can be taken.
    pub fn names(&self, next: Next) -> Vec<String> {
        self.names_in(&self.column(next), next.token)
    }

    /// Whether `next` can be taken, or is under a `!` here.
    pub fn looks_for(&self, next: Next) -> bool {
        self.column(next).iter().any(|&it| match self.symbol(it) {
            Some(Symbol::Tokens(all, _) | Symbol::Not(all)) => all.contains(&next.token),
            _ => false,
        })
    }

    fn names_in(&self, column: &BTreeSet<Dotted>, token: Token) -> Vec<String> {
        let name = |&it: &Dotted| match self.symbol(it) {
            Some(Symbol::Tokens(all, name)) if all.contains(&token) => Some(name.clone()),
            None if token == END && it.from == 0 && self.head(it) == 0 => {
                Some("end of input".into())
            }
            _ => None,
        };
        column.iter().filter_map(name).collect()
    }

    /// All that ends here, if `next` follows.
    fn column(&self, next: Next) -> BTreeSet<Dotted> {
        let here = self.columns.len();
        let (mut column, mut pending) = (BTreeSet::new(), self.kernel.clone());
        while let Some(dotted) = pending.pop() {
            if !column.insert(dotted) {
                continue;
            }
            match self.symbol(dotted) {
                None => {
                    let callers = self.columns.get(dotted.from).unwrap_or(&column).iter();
                    let callers = callers.filter(|&&it| self.calls(it, self.head(dotted)));
                    pending.extend(callers.map(|it| it.advanced()));
                }
                Some(&Symbol::Nonterminal(called)) => {
                    for (production, it) in self.plain.of(called) {
                        pending.push(Dotted { production, from: here, dot: 0 });
                        if column.contains(&Dotted { production, from: here, dot: it.body.len() }) {
                            pending.push(dotted.advanced());
                        }
                    }
                }
                Some(Symbol::Not(all)) if !all.contains(&next.token) => {
                    pending.push(dotted.advanced())
                }
                Some(Symbol::Glued) if next.glued => pending.push(dotted.advanced()),
                Some(Symbol::Eof) if next.token == END => pending.push(dotted.advanced()),
                Some(_) => {}
            }
        }
        column
    }

    fn calls(&self, dotted: Dotted, nonterminal: usize) -> bool {
        matches!(self.symbol(dotted), Some(&Symbol::Nonterminal(called)) if called == nonterminal)
    }

    fn head(&self, dotted: Dotted) -> usize {
        self.plain.productions[dotted.production].head
    }

    fn symbol(&self, dotted: Dotted) -> Option<&'a Symbol> {
        self.plain.productions[dotted.production].body.get(dotted.dot)
    }
}
