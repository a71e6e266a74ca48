//! A table given as columns, against the same table as CSV.

use serde_json::{Value, json};
use verhulst::data::{DecimalMark, Layout};
use verhulst_data::{ColumnValues, Options, Reader, Table};

const NAN: f64 = f64::NAN;

type Columns = Vec<(String, ColumnValues)>;

fn numbers(name: &str, values: &[f64]) -> (String, ColumnValues) {
    (name.into(), ColumnValues::Numbers(values.into()))
}

/// Cells are set apart by `|`, and an empty one is missing.
fn texts(name: &str, cells: &str) -> (String, ColumnValues) {
    let cells = cells.split('|').map(|cell| (!cell.is_empty()).then(|| cell.into()));
    (name.into(), ColumnValues::Texts(cells.collect()))
}

fn doubling() -> (String, ColumnValues) {
    numbers("n", &[10.0, 21.25, 39.5, 80.125])
}

/// The description and the fits, or the error.
fn outcome(mut reader: Reader, options: Options) -> Value {
    reader.options = options;
    match reader.read() {
        Ok(table) => {
            let model = verhulst::Model::new("exponential").unwrap();
            let fits = verhulst::Fit::of(&table).model(&model).run();
            json!({"data": table.describe(), "fit": fits.map_err(|error| error.to_string())})
        }
        Err(error) => json!({"error": error.to_string()}),
    }
}

fn read(columns: Columns, options: Options) -> Value {
    outcome(Table::from_columns("frame", columns), options)
}

/// Rows of the CSV are set apart by `/`.
#[track_caller]
fn agrees_with(columns: Columns, csv: &str, options: Options) -> Value {
    let as_written = Options {
        separator: Some(','),
        encoding: Some("utf-8".into()),
        decimal: options.decimal.or(Some(DecimalMark::Point)),
        ..options.clone()
    };
    let found = read(columns, options);
    assert_eq!(found, outcome(Table::from_bytes("frame", csv.replace('/', "\n")), as_written));
    found
}

#[track_caller]
fn agrees(columns: Columns, csv: &str) -> Value {
    agrees_with(columns, csv, Options::default())
}

#[test]
fn times_of_every_form_are_read_as_in_a_file() {
    let cases = [
        (numbers("year", &[1990.0, 1991.0, 1992.0, 1993.0]), "1990 1991 1992 1993"),
        (numbers("a", &[1990.0, 1991.0, 1992.0, 1993.0]), "1990.0 1991.0 1992.0 1993.0"),
        (numbers("a", &[0.0, 0.5, 1.125, 2.0]), "0.0 0.5 1.125 2.0"),
        (numbers("t", &[0.0, 1e-5, 2e-5, 3.5e-5]), "0.0 1e-05 2e-05 3.5e-05"),
        (numbers("year", &[1990.0, NAN, 1992.0, 1993.0]), "1990.0  1992.0 1993.0"),
        (
            numbers("date", &[20240131.0, 20240229.0, 20240331.0, 20240430.0]),
            "20240131 20240229 20240331 20240430",
        ),
        (
            texts("when", "2024-01-05|2024-01-12|2024-01-20|2024-02-01"),
            "2024-01-05 2024-01-12 2024-01-20 2024-02-01",
        ),
        (texts("年", "平成29年|30|令和元年|2"), "平成29年 30 令和元年 2"),
    ];
    for (time, cells) in cases {
        let rows = cells.split(' ').zip(["10.0", "21.25", "39.5", "80.125"]);
        let rows: String = rows.map(|(t, n)| format!("/{t},{n}")).collect();
        let csv = format!("{},n{rows}", time.0);
        let found = agrees(vec![time, doubling()], &csv);
        assert!(found["fit"]["Ok"].is_object(), "{found}");
    }
    agrees(vec![doubling()], "n/10.0/21.25/39.5/80.125");
}

#[test]
fn labels_and_codes_separate_groups() {
    let long = |label| {
        let day = numbers("day", &[0.0, 1.0, 2.0, 0.0, 1.0, 2.0]);
        vec![label, day, numbers("n", &[1.0, 2.0, 4.0, 3.0, 9.0, 28.0])]
    };
    let csv = |name: &str, a: &str, b: &str| {
        format!("{name},day,n/{a},0,1/{a},1,2/{a},2,4/{b},0,3/{b},1,9/{b},2,28")
    };
    let twice = |name, a, b| numbers(name, &[a, a, a, b, b, b]);
    let found = agrees(long(twice("plot", 101.0, 102.0)), &csv("plot", "101", "102"));
    assert_eq!(found["data"]["series"][1]["name"], "102");
    agrees(long(twice("dose", 1e-5, 2.5e16)), &csv("dose", "1e-05", "2.5e+16"));
    agrees(long(texts("site", "a, b|a, b|a, b|北|北|北")), &csv("site", "\"a, b\"", "北"));
    let filters = vec![("plot".into(), "102.0".into())];
    let options = Options { filters, ..Options::default() };
    agrees_with(long(twice("plot", 101.0, 102.0)), &csv("plot", "101", "102"), options);
}

#[test]
fn names_may_be_the_times() {
    let years = [("1990", 1.0), ("1991", 2.0), ("1992", 4.5)];
    let mut columns = vec![texts("species", "hare|lynx")];
    columns.extend(years.map(|(year, n)| numbers(year, &[n, 2.0 * n])));
    let found = agrees(columns, "species,1990,1991,1992/hare,1,2,4.5/lynx,2,4,9");
    assert_eq!(found["data"]["reading"]["layout"], json!(Layout::Across));
}

#[test]
fn gaps_and_infinities_are_treated_as_in_a_file() {
    let with = |counts| vec![numbers("t", &[0.0, 1.0, 2.0, 3.0]), counts];
    agrees(with(numbers("n", &[1.0, NAN, 4.0, 8.0])), "t,n/0,1/1,/2,4/3,8");
    agrees(with(numbers("n", &[NAN; 4])), "t,n/0,/1,/2,/3,");
    agrees(with(texts("n", "1.325|NA||1,500")), "t,n/0,1.325/1,NA/2,/3,\"1,500\"");
    for (infinity, text) in [(f64::INFINITY, "inf"), (f64::NEG_INFINITY, "-inf")] {
        let csv = format!("t,n/0,1/1,{text}/2,4/3,8");
        let found = agrees(with(numbers("n", &[1.0, infinity, 4.0, 8.0])), &csv);
        assert!(found["error"].as_str().unwrap().contains("B3"));
    }
    let coded = || with(numbers("n", &[1.0, -999.0, 4.0, f64::INFINITY]));
    let csv = "t,n/0,1/1,-999.0/2,4/3,inf";
    let missing = vec!["-999".into(), "inf".into()];
    let found = agrees_with(coded(), csv, Options { missing, ..Options::default() });
    assert_eq!(found["data"]["series"][0]["values"], json!([1.0, 4.0]));
    agrees_with(coded(), csv, Options { rows: Some(1..=4), ..Options::default() });
}

#[test]
fn numbers_arrive_to_the_last_bit() {
    let values = [0.1 + 0.2, 5e-324, f64::MAX, 1e16, 9_007_199_254_740_993.0, -1.234e-7, 1e-4];
    let table = Table::from_columns("frame", vec![numbers("n", &values)]).read().unwrap();
    assert_eq!(table.groups[0].columns[0].values, values);
}

#[test]
fn a_decimal_comma_applies_to_text_alone() {
    let columns =
        vec![numbers("t", &[0.5, 1.125]), numbers("a", &[1.325, 2.5]), texts("b", "1,325|2.500")];
    let found = read(columns, Options { decimal: Some(DecimalMark::Comma), ..Options::default() });
    let series = &found["data"]["series"];
    assert_eq!(series[0]["t"], json!([0.5, 1.125]));
    assert_eq!(series[0]["values"], json!([1.325, 2.5]));
    assert_eq!(series[1]["values"], json!([1.325, 2500.0]));
}

#[test]
fn columns_that_make_no_table_are_refused() {
    let refusal = |columns, options| read(columns, options)["error"].to_string();
    let plain = |columns| refusal(columns, Options::default());
    assert!(plain(vec![doubling(), texts("site", "a|b")]).contains("`site` has 2"));
    assert!(plain(Vec::new()).contains("no data"));
    assert!(plain(vec![numbers("n", &[1.0]); 16_385]).contains("16384 columns"));
    let sheet = Options { sheet: Some("1".into()), ..Options::default() };
    assert!(refusal(vec![doubling()], sheet).contains("no sheets"));
}
