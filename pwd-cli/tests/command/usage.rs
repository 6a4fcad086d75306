//! What all the subcommands share.

use crate::{LISTS, command, grammar, run};
use std::io::Read;

#[test]
fn every_help_has_examples() {
    let overview = run(&["--help"]).accepted();
    for name in ["parse", "tokens", "derive", "check", "generate", "diagram", "play"] {
        assert!(overview.contains(&format!("\n  {name} ")), "{overview}");
        assert!(
            run(&[name, "--help"]).accepted().contains(&format!("Examples:\n  pwd-parser {name}"))
        );
    }
}

#[test]
fn whatever_is_no_verdict_has_status_two() {
    run(&["parse"]).assert_fails(2, "<GRAMMAR>");
    run(&["diagram", "absent.pwd"]).assert_fails(2, "cannot read absent.pwd");
    run(&["play", "absent.pwd"]).assert_fails(2, "cannot read absent.pwd");
    run(&["parse", &grammar("a = b;"), "--text", ""]).assert_fails(2, "1 | a = b;\n  |     ^");
}

#[test]
fn a_pipe_gets_colour_only_when_it_is_forced() {
    let arguments = ["parse", &grammar(LISTS), "--text", "]"];
    assert!(!run(&arguments).err.contains('\x1b'));
    let forced = command(&arguments).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1").output();
    assert!(forced.unwrap().stderr.contains(&0x1b));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child =
        command(&["generate", &grammar(LISTS), "--count", "1000000000"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
