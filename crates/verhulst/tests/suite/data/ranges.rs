//! A range in a filter picks a stretch of times, or of any column of numbers.

use super::{describe, holds, open, refused};
use crate::close;
use verhulst::data::{Table, Turn};

const DOWN: &str = "year,n\n1990,1\n1991,2\n1992,4\n1993,8\n";

#[test]
fn times_that_run_down_or_across() {
    for table in
        [DOWN, "year,1990,1991,1992,1993\nn,1,2,4,8\n", ",1990,1991,1992,1993\nn,1,2,4,8\n"]
    {
        let pick = |range| open(table).filter("year", range);
        let found = holds(pick("1991..1992"), &[("n", &[1991.0, 1992.0], &[2.0, 4.0])]);
        assert_eq!((found.reading.rows, found.reading.filtered), (2, 2));
        holds(pick("..1991.5"), &[("n", &[1990.0, 1991.0], &[1.0, 2.0])]);
        holds(pick("1993..").filter("year", "1990"), &[("n", &[1990.0, 1993.0], &[1.0, 8.0])]);
        refused(pick("1875..1885"), &["1875..1885", "from 1990 to 1993"]);
        refused(pick("1992..1991"), &["lower end first"]);
        refused(pick("1991..soon"), &["`soon`"]);
    }
}

#[test]
fn a_path_that_crosses_itself_has_no_turn() {
    // From 1900 to 1909 the counts enclose a counterclockwise area, and their logs a clockwise one.
    let eight = Table::open("hare-lynx-1845").filter("year", "1900..1909");
    assert!(eight.read().unwrap().describe().loops.is_empty());
}

#[test]
fn dates_seasons_and_months() {
    let years = "date,n\n2019-12-30,1\n2020-01-04,2\n2020-12-31,4\n2021-01-02,8\n";
    let picked = open(years).filter("date", "2020..2020").read().unwrap().describe();
    assert_eq!(picked.series[0].values, [2.0, 4.0]);
    let dates = "date,n\n2020-01-01,1\n2020-01-04,2\n2020-01-11,4\n2020-01-13,8\n";
    for range in ["2020-01-04..2020-01-11", "2020-01-02..2020-01-12", "3..10"] {
        holds(open(dates).filter("date", range), &[("n", &[3.0, 10.0], &[2.0, 4.0])]);
    }
    let seasons = "winter,n\n1994-95,1\n1995-96,2\n1996-97,4\n";
    for range in ["1995..", "1995-96..1996-97"] {
        holds(open(seasons).filter("winter", range), &[("n", &[1995.0, 1996.0], &[2.0, 4.0])]);
    }
    for (table, column) in [
        ("year,month,n\n2019,7,1\n2020,1,2\n2020,7,4\n2021,1,8\n", "year"),
        ("date,n\n2019-07-01,1\n2020-01-01,2\n2020-07-01,4\n2021-01-01,8\n", "date"),
    ] {
        holds(open(table).filter(column, "2020..2020"), &[("n", &[2020.0, 2020.5], &[2.0, 4.0])]);
    }
}

#[test]
fn each_series_is_picked_by_its_own_times() {
    let table = "time,prey,time,predator\n0,1,1,5\n1,2,2,6\n2,3,3,7\n3,4,4,8\n";
    let found = holds(
        open(table).filter("time", "1..2"),
        &[("prey", &[1.0, 2.0], &[2.0, 3.0]), ("predator", &[1.0, 2.0], &[5.0, 6.0])],
    );
    assert!(found.warnings.is_empty());
}

#[test]
fn other_columns_and_cells_that_look_like_ranges() {
    holds(open(DOWN).filter("n", "2..4"), &[("n", &[1991.0, 1992.0], &[2.0, 4.0])]);
    refused(Table::open("yeast").filter("hour", "1-3"), &["write `1..3`"]);
    refused(open("site,1990,1991\nA,1,2\nB,3,4\n").filter("site", "A..B"), &["holds `A`, `B`"]);
    let classes = "size,year,n\n1..5,1990,1\n1..5,1991,2\n3,1990,7\n3,1991,9\n";
    holds(open(classes).filter("size", "1..5"), &[("n", &[1990.0, 1991.0], &[1.0, 2.0])]);
    let ages = "age,1990,1991\n1,9,8\n2,5,4\n3,2,1\n";
    let found = describe(open(ages).filter("age", "2..3").filter("year", "1991.."));
    let values: Vec<&[f64]> = found.series.iter().map(|series| &*series.values).collect();
    assert_eq!(values, [[4.0], [1.0]]);
}

/// The area is NumPy's, by the shoelace formula on standardised logs.
#[test]
fn the_hares_and_lynx_turn_backwards_from_1875_to_1885() {
    let whole = describe(Table::open("hare-lynx-1845"));
    assert_eq!(whole.pairs[0].turn, Turn::Counterclockwise);
    assert!(whole.pairs[0].backwards.iter().any(|[from, to]| *from <= 1875.0 && *to >= 1885.0));
    let part = describe(Table::open("hare-lynx-1845").filter("year", "1875..1885"));
    assert_eq!(part.loops[0].turn, Turn::Clockwise);
    close(part.loops[0].roundness, 0.146726360, 1e-8);
    assert!(whole.loops.is_empty() && describe(Table::open("paramecium")).loops.is_empty());
}
