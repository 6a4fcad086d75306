pwd_parser::grammar! {
    grammar G;

    pub twice: (String, String) = w:word { (w, w) };
    word: String = w:r"[a-z]+" { w.to_owned() };
}

fn main() {}
