//! Checks of what people type: names, ids, emails and passwords.

use super::limits;
use super::text::{clean, clean_email, fold, is_quotation_mark};

/// Checked text, or a sentence that says what is wrong with it.
pub type Checked = Result<String, String>;

/// One line that may be empty.
pub fn line(text: &str, longest: usize) -> Checked {
    if text.trim().chars().any(char::is_control) {
        return Err("Line breaks and control characters are not allowed here.".into());
    }
    bounded(text.trim(), longest)
}

/// Any number of lines, with the line ends that browsers send made plain.
pub fn paragraph(text: &str, longest: usize) -> Checked {
    let text = text.trim().replace("\r\n", "\n");
    if text.chars().any(|c| c.is_control() && c != '\n' && c != '\t') {
        return Err("Control characters are not allowed here.".into());
    }
    bounded(&text, longest)
}

fn bounded(text: &str, longest: usize) -> Checked {
    match text.chars().count() {
        length if length > longest => Err(format!("Use at most {longest} characters; this has {length}.")),
        _ => Ok(text.to_owned()),
    }
}

/// A name that may be empty, such as a first name, as it is stored: see [`clean`].
pub fn optional_name(text: &str) -> Checked {
    bounded(&clean(&line(text, usize::MAX)?), limits::NAME_LENGTH)
}

/// Checks what was typed over a stored name or email.
///
/// If only the case differs it is taken as it is. Earlier versions stored invisible characters, and saving such a
/// record again must neither change it nor make it collide with its look-alike.
pub fn replacing(stored: &str, typed: &str, check: fn(&str) -> Checked) -> Checked {
    if !stored.is_empty() && fold(typed.trim()) == fold(stored) {
        Ok(typed.trim().into())
    } else {
        check(typed)
    }
}

pub fn name(text: &str) -> Checked {
    match optional_name(text)? {
        name if name.is_empty() => Err("Enter a name.".into()),
        name => Ok(name),
    }
}

/// An alias or API id, which stands in URLs as it is.
pub fn identifier(text: &str) -> Checked {
    let text = line(text, limits::IDENTIFIER_LENGTH)?;
    let well_formed = text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c));
    if well_formed {
        Ok(text)
    } else if text.is_empty() {
        Err("This is required.".into())
    } else {
        Err("Start with a letter or digit, and use only letters, digits, “_”, “-” and “.”.".into())
    }
}

/// An id that another system chose.
pub fn foreign_id(text: &str) -> Checked {
    match line(text, limits::FOREIGN_ID_LENGTH)?.as_str() {
        "" => Err("Enter an id.".into()),
        "." | ".." => Err("An id cannot be “.” or “..”, which mean something else in a URL.".into()),
        id => Ok(id.to_owned()),
    }
}

/// An address as it is stored, without the invisible characters and quotation marks that pasting brings.
pub fn email(text: &str) -> Checked {
    let text = bounded(&clean_email(&line(text, usize::MAX)?), limits::EMAIL_LENGTH)?;
    let plain =
        |part: &str| !part.is_empty() && !part.contains(|c: char| c.is_whitespace() || "@<>,;:".contains(c));
    match text.split_once('@') {
        Some((_, host)) if host.contains(is_quotation_mark) => {
            Err("Remove the quotation marks from this email address.".into())
        }
        Some((mailbox, host)) if plain(mailbox) && host.split('.').all(plain) => Ok(text),
        _ => Err("Enter an email address, such as ana@example.com.".into()),
    }
}

/// A password is taken exactly as typed: only its length is judged.
pub fn password(text: &str) -> Result<(), String> {
    match text.chars().count() {
        length if length < limits::PASSWORD_MIN_LENGTH => {
            Err(format!("Use at least {} characters.", limits::PASSWORD_MIN_LENGTH))
        }
        _ => bounded(text, limits::PASSWORD_MAX_LENGTH).map(drop),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_holds_no_control_character() {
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
