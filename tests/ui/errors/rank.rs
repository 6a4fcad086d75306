pwd_parser::grammar! {
    grammar G;
    pub s = #[prefer(high)] "a" | #[prefer(1.5)] "b" | #[prefer(99999999999)] "c" | #[prefer()] "d";
}

fn main() {}
