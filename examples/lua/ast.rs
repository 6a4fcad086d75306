//! The tree of a Lua program. Names, and strings that need no decoding, borrow from the text.

use std::borrow::Cow;
use std::{fmt, mem};

use pwd_parser::Spanned;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Spanned<Statement<'a>>>,
    /// The values of the `return` that ends the block, if one does.
    pub returned: Option<Vec<Expr<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Empty,
    Assign { targets: Vec<Variable<'a>>, values: Vec<Expr<'a>> },
    Call(Box<Call<'a>>),
    Label(&'a str),
    Goto(&'a str),
    Break,
    Do(Block<'a>),
    While(Box<Guarded<'a>>),
    Repeat(Box<Guarded<'a>>),
    If { branches: Vec<Guarded<'a>>, otherwise: Option<Box<Block<'a>>> },
    NumericFor(Box<NumericFor<'a>>),
    GenericFor(Box<GenericFor<'a>>),
    Function { path: Vec<&'a str>, method: Option<&'a str>, function: Box<Function<'a>> },
    LocalFunction { name: &'a str, function: Box<Function<'a>> },
    Local { names: Vec<(&'a str, Option<Attribute>)>, values: Vec<Expr<'a>> },
}

/// A block with the condition that controls it.
#[derive(Debug, PartialEq)]
pub struct Guarded<'a> {
    pub condition: Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct NumericFor<'a> {
    pub name: &'a str,
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub step: Option<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct GenericFor<'a> {
    pub names: Vec<&'a str>,
    pub values: Vec<Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Nil,
    Bool(bool),
    Number(Number),
    String(Bytes<'a>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Variable(Variable<'a>),
    Call(Box<Call<'a>>),
    /// Parentheses have a meaning: they cut a list of values down to one.
    Parenthesized(Box<Expr<'a>>),
    Unary(UnaryOp, Box<Expr<'a>>),
    Binary(Box<Binary<'a>>),
}

impl Expr<'_> {
    /// Takes out the expression that this one begins with.
    fn take_first(&mut self) -> Option<Self> {
        let first = match self {
            Expr::Binary(binary) => &mut binary.left,
            Expr::Call(call) => &mut call.callee,
            Expr::Variable(Variable::Member(object, _) | Variable::Index(object, _)) => object,
            _ => return None,
        };
        Some(mem::replace(first, Expr::Nil))
    }
}

/// A run such as `1 + 1 + ..` or `a.b().c()..` may be of any length, and each of its links nests
/// the ones before it. So it is dropped in a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        let mut next = self.take_first();
        while let Some(mut expr) = next {
            next = expr.take_first();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// The value of a string, with its escapes decoded. It need not be UTF-8.
#[derive(PartialEq)]
pub struct Bytes<'a>(pub Cow<'a, [u8]>);

impl fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

/// What can be assigned to.
#[derive(Debug, PartialEq)]
pub enum Variable<'a> {
    Name(&'a str),
    Member(Box<Expr<'a>>, &'a str),
    Index(Box<Expr<'a>>, Box<Expr<'a>>),
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<&'a str>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Parameters<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Parameters<'a> {
    pub names: Vec<&'a str>,
    pub varargs: bool,
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Positional(Expr<'a>),
    Named(&'a str, Expr<'a>),
    Keyed(Expr<'a>, Expr<'a>),
}

#[derive(Debug, PartialEq)]
pub struct Binary<'a> {
    pub left: Expr<'a>,
    pub op: BinaryOp,
    pub right: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum UnaryOp {
    Not,
    Length,
    Negate,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BinaryOp {
    Power,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Add,
    Subtract,
    Concat,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    And,
    Or,
}
