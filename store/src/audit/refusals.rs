//! Entries for what was refused. Each is a write of its own, made once the refused one has been rolled back.

use domain::audit::{attempted, key, name_in, proposed_name, target};
use domain::plan::Subject;
use domain::{Command, OrganizationId, Refusal, RefusalKind, moment};

use super::Event;
use crate::db::time;
use crate::identity::api_keys::Bearer;
use crate::identity::sign_in::Login;
use crate::{Account, Author, Error, Result, StaffId, Store};

/// The author of an attempt by someone who has not shown who they are.
pub(super) const STRANGER: &str = "anonymous";
/// How long the attempts of one source are counted together.
pub(crate) const REPEAT_SECONDS: i64 = 24 * 60 * 60;

/// A slip of the pen is not an event, and its message may repeat whatever was typed.
pub(crate) fn is_worth_recording(refusal: &Refusal) -> bool {
    !matches!(refusal.kind, RefusalKind::Invalid | RefusalKind::NotFound)
}

/// The first three, then the 10th, the 100th and so on: enough to see how hard someone tried.
fn is_told(attempt: i64) -> bool {
    attempt <= 3 || attempt.checked_ilog10().is_some_and(|digits| 10_i64.pow(digits) == attempt)
}

/// A thing's key in the log, and its name.
type Named = (String, String);

/// An entry that is yet to be given its author and its log.
fn refused(action: &'static str, about: Option<Named>, refusal: &Refusal) -> Event {
    let summary = attempted(action, about.as_ref().map(|(_, name)| name.as_str()), refusal);
    let event = Event::new(Author::CommandLine, String::new(), action, summary);
    let event = Event {
        author: STRANGER.into(),
        author_label: "Someone not signed in".into(),
        refused: true,
        ..event
    };
    about.into_iter().fold(event, |event, (subject, name)| event.about(subject, &name))
}

impl Store {
    /// Runs a write that is not a command, and records its refusal. `about` is the account that it concerns.
    pub(crate) async fn attempt<T>(
        &self,
        author: Author,
        action: &'static str,
        about: Option<Account>,
        write: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let refusal = match Box::pin(write).await {
            Err(Error::Refused(refusal)) if is_worth_recording(&refusal) => refusal,
            other => return other,
        };
        Err(self.refuse(author, action, about, refusal).await)
    }

    /// Records a refusal in the log of the author's organization, or the staff's, and hands it back.
    pub async fn refuse(
        &self,
        author: Author,
        action: &'static str,
        about: Option<Account>,
        refusal: Refusal,
    ) -> Error {
        let record = async {
            let home = author.user().map(|(organization, _)| organization);
            // An organization's log names nobody from outside it.
            let about = match about.filter(|account| account.organization() == home) {
                Some(account) => self.account_named(account).await?,
                None => None,
            };
            self.record(author, home, refused(action, about, &refusal)).await
        };
        let recorded = Box::pin(record).await;
        recorded.err().unwrap_or(refusal.into())
    }

    /// For a write that only staff may make. An attempt by anyone else is recorded.
    pub async fn admit_vendor(&self, author: Author, action: &'static str) -> Result<()> {
        self.attempt(author, action, None, async { Ok(author.require_vendor()?) }).await
    }

    /// For a write in an organization. An attempt from another is recorded there, whether this one exists or not.
    pub async fn admit_to(&self, author: Author, organization: OrganizationId) -> Result<()> {
        match author.actor_in(organization) {
            Ok(_) => Ok(()),
            Err(refusal) => Err(self.refuse(author, "organization.enter", None, refusal).await),
        }
    }

    /// For a write with a key. Nothing limits the requests of a decision key, so its attempts are counted.
    pub async fn admit_key(&self, bearer: Bearer) -> Result<Author> {
        let refusal = match bearer.author() {
            Ok(author) => return Ok(author),
            Err(refusal) => refusal,
        };
        let (id, name) = (format!("key:{}", bearer.id.0), self.key(bearer.id).await?.name);
        let event = Event {
            organization: bearer.kind.organization(),
            author: id.clone(),
            author_label: format!("Decision key {name}"),
            ..refused("key.write", None, &refusal).about(id, &name)
        };
        Box::pin(self.record_repeated(event)).await?;
        Err(refusal.into())
    }

    pub(crate) async fn record_refused_command(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
        refusal: &Refusal,
    ) -> Result<()> {
        let snapshot = self.confirmed(organization).await?;
        let about = target(command, &snapshot)
            .and_then(|subject| Some((key(&subject), name_in(&snapshot, &subject)?)));
        // To its author, a record that they may not see is not found.
        let is_hidden = refusal.kind == RefusalKind::NotFound && about.is_some() && author.user().is_some();
        if !is_worth_recording(refusal) && !is_hidden {
            return Ok(());
        }
        let mut event = refused(command.action(), about, refusal);
        if let Some(name) = proposed_name(command) {
            event.summary = attempted(command.action(), Some(&name), refusal);
        }
        self.record(author, Some(organization), event).await
    }

    async fn record(&self, author: Author, organization: Option<OrganizationId>, event: Event) -> Result<()> {
        let home = match author.user() {
            Some((home, _)) => Some(self.confirmed(home).await?),
            None => None,
        };
        let mut write = self.0.database.write().await?;
        let author_label = match self.confirm_author(&mut write, author, home.as_deref()).await {
            Err(Error::Refused(_)) => "An account or key that had ended".into(),
            label => label?,
        };
        self.finish(write, Event { organization, author: author.to_string(), author_label, ..event }).await
    }

    /// Records what a stranger tried on an account that exists.
    pub(crate) async fn record_stranger(
        &self,
        action: &'static str,
        account: Account,
        refusal: &Refusal,
    ) -> Result<()> {
        let Some(about) = self.account_named(account).await? else { return Ok(()) };
        self.record_repeated(Event {
            organization: account.organization(),
            ..refused(action, Some(about), refusal)
        })
        .await
    }

    async fn record_repeated(&self, mut event: Event) -> Result<()> {
        let now = self.now().as_second();
        let mut write = self.0.database.write().await?;
        let count = sqlx::query_as(
            "INSERT INTO repeated_refusals (source, attempts, since) VALUES ($1, 1, $2)
             ON CONFLICT (source) DO UPDATE SET
                 attempts = CASE WHEN repeated_refusals.since <= $3 THEN 1 ELSE repeated_refusals.attempts + 1 END,
                 since = CASE WHEN repeated_refusals.since <= $3 THEN $2 ELSE repeated_refusals.since END
             RETURNING attempts, since",
        );
        let count =
            count.bind(format!("{} {}", event.action, event.subject)).bind(now).bind(now - REPEAT_SECONDS);
        let (attempt, since): (i64, i64) = count.fetch_one(&mut *write).await?;
        if !is_told(attempt) {
            return write.commit().await;
        }
        if attempt > 1 {
            event.summary += &format!(" This is attempt {attempt} since {}.", moment::minute(time(since)));
        }
        self.finish(write, event).await
    }

    /// In the background, so that the time an answer takes does not tell whether the email is known. One that
    /// is not known is never recorded: it is a stranger's text, and may be a password in the wrong field.
    /// Nor is the address, which any organization that adds the same email would then learn.
    pub(crate) fn record_failed_sign_in(&self, email: String) {
        let store = self.clone();
        tokio::spawn(async move {
            if let Err(error) = store.record_for_accounts(&email).await {
                tracing::error!(%error, "could not record a failed sign-in");
            }
        });
    }

    async fn record_for_accounts(&self, email: &str) -> Result<()> {
        for Login { account, disabled, .. } in self.logins(email).await? {
            let why = if disabled { "The account is disabled." } else { "The password was not right." };
            self.record_stranger("session.sign_in", account, &Refusal::forbidden("", why)).await?;
        }
        Ok(())
    }

    /// `None` if there is no such account.
    pub(crate) async fn account_named(&self, account: Account) -> Result<Option<Named>> {
        Ok(match account {
            Account::User(organization, user) => {
                let user = Subject::User(user);
                name_in(&*self.confirmed(organization).await?, &user).map(|name| (key(&user), name))
            }
            Account::Staff(StaffId(id)) => {
                let email = sqlx::query_scalar("SELECT email FROM staff WHERE id = $1").bind(id);
                email.fetch_optional(self.pool()).await?.map(|email| (account.to_string(), email))
            }
        })
    }
}
