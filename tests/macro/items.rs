//! What each kind of item matches, and its value.

use pwd_parser::{ErrorKind, Span, Spanned, grammar};

grammar! {
    grammar Items;
    skip = r"\s+";
    token name = r"[a-z]+" - keywords;
    token number: u32 = r"[0-9]+" { text.parse()? };

    pub literals: (&'input str, &'input str, &'input str) = a:"if" b:'+' c:"" ;
    pub any_case: &'input str = "select"i;
    pub patterns: (&'input str, &'input str) = r"\p{Greek}+" 'A'..='F';
    pub optional: (Option<u32>, Option<&'input str>) = number? "," name?;
    pub star: Vec<u32> = number*;
    pub plus: Vec<u32> = number+;
    pub bounded: (Vec<u32>, Vec<u32>, Vec<u32>) = number[2] "," number[1..=3] "," number[2..];
    pub separated: Vec<u32> = number ** ",";
    pub separated_plus: Vec<u32> = number ++ ",";
    pub trailing: Vec<u32> = number **? ",";
    pub trailing_plus: Vec<u32> = number ++? ",";
    pub valued_separator: Vec<u32> = number ++? number;
    pub nested: Vec<Vec<Option<u32>>> = ("[" (number? ";")* "]")*;
    pub group: (u32, &'input str) = "(" (number name | n:name "=" v:number { (v, n) }) ")";
    pub operator: Vec<(&'input str, u32)> = (("+" | "-") number)*;
    pub texts: (&'input str, &'input str, &'input str) = $(name number*) "," $number "," text<name?>;
    pub spans: (Spanned<u32>, Spanned<Vec<&'input str>>, Spanned<&'input str>) =
        @number @name+ @$("(" number ")");
    pub many_options: Vec<bool> =
        a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? {
            [a, b, c, d, e, f, g].iter().map(Option::is_some).collect()
        };
    pub glued: &'input str = ">" ~ ">" { "shift" } | ">" "!" ">" { "apart" };
    pub ended: u32 = number eof;
    pub guarded: Vec<&'input str> = (name !(number | ".") | n:name number { &n[..1] } | ".")*;
}

#[test]
fn literals_and_patterns_give_their_text() {
    assert_eq!(Items::literals().parse("if +").unwrap(), ("if", "+", ""));
    assert_eq!(Items::any_case().parse("SeLeCt").unwrap(), "SeLeCt");
    assert_eq!(Items::patterns().parse("αβγ C").unwrap(), ("αβγ", "C"));
}

#[test]
fn options() {
    assert_eq!(Items::optional().parse("1, x").unwrap(), (Some(1), Some("x")));
    assert_eq!(Items::optional().parse(", x").unwrap(), (None, Some("x")));
    assert_eq!(Items::optional().parse("1,").unwrap(), (Some(1), None));
}

#[test]
fn more_options_than_are_spliced() {
    for bits in 0..128 {
        let wanted: Vec<bool> = (0..7).map(|bit| bits >> bit & 1 == 1).collect();
        let present = ["a ", "b ", "c ", "d ", "e ", "f ", "g "].iter().zip(&wanted);
        let text: String = present.filter(|(_, is)| **is).map(|(letter, _)| *letter).collect();
        assert_eq!(Items::many_options().parse(&text).unwrap(), wanted);
    }
}

#[test]
fn repetitions() {
    assert_eq!(Items::star().parse("").unwrap(), []);
    assert_eq!(Items::star().parse("1 2 3").unwrap(), [1, 2, 3]);
    assert_eq!(Items::plus().parse("4").unwrap(), [4]);
    assert!(Items::plus().parse("").is_err());
    let nested = Items::nested().parse("[1; ;] [] [2;]").unwrap();
    assert_eq!(nested, [vec![Some(1), None], vec![], vec![Some(2)]]);
}

#[test]
fn bounds() {
    let lists = Items::bounded().parse("1 2, 3 4 5, 6 7 8 9").unwrap();
    assert_eq!(lists, (vec![1, 2], vec![3, 4, 5], vec![6, 7, 8, 9]));
    for text in ["1, 3, 6 7", "1 2 3, 3, 6 7", "1 2, , 6 7", "1 2, 3 4 5 6, 6 7", "1 2, 3, 6"] {
        assert!(Items::bounded().parse(text).is_err(), "{text}");
    }
}

#[test]
fn large_bounds_keep_their_order_and_never_fork() {
    grammar! {
        grammar Large;
        skip = " ";
        token number: usize = r"[0-9]+" { text.parse()? };
        pub between: Vec<usize> = number[70..=203];
        pub at_least: Vec<usize> = number[100..];
        pub exactly: Vec<usize> = number[65535];
    }
    let count_to = |length: usize| -> (Vec<usize>, String) {
        ((0..length).collect(), (0..length).map(|it| format!("{it} ")).collect())
    };
    let mut between = Large::between();
    for length in 0..220 {
        let (list, text) = count_to(length);
        assert_eq!(between.parse(&text).ok(), (70..=203).contains(&length).then(|| list.clone()));
        assert_eq!(between.statistics().forks, 0);
        assert_eq!(Large::at_least().parse(&text).ok(), (length >= 100).then_some(list));
    }
    let (list, text) = count_to(65_535);
    assert_eq!(Large::exactly().parse(&text).unwrap(), list);
}

#[test]
fn separators() {
    let all = |text: &str| {
        let (mut a, mut b) = (Items::separated(), Items::separated_plus());
        let (mut c, mut d) = (Items::trailing(), Items::trailing_plus());
        [a.parse(text).ok(), b.parse(text).ok(), c.parse(text).ok(), d.parse(text).ok()]
    };
    let list = || Some(vec![1, 2]);
    assert_eq!(all("1, 2"), [list(), list(), list(), list()]);
    assert_eq!(all("1, 2,"), [None, None, list(), list()]);
    assert_eq!(all(""), [Some(vec![]), None, Some(vec![]), None]);
    assert_eq!(all(","), [None, None, None, None]);
    assert_eq!(Items::valued_separator().parse("1 2 3 4").unwrap(), [1, 3]);
}

#[test]
fn groups() {
    assert_eq!(Items::group().parse("(1 x)").unwrap(), (1, "x"));
    assert_eq!(Items::group().parse("(y = 2)").unwrap(), (2, "y"));
    assert_eq!(Items::operator().parse("+ 1 - 2").unwrap(), [("+", 1), ("-", 2)]);
}

#[test]
fn texts_and_spans_leave_out_skipped_text_at_their_ends() {
    assert_eq!(Items::texts().parse(" x 1  2 , 007 , y ").unwrap(), ("x 1  2", "007", "y"));
    assert_eq!(Items::texts().parse("x , 1 , ").unwrap(), ("x", "1", ""));
    let (number, names, text) = Items::spans().parse(" 12 x y ( 3 ) ").unwrap();
    assert_eq!(number, Spanned { value: 12, span: Span::from(1..3) });
    assert_eq!(names, Spanned { value: vec!["x", "y"], span: Span::from(4..7) });
    assert_eq!(text, Spanned { value: "( 3 )", span: Span::from(8..13) });
}

#[test]
fn guards() {
    assert_eq!(Items::glued().parse(">>").unwrap(), "shift");
    assert_eq!(Items::glued().parse("> >").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(Items::ended().parse("7 ").unwrap(), 7);
    assert_eq!(Items::guarded().parse("xx yy 1 . zz").unwrap(), ["xx", "y", ".", "zz"]);
    assert!(Items::guarded().parse("xx .").is_err());
}

#[test]
fn values_without_a_lexer() {
    grammar! {
        grammar Characters;
        pub all: (&'input str, Vec<&'input str>, &'input str, &'input str, Spanned<&'input str>) =
            a:"let" b:'0'..='9'+ c:"ab"i d:r"x*y" e:@"end";
        pub words: Vec<&'input str> = (w:$'a'..='z'+ !'a'..='z' " "*)*;
    }
    let end = Spanned { value: "end", span: Span::from(10..13) };
    assert_eq!(
        Characters::all().parse("let12aBxxyend").unwrap(),
        ("let", vec!["1", "2"], "aB", "xxy", end)
    );
    assert_eq!(Characters::words().parse("to  be").unwrap(), ["to", "be"]);
}
