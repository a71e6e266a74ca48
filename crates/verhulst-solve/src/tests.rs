//! Each solver's order of convergence, against closed forms.

use crate::{
    Equations, Tolerance, field::Field, flow::Flow, runge_kutta::RungeKutta, segment::evaluate,
    stiff::Stiff,
};
use verhulst_model::{Model, system::System};

fn equations(text: &str) -> Equations {
    Equations::new(&System::new(&Model::parse(text).unwrap().allow_negative()).unwrap(), 0)
}

/// The power of the step that the error follows.
fn order(error: impl Fn(f64) -> f64, step: f64) -> f64 {
    (error(step) / error(step / 2.0)).log2()
}

/// One step of y' = y cos t from t = 0.3, as the errors at its end and within it.
fn explicit_errors(h: f64) -> (f64, f64) {
    let exact = |t: f64| (0.3 + t).sin().exp();
    let mut field = |t: &f64, y: &[f64], out: &mut [f64]| out[0] = y[0] * t.cos();
    let mut method = RungeKutta::<f64>::new(1);
    method.state[0] = exact(0.0);
    method.prime(&0.3, &mut field);
    method.attempt(&0.3, &h, &mut field);
    method.interpolate(&0.3, &h, &mut field);
    let within = evaluate(&method.polynomial(0, 0, h), 0.4) - exact(0.4 * h);
    ((method.next[0] - exact(h)).abs(), within.abs())
}

#[test]
fn runge_kutta_has_order_eight_and_dense_output_of_order_seven() {
    // One step's error is an order higher than a run's.
    let (end, within) =
        (order(|h| explicit_errors(h).0, 0.4), order(|h| explicit_errors(h).1, 0.4));
    assert!((8.4..10.5).contains(&end), "{end}");
    assert!((7.4..9.5).contains(&within), "{within}");
}

#[test]
fn the_stiff_solver_has_order_five() {
    let equations = equations("y' = 1 - y; y(0) = 2");
    let error = |h: f64| {
        let (mut field, mut stiff) =
            (Field::new(&equations, &[], &[2.0], Vec::new()), Stiff::new(h));
        stiff.look_ahead(&mut field, &[2.0], (0.0, h), Tolerance::relative(0.1));
        assert_eq!(stiff.ahead.len(), 1);
        (stiff.ahead[0].value(0, h) - 1.0 - (-h).exp()).abs()
    };
    let order = order(error, 0.6);
    assert!((5.5..6.5).contains(&order), "{order}");
}

#[test]
fn the_delay_solver_keeps_order_eight() {
    let equations = equations("x' = -(pi/2)*x(t - 1); x(t<0) = cos(pi t/2)");
    let error = |h: f64| {
        let mut flow = Flow::new(&equations, &[], Tolerance::relative(1e3));
        (1..=(20.0 / h) as u32).for_each(|k| flow.run_to(f64::from(k) * h).unwrap());
        (flow.state()[0] - 1.0).abs()
    };
    let order = order(error, 0.5);
    assert!(order > 7.3, "{order}");
}

#[test]
fn a_stiff_run_takes_few_steps() {
    let equations = equations("R' = 1e7(1 - R - R C); C' = C(2R - 0.5); R(0) = 1; C(0) = 0.01");
    let mut flow = Flow::new(&equations, &[], Tolerance::relative(1e-9));
    flow.run_to(1000.0).unwrap();
    // The explicit method alone would need billions.
    assert!(flow.steps < 2000, "{}", flow.steps);
}
