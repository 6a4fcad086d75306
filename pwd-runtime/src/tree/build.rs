//! The sink that makes a [`Tree`].

use super::{NONE, NodeKind, Raw, Tree};
use crate::Span;
use crate::language::{Language, Makes, Outline};
use crate::placing::Placing;
use crate::table::{Alphabet, Alternative, Body, Role, RuleId, SlotId};
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(crate) struct Builder<'a> {
    language: &'a Arc<Language>,
    outlines: &'a [Outline],
    text: &'a str,
    token_count: u32,
    /// The tokens from this one on have no text, and get no nodes.
    first_textless: u32,
    nodes: Vec<Raw>,
    /// One for each symbol that waits for its parent.
    runs: Vec<Run>,
}

/// The siblings that one symbol stands for: a group or a repetition may have any number.
#[derive(Clone, Copy)]
struct Run {
    /// Where its nodes begin, descendants included.
    from: u32,
    first: u32,
    last: u32,
}

impl<'a> Builder<'a> {
    pub fn new(language: &'a Arc<Language>, text: &'a str) -> Self {
        let token_count = language.table.token_count() as u32;
        let first_textless = language.layout.as_ref().map_or(token_count, |layout| layout.newline);
        let outlines = &language.outlines;
        Self {
            language,
            outlines,
            text,
            token_count,
            first_textless,
            nodes: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// With the shifts compiled into the parser's loop, a tree of JSON takes 8% less time.
    #[inline(always)]
    pub fn take_event(&mut self, event: u32, span: Span) {
        if event < self.first_textless {
            return self.push(NodeKind::token(event), span, self.nodes.len() as u32, NONE);
        }
        match self.outlines.get(event.wrapping_sub(self.token_count) as usize) {
            Some(Outline { slot_count: 1, makes: Makes::Siblings }) => {}
            Some(&Outline { slot_count: 1, makes: Makes::Node(rule) }) if self.wrap(rule, span) => {
            }
            Some(&Outline { slot_count, makes: Makes::Siblings }) => self.gather(slot_count),
            Some(&Outline { slot_count, makes: Makes::Node(rule) }) => {
                self.make_node(rule, slot_count, span)
            }
            _ => self.reduce(event, span),
        }
    }

    /// Makes a node of `rule` over the last run, if that is the last node alone and starts with it.
    /// Most nodes of a grammar that spells out its precedence are such.
    #[inline(always)]
    fn wrap(&mut self, rule: RuleId, span: Span) -> bool {
        let (parent, start, end) = (self.nodes.len() as u32, span.start as u32, span.end as u32);
        let (Some(run), Some(child)) = (self.runs.last_mut(), self.nodes.last_mut()) else {
            return false;
        };
        let first_child = parent - 1;
        if run.first != first_child || child.start != start {
            return false;
        }
        (child.next, run.first, run.last) = (parent | Raw::UP, parent, parent);
        self.nodes.push(Raw { kind: NodeKind::rule(rule), start, end, first_child, next: NONE });
        true
    }

    #[inline(never)]
    fn gather(&mut self, count: u32) {
        let run = self.join(count as usize);
        self.runs.push(run);
    }

    #[inline(never)]
    fn make_node(&mut self, rule: RuleId, count: u32, span: Span) {
        let run = self.join(count as usize);
        self.adopt(rule, run, span);
    }

    /// Stands in for `count` symbols that matched nothing, and gives them no nodes.
    pub fn leave_out(&mut self, count: usize) {
        let run = Run { from: self.nodes.len() as u32, first: NONE, last: NONE };
        self.runs.extend(core::iter::repeat_n(run, count));
    }

    /// The tree, once the entry's rule has been reduced.
    pub fn finish(self) -> Tree {
        Tree {
            bytes: None,
            language: Arc::clone(self.language),
            text: self.text.into(),
            nodes: self.nodes,
            dropped: Vec::new(),
            placing: Placing::UNCHANGED,
        }
    }

    /// The tree of a parse that stopped: `rule` holds all that was sent, and the rest of the text.
    pub fn finish_early(mut self, rule: RuleId) -> Tree {
        let leaves = || self.nodes.iter().filter(|it| it.kind.is_leaf());
        let sent = leaves().next_back().map_or(0, |last| last.end as usize);
        let start =
            leaves().find(|it| it.start < it.end).map_or(sent, |first| first.start as usize);
        // Of a text that is too long, no more is in the tree than a span can hold.
        let end = if u32::try_from(self.text.len()).is_ok() { self.text.len() } else { sent };
        self.push(NodeKind::REST, Span { start: sent, end }, self.nodes.len() as u32, NONE);
        let run = self.join(self.runs.len());
        self.adopt(rule, run, Span { start, end });
        self.finish()
    }

    #[inline(always)]
    fn push(&mut self, kind: NodeKind, span: Span, from: u32, first_child: u32) {
        let (index, start, end) = (self.nodes.len() as u32, span.start as u32, span.end as u32);
        self.nodes.push(Raw { kind, start, end, first_child, next: NONE });
        self.runs.push(Run { from, first: index, last: index });
    }

    /// Any event but the shift of a token with text.
    #[inline(never)]
    fn reduce(&mut self, event: u32, span: Span) {
        let Some(id) = event.checked_sub(self.token_count) else { return self.leave_out(1) };
        let table = &self.language.table;
        let alternative = &table.alternatives[id as usize];
        let count = match table.lexicon.alphabet {
            Alphabet::Characters => self.make_leaves(id, alternative, span),
            _ => alternative.slots().len(),
        };
        let run = self.join(count);
        let made = &table.nonterminals[(alternative.yields - self.token_count) as usize];
        if made.role != Role::Rule {
            if let (Role::Token(token), Some(leaf)) =
                (made.role, self.nodes.get_mut(run.first as usize))
            {
                leaf.kind = NodeKind::token(token);
            }
            self.runs.push(run);
            return;
        }
        self.adopt(made.rule, run, span);
    }

    /// Makes a node of `rule` with `run` as its children.
    #[inline(always)]
    fn adopt(&mut self, rule: RuleId, run: Run, span: Span) {
        let parent = self.nodes.len() as u32;
        if let Some(last) = self.nodes.get_mut(run.last as usize) {
            last.next = parent | Raw::UP;
        }
        // An empty match lies at the last token's end, which may be before its parent starts.
        let start = span.start as u32;
        for empty in self.nodes[run.from as usize..].iter_mut().take_while(|it| it.start < start) {
            (empty.start, empty.end) = (start, start);
        }
        self.push(NodeKind::rule(rule), span, run.from, run.first);
    }

    /// Takes off the last `count` runs, and links them into one.
    #[inline(always)]
    fn join(&mut self, count: usize) -> Run {
        let rest = self.runs.len() - count;
        let from = self.runs.get(rest).map_or(self.nodes.len() as u32, |run| run.from);
        let mut whole = Run { from, first: NONE, last: NONE };
        for run in self.runs[rest..].iter().filter(|run| run.first != NONE) {
            match self.nodes.get_mut(whole.last as usize) {
                Some(last) => last.next = run.first,
                None => whole.first = run.first,
            }
            whole.last = run.last;
        }
        self.runs.truncate(rest);
        whole
    }

    /// With no lexer, makes one leaf of the characters of each literal and pattern; and gives the
    /// number of runs that the alternative then has.
    fn make_leaves(&mut self, id: u32, alternative: &Alternative, span: Span) -> usize {
        let Body::Pattern { .. } = alternative.body else {
            self.join_literals(alternative.slots());
            return alternative.slots().len();
        };
        // Recovery may have dropped some of the span's characters, so the nodes are counted.
        let is_inside = |it: &&Raw| span.start <= it.start as usize && it.start < it.end;
        let characters = self.nodes.iter().rev().take_while(is_inside).count();
        if characters == 0 {
            return 0;
        }
        self.runs.truncate(self.runs.len() - characters);
        self.nodes.truncate(self.nodes.len() - characters);
        self.push(NodeKind::pattern(id), span, self.nodes.len() as u32, NONE);
        1
    }

    fn join_literals(&mut self, slots: &[SlotId]) {
        let rest = self.runs.len() - slots.len();
        let mut leaf = 0;
        for (&id, run) in slots.iter().zip(&mut self.runs[rest..]) {
            let slot = &self.language.table.slots[id as usize];
            if slot.joins {
                let (Raw { start, end, .. }, leaf) =
                    (self.nodes[run.first as usize], &mut self.nodes[leaf]);
                // Characters that recovery inserted lie before any text that it dropped.
                (leaf.start, leaf.end) =
                    (if leaf.start == leaf.end { start } else { leaf.start }, end);
                (run.first, run.last) = (NONE, NONE);
            } else if slot.name.is_some() {
                leaf = run.first as usize;
                self.nodes[leaf].kind = NodeKind::slot(id);
            }
        }
    }
}
