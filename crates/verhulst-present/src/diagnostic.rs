//! Errors for a terminal, with the place underlined.

use crate::harmless;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use verhulst::Error;
use verhulst_wording::{FrontEnd, Message, message};

fn clipped(text: &str) -> String {
    let text = harmless(text);
    text.char_indices().nth(600).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

/// Styled with ANSI codes, which the caller's stream strips where they do not belong.
pub fn diagnose(error: &Error, front_end: FrontEnd, width: usize) -> String {
    let name = message!("common-error").worded_for(front_end);
    Renderer::styled().term_width(width).render(&[laid_out(error, front_end, Some(name))])
}

/// Plain text, for an exception, whose type already says that it is an error.
pub fn explain(error: &Error, front_end: FrontEnd, width: usize) -> String {
    Renderer::plain().term_width(width).render(&[laid_out(error, front_end, None)])
}

fn laid_out(error: &Error, front_end: FrontEnd, name: Option<String>) -> Group<'static> {
    let worded = |message: &Message| clipped(&message.worded_for(front_end));
    let level = Level::ERROR.with_name(name);
    let Error::Input(input) = error else {
        return Group::with_title(level.primary_title(worded(&error.wording())));
    };
    let mut group = Group::with_title(level.primary_title(worded(&input.fault)));
    if let (Some(text), Some(span)) = (&input.text, &input.span) {
        let place = |offset: usize| harmless(&text[..offset]).len();
        let snippet = Snippet::source(harmless(text)).path(input.file.as_deref().map(harmless));
        group = group.element(
            snippet.annotation(AnnotationKind::Primary.span(place(span.start)..place(span.end))),
        );
    }
    let help = Level::HELP.with_name(Some(worded(&message!("common-help"))));
    group.element(help.message(worded(&input.advice)))
}
