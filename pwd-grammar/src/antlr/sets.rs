//! What literals and sets mean: their escapes, their ranges and their letter cases.

use crate::print::spell;
use std::iter::Peekable;
use std::str::Chars;
use std::sync::LazyLock;
use unicode_blocks::UnicodeBlock;

/// What ANTLR calls `EmojiRK`: the emoji that are mostly used as something else.
const REGIONS_AND_KEYCAPS: &str = r"[\p{Regional_Indicator}*#0-9\xA9\xAE\u2122\u3030\u303D]";

/// A message and a help.
pub(super) type Flaw = (String, &'static str);

/// Characters, in the order written.
#[derive(Clone, Default)]
pub(super) struct Set(Vec<Member>);

#[derive(Clone, PartialEq)]
enum Member {
    /// Of code points, which may be halves of surrogate pairs.
    Range(u32, u32),
    /// As a regular expression has it in a class.
    Property(String),
}

/// Reads the inside of a literal or of a set.
pub(super) struct Inside<'a> {
    characters: Peekable<Chars<'a>>,
    /// A character that had a `\` before it, though it makes no escape.
    pub needless_escape: Option<char>,
}

impl<'a> Inside<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { characters: text.chars().peekable(), needless_escape: None }
    }

    /// Its code points. Two escapes that make a surrogate pair are one.
    pub fn literal(&mut self) -> Result<Vec<u32>, Flaw> {
        let mut codes: Vec<u32> = Vec::new();
        while let Some(first) = self.characters.next() {
            let code = if first == '\\' { self.escape("\\'")? } else { first.into() };
            match (codes.last_mut(), code) {
                (Some(high @ 0xd800..=0xdbff), 0xdc00..=0xdfff) => {
                    *high = 0x10000 + ((*high - 0xd800) << 10) + (code - 0xdc00);
                }
                _ => codes.push(code),
            }
        }
        if codes.is_empty() {
            return Err(("a literal cannot be empty".into(), "leave it out"));
        }
        Ok(codes)
    }

    pub fn set(&mut self) -> Result<Set, Flaw> {
        let mut members = Vec::new();
        while let Some(mut member) = self.member()? {
            let mut ahead = self.characters.clone();
            if let Member::Range(first, _) = member
                && ahead.next() == Some('-')
                && ahead.peek().is_some()
            {
                self.characters = ahead;
                let Some(Member::Range(last, _)) = self.member()? else {
                    let message = "a property cannot be the end of a range";
                    return Err((message.into(), "write `\\-` for the character"));
                };
                member = range(first, last)?;
            }
            members.push(member);
        }
        if members.is_empty() {
            return Err(("a set cannot be empty".into(), "write `\\]` for the character"));
        }
        Ok(Set(members))
    }

    fn member(&mut self) -> Result<Option<Member>, Flaw> {
        let code = match self.characters.next() {
            None => return Ok(None),
            Some('\\') => match self.characters.next_if(|it| matches!(it, 'p' | 'P')) {
                Some(sign) => return self.property(sign == 'P').map(Some),
                None => self.escape("\\]-")?,
            },
            Some(character) => character.into(),
        };
        Ok(Some(Member::Range(code, code)))
    }

    /// What follows a `\`, which the characters of `plain` need here to stand for themselves.
    fn escape(&mut self, plain: &str) -> Result<u32, Flaw> {
        Ok(match self.characters.next().unwrap_or('\\') {
            'n' => 0x0a,
            'r' => 0x0d,
            't' => 0x09,
            'b' => 0x08,
            'f' => 0x0c,
            'u' => {
                let digits = self.braced().or_else(|| {
                    Some(self.characters.by_ref().take(4).collect())
                        .filter(|it: &String| it.len() == 4)
                });
                let digits = digits.filter(|it| it.chars().all(|it| it.is_ascii_hexdigit()));
                let code = digits.and_then(|it| u32::from_str_radix(&it, 16).ok());
                let help = "write four hexadecimal digits, as `\\u00E9`, or braces: `\\u{1F600}`";
                code.filter(|&it| it <= char::MAX.into())
                    .ok_or(("this `\\u` names no character".into(), help))?
            }
            other => {
                if !plain.contains(other) {
                    self.needless_escape = Some(other);
                }
                other.into()
            }
        })
    }

    fn braced(&mut self) -> Option<String> {
        self.characters.next_if_eq(&'{')?;
        let inside = std::iter::from_fn(|| self.characters.next_if(|&it| it != '}')).collect();
        self.characters.next().map(|_| inside)
    }

    fn property(&mut self, is_negated: bool) -> Result<Member, Flaw> {
        let help = "name a general category, a script, a block or a binary property, as in \
                    `\\p{Lu}`, `\\p{Script=Greek}`, `\\p{InArrows}` or `\\p{Emoji}`";
        let name = self.braced().ok_or(("`\\p` needs a name in braces".to_owned(), help))?;
        let spelt = match &name.to_lowercase().replace(['_', '-'], "")[..] {
            "cs" | "surrogate" => r"[^\s\S]".into(),
            "emojipresentation=emojidefault" => r"\p{Emoji_Presentation}".into(),
            "emojipresentation=textdefault" => r"[\p{Emoji}--\p{Emoji_Presentation}]".into(),
            "emojipresentation=text" => r"\P{Emoji}".into(),
            "alnum" => r"[\p{Alphabetic}\p{Nd}]".into(),
            "blank" => r"[\p{Zs}\t]".into(),
            "xdigit" => r"[\p{Nd}\p{Hex_Digit}]".into(),
            "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]".into(),
            "print" => r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]".into(),
            "emojirk" => REGIONS_AND_KEYCAPS.into(),
            "emojinrk" => format!(r"[\p{{Emoji}}--{REGIONS_AND_KEYCAPS}]"),
            plain => block(plain).unwrap_or_else(|| format!("\\p{{{name}}}")),
        };
        if name.contains(['{', '"']) || regex_syntax::parse(&spelt).is_err() {
            let name: String = name.chars().take(60).collect();
            return Err((format!("the property `{name}` is not known"), help));
        }
        Ok(Member::Property(match spelt.strip_prefix("\\p") {
            Some(rest) if is_negated => format!("\\P{rest}"),
            None if is_negated => format!("[^{spelt}]"),
            _ => spelt,
        }))
    }
}

/// The class for `InName`, `Block=Name` or `Blk=Name`, given in lower case with no `_` or `-`.
fn block(property: &str) -> Option<String> {
    let name = ["in", "block=", "blk="].into_iter().find_map(|it| property.strip_prefix(it))?;
    static BLOCKS: LazyLock<Vec<UnicodeBlock>> = LazyLock::new(|| {
        // Every block begins at a multiple of 16.
        let starts = (0..=char::MAX.into()).step_by(16).filter_map(char::from_u32);
        let mut blocks: Vec<_> = starts.filter_map(unicode_blocks::find_unicode_block).collect();
        blocks.dedup();
        blocks
    });
    let block =
        BLOCKS.iter().find(|it| it.name().to_lowercase().replace([' ', '-'], "") == name)?;
    Some(format!(
        "[{}]",
        spell::range(char::from_u32(block.start())?, char::from_u32(block.end())?)
    ))
}

fn range(first: u32, last: u32) -> Result<Member, Flaw> {
    if first > last {
        return Err(("this range runs backwards".into(), "put the lower end first"));
    }
    Ok(Member::Range(first, last))
}

impl Set {
    pub fn range(first: u32, last: u32) -> Result<Self, Flaw> {
        Ok(Self(vec![range(first, last)?]))
    }

    pub fn of(character: char) -> Self {
        Self(vec![Member::Range(character.into(), character.into())])
    }

    /// Its members, each as a regular expression has it in a class.
    pub fn spelt(&self, ignores_case: bool) -> Vec<String> {
        let mut spelt = Vec::new();
        for member in &self.0 {
            match *member {
                Member::Property(ref property) => spelt.push(property.clone()),
                Member::Range(first, last) => {
                    let ranges = in_both_cases(first, last).filter(|_| ignores_case);
                    let ranges = ranges.as_ref().map_or(&[(first, last)][..], |it| it).to_vec();
                    spelt.extend(ranges.into_iter().filter_map(|(first, last)| {
                        let lowest = (first..=last).find_map(char::from_u32)?;
                        Some(spell::range(lowest, (first..=last).rev().find_map(char::from_u32)?))
                    }));
                }
            }
        }
        spelt
    }
}

/// A range in upper and in lower case. As in ANTLR, it has them only if its ends are in one case,
/// and as far apart in the other.
fn in_both_cases(first: u32, last: u32) -> Option<[(u32, u32); 2]> {
    let cases = |code: u32| {
        let only = |all: Vec<char>| if let [only] = all[..] { only.into() } else { code };
        let character = char::from_u32(code)?;
        Some((only(character.to_uppercase().collect()), only(character.to_lowercase().collect())))
    };
    let (first_cases, last_cases) = (cases(first)?, cases(last)?);
    let (upper, lower) = ((first_cases.0, last_cases.0), (first_cases.1, last_cases.1));
    let is_one_case = (lower.0 == first) == (lower.1 == last);
    let is_even = upper.1.checked_sub(upper.0)? == lower.1.checked_sub(lower.0)?;
    (upper != lower && is_one_case && is_even).then_some([upper, lower])
}

/// The pattern for one character that is among `members`, or else that is not.
pub(super) fn class(members: &[String], is_negated: bool) -> String {
    let mut seen = std::collections::HashSet::new();
    let inside: String = members.iter().filter(|it| seen.insert(*it)).map(String::as_str).collect();
    match (inside.is_empty(), is_negated) {
        (true, false) => spell::NOTHING.into(),
        (true, true) => spell::regex("(?s)."),
        (false, false) => spell::regex(&format!("[{inside}]")),
        (false, true) => spell::regex(&format!("[^{inside}]")),
    }
}
