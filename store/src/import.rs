//! Planning an import can take seconds, which must not hold up other requests.

use std::sync::Arc;

use domain::import::{Import, ImportPreview};
use domain::{Authority, Command, Organization};
use tokio::runtime::{Handle, RuntimeFlavor};

use crate::{Author, Result, Store};

/// Hands this thread's other tasks to another while an import is planned inside its transaction.
pub(crate) fn making_way<T>(command: &Command, plan: impl FnOnce() -> T) -> T {
    match command {
        Command::ImportUsers(_) if Handle::current().runtime_flavor() == RuntimeFlavor::MultiThread => {
            tokio::task::block_in_place(plan)
        }
        _ => plan(),
    }
}

impl Store {
    pub async fn preview_import(
        &self,
        organization: Arc<Organization>,
        author: Author,
        import: Import,
    ) -> Result<ImportPreview> {
        let store = self.clone();
        let preview = move || {
            let (table, now) = (import.table.clone(), store.now());
            let plan = store.preview_on(&organization, author, &import.into())?;
            let actor = Authority::new(&organization, author.actor_in(organization.id())?, now)?;
            Ok(ImportPreview::of(&table, &actor, &plan.after, &plan.changes, now))
        };
        tokio::task::spawn_blocking(preview).await.unwrap_or_else(|error| match error.try_into_panic() {
            Ok(panic) => std::panic::resume_unwind(panic),
            Err(_) => Err(sqlx::Error::PoolClosed.into()),
        })
    }
}
