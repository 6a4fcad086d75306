size::calculator!();

fn main() {
    size::exercise(|text| Calc::expr().parse(text));
}
