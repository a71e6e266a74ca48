//! The built-in models, listed.

use crate::{
    table::{Datum, TableWriter},
    terminal,
    words::{Block, Section, kind_of, purpose},
};
use serde_json::{Value, json};
use std::io::{self, Write};
use verhulst::Model;
use verhulst_wording::say;

fn row(model: &Model) -> Vec<String> {
    vec![model.name().unwrap_or_default().into(), kind_of(model), purpose(model)]
}

pub fn for_terminal(models: &[Model], width: usize) -> String {
    let header = vec![say!("words-column-name"), say!("words-catalogue-column-purpose")];
    let listed = |model: &Model| vec![model.name().unwrap_or_default().into(), purpose(model)];
    let rows = [header].into_iter().chain(models.iter().map(listed));
    let hint = say!("words-catalogue-help");
    let blocks = vec![Block::Table(rows.collect()), Block::Text(String::new()), Block::Text(hint)];
    terminal::sections([Section { heading: say!("words-catalogue-heading"), blocks }].iter(), width)
}

pub fn write_csv(models: &[Model], out: &mut dyn Write) -> io::Result<()> {
    let mut sheet = TableWriter::csv(out, true);
    let header = ["name", "kind", "what it is for"].map(String::from);
    sheet.header(header, models.iter().any(|model| !row(model).concat().is_ascii()))?;
    models.iter().try_for_each(|model| sheet.row(row(model).into_iter().map(Datum::text)))?;
    sheet.finish()
}

pub fn write_json(models: &[Model], out: &mut dyn Write) -> io::Result<()> {
    let describe = |model: &Model| {
        let parameters = model.parameters().into_iter().map(|p| {
            json!({"name": p.name, "value": p.value, "range": p.range, "description": p.description})
        });
        json!({
            "name": model.name(),
            "kind": model.kind(),
            "description": purpose(model),
            "variables": model.variables(),
            "parameters": parameters.collect::<Value>(),
            "text": model.text(),
        })
    };
    let warnings: Vec<_> = models.iter().flat_map(|model| model.warnings()).collect();
    let all = json!({"format": 1, "models": models.iter().map(describe).collect::<Value>(), "warnings": warnings});
    serde_json::to_writer_pretty(&mut *out, &all)?;
    writeln!(out)
}
