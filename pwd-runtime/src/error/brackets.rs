//! Which literals open and close something, as the shape of an alternative tells.

use super::words::is_word;
use crate::engine::Residual;
use crate::language::Language;
use crate::table::{AlternativeId, Role, Slot, SlotId, Table};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

pub(super) const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
pub(crate) const QUOTES: [char; 3] = ['"', '\'', '`'];
/// A literal is still seen through so many rules that only pad it, as in `open = space "[" space`.
const MOST_WRAPPERS: usize = 2;

/// A literal that has been read, and one that has to follow it.
#[derive(Clone, Debug)]
pub(crate) struct Delimiters {
    pub open: String,
    pub close: String,
    /// Whether `open` is the first thing in its alternative.
    pub leads: bool,
    holds_something: bool,
}

/// One item of an alternative. With no lexer, a literal fills several slots.
struct Piece {
    slots: Range<usize>,
    literal: Option<String>,
}

impl Delimiters {
    /// The pair that is open in a frame, whichever of a rule's alternatives it turns out to be.
    pub(super) fn open_in(language: &Language, residuals: &[Residual]) -> Option<Self> {
        let yields = |it: &Residual| language.table.alternatives[it.alternative as usize].yields;
        let pairs: Vec<_> =
            residuals.iter().map(|it| (yields(it), Self::around(language, *it))).collect();
        pairs.iter().find_map(|(symbol, pair)| {
            let pair = pair.as_ref().filter(|pair| pair.holds_something)?;
            let mut rivals = pairs.iter().filter(|(other, _)| other == symbol);
            rivals
                .all(|(_, it)| it.as_ref().is_some_and(|it| it.close == pair.close))
                .then(|| pair.clone())
        })
    }

    /// The innermost pair that `residual` is in the middle of.
    fn around(language: &Language, residual: Residual) -> Option<Self> {
        let (pieces, read) =
            (pieces(language, residual.alternative, MOST_WRAPPERS), residual.at as usize);
        let mut unread = pieces.iter().enumerate().filter(|(_, it)| it.slots.end > read);
        unread.find_map(|(last, closer)| {
            let close = closer.literal.as_deref()?;
            let (first, open) =
                pieces[..last].iter().enumerate().rev().find_map(|(first, it)| {
                    let is_whole = first == 0 && last + 1 == pieces.len();
                    Some((
                        first,
                        it.literal.as_deref().filter(|open| closes(open, close, is_whole))?,
                    ))
                })?;
            (pieces[first].slots.end <= read).then(|| Self {
                open: open.into(),
                close: close.into(),
                leads: first == 0,
                holds_something: !is_word(close)
                    || pieces[first..last].iter().any(|it| it.literal.is_none()),
            })
        })
    }
}

/// Brackets and quotes pair up anywhere; `do` and `end`, or two `|`, only around a whole alternative.
fn closes(open: &str, close: &str, is_whole: bool) -> bool {
    BRACKETS.iter().any(|&(left, right)| open.contains(left) && close.contains(right))
        || open.ends_with(QUOTES) && open.ends_with(close)
        || is_whole && (is_word(close) || open.chars().eq(close.chars().rev()))
}

fn pieces(language: &Language, alternative: AlternativeId, wrappers: usize) -> Vec<Piece> {
    let table = &language.table;
    let mut pieces: Vec<Piece> = Vec::new();
    for (index, &id) in table.alternatives[alternative as usize].slots().iter().enumerate() {
        let slot = &table.slots[id as usize];
        let literal = literal_in(table, slot);
        match (pieces.last_mut(), literal) {
            (Some(Piece { slots, literal: Some(text) }), Some(more)) if slot.joins => {
                slots.end += 1;
                *text += more;
            }
            _ => {
                let literal = literal.map(String::from).or_else(|| wrapped(language, id, wrappers));
                pieces.push(Piece { slots: index..index + 1, literal });
            }
        }
    }
    pieces
}

/// The literal that fills `slot`; with no lexer, one character of it.
pub(crate) fn literal_in<'a>(table: &'a Table, slot: &Slot) -> Option<&'a str> {
    let is_literal =
        slot.name.as_ref().map_or(slot.symbols.len() == 1, |name| name.starts_with('"'));
    let mut tokens = slot.symbols.iter().filter_map(|&it| table.lexicon.tokens.get(it as usize));
    tokens.find_map(|token| token.literal.as_deref()).filter(|_| is_literal)
}

/// The one literal that the rule in `slot` has to match, if all else in it is padding.
fn wrapped(language: &Language, slot: SlotId, wrappers: usize) -> Option<String> {
    let Language { table, analysis, .. } = language;
    let role =
        |slot: SlotId| Some(table.nonterminal(*table.slots[slot as usize].symbols.first()?)?.role);
    let ([symbol], 1..) = (&table.slots[slot as usize].symbols[..], wrappers) else { return None };
    let mut literals = analysis.alternatives_of[*symbol as usize].iter().map(|&alternative| {
        let slots = table.alternatives[alternative as usize].slots();
        let mut solid = pieces(language, alternative, wrappers - 1).into_iter().filter(|piece| {
            let slot = slots[piece.slots.start];
            !analysis.nullable_slots.contains(slot) && role(slot) != Some(Role::Repetition)
        });
        solid.next().filter(|_| solid.next().is_none())?.literal
    });
    let first = literals.next()??;
    literals.all(|other| other.as_ref() == Some(&first)).then_some(first)
}
