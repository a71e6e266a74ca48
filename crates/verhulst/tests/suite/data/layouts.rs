//! Headers, titles and totals; times across or down; groups.

use super::{describe, holds, open, refused, warns};
use verhulst::data::{Layout, Omission, TimeChoice, TimeUnit};

const YEARS: &[f64] = &[1990.0, 1991.0, 1992.0];
const STEPS: &[f64] = &[0.0, 1.0, 2.0];
const HARE: &[f64] = &[5.0, 6.0, 9.0];
const LYNX: &[f64] = &[1.0, 3.0, 2.0];

#[test]
fn every_row_left_out_is_accounted_for() {
    let text = "Spring counts\nExported,2024-01-01\n\n,year,hare,remark\n,yyyy,(ind.),\n\
        1,1992,9,wet\n2,1990,5,\n# recount\n3,1991,6,\n4,,7,\n,Total,27,\n\nSource: us\n";
    let found = holds(open(text), &[("hare", YEARS, HARE)]);
    let left: Vec<_> = found.reading.left_out.iter().map(|left| (left.rows, left.reason)).collect();
    let want = [
        (Some([1, 2]), Omission::Title),
        (Some([5, 5]), Omission::Header),
        (Some([8, 8]), Omission::Note),
        (Some([10, 10]), Omission::NoTime),
        (Some([11, 11]), Omission::Total),
        (Some([13, 13]), Omission::Note),
        (None, Omission::Identifier),
        (None, Omission::Text),
    ];
    assert_eq!(left, want);
    assert_eq!(
        (found.reading.header_row, found.series[0].unit.as_deref()),
        (Some(4), Some("ind."))
    );
    assert!(warns(&found, "no-time"));
}

#[test]
fn two_species_in_any_shape() {
    for text in [
        "year,hare,lynx\n1990,5,1\n1991,6,3\n1992,9,2\n",
        "hare,lynx,survey year\n5,1,1990\n6,3,1991\n9,2,1992\n",
        "year,1990,1991,1992,Total\nhare,5,6,9,20\nlynx,1,3,2,6\n",
        "Pelts\nspecies,code,X1992,X1991,X1990\nhare,LA,9,6,5\nlynx,LC,2,3,1\nSource: us\n",
        "種,H2年,H3年,H4年\nhare,5,6,9\nlynx,1,3,2\n",
        "hare,5,6,9\nlynx,1,3,2\n\n年,1990,1991,1992\n",
        "year,species,n\n1990,hare,5\n1990,lynx,1\n1991,hare,6\n1991,lynx,3\n1992,hare,9\n1992,lynx,2\n",
        "year,species,n\n1990,hare,5\n,lynx,1\n1991,hare,6\n,lynx,3\n1992,hare,9\n,lynx,2\n",
        "hare\nyear,n\n1990,5\n1991,6\n1992,9\n\nlynx\nyear,n\n1990,1\n1991,3\n1992,2\n",
        "year,hare,year,lynx\n1990,5,1992,2\n1991,6,1991,3\n1992,9,1990,1\n",
        "hare,year,lynx,year\n5,1990,2,1992\n6,1991,3,1991\n9,1992,1,1990\n",
    ] {
        holds(open(text), &[("hare", YEARS, HARE), ("lynx", YEARS, LYNX)]);
    }
}

#[test]
fn numbers_in_a_header_are_not_always_times() {
    holds(open("day,1,2\n0,5,1\n1,6,3\n2,9,2\n"), &[("1", STEPS, HARE), ("2", STEPS, LYNX)]);
    holds(open("day,R1,R2\n0,5,1\n1,6,3\n2,9,2\n"), &[("R1", STEPS, HARE), ("R2", STEPS, LYNX)]);
    let ages = "age,1990,1991,1992\n1,5,6,9\n2,1,3,2\n";
    holds(open(ages), &[("1", YEARS, HARE), ("2", YEARS, LYNX)]);
    assert_eq!(describe(open(ages).layout(Layout::Down)).series[2].values, [9.0, 2.0]);
    holds(open("strain,time,od\nT,0,5\nT,1,6\nT,2,9\n"), &[("od", STEPS, HARE)]);
}

#[test]
fn a_header_of_two_rows() {
    let found = describe(open(
        ",North,,South,\nyear,male,female,male,female\n1990,1,2,3,4\n1991,2,3,4,5\n",
    ));
    let names: Vec<&str> = found.series.iter().map(|series| &*series.name).collect();
    assert_eq!(names, ["North male", "North female", "South male", "South female"]);
    let found = holds(open("days,ind/ml\ntime,prey\n0,5\n1,6\n2,9\n"), &[("prey", STEPS, HARE)]);
    assert_eq!(found.reading.time_unit, Some(TimeUnit::Day));
}

#[test]
fn a_second_table_must_be_chosen() {
    let text = "year,hare\n1990,5\n1991,6\n1992,9\n\nyear,lynx\n1990,1\n1991,3\n1992,2\n";
    refused(open(text), &["row 6", "--rows 6..9"]);
    holds(open(text).rows(6, 9), &[("lynx", YEARS, LYNX)]);
}

#[test]
fn an_index_of_abundance_is_a_series_and_a_row_index_is_not() {
    holds(open("year,index\n1990,5\n1991,6\n1992,9\n"), &[("index", YEARS, HARE)]);
    holds(open("index,year,n\n1,1990,5\n2,1991,6\n3,1992,9\n"), &[("n", YEARS, HARE)]);
}

#[test]
fn a_table_need_not_have_a_time() {
    let text = "spawners,recruits\n500,5\n200,6\n900,9\n";
    let found = holds(
        open(text),
        &[("spawners", STEPS, &[500.0, 200.0, 900.0]), ("recruits", STEPS, HARE)],
    );
    assert!(found.reading.time_choice == TimeChoice::RowOrder && warns(&found, "time-guessed"));
    holds(open(text).time("SPAWNERS"), &[("recruits", &[200.0, 500.0, 900.0], &[6.0, 5.0, 9.0])]);
    refused(open(text).time("spawnrs"), &["did you mean `spawners`"]);
    holds(open("n\n12,5\n12,25\n13\n"), &[("n", STEPS, &[12.5, 12.25, 13.0])]);
}

fn experiment() -> String {
    let mut text = String::from("strain,rep,Dose (mg),time,od\n");
    for (strain, rep, dose, time) in
        (0..24).map(|i| (["A", "B"][i / 12], i / 6 % 2 + 1, [0.0, 0.5][i / 3 % 2], i % 3))
    {
        text += &format!("{strain},{rep},{dose},{time},{}\n", rep * 10 + time);
    }
    text
}

#[test]
fn repeated_times_are_never_pooled_in_silence() {
    let text = experiment();
    let found = describe(open(&text));
    assert_eq!(found.reading.by, ["strain", "rep", "Dose (mg)"]);
    assert!(found.series.len() == 8 && warns(&found, "grouped"));
    let found = describe(open(&text).by("strain"));
    assert!(warns(&found, "pooled") && warns(&found, "replicates"));
    assert_eq!(found.series[0].group, [("strain".into(), "A".into())]);
    assert!(describe(open(&text).pool()).series.iter().all(|series| series.t.len() == 24));
    assert_eq!(describe(open(&text).keep(["dose"])).reading.by, ["strain", "rep"]);

    let apart = "site,day,n\nA,0,1\nB,1,50\nA,2,2\nB,3,60\nA,4,4\nB,5,70\n";
    assert!(warns(&describe(open(apart)), "pooled"));
    let seasons =
        "year,doy,n\n2020,100,1\n2020,110,2\n2020,120,4\n2021,101,1\n2021,111,3\n2021,121,5\n";
    assert_eq!(describe(open(seasons)).reading.by, ["year"]);
}

#[test]
fn filters_match_values_as_people_type_them() {
    let text = experiment();
    let one = open(&text).filter("Strain", "ｂ").filter("dose", "0.50").filter("rep", "2");
    assert_eq!(holds(one, &[("od", STEPS, &[20.0, 21.0, 22.0])]).reading.filtered, 21);
    assert_eq!(describe(open(&text).filter("rep", "1").filter("rep", "2")).series.len(), 8);
    refused(open(&text).filter("strain", "C"), &["`C`", "`A`, `B`"]);

    let wide =
        "site,species,1990,1991,1992\nA,hare,5,6,9\n,lynx,1,3,2\nB,hare,7,7,7\n,lynx,8,8,8\n";
    holds(open(wide).filter("site", "A"), &[("hare", YEARS, HARE), ("lynx", YEARS, LYNX)]);
    assert_eq!(describe(open(wide)).series[3].name, "B lynx");
    let last = &describe(open(wide).by("site")).series[3];
    assert_eq!((&*last.name, &*last.group[0].1), ("lynx", "B"));
}
