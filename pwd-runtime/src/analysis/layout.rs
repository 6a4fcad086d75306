//! What the layout of a grammar asks of each token and each byte, as tables.

use crate::bits::BitSet;
use crate::lexer::Terms;
use crate::table::{END, Layout, Lexicon, Matcher, Newline, Table, Token, TokenId};
use alloc::vec::Vec;
use core::ops::Deref;

/// A [`Layout`], made ready to parse with.
#[derive(Debug)]
pub(crate) struct LayoutFacts {
    layout: Layout,
    /// For each token.
    pub roles: Vec<TokenRole>,
    /// The tokens that can come after a `newline`, an `indent` or a `dedent`.
    pub leading: BitSet,
    /// Those of them that begin as some `skip` does, and so may end a gap that it would go on with.
    pub rivals_of_skips: BitSet,
    /// Whether the inner loop may take the token that it found after a gap to begin the next line.
    pub can_look_past_breaks: bool,
    /// For each byte, whether a skip can begin with it, and whether a `#[no_break]` skip can.
    pub may_begin_skip: [bool; 256],
    pub may_continue_line: [bool; 256],
}

/// What one token means for the layout.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TokenRole {
    /// A bit for each free pair that it opens, and for each that it closes. Pairs that have one
    /// opening token share the bit of the first of them.
    pub opens: u8,
    pub closes: u8,
    /// Whether the grammar's `after(..)`, if it has one, lets a line end after this token.
    pub can_end_line: bool,
    /// Whether it begins as some `skip` does.
    pub is_like_skip: bool,
}

impl LayoutFacts {
    /// `follow` has the tokens that can follow each symbol.
    pub fn new(table: &Table, follow: &[BitSet]) -> Option<Self> {
        let (lexicon, count) = (&table.lexicon, table.token_count());
        let layout = lexicon.layout.clone()?;
        let mut terms = Terms::new(lexicon);
        let mut first_classes = |is_wanted: &dyn Fn(&Matcher) -> bool| {
            let matchers = lexicon.matchers.iter().filter(|matcher| is_wanted(matcher));
            let all: Vec<u32> = matchers.map(|it| terms.of(lexicon, it.pattern)).collect();
            let begins =
                |&class: &u32| all.iter().any(|&it| terms.derive(it, class) != Terms::DEAD);
            (0..lexicon.class_count).filter(begins).collect::<Vec<_>>()
        };
        let skipped = first_classes(&|matcher| matcher.token.is_none());
        let continuing = first_classes(&|matcher| matcher.no_break);

        let mut roles: Vec<TokenRole> = (0..count as TokenId).map(|it| role(&layout, it)).collect();
        // An `error` item may stand for any token.
        lexicon.error.iter().for_each(|&error| roles[error as usize].can_end_line = true);
        for matcher in &lexicon.matchers {
            let Some(token) = matcher.token else { continue };
            let term = terms.of(lexicon, matcher.pattern);
            roles[token as usize].is_like_skip |=
                skipped.iter().any(|&class| terms.derive(term, class) != Terms::DEAD);
        }
        // A layout holds for all files, so what it says of a token it says of its twins.
        let twins = lexicon.matchers.iter().filter(|it| it.has_twin);
        for (matcher, token) in twins.clone().filter_map(|it| Some((it, it.token?))) {
            let others =
                twins.clone().filter(|it| it.is_twin_of(matcher)).filter_map(|it| it.token);
            let others = others.map(|it| roles[it as usize]);
            roles[token as usize] = others.fold(roles[token as usize], TokenRole::or);
        }
        for (id, token) in lexicon.tokens.iter().enumerate() {
            let readings = token.readings.iter().map(|&it| roles[it as usize]);
            roles[id] = readings.fold(roles[id], TokenRole::or);
        }

        let mut after = BitSet::new(count);
        follow[layout.newline as usize..count].iter().for_each(|it| _ = after.union_with(it));
        let leading = || after.iter().filter(|&it| !lexicon.tokens[it as usize].no_skip);
        let has_scanner = lexicon.tokens[END as usize].in_scanner;
        let matched = BitSet::of(count, lexicon.matchers.iter().filter_map(|it| it.token));
        let is_looked_for = |token: &Token, id: TokenId| {
            !token.no_skip && (token.in_scanner || !has_scanner || !matched.contains(id))
        };
        Some(Self {
            leading: BitSet::of(count, leading()),
            rivals_of_skips: BitSet::of(
                count,
                leading().filter(|&it| roles[it as usize].is_like_skip),
            ),
            can_look_past_breaks: after
                .iter()
                .all(|it| is_looked_for(&lexicon.tokens[it as usize], it)),
            may_begin_skip: first_bytes(lexicon, &skipped),
            may_continue_line: first_bytes(lexicon, &continuing),
            roles,
            layout,
        })
    }

    /// Whether the skipped text `gap` breaks, if that shows without telling its skips apart.
    #[inline]
    pub fn breaks(&self, gap: &[u8]) -> Option<bool> {
        let decides = |byte: &u8| *byte == b'\n' || self.may_continue_line[usize::from(*byte)];
        match gap.iter().position(decides) {
            None => Some(false),
            Some(at) if !self.may_continue_line[usize::from(gap[at])] => Some(true),
            Some(at) => (!gap[at..].contains(&b'\n')).then_some(false),
        }
    }
}

impl Deref for LayoutFacts {
    type Target = Layout;

    #[inline]
    fn deref(&self) -> &Layout {
        &self.layout
    }
}

impl TokenRole {
    fn or(self, other: Self) -> Self {
        Self {
            opens: self.opens | other.opens,
            closes: self.closes | other.closes,
            can_end_line: self.can_end_line || other.can_end_line,
            is_like_skip: self.is_like_skip || other.is_like_skip,
        }
    }
}

fn role(layout: &Layout, token: TokenId) -> TokenRole {
    let can_end_line = match &layout.policy {
        Newline::After(tokens) => tokens.contains(&token),
        _ => true,
    };
    let mut role = TokenRole { can_end_line, ..TokenRole::default() };
    for &(open, close) in &layout.free {
        let bit = 1 << layout.free.iter().take_while(|pair| pair.0 != open).count();
        role.opens |= if open == token { bit } else { 0 };
        role.closes |= if close == token { bit } else { 0 };
    }
    role
}

/// At least the bytes that a character of one of `classes` can begin with.
fn first_bytes(lexicon: &Lexicon, classes: &[u32]) -> [bool; 256] {
    let ends = lexicon.runs.iter().skip(1).map(|run| run.0).chain([u32::MAX]);
    let beyond_ascii =
        lexicon.runs.iter().zip(ends).any(|(run, end)| end > 0x80 && classes.contains(&run.1));
    core::array::from_fn(|byte| match byte as u8 {
        ascii @ ..0x80 => classes.contains(&lexicon.class_of(ascii.into())),
        _ => beyond_ascii,
    })
}
