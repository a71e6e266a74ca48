//! Rankings, and tests between nested models, against SciPy's `least_squares`, `f.sf` and `chi2.sf`.

use super::close;
use verhulst::{ErrorModel, FitResult, Model, data::Table};

fn fits(table: &Table, models: &[&str], error: ErrorModel) -> FitResult {
    let mut fit = table.fit().error(error);
    for text in models {
        fit = fit.model(&Model::new(text).unwrap());
    }
    fit.run().unwrap()
}

fn example(name: &str) -> Table {
    Table::open(name).read().unwrap()
}

fn warns(result: &FitResult, kind: &str) -> bool {
    result.warnings.iter().any(|warning| warning.kind == kind)
}

/// The restriction under which the first model is the second, as text.
fn nesting(table: &Table, simpler: &str, richer: &str) -> Option<String> {
    let result = fits(table, &[simpler, richer], ErrorModel::Normal);
    assert_eq!(result.fits.len(), 2, "{:?}", result.failures);
    let values = result.tests.first()?.restriction.iter();
    Some(values.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" "))
}

#[test]
fn the_pheasants_reject_exponential_growth_under_every_error_model() {
    for (error, statistic, residual_df, p) in [
        (ErrorModel::Normal, 238.757102, Some(3), 5.88879511e-4),
        (ErrorModel::Lognormal, 28.2852678, Some(3), 1.29850365e-2),
        (ErrorModel::Poisson, 46.5082863, None, 9.12318377e-12),
    ] {
        let result = fits(&example("pheasants"), &["logistic", "exponential"], error);
        let [test] = &result.tests[..] else { panic!("{:?}", result.tests) };
        assert_eq!((&*test.simpler, &*test.richer), ("exponential", "logistic"));
        assert_eq!((test.df, test.residual_df), (1, residual_df));
        close(test.statistic, statistic, 1e-5);
        close(test.p, p, 1e-4);
    }
}

#[test]
fn nesting_is_found_under_any_names_and_parameters() {
    let yeast = example("yeast");
    for (simpler, richer, restriction) in [
        ("dx/dt = g x", "dN/dt = b N (C - N)/C", "C=inf"),
        ("exponential", "dn/dt = a n - c n^2", "c=0"),
        ("dn/dt = a n - c n^2", "theta-logistic", "theta=1"),
        ("dn/dt = r n (1 - n/665)", "logistic", "K=665"),
        ("hyperbolic", "dn/dt = r n^p; p = 1", "p=2"),
        ("geometric", "ricker", "K=inf"),
        ("beverton-holt", "hassell", "b=1"),
        ("y(t) = a + b t", "y(t) = c + d t + e1 t^2 + f t^3", "e1=0 f=0"),
        ("y(t) = a (1 + t)", "y(t) = c + d t", ""),
    ] {
        assert_eq!(nesting(&yeast, simpler, richer).as_deref(), Some(restriction), "{richer}");
    }
}

#[test]
fn there_is_no_test_where_it_would_not_hold() {
    let yeast = example("yeast");
    for (simpler, richer) in [
        // Not nested, though the second fits better.
        ("exponential", "gompertz"),
        ("hyperbolic", "logistic"),
        ("geometric", "logistic"),
        // Alike wherever n is small.
        ("dn/dt = r n (1 - n/1e11)", "dn/dt = r n + m"),
        // With K infinite, theta has no meaning.
        ("exponential", "theta-logistic"),
        // A further name, but no further freedom.
        ("exponential", "dn/dt = a b n"),
    ] {
        assert_eq!(nesting(&yeast, simpler, richer), None, "{simpler} in {richer}");
    }
}

#[test]
fn a_ranking_that_rests_on_too_few_counts_says_so() {
    for error in [ErrorModel::Normal, ErrorModel::Lognormal] {
        assert!(warns(&fits(&example("pheasants"), &[], error), "few-counts"));
        assert!(!warns(&fits(&example("yeast"), &[], error), "few-counts"));
    }
    let read = |text: &str| Table::from_bytes("counts.csv", text).read().unwrap();
    // Five counts leave the logistic with no AICc at all.
    let five = read("t,n\n0,10\n1,41\n2,118\n3,183\n4,197\n");
    assert!(warns(&fits(&five, &[], ErrorModel::Normal), "few-counts"));
    let exact = fits(&read("t,n\n0,1\n1,2\n2,4\n3,8\n4,16\n"), &[], ErrorModel::Normal);
    assert!(!warns(&exact, "few-counts"));
    assert!(exact.tests.iter().all(|test| test.simpler != "exponential"));
}

#[test]
fn the_usual_models_on_the_course_s_counts() {
    let world = fits(&example("world-population"), &[], ErrorModel::Lognormal);
    assert_eq!(world.fits[0].name, "hyperbolic");
    let hares = example("hare-lynx").fit().column("n", "hare").run().unwrap();
    assert!(warns(&hares, "cycles"));
    let alone = example("paramecium").fit().column("n", "caudatum").run().unwrap();
    assert!(alone.failures.is_empty() && !warns(&alone, "cycles"));
}

#[test]
fn bounds_that_shut_out_the_special_case_leave_nothing_to_test() {
    let yeast = example("yeast");
    let [simpler, richer] = ["exponential", "logistic"].map(|name| Model::new(name).unwrap());
    let free = yeast.fit().model(&simpler).model(&richer);
    assert_eq!(free.run().unwrap().tests.len(), 1);
    assert!(free.bound("K", 100.0, 900.0).run().unwrap().tests.is_empty());
}
