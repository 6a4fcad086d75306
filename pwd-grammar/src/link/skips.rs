//! What each module skips and reserves.

use super::{Part, Pending, walk};
use crate::diagnostic::{Place, Report};
use crate::syntax::{
    Edit, Grammar, Name, Pattern, PatternKind, TokenBody, TokenDeclaration, TokenName,
};
use pwd_core::table::{MOST_SKIP_SETS, SkipSet};
use std::mem::discriminant;

fn is_skip(token: &TokenDeclaration) -> bool {
    matches!(token.name, TokenName::Skip)
}

/// Applies each `override skip` and `override keywords`, and gives back the other edits.
/// The names in what they replace go to `replaced`.
pub(super) fn override_in(
    parts: &mut [Part],
    edits: Vec<Pending>,
    replaced: &mut Vec<Name>,
    report: &mut Report,
) -> Vec<Pending> {
    let mut others = Vec::new();
    let note = &mut |name: &mut Name| replaced.push(name.clone());
    for Pending { edit, module, file } in edits {
        let Part { own, token_files, .. } = &mut parts[module];
        match edit {
            // There are always keywords to replace: by default, the words of the rules.
            Edit::Keywords(pattern, _) => {
                if let Some(mut old) = own.keywords.replace(pattern) {
                    walk::in_pattern(&mut old, note);
                }
            }
            Edit::Token(skip) if is_skip(&skip) => {
                if !own.tokens.iter().any(is_skip) {
                    let help = "remove `override`, or `use` the file that has one";
                    report.error(&skip.place, "there is no `skip` to override", help);
                }
                let all = own.tokens.drain(..).zip(token_files.drain(..));
                let (kept, old): (Vec<_>, Vec<_>) =
                    all.partition(|(token, home)| !is_skip(token) || *home == file);
                old.into_iter().for_each(|(mut token, _)| walk::in_token(&mut token, note));
                (own.tokens, *token_files) = kept.into_iter().chain([(skip, file)]).unzip();
            }
            edit => others.push(Pending { edit, module, file }),
        }
    }
    others
}

/// Numbers the different sets of skips. `openers` has the place of each module's `use`.
pub(super) fn assign_sets(grammar: &mut Grammar, openers: &[Place], report: &mut Report) {
    let mut skips: Vec<Vec<&TokenDeclaration>> = vec![Vec::new(); 1 + grammar.modules.len()];
    for skip in grammar.tokens.iter().filter(|token| is_skip(token)) {
        skips[skip.attributes.module].push(skip);
    }
    let mut sets = vec![&skips[0]];
    for ((module, own), place) in grammar.modules.iter_mut().zip(&skips[1..]).zip(openers) {
        let known = sets.iter().position(|set| all_alike(set, own, skips_alike));
        if known.is_none() && sets.len() == MOST_SKIP_SETS {
            let message = format!("the files skip in more than {MOST_SKIP_SETS} different ways");
            return report.error(place, message, "give some of them the same `skip`");
        }
        module.skip_set = known.unwrap_or(sets.len()) as SkipSet;
        sets.extend(known.is_none().then_some(own));
    }
}

fn all_alike<T>(first: &[&T], second: &[&T], alike: fn(&T, &T) -> bool) -> bool {
    first.len() == second.len() && first.iter().zip(second).all(|(a, b)| alike(a, b))
}

/// Whether the two are written alike. A false "no" costs only speed.
fn skips_alike(first: &TokenDeclaration, second: &TokenDeclaration) -> bool {
    fn plain(skip: &TokenDeclaration) -> Option<&Pattern> {
        let is_plain = matches!(skip.body, TokenBody::Pattern { via: None, action: None, .. });
        skip.pattern().filter(|_| is_plain && !skip.overlap.has_test())
    }
    first.overlap.closing == second.overlap.closing
        && first.attributes.no_break == second.attributes.no_break
        && plain(first).zip(plain(second)).is_some_and(|(a, b)| patterns_alike(a, b))
}

fn patterns_alike(first: &Pattern, second: &Pattern) -> bool {
    use PatternKind::{Reference, Repeat, Terminal};
    let same_top = match (&first.kind, &second.kind) {
        (Terminal(a), Terminal(b)) => a == b,
        (Reference(a), Reference(b)) => a.text == b.text,
        (Repeat { min, max, .. }, Repeat { min: low, max: high, .. }) => (min, max) == (low, high),
        (a, b) => discriminant(a) == discriminant(b),
    };
    same_top && all_alike(&first.children(), &second.children(), patterns_alike)
}
