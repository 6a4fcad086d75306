pwd_parser::grammar! {
    grammar G;
    use "base.pwd";
    use "base.pwd" as again;
    list<X> = X+;
    token name = "name";
    again::other = "other";
    pub all = again::whole json::value;
}

fn main() {}
