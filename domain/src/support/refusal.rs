//! Why a command was not carried out, in the user's words.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RefusalKind {
    Invalid,
    /// The actor lacks the guard, or would give what they do not hold.
    Forbidden,
    /// Unknown, another tenant's, or not readable by the actor: these look the same.
    NotFound,
    /// A name that is taken, a role in use, or a lock-out.
    Conflict,
    /// Saved from a view that someone else has changed since.
    Outdated,
}

impl RefusalKind {
    pub fn http_status(self) -> u16 {
        match self {
            Self::Invalid => 400,
            Self::Forbidden => 403,
            Self::NotFound => 404,
            Self::Conflict | Self::Outdated => 409,
        }
    }
}

/// One thing that is wrong. `field` is a key, or a path such as `users[2].email`; empty for the whole.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub field: String,
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field.as_str() {
            "" => out.write_str(&self.message),
            field => write!(out, "{field}: {}", self.message),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}", problems.iter().map(Problem::to_string).collect::<Vec<_>>().join(" "))]
pub struct Refusal {
    pub kind: RefusalKind,
    pub problems: Vec<Problem>,
}

impl Refusal {
    pub fn new(kind: RefusalKind, field: impl Into<String>, message: impl Into<String>) -> Self {
        Self { kind, problems: vec![Problem { field: field.into(), message: message.into() }] }
    }

    pub fn invalid(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new(RefusalKind::Invalid, field, message)
    }

    pub fn forbidden(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new(RefusalKind::Forbidden, field, message)
    }

    pub fn conflict(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new(RefusalKind::Conflict, field, message)
    }

    pub fn not_found(noun: &str) -> Self {
        Self::new(RefusalKind::NotFound, "", format!("There is no such {noun}."))
    }

    /// The same refusal, with its fields placed under `path`.
    pub fn within(mut self, path: &str) -> Self {
        for problem in &mut self.problems {
            problem.field = match problem.field.as_str() {
                "" => path.to_owned(),
                field => format!("{path}.{field}"),
            };
        }
        self
    }

    /// The same refusal, for a caller who knows the field `from` as `to`.
    pub fn rename(mut self, from: &str, to: &str) -> Self {
        for problem in self.problems.iter_mut().filter(|problem| problem.field == from) {
            problem.field = to.to_owned();
        }
        self
    }
}

/// Gathers everything that is wrong with an input, so that it is all reported at once.
#[derive(Debug, Default)]
pub struct Problems {
    found: Vec<Problem>,
    kind: Option<RefusalKind>,
}

impl Problems {
    pub fn add(&mut self, field: impl Into<String>, message: impl Into<String>) {
        self.absorb(Refusal::invalid(field, message));
    }

    pub fn taken(&mut self, field: impl Into<String>, message: impl Into<String>) {
        self.absorb(Refusal::conflict(field, message));
    }

    /// Invalid input outweighs any other kind, since it must be mended first.
    pub fn absorb(&mut self, refusal: Refusal) {
        if self.kind.is_none() || refusal.kind == RefusalKind::Invalid {
            self.kind = Some(refusal.kind);
        }
        self.found.extend(refusal.problems);
    }

    pub fn check<T>(&mut self, field: impl Into<String>, checked: Result<T, String>) -> Option<T> {
        checked.map_err(|message| self.add(field, message)).ok()
    }

    /// Overwrites `slot` with what was given, if anything was and it passed its check.
    pub fn set<T>(&mut self, field: &str, slot: &mut T, checked: Option<Result<T, String>>) {
        if let Some(value) = checked.and_then(|checked| self.check(field, checked)) {
            *slot = value;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn finish(self) -> Result<(), Refusal> {
        self.kind.map_or(Ok(()), |kind| Err(Refusal { kind, problems: self.found }))
    }
}
