//! Counts of a parse's work, and the forks that it was spent on.

use super::cache::{Cache, Move, rest_of};
use super::ids::PairRow;
use super::lexeme::Lexeme;
use crate::Span;
use crate::hash::Map;
use crate::table::{Role, RuleId};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::panic::{RefUnwindSafe, UnwindSafe};

/// Counts of the work of one parse.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The tokens of the forks that the scout got through.
    pub scouted_tokens: u64,
    /// The remembered derivatives that it looked up, also in vain.
    pub scout_steps: u64,
    /// The tokens that were taken on the graph.
    pub graph_tokens: u64,
    /// The foci and callers that were derived there.
    pub graph_steps: u64,
    /// The changes from the stack to the graph.
    pub forks: u64,
    /// The changes back.
    pub returns_to_stack: u64,
    /// The most working memory that was seen in use, in bytes.
    pub peak_memory: usize,
}

/// One thing that can be done at a fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Branch {
    /// The rule ends before the token.
    Ends(RuleId),
    /// A list or a group in the rule does.
    PartEnds(RuleId),
    /// The rule, or a part of it, matches nothing before the token.
    Empty(RuleId),
    /// The rule takes the token, by itself or by a rule that it calls.
    GoesOn(RuleId),
}

/// All the forks that have the same branches.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ForkSite {
    /// In rising order.
    pub branches: Vec<Branch>,
    pub count: u64,
    pub scouted_tokens: u64,
    pub graph_tokens: u64,
    /// An estimate, where a token on the stack costs [`Self::COST_OF_TOKEN`].
    pub cost: u64,
    /// The dearest of them: its cost, and the tokens that it took to decide.
    pub dearest: (u64, Span),
}

impl ForkSite {
    /// All costs are about the instructions that the benchmarks count, in tens.
    pub const COST_OF_TOKEN: u64 = 40;
    const COST_OF_FORK: u64 = 25;
    const COST_OF_SCOUT_STEP: u64 = 12;
    const COST_OF_GRAPH_TOKEN: u64 = 100;
    const COST_OF_GRAPH_STEP: u64 = 50;
}

/// A [`Profile`] as the parser sees it, so that a program that makes none does not link its code.
pub(crate) trait ForkLog: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Notes that `pair` forks at `next`.
    fn begin_fork(&mut self, cache: &mut Cache, pair: PairRow, next: Lexeme, now: Statistics);

    /// Notes that the open fork was decided by a token that ends at `end`.
    fn end_fork(&mut self, end: u32, now: Statistics);

    fn into_sites(self: Box<Self>) -> Vec<ForkSite>;
}

#[derive(Default)]
pub(crate) struct Profile {
    sites: Vec<ForkSite>,
    indices: Map<Vec<Branch>, usize>,
    /// The fork that is under way: its site, its first token, and the work that came before it.
    open: Option<(usize, Span, Statistics)>,
}

impl ForkLog for Profile {
    fn begin_fork(&mut self, cache: &mut Cache, pair: PairRow, next: Lexeme, now: Statistics) {
        let branches = branches(cache, pair, next);
        let index = *self.indices.entry(branches.clone()).or_insert(self.sites.len());
        if index == self.sites.len() {
            self.sites.push(ForkSite { branches, ..ForkSite::default() });
        }
        self.open = Some((index, next.span(), now));
    }

    fn end_fork(&mut self, end: u32, now: Statistics) {
        let Some((index, first, before)) = self.open.take() else { return };
        let (site, graph_tokens) = (&mut self.sites[index], now.graph_tokens - before.graph_tokens);
        let cost = ForkSite::COST_OF_FORK
            + ForkSite::COST_OF_SCOUT_STEP * (now.scout_steps - before.scout_steps)
            + ForkSite::COST_OF_GRAPH_TOKEN * graph_tokens
            + ForkSite::COST_OF_GRAPH_STEP * (now.graph_steps - before.graph_steps);
        site.count += 1;
        site.scouted_tokens += now.scouted_tokens - before.scouted_tokens;
        site.graph_tokens += graph_tokens;
        site.cost += cost;
        if cost > site.dearest.0 {
            site.dearest = (cost, Span { start: first.start, end: first.end.max(end as usize) });
        }
    }

    fn into_sites(self: Box<Self>) -> Vec<ForkSite> {
        self.sites
    }
}

fn branches(Cache { steps, frames, .. }: &mut Cache, pair: PairRow, next: Lexeme) -> Vec<Branch> {
    let (mut moves, mut branches) = (Vec::new(), Vec::new());
    steps.moves(frames, pair, next.token, &mut moves);
    let (table, analysis) = (&frames.language.table, &frames.language.analysis);
    for (half, the_move) in moves {
        match the_move {
            Move::Reduce(id) if table.yielded_by(id).role != Role::Rule => {
                branches.push(Branch::PartEnds(table.yielded_by(id).rule))
            }
            Move::Reduce(id) => branches.push(Branch::Ends(table.yielded_by(id).rule)),
            Move::Empty(id) => branches.push(Branch::Empty(table.yielded_by(id).rule)),
            Move::Shift => {
                let frame = &frames[steps.pair(pair).halves[half]];
                for &residual in frame.residuals.iter() {
                    let slot = rest_of(&frames.language, residual).first();
                    let can_begin = |&it: &u32| analysis.first[it as usize].contains(next.token);
                    if slot.map_or(!frame.finished.contains(&residual.alternative), can_begin) {
                        branches.push(Branch::GoesOn(table.yielded_by(residual.alternative).rule));
                    }
                }
            }
        }
    }
    branches.sort_unstable();
    branches.dedup();
    branches
}
