//! A user's own name hides a built-in word, and a derive's attribute is not taken for ours.

use pwd_parser::Grammar;

const WORDS: &str = "after also always any as before bytes dedent free highlight if indent layout \
    needed nested newline no_break not operator ordered override owned span symbol unambiguous use \
    visit wanted word";

/// Grammars in which `W` is a name, each with a sentence.
const USES: &[(&str, &str)] = &[
    (r#"W = "a" W | "b";"#, "ab"),
    (r#"grammar W; pub s = W "c"; pub W: u8 = "a" { 1 } | "b" { 2 };"#, "ac"),
    (r#"skip = " "; s = W "c"; W = "a";"#, "a c"),
    (r#"skip = " "; s = !W "b" W+ W ** ","; token W = "a";"#, "b a"),
    (r#"skip = " "; s = W:W mut:$W (W)? @W[1] ~ W; token W = r"a";"#, "a a aa"),
    (r#"skip = " "; s = W<"a">; W<X> = X X;"#, "a a"),
    (r#"skip = " "; s = two<"a">; two<W> = W W;"#, "a a"),
    (r#"skip = " "; enum s = W | "b" W => W2; struct W = W:"a";"#, "b a"),
    (r#"s = t; token t = W "b" "c"; token W = "a";"#, "abc"),
    (r#"s = t; token W = "a"; token t = "b" W "c" W;"#, "baca"),
    (r#"s = t; token t = "b" not W; token W = "a"; token not2 = "c"; token not = "c";"#, "bca"),
    (r#"s = t "a"; skip = W "(" ")"; token t = r"[a-z]" - W; token W = "a";"#, "ba()a"),
    (
        r#"s = "if" t; keywords = keywords | W; token t = r"[A-Z]+" - keywords; token W = "A";"#,
        "ifB",
    ),
];

fn tree(source: &str, text: &str) -> String {
    let grammar = Grammar::from_text(source).unwrap_or_else(|error| panic!("{source}\n{error}"));
    let tree = grammar.start().tree(text).unwrap_or_else(|error| panic!("{source}\n{error}"));
    tree.to_string()
}

#[test]
fn a_word_is_a_name_like_any_other() {
    for (source, text) in USES {
        let plain = tree(&source.replace('W', "zzz"), text);
        let is_free = |word: &&str| !source.contains(&format!("token {word} "));
        for word in WORDS.split(' ').filter(is_free) {
            let source = source.replace('W', word);
            assert_eq!(tree(&source, text), plain.replace("zzz", word), "{source}");
        }
    }
}

#[test]
fn a_word_in_another_form_or_place_is_for_the_users_derive() {
    for word in WORDS.split(' ') {
        for source in [
            r#"#[derive(Mine)] enum S = #[W] "a" => A | #[W = "b"] "b" => B | #[W(c)] "c" => C;"#,
            r#"#[derive(Mine)] #[W = "a"] enum S = "a" => A;"#,
            r#"#[W(with = "f")] grammar G; #[W(with = "f")] struct S = "a";"#,
            r#"#[mine] enum S = #[W] "a" => A;"#,
        ] {
            assert_eq!(tree(&source.replace('W', word), "a"), r#"(S "a")"#);
        }
    }
    let error = Grammar::from_text(r#"#[derive(Debug)] enum S = #[span] "a" => A;"#).unwrap_err();
    assert!(error.to_string().contains("`#[span]` belongs on"), "{error}");
}
