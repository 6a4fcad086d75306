//! `starting_at`, `fail_at`, `labels` and `Parse`.

use pwd_parser::{Error, ErrorKind, Parse, Span, Spanned, Tree, fail_at, grammar};
use std::error::Error as _;
use std::num::ParseIntError;

grammar! {
    grammar Places;
    skip = " ";
    token word: Span = r"[a-zé]+" { span };

    pub list: Vec<Span> = "[" parts:part ** "," "]" { parts.concat() };
    part: Vec<Span> =
        | w:word { vec![w, span] }
        | "<" inner:@list ">" { [inner.value, vec![inner.span]].concat() }
        | "{" broken:error "}" { vec![broken] }
        | "!" w:word "!" { return Err(fail_at(w, "chosen")); }
        | "?" { Err("plain")? }
        | "(" twice ")" { vec![] };
    #[allow(missing_associativity)]
    twice = twice twice | "*";
}

grammar! {
    #[bytes]
    grammar BytePlaces;
    skip = " ";
    token word: Span = r"[a-zé]+" { span };
    pub list: Vec<Span> = "[" (word | "!" w:word "!" { return Err(fail_at(w, "chosen")); }) ** "," "]";
}

fn moved(span: Span, offset: usize) -> Span {
    Span { start: span.start + offset, end: span.end + offset }
}

/// All the spans of a result.
trait Spans {
    fn spans(&self) -> Vec<Span>;
}

impl Spans for Span {
    fn spans(&self) -> Vec<Span> {
        vec![*self]
    }
}

impl Spans for Error {
    fn spans(&self) -> Vec<Span> {
        self.labels().map(|(span, _)| span).collect()
    }
}

impl Spans for Tree {
    fn spans(&self) -> Vec<Span> {
        self.root().descendants().map(|it| it.span()).chain(self.dropped().to_vec()).collect()
    }
}

impl<T: Spans> Spans for Vec<T> {
    fn spans(&self) -> Vec<Span> {
        self.iter().flat_map(T::spans).collect()
    }
}

impl<T: Spans> Spans for Option<T> {
    fn spans(&self) -> Vec<Span> {
        self.iter().flat_map(T::spans).collect()
    }
}

impl<T: Spans> Spans for Result<T, Error> {
    fn spans(&self) -> Vec<Span> {
        self.as_ref().map_or_else(Error::spans, T::spans)
    }
}

impl<A: Spans, B: Spans> Spans for (A, B) {
    fn spans(&self) -> Vec<Span> {
        [self.0.spans(), self.1.spans()].concat()
    }
}

/// The spans that each call gives.
macro_rules! of_every_call {
    ($entry:expr, $input:expr) => {{
        let forest = || $entry.forest($input);
        [
            $entry.parse($input).spans(),
            $entry.recognize($input).err().spans(),
            $entry.tree($input).spans(),
            $entry.recover($input).spans(),
            $entry.recover_tree($input).spans(),
            $entry.parse_prefix($input).map(|it| it.0).spans(),
            $entry.parse_each(AsRef::<[u8]>::as_ref($input)).collect::<Vec<_>>().spans(),
            $entry.derivative().feed($input).err().spans(),
            forest().map(|it| it.trees().collect::<Vec<_>>()).spans(),
            forest().map(|it| it.values().collect::<Vec<_>>()).spans(),
        ]
    }};
}

#[test]
fn starting_at_moves_every_span_of_every_call() {
    let parts = ["é", "ab", ",", ",", " ", "[", "]", "<[é]>", "{", "}", "!é!", "?", "(***)", "#"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..400 {
        let middle: String = (0..random.usize(..6)).filter_map(|_| random.choice(parts)).collect();
        let (text, offset) = (&*format!("[{middle}]"), random.usize(1..40));
        let all_moved = |calls: [Vec<Span>; 10]| {
            calls.map(|spans| spans.into_iter().map(|it| moved(it, offset)).collect::<Vec<_>>())
        };
        let plain = of_every_call!(Places::list(), text);
        assert!(!plain[2].is_empty());
        assert_eq!(
            of_every_call!(Places::list().starting_at(offset), text),
            all_moved(plain),
            "{text}"
        );
        let bytes = text.as_bytes();
        assert_eq!(
            of_every_call!(BytePlaces::list().starting_at(offset), bytes),
            all_moved(of_every_call!(BytePlaces::list(), bytes)),
            "{text}"
        );
    }
}

#[test]
fn a_moved_tree_keeps_its_text_and_an_error_finds_its_line_in_the_whole() {
    let tree = Places::list().starting_at(100).tree("[ ab]").unwrap();
    let word = tree.root().tokens().nth(1).unwrap();
    assert_eq!((word.text(), word.skipped_before(), word.span().range()), ("ab", " ", 102..104));

    let file = "first\nlist [a b]";
    let error = Places::list().starting_at(11).parse(&file[11..]).unwrap_err();
    assert!(error.to_string().starts_with("at byte 14: expected"));
    assert!(error.render("file", file).contains("file:2:9"));
    assert!(Places::list().starting_at(usize::MAX).parse("[a b]").is_err());
}

#[test]
fn generated_types_hold_moved_spans() {
    grammar! { grammar Pairs; #[span] #[derive(Debug)] struct Pair = "(" inner:@"x" ")"; }

    let Pair { inner: Spanned { span: inner, .. }, span } =
        Pairs::pair().starting_at(5).parse("(x)").unwrap();
    assert_eq!((inner.range(), span.range()), (6..7, 5..8));
}

#[test]
fn an_action_fails_where_it_chooses() {
    let error = Places::list().parse("[é, !ab!]").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 6..8));
    assert_eq!(error.to_string(), "at line 1, column 6: chosen");
    let error = BytePlaces::list().parse("[é, !ab!]".as_bytes()).unwrap_err();
    assert_eq!((error.span().range(), error.column()), (6..8, 7));
}

#[test]
fn a_chosen_span_may_be_any_and_keeps_its_cause() {
    grammar! {
        grammar Wild(place: Span);
        item = "é" { return Err(fail_at(place, "x".parse::<u8>().unwrap_err())); };
    }

    for (start, end) in [(1, 1), (9, 3), (usize::MAX, usize::MAX)] {
        let error = Wild::item(Span { start, end }).parse("é").unwrap_err();
        assert_eq!(error.span(), Span { start, end });
        assert!(error.source().unwrap().is::<ParseIntError>());
        assert!(error.render("file", "é").contains("invalid digit"));
    }
}

#[test]
fn a_function_takes_and_returns_entries() {
    grammar! { grammar Words(seen: &mut u32); word: &'input str = w:r"[a-z]+" { *seen += 1; w }; }

    fn word<'i>(seen: &mut u32) -> impl Parse<'i, Value = &'i str> {
        Words::word(seen)
    }

    let mut seen = 0;
    let mut boxed: Box<dyn Parse<'_, Value = &str>> = Box::new(word(&mut seen));
    assert_eq!(boxed.parse("abc").unwrap(), "abc");
    assert!(boxed.parse("1").is_err());
    drop(boxed);
    assert_eq!(seen, 1);
}

#[test]
fn the_action_of_a_skip_sees_moved_spans_and_fails_at_them() {
    grammar! {
        grammar Notes(seen: &mut Vec<Span>);
        skip = "#" { seen.push(span); };
        skip = "?" { Err("no note")?; };
        items = "x"*;
    }

    let mut seen = Vec::new();
    let error = Notes::items(&mut seen).starting_at(10).parse("x#x?").unwrap_err();
    assert_eq!((seen, error.span().range()), (vec![Span { start: 11, end: 12 }], 13..14));
    let forest =
        Notes::items(&mut Vec::new()).starting_at(10).forest("x?").unwrap().values().next();
    assert_eq!(forest.unwrap().unwrap_err().span().range(), 11..12);
}
