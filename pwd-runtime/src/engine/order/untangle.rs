//! Takes out the readings that idle: those that go round a cycle, or repeat an empty item more than
//! they must.
//!
//! Whether a node's reading idles depends on what lies above the node. So the node is copied once for
//! each set of [`Terms`] that it is wanted on, and each copy has only the packs that keep them. The
//! copies have no cycle.

use super::TooLarge;
use super::compare::Part;
use crate::engine::packed::{NIL, NodeId, Pack, Packed, SENT};
use crate::hash::Map;
use crate::language::Language;
use crate::room::heap_size;
use crate::table::{Alternative, Growth, Role, SlotId, SymbolId, Table};
use alloc::vec;
use alloc::vec::Vec;
use pwd_core::components::components;

/// The ways in which a grammar's readings can idle.
pub(super) struct Tangles {
    /// For each symbol: a number that it shares with those that it can derive alone, and that can
    /// derive it alone.
    knots: Vec<u32>,
    exist: bool,
}

/// What the reading of a node must keep to.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Terms {
    /// The rules above it that match the same text, and that it could lead back to. It is an index
    /// into [`Untangler::rule_sets`], where 0 is the empty set.
    above: u32,
    elements: Elements,
}

/// What is asked of a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Elements {
    /// Each has some text.
    #[default]
    Filled,
    /// There are just so many, which is the least allowed, so they may be empty.
    Exactly(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Wanted {
    node: NodeId,
    terms: Terms,
    /// For a frame node.
    prefix: Option<Prefix>,
}

/// Where a frame node stands in a body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Prefix {
    part: Part,
    /// Whether all that follows it is empty.
    is_last: bool,
    /// If it adds an element to a list whose elements must have text: whether that one has some yet.
    ///
    /// The two cases get a copy each. One's turns can begin with all of the other's, so only the
    /// rest of the element can decide between them.
    has_begun: Option<bool>,
}

/// A copy that is being made.
struct Task {
    wanted: Wanted,
    /// The packs still to be looked at, the next one last.
    packs: Vec<Pack>,
    copy: NodeId,
}

struct Untangler<'a> {
    table: &'a Table,
    knots: &'a [u32],
    forest: &'a mut Packed,
    /// [`NIL`] where no reading keeps the terms.
    copies: Map<Wanted, NodeId>,
    /// Each in rising order.
    rule_sets: Vec<Vec<SymbolId>>,
    rule_set_ids: Map<Vec<SymbolId>, u32>,
    bytes_in_sets: usize,
}

impl Tangles {
    pub fn new(Language { table, analysis, .. }: &Language) -> Self {
        let is_nullable = |slot: &SlotId| analysis.nullable_slots.contains(*slot);
        // A slot is a vertex too, between its alternatives and its symbols.
        let first_slot = table.symbol_count() as u32;
        let (mut edges, mut has_empty_elements) = (Vec::new(), false);
        for &id in analysis.alternatives_of.iter().flatten() {
            let alternative = &table.alternatives[id as usize];
            let slots = alternative.slots();
            let solid = slots.iter().filter(|it| !is_nullable(it)).count();
            let alone = slots.iter().filter(|it| solid == usize::from(!is_nullable(it)));
            edges.extend(alone.map(|slot| (whole(table, alternative.yields), first_slot + slot)));
            has_empty_elements |= match alternative.order.growth {
                Some(Growth::First) => solid == 0,
                Some(Growth::Push) => slots[1..].iter().all(is_nullable),
                _ => false,
            };
        }
        for (id, slot) in (first_slot..).zip(&table.slots) {
            edges.extend(slot.symbols.iter().map(|&symbol| (id, whole(table, symbol))));
        }
        let knots = components(table.symbol_count() + table.slots.len(), &edges);
        let has_cycle = edges.iter().any(|&(from, to)| knots[from as usize] == knots[to as usize]);
        // With empty matches before left recursion, `Heard` would copy ever longer strings.
        Self { knots, exist: has_cycle || has_empty_elements || analysis.can_loop }
    }

    pub fn exist(&self) -> bool {
        self.exist
    }

    /// A copy of the frame node `root`, which is read as `part`, with no reading that idles.
    pub fn without_idling(
        &self,
        table: &Table,
        forest: &mut Packed,
        (root, part): (NodeId, Part),
        room: usize,
    ) -> Result<Option<NodeId>, TooLarge> {
        let limit = room.saturating_add(forest.memory());
        let mut untangler = Untangler {
            table,
            knots: &self.knots,
            forest,
            copies: Map::default(),
            rule_sets: vec![Vec::new()],
            rule_set_ids: Map::default(),
            bytes_in_sets: 0,
        };
        let prefix = Some(Prefix { part, is_last: false, has_begun: None });
        let root = Wanted { node: root, terms: Terms::default(), prefix };
        let mut tasks = vec![untangler.task(root)];
        while let Some(task) = tasks.last_mut() {
            match untangler.work_on(task) {
                Err(needed) => tasks.push(untangler.task(needed)),
                Ok(()) => {
                    untangler.copies.insert(task.wanted, task.copy);
                    tasks.pop();
                }
            }
            if untangler.memory() + heap_size(&tasks) > limit || untangler.forest.is_full() {
                return Err(TooLarge);
            }
        }
        Ok(Some(untangler.copies[&root]).filter(|&copy| copy != NIL))
    }
}

/// The symbol that stands for all the parts into which precedence has split the rule of `symbol`.
fn whole(table: &Table, symbol: SymbolId) -> SymbolId {
    table.nonterminal(symbol).map_or(symbol, |nonterminal| nonterminal.whole)
}

impl<'a> Untangler<'a> {
    fn alternative(&self, id: u32) -> &'a Alternative {
        &self.table.alternatives[id as usize]
    }

    fn first_turn(&self, reading: &Pack) -> Option<u32> {
        self.alternative(reading.right).order.turns_at(0).next()
    }

    fn task(&self, wanted: Wanted) -> Task {
        let mut packs = self.forest.packs(wanted.node).to_vec();
        if wanted.prefix.is_none() {
            packs.sort_by_key(|reading| self.first_turn(reading));
        }
        packs.reverse();
        Task { wanted, packs, copy: NIL }
    }

    /// Copies the packs of `task`, or stops at one with a child that has to be copied first.
    fn work_on(&mut self, task: &mut Task) -> Result<(), Wanted> {
        let Wanted { node, terms, prefix } = task.wanted;
        while let Some(&pack) = task.packs.last() {
            let copies = match prefix {
                Some(prefix) => self.copy_split(node, terms, prefix, pack)?,
                None => [self.copy_reading(node, terms, pack)?, None, None, None],
            };
            task.packs.pop();
            for Pack { left, right } in copies.into_iter().flatten() {
                if task.copy == NIL {
                    let original = *self.forest.node(node);
                    let span = || (original.start, original.end);
                    task.copy = self.forest.symbol_node(original.symbol, span);
                }
                self.forest.add_split(task.copy, left, right);
                // Readings with a later first turn can only lose. Among rules that all derive each
                // other, trying them too would take exponential time.
                if let Some(turn) = prefix.is_none().then(|| self.first_turn(&pack)).flatten() {
                    task.packs.retain(|rival| self.first_turn(rival) <= Some(turn));
                }
            }
        }
        Ok(())
    }

    fn copy_of(&self, wanted: Wanted) -> Result<Option<NodeId>, Wanted> {
        self.copies.get(&wanted).map(|&copy| (copy != NIL).then_some(copy)).ok_or(wanted)
    }

    fn copy_reading(
        &mut self,
        node: NodeId,
        terms: Terms,
        reading: Pack,
    ) -> Result<Option<Pack>, Wanted> {
        let alternative = self.alternative(reading.right);
        let is_allowed = match (alternative.order.growth, terms.elements) {
            (Some(Growth::First), Elements::Filled) => !self.forest.node(node).span().is_empty(),
            (Some(Growth::First | Growth::FirstOfSeparated), Elements::Exactly(n)) => n == 1,
            (Some(Growth::Push), Elements::Exactly(n)) => n > 1,
            (Some(Growth::Append(head)), Elements::Exactly(n)) => n > head,
            _ => true,
        };
        let part = Part::whole(self.table, reading.right);
        if !is_allowed || part.length == 0 {
            return Ok(is_allowed.then_some(reading));
        }
        let above = match self.table.yielded_by(reading.right) {
            rule if rule.role == Role::Rule => self.with_rule(terms.above, rule.whole),
            _ => terms.above,
        };
        let terms = Terms { above, ..terms };
        let must_add_text =
            alternative.order.growth == Some(Growth::Push) && terms.elements == Elements::Filled;
        let prefix = Prefix { part, is_last: true, has_begun: must_add_text.then_some(true) };
        let body = self.copy_of(Wanted { node: reading.left, terms, prefix: Some(prefix) })?;
        Ok(body.map(|left| Pack { left, ..reading }))
    }

    /// There are several copies where the last child, or what is before it, can be had in two ways.
    fn copy_split(
        &self,
        frame: NodeId,
        terms: Terms,
        Prefix { part, is_last, has_begun }: Prefix,
        split: Pack,
    ) -> Result<[Option<Pack>; 4], Wanted> {
        let alternative = self.alternative(part.alternative);
        let child = (split.right < SENT).then(|| self.forest.node(split.right));
        let is_empty = child.is_some_and(|it| it.span().is_empty());
        let befores = match has_begun {
            Some(true) if part.length == 1 => return Ok([None; 4]),
            Some(false) if part.length > 1 && !is_empty => return Ok([None; 4]),
            Some(true) if !is_empty => &[Some(true), Some(false)][..],
            _ => &[has_begun],
        };
        let mut rights = [child.is_none().then_some(split.right), None];
        if let Some(child) = child {
            let mut above = 0;
            let knot = |symbol| self.knots[whole(self.table, symbol) as usize];
            if is_last
                && child.span() == self.forest.node(frame).span()
                && knot(child.symbol) == knot(alternative.yields)
            {
                above = terms.above;
                if self.rule_sets[above as usize].contains(&whole(self.table, child.symbol)) {
                    return Ok([None; 4]);
                }
            }
            let ways = elements_of_child(alternative, part, terms.elements);
            for (right, elements) in rights.iter_mut().zip(ways.into_iter().flatten()) {
                let terms = Terms { above, elements };
                *right = self.copy_of(Wanted { node: split.right, terms, prefix: None })?;
            }
        }
        let mut lefts = [Some(split.left), None];
        if part.length > 1 && split.left < SENT && rights != [None; 2] {
            let is_last = is_last && is_empty;
            let terms = Terms { above: if is_last { terms.above } else { 0 }, ..terms };
            for (left, &has_begun) in lefts.iter_mut().zip(befores) {
                let prefix = Some(Prefix { part: part.shorter(), is_last, has_begun });
                *left = self.copy_of(Wanted { node: split.left, terms, prefix })?;
            }
        }
        Ok(core::array::from_fn(|it| Some(Pack { left: lefts[it / 2]?, right: rights[it % 2]? })))
    }

    /// The set `rules` with `rule` added.
    fn with_rule(&mut self, rules: u32, rule: SymbolId) -> u32 {
        let mut set = self.rule_sets[rules as usize].clone();
        set.insert(set.partition_point(|&it| it < rule), rule);
        *self.rule_set_ids.entry(set).or_insert_with_key(|set| {
            self.bytes_in_sets += 2 * heap_size(set);
            self.rule_sets.push(set.clone());
            self.rule_sets.len() as u32 - 1
        })
    }

    fn memory(&self) -> usize {
        self.forest.memory()
            + self.copies.allocation_size()
            + self.rule_set_ids.allocation_size()
            + heap_size(&self.rule_sets)
            + self.bytes_in_sets
    }
}

/// The terms on which the last child of `part` can be had, if `alternative` is wanted with
/// `elements`.
fn elements_of_child(
    alternative: &Alternative,
    part: Part,
    elements: Elements,
) -> [Option<Elements>; 2] {
    let index = part.length - 1;
    if let Some(fewest) = alternative.order.list_at(index) {
        return [Some(Elements::Filled), (fewest > 0).then_some(Elements::Exactly(fewest))];
    }
    let is_end = part.length as usize == alternative.slots().len();
    let only = match (alternative.order.growth, elements, index) {
        (Some(Growth::Push), Elements::Exactly(n), 0) => Elements::Exactly(n - 1),
        (Some(Growth::Append(head)), Elements::Exactly(_), 0) => Elements::Exactly(head),
        (Some(Growth::Append(head)), Elements::Exactly(n), _) if is_end => {
            Elements::Exactly(n - head)
        }
        (Some(Growth::Trail), _, 0) => elements,
        _ => Elements::Filled,
    };
    [Some(only), None]
}
