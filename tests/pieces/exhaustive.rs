//! Every short text over a small alphabet, in pieces and through a printed derivative.

use pwd_parser::{ErrorKind, Grammar};

/// A grammar, its alphabet, and the characters after which a text is between tokens.
const CASES: &[(&str, &str, &str)] = &[
    (r#"s = s "+" s | "1";"#, "1+", "1+"),
    (r#"s = "a" s "a" | "b" s "b" | "a" | "b" | "";"#, "ab", "ab"),
    (r#"s = n s "y" | "x" | s; n = "" | "n";"#, "nxy", "nxy"),
    (r#"s = r"(a|é\.)+\-?" "aa"i | r"[^a]{2}" !"a" r"a*" eof;"#, "aé.-", "aé.-"),
    (r#"s = "n" > #[nonassoc] s "<" s > "-" s;"#, "n<-", "n<-"),
    (r#"type = text ** "," !eof error?  | token; text = "x"; token = "," type;"#, "x,", "x,"),
    (r#"skip = " "; token name = r"[a-z]+" - keywords; s = "if"i name | name name;"#, "ifI ", " "),
    (
        r#"skip = "/" until "/"; token n = r"a+" & r"..+" - "aaa"; s = (n | "a") ++ ",";"#,
        "a,/",
        ",",
    ),
    (r#"token long = r"x+y"; s = (long | "x" | "z")*;"#, "xyz", "yz"),
    (r#"skip = " "; #[no_skip] token t = r"[^']+"; s = ("'" t? "'" | "a")*;"#, "'a ", "'"),
    (r#"skip = " "; s = ">" ~ ">" | ">" "a" !">" s?;"#, ">a ", ">a "),
    (r##"skip = " "; s = (~ "#")? t*; t = "1" (~ "#" | "#" "1")?;"##, "#1 ", "#1 "),
    (r#"skip = " "; token n = r"[ab]+"; s = n (~ "," | !"a" n)*;"#, "ab, ", ", "),
];

fn texts(alphabet: &str, longest: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut index = 0;
    while all[index].chars().count() < longest {
        let stem = all[index].clone();
        all.extend(alphabet.chars().map(|next| format!("{stem}{next}")));
        index += 1;
    }
    all
}

#[test]
fn pieces_agree_with_the_whole() {
    for &(source, alphabet, _) in CASES {
        let grammar = Grammar::from_text(source).unwrap();
        for cache in [0, usize::MAX] {
            let start = grammar.start().max_cache(cache).derivative();
            for text in texts(alphabet, if cache == 0 { 4 } else { 5 }) {
                let mut derivative = start.clone();
                let fed = text.split_inclusive(|_| true).try_for_each(|it| derivative.feed(it));
                let whole = grammar.start().recognize(&text);
                let is_complete = fed.is_ok() && derivative.is_complete();
                assert_eq!(is_complete, whole.is_ok(), "{source} on {text:?}");
                if let (Err(piece), Err(whole)) = (fed, whole) {
                    assert_eq!(piece.kind(), ErrorKind::Syntax, "{source} on {text:?}");
                    assert_eq!(piece.span().start, whole.span().start, "{source} on {text:?}");
                    assert_eq!(piece.expected(), whole.expected(), "{source} on {text:?}");
                }
            }
        }
    }
}

#[test]
fn the_printed_derivative_accepts_what_is_left() {
    for &(source, alphabet, boundaries) in CASES {
        let grammar = Grammar::from_text(source).unwrap();
        let ends_well =
            |read: &String| read.chars().last().is_none_or(|it| boundaries.contains(it));
        for read in texts(alphabet, 3).into_iter().filter(ends_well) {
            let mut derivative = grammar.start().derivative();
            let printed = derivative.feed(&read).map(|()| derivative.to_string());
            let Some(printed) = printed.ok().filter(|it| !it.starts_with("//")) else { continue };
            let loaded = Grammar::from_text(&printed).unwrap_or_else(|it| panic!("{printed}{it}"));
            for rest in texts(alphabet, 4) {
                let is_sentence = grammar.start().recognize(&format!("{read}{rest}")).is_ok();
                let is_left = loaded.start().recognize(&rest).is_ok();
                assert_eq!(is_left, is_sentence, "{source} on {read:?}, {rest:?}:\n{printed}");
            }
        }
    }
}

/// Past some dozens of characters, `recognize` remembers whole derivatives; `feed` never does.
#[test]
fn long_texts_agree_too() {
    let padded = r#"s = w v w; v = "1" | w "[" w v ** (w "," w) w "]" w; w = " "*;"#;
    let tangled = r#"s = n t "y" | "x"; t = n s "z" | s; n = "" | "n";"#;
    let cases = CASES.iter().map(|&(source, alphabet, _)| (source, alphabet));
    let mut random = fastrand::Rng::with_seed(1);
    for (source, alphabet) in cases.chain([(padded, "1[],  "), (tangled, "nnnxyz")]) {
        let (grammar, letters) =
            (Grammar::from_text(source).unwrap(), Vec::from_iter(alphabet.chars()));
        let (mut text, mut derivative) = (String::new(), grammar.start().derivative());
        for step in 0..400 {
            let next = random.choice(&letters).unwrap().to_string();
            let mut longer = derivative.clone();
            let fed = longer.feed(&next);
            if step % 50 == 49 {
                let cache = if step % 100 == 99 { 0 } else { usize::MAX };
                let whole = grammar.start().max_cache(cache).recognize(&format!("{text}{next}"));
                assert_eq!(whole.is_ok(), fed.is_ok() && longer.is_complete(), "{source}: {text}");
                if let Err(error) = &fed {
                    assert_eq!(error.expected(), whole.unwrap_err().expected(), "{source}: {text}");
                }
            }
            if fed.is_ok() && text.len() < 120 && longer.expected() != ["end of input"] {
                (text, derivative) = (text + &next, longer);
            }
        }
    }
}

#[test]
fn a_derivative_that_was_seen_before_costs_no_work() {
    let source = r#"s = w "[" w s ** (w "," w) w "]" w; w = " "*;"#;
    let mut entry = Grammar::from_text(source).unwrap().start();
    entry.recognize(&format!("[{}[]]", "   [  [ ]  ]  ,".repeat(2000))).unwrap();
    assert!(entry.statistics().graph_tokens < 200);
}
