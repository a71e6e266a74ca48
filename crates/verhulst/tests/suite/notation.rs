//! Products without spaces, pasted LaTeX, and the hints for names that have no value.

use crate::*;
use verhulst::data::Table;

fn names(text: &str, settings: &str) -> String {
    let mut names: Vec<String> =
        model(text, settings).parameters().into_iter().map(|parameter| parameter.name).collect();
    names.sort();
    names.join(" ")
}

fn refusal(text: &str, settings: &str) -> String {
    let set = |model: Model, typed: &str| match internal::setting(typed)? {
        (name, internal::Setting::Value(value)) => model.set(&name, value),
        other => panic!("{other:?}"),
    };
    let model =
        Model::parse(text).and_then(|model| settings.split_whitespace().try_fold(model, set));
    model.and_then(|model| model.simulate().until(1.0).run()).unwrap_err().to_string()
}

fn hints(text: &str) -> Vec<String> {
    let warnings = Model::parse(text).unwrap().derive().run().unwrap().warnings;
    let hints = warnings.into_iter().filter(|warning| warning.kind == "unknown-name");
    hints.map(|warning| warning.message.split_once("mean ").unwrap().1.to_owned()).collect()
}

#[test]
fn rickers_map_in_many_hands() {
    for text in [
        "N_{t+1} = N_te^{r(1 - N_t/K)}",
        "N_{t+1} = N_texp(r - rN_t/K)",
        "N_t = N_{t-1}exp(r - rN_{t-1}/K)",
        r"N_{t+1} = N_t \exp\left[ r \left( 1 - \frac{N_t}{K} \right) \right].",
        r"$$ N_{t+1} = N_{t}\,\mathrm{e}^{r\left\{1-\dfrac{N_t}K\right\}}, $$",
        r"\[ N_{t+1} = \frac{N_t}{\exp\bigl(r \cdot \frac{N_t - K}{K}\bigr)} \label{eq:ricker} \]",
        "\\begin{equation}\nN_{t+1} =\n  N_t e^{r} % Ricker 1954\n  \\times e^{-rN_t/K}\n\\end{equation}",
        "N_{t+1} &= N_t ¥exp(r - r ¥frac{N_t}{K})",
    ] {
        close(last(&run(text, "r=1.5 K=8 N=2", 1.0), "N"), 2.0 * 1.125f64.exp(), 1e-14);
    }
}

#[test]
fn an_epidemic_from_a_paper() {
    let text = r"\begin{align}
        \frac{\mathrm{d}S}{\mathrm{d}t} &= \mu N - \frac{\beta SI}{N} - \mu S, \nonumber \\[2pt]
        \dot{I} &= \frac{\beta SI}{N} - (\gamma + \mu) I, \\
        \frac{d R}{d t} &= \gamma I \\
            & \quad - \mu R, \qquad N = S + I + R.
        \end{align}
        mu = 0.5";
    let spaced = "S' = 0.5 - 3 S I - 0.5 S; I' = 3 S I - 1.5 I; R' = I - 0.5 R";
    let start = "S=0.9 I=0.1 R=0";
    let pasted = run(text, &format!("beta=3 γ=1 {start}"), 4.0);
    close(last(&pasted, "I"), last(&run(spaced, start, 4.0), "I"), 1e-7);
}

#[test]
fn equations_from_wikipedia() {
    let text = r"{\displaystyle {\begin{aligned}{\frac {dx}{dt}}&=\alpha x-\beta xy,\\
        {\dot {y}}&=-\gamma y+{\frac {\delta }{2}}xy.\end{aligned}}}";
    rests_at(&analyze(text, "alpha=2 beta=4 gamma=3 delta=1"), &[&[0.0, 0.0], &[6.0, 0.5]]);
}

#[test]
fn a_parameter_e_that_is_also_raised_gets_a_warning() {
    let warns = |text: &str| model(text, "").warnings().iter().any(|w| w.kind == "power-of-e");
    assert!(warns("P_{t+1} = eP_t(1 - e^{-P_t})"));
    assert!(!warns("P_{t+1} = cP_t(1 - e^{-P_t})") && !warns("P_{t+1} = eP_t exp(-P_t)"));
}

#[test]
fn latex_means_what_it_shows() {
    for (expression, want) in [
        (r"\frac12 x + \frac1x", 1.5 + 1.0 / 3.0),
        (r"x/\frac{a}{4} + \frac{a}{4}^2 x", 6.75),
        (r"x^2a + \sqrt x^2 + \sqrt{x + 1}", 23.0),
        (r"\left| a - x \right| + \log_{10}(1000) + \ln\frac{x}{3}", 4.0),
        (r"\max(a, x) \div 2 + \cos(\pi) + 1 \times 10^{-1}", 0.6),
        (r"b_\mathrm{max} + L_{\infty} + c_{1,2}; b_max = 1; L_inf = 2; c_12 = 4", 7.0),
        (r"\Delta t \, x + \varepsilon; Δt = 0.5; ε = 1", 2.5),
    ] {
        close(
            last(&run(&format!("x_{{t+1}} = {expression}; a = 2"), "x=3", 1.0), "x"),
            want,
            1e-14,
        );
    }
}

#[test]
fn latex_that_could_be_misread_is_refused() {
    for (right, says) in [
        (r"rn \qquad (2.3)", "not an equation"),
        (r"n \begin{cases} -1 & t < 1 \\ -2 & t \ge 1 \end{cases}", "cases"),
        (r"\sqrt[3]{n}", "square roots"),
        (r"\log_2(n)", "logs"),
        (r"\ln \frac{2}{n} n", "needs brackets"),
        (r"n \text{ (prey)}", "no name"),
        (r"5% \cdot n", "percentage"),
        (r"0,5 \cdot n", "comma"),
        (r"\frac{n}", "missing"),
        (r"\frac{n}{2", "never closed"),
        (r"\hat{r} n", r"`\hat`"),
        (r"\epsilon n - \varepsilon", "both read as"),
    ] {
        let message = refusal(&format!("n' = {right}"), "");
        assert!(message.contains(says), "{right}: {message}");
    }
}

#[test]
fn names_are_cut_or_kept_by_the_rules() {
    for (text, settings, want) in [
        ("H' = rH - aHP; P' = eaHP - mP", "", "a e m r"),
        ("H' = r_HH - aHP; P' = -r_PP + bHP", "", "a b r_H r_P"),
        ("N_1' = r_1N_1 - a_{12}N_1N_2; N_2' = -dN_2", "", "a_12 d r_1"),
        ("S' = muN - betaSI/N; I' = betaSI/N - gammaI; N = S + I", "", "beta gamma mu"),
        ("c' = p c(t - T) - gc(t)", "", "T g p"),
        ("N(t) = K/(1 + ce^{-rt})", "", "K c r"),
        ("y(x) = ax^b + cx", "", "a b c"),
        ("N' = r_mN(1 - N/K) - mu_maxN^2", "", "K mu_max r_m"),
        ("N_{t+1} = s_AN_t + fN_{t-1}", "", "f s_A"),
        // Programmers' names.
        ("H' = rH*H - aHP", "", "aHP rH"),
        ("H' = rH H - mP; P' = -P", "", "mP rH"),
        ("H' = a - aH H", "", "a aH"),
        ("S' = D - m S/(KS + S)", "", "D KS m"),
        (r"S' = D - \frac{S^2}{KS^2 + S^2}", "", "D KS"),
        ("a' = theta - b e t a; b = 1", "", "b e theta"),
        ("H' = 1/cH + c", "", "c cH"),
        ("x' = m - a - Kmax x", "", "Kmax a m"),
        ("N[t+1] = N + dt (b - d N) + Nt", "", "Nt b d dt"),
        ("y(t) = 1/(1 + (t/Ke)^n + Ke^n)", "", "Ke n"),
        ("個体数' = 総個体数 - 個体数", "", "総個体数"),
        // Two ways to cut it.
        ("x' = abx; a = 1; b = 1; ab = 1", "", "a ab abx b"),
        // A value decides.
        ("n' = an", "an=2", "an"),
        ("N' = -aN/(1 + aT_{h}N)", "T_h=1", "T_h a"),
        ("n' = r*n - an", "a=2", "a r"),
        ("n' = -qEn", "q=1 E=2", "E q"),
        ("H' = -aH/(1 + ahH)", "h=1", "a h"),
    ] {
        assert_eq!(names(text, settings), want, "{text}");
    }
}

#[test]
fn a_power_takes_the_last_factor() {
    assert_eq!(last(&run("N_{t+1} = bN_t^2", "b=2 N=3", 1.0), "N"), 18.0);
}

/// Each of these ran in the first release, where no name was ever cut.
#[test]
fn a_name_with_a_value_stays_whole_however_it_gets_one() {
    assert_eq!(last(&run("x[t+1] = x; x[0] = Bx", "Bx=2", 1.0), "x"), 2.0);
    assert_eq!(last(&run("x[t+1] = rx(t + 1)", "rx=2", 3.0), "x"), 6.0);
    assert_eq!(last(&run("x[t+1] = f(x)", "f=2 x=3", 1.0), "x"), 6.0);
    let model = Model::parse("x' = Kx - x").unwrap();
    let runs = model.simulate().each("Kx", &[2.0, 5.0]).until(40.0).run().unwrap().runs;
    close(last(&runs[1], "x"), 5.0, 1e-8);
    let sweep = model.sweep("Kx", 1.0, 2.0).points(2).run().unwrap();
    assert_eq!(sweep.axes[0].name, "Kx");
    let stored = model.set("Kx", 3.0).unwrap().stored().restore().map(Model::from).unwrap();
    rests_at(&stored.analyze().run().unwrap(), &[&[3.0]]);
    assert!(stored.warnings().is_empty());
}

#[test]
fn a_range_brings_its_name_out_of_a_product() {
    let model = model("n' = n(1 - n) - H; H = qEn", "q=2").with_yield("H").unwrap();
    let best = model.harvest("E", 0.0, 1.0).run().unwrap().best;
    close(best.amount, 0.25, 1e-9);
    close(best.at.values()[0], 0.25, 1e-6);
    assert!(model.with_yield("G").unwrap_err().to_string().contains("H"));
}

#[test]
fn a_fit_estimates_the_letters_of_a_product() {
    let rows: String =
        (0..8).map(|t| format!("{t},{}\n", 3.0 * (0.4 * f64::from(t)).exp())).collect();
    let table =
        Table::from_bytes("counts.csv", format!("t,n\n{rows}").into_bytes()).read().unwrap();
    for (text, warning) in
        [("dn/dt = rn", "product"), ("n(t) = ce^{rt}", "product"), ("n' = r(n)", "unknown-name")]
    {
        let fit = table.fit().model(&Model::parse(text).unwrap()).run().unwrap().fits.remove(0);
        close(fit.estimates.get("r").unwrap().value, 0.4, 1e-6);
        assert!(fit.warnings.iter().any(|found| found.kind == warning), "{text}");
    }
}

#[test]
fn what_has_two_readings_or_no_meaning_is_refused() {
    for (text, settings, says) in [
        ("H' = 1/cH", "c=2", "`(c H)`"),
        ("n' = e^rt", "r=2", "exponent"),
        ("n' = f(n)", "", "`f` is not defined"),
        ("N_{t+1} = rN_{t+1}", "r=1", "future"),
        ("N_{t+1} = r Nt", "r=1", "`N_t`"),
        ("n' = rn", "r=1 rn=2", "no `r`"),
        ("n' = r(1 - n/K n", "", "never closed"),
        ("N_{t+1 = rN_t", "", "never closed"),
        (r"\frac{dn}{dt}{} = 1", "", "left side"),
        (r"\frac{dn}{dt = 1}", "", "left side"),
    ] {
        let message = refusal(text, settings);
        assert!(message.contains(says), "{text}: {message}");
    }
}

#[test]
fn only_a_likely_slip_gets_a_hint() {
    for text in [
        "N' = r N (1 - N(t - tau)) - N(t - lag)",
        "y' = ymax (1 - y) - cost (y - 1)",
        "H' = r H - H P/(1 + h H); P' = H P - p P",
        "x' = gain - death x - depth x^2; depth = 1",
        "H' = rH*H - aH*H^2",
        "x' = a_1 - a_2 x - mu_S - mu_E; a_1 = 1; mu_E = 1",
    ] {
        assert_eq!(hints(text), [""; 0], "{text}");
    }
    for (text, want) in [
        ("n' = epx(-n) - n", "`exp`?"),
        ("n' = growht - n; growth = 1", "`growth`?"),
        ("n' = r n (1 - n/k); K = 2", "`K`?"),
        ("n' = 1 - qEn", "`q E n`?"),
        ("n' = Exp(n) - 2", "`exp`?"),
        ("n' = 1 - ab^n", "`a b`?"),
        ("N' = -aN/(1 + aT_hN)", "`a T_h N`?"),
        ("n' = r*n - aHn; H = 2n", "`a H n`?"),
        ("n' = pa^m - a n", "`p a`?"),
    ] {
        assert_eq!(hints(text), [want], "{text}");
    }
}

/// Of 2^39 ways to cut each of these names, two are enough to leave it whole.
#[test]
fn a_name_with_countless_readings_takes_no_time() {
    let parts: String = (1..20).map(|k| format!("{} = 1\n", "a".repeat(k))).collect();
    let terms: Vec<String> = (20..40).map(|k| format!("{}x", "a".repeat(k))).collect();
    let model = Model::parse(&format!("{parts}x' = {}", terms.join(" + "))).unwrap();
    assert_eq!(model.parameters().len(), 39);
}
