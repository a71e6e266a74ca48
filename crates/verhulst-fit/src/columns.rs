//! Which column of the data stands for which name in the model.

use crate::{Options, result::ErrorModel};
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Result, brief},
    limits,
};
use verhulst_data::{
    names_matching,
    table::{Column, Group, Role},
};
use verhulst_model::definition::Kind;
use verhulst_wording::{Joint, ToArgument, message};

/// The most names or columns that a message lists.
const LISTED: usize = 12;

/// A name in the model with its column.
#[derive(Clone, Copy)]
pub(crate) struct Link<'a> {
    pub name: &'a str,
    pub column: &'a Column,
    pub time: &'a Column,
}

pub(crate) struct Links<'a> {
    /// Variables and named quantities, or a curve's value.
    pub observed: Vec<Link<'a>>,
    pub inputs: Vec<Link<'a>>,
    /// A curve's arguments, in order.
    pub arguments: Vec<Link<'a>>,
}

impl Link<'_> {
    /// The rows that have a value and a time.
    pub fn rows(&self) -> impl Iterator<Item = usize> {
        (0..self.column.values.len())
            .filter(|&row| !(self.column.values[row] + self.time.values[row]).is_nan())
    }

    /// Refuses a count that the error model cannot give.
    fn check_count(&self, row: usize, error: ErrorModel) -> Result<()> {
        let value = self.column.values[row];
        let column = &self.column.name;
        let place = || self.column.place(row);
        Err(match error {
            ErrorModel::Lognormal if value == 0.0 => Error::input(
                message!("fit-log-of-zero", place = place(), column),
                message!("fit-log-of-zero-help"),
            ),
            ErrorModel::Lognormal if value < 0.0 => Error::input(
                message!("fit-log-of-negative", place = place(), column, value = brief(value)),
                message!("fit-log-of-negative-help"),
            ),
            ErrorModel::Poisson if value < 0.0 || value.fract() != 0.0 => Error::input(
                message!("fit-not-a-poisson-count", place = place(), column, value = brief(value)),
                message!("fit-not-a-poisson-count-help"),
            ),
            _ => return Ok(()),
        })
    }
}

fn by_name(group: &Group, name: &str, options: &Options, times_too: bool) -> Result<Option<usize>> {
    if let Some((_, column)) = options.columns.iter().rfind(|(other, _)| other == name) {
        return group.column(column).map(Some);
    }
    let names: Vec<&str> = group.columns.iter().map(|column| &*column.name).collect();
    let asked = |index: usize| {
        options.columns.iter().any(|(_, column)| group.column(column).ok() == Some(index))
    };
    let mut found = names_matching(name, &names);
    found.retain(|&index| !asked(index) && (times_too || group.columns[index].role != Role::Time));
    match found[..] {
        [_, _, ..] => Err(Error::input(
            message!("fit-column-ambiguous", name),
            message!("fit-column-ambiguous-help", name),
        )),
        _ => Ok(found.pop()),
    }
}

/// Whether a model finds two of its names among groups that are laid side by side.
pub(crate) fn names_several(group: &Group, model: &Model, options: &Options) -> bool {
    model
        .column_names()
        .iter()
        .filter(|name| matches!(by_name(group, name, options, false), Ok(Some(_))))
        .count()
        > 1
}

pub(crate) fn link<'a>(model: &'a Model, group: &'a Group, options: &Options) -> Result<Links<'a>> {
    let link = |name: &'a str, index: usize| {
        let column = &group.columns[index];
        Link { name, column, time: &group.columns[column.time] }
    };
    let mut taken = Vec::new();
    let mut find =
        |names: Vec<&'a str>, times_too: bool| -> Result<Vec<(&'a str, Option<usize>)>> {
            let mut found = names
                .into_iter()
                .map(|name| Ok((name, by_name(group, name, options, times_too)?)))
                .collect::<Result<Vec<_>>>()?;
            // A column `N` is not also the model's `n`.
            let exact: Vec<usize> = found
                .iter()
                .filter_map(|(name, index)| index.filter(|&k| &*group.columns[k].name == *name))
                .collect();
            for (name, index) in &mut found {
                index.take_if(|k| {
                    (exact.contains(k) && &*group.columns[*k].name != *name) || taken.contains(k)
                });
                taken.extend(*index);
            }
            Ok(found)
        };
    let (inputs, mut arguments) = (find(model.inputs(), false)?, find(model.arguments(), true)?);
    let mut observed = find(model.observables(), model.kind() == Kind::Curve)?;

    // A curve's one unnamed argument is the time.
    let time = group.series().next().map_or(0, |series| series.time);
    for (name, index) in arguments.iter_mut().filter(|(_, index)| index.is_none()) {
        if taken.contains(&time) || !(group.columns[time].is_in_the_file() || *name == "t") {
            return Err(unmatched(&[name], group, &taken));
        }
        taken.push(*index.insert(time));
    }
    if observed.iter().all(|(_, index)| index.is_none()) {
        let spare = |role: Role| {
            (0..group.columns.len())
                .filter(|k| {
                    !taken.contains(k)
                        && group.columns[*k].role == role
                        && group.columns[*k].is_in_the_file()
                })
                .collect::<Vec<_>>()
        };
        let lone = if spare(Role::Series).is_empty() && model.kind() == Kind::Curve {
            spare(Role::Time)
        } else {
            spare(Role::Series)
        };
        let wanted =
            if model.kind() == Kind::Curve { vec![observed[0].0] } else { model.variables() };
        match (&lone[..], &wanted[..]) {
            ([only], [_]) => observed[0].1 = Some(*only),
            // A column may as well be an input or a quantity, and a pairing would be bad advice.
            _ if lone.len() > wanted.len() && model.column_names().len() > wanted.len() => {
                return Err(unpaired(model, group));
            }
            _ => return Err(unmatched(&wanted, group, &taken)),
        }
    }
    let linked = |found: Vec<(&'a str, Option<usize>)>| {
        found.into_iter().filter_map(|(name, index)| Some(link(name, index?))).collect()
    };
    let links =
        Links { observed: linked(observed), inputs: linked(inputs), arguments: linked(arguments) };
    links.check(options.error)?;
    Ok(links)
}

fn unpaired(model: &Model, group: &Group) -> Error {
    let columns = Joint::Comma.list(group.series().map(|column| &column.name).take(LISTED));
    let names = Joint::Comma.list(model.column_names().into_iter().take(LISTED));
    Error::input(
        message!("fit-columns-unpaired"),
        message!("fit-columns-unpaired-help", names, columns),
    )
}

fn unmatched(names: &[&str], group: &Group, taken: &[usize]) -> Error {
    let spare = group
        .columns
        .iter()
        .enumerate()
        .filter(|(k, column)| column.role == Role::Series && !taken.contains(k));
    let columns: Vec<&str> = spare.map(|(_, column)| &*column.name).take(LISTED).collect();
    let choice = |(name, column): (&&str, &&str)| {
        let quoted = column.contains(|c: char| !c.is_alphanumeric() && c != '_');
        message!("fit-column-choice", name, column, quoted)
    };
    let choices = names.iter().zip(&columns).map(choice);
    let help = match choices.reduce(|others, last| message!("fit-column-choices", others, last)) {
        Some(example) => {
            message!("fit-column-unmatched-help", example, columns = Joint::Comma.list(columns))
        }
        None => message!("fit-no-column-left-help"),
    };
    let quoted = names.iter().take(LISTED / 2).map(|name| format!("`{name}`").to_argument());
    let names =
        quoted.reduce(|others, last| Joint::Or.list([others, last])).unwrap_or("".to_argument());
    Error::input(message!("fit-column-unmatched", names), help)
}

impl Links<'_> {
    fn check(&self, error: ErrorModel) -> Result<()> {
        let count: usize = self.observed.iter().map(|link| link.rows().count()).sum();
        if count > limits::OBSERVATIONS {
            return Err(Error::input(
                message!("fit-too-many-observations", limit = limits::OBSERVATIONS),
                message!("fit-too-many-observations-help"),
            ));
        }
        for link in &self.observed {
            link.rows().try_for_each(|row| link.check_count(row, error))?;
        }
        Ok(())
    }
}
