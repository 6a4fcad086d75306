//! Seeded properties of the reader and the checks.

use fastrand::Rng;
use pwd_parser::Grammar;

const SAMPLES: [&str; 2] = [
    r#"#[allow(unused)] pub grammar G < 'a > ( x : u8 ) ; skip = " " | "/*" until "*/" ;
       keywords = keywords - "b" ; #[label="é"] token n : u8 = r"[a-z]+" - keywords { 1 } ;
       pub e : u8 = | n | f < e , "b"i > > #[left] a : e "+" ~ b : @ e { a } > "-" e ! n eof ;
       f < A , B > : A = A ++? B | $ ( A B ) [1..=2] | error ;"#,
    r#"pub enum E = S | "(" E ")" => _ > #[right] E ( "^" E ) + => P ;
       struct S = a : 'a' ..= 'z' * b : r"x*" ? ! 'y' text < E > ** "" ;"#,
];

#[test]
fn a_damaged_grammar_loads_or_has_its_mistakes_placed() {
    let words: Vec<&str> = SAMPLES.iter().flat_map(|it| it.split_whitespace()).collect();
    let mut random = Rng::with_seed(1);
    let (rounds, mut loaded) = (2_000, 0);
    for round in 0..rounds {
        let mut sample: Vec<&str> = SAMPLES[round % 2].split_whitespace().collect();
        for _ in 0..=random.usize(..3) {
            let at = random.usize(..sample.len());
            let word = words[random.usize(..words.len())];
            match random.usize(..3) {
                0 => sample[at] = word,
                1 => sample.insert(at, word),
                _ => _ = sample.remove(at),
            }
        }
        let source = sample.join(" ");
        match Grammar::from_text(&source) {
            Ok(grammar) => {
                loaded += 1;
                assert!(grammar.start().recognize("\0\0 + )").is_err(), "{source}");
            }
            Err(error) => {
                for mistake in error.mistakes() {
                    let underlined = source.get(mistake.span().range());
                    assert!(underlined.is_some_and(|it| !it.is_empty()), "{source}\n{mistake}");
                    assert!(!mistake.help().is_empty(), "{source}\n{mistake}");
                }
            }
        }
    }
    assert!((rounds / 50..rounds / 2).contains(&loaded), "{loaded}");
}

/// For each rule, its alternatives; a symbol past the rules is a literal.
type Plain = Vec<Vec<Vec<usize>>>;

/// The rules that derive some text, or with `literals` false, the empty text.
fn deriving(rules: &Plain, literals: bool) -> Vec<bool> {
    let mut found = vec![false; rules.len()];
    for _ in rules {
        let holds = |symbol: &usize| found.get(*symbol).copied().unwrap_or(literals);
        found = rules.iter().map(|rule| rule.iter().any(|it| it.iter().all(holds))).collect();
    }
    found
}

fn has_cycle(rules: &Plain) -> bool {
    let (productive, nullable) = (deriving(rules, true), deriving(rules, false));
    // Rules that cannot go on to one of those left are struck out, until only cycles hold any.
    let mut left = productive;
    for _ in rules {
        let goes_on = |body: &Vec<usize>| {
            let holds = |at: usize, lone: usize| {
                (if at == lone { &left } else { &nullable }).get(body[at]) == Some(&true)
            };
            (0..body.len()).any(|lone| (0..body.len()).all(|at| holds(at, lone)))
        };
        left = rules.iter().map(|rule| rule.iter().any(goes_on)).collect();
    }
    left.contains(&true)
}

#[test]
fn warnings_agree_with_naive_fixed_points() {
    let mut random = Rng::with_seed(2);
    for _ in 0..500 {
        let count = 1 + random.usize(..5);
        let mut body = || (0..random.usize(..4)).map(|_| random.usize(..count + 2)).collect();
        let rules: Plain =
            (0..count).map(|rule| (0..=rule % 3).map(|_| body()).collect()).collect();
        let symbol = |&it: &usize| if it < count { format!("r{it} ") } else { "'a' ".to_owned() };
        let mut source = "start = 'a';".to_owned();
        for (index, rule) in rules.iter().enumerate() {
            let bodies: Vec<String> =
                rule.iter().map(|it| it.iter().map(symbol).collect()).collect();
            source += &format!("r{index} = | {};", bodies.join("|"));
        }
        let grammar = Grammar::from_text(&source).unwrap();
        let warned = |lint| grammar.warnings().iter().filter(move |it| it.lint() == Some(lint));
        let barren: Vec<&str> =
            warned("unproductive_rule").map(|it| &source[it.span().range()]).collect();
        let productive = deriving(&rules, true);
        let expected = (0..count).filter(|&rule| !productive[rule]).map(|rule| format!("r{rule}"));
        assert_eq!(barren, expected.collect::<Vec<_>>(), "{source}");
        assert_eq!(warned("rule_cycle").count() > 0, has_cycle(&rules), "{source}");
    }
}
