//! What rustc prints for each mistake in a grammar. `TRYBUILD=overwrite` stores new output.

/// The cases with warnings deny them, since only the output of a failed build is compared.
#[test]
fn mistakes_are_shown_at_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
