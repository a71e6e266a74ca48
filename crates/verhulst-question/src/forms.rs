//! One answer in the formats of its files.

use crate::{
    Question,
    files::{self, Target},
};
use std::io::{self, Write};
use verhulst::Error;
use verhulst_present::{Answer, draw::Picture, figure::Figure, report};

/// Whatever can fail is made first, so that writing fails only if the place written to does.
pub struct Forms<'a> {
    answer: &'a Answer,
    pub figure: Option<Figure>,
    pub picture: Option<Picture>,
    /// Whether the CSV holds the figure's numbers, in place of the answer's.
    figure_numbers: bool,
    page: String,
    model: String,
}

impl<'a> Forms<'a> {
    /// `command` is what the report shows as its source.
    pub fn new(
        question: &Question,
        answer: &'a Answer,
        formats: &[&str],
        command: &str,
    ) -> Result<Self, Error> {
        let request = &question.figure()?;
        let style = &question.order.look.style()?;
        let wants = |format: &str| formats.contains(&format);
        let chosen = request.kind.is_some();
        let pictured = ["svg", "png", "pdf"].into_iter().any(wants);
        let figure = (pictured || chosen).then(|| answer.figure(request)).transpose()?;
        let page = wants("html").then(|| report(answer, request, style, command)).transpose()?;
        Ok(Self {
            answer,
            picture: figure.as_ref().filter(|_| pictured).map(|figure| style.draw(figure)),
            figure,
            figure_numbers: chosen || (pictured && !answer.keeps_its_table()),
            page: page.unwrap_or_default(),
            model: wants("pop").then(|| answer.new_model()).transpose()?.unwrap_or_default(),
        })
    }

    /// Writes all the files whole, or none of them.
    pub fn saved(
        question: &Question,
        answer: &'a Answer,
        targets: &[Target],
        command: &str,
    ) -> Result<Self, Error> {
        let formats: Vec<&str> = targets.iter().map(|target| target.format.as_str()).collect();
        let forms = Self::new(question, answer, &formats, command)?;
        files::write_all(targets, &answer.control, |format, out| forms.write(format, out))?;
        Ok(forms)
    }

    pub fn write(&self, format: &str, out: &mut dyn Write) -> io::Result<()> {
        match (format, &self.figure, &self.picture) {
            ("csv", Some(figure), _) if self.figure_numbers => figure.write_csv(out),
            ("csv", ..) => self.answer.write_csv(out, true),
            ("svg", _, Some(picture)) => out.write_all(picture.svg.as_bytes()),
            ("png", _, Some(picture)) => picture.write_png(out),
            ("pdf", _, Some(picture)) => picture.write_pdf(out),
            ("html", ..) => out.write_all(self.page.as_bytes()),
            ("pop", ..) => out.write_all(self.model.as_bytes()),
            ("tex", ..) => out.write_all(self.answer.latex().as_bytes()),
            _ => self.answer.write_json(out),
        }
    }
}
