//! The body that creates or changes a user.

use domain::command::{SetEdit, UserEdit};
use domain::files::organization::nullable;
use domain::model::group::GroupId;
use domain::model::user::{Status, User};
use domain::support::message::ApiMessage;
use domain::{Organization, Refusal};
use serde::Deserialize;
use serde_json::Value;
use utoipa::ToSchema;

use crate::api::support::{IgnoredKeys, one_of};
use crate::api::v2::assignment::{Assignment, parse_assignments};
use crate::api::v2::resources::businesses::BUSINESS;

#[derive(Debug, Deserialize, ToSchema)]
pub struct UserInput {
    /// Needed with a staff key.
    pub org_id: Option<i64>,
    email: Option<String>,
    first_name: Option<String>,
    last_name: Option<String>,
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    external_id: Option<Option<String>>,
    pub password: Option<String>,
    /// The base role. A new user with none gets the narrowest.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    role: Option<Option<String>>,
    /// Null returns them to their base role's built-in role.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<String>)]
    custom_role: Option<Option<String>>,
    /// A new user with no roles, even with an empty list, gets the catalog's default role.
    roles: Option<Vec<Assignment>>,
    /// For a new user: false withholds the catalog's default role.
    default_role: Option<bool>,
    /// Null is all pages. Ignored once the organization has no legacy data.
    #[serde(default, deserialize_with = "nullable")]
    #[schema(value_type = Option<Vec<String>>)]
    sidebar_pages: Option<Option<Vec<String>>>,
    business_ids: Option<Vec<String>>,
    /// Their groups by id, each in a list of its own.
    accesses: Option<Vec<Vec<i64>>>,
    disabled: Option<bool>,
    /// “disabled” disables them, and “invited” invites a new user. To enable someone, send `disabled`.
    status: Option<String>,
    /// For a new user: answers with a link, and leaves them invited until they use it.
    invite: Option<bool>,
    /// Partoo's name for `invite`. No email is sent: pass the link on yourself.
    send_invitation: Option<bool>,
    /// If given, the change is refused unless the user is still at this version.
    pub version: Option<u64>,
    #[schema(read_only, value_type = Option<String>)]
    id: Option<Value>,
}

pub fn parse_status(word: &str) -> Result<Status, Refusal> {
    let all = [Status::Active, Status::Invited, Status::Disabled];
    one_of("status", &word.to_lowercase(), &all, Status::name)
}

impl UserInput {
    /// The edit that creates the user, and whether they are invited.
    pub fn creation(
        mut self,
        organization: &Organization,
        ignored: &IgnoredKeys,
    ) -> Result<(UserEdit, bool), Refusal> {
        let status = self.status.as_deref().map(parse_status).transpose()?;
        let invitations = [
            ("invite", self.invite),
            ("send_invitation", self.send_invitation),
            ("status", (status == Some(Status::Invited)).then_some(true)),
        ];
        let invited_by =
            invitations.into_iter().find(|&(_, invites)| invites == Some(true)).map(|(key, _)| key);
        if let Some(key) = invited_by {
            if self.password.is_some() {
                let why = ApiMessage::PasswordWithInvitation { key };
                let mut refusal = Refusal::invalid("password", why);
                refusal.problems.extend(Refusal::invalid(key, ApiMessage::InvitationWithPassword).problems);
                return Err(refusal);
            }
            ignored.add_all(
                invitations.into_iter().filter(|&(_, invites)| invites == Some(false)).map(|(key, _)| key),
            )?;
        }
        self.apply_status(status, invited_by.is_some(), false, ignored)?;
        ignored.add_if("id", self.id.is_some())?;
        ignored.add_if("version", self.version.is_some())?;
        Ok((self.edit(organization, ignored)?, invited_by.is_some()))
    }

    /// The edit that changes `user`.
    pub fn update(
        mut self,
        organization: &Organization,
        user: &User,
        ignored: &IgnoredKeys,
    ) -> Result<UserEdit, Refusal> {
        if self.default_role == Some(false) {
            let why = ApiMessage::DefaultRoleOnlyForNewUsers;
            return Err(Refusal::invalid("default_role", why));
        }
        let beside_password = self.invite.filter(|_| self.password.is_some());
        for (key, invites) in [("send_invitation", self.send_invitation), ("invite", beside_password)] {
            if invites == Some(true) {
                return Err(Refusal::invalid(key, ApiMessage::OnlyNewUsersAreInvited));
            }
        }
        // Leave an outdated write to the planner: a version conflict explains more than a refused status.
        let is_outdated = self.version.is_some_and(|seen| seen < user.version);
        let status = self.status.as_deref().map(parse_status).transpose()?;
        self.apply_status(
            status.filter(|&sent| sent != user.status() && !is_outdated),
            user.invited,
            user.disabled,
            ignored,
        )?;

        ignored.add_if("default_role", self.default_role.is_some())?;
        ignored.add_if("invite", self.invite.is_some())?;
        ignored.add_if("send_invitation", self.send_invitation.is_some())?;
        ignored.add_unless_same("id", self.id.as_ref(), user.id.to_string())?;
        self.edit(organization, ignored)
    }

    /// Translates a requested `status` into `disabled`. It never enables anyone, since the status may have
    /// been copied from an old read.
    fn apply_status(
        &mut self,
        wanted: Option<Status>,
        is_invited: bool,
        is_disabled: bool,
        ignored: &IgnoredKeys,
    ) -> Result<(), Refusal> {
        let refused = |why: ApiMessage| Err(Refusal::invalid("status", why));
        match (wanted, self.disabled) {
            (None, _) => Ok(()),
            (Some(Status::Disabled), Some(false)) => refused(ApiMessage::StatusContradictsDisabled),
            (Some(Status::Disabled), _) => {
                self.disabled = Some(true);
                Ok(())
            }
            (Some(Status::Invited), _) if !is_invited => refused(ApiMessage::OnlyNewUsersAreInvited),
            (Some(_), None) if is_disabled => refused(ApiMessage::StatusCannotEnable),
            (Some(wanted), disabled) => {
                ignored.add_if("status", disabled == Some(true) || (wanted == Status::Active && is_invited))
            }
        }
    }

    fn edit(self, organization: &Organization, ignored: &IgnoredKeys) -> Result<UserEdit, Refusal> {
        let catalog = organization.catalog();
        ignored.add_if("role", self.role == Some(None) && !catalog.base_roles.is_empty())?;
        // Without legacy data everyone has every page, which is also what a read shows.
        if let (None, Some(Some(sent))) = (organization.legacy(), &self.sidebar_pages) {
            let all: Vec<&String> = catalog.legacy.iter().flat_map(|mapping| mapping.pages.keys()).collect();
            let is_sent = |page: &&String| sent.iter().any(|sent| sent.eq_ignore_ascii_case(page));
            ignored.add_if("sidebar_pages", sent.len() != all.len() || !all.iter().all(is_sent))?;
        }
        let group = |access: Vec<i64>| match access[..] {
            [id] => Ok(GroupId(id)),
            _ => Err(Refusal::invalid("accesses", ApiMessage::OneGroupPerAccess)),
        };
        let groups = self.accesses.map(|accesses| accesses.into_iter().map(group).collect()).transpose()?;
        Ok(UserEdit {
            email: self.email,
            first_name: self.first_name,
            last_name: self.last_name,
            external_id: self.external_id,
            base_role: self.role.flatten(),
            custom_role: self.custom_role,
            roles: parse_assignments(self.roles)?,
            groups: groups.map(SetEdit::Replace),
            owns: self.business_ids.map(|ids| (BUSINESS.into(), SetEdit::Replace(ids))).into_iter().collect(),
            sidebar_pages: self.sidebar_pages,
            disabled: self.disabled,
            sets_password: self.password.is_some(),
            skips_default_role: self.default_role == Some(false),
        })
    }
}
