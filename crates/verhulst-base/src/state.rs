//! The pieces that all results share, and how their numbers are written.

use serde::{Serialize, Serializer};
use std::sync::Arc;

/// A value for each of some names.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    names: Arc<[String]>,
    values: Box<[f64]>,
}

impl State {
    /// Values beyond the names, such as a map's earlier steps, are left out.
    #[doc(hidden)]
    pub fn new(names: &Arc<[String]>, values: &[f64]) -> Self {
        Self {
            names: names.clone(),
            values: values[..names.len()].iter().map(|x| x + 0.0).collect(),
        }
    }

    /// The value of one name.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.iter().find(|(other, _)| *other == name).map(|(_, value)| value)
    }

    /// The names and their values, in the model's order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, f64)> {
        self.names.iter().map(String::as_str).zip(self.values.iter().copied())
    }

    /// The values alone, in the same order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, value)| (name, JsonNumber(value))))
    }
}

/// JSON has no infinities, so they are strings. An undefined value is null.
pub struct JsonNumber(pub f64);

impl Serialize for JsonNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            f64::INFINITY => serializer.serialize_str("inf"),
            f64::NEG_INFINITY => serializer.serialize_str("-inf"),
            value if value.is_nan() => serializer.serialize_none(),
            value => serializer.serialize_f64(value + 0.0),
        }
    }
}

pub struct Numbers<'a>(pub &'a [f64]);

impl Serialize for Numbers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|&value| JsonNumber(value)))
    }
}

/// An object from each name to its list of numbers.
pub struct Columns<'a>(pub &'a [String], pub &'a [Vec<f64>]);

impl Serialize for Columns<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1).map(|(name, list)| (name, Numbers(list))))
    }
}

/// The version of the results' JSON.
#[derive(Clone, Copy, Debug)]
pub struct Format;

impl Serialize for Format {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(1)
    }
}

pub fn number<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    JsonNumber(*value).serialize(serializer)
}

pub fn optional<S: Serializer>(value: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    value.map(JsonNumber).serialize(serializer)
}

/// A whole period is written as an integer.
pub struct Period(pub f64);

impl Serialize for Period {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            period if period.fract() == 0.0 && period < 1e15 => {
                serializer.serialize_u64(period as u64)
            }
            period => JsonNumber(period).serialize(serializer),
        }
    }
}

pub fn period<S: Serializer>(period: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    period.map(Period).serialize(serializer)
}

/// The number with the fewest digits from `low` to `high`, so that 10 is not 10.000000000000002.
pub fn plainest(low: f64, high: f64) -> f64 {
    if low <= 0.0 && 0.0 <= high {
        return 0.0;
    }
    let middle = 0.5 * low + 0.5 * high;
    let rounded = (0..16).filter_map(|digits| format!("{middle:.digits$e}").parse().ok());
    rounded.into_iter().find(|x| (low..=high).contains(x)).unwrap_or(middle)
}

/// Removes the rounding of a sum such as 0.1 + 0.2, whose terms are about `size`.
pub fn tidy(value: f64, size: f64) -> f64 {
    let slack = 4.0 * f64::EPSILON * size;
    let scale = 10f64.powi(12 - size.log10().ceil().clamp(-10.0, 12.0) as i32);
    let rounded = (value * scale).round() / scale;
    if (rounded - value).abs() <= slack { rounded } else { value }
}

/// Entries by name, in the model's order.
#[derive(Clone, Debug, PartialEq)]
pub struct Named<T = String>(#[doc(hidden)] pub Vec<(String, T)>);

impl<T> Named<T> {
    /// The entry for one name.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.iter().find(|(other, _)| *other == name).map(|(_, value)| value)
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[doc(hidden)]
    pub fn entries(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.0.iter().map(|(_, value)| value.clone()).collect()
    }

    /// Each name with its entry.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }
}

impl<T: Serialize> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}
