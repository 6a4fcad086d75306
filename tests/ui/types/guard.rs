pwd_parser::grammar! {
    grammar G(names: &mut Vec<String>);

    token number = r"[0-9]+" if text.len();
    pub all = number;
}

pwd_parser::grammar! {
    grammar H(names: &mut Vec<String>);

    token name = r"[a-z]+" if names.pop().is_some();
    pub all = name;
}

fn main() {}
