//! Runs the automaton as its code would, against the table lexer. The code itself is tested through
//! the macro, in `tests/scanner`.

use super::automaton::{Action, Verdict};
use super::shape::Shape;
use super::*;
use fastrand::Rng;
use pwd_core::bits::BitSet;
use pwd_core::lexer::{Found, Lexer, Progress, Text};
use pwd_core::scan::Scanned;
use pwd_core::scan::{self, Words};
use pwd_grammar::diagnostic::Report;
use std::collections::BTreeSet;

struct Planned {
    lexicon: Lexicon,
    rivals: Rivals,
    automaton: Automaton,
}

fn lexicon(source: &str) -> Option<Lexicon> {
    let mut report = Report::default();
    let grammar = pwd_grammar::read::grammar(source.parse().unwrap(), &mut report);
    let lexicon = pwd_grammar::terminals::collect(&grammar, &mut report).lexicon;
    (!report.has_errors()).then_some(lexicon)
}

impl Planned {
    fn of(source: &str) -> Option<Self> {
        let lexicon = lexicon(source)?;
        let (rivals, automaton) = plan(&lexicon)?;
        Some(Self { lexicon, rivals, automaton })
    }

    fn scan(&self, text: &str) -> Scanned {
        let (mut start, mut at, mut state) = (0, 0, 0);
        loop {
            let column = self.automaton.columns[usize::from(scan::byte(text.as_bytes(), at))];
            match self.automaton.rows[state][column] {
                Action::Go(next) => (state, at) = (next, at + 1),
                Action::Stop { verdict, back } => {
                    at -= usize::from(back);
                    let token = match verdict {
                        Verdict::Token(token) => token,
                        Verdict::WordOr(token) => self.word(&text[start..at]).unwrap_or(token),
                        Verdict::Skip => {
                            (start, state) = (at, 0);
                            continue;
                        }
                    };
                    return Scanned { token, start, end: at };
                }
            }
        }
    }

    fn word(&self, text: &str) -> Option<u32> {
        self.rivals.tables.iter().find_map(|table| {
            let key = Words::key(text.as_bytes(), 0, text.len(), table.folding);
            let ((bucket, slot), size) = (Words::hash(key, table.seed), table.slots.len());
            let slot = (slot ^ usize::from(table.displacements[bucket % size])) % size;
            table.slots[slot]
                .map(|word| &table.words[word])
                .filter(|it| it.key == key)
                .map(|it| it.scanned)
        })
    }

    /// The name of the first token of each of `texts`, with `?` after a contested one.
    fn firsts(&self, texts: &[&str]) -> String {
        let name = |text: &&str| match self.scan(text).token {
            Scanned::UNSURE => "unsure".into(),
            token => {
                let name = &self.lexicon.tokens[(token & !Scanned::CONTESTED) as usize].name;
                name.replace('"', "") + if token >= Scanned::CONTESTED { "?" } else { "" }
            }
        };
        texts.iter().map(name).collect::<Vec<String>>().join(" ")
    }

    fn left_out(&self) -> Vec<&str> {
        let tokens = self.lexicon.matchers.iter().filter_map(|matcher| matcher.token);
        let left_out = tokens.filter(|&token| self.rivals.tokens().all(|it| it != token));
        left_out.map(|token| self.lexicon.tokens[token as usize].name.as_str()).collect()
    }
}

/// One of the choices in `from`, which two spaces separate.
fn pick(random: &mut Rng, from: &'static str) -> &'static str {
    random.choice(Vec::from_iter(from.split("  "))).unwrap()
}

fn random_grammar(random: &mut Rng) -> String {
    const LITERALS: &str =
        r#""a"  "ab"  "abs"  "ab"i  "as"i  "b"  "s1"  "-"  "--"  "a-b"  "é"  "1"  "_a""#;
    const PATTERNS: &str = r#"r"[a-z]+"  r"\w+"  r"[abs][a-z1-]*"  r"[ab]"  r"1+(-1+)?"  r"a+-"  r"-[^ ]*"  "-" until "--"  r"(?i)[a-z]+1?"  r"a-.b"  r"1[^1]*1""#;
    const TESTS: &str = r#"      before "-"  not before r"[a1]"  before r" *-"  not before "é"  not before "ab"  if even"#;
    let overlaps = random.bool();
    let mut source = String::from(pick(
        random,
        r#"skip = " ";  skip = r"\s+";  skip = r" +|-[^1]*";  skip = " "; skip = "ab";  "#,
    ));
    source += pick(random, r#"    keywords = keywords - "ab";  keywords = keywords | r"b+";"#);
    if overlaps {
        source += pick(
            random,
            r#"    layout word = r"[a-z][a-z-]*";  layout word = r"\w+(-\w+)?";  skip = nested "1" "_";"#,
        );
    }
    let mut rule = String::from("s = 'z'");
    for index in 0..random.usize(..4) {
        let (pattern, ending) = (pick(random, PATTERNS), pick(random, "  - keywords"));
        let (mark, test) =
            if overlaps { (pick(random, "    #[also]"), pick(random, TESTS)) } else { ("", "") };
        let pattern =
            if overlaps && random.usize(..4) == 0 { pick(random, LITERALS) } else { pattern };
        source += &format!("{mark} token t{index} = ({pattern}) {ending} {test};");
        rule += &format!(" t{index}");
    }
    for _ in 0..random.usize(..7) {
        rule = rule + " " + pick(random, LITERALS);
    }
    format!("{source} {rule};")
}

#[test]
fn agrees_with_the_table_on_random_lexers() {
    let mut random = Rng::with_seed(1);
    let (mut sure, mut contested) = (0, 0);
    for _ in 0..500 {
        let source = random_grammar(&mut random);
        let Some(planned) = Planned::of(&source) else { continue };
        let lexicon = &planned.lexicon;
        let mut lexer = Lexer::new(lexicon, 1 << 20);
        let tokens = BitSet::of(lexicon.tokens.len(), planned.rivals.tokens());
        let mode = lexer.mode(lexicon, &tokens, true);
        for _ in 0..150 {
            let pieces = (0..random.usize(..6))
                .map(|_| pick(&mut random, "a  b  ab  s  A  S  1  -  _  é  ſ  \u{a0}  ~"));
            let text = pieces.collect::<String>().replace('~', " ");
            let scanned = planned.scan(&text);
            if scanned.token == Scanned::UNSURE {
                continue;
            }
            let whole = Text {
                lexicon,
                vias: pwd_core::table::Vias::Text(&[]),
                conditions: &|_, text| text.len() % 2 == 0,
                text: &text,
                is_whole: true,
                uncut: None,
            };
            let table = lexer.next(whole, mode, 0, &mut Progress::default());
            let token = scanned.token & !Scanned::CONTESTED;
            let found = if token == END { Found::End } else { Found::Token(token) };
            let same = (found, scanned.start, scanned.end) == (table.found, table.start, table.end);
            assert!(same, "{source} on {text:?}: {scanned:?}");
            sure += 1;
            if scanned.token >= Scanned::CONTESTED {
                contested += 1;
            } else if token != END {
                // Without the winner, nothing may match there, not even a `skip`.
                let mut others = tokens.clone();
                others.remove(token);
                let others = lexer.mode(lexicon, &others, true);
                let rival = lexer.next(whole, others, table.start, &mut Progress::default());
                let is_alone = rival.found == Found::Nothing && rival.start == table.start;
                assert!(is_alone, "{source} on {text:?}: {scanned:?} has a rival");
            }
        }
    }
    assert!(sure > 10_000 && contested > 500, "{sure} sure, {contested} contested");
}

#[test]
fn only_real_rivals_contest() {
    let planned = Planned::of(
        r#"skip = " "; token name = r"[a-z]+" - keywords; keywords = keywords - "soft";
           s = name "else" "elseif" "soft" "END"i "=" "==" "..." ".";"#,
    );
    let texts = ["else", "elseif", "elsewhere", "soft", "eNd", "=", "==", "..=", "else1"];
    assert_eq!(planned.unwrap().firsts(&texts), "else elseif name soft? END? = ==? . unsure");
}

#[test]
fn a_test_of_what_follows_slows_only_the_texts_that_need_it() {
    let planned = Planned::of(
        r#"skip = " "; token name = r"[a-z]+"; token label = name before ":";
           token whole = r"[0-9]+\." not before "."; token digits = r"[0-9]+";
           token call = r"[A-Z]+" before r" *\("; #[also] token soft = "do"; token even = r"@+" if even;
           s = name label whole digits call soft even "if";"#,
    );
    let texts = ["ab ", "ab:", "1. ", "1..", "F(", "F (", "do ", "dot ", "@@ ", "if "];
    assert_eq!(
        planned.unwrap().firsts(&texts),
        "name label? whole? digits call unsure unsure name unsure if?"
    );
}

#[test]
fn strings_and_comments_take_any_character() {
    let planned = Planned::of(
        r##"skip = "/*" until "*/"; token string = r#""([^"\\]|\\.)*""#; token name = r"\w+"; s = string name;"##,
    );
    assert_eq!(planned.unwrap().firsts(&[r#"/*é*é*/"é\🦀""#, "aé"]), "string unsure");
}

#[test]
fn backs_up_only_a_few_bytes() {
    let planned = Planned::of(r#"token long = r"x+y"; s = long "x";"#).unwrap();
    assert_eq!(planned.firsts(&["xx.", "xx", "xxxxxxxx."]), "x unsure unsure");
    assert_eq!(planned.scan("xxxxxxxx.").end, 8);
}

#[test]
fn leaves_out_what_swallows_others_or_is_too_large() {
    let planned = Planned::of(
        r##"skip = " "; token shebang = r"#.*"; token doc = r"///.*"; #[no_skip] token part = r"[a-z]";
            token large = r"[ab]*a[ab]{30}"; s = shebang doc part large "#" "/";"##,
    )
    .unwrap();
    assert_eq!(planned.left_out(), ["shebang", "part", "large"]);
    assert!(planned.automaton.rows.len() < 10);
}

#[test]
fn keywords_add_no_states() {
    let words: Vec<String> = (0..500).map(|n| format!("k{}", n * 7919)).collect();
    let source = format!(
        r#"skip = " "; token name = r"\w+" - keywords; s = name "{}";"#,
        words.join("\" \"")
    );
    let planned = Planned::of(&source).unwrap();
    assert!(planned.automaton.rows.len() < 6);
    assert_eq!(
        planned.firsts(&words.iter().map(String::as_str).collect::<Vec<_>>()),
        words.join(" ")
    );
}

/// Visits states as their code nests, and checks that each jump has a label around it.
fn nest(
    graph: &[Vec<usize>],
    shape: &Shape,
    state: usize,
    around: &[(&str, usize)],
    written: &mut Vec<usize>,
) {
    assert!(!written.contains(&state), "{graph:?} writes {state} twice");
    written.push(state);
    let mut around = around.to_vec();
    around.extend(shape.is_loop[state].then_some(("loop", state)));
    around.extend(shape.joins[state].iter().rev().map(|&join| ("join", join)));
    for &next in graph[state].iter().filter(|&&next| !shape.is_root[next]) {
        if shape.leads_back(state, next) {
            assert!(around.contains(&("loop", next)), "{graph:?}");
        } else if shape.entries[next] > 1 {
            assert!(around.contains(&("join", next)), "{graph:?}");
        } else {
            nest(graph, shape, next, &around, written);
        }
    }
    for &join in &shape.joins[state] {
        around.pop();
        nest(graph, shape, join, &around, written);
    }
}

#[test]
fn any_graph_nests() {
    let mut random = Rng::with_seed(2);
    for _ in 0..2000 {
        let size = 2 + random.usize(..12);
        let mut successors = |_| {
            let states: BTreeSet<usize> =
                (0..random.usize(..4)).map(|_| 1 + random.usize(..size - 1)).collect();
            Vec::from_iter(states)
        };
        let graph: Vec<Vec<usize>> = (0..size).map(&mut successors).collect();
        let (shape, mut written) = (Shape::of(&graph), Vec::new());
        shape.roots.iter().for_each(|&root| nest(&graph, &shape, root, &[], &mut written));
        assert!(written.iter().flat_map(|&state| &graph[state]).all(|next| written.contains(next)));
    }
}
