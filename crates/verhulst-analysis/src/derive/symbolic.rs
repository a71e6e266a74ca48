//! The model in exact algebra, on which every part of a derivation works.

use super::{
    PART,
    check::Checker,
    own_values::Unjudged,
    result::{Derivation, Step},
};
use crate::Model;
use verhulst_algebra::{
    polynomial::Symbol,
    ratio::Ratio,
    solve::Solution,
    symbols::{Algebra, SymbolKind},
    work::within,
};
use verhulst_base::{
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

/// Past these sizes nothing would be readable.
const VARIABLES: usize = 12;
const PARAMETERS: usize = 60;

/// A model with symbols for its parameters, and what has been derived from it so far.
pub(super) struct SymbolicModel {
    pub model: Model,
    pub system: System,
    pub algebra: Algebra,
    /// The symbols of the parameters are 0, 1, …, and those of the variables follow.
    pub parameters: Vec<String>,
    pub variables: Vec<Symbol>,
    /// Each variable's change while the state has long been constant.
    pub changes: Vec<Ratio>,
    /// Parameters that are themselves an equilibrium, as a carrying capacity is.
    pub capacities: Vec<Symbol>,
    /// Symbols that a condition puts alone on its left, where it can.
    pub favourites: Vec<Symbol>,
    pub unjudged: Vec<Unjudged>,
    pub checker: Checker,
    pub result: Derivation,
}

/// The parameters and initial values that stay symbols.
fn symbolic_parameters(
    model: &Model,
    is_symbol: impl Fn(&str, Option<f64>) -> bool,
) -> Result<Vec<(Slot, Parameter)>> {
    let mut parameters: Vec<_> = (0..)
        .map(Slot::Parameter)
        .zip(model.parameters())
        .chain(model.open_starts())
        .filter(|(_, p)| !p.is_function && is_symbol(&p.name, p.value))
        .collect();
    if parameters.len() > PARAMETERS || model.variables().len() > VARIABLES {
        let fault = message!("derive-too-large", variables = VARIABLES, parameters = PARAMETERS);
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
    Ok(parameters)
}

/// Whether a parameter may be negative: as `signs` says, or else as its range or value suggests.
fn is_signed(parameter: &Parameter, signs: &[(String, bool)]) -> bool {
    match signs.iter().rfind(|(name, _)| *name == parameter.name) {
        Some((_, signed)) => *signed,
        None => {
            parameter.range.is_some_and(|(low, _)| low < 0.0)
                || parameter.value.is_some_and(|value| value < 0.0)
        }
    }
}

/// The result before any work is done.
fn nothing_found(
    model: &Model,
    system: &System,
    symbols: Named<bool>,
    algebra: &Algebra,
) -> Derivation {
    Derivation {
        format: Format,
        symbols,
        functions: algebra.functions.iter().map(|(_, name)| name.clone()).collect(),
        equilibria: Vec::new(),
        implicit: Vec::new(),
        nullclines: None,
        jacobian: Vec::new(),
        remembers: !system.delays.is_empty() || system.size > system.names.len(),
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
    }
}

impl SymbolicModel {
    pub fn new(
        model: &Model,
        signs: &[(String, bool)],
        is_symbol: impl Fn(&str, Option<f64>) -> bool,
    ) -> Result<Self> {
        let (slots, parameters): (Vec<Slot>, Vec<Parameter>) =
            symbolic_parameters(model, is_symbol)?.into_iter().unzip();
        let free: Vec<Free> = slots.into_iter().map(|slot| Free { slot, low: 0.0 }).collect();
        let system = System::for_algebra(model, &free)?;
        let names: Vec<String> = parameters.iter().map(|p| p.name.clone()).collect();
        let values: Vec<Option<f64>> = parameters.iter().map(|p| p.value).collect();
        let signed: Vec<bool> = parameters.iter().map(|p| is_signed(p, signs)).collect();

        let mut algebra = Algebra::new(parameters.len());
        let all = model.parameters().into_iter().enumerate();
        algebra.functions = all.filter(|(_, p)| p.is_function).map(|(i, p)| (i, p.name)).collect();
        let mut intern = |(name, signed): (&String, &bool)| {
            algebra.intern(SymbolKind::Name(name.clone(), !signed))
        };
        for parameter in names.iter().zip(&signed) {
            intern(parameter);
        }
        let variables = system.names.iter().zip(&system.signed).map(intern).collect();

        let symbols =
            Named(names.iter().cloned().zip(signed.iter().map(|signed| !signed)).collect());
        Ok(Self {
            checker: Checker::new(&system, &algebra.functions, &names, &signed, &values),
            result: nothing_found(model, &system, symbols, &algebra),
            model: model.clone(),
            system,
            algebra,
            parameters: names,
            variables,
            changes: Vec::new(),
            capacities: Vec::new(),
            favourites: Vec::new(),
            unjudged: Vec::new(),
        })
    }

    /// Runs one part. If its work runs out, nothing that it wrote is kept.
    pub fn attempt(&mut self, if_missing: Message, part: &dyn Fn(&mut Self) -> Option<()>) {
        let before = (self.result.clone(), self.unjudged.clone());
        if within(PART, || part(self)).is_none() {
            (self.result, self.unjudged) = before;
            self.missing(if_missing);
        }
    }

    pub fn missing(&mut self, warning: Message) {
        self.result.warnings.push(Warning::new("not-found", warning));
    }

    /// Returns whether the check passed. If not, the warning says what is withheld.
    pub fn withhold_unless(&mut self, passed: bool, warning: Message) -> bool {
        self.result.warnings.extend((!passed).then(|| Warning::new("withheld", warning)));
        passed
    }

    pub fn note(&mut self, action: &'static str, formulas: Vec<String>) {
        self.result.steps.push(Step { action, formulas });
    }

    /// An expression of the model, at a state that has long been constant.
    pub fn formula(&mut self, id: Id) -> Option<Ratio> {
        let variables = &self.variables;
        let owners = &self.system.owners;
        self.algebra.read(&self.system.graph, id, &|node| match node {
            Node::Parameter(k) => Some(Ratio::symbol(k)),
            Node::Variable(i) | Node::Past(i, _) => Some(Ratio::symbol(variables[owners[i]])),
            _ => None,
        })
    }

    /// Fails on switches, waves and equations that change with time.
    pub fn read(&mut self) -> bool {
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

    pub fn note_all(&mut self, solution: &Solution) {
        solution
            .steps
            .iter()
            .for_each(|(action, formula)| self.note(action, vec![formula.clone()]));
    }

    /// One value for each variable.
    pub fn named<T>(&self, values: impl IntoIterator<Item = T>) -> Named<T> {
        Named(self.system.names.iter().cloned().zip(values).collect())
    }

    /// Whether the present state alone decides what happens next.
    pub fn is_memoryless(&self) -> bool {
        !self.result.remembers
    }
}
