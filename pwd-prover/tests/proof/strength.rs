//! What the prover must prove, and what it must not.

use crate::lr1::{self, Production};
use crate::{ask, assert_verdict, seeds};
use fastrand::Rng;
use pwd_grammar::proof::Effort;
use pwd_grammar::proof::Verdict::{Ambiguous, Unambiguous, Undecided};

/// Only a count of the `a`s and `b`s tells which it is.
pub const COUNTING: &str =
    r#"s = l x | r y; l = "("; r = "("; x = "a" x "b" | "c"; y = "a" y "b" | "c" "b";"#;
const EXPRESSION: &str = r#"e = "n" | "(" e ")" | "{" s* "}" > "-" e > #[left] e "+" e;"#;

#[test]
fn grammars_that_need_more_look_ahead() {
    for rules in [
        r#"s = a "x"* "y" | b "x"* "z"; a = "("; b = "(";"#,
        r#"s = a "x" "x" "y" | b "x" "x" "z"; a = "("; b = "(";"#,
        r#"s = a xs "y" | b ys "z"; a = "("; b = "("; xs = "x" xs | ""; ys = ys "x" | "";"#,
        r#"s = a "y" | b "z"; a = "(" a ")" | "x"; b = "(" b ")" | "x";"#,
        r#"p = "a" p "a" | "b" p "b" | "a" | "b" | "";"#,
        r#"s = rule+; rule = "n" ":" "n"*;"#,
        r#"s = "n" | "(" s ** "," ")" | "(" p ** "," ")" "=" ">" s; p = "n";"#,
        &format!(r#"s = a e "y" | b e "z"; a = "<"; b = "<"; {EXPRESSION}"#),
    ] {
        assert_verdict(rules, Unambiguous);
    }
}

#[test]
fn operators_that_share_their_first_token_across_many_levels() {
    let source = r#"skip = " "; e = "n" | "(" e ")"
        > #[left] "a" e | e "not" "b" e | e "c" e "d" e
        > #[right] e "not" "f" e
        > #[left] e "g" e "h" e
        > #[nonassoc] e "i" e "j" e | e "k" e | e "l" e "m"
        > #[left] e "o" e "p" | "q" e
        > #[right] "r" e
        > #[nonassoc] "s" e | e "not" "t" e | "u" e "v" e
        > #[left] "w" e "x" e | e "not" "y" e;"#;
    assert_verdict(source, Unambiguous);
    assert_verdict(&source.replace(r#""y""#, r#""b""#), Ambiguous);
}

#[test]
fn a_dangling_else_with_a_guard() {
    let source = r#"skip = " "; s = "if" s GUARD | "if" s "else" s | "while" s | "x";"#;
    assert_verdict(&source.replace("GUARD", r#"!"else""#), Unambiguous);
    assert_verdict(&source.replace("GUARD", r#"!"x""#), Ambiguous);
    assert_verdict(r#"skip = " "; s = "if" s ("else" s | !"else") | "x";"#, Unambiguous);
}

#[test]
fn a_rank_settles_only_its_own_text() {
    let product = r#"skip = " "; token n = r"[a-z]"; s = t*; t = RANK n "*" n ";" | n ++ "*" ";";"#;
    assert_verdict(&product.replace("RANK", "#[prefer]"), Unambiguous);
    assert_verdict(&product.replace("RANK", ""), Ambiguous);
    let nested = r#"a = "(" a ")" | "x"; b = "(" b ")" | "x";"#;
    assert_verdict(&format!("s = #[prefer] a | b; {nested}"), Unambiguous);
    assert_verdict(&format!("s = #[prefer] a | #[prefer] b; {nested}"), Ambiguous);
    assert_verdict(r#"s = #[prefer] "x" "+" s | s "+" s | "x" | "y";"#, Ambiguous);
    assert_verdict(r#"s = a a; a = #[prefer] "x" | "x" "x";"#, Ambiguous);
}

#[test]
fn patterns_with_no_lexer() {
    assert_verdict(r#"s = (word " "*)*; word = r"[a-z]+" !'a'..='z';"#, Unambiguous);
    assert_verdict(r#"s = (word " "*)*; word = r"[a-z]+";"#, Ambiguous);
    assert_verdict(r#"s = "if" "(" | r"[a-z]+" "=";"#, Unambiguous);
    assert_verdict(r#"s = r"(aa)+" | r"a(aa)*";"#, Unambiguous);
    assert_verdict(r#"s = r"(aa)+" | r"(aaaaaaa)+";"#, Ambiguous);
}

#[test]
fn every_entry_counts_and_nothing_else() {
    assert_verdict(r#"pub a = "x"; pub b = "y"? "y"?;"#, Ambiguous);
    assert_verdict(r#"pub a = "x"; b = "y"? "y"?;"#, Unambiguous);
    assert_verdict(r#"skip = " "; s = "x" | error | error;"#, Unambiguous);
}

#[test]
fn what_is_beyond_it_is_undecided() {
    assert_verdict(COUNTING, Undecided);
    assert_verdict(r#"s = r"(a|b)*a(a|b){25}";"#, Undecided);
}

#[test]
fn the_grammars_among_the_examples() {
    assert_verdict(include_str!("../../../examples/grammars/json.pwd"), Unambiguous);
    assert_verdict(include_str!("../../../examples/grammars/calculator.pwd"), Unambiguous);
    assert_verdict(include_str!("../../../examples/grammars/sums.pwd"), Ambiguous);
}

/// Half of them use two rules of one text in two contexts, which LALR(1) would merge.
fn plain_grammar(rng: &mut Rng) -> Vec<Production> {
    let mut body = |symbols: &[u8]| -> Vec<char> {
        (0..rng.usize(..4)).map(|_| symbols[rng.usize(..symbols.len())].into()).collect()
    };
    let mut productions = Vec::from_iter("SSAABC".chars().map(|head| (head, body(b"abcdeSABC"))));
    let twin = body(b"abceC");
    if rng.bool() {
        productions.retain(|it| it.0 != 'B' && (it.0 != 'A' || it.1.len() > 1));
        productions.extend([('A', twin.clone()), ('B', twin)]);
        productions.extend(["xAc", "xBd", "yAd", "yBc"].map(|it| ('S', it.chars().collect())));
    }
    productions
}

#[test]
fn every_lr1_grammar() {
    let mut count = 0;
    for seed in seeds(600) {
        let productions = plain_grammar(&mut Rng::with_seed(seed));
        let symbol =
            |it: &char| if it.is_lowercase() { format!("'{it}' ") } else { format!("{it} ") };
        let rule = |head: char| {
            let bodies = productions.iter().filter(|it| it.0 == head);
            let bodies = bodies.map(|it| String::from_iter(it.1.iter().map(symbol)) + "\"\"");
            format!("{head} = {};\n", Vec::from_iter(bodies).join(" | "))
        };
        let source: String = "SABC".chars().map(rule).collect();
        if lr1::holds(&productions)
            && let Some(answer) = ask(&source, Effort::Verdict)
        {
            assert_eq!(answer.verdict, Unambiguous, "{source}");
            count += 1;
        }
    }
    assert!(count * 10 > seeds(600).count(), "{count}");
}

#[test]
fn every_table_of_operators_whose_levels_have_an_associativity() {
    // `T` is a token of the operator's own, so that nothing but precedence is in question.
    let shapes =
        ["e T e", "e T e", "T e", "e T", "e T e T e", "e T e T", "T e T e", r#"e "not" T e"#];
    for seed in seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let mut source = String::from(r#"skip = " "; e = "n" | "(" e ")""#);
        for _ in 0..rng.usize(1..=8) {
            source += rng.choice([" > #[left] ", " > #[right] ", " > #[nonassoc] "]).unwrap();
            let operators = (0..rng.usize(1..=3)).map(|_| rng.choice(shapes).unwrap());
            source += &Vec::from_iter(operators).join(" | ");
        }
        for index in 0..source.matches('T').count() {
            source = source.replacen('T', &format!("\"o{index}\""), 1);
        }
        assert_verdict(&(source + ";"), Unambiguous);
    }
}
