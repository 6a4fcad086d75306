pwd_parser::grammar! {
    grammar G;

    pub enum Expr = "nil" => Nil | callee:nmae "(" arguments:Expr* ")" => Call;
    token name = r"[a-z]+";
}

fn main() {
    if let Expr::Call { callee, arguments } = G::expr().parse("f()").unwrap() {
        println!("{} {arguments:?}", callee.len());
    }
}
