//! The libraries that come with other languages' tools. The benchmarks use this file too.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// The command for Python 3.11.
pub fn python() -> OsString {
    std::env::var_os("PWD_PYTHON").unwrap_or("python3.11".into())
}

/// The UTF-8 files of that Python's standard library.
pub fn python_library() -> Vec<File> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    let root = folder_named_by(Command::new(python()).args(["-c", script]));
    let read = |path: PathBuf| Some(File { text: fs::read_to_string(&path).ok()?, path });
    files_under(&root, "py", "site-packages").into_iter().filter_map(read).collect()
}

/// The part of it that every distribution has.
#[allow(dead_code, reason = "for the benchmarks")]
pub fn python_library_without_tests() -> Vec<File> {
    let is_test = |path: &Path| path.iter().any(|it| it == "test" || it == "tests");
    python_library().into_iter().filter(|file| !is_test(&file.path)).collect()
}

/// The path that `command` prints.
pub fn folder_named_by(command: &mut Command) -> PathBuf {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim().into()
}

/// The files with this extension, in order, but for those in folders that are named `left_out`.
pub fn files_under(root: &Path, extension: &str, left_out: &str) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.extend((!path.ends_with(left_out)).then_some(path));
            } else if path.extension().is_some_and(|it| it == extension) {
                files.push(path);
            }
        }
    }
    files.sort();
    files
}
