//! What the reader makes of good and bad syntax.

use crate::limits;
use crate::syntax::*;
use crate::terminals::of_terminal;
use crate::testing::{finds, read};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

#[track_caller]
fn faultless(source: &str) -> Grammar {
    let (grammar, report) = read(source);
    assert!(report.diagnostics.is_empty(), "{report:#?}");
    grammar
}

fn list<T>(head: &str, parts: Vec<&T>, show: fn(&T) -> String) -> String {
    parts.into_iter().fold(format!("({head}"), |text, part| text + " " + &show(part)) + ")"
}

fn item(it: &Item) -> String {
    let head = match &it.kind {
        ItemKind::Terminal(terminal) => of_terminal(terminal),
        ItemKind::Reference { name, .. } => name.text.clone(),
        ItemKind::Group(alternatives) => format!("group{}", alternatives.len()),
        ItemKind::Repeat { min, max, separator, .. } => {
            let trailing = separator.as_ref().is_some_and(|separator| separator.trailing);
            let max = max.map_or(String::new(), |max| max.to_string());
            format!("{min}..{max}{}", if trailing { "?" } else { "" })
        }
        ItemKind::Optional(_) => "?".into(),
        ItemKind::Text(_) => "$".into(),
        ItemKind::Spanned(_) => "@".into(),
        ItemKind::Not(_) => "!".into(),
        ItemKind::Ahead(_) => "&".into(),
        ItemKind::Glued => "~".into(),
    };
    let bound = it.binding.as_ref().map_or(String::new(), |it| format!("{}:", it.name.text));
    bound + &if it.children().is_empty() { head } else { list(&head, it.children(), item) }
}

fn items(source: &str) -> String {
    let grammar = faultless(&format!("s = {source};"));
    grammar.rules[0].alternatives[0].items.iter().map(item).collect::<Vec<_>>().join(" ")
}

fn pattern(it: &Pattern) -> String {
    let head = match &it.kind {
        PatternKind::Terminal(terminal) => return of_terminal(terminal),
        PatternKind::Reference(name) => return name.text.clone(),
        PatternKind::Sequence(_) => "seq",
        PatternKind::Union(_) => "|",
        PatternKind::Both(..) => "&",
        PatternKind::Except(..) => "-",
        PatternKind::Repeat { .. } => "repeat",
        PatternKind::Until(_) => "until",
        PatternKind::Lazy(_) => "lazy",
    };
    list(head, it.children(), pattern)
}

#[test]
fn suffixes_bind_tighter_than_prefixes_and_bindings() {
    assert_eq!(items("v:$a+ @b? !c ~ d"), "v:($ (1.. a)) (@ (? b)) (! c) ~ d");
    assert_eq!(items("a[4] b[1..=3] c[2..]"), "(4..4 a) (1..3 b) (2.. c)");
    assert_eq!(items("a ** b? c ++? d e"), "(? (0.. a b)) (1..? c d) e");
    assert_eq!(items("f<g<a>, (b | c d)*> r#if"), "(f (g a) (0.. (group2 b c d))) if");
    assert_eq!(items(r#"'a'..='z' '+' r"\d""#), r#"'a'..='z' "+" r"\d""#);
}

#[test]
fn a_level_hands_its_associativity_to_all_its_alternatives() {
    let grammar = faultless("e = | f<a> > #[left] e a | #[prefer] e b > #[right] c e > d;");
    let alternatives = grammar.rules[0].alternatives.iter();
    let read: Vec<_> = alternatives.map(|it| (it.level, it.associativity, it.rank != 0)).collect();
    let (left, right) = (Some(Associativity::Left), Some(Associativity::Right));
    let expected =
        [(0, None, false), (1, left, false), (1, left, true), (2, right, false), (3, None, false)];
    assert_eq!(read, expected);
}

#[test]
fn pattern_operators_have_their_order() {
    let grammar = faultless(r#"token t = a b* - c & d | "/*" until "*/" via f::g { 1 };"#);
    let TokenBody::Pattern { pattern: read, via: Some(via), action: Some(_) } =
        &grammar.tokens[0].body
    else {
        panic!("{grammar:?}")
    };
    assert_eq!(pattern(read), r#"(| (& (- (seq a (repeat b)) c) d) (seq "/*" (until "*/")))"#);
    assert_eq!(via.to_string(), "f :: g");
}

#[test]
fn a_whole_header_and_match_arms() {
    let grammar = faultless(
        "pub(crate) grammar G<'a, F: Fn(u8) -> u8>(f: &'a F, m: &mut Map<u8, u8>) for Tok<'a>
         where F: Copy;
         token small: i64 = Tok::Num(n) if *n <= 255 => n;",
    );
    let header = grammar.header.unwrap();
    assert_eq!((header.generics.0.params.len(), header.parameters.len()), (2, 2));
    assert!(header.generics.0.where_clause.is_some());
    assert_eq!(header.token_type.unwrap().to_string(), "Tok <'a >");
    let TokenBody::Arm { guard: Some(guard), value: Some(_), .. } = &grammar.tokens[0].body else {
        panic!()
    };
    assert_eq!(guard.to_string(), "* n <= 255");
}

#[test]
fn the_words_of_the_language_can_name_rules() {
    let grammar = faultless("grammar = token; token: u8 = via until; pub skip = enum; enum = pub;");
    let names: Vec<_> = grammar.rules.iter().map(|rule| rule.name.text.as_str()).collect();
    assert_eq!(names, ["grammar", "token", "skip", "enum"]);
}

#[test]
fn macro_fragments_are_looked_into() {
    let fragment = |tokens: TokenStream| Group::new(Delimiter::None, tokens);
    let (visibility, nothing) = (fragment(quote!(pub(crate))), fragment(quote!()));
    let (written, plus) = (fragment(quote!(Vec<u8>)), fragment(quote!("+")));
    let mut report = crate::diagnostic::Report::default();
    let tokens = quote!(#visibility s: #written = t ** #plus; #nothing t = #plus;);
    let grammar = super::grammar(tokens, &mut report);
    assert!(report.diagnostics.is_empty(), "{report:#?}");
    assert_eq!(grammar.entries(), [0]);
    assert_eq!(item(&grammar.rules[0].alternatives[0].items[0]), r#"(0.. t "+")"#);
}

#[test]
fn a_fragment_after_via_may_be_of_any_length() {
    let steps = vec![quote!(step();); limits::TYPE_TOKENS];
    let closure = Group::new(Delimiter::None, quote!(|_, _| { #(#steps)* None }));
    let mut report = crate::diagnostic::Report::default();
    super::grammar(quote!(token t = "a" via #closure;), &mut report);
    assert!(report.diagnostics.is_empty(), "{report:#?}");
}

#[test]
fn a_broken_declaration_hides_no_other_and_causes_none() {
    finds(
        r#"s = a b t c; a = "x" / "y"; b: Vec<u8 = "z"; token t = "a" ,; c = d;"#,
        &["separated by `|`", "not a type", "found `,`", "named `d`"],
    );
}

#[test]
fn a_missing_semicolon_is_one_mistake() {
    finds(r#"s = a b t a = "x" pub b: u8 = "y" { 1 } token t = "z""#, &["expected `;`"; 4]);
}

#[test]
fn a_group_after_a_name_is_not_part_of_a_type_or_a_path() {
    finds(r#"s: u8 (a); a = "x";"#, &["not a type"]);
    finds(r#"token t = "a" via f(text, rest); s = t;"#, &["not the path of a function"]);
}

#[test]
fn slips_in_types_and_generics_are_refused() {
    for slip in ["u8 u8", "&mut", "[u8;]", "a:b", "'a", "Vec(u8)", "A<&B = C>", "&A + B"] {
        finds(&format!("s: {slip} = 'a';"), &["not a type"]);
    }
    for slip in ["<type>", "<'a: Clone>", "<'a = u8>", "<T: (A, B)>"] {
        finds(&format!("grammar G{slip}; s = 'a';"), &["not a list of generics"]);
    }
}

#[test]
fn a_bound_is_a_rust_integer() {
    assert_eq!(items("a[0x10] b[1_0usize]"), "(16..16 a) (10..10 b)");
    for slip in ["3px", "1..=3px", "3.0", "3f32", "'3'"] {
        finds(&format!("s = 'a'[{slip}];"), &["expected a number of repetitions"]);
    }
}

#[test]
fn a_match_arm_ends_where_its_rust_does() {
    faultless("grammar G for T; token a = T::A(s) if let Some(n) = f(s) && n < 3 => n; s = a;");
    let unended = "grammar G for T; token a = T::A token b = T::B if x < 1 token c: u8 = T::C => 1
                   s = a b c;";
    finds(unended, &["expected `;` after this"; 3]);
}

#[test]
fn other_notations_get_advice() {
    finds(r#"s ::= "a";"#, &["expected `=`, found `::=`"]);
    finds(r#"s = "a", "b";"#, &["spaces alone"]);
    finds(r#"s = "a"[1..3];"#, &["`[1..=2]`"]);
    finds(r#"s = 'z'..='a';"#, &["`'a'..='z'`"]);
    finds(r#"s = "a" { 1 } "b";"#, &["an action ends its alternative"]);
    finds(r#"rule s = "a";"#, &["no declaration begins with `rule`"]);
}

#[test]
fn attributes_have_their_places() {
    finds(r#"#[left] s = "a";"#, &["`#[left]` belongs on an alternative"]);
    finds(r#"s = "a" | #[left] "b";"#, &["the first alternative of a level"]);
    finds(r#"#[no_skip] s = #[label = "x"] "a";"#, &["on a token;", "on a token or a rule"]);
    finds(r#"s = #[prefr] "a";"#, &["did you mean `#[prefer]`?"]);
    finds(r#"s = #[left] #[right] "a";"#, &["already has an associativity"]);
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| format!("s = {}\"a\"{};", "(".repeat(depth), ")".repeat(depth));
    finds(&nested(limits::NESTING), &[]);
    let limit = ["limit of 128 levels"];
    finds(&nested(limits::NESTING + 1), &limit);
    finds(&format!("s = \"a\"{};", "?".repeat(10_000)), &limit);
    finds(&format!("s = {}\"a\";", "$".repeat(10_000)), &limit);
    finds(&format!("s = t; token t = \"a\"{};", " - \"b\"".repeat(10_000)), &limit);
    finds(&format!("s: {}u8 = \"a\";", "&".repeat(10_000)), &["longer than the limit"]);
}

#[test]
fn another_form_of_our_rarer_attributes_is_passed_on() {
    finds("#[derive(Foo)] #[climbing(x)] #[climbing::x] struct S = 'a';", &[]);
    finds("#[standalone_lexer::x] grammar G; s = 'a';", &[]);
}
