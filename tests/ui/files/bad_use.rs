pwd_parser::grammar! {
    grammar Missing;
    use "nowhere.pwd";
    pub all = from_there;
}

pwd_parser::grammar! {
    grammar Unquoted;
    use 'a';
}

pwd_parser::grammar! {
    grammar Rust;
    use "bad_use.rs";
}

pwd_parser::grammar! {
    grammar Twice;
    use "spare.pwd" as other;
    use "base.pwd" as other;
}

pwd_parser::grammar! {
    grammar Mixed;
    use "spare.pwd" as other;
    skip = " ";
    pub all = other::spare;
}

pwd_parser::grammar! {
    grammar Modes;
    use "standalone.pwd";
}

fn main() {}
