//! Knows the lines that an RFC has at the foot and the head of each page.
//!
//! Both end in a number that no element follows, so neither could be a line of a grammar.

/// Whether `line`, which has no space at its start, is one of them.
pub(super) fn is_furniture(line: &str) -> bool {
    let line = line.trim_end();
    is_footer(line) || is_header(line)
}

/// `Someone & Other      Standards Track      [Page 3]`
fn is_footer(line: &str) -> bool {
    let parts = line.strip_suffix(']').and_then(|it| it.rsplit_once("[Page "));
    parts.is_some_and(|(before, page)| is_number(page) && !before.contains([';', '=']))
}

/// `RFC 9999      A Title      May 2020`
fn is_header(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let has_name = match words.next() {
        Some("RFC") => words.next().is_some_and(is_number),
        Some(word) => word.eq_ignore_ascii_case("Internet-Draft"),
        None => false,
    };
    let has_year = words.next_back().is_some_and(|year| year.len() == 4 && is_number(year));
    // `RFC 2 DIGIT ; since 2020` is a line of a grammar, in which `RFC` is a rule.
    has_name && has_year && words.next_back().is_some_and(is_month)
}

fn is_month(word: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    MONTHS.iter().any(|month| word.starts_with(month))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
