//! A layout pass of the tests' own: slow, and as near to the manual's words as code can be. It
//! writes each token as one character, with `N`, `I` and `D` for those that have no text.

use super::model::{LETTERS, LINE_ENDERS, Model, Policy, after_break};
use pwd_parser::{Entry, ErrorKind};

/// A text with its layout written out.
#[derive(Default)]
pub struct WrittenOut {
    pub tokens: String,
    /// The offset of each token that has text.
    pub offsets: Vec<Option<usize>>,
}

struct Pass<'a> {
    model: &'a Model,
    /// The grammar for what is written out.
    plain: &'a mut Entry,
    out: WrittenOut,
    levels: Vec<&'a str>,
    open: Vec<char>,
}

/// All the tokens of a sentence, or else the offset of the error.
pub fn write_out(model: &Model, plain: &mut Entry, text: &str) -> Result<WrittenOut, usize> {
    let mut pass = Pass { model, plain, out: WrittenOut::default(), levels: vec![], open: vec![] };
    let mut last: Option<(usize, char)> = None;
    loop {
        let end = last.map_or(0, |(at, _)| at + 1);
        let (start, breaks) = pass_gap(text, end);
        let breaks = breaks && last.is_some();
        let may_end_line = breaks
            && pass.open.is_empty()
            && last
                .is_some_and(|(_, it)| model.policy != Policy::After || LINE_ENDERS.contains(it));
        let is_forced = may_end_line && matches!(model.policy, Policy::After | Policy::Always);
        let Some(letter) = text[start..].chars().next() else {
            let is_stuck = !pass.accepts("N") && (pass.levels.len() == 1 || !pass.accepts("D"));
            let place = if is_forced && is_stuck { end } else { text.len() };
            return pass.finish(last.is_some()).ok_or(place);
        };
        let token = match LETTERS.contains(letter) {
            true if breaks => after_break(letter),
            true => letter,
            false => '?',
        };
        let line = text[..start].rsplit('\n').next().unwrap_or("");
        let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let is_wanted = may_end_line
            && pass.accepts("N")
            && !(model.policy == Policy::Needed && pass.accepts(&token.to_string()));
        if last.is_none() {
            pass.levels.push(indentation);
        } else if is_forced || is_wanted {
            pass.give('N', None).ok_or(end)?;
            pass.begin_line(indentation).ok_or(start)?;
        }
        pass.give(token, Some(start)).ok_or(start)?;
        match letter {
            '(' | '[' if model.has_free_pairs => pass.open.push(letter),
            ')' | ']' => _ = pass.open.pop(),
            _ => {}
        }
        last = Some((start, letter));
    }
}

/// The end of the skipped text at `at`, and whether it breaks.
fn pass_gap(text: &str, mut at: usize) -> (usize, bool) {
    let mut breaks = false;
    loop {
        let rest = &text[at..];
        at += match rest.chars().next() {
            Some(' ' | '\t' | '\r' | '\n') => 1,
            Some('#') => rest.find('\n').unwrap_or(rest.len()),
            _ if rest.starts_with("\\\n") => 2,
            _ => return (at, breaks),
        };
        breaks |= rest.starts_with('\n');
    }
}

impl<'a> Pass<'a> {
    fn accepts(&mut self, more: &str) -> bool {
        let result = self.plain.recognize(&format!("{}{more}", self.out.tokens));
        result.err().is_none_or(|error| error.kind() == ErrorKind::Incomplete)
    }

    fn give(&mut self, token: char, offset: Option<usize>) -> Option<()> {
        self.accepts(&token.to_string()).then(|| {
            self.out.tokens.push(token);
            self.out.offsets.push(offset);
        })
    }

    fn begin_line(&mut self, indentation: &'a str) -> Option<()> {
        if !self.model.keeps_levels() {
            return Some(());
        }
        let open = self.levels[self.levels.len() - 1];
        if indentation != open && indentation.starts_with(open) {
            self.levels.push(indentation);
            return self.give('I', None);
        }
        let kept = 1 + self.levels.iter().position(|&level| level == indentation)?;
        self.levels.split_off(kept).iter().try_for_each(|_| self.give('D', None))
    }

    fn finish(mut self, has_gap: bool) -> Option<WrittenOut> {
        let dedents = "D".repeat(self.levels.len().saturating_sub(1));
        let is_complete = self.plain.recognize(&format!("{}{dedents}", self.out.tokens)).is_ok();
        if has_gap && self.open.is_empty() && !is_complete && self.accepts("N") {
            self.give('N', None)?;
        }
        dedents.chars().try_for_each(|dedent| self.give(dedent, None))?;
        self.plain.recognize(&self.out.tokens).is_ok().then_some(self.out)
    }
}
