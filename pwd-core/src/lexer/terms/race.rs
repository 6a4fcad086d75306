//! Derivatives that keep their order, for patterns with `lazy`, `eof` or recursion.
//!
//! The derivative of such a pattern is a *race*: a list of threads, each one way to go on, in the
//! order in which a backtracking matcher would try them. When a thread reaches the end of the
//! pattern, the later threads that have met a lazy repetition drop out. That is all that makes a
//! repetition lazy, and it is the rule of ANTLR's lexer.

use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::{Language, RACE, Terms};
use crate::hash::Set;
use crate::interner::Interner;
use crate::lexer::fingerprint::Fingerprint;
use crate::table::{ClassId, Pattern, PatternId};

/// A pattern does not enter itself again while this many parts wait for it to end. A nested
/// comment has two for each level, and a thread for each level too, so this bounds a step's work.
const MOST_WAITING: u32 = 256;
/// The parts that one step may visit. Only a pattern whose threads double at each level gets there.
const MOST_VISITS: usize = 1 << 14;

/// An index into [`Threads::cells`]: a list of the parts that are left to match.
type Cell = u32;
/// The empty list.
const DONE: Cell = 0;

/// One way to go on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    cell: Cell,
    has_met_lazy: bool,
}

impl Thread {
    fn word(self) -> u32 {
        self.cell << 1 | u32::from(self.has_met_lazy)
    }

    fn of(word: u32) -> Self {
        Self { cell: word >> 1, has_met_lazy: word & 1 != 0 }
    }
}

/// What the races of one lexicon are made of.
#[derive(Clone, Debug, Default)]
pub(super) struct Threads {
    /// The lexicon's patterns, each with whether it needs a race; none if none does.
    patterns: Arc<[(Pattern, bool)]>,
    /// A pattern, how many of its parts or rounds are done, and the cell that follows it.
    cells: Interner,
    /// The length and the fingerprint of each list.
    facts: Vec<(u32, Fingerprint)>,
}

impl Threads {
    pub(super) fn new(patterns: &[Pattern]) -> Self {
        let mut needs_race = Vec::new();
        if patterns.iter().any(Pattern::needs_order) {
            needs_race = Pattern::in_need_of_order(patterns);
        }
        Self::over(patterns.iter().cloned().zip(needs_race).collect())
    }

    /// No lists, for the same lexicon.
    pub(super) fn successor(&self) -> Self {
        Self::over(Arc::clone(&self.patterns))
    }

    fn over(patterns: Arc<[(Pattern, bool)]>) -> Self {
        let mut threads = Self { patterns, ..Self::default() };
        if !threads.patterns.is_empty() {
            threads.cells.intern(PatternId::MAX, &[0, DONE]);
            threads.facts.push((0, Fingerprint::default()));
        }
        threads
    }

    pub(super) fn memory(&self) -> usize {
        self.cells.memory() + self.facts.capacity() * size_of::<(u32, Fingerprint)>()
    }

    pub(super) fn needs_race(&self, pattern: PatternId) -> bool {
        self.patterns.get(pattern as usize).is_some_and(|it| it.1)
    }

    /// Of the race that has these `words`.
    pub(super) fn fingerprint(&self, words: &[u32]) -> Fingerprint {
        words[1..].iter().fold(Fingerprint::default().with_word(words[0]), |sum, &word| {
            sum.with(self.facts[Thread::of(word).cell as usize].1).with_word(word & 1)
        })
    }

    fn cell(&mut self, pattern: PatternId, done: u32, next: Cell) -> Cell {
        let (cell, is_new) = self.cells.intern(pattern, &[done, next]);
        if is_new {
            let (length, fingerprint) = self.facts[next as usize];
            self.facts.push((length + 1, fingerprint.with_word(pattern).with_word(done)));
        }
        cell
    }

    fn parts(&self, cell: Cell) -> (PatternId, u32, Cell) {
        let words = self.cells.get(cell);
        (words[0], words[1], words[2])
    }

    fn head(&self, thread: Thread) -> &Pattern {
        &self.patterns[self.parts(thread.cell).0 as usize].0
    }

    /// The threads of a race whose first part `takes` what comes next, each past that part.
    fn past(&self, words: &[u32], takes: impl Fn(&Pattern) -> bool) -> Vec<Thread> {
        let threads = words[1..].iter().map(|&word| Thread::of(word));
        let takers = threads.filter(|&thread| takes(self.head(thread)));
        takers.map(|thread| Thread { cell: self.parts(thread.cell).2, ..thread }).collect()
    }

    /// Runs `threads`, in order, until each waits for a character or for the end of the text.
    /// Gives the words of a race: whether one reached the end of the pattern, then those that wait.
    fn run(&mut self, mut threads: Vec<Thread>, is_at_end: bool) -> Vec<u32> {
        let patterns = Arc::clone(&self.patterns);
        let (mut words, mut seen) = (vec![0], Set::default());
        threads.reverse();
        while let Some(thread) = threads.pop().filter(|_| seen.len() < MOST_VISITS) {
            if (thread.has_met_lazy && words[0] != 0) || !seen.insert(thread) {
                continue;
            }
            if thread.cell == DONE {
                words[0] = 1;
                continue;
            }
            let (id, done, next) = self.parts(thread.cell);
            let to = |cell: Cell| Thread { cell, ..thread };
            let (pattern, is_lazy) = match &patterns[id as usize].0 {
                Pattern::Lazy(repeat) => (&patterns[*repeat as usize].0, true),
                pattern => (pattern, false),
            };
            match *pattern {
                Pattern::Classes(ref classes) if classes.is_empty() => {}
                Pattern::End if is_at_end => threads.push(to(next)),
                Pattern::Classes(_) | Pattern::End => words.push(thread.word()),
                Pattern::Sequence(ref parts) => threads.push(to(match parts[done as usize..] {
                    [] => next,
                    [last] => self.cell(last, 0, next),
                    [part, ..] => {
                        let rest = self.cell(id, done + 1, next);
                        self.cell(part, 0, rest)
                    }
                })),
                Pattern::Union(ref parts) => {
                    threads.extend(parts.iter().rev().map(|&part| to(self.cell(part, 0, next))));
                }
                Pattern::Repeat { max: Some(0), .. } => threads.push(to(next)),
                Pattern::Repeat { pattern: body, min, max } => {
                    let rest = match max {
                        Some(max) if done + 1 == max => next,
                        Some(_) => self.cell(id, done + 1, next),
                        None => self.cell(id, min.min(done + 1), next),
                    };
                    let again = self.cell(body, 0, rest);
                    match (done < min, is_lazy) {
                        (true, _) => threads.push(to(again)),
                        (_, false) => threads.extend([next, again].map(to)),
                        (_, true) => threads
                            .extend([again, next].map(|cell| Thread { cell, has_met_lazy: true })),
                    }
                }
                Pattern::Recursion(inner) if self.facts[next as usize].0 < MOST_WAITING => {
                    threads.push(to(self.cell(inner, 0, next)));
                }
                // A grammar is refused if it has `&` or `-` in a race.
                _ => {}
            }
        }
        words
    }

    /// Copies a list of `other`.
    fn import(&mut self, other: &Self, mut cell: Cell) -> Cell {
        let mut chain = Vec::new();
        while cell != DONE {
            chain.push(other.parts(cell));
            cell = other.parts(cell).2;
        }
        chain
            .into_iter()
            .rev()
            .fold(DONE, |next, (pattern, done, _)| self.cell(pattern, done, next))
    }
}

impl Terms {
    /// The race that has read nothing of `pattern`.
    pub(super) fn start_race(&mut self, pattern: PatternId) -> u32 {
        let cell = self.threads.cell(pattern, 0, DONE);
        let words = self.threads.run(vec![Thread { cell, has_met_lazy: false }], false);
        self.race(&words)
    }

    pub(super) fn derive_race(&mut self, race: u32, class: ClassId) -> u32 {
        let takers = self.threads.past(self.members(race), |first| {
            matches!(first, Pattern::Classes(classes) if classes.binary_search(&class).is_ok())
        });
        let words = self.threads.run(takers, false);
        self.race(&words)
    }

    /// Whether `term` matches by way of an `eof`, if the text ends here.
    pub(in crate::lexer) fn takes_end(&mut self, term: u32) -> bool {
        let [RACE, words @ ..] = self.nodes.get(term) else { return false };
        let takers = self.threads.past(words, |first| *first == Pattern::End);
        self.threads.run(takers, true)[0] != 0
    }

    /// Copies the race of `other` that has these `words`.
    pub(super) fn import_race(&mut self, other: &Self, words: &[u32]) -> u32 {
        let mut words = words.to_vec();
        for word in &mut words[1..] {
            let thread = Thread::of(*word);
            let cell = self.threads.import(&other.threads, thread.cell);
            *word = Thread { cell, ..thread }.word();
        }
        self.race(&words)
    }

    fn race(&mut self, words: &[u32]) -> u32 {
        match words {
            [0] => Self::DEAD,
            [_] => Self::EMPTY,
            [0, ..] => self.intern(RACE, words, Language::Inhabited),
            _ => self.intern(RACE, words, Language::Nullable),
        }
    }
}
