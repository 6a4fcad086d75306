//! Makes one grammar of several files: follows each `use`, and then applies `|=` and `override`.
//!
//! A plain `use` pours a file's declarations into the module of its user. A `use .. as` opens a new
//! module, whose names all get a prefix. Later stages see one flat grammar.

mod edits;
mod names;
mod skips;
pub(crate) mod walk;

use crate::diagnostic::{Place, Report, lints};
use crate::files::{self, File, Files, Notation};
use crate::limits;
use crate::syntax::{Attributes, Edit, Grammar, Module, Name, Use};
use std::collections::{HashMap, HashSet};

/// Reads a used file. It gets the grammar that the file is read for, and the place of the `use`.
pub(crate) type Reader<'a> =
    dyn FnMut(&File, (&Grammar, &Place), &mut Files, &mut Report) -> Option<Grammar> + 'a;

/// A grammar with no `use` and no edit left in it.
pub(crate) struct Linked {
    pub grammar: Grammar,
    /// False if a file is lacking, so that any name may be unknown through no fault of its own.
    pub is_whole: bool,
}

/// Links `own`, which was read from the first of `files`.
pub(crate) fn grammar(
    mut own: Grammar,
    files: &mut Files,
    read: &mut Reader<'_>,
    report: &mut Report,
) -> Linked {
    if own.uses.is_empty() && own.edits.is_empty() {
        return Linked { grammar: own, is_whole: true };
    }
    own.has_several_files = !own.uses.is_empty();
    let (root, declarations) = (files.root(), take_declarations(&mut own));
    let mut linker = Linker {
        files,
        read,
        report,
        whole: own,
        parts: vec![Part::default()],
        edits: Vec::new(),
        read_before: HashMap::new(),
        chain: Vec::new(),
        readings: 0,
        bytes: 0,
        is_whole: true,
    };
    linker.pour(declarations, &root, 0);
    linker.finish()
}

/// Leaves `grammar` only its header and the settings that stand in place of one.
fn take_declarations(grammar: &mut Grammar) -> Grammar {
    use std::mem::take;
    Grammar {
        tokens: take(&mut grammar.tokens),
        keywords: take(&mut grammar.keywords),
        word: take(&mut grammar.word),
        layout: take(&mut grammar.layout),
        rules: take(&mut grammar.rules),
        uses: take(&mut grammar.uses),
        edits: take(&mut grammar.edits),
        ..Grammar::default()
    }
}

/// A module, while its files are read. Here and below, a file is known by its [`File::start`].
#[derive(Default)]
struct Part {
    prefix: String,
    /// The `use` that opened it, and the module of that.
    opened_by: Option<(Use, usize)>,
    /// Its rules, tokens and `keywords`.
    own: Grammar,
    /// The file of each of its tokens.
    token_files: Vec<usize>,
    poured: HashSet<usize>,
    aliases: HashMap<String, (usize, Place)>,
}

/// An edit, with the module and the file that it was written in.
struct Pending {
    edit: Edit,
    module: usize,
    file: usize,
}

struct Linker<'a, 'r> {
    files: &'a mut Files,
    read: &'a mut Reader<'r>,
    report: &'a mut Report,
    /// The result. Until the end it has only what no module owns.
    whole: Grammar,
    parts: Vec<Part>,
    /// Those of a file come after those of the files that it uses.
    edits: Vec<Pending>,
    /// Several modules may hold one file, whose mistakes are to be shown once.
    read_before: HashMap<usize, Option<Grammar>>,
    /// The files that are being poured, each used by the one before it.
    chain: Vec<usize>,
    readings: usize,
    bytes: usize,
    is_whole: bool,
}

impl Linker<'_, '_> {
    /// Adds the declarations of `file` to `module`, each `use` at its place among them.
    fn pour(&mut self, mut written: Grammar, file: &File, module: usize) {
        self.parts[module].poured.insert(file.start);
        self.chain.push(file.start);
        names::qualify(&mut written, &self.parts[module].prefix);
        let Grammar { tokens, keywords, word, layout, rules, uses, edits, edited_names, .. } =
            written;
        let (token_count, rule_count) = (tokens.len(), rules.len());
        let (mut tokens, mut rules) = (tokens.into_iter(), rules.into_iter());
        let mut done = (0, 0);
        for next in uses.iter().map(Some).chain([None]) {
            let upto =
                next.map_or((token_count, rule_count), |it| (it.tokens_before, it.rules_before));
            let Part { own, token_files, .. } = &mut self.parts[module];
            for mut token in tokens.by_ref().take(upto.0 - done.0) {
                token.rules_before += own.rules.len() - done.1;
                own.tokens.push(token);
                token_files.push(file.start);
            }
            own.rules.extend(rules.by_ref().take(upto.1 - done.1));
            done = upto;
            if next.is_some_and(|next| self.follow(next, file, module).is_none()) {
                self.is_whole = false;
            }
        }
        for (what, slot, pattern) in [
            ("keywords", &mut self.parts[module].own.keywords, keywords),
            ("layout word", &mut self.whole.word, word),
        ] {
            if let (Some(pattern), Some(other)) = (&pattern, &slot) {
                let help = match what {
                    "keywords" => "write `override keywords = ..;` to replace it",
                    _ => "it holds for all the files, so keep one",
                };
                let message = format!("`{what}` is set twice");
                self.report.duplicate(&pattern.place, &other.place, message, help);
            }
            *slot = slot.take().or(pattern);
        }
        self.whole.layout.extend(layout);
        self.whole.edited_names.extend(edited_names);
        self.edits.extend(edits.into_iter().map(|edit| Pending { edit, module, file: file.start }));
        self.chain.pop();
    }

    /// Gives `None` after a mistake that leaves declarations out.
    fn follow(&mut self, used: &Use, user: &File, mut module: usize) -> Option<()> {
        if used.is_broken {
            return None;
        }
        let file = self.files.open(user, &used.path, &used.place, self.report)?.file;
        let refusal = match file.notation {
            Notation::Pwd | Notation::Abnf => None,
            Notation::Antlr => Some("make a `.pwd` file of it with `pwd-parser convert`"),
            Notation::Rust => {
                Some("move the declarations to a `.pwd` file, and use that from both")
            }
        };
        if let Some(help) = refusal {
            return self.fail(used, "`use` takes only the grammar language and ABNF".into(), help);
        }
        match &used.alias {
            None if self.parts[module].poured.contains(&file.start) => return Some(()),
            None => {}
            Some(alias) => match self.parts[module].aliases.get(&alias.text) {
                Some((known, _)) if *known == file.start => return Some(()),
                Some((_, other)) => {
                    let message = format!("two files are used as `{}`", alias.text);
                    self.report.duplicate(&alias.place, other, message, "rename one of them");
                    return None;
                }
                None => module = self.open_module(used, alias, &file, module)?,
            },
        }
        if self.readings > limits::READINGS || self.bytes > limits::TEXT_BYTES {
            return None;
        }
        (self.readings, self.bytes) = (self.readings + 1, self.bytes + file.text.len());
        if self.readings > limits::READINGS {
            let message = format!("this grammar reads files more than {} times", limits::READINGS);
            return self.fail(used, message, "each `as` reads its files anew: use fewer");
        }
        if self.bytes > limits::TEXT_BYTES {
            let (message, help) = files::too_long("with this file, the grammar");
            return self.fail(used, message, &help);
        }
        let written = self.declarations_of(&file, used)?;
        if written.standalone.is_some() && self.whole.standalone.is_none() {
            let message =
                format!("`{}` has a standalone lexer, and this grammar has not", used.path);
            return self.fail(used, message, "put `#[standalone_lexer]` on this grammar's header");
        }
        self.pour(written, &file, module);
        Some(())
    }

    fn open_module(&mut self, used: &Use, alias: &Name, file: &File, user: usize) -> Option<usize> {
        if let Some(first) = self.chain.iter().position(|&start| start == file.start) {
            let cycle = self.chain[first..].iter().chain([&file.start]);
            let cycle: Vec<String> = cycle.map(|&start| self.files.short_name(start)).collect();
            let message = format!("these files use each other in a cycle: {}", cycle.join(" -> "));
            let help = "with `as`, the names would nest without end: use the file without `as`";
            return self.fail(used, message, help);
        }
        if self.whole.standalone.is_some() {
            let message = "a standalone lexer has one set of tokens, so it takes no `as`".into();
            return self.fail(used, message, "use the file without `as`");
        }
        let Part { prefix, aliases, .. } = &mut self.parts[user];
        aliases.insert(alias.text.clone(), (file.start, alias.place.clone()));
        let prefix = format!("{prefix}{}::", alias.text);
        self.parts.push(Part { prefix, opened_by: Some((used.clone(), user)), ..Part::default() });
        Some(self.parts.len() - 1)
    }

    fn declarations_of(&mut self, file: &File, used: &Use) -> Option<Grammar> {
        let known = self.read_before.entry(file.start).or_insert_with(|| {
            let mut written =
                (self.read)(file, (&self.whole, &used.place), self.files, self.report)?;
            if file.notation == Notation::Abnf {
                names::without_hyphens(&mut written);
            }
            let allowed = std::mem::take(&mut written.allowed);
            attributes(&mut written).for_each(|it| it.allowed.extend_from_slice(&allowed));
            Some(written)
        });
        known.clone()
    }

    fn fail<T>(&mut self, used: &Use, message: String, help: &str) -> Option<T> {
        self.report.error(&used.place, message, help);
        None
    }

    fn finish(mut self) -> Linked {
        let edits = std::mem::take(&mut self.edits);
        let edits =
            skips::override_in(&mut self.parts, edits, &mut self.whole.edited_names, self.report);
        if self.is_whole && !self.whole.is_foreign() {
            self.check_lexers();
        }
        let Self { whole: mut grammar, parts, report, is_whole, .. } = self;
        let mut openers = Vec::new();
        for (module, Part { prefix, opened_by, mut own, .. }) in parts.into_iter().enumerate() {
            attributes(&mut own).for_each(|it| it.module = module);
            if let Some((used, _)) = opened_by {
                // Like a library, it has no entries here, and may hold more than this grammar needs.
                own.rules.iter_mut().for_each(|rule| rule.visibility = Default::default());
                let unused = [lints::UNUSED_RULE, lints::UNUSED_TOKEN].map(String::from);
                attributes(&mut own).for_each(|it| it.allowed.extend_from_slice(&unused));
                grammar.modules.push(Module { prefix, keywords: own.keywords, skip_set: 0 });
                openers.push(used.place);
            } else {
                grammar.keywords = own.keywords;
            }
            own.tokens.iter_mut().for_each(|token| token.rules_before += grammar.rules.len());
            grammar.tokens.extend(own.tokens);
            grammar.rules.extend(own.rules);
        }
        if is_whole {
            edits::apply(&mut grammar, edits, report);
        }
        names::settle(&mut grammar);
        skips::assign_sets(&mut grammar, &openers, report);
        Linked { grammar, is_whole }
    }

    fn check_lexers(&mut self) {
        for part in &self.parts {
            let Some((used, user)) = &part.opened_by else { continue };
            let path = &used.path;
            let (message, help) = match [part, &self.parts[*user]]
                .map(|it| it.own.tokens.is_empty())
            {
                [false, true] => (
                    format!("`{path}` has a lexer, and the file that uses it has none"),
                    "declare a `skip` or a `token` here too",
                ),
                [true, false] => (
                    format!("`{path}` has no lexer, and the file that uses it has one"),
                    "give it a `skip` or a `token`, or remove those here and match spaces in the rules",
                ),
                _ => continue,
            };
            self.report.error(&used.place, message, help);
            self.is_whole = false;
        }
    }
}

/// Those of each rule and token.
fn attributes(grammar: &mut Grammar) -> impl Iterator<Item = &mut Attributes> {
    let edits = grammar.edits.iter_mut().filter_map(|edit| match edit {
        Edit::Rule(rule) => Some(&mut rule.attributes),
        Edit::Token(token) => Some(&mut token.attributes),
        Edit::Extend(_) | Edit::Keywords(..) => None,
    });
    let rules = grammar.rules.iter_mut().map(|rule| &mut rule.attributes);
    rules.chain(grammar.tokens.iter_mut().map(|token| &mut token.attributes)).chain(edits)
}
