//! The paths and names of earlier releases, kept so that programs written against them still compile.
//!
//! Nothing in this workspace uses them. `tests/it/compat.rs` names each one.

use jiff::Timestamp;

use crate::authority::Authority;
use crate::decision::{EvalContext, Evaluator, Target};
use crate::files::organization::{AssignmentFile, ShareFile};
use crate::files::users_csv::Table;
use crate::impact::Impact;
use crate::legacy_migration::Report;
use crate::model::catalog::{Catalog, Operation, Permission, ResourceOperation, ResourceType};
use crate::model::change::Change;
use crate::model::grants::{Entries, Validity};
use crate::model::group::GroupId;
use crate::model::reach::Reach;
use crate::model::resource::Holder;
use crate::model::role::{AssignmentInput, Role};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::fingerprint::Fingerprint;
use crate::plan::{Plan, RowChange, Totals};
use crate::preview::ImportPreview;
use crate::support::message::{Message, Noun};
use crate::support::refusal::{Problems, Refusal};

impl Authority<'_> {
    #[deprecated(note = "use `require_vendor_to`")]
    pub fn require_vendor(&self, field: &str, what: &str) -> Result<(), Refusal> {
        self.require_vendor_to(field, Message::Untyped(what.to_owned()))
    }

    #[deprecated(note = "use `describe_holders`")]
    pub fn holders_of(&self, role: &Role) -> Vec<String> {
        self.describe_holders(role).iter().map(Message::to_string).collect()
    }

    #[deprecated(note = "use `widest_to_give`")]
    pub fn may_give(&self, permission: &Permission) -> bool {
        self.widest_to_give(&permission.name).is_some()
    }

    #[deprecated(note = "use `check_target_not_more_privileged`")]
    pub fn check_not_outranked(&self, user: &User, action: &str) -> Result<(), String> {
        in_english(self.check_target_not_more_privileged(user, Message::Untyped(action.into())))
    }
}

impl Catalog {
    #[deprecated(note = "read the permissions of `legacy.fields`")]
    pub fn type_with_fields(&self) -> Option<&ResourceType> {
        let (_, &first) = self.legacy.as_ref()?.fields.first()?;
        self.permission(first).resource.map(|kind| self.resource_type(kind))
    }
}

impl<'a> Evaluator<'a> {
    #[deprecated(note = "use `with_context`")]
    pub fn through(organization: &'a Organization, user: &'a User, context: EvalContext) -> Self {
        Self::with_context(organization, user, context)
    }

    #[deprecated(note = "use `is_excluded_by_base_role`")]
    pub fn is_void(&self, permission: &Permission) -> bool {
        self.is_excluded_by_base_role(permission)
    }
}

impl Impact {
    #[deprecated(note = "use `Plan::impact`")]
    pub fn of(before: &Organization, plan: &Plan, now: Timestamp) -> Self {
        plan.impact(before, now)
    }
}

impl ImportPreview {
    #[deprecated(note = "use `from_preview`")]
    pub fn of(
        table: &Table,
        actor: &Authority<'_>,
        after: &Organization,
        changes: &[Change],
        now: Timestamp,
    ) -> Self {
        let impact = Impact::of_changes(actor.organization, after, changes, now);
        let fingerprint = Fingerprint::with_rows(&impact, RowChange::all(table, actor, after));
        Self::new(Totals::of(table, changes), impact, fingerprint)
    }
}

impl Report {
    #[deprecated(note = "count the users of `prepared`")]
    pub fn people_prepared(&self) -> usize {
        self.prepared.iter().map(|cohort| cohort.users.len()).sum()
    }
}

impl<'a> Target<'a> {
    #[deprecated(note = "use `effective_groups`")]
    pub fn homes(&self) -> impl Iterator<Item = GroupId> + use<'a> {
        self.effective_groups()
    }
}

// Methods that take or return English text, where the current ones use a `Message`.

/// Lets the constructors of refusals accept plain text, as they did in earlier releases.
///
/// It is hidden from clippy, so `make lint` fails wherever our own code passes a sentence in place of a message.
#[cfg(not(clippy))]
impl<T: Into<String>> From<T> for Message {
    fn from(text: T) -> Self {
        Self::Untyped(text.into())
    }
}

impl Refusal {
    #[deprecated(note = "use `no_such`")]
    pub fn not_found(noun: &str) -> Self {
        Self::no_such(Noun::Labelled { label: noun.into() })
    }
}

impl Problems {
    #[deprecated(note = "use `ok_or_add`")]
    pub fn check<T>(&mut self, field: impl Into<String>, checked: Result<T, String>) -> Option<T> {
        self.ok_or_add(field, checked.map_err(Message::Untyped))
    }

    #[deprecated(note = "use `set_or_add`")]
    pub fn set<T>(&mut self, field: &str, slot: &mut T, checked: Option<Result<T, String>>) {
        self.set_or_add(field, slot, checked.map(|checked| checked.map_err(Message::Untyped)));
    }
}

impl AssignmentFile {
    #[deprecated(note = "use `to_input`")]
    pub fn offer(&self) -> Result<AssignmentInput, String> {
        in_english(self.to_input())
    }
}

impl ShareFile {
    #[deprecated(note = "use `to_input`")]
    pub fn offer(&self, organization: &Organization) -> Result<(Holder, AssignmentInput), String> {
        in_english(self.to_input(organization))
    }
}

impl Table {
    #[deprecated(note = "use `ignored_columns_note`")]
    pub fn omission(&self) -> Option<String> {
        self.ignored_columns_note().map(|note| note.to_string())
    }
}

impl Operation {
    #[deprecated(note = "use `term`")]
    pub fn phrase(self) -> &'static str {
        match self {
            Self::ReadRoles => "see the roles",
            Self::ManageRoles => "manage roles",
            Self::AssignRoles => "change this user's roles",
            Self::AssignGroupRoles => "change this group's roles",
            Self::ReadUsers => "see users",
            Self::CreateUsers => "add users",
            Self::UpdateUsers => "change this user",
            Self::DeleteUsers => "delete this user",
            Self::UpdateProfile => "change your profile",
            Self::ReadGroups => "see groups",
            Self::CreateGroups => "create groups",
            Self::UpdateGroups => "change this group",
            Self::ManageMembers => "change who is in this group",
            Self::ReadOrganization => "see the organization",
            Self::UpdateOrganization => "change the organization",
            Self::ReadAudit => "see the audit log",
            Self::ManageKeys => "manage keys",
            // Operations that the release did not have.
            _ => "do this",
        }
    }
}

impl ResourceOperation {
    #[deprecated(note = "use `term`")]
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Read => "see this",
            Self::Create => "create this",
            Self::Update => "change this",
            Self::Delete => "delete this",
            Self::Assign => "change the owners or groups of this",
            Self::Share => "share this",
        }
    }
}

fn in_english<T>(result: Result<T, Message>) -> Result<T, String> {
    result.map_err(|why| why.to_string())
}

impl Organization {
    #[deprecated(note = "use `compact_role_sets`")]
    pub fn shed_unused_profiles(&mut self) {
        self.compact_role_sets();
    }
}

impl Validity<'_> {
    #[deprecated(note = "use `validate_entry`")]
    pub fn check_entry(&self, entry: &str, reach: Option<Reach>) -> Result<(), String> {
        self.validate_entry(entry, reach).map_err(|why| why.to_string())
    }

    #[deprecated(note = "use `unmet_dependencies`")]
    pub fn missing_dependencies(
        &self,
        entries: &Entries,
        matters: impl Fn(&Permission) -> bool,
    ) -> Vec<String> {
        self.unmet_dependencies(entries, matters).iter().map(Message::to_string).collect()
    }
}

// Old paths, by module.

pub mod access {
    pub use crate::reports::entitlements::{Entitlement, ResourceAccess as Allowance, TimedGrant as Ground};
}

pub mod audit {
    pub use crate::audit::{ChangeDescription as Described, EntryContext as Annex, ObjectFilter as Wanted};

    #[deprecated(note = "use `refused_attempt`")]
    pub fn attempted(action: &str, name: Option<&str>, refusal: &crate::Refusal) -> String {
        crate::audit::refused_attempt_named(action, name, refusal).to_string()
    }
}

pub mod catalog {
    pub use crate::model::catalog::{
        BaseRole, Catalog, LegacyMapping, Operation, Permission, PermissionId, ResourceOperation,
        ResourceType, ResourceTypeId, Section, Subsection,
    };

    pub mod file {
        pub use crate::model::catalog::file::{
            BaseRoleFile, BuiltinRoleFile, CatalogFile, Labels, LegacyMappingFile, Names, PermissionFile,
            ResourceTypeFile, SectionFile, SubsectionFile,
        };
    }
}

pub mod change {
    pub use crate::model::change::{Change, Transition};
}

pub mod command {
    pub use crate::command::ExpectedVersion as Seen;
    pub use crate::model::role::AssignmentInput as RoleOffer;
}

pub mod decision {
    pub use crate::decision::EvalContext as Lens;
}

pub mod explanation {
    pub use crate::reports::explanation::{Explanation, Reason};
}

pub mod filter {
    pub use crate::decision::filter::{Criteria, Filter};
}

pub mod grants {
    pub use crate::model::grants::{Entries, Grants, Pattern, RoleOwner as Author, Validity};
}

pub mod group {
    pub use crate::model::group::{Group, GroupId};
}

pub mod history {
    pub use crate::model::role_version::{RestoreScope as Extent, Version, VersionOrigin as Made};
}

pub mod holding {
    pub use crate::decision::holding::Holding;
}

pub mod import {
    pub use crate::files::users_csv::{Column, Import, Position, Table, export};
    pub use crate::plan::{RowChange, Totals};
    pub use crate::preview::ImportPreview;
}

pub mod legacy {
    pub use crate::model::legacy::{DisabledFields, Legacy, MigrationStatus, Rewrite, RoleNames, Withheld};
}

pub mod limits {
    pub use crate::support::limits::{
        DESCRIPTION_LENGTH, EMAIL_LENGTH, FIELD_LENGTH, FOREIGN_ID_LENGTH, GROUP_DEPTH, IDENTIFIER_LENGTH,
        IMPORT_BYTES, IMPORT_COLUMNS, IMPORT_ROWS, NAME_LENGTH, PASSWORD_MAX_LENGTH, PASSWORD_MIN_LENGTH,
    };
}

pub mod listing {
    pub use crate::support::paging::{Paged, Search};
}

pub mod matrix {
    pub use crate::reports::matrix::{Cell, Column, Matrix, MatrixFilter, MatrixRow};
}

pub mod migration {
    pub use crate::legacy_migration::{Action, BuiltinChange, Due, HeldRole, Report, Step};
    pub use crate::plan::Preparations;
}

pub mod moment {
    pub use crate::support::time::{day, day_or_minute, iso_day, minute, second};

    pub fn parse(text: &str) -> Result<jiff::Timestamp, String> {
        super::in_english(crate::support::time::parse(text))
    }
}

pub mod organization {
    pub use crate::model::settings::{OrganizationId, Settings};

    pub mod file {
        pub use crate::files::organization::{
            AssignmentFile, GroupFile, LegacyFile, OrganizationFile, ResourceFile, RoleFile, ShareFile,
            UserFile, nullable,
        };
    }
}

pub mod plan {
    pub use crate::model::change::ChangeTarget as Subject;
}

pub mod reach {
    pub use crate::model::reach::{Division, Ownership, Reach};
}

pub mod record {
    pub use crate::decision::record_ref::RecordRef as Record;
}

pub mod refusal {
    pub use crate::support::refusal::{Problem, Problems, Refusal, RefusalKind};
}

pub mod resource {
    pub use crate::model::resource::{Holder, NAME_FIELD, Resource, ResourceKey, Share};
}

pub mod role {
    pub use crate::model::role::{Assigned, Assignment, Origin, Role, RoleId, RoleKind, RoleRecord};
}

pub mod search {
    pub use crate::decision::search::ResourceProperties as Description;
}

pub mod selection {
    pub use crate::model::role_selection::{Level, ON, Row, Selection};
}

pub mod spreadsheet {
    pub use crate::support::csv::Sheet;
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::support::csv::{Decoded, decode, too_large};
}

pub mod text {
    use super::in_english;
    pub use crate::support::text::{fold, folded, slug};
    use crate::support::validate;
    pub use crate::support::wording::{
        capitalize, humanize, join_list as enumerate, join_partial_list as enumerate_some,
        pluralize as count, quote, with_article,
    };

    pub type Checked = Result<String, String>;

    pub fn line(text: &str, longest: usize) -> Checked {
        in_english(validate::line(text, longest))
    }

    pub fn paragraph(text: &str, longest: usize) -> Checked {
        in_english(validate::paragraph(text, longest))
    }

    pub fn name(text: &str) -> Checked {
        in_english(validate::name(text))
    }

    pub fn identifier(text: &str) -> Checked {
        in_english(validate::identifier(text))
    }

    pub fn foreign_id(text: &str) -> Checked {
        in_english(validate::foreign_id(text))
    }

    pub fn email(text: &str) -> Checked {
        in_english(validate::email(text))
    }

    pub fn password(text: &str) -> Result<(), String> {
        in_english(validate::password(text))
    }
}

pub mod tidying {
    pub use crate::reports::role_hints::Hint;
}

pub mod upgrade {
    pub use crate::catalog_upgrade::{CatalogChanges, Consent, Effect, Finding, OrganizationReport, Report};
}

pub mod user {
    pub use crate::model::user::{MalformedUserId, Status, User, UserId};
}
