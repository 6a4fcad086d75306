pwd_parser::grammar! {
    grammar G;

    pub start = nest<"a">;
    nest<T>: usize = T { 0 } | n:nest<(T T)> { n + 1 };
}

fn main() {
    G::start().recognize("a").unwrap();
}
