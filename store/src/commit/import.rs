//! Planning an import or another large change can take seconds, which must not hold up other requests.

use std::sync::Arc;

use domain::import::{Import, ImportPreview};
use domain::{Authority, Command, Organization};

use crate::db::blocking::without_blocking_others;
use crate::{Author, Result, Store};

/// Hands this thread's other tasks to another while a command that can touch many records is planned inside its
/// transaction.
pub(crate) fn making_way<T>(command: &Command, plan: impl FnOnce() -> T) -> T {
    match command {
        // These are frequent and touch little, so the handover would cost more than the plan.
        Command::CreateUser { .. }
        | Command::CreateResource { .. }
        | Command::PutResource { .. }
        | Command::IssueLink { .. }
        | Command::RedeemLink { .. }
        | Command::IssueKey { .. }
        | Command::RevokeKey { .. }
        | Command::ChangePassword => plan(),
        _ => without_blocking_others(plan),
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
        self.run_preview(organization.id(), move |checkpoint| {
            let (table, now) = (import.table.clone(), store.now());
            let plan = store.preview_on(&organization, author, &import.into())?;
            let actor = Authority::new(&organization, author.actor_in(organization.id())?, now)?;
            ImportPreview::for_author(&table, &actor, &plan, now, &|| checkpoint.check())
        })
        .await
    }
}
