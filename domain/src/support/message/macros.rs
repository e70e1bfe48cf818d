//! The macros that declare the tables of messages.

/// Declares a table: an enum in which each row has a variant, its arguments, a stable code and English text.
///
/// ```text
/// messages! {
///     pub enum RoleMessage {
///         Locked = "role.locked" => "This role cannot be edited.",
///         Unknown { name: Quoted } = "role.unknown" => "There is no role named {name}.",
///         InUse { users: usize } = "role.in_use" => ("It is held by {}.", pluralize(*users, "user", "users")),
///         Ends { soon: bool } = "role.ends" => { if *soon { "It ends soon." } else { "It ends later." } },
///     }
/// }
/// ```
///
/// The text is a format string, the arguments of `format!` in parentheses, or a block whose value implements
/// `Display`. It sees each argument as a reference.
///
/// A code is `subject.what`, and never changes once it is released. Arguments are data such as names, counts
/// and other messages, never English words, which could not be translated. They are stored in the audit log, so
/// they must not reveal anything that the text hides. A new table also needs a line in `tables!`.
macro_rules! messages {
    ($(#[$table_doc:meta])* pub enum $table:ident {
        $($(#[$doc:meta])* $variant:ident $({ $($field:ident: $type:ty),* $(,)? })? = $code:literal => $text:tt),*
        $(,)?
    }) => {
        $(#[$table_doc])*
        #[derive(Clone)]
        pub enum $table {
            $($(#[$doc])* $variant $({ $($field: $type),* })?,)*
        }

        impl $table {
            pub(super) const DECLARATIONS: &[super::Declaration] =
                &[$(super::Declaration { code: $code, arguments: &[$($(stringify!($field)),*)?] }),*];

            pub(super) fn data(&self) -> super::MessageData {
                match *self {
                    $(Self::$variant { $($(ref $field),*)? } => {
                        super::MessageData::new($code, &[$($((stringify!($field), $field)),*)?])
                    })*
                }
            }
        }

        impl std::fmt::Display for $table {
            // An argument that the English leaves out may still be of use to a program or a translation.
            #[allow(unused_variables)]
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match *self {
                    $(Self::$variant { $($(ref $field),*)? } => write_english!(out, $text),)*
                }
            }
        }

        impl std::fmt::Debug for $table {
            fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, out)
            }
        }

        impl super::ToArgument for $table {
            fn to_argument(&self) -> super::Argument {
                super::Argument::Message(self.data())
            }
        }
    };
}

/// Writes a row's text, in any of the three forms that `messages!` accepts.
macro_rules! write_english {
    ($out:ident, $format:literal) => {
        write!($out, $format)
    };
    ($out:ident, ($($format:tt)*)) => {
        write!($out, $($format)*)
    };
    ($out:ident, $block:block) => {{
        #[allow(unused_braces)]
        let text = $block;
        write!($out, "{text}")
    }};
}

/// Declares [`Message`](super::Message), with one variant for each table, and exports the tables.
macro_rules! tables {
    ($($variant:ident($module:ident::$table:ident)),* $(,)?) => {
        $(pub use self::$module::$table;)*

        /// A sentence or phrase for a person to read, as a row of one of the tables with its arguments.
        ///
        /// Rows are behind an `Arc`, so that a message is small and cheap to clone whatever its arguments are.
        #[derive(Clone)]
        #[non_exhaustive]
        pub enum Message {
            $($variant(Arc<$table>),)*
            /// Text with no code of its own: it was passed in by another program, or read back from storage.
            Untyped(String),
        }

        impl Message {
            const TABLES: &[&[Declaration]] = &[$($table::DECLARATIONS),*];

            fn data(&self) -> MessageData {
                match self {
                    $(Self::$variant(row) => row.data(),)*
                    Self::Untyped(text) => MessageData::new("untyped", &[("text", text)]),
                }
            }
        }

        impl fmt::Display for Message {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$variant(row) => fmt::Display::fmt(row, out),)*
                    Self::Untyped(text) => out.write_str(text),
                }
            }
        }

        $(impl From<$table> for Message {
            fn from(row: $table) -> Self {
                Self::$variant(Arc::new(row))
            }
        })*
    };
}
