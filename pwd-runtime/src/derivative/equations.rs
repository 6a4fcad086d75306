//! A derivative as equations between languages.
//!
//! The first is the union of the foci. Each other one is what may follow when a symbol has returned
//! to a context; so each way is a residual, and then perhaps another equation.

use crate::engine::{ContextId, Focus, Graph, Lexeme, Prospect, Residual};
use crate::hash::Map;
use crate::table::{Body, END, Gap, Guard, Role, SymbolId, TokenId};
use alloc::vec;
use alloc::vec::Vec;

pub(super) struct Equation {
    /// The symbol that has returned; none for the first equation.
    pub after: Option<SymbolId>,
    pub ways: Vec<Way>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    /// A token that comes before the residuals.
    pub first: Option<TokenId>,
    pub residuals: Vec<Residual>,
    pub then: Option<usize>,
}

/// Whether the grammar has a `~`, which alone can tell that the input ends in skipped text.
pub(super) fn minds_skipping(prospect: &Prospect<'_>) -> bool {
    let alternatives = &prospect.cache.language().table.alternatives;
    alternatives.iter().any(|it| matches!(it.body, Body::Guard(Guard::Glued)))
}

/// The equations of `prospect`. Those that were written into the ways to them have no ways left.
pub(super) fn of(prospect: &mut Prospect<'_>) -> Vec<Equation> {
    let starts = prospect.foci.iter().map(|&focus| (None, focus)).collect();
    from(prospect, starts, false)
}

/// The same after skipped text. A leading `~` fails there but would hold at the start of the printed
/// grammar, so each way begins with a token that can come next, and goes on with its derivative.
pub(super) fn after_skipping(prospect: &mut Prospect<'_>) -> Vec<Equation> {
    let (mut graph, mut starts, tokens) =
        (Graph::default(), Vec::new(), prospect.acceptable(Gap::Skipped));
    let Prospect { cache, zipper, foci } = prospect;
    for &token in tokens.iter().filter(|&&token| token != END) {
        let (lexeme, mut derived) =
            (Lexeme { token, start: 0, end: 0, gap: Gap::Skipped }, Vec::new());
        graph.derive(cache, zipper, (foci, 0), lexeme, &mut derived);
        starts.extend(derived.into_iter().map(|focus| (Some(token), focus)));
    }
    from(prospect, starts, tokens.contains(&END))
}

/// The first equation has the ways of `starts`, each after its token, and the empty way if `can_end`.
fn from(
    prospect: &mut Prospect<'_>,
    starts: Vec<(Option<TokenId>, Focus)>,
    can_end: bool,
) -> Vec<Equation> {
    let Prospect { cache, zipper, .. } = prospect;
    let mut returns: Vec<(ContextId, SymbolId)> = Vec::new();
    let mut numbers = Map::default();
    let mut equations = Vec::new();
    let mut frames: Vec<_> =
        starts.into_iter().map(|(first, it)| (first, it.frame, it.context)).collect();
    let mut after = None;
    loop {
        let empty = Way { first: None, residuals: Vec::new(), then: None };
        let mut ways = Vec::from_iter((can_end && after.is_none()).then_some(empty));
        let table = &cache.language().table;
        for (first, frame, context) in frames.drain(..) {
            for &residual in cache.frames[frame].residuals.iter() {
                let symbol = table.alternatives[residual.alternative as usize].yields;
                let then =
                    (table.yielded_by(residual.alternative).role != Role::Start).then(|| {
                        *numbers.entry((context, symbol)).or_insert_with(|| {
                            returns.push((context, symbol));
                            returns.len()
                        })
                    });
                ways.push(Way { first, residuals: vec![residual], then });
            }
        }
        ways.sort_unstable();
        ways.dedup();
        equations.push(Equation { after, ways });

        let Some(&(context, symbol)) = returns.get(equations.len() - 1) else { break };
        after = Some(symbol);
        frames
            .extend(zipper.returned(cache, context, symbol).map(|it| (None, it.frame, it.context)));
    }
    inline_single_ways(&mut equations);
    equations
}

/// Writes an equation that has one way, and one use, into that use.
fn inline_single_ways(equations: &mut [Equation]) {
    let mut uses = vec![0u32; equations.len()];
    let ways = equations.iter().flat_map(|equation| &equation.ways);
    ways.filter_map(|way| way.then).for_each(|then| uses[then] += 1);
    for index in 0..equations.len() {
        let mut ways = core::mem::take(&mut equations[index].ways);
        for way in &mut ways {
            while let Some(then) =
                way.then.filter(|&it| uses[it] == 1 && equations[it].ways.len() == 1)
            {
                let only = equations[then].ways.remove(0);
                way.residuals.extend(only.residuals);
                way.then = only.then;
            }
        }
        equations[index].ways = ways;
    }
}
