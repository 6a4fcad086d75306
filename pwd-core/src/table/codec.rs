//! A table as bytes: one literal compiles far faster than thousands of constants.
//!
//! The bytes pass only from the macro to the runtime of the very same version. They are never stored.

use super::{
    Alphabet, Alternative, Body, Closer, Commands, Encoding, Growth, Guard, Layout, LayoutStart,
    Lexicon, Lookahead, Matcher, Move, Newline, Nonterminal, Order, Pattern, Role, Rule, Slot,
    Standalone, Table, Token,
};
use super::{Form, Variant, Written, WrittenAlternative, WrittenItem};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

impl Table {
    /// The bytes that the macro puts in the program.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// Reads what [`Table::encode`] wrote.
    pub fn decode(mut bytes: &[u8]) -> Option<Self> {
        Self::read(&mut bytes).filter(|_| bytes.is_empty())
    }
}

impl Written {
    /// The bytes that a table keeps.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    /// Reads what [`Written::encode`] wrote.
    pub fn decode(mut bytes: &[u8]) -> Option<Self> {
        Self::read(&mut bytes)
    }
}

trait Codec: Sized {
    fn write(&self, bytes: &mut Vec<u8>);
    fn read(bytes: &mut &[u8]) -> Option<Self>;
}

impl Codec for u8 {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.push(*self);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        bytes.split_off_first().copied()
    }
}

impl Codec for bool {
    fn write(&self, bytes: &mut Vec<u8>) {
        bytes.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some(u8::read(bytes)? != 0)
    }
}

/// Seven bits to a byte, lowest first; the top bit says that more follow.
impl Codec for u32 {
    fn write(&self, bytes: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let mut value = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = u8::read(bytes)?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value);
            }
        }
        None
    }
}

impl Codec for i32 {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.cast_unsigned().write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        u32::read(bytes).map(u32::cast_signed)
    }
}

impl Codec for String {
    fn write(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).write(bytes);
        bytes.extend_from_slice(self.as_bytes());
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let length = u32::read(bytes)? as usize;
        core::str::from_utf8(bytes.split_off(..length)?).ok().map(String::from)
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).write(bytes);
        self.iter().for_each(|item| item.write(bytes));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        let length = u32::read(bytes)? as usize;
        let mut items = Vec::with_capacity(length.min(bytes.len()));
        for _ in 0..length {
            items.push(T::read(bytes)?);
        }
        Some(items)
    }
}

impl<T: Codec> Codec for Option<T> {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.is_some().write(bytes);
        self.iter().for_each(|item| item.write(bytes));
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        if bool::read(bytes)? { T::read(bytes).map(Some) } else { Some(None) }
    }
}

impl<A: Codec, B: Codec> Codec for (A, B) {
    fn write(&self, bytes: &mut Vec<u8>) {
        self.0.write(bytes);
        self.1.write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Some((A::read(bytes)?, B::read(bytes)?))
    }
}

impl<V: Codec> Codec for BTreeMap<u32, V> {
    fn write(&self, bytes: &mut Vec<u8>) {
        (self.len() as u32).write(bytes);
        for (key, value) in self {
            key.write(bytes);
            value.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Option<Self> {
        Vec::<(u32, V)>::read(bytes).map(Self::from_iter)
    }
}

macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Codec for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                $(self.$field.write(bytes);)*
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                Some(Self { $($field: Codec::read(bytes)?),* })
            }
        }
    )*};
}

macro_rules! enums {
    ($($name:ident { $($tag:literal $variant:ident $(($only:ident))? $({ $($field:ident),* })?),* })*) => {$(
        impl Codec for $name {
            fn write(&self, bytes: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($only))? $({ $($field),* })? => {
                        bytes.push($tag);
                        $($only.write(bytes);)?
                        $($($field.write(bytes);)*)?
                    }
                )*}
            }

            fn read(bytes: &mut &[u8]) -> Option<Self> {
                match u8::read(bytes)? {
                    $($tag => {
                        $(let $only = Codec::read(bytes)?;)?
                        $($(let $field = Codec::read(bytes)?;)*)?
                        Some(Self::$variant $(($only))? $({ $($field),* })?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

structs! {
    Table { lexicon, rules, nonterminals, alternatives, slots, ordered, written }
    Rule { name, label, start }
    Nonterminal { rule, role, whole }
    Alternative { yields, body, rank, order, height, height_over_first }
    Written { alternatives, variants, operator_rules }
    WrittenAlternative { level, has_associativity, items }
    WrittenItem { text, form }
    Variant { written, ends }
    Order { turns, lists, growth }
    Slot { symbols, name, joins }
    Lexicon { alphabet, encoding, tokens, error, matchers, word, layout, patterns, runs, class_count, standalone }
    Standalone { modes, start, commands }
    Commands { mode, more, moves }
    Token { name, label, literal, is_caseless, no_skip, in_scanner, skip_set, readings }
    Matcher { token, pattern, is_word, reserved, via, lookahead, condition, also, has_twin, skip_set, no_break, action }
    Layout { newline, policy, keeps_levels, free, start }
    LayoutStart { after, levels, open, gap }
    Lookahead { pattern, negated }
}

enums! {
    Role { 0 Rule, 1 Repetition, 2 Group, 3 Start, 4 Token(token) }
    Closer { 0 Function(index), 1 Nested { open, close } }
    Form { 0 Fixed, 1 Optional, 2 Choice, 3 Other }
    Growth { 0 First, 1 FirstOfSeparated, 2 Push, 3 Append(length), 4 Trail }
    Body { 0 Slots(slots), 1 Pattern { pattern, name }, 2 Guard(guard) }
    Guard { 0 Not(tokens), 1 Glued, 2 End, 3 Only(tokens), 4 Breaks(breaks) }
    Newline { 0 Wanted, 1 Needed, 2 After(tokens), 3 Always }
    Encoding { 0 Text, 1 TextOrOctets, 2 Bytes }
    Alphabet { 0 Lexed, 1 Characters, 2 Foreign }
    Pattern {
        0 Classes(classes), 1 Sequence(parts), 2 Union(parts), 3 Intersection(parts),
        4 Complement(part), 5 Repeat { pattern, min, max }, 6 Lazy(part), 7 Recursion(whole), 8 End
    }
    Move { 0 Push(mode), 1 Pop, 2 Set(mode) }
}
