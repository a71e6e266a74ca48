//! What to say of a name that has no value: it may be a slip for another name, or a product.

use crate::{
    Model,
    definition::Parameter,
    function::NAMED,
    greek,
    products::{Doubt, Reason},
    syntax::Expr,
};
use verhulst_base::{
    error::{Error, Warning},
    suggest::{closest, is_a_slip_for},
};

/// Names that get a hint, and names that they are compared with.
const HINTS: usize = 20;
const KNOWN: usize = 1000;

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

    fn question(&self) -> String {
        match &self.reason {
            Reason::SeveralWays(other) => format!("`{}` or `{}`?", self.product(), other.join(" ")),
            _ => format!("`{}`?", self.product()),
        }
    }

    fn refusal(&self) -> Error {
        let name = &self.name;
        let message = match self.reason {
            Reason::Divisor => {
                format!("`{name}` has no value, and as a divisor it has two readings")
            }
            Reason::Exponent => {
                format!("`{name}` has no value, and as an exponent it has two readings")
            }
            _ => format!("`{name}` has no value"),
        };
        let help = format!("did you mean {} If not, give it a value: `{name}=1`", self.question());
        Error::at(&self.span, message, help)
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
        let explained = |parameter: &&Parameter| {
            let Parameter { name, span, .. } = parameter;
            if let Some(meant) = self.meant(parameter, missing.len() == 1) {
                let help = format!("did you mean `{meant}`? If not, give it a value: `{name}=1`");
                return Some(Error::at(span, format!("`{name}` has no value"), help));
            }
            if parameter.is_function {
                let help = format!(
                    "define it, as in `{name}(x) = x (1 - x)`, or leave out the brackets of a \
                     product. `derive` takes it as a general function"
                );
                return Some(Error::at(
                    span,
                    format!("the function `{name}` is not defined"),
                    help,
                ));
            }
            self.doubt(name).map(Doubt::refusal)
        };
        let error = missing.iter().find_map(explained).unwrap_or_else(|| {
            let Parameter { name, span, .. } = missing[0];
            let all: Vec<String> =
                missing.iter().map(|other| format!("{}=1", other.name)).collect();
            let mut help = format!("give values after the model, as in `{}`", all.join(" "));
            let mut products = self.definition.notation.products.iter();
            if let Some((whole, factors)) = products.find(|(_, factors)| factors.contains(name)) {
                help += &format!(
                    ". `{whole}` is read as `{}` unless it has a value",
                    factors.join(" ")
                );
            }
            Error::at(span, format!("`{name}` has no value"), help)
        });
        self.locate(error)
    }

    /// Why a setting cannot give `name` a value.
    pub(crate) fn no_such_name(&self, name: &str) -> Error {
        if let Some(fault) = &self.definition.fault {
            return self.locate(fault.clone());
        }
        if self.definition.quantities.iter().any(|(other, _)| other == name) {
            let message = format!("a formula defines `{name}`, so it cannot be set");
            return Error::input(message, "set the parameters in that formula");
        }
        // `c=2` for a model that says `1/cH` points at the model, not at the setting.
        let mut doubts = self.definition.notation.doubts.iter();
        if let Some(doubt) = doubts.find(|doubt| doubt.factors.iter().any(|factor| factor == name))
        {
            return self.locate(doubt.refusal());
        }
        let mut known = self.variables();
        known.extend(self.definition.parameters.iter().map(|parameter| parameter.name.as_str()));
        let help = match closest(name, &known) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("its names are {}", known[..known.len().min(40)].join(", ")),
        };
        Error::input(format!("the model has no `{name}`"), help)
    }

    /// What to know about the text where parameters need no value, so that a slip would pass for one.
    pub fn warnings_with_slips(&self) -> Vec<Warning> {
        let parameters = self.parameters();
        let unset: Vec<&Parameter> = parameters.iter().filter(|p| p.value.is_none()).collect();
        let warning = |parameter: &&Parameter| {
            let name = &parameter.name;
            let respelled =
                self.meant(parameter, unset.len() == 1).map(|meant| format!("`{meant}`?"));
            let question = respelled.or_else(|| self.doubt(name).map(Doubt::question))?;
            let role = if parameter.is_function { "a general function" } else { "one parameter" };
            let message = format!("`{name}` is taken as {role}. Did you mean {question}");
            Some(Warning::new("unknown-name", message).about(name))
        };
        let slips = unset.iter().take(5 * HINTS).filter_map(warning);
        self.warnings.iter().cloned().chain(slips).collect()
    }
}
