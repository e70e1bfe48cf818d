//! The preview of an import, which can take seconds and so runs off the async threads.

use std::sync::Arc;

use domain::import::{Import, ImportPreview};
use domain::{Authority, Organization};

use crate::{Author, Result, Store};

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
