//! Turns an expression as written into nodes of the graph.

use crate::{
    definition::Parameter,
    function::{Binary, NAMED, Unary, built_in},
    graph::{Graph, Id, Node, ONE, TIME, ZERO},
    parse::needs_brackets,
    syntax::{Expr, Form, Operator, Span},
};
use rustc_hash::FxHashMap;
use verhulst_base::{
    error::{Error, Result},
    limits,
};
use verhulst_wording::{Joint, message};

/// What a name stands for.
#[derive(Clone, Copy)]
pub(crate) enum Binding {
    Variable(usize),
    Parameter(Id),
    Input(Id),
    Quantity(Id),
    /// The body and the number of arguments.
    Function(Id, usize),
    /// A function with no definition, and its place among the parameters.
    General(usize),
}

/// The names defined so far. A name that is not among them becomes a parameter with no value.
pub(crate) struct Scope {
    pub graph: Graph,
    pub bindings: FxHashMap<String, Binding>,
    pub parameters: Vec<Parameter>,
    pub arguments: Vec<String>,
    pub discrete: bool,
    /// Whether `e^x` is the exponential.
    pub euler: bool,
    /// The latest time that may be referred to, counted from `t`.
    pub latest: f64,
    /// Operations that [`Self::charge`] has counted.
    pub expanded: usize,
}

impl Scope {
    pub fn new() -> Self {
        Self {
            graph: Graph::new(),
            bindings: FxHashMap::default(),
            parameters: Vec::new(),
            arguments: Vec::new(),
            discrete: false,
            euler: true,
            latest: 0.0,
            expanded: 0,
        }
    }

    pub fn declare(&mut self, parameter: Parameter) -> Id {
        let id = self.graph.insert(Node::Parameter(self.parameters.len()));
        self.bindings.insert(parameter.name.clone(), Binding::Parameter(id));
        self.parameters.push(parameter);
        id
    }

    /// Goes before each pass over an expression that a short text can ask for again and again.
    pub fn charge(&mut self, root: Id, span: &Span) -> Result<()> {
        self.expanded += self.graph.reach(&[root]).len();
        if self.expanded > limits::EXPANSION {
            let fault = message!("model-expansion-too-long", limit = limits::EXPANSION);
            return Err(Error::at(span, fault, message!("model-expansion-too-long-help")));
        }
        Ok(())
    }

    /// The value of an expression that numbers alone define.
    pub fn number(&mut self, expr: &Expr) -> Result<f64> {
        let id = self.lower(expr)?;
        match self.graph.value(id) {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(Error::at(
                &expr.span,
                message!("model-not-finite"),
                message!("model-not-finite-help"),
            )),
            None => Err(Error::at(
                &expr.span,
                message!("model-number-needed"),
                message!("model-number-needed-help"),
            )),
        }
    }

    pub fn lower(&mut self, expr: &Expr) -> Result<Id> {
        if self.graph.len() > limits::OPERATIONS {
            let fault = message!("model-too-many-operations", limit = limits::OPERATIONS);
            return Err(Error::at(&expr.span, fault, message!("model-too-many-operations-help")));
        }
        Ok(match &expr.form {
            Form::Number(value) => self.graph.constant(*value),
            Form::Name(name) => self.name(name, &expr.span)?,
            Form::At(name, time) => self.reference(name, time, &expr.span)?,
            Form::Call(name, arguments) => self.call(name, arguments, &expr.span)?,
            Form::Group(inner) => self.lower(inner)?,
            Form::Negate(inner) => {
                let inner = self.lower(inner)?;
                self.graph.neg(inner)
            }
            Form::Not(inner) => {
                let inner = self.condition(inner)?;
                self.graph.choose(inner, ZERO, ONE)
            }
            Form::Power(base, exponent) => {
                if self.euler && matches!(&base.form, Form::Name(name) if name == "e") {
                    let exponent = self.lower(exponent)?;
                    return Ok(self.graph.unary(Unary::Exp, exponent));
                }
                let base = self.lower(base)?;
                let exponent = self.lower(exponent)?;
                self.graph.binary(Binary::Power, base, exponent)
            }
            Form::Fraction(above, below) => {
                let above = self.lower(above)?;
                let below = self.lower(below)?;
                self.graph.div(above, below)
            }
            Form::Chain(first, rest) => self.chain(first, rest)?,
        })
    }

    /// 1 or 0. Any number but zero counts as true.
    fn condition(&mut self, expr: &Expr) -> Result<Id> {
        let id = self.lower(expr)?;
        let is_truth = |id| match self.graph.node(id) {
            Node::Binary(Binary::Less, ..) => true,
            Node::If(_, yes, no) => yes <= ONE || no <= ONE,
            _ => false,
        };
        if is_truth(id) {
            return Ok(id);
        }
        Ok(self.compare(Operator::Unequal, id, ZERO))
    }

    fn compare(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        let graph = &mut self.graph;
        let below = graph.less(a, b);
        let above = graph.less(b, a);
        match operator {
            Operator::Less => below,
            Operator::Greater => above,
            Operator::AtMost => graph.choose(above, ZERO, ONE),
            Operator::AtLeast => graph.choose(below, ZERO, ONE),
            _ => {
                let unequal = graph.choose(below, ONE, above);
                if operator == Operator::Equal { graph.choose(unequal, ZERO, ONE) } else { unequal }
            }
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Result<Id> {
        use Operator::*;
        let logical = matches!(rest, [(And | Or, _), ..]);
        let read = if logical { Self::condition } else { Self::lower };
        let mut left = read(self, first)?;
        let mut previous = first;
        let mut total = left;
        let mut holds = ONE;
        for (operator, expr) in rest {
            let right = read(self, expr)?;
            total = match operator {
                Or => self.graph.choose(total, ONE, right),
                And => self.graph.choose(total, right, ZERO),
                Plus => self.graph.add(total, right),
                Minus => self.graph.sub(total, right),
                Over => self.graph.div(total, right),
                Times => self.graph.mul(total, right),
                Beside => {
                    self.refuse_delayed_quantity(previous, expr)?;
                    self.graph.mul(total, right)
                }
                // `a < b < c` holds if both comparisons do.
                _ => {
                    let this = self.compare(*operator, left, right);
                    holds = self.graph.choose(holds, this, ZERO);
                    holds
                }
            };
            (left, previous) = (right, expr);
        }
        Ok(total)
    }

    /// `births(t - T)` would be a product, which is hardly ever meant if `births` follows the state.
    fn refuse_delayed_quantity(&mut self, name: &Expr, bracket: &Expr) -> Result<()> {
        if let (Form::Name(text), Form::Group(inner)) = (&name.form, &bracket.form)
            && let Form::Chain(first, rest) = &inner.form
            && first.name() == Some("t")
            && matches!(rest[..], [(Operator::Minus, _), ..])
            && let Some(&Binding::Quantity(id)) = self.bindings.get(text)
        {
            self.charge(id, &name.span)?;
            if !self.graph.mentions(&[id], Node::is_state) {
                return Ok(());
            }
            return Err(Error::at(
                &(name.span.start..bracket.span.end),
                message!("model-delay-or-product", name = text),
                message!("model-delay-or-product-help", name = text),
            ));
        }
        Ok(())
    }

    fn name(&mut self, name: &str, span: &Span) -> Result<Id> {
        if let Some(index) = self.arguments.iter().position(|argument| argument == name) {
            return Ok(self.graph.insert(Node::Argument(index)));
        }
        let stem = |suffix| name.strip_suffix(suffix).and_then(|stem| self.bindings.get(stem));
        let node = match (self.bindings.get(name), stem("_0"), stem("_t")) {
            _ if name == "t" => Node::Time,
            _ if name == "pi" => return Ok(self.graph.constant(std::f64::consts::PI)),
            (Some(Binding::Variable(i)), ..) => Node::Variable(*i),
            (Some(Binding::Function(..) | Binding::General(_)), ..) => {
                return Err(needs_brackets(name, span));
            }
            (Some(Binding::Parameter(id) | Binding::Input(id) | Binding::Quantity(id)), ..) => {
                return Ok(*id);
            }
            (None, Some(Binding::Variable(i)), _) => Node::Start(*i),
            (None, _, Some(Binding::Variable(i))) if self.discrete => Node::Variable(*i),
            _ => return Ok(self.declare(Parameter::unset(name, span))),
        };
        if node.is_state() {
            self.refuse_future(ZERO, span)?;
        }
        Ok(self.graph.insert(node))
    }

    fn refuse_future(&self, lag: Id, span: &Span) -> Result<()> {
        if self.graph.value(lag).is_some_and(|lag| -lag > self.latest) {
            return Err(Error::at(
                span,
                message!("model-future-value"),
                message!("model-future-value-help"),
            ));
        }
        Ok(())
    }

    fn reference(&mut self, name: &str, time: &Expr, span: &Span) -> Result<Id> {
        let when = self.lower(time)?;
        let present = match self.bindings.get(name).copied() {
            Some(Binding::Variable(i)) if when == ZERO => {
                return Ok(self.graph.insert(Node::Start(i)));
            }
            Some(Binding::Variable(i)) => self.graph.variable(i),
            Some(Binding::Quantity(id)) => id,
            Some(Binding::Input(id)) => return Ok(self.graph.at_time(id, when)),
            _ => {
                return Err(Error::at(
                    span,
                    message!("model-parameter-at-a-time", name),
                    message!("model-parameter-at-a-time-help", name),
                ));
            }
        };
        self.value_at(present, when, span)
    }

    fn value_at(&mut self, present: Id, when: Id, span: &Span) -> Result<Id> {
        self.charge(present, span)?;
        self.charge(when, span)?;
        if !self.graph.mentions(&[present], Node::is_state) {
            return Ok(self.graph.at_time(present, when));
        }
        let varies = |node: Node| node.is_state() || matches!(node, Node::Argument(_));
        if self.graph.derivatives(&[when], TIME)[0] != ONE || self.graph.mentions(&[when], varies) {
            return Err(Error::at(
                span,
                message!("model-delay-varies"),
                message!("model-delay-varies-help"),
            ));
        }
        let offset = self.graph.at_time(when, ZERO);
        let lag = self.graph.neg(offset);
        let value = self.graph.earlier(present, lag);
        if matches!(self.graph.node(present), Node::Variable(_)) {
            self.refuse_future(lag, span)?;
        }
        Ok(value)
    }

    fn call(&mut self, name: &str, arguments: &[Expr], span: &Span) -> Result<Id> {
        let binding = self.bindings.get(name).copied();
        let wanted = match (binding, name) {
            (Some(Binding::Function(_, count)), _) => count,
            (None, "if") => 3,
            (None, "mod") => 2,
            (None, "min" | "max") => arguments.len().max(2),
            _ => 1,
        };
        if arguments.len() != wanted {
            let help = match name {
                "if" => message!("model-argument-count-of-if-help"),
                "log" => message!("model-argument-count-of-log-help"),
                _ => message!("model-argument-count-help"),
            };
            let fault = message!("model-argument-count", name, wanted, given = arguments.len());
            return Err(Error::at(span, fault, help));
        }
        let mut values = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let is_test = index == 0 && name == "if";
            values.push(if is_test { self.condition(argument)? } else { self.lower(argument)? });
        }
        if let Some(Binding::Function(body, _)) = binding {
            self.charge(body, span)?;
        }
        let graph = &mut self.graph;
        Ok(match (binding, name) {
            (Some(Binding::Function(body, _)), _) => graph.rewrite(&[body], |_, node| match node {
                Node::Argument(index) => Some(values[index]),
                _ => None,
            })[0],
            (Some(Binding::Quantity(id)), _) => self.value_at(id, values[0], span)?,
            (Some(Binding::General(index)), _) => graph.insert(Node::Input(index, values[0])),
            (_, "if") => graph.choose(values[0], values[1], values[2]),
            (_, "mod") => {
                let ratio = graph.div(values[0], values[1]);
                let whole = graph.unary(Unary::Floor, ratio);
                let taken = graph.mul(values[1], whole);
                graph.sub(values[0], taken)
            }
            (_, "min" | "max") => {
                let f = if name == "min" { Binary::Min } else { Binary::Max };
                values[1..].iter().fold(values[0], |a, &b| graph.binary(f, a, b))
            }
            _ => match NAMED.iter().find(|(known, _)| *known == name) {
                Some((_, f)) => graph.unary(*f, values[0]),
                None => {
                    let functions = Joint::Comma.list(built_in());
                    let help = message!("model-not-a-function-help", functions);
                    return Err(Error::at(span, message!("model-not-a-function", name), help));
                }
            },
        })
    }
}
