//! The macro against `load`, and both against their smallest caches, on random inputs.

use pwd_parser::{Entry, Error, Forest, Grammar, Tree, grammar};

/// Describes a forest. Code that is generic in the entry cannot ask for one.
type AllOf<A> = fn(Entry<A>, &str) -> Result<String, Error>;

fn describe<A>(forest: Forest<'_, A>) -> String {
    format!("{} {:?}", forest.count(), forest.trees().take(3).collect::<Vec<_>>())
}

/// All that the calls without actions say of `text`.
fn outcome<A: Clone>(entry: &mut Entry<A>, all_of: AllOf<A>, text: &str) -> Vec<String> {
    let error = |it: &Error| format!("{:?} {:?} {}", it.kind(), it.expected(), it.render("", text));
    let tree = |it: &Tree| {
        let nodes = it.root().descendants().map(|node| (node.token(), node.span().range()));
        format!("{it} {:?}", nodes.collect::<Vec<_>>())
    };
    let forest = all_of(entry.clone(), text);
    let mut derivative = entry.clone().derivative();
    let fed = derivative.feed(text).map(|()| format!("{:?}", derivative.expected()));
    let recognized = entry.recognize(text).map(|()| String::new());
    let results = [recognized, entry.tree(text).map(|it| tree(&it)), forest, fed];
    results.into_iter().map(|result| result.unwrap_or_else(|it| error(&it))).collect()
}

fn recovered<A>(entry: &mut Entry<A>, text: &str) -> (Tree, Vec<String>) {
    let (tree, errors) = entry.recover_tree(text);
    (tree, errors.iter().map(Error::to_string).collect())
}

/// Words of which a sentence can begin with all but the last, which is sometimes any word.
fn random_text(random: &mut fastrand::Rng, entry: Entry, words: &[&str]) -> String {
    let (mut derivative, mut text) = (entry.derivative(), String::new());
    let length = random.usize(..12);
    for attempt in 0..60 {
        let word = words[random.usize(..words.len())];
        if attempt >= length && derivative.is_complete() {
            return text + if random.usize(..4) == 0 { word } else { "" };
        }
        if text.len() < 40 && derivative.feed(word).is_ok() {
            text += word;
        }
    }
    text
}

fn compare<A: Clone>(mut compiled: Entry<A>, all_of: AllOf<A>, source: &str, words: &[&str]) {
    const ROUNDS: usize = 100;
    let mut loaded = Grammar::from_text(source).unwrap().start();
    let all_loaded: AllOf<()> = |entry, text| entry.forest(text).map(describe);
    let mut random = fastrand::Rng::with_seed(6);
    let mut sentences = 0;
    for round in 0..ROUNDS {
        let text = random_text(&mut random, loaded.clone(), words);
        let wanted = outcome(&mut loaded, all_loaded, &text);
        assert_eq!(outcome(&mut compiled, all_of, &text), wanted, "{text:?}");
        sentences += usize::from(wanted[0].is_empty());
        if round % 10 == 9 {
            assert_eq!(recovered(&mut compiled, &text), recovered(&mut loaded, &text), "{text:?}");
            assert_eq!(
                outcome(&mut compiled.clone().max_cache(0), all_of, &text),
                wanted,
                "{text:?}"
            );
            assert_eq!(
                outcome(&mut loaded.clone().max_cache(0), all_loaded, &text),
                wanted,
                "{text:?}"
            );
        }
    }
    assert!((ROUNDS / 5..ROUNDS - 5).contains(&sentences), "{sentences} sentences");
}

/// A test of a grammar whose first rule is `s`, on texts made of `words`.
macro_rules! both_ways {
    ($test:ident, $words:expr, { $($grammar:tt)* }) => {
        #[test]
        fn $test() {
            grammar! { grammar G; $($grammar)* }
            compare(G::s(), |entry, text| entry.forest(text).map(describe), stringify!($($grammar)*), &$words);
        }
    };
}

both_ways!(operators, ["1", "23", "1", "+", "-", "^", "<", "!", "(", ")", ")", " "], {
    skip = r"\s+";
    #[label = "a number"] token number = r"[0-9]+";
    s = number | "(" s ")" > s "!" > #[right] s "^" s > "-" s
      > #[left] s "+" s | s "-" s > #[nonassoc] s "<" s;
});

both_ways!(keywords, ["let ", "IF ", "le", "t", "é", "else ", "=", ";", ";", " ", "/*", "*/"], {
    skip = " " | "/*" until "*/";
    token name = r"\p{L}+" - keywords;
    s = statement*;
    statement = "let" name ("=" name)? ";" | "if"i name statement ("else" statement | !"else") | ";";
});

both_ways!(contested_tokens, ["a", "a", "<", ">", ">", ">>", "=", ",", " "], {
    skip = " ";
    s = kind | s ">>" "a" | s ">" ~ "=" "a";
    kind = "a" angled<kind>?;
    angled<T> = "<" T **? "," ">";
});

both_ways!(interpolation, ["'", "'", "{", "}", "}", "a", " ", "x", "y"], {
    skip = " ";
    #[no_skip] token inside = r"[^'{]+";
    token run = r"x+y";
    s = ("'" (inside | "{" s "}")* "'" | run | "x")+;
});

both_ways!(ambiguity_with_no_lexer, ["a", "b", "ab", "+", "(", ")", ")", "c"], {
    #[allow(missing_associativity)]
    s = s "+" s | #[prefer] "ab" | r"a+" 'b'..='c'[0..=2] | "(" s? ")" !"a";
});

both_ways!(generated_types_and_error_items, ["k", "=", "1", "1", ";", ";", "[", "]", ",", " "], {
    skip = " ";
    token one: u8 = r"1+" { 1 };
    s: usize = all:(Binding | error ";" { Binding { value: Value::One(0) } })* eof { all.len() };
    struct Binding = "k" "=" value:Value ";";
    enum Value = one => One | "[" Value ** "," "]" => List;
});
