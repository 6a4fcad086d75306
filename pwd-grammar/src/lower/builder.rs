//! The table and the plan while they are being built, and what has been lowered already.

use super::choices::{Choice, in_turn};
use super::ends::{Demand, Reach, Side};
use super::node::{NodeId, Resolved, Sequence};
use super::plan::{Build, Plan, Reading, Reduction, Source, Take, Type, TypeId};
use super::precedence::{Between, Members, Operators};
use super::repetition::List;
use super::written::Notes;
use crate::diagnostic::Place;
use crate::limits;
use crate::syntax::{Ending, Grammar};
use crate::terminals::Terminals;
use pwd_core::table::{
    Alternative, AlternativeId, Body, END, Nonterminal, Order, Role, Slot, SlotId, SymbolId, Table,
};
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

pub(super) struct Builder<'g, 'r> {
    pub grammar: &'g Grammar,
    pub terminals: &'r Terminals,
    pub resolved: &'r Resolved<'g>,
    /// The type of each node.
    pub types: Vec<TypeId>,
    pub table: Table,
    pub plan: Plan,
    pub notes: Notes,
    /// The rule whose alternatives are being lowered.
    pub rule: usize,
    pub pending: VecDeque<Pending>,
    /// The rule in which the table grew past its limit.
    pub overflowed_in: Option<usize>,
    spent: usize,

    pub choices: HashMap<(NodeId, Demand), Rc<[Choice]>>,
    pub families: HashMap<(NodeId, Option<NodeId>), NodeId>,
    pub lists: HashMap<List, Vec<SymbolId>>,
    pub trailed_lists: HashMap<List, SymbolId>,
    pub operators: HashMap<NodeId, Rc<Operators>>,
    pub reaches: HashMap<(NodeId, NodeId, Side), Reach>,
    pub rule_slots: HashMap<(NodeId, Between, Demand), SlotId>,
    pub rule_symbols: HashMap<(NodeId, Members), SymbolId>,
    /// The first symbol of each rule and instance.
    pub wholes: HashMap<NodeId, SymbolId>,
    reductions: HashMap<(Source, usize), usize>,
    slots: HashMap<(Vec<SymbolId>, Option<String>, bool), SlotId>,
    wrappers: HashMap<(NodeId, Demand), Choice>,
}

/// A rule's nonterminal that has no alternatives yet.
pub(super) struct Pending {
    pub rule: usize,
    pub node: NodeId,
    pub symbol: SymbolId,
    pub members: Members,
}

/// The table numbers things with 32 bits, and [`limits::TABLE`] keeps it far below that.
pub(super) fn id(index: usize) -> u32 {
    u32::try_from(index).expect("a table within its limit")
}

impl<'g, 'r> Builder<'g, 'r> {
    pub fn new(
        grammar: &'g Grammar,
        terminals: &'r Terminals,
        resolved: &'r Resolved<'g>,
        table: Table,
        mut plan: Plan,
    ) -> Self {
        Self {
            types: super::types::assign(grammar, &table.lexicon, resolved, &mut plan),
            grammar,
            terminals,
            resolved,
            table,
            plan,
            notes: Notes::new(grammar),
            rule: 0,
            pending: VecDeque::new(),
            overflowed_in: None,
            spent: 0,
            choices: HashMap::new(),
            families: HashMap::new(),
            lists: HashMap::new(),
            trailed_lists: HashMap::new(),
            operators: HashMap::new(),
            reaches: HashMap::new(),
            rule_slots: HashMap::new(),
            rule_symbols: HashMap::new(),
            wholes: HashMap::new(),
            reductions: HashMap::new(),
            slots: HashMap::new(),
            wrappers: HashMap::new(),
        }
    }

    /// Counts `amount` against the limit on the table's size, and says whether it still holds.
    pub fn spend(&mut self, amount: usize) -> bool {
        self.spent = self.spent.saturating_add(amount);
        if self.spent > limits::TABLE {
            self.overflowed_in.get_or_insert(self.rule);
        }
        self.overflowed_in.is_none()
    }

    /// Adds the root of an entry.
    pub fn start(&mut self, rule: usize, slot: SlotId) {
        let yields = self.nonterminal_in(rule, Role::Start);
        let body = Body::Slots(vec![slot, self.slot(vec![END])]);
        let start = self.bare_alternative(yields, body);
        self.table.rules[rule].start = Some(start);
        self.plan.entries.push((rule, Source::Rule(self.resolved.rules[rule])));
    }

    /// Lowers the alternatives of all rules that have been asked for, and of those they ask for.
    pub fn finish(&mut self) {
        while let Some(Pending { rule, node, symbol, members }) = self.pending.pop_front() {
            self.rule = rule;
            self.give_value(Source::Rule(node), node);
            for (index, demand) in members {
                let sequence = &self.resolved.bodies[&node][index];
                let choices = self.sequence(&sequence.items, demand);
                let choices = in_turn(choices, index, self.resolved.bodies[&node].len());
                self.produce(symbol, Source::Rule(node), index, sequence, choices);
            }
            if self.overflowed_in.is_some() {
                return;
            }
        }
    }

    pub fn nonterminal(&mut self, role: Role) -> SymbolId {
        self.nonterminal_in(self.rule, role)
    }

    pub fn nonterminal_in(&mut self, rule: usize, role: Role) -> SymbolId {
        let symbol = id(self.table.symbol_count());
        self.table.nonterminals.push(Nonterminal { rule: id(rule), role, whole: symbol });
        symbol
    }

    pub fn slot(&mut self, mut symbols: Vec<SymbolId>) -> SlotId {
        symbols.sort_unstable();
        self.insert_slot(Slot { symbols, name: None, joins: false })
    }

    pub fn insert_slot(&mut self, slot: Slot) -> SlotId {
        let key = (slot.symbols.clone(), slot.name.clone(), slot.joins);
        *self.slots.entry(key).or_insert_with(|| {
            self.table.slots.push(slot);
            id(self.table.slots.len() - 1)
        })
    }

    /// Has `source` push the value of `node`, unless that is `()` or a helper's that nobody needs.
    pub fn give_value(&mut self, source: Source, node: NodeId) {
        let is_needed = matches!(source, Source::Rule(_)) || self.resolved.facts[node].is_used;
        if is_needed && self.plan.types[self.types[node]] != Type::Unit {
            self.plan.values.insert(source, self.types[node]);
        }
    }

    /// One symbol that stands for `node`.
    pub fn child(&mut self, node: NodeId, slot: SlotId, source: Source, take: Take) -> Choice {
        if take.needs_span() && self.resolved.facts[node].is_used {
            self.plan.spans.insert(source);
        }
        Choice::child(slot, source, take)
    }

    /// A new nonterminal with the value of `node`, and the choice that is that nonterminal.
    pub fn helper(&mut self, node: NodeId) -> (SymbolId, Choice) {
        let symbol = self.nonterminal(Role::Group);
        self.give_value(Source::Helper(node), node);
        (symbol, Choice::child(self.slot(vec![symbol]), Source::Helper(node), Take::Value))
    }

    /// The helper whose alternatives are `choices`, those of `node` under `demand`.
    pub fn wrap(&mut self, node: NodeId, demand: Demand, choices: &[Choice]) -> Choice {
        let key = (node, self.relevant(node, demand));
        if let Some(helper) = self.wrappers.get(&key) {
            return helper.clone();
        }
        let (symbol, helper) = self.helper(node);
        for Choice { slots, order, reading, .. } in choices.iter().cloned() {
            self.pass_on(symbol, node, Body::Slots(slots), reading).order = order;
        }
        self.wrappers.insert(key, helper.clone());
        helper
    }

    /// A helper with no children that push anything, and no value but what `take` makes of its span.
    pub fn leaf(&mut self, node: NodeId, body: Body, take: Take) -> Choice {
        let symbol = self.nonterminal(Role::Group);
        self.pass_on(symbol, node, body, Reading::Unit);
        let slot = self.slot(vec![symbol]);
        self.child(node, slot, Source::Helper(node), take)
    }

    pub fn pass_on(
        &mut self,
        symbol: SymbolId,
        node: NodeId,
        body: Body,
        reading: Reading,
    ) -> &mut Alternative {
        let place = &self.resolved.facts[node].place;
        // The index of no alternative: under other demands, a group may have reductions for those.
        let reduction =
            self.reduction(Source::Helper(node), usize::MAX, place, || (Build::Tuple, vec![0]));
        self.alternative(symbol, body, reduction, vec![reading])
    }

    /// Adds `choices`, the ways to write alternative `index` of a rule or group, to `symbol`.
    pub fn produce(
        &mut self,
        symbol: SymbolId,
        source: Source,
        index: usize,
        sequence: &Sequence<'_>,
        choices: Vec<Choice<Vec<Reading>>>,
    ) {
        let written = sequence.written;
        let rule = matches!(source, Source::Rule(_)).then_some(self.rule);
        let makes_variant = matches!(written.ending, Ending::Variant(_));
        let generated = rule.filter(|&it| makes_variant || self.grammar.rules[it].declares_type());
        let build = || match (&written.ending, generated) {
            (Ending::Action(code), _) => {
                let bindings = written.items.iter().filter_map(|item| item.binding.clone());
                Build::Action(code.clone(), bindings.collect())
            }
            (Ending::PassThrough, _) | (_, None) => Build::Tuple,
            (_, Some(rule)) => Build::Construct { rule, alternative: index },
        };
        let reduction =
            self.reduction(source, index, &written.place, || (build(), sequence.kept.clone()));
        let new = &mut self.plan.reductions[reduction];
        if new.variants.is_empty() {
            new.item_places = written.items.iter().map(|item| item.place.clone()).collect();
            new.attributes =
                vec![self.grammar.rules[self.rule].attributes.clone(), written.attributes.clone()];
        }
        for Choice { slots, order, ends, reading } in choices {
            self.note_variant(id(self.table.alternatives.len()), sequence, rule.is_some(), ends);
            let alternative = self.alternative(symbol, Body::Slots(slots), reduction, reading);
            (alternative.rank, alternative.order) = (written.rank, order);
            alternative.height = u8::from(rule.is_some());
            alternative.height_over_first = alternative.height;
        }
    }

    /// The reduction for alternative `index` of `yields`, which `describe` makes if it is new.
    pub fn reduction(
        &mut self,
        yields: Source,
        index: usize,
        place: &Place,
        describe: impl FnOnce() -> (Build, Vec<usize>),
    ) -> usize {
        *self.reductions.entry((yields, index)).or_insert_with(|| {
            let (build, kept) = describe();
            let (variants, item_places, attributes) = Default::default();
            self.plan.reductions.push(Reduction {
                yields,
                build,
                kept,
                variants,
                place: place.clone(),
                item_places,
                attributes,
            });
            self.plan.reductions.len() - 1
        })
    }

    /// Adds an alternative to the table, and to the variants of `reduction`.
    pub fn alternative(
        &mut self,
        yields: SymbolId,
        body: Body,
        reduction: usize,
        readings: Vec<Reading>,
    ) -> &mut Alternative {
        self.spend(1);
        let id = self.bare_alternative(yields, body);
        self.plan.reductions[reduction].variants.push((id, readings));
        &mut self.table.alternatives[id as usize]
    }

    /// Adds an alternative that no reduction of the plan belongs to.
    pub fn bare_alternative(&mut self, yields: SymbolId, body: Body) -> AlternativeId {
        let alternative = Alternative {
            yields,
            body,
            rank: 0,
            order: Order::NONE,
            height: 0,
            height_over_first: 0,
        };
        self.table.alternatives.push(alternative);
        id(self.table.alternatives.len() - 1)
    }
}
