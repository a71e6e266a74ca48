//! Sends one answer to its files and to standard output. Nothing is drawn that is not asked for.

use crate::{
    console,
    files::{self, Target},
};
use verhulst::Error;
use verhulst_present::{Answer, draw::Style, figure::Request, report};

pub const FORMATS: &[&str] = &["csv", "json", "svg", "png", "pdf", "html"];

pub struct Delivery {
    pub targets: Vec<Target>,
    pub json: bool,
    pub latex: bool,
    pub request: Request,
    pub style: Style,
}

/// The command as a POSIX shell would need it typed.
fn command() -> String {
    let quoted =
        |word: String| match word.chars().all(|c| c.is_alphanumeric() || "-_=.,/+:".contains(c)) {
            true if !word.is_empty() => word,
            _ => format!("'{}'", word.replace('\'', r"'\''")),
        };
    let arguments = std::env::args_os().skip(1).map(|word| quoted(word.to_string_lossy().into()));
    ["verhulst".into()].into_iter().chain(arguments).collect::<Vec<_>>().join(" ")
}

impl Delivery {
    fn wants(&self, formats: &[&str]) -> bool {
        self.targets.iter().any(|target| formats.contains(&target.format.as_str()))
    }

    pub fn send(&self, answer: &Answer) -> Result<(), Error> {
        let (control, chosen) = (&answer.control, self.request.kind.is_some());
        let pictured = self.wants(&["svg", "png", "pdf"]);
        // A series or a sweep is its own figure's numbers.
        let figure_numbers = chosen || (pictured && !answer.is_tabular());
        let figure = (pictured || chosen).then(|| answer.figure(&self.request)).transpose()?;
        let picture = figure.as_ref().filter(|_| pictured).map(|figure| self.style.draw(figure));
        let page = self
            .wants(&["html"])
            .then(|| report(answer, &self.request, &self.style, &command()))
            .transpose()?;
        let model = self.wants(&["pop"]).then(|| answer.new_model()).transpose()?;
        files::write_all(&self.targets, control, |format, out| {
            match (format, &figure, &picture) {
                ("csv", Some(figure), _) if figure_numbers => figure.write_csv(out),
                ("csv", ..) => answer.write_csv(out, true),
                ("svg", _, Some(picture)) => out.write_all(picture.svg.as_bytes()),
                ("png", _, Some(picture)) => picture.write_png(out),
                ("pdf", _, Some(picture)) => picture.write_pdf(out),
                ("html", ..) => out.write_all(page.as_deref().unwrap_or_default().as_bytes()),
                ("pop", ..) => out.write_all(model.as_deref().unwrap_or_default().as_bytes()),
                ("tex", ..) => out.write_all(answer.latex().as_bytes()),
                _ => answer.write_json(out),
            }
        })?;

        let in_words = !self.json && (console::is_terminal() || !answer.is_tabular());
        if self.latex {
            console::print(control, |out| out.write_all(answer.latex().as_bytes()))?;
        } else if in_words {
            // In a few rows of text, a series reads better than a phase plane.
            let sketch =
                Request { kind: self.request.kind.or(answer.sketch()), ..self.request.clone() };
            let plot = match figure.filter(|_| chosen) {
                _ if !self.targets.is_empty() => None,
                None => answer.has_a_sketch().then(|| answer.figure(&sketch)).transpose()?,
                figure => figure,
            };
            console::print_styled(control, &answer.for_terminal(plot.as_ref(), console::width()))?;
        } else if self.json {
            console::print(control, |out| answer.write_json(out))?;
        } else if self.targets.is_empty() {
            console::print(control, |out| answer.write_csv(out, false))?;
        }
        let stops = if in_words { Vec::new() } else { answer.stops() };
        let warnings = answer.warnings().iter().map(|warning| warning.message.clone());
        warnings
            .chain(stops)
            .chain(picture.and_then(|picture| picture.warning()))
            .for_each(|note| console::note(&note));
        Ok(())
    }
}
