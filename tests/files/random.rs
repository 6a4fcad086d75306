//! What a gap may hold, against an oracle that keeps every reading as a stack of symbols.

use crate::load;
use fastrand::Rng;

const FILES: usize = 3;
const RULES: usize = 6;
const SKIPS: [char; 3] = [' ', '_', '.'];
/// How the file of each index names the next, and so those after it.
const ALIAS: &str = "next::";

#[derive(Clone, Copy)]
enum Symbol {
    /// A letter, and the file that it is written in.
    Token(char, usize),
    Rule(usize),
}

struct Model {
    skips: [char; FILES],
    rules: Vec<Vec<Vec<Symbol>>>,
}

fn file_of(rule: usize) -> usize {
    rule * FILES / RULES
}

impl Model {
    /// A rule names those of its own file or of a later one, and begins with no earlier rule. So
    /// the oracle ends. Its first alternative has no rule, so every reading can be finished.
    fn new(rng: &mut Rng) -> Self {
        let mut alternative = |rule: usize, index: usize| {
            let symbol = |at: usize| {
                let called = rng.usize(..RULES);
                let may_call = index > 0 && file_of(called) >= file_of(rule);
                match may_call && (called > rule || at > 0) {
                    true => Symbol::Rule(called),
                    false => Symbol::Token(rng.char('+'..='-'), file_of(rule)),
                }
            };
            let mut symbols: Vec<Symbol> = (0..3).map(symbol).collect();
            // Many ways to be empty would multiply the readings.
            symbols.truncate(rng.usize(usize::from(rule != 3 || index > 0)..=3));
            // An empty rule in front would let a rule begin with itself.
            if matches!(symbols[..], [Symbol::Rule(_), _, ..]) {
                symbols.insert(1, Symbol::Token('+', file_of(rule)));
            }
            symbols
        };
        let rules = (0..RULES).map(|rule| (0..3).map(|it| alternative(rule, it)).collect());
        Self { rules: rules.collect(), skips: [0; FILES].map(|_| SKIPS[rng.usize(..3)]) }
    }

    fn text(&self, file: usize) -> String {
        let mut text = format!("skip = {:?};\n", self.skips[file]);
        if file + 1 < FILES {
            text += &format!("use \"{}.pwd\" as next;\n", file + 1);
        }
        let spelt = |symbol: &Symbol| match *symbol {
            Symbol::Token(letter, _) => format!("{letter:?} "),
            Symbol::Rule(rule) => format!("{}r{rule} ", ALIAS.repeat(file_of(rule) - file)),
        };
        for rule in (0..RULES).filter(|&rule| file_of(rule) == file) {
            let all = self.rules[rule].iter().map(|it| String::from_iter(it.iter().map(spelt)));
            text += &format!("r{rule} = \"\" {};\n", Vec::from_iter(all).join("| \"\" "));
        }
        text
    }

    /// The same readings, each with a token on top or empty.
    fn expand(&self, mut stacks: Vec<Vec<Symbol>>) -> Vec<Vec<Symbol>> {
        let mut done = Vec::new();
        while let Some(stack) = stacks.pop() {
            let [rest @ .., Symbol::Rule(rule)] = &stack[..] else {
                done.push(stack);
                continue;
            };
            let ways = self.rules[*rule].iter();
            stacks.extend(ways.map(|it| rest.iter().chain(it.iter().rev()).copied().collect()));
        }
        done
    }

    /// A random text that mostly follows the grammar, and its number of trees.
    fn walk(&self, rng: &mut Rng) -> (String, usize) {
        let (mut text, mut is_valid) = (String::new(), true);
        let (mut stacks, mut before) = (self.expand(vec![vec![Symbol::Rule(0)]]), vec![0]);
        loop {
            let top = |stack: &Vec<Symbol>| match stack.last() {
                Some(&Symbol::Token(letter, file)) => Some((letter, file)),
                _ => None,
            };
            let next = stacks.iter().map(|stack| top(stack).map_or(0, |it| it.1));
            let allowed: Vec<char> = next.chain(before).map(|file| self.skips[file]).collect();
            for _ in 0..rng.usize(..3) {
                let from = if rng.usize(..8) == 0 { &SKIPS[..] } else { &allowed };
                text.push(from[rng.usize(..from.len())]);
                is_valid &= text.ends_with(&allowed[..]);
            }
            let chosen = top(&stacks[rng.usize(..stacks.len())]);
            let Some((letter, _)) = chosen.filter(|_| stacks.len() < 100 && text.len() < 24) else {
                return (text, stacks.iter().filter(|it| is_valid && it.is_empty()).count());
            };
            text.push(letter);
            stacks.retain(|stack| top(stack).is_some_and(|it| it.0 == letter));
            before = stacks.iter().filter_map(top).map(|it| it.1).collect();
            stacks.iter_mut().for_each(|stack| _ = stack.pop());
            stacks = self.expand(stacks);
        }
    }
}

#[test]
fn a_gap_holds_the_skips_of_the_tokens_round_it() {
    let mut seen = [0; 3];
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::new(rng);
        let texts = [0, 1, 2].map(|file| model.text(file));
        let grammar = load(&[("0.pwd", &texts[0]), ("1.pwd", &texts[1]), ("2.pwd", &texts[2])]);
        for _ in 0..25 {
            let (text, trees) = model.walk(rng);
            let case = format!("seed {seed}, {text:?} by\n{}", texts.join("\n"));
            let count = grammar.start().forest(&text).map(|it| it.count().to_string());
            assert_eq!(count.unwrap_or("0".into()), trees.to_string(), "{case}");
            assert_eq!(grammar.start().recognize(&text).is_ok(), trees > 0, "{case}");
            assert_eq!(grammar.start().tree(&text).is_ok(), trees == 1, "{case}");
            assert_eq!(grammar.start().ordered().tree(&text).is_ok(), trees > 0, "{case}");
            if trees > 0 || text.len() < 6 {
                let (_, errors) = grammar.start().ordered().recover_tree(&text);
                assert_eq!(errors.is_empty(), trees > 0, "{case}");
            }
            let mut rest = grammar.start().derivative();
            let is_fed = text.split_inclusive(|_| true).all(|piece| rest.feed(piece).is_ok());
            assert_eq!(is_fed && rest.is_complete(), trees > 0, "{case}");
            seen[trees.min(2)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}
