//! The order of arguments and of parameters. Rules could say this too, but an action can say what
//! is wrong.

use super::grammar::{Argument, Parameter};

type Checked<T> = Result<Vec<T>, &'static str>;

/// Positional arguments come first, and no `*` comes after a `**`.
pub fn arguments(all: Vec<Argument<'_>>) -> Checked<Argument<'_>> {
    let (mut has_keyword, mut has_keywords) = (false, false);
    for argument in &all {
        match argument {
            Argument::Positional { .. } if has_keyword || has_keywords => {
                return Err("a positional argument cannot follow a keyword argument");
            }
            Argument::Starred { .. } if has_keywords => return Err("a `*` cannot follow a `**`"),
            Argument::Positional { .. } | Argument::Starred { .. } => {}
            Argument::Keyword { .. } => has_keyword = true,
            Argument::Keywords { .. } => has_keywords = true,
        }
    }
    Ok(all)
}

/// The order is `positional, /, either, *rest, by_keyword, **keywords`.
pub fn parameters<N, S>(all: Vec<Parameter<'_, N, S>>) -> Checked<Parameter<'_, N, S>> {
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, parameter) in all.iter().enumerate() {
        let next = all.get(index + 1);
        match parameter {
            Parameter::Named { default: None, .. } if has_default && !has_star => {
                return Err("a parameter with no default cannot follow one that has a default");
            }
            Parameter::Named { default, .. } => has_default |= default.is_some(),
            Parameter::Slash { .. } if index == 0 || has_slash || has_star => {
                return Err("a `/` can stand once, after a parameter and before any `*`");
            }
            Parameter::Slash { .. } => has_slash = true,
            Parameter::Star { .. } if has_star => return Err("there can be only one `*`"),
            Parameter::Star { name: None, .. }
                if !matches!(next, Some(Parameter::Named { .. })) =>
            {
                return Err("a parameter has to follow a `*` that has no name");
            }
            Parameter::Star { .. } => has_star = true,
            Parameter::Keywords { .. } if next.is_some() => {
                return Err("the parameter with `**` has to be the last");
            }
            Parameter::Keywords { .. } => {}
        }
    }
    Ok(all)
}
