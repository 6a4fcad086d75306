//! The rules that every grammar may use without defining them (RFC 5234, appendix B.1).

use super::Mistakes;
use super::definitions::{self, Definition, key};
use super::tokens::{self, Token};
use crate::diagnostic::Report;
use std::collections::HashSet;

const CORE_RULES: &str = r#"
ALPHA  = %x41-5A / %x61-7A
BIT    = "0" / "1"
CHAR   = %x01-7F
CR     = %x0D
CRLF   = CR LF
CTL    = %x00-1F / %x7F
DIGIT  = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB   = %x09
LF     = %x0A
LWSP   = *(WSP / CRLF WSP)
OCTET  = %x00-FF
SP     = %x20
VCHAR  = %x21-7E
WSP    = SP / HTAB
"#;

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    CORE_RULES.lines().filter_map(|line| line.split_whitespace().next())
}

/// Adds each core rule that is used or extended, unless the grammar has its own of that name.
/// Prose is no rule of its own: it gets the core rule's body.
///
/// A core rule has no place in the text, so it takes that of the prose, or else of its first use.
pub(super) fn add_those_used(definitions: &mut Vec<Definition<'_>>, is_bytes: bool) {
    let mistakes = &mut Mistakes { report: &mut Report::default(), count: 0, warnings: 0 };
    let mut unused = definitions::of(tokens::of(CORE_RULES, 0, is_bytes, mistakes).0, mistakes);
    let known: HashSet<String> =
        definitions.iter().chain(&unused).map(|it| key(it.name.text)).collect();
    // `<name>` for another rule is that rule, and not prose.
    let is_prose = |it: &Definition<'_>| {
        let is_other = |name: String| name != key(it.name.text) && known.contains(&name);
        it.is_placeholder() && !it.body[0].name().map(key).is_some_and(is_other)
    };
    let own = definitions.iter().filter(|it| it.is_base() && !is_prose(it));
    let own: HashSet<String> = own.map(|it| key(it.name.text)).collect();
    unused.retain(|core| !own.contains(&key(core.name.text)));
    for prose in definitions.iter_mut().filter(|it| it.is_base() && is_prose(it)) {
        if let Some(core) = take(&mut unused, &prose.name) {
            let bytes = &prose.body[0].bytes;
            let placed = core.body.into_iter().map(|it| Token { bytes: bytes.clone(), ..it });
            prose.body = placed.collect();
        }
    }

    let mut index = 0;
    while let Some(user) = definitions.get(index) {
        let names = user.body.iter().chain([&user.name]);
        let used: Vec<_> = names.filter_map(|name| take(&mut unused, name)).collect();
        definitions.extend(used);
        index += 1;
    }
}

fn take<'a>(unused: &mut Vec<Definition<'a>>, name: &Token<'_>) -> Option<Definition<'a>> {
    let wanted = name.name()?;
    let index = unused.iter().position(|core| core.name.text.eq_ignore_ascii_case(wanted))?;
    let mut core = unused.remove(index);
    for token in core.body.iter_mut().chain([&mut core.name]) {
        token.bytes = name.bytes.clone();
    }
    Some(core)
}
