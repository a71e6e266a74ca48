//! Figures: their descriptions, their geometry, and each format read back.

mod course;
mod frames;

use verhulst::{Control, Measure, Model};
use verhulst_present::{
    Answer, Outcome,
    draw::{Style, Theme},
    figure::{self, Figure, FigureKind, FigureOptions, Layer, Mark, Position},
    report,
};

fn answer(model: Model, outcome: Outcome) -> Answer {
    Answer { model, outcome, control: Control::new() }
}

fn analysis(text: &str) -> Answer {
    let model = Model::new(text).unwrap();
    answer(model.clone(), Outcome::Analysis(model.analyze().run().unwrap().into()))
}

fn simulation(text: &str, lists: &[(&str, &[f64])], until: f64) -> Answer {
    let model = Model::new(text).unwrap();
    let simulate = model.simulate().until(until).paired();
    let simulate = lists.iter().fold(simulate, |all, (name, values)| all.each(name, values));
    answer(model, Outcome::Simulation(simulate.run().unwrap()))
}

fn of_kind(kind: FigureKind) -> FigureOptions {
    FigureOptions { kind: Some(kind), ..FigureOptions::default() }
}

fn refusal(answer: &Answer, request: &FigureOptions) -> String {
    answer.figure(request).unwrap_err().to_string()
}

fn sweep(text: &str, ranges: &[(&str, f64, f64)], points: usize, measure: Measure) -> Answer {
    let model = Model::new(text).unwrap();
    let sweep =
        ranges[1..].iter().fold(model.sweep(ranges[0].0, ranges[0].1, ranges[0].2), |sweep, r| {
            sweep.across(r.0, r.1, r.2)
        });
    answer(model, Outcome::Sweep(sweep.points(points).measure(measure).run().unwrap().into()))
}

fn drawn(answer: &Answer, kind: FigureKind) -> Figure {
    answer.figure(&of_kind(kind)).unwrap()
}

fn layers<'a>(figure: &'a Figure, role: &str) -> Vec<&'a Layer> {
    figure
        .panels
        .iter()
        .flat_map(|panel| &panel.layers)
        .filter(|layer| layer.role == role)
        .collect()
}

fn outline(figure: &Figure) -> String {
    let mut text = format!("{}\n", figure.summary);
    for panel in &figure.panels {
        let [x, y] = [&panel.x, &panel.y]
            .map(|axis| format!("{} [{:.1}, {:.1}]", axis.label, axis.ends().0, axis.ends().1));
        text += &format!("  {y} against {x}\n");
        text.extend(panel.layers.iter().map(|layer| {
            format!("    {} {:?} {}", layer.role, layer.ink, layer.label).trim_end().to_owned()
                + "\n"
        }));
    }
    text + &format!(
        "  caption: {}\n",
        figure.caption.iter().flatten().map(ToString::to_string).collect::<Vec<_>>().join(", ")
    )
}

#[test]
fn descriptions() {
    let mut answers = Vec::from(
        ["allee", "quota-harvest", "lotka-volterra", "rosenzweig-macarthur", "hutchinson"]
            .map(analysis),
    );
    answers.push(sweep("logistic-map", &[("r", 2.5, 3.55)], 120, Measure::Orbit));
    answers.push(sweep("hassell", &[("r", 2.0, 20.0), ("b", 1.0, 4.0)], 8, Measure::Period));
    let [budworm, quota] = ["budworm", "quota-harvest"].map(|name| Model::new(name).unwrap());
    let along = budworm.bifurcate("r", 0.1, 1.0);
    for request in [along.clone(), along.across("K", 2.0, 20.0)] {
        answers.push(answer(budworm.clone(), Outcome::Diagram(request.run().unwrap().into())));
    }
    answers.push(answer(
        quota.clone(),
        Outcome::Harvest(quota.harvest("h", 0.0, 4.0).run().unwrap().into()),
    ));
    let all = answers.iter().flat_map(|answer| {
        figure::suitable(answer).unwrap().into_iter().map(move |kind| outline(&drawn(answer, kind)))
    });
    insta::assert_snapshot!(all.collect::<Vec<_>>().join("\n"));
}

#[test]
fn nullclines_satisfy_their_equations_on_every_branch() {
    let figure = drawn(&analysis("rosenzweig-macarthur"), FigureKind::PhasePlane);
    type Equation = fn(Position) -> f64;
    let branches: [[Equation; 2]; 2] = [
        [|[prey, _]| prey, |[prey, predators]| (1.0 - prey) * (1.0 + 3.0 * prey) / 5.0 - predators],
        [|[_, predators]| predators, |[prey, _]| prey - 0.25],
    ];
    for (layer, branches) in layers(&figure, "nullcline").into_iter().zip(branches) {
        assert!(
            layer.points().all(|point| branches.iter().any(|branch| branch(point).abs() < 1e-12))
        );
        let Mark::Line { paths, .. } = &layer.mark else { panic!() };
        assert!(branches.iter().all(|branch| {
            paths.iter().any(|path| path.iter().all(|&point| branch(point).abs() < 1e-12))
        }));
    }
}

#[test]
fn a_pole_draws_no_line() {
    let plane = drawn(
        &analysis("x' = 1/(y - 1) - x; y' = 2 - y; x(0) = 3; y(0) = 3"),
        FigureKind::PhasePlane,
    );
    let points: Vec<Position> = layers(&plane, "nullcline")[0].points().collect();
    assert!(points.len() > 50 && points.iter().all(|[x, y]| (x * (y - 1.0) - 1.0).abs() < 1e-9));
    let line = drawn(&analysis("n' = 1/(n - 2) - 1; n(0) = 5"), FigureKind::PhaseLine);
    let Mark::Line { paths, .. } = &layers(&line, "growth")[0].mark else { panic!() };
    assert_eq!(paths.len(), 2);
    assert!(
        paths.iter().all(|path| path.iter().all(|point| (point[0] > 2.0) == (path[0][0] > 2.0)))
    );
}

#[test]
fn cobweb_corners_lie_on_the_curve_and_the_diagonal() {
    let corners: Vec<Position> =
        layers(&drawn(&analysis("logistic-map"), FigureKind::Cobweb), "staircase")[0]
            .points()
            .collect();
    assert_eq!((corners[0], corners.len()), ([0.1, 0.0], 101));
    for (k, [x, y]) in corners.into_iter().enumerate().skip(1) {
        assert!((y - if k % 2 == 1 { 3.3 * x * (1.0 - x) } else { x }).abs() < 1e-14);
    }
}

#[test]
fn contours_conserve_and_arrows_follow_the_flow() {
    let figure = drawn(&analysis("lotka-volterra"), FigureKind::PhasePlane);
    let conserved =
        |[prey, predators]: Position| prey - 1.2 * prey.ln() + predators - predators.ln();
    let Mark::Line { paths, .. } = &layers(&figure, "contour")[0].mark else { panic!() };
    assert!(
        paths.len() == 5
            && paths.iter().all(|path| path
                .iter()
                .all(|&point| (conserved(point) - conserved(path[0])).abs() < 1e-4))
    );
    let Mark::Arrows(arrows) = &layers(&figure, "flow")[0].mark else { panic!() };
    assert!(
        arrows
            .iter()
            .all(|([prey, predators], [across, up])| (*across > 0.0) == (*predators < 1.0)
                && (*up > 0.0) == (*prey > 1.2))
    );
}

#[test]
fn the_fitted_slope_of_a_damped_run_is_its_exponent() {
    let figure = drawn(&analysis("x[t+1] = 2.8x(1 - x); x[0] = 0.64"), FigureKind::Divergence);
    let ends: Vec<Position> = layers(&figure, "fit")[0].points().collect();
    assert!(((ends[1][1] - ends[0][1]) / (ends[1][0] - ends[0][0]) - 0.8f64.ln()).abs() < 2e-3);
}

#[test]
fn every_format_reads_back_with_its_text() {
    let request =
        FigureOptions { title: Some("Hare <b>&\u{1b}".into()), ..FigureOptions::default() };
    let figure =
        sweep("logistic-map", &[("r", 2.5, 4.0)], 1501, Measure::Orbit).figure(&request).unwrap();
    let picture =
        Style { size: Some((360.0, 216.0)), dpi: 100.0, theme: Theme::Dark }.draw(&figure);

    let svg = resvg::usvg::roxmltree::Document::parse(&picture.svg).unwrap();
    assert!(
        svg.descendants()
            .any(|node| node.has_tag_name("text") && node.text() == Some("Hare <b>&\u{fffd}"))
    );
    assert!(
        svg.descendants().any(|node| node.has_tag_name("image")) && picture.svg.len() < 3_000_000
    );

    let mut bytes = Vec::new();
    picture.write_png(&mut bytes).unwrap();
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    assert_eq!((reader.info().size(), reader.info().pixel_dims.unwrap().xppu), ((500, 300), 3937));
    assert!(pixels[0] < 40 && pixels.iter().filter(|&&value| value > 150).count() > 5000);

    let mut bytes = Vec::new();
    picture.write_pdf(&mut bytes).unwrap();
    let pdf = lopdf::Document::load_mem(&bytes).unwrap();
    let page = pdf.get_pages()[&1];
    assert!(
        pdf.get_and_decode_page_content(page)
            .unwrap()
            .operations
            .iter()
            .any(|operation| operation.operator.eq_ignore_ascii_case("TJ"))
    );
    assert!(!pdf.get_page_fonts(page).unwrap().is_empty());
}

#[test]
fn a_missing_glyph_is_reported() {
    let titled = |title: &str| {
        let figure = analysis("logistic")
            .figure(&FigureOptions { title: Some(title.into()), ..FigureOptions::default() })
            .unwrap();
        Style::default().draw(&figure).warning()
    };
    assert_eq!(titled("Größe θ"), None);
    // No font has a glyph for a code point that Unicode has not assigned.
    assert!(titled("\u{50378}").unwrap().contains("fonts-noto-cjk"));
}

#[test]
fn the_report_keeps_the_models_words_as_text() {
    let answer =
        analysis("# <script>alert(1)</script>\nn' = r n(1 - n/K)\nr = 1 # <img src=x>\nK = 5");
    let page =
        report(&answer, &FigureOptions::default(), &Style::default(), "verhulst analyze '</pre>'")
            .unwrap();
    assert!(!page.contains("<script") && !page.contains("<img") && !page.contains("'</pre>'"));
    assert!(
        page.contains("&lt;img src=x&gt;")
            && page.contains("<mfrac>")
            && page.contains(env!("CARGO_PKG_VERSION"))
    );
    assert_eq!(page.matches("<svg").count(), 4);
    // "wOF2" in Base64: the font in which brackets stretch.
    assert!(page.contains("data:font/woff2;base64,d09GM") && page.contains("font-src data:"));
}

#[test]
fn terminal_plots_fit_their_width() {
    for name in ["logistic-map", "rosenzweig-macarthur", "d個体数/dt = 個体数(1 - 個体数/2e9)"]
    {
        let answer = analysis(name);
        for (kind, width) in
            figure::suitable(&answer).unwrap().into_iter().flat_map(|kind| [(kind, 40), (kind, 80)])
        {
            let text = answer.for_terminal(Some(&drawn(&answer, kind)), width);
            assert!(
                text.lines().all(|line| textwrap::core::display_width(line) <= width),
                "{text}"
            );
        }
    }
}
