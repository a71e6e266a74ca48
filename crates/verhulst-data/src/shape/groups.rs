//! Long form: which columns separate groups, and the rows of each.

use super::{Notes, clues, frame::Frame, time::TimeColumns, times::Times};
use crate::{
    Layout, TimeUnit,
    cell::{name, stamp},
    options::Options,
    table::{Column, Group, Origin, Role},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use verhulst_base::error::Result;
use verhulst_wording::message;

/// Columns that are tried as the cause of repeated times.
const TRIED: usize = 12;
/// A value that stands in fewer rows is more likely a remark or a measurement than a group.
const FEWEST_ROWS_PER_LEVEL: usize = 3;
/// A column whose first rows, this many, hold over half as many different numbers was measured.
const SCREENED_ROWS: usize = 5000;

/// Each row's level of one grouping.
pub(super) struct Labels<'a> {
    /// Headings among the rows have none.
    pub field: Option<usize>,
    name: &'a str,
    codes: Vec<u32>,
    values: Vec<&'a str>,
}

impl<'a> Labels<'a> {
    fn of(frame: &'a Frame, field: usize) -> Self {
        let (codes, values) = frame.levels(field);
        Self { field: Some(field), name: &frame.fields[field].name, codes, values }
    }

    /// Blocks of rows, each under a line such as `Site A`.
    fn headings(frame: &'a Frame) -> Self {
        let code = |place: &u32| frame.headings.partition_point(|(row, _)| row < place) as u32;
        let values = [""].into_iter().chain(frame.headings.iter().map(|(_, text)| text.as_str()));
        Self {
            field: None,
            // A key in results, so it is the same in every language.
            name: "heading",
            codes: frame.places.iter().map(code).collect(),
            values: values.collect(),
        }
    }
}

/// A division of the rows into classes, which are numbered in order of appearance.
struct Partition {
    codes: Vec<u32>,
    classes: usize,
}

impl Partition {
    fn whole(rows: usize) -> Self {
        Self { codes: vec![0; rows], classes: 1 }
    }

    fn by(keys: impl Iterator<Item = u64>) -> Self {
        let mut seen = FxHashMap::default();
        let codes = keys.map(|key| {
            let next = seen.len() as u32;
            // Round numbers differ only in their high bits.
            *seen.entry(key ^ key >> 32).or_insert(next)
        });
        Self { codes: codes.collect(), classes: seen.len() }
    }

    /// Each class, divided by the levels of another grouping.
    fn crossed(&self, labels: &Labels) -> Self {
        let pairs = self.codes.iter().zip(&labels.codes);
        Self::by(pairs.map(|(&a, &b)| u64::from(a) << 32 | u64::from(b)))
    }
}

/// The groupings that were asked for, and those without which times would repeat.
pub(super) fn labels<'a>(
    frame: &'a Frame,
    by: &[usize],
    axes: &[TimeColumns],
    times: &[Times],
    options: &Options,
    notes: &mut Notes,
) -> Vec<Labels<'a>> {
    let mut chosen: Vec<Labels> = by.iter().map(|&field| Labels::of(frame, field)).collect();
    if frame.layout == Layout::Across || options.pool {
        return chosen;
    }
    if let [TimeColumns { within: Some(field), .. }] = *axes
        && by.is_empty()
    {
        notes.warn("grouped", message!("layout-time-restarts", column = frame.fields[field].name));
        chosen.push(Labels::of(frame, field));
    }
    let mut spare = candidates(frame, &chosen, axes, options);
    if let [times] = times
        && !spare.is_empty()
        && !times.values.is_sorted_by(|a, b| a < b)
    {
        let needed = separate(&times.values, &chosen, &mut spare);
        let names: Vec<&str> = needed.iter().map(|labels| labels.name).collect();
        let columns = name::list(&names);
        if !by.is_empty() && !needed.is_empty() {
            notes.warn("pooled", message!("layout-pooled-within-groups", columns));
        } else if !needed.is_empty() {
            notes.warn("grouped", message!("layout-grouped", columns));
            chosen.extend(needed);
        }
    }
    if chosen.is_empty() {
        warn_of_unused_labels(frame, &spare, notes);
    }
    warn_of_similar_labels(&chosen, notes);
    chosen
}

/// The groupings that are not yet in use, and might tell rows of the same time apart.
fn candidates<'a>(
    frame: &'a Frame,
    chosen: &[Labels],
    axes: &[TimeColumns],
    options: &Options,
) -> Vec<Labels<'a>> {
    let free = |field: &usize| {
        chosen.iter().all(|labels| labels.field != Some(*field))
            && !axes.iter().any(|axis| axis.uses(*field))
    };
    let names = frame.names();
    let kept: Vec<usize> =
        options.kept.iter().flat_map(|name| name::matches(name, &names)).collect();
    let last = (0..names.len()).rfind(|&field| frame.tally(field).is_numeric()).unwrap_or(0);
    let mut found: Vec<Labels> = (0..names.len())
        .filter(|field| free(field) && !kept.contains(field))
        .filter_map(|field| candidate(frame, field, field >= last))
        .take(TRIED)
        .collect();
    if !frame.headings.is_empty() {
        found.push(Labels::headings(frame));
    }
    found
}

/// A column of a few words, each in several rows, may name populations though no time repeats.
fn warn_of_unused_labels(frame: &Frame, spare: &[Labels], notes: &mut Notes) {
    let wordy = |labels: &&Labels| {
        labels.field.is_some_and(|field| !frame.tally(field).is_numeric())
            && FEWEST_ROWS_PER_LEVEL * labels.values.len() <= labels.codes.len()
            && labels.values.iter().all(|value| !value.is_empty() && stamp::era(value).is_none())
    };
    if let Some(labels) = spare.iter().find(wordy) {
        notes.warn("pooled", message!("layout-labels-pooled", column = labels.name));
    }
}

/// `Hare` and `hare` may be a slip.
fn warn_of_similar_labels(chosen: &[Labels], notes: &mut Notes) {
    for labels in chosen.iter().filter(|labels| labels.field.is_some()) {
        let mut seen = FxHashMap::default();
        let alike = labels.values.iter().find_map(|&value| {
            let spelling = value.to_lowercase().trim_end_matches('.').to_owned();
            Some((seen.insert(spelling, value)?, value))
        });
        if let Some((one, other)) = alike {
            let warning = message!("layout-labels-alike", one, other, column = labels.name);
            notes.warn_once("labels", warning);
        }
    }
}

/// Words, codes, and numbers that are set and not measured: a few levels, each as often as the next.
/// The `last` numeric column is most likely the measurement.
fn candidate<'a>(frame: &'a Frame, field: usize, last: bool) -> Option<Labels<'a>> {
    let tally = frame.tally(field);
    let name = &frame.fields[field].name;
    let words = tally.texts + tally.stamps > tally.numbers;
    let named = name::is_identifier(name)
        || (!last && (name::is_treatment(name) || name::time_word(name).is_some()));
    let within_year =
        matches!(clues::unit(frame, field), Some(TimeUnit::Month | TimeUnit::Week | TimeUnit::Day));
    if 2 * tally.empty > frame.places.len() || within_year || (last && !words && !named) {
        return None;
    }
    let levels = || frame.texts(field).take(SCREENED_ROWS).collect::<FxHashSet<_>>().len();
    if !words && !named && levels() > SCREENED_ROWS / 2 {
        return None;
    }
    let labels = Labels::of(frame, field);
    let mut sizes = vec![0; labels.values.len()];
    labels.codes.iter().for_each(|&code| sizes[code as usize] += 1);
    let set = sizes.iter().all(|&size| size == sizes[0] && size >= FEWEST_ROWS_PER_LEVEL);
    (sizes.len() > 1 && (words || named || set)).then_some(labels)
}

/// Takes from `spare`, best first, the columns that tell rows of the same time apart.
fn separate<'a>(times: &[f64], given: &[Labels], spare: &mut Vec<Labels<'a>>) -> Vec<Labels<'a>> {
    let mut groups = Partition::whole(times.len());
    // Rows of one group and one time.
    let mut replicates = Partition::by(times.iter().map(|time| (time + 0.0).to_bits()));
    for labels in given {
        groups = groups.crossed(labels);
        replicates = replicates.crossed(labels);
    }
    let mut needed = Vec::new();
    while replicates.classes < times.len() {
        let trials = spare.iter().enumerate().filter_map(|(index, labels)| {
            let groups = groups.crossed(labels);
            // A remark or a serial number leaves groups of one time each.
            let finer = (2 * groups.classes <= times.len()).then(|| replicates.crossed(labels))?;
            let helps = finer.classes > replicates.classes && 2 * groups.classes <= finer.classes;
            helps.then_some((index, groups, finer))
        });
        let best = trials.rev().max_by_key(|(_, _, finer)| finer.classes);
        let Some((index, finer_groups, finer)) = best else { break };
        needed.push(spare.remove(index));
        groups = finer_groups;
        replicates = finer;
    }
    needed.sort_by_key(|labels| labels.field);
    needed
}

/// Deals the rows out to at most `most` groups.
pub(super) fn split(columns: Vec<Column>, labels: &[Labels], most: usize) -> Result<Vec<Group>> {
    let Some(first) = labels.first() else { return Ok(vec![Group { key: Vec::new(), columns }]) };
    let whole = Partition::whole(first.codes.len());
    let groups = labels.iter().fold(whole, |groups, next| groups.crossed(next));
    if groups.classes > most {
        return Err(super::too_many_series());
    }
    let mut members = vec![Vec::new(); groups.classes];
    groups.codes.iter().enumerate().for_each(|(row, &code)| members[code as usize].push(row));
    let group = |rows: Vec<usize>| {
        let places: Arc<[u32]> = rows.iter().map(|&row| columns[0].origin.places[row]).collect();
        let part = |column: &Column| Column {
            name: column.name.clone(),
            unit: column.unit.clone(),
            values: match column.origin.line {
                None if column.role == Role::Time => {
                    (0..rows.len()).map(|row| row as f64).collect()
                }
                _ => rows.iter().map(|&row| column.values[row]).collect(),
            },
            origin: Origin { places: places.clone(), ..column.origin },
            ..*column
        };
        let pair = |labels: &Labels| {
            (labels.name.into(), labels.values[labels.codes[rows[0]] as usize].into())
        };
        Group {
            key: labels.iter().map(pair).collect(),
            columns: columns.iter().map(part).collect(),
        }
    };
    Ok(members.into_iter().map(group).collect())
}
