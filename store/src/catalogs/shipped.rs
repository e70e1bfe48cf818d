//! The catalogs in the binary. A database takes a copy of each, and decides by that until it is upgraded.

use domain::Refusal;
use domain::catalog::file::CatalogFile;
use domain::text::quote;
use sqlx::AnyConnection;

use crate::catalogs::definition;
use crate::catalogs::upgrade::{Outcome, Source};
use crate::{Author, Error, Result, Store};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Shipped {
    pub(crate) name: &'static str,
    /// Goes up with each change to the file, so that an older binary never takes its own for an upgrade.
    pub(crate) version: i64,
    text: &'static str,
}

macro_rules! shipped {
    ($name:literal, $version:literal) => {
        Shipped {
            name: $name,
            version: $version,
            text: include_str!(concat!("../../../catalogs/", $name, ".toml")),
        }
    };
}

const SHIPPED: [Shipped; 4] = [
    shipped!("local-presence", 1),
    shipped!("app-platform", 2),
    shipped!("building-automation", 2),
    shipped!("crm", 2),
];

/// For an organization that is created without naming one, as clients of Partoo's API do.
pub const DEFAULT_CATALOG: &str = SHIPPED[0].name;

/// Why a database decides by something else than the catalog that this binary ships.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Divergence {
    /// The binary's is an upgrade, which has not been accepted.
    Waiting { in_use: i64, shipped: i64 },
    /// A later binary has upgraded it.
    Ahead { in_use: i64, shipped: i64 },
    /// A loaded catalog has taken its name.
    Replaced,
}

impl Divergence {
    pub fn sentence(self, name: &str) -> String {
        match self {
            Self::Waiting { in_use, shipped } => format!(
                "Version {shipped} of the catalog {name} is waiting, and version {in_use} still decides. \
                 Review it with “rolewright catalog upgrade {name} --dry-run”."
            ),
            Self::Ahead { in_use, shipped } => format!(
                "Version {in_use} of the catalog {name} decides, which is newer than this binary's version {shipped}."
            ),
            Self::Replaced => format!(
                "A loaded catalog has the name {name}, so the shipped one is not used. \
                 “rolewright catalog upgrade {name}” goes back to that."
            ),
        }
    }
}

impl Shipped {
    pub(crate) fn named(name: &str) -> Result<Self, Refusal> {
        let unknown = || Refusal::invalid("", format!("No catalog named {} is shipped.", quote(name)));
        SHIPPED.into_iter().find(|shipped| shipped.name == name).ok_or_else(unknown)
    }

    pub(crate) fn file(self) -> Result<CatalogFile> {
        toml::from_str(self.text).map_err(|error| Error::Unreadable(error.to_string()))
    }

    pub(crate) async fn divergence(self, connection: &mut AnyConnection) -> Result<Option<Divergence>> {
        let Some(stored) = definition(connection, self.name).await? else { return Ok(None) };
        let shipped = self.version;
        Ok(match stored.shipped_version {
            None => Some(Divergence::Replaced),
            Some(in_use) if in_use > shipped => Some(Divergence::Ahead { in_use, shipped }),
            Some(in_use) if in_use == shipped && stored.is(&self.file()?)? => None,
            Some(in_use) => Some(Divergence::Waiting { in_use, shipped }),
        })
    }
}

impl Store {
    /// This changes no decision, so it leaves no audit entry.
    pub(crate) async fn copy_missing_catalogs(&self) -> Result<()> {
        let known: Vec<String> =
            sqlx::query_scalar("SELECT name FROM catalogs").fetch_all(self.pool()).await?;
        for shipped in SHIPPED.into_iter().filter(|shipped| !known.iter().any(|name| name == shipped.name)) {
            sqlx::query(
                "INSERT INTO catalogs (name, definition, revision, shipped_version) VALUES ($1, $2, 0, $3)
                 ON CONFLICT (name) DO NOTHING",
            )
            .bind(shipped.name)
            .bind(serde_json::to_string(&shipped.file()?)?)
            .bind(shipped.version)
            .execute(self.pool())
            .await?;
        }
        Ok(())
    }

    /// `None` also for a name that is not shipped.
    pub async fn divergence(&self, name: &str) -> Result<Option<Divergence>> {
        let Ok(shipped) = Shipped::named(name) else { return Ok(None) };
        shipped.divergence(&mut *self.0.database.snapshot().await?).await
    }

    /// The shipped catalogs that are not in use as this binary has them.
    pub async fn divergent_catalogs(&self) -> Result<Vec<(&'static str, Divergence)>> {
        let mut connection = self.0.database.snapshot().await?;
        let mut divergent = Vec::new();
        for shipped in SHIPPED {
            divergent.extend(shipped.divergence(&mut connection).await?.map(|how| (shipped.name, how)));
        }
        Ok(divergent)
    }

    /// Adopts each waiting upgrade that harms nobody. Returns a sentence on each catalog that was divergent.
    pub async fn adopt_harmless_catalogs(&self) -> Result<Vec<String>> {
        let mut news = Vec::new();
        for (name, divergence) in self.divergent_catalogs().await? {
            let Divergence::Waiting { shipped, .. } = divergence else {
                news.push(divergence.sentence(name));
                continue;
            };
            // A look first, because the upgrade itself makes the other servers' writers wait.
            let (author, source) = (Author::CommandLine, Source::Shipped(name));
            let outcome = match self.preview_catalog(author, source).await?.report.check_unattended() {
                Ok(()) => self.try_upgrade(author, source, None).await?.1,
                Err(refusal) => Outcome::Refused(refusal),
            };
            news.extend(match outcome {
                Outcome::Unchanged => None,
                Outcome::Loaded => Some(format!(
                    "Adopted version {shipped} of the catalog {name}, which takes nothing away."
                )),
                Outcome::Refused(refusal) => Some(format!("{} {refusal}", divergence.sentence(name))),
            });
        }
        Ok(news)
    }
}

#[cfg(test)]
mod tests {
    use super::SHIPPED;

    #[test]
    fn a_changed_catalog_has_a_higher_version() {
        let noted = [(1, "abbd20e9e04a"), (2, "68beb2c71d8b"), (2, "2c90ca721556"), (2, "131228114156")];
        for (shipped, (version, digest)) in SHIPPED.into_iter().zip(noted) {
            let found = crate::db::token::hash(&shipped.text.replace('\r', ""));
            let advice = format!("{} has changed: raise its version, and note both here", shipped.name);
            assert_eq!((shipped.version, &found[..12]), (version, digest), "{advice}");
        }
    }
}
