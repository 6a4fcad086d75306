//! What a state of the automaton is made of, and what it accepts.
//!
//! A state is a list of words: two for the matchers that have matched on the way to it, then three
//! for each matcher that is still live, in the order in which they win a tie.

use alloc::vec::Vec;

use super::Terms;
use crate::table::{ClassId, Matcher, TokenId};

/// A live matcher.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) matcher: u32,
    /// The derivative of its pattern by the text that has been read.
    pub(super) term: u32,
    /// The derivative of its reserved words.
    pub(super) reserved: u32,
}

impl Item {
    /// Numbers that are no matcher's.
    const BARE: u32 = u32::MAX >> Accept::FLAG_BITS;
    const SHORTEST: u32 = Self::BARE - 1;

    /// A pattern that is matched for its own sake, under none of the lexer's rules.
    pub(super) fn bare(term: u32) -> Self {
        Self { matcher: Self::BARE, term, reserved: Terms::DEAD }
    }

    /// The same, where all that matters is whether it matches: the scan ends with its first match.
    pub(super) fn shortest(term: u32) -> Self {
        Self { matcher: Self::SHORTEST, ..Self::bare(term) }
    }
}

/// The matchers that have matched so far. Two tell whether a keyword has a rival besides a name.
#[derive(Clone, Copy, PartialEq)]
struct Matched([u32; 2]);

impl Matched {
    const NOBODY: u32 = u32::MAX;
    const NONE: Self = Self([Self::NOBODY; 2]);
    const MANY: Self = Self([Self::NOBODY - 1; 2]);

    fn with(self, matcher: u32) -> Self {
        match self.0 {
            [first, second] if first == matcher || second == matcher => self,
            [first, Self::NOBODY] => Self([first.min(matcher), first.max(matcher)]),
            _ => Self::MANY,
        }
    }
}

/// The match that wins among those that end in a state. It means the same after a flush.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Accept(u32);

impl Accept {
    pub(super) const NONE: Self = Self(0);
    const SOME: u32 = 1;
    const RESERVED: u32 = 2;
    const CONTESTED: u32 = 4;
    const LOOKS_AHEAD: u32 = 8;
    const TIED: u32 = 16;
    const FLAG_BITS: u32 = 5;

    #[inline]
    pub(super) fn matcher(self) -> u32 {
        self.0 >> Self::FLAG_BITS
    }

    #[inline]
    pub(super) fn is_reserved(self) -> bool {
        self.0 & Self::RESERVED != 0
    }

    #[inline]
    pub(super) fn is_contested(self) -> bool {
        self.0 & Self::CONTESTED != 0
    }

    /// Whether the winner has a `before` that has not been tested.
    #[inline]
    pub(super) fn looks_ahead(self) -> bool {
        self.0 & Self::LOOKS_AHEAD != 0
    }

    /// Whether the text may also be read as another token, by an `#[also]`.
    #[inline]
    pub(super) fn is_tied(self) -> bool {
        self.0 & Self::TIED != 0
    }

    /// A match of `matcher` that has no rival and nothing to test.
    pub(super) fn plain(matcher: u32) -> Self {
        Self(matcher << Self::FLAG_BITS | Self::SOME)
    }

    pub(super) fn uncontested(self) -> Self {
        Self(self.0 & !Self::CONTESTED)
    }

    /// The same, once the winner's `before` is known to hold.
    pub(super) fn tested(self) -> Self {
        Self(self.0 & !Self::LOOKS_AHEAD)
    }

    /// What `state` accepts, if no longer match follows and the matchers before `first` are out.
    pub(super) fn of(state: &[u32], terms: &Terms, matchers: &[Matcher], first: u32) -> Self {
        let mut matches =
            items(state).filter(|item| item.matcher >= first && terms.is_nullable(item.term));
        // A start state accepts nothing, so no token is ever empty.
        let has_read = state[..2] != Matched::NONE.0;
        let Some(winner) = matches.next().filter(|_| has_read) else { return Self::NONE };
        let others = matches.filter(|item| !terms.is_nullable(item.reserved));
        // With a `before`, it may yet match at a shorter length.
        let is_reserved = |matcher: u32| {
            matchers.get(matcher as usize).is_none_or(|it| it.lookahead.is_none())
                && items(state).any(|it| {
                    it.matcher == matcher
                        && terms.is_nullable(it.term)
                        && terms.is_nullable(it.reserved)
                })
        };
        let is_rival = |&other: &u32| {
            other != Matched::NOBODY && other != winner.matcher && !is_reserved(other)
        };
        let has = |item: Item, test: fn(&Matcher) -> bool| {
            matchers.get(item.matcher as usize).is_some_and(test)
        };
        let is_tied = others
            .filter(|&other| has(other, |it| it.token.is_some()))
            .any(|other| has(other, |it| it.also || it.has_twin) || has(winner, |it| it.also));
        let flag = |flag: u32, is_set: bool| if is_set { flag } else { 0 };
        Self(
            winner.matcher << Self::FLAG_BITS
                | Self::SOME
                | flag(Self::RESERVED, terms.is_nullable(winner.reserved))
                | flag(Self::CONTESTED, state[..2].iter().any(is_rival))
                | flag(
                    Self::LOOKS_AHEAD,
                    has(winner, |it| it.lookahead.is_some() && it.via.is_none()),
                )
                | flag(Self::TIED, is_tied),
        )
    }
}

/// What it means for a scan to die right after a state, where that is settled without backing up.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Token(TokenId),
    /// A token, unless the word goes on.
    Word(TokenId),
    Skip,
    Unsettled,
}

impl Exit {
    pub(super) fn of(accept: Accept, matchers: &[Matcher]) -> Self {
        if accept == Accept::NONE || accept.is_reserved() || accept.is_tied() {
            return Self::Unsettled;
        }
        match matchers.get(accept.matcher() as usize) {
            Some(&Matcher {
                via: None, lookahead: None, condition: None, token, is_word, ..
            }) => match (token, is_word) {
                (Some(token), false) => Self::Token(token),
                (Some(token), true) => Self::Word(token),
                (None, false) => Self::Skip,
                (None, true) => Self::Unsettled,
            },
            _ => Self::Unsettled,
        }
    }
}

pub(super) fn items(state: &[u32]) -> impl Iterator<Item = Item> + Clone + '_ {
    let (items, _) = state[2..].as_chunks();
    items.iter().map(|&[matcher, term, reserved]| Item { matcher, term, reserved })
}

/// Writes the state in which `items` have read nothing.
pub(super) fn write_start(items: impl Iterator<Item = Item>, out: &mut Vec<u32>) {
    out.clear();
    out.extend(Matched::NONE.0);
    items.for_each(|item| push(item, out));
}

/// Writes `state` with each of its terms replaced.
pub(super) fn write_mapped(state: &[u32], mut map: impl FnMut(u32) -> u32, out: &mut Vec<u32>) {
    out.clear();
    out.extend_from_slice(&state[..2]);
    for Item { matcher, term, reserved } in items(state) {
        let term = map(term);
        if term != Terms::DEAD {
            let reserved = if reserved == Terms::DEAD { reserved } else { map(reserved) };
            push(Item { matcher, term, reserved }, out);
        }
    }
}

/// Writes the state that follows `state` on a character of `class`.
pub(super) fn write_derivative(
    state: &[u32],
    class: ClassId,
    matchers: &[Matcher],
    terms: &mut Terms,
    out: &mut Vec<u32>,
) {
    write_mapped(state, |term| terms.derive(term, class), out);
    if let [_, _, Item::SHORTEST, term, _] = &mut out[..]
        && terms.is_nullable(*term)
    {
        *term = Terms::EMPTY;
    }
    let has_via =
        |item: &Item| matchers.get(item.matcher as usize).is_some_and(|it| it.via.is_some());
    let mut matched = Matched([state[0], state[1]]);
    let mut via_has_matched = false;
    for item in items(out).filter(|item| terms.is_nullable(item.term)) {
        matched = matched.with(item.matcher);
        via_has_matched |= has_via(&item);
    }
    // A `via` beats its rivals at any length, so they are not followed to see if they would match.
    if via_has_matched && !items(out).all(|item| has_via(&item)) {
        let vias: Vec<Item> = items(out).filter(has_via).collect();
        write_start(vias.into_iter(), out);
        matched = Matched::MANY;
    }
    out[..2].copy_from_slice(&matched.0);
}

fn push(item: Item, out: &mut Vec<u32>) {
    if item.term != Terms::DEAD {
        out.extend([item.matcher, item.term, item.reserved]);
    }
}
