//! Creates an organization, from its settings or from an organization file.

use domain::command::{SettingsEdit, UserEdit};
use domain::files::organization::OrganizationFile;
use domain::model::audit_action::AuditAction;
use domain::support::message::StoreMessage;
use domain::{Command, OrganizationId, Refusal};

use super::Directory;
use crate::commit::{Committed, Scope};
use crate::db::blocking::without_blocking_others;
use crate::identity::links::{Issued, Purpose};
use crate::{Author, Result};

impl Directory<'_> {
    /// Creates an organization. If it is given a first administrator, their invitation link is returned too.
    pub async fn create_organization(
        self,
        author: Author,
        catalog: &str,
        settings: SettingsEdit,
        first_admin: Option<UserEdit>,
    ) -> Result<(Committed, Option<Issued>)> {
        let command = Command::Found { settings, first_admin };
        let pending = self.store.writer().begin_command(Scope::New { catalog }, author, &command).await?;
        self.store.identity().commit_pending_with_link(pending, author, Purpose::SetPassword).await
    }

    /// Creates or updates the organization that a file describes.
    ///
    /// With `prune`, records that the file does not list are deleted. With `dry_run`, nothing is stored, and
    /// the result shows what would be.
    pub async fn apply_file(
        self,
        author: Author,
        file: OrganizationFile,
        prune: bool,
        dry_run: bool,
    ) -> Result<Committed> {
        let store = self.store;
        if dry_run {
            author.require_vendor()?
        } else {
            store.audit().authorize_vendor(author, AuditAction::OrganizationApply).await?
        }
        let catalog = file.catalog.clone();
        let scope = match (self.organization_id(&file.alias).await?, &catalog) {
            (Some(id), _) => Scope::Existing(id),
            (None, Some(catalog)) => Scope::New { catalog },
            (None, None) => {
                return Err(Refusal::invalid("catalog", StoreMessage::CatalogRequired).into());
            }
        };
        let command = Command::Apply { file: Box::new(file), prune };
        match scope {
            _ if !dry_run => store.writer().commit_in(scope, author, &command).await,
            Scope::Existing(id) => store.preview(id, author, &command).await.map(Committed::from_plan),
            Scope::New { catalog } => {
                let catalog = store.catalog_registry().get(catalog).await?;
                let empty = store.writer().empty_organization(OrganizationId(0), catalog);
                without_blocking_others(|| store.previews().plan(&empty, author, &command))
                    .map(Committed::from_plan)
            }
        }
    }
}
