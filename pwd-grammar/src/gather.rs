//! `collect` and `extend` as plain loops, for code that runs once for each grammar.
//!
//! The standard ones compile a dozen functions for each chain of adapters, to reserve room ahead.
//! That came to a fifth of the macro's code, which every user builds.

use proc_macro2::{TokenStream, TokenTree};

pub trait Gather: Iterator + Sized {
    fn gather<C: Default + Push<Self::Item>>(mut self) -> C {
        let mut all = C::default();
        // A `for` would compile an `into_iter` for each chain too.
        #[allow(clippy::while_let_on_iterator)]
        while let Some(item) = self.next() {
            all.push_one(item);
        }
        all
    }
}

impl<I: Iterator> Gather for I {}

pub trait Push<T> {
    fn push_one(&mut self, item: T);

    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push_one(item);
        }
    }
}

impl<T> Push<T> for Vec<T> {
    fn push_one(&mut self, item: T) {
        self.push(item);
    }
}

impl Push<TokenTree> for TokenStream {
    fn push_one(&mut self, token: TokenTree) {
        self.extend(Some(token));
    }
}

impl Push<TokenStream> for TokenStream {
    fn push_one(&mut self, tokens: TokenStream) {
        self.extend(Some(tokens));
    }
}
