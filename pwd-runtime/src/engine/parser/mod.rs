//! Takes tokens one at a time: on the stack while one focus lives, and else on the graph.

mod choose;
mod guarded;
mod listed;
mod parts;
mod replay;
mod scanning;
mod scouting;
mod states;
mod stepping;
mod text;

use super::cache::{Cache, Half, Mission, Move};
use super::graph::{Derived, Graph};
use super::ids::ContextId;
use super::lexeme::Lexeme;
use super::limits::{Halt, Limit, Limits};
use super::lookahead::{Lexing, Prospect};
use super::order::Chooser;
use super::packed::{Derivation, Keep, NIL, NodeId, ON_STACK, SENT};
use super::profile::{ForkLog, Statistics};
use super::scout::Scout;
use super::zipper::{Focus, Mark, Zipper};
use crate::Span;
use crate::actions::Sink;
use crate::room::{Room, heap_size};

use crate::language::Language;
use crate::table::{END, RuleId};
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(crate) use parts::Parts;

/// An idle parser keeps its buffers for the next input only if they are smaller than this.
const IDLE_MEMORY: usize = 1 << 20;
/// Checking the limits costs as much as a short fork, so this much work is done in between.
const UNCHECKED_WORK: usize = 256;
/// The graph is not searched for dead contexts while it has fewer than this.
const FIRST_COLLECTION: usize = 1024;

/// What a parse is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Whether the input is a sentence. Tokens that are taken on the graph send no events.
    #[default]
    Recognition,
    /// The events of the one tree.
    OnlyTree,
    /// The events of some tree.
    AnyTree,
    /// The events of the first tree. In an ordered parse, it replaces `OnlyTree` and `AnyTree`.
    FirstTree,
    /// A forest, made on the graph alone. No events are sent.
    Forest(Keep),
}

pub(crate) struct Parser {
    pub cache: Cache,
    pub zipper: Zipper,
    pub graph: Graph,
    /// The live foci while the graph is in use; none while the stack is.
    pub foci: Vec<Focus>,
    pub lexing: Lexing,
    pub limits: Limits,
    pub goal: Goal,
    /// When a forest has taken `END`: the frame node of the start alternative.
    pub root: NodeId,
    pub statistics: Statistics,
    /// The steps in the statistics that are of an earlier pass, and do not count against the limit.
    pub uncharged_steps: u64,
    /// Where the forks are noted, if anyone has asked.
    pub profile: Option<Box<dyn ForkLog>>,
    pub parts: Parts,
    scout: Scout,
    mission: Option<Mission>,
    /// The work that has been done since the limits were last checked.
    unchecked: usize,
    derivation: Derivation,
    chooser: Chooser,
    /// The graph is not left before it has taken this many tokens.
    shortest_stay: usize,
    /// Room to list foci in, kept so that no token allocates.
    spare_foci: Vec<Focus>,
    moves: Vec<(Half, Move)>,
    /// Where the last token ended, while the graph is in use.
    graph_end: u32,
    next_collection: usize,
    /// The size of the stack when its nesting was last looked at.
    nesting_checked: usize,
}

impl Parser {
    pub fn new(language: Arc<Language>) -> Self {
        let limits = Limits::DEFAULT;
        Self::with(Cache::new(language, limits), limits)
    }

    fn with(cache: Cache, limits: Limits) -> Self {
        Self {
            cache,
            zipper: Zipper::default(),
            graph: Graph::default(),
            foci: Vec::new(),
            lexing: Lexing::default(),
            limits,
            goal: Goal::Recognition,
            root: NIL,
            statistics: Statistics::default(),
            uncharged_steps: 0,
            profile: None,
            parts: Parts::default(),
            scout: Scout::default(),
            mission: None,
            unchecked: 0,
            derivation: Derivation::default(),
            chooser: Chooser::default(),
            shortest_stay: 0,
            spare_foci: Vec::new(),
            moves: Vec::new(),
            graph_end: 0,
            next_collection: FIRST_COLLECTION,
            nesting_checked: 0,
        }
    }

    #[inline]
    pub fn language(&self) -> &Arc<Language> {
        self.cache.language()
    }

    /// Gets ready for an input of `rule` that starts at `at`.
    pub fn begin(&mut self, rule: RuleId, goal: Goal, limits: Limits, at: u32) {
        if (limits.memory, limits.cache) != (self.limits.memory, self.limits.cache) {
            self.start_afresh(limits);
        }
        (self.goal, self.limits, self.statistics) = (goal, limits, Statistics::default());
        if matches!(goal, Goal::OnlyTree | Goal::AnyTree)
            && (limits.ordered || self.language().table.ordered)
        {
            self.goal = Goal::FirstTree;
            self.chooser.begin(self.cache.language());
        }
        let pair = self.cache.steps.start(&mut self.cache.frames, rule);
        self.zipper.begin(pair, at);
        self.foci.clear();
        self.lexing.begin(self.cache.language());
        self.scout.begin();
        self.uncharged_steps = 0;
        (self.mission, self.unchecked, self.nesting_checked) = (self.mission(), 0, 0);
        if self.stays_on_graph() {
            self.leave_stack();
        }
    }

    /// Drops the cache and the buffers, which were sized for other limits.
    #[cold]
    fn start_afresh(&mut self, limits: Limits) {
        let cache = Cache::new(Arc::clone(self.language()), limits);
        *self = Self { parts: self.parts, ..Self::with(cache, limits) };
    }

    /// Gives back the memory that a large input needed.
    #[inline]
    pub fn rest(&mut self) {
        if self.statistics.peak_memory > IDLE_MEMORY.min(self.limits.memory / 2) {
            self.zipper = Zipper::default();
            self.graph = Graph::default();
            self.derivation = Derivation::default();
            self.scout = Scout::default();
            self.chooser.rest();
            (self.foci, self.spare_foci) = (Vec::new(), Vec::new());
            self.lexing = Lexing::default();
        }
    }

    #[inline]
    pub fn is_on_stack(&self) -> bool {
        self.foci.is_empty()
    }

    /// Where the last token ended.
    #[inline]
    pub fn end(&self) -> u32 {
        if self.is_on_stack() { self.zipper.stack.cursor.end } else { self.graph_end }
    }

    /// The derivative so far, to ask what can come next; and what is known of the text.
    pub fn prospect(&mut self) -> (Prospect<'_>, &mut Lexing) {
        let foci = if self.is_on_stack() {
            self.spare_foci.clear();
            self.spare_foci.extend(self.zipper.stack_foci(&self.cache));
            &self.spare_foci
        } else {
            &self.foci
        };
        let prospect = Prospect { cache: &mut self.cache, zipper: &mut self.zipper, foci };
        (prospect, &mut self.lexing)
    }

    /// Derives by `lexeme`. Once `END` has been taken, the input is a sentence.
    pub fn take(&mut self, lexeme: Lexeme, mut sink: &mut Sink<'_>) -> Result<(), Halt> {
        if self.is_on_stack() {
            self.zipper.stack.undo.begin_token(self.zipper.stack.cursor);
            return self.resume(lexeme, None, &mut sink).map(|_| ());
        }
        let before = self.statistics.graph_steps;
        self.take_on_graph(lexeme, sink)?;
        if self.is_on_stack() {
            self.note_end_of_fork(lexeme);
        } else if lexeme.token != END {
            // A step on the graph takes several times the memory of one of the scout's.
            let work = (self.statistics.graph_steps - before).min(UNCHECKED_WORK as u64) as usize;
            return self.note_work(4 * (1 + work), lexeme);
        }
        self.keep_within_limits(lexeme)
    }

    /// With a cycle, a `#[prefer]` may settle a choice between a symbol that the sink has already
    /// been sent and one made from it. Only a forest of the whole input sees both in one node.
    fn stays_on_graph(&self) -> bool {
        match self.goal {
            Goal::Forest(_) => true,
            Goal::OnlyTree => {
                self.language().analysis.prefers_among_cycles && !self.limits.is_prompt
            }
            Goal::FirstTree => self.chooser.needs_whole_input() && !self.limits.is_prompt,
            Goal::Recognition | Goal::AnyTree => false,
        }
    }

    /// Makes the two halves of the stack's pair the live foci. Their forest nodes only record that
    /// what they have read so far has already gone to the sink.
    fn leave_stack(&mut self) {
        self.statistics.forks += 1;
        self.graph_end = self.zipper.stack.cursor.end;
        (self.next_collection, self.shortest_stay) = (FIRST_COLLECTION, 0);
        let keep = match self.goal {
            Goal::Recognition => Keep::Nothing,
            Goal::OnlyTree | Goal::AnyTree => Keep::Two,
            Goal::FirstTree => Keep::All,
            Goal::Forest(keep) => keep,
        };
        self.graph.begin(keep, !self.stays_on_graph());
        self.chooser.begin_fork();
        let forest = &mut self.graph.forest;
        let halves = self.zipper.stack_foci(&self.cache);
        for (focus, before) in halves.into_iter().zip([ON_STACK, NIL]) {
            let read = forest.frame_node(|| (self.zipper.start(focus.context), self.graph_end));
            forest.add_split(read, before, SENT);
            self.foci.push(Focus { read, ..focus });
        }
    }

    /// Derives the live foci by `lexeme`, and goes back to the stack if one reading is left.
    fn take_on_graph(&mut self, lexeme: Lexeme, sink: &mut Sink<'_>) -> Result<(), Halt> {
        let first_open = ContextId::at(self.zipper.context_count());
        match self.derive_on_graph(lexeme) {
            Derived::Nothing => return Err(Halt::Rejected),
            Derived::Alone(taker) if matches!(self.goal, Goal::Forest(_)) => {
                self.root = taker.read;
                return Ok(());
            }
            Derived::Alone(taker) => {
                if self.return_to_stack(taker, lexeme, sink)? {
                    return Ok(());
                }
                let Self { cache, zipper, graph, foci, .. } = self;
                graph.derive_alone(cache, zipper, (first_open, self.graph_end), lexeme, foci);
                self.graph_end = lexeme.end;
            }
            Derived::Foci => {}
        }
        if self.graph.forest.keep != Keep::Nothing {
            self.graph.forest.lexemes.add(lexeme);
            if let (Goal::FirstTree, Some(drop_outdone)) = (self.goal, self.parts.drop_outdone) {
                drop_outdone(self, first_open);
            }
        } else if self.zipper.contexts.len() >= self.next_collection {
            self.zipper.collect(Mark::default(), &mut self.foci);
            self.next_collection = 2 * self.zipper.contexts.len() + FIRST_COLLECTION;
        }
        Ok(())
    }

    /// Puts the derivative of the live foci in their place, if it gives [`Derived::Foci`].
    fn derive_on_graph(&mut self, lexeme: Lexeme) -> Derived {
        let Self { cache, zipper, graph, foci, spare_foci, statistics, .. } = self;
        let derived = graph.derive(cache, zipper, (foci, self.graph_end), lexeme, spare_foci);
        statistics.graph_tokens += 1;
        statistics.graph_steps += core::mem::take(&mut graph.work);
        if derived == Derived::Foci {
            core::mem::swap(foci, spare_foci);
            self.graph_end = lexeme.end;
        }
        derived
    }

    /// The working memory. The cache has its own share of the limit, and is not in it.
    pub fn memory(&self) -> usize {
        self.zipper.memory()
            + self.graph.memory()
            + self.derivation.memory()
            + self.lexing.memory()
            + self.chooser.memory()
            + self.scout.memory()
    }

    /// Checks the limits, if enough work has been done since that was last done.
    #[inline]
    fn note_work(&mut self, work: usize, last: Lexeme) -> Result<(), Halt> {
        self.unchecked += work;
        if self.unchecked < UNCHECKED_WORK.min(self.cache.limit) {
            return Ok(());
        }
        self.unchecked = 0;
        self.keep_within_limits(last)
    }

    fn keep_within_limits(&mut self, lexeme: Lexeme) -> Result<(), Halt> {
        self.check_budgets(lexeme)?;
        self.check_nesting()?;
        self.renew_cache_if_full();
        Ok(())
    }

    fn renew_cache_if_full(&mut self) {
        if self.cache.is_full(self.zipper.context_count()) {
            self.cache = self.zipper.renew(&self.cache, &mut self.foci);
        }
    }

    /// Looks only when the stack has grown past all that an idle parser keeps, which happens at the
    /// same tokens on every run.
    #[inline]
    fn check_nesting(&mut self) -> Result<(), Halt> {
        let (size, max_depth) = (heap_size(&self.zipper.stack.entries), self.limits.depth);
        if size <= IDLE_MEMORY.max(self.nesting_checked) || max_depth == u32::MAX {
            return Ok(());
        }
        self.nesting_checked = size;
        self.zipper.first_too_deep(&self.cache, max_depth).map_or(Ok(()), |start| {
            Err(Halt::Limit(Span { start, end: start }, Limit::Depth(max_depth)))
        })
    }

    /// The first fork on a deep stack takes as much again, so that is checked beforehand.
    fn check_memory_for_fork(&self, lexeme: Lexeme) -> Result<(), Halt> {
        let more = self.graph.memory_to_serve(self.zipper.context_count());
        if more > IDLE_MEMORY && self.memory() + more > self.limits.memory {
            return Err(Halt::Limit(lexeme.span(), Limit::Memory(self.limits.memory)));
        }
        Ok(())
    }

    fn check_budgets(&mut self, lexeme: Lexeme) -> Result<(), Halt> {
        let memory = self.memory();
        self.statistics.peak_memory = self.statistics.peak_memory.max(memory);
        let is_wasteful = self.limits.is_frugal && memory > Limits::FRUGAL_MEMORY;
        if memory > self.limits.memory || is_wasteful || self.graph.forest.is_full() {
            return Err(Halt::Limit(lexeme.span(), Limit::Memory(self.limits.memory)));
        }
        if self.statistics.graph_steps.saturating_sub(self.uncharged_steps) > self.limits.steps {
            return Err(Halt::Limit(lexeme.span(), Limit::Steps(self.limits.steps)));
        }
        Ok(())
    }
}
