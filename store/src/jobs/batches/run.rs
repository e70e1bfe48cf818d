//! Working through a batch. The work outlives the request that started it, and the server too.

use std::time::Duration;

use domain::migration::Action;
use domain::text::count;
use domain::{Organization, OrganizationId, Refusal, moment};

use super::{Batch, BatchId, Outcome};
use crate::organizations::directory::Selection;
use crate::snapshots::rows::Columns;
use crate::{Author, Error, Result, Store};

/// How long the caller waits, so that a small batch comes back finished.
const PATIENCE: Duration = Duration::from_secs(2);
/// A batch that has made no progress for this long is taken to have lost its server.
const CLAIM_SECONDS: i64 = 60;
/// The audit log keeps the commits for good; this is only about the list of results.
const KEPT_SECONDS: i64 = 30 * 24 * 60 * 60;

impl Store {
    /// Returns when the batch is finished, or else after a moment, while it goes on.
    pub async fn start_batch(
        &self,
        author: Author,
        action: Action,
        selection: &Selection<'_>,
    ) -> Result<Batch> {
        let selected = self.selected(author, selection).await?;
        let mut write = self.0.database.write().await?;
        let label = self.confirm_author(&mut write, author, None).await?;
        let id = BatchId(write.draw("batch", 1).await?);
        sqlx::query(
            "INSERT INTO batches (id, action, author, author_label, started_at, claimed_until)
             VALUES ($1, $2, $3, $4, $5, 0)",
        )
        .bind(id.0)
        .bind(serde_json::to_string(&action)?)
        .bind(serde_json::to_string(&author)?)
        .bind(label)
        .bind(self.now().as_second())
        .execute(&mut *write)
        .await?;
        for settings in selected {
            sqlx::query(
                "INSERT INTO batch_items (batch_id, organization_id, outcome, message) VALUES ($1, $2, 'pending', '')",
            )
            .bind(id.0)
            .bind(settings.id.0)
            .execute(&mut *write)
            .await?;
        }
        write.commit().await?;
        tokio::time::timeout(PATIENCE, self.spawn_batch(id)).await.ok();
        self.batch(author, id).await
    }

    /// What is done stays done, and so does the organization whose turn it is.
    pub async fn stop_batch(&self, author: Author, id: BatchId) -> Result<Batch> {
        author.require_vendor()?;
        sqlx::query("UPDATE batch_items SET outcome = 'stopped' WHERE batch_id = $1 AND outcome = 'pending'")
            .bind(id.0)
            .execute(self.pool())
            .await?;
        self.batch(author, id).await
    }

    /// Takes up the batches that no server is working on, and forgets old ones.
    pub(crate) async fn tend_batches(&self) -> Result<()> {
        let long_ago = self.now().as_second() - KEPT_SECONDS;
        sqlx::query("DELETE FROM batches WHERE started_at <= $1").bind(long_ago).execute(self.pool()).await?;
        let unfinished =
            sqlx::query_scalar("SELECT DISTINCT batch_id FROM batch_items WHERE outcome = 'pending'");
        for id in unfinished.fetch_all(self.pool()).await? {
            self.spawn_batch(BatchId(id));
        }
        Ok(())
    }

    fn spawn_batch(&self, id: BatchId) -> tokio::task::JoinHandle<()> {
        let store = self.clone();
        tokio::spawn(async move {
            if let Err(error) = store.work_through(id).await {
                tracing::error!(batch = id.0, %error, "a batch was interrupted, and will be taken up again");
            }
        })
    }

    async fn work_through(&self, id: BatchId) -> Result<()> {
        let claim = sqlx::query(
            "UPDATE batches SET claimed_until = $3 WHERE id = $1 AND claimed_until <= $2 RETURNING action, author",
        );
        let now = self.now().as_second();
        let claimed =
            claim.bind(id.0).bind(now).bind(now + CLAIM_SECONDS).fetch_all(self.pool()).await?.pop();
        let Some(row) = claimed else { return Ok(()) };
        let (action, author): (Action, Author) = (row.json("action")?, row.json("author")?);
        while let Some(organization) = self.next_in_batch(id).await? {
            let (outcome, message) = self
                .act(author, action, organization)
                .await
                .unwrap_or_else(|error| (Outcome::Failed, explain_failure(organization, error)));
            self.record_outcome(id, organization, outcome, message).await?;
        }
        Ok(())
    }

    async fn next_in_batch(&self, id: BatchId) -> Result<Option<OrganizationId>> {
        let next = sqlx::query_scalar(
            "SELECT organization_id FROM batch_items WHERE outcome = 'pending' AND batch_id = $1
             ORDER BY organization_id LIMIT 1",
        );
        Ok(next.bind(id.0).fetch_optional(self.pool()).await?.map(OrganizationId))
    }

    async fn act(&self, author: Author, action: Action, id: OrganizationId) -> Result<(Outcome, String)> {
        let before = self.organization(id).await?;
        let command = match action.command(before.settings()) {
            Ok(command) => command,
            Err(reason) => return Ok((Outcome::Skipped, reason.into())),
        };
        let committed = self.commit(id, author, &command).await?;
        Ok(match committed.changes.is_empty() {
            true => (Outcome::Skipped, "Someone else did this first.".into()),
            false => (Outcome::Done, describe(action, &committed.organization)),
        })
    }

    async fn record_outcome(
        &self,
        id: BatchId,
        organization: OrganizationId,
        outcome: Outcome,
        message: String,
    ) -> Result<()> {
        let mut write = self.0.database.write().await?;
        sqlx::query("UPDATE batches SET claimed_until = $2 WHERE id = $1")
            .bind(id.0)
            .bind(self.now().as_second() + CLAIM_SECONDS)
            .execute(&mut *write)
            .await?;
        // A stop may have come too late for this one. And should two servers overlap, the commit is what counts.
        sqlx::query(
            "UPDATE batch_items SET outcome = $3, message = $4
             WHERE batch_id = $1 AND organization_id = $2 AND outcome <> 'done'",
        )
        .bind(id.0)
        .bind(organization.0)
        .bind(outcome.name())
        .bind(message)
        .execute(&mut *write)
        .await?;
        write.commit().await
    }
}

fn describe(action: Action, after: &Organization) -> String {
    match action {
        Action::Allow => "Its administrators may switch.".into(),
        Action::Forbid => "Its administrators may no longer switch.".into(),
        Action::Switch => "Switched to custom roles.".into(),
        Action::SwitchKeepingAccess => match after.roles().iter().filter(|role| role.generated).count() {
            0 => "Switched. It took no new role to keep everyone's access.".into(),
            made => {
                format!("Switched, with {} to keep everyone's access.", count(made, "new role", "new roles"))
            }
        },
        Action::Postpone(ends_at) => format!("Its deadline is now {}.", moment::day(ends_at)),
    }
}

fn explain_failure(organization: OrganizationId, error: Error) -> String {
    if let Error::Refused(Refusal { problems, .. }) = error {
        return problems.into_iter().map(|problem| problem.message).collect::<Vec<_>>().join(" ");
    }
    tracing::error!(%organization, %error, "a step of a batch failed");
    "The server could not finish this. The cause is in its log.".into()
}
