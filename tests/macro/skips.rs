//! Actions on `skip`.

use pwd_parser::{ErrorKind, Span, grammar};

grammar! {
    grammar Logged(log: &mut Vec<String>);
    skip = r"\s+";
    skip = r"//.*" { log.push(format!("{text}@{}", span.start)) };
    skip = nested "/*" "*/" { log.push(text.to_owned()) };
    skip = r"#[0-9]+" { text[1..].parse::<u8>()?; };
    token doc = r"///.*" { log.push("doc".into()) };
    token string = r#""[^"]*""#;
    token word = r"[a-z]+" { log.push(text.to_owned()) };

    pub list = "[" item* "]" { log.push("list".into()) };
    pub items = item*;
    item = doc? word ";" { log.push("item".into()) } | "=" string;
    #[allow(missing_associativity)]
    pub sum = sum "+" sum | word;
}

fn logged(run: impl FnOnce(&mut Vec<String>)) -> String {
    let mut log = Vec::new();
    run(&mut log);
    log.join(" ")
}

fn parsed(text: &str) -> String {
    logged(|log| Logged::items(log).parse(text).unwrap())
}

#[test]
fn each_match_runs_once_in_the_order_of_the_text() {
    assert_eq!(
        parsed("/*0*/ a /*1*//*2 /**/*/; //3\n //4\nb;//5"),
        "/*0*/ a /*1*/ /*2 /**/*/ item //3@25 //4@30 b item //5@36"
    );
    assert_eq!(parsed("\u{feff}//only"), "//only@3");
    assert_eq!(parsed(""), "");
}

#[test]
fn a_token_that_looks_like_a_skip_is_none() {
    assert_eq!(parsed("/// a\n a /// b\n; = \"// c\""), "doc a /// b@9 item");
}

#[test]
fn it_fails_at_its_own_text() {
    let mut log = Vec::new();
    for (text, start) in [("a #256 ;", 2), ("a; #256", 3)] {
        let error = Logged::items(&mut log).parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::from(start..start + 4)));
        assert_eq!(error.column(), start + 1);
    }
    let (value, errors) = Logged::items(&mut log).recover("a #256 b; c");
    let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
    assert!(value.is_none() && kinds.contains(&ErrorKind::Action), "{errors:?}");
}

#[test]
fn calls_that_run_no_action_run_none_of_these() {
    assert_eq!(logged(|log| Logged::items(log).recognize("a; // b").unwrap()), "");
    assert_eq!(logged(|log| drop(Logged::items(log).tree("a; // b").unwrap())), "");
}

#[test]
fn recovery_keeps_the_comments_round_what_it_drops() {
    let log = logged(|log| {
        let (value, errors) = Logged::list(log).recover("[ a; /*1*/ \"/*no*/\" /*2*/ b; /*3*/");
        assert_eq!((value, errors.len()), (Some(()), 2));
    });
    let comments: Vec<_> = log.split(' ').filter(|it| it.starts_with('/')).collect();
    assert_eq!(comments, ["/*1*/", "/*2*/", "/*3*/"]);
}

#[test]
fn each_reading_prefix_and_sentence_has_its_own() {
    let text = "a /*1*/ + b + /*2*/ c";
    let once = "a /*1*/ b /*2*/ c";
    assert_eq!(logged(|log| Logged::sum(log).ordered().parse(text).unwrap()), once);
    let each =
        logged(|log| Logged::sum(log).forest(text).unwrap().values().for_each(Result::unwrap));
    assert_eq!(each, format!("{once} {once}"));
    let prefix = logged(|log| {
        assert_eq!(Logged::list(log).parse_prefix("[] /*1*/ x /*2*/").unwrap().1, "x /*2*/")
    });
    assert_eq!(prefix, "list /*1*/");
    let stream = "/*0*/ [] /*1*/ [/*2*/] /*3*/ /*4*/".as_bytes();
    let sentences = logged(|log| Logged::list(log).parse_each(stream).for_each(Result::unwrap));
    assert_eq!(sentences, "/*0*/ list /*1*/ /*2*/ list /*3*/ /*4*/");
}

#[test]
fn one_may_fail_after_the_last_sentence_of_a_stream() {
    let mut log = Vec::new();
    let all: Vec<_> = Logged::list(&mut log).parse_each("[]\n #256".as_bytes()).collect();
    let [Ok(()), Err(error)] = &all[..] else { panic!("{all:?}") };
    assert_eq!((error.span(), error.line(), error.column()), (Span::from(4..8), 2, 2));
}

#[test]
fn comments_are_kept_between_lines_and_beside_guards() {
    grammar! {
        grammar Lines(comments: &mut Vec<&'input str>);
        skip = r"\s+";
        skip = r"#.*" { comments.push(text) };
        layout newline = always;
        token late = r"[0-9]" if !comments.is_empty();
        pub file = line*;
        line = ("x" | late) newline | ":" newline indent line+ dedent;
    }
    let text = "#0\n: #1\n #2\n  x #3\n#4\n  7\n #5\nx #6";
    let expected = ["#0", "#1", "#2", "#3", "#4", "#5", "#6"];
    let mut comments = Vec::new();
    Lines::file(&mut comments).parse(text).unwrap();
    assert_eq!(std::mem::take(&mut comments), expected);
    assert_eq!(Lines::file(&mut comments).recover(text).0, Some(()));
    assert_eq!(comments, expected);
}

#[test]
fn a_grammar_of_bytes_keeps_comments_and_owns_bytes() {
    grammar! {
        #[bytes] #[owned] #[span]
        grammar Raw(comments: &mut Vec<(Vec<u8>, Span)>);
        skip = r"(?-u)#[^;]*;" { comments.push((text.to_vec(), span)) };
        pub struct Marked = mark:$b"\xff";
    }
    let (input, mut comments) = (b"#\xfe;\xff#\xfd;", Vec::new());
    let expected = [(b"#\xfe;".to_vec(), Span::from(0..3)), (b"#\xfd;".to_vec(), Span::from(4..7))];
    let marked = Marked { mark: vec![0xff], span: Span::from(3..4) };
    assert_eq!(Raw::marked(&mut comments).parse(input).unwrap(), marked);
    assert_eq!(std::mem::take(&mut comments), expected);
    assert_eq!(Raw::marked(&mut comments).parse_each(&b"\xff#\xfd;"[..]).count(), 1);
    assert_eq!(comments[0].0, b"#\xfd;");
}

#[test]
fn its_span_counts_from_the_start_of_the_larger_text() {
    assert_eq!(logged(|log| Logged::items(log).starting_at(100).parse(" //a").unwrap()), "//a@101");
    let mut log = Vec::new();
    let mut entry = Logged::items(&mut log).starting_at(100);
    assert_eq!(entry.parse("a #256;").unwrap_err().span(), Span::from(102..106));
    assert_eq!(entry.recover("a; ; #256").1[1].span(), Span::from(105..109));
}

#[test]
fn they_run_inside_the_text_of_an_error_item() {
    grammar! {
        grammar Broken(seen: &mut Vec<&'input str>);
        skip = " ";
        skip = r"#[0-9]" { seen.push(text) };
        pub all = ("a" ";" | error ";")*;
    }
    let mut seen = Vec::new();
    assert_eq!(Broken::all(&mut seen).recover("#0 ? #1 ? ? #2 ? ; #3").1.len(), 1);
    assert_eq!(seen, ["#0", "#1", "#2", "#3"]);
}

#[test]
fn with_a_layout_they_run_after_the_rules_that_end_before_them() {
    grammar! {
        grammar Lined(log: &mut Vec<String>);
        skip = r"\s+";
        skip = r"#[a-z]*" { log.push(text.into()) };
        token name = r"[a-z]";
        pub all = line*;
        line = head:name (newline | ":" newline indent line+ dedent) { log.push(head.into()) };
    }
    let text = "a #x\nb:\n c\n#doc\nd\n#end";
    let wanted = "a #x c b #doc d #end";
    assert_eq!(logged(|log| Lined::all(log).parse(text).unwrap()), wanted);
    assert_eq!(logged(|log| _ = Lined::all(log).forest(text).unwrap().values().count()), wanted);
}
