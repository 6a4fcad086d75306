//! The syntax of Python 3.11, in the order of chapters 2 and 6 to 9 of its language reference.
//!
//! Each `enum` and `struct` rule declares a type of the tree. Their variants and fields have the
//! names of Python's module `ast` where it has one.

use pwd_parser::grammar;

use super::checks;

/// Parses the text of one file.
pub fn parse(text: &str) -> Result<Module<'_>, pwd_parser::Error> {
    Python::module().parse(text)
}

grammar! {
    /// Python 3.11.
    #[span]
    pub grammar Python;

    // ---- 2.1 Line structure

    skip = r"[ \t\f\n]+";
    skip = "\r\n";
    skip = r"#[^\n\x00]*";
    // A line that is continued must have a next one.
    #[no_break]
    skip = r"\\\r?\n" before r"(?s:.)";

    layout newline = always;
    layout free = "(" ")" | "[" "]" | "{" "}";

    // ---- 2.3 Identifiers and keywords

    // These three are keywords only in a `match` statement.
    keywords = keywords - ("match" | "case" | "_");

    #[also]
    #[label = "a name"]
    token name = r"[\p{XID_Start}_]\p{XID_Continue}*" - keywords;

    // ---- 2.4 Literals. Each is kept as it was written.

    token escape = r"\\([^\x00]|\r\n)";
    token in_single = r"[^'\\\n\x00]" | escape;
    token in_double = r#"[^"\\\n\x00]"# | escape;
    token quoted =
        | "'" in_single* "'"
        | '"' in_double* '"'
        | "'''" (r"'{0,2}" (in_single | "\n"))* "'''"
        | r#""{3}"# (r#""{0,2}"# (in_double | "\n"))* r#""{3}"#;

    #[label = "a string"]
    token string: &'input str = r"([rRuUfF]|[fF][rR]|[rR][fF])?" quoted { checks::string(text)? };
    #[label = "a string"]
    token bytes: &'input str = r"[bB][rR]?|[rR][bB]" quoted { checks::bytes(text)? };

    token triple_quote = r#"[bBfFrRuU]{0,2}('''|""")"#;

    token digits = r"[0-9](_?[0-9])*";
    token exponent = r"[eE][+-]?" digits;
    token float = (digits? "." digits | digits ".") exponent? | digits exponent;
    token integer =
        | r"[1-9](_?[0-9])*" | r"0(_?0)*"
        | r"0[bB](_?[01])+" | r"0[oO](_?[0-7])+" | r"0[xX](_?[[:xdigit:]])+";
    #[label = "a number"]
    token real = integer | float;
    #[label = "a number"]
    token imaginary = (float | digits) r"[jJ]";

    // ---- 6 Expressions

    /// An expression. The rules down to `primary` make its variants too.
    #[label = "an expression"]
    enum Expr =
        | disjunction => _
        | body:disjunction "if" test:disjunction "else" orelse:Expr => IfExp
        | "lambda" parameters:parameters<name, name> ":" body:Expr => Lambda;

    #[label = "an expression"]
    named_expression: Expr<'input> = Expr => _ | target:name ":=" value:Expr => NamedExpr;
    starred: Expr<'input> = "*" value:bitwise_or => Starred;
    starred_item: Expr<'input> = named_expression | starred;
    star_expression: Expr<'input> = Expr | starred;
    star_expressions: Expr<'input> = star_expression => _ | items:tuple<star_expression> => Tuple;

    // It is the comma that makes a tuple.
    tuple<T>: Vec<T> = first:T "," mut items:T **? "," { items.insert(0, first); items };

    #[label = "an expression"]
    disjunction: Expr<'input> =
        | bitwise_or => _
        | left:bitwise_or comparisons:Comparison+ => Compare
        > op:("not" => UnaryOp::Not) operand:disjunction => UnaryOp
        > #[left] left:disjunction op:("and" => BoolOp::And) right:disjunction => BoolOp
        > #[left] left:disjunction op:("or" => BoolOp::Or) right:disjunction => BoolOp;

    #[label = "an operator"]
    struct Comparison =
        op:( "<" => CmpOp::Lt | "<=" => CmpOp::LtE | "==" => CmpOp::Eq
           | ">" => CmpOp::Gt | ">=" => CmpOp::GtE | "!=" => CmpOp::NotEq
           | "is" => CmpOp::Is | "is" "not" => CmpOp::IsNot
           | "in" => CmpOp::In | "not" "in" => CmpOp::NotIn)
        right:bitwise_or;

    #[label = "an expression"]
    bitwise_or: Expr<'input> =
        | primary => _
        | "await" value:primary => Await
        > #[right] left:bitwise_or op:("**" => Op::Pow) right:bitwise_or => BinOp
        > op:("-" => UnaryOp::USub | "+" => UnaryOp::UAdd | "~" => UnaryOp::Invert)
          operand:bitwise_or => UnaryOp
        > #[left] left:bitwise_or
          op:( "*" => Op::Mult | "@" => Op::MatMult
             | "/" => Op::Div | "//" => Op::FloorDiv | "%" => Op::Mod)
          right:bitwise_or => BinOp
        > #[left] left:bitwise_or op:("+" => Op::Add | "-" => Op::Sub) right:bitwise_or => BinOp
        > #[left] left:bitwise_or op:("<<" => Op::LShift | ">>" => Op::RShift) right:bitwise_or
          => BinOp
        > #[left] left:bitwise_or op:("&" => Op::BitAnd) right:bitwise_or => BinOp
        > #[left] left:bitwise_or op:("^" => Op::BitXor) right:bitwise_or => BinOp
        > #[left] left:bitwise_or op:("|" => Op::BitOr) right:bitwise_or => BinOp;

    #[label = "an expression"]
    primary: Expr<'input> =
        | id:name => Name
        | literal => _
        | "..." => Ellipsis
        | "(" (named_expression | yield_expression) ")" => _
        | "(" items:maybe<tuple<starred_item>> ")" => Tuple
        | "[" items:starred_item **? "," "]" => List
        | "{" items:starred_item ++? "," "}" => Set
        | "{" items:DictItem **? "," "}" => Dict
        | generator => _
        | "[" element:named_expression generators:Comprehension+ "]" => ListComp
        | "{" element:named_expression generators:Comprehension+ "}" => SetComp
        | "{" key:Expr ":" value:Expr generators:Comprehension+ "}" => DictComp
        | value:primary "." attribute:name => Attribute
        | value:primary "[" slice:slices "]" => Subscript
        | function:primary arguments:arguments => Call;

    literal: Expr<'input> =
        | "None" => None
        | "True" => True
        | "False" => False
        | text:(real | imaginary) => Number
        // A `!` has the lexer look for it there, so that `'''a'` is not read as `''` and `'a'`.
        | parts:string+ !triple_quote => String
        | !triple_quote parts:bytes+ !triple_quote => Bytes;

    maybe<List>: List = list:List? { list.unwrap_or_default() };

    enum DictItem = key:Expr ":" value:Expr => Pair | "**" value:bitwise_or => Unpacked;

    generator: Expr<'input> =
        "(" element:named_expression generators:Comprehension+ ")" => GeneratorExp;
    struct Comprehension =
        is_async:flag<"async"> "for" target:target_list "in" iter:disjunction
        ifs:("if" disjunction)*;

    flag<Word>: bool = word:Word? { word.is_some() };

    yield_expression: Expr<'input> =
        | "yield" value:star_expressions? => Yield
        | "yield" "from" value:Expr => YieldFrom;

    slices: Expr<'input> = slice => _ | items:tuple<slice> => Tuple;
    slice: Expr<'input> =
        | named_expression => _
        | "*" value:Expr => Starred
        | lower:Expr? ":" upper:Expr? step:maybe<(":" Expr?)> => Slice;

    arguments: Vec<Argument<'input>> =
        | argument_list
        | value:generator { vec![Argument::Positional { value, span }] };
    argument_list: Vec<Argument<'input>> = "(" all:Argument **? "," ")" { checks::arguments(all)? };
    enum Argument =
        | value:named_expression => Positional
        | "*" value:Expr => Starred
        | name:name "=" value:Expr => Keyword
        | "**" value:Expr => Keywords;

    // ---- 7 Simple statements

    simple_statement: Statement<'input> =
        | value:star_expressions => Expr
        | targets:(target_list "=")+ value:assigned => Assign
        | target:single_target ":" annotation:Expr value:("=" assigned)? => AnnAssign
        | target:single_target
          op:( "+=" => Op::Add | "-=" => Op::Sub | "*=" => Op::Mult | "@=" => Op::MatMult
             | "/=" => Op::Div | "//=" => Op::FloorDiv | "%=" => Op::Mod | "**=" => Op::Pow
             | "<<=" => Op::LShift | ">>=" => Op::RShift
             | "&=" => Op::BitAnd | "^=" => Op::BitXor | "|=" => Op::BitOr)
          value:assigned => AugAssign
        | "assert" test:Expr message:("," Expr)? => Assert
        | "pass" => Pass
        | "del" targets:deleted ++? "," => Delete
        | "return" value:star_expressions? => Return
        | value:yield_expression => Expr
        | "raise" => Reraise
        | "raise" exception:Expr cause:("from" Expr)? => Raise
        | "break" => Break
        | "continue" => Continue
        | "import" names:Alias<dotted_name> ++ "," => Import
        | "from" module:Source "import" names:imported => ImportFrom
        | "from" module:Source "import" "*" => ImportAll
        | "global" names:name ++ "," => Global
        | "nonlocal" names:name ++ "," => Nonlocal;

    assigned: Expr<'input> = star_expressions | yield_expression;

    /// What can be assigned to or deleted.
    enum Target = unstarred => _ | "*" value:unstarred => Starred;
    target_list: Target<'input> = Target => _ | items:tuple<Target> => Tuple;
    unstarred: Target<'input> = single_target | sequence_target;
    single_target: Target<'input> =
        | id:name => Name
        | value:primary "." attribute:name => Attribute
        | value:primary "[" slice:slices "]" => Subscript
        | "(" single_target ")" => _;
    sequence_target: Target<'input> =
        | "(" items:maybe<tuple<Target>> ")" => Tuple
        | "[" items:Target **? "," "]" => List
        | "(" sequence_target ")" => _;

    // As a target, with no `*` in it.
    deleted: Target<'input> = single_target | deleted_sequence;
    deleted_sequence: Target<'input> =
        | "(" items:maybe<tuple<deleted>> ")" => Tuple
        | "[" items:deleted **? "," "]" => List
        | "(" deleted_sequence ")" => _;

    dotted_name: Vec<&'input str> = name ++ ".";
    struct Alias<Name> = name:Name asname:("as" name)?;
    imported: Vec<Alias<'input, &'input str>> = Alias<name> ++ "," | "(" Alias<name> ++? "," ")";
    enum Source = path:dotted_name => Absolute | level:dots path:maybe<dotted_name> => Relative;
    dots: usize = dots:"."+ { dots.len() };

    // ---- 8 Compound statements

    /// A statement. `simple_statement` makes its variants too.
    #[label = "a statement"]
    enum Statement =
        | "if" branches:Branch ++ "elif" orelse:maybe<orelse> => If
        | "while" test:named_expression body:suite orelse:maybe<orelse> => While
        | is_async:flag<"async"> "for" target:target_list "in" iter:star_expressions
          body:suite orelse:maybe<orelse> => For
        | "try" body:suite finalbody:finally => TryFinally
        | "try" body:suite handlers:Handler+ orelse:maybe<orelse> finalbody:maybe<finally> => Try
        | "try" body:suite handlers:StarHandler+ orelse:maybe<orelse> finalbody:maybe<finally>
          => TryStar
        | is_async:flag<"async"> "with" items:with_items body:suite => With
        | "match" subject:subject ":" newline indent cases:Case+ dedent => Match
        | decorators:decorator* is_async:flag<"async"> "def" name:name
          "(" parameters:parameters<Annotated<Expr>, Annotated<star_expression>> ")"
          returns:("->" Expr)? body:suite => FunctionDef
        | decorators:decorator* "class" name:name bases:maybe<argument_list> body:suite => ClassDef;

    suite: Vec<Statement<'input>> =
        | ":" simple_statement ++? ";" newline
        | ":" newline indent statements dedent;

    // The statements of all lines go into one list.
    statements: Vec<Statement<'input>> =
        | list:statements? last:Statement { and(list, last) }
        | list:open_line ";"? newline;
    open_line: Vec<Statement<'input>> =
        list:(statements | open_line ";")? last:simple_statement { and(list, last) };

    struct Branch = test:named_expression body:suite;
    orelse: Vec<Statement<'input>> = "else" suite;
    finally: Vec<Statement<'input>> = "finally" suite;

    struct Handler = "except" caught:Alias<Expr>? body:suite;
    struct StarHandler = "except" "*" caught:Alias<Expr> body:suite;

    // `with (a, b):` has two items, not one that is a tuple.
    with_items: Vec<WithItem<'input>> = #[prefer] "(" WithItem ++? "," ")" | WithItem ++ ",";
    struct WithItem = context:Expr target:("as" Target)?;

    decorator: Expr<'input> = "@" named_expression newline;

    parameters<Name, StarName>: Vec<Parameter<'input, Name, StarName>> =
        all:Parameter<Name, StarName> **? "," { checks::parameters(all)? };
    enum Parameter<Name, StarName> =
        | name:Name default:("=" Expr)? => Named
        | "/" => Slash
        | "*" name:StarName? => Star
        | "**" name:Name => Keywords;
    struct Annotated<Annotation> = name:name annotation:(":" Annotation)?;

    // ---- 8.6 The `match` statement

    subject: Expr<'input> = named_expression => _ | items:tuple<starred_item> => Tuple;
    struct Case = "case" pattern:patterns guard:("if" named_expression)? body:suite;
    patterns: Pattern<'input> = Pattern => _ | items:tuple<item_pattern> => Sequence;

    #[label = "a pattern"]
    enum Pattern = or_pattern => _ | pattern:or_pattern "as" name:capture => As;
    or_pattern: Pattern<'input> =
        closed_pattern => _ | left:or_pattern "|" right:closed_pattern => Or;
    closed_pattern: Pattern<'input> =
        | value_pattern => _
        | name:capture => Capture
        | "_" => Wildcard
        | "(" Pattern ")" => _
        | "(" items:maybe<tuple<item_pattern>> ")" => Sequence
        | "[" items:item_pattern **? "," "]" => Sequence
        | "{" items:MappingItem **? "," "}" => Mapping
        | "{" items:(MappingItem ",")* "**" rest:capture ","? "}" => MappingWithRest
        | !"_" class:dotted_name "(" patterns:Pattern **? "," ")" => Class
        | !"_" class:dotted_name "(" patterns:(Pattern ",")* keywords:KeywordPattern ++? "," ")"
          => ClassWithKeywords;
    item_pattern: Pattern<'input> = Pattern => _ | "*" name:name => Star;
    value_pattern: Pattern<'input> =
        | value:literal => Literal
        | "-" number:(real | imaginary) => Negative
        | is_negative:flag<"-"> real:real op:("+" => Op::Add | "-" => Op::Sub) imaginary:imaginary
          => Complex
        | owner:capture "." path:dotted_name => Value;

    capture: &'input str = !"_" name;
    struct MappingItem = key:value_pattern ":" pattern:Pattern;
    struct KeywordPattern = name:name "=" pattern:Pattern;

    // ---- 9 Top-level components

    /// A whole file.
    pub struct Module = !indented_start body:maybe<statements>;

    // The first line would set the outermost level, and Python wants that at the margin.
    #[no_skip]
    token indented_start = r"([ \t\f]*(#[^\n]*)?\r?\n)*[ \t]+[^ \t\f\r\n#\\]";
}

fn and<T>(list: Option<Vec<T>>, last: T) -> Vec<T> {
    // Most blocks have one statement, and a first `push` would make room for four.
    let Some(mut list) = list else { return vec![last] };
    list.push(last);
    list
}
