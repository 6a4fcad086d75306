//! Picks readable characters for classes.

use pwd_core::bytes;
use pwd_core::table::{Alphabet, Encoding, Lexicon};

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
pub fn odd_classes(lexicon: &Lexicon) -> Vec<usize> {
    if lexicon.alphabet != Alphabet::Characters {
        return Vec::new();
    }
    let is_odd = |class: &Vec<char>| class.first().is_some_and(|&it| oddness(it) >= oddness('\t'));
    of_classes(lexicon).iter().enumerate().filter(|it| is_odd(it.1)).map(|it| it.0).collect()
}

/// For each class, its most readable characters.
pub fn of_classes(lexicon: &Lexicon) -> Vec<Vec<char>> {
    let mut characters = vec![Vec::new(); lexicon.class_count as usize];
    let firsts = lexicon.runs.iter().map(|run| run.0).filter(|&first| first > 0xff);
    let all: Vec<char> = match lexicon.encoding {
        Encoding::Bytes => (0..=0xff).map(bytes::character_of).collect(),
        _ => (0..=0xff).chain(firsts).filter_map(char::from_u32).collect(),
    };
    for character in all {
        characters[lexicon.class_of(character) as usize].push(character);
    }
    for class in &mut characters {
        let least = class.iter().copied().map(oddness).min();
        class.retain(|&it| Some(oddness(it)) == least);
    }
    characters
}
