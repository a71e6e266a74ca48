//! Single runs where solvers tend to go wrong.

use crate::*;
use verhulst::{Control, Error, StopReason};

/// Rows at every step are recorded in stretches, which must hand over wherever care is needed.
#[test]
fn a_maps_rows_do_not_depend_on_their_spacing() {
    for text in [
        "x[t+1] = 3.9 (1 - x) x; x[0] = 0.1",
        "x[t+1] = x exp(2.1 (1 - x[t-1]) + 0.1 sin(t)); y[t+1] = x; x[0] = 0.5; y[0] = 1",
        "x[t+1] = if(t < 1100, 0.5, 2.1) x; x[0] = 1",
        "x[t+1] = x - 1; x[0] = 1500.5",
    ] {
        let model = Model::parse(text).unwrap();
        let run = |every| model.simulate().until(2100.0).every(every).run().unwrap().runs.remove(0);
        let [dense, sparse] = [1.0, 3.0].map(run);
        assert_eq!(dense.stopped, sparse.stopped, "{text}");
        assert!(dense.t.iter().step_by(3).eq(&sparse.t), "{text}");
        for ((_, all), (_, some)) in dense.columns().zip(sparse.columns()) {
            assert!(all.len() == dense.t.len() && all.iter().step_by(3).eq(some), "{text}");
        }
    }
}

#[test]
fn short_seasons_and_pulses_are_not_stepped_over() {
    let crest = 0.999f64.acos();
    for (rate, until, want) in [
        ("if(t >= 100 and t < 100.5, 2, 0)", 1700.0, 1.0),
        ("if(mod(t, 1) < 0.01, 1, 0)", 100.0, 1.0),
        ("floor(t)", 10.0, 45.0),
        ("if(sin(t) > 0.999, 1, 0)", 100.0, 32.0 * crest),
        ("max(0, sin(t) - 0.999)", 100.0, 32.0 * (crest.sin() - 0.999 * crest)),
        ("exp(-((t - 50)/0.1)^2)", 1000.0, 0.1 * std::f64::consts::PI.sqrt()),
    ] {
        close(last(&run(&format!("y' = {rate}"), "y=0", until), "y"), want, 1e-7);
    }
}

#[test]
fn a_threshold_harvest_holds_the_stock_until_it_is_too_weak() {
    let text = "n' = 1 - if(n > 5, 3 - t/5, 0)";
    close(last(&run(text, "n=4", 9.0), "n"), 5.0, 1e-9);
    close(last(&run(text, "n=4", 15.0), "n"), 7.5, 1e-8);
}

#[test]
fn collapse_and_blow_up_are_dated() {
    for (rate, start, reason, when) in [
        ("-1", 2.0, StopReason::Negative, 2.0),
        ("-1", 0.0, StopReason::Negative, 0.0),
        ("-1/n", 1.0, StopReason::Negative, 0.5),
        // Below zero for a moment only, between 0.99 and 1.01.
        ("2(t - 1)", 0.9999, StopReason::Negative, 0.99),
        ("n^2", 1.0, StopReason::Unbounded, 1.0),
        ("n^10", 1.0, StopReason::Unbounded, 1.0 / 9.0),
        ("exp(n)", 0.0, StopReason::Unbounded, 1.0),
    ] {
        let stop = run(&format!("n' = {rate}"), &format!("n={start}"), 5.0).stopped.unwrap();
        assert_eq!(stop.reason, reason, "{rate}");
        close(stop.t, when, 1e-7);
    }
    assert!(matches!(
        model("n' = 1/(2 - n)", "n=1").simulate().until(5.0).run(),
        Err(Error::Failed(_))
    ));
    for settings in ["n=-1", "n=2 n=-1..1"] {
        assert!(run("n' = -1", settings, 5.0).stopped.is_none());
    }
}

#[test]
fn numerical_error_alone_never_goes_negative() {
    for (text, name) in [
        ("n' = -sqrt(n); n(0) = 1", "n"),
        ("x' = 1 - x; y' = 1 - y; z' = x - y - z; x(0) = 3; y(0) = 2; z(0) = 0", "z"),
        ("N[t+1] = 0.3 - N - N - N", "N"),
    ] {
        let run = run(text, "", if name == "N" { 1.0 } else { 500.0 });
        assert!(
            run.stopped.is_none() && run.values(name).unwrap().iter().all(|&x| x >= 0.0),
            "{text}"
        );
        close(last(&run, name), 0.0, 1e-9);
    }
}

#[test]
fn troughs_keep_their_digits_and_end() {
    close(last(&run("n' = (t - 100)n", "n=1", 200.0), "n"), 1.0, 1e-6);
    close(last(&run("A' = -A; B' = A - 2B", "A=1 B=0", 70.0), "B"), (-70f64).exp(), 1e-7);
    close(last(&run("N[t+1] = N exp(if(t < 1, -900, 100))", "N=1", 10.0), "N"), 1.0, 1e-10);
}

#[test]
fn stiff_runs_are_right_between_steps_too() {
    // Robertson's reaction, as tabulated for LSODE by Hindmarsh.
    let robertson = run(
        "a' = -0.04a + 1e4 b c; b' = 0.04a - 1e4 b c - 3e7 b^2; c' = 3e7 b^2",
        "a=1 b=0 c=0",
        40.0,
    );
    close(last(&robertson, "a"), 0.7158271, 1e-6);
    let tracking = run("y' = cos(t) - 1e7(y - 2 - sin(t))", "y=2", 20.0);
    tracking
        .t
        .iter()
        .zip(tracking.values("y").unwrap())
        .for_each(|(t, &y)| close(y, 2.0 + t.sin(), 1e-7));
}

#[test]
fn a_long_chain_of_stages_leaves_zero() {
    let text: String = (1..=12).map(|k| format!("; x{k}' = x{}; x{k}(0) = 0", k - 1)).collect();
    let chain = run(&format!("x0' = if(t > 100, 1, 0); x0(0) = 0{text}"), "", 101.0);
    close(last(&chain, "x12"), 1.0 / (1..=13).map(f64::from).product::<f64>(), 1e-7);
}

#[test]
fn delays_by_the_method_of_steps() {
    close(last(&run("x' = -x(t - 1); x(t<0) = 1", "x=-9..9", 3.0), "x"), -1.0 / 6.0, 1e-12);
    close(last(&run("n' = n(t - 1); n(t<0) = 0; n(0) = 1", "", 3.0), "n"), 3.5, 1e-12);
    close(last(&run("n' = n(t - 1) + n(t - 1.5); n(t<0) = 2 + t", "", 1.0), "n"), 4.5, 1e-12);
    close(last(&run("n' = 1; born = n(t - 2)", "n=0", 5.0), "born"), 3.0, 1e-12);
    // exp(t) solves this for any delay, however short beside a step.
    for delay in [0.0, 1e-7, 0.01, 0.3] {
        close(
            last(&run("n' = exp(T) n(t - T); n(t<0) = exp(t)", &format!("T={delay}"), 5.0), "n"),
            5f64.exp(),
            1e-7,
        );
    }
}

#[test]
fn default_spans_follow_the_unit_of_time() {
    let span =
        |settings| *model("logistic", settings).simulate().run().unwrap().runs[0].t.last().unwrap();
    close(span("r=1e-6"), 1e6 * span("r=1"), 1e-12);
    // From 1% of K to 99% takes 9.2/r.
    assert!((9.2..20.0).contains(&span("r=1")));
}

#[test]
fn cancelled_work_says_so() {
    let (control, model) = (Control::new(), model("hastings-powell", ""));
    control.cancel();
    assert!(matches!(model.simulate().control(&control).run(), Err(Error::Cancelled)));
    assert!(matches!(model.analyze().control(&control).run(), Err(Error::Cancelled)));
    assert!(matches!(model.sweep("b1", 2.0, 3.0).control(&control).run(), Err(Error::Cancelled)));
}

/// One step's estimate of its error is far too low here. The value is from SciPy's DOP853, by the
/// method of steps with a tolerance of 1e-11.
#[test]
fn a_lucky_estimate_does_not_let_a_bad_step_through() {
    let text = "x' = r x - r x x(t - 2.99)/0.797 - a y x/0.451; y' = -0.0808y + 0.392a y x/0.451
                r = 0.921; a = 0.809";
    for until in [4.5, 12.0] {
        let simulate = model(text, "x=1.52 y=1.687").simulate().until(until).every(0.5);
        close(simulate.run().unwrap().runs[0].values("x").unwrap()[9], 1.66384639476e-7, 1e-7);
    }
}
