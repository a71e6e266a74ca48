//! Guards speed without a clock: how long the programs are, how many steps the solvers take, and
//! that ordinary runs stay on the lanes. A count that rises needs a reason.

use crate::{
    Equations, Tolerance, flow::Flow, flow_lanes::FlowLanes, map::Map, map_lanes::MapLanes,
    record::Plan,
};
use verhulst_base::control::Control;
use verhulst_eval::LANES;
use verhulst_model::{
    Model,
    system::{Free, System},
};

/// A system with one free parameter, and a block of its values.
fn swept(text: &str, name: &str, low: f64, high: f64) -> (System, Vec<Vec<f64>>) {
    let model = Model::new(text).unwrap();
    let free = Free { slot: model.slot(name).unwrap(), low };
    let value = |lane| vec![low + (high - low) * lane as f64 / (LANES - 1) as f64];
    (System::with_free(&model, &[free], false).unwrap(), (0..LANES).map(value).collect())
}

fn plan(until: f64) -> Plan {
    Plan { transient: 0.0, until, range: false, keep: 0 }
}

#[test]
fn maps() {
    let line = |(text, low, high)| {
        let (system, settings) = swept(text, "r", low, high);
        let lanes = MapLanes::new(Map::new(&system, true));
        assert!(lanes.run(&settings, &plan(2000.0), &Control::new()).iter().all(Option::is_some));
        format!("{text}\n  a step with its tangent: {}", lanes.step.summary())
    };
    let models = [
        ("logistic-map", 2.5, 4.0),
        ("u[t+1] = r u - r u^2", 2.5, 3.99),
        ("ricker", 1.5, 3.5),
        ("N[t+1] = N exp(log(r)(1 - N[t-2]))", 1.1, 2.0),
    ];
    insta::assert_snapshot!(models.map(line).join("\n"));
}

/// These use arithmetic alone, so the lanes take the same steps on every processor.
#[test]
fn flows() {
    let line = |(text, name, low, high, until, rtol)| {
        let ((system, settings), tolerance) =
            (swept(text, name, low, high), Tolerance::relative(rtol));
        let lanes = FlowLanes::new(Equations::new(&system, 0), tolerance, 100_000);
        let (records, attempts) = lanes.run(&settings, &plan(until), &Control::new());
        assert!(records.iter().all(Option::is_some), "{text}");
        let mut single = Flow::new(&lanes.equations, &[high], tolerance);
        single.run_to(until).unwrap();
        // A single run follows logarithms, whose last digits differ between platforms.
        let (alone, program) =
            (single.steps.next_multiple_of(50), &lanes.attempt.as_ref().unwrap().program);
        format!(
            "{text}\n  an attempt: {}\n  {attempts} attempts for a block, up to {alone} for the last run alone",
            program.summary()
        )
    };
    let models = [
        ("rosenzweig-macarthur", "b", 4.2, 9.0, 200.0, 1e-9),
        ("lotka-volterra", "b", 0.5, 3.0, 100.0, 1e-9),
        ("mackey-glass", "T", 6.0, 13.0, 2000.0, 1e-6),
    ];
    insta::assert_snapshot!(models.map(line).join("\n"));
}
