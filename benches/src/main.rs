//! Races pwd-parser against other parsers, and prints Markdown tables.

mod child;
mod report;
mod rounds;
mod sections;

use std::process::ExitCode;

use sections::SECTIONS;

#[global_allocator]
static ALLOCATOR: workloads::heap::Counting = workloads::heap::Counting;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if child::serve(&arguments) {
        return ExitCode::SUCCESS;
    }
    let is_section = |name: &String| SECTIONS.iter().any(|section| section.name == name);
    if !arguments.iter().all(is_section) || std::env::var_os("PWD_CORPUS").is_none() {
        eprintln!("usage: PWD_CORPUS=DIRECTORY race [SECTION..]\n\nWith no section, all are run.");
        for section in SECTIONS {
            eprintln!("  {:10}{}", section.name, section.title);
        }
        return ExitCode::from(2);
    }
    for section in SECTIONS {
        if arguments.is_empty() || arguments.iter().any(|name| name == section.name) {
            println!("## {}\n", section.title);
            (section.run)();
        }
    }
    ExitCode::SUCCESS
}
