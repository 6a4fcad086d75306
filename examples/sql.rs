//! SQL's `SELECT`, with joins and subqueries. The grammar declares the whole tree, and has no action.
//!
//! `cargo run --example sql -- "select a from t where b in (1, 2)"`

use std::process::ExitCode;

pwd_parser::grammar! {
    #[unambiguous]
    grammar Sql;

    skip = r"\s+" | r"--[^\n]*" | "/*" until "*/";
    #[label = "a name"]
    token name = (r"[\p{L}_][\p{L}\p{N}_]*" | r#""([^"]|"")+""#) - keywords;
    #[label = "a number"]
    token number = r"[0-9]+(\.[0-9]+)?";
    #[label = "a string"]
    token string = r"'([^']|'')*'";

    pub struct Statement = query:Query ";"?;

    struct Query =
        body:Body
        order:("order"i "by"i Ordering ++ ",")?
        limit:("limit"i Expr)?
        offset:("offset"i Expr)?;

    enum Body =
        | Select
        > #[left] Body "intersect"i Body => Intersect
        > #[left] left:Body "union"i all:"all"i? right:Body => Union
        | Body "except"i Body => Except;

    struct Select =
        "select"i distinct:"distinct"i? columns:Column ++ ","
        from:("from"i Source ++ ",")?
        filter:("where"i Expr)?
        groups:("group"i "by"i Expr ++ ",")?
        having:("having"i Expr)?;

    enum Column =
        | "*" => All
        | name "." "*" => AllOf
        | value:Expr alias:alias? => Value;

    alias: &'input str = "as"i? alias:name;

    struct Ordering = key:Expr direction:Direction?;
    enum Direction = "asc"i => Ascending | "desc"i => Descending;

    enum Source =
        | Table
        | left:Source kind:Join right:Table condition:Condition => Join
        | Source "cross"i "join"i Table => CrossJoin;

    enum Table =
        | name:name alias:alias? => Named
        | "(" query:Query ")" alias:alias => Subquery;

    enum Join =
        | inner "join"i => Inner
        | "left"i outer "join"i => Left
        | "right"i outer "join"i => Right
        | "full"i outer "join"i => Full;
    inner = "inner"i?;
    outer = "outer"i?;

    enum Condition = "on"i Expr => On | "using"i "(" name ++ "," ")" => Using;

    #[label = "an expression"]
    enum Expr =
        | number
        | string
        | "null"i => Null
        | table:(name ".")? column:name => Column
        | function:name "(" "*" ")" => CallOnRows
        | function:name "(" distinct:"distinct"i? arguments:Expr ** "," ")" => Call
        | "case"i cases:("when"i Expr "then"i Expr)+ otherwise:("else"i Expr)? "end"i => Case
        | "exists"i "(" Query ")" => Exists
        | "(" Query ")" => Subquery
        | "(" Expr ")" => _
        > "-" Expr => Negative
        > #[left] Expr ("*" | "/" | "%") Expr => Product
        > #[left] Expr ("+" | "-" | "||") Expr => Sum
        > #[nonassoc] Expr ("=" | "<>" | "!=" | "<" | "<=" | ">" | ">=") Expr => Comparison
        | value:Expr not:"not"i? "like"i pattern:Expr => Like
        | value:Expr not:"not"i? "in"i "(" list:Expr ++ "," ")" => InList
        | value:Expr not:"not"i? "in"i "(" query:Query ")" => InQuery
        | value:Expr "is"i not:"not"i? "null"i => IsNull
        > "not"i Expr => Not
        > #[left] Expr "and"i Expr => And
        > #[left] Expr "or"i Expr => Or;
}

const SAMPLE: &str = "
SELECT c.name, count(*) AS orders
FROM customers c
LEFT OUTER JOIN orders o ON o.customer = c.id AND NOT o.cancelled
Where c.country in (select code from countries where region = 'Europe') -- any case will do
GROUP BY c.name
ORDER BY orders DESC
LIMIT 10;
";

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.into());
    match Sql::statement().parse(&text) {
        Ok(statement) => println!("{:#?}", statement.query),
        Err(error) => {
            eprintln!("{}", error.render("query", &text));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn reads_joins_and_subqueries() {
    let query = Sql::statement().parse(SAMPLE).unwrap().query;
    assert_eq!(query.limit, Some(Box::new(Expr::Number("10"))));
    let Body::Select(select) = *query.body else { panic!("not a plain select") };
    let Some([Source::Join { kind, condition, .. }]) = select.from.as_deref() else {
        panic!("no join")
    };
    assert_eq!(*kind, Join::Left);
    assert!(
        matches!(condition, Condition::On(Expr::And(_, right)) if matches!(**right, Expr::Not(_)))
    );
    assert!(matches!(select.filter.as_deref(), Some(Expr::InQuery { not: None, .. })));
    assert!(Sql::statement().parse("select a from sElEcT").is_err());
}
