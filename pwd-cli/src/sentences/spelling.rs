//! Turns tokens into text.

use super::Piece;
use fastrand::Rng;
use pwd_core::lexer::Terms;
use pwd_core::table::{Alphabet, ClassId, Lexicon, Matcher, TokenId};
use std::collections::{HashMap, HashSet};

/// The derivatives that are searched for a pattern's nearest end, and the longest text of one.
const SEARCHED: usize = 500;
const LONGEST_TEXT: usize = 2000;

pub struct Speller<'a> {
    lexicon: &'a Lexicon,
    terms: Terms,
    /// For each class, some of its characters, the most readable first.
    characters: Vec<Vec<char>>,
    /// What goes between two tokens.
    space: String,
    /// The plainest text of each token.
    plain: HashMap<TokenId, Option<String>>,
}

impl<'a> Speller<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let (terms, characters) = (Terms::new(lexicon), characters(lexicon));
        let mut speller =
            Self { lexicon, terms, characters, space: String::new(), plain: HashMap::new() };
        let skips = lexicon.matchers.iter().filter(|matcher| matcher.token.is_none());
        let spaces = skips.filter_map(|skip| speller.text_of(skip, None));
        speller.space =
            spaces.min_by_key(|it| (it != " ", it.contains('\n'), it.len())).unwrap_or_default();
        speller
    }

    /// A text of `pieces`: a random one, or else the plainest. The lexer may read it otherwise.
    pub fn spell(&mut self, pieces: &[Piece], mut rng: Option<&mut Rng>) -> Option<String> {
        let (mut text, mut is_glued) = (String::new(), true);
        // Around a `#[no_skip]` token that is left out, a space is one; so some texts have none.
        let is_tight = self.lexicon.tokens.iter().any(|it| it.no_skip)
            && rng.as_mut().is_some_and(|it| it.bool());
        // The lexer may need the spaces that this leaves out, so some texts keep them all.
        let is_tidy = rng.as_mut().is_some_and(|it| it.usize(..100) > 0);
        let (mut previous, mut after_literal) = (String::new(), false);
        for piece in pieces {
            let &Piece::Token(token) = piece else {
                is_glued = true;
                continue;
            };
            let no_skip = self.lexicon.tokens[token as usize].no_skip;
            let next = self.token(token, rng.as_deref_mut())?;
            let is_close = is_tidy && stand_close(&previous, after_literal, &next);
            if !(is_glued || no_skip || is_tight || is_close) {
                text += &self.space;
            }
            text += &next;
            (previous, after_literal) =
                (next, self.lexicon.tokens[token as usize].literal.is_some());
            is_glued = no_skip;
        }
        Some(text)
    }

    fn token(&mut self, token: TokenId, rng: Option<&mut Rng>) -> Option<String> {
        let lexicon = self.lexicon;
        if lexicon.alphabet == Alphabet::Characters {
            return self.character(token - 1, rng).map(String::from);
        }
        if let Some(literal) = &lexicon.tokens[token as usize].literal {
            return Some(literal.clone());
        }
        let matcher = lexicon.matchers.iter().find(|matcher| matcher.token == Some(token))?;
        if rng.is_some() {
            return self.text_of(matcher, rng);
        }
        if !self.plain.contains_key(&token) {
            // The shortest text may be a literal, which would win the tie.
            let is_free =
                |text: &String| lexicon.tokens.iter().all(|it| it.literal.as_ref() != Some(text));
            let mut rng = Rng::with_seed(0);
            let text = (0..20).find_map(|tries| {
                self.text_of(matcher, (tries > 0).then_some(&mut rng)).filter(is_free)
            });
            self.plain.insert(token, text);
        }
        self.plain[&token].clone()
    }

    fn text_of(&mut self, matcher: &Matcher, mut rng: Option<&mut Rng>) -> Option<String> {
        let term = self.terms.of(self.lexicon, matcher.pattern);
        let mut own = Rng::with_seed(0);
        let wander = rng.as_mut().map_or(0, |rng| rng.usize(1..=6));
        let classes = walk(
            &mut self.terms,
            self.lexicon,
            term,
            wander,
            rng.as_deref_mut().unwrap_or(&mut own),
        )?;
        classes.into_iter().map(|class| self.character(class, rng.as_deref_mut())).collect()
    }

    fn character(&self, class: ClassId, rng: Option<&mut Rng>) -> Option<char> {
        let characters = &self.characters[class as usize];
        rng.map_or(characters.first(), |rng| rng.choice(characters)).copied()
    }
}

/// Whether people write no space between two tokens.
fn stand_close(first: &str, is_first_literal: bool, second: &str) -> bool {
    match (first, second) {
        ("(" | "[" | "{", _) | (_, ")" | "]" | "}" | "," | ";") => true,
        (_, "(" | "[" | ":") => !is_first_literal,
        _ => false,
    }
}

/// The lower, the more readable.
fn oddness(character: char) -> u8 {
    match character {
        ' ' | 'a'..='z' | '0'..='9' => 0,
        'A'..='Z' => 1,
        '!'..='~' => 2,
        _ if character.is_alphanumeric() => 3,
        '\t' => 4,
        _ if !character.is_control() => 5,
        '\n' => 6,
        _ => 7,
    }
}

/// With no lexer, the classes that have nothing that shows. The token of a class is one more.
pub(super) fn odd_characters(lexicon: &Lexicon) -> Vec<usize> {
    if lexicon.alphabet != Alphabet::Characters {
        return Vec::new();
    }
    let is_odd = |class: &Vec<char>| class.first().is_some_and(|&it| oddness(it) >= oddness('\t'));
    characters(lexicon).iter().enumerate().filter(|it| is_odd(it.1)).map(|it| it.0).collect()
}

fn characters(lexicon: &Lexicon) -> Vec<Vec<char>> {
    let mut characters = vec![Vec::new(); lexicon.class_count as usize];
    let firsts = lexicon.runs.iter().map(|run| run.0).filter(|&first| first > 0xff);
    for character in (0..=0xff).chain(firsts).filter_map(char::from_u32) {
        characters[lexicon.class_of(character) as usize].push(character);
    }
    for class in &mut characters {
        let least = class.iter().copied().map(oddness).min();
        class.retain(|&it| Some(oddness(it)) == least);
    }
    characters
}

/// Each class that `term` can go on with, and what is left of it then. Readable classes come first.
pub(super) fn steps(terms: &mut Terms, lexicon: &Lexicon, term: u32) -> Vec<(ClassId, u32)> {
    let readable =
        [' '..=' ', 'a'..='z', '1'..='9'].into_iter().flatten().map(|it| lexicon.class_of(it));
    let mut seen = HashSet::new();
    let classes = readable.chain(0..lexicon.class_count).filter(|&class| seen.insert(class));
    classes
        .map(|class| (class, terms.derive(term, class)))
        .filter(|it| it.1 != Terms::DEAD)
        .collect()
}

/// The classes of a text of `term`: `wander` random steps, and then the shortest way to an end.
pub(super) fn walk(
    terms: &mut Terms,
    lexicon: &Lexicon,
    mut term: u32,
    wander: usize,
    rng: &mut Rng,
) -> Option<Vec<ClassId>> {
    let mut classes = Vec::new();
    while classes.len() < LONGEST_TEXT {
        let next = steps(terms, lexicon, term);
        if (classes.len() >= wander || next.is_empty())
            && let Some(rest) = nearest_end(terms, lexicon, term)
        {
            return Some([classes, rest].concat());
        }
        let bound = 1 + rng.usize(..next.len().max(1));
        let &(class, rest) = next.get(rng.usize(..bound))?;
        classes.push(class);
        term = rest;
    }
    None
}

fn nearest_end(terms: &mut Terms, lexicon: &Lexicon, term: u32) -> Option<Vec<ClassId>> {
    let (mut queue, mut seen) = (vec![(term, Vec::new())], HashSet::from([term]));
    for index in 0..SEARCHED {
        let (term, path) = queue.get(index)?.clone();
        if terms.is_nullable(term) {
            return Some(path);
        }
        let new = steps(terms, lexicon, term).into_iter().filter(|it| seen.insert(it.1));
        queue.extend(new.map(|(class, rest)| (rest, [&path[..], &[class]].concat())));
    }
    None
}
