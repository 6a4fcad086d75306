//! One call of an entry: what to read and within which limits, and how its failure is told.

use crate::Span;
use crate::actions::{ActionError, Driver, Scanned, Traits};
use crate::engine::{Goal, Halt, Input, Limits, Parser};
use crate::error::Error;
use crate::error::unclosed::Unclosed;
use crate::forest::ambiguity::Ambiguity;
use crate::lexer::Conditions;
use crate::placing::Placing;
use crate::recovery;
use crate::table::RuleId;
use alloc::sync::Arc;

/// The rule of an entry, and the limits that were put on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub rule: RuleId,
    max_depth: Option<u32>,
    pub limits: Limits,
    /// What is added to every span that the caller sees.
    pub offset: usize,
    /// A pointer, so that a program whose grammars cannot be ambiguous does not link the code.
    explain_ambiguity: Option<fn(&mut Job<'_>) -> Error>,
}

impl Settings {
    /// Always inlined, since `traits` must be known as the grammar is compiled.
    #[inline(always)]
    pub fn new(rule: RuleId, traits: Traits) -> Self {
        let explain: fn(&mut Job<'_>) -> Error = |job| job.explain_ambiguity();
        let explain_ambiguity =
            if traits.is_ordered || traits.is_unambiguous { None } else { Some(explain) };
        let limits = Limits { is_prompt: traits.guards_see_actions, ..Limits::DEFAULT };
        Self { rule, max_depth: None, limits, offset: 0, explain_ambiguity }
    }

    pub fn set_max_depth(&mut self, levels: usize) {
        self.limits.depth = u32::try_from(levels).unwrap_or(u32::MAX);
        self.max_depth = Some(self.limits.depth);
    }

    pub fn set_max_errors(&mut self, count: usize) {
        self.limits.errors = u32::try_from(count).unwrap_or(u32::MAX);
    }

    /// The settings for a call that runs actions.
    #[inline]
    pub fn for_actions(self) -> Self {
        let depth = self.max_depth.unwrap_or(Limits::ACTION_DEPTH);
        Self { limits: Limits { depth, ..self.limits }, ..self }
    }

    /// Only a tree has a height, so a limit on that needs one.
    pub fn goal_of_recognition(self) -> Goal {
        if self.limits.depth == u32::MAX { Goal::Recognition } else { Goal::AnyTree }
    }

    pub fn placing(self) -> Placing {
        Placing::Offset(self.offset)
    }

    /// Gives an error the spans that the caller counts in.
    #[inline]
    pub fn placed(self) -> impl Fn(Error) -> Error {
        move |error| error.placed(&self.placing())
    }
}

/// The sink for a parse whose events do not matter.
#[inline]
pub(crate) fn ignore_events(_event: u32, _span: Span) -> Result<(), ActionError> {
    Ok(())
}

/// A parser at work on a whole text.
pub(crate) struct Job<'a> {
    pub parser: &'a mut Parser,
    pub settings: Settings,
    pub text: &'a str,
    /// The grammar's guards, if they need its parameters.
    pub conditions: Option<Conditions<'a>>,
    /// The longer text that `text` is a prefix of, if the lexer may look past the end of a token.
    pub uncut: Option<&'a str>,
}

impl<'a> Job<'a> {
    #[inline]
    pub fn new(parser: &'a mut Parser, settings: Settings, text: &'a str) -> Self {
        Self { parser, settings, text, conditions: None, uncut: None }
    }

    #[inline]
    pub fn input(&self) -> Input<'a> {
        Input { uncut: self.uncut, ..Input::whole(self.text, self.conditions) }
    }

    /// Reads the text for `goal`.
    pub fn run(
        &mut self,
        goal: Goal,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Error> {
        self.begin(goal)
            .and_then(|()| self.parser.read(self.input(), sink))
            .map_err(|halt| self.explain(halt))
    }

    pub fn recognize(&mut self) -> Result<(), Error> {
        self.run(self.settings.goal_of_recognition(), ignore_events)
    }

    #[inline]
    pub(super) fn begin(&mut self, goal: Goal) -> Result<(), Halt> {
        self.parser.begin_text(self.settings.rule, goal, self.settings.limits, self.input())
    }

    #[cold]
    pub(super) fn explain(&mut self, halt: Halt) -> Error {
        let error = match halt {
            Halt::Rejected => self.explain_rejection(),
            Halt::Ambiguous => match self.settings.explain_ambiguity {
                Some(explain) => return explain(self),
                None => Error::ambiguous_before(self.parser.end() as usize),
            },
            Halt::Action(span, error) => Error::action(span, error),
            Halt::Limit(span, limit) => Error::limit(span, limit),
        };
        error.located_in(self.text)
    }

    fn recognize_again(&mut self) -> Result<(), Halt> {
        self.begin(Goal::Recognition).and_then(|()| self.parser.read_again(self.input()))
    }

    fn explain_rejection(&mut self) -> Error {
        let (text, at, mut effort) = (self.text, self.parser.end() as usize, usize::MAX);
        let input = self.input();
        let (mut prospect, lexing) = self.parser.prospect();
        let error = Error::rejection(&mut prospect, lexing, input, at);
        let unclosed = Unclosed {
            text,
            cut: lexing.cut,
            offset_of: &|place| place as usize,
            effort: &mut effort,
        };
        let error = unclosed.label(&mut prospect, error);

        let (language, statistics) = (Arc::clone(self.parser.language()), self.parser.statistics);
        let Settings { rule, limits, .. } = self.settings;
        let rivalry =
            recovery::rivalry_before(self.parser, (rule, limits), input, error.span().start);
        let error = error.with_near_miss(&language.table, text, |text| {
            let mut trial = Job { parser: self.parser, text, uncut: None, ..*self };
            trial.recognize_again().map_err(|_| trial.parser.end() as usize)
        });
        self.parser.statistics = statistics;
        match rivalry.filter(|_| error.help().is_none()) {
            Some(rivalry) => error.with_rival(&language.table.lexicon, text, rivalry),
            None => error,
        }
    }

    /// A text that is no sentence is not ambiguous, so a syntax error further on comes first.
    fn explain_ambiguity(&mut self) -> Error {
        self.settings.limits.depth = u32::MAX;
        if let Err(halt) = self.recognize_again() {
            return self.explain(halt);
        }
        let (Settings { rule, limits, .. }, input @ Input { text, .. }) =
            (self.settings, self.input());
        let found = Ambiguity::find(self.parser, limits, Some(text), |parser, goal, limits| {
            parser.begin_text(rule, goal, limits, input)?;
            parser.read_again(input)
        });
        match found {
            Ok(found) => found.into_error().located_in(text),
            Err(halt) => self.explain(halt),
        }
    }
}

impl Driver for Job<'_> {
    type Error = Error;

    fn failure(text: &str, span: Span, cause: ActionError) -> Self::Error {
        Error::action(span, cause).located_in(text)
    }

    #[inline]
    fn offset(&self) -> usize {
        self.settings.offset
    }

    #[inline]
    fn drive<const TOKENS: u32, const LINES: bool>(
        mut self,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Error> {
        self.begin(Goal::OnlyTree)
            .and_then(|()| self.parser.read_scanned::<TOKENS, LINES>(self.input(), scanner, sink))
            .map_err(|halt| self.explain(halt))
    }

    #[inline]
    fn drive_guarded<const TOKENS: u32, const LINES: bool>(
        self,
        conditions: Conditions<'_>,
        scanner: impl Fn(&[u8], usize) -> Scanned,
        sink: impl FnMut(u32, Span) -> Result<(), ActionError>,
    ) -> Result<(), Error> {
        let mut job = Job { conditions: Some(conditions), ..self };
        job.begin(Goal::OnlyTree)
            .and_then(|()| job.parser.read_scanned::<TOKENS, LINES>(job.input(), scanner, sink))
            .map_err(|halt| match halt {
                Halt::Ambiguous => job.explain_guarded_ambiguity(job.parser.end() as usize),
                halt => job.explain(halt),
            })
    }
}
