//! Newtypes for the names by which files and the API refer to things, so that one kind cannot be passed as another.
//!
//! They do not validate: a name may be one that nothing has. Each dereferences to `str`, and compares, hashes and
//! serializes as its text, so a map with one as its key can be searched with a plain `&str`.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

macro_rules! name_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(String);

        impl $name {
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl Deref for $name {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                &self.0
            }
        }

        impl Borrow<str> for $name {
            #[inline]
            fn borrow(&self) -> &str {
                &self.0
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl From<String> for $name {
            fn from(name: String) -> Self {
                Self(name)
            }
        }

        impl From<&String> for $name {
            fn from(name: &String) -> Self {
                Self(name.clone())
            }
        }

        impl From<&str> for $name {
            fn from(name: &str) -> Self {
                Self(name.to_owned())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.pad(&self.0)
            }
        }
    };
}

name_type! {
    /// A role's id in the API and in files, such as `review_manager`. Unlike its `RoleId`, it can be changed.
    ApiId
}

name_type! {
    /// A permission's name in its catalog, such as `lead:update`.
    PermissionName
}

name_type! {
    /// A base role's name in its catalog, such as `ORG_ADMIN`.
    BaseRoleName
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn a_name_is_looked_up_and_serialized_as_its_text() {
        let name = PermissionName::from("lead:update");
        assert_eq!(serde_json::json!(name), "lead:update");
        assert!(HashSet::from([name]).contains("lead:update"));
    }
}
