use crate::{
    arguments::Subject,
    console,
    files::{self, Target},
};
use verhulst::Error;
use verhulst_present::Answer;
pub const FORMATS: &[&str] = &["csv", "json"];
pub fn deliver(answer: &Answer, _: &Subject, targets: &[Target], json: bool) -> Result<(), Error> {
    let control = &answer.control;
    answer.warnings().iter().for_each(|warning| console::note(&warning.message));
    files::write_all(targets, control, |format, out| {
        if format == "csv" { answer.write_csv(out, true) } else { answer.write_json(out) }
    })?;
    if json {
        console::print(control, |out| answer.write_json(out))
    } else {
        console::print_styled(control, &answer.for_terminal(None, console::width()))
    }
}
