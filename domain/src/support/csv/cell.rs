//! How text and lists stand in a cell, so that what is written reads back the same.

/// The cell that clears a value. A spreadsheet does not take it for a formula.
pub const NONE: &str = "-";

pub fn starts_like_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Apostrophes are looked past, so that the name `'=1` is told from a guarded `=1`. `'t Hooft` needs nothing.
fn needs_guard(text: &str) -> bool {
    starts_like_formula(text.trim_start_matches('\''))
}

pub fn guard(text: &str) -> String {
    if needs_guard(text) { format!("'{text}") } else { text.to_owned() }
}

/// Undoes [`guard`], and `="007"`, with which other programs keep a number as text.
pub fn unguard(cell: &str) -> &str {
    let guarded = cell.strip_prefix('\'').filter(|text| needs_guard(text));
    let constant = || cell.strip_prefix("=\"")?.strip_suffix('"').filter(|text| !text.contains('"'));
    guarded.or_else(constant).unwrap_or(cell)
}

/// Separated by `|`. A backslash keeps a `|` or another backslash in its item.
pub fn join<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    let escaped = |item: T| {
        let (mut out, mut letters) = (String::new(), item.as_ref().chars().peekable());
        while let Some(letter) = letters.next() {
            if letter == '|' || (letter == '\\' && matches!(letters.peek(), None | Some('|' | '\\'))) {
                out.push('\\');
            }
            out.push(letter);
        }
        out
    };
    items.into_iter().map(escaped).collect::<Vec<String>>().join("|")
}

/// Undoes [`join`]. Items are trimmed, and empty ones dropped.
pub fn split(list: &str) -> Vec<String> {
    let (mut items, mut item) = (Vec::new(), String::new());
    let mut letters = list.chars().peekable();
    while let Some(letter) = letters.next() {
        match letter {
            '|' => items.push(std::mem::take(&mut item)),
            '\\' => item.push(letters.next_if(|next| matches!(next, '|' | '\\')).unwrap_or(letter)),
            _ => item.push(letter),
        }
    }
    items.push(item);
    items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guard_comes_off_again() {
        for text in ["-", "'-", "''=1", "' +1", "'t Hooft", "'", "=\"7\"", "@home"] {
            let cell = guard(text);
            assert!(!starts_like_formula(&cell), "{cell}");
            assert_eq!(unguard(&cell), text);
        }
        assert_eq!(guard("'t Hooft"), "'t Hooft");
    }

    #[test]
    fn a_list_keeps_bars_and_backslashes() {
        let items = ["a|b", "EU\\Sales", "end\\", "\\\\host", "\\|", "|"];
        assert_eq!(split(&join(items)), items);
        assert_eq!(join(["EU\\Sales", "a|b"]), "EU\\Sales|a\\|b");
    }
}
