//! The Fluent files. The first word of an id names its file, and a file is parsed when it is
//! first needed, so a short command pays for few of them.

use crate::FrontEnd;
use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use std::sync::OnceLock;

type Bundle = FluentBundle<FluentResource>;

/// Each file's topic and text.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

static BUNDLES: [OnceLock<Bundle>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];

fn parse(text: &str) -> Bundle {
    // The tests refuse a file with a slip in it. Here the rest of it would still be of use.
    let resource = FluentResource::try_new(text.into()).unwrap_or_else(|(resource, _)| resource);
    let mut bundle = Bundle::new_concurrent(vec!["en".parse().unwrap_or_default()]);
    // Marks of direction around each argument would end up in files and in copied commands.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(resource);
    bundle
}

pub(crate) fn text(topic: &str) -> Option<&'static str> {
    FILES.iter().find(|(name, _)| *name == topic).map(|(_, text)| *text)
}

/// `None` if no file has the message.
pub(crate) fn word(id: &str, arguments: &FluentArgs, front_end: FrontEnd) -> Option<String> {
    let topic = id.split('-').next()?;
    let index = FILES.iter().position(|(name, _)| *name == topic)?;
    let bundle = BUNDLES[index].get_or_init(|| parse(FILES[index].1));
    let message = bundle.get_message(id)?;
    let own = front_end.attribute().and_then(|name| message.get_attribute(name));
    let pattern = own.map(|attribute| attribute.value()).or(message.value())?;
    let mut faults = Vec::new();
    let words = bundle.format_pattern(pattern, Some(arguments), &mut faults).into_owned();
    debug_assert!(faults.is_empty(), "{id}: {faults:?}");
    Some(words)
}
