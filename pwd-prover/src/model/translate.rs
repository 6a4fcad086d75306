//! Makes the model of a table.
//!
//! The patterns here and in `letters` name every field and variant of the table, so that a new one
//! stops the build until somebody decides what it means for a proof:
//!
//! - what only takes trees away, picks among them or names them may be ignored;
//! - what can give an input another tree must be modelled, or else be an [`Obstacle`].

use super::{Letters, Model, Symbol, patterns};
use pwd_core::bits::BitSet;
use pwd_core::lexer::Terms;
use pwd_core::table::{
    Alternative, AlternativeId, Body, Nonterminal, Role, Rule, RuleId, Slot, SymbolId, Table,
};

/// Why a table has no model.
pub(crate) enum Obstacle {
    /// The pattern of this alternative has too many derivatives.
    LargePattern(AlternativeId),
}

impl Model {
    pub fn new(table: &Table, entries: &[RuleId]) -> Result<Self, Obstacle> {
        // An order picks one of several trees, and the proof is that there are not several.
        let Table { lexicon, rules, nonterminals, alternatives, slots, ordered: _, written: _ } =
            table;
        for Nonterminal { rule: _, role, whole: _ } in nonterminals {
            let (Role::Rule | Role::Repetition | Role::Group | Role::Token(_) | Role::Start) = role;
        }
        let letters = Letters::new(table);
        let first_nonterminal = letters.count() as Symbol;
        let nonterminal = |id: SymbolId| id - table.token_count() as SymbolId + first_nonterminal;
        let slots = slots.iter().map(|Slot { symbols, name: _, joins: _ }| {
            let (tokens, others): (Vec<_>, Vec<_>) =
                symbols.iter().partition(|&&id| table.nonterminal(id).is_none());
            let letters = tokens.into_iter().flat_map(|token| letters.of(token));
            letters.chain(others.into_iter().map(nonterminal)).collect()
        });
        let mut model = Self {
            symbol_count: letters.count() + nonterminals.len(),
            slots: slots.collect(),
            letters,
            productions: Vec::new(),
            items: Vec::new(),
            starts: Vec::new(),
        };

        let start_of = |&entry: &RuleId| {
            let Rule { name: _, label: _, start } = &rules[entry as usize];
            *start
        };
        let roots = entries.iter().filter_map(start_of).map(|it| alternatives[it as usize].yields);
        let reached = reached_from(table, roots.collect());
        let mut terms = Terms::new(lexicon);
        let mut room = patterns::room();
        for (id, alternative) in (0..).zip(alternatives) {
            let Alternative { yields, body, rank, order: _, height: _, height_over_first: _ } =
                alternative;
            if !reached.contains(*yields) {
                continue;
            }
            let (yields, first) = (nonterminal(*yields), model.productions.len());
            match body {
                Body::Slots(slots) => _ = model.add_production(yields, slots.clone(), id),
                Body::Guard(guard) => {
                    let passing = model.letters.passing(guard);
                    model.add_production(yields, Vec::new(), id).only_before = Some(passing);
                }
                Body::Pattern { pattern, name: _ } => {
                    let term = terms.of(lexicon, *pattern);
                    patterns::add(&mut model, (yields, id), &mut terms, term, &mut room)
                        .map_err(|_| Obstacle::LargePattern(id))?;
                }
            }
            for production in model.productions[first..].iter_mut().filter(|it| it.yields == yields)
            {
                production.rank = *rank;
            }
            if let Nonterminal { rule, role: Role::Start, .. } = table.yielded_by(id) {
                model.starts.push((*rule, first as u32));
            }
        }
        Ok(model)
    }
}

/// The symbols that stand in what `unseen` derive.
fn reached_from(table: &Table, mut unseen: Vec<SymbolId>) -> BitSet {
    let mut slots_of = vec![Vec::new(); table.symbol_count()];
    for alternative in &table.alternatives {
        slots_of[alternative.yields as usize].extend_from_slice(alternative.slots());
    }
    let mut reached = BitSet::of(table.symbol_count(), unseen.iter().copied());
    let mut seen_slots = BitSet::new(table.slots.len());
    while let Some(symbol) = unseen.pop() {
        for &slot in slots_of[symbol as usize].iter().filter(|&&slot| seen_slots.insert(slot)) {
            let symbols = &table.slots[slot as usize].symbols;
            unseen.extend(symbols.iter().filter(|&&symbol| reached.insert(symbol)));
        }
    }
    reached
}
