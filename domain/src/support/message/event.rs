//! Summaries of the audit entries that no command produces.

use jiff::Timestamp;

use super::Message;
use super::store::join_sentences;
use crate::support::time;
use crate::support::wording::pluralize;

messages! {
    /// What a write did. A variant with a `summary` adds to the summary of another write.
    pub enum EventMessage {
        SignedIn = "session.signed_in" => "Signed in",

        FirstStaffLinkIssued = "staff.first_link_issued" => "Made a link to create the first staff account",
        FirstStaffCreated { email: String } = "staff.first_created" =>
            "Created the first staff account, {email}",
        StaffInvited { email: String } = "staff.invited" => "Invited the staff member {email}",
        StaffDisabled { email: String } = "staff.disabled" => "Disabled the staff member {email}",
        StaffEnabled { email: String } = "staff.enabled" => "Enabled the staff member {email}",
        StaffLinkIssued { email: String } = "staff.link_issued" => "Made a one-time link for {email}",
        StaffLinkRedeemed = "staff.link_redeemed" => "Used a one-time link",
        StaffPasswordChanged = "staff.password_changed" => "Changed their password",
        FromIssuer { summary: Message, issuer: String } = "link.redeemed_from" => "{summary}, from {issuer}",

        /// A key that belongs to no organization. `kind` is its kind's name in the API.
        VendorKeyCreated { kind: &'static str, name: String } = "key.vendor_key_created" =>
            "Made the {kind} key {name}",
        VendorKeyRevoked { name: String } = "key.vendor_key_revoked" => "Revoked the key {name}",
        WithDependentKeys { summary: Message, keys: usize } = "key.revoked_with_dependents" =>
            ("{summary}, and {} made with it", pluralize(*keys, "key", "keys")),

        CatalogLoaded { name: String } = "catalog.loaded" => "Loaded the catalog {name}",
        CatalogAdopted { name: String, version: i64 } = "catalog.adopted" =>
            "Adopted version {version} of the catalog {name}",
        WithConsent { summary: Message, harms: Vec<Message> } = "catalog.loaded_with_consent" =>
            ("{summary}, with consent. {}", join_sentences(harms)),

        Repeated { summary: Message, attempt: i64, since: Timestamp } = "audit.repeated" =>
            ("{summary} This is attempt {attempt} since {}.", time::minute(*since)),
    }
}
