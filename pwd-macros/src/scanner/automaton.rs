//! The automaton whose states are the derivatives of all rivals by the text so far.
//!
//! A state also remembers the best match so far, and whether there was another. It decides on
//! seeing the next byte, since a word matches only if that byte is no part of a word. That byte
//! also settles most tests of a `before`.

use super::is_word_byte;
use super::rivals::Rivals;
use pwd_core::lexer::Terms;
use pwd_core::scan::END_OF_TEXT;
use pwd_core::scan::Scanned;
use pwd_core::table::{ClassId, END, Lexicon};
use std::collections::HashMap;

/// The most states. They are found breadth first, so it is the long tokens that go to the table.
const MAX_STATES: usize = 400;
pub(super) const MAX_TERM_BYTES: usize = 16 << 20;
/// The most bytes to back up. Beyond that, the table's memo of failed scans keeps lexing linear.
const MAX_BACK: u8 = 3;

pub(super) struct Automaton {
    /// For each byte, its column in a row.
    pub columns: [usize; 256],
    /// For each state, what it does on the next byte. The first is the start, and nothing leads to it.
    pub rows: Vec<Vec<Action>>,
    /// Whether states were left out.
    pub is_cut: bool,
}

/// The column of all bytes beyond ASCII.
pub(super) const NON_ASCII: usize = 0;
const AT_END: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Action {
    /// Takes the byte.
    Go(usize),
    /// Leaves the byte, and `back` before it.
    Stop { verdict: Verdict, back: u8 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Verdict {
    Skip,
    /// As in [`Scanned::token`].
    Token(u32),
    /// A word from a table, or else this token.
    WordOr(u32),
}

pub(super) const UNSURE: Action =
    Action::Stop { verdict: Verdict::Token(Scanned::UNSURE), back: 0 };

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The live rivals with their derivatives, in order.
    matching: Vec<(usize, u32)>,
    /// The same for what they reserve.
    reserving: Vec<(usize, u32)>,
    word: Word,
    /// The derivative of `layout word`, while a rival needs it.
    declared_word: u32,
    best: Option<Best>,
}

/// Whether the text so far could be a word of the tables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Word {
    Empty,
    Begun,
    No,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Best {
    /// `None` if only a word of the tables could match this far.
    rival: Option<usize>,
    is_contested: bool,
    /// Whether only the table can tell if `rival` wins, or wins alone.
    is_unsure: bool,
    may_be_word: bool,
    /// How many bytes have been taken since; any number if above [`MAX_BACK`].
    back: u8,
}

/// Characters that the scanner need not tell apart.
#[derive(Clone, Copy, PartialEq)]
struct Input {
    class: ClassId,
    continues_word: bool,
    begins_word: bool,
}

impl Automaton {
    pub fn derive(lexicon: &Lexicon, rivals: &Rivals, terms: &mut Terms) -> Self {
        let (columns, inputs) = columns(lexicon);
        let beyond_ascii = classes_beyond_ascii(lexicon);
        let mut walk =
            Walk { rivals, terms, states: Vec::new(), ids: HashMap::new(), is_cut: false };
        walk.states.push(start(rivals));
        let mut rows = Vec::new();
        while let Some(state) = walk.states.get(rows.len()).cloned() {
            rows.push(walk.row(&state, &inputs, &beyond_ascii));
        }
        rows[0][AT_END] = Action::Stop { verdict: Verdict::Token(END), back: 0 };
        Self { columns, rows, is_cut: walk.is_cut }
    }
}

fn columns(lexicon: &Lexicon) -> ([usize; 256], Vec<Input>) {
    let (mut columns, mut inputs) = ([NON_ASCII; 256], Vec::new());
    columns[usize::from(END_OF_TEXT)] = AT_END;
    for byte in 0..0x80 {
        let (class, continues_word) = (lexicon.class_of(byte.into()), is_word_byte(byte));
        let input =
            Input { class, continues_word, begins_word: continues_word && !byte.is_ascii_digit() };
        let index = inputs.iter().position(|&known| known == input).unwrap_or_else(|| {
            inputs.push(input);
            inputs.len() - 1
        });
        columns[usize::from(byte)] = AT_END + 1 + index;
    }
    (columns, inputs)
}

fn classes_beyond_ascii(lexicon: &Lexicon) -> Vec<ClassId> {
    let first = lexicon.runs.partition_point(|run| run.0 <= 0x80) - 1;
    let mut classes: Vec<ClassId> = lexicon.runs[first..].iter().map(|run| run.1).collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}

fn start(rivals: &Rivals) -> State {
    let numbered = || rivals.derived.iter().enumerate();
    State {
        matching: numbered().map(|(index, rival)| (index, rival.term)).collect(),
        reserving: numbered()
            .flat_map(|(index, rival)| rival.reserved.iter().map(move |&term| (index, term)))
            .collect(),
        word: if rivals.tables.is_empty() { Word::No } else { Word::Empty },
        declared_word: rivals.word,
        best: None,
    }
}

struct Walk<'a> {
    rivals: &'a Rivals,
    terms: &'a mut Terms,
    states: Vec<State>,
    ids: HashMap<State, usize>,
    is_cut: bool,
}

impl Walk<'_> {
    fn row(&mut self, state: &State, inputs: &[Input], beyond_ascii: &[ClassId]) -> Vec<Action> {
        let mut row = vec![UNSURE; AT_END + 1 + inputs.len()];
        self.is_cut |= self.terms.memory() > MAX_TERM_BYTES;
        let opens_via = |&(rival, term): &(usize, u32)| {
            self.rivals.derived[rival].has_via && self.terms.is_nullable(term)
        };
        if self.terms.memory() > MAX_TERM_BYTES || state.matching.iter().any(opens_via) {
            return row;
        }
        let best = self.best(state, None, false);
        // A token that the end of the text cuts short is for the table to report.
        row[AT_END] = self.stop(best.filter(|best| best.back == 0));
        for (action, input) in row[AT_END + 1..].iter_mut().zip(inputs) {
            let word = match state.word {
                Word::Empty if input.begins_word => Word::Begun,
                Word::Begun if input.continues_word => Word::Begun,
                _ => Word::No,
            };
            let best = self.best(state, Some(input.class), input.continues_word);
            let next = State { word, best, ..self.derivative(state, input.class) };
            *action = self.step(next, 1);
        }
        let best = self.best(state, Some(beyond_ascii[0]), false);
        if state.word == Word::No && best == self.best(state, Some(beyond_ascii[0]), true) {
            let next = self.derivative(state, beyond_ascii[0]);
            let is_alike = |&class: &ClassId| {
                self.derivative(state, class) == next
                    && [false, true].iter().all(|&it| self.best(state, Some(class), it) == best)
            };
            if beyond_ascii[1..].iter().all(is_alike) {
                row[NON_ASCII] = self.step(State { best, ..next }, MAX_BACK + 1);
            }
        }
        row
    }

    fn derivative(&mut self, state: &State, class: ClassId) -> State {
        let mut derive = |all: &[(usize, u32)]| {
            let mut live = Vec::new();
            for &(rival, term) in all {
                let derivative = self.terms.derive(term, class);
                if derivative != Terms::DEAD {
                    live.push((rival, derivative));
                }
            }
            live
        };
        let (matching, reserving) = (derive(&state.matching), derive(&state.reserving));
        let needs_word = matching.iter().any(|it| self.rivals.derived[it.0].is_declared_word);
        let declared_word =
            if needs_word { self.terms.derive(state.declared_word, class) } else { Terms::DEAD };
        State { matching, reserving, word: Word::No, declared_word, best: None }
    }

    /// Whether the text goes on with a match of `term`, if its `next` character alone decides that.
    fn begins(&mut self, term: u32, next: Option<ClassId>) -> Option<bool> {
        let rest = self.terms.derive(term, next?);
        (rest == Terms::DEAD || self.terms.is_nullable(rest)).then_some(rest != Terms::DEAD)
    }

    /// Whether `rival`, whose pattern matches up to here, may end here; `None` if that is unknown.
    fn may_end(&mut self, rival: usize, state: &State, next: Option<ClassId>) -> Option<bool> {
        let rival = &self.rivals.derived[rival];
        let word = rival.is_declared_word.then_some((state.declared_word, true));
        let mut is_known = !rival.has_condition;
        for (term, negated) in word.into_iter().chain(rival.lookahead) {
            match self.begins(term, next) {
                Some(begins) if begins == negated => return Some(false),
                begins => is_known &= begins.is_some(),
            }
        }
        is_known.then_some(true)
    }

    /// The best match up to here, before a character that is or is not part of a word, or the end.
    fn best(&mut self, state: &State, next: Option<ClassId>, before_word: bool) -> Option<Best> {
        let derived = &self.rivals.derived;
        // Each rival that may match, and whether it is sure to.
        let mut matching = Vec::new();
        for &(rival, term) in &state.matching {
            if self.terms.is_nullable(term) && !(before_word && derived[rival].is_word) {
                let may_end = self.may_end(rival, state, next);
                matching.extend((may_end != Some(false)).then_some((rival, may_end.is_some())));
            }
        }
        let rival = matching.first().map(|it| it.0);
        let may_be_word = state.word == Word::Begun && !before_word;
        if rival.is_none() && !may_be_word {
            return state.best;
        }
        let is_reserved = |rival: usize| {
            let own = state.reserving.iter().filter(|thread| thread.0 == rival);
            own.into_iter().any(|thread| self.terms.is_nullable(thread.1))
        };
        // No table is asked about a word that is cut short, though it may be a reserved one.
        let is_cut_word = state.word == Word::Begun && before_word;
        let may_tie = matching.len() > 1 && matching.iter().any(|it| derived[it.0].also);
        let is_unsure = matching.first().is_some_and(|&(rival, is_sure)| {
            !is_sure || may_tie || is_reserved(rival) || (is_cut_word && derived[rival].reserves)
        });
        let is_contested = matching.len() > 1
            || state
                .best
                .is_some_and(|last| last.is_contested || last.may_be_word || last.rival != rival);
        Some(Best { rival, is_contested, is_unsure, may_be_word, back: 0 })
    }

    /// Goes to `next` by taking `width` bytes, or stops if nothing there is alive.
    fn step(&mut self, mut next: State, width: u8) -> Action {
        if next.matching.is_empty() && next.word == Word::No {
            return self.stop(next.best);
        }
        if let Some(best) = &mut next.best {
            best.back = (best.back + width).min(MAX_BACK + 1);
        }
        if let Some(&known) = self.ids.get(&next) {
            return Action::Go(known);
        }
        if self.states.len() == MAX_STATES {
            self.is_cut = true;
            return UNSURE;
        }
        self.ids.insert(next.clone(), self.states.len());
        self.states.push(next);
        Action::Go(self.states.len() - 1)
    }

    fn stop(&self, best: Option<Best>) -> Action {
        let Some(best) = best.filter(|best| best.back <= MAX_BACK) else { return UNSURE };
        let contested = if best.is_contested { Scanned::CONTESTED } else { 0 };
        let winner = best.rival.filter(|_| !best.is_unsure);
        let verdict = match (winner.map(|rival| self.rivals.derived[rival].token), best.may_be_word)
        {
            (Some(Some(token)), true) => Verdict::WordOr(token | contested),
            (Some(Some(token)), false) => Verdict::Token(token | contested),
            (_, true) => Verdict::WordOr(Scanned::UNSURE),
            (Some(None), false) => Verdict::Skip,
            (None, false) => return UNSURE,
        };
        Action::Stop { verdict, back: best.back }
    }
}
