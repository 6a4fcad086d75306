lalrpop_util::lalrpop_mod!(calc);

fn main() {
    size::exercise(|text| calc::SumParser::new().parse(text));
}
