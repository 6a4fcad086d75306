//! The macro among other macros, and among names that it must not trip over.

use pwd_parser::{Span, grammar};

/// The whole grammar comes from this macro.
macro_rules! list_of {
    ($name:ident, $item:ty, $pattern:literal, $separator:literal) => {
        grammar! {
            grammar $name;
            token item: $item = $pattern { text.parse()? };
            pub list: (Vec<$item>, &'input str, Span) = a:item ++ $separator b:text<"."*> { (a, b, span) };
        }
    };
}

list_of!(Bytes, u8, r"[0-9]+", ",");
list_of!(Flags, bool, r"true|false", ';');

#[test]
fn a_macro_may_write_several_grammars_in_one_module() {
    assert_eq!(Bytes::list().parse("1,2..").unwrap(), (vec![1, 2], "..", Span::from(0..5)));
    assert_eq!(Flags::list().parse("true;false").unwrap().0, [true, false]);
}

#[test]
fn span_and_text_reach_actions_from_either_side_of_a_macro() {
    macro_rules! forward {
        ($($all:tt)*) => { grammar! { $($all)* } };
    }
    macro_rules! measure {
        ($visibility:vis $name:ident<$lifetime:lifetime>, $block:block, $expression:expr) => {
            grammar! {
                $visibility grammar $name<$lifetime>(unit: &$lifetime str);
                token word: usize = r"[a-z]+" $block;
                pub all: (usize, usize, &$lifetime str) = w:word { (w + span.end, $expression, unit) };
            }
        };
    }
    forward! {
        grammar Forwarded;
        token word: String = r"[a-z]+" { format!("{text}@{}", span.start) };
        pub all: String = "-" word;
    }
    measure!(pub Measured<'a>, { text.len() }, span.len() * 10);
    assert_eq!(Forwarded::all().parse("-ab").unwrap(), "ab@1");
    assert_eq!(Measured::all("mm").parse("abc").unwrap(), (6, 30, "mm"));
}

#[allow(dead_code, non_camel_case_types, unused_macros)]
#[no_implicit_prelude]
mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct Span;
    struct Spanned;
    struct Clone;
    struct Debug;
    struct str;
    struct u8;
    struct u32;
    struct usize;
    mod core {}
    mod std {}
    mod alloc {}
    mod pwd_parser {}
    macro_rules! vec {
        () => {};
    }

    ::pwd_parser::grammar! {
        pub grammar Shadowed;
        skip = r"\s+";
        token name = r"[a-z]+";
        token length: i64 = r"[0-9]+" { text.len() as i64 };
        pub enum Term = @name => Name | length | "[" Term ** "," "]" => List | "-" Term? "." => Minus;
    }
}

#[test]
fn the_preludes_names_may_be_shadowed() {
    use shadowed::{Shadowed, Term};
    let minus = Term::Minus(Some(Box::new(Term::Length(3))));
    assert_eq!(Shadowed::term().parse("[-100.]").unwrap(), Term::List(vec![minus]));
}

#[test]
fn actions_see_the_items_of_a_function_body() {
    const OFFSET: u8 = 10;
    fn double(value: u8) -> u8 {
        2 * value
    }
    grammar! {
        grammar Local;
        pub one: u8 = "1" { double(1) + OFFSET };
    }
    assert_eq!(Local::one().parse("1").unwrap(), 12);
}
