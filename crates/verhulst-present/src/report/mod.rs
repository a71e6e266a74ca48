//! One page that holds a whole answer. It needs no network, font file or script.

use crate::{
    Answer, Outcome,
    draw::Style,
    figure::{self, Figure, FigureKind, FigureOptions},
    formula::Notation::MathMl,
    number::given,
    text::escape,
    words::{self, Block, Phrase, Section},
};
use base64::{Engine, engine::general_purpose::STANDARD};
use verhulst::{AttractorKind, Error, Model, Parameter, Warning};
use verhulst_wording::say;

/// STIX Two Math, cut down to the signs that formulas use. Brackets stretch only in a font made for
/// mathematics, which many systems lack.
pub const MATH_FONT: &[u8] = include_bytes!("../../fonts/STIXTwoMath-Subset.woff2");

/// Statements that are typeset. The model's text below them has the rest.
const EQUATIONS: usize = 60;

fn table(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let row = |(index, cells): (usize, Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>\n",
            cells.iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect::<String>()
        )
    };
    format!(
        "<div class=\"scroll\"><table>\n{}</table></div>\n",
        rows.into_iter().enumerate().map(row).collect::<String>()
    )
}

/// Escapes a sentence, and sets its `quoted` words as code.
fn with_code(text: &str) -> String {
    if !text.matches('`').count().is_multiple_of(2) {
        return escape(text);
    }
    let part = |(index, words): (usize, &str)| match index % 2 {
        0 => escape(words),
        _ => format!("<code>{}</code>", escape(words)),
    };
    text.split('`').enumerate().map(part).collect()
}

pub(crate) fn blocks(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Text(text) => format!("<p>{}</p>\n", with_code(text)),
        Block::Table(rows) => {
            table(rows.iter().map(|row| row.iter().map(|cell| escape(cell)).collect()))
        }
        Block::Line(depth, phrases) => {
            let set = |phrase: &Phrase| match phrase {
                Phrase::Words(text) => escape(text),
                _ => format!("<math displaystyle=\"true\">{}</math>", phrase.set(MathMl)),
            };
            format!(
                "<p class=\"scroll line depth-{depth}\">{}</p>\n",
                phrases.iter().map(set).collect::<String>()
            )
        }
        Block::Matrix(depth, rows) => {
            format!(
                "<p class=\"scroll line depth-{depth}\"><math>{}</math></p>\n",
                MathMl.matrix(rows)
            )
        }
    };
    blocks.iter().map(block).collect()
}

pub(crate) fn section(Section { heading, blocks: own }: &Section) -> String {
    let bracket = say!("report-aside-opens");
    let heading = match heading.split_once(&bracket) {
        Some((subject, aside)) => {
            let (space, bracket) = bracket.split_at(bracket.len() - bracket.trim_start().len());
            format!("{}{space}<small>{bracket}{}</small>", escape(subject), escape(aside))
        }
        None => escape(heading),
    };
    format!("<h2>{heading}</h2>\n{}", blocks(own))
}

pub(crate) fn equations(model: &Model) -> String {
    let set = |statement| {
        format!("<math display=\"block\">{}</math>\n", MathMl.statement(statement, model))
    };
    format!(
        "<div class=\"scroll equations\">{}</div>\n",
        words::equations(model).take(EQUATIONS).map(set).collect::<String>()
    )
}

pub(crate) fn model(model: &Model, varied: &[&str]) -> String {
    let parameters = model.parameters();
    let rows = parameters.iter().map(|parameter| {
        let value = parameter
            .value
            .filter(|_| !varied.contains(&parameter.name.as_str()))
            .map_or(if varied.is_empty() { String::new() } else { say!("report-varied") }, given);
        vec![
            format!("<math>{}</math>", MathMl.name(&parameter.name)),
            value,
            escape(parameter.description.as_deref().unwrap_or("")),
        ]
    });
    let meaning = if parameters.iter().any(|parameter| parameter.description.is_some()) {
        say!("words-column-meaning")
    } else {
        String::new()
    };
    let header = [say!("report-column-parameter"), say!("report-column-value"), meaning]
        .map(|name| escape(&name))
        .into();
    let is_bare =
        |parameter: &Parameter| parameter.value.is_none() && parameter.description.is_none();
    let prose: String = model.preamble().map(|line| escape(line) + "<br>\n").collect();
    let values = if parameters.iter().all(is_bare) {
        String::new()
    } else {
        table([header].into_iter().chain(rows))
    };
    format!("<p class=\"lead\">{prose}</p>\n{}{values}", equations(model))
}

pub(crate) fn notes(answer: &Answer) -> String {
    let note = |warning: &Warning| {
        format!("<p class=\"note\">{}</p>\n", with_code(&warning.wording.to_string()))
    };
    answer.warnings().iter().map(note).collect()
}

/// The figures worth a reader's time. A sweep shows only what it measured.
fn figures(answer: &Answer, request: &FigureOptions) -> Result<Vec<Figure>, Error> {
    let mut kinds = match figure::suitable(answer) {
        // Closed forms need no values, and figures do.
        Err(Error::Input(_)) if request.kind.is_none() => return Ok(Vec::new()),
        kinds => kinds?,
    };
    let first = request.kind.unwrap_or(kinds[0]);
    kinds.retain(|&kind| match (&answer.outcome, kind) {
        (Outcome::Sweep(_), _) => false,
        (Outcome::Analysis(result), FigureKind::Divergence | FigureKind::Sensitivity) => {
            result.attractor.kind == AttractorKind::Chaos
        }
        (_, FigureKind::Sensitivity) => false,
        _ => true,
    });
    kinds.retain(|&kind| kind != first);
    let mut figures = vec![answer.figure(request)?];
    if matches!(answer.outcome, Outcome::Description(_) | Outcome::Fits(_)) && !request.log {
        figures
            .extend(answer.figure(&FigureOptions { log: true, ..FigureOptions::default() }).ok());
    }
    for kind in kinds {
        match answer.figure(&FigureOptions {
            kind: Some(kind),
            period: request.period,
            beside: request.beside.clone(),
            ..FigureOptions::default()
        }) {
            Ok(figure) => figures.push(figure),
            // Such as eigenvalues where there is no equilibrium.
            Err(Error::Input(_)) => {}
            Err(other) => return Err(other),
        }
    }
    Ok(figures)
}

/// The model, or how the counts were read.
fn subject(answer: &Answer, heading: &Section) -> String {
    match &answer.outcome {
        Outcome::Description(_) => blocks(&heading.blocks),
        Outcome::Fits(_) => blocks(&heading.blocks) + &equations(&answer.model),
        Outcome::Derivation { result, .. } => {
            model(&answer.model, &[]) + &blocks(&words::derivation::assumptions(result))
        }
        _ => model(&answer.model, &answer.varied()),
    }
}

fn captioned(figures: &[Figure], style: &Style) -> String {
    if figures.is_empty() {
        return String::new();
    }
    let figure = |(number, figure): (usize, &Figure)| {
        format!(
            "<figure>{}<figcaption><b>{}</b> {}</figcaption></figure>\n",
            style.draw(figure).svg,
            escape(&say!("report-figure", number)),
            escape(&say!("words-sentence", clause = figure.summary))
        )
    };
    let figures: String = (1..).zip(figures).map(figure).collect();
    format!("<h2>{}</h2>\n{figures}", escape(&say!("report-figures")))
}

fn to_reproduce(answer: &Answer, command: &str) -> String {
    let listing = |lead: String, code: &str| {
        format!("<p>{}</p>\n<pre>{}</pre>\n", escape(&lead), escape(code))
    };
    let mut html = format!("<h2>{}</h2>\n", escape(&say!("report-to-reproduce")));
    html += &listing(say!("report-version", version = env!("CARGO_PKG_VERSION")), command);
    if !matches!(answer.outcome, Outcome::Description(_)) {
        html += &listing(say!("report-model-text"), answer.model.text().trim());
    }
    html
}

/// The user's changes apply to the first figure. `command` is what reproduces the page.
pub fn report(
    answer: &Answer,
    request: &FigureOptions,
    style: &Style,
    command: &str,
) -> Result<String, Error> {
    let heading = answer.heading();
    let body = [
        subject(answer, &heading),
        answer.findings().iter().map(section).collect(),
        notes(answer),
        captioned(&figures(answer, request)?, style),
        to_reproduce(answer, command),
    ];
    Ok(page(&heading.heading, &body.concat()))
}

fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    let language = say!("report-language");
    let font = format!(
        "@font-face {{ font-family: \"Verhulst Math\"; src: url(data:font/woff2;base64,{}); }}\n",
        STANDARD.encode(MATH_FONT)
    );
    format!(
        "<!DOCTYPE html>\n<html lang=\"{language}\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{font}{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}</body>\n</html>\n",
        include_str!("report.css"),
    )
}
