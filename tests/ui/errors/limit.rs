pwd_parser::grammar! {
    grammar G;

    pub many = "a"[100000];
    pub wide = "a"[65000] "b"[65000] "c"[65000] "d"[65000] "e"[65000] "f"[65000] "g"[65000] "h"[65000];
}

fn main() {}
