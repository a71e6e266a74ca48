//! Holds the Fluent files against the code that uses them.

mod fluent;
mod package;
mod page;
mod sources;

use std::collections::BTreeSet;

fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn every_message_that_is_used_exists_and_gets_its_arguments() {
    let entries = fluent::entries();
    assert_none(sources::uses().into_iter().filter_map(|used| {
        let mut taken = BTreeSet::new();
        for id in [&used.id].into_iter().chain(&used.help) {
            let Some(entry) = entries.get(id) else {
                return Some(format!("{}: no message {id}", used.file));
            };
            taken.extend(entry.variables.iter().cloned());
        }
        (taken != used.arguments).then(|| {
            let given = &used.arguments;
            format!("{}: {} is given {given:?}, but takes {taken:?}", used.file, used.id)
        })
    }));
}

#[test]
fn every_message_is_used() {
    let ids = |used: sources::Use| [used.id].into_iter().chain(used.help);
    let used: BTreeSet<String> = sources::uses().into_iter().flat_map(ids).collect();
    assert_none(fluent::entries().into_keys().filter(|id| !used.contains(id)));
}

#[test]
fn only_a_terminal_is_told_of_flags_and_commands() {
    let is_for_a_terminal = |text: &str| {
        let is_a_flag = |rest: &str| rest.starts_with(|c: char| c.is_ascii_lowercase());
        text.split("--").skip(1).any(is_a_flag) || text.contains("`verhulst ")
    };
    let mut faults = Vec::new();
    for (id, entry) in fluent::entries() {
        if ["terminal-", "help-", "page-"].iter().any(|own| id.starts_with(own)) {
            continue;
        }
        // The page may send people to a terminal for what it cannot do.
        let page = entry
            .attributes
            .get("page")
            .map_or(&*entry.text, |text| if text.contains("terminal") { "" } else { text });
        let python = entry.attributes.get("python").unwrap_or(&entry.text);
        let readers = [("page", page), ("python", python)];
        let misled = readers.into_iter().filter(|(_, text)| is_for_a_terminal(text));
        faults.extend(misled.map(|(name, _)| format!("{id} needs a .{name} in its own terms")));
        let unknown =
            entry.attributes.keys().filter(|name| !["page", "python"].contains(&&***name));
        faults.extend(unknown.map(|name| format!("{id}: .{name} is no front end")));
    }
    assert_none(faults);
}

#[test]
fn the_pages_own_messages_have_no_variants() {
    let own = fluent::entries().into_iter().filter(|(id, _)| id.starts_with("page-"));
    let varies = |entry: &fluent::Entry| entry.text.contains('\n') || !entry.attributes.is_empty();
    assert_none(own.filter(|(_, entry)| varies(entry)).map(|(id, _)| id));
}

#[test]
fn the_page_uses_only_the_messages_that_it_is_served() {
    let foreign = page::uses().into_iter().filter(|used| !used.id.starts_with("page-"));
    assert_none(foreign.map(|used| format!("{}: {}", used.file, used.id)));
}

#[test]
fn no_sentence_stands_in_the_code() {
    assert_none(sources::sentences());
}
