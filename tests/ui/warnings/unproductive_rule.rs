#![deny(warnings)]

pwd_parser::grammar! {
    grammar G;

    pub value = "1" | list | never;
    list = list "," value;
    #[allow(unproductive_rule)]
    never = "!" never;
}

fn main() {}
