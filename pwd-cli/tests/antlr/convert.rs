//! `pwd-parser convert`.

use crate::{corpus, save, scratch};
use pwd_parser::Grammar;
use std::path::Path;
use std::process::{Command, Output};
use std::{env, fs};

fn run(path: &Path) -> Output {
    Command::new(env!("CARGO_BIN_EXE_pwd-parser")).arg("convert").arg(path).output().unwrap()
}

#[track_caller]
fn convert(path: &Path) -> String {
    let output = run(path);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn antlr_keeps_its_names_its_order_and_its_comments() {
    let source = r"/* A calculator.
 * It adds. */
grammar Calc;

/** All of it. */
file : expr EOF ; // nothing else

expr
    : left=expr op=('*' | '/') expr # Product
    // Looser.
    | <assoc=right> expr '=' expr   {assign();}
    | '(' ( expr // inner
          | /// none
          ) ')'
    | NUMBER
    ;

NUMBER : DIGIT+ ;
fragment DIGIT : '0'..'9' | '_' ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
// The end.
";
    let expected = r#"// A calculator.
// It adds.

#[ordered]
#[standalone_lexer]
#[allow(unused_rule, unused_token, empty_repetition, missing_associativity, rule_cycle)]
pub grammar Calc;

// All of it.
pub file = expr eof; // nothing else

#[climbing]
expr =
    | #[left] left:expr op:("*" | "/") expr // Product
    // Looser.
    > #[right] expr "=" expr // dropped: {assign();}
    | "(" (
        | expr // inner
        | "" // none
    ) ")"
    | NUMBER;

token NUMBER = DIGIT+;
#[fragment] token DIGIT = r"[0-9_]";
#[skip] token COMMENT = "/*" until "*/";
// The end.
"#;
    assert_eq!(convert(&save(&[("Calc.g4", source)])), expected);
}

#[test]
fn abnf_keeps_its_names_its_order_and_its_comments() {
    let source = r#"; A time of day.
time-of-day = 2DIGIT ":" 1*2DIGIT [half] ; no seconds

half = "am" ; before noon
     / %s"PM" *(";" / %x41-43)
; Kelvin's sign is no k.
half =/ "o'clock"
"#;
    let expected = r#"#[allow(unused_rule)]
pub grammar MyClock;

// A time of day.
pub time_of_day = DIGIT[2] ":" DIGIT[1..=2] half?; // no seconds

half =
    | "am"i // before noon
    | "PM" (";" | 'A'..='C')*
    // Kelvin's sign is no k.
    | r"(?i-u)o'clock";

DIGIT = '0'..='9';
"#;
    assert_eq!(convert(&save(&[("my-clock.abnf", source)])), expected);
    let mut entry = Grammar::from_text(expected).unwrap().start();
    assert!(
        entry.recognize("09:5O'Clock").is_ok() && entry.recognize("09:5o'cloc\u{212a}").is_err()
    );
}

/// What `source` gives after the header.
fn rules(name: &str, source: &str) -> String {
    convert(&save(&[(name, source)])).split_once("pub grammar G;\n\n").unwrap().1.into()
}

#[test]
fn a_doc_comment_becomes_a_plain_one() {
    let source = "grammar G;\n/// a\n//! b\n/*! c */\n//////\n///* d */\n//!= e\ns : 'a' ;";
    let expected = "// a\n// b\n// c\n//////\n// /* d */\n// != e\npub s = \"a\";\n";
    assert_eq!(rules("G.g4", source), expected);
}

#[test]
fn a_comment_stays_with_its_antlr_rule() {
    let source = "grammar G;
s : t // first
  | // nothing
  ;
t : u // one
    // before the group
    ( u // two
    | u ) u
  // | retired
  ;
u : A ; // a remark
        // of two lines
fragment /* a part */ B : 'b' ;
mode DEFAULT_MODE; // the usual
A : B ;
";
    let expected = r#"pub s =
    | t // first
    | ""; // nothing
t =
    u // one
    // before the group
    (
        | u // two
        | u
    ) u; // | retired
u = A; // a remark
    // of two lines
// a part
#[fragment] token B = "b";
// the usual
token A = B;
"#;
    assert_eq!(rules("G.g4", source), expected);
}

#[test]
fn a_comment_stays_with_its_abnf_rule() {
    let source = "s = t ; as sent
      in Morse/2.0
t = BIT
      ; under its rule
; over its rule
BIT = <see
   there; twice> ; a core rule
s =/ ; one more
   BIT
";
    let expected = r#"pub s =
    | t // as sent
    // in Morse/2.0
    // one more
    | BIT;
t = BIT; // under its rule
// over its rule
BIT = "0" | "1"; // a core rule
"#;
    assert_eq!(rules("G.abnf", source), expected);
}

#[test]
fn comments_keep_their_order_wherever_they_stand() {
    let antlr = "grammar G ; options { language = C ; } tokens { T } \
        s locals [int] : x = t ( t | | ~ ( A | T ) ( {a} t ) + ? ) * EOF # L | # M ; finally {b} \
        t : A | {c}? A A | ; A : 'a' | 'bb' | ( 'c' B ) ; fragment B : '<' . * ? '>' ; C : 'd' -> skip ;";
    let abnf = "s = t ( t / [ t t ] 2*( SP / t ) ) 1#( t CR ) / ( t ) \nt = \"a\" / 2#3( SP LF )";
    let notations: [(_, _, &[_]); 2] = [
        ("G.g4", antlr, &[" /* @ */ ", " // @\n", "\n// @\n", "\n\n/* @ */ "]),
        ("G.abnf", abnf, &[" ; @\n ", "\n; @\n ", "\n\n   ; @\n "]),
    ];
    let mut random = fastrand::Rng::with_seed(0);
    for (name, plain, forms) in notations {
        let bare = |text: &str| {
            let code = text.lines().flat_map(|line| line.split("//").next());
            code.collect::<String>().replace([' ', '|'], "")
        };
        let expected = bare(&convert(&save(&[(name, plain)])));
        for _ in 0..40 {
            let (mut source, mut count) = (String::new(), 0);
            for word in plain.split(' ') {
                source += &format!("{word} ");
                while random.u8(..3) == 0 {
                    source += &random.choice(forms).unwrap().replace('@', &format!("@{count}"));
                    count += 1;
                }
            }
            let converted = convert(&save(&[(name, &source)]));
            let marks = converted
                .split('@')
                .skip(1)
                .filter_map(|it| it.split_whitespace().next()?.parse::<u32>().ok());
            assert!((0..count).eq(marks), "{source}\n{converted}");
            assert_eq!(bare(&converted), expected, "{source}");
        }
    }
}

#[test]
fn only_a_good_grammar_of_another_notation_is_converted() {
    let cases = [
        ("g.pwd", "a = 'a';", "neither ANTLR nor ABNF"),
        ("G.g4", "grammar G; a : b ;", "G.g4:1:16"),
    ];
    for (name, text, message) in cases {
        let Output { status, stdout, stderr } = run(&save(&[(name, text)]));
        assert!(status.code() == Some(2) && stdout.is_empty());
        assert!(String::from_utf8_lossy(&stderr).contains(message));
    }
}

fn trees(grammar: &Grammar, start: &str, texts: &[String]) -> Vec<Option<String>> {
    let mut entry = grammar.rule(start).unwrap().ordered();
    texts.iter().map(|text| entry.tree(text).ok().map(|tree| tree.to_string())).collect()
}

#[test]
#[ignore = "needs the corpus and the JDK's sources"]
fn each_antlr_grammar_of_the_corpus_loads_again_to_the_same_trees() {
    for sample in corpus::samples() {
        let converted = convert(&sample.path);
        let (original, again) = (sample.load(), Grammar::from_text(&converted).unwrap());
        assert!(original.rule_names().eq(again.rule_names()) && again.warnings().is_empty());
        let texts: Vec<_> =
            sample.examples.iter().take(8).map(|it| fs::read_to_string(it).unwrap()).collect();
        assert!(trees(&original, &sample.start, &texts) == trees(&again, &sample.start, &texts));
        let source = fs::read_to_string(&sample.path).unwrap();
        for comment in source.lines().filter_map(|line| line.trim().strip_prefix("//")) {
            let comment = comment.trim_start_matches(['/', '!']);
            assert!(converted.contains(comment.trim()), "{} lost {comment:?}", sample.name);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn toml_in_abnf_loads_again_to_the_same_trees() {
    let folder = Path::new(&env::var_os("PWD_CORPUS").unwrap()).join("toml");
    let cases = fs::read_to_string(folder.join("conformance.jsonl")).unwrap();
    let text = |line| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["text"].as_str().map(String::from)
    };
    let texts: Vec<String> = cases.lines().filter_map(text).collect();
    let path = folder.join("toml.abnf");
    let grammars = [Grammar::from_file(&path), Grammar::from_text(&convert(&path))];
    // A `-` in a rule's name has become a `_`.
    let [original, again] =
        grammars.map(|it| format!("{:?}", trees(&it.unwrap(), "toml", &texts)).replace('-', "_"));
    assert!(original == again && original.matches("Some(").count() > 200);
}

#[test]
#[ignore = "needs the corpus and the JDK's sources, and builds a crate"]
fn java_compiles_in_the_macro_and_gives_the_same_trees() {
    let folder = scratch();
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = \"java\"\nedition = \"2024\"\n\
         [dependencies]\npwd-parser.path = {library:?}\n[profile.dev]\ndebug = 0\n"
    );
    let (mut source, mut expected) = (String::from("#![deny(warnings)]\n"), String::new());
    let mut body = String::new();
    for sample in corpus::samples().iter().filter(|it| it.name.starts_with("java")) {
        source += &format!("pwd_parser::grammar! {{\n{}}}\n", convert(&sample.path));
        let (name, path) = (sample.path.file_stem().unwrap().display(), &sample.examples[0]);
        let tree = format!("{name}::compilation_unit().tree(include_str!({path:?})).unwrap()");
        body += &format!("println!(\"{{}}\", {tree});\n");
        let text = fs::read_to_string(path).unwrap();
        expected += &format!("{}\n", sample.load().start().tree(&text).unwrap());
    }
    fs::create_dir(folder.join("src")).unwrap();
    fs::write(folder.join("src/main.rs"), format!("{source}fn main() {{\n{body}}}\n")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(library.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir"]);
    cargo.arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join("java-target"));
    let output = cargo.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(output.stdout == expected.as_bytes());
}
