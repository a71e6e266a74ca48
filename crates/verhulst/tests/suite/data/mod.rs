//! Tables of counts.

mod columns;
mod files;
mod findings;
mod layouts;
mod ranges;
mod values;

use verhulst::data::{Description, Reader, Table};

fn open(text: &str) -> Reader {
    Table::from_bytes("counts.csv", text)
}

#[track_caller]
fn describe(reader: Reader) -> Description {
    reader.read().unwrap_or_else(|error| panic!("{error}")).describe()
}

/// Each series' name, times and values.
#[track_caller]
fn holds(reader: Reader, want: &[(&str, &[f64], &[f64])]) -> Description {
    let found = describe(reader);
    let got: Vec<_> = found.series.iter().map(|s| (&*s.name, &*s.t, &*s.values)).collect();
    assert_eq!(got, want, "{:?}", found.reading);
    found
}

#[track_caller]
fn refused(reader: Reader, words: &[&str]) {
    let error = reader.read().expect_err("it was read");
    assert!(matches!(error, verhulst::Error::Input(_)));
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

fn warns(found: &Description, kind: &str) -> bool {
    found.warnings.iter().any(|warning| warning.kind == kind)
}
