pwd_parser::grammar! {
    grammar G;

    #[left]
    pub sum = "1" > #[left] sum "+" sum | #[right] sum "-" sum;
    #[no_skip]
    pub word = #[label = "a word"] "w";
    #[derive(Debug)]
    pub other = #[prefr] "o";
}

fn main() {}
