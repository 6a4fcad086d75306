size::calculator!(#[unambiguous]);

fn main() {
    size::exercise(|text| Calc::expr().parse(text));
}
