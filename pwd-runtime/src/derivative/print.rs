//! Prints a derivative: its own equations, and the rules and tokens that they use.

use super::equations::{self, Equation, Way};
use super::layout;
use super::names::Names;
use super::patterns::{PatternWriter, quoted};
use super::standalone;
use super::state::Unread;
use crate::engine::{Frames, Prospect, Residual};
use crate::hash::Map;
use crate::language::Language;
use crate::lexer::Terms;
use crate::table::{
    Alphabet, Body, Closer, END, Gap, Guard, LayoutStart, Matcher, ModeId, Pattern, PatternId,
    Role, SlotId, SymbolId, Table, Token, TokenId,
};
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt::Write;

/// A rule is printed on one line if that is no longer than this.
const LINE: usize = 100;
/// A longer part of a token gets a name. Parts are shared, and written out could be exponential.
const LONGEST_PART: usize = 200;
/// The most alternatives that one box of a drawing shows, and the most characters of each.
const BOX: (usize, usize) = (12, 60);
/// The empty language, in a form that loads.
const NOTHING: &str = "!eof eof";

pub(super) struct Printed<'a> {
    language: Arc<Language>,
    frames: &'a mut Frames,
    equations: Vec<Equation>,
    equation_names: Vec<String>,
    /// The start of a token that has been read.
    unread: &'a str,
    /// The tokens under a `!` that a way's first token has passed. The lexer still looks for them.
    refused: Vec<TokenId>,
    names: Names,
    /// How each token and nonterminal is written.
    spellings: Map<SymbolId, String>,
    /// The nonterminals that have been named, in that order.
    used: Vec<SymbolId>,
    /// The attributes of the whole grammar.
    header: String,
    declarations: String,
    /// The parts of tokens that have been looked at, with the names of the long ones.
    parts: Map<u32, Option<String>>,
}

/// The items of one alternative. With no lexer, characters in a row make one literal.
#[derive(Default)]
struct Items {
    items: Vec<String>,
    literal: String,
    is_bytes: bool,
}

impl Items {
    fn push(&mut self, item: String) {
        self.end_literal();
        self.items.push(item);
    }

    fn end_literal(&mut self) {
        if !self.literal.is_empty() {
            self.items.push(quoted(&core::mem::take(&mut self.literal), self.is_bytes));
        }
    }

    fn finish(mut self) -> String {
        self.end_literal();
        if self.items.is_empty() { "\"\"".into() } else { self.items.join(" ") }
    }
}

impl<'a> Printed<'a> {
    pub fn new(
        mut prospect: Prospect<'a>,
        unread: Unread<'a>,
        start: Option<LayoutStart>,
        modes: &[ModeId],
    ) -> Self {
        let mut refused = Vec::new();
        let equations = match unread {
            // A layout says by itself what has been skipped.
            Unread::Nothing { gap: Gap::Skipped }
                if start.is_none() && equations::minds_skipping(&prospect) =>
            {
                refused.extend(prospect.sought(Gap::Skipped).iter());
                let tokens = &prospect.cache.language().table.lexicon.tokens;
                refused.retain(|&token| !tokens[token as usize].is_tie());
                refused.retain(|&token| token != END && !prospect.can_take(token, Gap::Skipped));
                equations::after_skipping(&mut prospect)
            }
            _ => equations::of(&mut prospect),
        };
        let language = Arc::clone(prospect.cache.language());
        let mut names = Names::new(&language.table.lexicon);
        let name = |equation: &Equation| match equation
            .after
            .and_then(|it| language.table.nonterminal(it))
        {
            _ if equation.ways.is_empty() && equation.after.is_some() => String::new(),
            Some(made) => {
                names.near(&format!("after_{}", language.table.rules[made.rule as usize].name))
            }
            None => names.near("derivative"),
        };
        let mut printed = Self {
            equation_names: equations.iter().map(name).collect(),
            frames: &mut prospect.cache.frames,
            language,
            equations,
            unread: unread.text(),
            refused,
            names,
            spellings: Map::default(),
            used: Vec::new(),
            header: String::new(),
            declarations: String::new(),
            parts: Map::default(),
        };
        let lexicon = &printed.language.table.lexicon;
        if let Some(lexer) = &lexicon.standalone {
            let writer =
                PatternWriter { lexicon, terms: &printed.frames.terms, parts: &printed.parts };
            printed.header = standalone::header(lexer, modes);
            printed.declarations = standalone::declarations(
                &writer,
                lexer,
                &mut printed.names,
                &mut printed.spellings,
            );
        } else {
            printed.declare_tokens();
        }
        if let (Some(start), Some(facts)) = (start, &printed.language.layout) {
            // With no level open, only a mention of `indent` says that indentation counts, and the
            // rules that are left may have none.
            if facts.keeps_levels && start.levels.is_empty() {
                let name = printed.names.near("_blocks");
                _ = writeln!(printed.declarations, "{name} = indent dedent;");
            }
            printed.declarations += &layout::declare(
                &printed.language.table.lexicon,
                facts,
                &start,
                &mut printed.spellings,
            );
        }
        printed
    }

    pub fn grammar(mut self) -> String {
        let is_bytes = self.language.is_bytes();
        let mut text = String::from(if is_bytes { "#![bytes]\n" } else { "" });
        text += &self.header;
        if !self.unread.is_empty() {
            _ = writeln!(
                text,
                "// Of the next token, {} has been read.",
                quoted(self.unread, is_bytes)
            );
        }
        for index in 0..self.equations.len() {
            let alternatives = self.alternatives(index);
            write_rule(&mut text, &self.equation_names[index], &alternatives);
        }
        let language = Arc::clone(&self.language);
        let mut index = 0;
        while let Some(&symbol) = self.used.get(index) {
            let whole = |&id: &u32| {
                let residuals = alloc::vec![self.frames.whole(id)];
                self.way(&Way { first: None, residuals, then: None })
            };
            let is_written = |id: &&u32| !takes_tie(&language.table, **id);
            let alternatives = language.analysis.alternatives_of[symbol as usize].iter();
            let alternatives: Vec<String> = alternatives.filter(is_written).map(whole).collect();
            text += if index == 0 { "\n" } else { "" };
            write_rule(&mut text, &self.spellings[&symbol], &alternatives);
            index += 1;
        }
        if self.declarations.is_empty() { text } else { text + "\n" + &self.declarations }
    }

    pub fn dot(mut self) -> String {
        let mut dot = String::from("digraph derivative {\n  rankdir=LR;\n");
        for index in 0..self.equations.len() {
            let alternatives = self.alternatives(index);
            if alternatives.is_empty() && index > 0 {
                continue;
            }
            let mut label = format!("{} =", self.equation_names[index]);
            for alternative in alternatives.iter().take(BOX.0) {
                let shown: String = alternative.chars().take(BOX.1).collect();
                let cut = if shown.len() < alternative.len() { "..." } else { "" };
                _ = write!(label, "\n| {shown}{cut}");
            }
            if alternatives.len() > BOX.0 {
                _ = write!(label, "\nand {} more", alternatives.len() - BOX.0);
            }
            let fill = if index == 0 { "#ffe9b3" } else { "#e8eefc" };
            let label = crate::dot::Label(&label);
            _ = writeln!(
                dot,
                "  n{index} [shape=box, style=filled, fillcolor=\"{fill}\", label={label}];"
            );
            let mut targets: Vec<usize> =
                self.equations[index].ways.iter().filter_map(|it| it.then).collect();
            targets.sort_unstable();
            targets.dedup();
            targets.iter().for_each(|target| _ = writeln!(dot, "  n{index} -> n{target};"));
        }
        dot + "}\n"
    }

    fn alternatives(&mut self, equation: usize) -> Vec<String> {
        let ways = self.equations[equation].ways.clone();
        if ways.is_empty() && equation == 0 {
            return alloc::vec![NOTHING.into()];
        }
        let mut seen = crate::hash::Set::default();
        ways.iter().map(|way| self.way(way)).filter(|it| seen.insert(it.clone())).collect()
    }

    fn way(&mut self, way: &Way) -> String {
        let mut items = Items { is_bytes: self.language.is_bytes(), ..Items::default() };
        if let Some(token) = way.first {
            if !self.refused.is_empty() {
                items.push(format!("!{}", self.one_of(&self.refused.clone())));
            }
            items.push(self.symbol(token));
        }
        way.residuals.iter().for_each(|&residual| self.residual(residual, &mut items));
        way.then.into_iter().for_each(|then| items.push(self.equation_names[then].clone()));
        items.finish()
    }

    fn residual(&mut self, residual: Residual, items: &mut Items) {
        let language = Arc::clone(&self.language);
        match &language.table.alternatives[residual.alternative as usize].body {
            Body::Slots(slots) => {
                slots[residual.at as usize..].iter().for_each(|&slot| self.slot(slot, items));
            }
            Body::Pattern { .. } if residual.at == Terms::EMPTY => {}
            Body::Pattern { .. } => items.push(self.writer().pattern(residual.at)),
            Body::Guard(Guard::Glued) => items.push("~".into()),
            Body::Guard(Guard::Breaks(breaks)) => {
                items.push(if *breaks { "&newline" } else { "!newline" }.into())
            }
            Body::Guard(Guard::End) => items.push("eof".into()),
            Body::Guard(Guard::Not(tokens)) => {
                self.choices(tokens).iter().for_each(|it| items.push(format!("!{it}")));
            }
            Body::Guard(Guard::Only(tokens)) => items.push(match &self.choices(tokens)[..] {
                [only] => format!("&{only}"),
                several => format!("&({})", several.join(" | ")),
            }),
        }
    }

    /// The tokens of a guard: `eof`, which is in no class of characters, and then all others.
    fn choices(&mut self, tokens: &[TokenId]) -> Vec<String> {
        let mut tokens = tokens.to_vec();
        tokens.retain(|&it| !self.language.table.lexicon.tokens[it as usize].is_tie());
        let (end, others) = tokens.split_at(usize::from(tokens.first() == Some(&END)));
        [end, others].into_iter().filter(|it| !it.is_empty()).map(|it| self.one_of(it)).collect()
    }

    fn slot(&mut self, slot: SlotId, items: &mut Items) {
        let language = Arc::clone(&self.language);
        let mut symbols = language.table.slots[slot as usize].symbols.clone();
        symbols.retain(|&symbol| language.analysis.productive.contains(symbol));
        match self.classes(&symbols).and_then(|it| self.writer().only_character(&it)) {
            Some(character) => items.literal.push(character),
            None if symbols == [END] => {}
            None => items.push(self.one_of(&symbols)),
        }
    }

    fn one_of(&mut self, symbols: &[SymbolId]) -> String {
        if let Some(classes) = self.classes(symbols) {
            return self.writer().class_item(&classes);
        }
        let names: Vec<String> = symbols.iter().map(|&symbol| self.symbol(symbol)).collect();
        if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) }
    }

    /// With no lexer, the classes of characters that `symbols` are.
    fn classes(&self, symbols: &[SymbolId]) -> Option<Vec<u32>> {
        let lexicon = &self.language.table.lexicon;
        let class =
            |symbol: &SymbolId| symbol.checked_sub(1).filter(|&it| it < lexicon.class_count);
        symbols
            .iter()
            .map(class)
            .collect::<Option<_>>()
            .filter(|_| lexicon.alphabet == Alphabet::Characters)
    }

    fn symbol(&mut self, symbol: SymbolId) -> String {
        let table = &self.language.table;
        let symbol = match table.nonterminal(symbol).map(|it| it.role) {
            Some(Role::Token(token)) => token,
            _ => symbol,
        };
        let spelling =
            self.spellings.entry(symbol).or_insert_with(|| match table.nonterminal(symbol) {
                None => if symbol == END { "eof" } else { "error" }.into(),
                Some(made) => {
                    self.used.push(symbol);
                    let part = match made.role {
                        Role::Rule | Role::Token(_) | Role::Start => "",
                        Role::Repetition => "_list",
                        Role::Group => "_part",
                    };
                    self.names.near(&format!("{}{part}", table.rules[made.rule as usize].name))
                }
            });
        spelling.clone()
    }

    /// Declares the tokens in the order in which they win a tie. A literal that can tie with no
    /// other is left to be written where it is used.
    fn declare_tokens(&mut self) {
        let language = Arc::clone(&self.language);
        let lexicon = &language.table.lexicon;
        let literal = |token: TokenId| lexicon.tokens[token as usize].literal.as_ref();
        let folded = |token: TokenId| literal(token).map(|it| it.to_uppercase().to_lowercase());
        let mut rivals: Map<String, u32> = Map::default();
        // One file has no twins: a literal is one token there, and others need `#[also]`.
        let first_twin = |matcher: &Matcher| {
            let mut all = lexicon.matchers.iter().take_while(|it| it.token != matcher.token);
            matcher.has_twin.then(|| all.find(|it| it.is_twin_of(matcher))?.token)?
        };
        let firsts = lexicon.matchers.iter().filter(|matcher| first_twin(matcher).is_none());
        let literals = firsts.filter_map(|matcher| folded(matcher.token?));
        literals.for_each(|literal| *rivals.entry(literal).or_default() += 1);
        for matcher in &lexicon.matchers {
            let pattern = self.token_pattern(matcher);
            let Some(id) = matcher.token else {
                self.declarations += if matcher.no_break { "#[no_break] " } else { "" };
                _ = writeln!(self.declarations, "skip = {pattern};");
                continue;
            };
            if let Some(first) = first_twin(matcher).filter(|_| literal(id).is_some()) {
                self.spellings.insert(id, self.spellings[&first].clone());
                continue;
            }
            let token = &lexicon.tokens[id as usize];
            let is_named = token.name.chars().all(|it| it.is_alphanumeric() || "_:".contains(it));
            if !is_named && folded(id).is_some_and(|literal| rivals[&literal] == 1) {
                self.spellings.insert(id, pattern);
                continue;
            }
            let name = self.names.near(if is_named { &token.name } else { "pattern" });
            let is_also = matcher.also || first_twin(matcher).is_some();
            self.declarations += if is_also { "#[also] " } else { "" };
            self.declare(token, &name, &pattern);
            self.spellings.insert(id, name);
        }
        if let Some(reserved) = lexicon.matchers.iter().find_map(|matcher| matcher.reserved) {
            let keywords = self.lexicon_pattern(reserved);
            _ = writeln!(self.declarations, "keywords = {keywords};");
        }
        if let Some(word) = lexicon.word {
            let word = self.lexicon_pattern(word);
            _ = writeln!(self.declarations, "layout word = {word};");
        }
        // Without any declaration, the grammar would have no lexer.
        if self.declarations.is_empty() && lexicon.alphabet == Alphabet::Lexed {
            let name = self.names.near("unused");
            _ = writeln!(self.declarations, "#[allow(unused_token)] token {name} = r\"\\x00\";");
        }
    }

    fn declare(&mut self, token: &Token, name: &str, pattern: &str) {
        if let Some(label) = &token.label {
            _ = write!(self.declarations, "#[label = {label:?}] ");
        }
        self.declarations += if token.no_skip { "#[no_skip] " } else { "" };
        _ = writeln!(self.declarations, "token {name} = {pattern};");
    }

    fn token_pattern(&mut self, matcher: &Matcher) -> String {
        let language = Arc::clone(&self.language);
        let lexicon = &language.table.lexicon;
        let term = self.frames.terms.of(lexicon, matcher.pattern);
        let mut pattern =
            match matcher.token.and_then(|it| lexicon.tokens[it as usize].literal.as_ref()) {
                Some(text) if self.writer().ignores_case(term) => {
                    quoted(text, language.is_bytes()) + "i"
                }
                Some(text) => quoted(text, language.is_bytes()),
                None => self.declared_pattern(term),
            };
        match matcher.reserved {
            None => {}
            own if own == lexicon.matchers.iter().find_map(|it| it.reserved) => {
                pattern += " - keywords"
            }
            Some(own) => _ = write!(pattern, " - ({})", self.lexicon_pattern(own)),
        }
        if let Some(Closer::Nested { open, close }) = &matcher.via {
            let [open, close] = [open, close].map(|it| quoted(it, language.is_bytes()));
            pattern = format!("nested {open} {close}");
        }
        if let Some(lookahead) = matcher.lookahead {
            let not = if lookahead.negated { " not" } else { "" };
            _ = write!(pattern, "{not} before {}", self.lexicon_pattern(lookahead.pattern));
        }
        pattern += if matcher.condition.is_some() { " if guard" } else { "" };
        pattern + if let Some(Closer::Function(_)) = matcher.via { " via function" } else { "" }
    }

    fn lexicon_pattern(&mut self, pattern: PatternId) -> String {
        let term = self.frames.terms.of(&self.language.table.lexicon, pattern);
        self.declared_pattern(term)
    }

    /// `term` as a declaration has it. Its long parts are declared first.
    fn declared_pattern(&mut self, term: u32) -> String {
        let parts = match self.frames.terms.shape(term) {
            Pattern::Classes(_) | Pattern::Lazy(_) | Pattern::Recursion(_) | Pattern::End => {
                Vec::new()
            }
            Pattern::Sequence(all) | Pattern::Union(all) | Pattern::Intersection(all) => all,
            Pattern::Complement(pattern) | Pattern::Repeat { pattern, .. } => alloc::vec![pattern],
        };
        for part in parts {
            if !self.parts.contains_key(&part) {
                let name = self.declare_if_long(part);
                self.parts.insert(part, name);
            }
        }
        self.writer().pattern(term)
    }

    fn declare_if_long(&mut self, part: u32) -> Option<String> {
        let pattern = self.declared_pattern(part);
        let (terms, mut classes) =
            (&mut self.frames.terms, 0..self.language.table.lexicon.class_count);
        // A token has to match some text, and never the empty one.
        if pattern.len() <= LONGEST_PART || classes.all(|it| terms.derive(part, it) == Terms::DEAD)
        {
            return None;
        }
        let (less, optional) = if terms.is_nullable(part) { (" - \"\"", "?") } else { ("", "") };
        let name = self.names.near("part");
        _ = writeln!(self.declarations, "token {name} = {pattern}{less};");
        Some(name + optional)
    }

    fn writer(&self) -> PatternWriter<'_> {
        let (lexicon, terms) = (&self.language.table.lexicon, &self.frames.terms);
        PatternWriter { lexicon, terms, parts: &self.parts }
    }
}

/// Whether `alternative` is just a tie, as some of those of `any` are.
fn takes_tie(table: &Table, alternative: u32) -> bool {
    let [slot] = table.alternatives[alternative as usize].slots() else { return false };
    let first = table.slots[*slot as usize].symbols.first();
    first.and_then(|&it| table.lexicon.tokens.get(it as usize)).is_some_and(Token::is_tie)
}

fn write_rule(text: &mut String, name: &str, alternatives: &[String]) {
    let line = format!("{name} = {};\n", alternatives.join(" | "));
    match alternatives {
        [] => {}
        [_, _, ..] if line.len() > LINE => {
            _ = writeln!(text, "{name} =\n    | {};", alternatives.join("\n    | "))
        }
        _ => *text += &line,
    }
}
