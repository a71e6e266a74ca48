//! The optima of a problem, from no starting values.
//!
//! `sizes` works out from the data how large each unknown should be, and `starts` draws points of
//! about that size. `multistart` takes rounds of them downhill by `descent`, until the best optimum
//! has been found again and again. `polish` brings the best to full accuracy, and settles ties.

mod descent;
mod multistart;
mod polish;
mod sizes;
mod starts;

pub(crate) use descent::{Penalty, StartingPoint, Trial, descend};
pub(crate) use multistart::{Optima, find_optima};
pub(crate) use polish::polish;
pub(crate) use sizes::DataSizes;
