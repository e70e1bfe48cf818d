//! Wildcard patterns over permission names.

/// A wildcard over permission names: `*`, `a:*` or `a:b:*`. The star is always a whole last segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pattern<'a> {
    prefix: &'a str,
}

impl<'a> Pattern<'a> {
    /// Returns `None` if `entry` is not a well-formed pattern.
    pub fn parse(entry: &'a str) -> Option<Self> {
        let prefix = entry.strip_suffix('*')?;
        let whole_segments = prefix.is_empty()
            || prefix.strip_suffix(':').is_some_and(|path| path.split(':').all(|part| !part.is_empty()));
        (whole_segments && !prefix.contains('*')).then_some(Self { prefix })
    }

    /// The narrowest pattern that covers all of `names`, or `None` if only `*` does.
    pub fn narrowest_covering(names: &[&str]) -> Option<String> {
        let first = names.first()?;
        let mut prefixes = first.rmatch_indices(':').map(|(colon, _)| &first[..=colon]);
        let shared = prefixes.find(|prefix| names.iter().all(|name| name.starts_with(prefix)))?;
        Some(format!("{shared}*")).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// The text before the star, with which every covered name starts.
    pub(crate) fn prefix(self) -> &'a str {
        self.prefix
    }

    /// Every pattern that could cover a name or another pattern, widest first. For `a:b:c` these are `*`,
    /// `a:*` and `a:b:*`. Looking them up is faster than testing each pattern of a large role.
    pub(crate) fn all_covering(entry: &str) -> impl Iterator<Item = String> {
        let ends = std::iter::once(0).chain(entry.match_indices(':').map(|(colon, _)| colon + 1));
        ends.map(|end| format!("{}*", &entry[..end])).filter(|pattern| Pattern::parse(pattern).is_some())
    }

    /// Whether the pattern matches a permission name, or everything that another pattern matches.
    pub fn covers(self, entry: &str) -> bool {
        entry.starts_with(self.prefix)
    }
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn the_star_is_a_whole_last_segment() {
        for pattern in ["*", "a:*", "a:b:*"] {
            assert!(Pattern::parse(pattern).is_some(), "{pattern}");
        }
        for other in ["a*", "a:*:b", "a:*:*", ":*", "a::*", "**", "a:b"] {
            assert!(Pattern::parse(other).is_none(), "{other}");
        }
    }

    #[test]
    fn a_pattern_matches_whole_segments() {
        let pattern = Pattern::parse("site:*").unwrap();
        assert!(pattern.covers("site:read"));
        assert!(pattern.covers("site:room:*"));
        assert!(!pattern.covers("sites:read"));
        assert!(!pattern.covers("*"));
    }
}
