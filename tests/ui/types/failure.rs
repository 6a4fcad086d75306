pwd_parser::grammar! {
    grammar G;

    pub first: char = word:r"[a-z]+" { word.chars().next()? };
}

fn main() {}
