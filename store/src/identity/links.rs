//! One-time links: invitations, password resets, signing in, and creating the first staff account.

use domain::command::{SettingsEdit, UserEdit};
use domain::expiring_key::ExpiringKey;
use domain::plan::Subject;
use domain::user::UserId;
use domain::{Command, OrganizationId, Refusal, RefusalKind, Timestamp};
use serde::{Deserialize, Serialize};

use crate::actor::key_chain::{self, KeyChain};
use crate::audit::Event;
use crate::commit::{Pending, Scope};
use crate::db::token;
use crate::db::{Write, time};
use crate::identity::sign_in::set_password;
use crate::snapshots::rows::Columns;
use crate::{Account, Author, Committed, Error, KeyId, Result, Store};

pub(crate) const CANCEL_ALL: &str = "DELETE FROM links WHERE account = $1";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    SetPassword,
    SignIn,
    FirstStaff,
}

impl Purpose {
    fn seconds(self) -> i64 {
        match self {
            Self::SetPassword => 7 * 24 * 60 * 60,
            Self::SignIn => 10 * 60,
            Self::FirstStaff => 24 * 60 * 60,
        }
    }
}

/// A link as it is handed out. Only a hash of the token is kept.
#[derive(Debug, Clone)]
pub struct Issued {
    pub token: String,
    pub expires_at: Timestamp,
}

impl Issued {
    pub fn path(&self) -> String {
        format!("/link/{}", self.token)
    }
}

/// A link that has been neither used nor cancelled, and has not expired.
#[derive(Debug, Clone)]
pub struct Link {
    token_hash: String,
    issuer: Author,
    pub purpose: Purpose,
    pub account: Option<Account>,
}

pub(crate) fn spent() -> Refusal {
    Refusal::new(
        RefusalKind::NotFound,
        "",
        "This link has been used, has expired or was cancelled. Ask for a new one.",
    )
}

/// Refuses a link that would give an expiring key a password that outlasts it.
fn check_key(key: Option<&ExpiringKey>, purpose: Purpose, account: Option<Account>) -> Result<(), Refusal> {
    match (key, purpose, account) {
        (Some(key), Purpose::SetPassword, Some(Account::User(_, user))) => key.check_password("", user),
        (Some(key), Purpose::SetPassword, Some(Account::Staff(_))) => key.check_staff_password(),
        _ => Ok(()),
    }
}

impl Link {
    /// The key with which a session opened by this link ends. What staff make for a user has none.
    pub(crate) fn session_key(&self) -> Option<KeyId> {
        self.issuer.key().filter(|_| self.issuer.user().is_some())
    }

    /// Of two that use a link at once, one finds it gone.
    pub(crate) async fn spend(&self, write: &mut Write<'_>) -> Result<()> {
        let deleted = sqlx::query("DELETE FROM links WHERE token_hash = $1")
            .bind(&self.token_hash)
            .execute(&mut **write)
            .await?;
        if deleted.rows_affected() == 1 { Ok(()) } else { Err(spent().into()) }
    }
}

impl Store {
    /// Takes the place of the account's earlier link of the same purpose. It expires no later than the key
    /// that makes it.
    pub(crate) async fn write_link(
        &self,
        write: &mut Write<'_>,
        purpose: Purpose,
        account: Option<Account>,
        issuer: Author,
    ) -> Result<Issued> {
        let key = key_chain::expiring_key(&mut **write, issuer).await?;
        check_key(key.as_ref(), purpose, account)?;
        let usual = time(self.now().as_second() + purpose.seconds());
        let issued = Issued {
            token: token::new_token()?,
            expires_at: key.map_or(usual, |key| key.expires_at.min(usual)),
        };
        let (purpose, account) = (serde_json::to_string(&purpose)?, account.map(String::from));
        sqlx::query("DELETE FROM links WHERE purpose = $1 AND account = $2")
            .bind(&purpose)
            .bind(&account)
            .execute(&mut **write)
            .await?;
        sqlx::query("INSERT INTO links (token_hash, purpose, account, issuer, expires_at) VALUES ($1, $2, $3, $4, $5)")
            .bind(token::hash(&issued.token))
            .bind(purpose)
            .bind(account)
            .bind(serde_json::to_string(&issuer)?)
            .bind(issued.expires_at.as_second())
            .execute(&mut **write)
            .await?;
        Ok(issued)
    }

    /// Commits a command, with a link for the user that it is about, if it is about one.
    async fn conclude_with_link(
        &self,
        mut pending: Pending<'_>,
        author: Author,
        purpose: Purpose,
    ) -> Result<(Committed, Option<Issued>)> {
        let link = match pending.plan.outcome.subject {
            Subject::User(user) => {
                let account = Account::User(pending.plan.after.id(), user);
                match self.write_link(&mut pending.write, purpose, Some(account), author).await {
                    Err(Error::Refused(refusal)) => {
                        // A refusal is recorded once the refused write has been rolled back.
                        drop(pending);
                        return Err(self.refuse(author, "link.issue", Some(account), refusal).await);
                    }
                    link => Some(link?),
                }
            }
            _ => None,
        };
        Ok((self.conclude(pending).await?, link))
    }

    async fn commit_with_link(
        &self,
        organization: OrganizationId,
        author: Author,
        command: &Command,
        purpose: Purpose,
    ) -> Result<(Committed, Issued)> {
        let pending = self.begin(Scope::Existing(organization), author, command).await?;
        let (committed, link) = self.conclude_with_link(pending, author, purpose).await?;
        Ok((committed, link.ok_or_else(|| Refusal::not_found("user"))?))
    }

    /// Creates an organization. Its first admin, if it is given one, is invited.
    pub async fn found(
        &self,
        author: Author,
        catalog: &str,
        settings: SettingsEdit,
        first_admin: Option<UserEdit>,
    ) -> Result<(Committed, Option<Issued>)> {
        let pending =
            self.begin(Scope::New { catalog }, author, &Command::Found { settings, first_admin }).await?;
        self.conclude_with_link(pending, author, Purpose::SetPassword).await
    }

    pub async fn invite(
        &self,
        organization: OrganizationId,
        author: Author,
        edit: UserEdit,
    ) -> Result<(Committed, Issued)> {
        self.commit_with_link(
            organization,
            author,
            &Command::CreateUser { edit, invited: true },
            Purpose::SetPassword,
        )
        .await
    }

    pub async fn issue_link(
        &self,
        organization: OrganizationId,
        author: Author,
        user: UserId,
        purpose: Purpose,
    ) -> Result<Issued> {
        Ok(self.commit_with_link(organization, author, &Command::IssueLink { user }, purpose).await?.1)
    }

    pub async fn link(&self, token: &str) -> Result<Link> {
        let token_hash = token::hash(token);
        let live = sqlx::query(
            "SELECT purpose, account, issuer FROM links WHERE token_hash = $1 AND expires_at > $2",
        );
        let row = live
            .bind(&token_hash)
            .bind(self.now().as_second())
            .fetch_optional(self.pool())
            .await?
            .ok_or_else(spent)?;
        Ok(Link {
            token_hash,
            issuer: row.json("issuer")?,
            purpose: row.json("purpose")?,
            account: row.parsed("account")?,
        })
    }

    /// Refuses a link whose key has ended, so that a page need not ask for a password in vain.
    pub async fn check_link_key(&self, link: &Link) -> Result<()> {
        let Some(id) = link.issuer.key() else { return Ok(()) };
        let chain = KeyChain::of(self.pool(), id).await?;
        if chain.is_some_and(|chain| chain.is_live(self.now(), None)) { Ok(()) } else { Err(spent().into()) }
    }

    /// Uses up a link, setting the password that it is for. Its issuer must still be allowed to issue it.
    pub async fn redeem(&self, link: &Link, password: Option<&str>) -> Result<Account> {
        let (account, hash) = match (link.purpose, link.account, password) {
            (Purpose::SetPassword, Some(account), Some(password)) => {
                (account, Some(self.0.passwords.hash_new("password", password).await?))
            }
            (Purpose::SignIn, Some(account), None) => (account, None),
            _ => return Err(spent().into()),
        };
        // An earlier version made such links without this check.
        let allowed = async {
            let key = key_chain::expiring_key(self.pool(), link.issuer).await?;
            Ok(check_key(key.as_ref(), link.purpose, link.account)?)
        };
        self.unless_lapsed(account, allowed).await?;
        let use_up = async |write: &mut Write<'_>| {
            link.spend(write).await?;
            match &hash {
                Some(hash) => set_password(write, account, hash).await,
                None => Ok(()),
            }
        };
        match account {
            Account::User(organization, user) => {
                let command = Command::RedeemLink { user };
                let begun = self.begin_unrecorded(Scope::Existing(organization), link.issuer, &command);
                let mut pending = self.unless_lapsed(account, begun).await?;
                use_up(&mut pending.write).await?;
                let label = self
                    .confirm_author(&mut pending.write, Author::Account(account), Some(&pending.plan.after))
                    .await?;
                let issuer = std::mem::replace(&mut pending.event.author_label, label);
                pending.event.author = account.to_string();
                pending.event.summary = format!("{}, from {issuer}", pending.event.summary);
                self.conclude(pending).await?;
            }
            Account::Staff(_) => {
                let (mut write, issuer) =
                    self.unless_lapsed(account, self.begin_staff_write(link.issuer)).await?;
                use_up(&mut write).await?;
                let author = Author::Account(account);
                let lapsed =
                    |error: Error| if matches!(error, Error::Refused(_)) { spent().into() } else { error };
                let label = self.confirm_author(&mut write, author, None).await.map_err(lapsed)?;
                let event =
                    Event::new(author, label, "link.redeem", format!("Used a one-time link, from {issuer}"));
                self.finish(write, Event { subject: account.to_string(), ..event }).await?;
            }
        }
        Ok(account)
    }

    /// Why the issuer is refused goes in the log, and is not for the holder of the link to know.
    async fn unless_lapsed<T>(&self, account: Account, begun: impl Future<Output = Result<T>>) -> Result<T> {
        let refusal = match Box::pin(begun).await {
            Err(Error::Refused(refusal)) => refusal,
            other => return other,
        };
        let why = Refusal::forbidden("", format!("Whoever made the link would now be told: {refusal}"));
        Box::pin(self.record_stranger("link.redeem", account, &why)).await?;
        Err(spent().into())
    }
}
