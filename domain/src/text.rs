//! What people type: how it is checked, compared and put back into sentences.

mod invisible;
mod look_alike;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

pub use self::invisible::{clean, reveal};
use self::look_alike::{clean_email, is_quotation_mark};
pub use self::look_alike::{email_key, email_spellings, id_key, name_key, search_key};
use crate::limits;

/// Checked text, or a sentence that says what is wrong with it.
pub type Checked = Result<String, String>;

/// Text without its case: two names that fold alike are an exact match. [`name_key`] also finds look-alikes.
///
/// The database's unique `*_key` columns hold this form, so it must never change.
pub fn fold(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.to_lowercase().nfc().collect() }
}

/// As [`fold`], with no copy of text that is plainly folded already.
pub fn folded(text: &str) -> Cow<'_, str> {
    let is_folded = text.is_ascii() && !text.bytes().any(|byte| byte.is_ascii_uppercase());
    if is_folded { text.into() } else { fold(text).into() }
}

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

/// An identifier made from a name: "Équipe Nord" gives `equipe_nord`. Empty if nothing of it is ASCII.
pub fn slug(name: &str, separator: char) -> String {
    let unaccented: String =
        name.nfkd().filter(|c| !unicode_normalization::char::is_combining_mark(*c)).collect();
    let words: Vec<&str> =
        unaccented.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut slug = words.join(&separator.to_string()).to_ascii_lowercase();
    slug.truncate(limits::IDENTIFIER_LENGTH - 10);
    slug
}

/// A label for a name that has none: `REVIEW_INVITE` gives "Review invite".
pub fn humanize(name: &str) -> String {
    capitalize(&name.replace(['_', '-', ':', '.'], " ").to_lowercase())
}

/// "a lead", "an app". It goes by the spelling, and takes a "u" to sound as in "user".
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

/// For words that start a sentence.
pub fn capitalize(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// "A", "A and B", "A, B, C and 4 more".
pub fn enumerate<T: AsRef<str>>(items: &[T], most: usize) -> String {
    enumerate_some(&items[..most.min(items.len())], items.len())
}

/// As [`enumerate`], where only these of `total` items can be named.
pub fn enumerate_some<T: AsRef<str>>(named: &[T], total: usize) -> String {
    let mut shown: Vec<String> = named.iter().map(|item| item.as_ref().to_owned()).collect();
    if total > named.len() {
        shown.push(format!("{} more", total - named.len()));
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 person", "3 people".
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// Text that failed its checks, made short and printable so that a message can repeat it.
pub fn quote(text: &str) -> String {
    let printable = text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c });
    let shown: String = printable.take(limits::NAME_LENGTH).collect();
    format!("“{shown}”")
}

/// Says that `typed` names no single record, if several stored names look like it.
pub(crate) fn ambiguity<'a>(typed: &str, look_alikes: impl Iterator<Item = &'a String>) -> Option<String> {
    let names: Vec<String> = look_alikes.map(|name| quote(&reveal(name))).collect();
    (names.len() > 1).then(|| {
        format!(
            "{} could mean {}, which look the same. Copy the exact one from an export, or rename one of them.",
            quote(&reveal(typed)),
            names.join(" or ")
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_ignores_case_and_how_an_accent_is_encoded() {
        assert_eq!(fold("Équipe"), fold("e\u{301}QUIPE"));
        assert_ne!(fold("Équipe"), fold("Equipe"));
    }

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

    #[test]
    fn a_slug_drops_accents_and_punctuation() {
        assert_eq!(slug("Équipe Nord (2)", '_'), "equipe_nord_2");
    }

    #[test]
    fn a_long_list_is_cut_short() {
        assert_eq!(enumerate(&["a"], 2), "a");
        assert_eq!(enumerate(&["a", "b"], 2), "a and b");
        assert_eq!(enumerate(&["a", "b", "c", "d"], 2), "a, b and 2 more");
    }
}
