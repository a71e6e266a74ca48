//! What the Fluent files hold.

use fluent_syntax::{
    ast::{self, Expression, InlineExpression, Pattern, PatternElement},
    parser,
};
use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

#[derive(Default)]
pub struct Entry {
    /// The words of all its variants.
    pub text: String,
    pub attributes: BTreeMap<String, String>,
    pub variables: BTreeSet<String>,
}

/// Gives a pattern's words, and adds to its variables.
fn read(pattern: &Pattern<&str>, variables: &mut BTreeSet<String>) -> String {
    let mut text = String::new();
    for element in &pattern.elements {
        let (inline, variants) = match element {
            PatternElement::TextElement { value } => {
                text += value;
                continue;
            }
            PatternElement::Placeable { expression } => match expression {
                Expression::Inline(inline) => (inline, &[][..]),
                Expression::Select { selector, variants } => (selector, &variants[..]),
            },
        };
        match inline {
            InlineExpression::VariableReference { id } => drop(variables.insert(id.name.into())),
            InlineExpression::StringLiteral { value } => text += value,
            other => panic!("a message takes variables and literals only, not {other:?}"),
        }
        text.extend(variants.iter().map(|variant| read(&variant.value, variables) + "\n"));
    }
    text
}

pub fn entries() -> BTreeMap<String, Entry> {
    let mut entries = BTreeMap::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("locales/en")).unwrap() {
        let path = file.unwrap().path();
        let topic = path.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        let resource = parser::parse(text.as_str()).unwrap_or_else(|(_, faults)| {
            let line = text[..faults[0].pos.start].lines().count();
            panic!("{topic}.ftl, line {line}: {}", faults[0])
        });
        for item in &resource.body {
            let ast::Entry::Message(message) = item else { continue };
            let id = message.id.name;
            assert_eq!(id.split('-').next(), Some(topic), "{id} is in the wrong file");
            let mut entry = Entry::default();
            entry.text = read(message.value.as_ref().expect(id), &mut entry.variables);
            for attribute in &message.attributes {
                let text = read(&attribute.value, &mut entry.variables);
                entry.attributes.insert(attribute.id.name.into(), text);
            }
            assert!(entries.insert(id.to_owned(), entry).is_none(), "{id} stands twice");
        }
    }
    entries
}
