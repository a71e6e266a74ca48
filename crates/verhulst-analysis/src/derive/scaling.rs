//! The fewest parameters, by linear algebra on dimensions (after Hubert and Labahn 2013).
//!
//! Terms that are added must share a dimension, and the argument of `exp` has none. The parameters
//! whose dimensions that leaves free can all be made 1 by a choice of units.

use super::{Board, check::agree, conserved::reduce, result::Scaled};
use crate::{Model, linearise::Linearisation};
use rustc_hash::FxHashMap;
use verhulst_algebra::ratio::Ratio;
use verhulst_base::state::Named;
use verhulst_model::{
    function::{Binary, Unary},
    graph::{Id, Node, ONE, TIME, ZERO},
    greek,
    system::System,
};
use verhulst_wording::message;

/// The power of each parameter's, each variable's and time's dimension.
type Dimension = Vec<Ratio>;

const GREEK: [&str; 12] =
    ["alpha", "beta", "gamma", "delta", "kappa", "mu", "nu", "rho", "sigma", "phi", "psi", "omega"];

fn plus(a: &Dimension, times: &Ratio, b: &Dimension) -> Dimension {
    a.iter().zip(b).map(|(a, b)| if b.is_zero() { a.clone() } else { a + &(times * b) }).collect()
}

impl Board {
    /// Dimensions that must vanish.
    fn constraints(&mut self) -> Option<Vec<Dimension>> {
        let (first, graph) = (self.parameters.len(), self.system.graph.clone());
        let time = first + self.variables.len();
        let own = |column: usize| {
            (0..=time).map(|k| Ratio::from(i64::from(k == column))).collect::<Dimension>()
        };
        let (none, less, owners) = (own(usize::MAX), Ratio::from(-1), self.system.owners.clone());
        let (mut of, mut rows) = (FxHashMap::<Id, Dimension>::default(), Vec::new());
        let rates = self.system.rates[..self.variables.len()].to_vec();
        for id in graph.reach(&rates) {
            // Zero suits any dimension.
            let mut same = |a: Id, b: Id| {
                rows.extend((a != ZERO && b != ZERO).then(|| plus(&of[&a], &less, &of[&b])));
                of[if a == ZERO { &b } else { &a }].clone()
            };
            let dimension = match graph.node(id) {
                Node::Parameter(k) => own(k),
                Node::Variable(i) => own(first + owners[i]),
                Node::Time => own(time),
                Node::Past(i, lag) => {
                    rows.push(plus(&of[&lag], &less, &own(time)));
                    own(first + i)
                }
                Node::Binary(Binary::Add | Binary::Subtract | Binary::Min | Binary::Max, a, b)
                | Node::If(_, a, b) => same(a, b),
                Node::Binary(Binary::Less, a, b) => plus(&same(a, b), &less, &same(a, b)),
                Node::Binary(Binary::Multiply, a, b) => plus(&of[&a], &1.into(), &of[&b]),
                Node::Binary(Binary::Divide, a, b) => plus(&of[&a], &less, &of[&b]),
                Node::Binary(Binary::Power, a, b) => {
                    let fixed = !graph.mentions(&[b], |node| node.is_state() || node == Node::Time);
                    let exponent = self.formula(b).filter(|_| fixed);
                    rows.extend(
                        [Some(of[&b].clone()), exponent.is_none().then(|| of[&a].clone())]
                            .into_iter()
                            .flatten(),
                    );
                    rows.extend(
                        exponent
                            .iter()
                            .flat_map(Ratio::symbols)
                            .filter(|&symbol| symbol < first)
                            .map(own),
                    );
                    plus(&none, &exponent.unwrap_or_default(), &of[&a])
                }
                Node::Unary(Unary::Negate | Unary::Abs, a) => of[&a].clone(),
                Node::Unary(Unary::Power(k), a) => plus(&none, &i64::from(k).into(), &of[&a]),
                Node::Unary(Unary::Sqrt, a) => {
                    plus(&none, &self.algebra.divide(&1.into(), &2.into())?, &of[&a])
                }
                Node::Unary(_, a) => {
                    rows.push(of[&a].clone());
                    none.clone()
                }
                _ => none.clone(),
            };
            of.insert(id, dimension);
        }
        for (i, rate) in rates.iter().enumerate().filter(|(_, rate)| **rate != ZERO) {
            rows.push(plus(&plus(&of[rate], &less, &own(first + i)), &1.into(), &own(time)));
        }
        rows.extend(self.system.discrete.then(|| own(time)));
        Some(rows)
    }

    pub fn scale(&mut self) -> Option<()> {
        let (first, mut rows) = (self.parameters.len(), self.constraints()?);
        let time = first + self.variables.len();
        let used: Vec<usize> = (0..first)
            .filter(|&k| {
                self.system.graph.mentions(&self.system.rates, |node| node == Node::Parameter(k))
            })
            .collect();
        // The last columns stay free and become the units: capacities, then what is written first.
        // A unit must be positive, and a delay is better kept in view.
        let lags = self
            .system
            .graph
            .reach(&self.system.delays.iter().map(|delay| delay.lag).collect::<Vec<_>>());
        let is_positive = |k: usize| self.algebra.sign(&Ratio::symbol(k), &[]) == Some(true);
        let mut order = used.clone();
        order.sort_by_key(|&k| {
            (
                is_positive(k),
                !lags.contains(&self.system.free[k]),
                self.capacities.contains(&k),
                self.parameters[k].starts_with('K'),
                std::cmp::Reverse(k),
            )
        });
        let pivots =
            reduce(&self.algebra, &mut rows, &(first..=time).chain(order).collect::<Vec<_>>())?;
        let units: Vec<usize> =
            used.iter().copied().filter(|&k| !pivots.contains(&k) && is_positive(k)).collect();

        let clock = self.algebra.name("t", true);
        let mut pure = |column: usize| {
            let mut value = if column == time { clock.clone() } else { Ratio::symbol(column) };
            for (row, &unit) in pivots
                .iter()
                .zip(&rows)
                .filter(|(pivot, _)| **pivot == column)
                .flat_map(|(_, row)| units.iter().map(move |unit| (row, unit)))
            {
                value = &value * &self.algebra.power(&Ratio::symbol(unit), &row[unit])?;
            }
            Some((self.algebra.show(&value), value.as_symbol().is_some()))
        };
        let kept: Vec<usize> = used.iter().copied().filter(|k| !units.contains(k)).collect();
        let forms: Vec<(String, bool)> =
            kept.iter().copied().chain(first..=time).map(&mut pure).collect::<Option<_>>()?;
        let mut taken: Vec<String> = self
            .model
            .parameters()
            .into_iter()
            .map(|parameter| parameter.name)
            .chain(self.system.names.iter().cloned())
            .collect();
        let mut rename = |old: &str, (_, same): &(String, bool), pool: &[&str]| {
            let fresh = pool
                .iter()
                .map(|name| name.to_string())
                .chain((1..).map(|k| format!("{}{k}", pool[0])))
                .find(|name| !taken.contains(name));
            taken.extend(fresh.filter(|_| !same));
            if *same { old.to_owned() } else { taken[taken.len() - 1].clone() }
        };
        let parameters: Vec<(String, String)> = kept
            .iter()
            .zip(&forms)
            .map(|(&k, form)| (rename(&self.parameters[k], form, &GREEK), form.0.clone()))
            .collect();
        let mut variables: Vec<(String, String)> = self
            .system
            .names
            .iter()
            .zip(&forms[kept.len()..])
            .map(|(old, form)| (rename(old, form, &["x", "y", "z", "u", "v", "w"]), form.0.clone()))
            .collect();
        variables.push(("t".into(), forms[forms.len() - 1].0.clone()));

        let (mut graph, count) = (self.system.graph.clone(), self.variables.len());
        let rates = graph.rewrite(&self.system.rates[..count], |_, node| {
            let is_unit = matches!(node, Node::Parameter(k) if units.contains(&k));
            (is_unit || matches!(node, Node::Binary(Binary::Power, ONE, _))).then_some(ONE)
        });
        let owners = &self.system.owners;
        let leaf = |node: Node| match node {
            Node::Parameter(k) => {
                Some(parameters[kept.iter().position(|&other| other == k)?].0.clone())
            }
            Node::Variable(i) if i >= count => Some(format!(
                "{}[t-{}]",
                variables[owners[i]].0,
                owners[..i].iter().filter(|&&owner| owner == owners[i]).count()
            )),
            Node::Variable(i) | Node::Past(i, _) => Some(variables[i].0.clone()),
            _ => (node == graph.node(TIME)).then(|| "t".into()),
        };
        let head = |name: &str| {
            if self.system.discrete { format!("{name}[t+1]") } else { format!("d{name}/dt") }
        };
        let mut lines: Vec<String> = variables
            .iter()
            .zip(&rates)
            .map(|((name, _), &rate)| {
                Some(format!("{} = {}", head(name), graph.written(rate, &leaf)?))
            })
            .collect::<Option<_>>()?;
        let passed = self.is_equivalent(&lines.join("; "), &parameters, &variables);
        lines.extend(self.carried_values(&parameters, &variables[..count]));
        if self.vouch(passed, message!("derive-withheld-scaled-form")) {
            let changed =
                variables.iter().chain(&parameters).filter(|(name, formula)| name != formula);
            let is_taken = |name: &&str| {
                self.parameters
                    .iter()
                    .chain(self.system.names.iter())
                    .any(|other| greek::in_letters(other) == greek::in_letters(name))
            };
            let time = ["tau", "s", "u"].into_iter().find(|name| !is_taken(name)).unwrap_or("time");
            let substitutions: Vec<String> = changed
                .map(|(name, formula)| {
                    format!("{} = {formula}", if name == "t" { time } else { name })
                })
                .collect();
            self.result.steps.extend(
                (!substitutions.is_empty())
                    .then_some(super::Step { action: "scale", formulas: substitutions }),
            );
            self.result.scaled = Some(Scaled {
                equations: lines.join("; "),
                variables: Named(variables),
                parameters: Named(parameters),
            });
        }
        Some(())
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
                verhulst_base::state::plainest(
                    value - 1e-15 * value.abs(),
                    value + 1e-15 * value.abs()
                )
            ))
        };
        heads.filter_map(statement).collect()
    }

    /// Whether the text, read as a model, has the original's rates in the new units.
    fn is_equivalent(
        &mut self,
        text: &str,
        parameters: &[(String, String)],
        variables: &[(String, String)],
    ) -> bool {
        let Ok(scaled) = Model::parse(text) else { return false };
        let [values, places] = [parameters, variables].map(|named| {
            self.checker
                .states(&named.iter().map(|(_, formula)| formula.clone()).collect::<Vec<_>>())
        });
        let (first, count, system) = (self.parameters.len(), self.variables.len(), &self.system);
        self.checker.confirms(12, |checker, k| {
            let model = parameters
                .iter()
                .zip(&values[k])
                .try_fold(scaled.clone(), |model, ((name, _), &x)| model.set(name, x))
                .ok()?;
            let mut new = Linearisation::new(&System::new(&model).ok()?);
            let (sample, new_time) = (checker.samples[k].clone(), places[k][count]);
            let (state, time) = (&sample[first..first + count], sample[first + 2 * count]);
            checker.linear.setting = [&[time], &sample[..first]].concat();
            new.setting[0] = new_time;
            let extend =
                |state: &[f64]| system.owners.iter().map(|&i| state[i]).collect::<Vec<_>>();
            let ((old, sizes), (rates, _)) =
                (checker.linear.rates(&extend(state)), new.rates(&extend(&places[k])));
            let pace = if system.discrete { 1.0 } else { new_time / time };
            let matches =
                |i: usize| agree(rates[i] * pace * state[i] / places[k][i], old[i], sizes[i]);
            old.iter().all(|rate| rate.is_finite()).then(|| (0..count).all(matches))
        })
    }
}
