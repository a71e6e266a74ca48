//! Which column of the data stands for which name in the model.

use super::{ErrorModel, FitOptions};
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

impl<'a> Links<'a> {
    pub fn new(model: &'a Model, group: &'a Group, options: &FitOptions) -> Result<Self> {
        let mut matcher = Matcher { group, options, taken: Vec::new() };
        let inputs = matcher.by_names(model.inputs(), false)?;
        let mut arguments = matcher.by_names(model.arguments(), true)?;
        let mut observed = matcher.by_names(model.observables(), model.kind() == Kind::Curve)?;
        matcher.give_time(&mut arguments)?;
        if observed.iter().all(|pair| pair.column.is_none()) {
            observed[0].column = Some(matcher.lone_column(model, &observed)?);
        }
        let link = |pair: Pairing<'a>| {
            let column = &group.columns[pair.column?];
            Some(Link { name: pair.name, column, time: &group.columns[column.time] })
        };
        let [observed, inputs, arguments] =
            [observed, inputs, arguments].map(|pairs| pairs.into_iter().filter_map(link).collect());
        let links = Self { observed, inputs, arguments };
        links.check(options.error)?;
        Ok(links)
    }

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

fn by_name(
    group: &Group,
    name: &str,
    options: &FitOptions,
    times_too: bool,
) -> Result<Option<usize>> {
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
pub(crate) fn names_several(group: &Group, model: &Model, options: &FitOptions) -> bool {
    model
        .column_names()
        .iter()
        .filter(|name| matches!(by_name(group, name, options, false), Ok(Some(_))))
        .count()
        > 1
}

/// A name in the model, and the index of its column once that is found.
struct Pairing<'a> {
    name: &'a str,
    column: Option<usize>,
}

/// Hands out the columns of a group, each to one name.
struct Matcher<'a> {
    group: &'a Group,
    options: &'a FitOptions,
    taken: Vec<usize>,
}

impl Matcher<'_> {
    fn by_names<'n>(&mut self, names: Vec<&'n str>, times_too: bool) -> Result<Vec<Pairing<'n>>> {
        let group = self.group;
        let pair = |name: &'n str| {
            Ok(Pairing { name, column: by_name(group, name, self.options, times_too)? })
        };
        let mut found = names.into_iter().map(pair).collect::<Result<Vec<_>>>()?;
        // A column `N` is not also the model's `n`.
        let is_named = |k: usize, name: &str| &*group.columns[k].name == name;
        let exact: Vec<usize> = found
            .iter()
            .filter_map(|pair| pair.column.filter(|&k| is_named(k, pair.name)))
            .collect();
        for Pairing { name, column } in &mut found {
            column
                .take_if(|k| (exact.contains(k) && !is_named(*k, name)) || self.taken.contains(k));
            self.taken.extend(*column);
        }
        Ok(found)
    }

    /// A curve's one unnamed argument is the time.
    fn give_time(&mut self, arguments: &mut [Pairing]) -> Result<()> {
        let Self { group, taken, .. } = self;
        let time = group.series().next().map_or(0, |series| series.time);
        for argument in arguments.iter_mut().filter(|argument| argument.column.is_none()) {
            if taken.contains(&time)
                || !(group.columns[time].is_in_the_file() || argument.name == "t")
            {
                return Err(unmatched(&[argument.name], group, taken));
            }
            taken.push(*argument.column.insert(time));
        }
        Ok(())
    }

    /// Where no name matches, a model with one thing to observe takes the one column that is left.
    fn lone_column(&self, model: &Model, observed: &[Pairing]) -> Result<usize> {
        let Self { group, taken, .. } = self;
        let spare = |role: Role| -> Vec<usize> {
            let is_spare = |k: &usize| {
                !taken.contains(k)
                    && group.columns[*k].role == role
                    && group.columns[*k].is_in_the_file()
            };
            (0..group.columns.len()).filter(is_spare).collect()
        };
        let is_curve = model.kind() == Kind::Curve;
        let mut left = spare(Role::Series);
        if left.is_empty() && is_curve {
            left = spare(Role::Time);
        }
        let wanted = if is_curve { vec![observed[0].name] } else { model.variables() };
        match (&left[..], &wanted[..]) {
            ([only], [_]) => Ok(*only),
            // A column may as well be an input or a quantity, and a pairing would be bad advice.
            _ if left.len() > wanted.len() && model.column_names().len() > wanted.len() => {
                Err(unpaired(model, group))
            }
            _ => Err(unmatched(&wanted, group, taken)),
        }
    }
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
