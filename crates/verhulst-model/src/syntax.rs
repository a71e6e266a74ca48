//! A model as it was written.

/// Bytes of the model's text.
pub type Span = std::ops::Range<usize>;

/// An expression and its place.
#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
}

/// Sums and products are flat lists, so only brackets make the tree deep.
#[derive(Clone, Debug)]
pub enum Form {
    Number(f64),
    Name(String),
    /// A name at a time: `n(t - T)`, `N[t-1]`.
    At(String, Box<Expr>),
    Call(String, Vec<Expr>),
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Power(Box<Expr>, Box<Expr>),
    /// One expression above a bar and one below it.
    Fraction(Box<Expr>, Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    Plus,
    Minus,
    Times,
    Over,
    /// Two factors side by side.
    Beside,
}

/// What stands left of the `=`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// `dn/dt`
    Rate,
    /// `N[t+1]`, with its lead. `N[t]` has lead 0.
    Step(i32),
    /// `n(0)`
    Start,
    /// `n(t<0)`
    History,
    /// `N[-1]`, with the number of steps back.
    Earlier(usize),
    /// `r` or `yield`
    Value,
    /// `K(t)` or `y[t]`, where that is no map.
    Timed,
    /// `f(x)`
    Function(Vec<String>),
    /// `input catch`
    Input,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub name: String,
    pub head: Head,
    pub span: Span,
    /// Only an input may have none.
    pub body: Option<Expr>,
    pub range: Option<(Expr, Expr)>,
    pub comment: Option<String>,
}

impl Expr {
    /// Visits this expression and all inside it, in the order written.
    pub fn visit<'a>(&'a self, see: &mut impl FnMut(&'a Expr)) {
        see(self);
        match &self.form {
            Form::Number(_) | Form::Name(_) => {}
            Form::At(_, a) | Form::Group(a) | Form::Negate(a) | Form::Not(a) => a.visit(see),
            Form::Call(_, arguments) => arguments.iter().for_each(|a| a.visit(see)),
            Form::Power(a, b) | Form::Fraction(a, b) => {
                [a, b].into_iter().for_each(|a| a.visit(see))
            }
            Form::Chain(first, rest) => {
                first.visit(see);
                rest.iter().for_each(|(_, a)| a.visit(see));
            }
        }
    }

    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Name(name) | Form::At(name, _) | Form::Call(name, _) => Some(name),
            _ => None,
        }
    }
}
