//! A table made ready to parse with.

use crate::analysis::{Analysis, LayoutFacts};
use crate::bits::BitSet;

use crate::actions::{Compiled, Condition, Scanner};
use crate::table::{Alphabet, Alternative, Encoding, Role, RuleId, Table, Token, TokenId, Vias};

use alloc::boxed::Box;
use alloc::sync::Arc;

/// All that never changes about a grammar.
#[derive(Debug)]
pub(crate) struct Language {
    pub table: Table,
    pub analysis: Analysis,
    pub layout: Option<LayoutFacts>,
    pub vias: Vias<'static>,
    pub conditions: Option<Condition>,
    pub scanner: Option<Scanner>,
    /// The tokens that the scanner does not look for, though a lexer would.
    pub unscanned: BitSet,
    pub no_skip: BitSet,
    pub has_skip_sets: bool,
    /// Whether it has a `before` or a `layout word`.
    pub looks_past_tokens: bool,
    /// For each alternative.
    pub outlines: Box<[Outline]>,
    /// With no lexer, the token of each ASCII character.
    ascii_tokens: [TokenId; 128],
}

/// What a tree asks of an alternative at each of its reductions, in one place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    pub slot_count: u32,
    pub makes: Makes,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Makes {
    Node(RuleId),
    /// A group or a list, whose children lie flat in their rule's node.
    Siblings,
    /// A token under another name, or anything in a grammar with no lexer.
    Leaves,
}

impl Outline {
    fn of(table: &Table, alternative: &Alternative) -> Self {
        let made = &table.nonterminals[alternative.yields as usize - table.token_count()];
        let makes = match made.role {
            _ if table.lexicon.alphabet == Alphabet::Characters => Makes::Leaves,
            Role::Token(_) => Makes::Leaves,
            Role::Rule => Makes::Node(made.rule),
            _ => Makes::Siblings,
        };
        Self { slot_count: alternative.slots().len() as u32, makes }
    }
}

impl Language {
    pub fn new(table: Table, compiled: Option<&Compiled>) -> Arc<Self> {
        let (vias, conditions, scanner) = compiled
            .map_or((Vias::Text(&[]), None, None), |it| (it.vias, it.conditions, it.scanner));
        let mut ascii_tokens = [0; 128];
        if table.lexicon.alphabet == Alphabet::Characters {
            for (byte, token) in (0u8..).zip(&mut ascii_tokens) {
                *token = 1 + table.lexicon.class_of(byte.into());
            }
        }
        let tokens = |is_wanted: fn(&Token) -> bool| {
            let matched = table.lexicon.matchers.iter().filter_map(|matcher| matcher.token);
            let wanted = matched.filter(|&id| is_wanted(&table.lexicon.tokens[id as usize]));
            BitSet::of(table.token_count(), wanted)
        };
        let (unscanned, no_skip) = (tokens(|it| !it.in_scanner), tokens(|it| it.no_skip));
        let analysis = Analysis::new(&table);
        let layout = LayoutFacts::new(&table, &analysis.follow);
        Arc::new(Self {
            has_skip_sets: table.lexicon.has_skip_sets(),
            looks_past_tokens: table.lexicon.word.is_some()
                || table.lexicon.matchers.iter().any(|it| it.lookahead.is_some()),
            outlines: table.alternatives.iter().map(|it| Outline::of(&table, it)).collect(),
            table,
            analysis,
            layout,
            vias,
            conditions,
            scanner,
            unscanned,
            no_skip,
            ascii_tokens,
        })
    }

    /// Whether its texts are [widened](pwd_core::bytes) bytes.
    pub fn is_bytes(&self) -> bool {
        self.table.lexicon.encoding == Encoding::Bytes
    }

    /// With no lexer, the token that `character` is.
    #[inline]
    pub fn token_of(&self, character: char) -> TokenId {
        match self.ascii_tokens.get(character as usize) {
            Some(&token) => token,
            None => 1 + self.table.lexicon.class_of(character),
        }
    }
}
