//! Recognizes an unknown key that is meant to restrict access, such as `expires_at`, from lists of English words.

use domain::files::users_csv::says_blocked;
use domain::support::time;
use domain::support::wording::is_among;
use serde_json::Value;

use super::spelling::{is_within, normalize, words};

/// A family of keys that restrict access. Its lists of words are separated by spaces.
struct Restriction {
    /// Text that matches anywhere in a key, once the key's case and separators are removed.
    fragments: &'static str,
    /// Words that have other meanings too, and so must be the whole key, apart from [`FILLERS`].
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
            value.as_str().is_some_and(|status| is_among(&status.to_lowercase(), ACTIVE_STATUSES))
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
const ACTIVE_STATUSES: &str = "active enabled ok trial live verified confirmed accepted";

/// With a date as its value, a key that has one of these words says when something ends, as `contract_end` does.
const ENDINGS: &str = "end ends ending till to lastday";

/// By themselves, these keys set a period.
const PERIODS: &str = "from days hours minutes";

/// Words that do not change what a key is about, as in `is_active`, `end_date` and `group_ids`.
const FILLERS: &str =
    "is has user account at on in to by date time timestamp id name list second minute hour day ms";

/// The restrictions that are also recognized with one letter wrong.
const OFTEN_MISSPELT: &str = "expires expiresat expiry disabled conditions suspended enabled";

/// Whether this key, with this value, would limit, end or withhold access.
pub fn restricts(key: &str, value: &Value) -> bool {
    if value.is_null() {
        return false;
    }
    let words = words(key);
    let (whole, normalized) = (words.concat(), normalize(&words, FILLERS));
    let is_date = || value.as_str().is_some_and(|text| time::parse(text).is_ok());
    let ends = words.iter().chain([&whole]).any(|word| is_among(word, ENDINGS)) && is_date();
    if ends || is_among(&whole, PERIODS) || value.as_str().is_some_and(says_blocked) {
        return true;
    }
    let mut named = RESTRICTIONS.iter().filter(|restriction| {
        restriction.fragments.split_whitespace().any(|fragment| whole.contains(fragment))
            || is_among(&normalized, restriction.words)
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
