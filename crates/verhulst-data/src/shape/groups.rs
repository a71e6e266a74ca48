//! Long form: which columns separate groups, and the rows of each.

use super::{Notes, clues, frame::Frame, time::Axis, times::Times};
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
            name: "heading",
            codes: frame.places.iter().map(code).collect(),
            values: values.collect(),
        }
    }
}

/// Numbers the distinct pairs in order of appearance, and counts them.
fn cross(left: &[u32], right: &[u32]) -> (Vec<u32>, usize) {
    number(left.iter().zip(right).map(|(&a, &b)| u64::from(a) << 32 | u64::from(b)))
}

fn number(keys: impl Iterator<Item = u64>) -> (Vec<u32>, usize) {
    let mut seen = FxHashMap::default();
    let codes = keys.map(|key| {
        let next = seen.len() as u32;
        // Round numbers differ only in their high bits.
        *seen.entry(key ^ key >> 32).or_insert(next)
    });
    (codes.collect(), seen.len())
}

/// The groupings that were asked for, and those without which times would repeat.
pub(super) fn labels<'a>(
    frame: &'a Frame,
    by: &[usize],
    axes: &[Axis],
    times: &[Times],
    options: &Options,
    notes: &mut Notes,
) -> Vec<Labels<'a>> {
    let mut chosen: Vec<Labels> = by.iter().map(|&field| Labels::of(frame, field)).collect();
    if frame.layout == Layout::Across || options.pool {
        return chosen;
    }
    if let [Axis { within: Some(field), .. }] = *axes
        && by.is_empty()
    {
        notes.warn("grouped", message!("layout-time-restarts", column = frame.fields[field].name));
        chosen.push(Labels::of(frame, field));
    }
    let free = |field: &usize| {
        chosen.iter().all(|labels| labels.field != Some(*field))
            && !axes.iter().any(|axis| axis.uses(*field))
    };
    let names = frame.names();
    let kept: Vec<usize> =
        options.kept.iter().flat_map(|name| name::matches(name, &names)).collect();
    let last = (0..names.len()).rfind(|&field| frame.census(field).is_numeric()).unwrap_or(0);
    let mut spare: Vec<Labels> = (0..names.len())
        .filter(|field| free(field) && !kept.contains(field))
        .filter_map(|field| candidate(frame, field, field >= last))
        .take(TRIED)
        .collect();
    if !frame.headings.is_empty() {
        spare.push(Labels::headings(frame));
    }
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
    let wordy = |labels: &&Labels| {
        labels.field.is_some_and(|field| !frame.census(field).is_numeric())
            && 3 * labels.values.len() <= labels.codes.len()
            && labels.values.iter().all(|value| !value.is_empty() && stamp::era(value).is_none())
    };
    if chosen.is_empty()
        && let Some(Labels { name, .. }) = spare.iter().find(wordy)
    {
        notes.warn("pooled", message!("layout-labels-pooled", column = name));
    }
    for labels in chosen.iter().filter(|labels| labels.field.is_some()) {
        let mut seen = FxHashMap::default();
        let mut alike = labels.values.iter().filter_map(|&value| {
            Some((
                seen.insert(value.to_lowercase().trim_end_matches('.').to_owned(), value)?,
                value,
            ))
        });
        if let Some((one, other)) = alike.next() {
            notes.warn_once(
                "labels",
                message!("layout-labels-alike", one, other, column = labels.name),
            );
        }
    }
    chosen
}

/// Words, codes, and numbers that are set and not measured: a few levels, each as often as the next.
/// The `last` numeric column is most likely the measurement.
fn candidate<'a>(frame: &'a Frame, field: usize, last: bool) -> Option<Labels<'a>> {
    let (census, name) = (frame.census(field), &frame.fields[field].name);

    let words = census.texts + census.stamps > census.numbers;
    let named = name::is_identifier(name)
        || (!last && (name::is_treatment(name) || name::time_word(name).is_some()));
    let within_year =
        matches!(clues::unit(frame, field), Some(TimeUnit::Month | TimeUnit::Week | TimeUnit::Day));
    if 2 * census.empty > frame.places.len() || within_year || (last && !words && !named) {
        return None;
    }
    // A measured column gives itself away in its first rows.
    if !words && frame.texts(field).take(5000).collect::<FxHashSet<_>>().len() > 2500 && !named {
        return None;
    }
    let labels = Labels::of(frame, field);
    let mut sizes = vec![0; labels.values.len()];
    labels.codes.iter().for_each(|&code| sizes[code as usize] += 1);
    let set = sizes.iter().all(|&size| size == sizes[0] && size >= 3);
    (sizes.len() > 1 && (words || named || set)).then_some(labels)
}

/// Takes from `spare`, best first, the columns that tell rows of the same time apart.
fn separate<'a>(times: &[f64], given: &[Labels], spare: &mut Vec<Labels<'a>>) -> Vec<Labels<'a>> {
    let (mut cells, mut distinct) = number(times.iter().map(|time| (time + 0.0).to_bits()));
    let mut groups = vec![0; times.len()];
    for labels in given {
        (cells, distinct) = cross(&cells, &labels.codes);
        groups = cross(&groups, &labels.codes).0;
    }
    let mut needed = Vec::new();
    while distinct < times.len() {
        let trials = spare.iter().enumerate().filter_map(|(index, labels)| {
            let (groups, count) = cross(&groups, &labels.codes);
            // A remark or a serial number leaves groups of one time each.
            let cells = (2 * count <= times.len()).then(|| cross(&cells, &labels.codes))?;
            (cells.1 > distinct && 2 * count <= cells.1).then_some((index, groups, cells))
        });
        let Some(best) = trials.rev().max_by_key(|(_, _, (_, distinct))| *distinct) else { break };
        needed.push(spare.remove(best.0));
        (groups, (cells, distinct)) = (best.1, best.2);
    }
    needed.sort_by_key(|labels| labels.field);
    needed
}

/// Deals the rows out to at most `most` groups.
pub(super) fn split(columns: Vec<Column>, labels: &[Labels], most: usize) -> Result<Vec<Group>> {
    let Some(first) = labels.first() else { return Ok(vec![Group { key: Vec::new(), columns }]) };
    let start = (vec![0; first.codes.len()], 1);
    let (codes, count) = labels.iter().fold(start, |(codes, _), next| cross(&codes, &next.codes));
    if count > most {
        return Err(super::too_many_series());
    }
    let mut members = vec![Vec::new(); count];
    codes.iter().enumerate().for_each(|(row, &code)| members[code as usize].push(row));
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
