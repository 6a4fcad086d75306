//! The tree of a JSON document.

/// A JSON value that borrows from its text.
///
/// A string or key is what stands between its quotes: its escapes are checked, but not decoded.
#[derive(Clone, Debug, PartialEq)]
pub enum Json<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Json<'a>>),
    /// The members in the order written, with any repeated keys.
    Object(Vec<(&'a str, Json<'a>)>),
}
