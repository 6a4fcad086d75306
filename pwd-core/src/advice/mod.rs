//! What to change in a grammar that has two readings of an input. Each cure is tried first: it must
//! rule out one of the two readings, and keep the other.
//!
//! The parser's error and a proof that fails both ask here, so that they give the same advice.

mod guards;
mod levels;
mod phrases;

use crate::table::{AlternativeId, Form, Role, Table, TokenId, Written, WrittenAlternative};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use guards::{Proposal, proposals};
use levels::{Change, Level, hiders};

pub use guards::Ban;
pub use phrases::{Phrase, PhraseId, Phrases};

/// No more bans than this are tried, since each takes a parse.
const MOST_TRIALS: usize = 3;
/// A longer alternative is quoted only around the item that matters.
const MOST_ITEMS: usize = 8;
const READINGS: [&str; 2] = ["first", "second"];

/// What advice needs to know of an ambiguous input, apart from the two readings.
pub trait Evidence {
    fn token(&self, index: usize) -> Option<TokenId>;

    /// Some tokens, at least one, for a message.
    fn quote(&self, tokens: Range<usize>) -> String;

    /// What to write after a `!` that refuses this token, which `is_last` in its alternative or not.
    fn banned(&self, index: usize, is_last: bool) -> String;

    /// Whether a symbol can derive just itself by `alternative`.
    fn is_cyclic(&self, alternative: AlternativeId) -> bool;

    /// The two readings, each under the alternatives that are just a reference to its operator rule.
    /// It is their level that counts.
    fn under_references(&self, written: &Written) -> [Phrases<'_>; 2];

    /// Any one reading of all the input.
    fn whole_input(&self) -> Phrases<'_>;

    /// Whether the input is still a sentence with `ban` in the grammar.
    fn survives(&mut self, ban: Ban, written: &Written) -> bool;
}

/// The changes that would keep just one of `readings`, which are in `rule`. There is at least one.
pub fn cures(
    written: &Written,
    rule: &str,
    readings: &[Phrases<'_>; 2],
    evidence: &mut dyn Evidence,
) -> Vec<String> {
    let mut doctor = Doctor { table: readings[0].table, written, readings, evidence };
    let mut cures = doctor.cures();
    if cures.is_empty() {
        cures.push(format!("rewrite `{rule}` so that only one of the readings fits"));
    }
    cures
}

/// For readings of which one holds the other, in a nonterminal that has this `role` in `rule`.
pub fn cure_for_cycle(role: Role, rule: &str) -> String {
    match role {
        Role::Repetition => format!(
            "a repetition in `{rule}` has an item that can be empty, and this cycle gives \
             infinitely many trees; make the item match at least one token"
        ),
        _ => format!(
            "`{rule}` can derive just itself, and this cycle gives infinitely many trees; \
             make each way round it match at least one token"
        ),
    }
}

/// Looks for the cures of one pair of readings.
struct Doctor<'a> {
    table: &'a Table,
    written: &'a Written,
    readings: &'a [Phrases<'a>; 2],
    evidence: &'a mut dyn Evidence,
}

impl<'a> Doctor<'a> {
    fn cures(&mut self) -> Vec<String> {
        let levels = self.by_precedence();
        if !levels.is_empty() {
            return levels;
        }
        let proposals = proposals(self.written, self.readings, self.evidence);
        let ban = (proposals.into_iter().take(MOST_TRIALS))
            .find(|it| self.evidence.survives(it.ban, self.written));
        let ranks = self.by_rank().or_else(|| self.by_rank_in_group());
        [self.by_operator(), ban.map(|it| self.by_ban(&it)), ranks].into_iter().flatten().collect()
    }

    fn by_operator(&self) -> Option<String> {
        let rules = hiders(self.written, self.readings).into_iter();
        let names = Vec::from_iter(rules.map(|it| &*self.table.rules[it as usize].name));
        (!names.is_empty()).then(|| {
            format!("put `#[operator]` on `{}`, so that the levels apply", names.join("` and `"))
        })
    }

    fn written_as(&self, phrase: &Phrase) -> Option<(u32, &'a WrittenAlternative)> {
        let id = self.written.variants.get(&phrase.alternative)?.written;
        Some((id, &self.written.alternatives[id as usize]))
    }

    fn by_precedence(&self) -> Vec<String> {
        let readings = self.evidence.under_references(self.written);
        let tops = readings.each_ref().map(|it| Level::of(self.written, &it.all[0]));
        let [Some((level, a)), Some((other, b))] = tops else { return Vec::new() };
        let input = self.evidence.whole_input();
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

    /// For two alternatives of one rule or group.
    fn by_rank(&self) -> Option<String> {
        let tops = self.readings.each_ref().map(|it| &it.all[0]);
        let [(a, first), (b, second)] = [self.written_as(tops[0])?, self.written_as(tops[1])?];
        let [one, other] = tops.map(|it| self.table.yielded_by(it.alternative).whole);
        let ranks = tops.map(|it| self.table.alternatives[it.alternative as usize].rank);
        // A cycle never wins, whatever its rank.
        let can_win = tops.map(|it| !self.evidence.is_cyclic(it.alternative));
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
        let begins_with_token = |phrase: &Phrase, slots: Range<usize>| {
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
        let alternative = &self.written.alternatives[ban.written as usize];
        let is_last = ban.item + 1 == alternative.items.len();
        let token = self.evidence.banned(*at, is_last);
        let item = &alternative.items[ban.item].text;
        let edited = match item.strip_suffix('?').filter(|_| ban.if_absent) {
            Some(option) => {
                let inside = option.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
                format!("({} | !{token})", inside.unwrap_or(option))
            }
            None => format!("{item} !{token}"),
        };
        let edited = quoted(alternative, ban.item, Some(&edited));
        let rule = &self.table.rules[*rule as usize].name;
        let owner = if alternative.level.is_some() { "" } else { "a group in " };
        let matched = if matched.is_empty() {
            "nothing".into()
        } else {
            self.evidence.quote(matched.clone())
        };
        let (aim, place) = match is_last {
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
    let second = all.next().filter(|it| (&it.0, it.1) != (&first, keeps));
    if second.as_ref().is_some_and(|it| it.0 == first) {
        return Some(format!("either of the two that are spelt {first}"));
    }
    let first = format!("{first} for the {} reading", READINGS[keeps]);
    Some(match second {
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
