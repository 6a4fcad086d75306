//! `shadowed_token`: tokens that the grammar needs, and that the lexer can take away.
//!
//! Tokens may overlap freely in different places, so each warning needs two proofs: one about texts
//! (`texts`), and one that the rivals meet (`ties` for every input, `chart` for some input). The
//! second is tried only after the first, which most grammars never give. Whatever would take too long
//! to prove is passed over.

mod chart;
mod doubles;
mod rules;
#[cfg(test)]
mod tests;
mod texts;
mod ties;

use super::is_allowed;
use crate::diagnostic::{Place, Report, lints};
use crate::lower::Lowered;
use crate::syntax::{Attributes, Grammar};
use chart::Chart;
use pwd_core::json::Quoted;
use pwd_core::table::{Alphabet, AlternativeId, Gap, Lexicon, Table, TokenId};
use rules::{Rules, Site};
use texts::{Overlaps, Texts};

/// The steps for the questions about texts, and as many for those about the rules.
const STEPS: usize = 1_000_000;

/// How many of the shortest inputs that lead to a token are tried.
const MOST_PREFIXES: usize = 100;

/// The steps that are left. A function that spends them gives `None` when there are no more.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(|_| ())
    }
}

pub(crate) fn check(grammar: &Grammar, lowered: &Lowered, report: &mut Report) {
    let lexicon = &lowered.table.lexicon;
    // A standalone lexer takes no notice of the rules, by design.
    if lexicon.alphabet != Alphabet::Lexed
        || lexicon.standalone.is_some()
        || is_allowed(lints::SHADOWED_TOKEN, grammar, &[])
    {
        return;
    }
    let mut texts = Texts::new(lexicon, Budget(STEPS));
    let overlaps = texts.overlaps();
    let mut budget = Budget(STEPS);
    if !overlaps.is_empty()
        && let Some(rules) = Rules::new(grammar, lowered, &mut budget)
    {
        Linter { grammar, lowered, rules: &rules, texts, budget, report }.check(&overlaps);
    }
}

struct Linter<'a> {
    grammar: &'a Grammar,
    lowered: &'a Lowered,
    rules: &'a Rules<'a>,
    texts: Texts<'a>,
    budget: Budget,
    report: &'a mut Report,
}

impl<'a> Linter<'a> {
    fn check(&mut self, overlaps: &Overlaps) -> Option<()> {
        for (token, text) in &overlaps.swallowed {
            self.check_swallowed(*token, text)?;
        }
        self.check_ties(&overlaps.covered)?;
        overlaps.doubled.iter().try_for_each(|(token, longer)| self.check_doubled(*token, longer))
    }

    /// A `skip` matches `text`, which is `token` with a space on one side.
    fn check_swallowed(&mut self, token: TokenId, text: &str) -> Option<()> {
        let lexicon = self.lexicon();
        let no_skip = (0..).zip(&lexicon.tokens).filter(|it| it.1.no_skip).map(|it| it.0);
        let rescuers: Vec<TokenId> = no_skip.chain(self.texts.tokens_matching(text)?).collect();
        let mut chart = Chart::new(self.rules);
        for prefix in self.rules.prefixes_of(token, &mut self.budget)?.iter().take(MOST_PREFIXES) {
            chart.move_to(&prefix.tokens, &mut self.budget)?;
            if chart.takes_one_of(&[token], Gap::Skipped, &mut self.budget)?.is_none()
                || chart.takes_one_of(&rescuers, Gap::Glued, &mut self.budget)?.is_some()
            {
                continue;
            }
            let side = if text.starts_with(' ') { "after" } else { "before" };
            let message = format!(
                "`{}` is lost {side} a space: a `skip` matches all of {}, and the longest match wins",
                self.name(token),
                Quoted(text)
            );
            let help = if text.contains('\n') {
                r#"leave line feeds out of that `skip`, as in `r"[ \t\r]+"`; or write `newline` in the rules in place of this token"#
            } else {
                "narrow that `skip`, or let the token match all that the `skip` does from there"
            };
            self.warn(token, prefix.site, message, help.into());
            break;
        }
        Some(())
    }

    /// Other tokens win every tie with each of `covered`, if they are looked for with it.
    fn check_ties(&mut self, covered: &[TokenId]) -> Option<()> {
        let losses = ties::losses(self.rules, covered, &mut self.texts, &mut self.budget)?;
        for ties::Loss { token, site, winners } in losses {
            let has_via = winners.iter().any(|&it| self.lexicon().matchers[it].via.is_some());
            let name_of = |&matcher: &usize| match self.lexicon().matchers[matcher].token {
                Some(winner) => format!("`{}`", self.name(winner)),
                None => "a `skip`".to_owned(),
            };
            let winners = winners.iter().take(4).map(name_of).collect::<Vec<_>>().join(" or ");
            let (name, rule) = (self.name(token), self.rule_name(site.alternative));
            let loses = if has_via { "loses" } else { "loses a tie" };
            let message = format!(
                "`{name}` always {loses} to {winners} {} `{rule}`, so that alternative is dead",
                self.whereabouts(site)
            );
            let help = if has_via {
                "an opening with `via` or `nested` beats every other token: narrow it with `not before`"
                    .to_owned()
            } else {
                let how = if self.declaration(token).is_some() { "" } else { " as a token" };
                format!(
                    "declare `{name}`{how} with `#[also]`, so that the text is read as both and the rules decide; or use one token for both"
                )
            };
            self.warn(token, site, message, help);
        }
        Some(())
    }

    /// Each of `longer` matches the text of two of `token`.
    fn check_doubled(&mut self, token: TokenId, longer: &[TokenId]) -> Option<()> {
        let mut chart = Chart::new(self.rules);
        for prefix in doubles::prefixes(self.rules, token, &mut self.budget)? {
            chart.move_to(&prefix.tokens, &mut self.budget)?;
            let Some(winner) = chart.takes_one_of(longer, Gap::Skipped, &mut self.budget)? else {
                continue;
            };
            chart.move_to(&[&prefix.tokens[..], &[token]].concat(), &mut self.budget)?;
            if chart.takes_one_of(&[token], Gap::Glued, &mut self.budget)?.is_none() {
                continue;
            }
            let (name, long) = (self.name(token), self.name(winner));
            let message =
                format!("two `{name}` are read as one `{long}` {}", self.after(&prefix.tokens));
            let help = match self.lexicon().tokens[winner as usize].literal {
                Some(_) => {
                    format!("write `{name} ~ {name}` for `{long}`, so that the rules decide")
                }
                None => format!(
                    "take that text out of `{long}` with `-`, and write it as `{name} ~ {name}`"
                ),
            };
            self.warn(token, prefix.site, message, help);
            break;
        }
        Some(())
    }

    /// Warns at the declaration of `token`, or else at the rule that needs it at `site`.
    fn warn(&mut self, token: TokenId, site: Site, message: String, help: String) {
        let rule = &self.grammar.rules[self.table().yielded_by(site.alternative).rule as usize];
        let mut attributes: Vec<&Attributes> = vec![&rule.attributes];
        attributes.extend(rule.alternatives.iter().map(|it| &it.attributes));
        let mut place: &Place = &rule.name.place;
        if let Some(index) = self.declaration(token) {
            attributes.push(&self.grammar.tokens[index].attributes);
            place = &self.grammar.tokens[index].place;
        }
        // Precedence and options make several sites of one.
        let is_new = self.report.diagnostics.iter().all(|it| it.message != message);
        if is_new && !is_allowed(lints::SHADOWED_TOKEN, self.grammar, &attributes) {
            self.report.warning(lints::SHADOWED_TOKEN, place, message, help);
        }
    }

    /// Words that the name of a rule can follow.
    fn whereabouts(&self, site: Site) -> String {
        let table = self.table();
        let before = &table.alternatives[site.alternative as usize].slots()[..site.position];
        let last = before.last().map(|&slot| self.rules.slots[slot as usize][0]);
        match last.filter(|&symbol| table.nonterminal(symbol).is_none()) {
            Some(token) => format!("after `{}` in", self.name(token)),
            None => "in".to_owned(),
        }
    }

    fn after(&self, prefix: &[TokenId]) -> String {
        let word = |&token: &TokenId| {
            let token = &self.lexicon().tokens[token as usize];
            token.literal.as_ref().unwrap_or(&token.name).replace('\n', "\\n")
        };
        match prefix {
            [] => "at the start".to_owned(),
            _ => format!("after `{}`", prefix.iter().map(word).collect::<Vec<_>>().join(" ")),
        }
    }

    fn declaration(&self, token: TokenId) -> Option<usize> {
        self.lowered.plan.declarations[token as usize]
    }

    fn name(&self, token: TokenId) -> String {
        self.lexicon().tokens[token as usize].spelling()
    }

    fn rule_name(&self, alternative: AlternativeId) -> &'a str {
        &self.table().rules[self.table().yielded_by(alternative).rule as usize].name
    }

    fn table(&self) -> &'a Table {
        &self.lowered.table
    }

    fn lexicon(&self) -> &'a Lexicon {
        &self.table().lexicon
    }
}
