//! What to change in the grammar. Each cure is tried first: it must rule out one of the two readings,
//! and keep the other.

use super::guards::{Proposal, proposals};
use super::levels::{Change, Level};
use super::phrases::{Phrase, Phrases};
use super::site::{Site, Way};
use crate::bits::BitSet;
use crate::engine::packed::{NIL, NodeId};
use crate::forest::view::View;
use crate::table::{Alphabet, Form, Role, Table, Written, WrittenAlternative};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// No more bans than this are tried, since each takes a parse.
const MOST_TRIALS: usize = 3;
/// A longer alternative is quoted only around the item that matters.
const MOST_ITEMS: usize = 8;
const READINGS: [&str; 2] = ["first", "second"];

/// Looks for the cures of one site.
pub(super) struct Doctor<'a> {
    view: View<'a>,
    written: &'a Written,
    site: &'a Site,
    readings: [Phrases<'a>; 2],
}

impl<'a> Doctor<'a> {
    pub fn new(
        view: View<'a>,
        written: &'a Written,
        site: &'a Site,
        readings: [Phrases<'a>; 2],
    ) -> Self {
        Self { view, written, site, readings }
    }

    /// `root` is that of the forest. `is_sentence` says whether a table takes the input.
    pub fn cures(
        &self,
        root: NodeId,
        cyclic: &BitSet,
        is_sentence: &mut dyn FnMut(Table) -> bool,
    ) -> Vec<String> {
        let levels = self.by_precedence(root);
        if !levels.is_empty() {
            return levels;
        }
        let ban = (proposals(self.written, &self.readings).into_iter().take(MOST_TRIALS))
            .find(|it| is_sentence(it.ban.applied_to(self.view.table, self.written)));
        let ranks = self.by_rank(cyclic).or_else(|| self.by_rank_in_group());
        ban.map(|it| self.by_ban(&it)).into_iter().chain(ranks).collect()
    }

    fn written_as(&self, phrase: &Phrase) -> Option<(u32, &'a WrittenAlternative)> {
        let id = self.written.variants.get(&phrase.alternative)?.written;
        Some((id, &self.written.alternatives[id as usize]))
    }

    fn by_precedence(&self, root: NodeId) -> Vec<String> {
        let above = self.references_to_site();
        let readings = self
            .site
            .ways
            .map(|way| Phrases::new(self.view, &[&above[..], &[way]].concat(), self.site.rule));
        let tops = readings.each_ref().map(|it| Level::of(self.written, &it.all[0]));
        let [Some((level, a)), Some((other, b))] = tops else { return Vec::new() };
        let input = Phrases::of_input(self.view, root);
        let kept_by = |change: Change| {
            let is_kept = |reading| level.broken_by(change, self.written, reading).next().is_none();
            let kept = [is_kept(&readings[0]), is_kept(&readings[1])];
            let spares_input =
                level.broken_by(change, self.written, &input).all(|it| it.is_disputed);
            (level == other && kept[0] != kept[1] && spares_input).then_some(usize::from(kept[1]))
        };
        let associativities = [Change::Left, Change::Right].map(kept_by);
        if a == b && associativities == [Some(0), Some(1)] {
            let cure = "give the operator an associativity: `#[left]` for the first reading, \
                        `#[right]` for the second, or `#[nonassoc]` to refuse both";
            return [cure.into()].into();
        }
        let quoted = |id: u32| quoted(&self.written.alternatives[id as usize], 0, None);
        let mut cures = Vec::new();
        let looser =
            [a, b].map(|id| Some((format!("`{}`", quoted(id)), kept_by(Change::Loosen(id))?)));
        cures.extend(choices(looser).map(|choices| {
            format!("give the operators a precedence, with `>` before the looser one: {choices}")
        }));
        let marks =
            [0, 1].map(|it| Some((["`#[left]`", "`#[right]`"][it].into(), associativities[it]?)));
        cures.extend(choices(marks).map(|choices| {
            format!("give the level of `{}` an associativity: {choices}", quoted(a))
        }));
        cures
    }

    /// The alternatives that are just a reference to the site's operator rule, outermost first. It
    /// is their level that counts.
    fn references_to_site(&self) -> Vec<Way> {
        let (view, forest) = (self.view, self.view.forest);
        let (mut above, mut inner) = (Vec::new(), self.site.ways[0].node);
        let is_operator = |node| {
            view.role(node) == Some(Role::Rule)
                && self.written.operator_rules.binary_search(&view.nonterminal(node).rule).is_ok()
        };
        while is_operator(inner) && above.len() < self.written.operator_rules.len() {
            let symbols =
                (0..forest.node_count() as NodeId).filter(|&it| !forest.node(it).is_frame());
            let mut ways = symbols
                .filter(|&it| forest.node(it).span() == forest.node(inner).span())
                .flat_map(|node| {
                    forest.packs(node).iter().map(move |&reading| Way { node, reading, fork: NIL })
                });
            let Some(outer) = ways.find(|Way { reading, .. }| {
                self.written.variants.get(&reading.right).is_some_and(|it| it.ends == [1])
                    && forest.packs(reading.left)[0].right == inner
            }) else {
                break;
            };
            above.insert(0, outer);
            inner = outer.node;
        }
        above
    }

    /// For two alternatives of one rule or group.
    fn by_rank(&self, cyclic: &BitSet) -> Option<String> {
        let tops = self.readings.each_ref().map(|it| &it.all[0]);
        let [(a, first), (b, second)] = [self.written_as(tops[0])?, self.written_as(tops[1])?];
        let [one, other] = tops.map(|it| self.view.nonterminal(it.node).whole);
        let ranks = tops.map(|it| self.view.table.alternatives[it.alternative as usize].rank);
        // A cycle never wins, whatever its rank.
        let can_win = tops.map(|it| !cyclic.contains(it.alternative));
        if a == b || one != other {
            return None;
        }
        let mark = match ranks[0].max(ranks[1]).max(0) {
            0 => "#[prefer]".into(),
            1 if ranks == [1, 1] && can_win == [true; 2] => {
                return Some(
                    "both readings have `#[prefer]`; leave it on one alternative only".into(),
                );
            }
            rank => format!("#[prefer({})]", rank.checked_add(1)?),
        };
        let winners = [(0, first), (1, second)].map(|(index, it)| {
            can_win[index].then(|| (format!("`{}`", quoted(it, 0, None)), index))
        });
        Some(format!("put `{mark}` on the alternative that is to win: {}", choices(winners)?))
    }

    /// For two alternatives of a group that has no nonterminal: one begins with a token, and the other
    /// with a rule that matches the same text.
    fn by_rank_in_group(&self) -> Option<String> {
        let [a, b] = self.readings.each_ref().map(|it| &it.all[0]);
        let [one, other] = [a, b].map(|it| self.written.variants.get(&it.alternative));
        let (one, other) = one.zip(other).filter(|(one, other)| one.written == other.written)?;
        let begins_with_token = |phrase: &Phrase, slots: core::ops::Range<usize>| {
            phrase.slots[slots].first().map(|it| it.1.is_none())
        };
        let mut items = self.written_as(a)?.1.items.iter().enumerate();
        let (_, group) = items.find(|&(index, item)| {
            let (x, y) = (one.slots_of(index), other.slots_of(index));
            item.form == Form::Choice
                && !item.text[1..].contains(['(', '?', '*'])
                && a.tokens_of(x.clone()) == b.tokens_of(y.clone())
                && begins_with_token(a, x) != begins_with_token(b, y)
        })?;
        Some(format!("put `#[prefer]` on the alternative of `{}` that is to win", group.text))
    }

    fn by_ban(&self, Proposal { ban, spares, rule, matched, at }: &Proposal) -> String {
        let (view, alternative) = (self.view, &self.written.alternatives[ban.written as usize]);
        let token = match view.table.lexicon.alphabet {
            Alphabet::Characters => view.quote(view.forest.lexemes[*at].span()),
            _ => view.table.lexicon.tokens[ban.token as usize].name.clone(),
        };
        let item = &alternative.items[ban.item].text;
        let edited = match item.strip_suffix('?').filter(|_| ban.if_absent) {
            Some(option) => {
                let inside = option.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
                format!("({} | !{token})", inside.unwrap_or(option))
            }
            None => format!("{item} !{token}"),
        };
        let edited = quoted(alternative, ban.item, Some(&edited));
        let rule = &view.table.rules[*rule as usize].name;
        let owner = if alternative.level.is_some() { "" } else { "a group in " };
        let matched = if matched.is_empty() { "nothing".into() } else { view.quote(*matched) };
        let (aim, place) = match ban.item + 1 == alternative.items.len() {
            true => ("take the longest match".into(), "at the end of"),
            false => (format!("keep the {} reading", READINGS[*spares]), "inside"),
        };
        format!(
            "to {aim}, put `!{token}` {place} the alternative of {owner}`{rule}` that matches \
             {matched} here: `{edited}`"
        )
    }
}

/// "x for the first reading, or y for the second", out of those that there are.
fn choices(all: [Option<(String, usize)>; 2]) -> Option<String> {
    let mut all = all.into_iter().flatten();
    let (first, keeps) = all.next()?;
    let first = format!("{first} for the {} reading", READINGS[keeps]);
    Some(match all.next() {
        Some((second, keeps)) => format!("{first}, or {second} for the {}", READINGS[keeps]),
        None => first,
    })
}

/// `alternative` around its item `index`, which may be `edited`.
fn quoted(alternative: &WrittenAlternative, index: usize, edited: Option<&str>) -> String {
    let count = alternative.items.len();
    let first = index.saturating_sub(MOST_ITEMS / 2).min(count.saturating_sub(MOST_ITEMS));
    let shown = (first..count.min(first + MOST_ITEMS))
        .map(|at| edited.filter(|_| at == index).unwrap_or(&alternative.items[at].text));
    let (before, after) =
        ((first > 0).then_some(".."), (first + MOST_ITEMS < count).then_some(".."));
    before.into_iter().chain(shown).chain(after).collect::<Vec<_>>().join(" ")
}
