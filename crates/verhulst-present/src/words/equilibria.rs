//! The table of equilibria, and how to read it.

use super::{
    Block, Section, listed,
    meaning::meaning,
    phrase::{formula, line},
    table, warns, with_commas, word,
};
use crate::{
    formula::Notation::Unicode,
    number::{digits, distinguishing, short, typeset},
};
use verhulst::{Analysis, Eigenvalue, Equilibrium, EquilibriumType, Kind, Model, Stability};
use verhulst_wording::{Joint, message, say};

/// Rows of a table that still fit a screen.
pub(super) const ROWS: usize = 16;
/// Variables that still get a column each.
const COLUMNS: usize = 6;
/// In characters, for all columns together. Longer formulas would crowd the meanings out, so they
/// go below the table.
const FITS_IN_THE_TABLE: usize = 20;
/// In characters. A longer formula is left to the JSON.
const FITS_BELOW_THE_TABLE: usize = 70;

pub(super) fn section(model: &Model, result: &Analysis) -> Section {
    let count = result.equilibria.len();
    let mut shown: Vec<&Equilibrium> = result.equilibria.iter().collect();
    if count > ROWS {
        shown.sort_by_key(|point| point.stability);
        shown.truncate(ROWS);
    }
    let mut blocks = if count > 0 { listing(model, result, &shown) } else { Vec::new() };
    blocks.extend(conserved(result));
    if count > ROWS || (model.variables().len() > COLUMNS && count > 0) {
        blocks.push(Block::Text(say!("equilibria-all-in-full", count)));
    }
    Section { heading: heading(result), blocks }
}

fn heading(result: &Analysis) -> String {
    let count = result.equilibria.len();
    match result.complete {
        true => say!("equilibria-proved", count, region = region(result)),
        false if warns(&result.warnings, "continuum") => say!("equilibria-continuum", count),
        false => say!("equilibria-found", count, region = region(result)),
    }
}

fn region(result: &Analysis) -> String {
    let [low, high] = &result.region;
    let ends: Vec<[String; 2]> =
        low.values().iter().zip(high.values()).map(|(&a, &b)| [a, b].map(typeset)).collect();
    let names = low.iter().map(|(name, _)| name);
    let range = |name: &str, [low, high]: &[String; 2]| say!("words-range", name, low, high);
    match ends.iter().all(|own| *own == ends[0]) {
        true => range(&listed(names), &ends[0]),
        false => listed(names.zip(&ends).map(|(name, ends)| range(name, ends))),
    }
}

/// The table, its rule, and the formulas that do not fit in it.
fn listing(model: &Model, result: &Analysis, shown: &[&Equilibrium]) -> Vec<Block> {
    let columns = VariableColumn::all(model, shown);
    let formulas_fit =
        columns.iter().map(|column| column.formula_width).sum::<usize>() <= FITS_IN_THE_TABLE;
    let criterion = StabilityRule::of(model, shown);
    let header = columns.iter().map(|column| column.name.to_owned()).chain([
        say!("equilibria-column-stability"),
        criterion.title,
        say!("words-column-meaning"),
    ]);
    let row = |point: &&Equilibrium| {
        let cell = |column: &VariableColumn| match column.formula(point).filter(|_| formulas_fit) {
            Some(formula) => format!("{} = {formula}", column.value(point)),
            None => column.value(point),
        };
        let findings = [
            say!(
                "equilibria-type",
                kind = word(&point.kind),
                stability = stability(point.stability)
            ),
            eigenvalues(&point.eigenvalues, criterion.shown),
            meaning(model, result, point),
        ];
        columns.iter().map(cell).chain(findings).collect()
    };
    let mut blocks =
        vec![table(header.collect(), shown.iter().map(row)), Block::Text(criterion.rule)];
    if !formulas_fit {
        blocks.extend(shown.iter().filter_map(|point| closed_forms(point, &columns)));
    }
    blocks
}

/// One variable's column of the table.
struct VariableColumn<'a> {
    name: &'a str,
    index: usize,
    /// Enough to tell its rows apart.
    digits: usize,
    /// Of its longest formula, in characters.
    formula_width: usize,
}

impl<'a> VariableColumn<'a> {
    /// None at all if there are too many.
    fn all(model: &'a Model, shown: &[&Equilibrium]) -> Vec<Self> {
        let names = model.variables();
        if names.len() > COLUMNS {
            return Vec::new();
        }
        let column = |(index, name): (usize, &'a str)| {
            let values: Vec<f64> = shown.iter().map(|point| point.state.values()[index]).collect();
            let column = Self { name, index, digits: distinguishing(&values), formula_width: 0 };
            let formulas = shown.iter().filter_map(|point| column.formula(point));
            let formula_width = formulas.map(|text| text.chars().count()).max().unwrap_or(0);
            Self { formula_width, ..column }
        };
        names.into_iter().enumerate().map(column).collect()
    }

    fn value(&self, point: &Equilibrium) -> String {
        digits(point.state.values()[self.index], self.digits)
    }

    /// As it is shown. A plain number would only repeat the value.
    fn formula(&self, point: &Equilibrium) -> Option<String> {
        let text = point.formula.as_ref()?.get(self.name)?;
        text.parse::<f64>().is_err().then(|| Unicode.formula(text))
    }
}

fn closed_forms(point: &Equilibrium, columns: &[VariableColumn]) -> Option<Block> {
    let equation = |column: &VariableColumn| {
        column.formula(point).filter(|text| text.chars().count() <= FITS_BELOW_THE_TABLE)?;
        let text = point.formula.as_ref()?.get(column.name)?;
        Some(formula(&format!("{} = {text}", column.name)))
    };
    let equations: Vec<_> = columns.iter().filter_map(equation).collect();
    if equations.is_empty() {
        return None;
    }
    let values: Vec<String> = columns.iter().map(|column| column.value(point)).collect();
    let place = match &values[..] {
        [value] => value.clone(),
        values => format!("({})", values.join(", ")),
    };
    let equations = Joint::And.list(equations);
    Some(line(0, message!("equilibria-closed-forms", place, equations)))
}

fn conserved(result: &Analysis) -> impl Iterator<Item = Block> {
    let has_a_center =
        result.equilibria.iter().any(|point| point.kind == Some(EquilibriumType::Center));
    result.conserved.iter().map(move |text| {
        line(0, message!("equilibria-conserved", has_a_center, quantity = formula(text)))
    })
}

/// The numbers that decide stability in this kind of model, and how to read them.
struct StabilityRule {
    title: String,
    /// How many of them a row holds.
    shown: usize,
    rule: String,
}

impl StabilityRule {
    fn of(model: &Model, points: &[&Equilibrium]) -> Self {
        let variables = model.variables().len();
        let is_scalar = variables == 1 && points.iter().all(|point| point.eigenvalues.len() == 1);
        let one = |title, rule| Self { title, shown: 1, rule };
        let leading = |rule| one(say!("equilibria-column-leading"), rule);
        let of_a_matrix = |rule| match variables {
            ..=2 => Self { title: say!("equilibria-column-eigenvalues"), shown: 2, rule },
            _ => leading(rule),
        };
        match model.kind() {
            Kind::Map if is_scalar => {
                one(say!("equilibria-column-slope"), say!("equilibria-rule-of-a-scalar-map"))
            }
            Kind::Map => of_a_matrix(say!("equilibria-rule-of-a-map")),
            Kind::Delay => leading(say!("equilibria-rule-of-a-delay")),
            _ if variables == 1 => {
                one(say!("equilibria-column-eigenvalue"), say!("equilibria-rule-of-a-scalar-flow"))
            }
            _ => of_a_matrix(say!("equilibria-rule-of-a-flow")),
        }
    }
}

pub(super) fn stability(stability: Stability) -> String {
    say!("equilibria-stability", stability = word(&stability))
}

/// The first so many. A complex pair counts once.
pub(super) fn eigenvalues(values: &[Eigenvalue], count: usize) -> String {
    let show = |z: &Eigenvalue| match (z.re, z.im) {
        (re, 0.0) => short(re).replace("inf", "∞"),
        (0.0, im) => format!("±{}i", short(im)),
        (re, im) => format!("{} ± {}i", digits(re, 3), digits(im, 3)),
    };
    with_commas(values.iter().filter(|z| z.im >= 0.0).take(count).map(show))
}
