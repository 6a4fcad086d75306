//! Imports between the runtime's modules run one way, and so do those between the engine's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// For each module of a folder, the modules beside it that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// Stands for what a folder's own `mod.rs` or `lib.rs` exports, which may come from any module.
const PARENT: &str = "(the parent module)";
/// The crate's root passes these on from modules that import nothing of it.
const LEAVES: [&str; 9] =
    ["Span", "Spanned", "bits", "hash", "interner", "json", "lexer", "suggest", "table"];

#[test]
fn imports_run_one_way() {
    for folder in [&[][..], &["engine"]] {
        let imports = imports_in(folder);
        assert!(imports.values().any(|named| named.len() > 3), "no imports were found");
        assert_eq!(on_cycles(imports), Imports::new(), "in src/{}", folder.join("/"));
    }
}

#[test]
fn a_cycle_is_noticed() {
    let mut imports = imports_in(&[]);
    imports.get_mut("language").unwrap().insert("entry".into());
    assert!(on_cycles(imports).contains_key("engine"));
}

/// What is left once all modules are taken away that import none of the rest, or that none imports.
fn on_cycles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|module, named| {
            named.retain(|it| before.contains_key(it));
            !named.is_empty() && before.values().any(|it| it.contains(module))
        });
        if imports == before {
            return imports;
        }
    }
}

fn imports_in(folder: &[&str]) -> Imports {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut imports = Imports::new();
    for file in files_in(&source.join(folder.join("/"))) {
        let relative = file.strip_prefix(&source).unwrap().with_extension("");
        let mut module: Vec<&str> = relative.iter().map(|it| it.to_str().unwrap()).collect();
        module.pop_if(|last| ["mod", "lib"].contains(last));
        let Some(&own) = module.get(folder.len()) else { continue };
        let named = imports.entry(own.into()).or_default();
        let text = fs::read_to_string(&file).unwrap();
        for path in paths_in(&text, &module) {
            let name = path.strip_prefix(folder).and_then(|rest| rest.first());
            named
                .extend(name.filter(|it| **it != own && !LEAVES.contains(it)).map(|&it| it.into()));
        }
    }
    let modules: BTreeSet<String> = imports.keys().cloned().collect();
    for named in imports.values_mut().filter(|named| !named.is_subset(&modules)) {
        named.insert(PARENT.into());
    }
    imports.insert(PARENT.into(), modules);
    imports
}

/// Each path of `module`'s code that begins with `crate` or `super`, from the crate's root. A group
/// in braces ends one with an empty name.
fn paths_in<'a>(text: &'a str, module: &[&'a str]) -> Vec<Vec<&'a str>> {
    let code = text.lines().map(|line| line.split("//").next().unwrap());
    let words = code.flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let resolve = |word: &'a str| {
        word.split("::").fold(module.to_vec(), |mut path, name| {
            match name {
                "crate" => path.clear(),
                "super" => _ = path.pop(),
                _ => path.push(name),
            }
            path
        })
    };
    words.filter(|it| it.starts_with("crate::") || it.starts_with("super::")).map(resolve).collect()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}
