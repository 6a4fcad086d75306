pwd_parser::grammar! {
    grammar G;
    use "base.pwd";
    override Exp = name;
    override token number = "1";
    override name = "name";
    override layout word = "w";
    override list<X> = X;
    override list<X> = X X;
    term |= "t";
    list |= "l";
    list<X> |= #[serde(skip)] X;
    pub Expr |= "e" => E;
    Expr |= "1" => One > "2" => Two;
    Expr |= #[right] Expr "^" Expr => Power;
    token name |= "n";
}

pwd_parser::grammar! {
    grammar Skips;
    override skip = " ";
    pub all = "a";
}

fn main() {}
