pwd_parser::grammar! {
    grammar G;

    #[span]
    pub struct Clash = span:"a";
    #[owned]
    pub plain = "b";
    #[visit]
    pub enum Visited = #[span] "c" => C;
    #[owned] #[owned]
    pub struct Twice = "d";
}

fn main() {}
