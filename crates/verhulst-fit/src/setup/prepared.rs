//! What a fit estimates, and the system in which those are the free symbols.

use super::{FitOptions, Links, Unknown};
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Result, Warning, brief},
    limits,
};
use verhulst_model::{
    Slot,
    definition::{Kind, Parameter},
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
    system::{Free, System},
};
use verhulst_wording::message;

/// An input that the data supply.
#[derive(Clone, Copy)]
pub(crate) struct SuppliedInput {
    /// Its places among the model's parameters and among the links.
    pub parameter: usize,
    pub link: usize,
    /// Its value in a projection.
    pub later: Option<f64>,
}

pub(crate) struct PreparedModel {
    /// With the held values set.
    pub model: Model,
    /// Its quantities are those that are observed, in order.
    pub system: System,
    pub unknowns: Vec<Unknown>,
    pub derived: Vec<(String, Id)>,
    /// The variables that the observations depend on.
    pub relevant: Vec<bool>,
    pub inputs: Vec<SuppliedInput>,
    pub warnings: Vec<Warning>,
}

impl PreparedModel {
    /// `known` are the initial values that the data give.
    pub fn new(
        model: &Model,
        links: &Links,
        options: &FitOptions,
        known: &[(&str, f64)],
    ) -> Result<Self> {
        let mut model = options
            .held
            .iter()
            .fold(model.clone(), |model, (name, value)| model.set(name, *value).unwrap_or(model));
        for (name, value) in known {
            model = model.set(name, *value)?;
        }
        let parameters = model.parameters();
        let mut warnings = model.warnings_with_slips();
        let inputs = choose_inputs(&model, links, options, &mut warnings)?;
        let mut slots = open_slots(&model, &parameters);
        let mut draft = system(&model, &slots, &inputs)?;
        if draft.discrete && !draft.delays.is_empty() {
            model = hold_lags(model, &parameters, &slots, &draft, &mut warnings)?;
            slots.retain(|&slot| model.given(model.slot_name(slot)).is_none());
            draft = system(&model, &slots, &inputs)?;
        }

        // What the observations cannot feel is neither estimated nor used in a derived quantity.
        let Influences { nodes, variables: relevant } = Influences::on_observations(&draft, links);
        let constants = constant_quantities(&draft, &nodes);
        let (filled, slots) = without_idle_slots(&model, &slots, &draft, &nodes)?;
        let mut system = system(&filled, &slots, &inputs)?;
        for i in (0..system.size).filter(|&i| !relevant[system.owners[i]]) {
            system.rates[i] = ZERO;
        }
        let mut derived = std::mem::take(&mut system.quantities);
        let observed = links
            .observed
            .iter()
            .filter_map(|link| derived.iter().find(|(name, _)| name == link.name));
        system.quantities = observed.cloned().collect();
        let unknowns = describe_unknowns(&model, &parameters, &slots, &mut system, links, options)?;
        derived.retain(|(name, id)| {
            constants.contains(name)
                && system.graph.value(*id).is_none()
                && links.observed.iter().all(|link| link.name != name)
        });
        Ok(Self { model, system, unknowns, derived, relevant, inputs, warnings })
    }

    /// Of the unknowns, then of the derived quantities.
    pub fn estimate_names(&self) -> Vec<&str> {
        let unknowns = self.unknowns.iter().map(|unknown| &unknown.name);
        unknowns.chain(self.derived.iter().map(|(name, _)| name)).map(String::as_str).collect()
    }

    /// Of the variables, then of the observed quantities.
    pub fn output_names(&self) -> Vec<&str> {
        let quantities = self.system.quantities.iter().map(|(name, _)| name);
        self.system.names.iter().chain(quantities).map(String::as_str).collect()
    }
}

/// How far a map looks back.
pub(crate) fn steps_back(model: &Model) -> usize {
    let filled = model
        .parameters()
        .iter()
        .try_fold(model.clone(), |model, p| model.set(&p.name, p.value.unwrap_or(1.0)));
    let depth = |system: System| {
        (0..system.names.len())
            .map(|i| system.owners.iter().filter(|&&owner| owner == i).count() - 1)
            .max()
    };
    filled.and_then(|model| System::new(&model)).ok().and_then(depth).unwrap_or(0)
}

fn system(model: &Model, slots: &[Slot], inputs: &[SuppliedInput]) -> Result<System> {
    let free: Vec<Free> = slots.iter().map(|&slot| Free { slot, low: 0.0 }).collect();
    System::for_fitting(
        model,
        &free,
        &inputs.iter().map(|input| input.parameter).collect::<Vec<_>>(),
    )
}

/// The parameters and initial values that nothing has fixed.
fn open_slots(model: &Model, parameters: &[Parameter]) -> Vec<Slot> {
    let is_open = |name: &str| model.given(name).is_none() && !model.inputs().contains(&name);
    let open = (0..parameters.len()).filter(|&i| is_open(&parameters[i].name));
    let variables = model.variables().into_iter().enumerate();
    let starts = variables.filter(|(i, name)| is_open(name) && model.start_hint(*i).is_some());
    open.map(Slot::Parameter).chain(starts.map(|(i, _)| Slot::Start(i))).collect()
}

/// The value in the model's text.
fn hint(model: &Model, parameters: &[Parameter], slot: Slot) -> Option<f64> {
    match slot {
        Slot::Parameter(i) => parameters[i].value,
        Slot::Start(i) => model.start_hint(i).flatten(),
    }
}

/// A map's lag is a whole number, which a descent cannot move.
fn hold_lags(
    mut model: Model,
    parameters: &[Parameter],
    slots: &[Slot],
    draft: &System,
    warnings: &mut Vec<Warning>,
) -> Result<Model> {
    let lags = draft.graph.reach(&draft.delays.iter().map(|delay| delay.lag).collect::<Vec<_>>());
    for (&slot, _) in slots.iter().zip(&draft.free).filter(|(_, id)| lags.contains(id)) {
        let name = model.slot_name(slot).to_owned();
        let Some(value) = hint(&model, parameters, slot) else {
            return Err(Error::input(
                message!("fit-lag-not-estimable", name),
                message!("fit-lag-not-estimable-help", name),
            ));
        };
        warnings.push(Warning::new("held", message!("doubt-lag-held", name, value = brief(value))));
        model = model.set(&name, value)?;
    }
    Ok(model)
}

/// What the observations depend on.
struct Influences {
    /// In order.
    nodes: Vec<Id>,
    variables: Vec<bool>,
}

impl Influences {
    fn on_observations(system: &System, links: &Links) -> Self {
        let is_observed = |name: &str| links.observed.iter().any(|link| link.name == name);
        let mut relevant: Vec<bool> = system.names.iter().map(|name| is_observed(name)).collect();
        loop {
            let entries = (0..system.size).filter(|&i| relevant[system.owners[i]]);
            let mut roots: Vec<Id> = entries
                .flat_map(|i| [system.rates[i], system.starts[i], system.histories[i]])
                .collect();
            roots.extend(
                system.quantities.iter().filter(|(name, _)| is_observed(name)).map(|(_, id)| *id),
            );
            let reached = system.graph.reach(&roots);
            let before = relevant.clone();
            for &id in &reached {
                if let Node::Variable(i) | Node::Past(i, _) = system.graph.node(id) {
                    relevant[system.owners[i]] = true;
                }
            }
            if relevant == before {
                return Self { nodes: reached, variables: relevant };
            }
        }
    }
}

/// The named quantities that depend on nothing but parameters among `felt`.
fn constant_quantities(draft: &System, felt: &[Id]) -> Vec<String> {
    let is_constant = |id: Id| match draft.graph.node(id) {
        Node::Parameter(_) => felt.binary_search(&id).is_ok(),
        Node::Time | Node::Input(..) | Node::Argument(_) => false,
        node => !node.is_state(),
    };
    let constants = draft
        .quantities
        .iter()
        .filter(|(_, id)| draft.graph.reach(&[*id]).into_iter().all(is_constant));
    constants.map(|(name, _)| name.clone()).collect()
}

/// The model with an arbitrary value in each slot that is not among `felt`, and the slots left.
fn without_idle_slots(
    model: &Model,
    slots: &[Slot],
    draft: &System,
    felt: &[Id],
) -> Result<(Model, Vec<Slot>)> {
    let mut filled = model.clone();
    let mut left = Vec::new();
    for (&slot, id) in slots.iter().zip(&draft.free) {
        match felt.binary_search(id) {
            Ok(_) => left.push(slot),
            Err(_) => filled = filled.set(model.slot_name(slot), 1.0)?,
        }
    }
    if left.len() > limits::UNKNOWNS {
        return Err(Error::input(
            message!("fit-too-many-unknowns", limit = limits::UNKNOWNS, count = left.len()),
            message!("fit-too-many-unknowns-help"),
        ));
    }
    Ok((filled, left))
}

/// What the model and the settings say of each unknown's sign and range.
fn describe_unknowns(
    model: &Model,
    parameters: &[Parameter],
    slots: &[Slot],
    system: &mut System,
    links: &Links,
    options: &FitOptions,
) -> Result<Vec<Unknown>> {
    let nodes = Influences::on_observations(system, links).nodes;
    let per_capita = system.per_capita();
    let mut unknowns = Vec::new();
    for (&slot, symbol) in slots.iter().zip(system.free.clone()) {
        let name = model.slot_name(slot).to_owned();
        let is_mine = |other: &str| model.slot(other).ok() == Some(slot);
        let bounds =
            options.bounds.iter().rfind(|(other, _)| is_mine(other)).map(|(_, bounds)| *bounds);
        let start =
            options.starts.iter().rfind(|(other, _)| is_mine(other)).map(|(_, value)| *value);
        let hint = hint(model, parameters, slot);
        let range = model.default_range(&name)?;
        let is_population = matches!(slot, Slot::Start(i) if !system.signed[i]);
        let keeps_sign = matches!(slot, Slot::Start(i) if per_capita[i].is_some())
            || breaks_at_zero(system, &nodes, symbol);
        let (low, high) = bounds.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
        if is_population && high <= 0.0 {
            return Err(Error::input(
                message!("fit-population-bounded-below-zero", name),
                message!("fit-allow-negative-help"),
            ));
        }
        let sign_is_unsaid = hint.is_none() && (model.kind() == Kind::Curve || !keeps_sign);
        let is_said_negative = [range, bounds].into_iter().flatten().any(|(low, _)| low < 0.0)
            || hint.is_some_and(|x| x < 0.0);
        unknowns.push(Unknown {
            name,
            slot,
            hint,
            start,
            may_be_negative: !is_population && (sign_is_unsaid || is_said_negative),
            keeps_sign,
            low: if is_population { low.max(0.0) } else { low },
            high,
            typical: 1.0,
            span: None,
        });
    }
    Ok(unknowns)
}

/// Whether the symbol is a delay, or a factor of something that is divided by or must be positive.
fn breaks_at_zero(system: &mut System, nodes: &[Id], symbol: Id) -> bool {
    nodes.iter().any(|&id| match system.graph.node(id) {
        Node::Binary(Binary::Divide, _, part)
        | Node::Binary(Binary::Power, part, _)
        | Node::Unary(Unary::Log | Unary::Log10 | Unary::Sqrt | Unary::Power(..0), part)
        | Node::Past(_, part) => system.graph.quotient(part, symbol).is_some(),
        _ => false,
    })
}

fn choose_inputs(
    model: &Model,
    links: &Links,
    options: &FitOptions,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<SuppliedInput>> {
    let mut inputs = Vec::new();
    for (index, parameter) in
        model.parameters().iter().enumerate().filter(|(_, parameter)| parameter.is_input)
    {
        let name = &parameter.name;
        match (links.inputs.iter().position(|link| link.name == name), model.given(name)) {
            (Some(link), given) if given.is_none() || options.until.is_some() => {
                inputs.push(SuppliedInput { parameter: index, link, later: given })
            }
            (Some(_), _) => {
                warnings.push(Warning::new("input", message!("doubt-input-held", name)));
            }
            (None, Some(_)) => {}
            (None, None) => {
                return Err(Error::input(
                    message!("fit-input-without-column", name),
                    message!("fit-input-without-column-help", name),
                ));
            }
        }
    }
    Ok(inputs)
}
