//! Compares key names loosely: across case conventions, plurals and typos.

use std::collections::HashSet;

use domain::support::wording::is_among;

/// Words that only say how a filter compares, as in `email__in`, `filter[email]` and `group_ids`.
const OPERATORS: &str =
    "filter where by is has in eq ne not gt gte lt lte like contain exact iexact icontain id";

/// The words of a key in lower case, whether it is in snake case, camel case or any other.
pub fn words(key: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(key.len());
    let mut after_lower_case = false;
    for letter in key.chars() {
        if letter.is_uppercase() && after_lower_case {
            spaced.push(' ');
        }
        after_lower_case = letter.is_lowercase();
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.to_lowercase().split_whitespace().map(str::to_owned).collect()
}

fn singular(word: &str) -> &str {
    match word {
        "is" | "has" | "ms" | "status" | "policies" => word,
        _ if word.ends_with("sses") || word == "statuses" => &word[..word.len() - 2],
        _ if word.ends_with("ss") => word,
        _ => word.strip_suffix('s').unwrap_or(word),
    }
}

/// Joins the words in the singular, leaving out those in the list `skipped`.
pub fn normalize(words: &[String], skipped: &str) -> String {
    words.iter().map(|word| singular(word)).filter(|word| !is_among(word, skipped)).collect()
}

/// Whether two words differ by at most this many typos.
pub fn is_within(typos: usize, one: &str, other: &str) -> bool {
    one.len().abs_diff(other.len()) <= typos && strsim::osa_distance(one, other) <= typos
}

/// The known key that `key` is probably a misspelling or an abbreviation of.
pub fn misspelt<'a>(key: &str, known: &'a [String]) -> Option<&'a String> {
    let sent = key.to_lowercase();
    known.iter().find(|known| {
        let typos = match known.len() {
            0..=2 => 0,
            3..=7 => 1,
            _ => 2,
        };
        known.strip_prefix(&sent).is_some_and(|rest| rest.starts_with('_')) || is_within(typos, &sent, known)
    })
}

/// A field's name without its filter syntax and plural: `group_ids`, `groups` and `filter[Group]` have the
/// same stem.
pub fn stem(name: &str) -> String {
    normalize(&words(name), OPERATORS)
}

/// Whether a key is another way to say which organization is meant, such as `tenant` or `org_alias`.
pub fn names_an_organization(key: &str) -> bool {
    words(key)
        .iter()
        .any(|word| is_among(singular(word), "org organization organisation tenant workspace customer"))
}

/// Whether a parameter is named after one of the fields with these stems, starts with one as `email_address`
/// does, or is a misspelling of one.
pub fn names_a_field(parameter: &str, stems: &HashSet<String>) -> bool {
    if stems.is_empty() || !parameter.contains(char::is_alphabetic) {
        return false;
    }
    let sent = stem(parameter);
    let first_word = words(parameter).first().map(|word| stem(word)).filter(|word| !word.is_empty());
    stems.contains(&sent)
        || first_word.is_some_and(|word| stems.contains(&word))
        || stems.iter().any(|field| field.len() >= 5 && is_within(1, &sent, field))
}
