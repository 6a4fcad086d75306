fn rest_of_comment(rest: &str) -> Option<usize> {
    rest.find("*/")
}

pwd_parser::grammar! {
    grammar G;

    token comment = "/*" via rest_of_comment;
    pub comments = comment*;
}

fn main() {}
