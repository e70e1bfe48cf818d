//! The guarded path: an actor and a command become changes, or a refusal.
//!
//! Guards and the actor's holdings are always judged on the organization as it was before the command,
//! so no step of a command can lean on what an earlier step gave.

mod checks;
mod commands;
mod preview;
mod undo;
mod write;

use jiff::Timestamp;

pub use self::checks::expiring_key::ExpiringKey;
use self::checks::exposure_index::ExposureIndex;
pub(crate) use self::checks::lockout::locks_out;
pub use self::commands::import::{ImportPreview, RowChange, Totals};
pub use self::commands::legacy::prepared::Preparations;
use crate::authority::{Actor, Authority};
use crate::command::{Command, ExpectedVersion};
#[doc(hidden)]
pub use crate::compat::plan::*;
use crate::impact::Impact;
use crate::model::catalog::Catalog;
use crate::model::change::{Change, ChangeTarget};
use crate::organization::Organization;
use crate::support::refusal::{Problems, Refusal, RefusalKind};

/// What planning needs from the outside world.
pub struct Context<'a> {
    pub now: Timestamp,
    /// Needed only if the command [may create groups](Command::may_create_groups).
    pub next_group_id: i64,
    pub random: &'a mut dyn FnMut() -> u64,
}

#[derive(Debug, Clone)]
pub struct Outcome {
    pub subject: ChangeTarget,
    /// One sentence for the audit log.
    pub summary: String,
}

/// What a command would do. Committing it is the store's job; a preview just looks at it.
#[derive(Debug, Clone)]
pub struct Plan {
    pub after: Organization,
    /// In an order in which each is valid. Empty if everything was as asked already.
    pub changes: Vec<Change>,
    pub outcome: Outcome,
    pub next_group_id: i64,
}

pub fn plan(
    before: &Organization,
    actor: Actor,
    command: &Command,
    context: Context<'_>,
) -> Result<Plan, Refusal> {
    let Context { now, next_group_id, random } = context;
    let mut planner = Planner {
        authority: Authority::new(before, actor, now)?,
        catalog: before.catalog(),
        org: before.clone(),
        changes: Vec::new(),
        version: before.revision + 1,
        now,
        next_group_id,
        random,
        onlookers: None,
        last_copy: None,
    };
    let outcome = planner.run(command)?;
    // The deadline waits for nobody, and an upgrade is judged against the catalog before it.
    if !matches!(command, Command::EndLegacy | Command::FollowCatalog { .. }) {
        planner.check_no_lockout()?;
        planner.check_no_takeover()?;
    }
    let Planner { org: mut after, changes, version, next_group_id, .. } = planner;
    if !changes.is_empty() {
        after.revision = version;
        for holder in after.holders_with_changed_lists(&changes) {
            after.put_list_version(holder, version);
        }
        after.shed_unused_profiles();
    }
    Ok(Plan { after, changes, outcome, next_group_id })
}

type Planned = Result<Outcome, Refusal>;

fn done(subject: ChangeTarget, summary: String) -> Planned {
    Ok(Outcome { subject, summary })
}

fn check_seen(seen: ExpectedVersion, version: u64, noun: &str) -> Result<(), Refusal> {
    if seen.is_none_or(|seen| seen == version) {
        return Ok(());
    }
    let message = format!("This {noun} has changed since you opened it, so nothing was saved.");
    Err(Refusal::new(RefusalKind::Outdated, "version", message))
}

/// As [`check_seen`], for a user or a group. `shown` also covers their lists, which matter only to a write
/// that replaces one of them.
fn check_seen_with_lists(
    seen: ExpectedVersion,
    [own, shown]: [u64; 2],
    replaces_a_list: bool,
    noun: &str,
) -> Result<(), Refusal> {
    let only_lists_changed = seen.is_some_and(|seen| (own..=shown).contains(&seen));
    if only_lists_changed && !replaces_a_list { Ok(()) } else { check_seen(seen, shown, noun) }
}

struct Planner<'a> {
    /// The actor, in the organization as it was.
    authority: Authority<'a>,
    catalog: &'a Catalog,
    /// The organization with the changes so far.
    org: Organization,
    changes: Vec<Change>,
    version: u64,
    now: Timestamp,
    next_group_id: i64,
    random: &'a mut dyn FnMut() -> u64,
    /// Kept only during an import.
    onlookers: Option<ExposureIndex>,
    /// The organization before the last user was saved, and how many of the changes it holds.
    last_copy: Option<(Organization, usize)>,
}

impl Planner<'_> {
    fn run(&mut self, command: &Command) -> Planned {
        let first_change = self.changes.len();
        let outcome = self.dispatch(command)?;
        self.check_owner_enabled(&self.changes[first_change..])?;
        Ok(outcome)
    }

    fn dispatch(&mut self, command: &Command) -> Planned {
        match command {
            Command::CreateRole(edit) => self.create_role(edit),
            Command::UpdateRole { api_id, seen, edit } => self.update_role(api_id, *seen, edit),
            Command::ResetRole { api_id, seen } => self.reset_role(api_id, *seen),
            Command::RestoreRole { api_id, seen, version, extent } => {
                self.restore_role(api_id, *seen, version.as_deref(), *extent)
            }
            Command::DeleteRole { api_id, seen, successor } => {
                self.delete_role(api_id, *seen, successor.as_ref())
            }
            Command::CreateUser { edit, invited } => self.create_user(edit, *invited),
            Command::UpdateUser { id, seen, edit } => self.update_user(*id, *seen, edit),
            Command::DeleteUser { id, seen } => self.delete_user(*id, *seen),
            Command::ImportUsers(import) => self.import_users(import),
            Command::TransferOwnership { to } => self.transfer_ownership(*to),
            Command::TransferOwnershipKeeping { to, role } => self.transfer_ownership_keeping(*to, role),
            Command::IssueLink { user } => self.issue_link(*user),
            Command::RedeemLink { user } => self.redeem_link(*user),
            Command::ChangePassword => self.change_password(),
            Command::IssueKey { user, name } => self.issue_key(*user, name),
            Command::RevokeKey { user, name } => self.revoke_key(*user, name),
            Command::CreateGroup(edit) => self.create_group(edit),
            Command::UpdateGroup { id, seen, edit } => self.update_group(*id, *seen, edit),
            Command::DeleteGroup { id, seen } => self.delete_group(*id, *seen),
            Command::CreateResource { kind, id, edit } => self.create_resource(kind, id.as_deref(), edit),
            Command::UpdateResource { key, seen, edit } => self.update_resource(key, *seen, edit),
            Command::PutResource { key, edit } => self.put_resource(key, edit),
            Command::Share { key, edit } => self.share(key, edit),
            Command::DeleteResource { key, seen } => self.delete_resource(key, *seen),
            Command::Found { settings, first_admin } => self.found(settings, first_admin.as_ref()),
            Command::UpdateSettings { seen, edit } => self.update_settings(*seen, edit),
            Command::SetBusinessFields { seen, disabled } => self.set_business_fields(*seen, disabled),
            Command::Switch { seen, keep_access } => self.switch(*seen, *keep_access),
            Command::SwitchNamingRoles { seen, names } => self.switch_keeping_access(*seen, names),
            Command::SwitchBack { seen } => self.switch_back(*seen),
            Command::Together { summary, commands, .. } => {
                commands.iter().try_for_each(|command| self.run(command).map(drop))?;
                done(ChangeTarget::Organization, (*summary).into())
            }
            Command::Previewed { fingerprint, command } => self.run_as_previewed(fingerprint, command),
            Command::EndLegacy => self.end_legacy(),
            Command::FollowCatalog { renamed } => self.follow_catalog(renamed),
            Command::Apply { file, prune } => self.apply(file, *prune),
            Command::Batch { name, commands } => {
                self.each(name, commands, |planner, command| planner.run(command).map(drop))?;
                done(ChangeTarget::Organization, format!("Changed {name} in bulk ({})", commands.len()))
            }
        }
    }

    fn run_as_previewed(&mut self, fingerprint: &str, command: &Command) -> Planned {
        let (before, first_change) = (self.org.clone(), self.changes.len());
        let outcome = self.run(command)?;
        let impact = Impact::of_changes(&before, &self.org, &self.changes[first_change..], self.now);
        if impact.fingerprint() == fingerprint {
            return Ok(outcome);
        }
        let message =
            "This would no longer change people's access as the preview showed, so nothing was saved.";
        Err(Refusal::conflict("fingerprint", message))
    }

    /// Takes a step for each item of the list `name`, and reports all that fail rather than the first.
    fn each<T>(
        &mut self,
        name: &str,
        items: &[T],
        mut step: impl FnMut(&mut Self, &T) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        const MOST_REPORTED: usize = 100;
        let mut problems = Problems::default();
        let failures = (items.iter().enumerate())
            .filter_map(|(index, item)| Some(step(self, item).err()?.within(&format!("{name}[{index}]"))));
        failures.take(MOST_REPORTED).for_each(|refusal| problems.absorb(refusal));
        problems.finish()
    }

    /// Whether this is the command that creates the organization.
    fn is_founding(&self) -> bool {
        self.authority.organization.revision == 0
    }
}
