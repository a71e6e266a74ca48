//! The options that take one of a few words.

use super::{Choice, Item, Value};
use verhulst::{
    ErrorModel, Measure,
    data::{DateOrder, DecimalMark, Layout},
};
use verhulst_present::{
    draw::Theme,
    figure::{FigureKind, Part},
};
use verhulst_wording::{Joint, Message, message};

trait Chosen: Copy + PartialEq {
    /// Each with its word, and what the help says of it.
    fn all() -> Vec<(Self, &'static str, Option<Message>)>;
}

impl<T: Chosen> Item for T {
    fn read(value: &Value) -> Result<Self, Message> {
        let word = value.word();
        let all = T::all();
        let found = all.iter().find(|(_, name, _)| *name == word);
        found.map(|(chosen, ..)| *chosen).ok_or_else(|| {
            let names = Joint::Comma.list(all.iter().map(|(_, name, _)| name));
            message!("question-choice-help", names)
        })
    }

    fn word(&self) -> String {
        let found = T::all().into_iter().find(|(other, ..)| other == self);
        found.map(|(_, name, _)| name.into()).unwrap_or_default()
    }

    fn choices() -> Vec<Choice> {
        T::all().into_iter().map(|(_, name, help)| Choice { name, help }).collect()
    }
}

impl Chosen for Measure {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![
            (Self::Orbit, "orbit", Some(message!("help-measure-orbit"))),
            (Self::Lyapunov, "lyapunov", Some(message!("help-measure-lyapunov"))),
            (Self::Period, "period", Some(message!("help-measure-period"))),
            (Self::Range, "range", Some(message!("help-measure-range"))),
            (Self::Final, "final", Some(message!("help-measure-final"))),
        ]
    }
}

impl Chosen for ErrorModel {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![
            (Self::Normal, "normal", Some(message!("help-error-normal"))),
            (Self::Lognormal, "lognormal", Some(message!("help-error-lognormal"))),
            (Self::Poisson, "poisson", Some(message!("help-error-poisson"))),
        ]
    }
}

impl Chosen for DecimalMark {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![(Self::Point, "point", None), (Self::Comma, "comma", None)]
    }
}

impl Chosen for DateOrder {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![
            (Self::DayFirst, "day-first", None),
            (Self::MonthFirst, "month-first", None),
            (Self::YearFirst, "year-first", None),
        ]
    }
}

impl Chosen for Layout {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![(Self::Down, "down", None), (Self::Across, "across", None)]
    }
}

impl Chosen for Theme {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        vec![
            (Self::Light, "light", None),
            (Self::Dark, "dark", None),
            (Self::Print, "print", Some(message!("help-theme-print"))),
        ]
    }
}

impl Chosen for FigureKind {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        Self::ALL.map(|kind| (kind, kind.name(), Some(kind.description()))).into()
    }
}

impl Chosen for Part {
    fn all() -> Vec<(Self, &'static str, Option<Message>)> {
        Self::ALL.map(|part| (part, part.name(), Some(part.description()))).into()
    }
}
