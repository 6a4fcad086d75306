//! One SQL grammar in a file, and two dialects that extend it. Each gets types of its own.
//!
//! `cargo run --example dialects -- "select a from t limit 5"` says which of them read a query.

/// This dialect is a file too, so the command can load it.
mod mysql {
    pwd_parser::grammar! {
        pub grammar Sql;
        use "mysql.pwd";
    }
}

/// Casts, numbered parameters, `LIMIT .. OFFSET ..`, and JSON between `json '` and `'`.
mod postgres {
    pwd_parser::grammar! {
        pub grammar Sql;
        use "sql.pwd";
        use "json.pwd" as json;

        Expr |=
            | value:Expr "::" to:name => Cast
            | "$" ~ number => Parameter
            | "json"i "'" $json::value "'" => Json;

        page |= "limit"i count:number skip:("offset"i number)? { (skip.unwrap_or(0), count) };
    }
}

const SAMPLES: [&str; 3] = [
    "SELECT a + 1 FROM t LIMIT 5",
    "SELECT `full name` FROM users WHERE id = @id LIMIT 20, 10 # the third page",
    r#"SELECT $1::text FROM events WHERE body = json '{"tags": [1, null]}' LIMIT 10 OFFSET 20"#,
];

fn main() {
    let given: Vec<String> = std::env::args().skip(1).collect();
    let queries = if given.is_empty() { SAMPLES.map(String::from).into() } else { given };
    for query in &queries {
        println!("{query}");
        show("MySQL", mysql::Sql::select().parse(query));
        show("PostgreSQL", postgres::Sql::select().parse(query));
    }
}

fn show(dialect: &str, outcome: Result<impl std::fmt::Debug, pwd_parser::Error>) {
    match outcome {
        Ok(select) => println!("  {dialect}: {select:?}"),
        Err(error) => println!("  {dialect} refuses it {error}"),
    }
}

#[test]
fn each_dialect_reads_its_own_queries() {
    let pages = SAMPLES.map(|query| mysql::Sql::select().parse(query).ok().and_then(|it| it.page));
    assert_eq!(pages, [Some((0, 5)), Some((20, 10)), None]);
    let pages = SAMPLES.map(|it| postgres::Sql::select().parse(it).ok().and_then(|it| it.page));
    assert_eq!(pages, [Some((0, 5)), None, Some((20, 10))]);

    let standard = "select a from t fetch first 3 rows only";
    assert!(postgres::Sql::select().parse(standard).is_ok());
    assert!(mysql::Sql::select().parse(standard).is_err());
}

#[test]
fn an_addition_binds_tightest_and_json_keeps_to_itself() {
    use postgres::{Expr, Sql};
    let column = |query| Sql::select().parse(query).map(|mut select| select.columns.remove(0));
    let Ok(Expr::Add(_, right)) = column("select a + b::int from t") else { panic!("no sum") };
    assert!(matches!(*right, Expr::Cast { to: "int", .. }));
    assert_eq!(column("select json '[true]' from t").unwrap(), Expr::Json("[true]"));
    assert_eq!(column("select true from t").unwrap(), Expr::Name("true"));
    assert!(column("select json '[1, -- no comment\n2]' from t").is_err());
}
