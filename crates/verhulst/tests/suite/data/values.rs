//! Numbers and times as people write them.

use super::{describe, open, refused, warns};
use crate::close;
use verhulst::data::{DateOrder, DecimalMark, Reader, TimeUnit};

/// Cells are set apart by `|`.
fn counts(separator: char, cells: &str) -> Reader {
    let rows = cells.split('|').enumerate().map(|(t, cell)| format!("{t}{separator}\"{cell}\"\n"));
    open(&format!("t{separator}n\n{}", rows.collect::<String>()))
}

fn dated(name: &str, cells: &str) -> Reader {
    let rows = cells.split('|').map(|cell| format!("{cell}\t7\n"));
    open(&format!("{name}\tn\n{}", rows.collect::<String>()))
}

#[test]
fn numbers() {
    let cases: [(char, &str, &[f64]); 8] = [
        (',', "1,234|12,34,567|1'000.5", &[1234.0, 1234567.0, 1000.5]),
        (';', "1.234,5|2.000|0,125", &[1234.5, 2000.0, 0.125]),
        (';', "1,234|2,5", &[1.234, 2.5]),
        (';', "0.125|1.250", &[0.125, 1.25]),
        ('\t', "1\u{a0}234|−5|▲2|1.5E+03", &[1234.0, -5.0, -2.0, 1500.0]),
        (',', "８羽|１，２００羽|1.5万羽", &[8.0, 1200.0, 15000.0]),
        (',', "1|NA|n/a|…|欠測|x||#DIV/0!|2", &[1.0, 2.0]),
        (',', "12 birds|15 birds", &[12.0, 15.0]),
    ];
    for (separator, cells, want) in cases {
        assert_eq!(describe(counts(separator, cells)).series[0].values, want, "{cells}");
    }
}

#[test]
fn a_slip_names_its_cell() {
    for slip in ["3O", "<5", "100+", "inf", "1e999", "(12)", "10³", "1.2.3", "12,34.5", "lost"] {
        refused(counts(',', &format!("8|{slip}|81")), &["B3", slip]);
    }
    refused(counts(',', "5 kg|700 g"), &["B3", "unit"]);
    refused(counts(';', "1,5|2,5|3.5"), &["B4", "decimal"]);
    refused(open("year,n\n\n1990,5\n1991,6\n199Z,7\n"), &["A5", "199Z"]);
    refused(open("site,year,n\nA,the first,5\nA,1991,6\nA,1992,7\n"), &["B2", "the first"]);
    refused(open("year,1990,1991,1992\nbirds,1,2O,3\n"), &["C2", "2O"]);
}

#[test]
fn a_doubtful_decimal_mark_is_asked_for_or_stated() {
    refused(counts('\t', "1,234|2,345"), &["B2", "--decimal point for 1234"]);
    refused(counts(';', "705|1.325"), &["B3", "--decimal comma for 1325"]);
    let given = |mark| describe(counts('\t', "1,234|2,345").decimal(mark)).series[0].values[0];
    assert_eq!((given(DecimalMark::Point), given(DecimalMark::Comma)), (1234.0, 1.234));
    let presumed = describe(counts(';', "1,234|2,345"));
    assert!(presumed.series[0].values[0] == 1.234 && warns(&presumed, "decimal"));
}

#[test]
fn codes_for_gaps() {
    assert!(warns(&describe(counts(',', "5|-999|7")), "missing-code"));
    let found = describe(counts(',', "5|-999.0|lost|7").missing("-999").missing("lost"));
    assert_eq!(found.series[0].t, [0.0, 3.0]);
    assert_eq!((found.reading.missing[0].count, &*found.reading.missing[0].first), (2, "B3"));
    assert!(warns(&describe(counts(',', "5|-|7")), "dash"));
}

#[test]
fn times() {
    use TimeUnit::{Day, Hour, Year};
    let cases: [(&str, &str, &[f64], TimeUnit); 17] = [
        ("season", "1998-99|1999/2000|2000–01", &[1998.0, 1999.0, 2000.0], Year),
        ("season", "98-99|99-00|00-01", &[1998.0, 1999.0, 2000.0], Year),
        ("season", "38-39|39-40|40-41", &[1938.0, 1939.0, 1940.0], Year),
        (
            "年度",
            "昭和63年|平成元年|平成３０年度|令和元年",
            &[1988.0, 1989.0, 2018.0, 2019.0],
            Year,
        ),
        ("年", "平成29年|30|令和元年|2", &[2017.0, 2018.0, 2019.0, 2020.0], Year),
        ("年度", "H29|H30|R1", &[2017.0, 2018.0, 2019.0], Year),
        ("元号\t年", "平成\t30|令和\t元|令和\t2", &[2018.0, 2019.0, 2020.0], Year),
        ("when", "31.12.1950|31.12.1951", &[1950.0, 1951.0], Year),
        ("month", "2011-10|2012-01|2012-04", &[2011.75, 2012.0, 2012.25], Year),
        ("年\t月", "2020\t10|2021\t1", &[2020.75, 2021.0], Year),
        ("date", "2001-01-01|2004-07-02", &[2001.0, 2004.5], Year),
        (
            "date",
            "28/02/2024|1 Mar 2024|March 5, 2024|令和6年3月6日(水)",
            &[0.0, 2.0, 6.0, 7.0],
            Day,
        ),
        ("date", "20240228|20240301", &[0.0, 2.0], Day),
        ("調査日", "4月1日|5月2日", &[0.0, 31.0], Day),
        ("when", "2024-03-01T09:00:00Z|2024-03-01T21:30+09:00", &[0.0, 3.5], Hour),
        ("date\ttime", "2024-01-01\t9:00|2024-01-02\t3:00 PM", &[0.0, 30.0], Hour),
        ("sample", "Day 0|Day 3", &[0.0, 3.0], Day),
    ];
    for (name, cells, want, unit) in cases {
        let found = describe(dated(name, cells));
        assert_eq!(
            (found.series[0].t.len(), found.reading.time_unit),
            (want.len(), Some(unit)),
            "{cells}"
        );
        found.series[0].t.iter().zip(want).for_each(|(&got, &want)| close(got, want, 1e-12));
    }
}

#[test]
fn doubtful_dates_are_asked_for() {
    let doubtful = dated("date", "01/02/2024|02/02/2024");
    refused(doubtful.clone(), &["A2", "--dates day-first for 2024-02-01", "month-first"]);
    assert_eq!(describe(doubtful.dates(DateOrder::DayFirst)).series[0].t, [0.0, 1.0]);
    refused(dated("date", "2023-02-28|2023-02-29"), &["A3", "no date"]);
    refused(dated("date", "12月20日|1月10日"), &["A3", "year"]);
    refused(dated("年", "平成29年|30|2"), &["A4", "era"]);
    refused(dated("time", "2 h|3 days"), &["A3"]);
}

#[test]
fn years_of_two_digits_cross_into_the_next_century() {
    let found = describe(dated("year", "98|99|00|01"));
    assert_eq!(found.series[0].t, [1998.0, 1999.0, 2000.0, 2001.0]);
    assert!(warns(&found, "century"));
    assert_eq!(describe(dated("year", "0|1|2|99")).series[0].t, [0.0, 1.0, 2.0, 99.0]);
    refused(open("5,8,13,21"), &["lone row"]);
}
