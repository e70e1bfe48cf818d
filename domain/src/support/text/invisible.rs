//! Removes the characters that cannot be seen, except where they change how their neighbours are drawn.

use std::borrow::Cow;
use std::fmt::Write;

use icu_properties::props::{
    BinaryProperty, DefaultIgnorableCodePoint, Emoji, EnumeratedProperty, ExtendedPictographic, Ideographic,
    JoiningType, VariationSelector,
};
use unicode_normalization::char::canonical_combining_class;

const NON_JOINER: char = '\u{200c}';
const JOINER: char = '\u{200d}';
const KEYCAP: char = '\u{20e3}';
/// Followed by tag characters, it becomes the flag of a region such as Scotland.
const BLACK_FLAG: char = '\u{1f3f4}';
const CANCEL_TAG: char = '\u{e007f}';
/// How many marks are skipped when looking for the next letter. The bound keeps cleaning linear.
const MOST_MARKS: usize = 8;

/// Whether the text is printable ASCII with single spaces between its words, and so needs no cleaning.
#[inline]
pub(super) fn is_plain(text: &str) -> bool {
    let has_no_spaces = text.bytes().all(|byte| byte.is_ascii_graphic());
    let is_word = |word: &[u8]| !word.is_empty() && word.iter().all(u8::is_ascii_graphic);
    has_no_spaces || text.as_bytes().split(|&byte| byte == b' ').all(is_word)
}

/// Unicode's default-ignorable characters, and the placeholders that word processors leave for annotations
/// and pictures.
pub(super) fn is_invisible(c: char) -> bool {
    !c.is_ascii() && (DefaultIgnorableCodePoint::for_char(c) || matches!(c, '\u{fff9}'..='\u{fffc}'))
}

/// The empty Braille pattern is drawn as a space, although Unicode does not count it as one.
fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{2800}'
}

/// Removes invisible characters, trims the text, and leaves one ordinary space between its words.
///
/// The joiners and selectors that Persian, Indic scripts, Mongolian and emoji need are kept.
pub fn clean(text: &str) -> Cow<'_, str> {
    if is_plain(text) {
        return text.into();
    }
    let (mut cleaned, mut rest) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = rest.next() {
        if is_space(c) {
            if !cleaned.is_empty() && !cleaned.ends_with(' ') {
                cleaned.push(' ');
            }
        } else if !is_invisible(c) || is_needed(&cleaned, c, rest.as_str()) {
            cleaned.push(c);
        }
    }
    cleaned.truncate(cleaned.trim_end().len());
    cleaned.into()
}

/// Whether an invisible character changes how the text around it is drawn.
fn is_needed(before: &str, invisible: char, after: &str) -> bool {
    let (Some(previous), next) = (before.chars().next_back(), after.chars().next()) else { return false };
    let is_mongolian = |c: char| matches!(c, '\u{1800}'..='\u{18af}');
    match invisible {
        NON_JOINER | JOINER if matches!(previous, NON_JOINER | JOINER) => false,
        NON_JOINER | JOINER if is_virama(previous) || next.is_some_and(is_virama) => !previous.is_ascii(),
        NON_JOINER => joins_forward(before) && joins_backward(after),
        JOINER => (joins_forward(before) && !joins_backward(after)) || joins_emoji(before, next),
        '\u{e0020}'..=CANCEL_TAG => previous == BLACK_FLAG || matches!(previous, '\u{e0020}'..CANCEL_TAG),
        _ if is_mongolian(invisible) => is_mongolian(previous) && previous != invisible,
        _ if !VariationSelector::for_char(invisible) => false,
        _ if previous.is_ascii() => next == Some(KEYCAP),
        _ => Emoji::for_char(previous) || Ideographic::for_char(previous),
    }
}

/// Whether it is a virama, the mark that joins two consonants in Indic scripts.
fn is_virama(c: char) -> bool {
    canonical_combining_class(c) == 9
}

/// How the first of these letters joins its neighbours in a cursive script. Marks are skipped.
fn joining_type(letters: impl Iterator<Item = char>) -> Option<JoiningType> {
    letters.take(MOST_MARKS).map(JoiningType::for_char).find(|&kind| kind != JoiningType::Transparent)
}

fn joins_forward(before: &str) -> bool {
    matches!(joining_type(before.chars().rev()), Some(JoiningType::DualJoining | JoiningType::LeftJoining))
}

fn joins_backward(after: &str) -> bool {
    matches!(joining_type(after.chars()), Some(JoiningType::DualJoining | JoiningType::RightJoining))
}

fn joins_emoji(before: &str, next: Option<char>) -> bool {
    let previous = before.chars().rfind(|&c| !VariationSelector::for_char(c));
    previous.is_some_and(|c| !c.is_ascii() && Emoji::for_char(c))
        && next.is_some_and(ExtendedPictographic::for_char)
}

/// Spells out invisible characters and unusual spaces, as in `ana[U+200B]`.
pub fn reveal(text: &str) -> String {
    let (mut shown, mut previous) = (String::new(), None);
    for c in text.chars() {
        if is_invisible(c) || (is_space(c) && (c != ' ' || previous == Some(' '))) {
            write!(shown, "[U+{:04X}]", u32::from(c)).unwrap_or_default();
        } else {
            shown.push(c);
        }
        previous = Some(c);
    }
    shown
}
