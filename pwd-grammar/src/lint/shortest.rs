//! The length of each node's shortest sentence, by Knuth's extension of Dijkstra's algorithm.
//!
//! A node with no such length derives no text, and one of length 0 can be empty.

use crate::check::expansion::{Expansion, Node, Shape};
use crate::syntax::{Grammar, Terminal};
use crate::terminals::of_terminal;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) struct Shortest {
    /// In terminals.
    lengths: Vec<Option<u64>>,
    /// For a choice or an instance, the child that gave the length. These form no cycle.
    chosen: Vec<Node>,
}

impl Shortest {
    pub fn new(grammar: &Grammar, expansion: &Expansion) -> Self {
        let count = expansion.shapes.len();
        let mut users: Vec<Vec<(Node, u64)>> = vec![Vec::new(); count];
        let (mut missing, mut sums) = (vec![1_usize; count], vec![0_u64; count]);
        let mut ready = BinaryHeap::new();
        for (node, shape) in expansion.shapes.iter().enumerate() {
            let Some(parts) = needed(shape) else {
                expansion.children(node).into_iter().for_each(|it| users[it].push((node, 1)));
                continue;
            };
            missing[node] = parts.len();
            if parts.is_empty() {
                ready.push(Reverse((u64::from(!is_empty_leaf(shape, grammar)), node)));
            }
            parts.into_iter().for_each(|(part, times)| users[part].push((node, times.into())));
        }
        let mut shortest = Self { lengths: vec![None; count], chosen: vec![0; count] };
        while let Some(Reverse((length, node))) = ready.pop() {
            shortest.lengths[node] = Some(length);
            for &(user, times) in &users[node] {
                if missing[user] == 0 {
                    continue;
                }
                missing[user] -= 1;
                sums[user] = sums[user].saturating_add(length.saturating_mul(times));
                shortest.chosen[user] = node;
                if missing[user] == 0 {
                    ready.push(Reverse((sums[user], user)));
                }
            }
        }
        shortest
    }

    pub fn is_productive(&self, node: Node) -> bool {
        self.lengths[node].is_some()
    }

    pub fn is_nullable(&self, node: Node) -> bool {
        self.lengths[node] == Some(0)
    }

    /// The words of the shortest sentence of `node`, unless there is none that is short.
    pub fn sentence(&self, expansion: &Expansion, node: Node) -> Option<Vec<String>> {
        const MOST_WORDS: u64 = 8;
        const MOST_STEPS: usize = 256;
        self.lengths[node].filter(|&length| length <= MOST_WORDS)?;
        let (mut words, mut pending) = (Vec::new(), vec![node]);
        for _ in 0..MOST_STEPS {
            let Some(node) = pending.pop() else { return Some(words) };
            match &expansion.shapes[node] {
                _ if self.is_nullable(node) => {}
                Shape::Terminal(Terminal::Literal { text, .. }) => {
                    words.push(text.replace('\n', "\\n"));
                }
                Shape::Terminal(Terminal::Range(first, _)) => {
                    words.push(first.escape_debug().to_string());
                }
                Shape::Terminal(pattern) => words.push(of_terminal(pattern)),
                Shape::Opaque(name) => words.push((*name).to_owned()),
                Shape::Sequence(parts) => pending.extend(parts.iter().rev()),
                Shape::Repeat(repeat) => {
                    for _ in 1..repeat.min {
                        pending.extend([repeat.item].into_iter().chain(repeat.separator));
                    }
                    pending.push(repeat.item);
                }
                Shape::Guard | Shape::Instance(..) | Shape::Choice(_) => {
                    pending.push(self.chosen[node]);
                }
            }
        }
        None
    }
}

/// The parts that every sentence of `shape` has, and how often; `None` where any one child will do.
fn needed(shape: &Shape) -> Option<Vec<(Node, u32)>> {
    Some(match shape {
        Shape::Instance(..) | Shape::Choice(_) => return None,
        Shape::Terminal(_) | Shape::Opaque(_) | Shape::Guard => Vec::new(),
        Shape::Sequence(parts) => parts.iter().map(|&part| (part, 1)).collect(),
        Shape::Repeat(repeat) => {
            let separators = repeat.separator.map(|it| (it, repeat.min.saturating_sub(1)));
            let parts = [(repeat.item, repeat.min)].into_iter().chain(separators);
            parts.filter(|&(_, times)| times > 0).collect()
        }
    })
}

/// Whether `shape`, which needs no parts, can be empty.
fn is_empty_leaf(shape: &Shape, grammar: &Grammar) -> bool {
    match shape {
        Shape::Terminal(Terminal::Literal { text, .. }) => text.is_empty(),
        // With a lexer a pattern is a token, and one that can be empty is refused.
        Shape::Terminal(Terminal::Regex(source)) if grammar.tokens.is_empty() => {
            regex_syntax::parse(source).is_ok_and(|it| it.properties().minimum_len() == Some(0))
        }
        Shape::Terminal(_) | Shape::Opaque(_) => false,
        _ => true,
    }
}
