//! What to say of a name that has no value: it may be a slip for another name, or a product.

use crate::{
    Model,
    definition::Parameter,
    function::NAMED,
    greek,
    products::{Doubt, Reason},
    repair::renaming,
    syntax::{Expr, Span},
};
use verhulst_base::{
    error::{Error, Repair, Warning},
    suggest::{closest, is_a_slip_for},
};
use verhulst_wording::{Argument, Joint, Message, message};

/// Names that get a hint, and names that they are compared with.
const HINTS: usize = 20;
const KNOWN: usize = 1000;
/// Names of the model that are listed for a setting that names none of them.
const LISTED: usize = 40;

fn alternatives(readings: &[String]) -> Argument {
    Joint::Or.list(readings.iter().map(|reading| format!("`{reading}`")))
}

/// Refuses a name with no value, and offers each other reading of it before a value.
fn misread(text: &str, span: &Span, name: &str, fault: Message, readings: &[String]) -> Error {
    let help = message!("notation-other-reading-help", name, readings = alternatives(readings));
    let repairs = readings.iter().filter_map(|words| renaming(text, span, name, words));
    repairs.chain([Repair::GiveValues]).fold(Error::at(span, fault, help), Error::offering)
}

impl Doubt {
    /// What to write for the product.
    fn product(&self) -> String {
        let product = self.factors.join(" ");
        match self.reason {
            Reason::Divisor | Reason::Exponent => format!("({product})"),
            Reason::LostSubscript => {
                product.strip_suffix(" t").unwrap_or(&product).to_owned() + "_t"
            }
            _ => product,
        }
    }

    fn readings(&self) -> Vec<String> {
        match &self.reason {
            Reason::SeveralWays(other) => vec![self.product(), other.join(" ")],
            _ => vec![self.product()],
        }
    }

    fn refusal(&self, text: &str) -> Error {
        let name = &self.name;
        let fault = match self.reason {
            Reason::Divisor => message!("notation-no-value-as-divisor", name),
            Reason::Exponent => message!("notation-no-value-as-exponent", name),
            _ => message!("notation-no-value", name),
        };
        misread(text, &self.span, name, fault, &self.readings())
    }
}

impl Model {
    fn doubt(&self, name: &str) -> Option<&Doubt> {
        self.definition.notation.doubts.iter().find(|doubt| doubt.name == name)
    }

    /// The name that a parameter with no value was probably meant to be. `is_alone` says that all
    /// others have values, which makes a slip more likely.
    fn meant(&self, parameter: &Parameter, is_alone: bool) -> Option<String> {
        let name = parameter.name.as_str();
        if greek::is_spelled_out(name) {
            return None;
        }
        let with_values = self.definition.parameters.iter().take(KNOWN);
        let with_values =
            with_values.filter(|p| p.value.is_some() || self.given(&p.name).is_some());
        let mut known = self.variables();
        known.extend(with_values.map(|other| other.name.as_str()));
        known
            .extend(self.definition.quantities.iter().take(KNOWN).map(|(other, _)| other.as_str()));
        // A model may well have both `h` and `H`.
        let differs_in_case = |other: &&str| {
            other.eq_ignore_ascii_case(name) && (is_alone || name.len() > 2 || !self.uses(other))
        };
        let is_applied = parameter.is_function
            || self.text[parameter.span.end..].trim_start().starts_with(['(', '[', '{']);
        let functions = NAMED.iter().map(|(function, _)| *function).filter(|_| is_applied);
        let respelled =
            known.iter().copied().chain(functions).find(|other| is_a_slip_for(name, other));
        known.iter().copied().find(differs_in_case).or(respelled).map(str::to_owned)
    }

    pub fn uses(&self, name: &str) -> bool {
        let mut found = false;
        let mut see = |expr: &Expr| found |= expr.name() == Some(name);
        let bodies = self.statements().iter().filter_map(|statement| statement.body.as_ref());
        bodies.for_each(|body| body.visit(&mut see));
        found
    }

    /// Why a model cannot run while these parameters have no value.
    pub(crate) fn no_value(&self, missing: &[usize]) -> Error {
        let missing: Vec<&Parameter> =
            missing.iter().take(HINTS).map(|&i| &self.definition.parameters[i]).collect();
        let mut causes = missing.iter().filter_map(|p| self.likely_cause(p, missing.len() == 1));
        self.locate(causes.next().unwrap_or_else(|| self.values_needed(&missing)))
    }

    /// The fault in the text, if more is wrong with a parameter than that it lacks a value.
    fn likely_cause(&self, parameter: &Parameter, is_alone: bool) -> Option<Error> {
        let Parameter { name, span, .. } = parameter;
        if let Some(meant) = self.meant(parameter, is_alone) {
            let fault = message!("notation-no-value", name);
            return Some(misread(&self.text, span, name, fault, &[meant]));
        }
        if parameter.is_function {
            return Some(Error::at(
                span,
                message!("notation-undefined-function", name),
                message!("notation-undefined-function-help", name),
            ));
        }
        self.doubt(name).map(|doubt| doubt.refusal(&self.text))
    }

    fn values_needed(&self, missing: &[&Parameter]) -> Error {
        let Parameter { name, span, .. } = missing[0];
        let all: Vec<String> = missing.iter().map(|other| format!("{}=1", other.name)).collect();
        let settings = all.join(" ");
        // Python spells `lambda` only in a dict.
        let entries = missing.iter().map(|other| format!("\"{}\": 1", other.name));
        let keywords = match missing.iter().any(|other| other.name == "lambda") {
            true => format!("{{{}}}", entries.collect::<Vec<_>>().join(", ")),
            false => all.join(", "),
        };
        let mut products = self.definition.notation.products.iter();
        let help = match products.find(|(_, factors)| factors.contains(name)) {
            Some((product, factors)) => {
                let factors = factors.join(" ");
                message!("notation-no-value-in-product-help", settings, keywords, product, factors)
            }
            None => message!("notation-no-value-help", settings, keywords),
        };
        Error::at(span, message!("notation-no-value", name), help).offering(Repair::GiveValues)
    }

    /// Why a setting cannot give `name` a value.
    pub(crate) fn no_such_name(&self, name: &str) -> Error {
        if let Some(fault) = &self.definition.fault {
            return self.locate(fault.clone());
        }
        if self.definition.quantities.iter().any(|(other, _)| other == name) {
            return Error::input(
                message!("setting-of-a-formula", name),
                message!("setting-of-a-formula-help"),
            );
        }
        // `c=2` for a model that says `1/cH` points at the model, not at the setting.
        let mut doubts = self.definition.notation.doubts.iter();
        if let Some(doubt) = doubts.find(|doubt| doubt.factors.iter().any(|factor| factor == name))
        {
            return self.locate(doubt.refusal(&self.text));
        }
        let mut known = self.variables();
        known.extend(self.definition.parameters.iter().map(|parameter| parameter.name.as_str()));
        let help = match closest(name, &known) {
            Some(other) => message!("common-did-you-mean", name = other),
            None => {
                let names = Joint::Comma.list(known.iter().take(LISTED));
                message!("setting-unknown-name-help", names)
            }
        };
        Error::input(message!("setting-unknown-name", name), help)
    }

    /// What to know about the text where parameters need no value, so that a slip would pass for one.
    pub fn warnings_with_slips(&self) -> Vec<Warning> {
        let parameters = self.parameters();
        let unset: Vec<&Parameter> = parameters.iter().filter(|p| p.value.is_none()).collect();
        let warning = |parameter: &&Parameter| {
            let name = &parameter.name;
            let respelled = self.meant(parameter, unset.len() == 1).map(|meant| vec![meant]);
            let readings =
                alternatives(&respelled.or_else(|| self.doubt(name).map(Doubt::readings))?);
            let wording = match parameter.is_function {
                true => message!("notation-taken-as-function", name, readings),
                false => message!("notation-taken-as-parameter", name, readings),
            };
            Some(Warning::new("unknown-name", wording).about(name))
        };
        let slips = unset.iter().take(5 * HINTS).filter_map(warning);
        self.warnings.iter().cloned().chain(slips).collect()
    }
}
