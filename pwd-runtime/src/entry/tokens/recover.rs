//! Recovery among someone else's tokens: their [`StandIn`] is repaired as a text is.

use super::items::{Item, Refusal};
use super::reader::{TokenJob, TokenReader, choose, source, unexpected};
use super::stand_in::StandIn;
use super::{TokenEntry, TokenItem, items};
use crate::Span;
use crate::actions::{ActionError, TokenActions, TokenDriver};
use crate::engine::{Goal, Halt, Input, Lexed, Parser, Prospect};
use crate::entry::guarded::Follower;
use crate::entry::job::{Settings, ignore_events};
use crate::error::{Error, ErrorKind};
use crate::recovery::{self, Foreign};
use crate::table::{END, TokenId};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

impl<A: TokenActions<Tok>, Tok> TokenEntry<A, Tok> {
    /// As [`Entry::recover`](crate::Entry::recover). A repair may insert the tokens that are declared
    /// as literals, and drops what the lexer refuses.
    ///
    /// ```
    /// pwd_parser::grammar! {
    ///     grammar List for char;
    ///     token "," = ',';
    ///     token digit: char = '0'..='9';
    ///     list: Vec<char> = digit ++ ",";
    /// }
    ///
    /// let (value, errors) = List::list().recover_tokens([('1', 0..1), ('2', 2..3)]);
    /// assert_eq!(value, Some(vec!['1', '2']));
    /// assert_eq!(errors[0].notes(), [r#"assumed that "," is missing"#]);
    /// ```
    pub fn recover_tokens(
        &mut self,
        tokens: impl IntoIterator<Item = impl TokenItem<Tok>>,
    ) -> (Option<A::Value>, Vec<Error>) {
        let (settings, mut errors) = (self.settings.for_actions(), Vec::new());
        let items: Vec<Item<Tok>> = items(tokens, settings).collect();
        let (mut followers, Self { parsers, actions, .. }) = (self.parsers.clone(), self);
        let value = parsers.with(|parser| {
            // Guards that see what actions do cannot be asked before those have run.
            if !A::GUARDS_SEE_ACTIONS && !is_rejected(parser, settings, &items, actions) {
                let reader = TokenReader { parser, settings, log: &RefCell::default() };
                let job = TokenJob { reader, items: items.into_iter() };
                return actions.build(job).map_err(|error| errors.push(error));
            }
            followers.with(|follower| {
                let (errors, is_guarded) = (&mut errors, A::GUARDS_SEE_ACTIONS);
                actions.build(Repairing { parser, follower, settings, items, is_guarded, errors })
            })
        });
        (value.ok(), errors)
    }
}

fn is_rejected<Tok>(
    parser: &mut Parser,
    settings: Settings,
    items: &[Item<Tok>],
    actions: &impl TokenActions<Tok>,
) -> bool {
    let lent = items
        .iter()
        .map(|it| Item { token: it.token.as_ref().map_err(|_| Refusal(None)), span: it.span });
    let source = &mut source(lent, |token, from| actions.classify(token, from), drop);
    let mut reader = TokenReader { parser, settings, log: &RefCell::default() };
    let verdict = reader.run(Goal::Recognition, source, &mut ignore_events);
    verdict.is_err_and(|error| matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Incomplete))
}

/// Repairs the tokens, and tells of their events. Its errors are left in `errors`.
struct Repairing<'a, Tok> {
    /// Finds the repairs.
    parser: &'a mut Parser,
    /// Reads the repaired tokens to the sink.
    follower: &'a mut Parser,
    settings: Settings,
    items: Vec<Item<Tok>>,
    is_guarded: bool,
    errors: &'a mut Vec<Error>,
}

impl<Tok> TokenDriver<Tok> for Repairing<'_, Tok> {
    type Error = ();

    fn drive(
        self,
        classify: impl Fn(&Tok, TokenId) -> Option<TokenId>,
        mut sink: impl FnMut(u32, Span, Option<Tok>) -> Result<(), ActionError>,
    ) -> Result<(), ()> {
        let Self { parser, follower, settings, items, is_guarded, errors } = self;
        let language = Arc::clone(parser.language());
        let lexicon = &language.table.lexicon;
        let first_arm = |item: &Item<Tok>| classify(item.token.as_ref().ok()?, END + 1);
        let stand_in = StandIn::new(lexicon, items.iter().map(|it| (first_arm(it), it.span)));
        let stand_in = &stand_in.map_err(|error| errors.push(error))?;
        let (placing, was_asked) = (stand_in.placing(), &Cell::new(false));
        let items = RefCell::new(items.into_iter().map(|it| Some(it.token)).collect());
        let tokens =
            Tokens { stand_in, items, classify, was_asked: is_guarded.then_some(was_asked) };

        let sink = &mut |event: u32, span: Span| {
            // What a repair inserts has no width, and an `error` item is no token of the lexer's.
            let is_read = (event as usize) < lexicon.tokens.len()
                && !span.is_empty()
                && Some(event) != lexicon.error;
            let token = is_read.then(|| tokens.take(stand_in.index_from(span.start))?.ok());
            sink(event, placing.of(span), token.flatten())
        };
        parser.begin(settings.rule, Goal::Recognition, settings.limits, 0);
        let mut follower = Follower::new(follower, settings, sink);
        let (log, found) = follower.follow(was_asked, |listener| {
            recovery::repair(
                parser,
                Input::whole(&stand_in.text, None),
                Some(&tokens),
                Some(listener),
            )
        });
        let is_whole = follower.outcome.is_ok() && log.is_sentence();
        let failure = match follower.outcome {
            Ok(()) | Err(Halt::Rejected) => None,
            Err(Halt::Ambiguous) => Some(Error::ambiguous_before(log.end_of(follower.told))),
            Err(Halt::Action(span, cause)) => Some(Error::action(span, cause)),
            Err(Halt::Limit(span, limit)) => Some(Error::limit(span, limit)),
        };
        *errors = Error::all_placed(found.into_iter().chain(failure), &placing);
        if is_whole { Ok(()) } else { Err(()) }
    }
}

/// The tokens, as recovery asks for them.
struct Tokens<'a, Tok, Classify> {
    stand_in: &'a StandIn,
    /// Each is `None` once it has gone to the sink or into an error.
    items: RefCell<Vec<Option<Result<Tok, Refusal>>>>,
    classify: Classify,
    /// Set at each token, if guards see what actions do.
    was_asked: Option<&'a Cell<bool>>,
}

impl<Tok, Classify> Tokens<'_, Tok, Classify> {
    fn take(&self, index: usize) -> Option<Result<Tok, Refusal>> {
        self.items.borrow_mut().get_mut(index)?.take()
    }
}

impl<Tok, Classify: Fn(&Tok, TokenId) -> Option<TokenId>> Foreign for Tokens<'_, Tok, Classify> {
    fn next(&self, prospect: &mut Prospect<'_>, at: usize) -> (Lexed, Span) {
        let index = self.stand_in.index_from(at);
        let place = self.stand_in.lexeme(index, END);
        self.was_asked.inspect(|it| it.set(true));
        let token = match self.items.borrow().get(index) {
            None => Some(END),
            Some(Some(Ok(token))) => {
                choose(&|from| (self.classify)(token, from), |it| prospect.looks_for(it, place.gap))
            }
            Some(_) => None,
        };
        let stuck = Lexed::Stuck { start: place.start as usize };
        (token.map_or(stuck, |it| Lexed::Token(self.stand_in.lexeme(index, it))), place.span())
    }

    fn rejection(&self, prospect: &mut Prospect<'_>, at: usize) -> Error {
        let (index, (lexed, span)) = (self.stand_in.index_from(at), self.next(prospect, at));
        let token = if let Lexed::Token(lexeme) = lexed { Some(lexeme.token) } else { None };
        let is_refused = matches!(self.items.borrow().get(index), Some(Some(Err(_))));
        let refusal = is_refused.then(|| self.take(index)?.err()).flatten();
        unexpected(prospect, (token, self.stand_in.lexeme(index, END).gap, span), refusal)
    }
}
