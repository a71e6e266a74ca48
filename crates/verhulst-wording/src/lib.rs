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
    ($($message:tt)*) => { $crate::with_arguments!(new, $($message)*) };
}

/// The words of a [`message!`], for the front end that this thread serves.
#[macro_export]
macro_rules! say {
    ($($message:tt)*) => { $crate::with_arguments!(said, $($message)*) };
}

/// There are over a thousand uses, so each is one call that owns nothing, which compiles quickly.
#[doc(hidden)]
#[macro_export]
macro_rules! with_arguments {
    ($make:ident, $id:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::Message::$make(
            $id,
            &[$(stringify!($name)),*],
            &[$($crate::with_arguments!(@borrowed $name $($value)?)),*],
        )
    };
    (@borrowed $name:ident) => { &&$name };
    (@borrowed $name:ident $value:expr) => { &&$value };
}
