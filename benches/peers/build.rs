//! Generates lalrpop's parsers.

use std::path::PathBuf;
use std::{env, fs};

/// Compiles `grammars/{name}.lalrpop` to `{name}{suffix}.rs`, with `attribute` on the grammar.
fn generate(name: &str, suffix: &str, attribute: &str) {
    let text = fs::read_to_string(format!("grammars/{name}.lalrpop")).unwrap();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let copy = out.join(format!("{name}{suffix}.lalrpop"));
    fs::write(&copy, text.replacen("\ngrammar", &format!("\n{attribute} grammar"), 1)).unwrap();
    lalrpop::Configuration::new().process_file(copy).unwrap();
}

fn main() {
    println!("cargo:rerun-if-changed=grammars");
    for name in ["json", "arith"] {
        generate(name, "", "");
        generate(&format!("{name}_logos"), "", "");
        generate(&format!("{name}_logos"), "_ascent", "#[recursive_ascent]");
    }
}
