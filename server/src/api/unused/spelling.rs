//! Tells what an unknown key is meant to be, however it is spelt.

use std::collections::HashSet;

use domain::import::says_blocked;
use domain::moment;
use serde_json::Value;

/// One way in which a key can restrict access.
struct Restriction {
    /// These count anywhere in a key, once its case and separators are removed.
    fragments: &'static str,
    /// These have other meanings too, so they count only as the whole of a key, apart from [`FILLERS`].
    words: &'static str,
    /// Whether a value restricts nothing, and so can be ignored safely. Null never restricts.
    is_harmless: fn(&Value) -> bool,
}

const RESTRICTIONS: [Restriction; 5] = [
    // These withhold something when they are set.
    Restriction {
        fragments: "deny denied denial condition constraint disabl deactivat inactiv suspend suspens revok revoc \
                    restrict exclu forbid prohibit disallow withh blacklist blocklist blocked readonly viewonly \
                    ssoonly notaction notpermission terminated sendinvit mfa 2fa twofactor onetime singleuse",
        words: "lock locked block ban banned archive archived delete deleted remove removed except exception \
                frozen paused private hidden temporary temp invite invited invitation pending unless when if where filter without",
        is_harmless: |value| match value {
            Value::Bool(is_set) => !is_set,
            Value::Number(number) => number.as_u64() == Some(0),
            Value::String(text) => text.is_empty(),
            Value::Array(items) => items.is_empty(),
            Value::Object(keys) => keys.is_empty(),
            _ => false,
        },
    },
    // These withhold something when they are turned off.
    Restriction {
        fragments: "canlogin cansignin allowlogin loginallowed loginenabled signinenabled",
        words: "active activated enable enabled allow allowed valid write writable edit editable canedit canwrite \
                candelete canshare",
        is_harmless: |value| *value == true || *value == 1 || *value == "true",
    },
    Restriction {
        fragments: "",
        words: "status",
        is_harmless: |value| {
            value.as_str().is_some_and(|status| is_among(&status.to_lowercase(), IN_GOOD_STANDING))
        },
    },
    // A list of these says where access applies. A single one is usually a label or a count, as in `"team": "Sales"`.
    Restriction {
        fragments: "",
        words: "team member membership business plan",
        is_harmless: |value| !value.is_array(),
    },
    // These set a bound in time or in extent, even when they are empty.
    Restriction {
        fragments: "expir until validto validfrom validthr validtill validfor validbefore validafter validity \
                    notafter notbefore activefrom activeto effectivefrom effectiveto termination timetolive \
                    lifetime maxage maxuse allowlist whitelist allowedip iprange cidr scope",
        words: "end ending start starting till ttl exp nbf duration deadline timeout limit limited only ip \
                group permission privilege role action reach access resource \
                owner share feature policy policies effect visibility",
        is_harmless: |_| false,
    },
];

/// The values of a status that withhold nothing.
const IN_GOOD_STANDING: &str = "active enabled ok trial live verified confirmed accepted";

/// With a date as its value, a key that has one of these words says when something ends, as `contract_end` does.
const ENDINGS: &str = "end ends ending till to lastday";

/// By themselves, these keys set a period.
const PERIODS: &str = "from days hours minutes";

/// Words that do not change what a key is about, as in `is_active`, `end_date` and `group_ids`.
const FILLERS: &str =
    "is has user account at on in to by date time timestamp id name list second minute hour day ms";

/// The restrictions that are also recognized with one letter wrong.
const OFTEN_MISSPELT: &str = "expires expiresat expiry disabled conditions suspended enabled";

/// Words that only say how a filter compares, as in `email__in`, `filter[email]` and `group_ids`.
const OPERATORS: &str =
    "filter where by is has in eq ne not gt gte lt lte like contain exact iexact icontain id";

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// The words of a key in lower case, whether it is in snake case, camel case or any other.
fn words(key: &str) -> Vec<String> {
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

/// The words in the singular and run together, without those in `skipped`.
fn essence(words: &[String], skipped: &str) -> String {
    words.iter().map(|word| singular(word)).filter(|word| !is_among(word, skipped)).collect()
}

fn is_within(slips: usize, one: &str, other: &str) -> bool {
    one.len().abs_diff(other.len()) <= slips && strsim::osa_distance(one, other) <= slips
}

/// Whether this key, with this value, would limit, end or withhold access.
pub fn restricts(key: &str, value: &Value) -> bool {
    if value.is_null() {
        return false;
    }
    let words = words(key);
    let (whole, essence) = (words.concat(), essence(&words, FILLERS));
    let is_date = || value.as_str().is_some_and(|text| moment::parse(text).is_ok());
    let ends = words.iter().chain([&whole]).any(|word| is_among(word, ENDINGS)) && is_date();
    if ends || is_among(&whole, PERIODS) || value.as_str().is_some_and(says_blocked) {
        return true;
    }
    let mut named = RESTRICTIONS.iter().filter(|restriction| {
        restriction.fragments.split_whitespace().any(|fragment| whole.contains(fragment))
            || is_among(&essence, restriction.words)
            || restriction.words.split_whitespace().any(|word| is_padded(&whole, word))
    });
    match named.next() {
        Some(first) => [first].into_iter().chain(named).any(|restriction| !(restriction.is_harmless)(value)),
        None => OFTEN_MISSPELT.split_whitespace().any(|word| is_within(1, &whole, word)),
    }
}

/// Whether a key without separators is `word` with a filler, as `isactive` and `enddate` are.
fn is_padded(key: &str, word: &str) -> bool {
    key.strip_prefix("is") == Some(word)
        || key.strip_prefix(word).is_some_and(|rest| is_among(rest, "at sat date time id ids"))
}

/// The known key that `key` is nearly the same as.
pub fn misspelt<'a>(key: &str, known: &'a [String]) -> Option<&'a String> {
    let sent = key.to_lowercase();
    known.iter().find(|known| {
        let slips = match known.len() {
            0..=2 => 0,
            3..=7 => 1,
            _ => 2,
        };
        known.strip_prefix(&sent).is_some_and(|rest| rest.starts_with('_')) || is_within(slips, &sent, known)
    })
}

/// What a field, or a filter on it, is about. `group_ids`, `groups` and `filter[Group]` have the same stem.
pub fn stem(name: &str) -> String {
    essence(&words(name), OPERATORS)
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
