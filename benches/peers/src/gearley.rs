//! gearley, an Earley parser with one token of look-ahead, on `S = S + S | 1`.

use std::sync::LazyLock;

use cfg::Symbol;
use gearley::forest::Bocage;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;

struct Sums {
    grammar: InternalGrammar,
    one: Symbol,
    plus: Symbol,
}

static SUMS: LazyLock<Sums> = LazyLock::new(|| {
    let mut grammar = Grammar::new();
    let (sum, one, plus) = grammar.sym();
    grammar.rule(sum).rhs([sum, plus, sum]).rhs([one]);
    grammar.set_start(sum);
    Sums { grammar: InternalGrammar::from_grammar(&grammar), one, plus }
});

/// Builds the shared forest, and takes no tree from it. Gives `None` on a syntax error.
pub fn forest(text: &str) -> Option<impl Sized + use<>> {
    let Sums { grammar, one, plus } = &*SUMS;
    let lex = |byte| match byte {
        b'1' => Some(*one),
        b'+' => Some(*plus),
        _ => None,
    };
    let tokens: Vec<Symbol> = text.bytes().map(lex).collect::<Option<_>>()?;
    let mut recognizer = Recognizer::new(grammar, Bocage::new(grammar));
    for (index, &token) in tokens.iter().enumerate() {
        recognizer.begin_earleme();
        recognizer.lookahead_hint(tokens.get(index + 1).copied());
        recognizer.scan(token, index as u32);
        recognizer.end_earleme().then_some(())?;
    }
    recognizer.is_finished().then_some(recognizer)
}
