//! Gives every name its meaning, and checks that the statements make one model.

use crate::{
    definition::{Curve, Definition, Kind, Parameter, Variable},
    dependencies::dependency_order,
    graph::{Id, Node, TIME, ZERO},
    lower::{Binding, Scope},
    parse,
    repair::renaming,
    syntax::{Expr, Form, Head, Span, Statement},
};
use rustc_hash::{FxHashMap, FxHashSet};
use verhulst_base::{
    error::{Error, Result},
    limits,
    suggest::closest,
};
use verhulst_wording::message;

#[derive(Clone, Copy)]
pub(crate) struct ParseOptions<'a> {
    /// The names that get their values outside the text.
    pub given: &'a [String],
    /// Whether to look for products without spaces, and for general functions.
    pub cuts_products: bool,
}

pub(crate) fn resolve(text: &str, options: ParseOptions) -> Result<Definition> {
    let (mut statements, notation) = parse::statements(text, options)?;
    let e_has_value = options.given.iter().any(|name| name == "e");
    let mut scope = Scope::new();
    let mut variables = declare_variables(&statements, &mut scope)?;
    recognise_starts(&mut statements, &scope);
    refuse_repeats(&statements, &scope)?;
    let uses_euler = !e_has_value && e_is_only_a_base(&statements);
    scope.euler = uses_euler;

    // A quantity may serve the equation that reaches furthest ahead.
    scope.latest = f64::from(statements.iter().map(lead).max().unwrap_or(1) - 1);
    let formulas = declare_parameters(&statements, &mut scope)?;
    declare_general_functions(&notation.functions, &statements, &mut scope);
    let mut quantities = define_formulas(&formulas, &mut scope)?;
    if let Some(Statement { name, span, .. }) = formulas.iter().find(|f| f.range.is_some()) {
        return Err(Error::at(
            span,
            message!("model-range-on-formula", name),
            message!("model-range-on-formula-help"),
        ));
    }

    define_rates_and_starts(text, &statements, &mut variables, &mut scope)?;
    drop_quantities_of_the_future(&mut quantities, &scope);
    let kind = kind_of(&statements, &variables, &scope).ok_or_else(no_equation)?;
    let start_order = order_starts(&variables, &scope)?;
    let curve = (kind == Kind::Curve).then(|| last_function(&statements, &mut scope)).flatten();
    let Scope { graph, parameters, .. } = scope;
    Ok(Definition {
        statements,
        graph,
        kind,
        variables,
        parameters,
        quantities,
        curve,
        start_order,
        uses_euler,
        notation,
        fault: None,
    })
}

/// The `k` of `N[t+k] = …`, and 1 for any other statement.
fn lead(statement: &Statement) -> i32 {
    if let Head::Step(lead) = statement.head { lead } else { 1 }
}

fn define_rates_and_starts(
    text: &str,
    statements: &[Statement],
    variables: &mut [Variable],
    scope: &mut Scope,
) -> Result<()> {
    for statement in statements {
        let Some(body) = &statement.body else { continue };
        match (&statement.head, scope.bindings.get(&statement.name).copied()) {
            (Head::Rate | Head::Step(_), Some(Binding::Variable(i))) => {
                scope.latest = f64::from(lead(statement) - 1);
                let rate = scope.lower(body)?;
                scope.charge(rate, &body.span)?;
                let shift = scope.graph.constant(scope.latest);
                variables[i].rate = scope.graph.earlier(rate, shift);
            }
            (Head::Start | Head::History | Head::Earlier(_), binding) => {
                let Some(Binding::Variable(i)) = binding else {
                    return Err(not_a_variable(text, statement, variables));
                };
                scope.latest = 0.0;
                set_start(statement, body, &mut variables[i], scope)?;
            }
            _ => {}
        }
    }
    Ok(())
}

/// A quantity that needs a later state has no value to report at t. In `N[t] = g*N[t-1]`, one that
/// only looks back still has.
fn drop_quantities_of_the_future(quantities: &mut Vec<(String, Id)>, scope: &Scope) {
    let ahead = |lag: Id| scope.graph.value(lag).is_some_and(|lag| lag < 0.0);
    let roots: Vec<Id> = quantities.iter().map(|(_, id)| *id).collect();
    let early =
        scope.graph.dependents(&roots, |node| matches!(node, Node::Past(_, lag) if ahead(lag)));
    quantities.retain(|(_, id)| !early.contains(id));
}

/// `None` if there is neither a dynamic equation nor a function.
fn kind_of(statements: &[Statement], variables: &[Variable], scope: &Scope) -> Option<Kind> {
    let rates: Vec<Id> = variables.iter().map(|variable| variable.rate).collect();
    let is_a_function = |s: &Statement| matches!(s.head, Head::Function(_) | Head::Timed);
    match () {
        _ if scope.discrete => Some(Kind::Map),
        _ if scope.graph.mentions(&rates, |node| matches!(node, Node::Past(..))) => {
            Some(Kind::Delay)
        }
        _ if !variables.is_empty() => Some(Kind::Flow),
        _ => statements.iter().any(is_a_function).then_some(Kind::Curve),
    }
}

/// Time, where the function uses it, becomes one more argument.
fn last_function(statements: &[Statement], scope: &mut Scope) -> Option<Curve> {
    let last = statements.iter().rfind(|s| matches!(s.head, Head::Function(_) | Head::Timed))?;
    let (Binding::Function(body, _) | Binding::Quantity(body)) = *scope.bindings.get(&last.name)?
    else {
        return None;
    };
    let mut arguments =
        if let Head::Function(names) = &last.head { names.clone() } else { Vec::new() };
    let time = scope.graph.insert(Node::Argument(arguments.len()));
    let is_input = |id: Id| matches!(scope.graph.node(id), Node::Input(..));
    if arguments.is_empty() || scope.graph.reach_until(&[body], is_input).contains(&TIME) {
        arguments.push("t".into());
    }
    Some(Curve { name: last.name.clone(), arguments, body: scope.graph.at_time(body, time) })
}

pub(crate) fn no_equation() -> Error {
    Error::input(message!("model-no-equation"), message!("model-no-equation-help"))
}

pub(crate) fn check_length(bytes: usize) -> Result<()> {
    if bytes > limits::MODEL_BYTES {
        let fault = message!("model-too-long", limit = limits::MODEL_BYTES);
        return Err(Error::input(fault, message!("model-too-long-help")));
    }
    Ok(())
}

pub(crate) fn check_variables(count: usize, span: &Span) -> Result<()> {
    if count > limits::VARIABLES {
        let fault = message!("model-too-many-variables", limit = limits::VARIABLES);
        return Err(Error::at(span, fault, message!("model-too-many-variables-help")));
    }
    Ok(())
}

fn declare_variables(statements: &[Statement], scope: &mut Scope) -> Result<Vec<Variable>> {
    let mut variables: Vec<Variable> = Vec::new();
    for Statement { name, head, span, range, .. } in statements {
        let discrete = match head {
            Head::Rate => false,
            Head::Step(_) => true,
            _ => continue,
        };
        let refuse = |fault, help| Err(Error::at(span, fault, help));
        if !variables.is_empty() && discrete != scope.discrete {
            return refuse(message!("model-mixed-time"), message!("model-mixed-time-help"));
        }
        if range.is_some() {
            return refuse(
                message!("model-range-on-equation"),
                message!("model-range-on-equation-help"),
            );
        }
        check_variables(variables.len() + 1, span)?;
        if scope.bindings.insert(name.clone(), Binding::Variable(variables.len())).is_some() {
            return refuse(
                message!("model-second-equation", name),
                message!("model-second-equation-help"),
            );
        }
        scope.discrete = discrete;
        variables.push(Variable {
            name: name.clone(),
            span: span.clone(),
            rate: ZERO,
            start: None,
            history: None,
            earlier: Vec::new(),
            range: None,
        });
    }
    Ok(variables)
}

fn names_in(statements: &[Statement]) -> Vec<&str> {
    let mut names = Vec::new();
    for body in statements.iter().filter_map(|statement| statement.body.as_ref()) {
        body.visit(&mut |expr| names.extend(expr.name()));
    }
    names
}

/// `n = 1` can only mean the initial value of a variable `n`, and so can an `n_0 = 1` that
/// nothing uses.
fn recognise_starts(statements: &mut [Statement], scope: &Scope) {
    let used: FxHashSet<String> = names_in(statements).into_iter().map(str::to_owned).collect();
    let has_start = |s: &&Statement| s.head == Head::Start;
    let started: FxHashSet<String> =
        statements.iter().filter(has_start).map(|s| s.name.clone()).collect();
    for statement in statements.iter_mut().filter(|statement| statement.head == Head::Value) {
        let unused = |stem: &&str| !used.contains(&statement.name) && !started.contains(*stem);
        let name = statement.name.strip_suffix("_0").filter(unused).unwrap_or(&statement.name);
        let plain = statement.body.as_ref().is_some_and(|body| is_numeric(body, scope));
        if scope.bindings.contains_key(name) && (plain || name != statement.name) {
            (statement.name, statement.head) = (name.to_owned(), Head::Start);
        }
    }
}

fn refuse_repeats(statements: &[Statement], scope: &Scope) -> Result<()> {
    let mut seen = FxHashSet::default();
    for Statement { name, head, span, .. } in statements {
        let kind = match head {
            Head::Rate | Head::Step(_) => continue,
            Head::Start | Head::History | Head::Earlier(_) => head,
            _ if scope.bindings.contains_key(name) => {
                return Err(Error::at(
                    span,
                    message!("model-second-equation", name),
                    message!("model-variable-defined-help", name),
                ));
            }
            // Parameters, inputs, quantities and functions share their names.
            _ => &Head::Value,
        };
        if !seen.insert((name, kind)) {
            let fault = match kind {
                Head::Start => message!("model-second-start", name),
                Head::History => message!("model-second-history", name),
                Head::Earlier(_) => message!("model-second-earlier-value", name),
                _ => message!("model-second-definition", name),
            };
            return Err(Error::at(span, fault, message!("model-second-definition-help")));
        }
    }
    Ok(())
}

fn e_is_only_a_base(statements: &[Statement]) -> bool {
    let mut bases = 0;
    for body in statements.iter().filter_map(|statement| statement.body.as_ref()) {
        body.visit(&mut |expr| {
            bases +=
                usize::from(matches!(&expr.form, Form::Power(base, _) if base.name() == Some("e")));
        });
    }
    let defines = |s: &Statement| {
        s.name == "e" || matches!(&s.head, Head::Function(names) if names.iter().any(|n| n == "e"))
    };
    let uses = names_in(statements).iter().filter(|&&name| name == "e").count();
    bases > 0 && uses == bases && !statements.iter().any(defines)
}

fn is_numeric(body: &Expr, scope: &Scope) -> bool {
    let mut numeric = true;
    body.visit(&mut |expr| {
        numeric &= match &expr.form {
            Form::Name(name) => name == "pi" || (name == "e" && scope.euler),
            Form::Call(name, _) => super::function::built_in().any(|known| known == name),
            form => !matches!(form, Form::At(..)),
        }
    });
    numeric
}

fn read_range(statement: &Statement, scope: &mut Scope) -> Result<Option<(f64, f64)>> {
    let Some((from, to)) = &statement.range else { return Ok(None) };
    let low = scope.number(from)?;
    let high = scope.number(to)?;
    if low >= high {
        let span = from.span.start..to.span.end;
        return Err(Error::at(
            &span,
            message!("model-range-empty"),
            message!("model-range-empty-help"),
        ));
    }
    Ok(Some((low, high)))
}

/// Returns the definitions that are left: named quantities and functions.
fn declare_parameters<'a>(
    statements: &'a [Statement],
    scope: &mut Scope,
) -> Result<Vec<&'a Statement>> {
    let mut formulas = Vec::new();
    for statement in statements {
        let Statement { name, head, body, span, comment, .. } = statement;
        match head {
            Head::Value if body.as_ref().is_some_and(|body| is_numeric(body, scope)) => {}
            Head::Input => {}
            Head::Value | Head::Timed | Head::Function(_) => {
                formulas.push(statement);
                continue;
            }
            _ => continue,
        }
        let value = body.as_ref().map(|body| scope.number(body)).transpose()?;
        let range = read_range(statement, scope)?;
        let description = comment.clone();
        let is_input = *head == Head::Input;
        let index = scope.parameters.len();
        scope.declare(Parameter {
            value,
            range,
            description,
            is_input,
            ..Parameter::unset(name, span)
        });
        if is_input {
            let id = scope.graph.insert(Node::Input(index, TIME));
            scope.bindings.insert(name.clone(), Binding::Input(id));
        }
    }
    Ok(formulas)
}

fn declare_general_functions(names: &[String], statements: &[Statement], scope: &mut Scope) {
    let mut declare = |expr: &Expr| match &expr.form {
        Form::Call(name, _) if names.contains(name) && !scope.bindings.contains_key(name) => {
            scope.bindings.insert(name.clone(), Binding::General(scope.parameters.len()));
            scope
                .parameters
                .push(Parameter { is_function: true, ..Parameter::unset(name, &expr.span) });
        }
        _ => {}
    };
    let bodies = statements.iter().filter_map(|statement| statement.body.as_ref());
    bodies.for_each(|body| body.visit(&mut declare));
}

/// Returns the named quantities, in the order written.
fn define_formulas(formulas: &[&Statement], scope: &mut Scope) -> Result<Vec<(String, Id)>> {
    let index: FxHashMap<&str, usize> =
        formulas.iter().enumerate().map(|(i, formula)| (formula.name.as_str(), i)).collect();
    let arguments = |formula: &Statement| match &formula.head {
        Head::Function(names) => names.clone(),
        _ => Vec::new(),
    };
    let needs = |formula: &&Statement| {
        let own = arguments(formula);
        let names = names_in(std::slice::from_ref(formula));
        let outer = names.into_iter().filter(|name| !own.iter().any(|argument| argument == name));
        outer.filter_map(|name| index.get(name).copied()).collect()
    };
    let needs: Vec<Vec<usize>> = formulas.iter().map(needs).collect();
    let order = dependency_order(&needs).map_err(|circle| circular(formulas, &circle))?;
    for formula in order.into_iter().map(|i| formulas[i]) {
        let Some(body) = &formula.body else { continue };
        scope.arguments = arguments(formula);
        let id = scope.lower(body)?;
        let binding = match std::mem::take(&mut scope.arguments).len() {
            0 => Binding::Quantity(id),
            count => Binding::Function(id, count),
        };
        scope.bindings.insert(formula.name.clone(), binding);
    }
    let quantity = |formula: &&Statement| match scope.bindings.get(&formula.name) {
        Some(Binding::Quantity(id)) => Some((formula.name.clone(), *id)),
        _ => None,
    };
    Ok(formulas.iter().filter_map(quantity).collect())
}

fn circular(formulas: &[&Statement], circle: &[usize]) -> Error {
    /// Names of a circle that are shown.
    const LISTED: usize = 12;
    let Statement { name, span, .. } = formulas[circle[0]];
    let names: Vec<&str> = circle.iter().take(LISTED).map(|&i| formulas[i].name.as_str()).collect();
    let fault = message!("model-circular", name, circle = names.join(" → "));
    Error::at(span, fault, message!("model-circular-help", name))
}

fn not_a_variable(text: &str, statement: &Statement, variables: &[Variable]) -> Error {
    let Statement { name, span, .. } = statement;
    let known: Vec<&str> = variables.iter().map(|variable| variable.name.as_str()).collect();
    let fault = message!("model-start-without-equation", name);
    let Some(meant) = closest(name, &known) else {
        return Error::at(span, fault, message!("model-start-without-equation-help", name));
    };
    let error = Error::at(span, fault, message!("common-did-you-mean", name = meant));
    renaming(text, span, name, meant).into_iter().fold(error, Error::offering)
}

fn set_start(
    statement: &Statement,
    body: &Expr,
    variable: &mut Variable,
    scope: &mut Scope,
) -> Result<()> {
    let value = scope.lower(body)?;
    scope.charge(value, &body.span)?;
    if scope.graph.mentions(&[value], |node| matches!(node, Node::Past(..))) {
        return Err(Error::at(
            &body.span,
            message!("model-start-delayed"),
            message!("model-start-delayed-help"),
        ));
    }
    // In `S(0) = 1000 - I`, I is I(0).
    let value = scope.graph.rewrite(&[value], |graph, node| match node {
        Node::Variable(i) => Some(graph.insert(Node::Start(i))),
        _ => None,
    })[0];
    match statement.head {
        Head::Start => variable.start = Some(scope.graph.at_time(value, ZERO)),
        Head::Earlier(back) if scope.discrete => variable.earlier.push((back, value)),
        Head::Earlier(_) => {
            let help = message!("model-earlier-value-in-flow-help", name = statement.name);
            return Err(Error::at(&statement.span, message!("model-earlier-value-in-flow"), help));
        }
        _ => variable.history = Some(value),
    }
    variable.range = read_range(statement, scope)?.or(variable.range);
    Ok(())
}

fn order_starts(variables: &[Variable], scope: &Scope) -> Result<Vec<usize>> {
    let needs = |variable: &Variable| {
        let reached = scope.graph.reach(variable.start.or(variable.history).as_slice());
        let start = |id| if let Node::Start(i) = scope.graph.node(id) { Some(i) } else { None };
        reached.into_iter().filter_map(start).collect()
    };
    dependency_order(&variables.iter().map(needs).collect::<Vec<_>>()).map_err(|circle| {
        let Variable { name, span, .. } = &variables[circle[0]];
        Error::at(
            span,
            message!("model-start-circular", name),
            message!("model-start-circular-help", name),
        )
    })
}
