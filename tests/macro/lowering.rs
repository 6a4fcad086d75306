//! Groups, options and repetitions against the plain rules that define them, by counts of trees.

use fastrand::Rng;
use pwd_parser::Grammar;

/// Writes one random grammar twice: as a user would, and in plain rules.
struct Writer {
    random: Rng,
    helpers: Vec<String>,
}

/// The two spellings of an item.
struct Both {
    sugar: String,
    plain: String,
}

impl Writer {
    /// A new plain rule, in whose body `SELF` is the rule itself.
    fn helper(&mut self, body: &str) -> String {
        let name = format!("h{}", self.helpers.len());
        self.helpers.push(format!("{name} = {};", body.replace("SELF", &name)));
        name
    }

    fn choice(&mut self, depth: usize) -> Both {
        let (mut sugar, mut plain) = (Vec::new(), Vec::new());
        for _ in 0..=self.random.usize(..2) {
            let items: Vec<Both> = (0..=self.random.usize(..3)).map(|_| self.item(depth)).collect();
            let prefer = if self.random.usize(..12) == 0 { "#[prefer] " } else { "" };
            sugar.push(items.iter().fold(prefer.to_owned(), |all, it| all + &it.sugar + " "));
            plain.push(items.iter().fold(prefer.to_owned(), |all, it| all + &it.plain + " "));
        }
        Both { sugar: sugar.join("| "), plain: plain.join("| ") }
    }

    fn atom(&mut self) -> Both {
        let atom = self.random.choice(["'a'", "'a'", "'b'", "'b'", "\"ab\"", "t"]).unwrap();
        Both { sugar: atom.to_owned(), plain: atom.to_owned() }
    }

    fn item(&mut self, depth: usize) -> Both {
        if depth == 0 || self.random.usize(..3) == 0 {
            return self.atom();
        }
        let inner = if self.random.usize(..2) == 0 { self.atom() } else { self.group(depth - 1) };
        let (x, s) = (&inner.plain, self.atom().plain);
        let times = |count: usize| format!("\"\" {}", format!("{x} ").repeat(count));
        let star = self.helper(&format!("\"\" | SELF {x}"));
        let list = self.helper(&format!("{x} | SELF {s} {x}"));
        let forms = [
            (String::new(), x.clone()),
            ("?".to_owned(), format!("\"\" | {x}")),
            ("?".to_owned(), format!("\"\" | {x}")),
            ("*".to_owned(), star.clone()),
            ("+".to_owned(), format!("{star} {x}")),
            ("[2]".to_owned(), times(2)),
            ("[2..]".to_owned(), format!("{star} {}", times(2))),
            ("[0..=3]".to_owned(), (0..=3).map(times).collect::<Vec<_>>().join(" | ")),
            (format!(" ++ {s}"), list.clone()),
            (format!(" ** {s}"), format!("\"\" | {list}")),
            (format!(" ++? {s}"), format!("{list} | {list} {s}")),
            (format!(" **? {s}"), format!("\"\" | {list} | {list} {s}")),
        ];
        let (suffix, body) = self.random.choice(&forms).unwrap();
        Both { sugar: format!("{}{suffix}", inner.sugar), plain: self.helper(body) }
    }

    fn group(&mut self, depth: usize) -> Both {
        let Both { sugar, plain } = self.choice(depth);
        Both { sugar: format!("({sugar})"), plain: self.helper(&plain) }
    }
}

fn count(grammar: &Grammar, text: &str) -> Option<String> {
    grammar.start().forest(text).ok().map(|forest| forest.count().to_string())
}

#[test]
fn sugar_keeps_the_number_of_trees() {
    let (mut unique, mut ambiguous) = (0, 0);
    for seed in 0..100 {
        let mut writer = Writer { random: Rng::with_seed(seed), helpers: Vec::new() };
        let Both { sugar, plain } = writer.choice(2);
        let rest = "t = 'b' | 'a' s;";
        let source = format!("s = {sugar}; {rest}");
        let written = Grammar::from_text(&source).expect(&source);
        let defined =
            Grammar::from_text(&format!("s = {plain}; {rest} {}", writer.helpers.concat()))
                .unwrap();
        for bits in 1_u32..64 {
            let text: String =
                (0..bits.ilog2()).map(|at| ['a', 'b'][(bits >> at & 1) as usize]).collect();
            let wanted = count(&defined, &text);
            assert_eq!(count(&written, &text), wanted, "{text:?} in {source}");
            unique += usize::from(wanted.as_deref() == Some("1"));
            ambiguous += usize::from(wanted.is_some_and(|count| count != "1"));
        }
    }
    assert!(unique > 200 && ambiguous > 200, "{unique} {ambiguous}");
}
