pwd_parser::grammar! {
    grammar G;

    pub all = pair pair<word> word<"a">;
    word = "w";
    pair<A, B> = A B;
    pub parens<T> = "(" T ")";
}

fn main() {}
