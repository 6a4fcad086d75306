//! The files that one grammar is read from.
//!
//! They are laid end to end, so the offsets of a [`Place::Bytes`] also say which file it is in.

pub mod encoding;
#[cfg(all(test, feature = "text"))]
mod tests;

use crate::diagnostic::{Place, Report};
use crate::limits;
use std::fs;
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The grammar language.
    Pwd,
    Abnf,
    /// ANTLR 4.
    Antlr,
    /// Rust with a `grammar!` in it.
    Rust,
}

impl Notation {
    /// By the extension, in any letter case. An unknown one means the grammar language.
    pub fn of(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("abnf") => Self::Abnf,
            Some("g4") => Self::Antlr,
            Some("rs") => Self::Rust,
            _ => Self::Pwd,
        }
    }
}

/// A grammar's text. It keeps its byte order mark and its CRLFs, so that offsets fit the file.
#[derive(Debug, PartialEq, Eq)]
pub struct File {
    /// `None` for a string, which may not read any file.
    pub path: Option<PathBuf>,
    pub notation: Notation,
    pub text: String,
    /// Its offset among all the files. The first has 0.
    pub start: usize,
}

/// Why a file gave no text.
#[derive(Clone, Debug)]
pub struct Unreadable {
    /// It names the file.
    pub message: String,
    pub help: String,
    /// Where the encoding goes wrong, or else 1.
    pub line: usize,
    pub column: usize,
}

impl Unreadable {
    fn new(name: &str, cause: &io::Error) -> Self {
        let message = format!("cannot read {name}: {cause}");
        Self { message, help: "check the path".into(), line: 1, column: 1 }
    }
}

impl File {
    /// A grammar that came as a string.
    pub fn from_text(text: &str, notation: Notation) -> Self {
        Self { path: None, notation, text: text.into(), start: 0 }
    }

    pub fn read(path: &Path) -> Result<Self, Unreadable> {
        let file = fs::File::open(path);
        Self::read_from(path, file.map_err(|it| Unreadable::new(&path.to_string_lossy(), &it))?)
    }

    /// Reads `saved` as the file at `path`.
    pub fn read_from(path: &Path, saved: impl Read) -> Result<Self, Unreadable> {
        let name = &path.to_string_lossy();
        // UTF-16 takes up to twice the room, and a device may never end.
        let most = 2 * limits::TEXT_BYTES + 2;
        let mut bytes = Vec::new();
        let read = saved.take(most as u64 + 1).read_to_end(&mut bytes);
        if read.map_err(|it| Unreadable::new(name, &it))? > most {
            let (message, help) = too_long(name);
            return Err(Unreadable { message, help, line: 1, column: 1 });
        }
        let mut text = encoding::decode(name, bytes)?;
        encoding::refuse_unmarked(name, &text)?;
        // If lines end in a bare `\r`, the first comment would swallow the rest.
        if !text.contains('\n') {
            text = text.replace('\r', "\n");
        }
        Ok(Self { path: Some(path.into()), notation: Notation::of(path), text, start: 0 })
    }

    /// The place of these bytes of its text.
    pub fn place(&self, bytes: Range<usize>) -> Place {
        Place::Bytes(self.start + bytes.start..self.start + bytes.end)
    }

    /// Runs a reader that reports offsets in this file's text alone, and puts its reports right.
    pub fn reporting<T>(&self, report: &mut Report, read: impl FnOnce(&mut Report) -> T) -> T {
        let before = report.diagnostics.len();
        let value = read(report);
        for diagnostic in &mut report.diagnostics[before..] {
            for place in diagnostic.other.iter_mut().chain([&mut diagnostic.place]) {
                if let Place::Bytes(bytes) = place {
                    *place = self.place(bytes.clone());
                }
            }
        }
        value
    }
}

/// The message and the help for a text past [`limits::TEXT_BYTES`].
pub(crate) fn too_long(what: &str) -> (String, String) {
    let message = format!("{what} is longer than the limit of {} bytes", limits::TEXT_BYTES);
    (message, "check that it is the grammar, not the input".into())
}

/// A file that another one named.
pub struct Opened {
    pub file: Arc<File>,
    /// False if it had been opened before, by any path.
    pub is_new: bool,
}

/// All the files of a grammar, in the order in which they were opened.
pub struct Files {
    all: Vec<Member>,
}

struct Member {
    file: Arc<File>,
    /// The same for all paths that lead to the file.
    identity: Option<PathBuf>,
    /// The span of one of its Rust tokens. Only spans of one file can be joined.
    anchor: Option<proc_macro2::Span>,
    /// For a translation, in rising order: an offset in its text, and the bytes among all the files
    /// that the word there was made from.
    origins: Vec<(usize, Range<usize>)>,
}

impl Files {
    pub fn new(root: File) -> Self {
        let identity = root.path.as_ref().and_then(|path| path.canonicalize().ok());
        Self {
            all: vec![Member { file: Arc::new(root), identity, anchor: None, origins: Vec::new() }],
        }
    }

    /// The file that the grammar begins in.
    pub fn root(&self) -> Arc<File> {
        Arc::clone(&self.all[0].file)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<File>> {
        self.all.iter().map(|member| &member.file)
    }

    /// Reads the file that `user` calls `relative`, or reports at `place` why it cannot.
    pub fn open(
        &mut self,
        user: &File,
        relative: &str,
        place: &Place,
        report: &mut Report,
    ) -> Option<Opened> {
        let opened = self.try_open(user, relative);
        opened.map_err(|(message, help)| report.error(place, message, help)).ok()
    }

    fn try_open(&mut self, user: &File, relative: &str) -> Result<Opened, (String, String)> {
        let Some(user) = &user.path else {
            let message = format!("a grammar that comes as a string cannot read `{relative}`");
            return Err((message, "save it as a file, and use `Grammar::from_file`".into()));
        };
        let path = user.parent().unwrap_or(user).join(relative);
        let cannot_read = |cause: &dyn std::fmt::Display| {
            let help = "a path is relative to the file that it is written in";
            (format!("cannot read {}: {cause}", path.display()), help.to_owned())
        };
        let identity = Some(path.canonicalize().map_err(|cause| cannot_read(&cause))?);
        if let Some(known) = self.all.iter().find(|member| member.identity == identity) {
            return Ok(Opened { file: Arc::clone(&known.file), is_new: false });
        }
        // A pipe could keep us waiting for ever.
        if !path.is_file() {
            return Err(cannot_read(&"it is not a plain file"));
        }
        if self.all.len() == limits::FILES {
            let message = format!("this grammar has more than {} files", limits::FILES);
            return Err((message, "join some of them".into()));
        }
        // The gap tells the end of one file from the start of the next.
        let start = self.iter().last().map_or(0, |last| last.start + last.text.len() + 1);
        let file = File { start, ..File::read(&path).map_err(|it| (it.message, it.help))? };
        if start + file.text.len() > limits::TEXT_BYTES {
            return Err(too_long("with this file, the grammar"));
        }
        let file = Arc::new(file);
        self.all.push(Member {
            file: Arc::clone(&file),
            identity,
            anchor: None,
            origins: Vec::new(),
        });
        Ok(Opened { file, is_new: true })
    }

    /// Adds a text in the grammar language that was made from these files. A place in it is found
    /// where it came from.
    #[cfg(feature = "text")]
    pub(crate) fn add_translation(&mut self, printed: crate::print::Printed) -> Arc<File> {
        let start = self.iter().last().map_or(0, |last| last.start + last.text.len() + 1);
        let file =
            Arc::new(File { path: None, notation: Notation::Pwd, text: printed.text, start });
        let origins = printed.origins;
        self.all.push(Member { file: Arc::clone(&file), identity: None, anchor: None, origins });
        file
    }

    /// Notes that `tokens` were cut from `file`, so that places made of them can be found in it.
    pub fn note_tokens(&mut self, file: &File, tokens: &proc_macro2::TokenStream) {
        let index = self.index_at(file.start);
        self.all[index].anchor = tokens.clone().into_iter().next().map(|token| token.span());
    }

    /// The file that `place` is in, and its bytes in that file's text.
    pub fn locate(&self, place: &Place) -> (&Arc<File>, Range<usize>) {
        let (member, bytes) = match place {
            Place::Tokens(first, last) => {
                let is_home = |it: &&Member| it.anchor.and_then(|it| it.join(*first)).is_some();
                let member = self.all.iter().find(is_home).unwrap_or(&self.all[0]);
                (member, first.byte_range().start..last.byte_range().end)
            }
            Place::Bytes(bytes) => {
                let member = &self.all[self.index_at(bytes.start)];
                let start = member.file.start;
                (member, bytes.start - start..bytes.end.saturating_sub(start))
            }
        };
        let origin = |offset: usize| {
            let after = member.origins.partition_point(|origin| origin.0 <= offset);
            member.origins.get(after.saturating_sub(1)).map(|origin| &origin.1)
        };
        if let (Some(first), Some(last)) =
            (origin(bytes.start), origin(bytes.end.saturating_sub(1)))
        {
            return self.locate(&Place::Bytes(first.start..last.end.max(first.end)));
        }
        (&member.file, bytes.start..bytes.end.max(bytes.start))
    }

    /// The last part of the path of the file that begins at `start`.
    pub(crate) fn short_name(&self, start: usize) -> String {
        let path = self.all[self.index_at(start)].file.path.as_deref();
        path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into()
    }

    fn index_at(&self, offset: usize) -> usize {
        self.all.partition_point(|member| member.file.start <= offset) - 1
    }
}
