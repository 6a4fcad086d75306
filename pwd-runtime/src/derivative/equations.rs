//! A derivative as equations between languages.
//!
//! The first is the union of the foci. Each other one is what may follow when a symbol has returned
//! to a context; so each way is a residual, and then perhaps another equation.

use crate::engine::{ContextId, Prospect, Residual};
use crate::hash::Map;
use crate::table::{Role, SymbolId};
use alloc::vec;
use alloc::vec::Vec;
use pwd_core::sort::Sort;

pub(super) struct Equation {
    /// The symbol that has returned; none for the first equation.
    pub after: Option<SymbolId>,
    pub ways: Vec<Way>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Way {
    pub residuals: Vec<Residual>,
    pub then: Option<usize>,
}

/// The equations of `prospect`. Those that were written into the ways to them have no ways left.
pub(super) fn of(prospect: &mut Prospect<'_>) -> Vec<Equation> {
    let Prospect { automaton, zipper, foci } = prospect;
    let mut returns: Vec<(ContextId, SymbolId)> = Vec::new();
    let mut numbers = Map::default();
    let mut equations = Vec::new();
    let mut frames: Vec<_> = foci.iter().map(|focus| (focus.frame, focus.context)).collect();
    let mut after = None;
    loop {
        let mut ways = Vec::new();
        let table = &automaton.language().table;
        for (frame, context) in frames.drain(..) {
            for &residual in automaton.frames[frame].residuals.iter() {
                let symbol = table.alternatives[residual.alternative as usize].yields;
                let then =
                    (table.yielded_by(residual.alternative).role != Role::Start).then(|| {
                        *numbers.entry((context, symbol)).or_insert_with(|| {
                            returns.push((context, symbol));
                            returns.len()
                        })
                    });
                ways.push(Way { residuals: vec![residual], then });
            }
        }
        ways.order();
        ways.dedup();
        equations.push(Equation { after, ways });

        let Some(&(context, symbol)) = returns.get(equations.len() - 1) else { break };
        after = Some(symbol);
        let calls = zipper.calls(automaton, context);
        frames.push((automaton.frames.derive(calls, symbol), context));
        for index in 0..zipper.caller_count(context) {
            let caller = zipper.caller(automaton, context, index);
            frames.push((automaton.frames.derive(caller.frame, symbol), caller.context));
        }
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
