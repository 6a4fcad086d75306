pwd_parser::grammar! {
    #[unambiguous]
    #[allow(missing_associativity)]
    grammar G;

    skip = " ";
    token n = r"[0-9]+";

    pub statement = "if" statement | "if" statement "else" statement | sum ";";
    sum = n > sum "+" sum;
}

fn main() {
    G::statement().parse("1;").unwrap();
}
