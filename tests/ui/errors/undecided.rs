pwd_parser::grammar! {
    #[unambiguous]
    grammar G;

    pub s = left even | right odd;
    left = "(";
    right = "(";
    even = "a" even "b" | "c";
    odd = "a" odd "b" | "c" "b";
}

pwd_parser::grammar! {
    grammar Misplaced;

    #[unambiguous]
    pub s = "a";
}

fn main() {}
