//! Closed forms, with the parameters as symbols.

mod best_yield;
mod check;
mod conserved;
mod equilibria;
mod general;
mod glance;
mod growth;
mod linearised;
pub mod result;
mod scaling;
mod shorten;
mod slopes;
mod solution;
mod stability;
mod two_cycle;
mod verdict;

use crate::Model;
use check::Checker;
pub(crate) use glance::annotate;
use result::{Derivation, Step};
use verhulst_algebra::{
    polynomial::Symbol,
    ratio::Ratio,
    solve::Solution,
    symbols::{Algebra, Meaning},
    work::within,
};
use verhulst_base::{
    control::Control,
    error::{Error, Result, Warning},
    state::{Format, Named},
};
use verhulst_model::{
    Slot,
    definition::Parameter,
    graph::{Id, Node},
    system::{Free, System},
};
use verhulst_wording::{Message, message};

/// Operations on terms allowed in all, and for any one part: about 1.2 and 0.4 seconds.
const WORK: i64 = 1_200_000;
const PART: i64 = 400_000;
/// Past these sizes nothing would be readable.
const VARIABLES: usize = 12;
const PARAMETERS: usize = 60;

/// The options of [`Model::derive`].
#[derive(Clone, Debug)]
#[must_use = "call `run` to get the formulas"]
pub struct Derive {
    model: Model,
    harvested_by: Option<String>,
    signs: Vec<(String, bool)>,
    level: Option<String>,
    control: Control,
}

impl Model {
    /// Finds closed forms. Parameters are symbols, positive unless their value or range in the
    /// text is negative. One that was given a value by [`set`](Self::set) keeps that number.
    pub fn derive(&self) -> Derive {
        Derive {
            model: self.clone(),
            harvested_by: None,
            signs: Vec::new(),
            level: None,
            control: Control::new(),
        }
    }
}

/// One model on the blackboard.
struct Board {
    model: Model,
    system: System,
    algebra: Algebra,
    /// The symbols of the parameters are 0, 1, …, and those of the variables follow.
    parameters: Vec<String>,
    variables: Vec<Symbol>,
    /// Each variable's change while the state has long been constant.
    changes: Vec<Ratio>,
    /// Parameters that are themselves an equilibrium, as a carrying capacity is.
    capacities: Vec<Symbol>,
    /// Symbols that a condition puts alone on its left, where it can.
    favourites: Vec<Symbol>,
    unjudged: Vec<verdict::Unjudged>,
    checker: Checker,
    result: Derivation,
}

impl Derive {
    /// The parameter by which the best yield is sought. By default it is the one in `yield`.
    pub fn harvested_by(self, name: &str) -> Self {
        Self { harvested_by: Some(name.into()), ..self }
    }

    /// Says whether a parameter may be negative, whatever the model's text suggests.
    pub fn signed(mut self, name: &str, signed: bool) -> Self {
        self.signs.push((name.into(), signed));
        self
    }

    /// Asks when the solution from the model's start reaches a level, such as `50` or `K/2`.
    pub fn reach(self, level: &str) -> Self {
        Self { level: Some(level.into()), ..self }
    }

    /// Lets another thread cancel the work.
    pub fn control(self, control: &Control) -> Self {
        Self { control: control.clone(), ..self }
    }

    /// Does the work, within a fixed budget. The warnings name what was not found.
    pub fn run(&self) -> Result<Derivation> {
        let named = self.signs.iter().map(|(name, _)| name).chain(&self.harvested_by);
        let model = self.model.naming(named)?;
        let spelled = |(name, signed): &(String, bool)| Ok((model.spelling(name)?, *signed));
        let signs = self.signs.iter().map(spelled).collect::<Result<Vec<_>>>()?;
        let mut board = Board::new(&model, &signs, |name, _| model.given(name).is_none())?;
        let control = board.control(self.harvested_by.as_deref())?;
        board.favourites.extend(control);
        let level = self.level.as_deref().map(|text| board.level(text)).transpose()?;
        within(WORK, || {
            self.work(&mut board, control, level.as_ref());
            Some(())
        });
        board.result.warnings.dedup();
        self.control.check().map(|()| board.result)
    }

    /// The quick parts go first, so that hard stability conditions cannot starve them.
    fn work(&self, board: &mut Board, control: Option<Symbol>, level: Option<&Ratio>) {
        let readable = board.read();
        let is_definite = board.result.functions.is_empty();
        let solvable = readable && is_definite;
        let mut attempt =
            |suits: bool, if_missing: Message, part: &dyn Fn(&mut Board) -> Option<()>| {
                if suits && self.control.check().is_ok() {
                    board.attempt(if_missing, part);
                }
            };
        attempt(readable, message!("derive-missing-equilibria"), &Board::equilibria);
        attempt(is_definite, message!("derive-missing-scaled-form"), &Board::scale);
        attempt(readable, message!("derive-missing-jacobian"), &Board::jacobian);
        attempt(readable, message!("derive-missing-nullclines"), &Board::nullclines);
        attempt(solvable, message!("derive-missing-conserved"), &Board::conserved);
        attempt(solvable, message!("derive-missing-solution"), &|board| board.solution(level));
        attempt(solvable, message!("derive-missing-growth"), &Board::growth);
        attempt(solvable, message!("derive-missing-two-cycle"), &Board::two_cycle);
        if let Some(control) = control {
            attempt(solvable, message!("derive-missing-best-yield"), &|board| {
                board.best_yield(control)
            });
        }
        if level.is_some() && board.result.time_to_reach.is_none() {
            board.missing(message!("derive-missing-time-to-reach"));
        }
        board.judge_equilibria(&self.control);
        if solvable && board.result.implicit.is_empty() && self.control.check().is_ok() {
            board.check_none_dropped();
        }
    }
}

impl Board {
    fn new(
        model: &Model,
        signs: &[(String, bool)],
        is_symbol: impl Fn(&str, Option<f64>) -> bool,
    ) -> Result<Self> {
        let mut parameters: Vec<_> = (0..)
            .map(Slot::Parameter)
            .zip(model.parameters())
            .chain(model.open_starts())
            .filter(|(_, p)| !p.is_function && is_symbol(&p.name, p.value))
            .collect();
        if parameters.len() > PARAMETERS || model.variables().len() > VARIABLES {
            let fault =
                message!("derive-too-large", variables = VARIABLES, parameters = PARAMETERS);
            return Err(Error::input(fault, message!("derive-too-large-help")));
        }
        // Formulas then list their symbols in the order in which the equations do.
        let mut written = Vec::new();
        model
            .statements()
            .iter()
            .filter_map(|statement| statement.body.as_ref())
            .for_each(|body| body.visit(&mut |expr| written.extend(expr.name())));
        parameters.sort_by_key(|(_, parameter)| {
            written.iter().position(|name| *name == parameter.name).unwrap_or(usize::MAX)
        });
        let free: Vec<Free> =
            parameters.iter().map(|(slot, _)| Free { slot: *slot, low: 0.0 }).collect();
        let system = System::for_algebra(model, &free)?;
        let mut algebra = Algebra::new(parameters.len());
        let all = model.parameters().into_iter().enumerate();
        algebra.functions = all.filter(|(_, p)| p.is_function).map(|(i, p)| (i, p.name)).collect();
        let functions = algebra.functions.iter().map(|(_, name)| name.clone()).collect();
        let is_signed = |p: &Parameter| match signs.iter().rfind(|(name, _)| *name == p.name) {
            Some((_, signed)) => *signed,
            None => {
                p.range.is_some_and(|(low, _)| low < 0.0)
                    || p.value.is_some_and(|value| value < 0.0)
            }
        };
        let signed: Vec<bool> = parameters.iter().map(|(_, p)| is_signed(p)).collect();
        parameters
            .iter()
            .zip(&signed)
            .for_each(|((_, parameter), signed)| drop(algebra.name(&parameter.name, !signed)));
        let variables = system
            .names
            .iter()
            .zip(&system.signed)
            .map(|(name, signed)| algebra.intern(Meaning::Name(name.clone(), !signed)))
            .collect();
        let names: Vec<String> =
            parameters.iter().map(|(_, parameter)| parameter.name.clone()).collect();
        let remembers = !system.delays.is_empty() || system.size > system.names.len();
        Ok(Self {
            checker: Checker::new(
                &system,
                &algebra.functions,
                &names,
                &signed,
                &parameters.iter().map(|(_, p)| p.value).collect::<Vec<_>>(),
            ),
            model: model.clone(),
            system,
            algebra,
            parameters: names,
            variables,
            changes: Vec::new(),
            capacities: Vec::new(),
            favourites: Vec::new(),
            unjudged: Vec::new(),
            result: Derivation {
                format: Format,
                symbols: Named(
                    parameters
                        .iter()
                        .zip(&signed)
                        .map(|((_, p), signed)| (p.name.clone(), !signed))
                        .collect(),
                ),
                functions,
                equilibria: Vec::new(),
                implicit: Vec::new(),
                nullclines: None,
                jacobian: Vec::new(),
                remembers,
                two_cycle: None,
                solution: None,
                solution_from_start: None,
                time_to_reach: None,
                growth: None,
                conserved: Vec::new(),
                scaled: None,
                best_yield: None,
                steps: Vec::new(),
                warnings: model.warnings_with_slips(),
            },
        })
    }

    /// Runs one part. If its work runs out, nothing that it wrote is kept.
    fn attempt(&mut self, if_missing: Message, part: &dyn Fn(&mut Self) -> Option<()>) {
        let before = (self.result.clone(), self.unjudged.clone());
        if within(PART, || part(self)).is_none() {
            (self.result, self.unjudged) = before;
            self.missing(if_missing);
        }
    }

    fn missing(&mut self, warning: Message) {
        self.result.warnings.push(Warning::new("not-found", warning));
    }

    /// Returns whether the check passed. If not, the warning says what is withheld.
    fn vouch(&mut self, passed: bool, warning: Message) -> bool {
        self.result.warnings.extend((!passed).then(|| Warning::new("withheld", warning)));
        passed
    }

    fn note(&mut self, action: &'static str, formulas: Vec<String>) {
        self.result.steps.push(Step { action, formulas });
    }

    /// An expression of the model, at a state that has long been constant.
    fn formula(&mut self, id: Id) -> Option<Ratio> {
        let (variables, owners) = (&self.variables, &self.system.owners);
        self.algebra.read(&self.system.graph, id, &|node| match node {
            Node::Parameter(k) => Some(Ratio::symbol(k)),
            Node::Variable(i) | Node::Past(i, _) => Some(Ratio::symbol(variables[owners[i]])),
            _ => None,
        })
    }

    /// Fails on switches, waves and equations that change with time.
    fn read(&mut self) -> bool {
        let ids = self.system.imbalance();
        let changes = within(PART, || ids.into_iter().map(|id| self.formula(id)).collect());
        self.changes = changes.unwrap_or_default();
        if self.changes.is_empty() {
            self.missing(match self.system.is_forced() {
                true => message!("derive-forced"),
                false => message!("derive-beyond-the-algebra"),
            });
        }
        !self.changes.is_empty()
    }

    fn note_all(&mut self, solution: &Solution) {
        solution
            .steps
            .iter()
            .for_each(|(action, formula)| self.note(action, vec![formula.clone()]));
    }

    /// Whether the present state alone decides what happens next.
    fn is_memoryless(&self) -> bool {
        !self.result.remembers
    }
}
