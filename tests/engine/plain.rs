//! A model as plain productions, by the definitions in the manual: `x?` is `"" | x`, `x*` is
//! `"" | x* x`. With no lexer a token is a character, and a terminal is a nonterminal.

use crate::model::{Alternative, Item, Lexer, Model};
use crate::terminals::{ALPHABET, Terminal};

/// The index of a terminal, or with no lexer, of a character in the alphabet.
pub type Token = usize;
pub const END: Token = usize::MAX;

#[derive(Clone, Debug)]
pub enum Symbol {
    /// Any of these tokens, with the name that an error expects them by.
    Tokens(Vec<Token>, String),
    Nonterminal(usize),
    Not(Vec<Token>),
    Glued,
    Eof,
}

/// What a nonterminal is in a tree.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Rule,
    Leaf,
    Flat,
}

#[derive(Debug)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Symbol>,
    pub preferred: bool,
}

/// Its first nonterminals are the model's rules. It has only productions that derive some text.
pub struct Plain {
    pub lexer: Lexer,
    pub roles: Vec<Role>,
    /// In the order of their heads.
    pub productions: Vec<Production>,
}

pub fn token_of(character: char) -> Token {
    ALPHABET.chars().position(|it| it == character).unwrap()
}

impl Plain {
    pub fn new(model: &Model) -> Self {
        let roles = vec![Role::Rule; model.rules.len()];
        let mut plain = Self { lexer: model.lexer, roles, productions: Vec::new() };
        for (head, alternatives) in model.rules.iter().enumerate() {
            plain.define(head, alternatives);
        }
        plain.productions.sort_by_key(|production| production.head);
        let heights = plain.heights();
        plain.productions.retain(|production| height(production, &heights).is_some());
        plain
    }

    /// The productions of `head`, with their indices.
    pub fn of(&self, head: usize) -> impl Iterator<Item = (usize, &Production)> {
        let first = self.productions.partition_point(|it| it.head < head);
        (first..).zip(&self.productions[first..]).take_while(move |(_, it)| it.head == head)
    }

    /// The height of each nonterminal's lowest tree, if it has any. Guards are taken to pass.
    pub fn heights(&self) -> Vec<Option<usize>> {
        let mut heights = vec![None; self.roles.len()];
        loop {
            let lowest = |head| self.of(head).filter_map(|(_, it)| height(it, &heights)).min();
            let next: Vec<_> = (0..heights.len()).map(lowest).collect();
            if next == heights {
                return heights;
            }
            heights = next;
        }
    }

    fn define(&mut self, head: usize, alternatives: &[Alternative]) {
        for Alternative { preferred, items } in alternatives {
            let body = items.iter().map(|item| self.symbol(item)).collect();
            self.productions.push(Production { head, body, preferred: *preferred });
        }
    }

    /// A new nonterminal, whose bodies are made from its own symbol.
    fn add(&mut self, role: Role, bodies: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
        let head = self.roles.len();
        self.roles.push(role);
        for body in bodies(Symbol::Nonterminal(head)) {
            self.productions.push(Production { head, body, preferred: false });
        }
        Symbol::Nonterminal(head)
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        let terminals = self.lexer.terminals();
        match item {
            &Item::Terminal(index) if self.lexer == Lexer::None => self.spelt(&terminals[index]),
            &Item::Terminal(index) => {
                let token = Symbol::Tokens(vec![index], terminals[index].name.into());
                self.add(Role::Leaf, |_| vec![vec![token]])
            }
            &Item::Rule(index) => Symbol::Nonterminal(index),
            Item::Group(alternatives) => {
                let group = self.add(Role::Flat, |_| Vec::new());
                self.define(self.roles.len() - 1, alternatives);
                group
            }
            Item::Optional(item) => {
                let item = self.symbol(item);
                self.optional(vec![item])
            }
            Item::Repeat { item, min, max } => {
                let item = self.symbol(item);
                self.add(Role::Flat, |own| match *max {
                    Some(max) => (*min..=max).map(|count| vec![item.clone(); count]).collect(),
                    None => vec![vec![item.clone(); *min], vec![own, item]],
                })
            }
            Item::List { item, separator, may_be_empty, trailing } => {
                let (item, separator) = (self.symbol(item), self.symbol(separator));
                let last = trailing.then(|| self.optional(vec![separator.clone()]));
                let list = self
                    .add(Role::Flat, |own| vec![vec![item.clone()], vec![own, separator, item]]);
                let body = [list].into_iter().chain(last).collect();
                if *may_be_empty {
                    self.optional(body)
                } else {
                    self.add(Role::Flat, |_| vec![body])
                }
            }
            Item::Not(indices) if self.lexer == Lexer::None => {
                let characters = indices.iter().flat_map(|&it| terminals[it].parts[0].0.chars());
                Symbol::Not(characters.map(token_of).collect())
            }
            Item::Not(indices) => Symbol::Not(indices.clone()),
            Item::Glued => Symbol::Glued,
            Item::Eof => Symbol::Eof,
        }
    }

    fn optional(&mut self, body: Vec<Symbol>) -> Symbol {
        self.add(Role::Flat, |_| vec![Vec::new(), body])
    }

    /// A terminal as characters. Inside a literal, what is expected is the rest of it.
    fn spelt(&mut self, terminal: &Terminal) -> Symbol {
        let mut body = Vec::new();
        for (index, &(characters, repeats)) in terminal.parts.iter().enumerate() {
            let rest = |text: &str| format!("\"{}\"", String::from_iter(text.chars().skip(index)));
            let name = terminal.text().map_or(terminal.name.into(), rest);
            let one = Symbol::Tokens(characters.chars().map(token_of).collect(), name);
            body.push(match repeats {
                true => self.add(Role::Flat, |own| vec![vec![one.clone()], vec![own, one]]),
                false => one,
            });
        }
        self.add(Role::Leaf, |_| vec![body])
    }
}

/// The height of the lowest tree that `production` can be the root of.
pub fn height(production: &Production, heights: &[Option<usize>]) -> Option<usize> {
    production.body.iter().try_fold(1, |highest, symbol| match symbol {
        Symbol::Nonterminal(index) => Some(highest.max(heights[*index]? + 1)),
        _ => Some(highest),
    })
}
