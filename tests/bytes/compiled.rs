//! `#[bytes]` in the macro, through every call.

use pwd_parser::{ErrorKind, Span, Spanned, grammar};

grammar! {
    #[bytes]
    grammar Lists;

    skip = b"\xa0" | " ";
    token word = r"\p{L}+" - keywords;
    token blob: &'input [u8] = r"(?-u)\xff(?s:.)" via counted { &text[2..] };
    token high: u8 = b'\x80'..=b'\x8f' if text != b"\x8f" { text[0] };

    pub list: Vec<Spanned<&'input [u8]>> = "«" (@item)* "»";
    item: &'input [u8] = word | blob | "été" | b"\xfe";
    pub sum: u32 = b"\xf0" all:high* b"\xf1" { all.into_iter().map(u32::from).sum() };
    pub closer: &'input [u8] = b"\xf0" last:b"\xf1" { last };
    pub halves: (&'input [u8], &'input [u8]) = $(high+) $(high+);
    pub small: u8 = b"\xf0" n:high { n.checked_add(0x7f).ok_or("too large")? };
}

/// The second byte of the opening is the length.
fn counted(opening: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(opening[1])).filter(|&length| length <= rest.len())
}

const LIST: &[u8] = b"\xc2\xab caf\xc3\xa9\xa0\xff\x03\xff\xc2\xbb\xfe \xc3\xa9t\xc3\xa9\xc2\xbb";

#[test]
fn values_and_spans_are_of_the_bytes() {
    let list = Lists::list().parse(LIST).unwrap();
    let found = Vec::from_iter(list.iter().map(|it| (it.value, it.span.range())));
    let wanted: [(&[u8], _); 4] = [
        ("café".as_bytes(), 3..8),
        (b"\xff\xc2\xbb", 9..14),
        (b"\xfe", 14..15),
        ("été".as_bytes(), 16..21),
    ];
    assert_eq!(found, wanted);
    assert!(LIST.as_ptr_range().contains(&list[0].value.as_ptr()));
}

#[test]
fn a_tree_has_the_bytes_and_shows_escapes() {
    let tree = Lists::list().tree(LIST).unwrap();
    let shown =
        r#"(list "«" (item "café") (item "\xff\u0003\xff»") (item "\xfe") (item "été") "»")"#;
    assert_eq!((tree.to_string().as_str(), tree.bytes()), (shown, LIST));
    let items = Vec::from_iter(tree.root().children_named("item"));
    assert_eq!((items[0].text(), items[0].span().range()), ("café", 3..8));
    assert_eq!((items[2].bytes(), items[2].text()), (&b"\xfe"[..], "?"));
    assert_ne!(
        Lists::sum().tree(b"\xf0\x80\xf1").unwrap(),
        Lists::sum().tree(b"\xf0\x81\xf1").unwrap()
    );
}

#[test]
fn an_error_is_placed_in_the_bytes() {
    let input = b"\xf0\x80\xa0\x8f\xf1";
    let error = Lists::sum().parse(input).unwrap_err();
    assert_eq!(error.to_string(), r#"at line 1, column 4: expected "\xf1" or high, found "\x8f""#);
    assert_eq!(error.span(), Span::from(3..4));
    let shown = error.render_bytes("in", input);
    assert!(
        shown.contains("in:1:4\n  |\n1 | \\xf0\\x80\\xa0\\x8f\\xf1\n  |             ^^^^ "),
        "{shown}"
    );
    let failed = Lists::small().parse(b"\xa0\xf0\x81").unwrap_err();
    assert_eq!((failed.kind(), failed.span().range()), (ErrorKind::Action, 1..3));
}

#[test]
fn recovery_inserts_bytes() {
    let (value, errors) = Lists::closer().recover(b"\xf0");
    assert_eq!(value, Some(&b"\xf1"[..]));
    assert_eq!(errors[0].notes(), [r#"assumed that "\xf1" is missing"#]);
    let (tree, errors) = Lists::sum().recover_tree(b"\xf0\x80\xfd\x81\xf1");
    assert_eq!((tree.dropped(), errors[0].span()), (&[Span::from(2..3)][..], Span::from(2..3)));
}

#[test]
fn a_forest_gives_trees_and_values() {
    let forest = Lists::halves().forest(b"\x80\x81\x82").unwrap();
    let mut firsts = Vec::from_iter(forest.values().map(|it| it.unwrap().0));
    firsts.sort_unstable();
    assert_eq!(firsts, [&b"\x80"[..], b"\x80\x81"]);
    assert!(forest.trees().all(|tree| tree.root().span() == Span::from(0..3)));
    assert!(forest.to_dot().contains(r"\\x81"));
    let owned = Lists::sum().forest(&Vec::from(b"\xf0\x80\x81\xf1")).unwrap();
    assert_eq!(owned.values().next().unwrap().unwrap(), 0x101);
    let error = Lists::halves().parse(b"\x80\x81\x82").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Ambiguous, 0..3));
    assert_eq!(Lists::halves().ordered().parse(b"\x80\x81\x82").unwrap().1, b"\x82");
}

#[test]
fn a_prefix_may_be_of_any_length() {
    for count in [0, 3, 254, 255, 256, 2000] {
        let input = [b"\xf0", &vec![0x80; count][..], b"\xf1\xf0", &[0xfd; 5000]].concat();
        let (sum, rest) = Lists::sum().parse_prefix(&input).unwrap();
        assert_eq!((sum, rest.len()), (0x80 * count as u32, 5001));
    }
}

#[test]
fn input_may_be_cut_anywhere() {
    for cut in 0..LIST.len() {
        let mut left = Lists::list().derivative();
        left.feed(&LIST[..cut]).unwrap();
        assert!(!left.is_complete());
        left.feed(&LIST[cut..]).unwrap();
        assert!(left.is_complete());
        assert_eq!(left.feed(b"\xa0\xfd").unwrap_err().span().start, LIST.len() + 1);
    }
}

#[test]
fn a_failed_piece_leaves_nothing_for_a_via_to_see() {
    let mut left = Lists::list().derivative();
    assert!(left.feed(b"\xc2\xab\xff\x01a\xfd\xfd\xfd").is_err());
    left.feed(b"\xc2\xab\xff\x02a\xfd\xfe\xfe\xfe\xc2\xbb").unwrap();
    assert!(left.is_complete());
}

#[cfg(feature = "std")]
#[test]
fn a_stream_counts_places_in_bytes() {
    let stream = [&b"\xf0\x81\xf1".repeat(20_000)[..], b"\xf0\xfd"].concat();
    let mut sums = Lists::sum().parse_each(&stream[..]);
    assert!(sums.by_ref().take(20_000).all(|sum| sum.unwrap() == 0x81));
    let error = sums.next().unwrap().unwrap_err();
    assert_eq!((error.span().range(), error.column()), (60_001..60_002, 60_002));
    assert!(error.message().ends_with(r#"found "\xfd""#), "{error}");
}

#[test]
fn a_via_sees_all_the_rest_of_a_whole_input() {
    grammar! {
        #[bytes] grammar Sealed;
        token body = b"\xfe" via but_the_last;
        pub sealed: &'input [u8] = body:body b"\xff" { body };
    }
    fn but_the_last(_: &[u8], rest: &[u8]) -> Option<usize> {
        rest.len().checked_sub(1)
    }

    let input = [&b"\xfe"[..], &[0xff; 1000]].concat();
    assert_eq!(Sealed::sealed().parse(&input).unwrap().len(), 1000);
}

#[test]
fn generated_types_hold_bytes() {
    grammar! {
        #[bytes] grammar Pairs;
        pub struct Pair = key:r"(?-u)[^=]+" "=" value:r"(?s-u).*";
    }

    let pair = Pairs::pair().parse(b"\xef\xbb\xbf=\xff").unwrap();
    assert_eq!((pair.key, pair.value), (&b"\xef\xbb\xbf"[..], &b"\xff"[..]));
}

#[test]
fn the_action_of_a_skip_gets_bytes() {
    grammar! {
        #[bytes] grammar Padded(seen: &mut Vec<Vec<u8>>);
        skip = r"(?-u)[\xf0-\xf2]+" {
            if text.len() > 2 { return Err("too much padding".into()); }
            seen.push(text.to_vec());
        };
        pub all = b"\xff"*;
    }

    let mut seen = Vec::new();
    Padded::all(&mut seen).parse(b"\xff\xf0\xf1\xff\xf2").unwrap();
    assert_eq!(seen, [&b"\xf0\xf1"[..], b"\xf2"]);
    let error = Padded::all(&mut seen).parse(b"\xff\xf0\xf0\xf0\xff").unwrap_err();
    assert_eq!(error.span().range(), 1..4);
}

#[test]
fn an_entry_can_be_returned_and_its_prefix_sees_the_bytes_after_it() {
    grammar! {
        #[bytes]
        grammar Marked;
        token marked = r"(?-u)\xfe+" before b"\xff";
        token plain = r"(?-u)\xfe+";
        one: bool = marked { true } | plain { false };
    }
    fn one<'i>() -> impl pwd_parser::Parse<'i, [u8], Value = bool> {
        Marked::one()
    }
    assert!(!pwd_parser::Parse::parse(&mut one(), b"\xfe").unwrap());
    assert_eq!(Marked::one().parse_prefix(b"\xfe\xfe\xff").unwrap(), (true, &b"\xff"[..]));
    let drawing = Marked::one().starting_at(5).forest(b"\xfe\xfe").unwrap().to_dot();
    assert!(drawing.contains("one 5..7"), "{drawing}");
}

#[test]
fn a_failure_at_a_chosen_span_stands_in_order_among_the_errors() {
    grammar! {
        #[bytes]
        grammar Chosen;
        skip = " ";
        pub all = "é" ";" last;
        last = b:@"b" { return Err(pwd_parser::fail_at(b.span, "no")) };
    }
    let (_, errors) = Chosen::all().recover("é?;b".as_bytes());
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [2, 4]);
}
