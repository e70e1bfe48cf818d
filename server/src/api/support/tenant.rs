//! The organization that a management request is about, and the one way in which a handler writes to it.

use std::sync::Arc;

use domain::support::message::Noun;
use domain::{Authority, Command, Organization, Refusal};
use store::commit::Committed;

use super::preview::Preview;
use super::request::ApiRequest;

/// An organization to which the caller has access, as it was when the request read it.
pub struct Tenant<'a> {
    pub(super) request: &'a ApiRequest,
    pub organization: Arc<Organization>,
}

impl Tenant<'_> {
    /// What the caller may see and do in the organization.
    pub fn authority(&self) -> Result<Authority<'_>, Refusal> {
        Authority::new(
            &self.organization,
            self.request.author.actor_in(self.organization.id())?,
            self.request.store().now(),
        )
    }

    /// The caller's authority, if it allows `operation`. Otherwise a 404, so that they do not learn what
    /// exists.
    pub fn reader(
        &self,
        operation: domain::model::catalog::Operation,
        noun: Noun,
    ) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(|authority| authority.may(operation))
            .ok_or_else(|| Refusal::no_such(noun))
    }

    /// Like [`Self::reader`], for looking into other users' access.
    pub fn inspector(&self) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(Authority::may_inspect)
            .ok_or_else(|| Refusal::no_such(Noun::ListOfHolders))
    }

    /// Commits the command as the caller. In a dry run, it makes the same plan and commits nothing.
    pub async fn commit(&self, command: Command) -> store::Result<Written> {
        let (store, author, command) =
            (self.request.store(), self.request.author, self.request.as_previewed(command));
        if !self.request.is_dry_run() {
            return store.commit(self.organization.id(), author, &command).await.map(Written::Committed);
        }
        Preview::of_command(store, &self.organization, author, command).await.map(Written::Previewed)
    }
}

/// The result of [`Tenant::commit`].
#[derive(Debug)]
pub enum Written {
    Committed(Committed),
    Previewed(Preview),
}
