//! The numbers, texts and pairs that options take.

use super::{Item, NamedOption, Value, option};
use std::ops::RangeInclusive;
use verhulst_present::exact;
use verhulst_wording::{Message, message};

impl Item for f64 {
    fn read(value: &Value) -> Result<Self, Message> {
        value.number().ok_or_else(|| message!("question-number-help"))
    }

    fn word(&self) -> String {
        exact(*self)
    }
}

impl Item for usize {
    fn read(value: &Value) -> Result<Self, Message> {
        value.count().ok_or_else(|| message!("question-count-help"))
    }

    fn word(&self) -> String {
        self.to_string()
    }
}

/// A seed, which may have more digits than a float holds.
impl Item for u64 {
    fn read(value: &Value) -> Result<Self, Message> {
        let whole = value.word().parse().ok().or_else(|| Some(value.count()? as u64));
        whole.ok_or_else(|| message!("question-count-help"))
    }

    fn word(&self) -> String {
        self.to_string()
    }
}

impl Item for String {
    fn read(value: &Value) -> Result<Self, Message> {
        match value {
            Value::Text(_) | Value::Number(_) => Ok(value.word()),
            _ => Err(message!("question-text-help")),
        }
    }

    fn word(&self) -> String {
        self.clone()
    }
}

/// What stands between cells.
impl Item for char {
    fn read(value: &Value) -> Result<Self, Message> {
        match value.word().as_str() {
            "tab" | "\\t" => Ok('\t'),
            "space" => Ok(' '),
            text => text.parse().map_err(|_| message!("question-separator-help")),
        }
    }

    fn word(&self) -> String {
        match self {
            '\t' => "tab".into(),
            ' ' => "space".into(),
            other => other.to_string(),
        }
    }
}

/// A name with its value.
impl<T: Item> Item for (String, T) {
    fn read(value: &Value) -> Result<Self, Message> {
        let pair = match value {
            Value::Pair(name, value) => Some((name.clone(), (**value).clone())),
            Value::Text(text) => {
                text.split_once(['=', '＝']).map(|(name, value)| (name.into(), value.into()))
            }
            _ => None,
        };
        let named = pair.filter(|(name, _)| !name.trim().is_empty());
        let (name, value) = named.ok_or_else(|| message!("question-pair-help"))?;
        Ok((name, T::read(&value)?))
    }

    fn word(&self) -> String {
        format!("{}={}", self.0, self.1.word())
    }
}

fn two_counts(value: &Value, separators: &[&str]) -> Option<(usize, usize)> {
    let [first, second] = value.halves(separators)?;
    first.count().zip(second.count())
}

/// Rows of a file.
impl Item for RangeInclusive<usize> {
    fn read(value: &Value) -> Result<Self, Message> {
        let ends = two_counts(value, &[".."]);
        ends.map(|(first, last)| first..=last).ok_or_else(|| message!("question-rows-help"))
    }

    fn word(&self) -> String {
        format!("{}..{}", self.start(), self.end())
    }
}

/// How many values a sweep takes of each range. One count serves for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Points {
    pub first: usize,
    pub second: Option<usize>,
}

impl Item for Points {
    fn read(value: &Value) -> Result<Self, Message> {
        let two = two_counts(value, &["x", "X", "×", "ｘ"]);
        let two = two.map(|(first, second)| Self { first, second: Some(second) });
        let one = || value.count().map(|first| Self { first, second: None });
        two.or_else(one).ok_or_else(|| message!("question-points-help"))
    }

    fn word(&self) -> String {
        match self.second {
            Some(second) => format!("{}x{second}", self.first),
            None => self.first.to_string(),
        }
    }
}

/// One of several stretches of a sweep's points, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Item for Shard {
    fn read(value: &Value) -> Result<Self, Message> {
        let shard = two_counts(value, &["/", "／"]).map(|(index, count)| Self { index, count });
        shard.ok_or_else(|| message!("question-shard-help"))
    }

    fn word(&self) -> String {
        format!("{}/{}", self.index, self.count)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Threads(pub usize);

impl Threads {
    const MOST: usize = 1024;

    pub fn option(threads: &mut Option<Self>) -> NamedOption<'_> {
        option("threads", "N", threads, message!("help-threads"))
    }

    pub fn of(value: &Value) -> Option<Self> {
        value.count().filter(|count| (1..=Self::MOST).contains(count)).map(Self)
    }
}

impl Item for Threads {
    fn read(value: &Value) -> Result<Self, Message> {
        Self::of(value).ok_or_else(|| message!("question-threads-help", most = Self::MOST))
    }

    fn word(&self) -> String {
        self.0.to_string()
    }
}
