//! Generated types as a compiler would keep them: shared variants, spans, owned text and visitors.

use pwd_parser::{ErrorKind, Span, Spanned, grammar};
use std::collections::HashSet;

grammar! {
    #[visit]
    grammar Calc;
    skip = " ";
    token name = r"[a-z]+";
    token number: i64 = r"[0-9]+" { text.parse()? };
    token hex: i64 = r"#[0-9a-f]+" { i64::from_str_radix(&text[1..], 16)? };

    pub enum Expr =
        | atom => _
        > #[right] op:("-" => Sign::Minus | "+" => Sign::Plus) operand:Expr => Unary
        > #[left] left:Expr op:("*" => Op::Mul | "/" => Op::Div) right:Expr => Binary
        > #[left] left:Expr op:additive right:Expr => Binary
        > "let" op:("+" "=" => Op::Add) right:atom "in" left:Expr => Binary;
    additive: Op = "+" => Op::Add | "-" => Op::Sub;
    pub atom: Expr<'input> =
        | number => Number
        | hex => Number
        | "?" { Expr::Number(0) }
        | name => Name
        | "(" Expr ")" => _
        | callee:atom arguments:arguments => Call;
    arguments: Vec<Expr<'input>> = "[" Expr ** "," "]";
}

fn binary<'a>(left: Expr<'a>, op: Op, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary { left: Box::new(left), op, right: Box::new(right) }
}

#[test]
fn alternatives_share_a_variant_across_levels_and_rules() {
    let parse = |text: &'static str| Calc::expr().parse(text).unwrap();
    let minus = Expr::Unary { op: Sign::Minus, operand: Box::new(Expr::Name("a")) };
    let product = binary(Expr::Number(16), Op::Div, minus);
    assert_eq!(parse("1 - #10 / -a"), binary(Expr::Number(1), Op::Sub, product));
    assert_eq!(parse("let += 1 in (?)"), binary(Expr::Number(0), Op::Add, Expr::Number(1)));
    let call = Expr::Call { callee: Box::new(Expr::Name("f")), arguments: vec![Expr::Number(2)] };
    assert_eq!(Calc::atom().parse("f[2]").unwrap(), call);
}

#[test]
fn an_enum_of_tags_has_the_variants_of_all_its_uses() {
    let sign = |op: Op| match op {
        Op::Mul => '*',
        Op::Div => '/',
        Op::Add => '+',
        Op::Sub => '-',
    };
    let all = [Op::Mul, Op::Div, Op::Add, Op::Sub];
    assert_eq!(all.map(|op| (op as u8, sign(op))), [(0, '*'), (1, '/'), (2, '+'), (3, '-')]);
    assert_eq!(HashSet::from(all).len(), 4);
}

#[test]
fn a_tag_is_a_value_wherever_a_group_is() {
    grammar! {
        grammar Tagged;
        token word = r"[a-z]";
        pub all: (Option<Mark>, Vec<Mark>, Spanned<Mark>, Mark) =
            "#" ("!" => Mark::Bang)? ("." => Mark::Dot | "." word => Mark::Word)*
            @("?" => Mark::Ask) (=> Mark::Nothing | ";" => Mark::End);
    }
    let ask = |at: usize| Spanned { value: Mark::Ask, span: Span::from(at..at + 1) };
    let parse = |text: &str| Tagged::all().parse(text).unwrap();
    assert_eq!(
        parse("#!.a.?"),
        (Some(Mark::Bang), vec![Mark::Word, Mark::Dot], ask(5), Mark::Nothing)
    );
    assert_eq!(parse("#?;"), (None, vec![], ask(1), Mark::End));
}

#[test]
fn a_run_through_a_rule_that_makes_variants_counts_toward_the_depth() {
    let error = Calc::atom().parse(&format!("f{}", "[]".repeat(2000))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn long_runs_count_as_one_level() {
    grammar! {
        grammar Runs;
        #[long_runs]
        pub enum Sum = "1" => One | Sum "+1" => More | "(" Sum ")" => Nested;
    }
    assert!(Runs::sum().max_depth(10).parse(&format!("1{}", "+1".repeat(50))).is_ok());
    let nested = format!("{}1{}", "(".repeat(50), ")".repeat(50));
    assert_eq!(Runs::sum().max_depth(10).parse(&nested).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_visitor_meets_every_node_in_order() {
    struct Trace(Vec<String>);
    impl CalcVisit for Trace {
        fn visit_expr(&mut self, expr: &Expr<'_>) {
            if let Expr::Name(name) = expr {
                self.0.push(name.to_string());
            }
            self.walk_expr(expr);
        }

        fn visit_op(&mut self, op: &Op) {
            self.0.push(format!("{op:?}"));
        }
    }
    let mut trace = Trace(Vec::new());
    (&mut trace as &mut dyn CalcVisit).visit_expr(&Calc::expr().parse("f[a * -b, c] + d").unwrap());
    assert_eq!(trace.0, ["f", "a", "Mul", "b", "c", "Add", "d"]);
}

#[test]
fn a_visitor_may_change_the_tree() {
    struct Fold;
    impl CalcVisitMut for Fold {
        fn visit_expr(&mut self, expr: &mut Expr) {
            self.walk_expr(expr);
            if let Expr::Binary { left, op: Op::Add, right } = expr
                && let (Expr::Number(a), Expr::Number(b)) = (&**left, &**right)
            {
                *expr = Expr::Number(a + b);
            }
        }
    }
    let mut expr = Calc::expr().parse("f[1 + 2 + 3] * (4 + 5)").unwrap();
    Fold.visit_expr(&mut expr);
    assert_eq!(expr, Calc::expr().parse("f[6] * 9").unwrap());
}

#[test]
fn a_visitor_goes_through_holders_and_generic_types() {
    grammar! {
        #[visit]
        grammar Held<N: std::str::FromStr + Default>;
        skip = " ";
        token number: N = r"[0-9]" { text.parse().unwrap_or_default() };
        pub struct All = @Leaf (Leaf "," Leaf)? ";" boxed Pair<Leaf*, List<Leaf>> Pair<"x", "y">;
        boxed: Box<Option<Leaf<N>>> = leaf:Leaf? ";" { Box::new(leaf) };
        struct Pair<A, B> = "<" first:A "," second:B ">";
        enum List<T> = "." => End | T List<T> => Link;
        struct Leaf = number;
    }
    struct Digits(u32);
    impl HeldVisit<u32> for Digits {
        fn visit_leaf(&mut self, leaf: &Leaf<u32>) {
            self.0 = 10 * self.0 + leaf.0;
        }
    }
    struct Next;
    impl HeldVisitMut<u32> for Next {
        fn visit_leaf(&mut self, leaf: &mut Leaf<u32>) {
            leaf.0 += 1;
        }
    }
    let mut all = Held::all().parse("0 1, 2; 3; <4 5, 6 7 .> <x, y>").unwrap();
    Next.visit_all(&mut all);
    let mut digits = Digits(0);
    digits.visit_all(&all);
    assert_eq!(digits.0, 12_345_678);
}

#[test]
fn a_node_holds_its_span() {
    grammar! {
        #[span]
        grammar Spans;
        skip = " ";
        token name = r"[a-z]+";
        pub struct Line = Mark Pair value:Value;
        struct Mark = "!";
        pub struct Pair = name "=" Mark;
        enum Value = "0" => Nil | name | "(" Value ")" => _ | "-" inner:Value => Minus | part => _;
        part: Value<'input> = "[" Value* "]" => List;
    }
    let span = |start: usize, end: usize| Span::from(start..end);
    let line = Spans::line().parse(" ! a=! - [0 (b)] ").unwrap();
    let items = vec![Value::Nil { span: span(10, 11) }, Value::Name("b", span(13, 14))];
    let inner = Box::new(Value::List(items, span(9, 16)));
    assert_eq!(
        (inner.span(), line.value.span(), line.span()),
        (span(9, 16), span(7, 16), span(1, 16))
    );
    assert_eq!(line, Line { value: Value::Minus { inner, span: span(7, 16) }, span: span(1, 16) });
    let pair = Spans::pair().parse("a = !").unwrap();
    assert_eq!(pair, Pair("a", Mark { span: span(4, 5) }, span(0, 5)));
}

#[test]
fn span_and_owned_may_be_asked_of_one_rule() {
    grammar! {
        grammar One;
        token name = r"[a-z]+";
        pub struct Outer = first:name "." inner:Inner;
        #[span] #[owned]
        struct Inner = name:name;
    }
    let inner: Inner = Inner { name: String::from("b"), span: Span::from(2..3) };
    assert_eq!(One::outer().parse("a.b").unwrap(), Outer { first: "a", inner });
}

grammar! {
    #[owned]
    #[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
    grammar Owned;
    skip = " ";
    token name = r"[a-z]+";
    token quoted: &'input str = r"'[a-z]*'" { &text[1..text.len() - 1] };
    token upper: String = r"[A-Z]+" { text.to_lowercase() };

    pub enum Item =
        | name => Word
        | upper => Word
        | "[" list<quoted> ("=" name name?)? "]" => List
        | "<" Couple<name, Item> ">" => Nested
        | "*" boxed ("!" => Flag::On) => Boxed;
    list<T>: Vec<T> = T ** ",";
    boxed: Box<&'input str> = text:name { Box::new(text) };
    struct Couple<A, B> = first:A second:B;
}

#[test]
fn an_owned_tree_outlives_its_text() {
    let parse = |text: &str| -> Item { Owned::item().parse(&String::from(text)).unwrap() };
    let word = |text: &str| text.to_owned();
    assert_eq!(parse("ab"), parse("AB"));
    let list = Item::List(vec![word("a"), word("")], Some((word("b"), Some(word("c")))));
    assert_eq!(parse("['a', '' = b c]"), list);
    let couple = Couple { first: word("a"), second: Item::Word(word("b")) };
    assert_eq!(parse("<a b>"), Item::Nested(Box::new(couple)));
    assert_eq!(parse("*a!"), Item::Boxed(Box::new(word("a")), Flag::On));
}

#[test]
fn the_headers_derive_is_for_all_types() {
    let parse = |text: &str| Owned::item().parse(text).unwrap();
    assert!(parse("a") < parse("[]") && Flag::On <= Flag::On);
    assert_eq!(HashSet::from([parse("a"), parse("A"), parse("b")]).len(), 2);
}

#[test]
fn a_derive_that_no_tree_could_have_stays_with_the_grammars_struct() {
    grammar! {
        #[derive(Clone, Copy, Default)]
        grammar Plain;
        pub enum Bits = "0"+ => Zeros | "1" => One;
    }
    let Plain = Default::default();
    assert_eq!(Plain::bits().parse("1").unwrap().clone(), Bits::One);
}

#[test]
fn copy_is_derived_where_all_types_can_have_it() {
    grammar! {
        #[derive(Clone, Copy, PartialEq)]
        #[cfg_attr(test, derive(Eq, Hash))]
        #[cfg_attr(not(test), derive(Missing))]
        grammar Flat;
        token digit: u8 = r"[0-9]" { text.parse()? };
        pub struct Move = piece:Piece? side:("<" => Side::Left | ">" => Side::Right) steps:@digit;
        enum Piece = "K" => King | r"[a-z]" => Other;
    }
    let one = Flat::r#move().parse("K<3").unwrap();
    assert_eq!(HashSet::from([one, one]).len(), 1);
    assert_eq!((one.piece, one.side), (Some(Piece::King), Side::Left));
}

#[test]
fn copy_stays_with_the_grammars_struct_if_a_type_is_boxed() {
    grammar! {
        #[derive(Clone, Copy)]
        grammar Deep;
        pub enum Count = "0" => Zero | "s" Count? => Next;
    }
    assert_eq!(Deep::count().parse("s").unwrap(), Count::Next(None));
}

#[test]
fn structs_get_the_headers_default() {
    grammar! {
        #[derive(Default)]
        grammar Settings;
        skip = " ";
        token name = r"[a-z]+";
        pub struct File = title:Title rest:(name "," name)*;
        struct Title = "#" @name;
    }
    assert_eq!(File::default(), File { title: Title::default(), rest: Vec::new() });
    assert_ne!(Settings::file().parse("# a").unwrap(), File::default());
}
