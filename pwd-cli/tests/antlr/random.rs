//! Random ANTLR grammars, each as its files with the parser's first, and texts to try them on.

use fastrand::Rng;
use std::fmt::Write;

pub type Case = (Vec<(String, String)>, Vec<String>);

const TEXTS: usize = 60;
const TOKENS: usize = 5;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// A lexer with lazy loops, recursion, `EOF`, modes and commands. The tree names each token.
pub fn lexer(name: &str, random: &mut Rng) -> Case {
    let (mut lexer, has_modes) = (format!("lexer grammar {name}Lexer;\n"), random.bool());
    let mut parser = format!("parser grammar {name}; options {{ tokenVocab = {name}Lexer; }}\n");
    let mut names = Vec::new();
    for mode in 0..=usize::from(has_modes) {
        lexer += if mode == 1 { "mode M;\n" } else { "" };
        for index in mode * TOKENS..(mode + 1) * TOKENS {
            let is_last = index % TOKENS == TOKENS - 1;
            let body = if is_last { ".".into() } else { sequence(index, 2, random) };
            let end = if random.u8(..8) == 0 { " ('c' | EOF)" } else { "" };
            let command = match random.u8(..if has_modes { 12 } else { 40 }) {
                _ if is_last || index == 0 => "",
                0 => " -> skip",
                1 => " -> more",
                2 => " -> type(T0)",
                3..7 if has_modes => pick(
                    random,
                    &[
                        " -> pushMode(M)",
                        " -> popMode",
                        " -> mode(M)",
                        " -> more, mode(DEFAULT_MODE)",
                    ],
                ),
                _ => "",
            };
            writeln!(lexer, "T{index} : {body}{end}{command} ;").unwrap();
            if !command.contains("more") && !command.contains("type") {
                writeln!(parser, "t{index} : T{index} ;").unwrap();
                names.push(format!("t{index}"));
            }
        }
    }
    writeln!(parser, "s : ({})* EOF ;", names.join(" | ")).unwrap();
    let text = |_| (0..random.usize(1..14)).map(|_| random.char('a'..='c')).collect();
    let files = vec![(format!("{name}.g4"), parser), (format!("{name}Lexer.g4"), lexer)];
    (files, (0..TEXTS).map(text).collect())
}

/// It begins with a character, so it is never empty and never left-recursive.
fn sequence(rule: usize, depth: u32, random: &mut Rng) -> String {
    const CHARACTERS: [&str; 7] = ["'a'", "'b'", "'c'", "'ab'", "[bc]", "~'a'", "."];
    let mut text = pick(random, &CHARACTERS).to_owned();
    for _ in 0..random.usize(..=depth as usize + 1) {
        let atom = match random.u8(..8) {
            0 => format!("T{}", random.usize(..=rule)),
            1..4 if depth > 0 => {
                let [first, second] = [(); 2].map(|()| sequence(rule, depth - 1, random));
                format!("({first} | {second})")
            }
            _ => pick(random, &CHARACTERS).into(),
        };
        let suffix = pick(random, &["", "", "", "?", "*", "+", "??", "*?", "*?", "+?"]);
        write!(text, " {atom}{suffix}").unwrap();
    }
    text
}

/// A left-recursive rule whose operators overlap, and sentences of it.
pub fn operators(name: &str, random: &mut Rng) -> Case {
    const SHAPES: [&str; 18] = [
        "e '+' e",
        "e '*' e",
        "<assoc=right> e '^' e",
        "<assoc=right> e '?' e ':' e",
        "e '?' e ':' e",
        "e e",
        "'+' e",
        "'-' e",
        "'(' 'x' ')' e",
        "e '!'",
        "e '+'",
        "e '(' e ')'",
        "'(' e ')'",
        "'i' e ('l' e)?",
        "e '<' (e | '!')",
        "e (',' e)+",
        "'[' e*? 'x'?? ']'",
        "e '+' 'x'",
    ];
    let mut shapes = SHAPES.to_vec();
    random.shuffle(&mut shapes);
    shapes.truncate(random.usize(2..7));
    shapes.insert(random.usize(..=shapes.len()), "'x'");
    let grammar = format!("grammar {name};\ns : e EOF ;\ne : {} ;\n", shapes.join("\n  | "));
    let text = |_| sentence(&shapes, random.u32(1..4), random);
    (vec![(format!("{name}.g4"), grammar)], (0..TEXTS).map(text).collect())
}

fn sentence(shapes: &[&str], depth: u32, random: &mut Rng) -> String {
    if depth == 0 {
        return "x".into();
    }
    let shape = pick(random, shapes).trim_start_matches("<assoc=right>").replace(" | '!'", "");
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        1 => piece.to_owned(),
        _ => piece.matches('e').map(|_| sentence(shapes, random.u32(..depth), random)).collect(),
    };
    shape.split('\'').enumerate().map(piece).collect()
}
