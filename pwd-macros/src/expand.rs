//! Puts the macro's output together.

use crate::signature::Signature;
use crate::types::Types;
use crate::{declared, diagnostics, editor, entries, files, names, sink};
use proc_macro2::{Literal, TokenStream};
use pwd_core::table::{Alphabet, Encoding, Table};
use pwd_grammar::lower;
use pwd_grammar::lower::plan::Plan;
use pwd_grammar::syntax::{Grammar, Header, Proof, TokenBody};
use pwd_grammar::text::in_macro::{self, Compiled};
use quote::quote;

/// All that the parts of the output are written from.
pub(crate) struct Context<'a> {
    pub grammar: &'a Grammar,
    pub header: &'a Header,
    pub plan: &'a Plan,
    pub signature: &'a Signature,
    pub types: Types<'a>,
    /// Whether the user's code is kept. After a mistake of syntax it may name a parameter or a
    /// binding that was lost, which would be a second error from rustc.
    pub keeps_code: bool,
}

impl Context<'_> {
    pub fn is_bytes(&self) -> bool {
        self.grammar.encoding == Encoding::Bytes
    }

    /// The type of `__text`, from which a sink takes its text values.
    pub fn input_type(&self) -> TokenStream {
        match self.is_bytes() {
            true => quote!(__pwd::Input<'input, '_>),
            false => quote!(&'input ::core::primitive::str),
        }
    }
}

/// A grammar with mistakes still gets its types and entries, so that no errors follow on.
pub(crate) fn grammar(private: &TokenStream, input: TokenStream) -> TokenStream {
    let Compiled { grammar, is_whole, lowered, report, used } =
        in_macro::compile(input, files::holder);
    let tracking = files::track(&used);
    let diagnostics = diagnostics::emit(&report);
    let Some(header) = &grammar.header else { return diagnostics };
    let (table, plan) = match lowered {
        Some(lowered) if !report.has_errors() => (Some(lowered.table), lowered.plan),
        _ => (None, lower::types_only(&grammar)),
    };
    let is_bytes = grammar.encoding == Encoding::Bytes;
    let private = &if is_bytes { quote!(#private::with_bytes) } else { private.clone() };
    let signature = Signature::new(private, &grammar, header);
    let types = Types::new(private, &grammar, &plan, &signature, diagnostics::error_type(&report));
    let keeps_code = is_whole || editor::is_host();
    let context = Context {
        grammar: &grammar,
        header,
        plan: &plan,
        signature: &signature,
        types,
        keeps_code,
    };

    let unit_struct = unit_struct(header);
    let declared = declared::emit(&context);
    let sink = sink::Sink::new(&context, table.as_ref().map(|table| &table.lexicon));
    let run = sink.run();
    let entries = entries::emit(&context, &sink);
    let compiled = compiled(&context, table);
    let levels = names::lint_levels(&header.attributes);
    let for_editor = editor::is_host().then(|| editor::names(&grammar));
    quote! {
        #unit_struct
        #declared
        #levels
        const _: () = {
            use #private as __pwd;
            // An editor completes at the first token of a place, and an error may have the same.
            #for_editor
            #diagnostics
            #tracking
            #compiled
            #run
            #entries
        };
    }
}

fn unit_struct(header: &Header) -> TokenStream {
    let Header { attributes, visibility, name, .. } = header;
    let docs = names::docs(attributes, &format!("The grammar `{}`.", name.text));
    let derive = (!attributes.has_derive)
        .then(|| quote!(#[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]));
    let (others, name) = (&attributes.others, names::ident(name));
    quote::quote_spanned! {names::at(&header.name.place)=>
        #docs
        #derive
        #[allow(dead_code)]
        #(#others)*
        #visibility struct #name;
    }
}

/// The `static` with the table, and the lexer as code.
fn compiled(context: &Context<'_>, mut table: Option<Table>) -> TokenStream {
    // An editor expands the grammar at each keystroke, and has no use for the largest part.
    let scanner = table
        .as_mut()
        .filter(|_| !editor::is_host())
        .and_then(|it| crate::scanner::emit(&mut it.lexicon, &quote!(__pwd)));
    let (scanner, pointer) = match scanner {
        Some(scanner) => (scanner, quote!(Some(__scan))),
        None => (unsure_scanner(), quote!(None)),
    };
    let bytes = Literal::byte_string(&table.as_ref().map(Table::encode).unwrap_or_default());
    let kind = if context.is_bytes() { quote!(Bytes) } else { quote!(Text) };
    let vias = context.plan.vias.iter().map(|&index| {
        let TokenBody::Pattern { via: Some(path), .. } = &context.grammar.tokens[index].body else {
            unreachable!("the index of a declaration with a `via`");
        };
        path
    });
    let guards_see_actions = sink::guards::need_entry(context);
    let has_own_guards = !context.plan.conditions.is_empty() && !guards_see_actions;
    let conditions = if has_own_guards { quote!(Some(__guards)) } else { quote!(None) };
    let is_ordered = table.as_ref().is_some_and(|it| it.ordered);
    let is_unambiguous = matches!(context.grammar.proof, Proof::Required(_));
    let reads_characters = table.is_some_and(|it| it.lexicon.alphabet == Alphabet::Characters);
    quote! {
        #scanner
        static __COMPILED: __pwd::Compiled = __pwd::Compiled {
            table: #bytes,
            vias: __pwd::Vias::#kind(&[#(#vias),*]),
            conditions: ::core::option::Option::#conditions,
            scanner: ::core::option::Option::#pointer,
            traits: __pwd::Traits {
                is_ordered: #is_ordered,
                is_unambiguous: #is_unambiguous,
                reads_characters: #reads_characters,
                guards_see_actions: #guards_see_actions,
            },
        };
    }
}

fn unsure_scanner() -> TokenStream {
    quote! {
        #[allow(dead_code)]
        #[inline]
        fn __scan(_: &[::core::primitive::u8], __at: ::core::primitive::usize) -> __pwd::Scanned {
            __pwd::Scanned { token: __pwd::Scanned::UNSURE, start: __at, end: __at }
        }
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::{TokenStream, TokenTree};

    const SOURCES: [&str; 2] = [
        r#"pub grammar G<'a, T: Default>(names: &mut Vec<&'a str>) where T: Clone;
        skip = " " via rest; token n: T = r"[0-9]+" { T::default() };
        pub a: &'a T = x:@list<(n { 1 })> !"x" ~ error { x } > #[left] a "+" a;
        list<X>: Vec<X> = X **? ",";
        pub enum E = n | P<E, n> | "(" E ")" => _ | r#in:$E[1..=2]? "." => Dot;
        struct P<A, B> = "<" A B;"#,
        r#"grammar G for Tok<'_>; token "+" = Tok::Plus; token n: u8 = Tok::N(n) if *n > 0 => n;
        pub struct S = first:n rest:("+" n)*;"#,
    ];

    #[test]
    fn a_damaged_grammar_gives_an_error_or_a_table_and_never_a_panic() {
        let (mut refused, mut accepted) = (0, 0);
        for source in SOURCES {
            let tokens: Vec<TokenTree> =
                source.parse::<TokenStream>().unwrap().into_iter().collect();
            for (gap, is_editor) in (0..=tokens.len()).flat_map(|gap| [(gap, false), (gap, true)]) {
                crate::editor::set_host(is_editor);
                let kept = tokens.iter().enumerate().filter(|&(index, _)| index != gap);
                let input = kept.map(|(_, token)| token.clone()).collect();
                let output = super::grammar(&quote::quote!(private), input).to_string();
                let is_refused = output.contains("compile_error");
                assert_ne!(is_refused, output.contains(":: drive"), "{output}");
                assert!(gap < tokens.len() || !is_refused, "{output}");
                *(if is_refused { &mut refused } else { &mut accepted }) += 1;
            }
        }
        assert!(refused > 100 && accepted > 20, "{refused} {accepted}");
    }

    #[test]
    fn an_editor_gets_typed_actions_and_one_error_for_a_half_typed_grammar() {
        crate::editor::set_host(true);
        let source = r#"grammar G(notes: u8); p: Point = "p" { origin() };
            pub x = all:p* (one:p { one. }) lost:missing { all. }; half ="#;
        let output = super::grammar(&quote::quote!(private), source.parse().unwrap()).to_string();
        let output = output.replace(' ', "");
        for part in [
            "letall=__pwd::Stack::<private::Vec<Point>>",
            "letone=__pwd::Stack::<Point>",
            "{one.}",
            "letspan=",
            "letnotes=",
            "<__grammar::p>",
        ] {
            assert!(output.contains(part), "{part} in {output}");
        }
        assert_eq!(output.matches("expected`;`").count(), 1, "{output}");
    }
}
