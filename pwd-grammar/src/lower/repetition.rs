//! Lowers repetitions to left recursion, so that a list takes no stack and grows in place.
//!
//! Bounds are sets of symbols: `x[2..=4]` is one slot that takes a list of exactly 2, 3 or 4. Long
//! lists are joined from halves, so a bound of `n` costs about `log n` nonterminals. Each length is
//! derived in one way only.

use super::builder::Builder;
use super::choices::{Appetite, Choice, product};
use super::ends::{Demand, Edge, Size};
use super::node::{NodeId, Repeat};
use super::plan::{Build, Reading, Source, Take};
use pwd_core::table::{Body, Growth, Order, Role, SymbolId};

/// The longest list that is counted one element at a time.
const LONGEST_CHAIN: u32 = 32;

/// A repetition of at least one element.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct List {
    /// The first repetition that was lowered with this item and separator.
    family: NodeId,
    item: NodeId,
    separator: Option<NodeId>,
    min: u32,
    max: Option<u32>,
    demand: Demand,
    appetite: Appetite,
}

impl List {
    fn bounded(self, min: u32, max: Option<u32>) -> Self {
        Self { min, max, ..self }
    }

    fn exactly(self, length: u32) -> Self {
        self.bounded(length, Some(length))
    }

    /// With one element fewer, if that can leave any.
    fn shorter(self) -> Option<Self> {
        let max = self.max.map(|max| max - 1);
        (max != Some(0)).then(|| self.bounded(self.min.max(2) - 1, max))
    }

    fn with_edges(self, left: Option<Edge>, right: Option<Edge>) -> Self {
        Self { demand: Demand { left, right, ..self.demand }, ..self }
    }

    /// What is asked of its first element, or of a later one.
    fn of_element(self, is_first: bool) -> Demand {
        let Demand { left, right, links, .. } = self.demand;
        Demand { left: left.filter(|_| is_first), right: right.or(links), ..Demand::default() }
    }
}

impl Builder<'_, '_> {
    pub(super) fn repetition(
        &mut self,
        node: NodeId,
        repeat: Repeat,
        demand: Demand,
        appetite: Appetite,
    ) -> Vec<Choice> {
        let Repeat { min, max, .. } = repeat;
        let mut choices = Vec::new();
        if min == 0 && demand.size != Size::Filled {
            choices.push(Choice::empty(Reading::NoElements).followed_by(appetite.stop()));
        }
        if demand.size == Size::Vanished || max.is_some_and(|max| max < min.max(1)) {
            return choices;
        }
        // Lowered now, or nested bounds would each recurse from the far end of their chain.
        for part in std::iter::once(repeat.item).chain(repeat.separator) {
            self.choices(part, Demand::default());
        }
        choices.extend(self.with_elements(node, repeat, demand, appetite));
        choices
    }

    /// The choices for a repetition that has at least one element.
    fn with_elements(
        &mut self,
        node: NodeId,
        Repeat { item, separator, trailing, min, max }: Repeat,
        demand: Demand,
        appetite: Appetite,
    ) -> Vec<Choice> {
        let family = *self.families.entry((item, separator)).or_insert(node);
        self.give_value(Source::List(family), node);
        let demand = Demand { size: Size::Any, ..demand };
        let list = List { family, item, separator, min: min.max(1), max, demand, appetite };
        let whole = |mut choice: Choice| {
            choice.order.lists.push((0, min));
            choice
        };
        let plain = whole(self.list_choice(list)).followed_by(appetite.stop());
        if let Some(separator) = separator.filter(|_| trailing) {
            let symbol = self.trailed(list.with_edges(demand.left, None), separator);
            let trailed = Choice::child(self.slot(vec![symbol]), Source::List(family), Take::Value);
            vec![plain.followed_by(appetite.stop()), whole(trailed)]
        } else {
            vec![plain]
        }
    }

    /// `list` and one more separator. As a nonterminal it shares a frame with the list's own next
    /// element. Spliced into the alternative around it, it would fork at every separator.
    fn trailed(&mut self, list: List, separator: NodeId) -> SymbolId {
        if let Some(&symbol) = self.trailed_lists.get(&list) {
            return symbol;
        }
        let ended = self.list_choice(list).followed_by(list.appetite.stop());
        let before = product(&[Choice::NOTHING], &[ended.followed_by(list.appetite.more())]);
        let choices = product(&before, &self.choices_after(1, separator, Demand::default()));
        let symbol = self.nonterminal(Role::Repetition);
        self.produce_list(symbol, list, Growth::Trail, choices);
        self.trailed_lists.insert(list, symbol);
        symbol
    }

    fn list_choice(&mut self, list: List) -> Choice {
        let symbols = self.list(list);
        Choice::child(self.slot(symbols), Source::List(list.family), Take::Value)
    }

    /// The symbols that derive `list` between them.
    fn list(&mut self, list: List) -> Vec<SymbolId> {
        if let Some(symbols) = self.lists.get(&list) {
            return symbols.clone();
        }
        let symbols = match (list.demand.left, list.demand.right, list.max) {
            (_, Some(_), _) => self.with_last_apart(list),
            (Some(_), None, _) => self.with_first_apart(list),
            (None, None, None) => self.unbounded(list),
            (None, None, Some(max)) if max == list.min => vec![self.exact(list)],
            (None, None, Some(max)) => self.range(list, max),
        };
        self.lists.insert(list, symbols.clone());
        symbols
    }

    fn with_last_apart(&mut self, list: List) -> Vec<SymbolId> {
        let symbol = self.nonterminal(Role::Repetition);
        if list.min == 1 {
            self.first_element(symbol, list);
        }
        if let Some(before) = list.shorter() {
            let before = self.list_choice(before.with_edges(list.demand.left, None));
            self.push_element(symbol, list, before);
        }
        vec![symbol]
    }

    fn with_first_apart(&mut self, list: List) -> Vec<SymbolId> {
        let Some(rest) = list.shorter() else { return vec![self.exact(list)] };
        let mut symbols = if list.min == 1 { self.list(list.exactly(1)) } else { Vec::new() };
        symbols.push(self.join(list.exactly(1), rest.with_edges(None, None)));
        symbols
    }

    fn unbounded(&mut self, list: List) -> Vec<SymbolId> {
        let symbol = self.nonterminal(Role::Repetition);
        let mut symbols = vec![symbol];
        if list.min == 1 {
            self.first_element(symbol, list);
        } else {
            symbols.extend(self.list(list.exactly(list.min)));
        }
        let before =
            Choice::child(self.slot(symbols.clone()), Source::List(list.family), Take::Value);
        self.push_element(symbol, list, before);
        symbols
    }

    fn exact(&mut self, list: List) -> SymbolId {
        let length = list.min;
        if length > LONGEST_CHAIN {
            let half = length.next_power_of_two() / 2;
            return self.join(list.exactly(half), list.exactly(length - half));
        }
        let symbol = self.nonterminal(Role::Repetition);
        match list.shorter() {
            None => self.first_element(symbol, list),
            Some(before) => {
                let before = self.list_choice(before);
                self.push_element(symbol, list, before);
            }
        }
        symbol
    }

    fn range(&mut self, list: List, max: u32) -> Vec<SymbolId> {
        if max <= LONGEST_CHAIN {
            return (list.min..=max).flat_map(|length| self.list(list.exactly(length))).collect();
        }
        let head = if list.min > 1 { list.min } else { max.next_power_of_two() / 2 };
        let mut symbols = self.list(list.bounded(list.min, Some(head)));
        symbols.push(self.join(list.exactly(head), list.bounded(1, Some(max - head))));
        symbols
    }

    fn first_element(&mut self, symbol: SymbolId, list: List) {
        let elements = self.choices_after(1, list.item, list.of_element(true));
        let growth = list.separator.map_or(Growth::First, |_| Growth::FirstOfSeparated);
        let start = Choice::NOTHING.followed_by(list.appetite.more());
        self.produce_list(symbol, list, growth, product(&[start], &elements));
    }

    fn push_element(&mut self, symbol: SymbolId, list: List, before: Choice) {
        let prefixes = self.separated(list, before).into_iter();
        let prefixes: Vec<_> = prefixes.map(|it| it.followed_by(list.appetite.more())).collect();
        let elements = self.choices_after(prefixes.len(), list.item, list.of_element(false));
        self.produce_list(symbol, list, Growth::Push, product(&prefixes, &elements));
    }

    fn join(&mut self, head: List, tail: List) -> SymbolId {
        let (before, after) = (self.list_choice(head), self.list_choice(tail));
        let prefixes = self.separated(head, before);
        let symbol = self.nonterminal(Role::Repetition);
        self.produce_list(symbol, head, Growth::Append(head.min), product(&prefixes, &[after]));
        symbol
    }

    /// `before`, and then the list's separator if it has one.
    fn separated(&mut self, list: List, before: Choice) -> Vec<Choice<Vec<Reading>>> {
        let Some(separator) = list.separator else { return product(&[Choice::NOTHING], &[before]) };
        let before = product(&[Choice::NOTHING], &[before.followed_by(list.appetite.more())]);
        product(&before, &self.choices_after(1, separator, Demand::default()))
    }

    fn produce_list(
        &mut self,
        symbol: SymbolId,
        list: List,
        growth: Growth,
        choices: Vec<Choice<Vec<Reading>>>,
    ) {
        let last = 1 + usize::from(list.separator.is_some());
        // A list is one level above its elements, however it was put together.
        let (index, build, kept, height, height_over_first) = match growth {
            Growth::First | Growth::FirstOfSeparated => (0, Build::First, vec![0], 1, 1),
            Growth::Push => (1, Build::Push, vec![0, last], 1, 0),
            Growth::Append(_) => (2, Build::Append, vec![0, last], 0, 0),
            Growth::Trail => (3, Build::Tuple, vec![0], 0, 0),
        };
        let place = &self.resolved.facts[list.family].place;
        let reduction = self.reduction(Source::List(list.family), index, place, || (build, kept));
        for Choice { slots, order, reading, .. } in choices {
            let alternative = self.alternative(symbol, Body::Slots(slots), reduction, reading);
            (alternative.height, alternative.height_over_first) = (height, height_over_first);
            alternative.order = Order { growth: Some(growth), ..order };
        }
    }
}
