//! All derivations of one short sentence in a model (Earley 1970).
//!
//! A join shows two derivations, but a rank deeper down may take one away. The macro is built without
//! the engine, so this is what judges an example there.

use crate::budget::{Budget, Spent};
use crate::model::{ItemId, ProductionId, Symbol};
use crate::pairs::Machine;
use pwd_core::hash::{Map, Set};
use pwd_core::table::RuleId;

/// A symbol over some of the letters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub symbol: Symbol,
    pub start: usize,
    pub end: usize,
}

/// One way to make a node.
#[derive(Clone)]
pub(crate) struct Way {
    pub node: Node,
    pub production: ProductionId,
    pub children: Vec<Node>,
}

/// An item, with the letters from and to which its slots have been matched.
type Progress = (ItemId, usize, usize);

pub(crate) struct Chart<'a> {
    machine: &'a Machine,
    /// The nodes that can fill the last matched slot, the first found first.
    last_children: Map<Progress, Vec<Node>>,
    productions: Map<Node, Vec<ProductionId>>,
    root: Node,
}

impl<'a> Chart<'a> {
    /// An item is kept only before a letter that it `may_pass` to.
    pub fn new(
        machine: &'a Machine,
        entry: RuleId,
        letters: &[Symbol],
        may_pass: impl Fn(ItemId, Symbol) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let Machine { model, facts, .. } = machine;
        let (last_children, productions) = Default::default();
        let start = model.starts.iter().find(|it| it.0 == entry).expect("an entry of the model").1;
        let root = Node { symbol: model.production(start).yields, start: 0, end: letters.len() };
        let mut chart = Self { machine, last_children, productions, root };
        let begin = |symbol: Symbol, at: usize| {
            let productions = facts.productions_of[symbol as usize].iter();
            productions.map(move |&id| (model.production(id).first_item, at))
        };
        // For a symbol and a place: the items that await it there, each with its start.
        let mut waiting: Map<(Symbol, usize), Vec<(ItemId, usize)>> = Map::default();
        let mut unseen: Vec<(ItemId, usize)> = begin(root.symbol, 0).collect();
        for at in 0..=letters.len() {
            let (next, mut later) = (letters.get(at).copied(), Vec::new());
            while let Some((item, start)) = unseen.pop() {
                let rest = &facts.rests[item as usize];
                let may_take =
                    |it: Symbol| rest.first.contains(it) || rest.after_empty.contains(it);
                if next.is_some_and(|it| !may_take(it) || !may_pass(item, it)) {
                    continue;
                }
                budget.spend(1)?;
                for &symbol in model.awaited(item) {
                    if Some(symbol) == next {
                        chart.advance(
                            (item, start),
                            Node { symbol, start: at, end: at + 1 },
                            &mut later,
                        );
                    } else if !model.is_letter(symbol) {
                        let callers = waiting.entry((symbol, at)).or_default();
                        if callers.is_empty() {
                            unseen.extend(begin(symbol, at));
                        }
                        callers.push((item, start));
                        let empty = Node { symbol, start: at, end: at };
                        if chart.productions.contains_key(&empty) {
                            chart.advance((item, start), empty, &mut unseen);
                        }
                    }
                }
                let id = model.item(item).production;
                if model.item(item).next.is_some() {
                    continue;
                }
                let node = Node { symbol: model.goal(item), start, end: at };
                let productions = chart.productions.entry(node).or_default();
                productions.push(id);
                if productions.len() == 1 {
                    let callers = waiting.get(&(node.symbol, start)).map_or(&[][..], Vec::as_slice);
                    budget.spend(callers.len() / 4)?;
                    callers.iter().for_each(|&caller| chart.advance(caller, node, &mut unseen));
                }
            }
            unseen = later;
        }
        Ok(chart)
    }

    fn advance(
        &mut self,
        (item, start): (ItemId, usize),
        child: Node,
        new: &mut Vec<(ItemId, usize)>,
    ) {
        let children = self.last_children.entry((item + 1, start, child.end)).or_default();
        new.extend(children.is_empty().then_some((item + 1, start)));
        children.push(child);
    }

    /// One way to make `node`, and a second if it has one. A letter has none.
    pub fn ways(&self, node: Node) -> Vec<Way> {
        let Machine { model, facts, .. } = self.machine;
        // As in the parser, a cycle ranks no higher than any rival, or no finite tree would be left.
        let rivals = facts.productions_of[node.symbol as usize].iter();
        let rank = |id: ProductionId| match facts.cyclic_productions.contains(id) {
            true => rivals.clone().map(|&it| model.production(it).rank).fold(0, i32::min),
            false => model.production(id).rank,
        };
        let all = self.productions.get(&node).map_or(&[][..], Vec::as_slice);
        let highest = all.iter().map(|&id| rank(id)).max();
        let kept = all.iter().filter(|&&id| Some(rank(id)) == highest);
        kept.flat_map(|&id| [false, true].into_iter().filter_map(move |it| self.way(node, id, it)))
            .take(2)
            .collect()
    }

    /// The way that was found first; or else one that `strays` from it, if there is one.
    fn way(&self, node: Node, production: ProductionId, mut strays: bool) -> Option<Way> {
        let whole = self.machine.model.production(production);
        let (mut children, mut end) = (Vec::new(), node.end);
        for item in (whole.first_item + 1..=whole.last_item()).rev() {
            let choices = &self.last_children[&(item, node.start, end)];
            let child = choices[usize::from(choices.len() > 1 && std::mem::take(&mut strays))];
            children.push(child);
            end = child.start;
        }
        children.reverse();
        (!strays).then_some(Way { node, production, children })
    }

    /// The ways of each nonterminal's node that is in some tree of the sentence, from the top down.
    /// Where a node has more than two, what is only in the others is left out.
    pub fn reached(&self) -> Vec<Vec<Way>> {
        let mut seen = Set::default();
        let (mut nodes, mut reached) = (vec![self.root], Vec::new());
        let mut index = 0;
        while let Some(&node) = nodes.get(index) {
            let ways = self.ways(node);
            nodes.extend(ways.iter().flat_map(|way| &way.children).filter(|&&it| seen.insert(it)));
            reached.extend((!ways.is_empty()).then_some(ways));
            index += 1;
        }
        reached
    }
}
