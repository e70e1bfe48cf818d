//! Helpers for English sentences: lists, plurals and quotations.

use super::limits;
use super::message::{InputMessage, Message, Quoted};
use super::text::reveal;

/// A label for a name that has none: `REVIEW_INVITE` gives "Review invite".
pub fn humanize(name: &str) -> String {
    capitalize(&name.replace(['_', '-', ':', '.'], " ").to_lowercase())
}

/// "a lead", "an app". The choice is by first letter, and assumes that a "u" sounds as in "user".
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

/// Makes the first letter upper case.
pub fn capitalize(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}

/// Joins up to `most` items and counts the rest: "A", "A and B", "A, B, C and 4 more".
pub fn join_list<T: AsRef<str>>(items: &[T], most: usize) -> String {
    join_partial_list(&items[..most.min(items.len())], items.len())
}

/// Like [`join_list`], for a list of `total` items of which only these can be named.
pub fn join_partial_list<T: AsRef<str>>(named: &[T], total: usize) -> String {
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
pub fn pluralize(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// Whether `word` is one of the space-separated words of `list`.
pub fn is_among(word: &str, list: &str) -> bool {
    // The substring search is much faster than splitting, and rules out most words.
    !word.is_empty() && list.contains(word) && list.split_ascii_whitespace().any(|known| known == word)
}

/// Puts unvalidated text in quotation marks, shortened and made printable, so that it is safe to repeat.
pub fn quote(text: &str) -> String {
    Quoted::new(text).to_string()
}

/// Cuts text to the length of a name, and replaces its control characters.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c }).take(limits::NAME_LENGTH).collect()
}

/// The message that `typed` is ambiguous, if more than one stored name looks like it.
pub(crate) fn ambiguity<'a>(typed: &str, look_alikes: impl Iterator<Item = &'a String>) -> Option<Message> {
    let revealed = |name: &str| Quoted::new(&reveal(name));
    let candidates: Vec<Quoted> = look_alikes.map(|name| revealed(name)).collect();
    (candidates.len() > 1).then(|| InputMessage::AmbiguousName { typed: revealed(typed), candidates }.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_cut_short() {
        assert_eq!(join_list(&["a"], 2), "a");
        assert_eq!(join_list(&["a", "b"], 2), "a and b");
        assert_eq!(join_list(&["a", "b", "c", "d"], 2), "a, b and 2 more");
    }
}
