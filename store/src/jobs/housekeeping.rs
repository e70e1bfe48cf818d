//! Work that falls due with time. Nothing depends on it having run: whatever has expired is refused anyway.

use domain::OrganizationId;

use crate::identity::sign_in;
use crate::{Result, Store, audit};

impl Store {
    /// Switches and purges every organization that is past its deadline.
    pub async fn end_due_migrations(&self) -> Result<()> {
        let due = sqlx::query_scalar("SELECT id FROM organizations WHERE ends_at <= $1")
            .bind(self.now().as_second());
        for id in due.fetch_all(self.pool()).await? {
            // One that fails must not hold up the others.
            if let Err(error) = self.organization(OrganizationId(id)).await {
                tracing::error!(organization = id, %error, "could not end the legacy system");
            }
        }
        Ok(())
    }

    pub async fn tidy_up(&self) -> Result<()> {
        self.0.organizations.forget_idle(self.now().as_second());
        self.end_due_migrations().await?;
        self.tend_batches().await?;
        let now = self.now().as_second();
        let expired = [
            ("DELETE FROM sessions WHERE expires_at <= $1", now),
            ("DELETE FROM links WHERE expires_at <= $1", now),
            ("DELETE FROM password_guesses WHERE since <= $1", now - sign_in::WINDOW_SECONDS),
            ("DELETE FROM repeated_refusals WHERE since <= $1", now - audit::REPEAT_SECONDS),
        ];
        for (statement, before) in expired {
            sqlx::query(statement).bind(before).execute(self.pool()).await?;
        }
        Ok(())
    }
}
