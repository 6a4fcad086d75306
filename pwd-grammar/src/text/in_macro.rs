//! A grammar in `grammar!`, with the files that it uses.
//!
//! Stable Rust has no span for a place in another file, so all tokens of a used file get the span of
//! the `use`. To learn where they really are, the grammar is read once more apart from the compiler,
//! where spans do know their files. Both readings meet the same things in the same order.

use super::portable::{self, Portable};
use super::{finding, isolated, isolation, read_used, tokens};
use crate::diagnostic::{Place, Report};
use crate::files::{File, Files, Notation};
use crate::link::{self, Linked};
use crate::lower::{Entries, Lowered};
use crate::syntax::Grammar;
use crate::{abnf, read};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use pwd_core::table::Encoding;
use quote::quote_spanned;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::{Path, PathBuf};

/// What came of the inside of a `grammar!`.
pub struct Compiled {
    pub grammar: Grammar,
    /// Whether the syntax was right and no file is lacking, so that no declaration was lost.
    pub is_whole: bool,
    /// `None` if `report` has an error.
    pub lowered: Option<Lowered>,
    /// What was found in a used file is placed at the `use`, and its message begins with the place.
    pub report: Report,
    /// The files that were read.
    pub used: Vec<PathBuf>,
}

/// Reads, links, checks and lowers. `file_of` finds the Rust file that the path of a `use` is in.
pub fn compile(input: TokenStream, file_of: impl FnOnce(Span, &str) -> PathBuf) -> Compiled {
    let mut report = Report::default();
    let own = read::grammar(input.clone(), &mut report);
    let holder = own.uses.first().map(|first| file_of(first.place.span(), &first.path));
    let mut files = Files::new(root(holder.as_deref()));
    // The span of the `use` that led to each file, by the file's start.
    let mut sites = BTreeMap::new();
    // Inside `macro_rules!`, an action sees a parameter only if it has that name's hygiene.
    let parameter = own.header.as_ref().and_then(|it| Some(it.parameters.first()?.0.place.span()));
    let mut read = |file: &File, (user, at): (&Grammar, &Place), _: &mut Files, report: &mut _| {
        sites.insert(file.start, at.span());
        let span = parameter.map_or(at.span(), |name| at.span().resolved_at(name));
        read_for_compiler(file, user, span, report)
    };
    let mut linked = link::grammar(own, &mut files, &mut read, &mut report);
    let is_whole = !report.has_errors();
    let holder = holder.filter(|_| !sites.is_empty());
    let second = holder.map(|holder| SecondReading { tokens: portable::pack(input), holder });
    if let Some(second) = &second {
        let mut origins = second.origins_of_actions().into_iter();
        link::walk::actions(&mut linked.grammar, &mut |action| {
            origins.next().flatten().inspect(|origin| name_origin(action, origin));
        });
    }
    let lowered = lower(&linked, &mut report);
    if let Some(second) = second.filter(|_| !report.diagnostics.is_empty()) {
        second.place(&mut report, &sites);
    }
    let used = files.iter().skip(1).filter_map(|file| file.path.clone()).collect();
    Compiled { grammar: linked.grammar, is_whole, lowered, report, used }
}

fn root(holder: Option<&Path>) -> File {
    File { path: holder.map(Path::to_owned), ..File::from_text("", Notation::Rust) }
}

fn lower(linked: &Linked, report: &mut Report) -> Option<Lowered> {
    linked.is_whole.then(|| crate::compile(&linked.grammar, Entries::Public, report))?
}

/// The compiler's own lexer would stop the build at a mistake, so ours cuts the text.
fn read_for_compiler(
    file: &File,
    user: &Grammar,
    at: Span,
    report: &mut Report,
) -> Option<Grammar> {
    if file.notation == Notation::Abnf {
        return Some(abnf::grammar(file, user.encoding == Encoding::Bytes, report));
    }
    let cut = isolated(File::from_text(&file.text, file.notation), |_, report| {
        let tokens = tokens::of(&file.text, report)?;
        tokens::are_shallow(&tokens, report).then(|| portable::pack(tokens))
    });
    for finding in cut.findings {
        report.error(&file.place(finding.bytes), finding.message, finding.help);
    }
    Some(read::used(portable::unpack(&cut.value?, at), user, report))
}

/// Has rustc add "this error originates in the macro `base_pwd_line_7`" to an error in `action`.
fn name_origin(action: &mut Group, origin: &str) {
    fn has_dollar(tokens: TokenStream) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Group(group) => has_dollar(group.stream()),
            token => matches!(token, TokenTree::Punct(it) if it.as_char() == '$'),
        })
    }
    // Our macro would take the variables of the action's own macros for its own.
    if has_dollar(action.stream()) {
        return;
    }
    let span = action.span();
    let name = Ident::new(origin, span);
    let inside = quote_spanned!(span=> macro_rules! #name { () => { #action }; } #name!());
    *action = Group::new(Delimiter::Brace, inside);
    action.set_span(span);
}

struct SecondReading {
    tokens: Vec<Portable>,
    holder: PathBuf,
}

impl SecondReading {
    fn run<T: Send>(&self, take: impl FnOnce(Linked, &Files, Report) -> T + Send) -> T {
        isolation::run(|| {
            let (mut files, mut report) = (Files::new(root(Some(&self.holder))), Report::default());
            let own = read::grammar(portable::unpack(&self.tokens, Span::call_site()), &mut report);
            let linked = link::grammar(own, &mut files, &mut read_used, &mut report);
            take(linked, &files, report)
        })
    }

    /// For each action that is in a used file, its file and line as an identifier.
    fn origins_of_actions(&self) -> Vec<Option<String>> {
        self.run(|mut linked, files, _| {
            let mut origins = Vec::new();
            link::walk::actions(&mut linked.grammar, &mut |action| {
                let (file, _) = files.locate(&action.span().into());
                let name = files.short_name(file.start);
                let name = name.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
                let line = action.span().start().line;
                origins.push((file.start > 0).then(|| format!("action_in_{name}_line_{line}")));
            });
            origins
        })
    }

    /// Adds its file, line and column to each diagnostic that is about a used file.
    fn place(&self, report: &mut Report, sites: &BTreeMap<usize, Span>) {
        let mut by_message: HashMap<String, VecDeque<_>> = HashMap::new();
        let all = self.run(|linked, files, mut report| {
            lower(&linked, &mut report);
            let describe = |place: &Place| finding::path_line_column(files, place);
            let each = report.diagnostics.into_iter();
            Vec::from_iter(each.map(|it| {
                (it.message, (describe(&it.place), it.other.as_ref().and_then(describe)))
            }))
        });
        all.into_iter().for_each(|(key, it)| by_message.entry(key).or_default().push_back(it));
        for diagnostic in &mut report.diagnostics {
            let found = by_message.get_mut(&diagnostic.message).and_then(VecDeque::pop_front);
            let (place, other) = found.unwrap_or_default();
            if let Some(place) = place {
                diagnostic.message = format!("{place}: {}", diagnostic.message);
            }
            if let Some(other) = other {
                diagnostic.help = format!("the other is at {other}; {}", diagnostic.help);
                diagnostic.other = None;
            }
            if let Place::Bytes(bytes) = &diagnostic.place
                && let Some((_, &site)) = sites.range(..=bytes.start).next_back()
            {
                diagnostic.place = site.into();
            }
        }
    }
}
