//! Each warning has a twin that is right, and gets none.

use crate::diagnostic::lints::SHADOWED_TOKEN;
use crate::lower::Entries;

/// Asserts that each warning has its part, in a grammar that is loaded and in one that is compiled.
#[track_caller]
fn warns(source: &str, parts: &[&str]) {
    for entries in [Entries::All, Entries::Public] {
        let (grammar, mut report) = crate::testing::read(&format!("grammar G; {source}"));
        assert!(crate::compile(&grammar, entries, &mut report).is_some(), "{report:#?}");
        report.diagnostics.retain(|it| it.lint == Some(SHADOWED_TOKEN));
        let lines: Vec<String> =
            report.diagnostics.iter().map(|it| format!("{}; {}", it.message, it.help)).collect();
        let has_parts = lines.iter().zip(parts).all(|(line, part)| line.contains(part));
        assert!(has_parts && lines.len() == parts.len(), "{source}\n{lines:#?}");
    }
}

#[test]
fn a_token_that_always_loses_a_tie() {
    let names = |rules: &str| {
        format!(r#"skip = " "; token ty = r"[a-z]+"; token var = r"[a-z]+"; {rules}"#)
    };
    let dead = &["`var` always loses a tie to `ty`"];
    warns(&names(r#"s = var "=" var | ty var;"#), dead);
    warns(&names(r#"s = a | b; a = "!" var; b = "!" ty "?";"#), &[r#"after `"!"` in `a`"#]);
    warns(&names("s = ty* var;"), dead);
    warns(&names(r#"s = marks ty | var; marks = "!"*;"#), dead);
    warns(&names(r#"s = ty var | "!" var;"#), &[]);
    warns(&names(r#"s = ty | v | "!" v; v = var;"#), &[]);
    warns(&names(r#"s = "!" ~ ty | "!" var;"#), &[]);
    warns(&names(r#"s = "!" &var t; t = ty | var;"#), &[]);
    warns(&names(r#"s = ty var any;"#), &[]);
    warns(&names(r#"s = ty "!" | never var; never = "!" never;"#), &[]);
}

#[test]
fn a_token_that_wins_on_some_text_is_alive() {
    let with = |tokens: &str, parts| warns(&format!("{tokens} s = a | b;"), parts);
    with(r#"token a = r"[a-z]+"; token b = r"[a-f]+";"#, &["`b` always loses a tie to `a`"]);
    with(r#"token a = r"[a-f]+"; token b = r"[a-z]+";"#, &[]);
    with(r#"token a = r"[a-z]+"; #[also] token b = r"[a-f]+";"#, &[]);
    with(r#"#[also] token a = r"[a-z]+"; token b = r"[a-f]+";"#, &[]);
    with(r#"token a = r"[a-z]+" before ":"; token b = r"[a-f]+";"#, &[]);
    with(r#"token a = r"[a-z]+" if true; token b = r"[a-f]+";"#, &[]);
    with(r#"keywords = "f"; token a = r"[a-z]+" - keywords; token b = r"[a-f]";"#, &[]);
    with(r#"token a = nested "/*" "*/"; token b = "/**" until "*/";"#, &["narrow it"]);
    with(r#"token a = nested "/*" "*/" not before "*"; token b = "/**" until "*/";"#, &[]);
    warns(r#"token sign = r"[+-]"; s = "+" | "-" | sign;"#, &[r#"to `"+"` or `"-"`"#]);
    warns(r#"skip = " "; s = "a"i | "a" "b";"#, &[r#"`"a"` always loses a tie to `"a"i`"#]);
    warns(r#"skip = nested "(*" "*)"; s = "(*)";"#, &["loses to a `skip`"]);
}

#[test]
fn a_token_that_a_skip_swallows() {
    let lines = |tokens: &str, parts| {
        warns(&format!(r#"{tokens} token word = r"[a-z]+"; file = (word+ nl)*;"#), parts);
    };
    let lost = &[r#"`nl` is lost after a space: a `skip` matches all of " \n""#];
    lines(r#"skip = r"\s+"; token nl = "\n";"#, lost);
    lines(r##"skip = r"\s+|#.*"; token nl = r"\r?\n|;";"##, lost);
    lines(r#"skip = r"\s+"; token nl = r" *\n";"#, &["lost before a space"]);
    lines(r#"skip = r"\s+"; token nl = r"\s*\n\s*";"#, &[]);
    lines(r#"skip = r"\s"; token nl = "\n";"#, &[]);
    lines(r#"skip = r"[ \t]+"; skip = r"//[^\n]*"; token nl = "\n";"#, &[]);
    lines(r#"skip = r"\s+"; #[no_skip] token nl = "\n";"#, &[]);
    warns(r#"skip = r"\s+"; #[no_skip] token text = r".+"; s = line "\n"; line = text+;"#, &[]);
    warns(r#"skip = r"\s+"; s = "a" ~ "\n";"#, &[]);
    warns(r#"skip = r"\s+"; skip = r"//.*"; token doc = r"//!.*"; s = doc r"\S+";"#, &[]);
}

#[test]
fn two_tokens_that_are_read_as_one() {
    let with = |rules: &str, parts| warns(&format!(r#"token n = r"[a-z]"; {rules}"#), parts);
    let merged = &[r#"two `">"` are read as one `">>"` after `n < n < n`; write `">" ~ ">"`"#];
    with(r#"e = n | n "<" e ">" | e ">>" n;"#, merged);
    with(r#"e = n | n "<" e ++ "," close | e ">>" n; close = ">";"#, merged);
    with(r#"e = n | n "<" e ">" | e ">" ~ ">" n;"#, &[]);
    with(r#"s = n ">" ">" | n ">>" n;"#, &["after `n`"]);
    // A type and a comparison begin alike, but only in a statement can both stand.
    let ty = r#"ty = n ("<" ty ">")?; e = n > #[left] e ("<" | ">>") e;"#;
    with(&format!(r#"s = ":" ty | "(" "(" (ty n | e); {ty}"#), &["after `( ( n < n < n`"]);
    with(&format!(r#"s = ":" ty | e ("as" ty ">>" e)?; {ty}"#), &[]);
    with(r#"e = n > "-" e | e "--" > #[left] e "-" e;"#, &[]);
    with(r#"e = n | "{" e "}" | "{{" e "}}";"#, &[]);
}

#[test]
fn it_is_allowed_on_the_token_or_on_the_rule() {
    let allow = "#[allow(shadowed_token)]";
    warns(&format!(r#"skip = r"\s+"; {allow} token nl = "\n"; s = nl;"#), &[]);
    warns(&format!(r#"skip = r"\s+"; {allow} s = "\n";"#), &[]);
    warns(&format!(r#"skip = r"\s+"; s = {allow} "\n";"#), &[]);
}

#[test]
fn what_is_too_costly_to_prove_is_passed_over() {
    warns(r#"token a = r"[ab]*a[ab]{40}"; token b = r"[ab]*aa[ab]{39}"; s = a | b;"#, &[]);
}
