//! What the fuzz targets do. Each panics where pwd-parser is wrong.

mod calls;
mod case;
mod model;

use pwd_parser::{Diagnostic, Grammar, GrammarError};

pub use case::Case;

/// Ends the grammar in a file for [`read`]. The rest is an input.
const SEPARATOR: &str = "\n%%\n";
/// The most characters of that input. An ambiguous grammar takes cubic time in them.
const LONGEST_INPUT: usize = 40;

/// Loads the grammar in `file`, checks what is said of it, and parses with it if it is good.
pub fn read(file: &str, load: fn(&str) -> Result<Grammar, GrammarError>) {
    let (source, input) = file.split_once(SEPARATOR).unwrap_or((file, ""));
    match load(source) {
        Ok(grammar) => {
            grammar.warnings().iter().for_each(|warning| check_diagnostic(warning, source));
            assert!(grammar.rule_names().all(|name| grammar.rule(name).is_some()));
            calls::cross_check(&grammar, &input.chars().take(LONGEST_INPUT).collect::<String>());
        }
        Err(error) => {
            assert!(!error.mistakes().is_empty(), "refused for no reason");
            error.mistakes().iter().for_each(|mistake| check_diagnostic(mistake, source));
        }
    }
}

fn check_diagnostic(diagnostic: &Diagnostic, source: &str) {
    let span = diagnostic.span();
    assert!(source.get(span.range()).is_some(), "{span:?} is not in the text: {diagnostic}");
    let line = 1 + source[..span.start].matches('\n').count();
    assert_eq!(diagnostic.line(), line, "{diagnostic}");
    assert!(!diagnostic.message().is_empty() && !diagnostic.help().is_empty(), "{diagnostic}");
    assert!(diagnostic.render("file", source).contains("file:"), "{diagnostic}");
}

#[cfg(test)]
mod tests {
    use super::{Case, Grammar, SEPARATOR, read};
    use arbitrary::Unstructured;
    use std::fs;

    #[test]
    fn each_seed_is_a_grammar_and_one_of_its_sentences() {
        let loaders = [Grammar::from_text, Grammar::from_abnf];
        for (directory, load) in ["seeds/grammar", "seeds/abnf"].into_iter().zip(loaders) {
            for seed in fs::read_dir(directory).unwrap() {
                let file = fs::read_to_string(seed.unwrap().path()).unwrap();
                let (source, input) = file.split_once(SEPARATOR).unwrap();
                load(source).expect(source).start().recognize(input).expect(source);
                read(&file, load);
            }
        }
    }

    #[test]
    fn many_cases_load_and_have_a_sentence() {
        let mut random = fastrand::Rng::with_seed(1);
        let has_sentence = |_: &usize| {
            let bytes: Vec<u8> = (0..400).map(|_| random.u8(..)).collect();
            let case: Case = Unstructured::new(&bytes).arbitrary().unwrap();
            Grammar::from_text(&case.source).is_ok_and(|grammar| {
                case.inputs.iter().any(|input| grammar.start().recognize(input).is_ok())
            })
        };
        let count = (0..200).filter(has_sentence).count();
        assert!(count > 60, "{count}");
    }
}
