//! The ambiguity error shows true readings, and each cure that it offers works when it is applied.

use crate::model::{Alternative, Item, Model};
use crate::{entry, random, seeds};
use fastrand::Rng;
use pwd_parser::{Error, ErrorKind, Grammar, Tree};
use std::collections::BTreeMap;

#[track_caller]
fn ambiguous(grammar: &str, text: &str) -> Error {
    let error = entry(grammar).tree(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}");
    error
}

/// Without the last, which is always `ordered`.
fn cures(error: &Error) -> Vec<&str> {
    let mut cures: Vec<&str> = error.help().unwrap().split("; or ").collect();
    assert!(cures.pop().unwrap().contains("--ordered"), "{error}");
    cures
}

#[test]
fn application_against_unary_minus() {
    let grammar = |application| {
        format!(
            r#"skip = " "; token n = r"[a-z]";
            e = n > #[left] {application} > "-" e > #[left] #[prefer] e "-" e;"#
        )
    };
    let error = ambiguous(&grammar("e e"), "a - b - c");
    assert!(error.message().ends_with("`(a - b) - c` or as `a - (b (- c))`"), "{error}");
    assert!(matches!(cures(&error)[..], [it] if it.ends_with(r#"`e !"-" e`"#)), "{error}");
    assert!(entry(&grammar(r#"e !"-" e"#)).tree("a - b - c").is_ok());
}

#[test]
fn between_against_and() {
    let grammar = r#"skip = " "; token n = r"[a-z]";
        e = n > #[nonassoc] e "between" e "and" e > #[left] e "and" e;"#;
    let error = ambiguous(grammar, "a between b and c and d");
    let [cure] = cures(&error)[..] else { panic!("{error}") };
    assert!(cure.starts_with("put `#[prefer]` on") && cure.contains(r#"`e "and" e`"#), "{error}");
    let cured = grammar.replace("#[left]", "#[left] #[prefer]");
    let tree = entry(&cured).tree("a between b and c and d").unwrap();
    assert_eq!(tree.root().child("e").unwrap().text(), "a between b and c");
}

#[test]
fn a_ban_on_an_option_holds_only_where_it_is_absent() {
    let error = ambiguous(r#"s = "i" s ("e" s)? | "x";"#, "iixex");
    assert!(cures(&error)[0].ends_with(r#"`"i" s ("e" s | !"e")`"#), "{error}");
}

#[test]
fn a_literal_keeps_its_i() {
    let grammar = |ban| format!(r#"skip = " "; s = "if"i s {ban} | "if"i s "else"i s | "go";"#);
    let error = ambiguous(&grammar(""), "if if go ELSE go");
    assert!(cures(&error)[0].ends_with(r#"`"if"i s !"else"i`"#), "{error}");
    let mut cured = entry(&grammar(r#"!"else"i"#));
    assert!(cured.tree("if if go ELSE go").is_ok());
    assert_eq!(cured.tree("").unwrap_err().expected(), [r#""go""#, r#""if""#]);
}

#[test]
fn a_ban_that_the_rest_of_the_input_needs_is_not_offered() {
    let grammar = r#"top = s ";" s "e"; s = "i" s | "i" s "e" s | "x";"#;
    let error = ambiguous(grammar, "iixex;ixe");
    assert!(matches!(cures(&error)[..], [it] if it.contains("#[prefer]")), "{error}");
}

#[test]
fn the_level_of_an_operator_rule_is_that_of_its_reference() {
    let error = ambiguous("e = 'n' > m; #[operator] m = e '*' e;", "n*n*n");
    assert!(cures(&error)[0].contains("`#[left]`"), "{error}");
}

#[test]
fn a_rule_that_hides_its_operands_is_named() {
    let grammar = "e = 'n' > #[left] mul > #[left] add; mul = e '*' e; add = e '+' e;";
    let cured = grammar.replace("; ", "; #[operator] ");
    for (text, rules) in [("n*n*n", "`mul`,"), ("n+n*n", "`mul` and `add`,")] {
        let error = ambiguous(grammar, text);
        assert!(cures(&error)[0].starts_with(&format!("put `#[operator]` on {rules}")), "{error}");
        assert!(entry(&cured).tree(text).is_ok());
    }
    // With no level to apply, the mark would be an error.
    let error = ambiguous("e = 'n' | mul; mul = e '*' e;", "n*n*n");
    assert!(!error.help().unwrap().contains("#[operator]"), "{error}");
}

#[test]
fn alternatives_that_are_spelt_alike_are_quoted_once() {
    let error = ambiguous("s = t | t; t = 'x';", "x");
    assert!(cures(&error)[0].ends_with("win: either of the two that are spelt `t`"), "{error}");
}

#[test]
fn a_token_and_a_rule_in_one_group_take_a_rank() {
    let error = ambiguous(r#"s = "<" ("x" | b) ">"; b = "x";"#, "<x>");
    assert_eq!(
        cures(&error),
        [r#"put `#[prefer]` on the alternative of `("x" | b)` that is to win"#]
    );
}

#[test]
fn abnf_is_told_of_no_attribute_and_no_ban() {
    for (grammar, text) in [
        ("e = e \"+\" e / \"n\"\n", "n+n+n"),
        ("s = a / b\na = \"x\"\nb = \"x\"\n", "x"),
        ("s = *word\nword = 1*ALPHA\n", "ab"),
    ] {
        let error = Grammar::from_abnf(grammar).unwrap().start().tree(text).unwrap_err();
        let help = error.help().unwrap();
        assert!(help.contains("--ordered") && !help.contains(['#', '!', '>']), "{error}");
    }
}

/// The texts between backquotes.
fn quotes(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

/// The numbers of the alternatives that are spelt `text`.
fn alternatives_spelt(model: &Model, text: &str) -> Vec<usize> {
    let (mut found, mut count) = (Vec::new(), 0);
    model.clone().for_each_alternative(&mut |it| {
        found.extend((it.spelling() == text).then_some(count));
        count += 1;
    });
    found
}

/// `model` with `edit` made to an alternative that is spelt `text`, for each that there is.
fn edited(model: &Model, text: &str, edit: impl Fn(&mut Alternative)) -> Vec<Model> {
    let with_edit = |index| {
        let (mut model, mut count) = (model.clone(), 0);
        model.for_each_alternative(&mut |it| {
            (count == index).then(|| edit(it));
            count += 1;
        });
        model
    };
    alternatives_spelt(model, text).into_iter().map(with_edit).collect()
}

/// The same for a change to the level of an alternative of a rule, or of any if there is no `text`.
fn relevelled(model: &Model, text: Option<&str>, change: &str) -> Vec<Model> {
    let mut all = Vec::new();
    for (rule, alternatives) in model.rules.iter().enumerate() {
        for index in 0..alternatives.len() {
            let first = (0..=index).rfind(|&it| alternatives[it].is_looser).unwrap_or(0);
            let end = (index + 1..).find(|&it| alternatives.get(it).is_none_or(|it| it.is_looser));
            let is_open = alternatives[first].attributes.iter().all(|it| it.starts_with("prefer"));
            if !is_open || text.is_some_and(|text| text != alternatives[index].spelling()) {
                continue;
            }
            let mut model = model.clone();
            let level = &mut model.rules[rule][first..end.unwrap()];
            if change == ">" {
                level[index - first..].rotate_left(1);
                (level[0].is_looser, level[level.len() - 1].is_looser) = (true, true);
            } else {
                level[0].attributes.push(change.trim_matches(['#', '[', ']']).into());
            }
            all.push(model);
        }
    }
    all
}

/// The kind of `cure`, and for each thing that it says to do, the grammars that it could mean.
fn applied(model: &Model, cure: &str) -> Option<(&'static str, Vec<Vec<Model>>)> {
    let quotes = quotes(cure);
    let is_prefer = |it: &String| it.starts_with("prefer");
    Some(match cure {
        _ if cure.contains("..") && !cure.contains("..=") && !cure.contains("..]") => return None,
        _ if cure.starts_with("give the operator an") => {
            ("left", quotes[..2].iter().map(|mark| relevelled(model, None, mark)).collect())
        }
        _ if cure.starts_with("give the level") => {
            ("level", quotes[1..].iter().map(|it| relevelled(model, Some(quotes[0]), it)).collect())
        }
        _ if cure.starts_with("give the operators") => {
            ("looser", quotes[1..].iter().map(|it| relevelled(model, Some(it), ">")).collect())
        }
        _ if cure.contains("on the alternative that is to win") => {
            let rank = |it: &mut Alternative| {
                it.attributes.retain(|it| !is_prefer(it));
                it.attributes.push(quotes[0].trim_matches(['#', '[', ']']).into());
            };
            ("prefer", quotes[1..].iter().map(|it| edited(model, it, rank)).collect())
        }
        _ if cure.contains("on the alternative of") => {
            let inside = quotes[1][1..quotes[1].len() - 1].split(" | ");
            let rank = |it: &mut Alternative| it.attributes.push("prefer".into());
            ("group", vec![inside.flat_map(|it| edited(model, it, rank)).collect()])
        }
        _ if cure.contains("put `!") => {
            let (ban, new) = (quotes[0], quotes[2]);
            let mut olds: Vec<String> = Vec::new();
            for (at, _) in new.match_indices(&format!(" {ban}")) {
                let (before, after) = (&new[..at], &new[at + 1 + ban.len()..]);
                olds.push(format!("{before}{after}"));
                if let Some((before, after)) =
                    before.strip_suffix(" |").zip(after.strip_prefix(')'))
                {
                    olds.push(format!("{before})?{after}"));
                    let opens = before.match_indices('(').map(|it| it.0);
                    olds.extend(
                        opens.map(|it| format!("{}{}?{after}", &before[..it], &before[it + 1..])),
                    );
                }
            }
            let rewrite = |it: &mut Alternative| it.items = vec![Item::Verbatim(new.into())];
            ("ban", vec![olds.iter().flat_map(|old| edited(model, old, rewrite)).collect()])
        }
        _ => {
            let unmechanical = ["cycle", "rewrite", "leave it on one", "#[operator]"];
            assert!(unmechanical.iter().any(|it| cure.contains(it)), "an unknown cure: {cure}");
            return None;
        }
    })
}

/// All trees of `text`, if it has few. One that several derivations print as is counted for each.
fn trees(model: &Model, text: &str) -> Option<Vec<Tree>> {
    let Ok(grammar) = Grammar::from_text(&model.to_string()) else { return Some(Vec::new()) };
    let Ok(forest) = grammar.start().forest(text) else { return Some(Vec::new()) };
    Some(forest.trees().take(50).collect::<Vec<_>>()).filter(|it| it.len() < 50)
}

/// Whether some of `old` are among `new`, and some are not.
fn keeps_only_some(old: &[Tree], new: &[Tree]) -> bool {
    let mut new: Vec<String> = new.iter().map(Tree::to_string).collect();
    let mut take = |tree: &&Tree| {
        new.iter().position(|it| *it == tree.to_string()).map(|it| new.swap_remove(it)).is_some()
    };
    (1..old.len()).contains(&old.iter().filter(&mut take).count())
}

/// Asserts that the parentheses of each reading in the message are nodes of one tree.
fn check_readings(error: &Error, trees: &[Tree]) {
    let readings = &quotes(error.message())[1..];
    for reading in
        readings.iter().filter(|it| it.contains('(') && !it.contains('"') && !it.contains('r'))
    {
        let (mut at, mut open, mut spans) = (error.span().start, Vec::new(), Vec::new());
        for character in reading.chars() {
            match character {
                '(' => open.push(at),
                ')' => spans.push(open.pop().unwrap()..at),
                _ => at += 1,
            }
        }
        let has_all = |tree: &Tree| {
            spans.iter().all(|span| tree.root().descendants().any(|it| it.span().range() == *span))
        };
        assert!(trees.iter().any(has_all), "no tree is {reading}");
    }
}

/// Gives an `i` to each literal in `item`, other than in its groups.
fn make_caseless(item: &mut Item) {
    match item {
        Item::Literal(text) if text.is_empty() => {}
        Item::Literal(_) | Item::Not(_) => *item = Item::Verbatim(format!("{item}i")),
        Item::Optional { item, .. } => make_caseless(item),
        Item::Repeat(it) => {
            [&mut it.item].into_iter().chain(&mut it.separator).for_each(make_caseless);
        }
        _ => {}
    }
}

#[test]
fn every_cure_rules_out_a_reading_and_keeps_another() {
    let mut applied_by_kind: BTreeMap<&str, usize> = BTreeMap::new();
    for seed in seeds(160) {
        let rng = &mut Rng::with_seed(seed);
        let write = if seed % 4 < 2 { random::plain } else { random::operators };
        let mut model = write(rng, seed % 2 == 0);
        // Where a cure takes a reading from the higher ranked of two such twins, the other has it.
        let has_twin = |it: &Alternative| alternatives_spelt(&model, &it.spelling()).len() > 1;
        if model.to_string().contains("prefer") && model.rules[0].iter().any(has_twin) {
            continue;
        }
        let mut texts =
            Vec::from_iter(random::sentences(rng, &model).iter().map(|it| model.spell(it)));
        if model.has_lexer && seed % 3 == 0 {
            model.for_each_alternative(&mut |it| it.items.iter_mut().for_each(make_caseless));
            texts.iter_mut().for_each(|text| text.make_ascii_uppercase());
        }
        let Ok(grammar) = Grammar::from_text(&model.to_string()) else { continue };
        let errors =
            texts.into_iter().filter_map(|text| Some((grammar.start().tree(&text).err()?, text)));
        for (error, text) in errors.filter(|it| it.0.kind() == ErrorKind::Ambiguous).take(3) {
            let Some(old) = trees(&model, &text) else { break };
            check_readings(&error, &old);
            for (kind, options) in cures(&error).into_iter().filter_map(|it| applied(&model, it)) {
                for meanings in options {
                    let works =
                        |it| trees(it, &text).is_some_and(|new| keeps_only_some(&old, &new));
                    assert!(
                        meanings.iter().any(works),
                        "{kind} fails {text:?} in {model}\n{error}"
                    );
                    *applied_by_kind.entry(kind).or_default() += 1;
                }
            }
        }
    }
    for kind in ["left", "level", "looser", "prefer", "ban"] {
        assert!(applied_by_kind.get(kind) > Some(&10), "{applied_by_kind:?}");
    }
}
