//! A value that is estimated, and how a step moves it.

use verhulst_model::Slot;

/// The most that one step changes the log of an unknown that keeps its sign: a factor of 20.
pub(crate) const LONGEST_LOG_STEP: f64 = 3.0;
/// Up to this share of the value, about a doubling, a step multiplies. A longer one adds.
const LONGEST_RELATIVE_STEP: f64 = 0.7;
/// The share of its typical size below which an unknown's unit shrinks no more, so it can cross zero.
const LEAST_UNIT: f64 = 0.05;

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
    /// Its bounds, which may be infinite.
    pub low: f64,
    pub high: f64,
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
            value.abs().max(LEAST_UNIT * self.typical)
        })
    }

    /// Small steps multiply, since rates and capacities act as factors. A long one may cross zero.
    pub fn moved(&self, value: f64, step: f64) -> f64 {
        let share = step * self.unit(value) / value;
        let is_short = (-LONGEST_RELATIVE_STEP..LONGEST_RELATIVE_STEP).contains(&share);
        let next = match share {
            _ if self.keeps_sign => value * share.clamp(-LONGEST_LOG_STEP, LONGEST_LOG_STEP).exp(),
            _ if is_short && self.span.is_none() => value * share.exp(),
            _ => value + step * self.unit(value),
        };
        next.clamp(self.low, self.high)
    }
}
