//! Writes a scanner's steps as Rust.

use super::automaton::{Action, Automaton, Verdict};
use super::shape::Shape;
use super::steps::{Step, Steps};
use super::words::{Word, WordTable};
use proc_macro2::{Literal, Span, TokenStream};
use pwd_core::scan::Scanned;
use quote::{format_ident, quote};
use syn::Lifetime;

/// The most ranges that a run compares with; more are looked up a byte at a time.
const MAX_RANGES: usize = 6;

pub(super) fn scanner(
    automaton: &Automaton,
    tables: &[WordTable],
    private: &TokenStream,
) -> TokenStream {
    let steps = Steps::of(automaton);
    let shape = Shape::of(&steps.successors());
    let writer = Writer { steps: &steps.states, shape, table_count: tables.len() };
    let tables = tables.iter().enumerate().map(|(index, table)| word_table(index, table));
    let (blanks, signs) = (blanks(&steps.blanks), steps.signs.as_ref().map(signs));
    let states = writer.roots();
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __scan(__bytes: &[::core::primitive::u8], __from: ::core::primitive::usize) -> #private::Scanned {
            use #private::{Scanned as __Scanned, scan as __s};
            #(#tables)*
            let mut __at = __from;
            '__unsure: {
                '__token: loop {
                    #blanks
                    let __start = __at;
                    #signs
                    #states
                }
            }
            __Scanned { token: __Scanned::UNSURE, start: __from, end: __at }
        }
    }
}

struct Writer<'a> {
    steps: &'a [Step],
    shape: Shape,
    table_count: usize,
}

impl Writer<'_> {
    fn roots(&self) -> TokenStream {
        let start = self.tree(0);
        if self.shape.roots.len() == 1 {
            return start;
        }
        let others = &self.shape.roots[1..];
        let trees = others.iter().map(|&root| self.tree(root));
        quote! {
            let mut __root = 0usize;
            '__roots: loop {
                match __root { #(#others => { #trees })* _ => { #start } }
            }
        }
    }

    /// A state and all that it dominates. Control never leaves it by its end.
    fn tree(&self, state: usize) -> TokenStream {
        let mut code = self.step(state);
        for &join in &self.shape.joins[state] {
            let (label, rest) = (label("join", join), self.tree(join));
            code = quote! { #label: { #code } #rest };
        }
        if self.shape.is_loop[state] {
            let label = label("loop", state);
            code = quote! { #label: loop { #code } };
        }
        code
    }

    fn step(&self, state: usize) -> TokenStream {
        let step = &self.steps[state];
        let (run, literal) = (run(&step.run), literal(&step.literal));
        let actions: Vec<TokenStream> =
            step.arms.iter().map(|arm| self.action(state, arm.0)).collect();
        let branch = match &actions[..] {
            [actions @ .., otherwise] if !actions.is_empty() => {
                let patterns = step.arms.iter().map(|arm| pattern(&arm.1));
                quote! {
                    match __s::byte(__bytes, __at) { #(#patterns => { #actions })* _ => { #otherwise } }
                }
            }
            only => quote!(#(#only)*),
        };
        quote!(#run #literal #branch)
    }

    fn action(&self, state: usize, action: Action) -> TokenStream {
        match action {
            Action::Go(next) => {
                let jump = self.jump(state, next);
                quote!(__at += 1; #jump)
            }
            Action::Stop { verdict, back: 0 } => self.stop(verdict),
            Action::Stop { verdict, back } => {
                let (back, stop) = (usize::from(back), self.stop(verdict));
                quote!(__at -= #back; #stop)
            }
        }
    }

    fn jump(&self, from: usize, to: usize) -> TokenStream {
        if self.steps[to].only_stops() {
            self.step(to)
        } else if self.shape.is_root[to] {
            quote!(__root = #to; continue '__roots;)
        } else if self.shape.leads_back(from, to) {
            let label = label("loop", to);
            quote!(continue #label;)
        } else if self.shape.entries[to] > 1 {
            let label = label("join", to);
            quote!(break #label;)
        } else {
            self.tree(to)
        }
    }

    fn stop(&self, verdict: Verdict) -> TokenStream {
        let token = match verdict {
            Verdict::Skip => return quote!(continue '__token;),
            Verdict::Token(Scanned::UNSURE) => return quote!(break '__unsure;),
            Verdict::Token(token) => quote!(#token),
            Verdict::WordOr(token) => {
                (0..self.table_count).fold(quote!(#token), |otherwise, index| {
                    let table = format_ident!("__WORDS_{index}");
                    quote!(#table.token(__bytes, __start, __at, #otherwise))
                })
            }
        };
        quote!(return __Scanned { token: #token, start: __start, end: __at };)
    }
}

fn label(kind: &str, state: usize) -> Lifetime {
    Lifetime::new(&format!("'__{kind}_{state}"), Span::call_site())
}

/// Most tokens have no blank or one before them, and only indentation is worth a run. Starting the
/// run at the first blank made parsing `citm_catalog.json` 7% slower, and arithmetic 6%.
fn blanks(bytes: &[u8]) -> TokenStream {
    if bytes.is_empty() {
        return TokenStream::new();
    }
    let (pattern, run) = (quote!(#(#bytes)|*), run(bytes));
    quote! {
        if let #pattern = __s::byte(__bytes, __at) {
            __at += 1;
            if let #pattern = __s::byte(__bytes, __at) { #run }
        }
    }
}

/// A load in place of a jump: parsing indented JSON is 7% faster for it, and arithmetic 5%.
fn signs(tokens: &[u8; 256]) -> TokenStream {
    let tokens = Literal::byte_string(tokens);
    quote! {
        let __sign = #tokens[__s::byte(__bytes, __at) as ::core::primitive::usize];
        if __sign != 0 {
            return __Scanned { token: __sign as ::core::primitive::u32, start: __start, end: __at + 1 };
        }
    }
}

fn run(bytes: &[u8]) -> TokenStream {
    let Some(last) = bytes.last() else { return TokenStream::new() };
    let (function, ranges) = if last.is_ascii() {
        (quote!(run_within), ranges(bytes))
    } else {
        let others: Vec<u8> = (0..0x80).filter(|byte| bytes.binary_search(byte).is_err()).collect();
        (quote!(run_outside), ranges(&others))
    };
    if ranges.len() > MAX_RANGES {
        let mut table = [0; 256];
        bytes.iter().for_each(|&byte| table[usize::from(byte)] = 1);
        let table = Literal::byte_string(&table);
        return quote!(__at = __s::run_in_table(__bytes, __at, #table););
    }
    let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
    quote!(__at = __s::#function(__bytes, __at, &[#(#ranges),*]);)
}

fn literal(bytes: &[u8]) -> TokenStream {
    if bytes.is_empty() {
        return TokenStream::new();
    }
    let (literal, length) = (Literal::byte_string(bytes), bytes.len());
    quote! {
        if !__s::has(__bytes, __at, #literal) { break '__unsure; }
        __at += #length;
    }
}

fn pattern(bytes: &[u8]) -> TokenStream {
    let range = |(first, last): (u8, u8)| {
        if first == last { quote!(#first) } else { quote!(#first..=#last) }
    };
    let ranges = ranges(bytes).into_iter().map(range);
    quote!(#(#ranges)|*)
}

fn ranges(bytes: &[u8]) -> Vec<(u8, u8)> {
    bytes.chunk_by(|a, b| b - a == 1).map(|run| (run[0], run[run.len() - 1])).collect()
}

fn word_table(index: usize, table: &WordTable) -> TokenStream {
    let WordTable { words, seed, folding, displacements, slots } = table;
    let (name, size) = (format_ident!("__WORDS_{index}"), slots.len());
    let slots = || slots.iter().map(|slot| slot.map(|word| &words[word]));
    let keys = slots().map(|word| word.map_or(0, |word: &Word| word.key));
    let tokens = slots().map(|word| word.map_or(Scanned::UNSURE, |word| word.scanned));
    quote! {
        const #name: &__s::Words<#size> = &__s::Words {
            seed: #seed,
            folding: #folding,
            displacements: [#(#displacements),*],
            keys: [#(#keys),*],
            tokens: [#(#tokens),*],
        };
    }
}
