//! The types that `enum` and `struct` rules declare.

use pwd_parser::{Span, Spanned, grammar};

#[test]
fn bindings_are_named_fields_and_other_values_are_tuple_fields() {
    grammar! {
        pub grammar Lang;
        skip = r"\s+";
        token name = r"[a-z]+" - keywords;
        token number: i64 = r"[0-9]+" { text.parse()? };

        pub struct LetBinding = "let" name:name "=" value:Expr ";";
        enum Expr =
            | "nil" => Nil
            | number
            | Empty
            | Pair
            | "(" Expr ")" => _
            | callee:name "(" args:Expr ** "," ")" => Call
            > #[left] Expr "+" Expr => Add;
        struct Empty = "<>";
        struct Pair = "<" number "," name? ">";
    }
    let parsed = Lang::let_binding().parse("let x = f(nil, <>, <1,>) + (2);").unwrap();
    let args = vec![Expr::Nil, Expr::Empty(Empty), Expr::Pair(Pair(1, None))];
    let value = Expr::Add(Box::new(Expr::Call { callee: "f", args }), Box::new(Expr::Number(2)));
    assert_eq!(parsed.clone(), LetBinding { name: "x", value });
}

#[test]
fn every_edge_of_a_cycle_without_a_vec_is_boxed() {
    grammar! {
        grammar Cycles;
        skip = " ";
        pub struct Outer = first:Statement;
        enum Statement = "return" Value? => Return | Block | "@" @Statement => Placed;
        enum Value = "do" Statement => Do | "if" (Value "then" Leaf)? "." => If;
        struct Block = "{" Statement* "}";
        struct Leaf = "leaf";
    }
    let parse = |text: &str| Cycles::outer().parse(text).unwrap().first;
    let block = Statement::Block(Block(vec![Statement::Return(None)]));
    assert_eq!(parse("{ return }"), block);
    let placed = Spanned { value: Box::new(block.clone()), span: Span::from(2..12) };
    assert_eq!(parse("@ { return }"), Statement::Placed(placed));
    let inner = Value::If(Some((Box::new(Value::Do(Box::new(block))), Leaf)));
    assert_eq!(
        parse("return if do { return } then leaf ."),
        Statement::Return(Some(Box::new(inner)))
    );
}

#[test]
fn a_type_has_only_the_generics_that_it_needs() {
    grammar! {
        grammar Needs<'a, N, const WIDTH: usize>(unit: &'a str) where N: std::str::FromStr + Default;
        skip = " ";
        token name = r"[a-z]+";
        token number: N = r"[0-9]+" { text.parse().unwrap_or_default() };
        token percent: &'a str = "%" { unit };
        token gap: [u8; WIDTH] = "_" { [0; WIDTH] };

        pub struct All = Plain Numeric Unit Named Gap;
        enum Plain = "+" => Plus | "-" Plain => Minus;
        struct Numeric = number;
        struct Unit = percent;
        struct Named = name;
        struct Gap = gap;
    }
    let all: All<'static, 'static, u8, 2> = Needs::all("pc").parse("- + 7 % x _").unwrap();
    let (plain, numeric, unit): (Plain, Numeric<u8>, Unit<'static>) = (all.0, all.1, all.2);
    assert_eq!(
        (plain, numeric, unit),
        (Plain::Minus(Box::new(Plain::Plus)), Numeric(7), Unit("pc"))
    );
    assert_eq!((all.3, all.4), (Named("x"), Gap([0, 0])));
}

#[test]
fn a_generic_rule_declares_a_generic_type() {
    grammar! {
        grammar Generic;
        skip = " ";
        token number: u8 = r"[0-9]+" { text.parse()? };
        pub enum Term = number | Pair<Term, number> | List<Term> | "!" parens<Term> => Not;
        struct Pair<A, B> = "<" left:A "," right:B ">";
        struct List<T> = "[" T* "]";
        parens<T>: T = "(" T ")";
    }
    let pair = Term::Pair(Box::new(Pair { left: Term::Not(Box::new(Term::Number(1))), right: 2 }));
    assert_eq!(Generic::term().parse("[<!(1), 2>]").unwrap(), Term::List(List(vec![pair])));
}

#[test]
fn attributes_are_passed_on_and_a_derive_replaces_the_defaults() {
    /// Not `Clone`, `Debug` or `PartialEq`.
    struct Opaque;
    grammar! {
        #[derive(Default, PartialEq, Debug)]
        grammar Derives;
        /// A sign.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(u8)]
        pub enum Sign = "-" => Minus | /** The usual one. */ #[default] "+" => Plus;
        #[derive()]
        pub struct Holder = r#type:opaque;
        opaque: Opaque = "?" { Opaque };
    }
    assert_eq!(Derives::sign().parse("+").unwrap(), Sign::default());
    assert!(Derives::sign().parse("-").unwrap() < Sign::Plus);
    assert!(matches!(Derives::holder().parse("?"), Ok(Holder { r#type: Opaque })));
    assert_eq!(Derives, Default::default());
}
