//! The textbook algorithm's results, sizes and limits.

extern crate std;

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::Cell;
use core::iter::{repeat, repeat_n};

use super::{Arena, Error, Language};

type Chars<'arena, V> = Language<'arena, char, V>;

fn both_arenas() -> [Arena<char>; 2] {
    [Arena::new(), Arena::new().with_compaction(false)]
}

/// `sum = sum "+" sum | "1"`, with its brackets written out.
fn sums(arena: &Arena<char>) -> Chars<'_, String> {
    let sum = arena.rule::<String>();
    let addition = sum.then(arena.literal('+')).then(sum).map(|((a, _), b)| format!("({a}+{b})"));
    sum.define(addition.or(arena.literal('1').map(String::from)));
    sum
}

/// `depth = "(" depth ")" | ""`
fn brackets(arena: &Arena<char>) -> Chars<'_, usize> {
    let depth = arena.rule::<usize>();
    let nested = arena.literal('(').then(depth).then(arena.literal(')'));
    depth.define(nested.map(|((_, inner), _)| inner + 1).or(arena.epsilon(0)));
    depth
}

/// The length of `x,x,x`: by left recursion, by right recursion and by repetition.
fn lists(arena: &Arena<char>) -> [Chars<'_, usize>; 3] {
    let (item, comma) = (arena.literal('x').map(|_| 1), arena.literal(','));
    let (left, right) = (arena.rule::<usize>(), arena.rule::<usize>());
    left.define(left.then(comma).then(item).map(|((a, _), b)| a + b).or(item));
    right.define(item.then(comma).then(right).map(|((a, _), b)| a + b).or(item));
    [left, right, item.then(comma.then(item).repeat()).map(|(_, rest)| 1 + rest.len())]
}

fn joined(item: &str, separator: &str, count: usize) -> String {
    vec![item; count].join(separator)
}

/// The size of the derivative after each item of a list of 100.
fn sizes(mut list: Chars<'_, usize>) -> Vec<usize> {
    let mut sizes = Vec::new();
    for token in joined("x", ",", 100).chars() {
        list = list.derive(token).unwrap();
        sizes.extend((token == 'x').then(|| list.size().unwrap()));
    }
    assert_eq!(list.parse_empty(), Ok(vec![100]));
    sizes
}

#[test]
fn an_ambiguous_sum_has_each_bracketing_once() {
    for arena in both_arenas() {
        let sum = sums(&arena);
        for (operands, catalan) in (1..).zip([1, 1, 2, 5, 14, 42, 132]) {
            let mut parses = sum.parse(joined("1", "+", operands).chars()).unwrap();
            assert_eq!(parses.len(), catalan);
            parses.sort();
            parses.dedup();
            assert_eq!(parses.len(), catalan);
        }
        assert_eq!(sum.parse("1++1".chars()), Ok(vec![]));
        assert_eq!(sum.parse("1+".chars()), Ok(vec![]));
    }
}

#[test]
fn partial_parses_come_shortest_first_and_stop_at_a_dead_end() {
    for arena in both_arenas() {
        let parses = sums(&arena).parse_prefixes("1+1".chars().chain(repeat('+')));
        assert_eq!(parses, Ok(vec![("1".into(), 1), ("(1+1)".into(), 3)]));
    }
}

#[test]
fn nullability_is_a_least_fixed_point() {
    for arena in both_arenas() {
        let [a, b, looping] = [(); 3].map(|()| arena.rule::<()>());
        a.define(b.or(arena.epsilon(())));
        b.define(a);
        looping.define(looping);
        assert_eq!(a.then(b).is_nullable(), Ok(true));
        assert_eq!(looping.is_nullable(), Ok(false));
        assert_eq!(looping.is_empty(), Ok(true));
        assert_eq!(looping.parse(['x']), Ok(vec![]));
    }
}

#[test]
fn only_a_cycle_that_the_input_uses_makes_the_parses_infinite() {
    for arena in both_arenas() {
        let endless = arena.epsilon(()).repeat().then(arena.literal('a')).map(|(_, a)| a);
        let either = endless.or(arena.literal('b'));
        assert_eq!(either.parse(['a']), Err(Error::Infinite));
        assert_eq!(either.parse(['b']), Ok(vec!['b']));
    }
}

#[test]
fn a_derivative_is_lazy_and_visits_a_shared_node_once() {
    let calls = Rc::new(Cell::new(0));
    let counter = Rc::clone(&calls);
    let arena = Arena::new();
    let token = arena.token("any", move |_: &char| counter.replace(counter.get() + 1) < 9);
    let doubled = (0..80).fold(token, |language, _| language.or(language));
    let derivative = doubled.derive('x').unwrap();
    assert_eq!(calls.get(), 0);
    assert_eq!(derivative.is_nullable(), Ok(true));
    assert_eq!(derivative.size(), Ok(1));
    assert_eq!(calls.get(), 1);
}

#[test]
fn derivatives_by_different_tokens_can_be_combined() {
    for arena in both_arenas() {
        let text = arena.rule::<String>();
        let more = text.then(arena.token("any", |_| true)).map(|(text, c)| format!("{text}{c}"));
        text.define(more.or(arena.epsilon(String::new())));
        let either = text.derive('a').unwrap().or(text.derive('b').unwrap());
        assert_eq!(either.parse(['c']).unwrap(), ["ac", "bc"]);
    }
}

#[test]
fn compaction_keeps_a_list_at_a_constant_size() {
    for list in lists(&Arena::new()) {
        let sizes = sizes(list);
        assert!(sizes[2..].iter().all(|&size| size == sizes[2] && size < 30), "{sizes:?}");
    }
    for list in lists(&Arena::new().with_compaction(false)) {
        assert!(sizes(list).is_sorted_by(|earlier, later| earlier < later));
    }
}

#[test]
fn long_and_deep_inputs_and_grammars_need_little_stack() {
    const SIZE: usize = 3_000;
    let test = || {
        let arena = Arena::new().with_limit(200 * SIZE);
        let nested = repeat_n('(', SIZE).chain(repeat_n(')', SIZE));
        assert_eq!(brackets(&arena).parse(nested), Ok(vec![SIZE]));
        for list in lists(&arena) {
            assert_eq!(list.parse(joined("x", ",", SIZE).chars()), Ok(vec![SIZE]));
        }
        let tower = (0..SIZE).fold(arena.literal('x').map(|_| 0), |below, _| below.map(|n| n + 1));
        assert_eq!(tower.parse(['x']), Ok(vec![SIZE]));
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn too_many_parses_or_too_large_a_parse_pass_the_limit() {
    let arena = Arena::new().with_limit(500_000);
    let sum = joined("1", "+", 40).chars().try_fold(sums(&arena), Language::derive).unwrap();
    assert_eq!(sum.is_nullable(), Ok(true));
    assert_eq!(sum.parse_empty(), Err(Error::Limit));

    let doubled = (0..80).fold(arena.epsilon(()), |half, _| half.then(half).map(drop));
    assert_eq!(doubled.parse_empty(), Err(Error::Limit));
}

#[test]
fn parsing_leaves_the_arena_as_large_as_it_was() {
    let arena = Arena::new().with_limit(2_000);
    let depth = brackets(&arena);
    assert_eq!(depth.parse(repeat('(')), Err(Error::Limit));
    for _ in 0..200 {
        assert_eq!(depth.parse("(())".chars()), Ok(vec![2]));
    }
}

#[test]
fn cycles_leak_no_token_value_or_closure() {
    for compacts in [true, false] {
        // Each clone counts as one owner until it is dropped.
        let counter = Rc::new(());
        let (in_predicate, in_reduction) = (Rc::clone(&counter), Rc::clone(&counter));
        let arena = Arena::new().with_compaction(compacts);
        let token = arena.token("any", move |token| Rc::ptr_eq(token, &in_predicate));
        let list = arena.rule();
        let longer = list.then(token).map(move |_| Rc::clone(&in_reduction));
        list.define(longer.or(arena.epsilon(Rc::clone(&counter))));

        let rest = repeat_n(Rc::clone(&counter), 5).try_fold(list, Language::derive).unwrap();
        assert_eq!(rest.parse_prefixes([Rc::clone(&counter)]).unwrap().len(), 2);
        assert_eq!(Rc::strong_count(&counter), 1 + 3 + 5);
        drop(arena);
        assert_eq!(Rc::strong_count(&counter), 1);
    }
}

#[test]
fn a_drawing_keeps_names_as_text() {
    let arena = Arena::<char>::new();
    let language = arena.token("\"]\\N&lt;\n", |_| true).or(arena.epsilon('x'));
    let expected = r#"digraph {
  ordering=out;
  n0 [label="∪", shape=circle];
  n0 -> n1;
  n0 -> n2;
  n1 [label="\"]\\N&amp;lt;\n", shape=box];
  n2 [label="ε", shape=plain];
}
"#;
    assert_eq!(language.to_dot().unwrap(), expected);
}

#[test]
#[should_panic = "different arenas"]
fn languages_of_two_arenas_do_not_mix() {
    let [one, other] = both_arenas();
    let _ = one.literal('a').or(other.literal('b'));
}

#[test]
#[should_panic = "only a rule with no body"]
fn a_rule_is_defined_once() {
    let arena = Arena::new();
    brackets(&arena).define(arena.empty());
}
