//! The matrix at each equilibrium, with its trace, determinant and eigenvalues, and where
//! disturbances oscillate.

mod confirm;
mod pair;

use super::{
    PART, SymbolicModel,
    linear_algebra::{Square, determinant},
    own_values::{OwnValues, Unjudged, written_out},
    result::{EigenvalueFormula, Linearised, Mode, Step},
    shorten::LONG,
};
use crate::matrix::Matrix;
use verhulst_algebra::{
    condition::Condition, print::weight, ratio::Ratio, solve::Solution, work::within,
};
use verhulst_base::state::Named;
use verhulst_wording::message;

/// The work for one equilibrium's formulas, and for each attempt to simplify one of them.
const EACH: i64 = PART / 8;
const SIMPLIFYING: i64 = PART / 50;

/// What one group of variables that act on one another contributes.
#[derive(Default)]
struct BlockSpectrum {
    eigenvalues: Vec<EigenvalueFormula>,
    modes: Vec<Mode>,
    oscillatory: String,
    period: Option<String>,
    /// Whether one of its disturbances surely grows, and whether one surely dies out.
    grows: bool,
    dies_out: bool,
}

/// A condition that holds where any of these does.
fn any_of<'a>(conditions: impl Iterator<Item = &'a str>) -> String {
    let mut possible: Vec<&str> = conditions.filter(|&condition| condition != "false").collect();
    possible.dedup();
    let enclosed =
        |case: &&str| if case.contains(" and ") { format!("({case})") } else { (*case).into() };
    match &possible[..] {
        [] => "false".into(),
        _ if possible.contains(&"true") => "true".into(),
        [only] => (*only).into(),
        _ => possible.iter().map(enclosed).collect::<Vec<_>>().join(" or "),
    }
}

impl Linearised {
    fn formulas(&mut self) -> impl Iterator<Item = &mut String> {
        let parts = self.eigenvalues.iter_mut().flat_map(|value| [&mut value.re, &mut value.im]);
        let modes = self
            .modes
            .iter_mut()
            .flat_map(|mode| [&mut mode.middle].into_iter().chain(&mut mode.gap));
        let single =
            [&mut self.trace, &mut self.determinant, &mut self.oscillatory, &mut self.period];
        self.jacobian
            .iter_mut()
            .flatten()
            .chain(parts)
            .chain(modes)
            .chain(single.into_iter().flatten())
    }

    fn written_out(mut self, state: &Named) -> Self {
        self.formulas().for_each(|text| *text = written_out(text, state));
        self
    }

    fn weight(&self) -> usize {
        self.jacobian.iter().flatten().map(|entry| weight(entry)).sum()
    }
}

impl SymbolicModel {
    /// Adds the formulas to an equilibrium of the result, and their steps to its working.
    pub fn linearise(
        &mut self,
        index: usize,
        found: &Unjudged,
        own_values: Option<&OwnValues>,
        working: &mut Vec<Step>,
    ) {
        let point = self.result.equilibria[index].clone();
        let anywhere = vec![Vec::new()];
        let exists = found.exists.as_ref().unwrap_or(&anywhere);
        let direct = within(EACH, || self.linearised(&found.solution, exists));
        let short = own_values.and_then(|own| {
            self.by_variables(|symbolic| {
                within(EACH, || symbolic.linearised(&own.solution, &own.exists))
            })
        });
        let written_out = short.clone().map(|short| short.written_out(&point.state));
        let claims: Vec<&Linearised> = direct.iter().chain(&written_out).collect();
        let passed = claims.iter().all(|claim| self.confirms_linearised(&point, claim));
        if claims.is_empty()
            || !self.withhold_unless(passed, message!("derive-withheld-eigenvalues"))
        {
            return;
        }
        // The working goes on in the terms in which it began.
        let matrix = working.iter().position(|step| step.action == "jacobian");
        let began_so = |claim: &&Linearised| {
            matrix.is_none_or(|at| working[at].formulas == claim.jacobian.concat())
        };
        if let Some(claim) = direct.iter().chain(&short).find(began_so) {
            let (mut algebra, swings) = Self::steps_of(claim);
            if matrix.is_none() && !algebra.is_empty() {
                algebra.insert(0, Step { action: "jacobian", formulas: claim.jacobian.concat() });
            }
            let at = matrix.map_or(0, |at| at + 1);
            working.splice(at..at, algebra);
            working.extend(swings);
        }
        let is_shorter = |short: &Linearised| {
            direct.as_ref().is_none_or(|direct| short.weight().max(2 * LONG) < direct.weight())
        };
        let point = &mut self.result.equilibria[index];
        point.short_linearised = short.filter(is_shorter);
        point.linearised = direct.or(written_out);
    }

    /// What comes of the matrix, and what follows the verdict.
    fn steps_of(claim: &Linearised) -> (Vec<Step>, Option<Step>) {
        let mut algebra = Vec::new();
        if let (Some(trace), Some(determinant)) = (&claim.trace, &claim.determinant) {
            let formulas = vec![trace.clone(), determinant.clone()];
            algebra.push(Step { action: "characteristic", formulas });
        }
        for Mode { middle, gap } in &claim.modes {
            let formulas = gap.iter().flat_map(|gap| [middle.clone(), gap.clone()]).collect();
            algebra.extend(gap.is_some().then_some(Step { action: "eigenvalues", formulas }));
        }
        let swings = claim.oscillatory.iter().find(|condition| *condition != "false");
        let swings = swings.map(|condition| Step {
            action: "oscillatory",
            formulas: [condition].into_iter().chain(&claim.period).cloned().collect(),
        });
        (algebra, swings)
    }

    fn linearised(&mut self, solution: &Solution, exists: &Condition) -> Option<Linearised> {
        let slopes = self.slopes_at(solution)?;
        let size = slopes.len();
        let mut lasting: Square = slopes.iter().map(|row| row[..size].to_vec()).collect();
        for (k, delay) in self.system.delays.iter().enumerate() {
            for (row, own) in lasting.iter_mut().zip(&slopes) {
                row[delay.variable] = &row[delay.variable] + &own[size + k];
            }
        }
        let shown = |row: &Vec<Ratio>| row.iter().map(|entry| self.algebra.show(entry)).collect();
        let mut result =
            Linearised { jacobian: lasting.iter().map(shown).collect(), ..Linearised::default() };
        if slopes.iter().any(|row| row[size..].iter().any(|slope| !slope.is_zero())) {
            result.oscillatory = self.delayed_swings(&slopes, exists);
            return Some(result);
        }
        if size == 2 {
            let (trace, determinant) = self.invariants(&lasting, &[0, 1])?;
            result.trace = Some(self.algebra.show(&trace));
            result.determinant = Some(self.algebra.show(&determinant));
        }
        let groups =
            Matrix::from_fn(size, size, |i, j| f64::from(!lasting[i][j].is_zero())).groups();
        let block = |group: &Vec<usize>| match group[..] {
            [i] => Some(self.single(&lasting[i][i], exists)),
            [i, j] => {
                let (trace, determinant) = self.invariants(&lasting, group)?;
                self.pair(&trace, &determinant, &(&lasting[i][j] * &lasting[j][i]), exists)
            }
            _ => None,
        };
        let Some(blocks) = groups.iter().map(block).collect::<Option<Vec<BlockSpectrum>>>() else {
            return Some(result);
        };
        result.saddle = blocks.iter().any(|b| b.grows) && blocks.iter().any(|b| b.dies_out);
        result.oscillatory = Some(any_of(blocks.iter().map(|block| block.oscillatory.as_str())));
        let mut swinging = blocks.iter().filter(|block| block.oscillatory != "false");
        result.period = swinging
            .next()
            .filter(|_| swinging.next().is_none())
            .and_then(|only| only.period.clone());
        for block in blocks {
            result.eigenvalues.extend(block.eigenvalues);
            result.modes.extend(block.modes);
        }
        Some(result)
    }

    /// The trace and the determinant of two rows and columns.
    fn invariants(&self, matrix: &Square, pair: &[usize]) -> Option<(Ratio, Ratio)> {
        let trace = &matrix[pair[0]][pair[0]] + &matrix[pair[1]][pair[1]];
        Some((trace, self.algebra.rationalised(&determinant(matrix, pair, pair))?))
    }

    /// Whether the value is proved positive wherever the equilibrium exists.
    fn is_surely_positive(&self, value: &Ratio, exists: &Condition) -> bool {
        let is_proved = || Some(self.algebra.require(exists, &-value).is_empty());
        !value.is_zero() && within(SIMPLIFYING, is_proved) == Some(true)
    }

    /// The condition for a value to be positive, beyond that the equilibrium exists.
    fn where_positive(&mut self, value: &Ratio, exists: &Condition) -> String {
        if self.is_surely_positive(value, exists) {
            return "true".into();
        }
        let simplified = within(SIMPLIFYING, || {
            let condition = self.algebra.require(exists, value);
            Some(self.beyond(exists, condition))
        });
        simplified.unwrap_or_else(|| format!("{} > 0", self.algebra.show(value)))
    }

    /// A variable that acts on no other which acts back: its own slope is an eigenvalue.
    fn single(&mut self, slope: &Ratio, exists: &Condition) -> BlockSpectrum {
        let re = self.algebra.show(slope);
        let discrete = self.system.discrete;
        let growth = if discrete { &slope.power(2) - &1.into() } else { slope.clone() };
        BlockSpectrum {
            modes: vec![Mode { middle: re.clone(), gap: None }],
            eigenvalues: vec![EigenvalueFormula { re, im: "0".into() }],
            oscillatory: if discrete {
                self.where_positive(&-slope, exists)
            } else {
                "false".into()
            },
            period: None,
            grows: self.is_surely_positive(&growth, exists),
            dies_out: self.is_surely_positive(&-&growth, exists),
        }
    }

    /// x′ = A x + B x(t − T) has no real root, so that every run swings, where −B T exp(1 − A T) > 1.
    fn delayed_swings(&mut self, slopes: &Square, exists: &Condition) -> Option<String> {
        let ([row], [delay], false) = (&slopes[..], &self.system.delays[..], self.system.discrete)
        else {
            return None;
        };
        let lag = self.formula(delay.lag)?;
        let pull = -&(&row[1] * &lag);
        if self.is_surely_positive(&-&pull, exists) {
            return Some("false".into());
        }
        let limit = self.algebra.exp(&(&(&row[0] * &lag) - &1.into()))?;
        Some(format!("{} > {}", self.algebra.show(&pull), self.algebra.show(&limit)))
    }
}
