//! Population dynamics from a model as it stands on the blackboard: a map, differential
//! equations or delays. No starting guess is needed, and every answer says how sure it is.
//!
//! ```
//! use verhulst::{AttractorKind, Measure, Model};
//!
//! let model = Model::new("x[t+1] = r (1 - x) x")?.set("r", 3.3)?.set("x", 0.1)?;
//!
//! let analysis = model.analyze().run()?;
//! assert!(analysis.complete); // proved: there are no other equilibria
//! assert_eq!(analysis.equilibria.len(), 2);
//! assert_eq!(analysis.attractor.kind, AttractorKind::Cycle);
//! assert_eq!(analysis.attractor.period, Some(2.0));
//!
//! let simulation = model.simulate().until(50.0).run()?;
//! assert!((simulation.runs[0].values("x").unwrap()[50] - 0.4794).abs() < 1e-4);
//!
//! let sweep = model.sweep("r", 2.5, 4.0).points(100).measure(Measure::Lyapunov).run()?;
//! assert!((sweep.points[99].lyapunov().unwrap() - 2f64.ln()).abs() < 0.01);
//! # Ok::<(), verhulst::Error>(())
//! ```
//!
//! Results serialise with `serde` to the JSON of the command line. Parallel work runs on the
//! current `rayon` pool, and its result does not depend on the number of threads.

#![warn(missing_docs)]

pub mod data;

pub use verhulst_analysis::{
    Model,
    analyze::{Analysis, Analyze, Growth},
    attractor::{Attractor, AttractorKind},
    bifurcation::{
        Bifurcate,
        harvest::{Harvest, HarvestResult, Yield},
        result::{
            Bifurcation, BifurcationKind, Branch, BranchKind, BranchPoint, Cascade, Criticality,
            Diagram, End, Regime, ThresholdCurve,
        },
    },
    cycles::Cycle,
    derive::{
        Derive,
        result::{
            BestYield, ClosedForm, Derivation, EigenvalueFormula, GrowthFormulas, Implicit,
            Linearised, Scaled, Step, TimeToReach, TwoCycle,
        },
    },
    eigenvalue::Eigenvalue,
    equilibria::{Equilibrium, EquilibriumType},
    simulate::{Run, Simulate, Simulation},
    stability::Stability,
    sweep::{Axis, Measure, Point, Sweep, SweepResult},
};
pub use verhulst_base::{
    control::Control,
    error::{Error, InputError, Warning},
    state::{Named, State},
};
pub use verhulst_fit::{
    Fit,
    result::{Band, ErrorModel, Estimate, Failure, FitResult, Fitted, FittedSeries, NestedTest},
};
pub use verhulst_model::definition::{Kind, Parameter};
pub use verhulst_solve::{Stop, StopReason};

/// For this project's other crates. Anything here, or marked `#[doc(hidden)]`, may change.
#[doc(hidden)]
pub mod internal {
    pub use verhulst_algebra::print::{enclosed, substituted};
    pub use verhulst_analysis::{derive::result::Mode, portrait::Portrait};
    pub use verhulst_base::{error::Repair, limits, parcel::Divisible};
    pub use verhulst_model::{
        formula::expression,
        greek,
        lex::spelling,
        rewrite::rewrite,
        setting::{Setting, number, setting},
        stored::Stored,
        syntax::{Expr, Form, Head, Operator, Statement},
    };
}
