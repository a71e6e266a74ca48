//! A result's JSON as values, for a language that has arrays.

use serde::Serialize;
use serde_json::ser::{CharEscape, Formatter, Serializer};
use std::io::{self, Write};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Null,
    Flag(bool),
    Whole(i128),
    Number(f64),
    Text(String),
    /// A list that holds nothing but numbers that JSON would write with a point, and at least one.
    Numbers(Vec<f64>),
    List(Vec<Tree>),
    Object(Vec<(String, Tree)>),
}

impl Tree {
    pub(crate) fn of(value: &impl Serialize) -> Self {
        let mut open = vec![Self::List(Vec::new())];
        let mut serializer = Serializer::with_formatter(io::sink(), Builder(&mut open));
        value.serialize(&mut serializer).expect("a result's keys are text, and nothing is written");
        match open.pop() {
            Some(Self::List(mut all)) => all.pop().unwrap_or(Self::Null),
            Some(Self::Numbers(all)) => Self::Number(all[0]),
            _ => Self::Null,
        }
    }

    fn add(&mut self, item: Self) {
        match (&mut *self, item) {
            (Self::Numbers(numbers), Self::Number(number)) => numbers.push(number),
            (Self::Numbers(numbers), item) => {
                *self = Self::List(numbers.drain(..).map(Self::Number).chain([item]).collect());
            }
            (Self::List(items), Self::Number(number)) if items.is_empty() => {
                *self = Self::Numbers(vec![number]);
            }
            (Self::List(items), item) => items.push(item),
            _ => unreachable!("only a list is added to"),
        }
    }
}

/// Takes the place of JSON's writer, so it sees exactly what that would write. It holds the lists
/// and the text that are still open. An open object is a list of its keys and values in turn.
struct Builder<'a>(&'a mut Vec<Tree>);

impl Builder<'_> {
    fn open(&mut self, tree: Tree) -> io::Result<()> {
        self.0.push(tree);
        Ok(())
    }

    fn put(&mut self, item: Tree) -> io::Result<()> {
        self.0.last_mut().ok_or(io::ErrorKind::InvalidData)?.add(item);
        Ok(())
    }

    fn close(&mut self, finish: fn(Tree) -> Tree) -> io::Result<()> {
        let done = self.0.pop().ok_or(io::ErrorKind::InvalidData)?;
        self.put(finish(done))
    }

    fn extend(&mut self, characters: &str) -> io::Result<()> {
        if let Some(Tree::Text(text)) = self.0.last_mut() {
            text.push_str(characters);
        }
        Ok(())
    }
}

fn paired(list: Tree) -> Tree {
    let Tree::List(items) = list else { return list };
    let mut items = items.into_iter();
    let mut entries = Vec::with_capacity(items.len() / 2);
    while let (Some(Tree::Text(key)), Some(value)) = (items.next(), items.next()) {
        entries.push((key, value));
    }
    Tree::Object(entries)
}

macro_rules! whole_numbers {
    ($($method:ident $kind:ty),*) => {$(
        fn $method<W: ?Sized + Write>(&mut self, _: &mut W, value: $kind) -> io::Result<()> {
            self.put(Tree::Whole(value.into()))
        }
    )*};
}

impl Formatter for Builder<'_> {
    whole_numbers!(write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64);
    whole_numbers!(write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64);

    fn write_null<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.put(Tree::Null)
    }

    fn write_bool<W: ?Sized + Write>(&mut self, _: &mut W, value: bool) -> io::Result<()> {
        self.put(Tree::Flag(value))
    }

    fn write_f32<W: ?Sized + Write>(&mut self, _: &mut W, value: f32) -> io::Result<()> {
        self.put(Tree::Number(value.into()))
    }

    fn write_f64<W: ?Sized + Write>(&mut self, _: &mut W, value: f64) -> io::Result<()> {
        self.put(Tree::Number(value))
    }

    fn begin_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.open(Tree::Text(String::new()))
    }

    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        text: &str,
    ) -> io::Result<()> {
        self.extend(text)
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        let character = match escape {
            CharEscape::Quote => '"',
            CharEscape::ReverseSolidus => '\\',
            CharEscape::Solidus => '/',
            CharEscape::Backspace => '\u{8}',
            CharEscape::FormFeed => '\u{c}',
            CharEscape::LineFeed => '\n',
            CharEscape::CarriageReturn => '\r',
            CharEscape::Tab => '\t',
            CharEscape::AsciiControl(byte) => byte.into(),
        };
        self.extend(character.encode_utf8(&mut [0; 4]))
    }

    fn end_string<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.close(|text| text)
    }

    fn begin_array<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.open(Tree::List(Vec::new()))
    }

    fn end_array<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.close(|list| list)
    }

    fn begin_object<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.open(Tree::List(Vec::new()))
    }

    fn end_object<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.close(paired)
    }
}

#[cfg(test)]
mod tests {
    use super::Tree::{self, *};
    use serde_json::json;

    #[test]
    fn only_a_list_of_floats_becomes_an_array() {
        let value =
            json!({"a": [0.5, 2.0], "b": [0.5, null, 3], "c": [], "d\"\n": [true, "\\\u{1}"]});
        let entries = [
            ("a", Numbers(vec![0.5, 2.0])),
            ("b", List(vec![Number(0.5), Null, Whole(3)])),
            ("c", List(Vec::new())),
            ("d\"\n", List(vec![Flag(true), Text("\\\u{1}".into())])),
        ];
        assert_eq!(Tree::of(&value), Object(entries.map(|(key, tree)| (key.into(), tree)).into()));
    }
}
