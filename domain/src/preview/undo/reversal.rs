//! The commands that would put back what a plan has changed.
//!
//! Only records that exist both before and after the plan are reversed. Creating a record takes nothing from
//! anybody. Deleting one is permanent, and so is its removal from other records.

use foldhash::HashSet;
use jiff::Timestamp;

use crate::audit;
use crate::authority::{Actor, Authority};
use crate::command::{Command, GroupEdit, ResourceEdit, RoleEdit, SetEdit, SettingsEdit, UserEdit};
use crate::decision::record_ref::RecordRef;
use crate::model::change::{Change, Transition};
use crate::model::group::Group;
use crate::model::resource::Resource;
use crate::model::role::{Assignment, AssignmentInput, Origin, Role, RoleId};
use crate::model::settings::Settings;
use crate::model::user::{User, UserId};
use crate::organization::Organization;
use crate::plan::{self, Context, Plan};
use crate::support::message::{ImpactMessage, Message};
use crate::support::refusal::Refusal;

/// Planning one reversal can take time in proportion to the number of users, so only this many are tried.
/// Users who are changed in the same way count once, and the author's own record always comes first.
const MOST_TRIED: usize = 100;

/// A command that would undo one part of a plan.
pub(super) struct Reversal {
    /// Completes "You will not be able to …".
    pub(super) description: ImpactMessage,
    command: Command,
}

impl Reversal {
    /// The organization after `actor` makes this reversal, or their refusal.
    pub(super) fn apply(
        &self,
        state: &Organization,
        actor: Actor,
        now: Timestamp,
    ) -> Result<Organization, Refusal> {
        // A reversal creates nothing, so it needs no new ids.
        let context = Context { now, next_group_id: 0, random: &mut || 0 };
        let after = plan::plan(state, actor, &self.command, context)?.after;
        if self.is_complete_in(&after) {
            Ok(after)
        } else {
            Err(Refusal::forbidden("", ImpactMessage::UndoIncomplete))
        }
    }

    /// Whether the reversal took full effect. An edit silently skips the owners and groups that its actor
    /// cannot see.
    fn is_complete_in(&self, state: &Organization) -> bool {
        fn is_done<T: Ord + Clone>(edit: &Option<SetEdit<T>>, current: &[T]) -> bool {
            edit.as_ref().is_none_or(|edit| edit.difference(current) == (Vec::new(), Vec::new()))
        }
        match &self.command {
            Command::UpdateUser { id, edit, .. } => is_done(&edit.groups, state.groups_of(*id)),
            Command::UpdateResource { key, edit, .. } => state
                .resource(&key.kind, &key.id)
                .is_some_and(|it| is_done(&edit.owners, &it.owners) && is_done(&edit.groups, &it.groups)),
            _ => true,
        }
    }
}

/// The reversals of a plan whose author is the user `actor`.
pub(super) fn reversals(author: &Authority<'_>, actor: UserId, plan: &Plan) -> Vec<Reversal> {
    let (before, after) = (author.organization, &plan.after);
    // The roles and assignments that a switch writes are put back by the switch in the other direction.
    if before.in_legacy_mode() != after.in_legacy_mode() {
        let (description, command) = match before.in_legacy_mode() {
            true => (ImpactMessage::SwitchBack, Command::SwitchBack { seen: None }),
            false => (ImpactMessage::SwitchAgain, Command::Switch { seen: None, keep_access: false }),
        };
        return vec![Reversal { description, command }];
    }
    let mut reverser = Reverser { author, after, user_changes_seen: HashSet::default() };
    let own = before.user(actor).zip(after.user(actor)).and_then(|(old, new)| reverser.user(old, new));
    let first = reverser.ownership().into_iter().chain(own);
    let changes = audit::net(&plan.changes);
    let rest = changes.iter().filter_map(|change| match change {
        Change::Organization(Transition { before: Some(old), after: Some(new) }) => settings(old, new),
        Change::Role(Transition { before: old, after: new }) => {
            reverser.role(&old.as_ref().or(new.as_ref())?.id)
        }
        Change::Group(Transition { before: Some(old), after: Some(new) }) => reverser.group(old, new),
        Change::User(Transition { before: Some(old), after: Some(new) }) if old.id != actor => {
            reverser.user(old, new)
        }
        Change::Resource(Transition { before: Some(old), after: Some(new) }) => reverser.resource(old, new),
        Change::Organization(_) | Change::Group(_) | Change::User(_) | Change::Resource(_) => None,
    });
    first.chain(rest).take(MOST_TRIED).collect()
}

/// The old value, if it has changed.
fn changed<T: PartialEq + Clone>(old: &T, new: &T) -> Option<T> {
    (old != new).then(|| old.clone())
}

/// Reverses the settings that an organization's own users can change.
fn settings(old: &Settings, new: &Settings) -> Option<Reversal> {
    let fields = old.legacy.as_ref().zip(new.legacy.as_ref());
    if let Some(disabled) = fields.and_then(|(old, new)| changed(&old.disabled_fields, &new.disabled_fields))
    {
        let command = Command::SetBusinessFields { seen: None, disabled };
        return Some(Reversal { description: ImpactMessage::RevertBusinessFields, command });
    }
    let edit = SettingsEdit { name: Some(changed(&old.name, &new.name)?), ..SettingsEdit::default() };
    let command = Command::UpdateSettings { seen: None, edit };
    Some(Reversal { description: ImpactMessage::RevertOrganizationName, command })
}

/// Makes the reversal of each changed record.
struct Reverser<'a> {
    /// The author, in the organization before the plan.
    author: &'a Authority<'a>,
    after: &'a Organization,
    /// Each changed user before and after, anonymized, so that identical changes are reversed once.
    user_changes_seen: HashSet<[User; 2]>,
}

impl Reverser<'_> {
    /// The input that would make this assignment again. `None` if the role has been deleted.
    fn input(&self, assignment: &Assignment) -> Option<AssignmentInput> {
        Some(AssignmentInput {
            api_id: self.after.role(&assignment.role)?.api_id.clone(),
            until: assignment.until,
        })
    }

    /// Leaves out the owner's role, which only a transfer moves. `None` if a role has been deleted.
    fn inputs(&self, assignments: &[Assignment]) -> Option<Vec<AssignmentInput>> {
        let by_hand = |one: &&Assignment| self.after.role(&one.role).is_none_or(Role::is_given_by_hand);
        assignments.iter().filter(by_hand).map(|assignment| self.input(assignment)).collect()
    }

    fn all_remain(&self, mut records: impl Iterator<Item = RecordRef>) -> bool {
        records.all(|record| record.target(self.after).is_some())
    }

    /// The record's name, or `hidden` if the author may not see it.
    fn name(&self, record: RecordRef, hidden: ImpactMessage) -> Message {
        self.author.name_of(&record).map_or(hidden, |name| ImpactMessage::NamedRecord { name }).into()
    }

    fn ownership(&self) -> Option<Reversal> {
        let to = changed(&self.author.organization.owner()?.id, &self.after.owner()?.id)?;
        Some(Reversal {
            description: ImpactMessage::RetakeOwnership,
            command: Command::TransferOwnership { to },
        })
    }

    fn role(&self, id: &RoleId) -> Option<Reversal> {
        let (old, new) = (self.author.organization.role(id)?, self.after.role(id)?);
        let api_id = new.api_id.clone();
        let edit = RoleEdit {
            api_id: changed(&old.api_id, &new.api_id),
            name: changed(&old.name, &new.name),
            description: changed(&old.description, &new.description),
            permissions: Some(old.entries.keys().cloned().collect()),
            reach: Some(old.stated_reaches()),
            assigns: Some(self.after.assigned_api_ids(old)),
            ..RoleEdit::default()
        };
        let command = match old.origin {
            Origin::Builtin { .. } => Command::ResetRole { api_id, seen: None },
            Origin::Overridden | Origin::Custom => Command::UpdateRole { api_id, seen: None, edit },
        };
        let target = ImpactMessage::NamedRole { name: new.name.clone() }.into();
        Some(Reversal { description: ImpactMessage::Revert { target }, command })
    }

    fn group(&self, old: &Group, new: &Group) -> Option<Reversal> {
        self.all_remain(old.parent.into_iter().map(RecordRef::Group)).then_some(())?;
        let edit = GroupEdit {
            name: changed(&old.name, &new.name),
            parent: changed(&old.parent, &new.parent),
            roles: changed(&self.inputs(&old.roles)?, &self.inputs(&new.roles)?),
            ..GroupEdit::default()
        };
        let target = self.name(RecordRef::Group(old.id), ImpactMessage::HiddenGroup);
        let description = match (&edit.parent, &edit.roles) {
            (Some(_), _) => ImpactMessage::MoveBack { target },
            (None, Some(_)) => ImpactMessage::RestoreGroupRoles { target },
            (None, None) => ImpactMessage::Revert { target },
        };
        Some(Reversal { description, command: Command::UpdateGroup { id: old.id, seen: None, edit } })
    }

    fn user(&mut self, old: &User, new: &User) -> Option<Reversal> {
        self.all_remain(old.groups.iter().copied().map(RecordRef::Group)).then_some(())?;
        let custom_role = |user: &User| match &user.custom_role {
            Some(id) => self.after.role(id).map(|role| Some(role.api_id.clone())),
            None => Some(None),
        };
        let edit = UserEdit {
            email: changed(&old.email, &new.email),
            first_name: changed(&old.first_name, &new.first_name),
            last_name: changed(&old.last_name, &new.last_name),
            external_id: changed(&old.external_id, &new.external_id),
            base_role: changed(&old.base_role, &new.base_role).flatten(),
            custom_role: changed(&custom_role(old)?, &custom_role(new)?),
            roles: changed(&self.inputs(&old.roles)?, &self.inputs(&new.roles)?),
            groups: changed(&old.groups, &new.groups).map(SetEdit::Replace),
            sidebar_pages: changed(&old.sidebar_pages, &new.sidebar_pages),
            disabled: changed(&old.disabled, &new.disabled),
            ..UserEdit::default()
        };
        let is_author = self.author.is(old);
        if !is_author && !self.user_changes_seen.insert([anonymized(old, new), anonymized(new, old)]) {
            return None;
        }
        let description = self.describe_user_edit(old, &edit)?;
        Some(Reversal { description, command: Command::UpdateUser { id: old.id, seen: None, edit } })
    }

    /// Names the most important thing that `edit` restores. `None` if it restores nothing.
    fn describe_user_edit(&self, user: &User, edit: &UserEdit) -> Option<ImpactMessage> {
        let is_author = self.author.is(user);
        let target = match is_author {
            true => ImpactMessage::OwnAccount.into(),
            false => self.name(RecordRef::User(user.id), ImpactMessage::HiddenUser),
        };
        let identity = [&edit.email, &edit.first_name, &edit.last_name];
        let part = Message::from(match edit.disabled {
            Some(false) => return Some(ImpactMessage::EnableAgain { target }),
            Some(true) => return Some(ImpactMessage::DisableAgain { target }),
            None if edit.base_role.is_some() || edit.custom_role.is_some() || edit.roles.is_some() => {
                ImpactMessage::UserRoles
            }
            None if edit.groups.is_some() => {
                ImpactMessage::UserGroups { label: self.after.catalog().labels.group_plural().to_lowercase() }
            }
            None if edit.sidebar_pages.is_some() => ImpactMessage::UserSidebarPages,
            None if edit.external_id.is_some() || identity.iter().any(|it| it.is_some()) => {
                ImpactMessage::UserDetails
            }
            None => return None,
        });
        Some(if is_author {
            ImpactMessage::RestoreOwn { part }
        } else {
            ImpactMessage::Restore { part, target }
        })
    }

    fn resource(&self, old: &Resource, new: &Resource) -> Option<Reversal> {
        let holders = (old.owners.iter().copied().map(RecordRef::User))
            .chain(old.groups.iter().copied().map(RecordRef::Group))
            .chain(old.shares.iter().map(|share| share.holder.into()));
        self.all_remain(holders).then_some(())?;
        let shares = |resource: &Resource| -> Option<Vec<_>> {
            resource.shares.iter().map(|share| Some((share.holder, self.input(&share.assignment)?))).collect()
        };
        let edit = ResourceEdit {
            owners: changed(&old.owners, &new.owners).map(SetEdit::Replace),
            groups: changed(&old.groups, &new.groups).map(SetEdit::Replace),
            shares: changed(&shares(old)?, &shares(new)?),
            ..ResourceEdit::default()
        };
        let target = self.name(RecordRef::Resource(old.key.clone()), ImpactMessage::HiddenResource);
        let description = match (&edit.owners, &edit.groups, &edit.shares) {
            (Some(_), ..) => ImpactMessage::RevertOwners { target },
            (_, Some(_), _) => ImpactMessage::MoveBack { target },
            (.., Some(_)) => ImpactMessage::RestoreSharing { target },
            // Whoever may change a name or a field may change it back.
            (None, None, None) => return None,
        };
        Some(Reversal {
            description,
            command: Command::UpdateResource { key: old.key.clone(), seen: None, edit },
        })
    }
}

/// A copy of `user` with their access, in which each personal detail only says whether it differs from
/// `other`'s.
fn anonymized(user: &User, other: &User) -> User {
    let mark = |differs: bool| if differs { "changed".to_owned() } else { String::new() };
    User {
        id: UserId::default(),
        email: mark(user.email != other.email),
        first_name: mark(user.first_name != other.first_name),
        last_name: mark(user.last_name != other.last_name),
        external_id: Some(mark(user.external_id != other.external_id)),
        version: 0,
        ..user.clone()
    }
}
