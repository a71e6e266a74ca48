//! The fewest parameters, by linear algebra on dimensions (after Hubert and Labahn 2013).
//!
//! Terms that are added must share a dimension, and the argument of `exp` has none. The parameters
//! whose dimensions that leaves free can all be made 1 by a choice of units.

mod confirm;
mod dimensions;

use super::{SymbolicModel, linear_algebra::row_reduce, result::Scaled};
use dimensions::Dimension;
use verhulst_algebra::ratio::Ratio;
use verhulst_base::state::{Named, plainest};
use verhulst_model::{
    function::Binary,
    graph::{Node, ONE, TIME},
    greek,
    system::System,
};
use verhulst_wording::message;

const GREEK: [&str; 12] =
    ["alpha", "beta", "gamma", "delta", "kappa", "mu", "nu", "rho", "sigma", "phi", "psi", "omega"];
const LATIN: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

/// The relative error of a value in the new units. The plainest number within it is written.
const ROUNDING: f64 = 1e-15;

/// The parameters that become 1, and how everything else is measured in them.
struct UnitChoice {
    units: Vec<usize>,
    /// The other parameters of the rates.
    kept: Vec<usize>,
    /// The constraints in reduced echelon form, and the column of each one's pivot.
    rows: Vec<Dimension>,
    pivots: Vec<usize>,
}

/// A parameter, a variable or time, times the powers of the units that leave it no dimension.
struct DimensionlessGroup {
    formula: String,
    is_unchanged: bool,
}

impl SymbolicModel {
    pub fn scale(&mut self) -> Option<()> {
        let choice = self.choose_units()?;
        let mut parameters = self.new_symbols(&choice)?;
        let variables = parameters.split_off(choice.kept.len());
        let mut lines = self.scaled_equations(&choice, &parameters, &variables)?;
        let passed = self.is_equivalent(&lines.join("; "), &parameters, &variables);
        lines.extend(self.carried_values(&parameters, &variables[..self.variables.len()]));
        if self.withhold_unless(passed, message!("derive-withheld-scaled-form")) {
            self.note_scaling(&parameters, &variables);
            self.result.scaled = Some(Scaled {
                equations: lines.join("; "),
                variables: Named(variables),
                parameters: Named(parameters),
            });
        }
        Some(())
    }

    fn choose_units(&mut self) -> Option<UnitChoice> {
        let mut rows = self.constraints()?;
        let System { graph, rates, delays, free, .. } = &self.system;
        let first = self.parameters.len();
        let used: Vec<usize> = (0..first)
            .filter(|&k| graph.mentions(rates, |node| node == Node::Parameter(k)))
            .collect();
        // The last columns stay free and become the units: capacities, then what is written first.
        // A unit must be positive, and a delay is better kept in view.
        let lags = graph.reach(&delays.iter().map(|delay| delay.lag).collect::<Vec<_>>());
        let is_positive = |k: usize| self.algebra.sign(&Ratio::symbol(k), &[]) == Some(true);
        let mut order = used.clone();
        order.sort_by_key(|&k| {
            (
                is_positive(k),
                !lags.contains(&free[k]),
                self.capacities.contains(&k),
                self.parameters[k].starts_with('K'),
                std::cmp::Reverse(k),
            )
        });
        let columns: Vec<usize> = (first..=self.time_column()).chain(order).collect();
        let pivots = row_reduce(&self.algebra, &mut rows, &columns)?;
        let (units, kept) = used.into_iter().partition(|&k| !pivots.contains(&k) && is_positive(k));
        Some(UnitChoice { units, kept, rows, pivots })
    }

    fn dimensionless(
        &mut self,
        mut value: Ratio,
        column: usize,
        choice: &UnitChoice,
    ) -> Option<DimensionlessGroup> {
        if let Some(row) = choice.pivots.iter().position(|&pivot| pivot == column) {
            for &unit in &choice.units {
                value =
                    &value * &self.algebra.power(&Ratio::symbol(unit), &choice.rows[row][unit])?;
            }
        }
        Some(DimensionlessGroup {
            formula: self.algebra.show(&value),
            is_unchanged: value.as_symbol().is_some(),
        })
    }

    /// The name and the formula of each parameter that is kept, then of each variable, then of time.
    fn new_symbols(&mut self, choice: &UnitChoice) -> Option<Vec<(String, String)>> {
        let time = self.algebra.name("t", true);
        let first = self.parameters.len();
        let parameters = self.model.parameters().into_iter().map(|parameter| parameter.name);
        let mut taken: Vec<String> = parameters.chain(self.system.names.iter().cloned()).collect();
        let mut symbols = Vec::new();
        for column in choice.kept.iter().copied().chain(first..self.time_column()) {
            let group = self.dimensionless(Ratio::symbol(column), column, choice)?;
            let (old, letters) = match column.checked_sub(first) {
                None => (&self.parameters[column], &GREEK[..]),
                Some(variable) => (&self.system.names[variable], &LATIN[..]),
            };
            let numbered = (1..).map(|k| format!("{}{k}", letters[0]));
            let mut names = letters.iter().map(|name| name.to_string()).chain(numbered);
            let name = match group.is_unchanged {
                true => old.clone(),
                false => names.find(|name| !taken.contains(name))?,
            };
            taken.extend((!group.is_unchanged).then(|| name.clone()));
            symbols.push((name, group.formula));
        }
        symbols.push(("t".into(), self.dimensionless(time, self.time_column(), choice)?.formula));
        Some(symbols)
    }

    /// The model's equations with the units at 1, in the new names.
    fn scaled_equations(
        &self,
        UnitChoice { units, kept, .. }: &UnitChoice,
        parameters: &[(String, String)],
        variables: &[(String, String)],
    ) -> Option<Vec<String>> {
        let [parameters, variables] = [parameters, variables]
            .map(|symbols| symbols.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
        let mut graph = self.system.graph.clone();
        let count = self.variables.len();
        let rates = graph.rewrite(&self.system.rates[..count], |_, node| {
            let is_unit = matches!(node, Node::Parameter(k) if units.contains(&k));
            (is_unit || matches!(node, Node::Binary(Binary::Power, ONE, _))).then_some(ONE)
        });
        let owners = &self.system.owners;
        let leaf = |node: Node| match node {
            Node::Parameter(k) => {
                Some(parameters[kept.iter().position(|&other| other == k)?].into())
            }
            Node::Variable(i) if i >= count => Some(format!(
                "{}[t-{}]",
                variables[owners[i]],
                owners[..i].iter().filter(|&&owner| owner == owners[i]).count()
            )),
            Node::Variable(i) | Node::Past(i, _) => Some(variables[i].into()),
            _ => (node == graph.node(TIME)).then(|| "t".into()),
        };
        let head = |name: &str| {
            if self.system.discrete { format!("{name}[t+1]") } else { format!("d{name}/dt") }
        };
        let equation = |(name, &rate): (&&str, _)| {
            Some(format!("{} = {}", head(name), graph.written(rate, &leaf)?))
        };
        variables.iter().zip(&rates).map(equation).collect()
    }

    fn note_scaling(&mut self, parameters: &[(String, String)], variables: &[(String, String)]) {
        let is_taken = |name: &&str| {
            self.parameters
                .iter()
                .chain(self.system.names.iter())
                .any(|other| greek::in_letters(other) == greek::in_letters(name))
        };
        let time = ["tau", "s", "u"].into_iter().find(|name| !is_taken(name)).unwrap_or("time");
        let changed = variables.iter().chain(parameters).filter(|(name, formula)| name != formula);
        let substitutions: Vec<String> = changed
            .map(|(name, formula)| format!("{} = {formula}", if name == "t" { time } else { name }))
            .collect();
        if !substitutions.is_empty() {
            self.note("scale", substitutions);
        }
    }

    /// The model's own values and start in the new units, as statements.
    fn carried_values(
        &self,
        parameters: &[(String, String)],
        variables: &[(String, String)],
    ) -> Vec<String> {
        let known = self.model.parameters();
        let value = |name: &String| {
            known
                .iter()
                .find(|parameter| parameter.name == *name)
                .and_then(|parameter| parameter.value)
                .unwrap_or(f64::NAN)
        };
        let start = System::new(&self.model).map(|system| {
            system
                .starts
                .iter()
                .map(|&id| system.graph.value(id).unwrap_or(f64::NAN))
                .collect::<Vec<_>>()
        });
        let start = start.unwrap_or(vec![f64::NAN; variables.len()]);
        let inputs: Vec<f64> = self
            .parameters
            .iter()
            .map(value)
            .chain(start[..variables.len()].iter().copied())
            .chain(vec![0.0; variables.len() + 1])
            .collect();
        let heads = parameters
            .iter()
            .cloned()
            .chain(variables.iter().map(|(name, formula)| (format!("{name}(0)"), formula.clone())));
        let statement = |(head, formula): (String, String)| {
            let value = Some(self.checker.tape(&formula, false)?.evaluate(&inputs)[0])
                .filter(|value| value.is_finite())?;
            Some(format!(
                "{head} = {}",
                plainest(value - ROUNDING * value.abs(), value + ROUNDING * value.abs())
            ))
        };
        heads.filter_map(statement).collect()
    }
}
