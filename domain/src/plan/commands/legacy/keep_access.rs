//! The roles that let a switch change nobody's access, and the check that it does not.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::decision::{EvalContext, Evaluator};
use crate::impact::Impact;
use crate::model::catalog::PermissionId;
use crate::model::legacy::{Legacy, RoleNames};
use crate::model::role::{RoleId, RoleRecord};
use crate::model::user::User;
use crate::organization::Organization;
use crate::plan::{Planner, Preparations};
use crate::support::refusal::{Problems, Refusal};
use crate::support::text::name_key;
use crate::support::wording::{self, quote};
use crate::support::{limits, validate};

const DESCRIPTION: &str =
    "Made by the switch to custom roles, so that its holders keep exactly the access they had.";

/// The people who need the same set of permissions.
struct Need<'a> {
    /// The names of the built-in roles that they would have otherwise.
    builtins: Vec<&'a str>,
    /// The roles that all of those assign.
    assigns: Vec<RoleId>,
    typical: User,
    users: Vec<&'a User>,
}

impl Planner<'_> {
    /// Gives a role of their own to everyone whom their built-in role would treat differently.
    pub(crate) fn keep_everyones_access(
        &mut self,
        legacy: &Legacy,
        names: &RoleNames,
    ) -> Result<(), Refusal> {
        let earlier = self.org.clone();
        let needs = self.needs(&earlier, legacy);
        let mut records = self.suggested_roles(&needs);
        self.rename(&mut records, names)?;
        for (record, need) in records.into_iter().zip(needs.values()) {
            let role = record.id.clone();
            self.write_role(record);
            for &user in &need.users {
                self.write_user(User { custom_role: Some(role.clone()), ..user.clone() });
            }
        }
        Ok(())
    }

    /// Refuses a switch after which anyone's access differs, unless something was prepared for them. Roles only
    /// add, so none can make up for one that the catalog gives to everyone.
    pub(crate) fn check_access_kept(&self, earlier: &Organization) -> Result<(), Refusal> {
        let preparations = Preparations::of(earlier, self.now);
        let (mut people, mut permissions) = (0, BTreeSet::new());
        let impact = Impact::of_changes(earlier, &self.org, &self.changes, self.now);
        let unprepared = |users: &[Arc<User>]| {
            users
                .iter()
                .filter_map(|user| earlier.user(user.id))
                .filter(|user| !preparations.concern(user))
                .count()
        };
        if impact.delegations.iter().any(|delegation| unprepared(&delegation.users) > 0) {
            let message = "Everyone's access cannot be kept: who can assign roles would still change. \
                           Switch without this option, or ask support.";
            return Err(Refusal::conflict("keep_access", message));
        }
        for cohort in impact.cohorts {
            let surprised = unprepared(&cohort.users);
            people += surprised;
            permissions.extend(cohort.shifts.iter().filter(|_| surprised > 0).map(|shift| shift.permission));
        }
        if people == 0 {
            return Ok(());
        }
        let permissions: Vec<String> =
            permissions.into_iter().map(|id| self.catalog.permission(id).mention()).collect();
        let message = format!(
            "Everyone's access cannot be kept: {} would still change for {}. Switch without this option, or ask support.",
            wording::join_list(&permissions, 3),
            wording::pluralize(people, "person", "people")
        );
        Err(Refusal::conflict("keep_access", message))
    }

    fn needs<'o>(
        &self,
        organization: &'o Organization,
        legacy: &Legacy,
    ) -> BTreeMap<BTreeSet<PermissionId>, Need<'o>> {
        let catalog = organization.catalog();
        let mut alike: BTreeMap<_, Vec<&User>> = BTreeMap::new();
        for user in organization.users().filter(|user| user.custom_role.is_none()) {
            alike.entry((&user.base_role, &user.sidebar_pages)).or_default().push(user);
        }
        let mut needs = BTreeMap::new();
        for ((base_role, sidebar_pages), users) in alike {
            let typical = User {
                base_role: base_role.clone(),
                sidebar_pages: sidebar_pages.clone(),
                ..User::default()
            };
            let Some(default) =
                organization.main_role_of(&typical).and_then(|role| catalog.builtin_role(&role.id))
            else {
                continue;
            };
            let [before, after] = [true, false].map(|legacy| {
                Evaluator::with_context(
                    organization,
                    &typical,
                    EvalContext { at: self.now, legacy, as_if_live: true },
                )
            });
            if catalog
                .permissions()
                .all(|permission| before.reach_with_tags(permission) == after.reach_with_tags(permission))
                && before.assignable_roles() == after.assignable_roles()
            {
                continue;
            }
            let kept = default.grants.permissions().filter(|&id| {
                let permission = catalog.permission(id);
                legacy.withholds(&typical, permission).is_none()
                    && before.reach_with_tags(permission).is_some()
            });
            let need = needs.entry(kept.collect()).or_insert(Need {
                builtins: Vec::new(),
                assigns: default.assigns.clone(),
                typical,
                users: Vec::new(),
            });
            need.assigns.retain(|id| default.assigns.contains(id));
            if !need.builtins.contains(&default.name.as_str()) {
                need.builtins.push(&default.name);
            }
            need.users.extend(users);
        }
        needs
    }

    /// One for each need, in order. The same organization always gets the same names and API ids.
    fn suggested_roles(&mut self, needs: &BTreeMap<BTreeSet<PermissionId>, Need<'_>>) -> Vec<RoleRecord> {
        let (mut names, mut api_ids) = (BTreeSet::new(), BTreeSet::new());
        let mut records = Vec::new();
        for (permissions, need) in needs {
            let name = first_free(
                &self.describe(need),
                |stem, number| format!("{stem} ({number})"),
                |name| {
                    self.org.roles_named_like(name).next().is_none()
                        && names.insert(name_key(name).into_owned())
                },
            );
            let api_id = first_free(
                &self.free_api_id(&name),
                |stem, number| format!("{stem}_{number}"),
                |api_id| self.org.role_by_api_id(api_id).is_none() && api_ids.insert(api_id.to_owned()),
            );
            let (description, entries) = (DESCRIPTION.into(), self.entries_of(permissions));
            records.push(RoleRecord {
                api_id,
                name,
                description,
                entries,
                assigns: need.assigns.clone(),
                generated: true,
                ..self.blank_role()
            });
        }
        records
    }

    /// "Business Manager without Posts and Messages".
    fn describe(&self, need: &Need<'_>) -> String {
        const ROOM_FOR_A_NUMBER: usize = 10;
        let builtin = need.builtins.join(" or ");
        let pages = self.catalog.legacy.iter().flat_map(|mapping| mapping.pages.keys());
        let (open, closed): (Vec<&String>, Vec<&String>) =
            pages.partition(|page| need.typical.has_page(page));
        let list = |pages: &[&String]| {
            wording::join_list(
                &pages.iter().map(|page| self.catalog.labels.page(page)).collect::<Vec<_>>(),
                4,
            )
        };
        let name = match (open.len(), closed.len()) {
            (_, 0) => format!("{builtin} as before the switch"),
            (0, _) => format!("{builtin} with no pages"),
            (open_count, closed_count) if closed_count <= open_count => {
                format!("{builtin} without {}", list(&closed))
            }
            _ => format!("{builtin} with only {}", list(&open)),
        };
        name.chars().take(limits::NAME_LENGTH - ROOM_FOR_A_NUMBER).collect::<String>().trim_end().into()
    }

    /// All at once, so that two roles can swap their names.
    fn rename(&self, records: &mut [RoleRecord], names: &RoleNames) -> Result<(), Refusal> {
        let field = |api_id: &str| format!("role_names.{api_id}");
        let mut problems = Problems::default();
        let made: BTreeSet<&String> = records.iter().map(|record| &record.api_id).collect();
        for api_id in names.keys().filter(|api_id| !made.contains(api_id)) {
            problems
                .add("role_names", format!("The switch makes no role with the API id {}.", quote(api_id)));
        }
        let (renamed, as_suggested): (Vec<_>, Vec<_>) = records
            .iter_mut()
            .partition(|record| names.get(&record.api_id).is_some_and(|name| *name != record.name));
        let mut taken: BTreeSet<String> =
            as_suggested.iter().map(|record| name_key(&record.name).into()).collect();
        for record in renamed {
            let field = field(&record.api_id);
            let Some(name) = problems.check(&field, validate::name(&names[&record.api_id])) else { continue };
            if let Some(other) = self.org.roles_named_like(&name).next() {
                problems.taken(field, format!("There is already a role named {}.", quote(&other.name)));
            } else if !taken.insert(name_key(&name).into()) {
                problems.taken(field, format!("Another of the new roles is named {}.", quote(&name)));
            }
            record.name = name;
        }
        problems.finish()
    }
}

/// `stem` itself, or else the first numbered form of it that `claim` accepts.
fn first_free(
    stem: &str,
    numbered: fn(&str, usize) -> String,
    mut claim: impl FnMut(&str) -> bool,
) -> String {
    let mut candidates = std::iter::once(stem.to_owned()).chain((2..).map(|number| numbered(stem, number)));
    candidates.find(|candidate| claim(candidate)).unwrap_or_default()
}
