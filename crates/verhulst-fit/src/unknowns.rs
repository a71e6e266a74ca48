//! What a fit estimates, and the system in which those are the free symbols.

use crate::{Options, columns::Links};
use verhulst_analysis::Model;
use verhulst_base::{
    error::{Error, Result, Warning, brief},
    limits,
};
use verhulst_model::{
    Slot,
    definition::Kind,
    function::{Binary, Unary},
    graph::{Id, Node, ZERO},
    system::{Free, System},
};
use verhulst_wording::message;

#[derive(Clone, Debug)]
pub(crate) struct Unknown {
    pub name: String,
    pub slot: Slot,
    /// The value in the model's text.
    pub hint: Option<f64>,
    /// The user's own guess.
    pub start: Option<f64>,
    /// Whether the model allows for a negative value, or says nothing.
    pub may_be_negative: bool,
    /// Whether the equations break at zero, so that it must keep its sign.
    pub keeps_sign: bool,
    pub bounds: (f64, f64),
    /// A size that suits the data.
    pub typical: f64,
    /// For a place on an axis, such as `t0` in `t - t0`: the length of that axis.
    pub span: Option<f64>,
}

impl Unknown {
    /// The change that counts as a step of 1.
    pub fn unit(&self, value: f64) -> f64 {
        self.span.unwrap_or(if self.keeps_sign {
            value.abs()
        } else {
            value.abs().max(0.05 * self.typical)
        })
    }

    /// Small steps multiply, since rates and capacities act as factors. A long one may cross zero.
    pub fn moved(&self, value: f64, step: f64) -> f64 {
        let share = step * self.unit(value) / value;
        let next = match share {
            _ if self.keeps_sign => value * share.clamp(-3.0, 3.0).exp(),
            -0.7..0.7 if self.span.is_none() => value * share.exp(),
            _ => value + step * self.unit(value),
        };
        next.clamp(self.bounds.0, self.bounds.1)
    }
}

/// An input that the data supply.
#[derive(Clone, Copy)]
pub(crate) struct Input {
    /// Its places among the model's parameters and among the links.
    pub parameter: usize,
    pub link: usize,
    /// Its value in a projection.
    pub later: Option<f64>,
}

pub(crate) struct Setup {
    /// With the held values set.
    pub model: Model,
    /// Its quantities are those that are observed, in order.
    pub system: System,
    pub unknowns: Vec<Unknown>,
    pub derived: Vec<(String, Id)>,
    /// The variables that the observations depend on.
    pub relevant: Vec<bool>,
    pub inputs: Vec<Input>,
    pub warnings: Vec<Warning>,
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

fn system(model: &Model, slots: &[Slot], inputs: &[Input]) -> Result<System> {
    let free: Vec<Free> = slots.iter().map(|&slot| Free { slot, low: 0.0 }).collect();
    System::for_fitting(
        model,
        &free,
        &inputs.iter().map(|input| input.parameter).collect::<Vec<_>>(),
    )
}

/// The nodes that the observations depend on, and the variables among them.
fn influences(system: &System, links: &Links) -> (Vec<Id>, Vec<bool>) {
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
        let (reached, before) = (system.graph.reach(&roots), relevant.clone());
        for &id in &reached {
            if let Node::Variable(i) | Node::Past(i, _) = system.graph.node(id) {
                relevant[system.owners[i]] = true;
            }
        }
        if relevant == before {
            return (reached, relevant);
        }
    }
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

impl Setup {
    /// `known` are the initial values that the data give.
    pub fn new(
        model: &Model,
        links: &Links,
        options: &Options,
        known: &[(&str, f64)],
    ) -> Result<Self> {
        let mut model = options
            .held
            .iter()
            .fold(model.clone(), |model, (name, value)| model.set(name, *value).unwrap_or(model));
        for (name, value) in known {
            model = model.set(name, *value)?;
        }
        let (parameters, mut warnings) = (model.parameters(), model.warnings_with_slips());
        let inputs = choose_inputs(&model, links, options, &mut warnings)?;
        let is_open = |name: &str| model.given(name).is_none() && !model.inputs().contains(&name);
        let mut slots: Vec<Slot> = (0..parameters.len())
            .filter(|&i| is_open(&parameters[i].name))
            .map(Slot::Parameter)
            .collect();
        let starts = model
            .variables()
            .into_iter()
            .enumerate()
            .filter(|(i, name)| is_open(name) && model.start_hint(*i).is_some());
        slots.extend(starts.map(|(i, _)| Slot::Start(i)));
        let hint = |model: &Model, slot: Slot| match slot {
            Slot::Parameter(i) => parameters[i].value,
            Slot::Start(i) => model.start_hint(i).flatten(),
        };

        let mut trial = system(&model, &slots, &inputs)?;
        if trial.discrete && !trial.delays.is_empty() {
            let lags =
                trial.graph.reach(&trial.delays.iter().map(|delay| delay.lag).collect::<Vec<_>>());
            for (&slot, _) in slots.iter().zip(&trial.free).filter(|(_, id)| lags.contains(id)) {
                let name = model.slot_name(slot).to_owned();
                let value = hint(&model, slot).ok_or_else(|| {
                    Error::input(
                        message!("fit-lag-not-estimable", name),
                        message!("fit-lag-not-estimable-help", name),
                    )
                })?;
                warnings.push(Warning::new(
                    "held",
                    message!("doubt-lag-held", name, value = brief(value)),
                ));
                model = model.set(&name, value)?;
            }
            slots.retain(|&slot| model.given(model.slot_name(slot)).is_none());
            trial = system(&model, &slots, &inputs)?;
        }
        // What the observations cannot feel is neither estimated nor used in a derived quantity.
        let (reached, relevant) = influences(&trial, links);
        let is_settled = |id: Id| match trial.graph.node(id) {
            Node::Parameter(_) => reached.binary_search(&id).is_ok(),
            node => {
                !node.is_state()
                    && !matches!(node, Node::Time | Node::Input(..) | Node::Argument(_))
            }
        };
        let constants = trial
            .quantities
            .iter()
            .filter(|(_, id)| trial.graph.reach(&[*id]).into_iter().all(is_settled));
        let constants: Vec<String> = constants.map(|(name, _)| name.clone()).collect();
        let (felt, idle): (Vec<_>, Vec<_>) =
            slots.iter().zip(&trial.free).partition(|(_, id)| reached.binary_search(id).is_ok());
        let filled = idle.iter().try_fold(model.clone(), |filled, (slot, _)| {
            filled.set(model.slot_name(**slot), 1.0)
        })?;
        let slots: Vec<Slot> = felt.into_iter().map(|(slot, _)| *slot).collect();
        if slots.len() > limits::UNKNOWNS {
            return Err(Error::input(
                message!("fit-too-many-unknowns", limit = limits::UNKNOWNS, count = slots.len()),
                message!("fit-too-many-unknowns-help"),
            ));
        }

        let mut system = system(&filled, &slots, &inputs)?;
        (0..system.size)
            .filter(|&i| !relevant[system.owners[i]])
            .for_each(|i| system.rates[i] = ZERO);
        let all = std::mem::take(&mut system.quantities);
        let observed =
            links.observed.iter().filter_map(|link| all.iter().find(|(name, _)| name == link.name));
        system.quantities = observed.cloned().collect();
        let (nodes, factors) = (influences(&system, links).0, system.per_capita());
        let mut unknowns = Vec::new();
        for (&slot, symbol) in slots.iter().zip(system.free.clone()) {
            let name = model.slot_name(slot).to_owned();
            let is_mine = |other: &str| model.slot(other).ok() == Some(slot);
            let bounded =
                options.bounds.iter().rfind(|(other, _)| is_mine(other)).map(|(_, bounds)| *bounds);
            let (hint, range) = (hint(&model, slot), model.default_range(&name)?);
            let population = matches!(slot, Slot::Start(i) if !system.signed[i]);
            let keeps_sign = matches!(slot, Slot::Start(i) if factors[i].is_some())
                || breaks_at_zero(&mut system, &nodes, symbol);
            let (low, high) = bounded.unwrap_or((f64::NEG_INFINITY, f64::INFINITY));
            if population && high <= 0.0 {
                return Err(Error::input(
                    message!("fit-population-bounded-below-zero", name),
                    message!("fit-allow-negative-help"),
                ));
            }
            let unsaid = hint.is_none() && (model.kind() == Kind::Curve || !keeps_sign);
            unknowns.push(Unknown {
                start: options
                    .starts
                    .iter()
                    .rfind(|(other, _)| is_mine(other))
                    .map(|(_, value)| *value),
                may_be_negative: !population
                    && (unsaid
                        || [range, bounded].into_iter().flatten().any(|(low, _)| low < 0.0)
                        || hint.is_some_and(|x| x < 0.0)),
                bounds: (if population { low.max(0.0) } else { low }, high),
                typical: 1.0,
                span: None,
                name,
                slot,
                hint,
                keeps_sign,
            });
        }
        let derived = all
            .into_iter()
            .filter(|(name, id)| {
                constants.contains(name)
                    && system.graph.value(*id).is_none()
                    && links.observed.iter().all(|link| link.name != name)
            })
            .collect();
        Ok(Self { model, system, unknowns, derived, relevant, inputs, warnings })
    }
}

fn choose_inputs(
    model: &Model,
    links: &Links,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for (index, parameter) in
        model.parameters().iter().enumerate().filter(|(_, parameter)| parameter.is_input)
    {
        let name = &parameter.name;
        match (links.inputs.iter().position(|link| link.name == name), model.given(name)) {
            (Some(link), given) if given.is_none() || options.until.is_some() => {
                inputs.push(Input { parameter: index, link, later: given })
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
