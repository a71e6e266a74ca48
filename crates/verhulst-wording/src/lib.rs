//! Everything that Verhulst says to people. Code makes a [`Message`], which is an id and its
//! arguments, and the Fluent files in `locales/` word it. `locales/README.md` says how to add one.
//!
//! This crate is internal to the project: its API may change in any release.

mod argument;
mod files;
mod front_end;
mod message;
mod page;

pub use argument::{Argument, Joint, ToArgument};
pub use front_end::FrontEnd;
pub use message::{Message, Piece};
pub use page::page_messages;

/// A [`Message`]: its id, then its arguments as `name = value`, or `name` for a variable of that
/// name. Arguments are borrowed, as `format!` borrows them.
#[macro_export]
macro_rules! message {
    ($id:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::Message::new(
            $id,
            vec![$((stringify!($name), $crate::message!(@argument $name $($value)?))),*],
        )
    };
    (@argument $name:ident) => { $crate::ToArgument::to_argument(&$name) };
    (@argument $name:ident $value:expr) => { $crate::ToArgument::to_argument(&$value) };
}

/// The words of a [`message!`], for the front end that this thread serves.
#[macro_export]
macro_rules! say {
    ($($message:tt)*) => { $crate::message!($($message)*).to_string() };
}
