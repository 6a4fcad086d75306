//! Which reading `ordered` and the ranks choose, case by case.

use crate::entry;
use pwd_parser::ErrorKind;

#[track_caller]
fn check(grammar: &str, text: &str, wanted: &str) {
    let tree = entry(grammar).ordered().tree(text).unwrap();
    assert_eq!(tree.to_string().replace('"', ""), wanted);
}

#[test]
fn the_first_difference_from_the_top_decides() {
    check(r#"e = e "+" e | "n";"#, "n+n+n", "(e (e (e n) + (e n)) + (e n))");
    check(r#"e = "n" | e "+" e;"#, "n+n+n", "(e (e n) + (e (e n) + (e n)))");
    check(r#"e = e "+" e | e "*" e | "n";"#, "n*n+n", "(e (e (e n) * (e n)) + (e n))");
}

#[test]
fn readings_that_began_apart_do_not_lose_together() {
    check(r#"r = r r | r"[ab]+";"#, "aba", "(r (r (r a) (r b)) (r a))");
}

#[test]
fn what_the_sink_has_heard_still_counts() {
    let grammar = r#"e = e "!" | e "+" e | e "?" | "n";"#;
    check(grammar, "n!+n+n", "(e (e (e n) !) + (e (e n) + (e n)))");
    check(grammar, "n?+n+n", "(e (e (e (e n) ?) + (e n)) + (e n))");
}

#[test]
fn a_list_is_chosen_from_its_first_element_on() {
    check(r#"s = i*; i = "a" | "ab" | "bc" | "c";"#, "abc", "(s (i a) (i bc))");
    check(r#"s = i*; i = "ab" | "a" | "bc" | "c";"#, "abc", "(s (i ab) (i c))");
    let long = "(i aa) ".repeat(30) + &"(i a) ".repeat(10);
    let wanted = format!("(s {})", long.trim_end());
    check(r#"s = i[40..=100]; i = "aa" | "a";"#, &"a".repeat(70), &wanted);
}

#[test]
fn a_choice_waits_until_it_is_known_whether_a_list_goes_on() {
    let grammar = r#"s = (x "," "y")* x "," "z"; x = "a" | "a,ya";"#;
    check(grammar, "a,ya,z", "(s (x a) , y (x a) , z)");
    let grammar = r#"s = lazy<(x "," "y")*> x "," "z"; x = "b,y" | "a" | "a,ya" | "b";"#;
    check(grammar, "a,ya,ya,z", "(s (x a) , y (x a,ya) , z)");
    check(grammar, "a,ya,ya,yb,z", "(s (x a) , y (x a) , y (x a) , y (x b) , z)");
}

#[test]
fn a_pattern_takes_the_longer_match() {
    check(r#"s = r"a+" r"a+";"#, "aaaa", "(s aaa a)");
}

#[test]
fn a_lazy_item_would_rather_stop() {
    let grammar = |item| format!(r#"s = {item} b*; a = "x"; b = "x";"#);
    check(&grammar("a+"), "xxx", "(s (a x) (a x) (a x))");
    check(&grammar("lazy<a+>"), "xxx", "(s (a x) (b x) (b x))");
    check(&grammar("lazy<a?>"), "x", "(s (b x))");
    check(r#"s = lazy "x"?; lazy = "x"?;"#, "x", "(s (lazy x))");
}

#[test]
fn no_reading_goes_round_a_cycle() {
    check(r#"a = b | "x"; b = a | "x";"#, "x", "(a (b x))");
    check(r#"s = s s | "x" | "";"#, "xx", "(s (s x) (s x))");
    check(r#"e = e "!"? > "n";"#, "n!", "(e (e n) !)");
    let all: Vec<String> = (0..40).map(|index| format!("r{index}")).collect();
    let rules: String = all.iter().map(|it| format!("{it} = {} | 'x';", all.join(" | "))).collect();
    check(&rules, "x", &format!("({} x{}", all.join(" ("), ")".repeat(40)));
}

#[test]
fn an_empty_item_is_repeated_only_as_often_as_it_must() {
    let grammar = |item| format!(r#"s = {item}; n = "" | "x";"#);
    check(&grammar("n*"), "", "(s)");
    check(&grammar("n+"), "", "(s (n))");
    check(&grammar("n+"), "x", "(s (n x))");
    check(&grammar("n[2..=5]"), "x", "(s (n) (n x))");
    check(&grammar("n[2..=5]"), "xx", "(s (n x) (n x))");
    check(&grammar("n ** ','"), "", "(s)");
    check(&grammar("n ** ','"), ",", "(s (n) , (n))");
    check(&grammar("n?"), "", "(s (n))");
    check(&grammar("n[40..]"), "x", &format!("(s {}(n x))", "(n) ".repeat(39)));
}

#[test]
fn an_element_that_begins_with_nothing_waits_for_its_end() {
    let grammar = |b| format!(r#"s = (a b)*; a = "x" | ""; b = {b};"#);
    check(&grammar(r#""" | "y""#), "xy", "(s (a x) (b) (a) (b y))");
    check(&grammar(r#""y" | """#), "xy", "(s (a x) (b y))");
}

#[test]
fn the_highest_rank_wins_wherever_it_is_written() {
    let grammar = r#"s = #[prefer] a | #[prefer(3)] b | #[prefer(2)] c | #[prefer(-1)] d | e;
        a = r"[1-3]"; b = "1"; c = r"[12]"; d = r"[1-5]"; e = r"[1-4]";"#;
    for (text, rule) in [("1", "b"), ("2", "c"), ("3", "a"), ("4", "e"), ("5", "d")] {
        let wanted = format!("(s ({rule} \"{text}\"))");
        assert_eq!(entry(grammar).tree(text).unwrap().to_string(), wanted);
        assert_eq!(entry(grammar).ordered().tree(text).unwrap().to_string(), wanted);
    }
    let tie = entry("s = #[prefer] 'x' | #[prefer(1)] 'x';").tree("x");
    assert_eq!(tie.unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_cycle_never_outranks_the_way_out_of_it() {
    let grammar = "a = a | #[prefer(-1)] 'x';";
    assert_eq!(entry(grammar).forest("x").unwrap().count().to_string(), "infinite");
    check(grammar, "x", "(a x)");
}

#[test]
fn long_inputs_need_no_listing_and_no_recursion() {
    let height = |grammar, text: &str| {
        let tree = entry(grammar).ordered().tree(text).unwrap();
        tree.to_string().split('"').next().unwrap().matches('(').count()
    };
    let sum = ["n"; 100].join("+");
    assert_eq!(height("e = e '+' e | 'n';", &sum), 100);
    assert_eq!(height("e = 'n' | e '+' e;", &sum), 2);
    let letters = "a".repeat(20_000);
    assert_eq!(height(r#"l = l i | i; i = "aa" | "a";"#, &letters), 20_001);
    assert_eq!(height(r#"l = i*; i = "aa" | "a";"#, &letters), 2);
    assert_eq!(height(r#"l = l i | i; i = "ab" | "a" | "b" | ";";"#, &"ab;".repeat(9_000)), 27_001);
}

#[test]
fn memory_does_not_grow_with_a_list_of_small_ambiguities() {
    let mut list = entry("s = (i ';')*; i = a | b; a = 'x'; b = 'x';").ordered();
    list.tree(&"x;".repeat(10_000)).unwrap();
    assert!(list.statistics().peak_memory < 20_000, "{:?}", list.statistics());
}
