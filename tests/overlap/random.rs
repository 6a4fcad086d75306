//! Random grammars with `#[also]`, `any`, `!` and `&`, against a count of their trees by brute force.

use crate::{accepts_in_pieces, entry};
use fastrand::Rng;

/// Each token, and the words that it matches. No word has two tokens without `#[also]`, so each is
/// read as all that match it, wherever it stands.
const TOKENS: [(&str, &str); 5] =
    [("\"a\"", "a"), ("\"f\"", "f"), ("plain", "bcd"), ("soft", "abc"), ("other", "acef")];
const DECLARATIONS: &str = r#"skip = " "; token plain = r"[bcd]"; keywords = "f";
    #[also] token soft = r"[abcf]" - keywords; #[also] token other = r"[acef]";
    #[allow(unused_rule)] both = "a" "f" plain soft other;"#;
const RULES: usize = 3;

#[derive(Clone, Copy)]
enum Item {
    Token(usize),
    Any,
    Not(usize),
    Ahead(usize, usize),
    Rule(usize),
}

type Rules = Vec<Vec<Vec<Item>>>;

/// A rule names itself or an earlier one only after a token, and its first alternative never does.
fn random_rules(random: &mut Rng) -> Rules {
    let mut alternative = |rule: usize, may_recurse: bool| {
        let mut items: Vec<Item> = Vec::new();
        for _ in 0..random.usize(1..4) {
            let has_token = items.iter().any(|it| matches!(it, Item::Token(_) | Item::Any));
            let callees = if has_token && may_recurse { 0 } else { rule + 1 }..RULES;
            let [first, second] = [(); 2].map(|()| random.usize(..TOKENS.len()));
            items.push(match random.usize(..10) {
                0 => Item::Any,
                1 => Item::Not(first),
                2 => Item::Ahead(first, second),
                3..6 if !callees.is_empty() => Item::Rule(random.usize(callees)),
                _ => Item::Token(first),
            });
        }
        items
    };
    (0..RULES).map(|rule| (0..3).map(|index| alternative(rule, index > 0)).collect()).collect()
}

fn written(rules: &Rules) -> String {
    let item = |item: &Item| match *item {
        Item::Token(token) => TOKENS[token].0.to_owned(),
        Item::Any => "any".to_owned(),
        Item::Not(token) => format!("!{}", TOKENS[token].0),
        Item::Ahead(first, second) => format!("&({} | {})", TOKENS[first].0, TOKENS[second].0),
        Item::Rule(rule) => format!("r{rule}"),
    };
    let alternative = |items: &Vec<Item>| items.iter().map(item).collect::<Vec<_>>().join(" ");
    let rules = rules.iter().enumerate().map(|(index, alternatives)| {
        format!(
            "r{index} = {};\n",
            alternatives.iter().map(alternative).collect::<Vec<_>>().join(" | ")
        )
    });
    rules.collect::<String>() + DECLARATIONS
}

/// Where each way to match `items` from `at` ends.
fn ends(rules: &Rules, items: &[Item], words: &[char], at: usize) -> Vec<usize> {
    let Some((&item, rest)) = items.split_first() else { return vec![at] };
    let is = |token: usize| words.get(at).is_some_and(|&word| TOKENS[token].1.contains(word));
    let only_if = |holds: bool, end: usize| Vec::from_iter(holds.then_some(end));
    let middles = match item {
        Item::Token(token) => only_if(is(token), at + 1),
        Item::Any => only_if(at < words.len(), at + 1),
        Item::Not(token) => only_if(!is(token), at),
        Item::Ahead(first, second) => only_if(is(first) || is(second), at),
        Item::Rule(rule) => rules[rule].iter().flat_map(|it| ends(rules, it, words, at)).collect(),
    };
    middles.into_iter().flat_map(|middle| ends(rules, rest, words, middle)).collect()
}

#[test]
fn every_call_agrees_with_brute_force() {
    let (mut accepted, mut ambiguous) = (0, 0);
    for seed in 0..50 {
        let random = &mut Rng::with_seed(seed);
        let rules = random_rules(random);
        let source = written(&rules);
        let mut parser = entry(&source);
        let mut printed = entry(&parser.clone().derivative().to_string());
        for _ in 0..25 {
            let words: Vec<char> = (0..random.usize(..5)).map(|_| random.char('a'..='f')).collect();
            let text = words.iter().map(char::to_string).collect::<Vec<_>>().join(" ");
            let all = ends(&rules, &[Item::Rule(0)], &words, 0);
            let count = all.iter().filter(|&&end| end == words.len()).count();
            let case = format!("seed {seed}, {text:?} in\n{source}");
            let trees: Vec<_> =
                parser.clone().forest(&text).iter().flat_map(|it| it.trees()).collect();
            assert_eq!(trees.len(), count, "{case}");
            assert_eq!(parser.tree(&text).is_ok(), count == 1, "{case}");
            assert_eq!(parser.recover_tree(&text).1.is_empty(), count == 1, "{case}");
            assert_eq!(parser.clone().ordered().tree(&text).is_ok(), count > 0, "{case}");
            assert_eq!(parser.recognize(&text).is_ok(), count > 0, "{case}");
            assert_eq!(printed.recognize(&text).is_ok(), count > 0, "{case}");
            assert_eq!(accepts_in_pieces(&parser, &text), count > 0, "{case}");
            for leaf in trees.iter().flat_map(|tree| tree.root().tokens()) {
                let token = TOKENS.iter().find(|it| Some(it.0) == leaf.token()).unwrap();
                assert!(token.1.contains(leaf.text()), "{case}");
            }
            accepted += usize::from(count > 0);
            ambiguous += usize::from(count > 1);
        }
    }
    assert!(accepted > 100 && ambiguous > 20, "{accepted} accepted, {ambiguous} ambiguous");
}
