//! Random grammars, and inputs for them: noise, sentences, and sentences with a slip.

use crate::compare::Case;
use crate::model::{Alternative, Item, Lexer, Model};
use crate::oracle;
use crate::plain::{Plain, Symbol, height};
use crate::terminals::ALPHABET;
use crate::trees::Trees;
use fastrand::Rng;

const SENTENCES: usize = 6;
const SHORT_INPUT: usize = 14;
const LONGEST_INPUT: usize = 48;

/// What a grammar may hold besides rules, terminals and empty alternatives.
#[derive(Clone, Copy)]
pub struct Features {
    pub lexer: Lexer,
    pub repetitions: bool,
    /// `!`, `~`, `eof` and `#[prefer]`.
    pub guards: bool,
    /// Whether it must be a list whose items fork, with no short input that is ambiguous.
    pub late_choices: bool,
}

struct Writer<'a> {
    rng: &'a mut Rng,
    features: Features,
    rules: usize,
    /// The terminals that this grammar draws from. Fewer make more forks.
    terminals: Vec<usize>,
    /// In 100 items, how many are terminals. More make longer stretches with no fork.
    terminal_share: u8,
    prefers: bool,
}

pub fn case(seed: u64, features: Features) -> Case {
    let rng = &mut Rng::with_seed(seed);
    loop {
        let model = model(rng, features);
        let plain = Plain::new(&model);
        let mut inputs = inputs(rng, &plain);
        let is_ambiguous = |text: &String| {
            let outcome = oracle::verdict(&model, &plain, text).outcome;
            outcome.is_ok_and(|it| !matches!(it.derivations, Trees::Few(all) if all.len() == 1))
        };
        if inputs.iter().take_while(|text| text.len() <= 2 * SHORT_INPUT).any(is_ambiguous) {
            if features.late_choices {
                continue;
            }
            // Ambiguity takes cubic time, so it seldom gets the long inputs.
            inputs.retain(|text| text.len() <= SHORT_INPUT || seed % 16 == 15);
        }
        return Case { model, inputs };
    }
}

fn model(rng: &mut Rng, features: Features) -> Model {
    let known = rng.usize(2..=features.lexer.terminals().len());
    let terminals = (0..rng.usize(2..8)).map(|_| rng.usize(..known)).collect();
    let (rules, terminal_share) =
        (rng.usize(1 + usize::from(features.late_choices)..=5), rng.u8(35..75));
    let prefers = features.guards && rng.u8(..3) == 0;
    let mut writer = Writer { rng, features, rules, terminals, terminal_share, prefers };
    let mut rules: Vec<_> = (0..rules).map(|_| writer.choice(0)).collect();
    if features.late_choices || writer.rng.u8(..4) == 0 {
        writer.add_late_choice(&mut rules);
    }
    if features.late_choices || rules.len() > 1 && writer.rng.bool() {
        rules[0] = writer.list();
    }
    Model { lexer: features.lexer, rules }
}

impl Writer<'_> {
    /// Copies a rule, and uses both where only a later token tells which was meant. That forks with
    /// no ambiguity, which seldom happens by chance.
    fn add_late_choice(&mut self, rules: &mut Vec<Vec<Alternative>>) {
        let (original, user) = (self.rules - 1, usize::from(self.rules > 1));
        let middle = [self.terminal(), self.item(0)];
        let between = self.rng.usize(1..=2);
        rules.push(rules[original].clone());
        rules[user].truncate(self.rng.usize(usize::from(original == user)..3));
        for (rule, last) in [(original, 0), (self.rules, 1)] {
            let items = [&[Item::Rule(rule)], &middle[..between], &[Item::Terminal(last)]].concat();
            rules[user].push(Alternative { preferred: false, items });
        }
    }

    /// A start rule that repeats the second rule, so that one input can fork and join many times.
    fn list(&mut self) -> Vec<Alternative> {
        let separator = Item::Terminal(self.rng.usize(..self.features.lexer.terminals().len()));
        let longer = match self.rng.u8(..3) {
            0 => vec![Item::Rule(0), separator, Item::Rule(1)],
            1 => vec![Item::Rule(1), separator, Item::Rule(0)],
            _ => vec![Item::Rule(1), separator, Item::Rule(0), self.terminal()],
        };
        [longer, vec![Item::Rule(1)]].map(|items| Alternative { preferred: false, items }).into()
    }

    fn choice(&mut self, depth: usize) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            // A shared beginning puts a choice off until later.
            let shared = alternatives.last().filter(|_| self.rng.u8(..4) == 0);
            let mut items = shared.map_or(Vec::new(), |it| it.items.clone());
            items.truncate(self.rng.usize(1..=2));
            let length = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4][self.rng.usize(..10 - 3 * depth.min(1))];
            items.extend((0..length).map(|_| self.item(depth)));
            let preferred = self.prefers && depth == 0 && self.rng.u8(..4) == 0;
            alternatives.push(Alternative { preferred, items });
        }
        alternatives
    }

    fn terminal(&mut self) -> Item {
        Item::Terminal(*self.rng.choice(&self.terminals).unwrap())
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.u8(..100) {
            0..10 if self.features.guards => self.guard(),
            10..30 if self.features.repetitions && depth < 2 => self.compound(depth + 1),
            _ if self.rng.u8(..100) < self.terminal_share => self.terminal(),
            _ => Item::Rule(self.rng.usize(..self.rules)),
        }
    }

    fn guard(&mut self) -> Item {
        let lexer = self.features.lexer;
        let mut excluded = self.terminals.clone();
        excluded.retain(|&it| lexer != Lexer::None || lexer.terminals()[it].is_one_character());
        self.rng.shuffle(&mut excluded);
        excluded.truncate(self.rng.usize(1..=2));
        match self.rng.u8(..8) {
            0..5 if !excluded.is_empty() => Item::Not(excluded),
            0..7 => Item::Glued,
            _ => Item::Eof,
        }
    }

    fn compound(&mut self, depth: usize) -> Item {
        let item = Box::new(self.item(depth));
        match self.rng.u8(..10) {
            0..2 => Item::Group(self.choice(depth)),
            2..5 => Item::Optional(item),
            5..7 => Item::Repeat { item, min: self.rng.usize(..2), max: None },
            7 => {
                let min = self.rng.usize(..3);
                let max = self.rng.choice([None, Some(0), Some(1), Some(2), Some(9)]).unwrap();
                Item::Repeat { item, min, max: max.map(|more| (min + more).max(1)) }
            }
            _ => {
                let (separator, may_be_empty) = (Box::new(self.item(2)), self.rng.bool());
                Item::List { item, separator, may_be_empty, trailing: self.rng.bool() }
            }
        }
    }
}

/// Shortest first.
fn inputs(rng: &mut Rng, plain: &Plain) -> Vec<String> {
    let mut inputs = vec![String::new()];
    inputs.extend([2, 4].map(|length| (0..length).map(|_| character(rng, ALPHABET)).collect()));
    for round in 0..SENTENCES {
        let mut sentence = sentence(rng, plain, 2 << round);
        sentence.truncate(LONGEST_INPUT);
        inputs.push(sentence.iter().collect());
        let at = rng.usize(..=sentence.len());
        match rng.u8(..3) {
            0 => sentence.truncate(at),
            1 if at < sentence.len() => _ = sentence.remove(at),
            _ => sentence.insert(at, character(rng, ALPHABET)),
        }
        inputs.push(sentence.iter().collect());
    }
    inputs.sort_by_key(|text| (text.len(), text.clone()));
    inputs.dedup();
    inputs
}

/// Makes up to `choices` choices freely, and then takes the shortest way out. Guards and the lexer
/// are not heeded, so the result is only most often a sentence.
fn sentence(rng: &mut Rng, plain: &Plain, mut choices: usize) -> Vec<char> {
    let heights = plain.heights();
    let mut text = Vec::new();
    let mut pending = vec![&Symbol::Nonterminal(0)];
    while let Some(symbol) = pending.pop().filter(|_| text.len() < LONGEST_INPUT) {
        match symbol {
            &Symbol::Nonterminal(head) => {
                let mut all: Vec<_> = plain.of(head).map(|(_, production)| production).collect();
                rng.shuffle(&mut all);
                if choices == 0 {
                    all.sort_by_key(|production| height(production, &heights));
                } else if all.len() > 1 {
                    choices -= 1;
                    if pending.is_empty() {
                        all.sort_by_key(|production| production.body.len() < 2);
                    }
                }
                pending.extend(all.first().into_iter().flat_map(|it| it.body.iter().rev()));
            }
            Symbol::Tokens(all, _) if plain.lexer == Lexer::None => {
                text.extend(ALPHABET.chars().nth(*rng.choice(all).unwrap()));
            }
            Symbol::Tokens(all, _) => {
                for &(characters, repeats) in plain.lexer.terminals()[all[0]].parts {
                    let count = if repeats { rng.usize(1..=3) } else { 1 };
                    text.extend((0..count).map(|_| character(rng, characters)));
                }
                text.extend(
                    (plain.lexer == Lexer::SkippingSpaces && rng.u8(..5) > 0).then_some(' '),
                );
            }
            Symbol::Glued if rng.u8(..5) > 0 => _ = text.pop_if(|last| *last == ' '),
            Symbol::Not(_) | Symbol::Glued | Symbol::Eof => {}
        }
    }
    text
}

fn character(rng: &mut Rng, among: &str) -> char {
    rng.choice(among.chars().collect::<Vec<_>>()).unwrap()
}
