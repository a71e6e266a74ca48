//! Reads a model again where something from outside changes what its text means.

use crate::{
    Model,
    definition::Definition,
    function::Binary,
    graph::{Id, Node},
    greek, lex,
    resolve::{ParseOptions, resolve},
    rewrite::rewrite,
};
use std::sync::Arc;
use verhulst_base::error::{Error, Result, Warning};
use verhulst_wording::{Joint, Message, message};

/// Names that a message lists.
const LISTED: usize = 20;

impl Definition {
    /// A cut that makes the text wrong may be undone by a value for the whole name. Until then,
    /// the fault waits in the definition.
    pub fn read(text: &str, given: &[String]) -> Result<Self> {
        resolve(text, ParseOptions { given, cuts_products: true }).or_else(|fault| {
            let whole = resolve(text, ParseOptions { given, cuts_products: false })
                .map_err(|_| fault.clone())?;
            Ok(Self { fault: Some(fault), ..whole })
        })
    }

    /// What to know about how the text was read.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.product_warning().into_iter().chain(self.euler_warning())
    }

    /// Efficiency is often called `e`, in models that also have an `e^{-aP}`.
    fn euler_warning(&self) -> Option<Warning> {
        let index = self.parameters.iter().position(|parameter| parameter.name == "e")?;
        let rates: Vec<Id> = self.variables.iter().map(|variable| variable.rate).collect();
        let quantities = self.quantities.iter().map(|(_, id)| *id);
        let roots: Vec<Id> =
            rates.into_iter().chain(quantities).chain(self.curve.iter().map(|c| c.body)).collect();
        let is_a_power_of_e = |node: Node| matches!(node, Node::Binary(Binary::Power, base, _) if self.graph.node(base) == Node::Parameter(index));
        let is_raised = self.graph.mentions(&roots, is_a_power_of_e);
        is_raised.then(|| Warning::new("power-of-e", message!("notation-power-of-e")))
    }

    fn product_warning(&self) -> Option<Warning> {
        let products = &self.notation.products;
        if products.is_empty() {
            return None;
        }
        let reading = |(name, factors): &(String, Vec<String>)| {
            message!("notation-product", name, factors = factors.join(" "))
        };
        let mut listed: Vec<Message> = products.iter().take(LISTED).map(reading).collect();
        if products.len() > LISTED {
            listed.push(message!("notation-more-products", count = products.len() - LISTED));
        }
        let wording = message!(
            "notation-read-as-products",
            count = products.len(),
            products = Joint::Comma.list(listed)
        );
        Some(Warning::new("product", wording))
    }
}

impl Model {
    fn with_definition(mut self, definition: Definition) -> Self {
        self.warnings.retain(|warning| !warning.is_about_notation());
        self.warnings.extend(definition.warnings());
        Self { definition: definition.into(), ..self }
    }

    /// Whether a value for this name could change how the text is read.
    fn depends_on(&self, name: &str) -> bool {
        let Definition { notation, parameters, uses_euler, fault, .. } = &*self.definition;
        let is_open = |name: &str| {
            parameters.iter().any(|p| p.name == name && p.value.is_none())
                && !self.named.iter().any(|other| other == name)
        };
        let has_open_names =
            !notation.products.is_empty() || parameters.iter().any(|p| p.value.is_none());
        let is_in_doubt = || {
            fault.is_some()
                || !notation.doubts.is_empty()
                || !notation.products.is_empty()
                || !notation.functions.is_empty()
        };
        (name == "e" && *uses_euler)
            || (has_open_names && self.slot(name).is_err())
            || (is_open(name) && is_in_doubt())
    }

    /// The model as it reads once these names have values, lists or ranges: `r` makes `rN` a
    /// product, and `rN` makes it one name.
    pub fn naming<S: AsRef<str>>(&self, names: impl IntoIterator<Item = S>) -> Result<Self> {
        let names: Vec<String> =
            names.into_iter().map(|name| lex::spelling(name.as_ref().trim())).collect();
        let mut model = self.clone();
        let is_new = |name: &&String| !self.named.contains(name);
        model.named.extend(names.iter().filter(is_new).cloned());
        if names.iter().any(|name| self.depends_on(name)) {
            let definition =
                Definition::read(&self.text, &model.named).map_err(|e| self.locate(e))?;
            model = model.with_definition(definition);
            // An earlier name can be lost, as `r` is when `rN` gets a value.
            self.named.iter().try_for_each(|name| model.slot(name).map(drop))?;
        }
        names.iter().try_for_each(|name| model.slot(name).map(drop))?;
        Ok(model)
    }

    /// As [`naming`](Self::naming), for a builder that reports a wrong name when it runs.
    pub fn naming_if_it_can(&self, name: &str) -> Self {
        self.naming([name]).unwrap_or_else(|_| self.clone())
    }

    /// Makes a named quantity or a parameter the yield, as a line `yield = H` would.
    pub fn with_yield(&self, name: &str) -> Result<Self> {
        let typed = greek::in_letters(&lex::spelling(name.trim()));
        let quantities = self.definition.quantities.iter().map(|(name, _)| name.as_str());
        let parameters = self.definition.parameters.iter().map(|p| p.name.as_str());
        let known: Vec<&str> = quantities.chain(parameters).collect();
        let Some(&name) = known.iter().find(|other| greek::in_letters(other) == typed) else {
            let names = Joint::Comma.list(known.iter().take(LISTED));
            return Err(Error::input(
                message!("model-yield-unknown", name),
                message!("model-yield-unknown-help", names),
            ));
        };
        if name == "yield" {
            return Ok(self.clone());
        }
        if self.uses("yield") || self.slot("yield").is_ok() {
            return Err(Error::input(
                message!("model-yield-taken", name),
                message!("model-yield-taken-help"),
            ));
        }
        let text: Arc<str> = rewrite(self, [("yield".into(), name.into())], |_| false).into();
        let definition =
            Definition::read(&text, &self.named).map_err(|e| e.within(&text, self.name()))?;
        Ok(Self { text, ..self.clone() }.with_definition(definition))
    }

    /// For a fit, which can estimate no general function: each `f(n)` as `f n`, with a warning.
    pub fn without_general_functions(&self) -> Result<Self> {
        let functions = &self.definition.notation.functions;
        let mut model = self.naming(functions)?;
        model.warnings.extend(functions.iter().map(|name| {
            Warning::new("unknown-name", message!("notation-function-as-product", name)).about(name)
        }));
        Ok(model)
    }
}
