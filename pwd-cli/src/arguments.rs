//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Try, check and draw a context-free grammar, without compiling it.
#[derive(Parser)]
#[command(
    name = "pwd-parser",
    version,
    after_help = "\
Examples:
  pwd-parser parse sums.pwd --text '1 + 2'
  pwd-parser check src/grammar.rs
  pwd-parser play

Exit status: 0 accepted, 1 input rejected, 2 anything else."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Parse files or a text, and print the trees
    #[command(after_help = "\
Examples:
  pwd-parser parse json.pwd data.json --format json
  pwd-parser parse toml.abnf *.toml --format none
  pwd-parser parse sums.pwd --text 1+1+1 --format count
  pwd-parser parse sums.pwd --text 1+1+1 --format svg > forest.svg")]
    Parse(Parse),

    /// Print each token of an input, with its place, its text and the rivals that it beat
    #[command(after_help = "\
Examples:
  pwd-parser tokens json.pwd data.json
  pwd-parser tokens ranges.pwd --text 0..1")]
    Tokens(Tokens),

    /// Print the language that is left after a prefix
    #[command(after_help = "\
Examples:
  pwd-parser derive calc.pwd --text '(1 +'
  pwd-parser derive calc.pwd --text '(1 +' --format svg > left.svg")]
    Derive(Derive),

    /// Make the macro's checks, and prove the grammar unambiguous or search for a counterexample
    #[command(after_help = "\
Examples:
  pwd-parser check calc.pwd
  pwd-parser check src/parser.rs --rule expr
  pwd-parser check calc.pwd --prove

Exit status: 0 nothing found, 1 an ambiguous sentence, 2 a mistake in the grammar.
With --prove: 0 unambiguous, 1 ambiguous or undecided.")]
    Check(Check),

    /// Print random sentences, one on each line
    #[command(after_help = "\
Examples:
  pwd-parser generate json.pwd --count 20 --seed 7
  pwd-parser generate json.pwd | pwd-parser parse json.pwd -")]
    Generate(Generate),

    /// Show which rules fork on some files, what that costs, and on what input
    #[command(after_help = "\
Examples:
  pwd-parser profile JavaParser.g4 src/*.java
  pwd-parser profile sums.pwd long.txt --ordered --top 3")]
    Profile(Profile),

    /// Print railroad diagrams, as SVG
    #[command(after_help = "Examples:\n  pwd-parser diagram json.pwd > json.svg")]
    Diagram(GrammarFile),

    /// Print an ANTLR or ABNF grammar as a .pwd file, with its comments
    #[command(after_help = "Examples:\n  pwd-parser convert JavaParser.g4 > java.pwd")]
    Convert(Convert),

    /// Serve the playground, on loopback, and print its address
    #[command(after_help = "\
Examples:
  pwd-parser play
  pwd-parser play calc.pwd --port 8000")]
    Play(Play),

    /// Serve a grammar's language to an editor; or with no grammar, grammar files
    #[command(after_help = "\
Examples:
  pwd-parser lsp toy.pwd
  pwd-parser lsp")]
    Lsp(crate::lsp::Arguments),

    /// Answer one question from the playground
    #[command(hide = true)]
    PlayWorker,
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .pwd, .g4 or .abnf file, or a .rs file with a `grammar!`
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,

    /// Which grammar to take from a .rs file that has several
    #[arg(long = "grammar", value_name = "NAME")]
    pub name: Option<String>,

    /// Read bytes: take the input as it was saved, and ABNF's numbers as octets
    #[arg(long)]
    pub bytes: bool,
}

#[derive(Args)]
pub struct Start {
    #[command(flatten)]
    pub file: GrammarFile,

    /// The rule to start from [default: the first `pub` rule, or else the first rule]
    #[arg(long, value_name = "R")]
    pub rule: Option<String>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub start: Start,

    /// List all that stands against a proof, and end with `unambiguous`, `ambiguous` or `undecided`
    #[arg(long)]
    pub prove: bool,
}

#[derive(Args)]
pub struct Parse {
    #[command(flatten)]
    pub start: Start,

    /// The inputs; `-` is standard input, which is also the default
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Parse this text instead
    #[arg(long, value_name = "T", conflicts_with = "files", allow_hyphen_values = true)]
    pub text: Option<String>,

    /// Repair the input, and report every error
    #[arg(long)]
    pub recover: bool,

    /// Take the first reading of ambiguous input: earlier alternatives, and longer repetitions
    #[arg(long)]
    pub ordered: bool,

    /// Accept ambiguous input, and print its first N trees
    #[arg(long, value_name = "N")]
    pub trees: Option<usize>,

    /// What to print
    #[arg(long, value_enum, default_value_t = ParseFormat::Tree)]
    pub format: ParseFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ParseFormat {
    /// An indented tree
    Tree,
    /// Each tree on one line, as `(rule child child)`
    Sexp,
    /// Each tree or error on one line, as JSON
    Json,
    /// The number of trees
    Count,
    /// The forest of all trees, for Graphviz
    Dot,
    /// The forest of all trees, drawn
    Svg,
    /// Nothing: only the exit status and the errors
    None,
}

#[derive(Args)]
pub struct Tokens {
    #[command(flatten)]
    pub start: Start,

    /// The input; `-` is standard input, which is also the default
    #[arg(value_name = "FILE")]
    pub file: Option<PathBuf>,

    /// Read this text instead
    #[arg(long, value_name = "T", conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args)]
pub struct Derive {
    #[command(flatten)]
    pub start: Start,

    /// The input so far
    #[arg(long, value_name = "PREFIX", allow_hyphen_values = true)]
    pub text: String,

    /// What to print
    #[arg(long, value_enum, default_value_t = DeriveFormat::Grammar)]
    pub format: DeriveFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DeriveFormat {
    /// A grammar that loads again
    Grammar,
    /// Its contexts, for Graphviz
    Dot,
    /// Its contexts, drawn
    Svg,
}

#[derive(Args)]
pub struct Generate {
    #[command(flatten)]
    pub start: Start,

    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub count: u64,

    /// The same seed gives the same sentences [default: a random one]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
}

#[derive(Args)]
pub struct Profile {
    #[command(flatten)]
    pub start: Start,

    /// The inputs; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// Take the first reading of ambiguous input
    #[arg(long)]
    pub ordered: bool,

    /// How many of the dearest places to show
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub top: usize,
}

#[derive(Args)]
pub struct Convert {
    /// A .g4 file or an .abnf file
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,

    /// Print a grammar for bytes, in which ABNF's numbers are octets
    #[arg(long)]
    pub bytes: bool,
}

#[derive(Args)]
pub struct Play {
    /// A .pwd, .g4, .abnf or .rs file to begin with; the page never changes it
    #[arg(value_name = "GRAMMAR")]
    path: Option<PathBuf>,

    /// Which grammar to take from a .rs file that has several
    #[arg(long = "grammar", value_name = "NAME", requires = "path")]
    name: Option<String>,

    /// Read that grammar's input as bytes, and ABNF's numbers as octets
    #[arg(long, requires = "path")]
    pub bytes: bool,

    /// The port to listen on [default: a free one]
    #[arg(long, default_value_t = 0, hide_default_value = true)]
    pub port: u16,
}

impl Play {
    pub fn file(&self) -> Option<GrammarFile> {
        self.path.clone().map(|path| GrammarFile {
            path,
            name: self.name.clone(),
            bytes: self.bytes,
        })
    }
}
