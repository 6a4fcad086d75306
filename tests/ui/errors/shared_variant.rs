pwd_parser::grammar! {
    grammar G;
    token name = r"[a-z]+";

    pub enum Expr =
        | name => Leaf
        | "#" name name => Leaf
        > #[left] left:Expr "*" right:Expr => Binary
        > #[left] lhs:Expr "+" rhs:Expr => Binary;
}

fn main() {}
