//! Validators for names, ids, emails and passwords. Each returns the text in the form in which it is stored.

use super::limits;
use super::message::{InputMessage, Message};
use super::text::{clean, clean_email, fold, is_quotation_mark};

/// Valid text, or what is wrong with it.
pub type Checked = Result<String, Message>;

/// A single line, trimmed. It may be empty.
pub fn line(text: &str, longest: usize) -> Checked {
    if text.trim().chars().any(char::is_control) {
        return Err(InputMessage::NotOneLine.into());
    }
    bounded(text.trim(), longest)
}

/// Any number of lines, trimmed. The `\r\n` that browsers send becomes `\n`.
pub fn paragraph(text: &str, longest: usize) -> Checked {
    let text = text.trim().replace("\r\n", "\n");
    if text.chars().any(|c| c.is_control() && c != '\n' && c != '\t') {
        return Err(InputMessage::ControlCharacter.into());
    }
    bounded(&text, longest)
}

fn bounded(text: &str, longest: usize) -> Checked {
    match text.chars().count() {
        length if length > longest => Err(InputMessage::TooLong { most: longest, length }.into()),
        _ => Ok(text.to_owned()),
    }
}

/// A name that may be empty, such as a first name. Invisible characters are [removed](clean).
pub fn optional_name(text: &str) -> Checked {
    bounded(&clean(&line(text, usize::MAX)?), limits::NAME_LENGTH)
}

/// Validates a new value for a stored name or email.
///
/// A value that differs from the stored one only in case skips `check`. Earlier versions stored invisible
/// characters, and saving such a record again must neither change it nor make it collide with its look-alike.
pub fn replacing(stored: &str, typed: &str, check: fn(&str) -> Checked) -> Checked {
    if !stored.is_empty() && fold(typed.trim()) == fold(stored) {
        Ok(typed.trim().into())
    } else {
        check(typed)
    }
}

/// A name that is required.
pub fn name(text: &str) -> Checked {
    match optional_name(text)? {
        name if name.is_empty() => Err(InputMessage::NameRequired.into()),
        name => Ok(name),
    }
}

/// An alias or API id, which must be usable in a URL without escaping.
pub fn identifier(text: &str) -> Checked {
    let text = line(text, limits::IDENTIFIER_LENGTH)?;
    let well_formed = text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    if well_formed {
        Ok(text)
    } else if text.is_empty() {
        Err(InputMessage::Required.into())
    } else {
        Err(InputMessage::MalformedIdentifier.into())
    }
}

/// An id from another system, such as a record's id or a user's external id.
pub fn foreign_id(text: &str) -> Checked {
    match line(text, limits::FOREIGN_ID_LENGTH)?.as_str() {
        "" => Err(InputMessage::IdRequired.into()),
        "." | ".." => Err(InputMessage::DotsAsId.into()),
        id => Ok(id.to_owned()),
    }
}

/// An email address. Invisible characters and surrounding quotation marks, which come from pasting, are removed.
pub fn email(text: &str) -> Checked {
    let text = bounded(&clean_email(&line(text, usize::MAX)?), limits::EMAIL_LENGTH)?;
    let plain =
        |part: &str| !part.is_empty() && !part.contains(|c: char| c.is_whitespace() || "@<>,;:".contains(c));
    match text.split_once('@') {
        Some((_, host)) if host.contains(is_quotation_mark) => Err(InputMessage::QuotedEmail.into()),
        Some((mailbox, host)) if plain(mailbox) && host.split('.').all(plain) => Ok(text),
        _ => Err(InputMessage::MalformedEmail.into()),
    }
}

/// Checks only the length: a password is used exactly as typed.
pub fn password(text: &str) -> Result<(), Message> {
    match text.chars().count() {
        length if length < limits::PASSWORD_MIN_LENGTH => {
            Err(InputMessage::TooShort { least: limits::PASSWORD_MIN_LENGTH }.into())
        }
        _ => bounded(text, limits::PASSWORD_MAX_LENGTH).map(drop),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_rejects_control_characters() {
        assert_eq!(line("  Paris\n", 10), Ok("Paris".into()));
        assert!(line("Pa\0ris", 10).is_err());
        assert!(line("Pa\nris", 10).is_err());
    }

    #[test]
    fn an_email_has_a_mailbox_and_a_host() {
        assert!(email("o'neil+test@example.com").is_ok());
        let pasted = ["Ana <ana@example.com>", "mailto:ana@example.com", "ana@example.com."];
        for bad in ["", "ana", "@example.com", "ana@", "a b@example.com", "a@b@c"].into_iter().chain(pasted) {
            assert!(email(bad).is_err(), "{bad}");
        }
    }
}
