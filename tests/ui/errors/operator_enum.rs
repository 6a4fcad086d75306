pwd_parser::grammar! {
    grammar G;

    pub untyped = "+" => Op::Add;
    pub struct Whole = "-" => Op::Sub;
    pub enum Own = "*" => Own2::Mul;
    pub struct Mixed = op:("+" => Op::Add | "-") sign:("+" => Op::Add | "-" => Sign::Minus);
    pub struct Bound = op:(text:"+" => Op::Add);
    pub struct Taken = op:("+" => Mixed::Add) plain:("-" => Sub);
}

pwd_parser::grammar! {
    grammar Paths;

    pub struct Long = op:("+" => ast::Op::Add);
}

fn main() {}
