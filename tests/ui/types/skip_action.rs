pwd_parser::grammar! {
    grammar G(comments: &mut Vec<String>);

    skip = r"#.*" { comments.push(span) };
    skip = r"\s+" { text.len() };
    pub all = "a"*;
}

fn main() {}
