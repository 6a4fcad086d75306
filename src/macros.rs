//! `grammar!`: a shim that tells the procedural macro where this crate is, whatever its name.

/// Turns a context-free grammar into a typed parser.
///
/// ```
/// pwd_parser::grammar! {
///     /// Arithmetic on floats.
///     pub grammar Calc;
///
///     skip = r"\s+";
///     token number: f64 = r"[0-9]+(\.[0-9]+)?" { text.parse()? };
///
///     pub expr: f64 =
///         | number
///         | "(" e:expr ")" { e }
///         > #[right] a:expr "^" b:expr { a.powf(b) }
///         > "-" e:expr { -e }
///         > #[left] a:expr "*" b:expr { a * b }
///         | a:expr "/" b:expr { a / b }
///         > #[left] a:expr "+" b:expr { a + b }
///         | a:expr "-" b:expr { a - b };
/// }
///
/// assert_eq!(Calc::expr().parse("2 ^ -1 + 3 * (4 - 1)")?, 9.5);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
///
/// The macro declares a unit struct. Each `pub` rule, or else the first rule, becomes a function of
/// that struct, named in snake case, which returns an [`Entry`](crate::Entry). A mistake in the
/// grammar is a compile error at your own tokens.
///
/// # Rules
///
/// A rule is `name: Type = alternative | alternative;`. Without a type, its value is `()`. Choice
/// is unordered, and recursion of any kind, empty rules and ambiguity are all allowed.
///
/// | Item | Matches | Value |
/// |---|---|---|
/// | `"if"`, `'+'`, `"select"i` | that text; with `i`, in any case | `&'input str` |
/// | `r"[0-9]+"`, `'a'..='z'` | a regular expression, or a range | `&'input str` |
/// | `name`, `name<a, b>` | a rule or a token | its type |
/// | `(a b \| c)` | a group, whose alternatives may have actions | as an alternative's |
/// | `x?` | none or one | `Option<T>` |
/// | `x*`, `x+`, `x[4]`, `x[1..=3]`, `x[2..]` | a repetition | `Vec<T>` |
/// | `x ** ","`, `x ++ ","` | zero or more, or one or more, with separators | `Vec<T>` |
/// | `x **? ","`, `x ++? ","` | the same, and perhaps a separator at the end | `Vec<T>` |
/// | `$x`, or `text<x>` in a `macro_rules!` | `x` | its text |
/// | `@x` | `x` | [`Spanned<T>`](crate::Spanned) |
/// | `!"else"`, `!(a \| b)` | nothing, unless such a token is next | |
/// | `~` | nothing, if nothing is skipped here | |
/// | `eof` | nothing, at the end of the input | |
/// | `error` | what recovery had to drop | its [`Span`](crate::Span) |
///
/// # Values
///
/// `v:item` binds a value, and `{ rust }` ends an alternative with an action. An action sees the
/// bindings, the header's parameters, and `span`. It fails the parse with `?` or
/// `return Err(e.into())`. Actions run once each, children first and left to right, and never for a
/// reading that loses.
///
/// Without an action, the value is made of the bound items; if there are none, of all items but
/// bare literals and rules with no type; and if there are none of those, of a lone literal. One
/// item gives itself, and several give a tuple.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Settings;
///     skip = r"\s+";
///     token name = r"[a-z]+";
///     token number: u8 = r"[0-9]+" { text.parse()? };
///
///     pub all: Vec<(&'input str, u8)> = braces<(name "=" number)>;
///     braces<T>: Vec<T> = "{" T **? "," "}";
/// }
///
/// assert_eq!(Settings::all().parse("{ red = 1, blue = 2, }")?, [("red", 1), ("blue", 2)]);
/// assert!(Settings::all().parse("{ red = 256 }").is_err());
/// # Ok::<(), pwd_parser::Error>(())
/// ```
///
/// # Precedence and ambiguity
///
/// `>` separates alternatives as `|` does, and begins a looser level. `#[left]`, `#[right]` or
/// `#[nonassoc]` on a level's first alternative holds for the whole level. The tree is the one that
/// a Pratt parser builds, for prefix and postfix operators too. `#[prefer]` lets an alternative win
/// over the others of its rule that match the same text. What is still ambiguous is an error: at
/// run time, or at compile time with `#[unambiguous]` on the header.
///
/// # Tokens
///
/// `token name: Type = pattern { action };` declares a token, whose action sees `text` and `span`.
/// `skip = pattern;` is ignored between tokens. The longest match wins among the tokens that can
/// come next; `before`, `not before`, `#[also]` and `if` tell apart those that overlap there.
/// A grammar with no `token` and no `skip` has no lexer, and is read over characters.
///
/// # Generated types
///
/// `enum` and `struct` rules declare their own types, with a `Box` wherever a cycle needs one.
///
/// ```
/// pwd_parser::grammar! {
///     pub grammar Lang;
///     skip = r"\s+";
///     token name = r"[a-z]+" - keywords;
///
///     pub struct Binding = "let" name:name "=" value:Expr ";";
///     enum Expr =
///         | "nil" => Nil
///         | name
///         | "(" Expr ")" => _
///         > #[left] Expr "+" Expr => Add;
/// }
///
/// let binding = Lang::binding().parse("let x = (y + nil);")?;
/// assert_eq!(binding.name, "x");
/// assert_eq!(binding.value, Expr::Add(Box::new(Expr::Name("y")), Box::new(Expr::Nil)));
/// # Ok::<(), pwd_parser::Error>(())
/// ```
///
/// # The header
///
/// In full it is `grammar Name<generics>(parameters) for Token where ..;`. The entry functions take
/// the parameters. Each action reborrows a reference, gets a copy of a value that is `Copy`, and
/// gets `&mut` to any other value. `'input` is always in scope.
///
/// ```
/// pwd_parser::grammar! {
///     grammar Words(seen: &mut Vec<String>);
///     skip = " ";
///     pub words = (word:r"\w+" { seen.push(word.to_uppercase()) })*;
/// }
///
/// let mut seen = Vec::new();
/// Words::words(&mut seen).parse("to be")?;
/// assert_eq!(seen, ["TO", "BE"]);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
///
/// With `for`, the grammar reads another lexer's tokens through a
/// [`TokenEntry`](crate::TokenEntry), and each `token` is a match arm.
///
/// ```
/// enum Tok {
///     Plus,
///     Number(i64),
/// }
///
/// pwd_parser::grammar! {
///     grammar Sum for Tok;
///     token "+" = Tok::Plus;
///     token number: i64 = Tok::Number(n) => n;
///     pub sum: i64 = terms:number ++ "+" { terms.iter().sum() };
/// }
///
/// let tokens = [(Tok::Number(1), 0..1), (Tok::Plus, 1..2), (Tok::Number(2), 2..3)];
/// assert_eq!(Sum::sum().parse_tokens(tokens)?, 3);
/// # Ok::<(), pwd_parser::Error>(())
/// ```
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::expand_grammar! { $crate $($grammar)* }
    };
}
