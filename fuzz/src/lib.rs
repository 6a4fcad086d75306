//! What the fuzz targets do. Each panics where pwd-parser is wrong.

mod calls;
mod case;
pub mod files;
mod layout;
mod model;
pub mod ordered;
mod server;

use pwd_parser::{Diagnostic, Grammar, GrammarError};
use std::{env, fs, process};

pub use case::Case;
pub use layout::LayoutCase;
pub use server::session;

/// Ends the grammar in a file for [`read`]. The rest is an input.
const SEPARATOR: &str = "\n%%\n";
/// The most characters of that input. An ambiguous grammar takes cubic time in them.
const LONGEST_INPUT: usize = 40;

type Loader = fn(&str) -> Result<Grammar, GrammarError>;

/// Loads the grammar in `file`, checks what is said of it, and parses with it if it is good.
pub fn read(file: &str, load: Loader) {
    check(file, load, file.contains("ordered"));
}

/// The same for a grammar in ANTLR's notation, which is always ordered.
pub fn read_antlr(file: &str) {
    // Zero bytes make a file look like UTF-16, which is refused before it is read.
    if !file.contains('\0') {
        check(file, load_antlr, true);
    }
}

fn check(file: &str, load: Loader, may_choose: bool) {
    let (source, input) = file.split_once(SEPARATOR).unwrap_or((file, ""));
    match load(source) {
        Ok(grammar) => {
            grammar.warnings().iter().for_each(|warning| check_diagnostic(warning, source));
            assert!(grammar.rule_names().all(|name| grammar.rule(name).is_some()));
            calls::cross_check(
                &grammar,
                &input.chars().take(LONGEST_INPUT).collect::<String>(),
                may_choose,
            );
        }
        Err(error) => {
            assert!(!error.mistakes().is_empty(), "refused for no reason");
            error.mistakes().iter().for_each(|mistake| check_diagnostic(mistake, source));
        }
    }
}

/// Loads `source` as a `.g4` file, which is alone in its folder.
fn load_antlr(source: &str) -> Result<Grammar, GrammarError> {
    let folder = env::temp_dir().join(format!("pwd-fuzz-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join("file.g4");
    fs::write(&path, source).unwrap();
    let loaded = Grammar::from_file(path);
    fs::remove_dir_all(folder).unwrap();
    loaded
}

fn check_diagnostic(diagnostic: &Diagnostic, source: &str) {
    let span = diagnostic.span();
    assert!(source.get(span.range()).is_some(), "{span:?} is not in the text: {diagnostic}");
    // In a file with no line feed, a carriage return ends a line.
    let is_file = diagnostic.file().is_some();
    let line_end = if is_file && !source.contains('\n') { '\r' } else { '\n' };
    let line = 1 + source[..span.start].matches(line_end).count();
    assert_eq!(diagnostic.line(), line, "{diagnostic}");
    assert!(!diagnostic.message().is_empty() && !diagnostic.help().is_empty(), "{diagnostic}");
    let name = if is_file { "file.g4:" } else { "file:" };
    assert!(diagnostic.render("file", source).contains(name), "{diagnostic}");
}

#[cfg(test)]
mod tests {
    use super::{Case, Grammar, SEPARATOR, check, load_antlr};
    use arbitrary::Unstructured;
    use std::fs;

    #[test]
    fn each_seed_is_a_grammar_and_one_of_its_sentences() {
        let loaders = [Grammar::from_text, Grammar::from_abnf, load_antlr];
        for (directory, load) in
            ["seeds/grammar", "seeds/abnf", "seeds/antlr"].into_iter().zip(loaders)
        {
            for seed in fs::read_dir(directory).unwrap() {
                let file = fs::read_to_string(seed.unwrap().path()).unwrap();
                let (source, input) = file.split_once(SEPARATOR).unwrap();
                load(source).expect(source).start().recognize(input).expect(source);
                check(&file, load, directory.ends_with("antlr") || file.contains("ordered"));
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
