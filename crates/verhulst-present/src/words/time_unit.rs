//! The unit of time, and lengths of time in it.

use crate::number::short;
use verhulst::{
    Kind, Model,
    data::{Reading, TimeUnit},
};
use verhulst_wording::say;

/// The unit of time of a model, from its `# Time unit:` comment, or of a table.
pub(crate) struct UnitOfTime<'a> {
    /// The comment's own word, or the key of a table's unit. `None` if the unit is not known.
    pub named: Option<&'a str>,
    singular: String,
    plural: String,
}

impl<'a> UnitOfTime<'a> {
    pub fn of(model: &'a Model) -> Self {
        match model.directive("time unit").filter(|unit| !unit.is_empty()) {
            Some(unit) => Self::as_written(unit),
            None if model.kind() == Kind::Map => Self::built_in("step", None),
            None => Self::built_in("other", None),
        }
    }

    pub fn of_table(reading: &Reading) -> Self {
        let named = reading.time_unit.map(|unit| match unit {
            TimeUnit::Year => "year",
            TimeUnit::Month => "month",
            TimeUnit::Week => "week",
            TimeUnit::Day => "day",
            TimeUnit::Hour => "hour",
            TimeUnit::Minute => "minute",
            TimeUnit::Second => "second",
            TimeUnit::Generation => "generation",
            _ => "other",
        });
        Self::built_in(named.unwrap_or("other"), named)
    }

    fn built_in(unit: &str, named: Option<&'a str>) -> Self {
        Self { named, singular: say!("words-unit", unit), plural: say!("words-units", unit) }
    }

    /// A user's word stays in the user's language. Only one that looks English is inflected.
    fn as_written(unit: &'a str) -> Self {
        let singular = unit.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(unit);
        let is_english =
            singular.len() > 2 && singular.chars().all(|c| c.is_ascii_alphabetic() || c == ' ');
        let plural = if is_english { format!("{singular}s") } else { singular.into() };
        Self { named: Some(unit), singular: singular.into(), plural }
    }

    pub fn unit(&self) -> &str {
        &self.singular
    }

    pub fn units(&self) -> String {
        self.plural.clone()
    }

    /// "every 3 years", or "every year".
    pub fn every(&self, length: f64) -> String {
        let length = short(length);
        let is_one = length == "1";
        say!("words-every", length, is_one, unit = self.singular, units = self.plural)
    }

    /// "3 years", or "1 year".
    pub fn span(&self, length: f64) -> String {
        let length = short(length);
        let is_one = length == "1";
        say!("words-span", length, is_one, unit = self.singular, units = self.plural)
    }
}
