//! Python's values as a question's: options, settings and tables.

use pyo3::{prelude::*, pybacked::PyBackedBytes};
use verhulst::internal::{Setting, spelling};
use verhulst_question::{ColumnValues, Counts, Settings, Table, Value};

#[derive(FromPyObject)]
pub enum GivenValue {
    Switch(bool),
    Text(String),
    Number(f64),
    Pair((String, String)),
    List(Vec<GivenValue>),
}

impl From<GivenValue> for Value {
    fn from(given: GivenValue) -> Self {
        match given {
            GivenValue::Switch(is_on) => Self::Switch(is_on),
            GivenValue::Text(text) => Self::Text(text),
            GivenValue::Number(number) => Self::Number(number),
            GivenValue::Pair((name, value)) => Self::Pair(name, Self::Text(value).into()),
            GivenValue::List(values) => Self::List(values.into_iter().map(Self::from).collect()),
        }
    }
}

/// A tuple is a range, and a list holds several values.
#[derive(FromPyObject)]
pub enum GivenSetting {
    Range((f64, f64)),
    List(Vec<f64>),
    Value(f64),
}

/// `None` stands for the model's own range.
pub type GivenSettings = Vec<(String, Option<GivenSetting>)>;

pub fn settings(given: GivenSettings) -> Settings {
    let setting = |given| match given {
        Some(GivenSetting::Range((low, high))) => Setting::Range(low, high),
        Some(GivenSetting::List(values)) if values.len() == 1 => Setting::Value(values[0]),
        Some(GivenSetting::List(values)) => Setting::List(values),
        Some(GivenSetting::Value(value)) => Setting::Value(value),
        None => Setting::DefaultRange,
    };
    given.into_iter().map(|(name, given)| (spelling(name.trim()), setting(given))).collect()
}

#[derive(FromPyObject)]
enum GivenColumn {
    /// Little-endian `f64`s, and whether they were floats, which Python prints with a point.
    Numbers((PyBackedBytes, bool)),
    Texts(Vec<Option<String>>),
}

impl From<GivenColumn> for ColumnValues {
    fn from(given: GivenColumn) -> Self {
        match given {
            GivenColumn::Numbers((bytes, are_floats)) => {
                let values = bytes.as_chunks().0.iter().map(|bytes| f64::from_le_bytes(*bytes));
                (if are_floats { Self::Floats } else { Self::Numbers })(values.collect())
            }
            GivenColumn::Texts(texts) => Self::Texts(texts),
        }
    }
}

#[derive(FromPyObject)]
enum GivenTable {
    File(PyBackedBytes),
    Columns(Vec<(String, GivenColumn)>),
}

#[pyclass(frozen, name = "Counts", module = "verhulst._native")]
pub struct PyCounts(pub Counts);

#[pymethods]
impl PyCounts {
    /// With no content, the name is that of a file or an example.
    #[new]
    fn new(name: String, content: Option<GivenTable>) -> Self {
        let reader = match content {
            None => Table::open(&name),
            Some(GivenTable::File(bytes)) => Table::from_bytes(&name, &bytes[..]),
            Some(GivenTable::Columns(columns)) => {
                let columns = columns.into_iter().map(|(name, values)| (name, values.into()));
                Table::from_columns(&name, columns.collect())
            }
        };
        Self(Counts { word: name, reader })
    }
}
