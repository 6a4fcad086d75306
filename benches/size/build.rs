fn main() {
    #[cfg(feature = "peers")]
    lalrpop::process_src().unwrap();
}
