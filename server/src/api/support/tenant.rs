//! The organization that a management request is about, and the one way in which a handler writes to it.

use std::sync::Arc;

use domain::{Authority, Command, Organization, Refusal};
use store::Committed;

use super::preview::Preview;
use super::request::ApiRequest;

/// An organization that the caller may enter.
pub struct Tenant<'a> {
    pub(super) request: &'a ApiRequest,
    pub organization: Arc<Organization>,
}

impl Tenant<'_> {
    pub fn authority(&self) -> Result<Authority<'_>, Refusal> {
        Authority::new(
            &self.organization,
            self.request.author.actor_in(self.organization.id())?,
            self.request.store().now(),
        )
    }

    /// To a caller who may not read it, a thing does not exist.
    pub fn reader(
        &self,
        operation: domain::catalog::Operation,
        noun: &str,
    ) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(|authority| authority.may(operation))
            .ok_or_else(|| Refusal::not_found(noun))
    }

    pub fn inspector(&self) -> Result<Authority<'_>, Refusal> {
        self.authority()
            .ok()
            .filter(Authority::may_inspect)
            .ok_or_else(|| Refusal::not_found("list of holders"))
    }

    /// In a dry run, the same plan is made and not committed.
    pub async fn commit(&self, command: Command) -> store::Result<Written> {
        let (store, author, command) =
            (self.request.store(), self.request.author, self.request.as_previewed(command));
        if !self.request.is_dry_run() {
            return store.commit(self.organization.id(), author, &command).await.map(Written::Committed);
        }
        Preview::of_command(store, &self.organization, author, command).await.map(Written::Previewed)
    }
}

#[derive(Debug)]
pub enum Written {
    Committed(Committed),
    Previewed(Preview),
}
