//! Rust inside a grammar means what it means outside.

use pwd_parser::grammar;
use std::ops::Range;

#[derive(Debug, PartialEq)]
enum Tok {
    One,
    Number(i32),
    Word { text: String, rank: u8 },
}

fn placed<T>(tokens: impl IntoIterator<Item = T>) -> impl Iterator<Item = (T, Range<usize>)> {
    tokens.into_iter().enumerate().map(|(index, token)| (token, index..index + 1))
}

#[derive(Clone, Debug, PartialEq)]
struct Flags<const N: u8>;

#[test]
fn an_expression_fragment_keeps_its_grouping() {
    macro_rules! written {
        ($e:expr, $negative:expr) => {
            grammar! {
                grammar Arms for Tok;
                token one: [i32; 4] = Tok::One => [$e * 2, vec![$e * 2][0], ($e * 2), $negative.pow(2)];
                token six: i32 = Tok::Number(n) if *n == $e * 2 => $e * n;
                token other = Tok::Number(_);
                pub values: [i32; 4] = one;
                pub guarded: i32 = six | other { -1 };
            }
            grammar! {
                grammar Types<T>(given: [T; $e * 2]) where [T; $e * 2]: Copy;
                token t: [u8; $e * 2] = "t" { [0; 6] };
                pub sizes: ([u8; $e * 2], usize, i32) = t:t { (t, given.len(), $e * 2) };
                pub flags: (Flags<$e>, Flags<{ $e * 2 }>) = "f" { (Flags::<3>, Flags::<6>) };
                pub wrapped: [u8; $e * 2] = each<t>;
                each<X>: [u8; $e * 2] = X;
            }
        };
    }
    written!(1 + 2, -3_i32);
    assert_eq!(Arms::values().parse_tokens(placed([Tok::One])).unwrap(), [6, 6, 6, 9]);
    let guarded = |n: i32| Arms::guarded().parse_tokens(placed([Tok::Number(n)])).unwrap();
    assert_eq!((guarded(6), guarded(5)), (18, -1));
    assert_eq!(Types::sizes(['a'; 6]).parse("t").unwrap(), ([0; 6], 6, 6));
    assert_eq!(Types::flags(['a'; 6]).parse("f").unwrap(), (Flags::<3>, Flags::<6>));
    assert_eq!(Types::wrapped(['a'; 6]).parse("t").unwrap(), [0; 6]);
}

#[test]
fn type_and_pattern_fragments_keep_their_grouping() {
    macro_rules! written {
        ($t:ty, $p:pat, $word:pat) => {
            grammar! {
                grammar Fragments(shown: &$t) for Tok;
                token small: String = Tok::Number(n @ $p) => format!("{shown}{n}");
                pub s: String = small;
            }
            grammar! {
                grammar Words for &'static str;
                token word = $word;
                pub s = word;
            }
        };
    }
    written!(dyn std::fmt::Display + Send, 1 | 2, "a" | "b");
    assert_eq!(Fragments::s(&'#').parse_tokens(placed([Tok::Number(2)])).unwrap(), "#2");
    assert!(Words::s().parse_tokens(placed(["b"])).is_ok());
    assert!(Words::s().parse_tokens(placed(["c"])).is_err());
}

#[test]
#[allow(unknown_lints, mismatched_lifetime_syntaxes)]
fn an_ampersand_is_a_reference_only_in_a_type() {
    const A: u8 = 6;
    macro_rules! exact {
        (&str) => {
            String
        };
    }
    macro_rules! list {
        ($t:ty) => { Vec<$t> };
    }
    grammar! {
        grammar Ampersands(_unused: [u8; 6 & 3]);
        token word = r"[a-z]";
        pub array: [u8; 6 & 3] = "a" { [1, 2] };
        pub flags: Flags<{ A & 3 }> = "f" { Flags };
        pub owned: exact!(&str) = w:word { w.to_owned() };
        pub borrowed: list!(&str) = word*;
        pub struct Fields = array flags owned "," borrowed;
        pub generic: Vec<&'input str> = listed<word>;
        listed<T>: list!(T) = T*;
    }
    let Fields(array, Flags::<2>, owned, borrowed) =
        Ampersands::fields([0; 2]).parse("afx,yz").unwrap();
    assert_eq!((array, owned.as_str(), borrowed), ([1, 2], "x", vec!["y", "z"]));
    assert_eq!(Ampersands::borrowed([0; 2]).parse("yz").unwrap(), ["y", "z"]);
    assert_eq!(Ampersands::owned([0; 2]).parse("y").unwrap(), "y");
    assert_eq!(Ampersands::generic([0; 2]).parse("yz").unwrap(), ["y", "z"]);
}

#[test]
fn a_signature_in_a_type_keeps_its_own_lifetimes() {
    use std::ops::Fn as Called;
    grammar! {
        grammar Signatures(visit: impl AsyncFn(&str) -> usize + Copy);
        pub named: fn(_: &str) -> &str = "t" { str::trim };
        pub renamed: Box<dyn Called(&str) -> usize> = "l" { Box::new(str::len) };
        pub awaited: usize = "a" { size_of_val(&visit("")).min(1) };
    }
    let visit = async |text: &str| text.len();
    assert_eq!(Signatures::named(visit).parse("t").unwrap()(&String::from(" a ")), "a");
    assert_eq!(Signatures::renamed(visit).parse("l").unwrap()(&String::from("ab")), 2);
    assert_eq!(Signatures::awaited(visit).parse("a").unwrap(), 1);
}

#[test]
fn a_parameter_is_replaced_only_where_it_is_a_type() {
    grammar! {
        grammar Many;
        token digit: u8 = r"[0-9]" { text.parse()? };
        pub digits: Box<dyn Iterator<Item = u8>> = many<digit>;
        many<Item>: Box<dyn Iterator<Item = Item>> = all:Item* { Box::new(all.into_iter()) };
        pub sized: [u8; 1] = bytes<digit>;
        bytes<T>: [u8; T::BITS as usize / 8] = x:T { x.to_le_bytes() };
        #[derive()]
        pub struct Held = zeros<"z">;
        zeros<Item>: Box<dyn Iterator<Item = u8>> = Item { Box::new(std::iter::once(0)) };
    }
    assert_eq!(Many::digits().parse("12").unwrap().collect::<Vec<_>>(), [1, 2]);
    assert_eq!(Many::sized().parse("7").unwrap(), [7]);
    let Held(zeros): Held = Many::held().parse("z").unwrap();
    assert_eq!(zeros.collect::<Vec<_>>(), [0]);
}

/// Older compilers have no `if let` guards.
#[rustversion::since(1.95)]
#[test]
fn a_guard_may_be_if_let() {
    grammar! {
        grammar Lets for Tok;
        token digits: (i32, u8) = Tok::Word { text, rank } if let Ok(text) = text.parse::<i32>() && text > 0 => (text, rank);
        token rest: String = Tok::Word { text, .. } if let Some(rest) = text.strip_prefix('x') => rest.to_owned();
        token whole: (String, usize) = Tok::Word { text, .. } if let n @ 1.. = text.len() => (text, n);
        pub all: ((i32, u8), String, (String, usize)) = digits rest whole;
    }
    let words = ["12", "xy", "-1"].map(|text| Tok::Word { text: text.to_owned(), rank: 3 });
    assert_eq!(
        Lets::all().parse_tokens(placed(words)).unwrap(),
        ((12, 3), "y".into(), ("-1".into(), 2))
    );
}
