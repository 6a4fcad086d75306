//! An action's failure at a span of its own choice.

use crate::Span;
use crate::actions::ActionError;
use alloc::boxed::Box;
use core::{error, fmt};

/// What an action returns to fail at `span`, in place of all that its alternative matched.
///
/// `span` counts as the spans that actions see do. `cause` is any error or string, and becomes the
/// error's message and its `source`.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Ratio;
///     token number: u32 = r"[0-9]+" { text.parse()? };
///     ratio: u32 = a:number "/" b:@number {
///         if b.value == 0 {
///             return Err(pwd_parser::fail_at(b.span, "division by zero"));
///         }
///         a / b.value
///     };
/// }
///
/// let error = Ratio::ratio().parse("10/0").unwrap_err();
/// assert_eq!(error.to_string(), "at line 1, column 4: division by zero");
/// ```
pub fn fail_at(
    span: impl Into<Span>,
    cause: impl Into<Box<dyn error::Error + Send + Sync>>,
) -> Box<dyn error::Error + Send + Sync> {
    Box::new(Placed { span: span.into(), cause: cause.into() })
}

/// The parts of what [`fail_at`] made, or any other error as it is.
pub(super) fn span_and_cause(error: ActionError) -> Result<(Span, ActionError), ActionError> {
    error.downcast::<Placed>().map(|placed| (placed.span, placed.cause))
}

#[derive(Debug)]
struct Placed {
    span: Span,
    cause: ActionError,
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.cause.fmt(f)
    }
}

impl error::Error for Placed {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.cause.source()
    }
}
