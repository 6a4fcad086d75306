struct Number;

pwd_parser::grammar! {
    grammar G;

    pub list: Vec<Nmber> = number ** ",";
    number: Nmber = "1" { Number };
}

fn main() {}
