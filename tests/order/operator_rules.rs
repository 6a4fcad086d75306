//! `#[operator]`: a rule's alternatives mean what they would if they were written in its place.

use crate::model::{Alternative, Item};
use crate::{entry, random, seeds};
use fastrand::Rng;
use pwd_parser::{Entry, Grammar, Node, grammar};

#[test]
fn generated_types_keep_their_precedence() {
    grammar! {
        grammar Logic;
        skip = " ";
        token name = r"[a-z]+";
        enum Expr = name > Not > #[left] And;
        #[operator] struct Not = "!" operand:Expr;
        #[operator] struct And = left:Expr "&" right:Expr;
    }
    fn show(expr: &Expr<'_>) -> String {
        match expr {
            Expr::Name(name) => (*name).to_owned(),
            Expr::Not(not) => format!("(!{})", show(&not.operand)),
            Expr::And(and) => format!("({} & {})", show(&and.left), show(&and.right)),
        }
    }
    let mut expr = Logic::expr();
    assert_eq!(show(&expr.parse("!a & b & !!c").unwrap()), "(((!a) & b) & (!(!c)))");
    assert_eq!(expr.statistics().forks, 0);
}

#[test]
fn generic_rules_and_spans_are_seen_through() {
    grammar! {
        grammar Sums;
        e: i32 =
            | digit:r"[0-9]" { digit.parse()? }
            > #[right] it:infix<"^"> { it.0.pow(it.1.try_into()?) }
            > #[left] it:@wrapped<infix<"*">> { it.value.0 * it.value.1 }
            > #[left] it:infix<"-"> { it.0 - it.1 };
        #[operator] infix<Sign>: (i32, i32) = a:e Sign b:e;
        #[operator] wrapped<T>: T = T;
    }
    assert_eq!(Sums::e().parse("9-2*2^1^5-1").unwrap(), 4);
}

#[test]
fn a_chain_of_comparisons_stays_one_node() {
    let mut e = entry("e = 'n' > #[nonassoc] c > #[left] e '&' e; #[operator] c = e ('<' e)+;");
    let chain = r#"(e (c (e "n") "<" (e "n") "<" (e "n")))"#;
    assert_eq!(e.tree("n<n<n&n").unwrap().to_string(), format!(r#"(e {chain} "&" (e "n"))"#));
}

#[test]
fn elsewhere_it_is_a_rule_like_any_other() {
    let grammar =
        "e = 'n' | '[' add ']' > #[left] e '*' e > #[left] add; #[operator] add = e '+' e;";
    assert_eq!(entry(grammar).forest("[n+n+n]").unwrap().count(), 2);
}

#[test]
fn operator_rules_may_lead_to_each_other_without_end() {
    let ring: String = (0..500).map(|it| format!("#[operator] o{it} = o{};", it + 1)).collect();
    let grammar = format!("e = 'n' > #[left] o0; {ring} #[operator] o500 = o0 | e '+' e;");
    assert!(entry(&grammar).ordered().tree("n+n+n").is_ok());
}

#[test]
fn mistakes_are_named() {
    let error = Grammar::from_text("e = 'n' | m; #[operator] m = e '*' e;").unwrap_err();
    assert!(error.to_string().contains("no level of precedence uses the operator `m`"), "{error}");
    let warnings = |text| -> Vec<String> {
        Grammar::from_text(text).unwrap().warnings().iter().map(ToString::to_string).collect()
    };
    let hidden = warnings("e = 'n' > #[left] b; #[operator] b = m; m = e '*' e;");
    assert!(
        matches!(&hidden[..], [it] if it.contains("`#[operator]` on the rule `m`")),
        "{hidden:?}"
    );
    let open = warnings("e = 'n' > m; #[operator] m = e '*' e;");
    assert!(matches!(&open[..], [it] if it.contains("has no associativity")), "{open:?}");
    for right in [
        "e = 'n' | p > #[left] e '*' e; p = '(' e ')';",
        "e = 'n' > neg > '!' e; neg = '-' e;",
        "e = 'n' | f > #[left] e '*' e; f = 'f' e !'*';",
    ] {
        assert_eq!(warnings(right), [""; 0], "{right}");
    }
}

/// All trees, with no nodes for the rules after `r1`.
fn trees(entry: &Entry, text: &str) -> Option<Vec<String>> {
    fn print(node: Node<'_>) -> String {
        let children: String = node.children().map(print).collect();
        match node.rule() {
            Some("r0" | "r1") => format!("({children})"),
            Some(_) => children,
            None => node.text().to_owned(),
        }
    }
    let forest = entry.clone().forest(text).ok()?;
    let mut all: Vec<String> = forest.trees().map(|tree| print(tree.root())).collect();
    all.sort();
    Some(all)
}

#[test]
fn moving_alternatives_into_operator_rules_changes_no_tree() {
    let mut settled = 0;
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let model = random::operators(rng, seed % 2 == 0);
        let mut moved = model.clone();
        // A rule that begins a level makes sure that there is one.
        for index in (1..model.rules[0].len()).filter(|&it| model.rules[0][it].is_looser) {
            for _ in 0..rng.usize(..3) {
                let reference = vec![Item::Rule(moved.rules.len())];
                let items = std::mem::replace(&mut moved.rules[0][index].items, reference);
                moved.rules.push(vec![Alternative { items, ..Alternative::default() }]);
            }
        }
        let mut source = moved.to_string();
        for rule in 2..moved.rules.len() {
            source = source.replace(&format!("; r{rule} ="), &format!("; #[operator] r{rule} ="));
        }
        let (inline, apart) = (entry(&model.to_string()), entry(&source));
        for letters in random::sentences(rng, &model).iter().filter(|it| it.len() < 8) {
            let text = model.spell(letters);
            let wanted = trees(&inline, &text);
            assert_eq!(trees(&apart, &text), wanted, "{text:?} in {source}");
            settled += usize::from(moved.rules.len() > 2 && letters.len() > 4 && wanted.is_some());
        }
    }
    assert!(settled > 100, "{settled}");
}
