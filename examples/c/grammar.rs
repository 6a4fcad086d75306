//! The syntax of C11, after preprocessing, in the shape that annex A.2 of the standard gives it.
//!
//! It departs from that in two ways. The specifiers of a declaration hold either one typedef name
//! or other type specifiers, as 6.7.2 demands: so in `int T;` no type can follow `int`, and `T` is
//! read as a name whatever it was before. And some rules are cut where a scope changes, since a
//! guard sees the actions of the rules that ended before the previous token.

use pwd_parser::grammar;

use super::scopes::{Meaning, Scope, Scopes};

/// A thing that a file declares or does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item<'input> {
    Typedef(&'input str),
    /// Of a variable or a function.
    Declaration(&'input str),
    /// The definition of a function.
    Function(&'input str),
    /// A statement that is an expression.
    Expression(&'input str),
}

/// What a declarator says of scopes.
pub struct Declarator<'input> {
    name: &'input str,
    /// Those of the function that it names, which are visible again in its body.
    parameters: Option<Scope<'input>>,
}

/// Parses a preprocessed file, and lists its items in the order of the text.
pub fn parse(text: &str) -> Result<Vec<Item<'_>>, pwd_parser::Error> {
    let (mut scopes, mut items) = (Scopes::default(), Vec::new());
    // No value nests, so the depth needs no limit.
    C::translation_unit(&mut scopes, &mut items).max_depth(usize::MAX).parse(text)?;
    Ok(items)
}

fn declare<'input>(
    name: &'input str,
    meaning: Meaning,
    scopes: &mut Scopes<'input>,
) -> Item<'input> {
    scopes.declare(name, meaning);
    if meaning == Meaning::Type { Item::Typedef(name) } else { Item::Declaration(name) }
}

grammar! {
    /// C11.
    pub grammar C(scopes: &mut Scopes<'input>, items: &mut Vec<Item<'input>>);

    skip = r"[ \t\n\r\v\f]+";
    skip = "/*" until "*/";
    skip = r"//[^\n]*";
    // A preprocessor leaves its line markers and each `#pragma`.
    skip = r"#[^\n]*";

    token universal = r"\\u[0-9a-fA-F]{4}" | r"\\U[0-9a-fA-F]{8}";
    token word = (r"[A-Za-z_]" | universal) (r"[A-Za-z0-9_]" | universal)*;
    #[label = "a name"]
    token identifier = word - keywords;
    #[label = "a type's name"]
    token typedef_name = word - keywords if scopes.is_type(text);

    token integer = r"([1-9][0-9]*|0[0-7]*|0[xX][0-9a-fA-F]+)([uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?)?";
    token decimal = r"([0-9]*\.[0-9]+|[0-9]+\.)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+";
    token hexadecimal = r"0[xX]([0-9a-fA-F]*\.[0-9a-fA-F]+|[0-9a-fA-F]+\.?)[pP][+-]?[0-9]+";
    token escape = r#"\\(['"?\\abfnrtv]|[0-7]{1,3}|x[0-9a-fA-F]+)"# | universal;
    token character = r"[LuU]?" "'" (r"[^'\\\n]" | escape)+ "'";
    #[label = "a constant"]
    token constant = integer | (decimal | hexadecimal) r"[flFL]?" | character;
    #[label = "a string"]
    token string = r"(u8|[LuU])?" '"' (r#"[^"\\\n]"# | escape)* '"';

    // Each bracket has a second spelling, its digraph.
    #[label = "\"[\""] token open_bracket = "[" | "<:";
    #[label = "\"]\""] token close_bracket = "]" | ":>";
    #[label = "\"{\""] token open_brace = "{" | "<%";
    #[label = "\"}\""] token close_brace = "}" | "%>";

    // A.2.4 External definitions

    /// A whole file.
    pub translation_unit = (function_definition | declaration)+;

    function_definition = function_head declaration* open_brace closing<block_item*> close_brace;

    function_head = specifiers d:declarator {
        scopes.declare(d.name, Meaning::Value);
        scopes.open(d.parameters.unwrap_or_default());
        items.push(Item::Function(d.name));
    };

    scoped<X>: Scope<'input> = opening s:closing<X> { s };
    opening = "" { scopes.open(Scope::new()) };
    closing<X>: Scope<'input> = X { scopes.close() };

    // A.2.3 Statements

    #[label = "a statement"]
    statement =
        | (identifier | typedef_name) ":" statement
        | "case" constant_expression ":" statement
        | "default" ":" statement
        | open_brace scoped<block_item*> close_brace
        | text:$expression ";" { items.push(Item::Expression(text)) }
        | ";"
        | "if" "(" expression ")" statement ("else" statement | !"else")
        | "switch" "(" expression ")" statement
        | "while" "(" expression ")" statement
        | "do" statement "while" "(" expression ")" ";"
        | "for" "(" scoped<for_rest>
        | "goto" identifier ";"
        | "continue" ";"
        | "break" ";"
        | "return" expression? ";";

    for_rest = (declaration | expression? ";") expression? ";" expression? ")" statement;

    block_item = declaration | statement;

    // A.2.2 Declarations

    #[label = "a declaration"]
    declaration = specifiers ";" | initialized ";" | static_assertion;

    initialized: Meaning = meaning:declared ("=" initializer)? { meaning };

    // A name is visible from the end of its declarator on, so in its own initializer.
    declared: Meaning = meaning:(specifiers | initialized ",") d:declarator {
        items.push(declare(d.name, meaning, scopes));
        meaning
    };

    specifiers: Meaning =
        | typed<specifier> { Meaning::Value }
        | specifier* "typedef" typed<specifier> { Meaning::Type }
        | typed<specifier> "typedef" specifier* { Meaning::Type }
        | specifier* type_specifier (specifier | type_specifier)* "typedef" specifier*
            type_specifier (specifier | type_specifier)* { Meaning::Type };

    // The specifiers of one type, among any number of others.
    typed<Other> = Other* typedef_name Other* | Other* type_specifier (Other | type_specifier)*;

    specifier =
        | "extern" | "static" | "_Thread_local" | "auto" | "register"
        | "inline" | "_Noreturn"
        | qualifier_or_alignment;

    qualifier_or_alignment = qualifier | "_Alignas" "(" (type_name | constant_expression) ")";

    qualifier = "const" | "restrict" | "volatile" | "_Atomic" !"(";

    type_specifier =
        | "void" | "char" | "short" | "int" | "long" | "float" | "double"
        | "signed" | "unsigned" | "_Bool" | "_Complex"
        | "_Atomic" "(" type_name ")"
        | ("struct" | "union") (identifier | identifier? open_brace member_declaration+ close_brace)
        | "enum" (identifier | identifier? open_brace enumerator ++? "," close_brace);

    member_declaration = typed<qualifier_or_alignment> member ** "," ";" | static_assertion;

    member = declarator | declarator? ":" constant_expression;

    enumerator = name:identifier ("=" constant_expression)? { scopes.declare(name, Meaning::Value) };

    declarator: Declarator<'input> = pointer? d:direct_declarator { d };

    direct_declarator: Declarator<'input> =
        | name:identifier { Declarator { name, parameters: None } }
        | "(" declarator ")"
        | d:direct_declarator array { d }
        | d:direct_declarator "(" own:scoped<parameters> ")" {
            Declarator { parameters: d.parameters.or(Some(own)), ..d }
        };

    pointer = ("*" qualifier*)+;

    array = open_bracket (
        | qualifier* (assignment_expression | "*")?
        | "static" qualifier* assignment_expression
        | qualifier+ "static" assignment_expression
    ) close_bracket;

    parameters = parameter_types | identifier ** ",";

    parameter_types = parameter ++ "," ("," "...")?;

    parameter =
        | specifiers d:declarator { scopes.declare(d.name, Meaning::Value) }
        | specifiers abstract_declarator?;

    type_name = typed<qualifier_or_alignment> abstract_declarator?;

    abstract_declarator = pointer | pointer? direct_abstract_declarator;

    direct_abstract_declarator =
        | "(" abstract_declarator ")"
        | direct_abstract_declarator? array
        | direct_abstract_declarator? "(" scoped<parameter_types?> ")";

    initializer = assignment_expression | initializer_list;

    initializer_list = open_brace ((designator+ "=")? initializer) ++? "," close_brace;

    designator = open_bracket constant_expression close_bracket | "." identifier;

    static_assertion = "_Static_assert" "(" constant_expression "," string+ ")" ";";

    // A.2.1 Expressions

    primary_expression =
        | identifier
        | constant
        | string+
        | "(" expression ")"
        | "_Generic" "(" assignment_expression ("," (type_name | "default") ":" assignment_expression)+ ")";

    postfix_expression =
        | primary_expression
        | postfix_expression open_bracket expression close_bracket
        | postfix_expression "(" assignment_expression ** "," ")"
        | postfix_expression ("." | "->") identifier
        | postfix_expression ("++" | "--")
        | "(" type_name ")" initializer_list;

    unary_expression =
        | postfix_expression
        | ("++" | "--" | "sizeof") unary_expression
        | ("&" | "*" | "+" | "-" | "~" | "!") cast_expression
        | ("sizeof" | "_Alignof") "(" type_name ")";

    cast_expression = unary_expression | "(" type_name ")" cast_expression;

    // The standard has a rule for each of these levels.
    binary =
        cast_expression
        > #[left] binary ("*" | "/" | "%") binary
        > #[left] binary ("+" | "-") binary
        > #[left] binary ("<<" | ">>") binary
        > #[left] binary ("<" | ">" | "<=" | ">=") binary
        > #[left] binary ("==" | "!=") binary
        > #[left] binary "&" binary
        > #[left] binary "^" binary
        > #[left] binary "|" binary
        > #[left] binary "&&" binary
        > #[left] binary "||" binary;

    conditional_expression = binary ("?" expression ":" conditional_expression)?;

    assignment_expression = conditional_expression | unary_expression assignment assignment_expression;

    assignment = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";

    #[label = "an expression"]
    expression = assignment_expression ++ ",";

    constant_expression = conditional_expression;
}
