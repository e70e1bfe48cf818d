//! Helpers for English sentences: lists, plurals and quotations.

use super::limits;
use super::text::reveal;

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
pub fn join_list<T: AsRef<str>>(items: &[T], most: usize) -> String {
    join_partial_list(&items[..most.min(items.len())], items.len())
}

/// As [`enumerate`], where only these of `total` items can be named.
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
    fn a_long_list_is_cut_short() {
        assert_eq!(join_list(&["a"], 2), "a");
        assert_eq!(join_list(&["a", "b"], 2), "a and b");
        assert_eq!(join_list(&["a", "b", "c", "d"], 2), "a, b and 2 more");
    }
}
