//! The prover against the parser, which is given all the short inputs of a grammar and some long ones.

use crate::random::Family;
use crate::{Answer, ask, seeds};
use fastrand::Rng;
use pwd_grammar::proof::{Effort, Verdict};
use pwd_runtime::{Entry, ErrorKind, Loaded};
use std::collections::VecDeque;

const SEEDS: u64 = 60;
/// The inputs that are tried in order of length, and then the random ones and their length.
const SHORT_INPUTS: usize = 300;
const LONG_INPUTS: usize = 10;
const LONGEST: usize = 14;

const RICH: Family = Family { has_repetitions: true, ..Family::PLAIN };
const RANKS: &[&str] = &["#[prefer]", "#[prefer]", "#[prefer(2)]", "#[prefer(-1)]"];

/// `None` if no sentence begins with `text`, and else whether it has several trees.
fn judge(entry: &mut Entry, text: &str) -> Option<bool> {
    match entry.tree(text).map_err(|error| error.kind()) {
        Ok(_) | Err(ErrorKind::Incomplete) => Some(false),
        Err(ErrorKind::Ambiguous) => Some(true),
        Err(_) => None,
    }
}

/// The pieces of a shortest ambiguous input, if it is short enough to be met.
fn shortest_ambiguous(entry: &mut Entry, family: Family) -> Option<Vec<&'static str>> {
    let mut queue = VecDeque::from([Vec::new()]);
    for _ in 0..SHORT_INPUTS {
        let pieces: Vec<&str> = queue.pop_front()?;
        match judge(entry, &pieces.concat()) {
            Some(true) => return Some(pieces),
            Some(false) => {
                queue.extend(family.pieces.iter().map(|&it| [&pieces[..], &[it]].concat()))
            }
            None => {}
        }
    }
    None
}

fn long_ambiguous(entry: &mut Entry, family: Family, rng: &mut Rng) -> Option<String> {
    for _ in 0..LONG_INPUTS {
        let mut text = String::new();
        for _ in 0..2 * LONGEST {
            let longer = format!("{text}{}", rng.choice(family.pieces)?);
            match judge(entry, &longer) {
                Some(true) => return Some(longer),
                Some(false) if longer.len() <= LONGEST => text = longer,
                _ => {}
            }
        }
    }
    None
}

/// The prover's first sentence, where each token is a literal.
fn sentence(answer: &Answer) -> String {
    let lexemes = &answer.causes[0].sentence.as_ref().expect("a sentence first").lexemes;
    let token = |id: u32| answer.table.lexicon.tokens[id as usize].literal.as_deref();
    lexemes.iter().map(|it| token(it.token).expect("a literal")).collect()
}

/// Where `text` has just two trees, and both blame one rule, the prover and the parser must agree.
fn assert_same_cures(answer: &Answer, entry: &mut Entry, text: &str, source: &str) {
    if entry.clone().forest(text).is_ok_and(|forest| forest.count() == 2) {
        let kinds = |help: &str| ["`!", "#[prefer", "`#[left]`", "`>`"].map(|it| help.contains(it));
        let error = entry.tree(text).expect_err("two trees");
        let (ours, theirs) = (&answer.causes[0].help, error.help().expect("a cure"));
        let is_alike = error.message().split('`').nth(1)
            == answer.causes[0]
                .message
                .rsplit("ambiguous: `")
                .next()
                .and_then(|it| it.split('`').next());
        assert!(!is_alike || kinds(ours) == kinds(theirs), "{text:?}:\n{source}\n{ours}\n{theirs}");
    }
}

/// If each token is a piece, the parser must also find a sentence ambiguous, and none shorter.
///
/// Also asserts that each verdict is common, and that few grammars get none.
fn check(family: Family, has_plain_tokens: bool) {
    let (mut proved, mut ambiguous, mut undecided) = (0, 0, 0);
    for seed in seeds(SEEDS) {
        let source = family.grammar(seed);
        let effort =
            if has_plain_tokens && seed % 4 == 0 { Effort::Causes } else { Effort::Verdict };
        let Some(answer) = ask(&source, effort) else { continue };
        let entry = &mut Loaded::new(answer.table.clone()).entry(0);
        match answer.verdict {
            Verdict::Unambiguous => {
                let found = shortest_ambiguous(entry, family).map(|pieces| pieces.concat());
                let found =
                    found.or_else(|| long_ambiguous(entry, family, &mut Rng::with_seed(seed)));
                assert_eq!(found, None, "seed {seed} was proved:\n{source}");
                proved += 1;
            }
            Verdict::Ambiguous => {
                if has_plain_tokens {
                    let text = sentence(&answer);
                    assert_eq!(judge(entry, &text), Some(true), "seed {seed}, {text:?}:\n{source}");
                    assert_same_cures(&answer, entry, &text, &source);
                    // A cause that stays in doubt may hide a shorter sentence.
                    let is_known = effort == Effort::Causes
                        && answer.causes.iter().all(|cause| cause.sentence.is_some())
                        && family.guards.is_empty()
                        && family.ranks.is_empty();
                    let shortest = is_known.then(|| shortest_ambiguous(entry, family)).flatten();
                    assert!(
                        shortest.is_none_or(|it| it.len() == text.len()),
                        "seed {seed}, {text:?}:\n{source}"
                    );
                }
                ambiguous += 1;
            }
            Verdict::Undecided => undecided += 1,
        }
    }
    let counts = format!("{proved} proved, {ambiguous} ambiguous, {undecided} undecided");
    println!("{counts}");
    let total = seeds(SEEDS).count();
    assert!(proved * 8 > total && ambiguous * 10 > total && undecided * 5 < total, "{counts}");
}

#[test]
fn plain_rules() {
    check(Family::PLAIN, true);
}

#[test]
fn options_and_repetitions() {
    check(RICH, true);
}

#[test]
fn precedence() {
    check(Family { has_levels: true, ..Family::PLAIN }, true);
}

#[test]
fn operator_rules() {
    let terminals = &[r#""a""#, r#""b""#, r#""c""#, r#""d""#, r#""e""#];
    let levels = Family { has_levels: true, has_operator_rules: true, ..Family::PLAIN };
    check(Family { terminals, pieces: &["a", "b", "c", "d", "e"], ranks: RANKS, ..levels }, true);
}

#[test]
fn ranks() {
    check(Family { ranks: RANKS, ..RICH }, true);
}

#[test]
fn look_ahead() {
    let guards = &[r#"!"a""#, r#"!"b""#, r#"!("a" | "c")"#, r#"&"a""#, r#"&("b" | "c")"#, "eof"];
    check(Family { guards, ..RICH }, true);
}

#[test]
fn patterns_with_no_lexer() {
    let terminals =
        &[r#""a""#, r#""b""#, r#""ca""#, r#"r"[ab]+""#, r#"r"c*""#, r#"r"a(bc)*""#, "'b'..='c'"];
    check(Family { terminals, guards: &[r#"!"a""#, "!'a'..='b'"], ranks: RANKS, ..RICH }, false);
}

#[test]
fn a_lexer_with_all_of_these() {
    let family = Family {
        declarations: r#"skip = " "; token n = r"[0-9]+"; #[no_skip] token t = "<";"#,
        terminals: &[r#""+""#, r#""++""#, "n", "n", "t", "any"],
        guards: &["~", "~", r#"!"+""#, "&n", "eof", "error"],
        ranks: RANKS,
        has_levels: true,
        pieces: &["+", " +", "1", " 1", "<"],
        ..RICH
    };
    check(family, false);
}

#[test]
fn tokens_that_overlap() {
    let family = Family {
        declarations: r#"skip = " "; #[also] token x = r"[ab]"; #[also] token y = r"[bc]";
            token z = r"[a-c]" before " c";"#,
        terminals: &[r#""a""#, r#""b""#, r#""c""#, "x", "y", "z"],
        guards: &[r#"!"a""#, "!x", "&y"],
        pieces: &[" a", " b", " c"],
        ranks: RANKS,
        ..RICH
    };
    check(family, false);
}

#[test]
fn lines_and_indentation() {
    let lines = Family {
        terminals: &[r#""a""#, r#""a""#, r#""b""#, "newline"],
        guards: &["!newline", "&newline", "~", r#"!"a""#, "eof"],
        pieces: &[" a", " b", "\na", "\nb", "a"],
        ranks: RANKS,
        ..RICH
    };
    check(Family { declarations: r#"skip = r"[ \n]+"; layout newline = needed;"#, ..lines }, false);
    let blocks = Family {
        declarations: r#"skip = r"[ \n]+"; block = newline indent r0 dedent;"#,
        terminals: &[r#""a""#, r#""a""#, r#""b""#, "newline", "block"],
        pieces: &[" a", " b", "\na", "\n a", "\n b", "\n  a"],
        ..lines
    };
    check(blocks, false);
    let declarations = r#"skip = r"[ \n]+"; layout newline = after("a"); layout free = "b" "c";"#;
    let terminals = &[r#""a""#, r#""a""#, r#""b""#, r#""c""#, "newline"];
    let pieces = &[" a", " b", " c", "\na", "\nb"];
    check(Family { declarations, terminals, pieces, ..lines }, false);
}

#[test]
fn a_lexer_with_modes() {
    let family = Family {
        attributes: "#![standalone_lexer]",
        declarations: r#"token a = "a"; #[push_mode(M)] token open = "("; #[more] token m = "b";
            #[mode(M)] token inner = "a"; #[mode(M)] #[as_token(a)] token outer = "b";
            #[mode(M)] #[pop_mode] #[skip] token close = ")";"#,
        terminals: &["a", "a", "open", "inner", "any"],
        guards: &["!a", "&inner", "eof"],
        pieces: &["a", "ba", "b", "(", ")a", ")("],
        ranks: RANKS,
        ..RICH
    };
    check(family, false);
}

#[test]
fn a_used_file_with_its_own_lexer() {
    let family = Family {
        declarations: r#"skip = " "; token n = r"[0-9]"; use "used.pwd" as used;"#,
        terminals: &[r#""+""#, "n", "used::one", "used::sum", "used::n"],
        guards: &["~", r#"!"+""#, "!n", "&used::n"],
        pieces: &["+", "1", " +", " 1", "_+", "_1"],
        ranks: RANKS,
        ..RICH
    };
    check(family, false);
}

#[test]
fn bytes() {
    let family = Family {
        attributes: "#![bytes]",
        terminals: &[
            r#""a""#,
            r#""é""#,
            r#"b"\xc3""#,
            r#"b"\xa9""#,
            r#"r"(?-u)[\x80-\xff]""#,
            r#"r".""#,
        ],
        guards: &[r#"!"a""#, r#"!b"\xa9""#],
        // The parser reads these in place of the two bytes of `é`.
        pieces: &["a", "\u{efc3}", "\u{efa9}"],
        ..RICH
    };
    check(family, false);
}
