//! Equilibria with their conditions, the Jacobian and the nullclines.

use super::{
    Board, PART,
    check::agree,
    result::{ClosedForm, Implicit, Named, Step},
};
use crate::{
    algebra::{
        condition::Condition, ratio::Ratio, solve::Solution, symbols::Meaning, work::within,
    },
    analysis::equilibria,
    control::Control,
    error::Warning,
    model::system::System,
};

impl Board {
    pub fn named<T>(&self, values: impl IntoIterator<Item = T>) -> Named<T> {
        Named(self.system.names.iter().cloned().zip(values).collect())
    }

    pub fn equilibria(&mut self) -> Option<()> {
        let balance = self
            .changes
            .iter()
            .map(|change| format!("{} = 0", self.algebra.show(change)))
            .collect();
        self.note("balance", balance);
        let mut solutions = self.algebra.solve(&self.changes, &self.variables);
        solutions.sort_by_key(|solution| {
            (
                solution.values.len() < self.variables.len(),
                solution.values.iter().filter(|(_, value)| !value.is_zero()).count(),
            )
        });
        let values = solutions.iter().flat_map(|solution| &solution.values);
        self.capacities = values
            .filter_map(|(_, value)| value.as_symbol())
            .filter(|&symbol| symbol < self.parameters.len())
            .collect();
        for solution in &solutions {
            if solution.values.len() == self.variables.len() {
                self.closed_form(solution);
            } else {
                self.implicit(solution);
            }
        }
        Some(())
    }

    fn implicit(&mut self, solution: &Solution) {
        let solved = solution.values.iter().map(|(symbol, value)| {
            (self.algebra.show(&Ratio::symbol(*symbol)), self.algebra.show(value))
        });
        let equations: Vec<String> = solution
            .remaining
            .iter()
            .map(|equation| format!("{} = 0", self.algebra.show_by(equation, &self.variables)))
            .collect();
        let continuum = solution.values.len() + solution.remaining.len() < self.variables.len();
        let implicit = Implicit { state: Named(solved.collect()), equations, continuum };
        self.note("case", Vec::new());
        self.note_all(solution);
        self.result.warnings.push(match continuum {
            true => Warning::new("continuum", "There is a whole line or surface of equilibria."),
            false => Warning::new("no-closed-form", "Some equilibria have no closed form that the algebra could find. Their equation is given."),
        });
        self.note("implicit", implicit.equations.clone());
        self.result.implicit.push(implicit);
    }

    /// Where every radical and log in the values is real, and those of populations are positive.
    pub fn existence(&self, values: &[(Ratio, bool)]) -> Condition {
        let (mut pending, mut insides): (Vec<Ratio>, Vec<Ratio>) =
            (values.iter().map(|(value, _)| value.clone()).collect(), Vec::new());
        while let Some(value) = pending.pop() {
            for symbol in value.symbols() {
                let (inside, guarded) = match &self.algebra.meanings[symbol] {
                    Meaning::Name(..) => continue,
                    Meaning::Root(inside) => (inside.clone().into(), true),
                    Meaning::Log(inside) | Meaning::Power(inside, _) => (inside.clone(), true),
                    Meaning::Exp(inside) => (inside.clone(), false),
                };
                insides.extend(guarded.then(|| inside.clone()));
                pending.push(inside);
            }
        }
        let populations = values
            .iter()
            .filter(|(value, signed)| !signed && !value.is_zero())
            .map(|(value, _)| value);
        insides
            .iter()
            .rev()
            .chain(populations)
            .fold(vec![Vec::new()], |condition, value| self.algebra.require(&condition, value))
    }

    /// Whether the state is at rest wherever the condition holds, and negative or unreal elsewhere.
    fn confirms_rest(&mut self, state: &[String], exists: &str) -> bool {
        let (states, holds, signed) =
            (self.checker.states(state), self.checker.values(exists), &self.system.signed);
        let passed = self.checker.confirms(usize::MAX, |checker, k| {
            let real = states[k]
                .iter()
                .zip(signed)
                .all(|(x, signed)| x.is_finite() && (*signed || *x >= 0.0));
            Some(
                real == (holds[k] > 0.0)
                    && (!real || (0..state.len()).all(|i| checker.is_at_rest(k, &states[k], i))),
            )
        });
        self.vouch(passed, "an equilibrium")
    }

    fn closed_form(&mut self, solution: &Solution) {
        let values: Vec<(Ratio, bool)> = self
            .variables
            .iter()
            .map(|&variable| solution.value(variable))
            .zip(self.system.signed.clone())
            .collect();
        let state: Vec<String> = values.iter().map(|(value, _)| self.algebra.show(value)).collect();
        let (condition, exists) = within(PART / 10, || {
            let condition = self.existence(&values);
            let text = self.algebra.show_condition(&condition, &self.capacities);
            Some((condition, text))
        })
        .unzip();
        // An equilibrium whose condition is too hard to simplify is still an equilibrium.
        let exists = exists.unwrap_or_else(|| {
            let populations = state
                .iter()
                .zip(&self.system.signed)
                .filter(|(text, signed)| !**signed && *text != "0");
            populations
                .map(|(text, _)| format!("{text} > 0"))
                .reduce(|all, one| format!("{all} and {one}"))
                .unwrap_or("true".into())
        });
        if exists == "false" || !self.confirms_rest(&state, &exists) {
            return;
        }
        self.note("case", Vec::new());
        self.note_all(solution);
        self.note(
            "found",
            self.named(&state).iter().map(|(name, value)| format!("{name} = {value}")).collect(),
        );
        if exists != "true" {
            self.note("exists", vec![exists.clone()]);
        }
        self.unjudged.push((solution.clone(), condition, self.result.steps.len()));
        self.result.equilibria.push(ClosedForm {
            state: self.named(state),
            exists,
            stable: None,
            center: false,
        });
    }

    /// Adds each equilibrium's stability, with its working in its place.
    pub fn judge_equilibria(&mut self, control: &Control) {
        let mut added = 0;
        for (index, (solution, condition, place)) in std::mem::take(&mut self.unjudged)
            .into_iter()
            .enumerate()
            .take_while(|_| control.check().is_ok())
        {
            let (point, before) = (self.result.equilibria[index].clone(), self.result.steps.len());
            let text = within(PART / 3, || self.criterion(&solution, condition.as_ref()?));
            let working = self.result.steps.split_off(before);
            let Some(text) = text else {
                let place: Vec<String> = point
                    .state
                    .iter()
                    .map(|(name, value)| {
                        format!("{name} {} 0", if value == "0" { "=" } else { ">" })
                    })
                    .collect();
                self.missing(&format!(
                    "when equilibrium {} ({}) is stable",
                    index + 1,
                    place.join(", ")
                ));
                continue;
            };
            if self.confirms_stability(&point, &text) {
                let center = text == "false"
                    && within(PART / 10, || self.is_center(&solution, condition.as_ref()?))
                        == Some(true);
                let (at, verdict) = (
                    place + added,
                    Step {
                        action: if center { "center" } else { "stable" },
                        formulas: vec![text.clone()],
                    },
                );
                added += working.len() + 1;
                self.result.steps.splice(at..at, working.into_iter().chain([verdict]));
                self.result.equilibria[index].center = center;
                self.result.equilibria[index].stable = Some(text);
            }
        }
        if !self.changes.is_empty() && self.result.implicit.is_empty() {
            self.check_none_dropped();
        }
    }

    /// Compares with the complete numerical search, at a few values.
    fn check_none_dropped(&mut self) {
        let known: Vec<Vec<Vec<f64>>> = self
            .result
            .equilibria
            .iter()
            .map(|point| self.checker.states(&point.state.entries()))
            .collect();
        let dropped = [1, 2, 3, 6].into_iter().any(|k| {
            let model = self
                .parameters
                .iter()
                .zip(self.checker.parameters(k))
                .try_fold(self.model.clone(), |model, (name, &value)| model.set(name, value));
            let Ok(system) = model.and_then(|model| System::new(&model)) else { return false };
            let roots = equilibria::search(
                &system,
                &equilibria::default_region(&system),
                equilibria::WORK / 40,
                &Control::new(),
            )
            .unwrap_or_default();
            roots.found.iter().any(|root| {
                root.proved
                    && !known.iter().any(|states| {
                        states[k].iter().zip(&root.point).all(|(a, b)| agree(*a, *b, 0.0))
                    })
            })
        });
        if dropped {
            self.missing("every equilibrium: `analyze` finds more");
        }
    }

    pub fn jacobian(&mut self) -> Option<()> {
        let (count, mut rows) = (self.variables.len(), Vec::new());
        for i in 0..count {
            let next = &self.changes[i]
                + &if self.system.discrete { Ratio::symbol(self.variables[i]) } else { 0.into() };
            let row = self.variables.iter().map(|&by| {
                self.algebra.derivative(&next, by).map(|slope| self.algebra.show(&slope))
            });
            rows.push(row.collect::<Option<Vec<String>>>()?);
        }
        let (slopes, first, step) = (
            self.checker.states(&rows.concat()),
            self.parameters.len(),
            f64::from(self.system.discrete),
        );
        let passed = self.checker.confirms(40, |checker, k| {
            let state = &checker.samples[k][first..first + count];
            let matches = |entry: usize| {
                let (i, j) = (entry / count, entry % count);
                let [up, down] = [1e-6, -1e-6].map(|shift| {
                    checker.changes(
                        k,
                        &(0..count)
                            .map(|l| state[l] * (1.0 + shift * f64::from(l == j)))
                            .collect::<Vec<_>>(),
                    )[i]
                });
                let slope = (up.0 - down.0) / (2e-6 * state[j]) + step * f64::from(i == j);
                slope.is_finite().then(|| agree(slopes[k][entry], slope, 100.0 * up.1 / state[j]))
            };
            (0..count * count).map(matches).try_fold(true, |all, one| Some(all & one?))
        });
        if self.vouch(passed, "the Jacobian") {
            self.result.jacobian = rows;
        }
        Some(())
    }

    pub fn nullclines(&mut self) -> Option<()> {
        let (&[x, y], first) = (&self.variables[..], self.parameters.len()) else {
            return Some(());
        };
        let mut all = Vec::new();
        for i in 0..2 {
            let mut lines = Vec::new();
            for factor in self.algebra.live_factors(&self.changes[i].above, &[x, y]) {
                let solved = [(1, y), (0, x)].into_iter().find_map(|(place, unknown)| {
                    let solutions = self.algebra.solve(&[factor.clone().into()], &[unknown]);
                    matches!(&solutions[..], [only] if only.remaining.is_empty())
                        .then(|| (place, self.algebra.show(&solutions[0].value(unknown))))
                });
                let Some((place, text)) = solved else {
                    lines.push(format!("{} = 0", self.algebra.show(&factor.into())));
                    continue;
                };
                let values = self.checker.values(&text);
                let passed = self.checker.confirms(40, |checker, k| {
                    let mut state = checker.samples[k][first..first + 2].to_vec();
                    state[place] = Some(values[k]).filter(|value| value.is_finite())?;
                    Some(checker.is_at_rest(k, &state, i))
                });
                lines.extend(
                    self.vouch(passed, "a nullcline")
                        .then(|| format!("{} = {text}", self.system.names[place])),
                );
            }
            all.push(lines);
        }
        self.result.nullclines = Some(self.named(all));
        Some(())
    }
}
