//! Random grammars over a few letters, so that most are ambiguous, and sentences of them.

use crate::model::{Alternative, Item, Model, Repeat};
use fastrand::Rng;

const LONGEST_SENTENCE: usize = 9;

struct Writer<'a> {
    rng: &'a mut Rng,
    has_lexer: bool,
    rules: usize,
    /// Whether alternatives and patterns may be empty, and rules be each other's only item.
    is_wild: bool,
}

/// A grammar with no precedence and no ranks.
pub fn plain(rng: &mut Rng, has_lexer: bool) -> Model {
    let (rules, is_wild) = (rng.usize(1..=4), rng.u8(..3) == 0);
    let mut writer = Writer { rng, has_lexer, rules, is_wild };
    Model { has_lexer, rules: (0..rules).map(|_| writer.choice(0)).collect() }
}

/// Lists of lists, with other items around them, and with ranks if `is_ranked`.
pub fn lists(rng: &mut Rng, has_lexer: bool, is_ranked: bool) -> Model {
    let mut writer = Writer { rng, has_lexer, rules: 4, is_wild: false };
    let mut rule = |index: usize| -> Vec<Alternative> {
        let alternative = |_| {
            let is_leaf = index == 3 || (index > 0 && writer.rng.u8(..4) == 0);
            let item = if is_leaf { writer.terminal() } else { Item::Rule(index + 1) };
            let is_lazy = writer.rng.u8(..6) == 0;
            let mut items = vec![match writer.rng.u8(..3) {
                0 if index > 0 => item,
                _ => Item::Repeat(Box::new(Repeat {
                    item,
                    min: 1,
                    max: None,
                    separator: None,
                    trailing: false,
                    is_lazy,
                })),
            }];
            for _ in 0..writer.rng.usize(..3) {
                let item =
                    if writer.rng.u8(..4) == 0 { Item::Rule(index) } else { writer.terminal() };
                let at = if matches!(item, Item::Rule(_)) || writer.rng.bool() {
                    items.len()
                } else {
                    0
                };
                items.insert(at, Item::Optional { item: item.into(), is_lazy: writer.rng.bool() });
            }
            let rank = (is_ranked && writer.rng.u8(..3) == 0).then(|| "prefer".into());
            Alternative { items, attributes: rank.into_iter().collect(), ..Alternative::default() }
        };
        (0..1 + index % 2).map(alternative).collect()
    };
    Model { has_lexer, rules: (0..4).map(&mut rule).collect() }
}

/// A grammar of expressions, with some levels, associativities and ranks, but seldom enough.
pub fn operators(rng: &mut Rng, has_lexer: bool) -> Model {
    let mut rule = Vec::new();
    for _ in 0..rng.usize(2..=5) {
        let [a, b] = [(); 2].map(|()| Item::Literal(rng.char('a'..='d').into()));
        let e = || Item::Rule(0);
        let items = match rng.u8(..12) {
            0..4 => vec![e(), a, e()],
            4..6 => vec![a, e()],
            6 => vec![e(), a],
            7 => vec![e(), e()],
            8 => vec![e(), a, e(), b, e()],
            9 => vec![a, e(), b, e()],
            10 => vec![a, e(), Item::Optional { item: group(vec![b, e()]).into(), is_lazy: false }],
            _ => vec![a, Item::Rule(1)],
        };
        rule.push(Alternative { is_looser: rng.bool(), items, ..Alternative::default() });
    }
    let sequence = |items| Alternative { items, ..Alternative::default() };
    rule.insert(rng.usize(..=rule.len()), sequence(vec![Item::Literal("n".into())]));
    for (index, alternative) in rule.iter_mut().enumerate() {
        if (index == 0 || alternative.is_looser) && rng.bool() {
            alternative.attributes.push(rng.choice(["left", "left", "right"]).unwrap().into());
        }
        if rng.u8(..8) == 0 {
            alternative.attributes.push(format!("prefer({})", rng.i8(-1..=2)));
        }
    }
    Model { has_lexer, rules: vec![rule, vec![sequence(vec![Item::Rule(0)])]] }
}

fn group(items: Vec<Item>) -> Item {
    Item::Group(vec![Alternative { items, ..Alternative::default() }])
}

impl Writer<'_> {
    fn choice(&mut self, depth: usize) -> Vec<Alternative> {
        let count = self.rng.usize(1..=3);
        let mut all: Vec<_> = (0..count).map(|_| self.alternative(depth)).collect();
        if depth == 0 && self.rng.u8(..4) > 0 {
            let way_out = Alternative { items: vec![self.terminal()], ..Alternative::default() };
            all.insert(self.rng.usize(..=count), way_out);
        }
        all
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let length = self.rng.usize(usize::from(!self.is_wild)..=3);
        let mut items: Vec<Item> = (0..length).map(|_| self.item(depth)).collect();
        let is_solid = |item: &Item| matches!(item, Item::Literal(_) | Item::Letters(..));
        let rules = items.iter().filter(|it| matches!(it, Item::Rule(_))).count();
        if !self.is_wild && rules < 2 && !items.iter().any(is_solid) {
            items.push(self.terminal());
        }
        Alternative { items, ..Alternative::default() }
    }

    fn terminal(&mut self) -> Item {
        match self.rng.u8(..10) {
            0 if !self.has_lexer => Item::Literal("ab".into()),
            1 if !self.has_lexer => Item::Letters("ab", 1),
            2 if !self.has_lexer && self.is_wild => Item::Letters("a", 0),
            _ => Item::Literal(self.rng.choice(["a", "a", "a", "b", "b", "c"]).unwrap().into()),
        }
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.u8(..100) {
            0..3 => Item::Not(self.rng.char('a'..='b')),
            3..35 if depth < 2 => self.compound(depth + 1),
            roll if roll < 65 => self.terminal(),
            _ => Item::Rule(self.rng.usize(..self.rules)),
        }
    }

    fn compound(&mut self, depth: usize) -> Item {
        let (item, is_lazy) = (self.item(depth), self.rng.u8(..5) == 0);
        let (mut min, mut max, mut separator) = (self.rng.usize(..2), None, None);
        match self.rng.u8(..10) {
            0..3 => return Item::Group(self.choice(depth)),
            3..5 => return Item::Optional { item: item.into(), is_lazy },
            5..7 => {}
            7..9 => separator = Some(self.item(depth)),
            _ => {
                min = self.rng.usize(..3);
                let more = self.rng.choice([None, Some(0), Some(1), Some(2), Some(40)]).unwrap();
                max = more.map(|more| (min + more).max(1));
            }
        }
        let trailing = separator.is_some() && self.rng.bool();
        Item::Repeat(Box::new(Repeat { item, min, max, separator, trailing, is_lazy }))
    }
}

/// Some short texts, most of them sentences: guards and precedence are not heeded.
pub fn sentences(rng: &mut Rng, model: &Model) -> Vec<String> {
    let mut all: Vec<String> = (0..40).filter_map(|_| sentence(rng, model)).collect();
    all.sort_by_key(|text| (text.len(), text.clone()));
    all.dedup();
    all
}

fn sentence(rng: &mut Rng, model: &Model) -> Option<String> {
    let (mut text, mut pending) = (String::new(), vec![&Item::Rule(0)]);
    for _ in 0..60 {
        match pending.pop().filter(|_| text.len() <= LONGEST_SENTENCE) {
            None => return (text.len() <= LONGEST_SENTENCE).then_some(text),
            Some(Item::Literal(literal)) => text += literal,
            Some(Item::Letters(letters, min)) => {
                let letters: Vec<char> = letters.chars().collect();
                text.extend((0..rng.usize(*min..3)).filter_map(|_| rng.choice(&letters)));
            }
            Some(Item::Not(_) | Item::Verbatim(_)) => {}
            Some(Item::Rule(rule)) => {
                pending.extend(rng.choice(&model.rules[*rule])?.items.iter().rev());
            }
            Some(Item::Group(all)) => pending.extend(rng.choice(all)?.items.iter().rev()),
            Some(Item::Optional { item, .. }) => pending.extend(rng.bool().then_some(&**item)),
            Some(Item::Repeat(repeat)) => {
                let count = (repeat.min + rng.usize(..3)).min(repeat.max.unwrap_or(usize::MAX));
                for index in 0..count {
                    let has_separator = index > 0 || repeat.trailing && rng.bool();
                    pending.extend(repeat.separator.iter().filter(|_| has_separator));
                    pending.push(&repeat.item);
                }
            }
        }
    }
    None
}
